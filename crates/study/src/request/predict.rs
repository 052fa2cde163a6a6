//! `predict`: the links that are probably missing.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hyperlens_engine::predict::{Groups, Method, Prediction, Predictor, Query, Ranking};
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{Link, Network, NodeId, Part, Progress, Result, flag_named, message, require, with};
use hyperlens_read::{InMemoryFiles, NetworkContext, group_file, read_group, read_pairs};
use hyperlens_scene::text::full_name;

use super::Request;
use super::destination::Destination;
use crate::explanation::{Tally, Trust};
use crate::export::{Export, RESULT_EXTENSIONS};
use crate::input::Input;
use crate::listener::{Listener, either_flag};
use crate::study::Study;

/// A region with more pairs than this is not scored in full: its best pairs are picked from the network's ranking.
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
    /// Keeps only the listed pairs that match this text; see [`names_match`].
    pub filter: String,
    /// Embed even for a method that needs no map.
    pub distances: bool,
    /// The pairs and the groups that a program holds in memory, in place of files.
    pub in_memory: InMemoryFiles,
}

impl Default for Question {
    fn default() -> Self {
        let (method, pairs, node, nonlocal, groups, region, filter, distances, in_memory) = Default::default();
        Self { method, top: 100, pairs, node, nonlocal, groups, region, filter, distances, in_memory }
    }
}

impl Request for Predict {
    const NAME: &str = "predict";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { input, question, output } = self;
        let Question {
            method,
            top,
            pairs,
            node,
            nonlocal,
            groups: [from, to],
            region,
            filter,
            distances,
            in_memory: _,
        } = question;
        let top = Flag::new("top", "K", top, "How many pairs to list; all unlinked ones if there are fewer");
        let pairs = Flag::new("pairs", "FILE", pairs, "Score the pairs in this file instead of listing the best");
        let from_help =
            "Only pairs with one end in this group: NAME,NAME,..., @FILE of names, ATTRIBUTE=VALUE, or a side";
        let region_help = "Only pairs inside this region of the map: its name, or one of its nodes";
        let distances_help = "Give each pair's distance on the map, even if the method needs no map";
        let own = vec![
            Flag::new("method", "M", method, "How to rank the pairs"),
            top.within(1..=u64::MAX),
            pairs.excluding("top"),
            Flag::new("node", "NAME", node, "Only pairs with this node").placed(Placing::AnyText),
            Flag::switch("nonlocal", nonlocal, "Only pairs with no common neighbour"),
            Flag::new("from", "GROUP", from, from_help),
            Flag::new("to", "GROUP", to, "Only pairs with the other end in this group"),
            Flag::new("region", "NAME", region, region_help).placed(Placing::AnyText),
            Flag::new("filter", "TEXT", filter, "Of the listed pairs, keep those with this text in a name or a label"),
            Flag::switch("distances", distances, distances_help),
        ];
        [input.flags(), own, output.flags()].into_iter().flatten().collect()
    }
}

impl Predict {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        let inputs = self.input.source.files_to_spare(self.output.path.as_deref());
        let output = self.output.checked(inputs.into_iter().chain(self.question.files()), RESULT_EXTENSIONS)?;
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
        if self.question.method == Method::Blend {
            study.reliance().iter().for_each(|reliance| listener.note(reliance));
        }
        let trust = Trust::of(study, &ranking);
        trust.meaning.iter().for_each(|meaning| listener.note(meaning));
        if trust.wants_history {
            let flags = either_flag("time", "earlier");
            listener.note(message!["For real chances, give the links' history with ", flags, "."]);
        }
        if let Some(least) = study.least_q().filter(|_| !trust.is_refuted()) {
            listener.note(format!("The data allows any q from {least:.2} up."));
        }
        let tally = Tally::of(study, ranking.predictions.iter());
        tally.sentence(study, &trust).iter().for_each(|sentence| listener.note(sentence));
        trust.warnings.iter().for_each(|warning| listener.warn(warning));
        if ranking.predictions.is_empty() {
            listener.warn("No unlinked pair fits the request, so the list is empty.");
        }
        Ok(ranking)
    }
}

impl Question {
    /// The files of groups and of pairs that the question reads.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        self.groups.iter().filter_map(|group| group_file(group)).map(PathBuf::from).chain(self.pairs.clone())
    }

    pub fn has_groups(&self) -> bool {
        self.groups.iter().any(|group| !group.trim().is_empty())
    }

    /// The nodes that each end may be, or `None` if no group or region narrows them.
    fn members(&self, study: &Study, listener: &dyn Listener) -> Result<Option<[Vec<NodeId>; 2]>> {
        let network = study.network();
        let members = |end: usize| match self.groups[end].trim() {
            "" => Ok(network.graph().nodes().collect()),
            group => {
                read_group(group, end, study.opened.context(&self.in_memory), &|text| listener.warn(text), listener)
            }
        };
        let Some(name) = &self.region else {
            return self.has_groups().then(|| Ok([members(0)?, members(1)?])).transpose();
        };
        let (regions, both) = (study.regions(&Part::new(listener, 0.0, 0.1))?, [members(0)?, members(1)?]);
        let named = regions.list.iter().find(|region| region.name == *name).map(|region| region.nodes[0]);
        let number = named.or_else(|| study.find_node(name).ok()).and_then(|node| regions.of_node[node as usize]);
        require(number.is_some(), || {
            format!("no region is called \"{name}\" or holds such a node; the region column of `embed` has their names")
        })?;
        let is_inside = |node: &NodeId| regions.of_node[*node as usize] == number;
        Ok(Some(both.map(|nodes: Vec<NodeId>| nodes.into_iter().filter(is_inside).collect())))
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
                let is_large = from.len() * to.len() > MOST_PAIRS_OF_A_REGION;
                let predictions = match is_large && self.region.is_some() && node.is_none() {
                    true => pick_from_ranking(&predictor, &Groups::new(&from, &to), query, &progress)?,
                    false => predictor.top_between(&from, &to, &query, &progress)?,
                };
                Ranking { method, query: None, predictions: Arc::new(predictions) }
            }
            (Some(path), members) => {
                let groups = members.map(|[from, to]| Groups::new(&from, &to));
                let pairs = pairs_to_score(path, &query, groups, study.opened.context(&self.in_memory), listener)?;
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
            // The rows no longer answer the query in full, so a project must not reuse them for it.
            ranking.query = None;
        }
        ranking
    }
}

/// The best pairs of `groups`, out of ever longer rankings of the whole network. It may find fewer than are asked for.
fn pick_from_ranking(
    predictor: &Predictor,
    groups: &Groups,
    query: Query,
    progress: &dyn Progress,
) -> Result<Vec<Prediction>> {
    let mut found = Vec::new();
    for times in [50, 1000] {
        let length = query.top.saturating_mul(times).min(query.top.max(1_000_000));
        found = predictor.top(&with!(query, top = length), progress)?;
        found.retain(|row| groups.hold(&predictor.index.graph, (row.source, row.target)));
        if found.len() >= query.top {
            break;
        }
    }
    found.truncate(query.top);
    Ok(found)
}

/// A test of whether the name or the label of either end contains `filter`, ignoring case.
pub fn names_match(filter: &str, network: &Network) -> impl Fn(Link) -> bool {
    let wanted = filter.trim().to_lowercase();
    let matches = move |node| wanted.is_empty() || full_name(network, node).to_lowercase().contains(&wanted);
    move |(a, b)| matches(a) || matches(b)
}

/// Reads the pairs at `path`, and keeps those that fit `query` and `groups`.
fn pairs_to_score(
    path: &Path,
    query: &Query,
    groups: Option<Groups>,
    context: NetworkContext,
    listener: &dyn Listener,
) -> Result<Vec<Link>> {
    let read = read_pairs(path, context, listener)?;
    read.warnings.iter().for_each(|warning| listener.warn(warning));
    let (graph, asked, mut pairs) = (context.network.graph(), read.links.len(), read.links);
    pairs.retain(|&(a, b)| query.node.is_none_or(|node| node == a || node == b));
    pairs.retain(|&(a, b)| !query.nonlocal || graph.common_neighbours(a, b).next().is_none());
    pairs.retain(|&pair| groups.iter().all(|groups| groups.hold(graph, pair)));
    let (kept, linked) = (pairs.len(), pairs.iter().filter(|&&(a, b)| graph.has_arc(a, b)).count());
    if kept < asked {
        let [node, nonlocal, from, to] = ["node", "nonlocal", "from", "to"].map(flag_named);
        let flags = message![node, ", ", nonlocal, ", ", from, " and ", to];
        listener.note(message!["{kept} of the {asked} pairs pass ", flags, "."]);
    }
    if linked > 0 {
        listener.warn(format!("Pairs that are linked already get a score but no probability: {linked} of {kept}."));
    }
    Ok(pairs)
}
