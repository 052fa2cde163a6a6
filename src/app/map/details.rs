//! What is worked out only when the user looks at it: a pair's evidence, and the rows of the lesser tables.

use std::sync::Arc;

use hyperlens_engine::model::Settings;
use hyperlens_engine::predict::{Doubt, Method, Prediction};
use hyperlens_graph::{Link, NodeId, NodeSet, Tested};
use hyperlens_study::{
    Annotations, Doubts, Explanation, NodeQuery, PatternRow, RegionNames, Study, best_patterns, shortlisted,
};

use super::rankings::Listing;
use super::selection::Selection;
use crate::app::follower::Follower;
use crate::app::services::Services;

/// How the table of nodes is arranged.
#[derive(Debug, Clone, PartialEq)]
pub(in crate::app) struct NodeListing {
    pub only_selected: bool,
    /// The title that the column has in a file.
    pub sorted_by: String,
    pub descending: bool,
}

impl Default for NodeListing {
    fn default() -> Self {
        Self { only_selected: false, sorted_by: "degree".into(), descending: true }
    }
}

impl NodeListing {
    pub(super) fn query(&self, selection: Option<&Selection>, filter: &str) -> NodeQuery {
        let only = selection.filter(|_| self.only_selected).map(|selection| selection.group.clone());
        let (filter, sort) = (filter.trim().into(), Some(self.sorted_by.clone()));
        NodeQuery { only, filter, sort, descending: self.descending, attributes: true }
    }
}

/// The rows of the table of nodes, with the study and the query that give them.
pub(in crate::app) struct NodeRows {
    pub study: Arc<Study>,
    pub query: NodeQuery,
    pub rows: Arc<[NodeId]>,
}

/// A pair, the method to score it by, and the nodes that are taken to be new.
type AskedPair = (Link, Method, Arc<NodeSet>);

/// What sets apart the studies that one map can have: the settings of the chances, and the results of tests.
type Basis = (Settings, Arc<Tested>);

fn basis_of(study: &Study) -> Basis {
    (*study.settings(), study.whole().network().tested.clone())
}

#[derive(Default)]
pub(in crate::app) struct Details {
    pub nodes: Follower<(NodeQuery, RegionNames), NodeRows>,
    pub why: Follower<(AskedPair, Basis), Explanation>,
    /// All doubted links, and a sentence on what their scores mean.
    pub doubts: Follower<(), (Arc<Vec<Doubt>>, String)>,
    /// The most doubtful links as rows of the table, with how many were asked for.
    pub doubted: Option<(usize, Arc<Listing>)>,
    /// The patterns that predict the chosen kind of link.
    pub patterns: Follower<(), Vec<PatternRow>>,
    pub shortlisted: Follower<(Arc<Annotations>, Method, Basis), Arc<Listing>>,
}

impl Details {
    /// Scores the pair on the card, under the chance settings of `study`.
    pub(super) fn explain(&mut self, services: &mut Services, study: &Arc<Study>, asked: AskedPair) {
        let (study, basis) = (study.clone(), basis_of(study));
        self.why.follow(services, (asked, basis), move |((pair, method, new), _), reporter| {
            Explanation::new(&study, method, pair, &new, reporter)
        });
    }

    /// Scores the shortlist by the method and the chance settings of `overall`.
    pub(super) fn score_shortlist(&mut self, services: &mut Services, overall: &Listing, list: &Arc<Annotations>) {
        let (study, method) = (overall.study.clone(), overall.question.method);
        self.shortlisted.follow(services, (list.clone(), method, basis_of(&study)), move |(list, ..), reporter| {
            shortlisted(&study, method, &list.shortlist, reporter).map(|rows| Listing::of_rows(study, method, rows))
        });
    }

    pub(super) fn list_patterns(&mut self, services: &mut Services, study: &Arc<Study>) {
        let study = study.clone();
        self.patterns.follow(services, (), move |(), reporter| best_patterns(&study, reporter));
    }

    pub(super) fn list_nodes(
        &mut self,
        services: &mut Services,
        study: &Arc<Study>,
        query: NodeQuery,
        names: &RegionNames,
    ) {
        let study = study.clone();
        self.nodes.follow(services, (query, names.clone()), move |(query, names), reporter| {
            let study = Arc::new(study.marked(&Annotations { region_names: names, ..Annotations::default() })?);
            Ok(NodeRows { rows: query.rows(&study, reporter)?.into(), study, query })
        });
    }

    /// Lists the `top` most doubtful links. It waits while the ranking runs, as both would train the same model.
    pub(super) fn list_doubts(&mut self, services: &mut Services, study: &Arc<Study>, top: usize, is_ranking: bool) {
        if is_ranking && !self.doubts.task.is_running() && self.doubts.answer.is_none() {
            return;
        }
        let analysis = study.analysis.clone();
        self.doubts.follow(services, (), move |(), reporter| {
            analysis.doubts(reporter).map(|all| (all.clone(), Doubts::meaning(&all)))
        });
        let is_stale = self.doubted.as_ref().is_none_or(|known| known.0 != top);
        if let Some((all, _)) = self.doubts.answer.as_ref().filter(|_| is_stale) {
            let rows = all.iter().take(top).map(|doubt| as_row(study, doubt)).collect();
            self.doubted = Some((top, Listing::of_rows(study.clone(), Method::Blend, rows)));
        }
    }

    /// The explanation of `pair`, once it is ready.
    pub fn explanation_of(&self, pair: Option<Link>) -> Option<&Explanation> {
        self.why.answer.as_ref().filter(|found| pair == Some((found.ends[0], found.ends[1])))
    }
}

fn as_row(study: &Study, &Doubt { link: (source, target), score }: &Doubt) -> Prediction {
    let distance =
        study.analysis.computed().map.map(|map| map.points[source as usize].distance(map.points[target as usize]));
    let common_neighbours = study.network().graph().common_neighbours(source, target).count() as u32;
    let mut row = Prediction::new((source, target), common_neighbours, score);
    row.distance = distance;
    row
}
