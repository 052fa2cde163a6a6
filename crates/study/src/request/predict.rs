//! `predict`: the links that are probably missing.

use std::path::PathBuf;
use std::sync::Arc;

use hyperlens_engine::predict::{Groups, Method, Prediction, Predictor, Query, Ranking};
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{Link, Message, Network, NodeId, Part, Progress, Result, flag_named, message, require};
use hyperlens_read::{group_file, read_group, read_pairs};
use hyperlens_scene::text::full_name;

use super::Request;
use super::destination::Destination;
use crate::explanation::{Tally, Trust};
use crate::export::Export;
use crate::input::Input;
use crate::listener::Listener;
use crate::study::Study;

/// A larger region's pairs are not all scored.
const MOST_PAIRS_OF_A_REGION: usize = 2_000_000;

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Predict {
    pub input: Input,
    pub question: Question,
    pub output: Destination,
}

/// Which predictions are wanted.
#[derive(Debug, Clone, PartialEq)]
pub struct Question {
    pub method: Method,
    pub top: usize,
    /// A file of pairs to score instead of the best.
    pub pairs: Option<PathBuf>,
    pub node: Option<String>,
    pub nonlocal: bool,
    /// The groups that the two ends must be in; see [`read_group`]. An empty one is all nodes.
    pub groups: [String; 2],
    /// The region that both ends must be in, by its name or one of its nodes.
    pub region: Option<String>,
    /// Thins out the finished list; see [`names_match`].
    pub filter: String,
    /// Embed even for a method that needs no map.
    pub distances: bool,
}

impl Default for Question {
    fn default() -> Self {
        let (method, groups, filter) = Default::default();
        Self {
            method,
            top: 100,
            pairs: None,
            node: None,
            nonlocal: false,
            groups,
            region: None,
            filter,
            distances: false,
        }
    }
}

impl Request for Predict {
    fn command(&self) -> Vec<&'static str> {
        vec!["predict"]
    }

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { input, question, output } = self;
        let Question { method, top, pairs, node, nonlocal, groups: [from, to], region, filter, distances } = question;
        let own = vec![
            Flag::new("method", "M", method, "How to rank the pairs"),
            Flag::new("top", "K", top, "How many pairs to list; all unlinked ones if there are fewer")
                .within(1..=u64::MAX),
            Flag::new("pairs", "FILE", pairs, "Score the pairs in this file instead of listing the best")
                .excluding("top"),
            Flag::new("node", "NAME", node, "Only pairs with this node").placed(Placing::AnyText),
            Flag::switch("nonlocal", nonlocal, "Only pairs with no common neighbour"),
            Flag::new(
                "from",
                "GROUP",
                from,
                "Only pairs with one end in this group: NAME,NAME,..., @FILE of names, ATTRIBUTE=VALUE, or a side",
            ),
            Flag::new("to", "GROUP", to, "Only pairs with the other end in this group"),
            Flag::new(
                "region",
                "NAME",
                region,
                "Only pairs inside this region of the map: its name, or one of its nodes",
            )
            .placed(Placing::AnyText),
            Flag::new("filter", "TEXT", filter, "Of the listed pairs, keep those with this text in a name or a label"),
            Flag::switch(
                "distances",
                distances,
                "Give each pair's distance on the map, even if the method needs no map",
            ),
        ];
        [input.flags(), own, output.flags()].into_iter().flatten().collect()
    }
}

impl Predict {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        let output = self.output.checked(
            self.input.source.files_to_spare(self.output.path.as_deref()).into_iter().chain(self.question.files()),
        )?;
        let study = Arc::new(Study::open(&self.input, listener)?);
        let ranking = self.answer(&study, listener)?;
        listener.make_room();
        Export::Results(study, Some(ranking)).write(&output, listener)
    }

    /// Answers the question, and says what the answer means and how far to trust it.
    pub fn answer(&self, study: &Study, listener: &dyn Listener) -> Result<Ranking> {
        let ranking = self.question.answer(study, listener)?;
        study.set_project_ranking(&ranking);
        if self.question.method.is_geometric() || self.question.distances {
            study.describe_map(listener);
        }
        study
            .reliance()
            .iter()
            .filter(|_| self.question.method == Method::Blend)
            .for_each(|reliance| listener.note(reliance));
        let trust = Trust::of(study, &ranking);
        let remedy = trust.wants_history.then(|| {
            message![
                "For real chances, give the links' history with ",
                flag_named("time"),
                " or ",
                flag_named("earlier"),
                "."
            ]
        });
        let least = study
            .least_q()
            .filter(|_| !trust.is_refuted())
            .map(|least| format!("The data allows any q from {least:.2} up."));
        let tally = Tally::of(study, ranking.predictions.iter()).sentence(study, &trust);
        [trust.meaning.map(Message::from), remedy, least.map(Message::from), tally.map(Message::from)]
            .iter()
            .flatten()
            .for_each(|note| listener.note(note));
        trust.warnings.iter().for_each(|warning| listener.warn(warning));
        if ranking.predictions.is_empty() {
            listener.warn("No unlinked pair fits the request, so the list is empty.");
        }
        Ok(ranking)
    }
}

impl Question {
    /// The files that it names.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.groups.iter().filter_map(|group| group_file(group)).map(PathBuf::from).chain(self.pairs.clone())
    }

    pub fn has_groups(&self) -> bool {
        self.groups.iter().any(|group| !group.trim().is_empty())
    }

    fn members(&self, study: &Study, listener: &dyn Listener) -> Result<Option<[Vec<NodeId>; 2]>> {
        let network = study.network();
        let members = |end: usize| match self.groups[end].trim() {
            "" => Ok(network.graph().nodes().collect()),
            group => read_group(group, end, network, &|text| listener.warn(text), listener),
        };
        let Some(name) = &self.region else {
            return self.has_groups().then(|| Ok([members(0)?, members(1)?])).transpose();
        };
        let (regions, mut both) = (study.regions(&Part::new(listener, 0.0, 0.1))?, [members(0)?, members(1)?]);
        let named = regions.list.iter().find(|region| region.name == *name).map(|region| region.nodes[0]);
        let number = named.or_else(|| study.find_node(name).ok()).and_then(|node| regions.of_node[node as usize]);
        require(number.is_some(), || {
            format!("no region is called \"{name}\" or holds such a node; the region column of `embed` has their names")
        })?;
        both.iter_mut()
            .for_each(|nodes: &mut Vec<NodeId>| nodes.retain(|&node| regions.of_node[node as usize] == number));
        Ok(Some(both))
    }

    pub fn answer(&self, study: &Study, listener: &dyn Listener) -> Result<Ranking> {
        let node = self.node.as_deref().map(|name| study.find_node(name)).transpose()?;
        let (method, query) = (self.method, Query::new(self.top, node, self.nonlocal));
        method.caveat(study.network().graph()).iter().for_each(|caveat| listener.warn(caveat));
        let mut ranking = match (&self.pairs, self.members(study, listener)?) {
            (None, None) => study.ranking(method, query, listener)?,
            (None, Some([from, to])) => {
                let predictor = study.analysis.predictor(method, &Part::new(listener, 0.0, 0.8))?;
                let progress = Part::new(listener, 0.8, 1.0);
                let predictions =
                    match self.region.is_some() && node.is_none() && from.len() * to.len() > MOST_PAIRS_OF_A_REGION {
                        true => among_the_best(&predictor, &Groups::new(&from, &to), query, &progress)?,
                        false => predictor.top_between(&from, &to, &query, &progress)?,
                    };
                Ranking { method, query: None, predictions: Arc::new(predictions) }
            }
            (Some(path), members) => {
                let (pairs, groups) =
                    (read_pairs(path, study.network(), listener)?, members.map(|[from, to]| Groups::new(&from, &to)));
                pairs.warnings.iter().for_each(|warning| listener.warn(warning));
                let pairs = narrow(pairs.links, &query, groups, study.network(), listener);
                let mut predictions = study.analysis.predictor(method, listener)?.pairs(&pairs, listener)?;
                predictions.sort_by(|a, b| b.score.total_cmp(&a.score));
                Ranking { method, query: None, predictions: Arc::new(predictions) }
            }
        };
        if self.distances && ranking.predictions.iter().any(|row| row.distance.is_none()) {
            let points = &study.analysis.map(listener)?.points;
            for row in Arc::make_mut(&mut ranking.predictions) {
                let [low, high] = [row.source.min(row.target), row.source.max(row.target)];
                row.distance = Some(points[low as usize].distance(points[high as usize]));
            }
        }
        Ok(self.filtered(ranking, study.network()))
    }

    /// The rows of `ranking` that pass the filter.
    pub fn filtered(&self, mut ranking: Ranking, network: &Network) -> Ranking {
        if !self.filter.trim().is_empty() {
            let passes = names_match(&self.filter, network);
            Arc::make_mut(&mut ranking.predictions).retain(|row| passes((row.source, row.target)));
            // A project must not take these for the whole answer.
            ranking.query = None;
        }
        ranking
    }
}

/// The best pairs of `groups`, out of ever longer rankings of the whole network. It may find fewer than are asked for.
fn among_the_best(
    predictor: &Predictor,
    groups: &Groups,
    query: Query,
    progress: &dyn Progress,
) -> Result<Vec<Prediction>> {
    let mut found = Vec::new();
    for times in [50, 1000] {
        found = predictor.top(
            &Query::new(query.top.saturating_mul(times).min(query.top.max(1_000_000)), query.node, query.nonlocal),
            progress,
        )?;
        found.retain(|row| groups.hold(&predictor.index.graph, (row.source, row.target)));
        if found.len() >= query.top {
            break;
        }
    }
    found.truncate(query.top);
    Ok(found)
}

/// Tells whether the name or the label of either end holds `filter`, in any case.
pub fn names_match(filter: &str, network: &Network) -> impl Fn(Link) -> bool {
    let wanted = filter.trim().to_lowercase();
    let matches = move |node| wanted.is_empty() || full_name(network, node).to_lowercase().contains(&wanted);
    move |(a, b)| matches(a) || matches(b)
}

/// The asked pairs that the rest of the question lets through.
fn narrow(
    mut pairs: Vec<Link>,
    query: &Query,
    groups: Option<Groups>,
    network: &Network,
    listener: &dyn Listener,
) -> Vec<Link> {
    let (graph, asked) = (network.graph(), pairs.len());
    pairs.retain(|&(a, b)| query.node.is_none_or(|node| node == a || node == b));
    pairs.retain(|&(a, b)| !query.nonlocal || graph.common_neighbours(a, b).next().is_none());
    pairs.retain(|&pair| groups.iter().all(|groups| groups.hold(graph, pair)));
    if pairs.len() < asked {
        listener.note(message![
            pairs.len(),
            " of the {asked} pairs pass ",
            flag_named("node"),
            ", ",
            flag_named("nonlocal"),
            ", ",
            flag_named("from"),
            " and ",
            flag_named("to"),
            "."
        ]);
    }
    let linked = pairs.iter().filter(|&&(a, b)| graph.has_arc(a, b)).count();
    if linked > 0 {
        listener.warn(format!(
            "Pairs that are linked already get a score but no probability: {linked} of {}.",
            pairs.len()
        ));
    }
    pairs
}
