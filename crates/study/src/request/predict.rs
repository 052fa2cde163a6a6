//! `predict`: the links that are probably missing.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hyperlens_engine::predict::{Groups, Method, Prediction, Predictor, Query, Ranking};
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{Graph, Link, Network, NodeId, NodeSet, Part, Progress, Result, flag_named, message, with};
use hyperlens_read::{InMemoryFiles, NetworkContext, read_pairs};
use hyperlens_scene::text::full_name;

use super::Request;
use super::destination::Destination;
use crate::explanation::{Tally, Trust};
use crate::export::{Export, RESULT_EXTENSIONS};
use crate::groups::file_of_group;
use crate::input::Input;
use crate::listener::{Listener, either_flag};
use crate::study::Study;

/// A part of the network with more pairs than this is not scored in full, unless it has only a few nodes. Its best
/// pairs are picked from the network's ranking.
const MOST_PAIRS_OF_A_PART: usize = 2_000_000;
const FEW_NODES: usize = 50;

/// Gives the nodes of a group, from its words and the side that an ambiguous name is on.
type FindGroup<'f> = &'f dyn Fn(&str, usize) -> Result<NodeSet>;

/// Which pairs of a part of the network are meant.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Scope {
    Inside,
    /// Those with just one end in it, whichever way they lead.
    Leaving,
}

impl Scope {
    /// The pairs inside `part`, unless there can be none.
    pub fn usual(part: &NodeSet, graph: &Graph) -> Self {
        if part.has_a_pair(graph) { Self::Inside } else { Self::Leaving }
    }
}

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
    /// The groups that the two ends must be in; see [`Study::group`]. An empty one is all nodes.
    pub groups: [String; 2],
    /// The region that both ends must be in, by its name or one of its nodes.
    pub region: Option<String>,
    /// The group that both ends must be in.
    pub inside: Option<String>,
    /// The group that just one end must be in.
    pub leaving: Option<String>,
    /// Keeps only the listed pairs that match this text; see [`names_match`].
    pub filter: String,
    /// Embed even for a method that needs no map.
    pub distances: bool,
    /// The pairs and the groups that a program holds in memory, in place of files.
    pub in_memory: InMemoryFiles,
}

impl Default for Question {
    fn default() -> Self {
        let (method, pairs, node, nonlocal, groups, region, inside, leaving, filter, distances, in_memory) =
            Default::default();
        Self { method, top: 100, pairs, node, nonlocal, groups, region, inside, leaving, filter, distances, in_memory }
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
            inside,
            leaving,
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
            Flag::new("inside", "GROUP", inside, "Only pairs with both ends in this group")
                .placed(Placing::AnyText)
                .excluding("region"),
            Flag::new("leaving", "GROUP", leaving, "Only pairs with just one end in this group")
                .placed(Placing::AnyText)
                .excluding("inside"),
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
        let groups = self.groups.iter().chain(&self.inside).chain(&self.leaving);
        groups.filter_map(|group| file_of_group(group)).chain(self.pairs.clone())
    }

    /// This question for the pairs of `group` in `scope`.
    pub fn about(self, group: &str, scope: Scope) -> Self {
        let [inside, leaving] = [Scope::Inside, Scope::Leaving].map(|own| (own == scope).then(|| group.into()));
        Self { inside, leaving, ..self }
    }

    fn is_about_a_part(&self) -> bool {
        self.region.is_some() || self.inside.is_some() || self.leaving.is_some()
    }

    /// The blocks of pairs that are asked about, each as the nodes that its two ends may be.
    /// There are none if all pairs are meant.
    fn blocks(&self, study: &Study, nodes_of: FindGroup, listener: &dyn Listener) -> Result<Vec<[Vec<NodeId>; 2]>> {
        if !self.is_about_a_part() && self.groups.iter().all(|group| group.trim().is_empty()) {
            return Ok(Vec::new());
        }
        let graph = study.network().graph();
        let find = |group: Option<&str>, side: usize| group.map(|group| nodes_of(group, side)).transpose();
        let [from, to] = [0, 1].map(|end| find(Some(self.groups[end].trim()).filter(|group| !group.is_empty()), end));
        let region = self.region.as_ref().map(|name| study.region_nodes(name, listener)).transpose()?;
        let (ends, inside, leaving) =
            ([from?, to?], find(self.inside.as_deref(), 0)?, find(self.leaving.as_deref(), 0)?);
        let block = |is_in_leaving: [bool; 2]| {
            [0, 1].map(|end| {
                let fits = |&node: &NodeId| {
                    [&ends[end], &region, &inside].into_iter().flatten().all(|group| group.contains(node))
                        && leaving.as_ref().is_none_or(|group| group.contains(node) == is_in_leaving[end])
                };
                graph.nodes().filter(fits).collect()
            })
        };
        let mut blocks = vec![block([true, false])];
        // A pair may also come in from outside. Without directions, that is another pair only if `from` or `to` say so.
        if leaving.is_some() && (graph.is_directed() || ends.iter().any(Option::is_some)) {
            blocks.push(block([false, true]));
        }
        Ok(blocks)
    }

    /// The best pairs of `blocks`.
    fn best_of(
        &self,
        blocks: &[[Vec<NodeId>; 2]],
        predictor: &Predictor,
        query: Query,
        progress: &dyn Progress,
    ) -> Result<Vec<Prediction>> {
        let is_large = |[from, to]: &[Vec<NodeId>; 2]| {
            from.len() * to.len() > MOST_PAIRS_OF_A_PART && from.len().min(to.len()) > FEW_NODES
        };
        if self.is_about_a_part() && query.node.is_none() && blocks.iter().any(is_large) {
            return pick_from_ranking(predictor, &holder(blocks, &predictor.index.graph), query, progress);
        }
        let (mut rows, mut seen) = (Vec::new(), HashSet::new());
        for [from, to] in blocks {
            rows.extend(predictor.top_between(from, to, &query, progress)?);
        }
        if blocks.len() > 1 {
            rows.retain(|row| seen.insert(predictor.index.graph.canonical((row.source, row.target))));
            rows.sort_by(|a, b| b.score.total_cmp(&a.score));
            rows.truncate(query.top);
        }
        Ok(rows)
    }

    pub fn answer(&self, study: &Study, listener: &dyn Listener) -> Result<Ranking> {
        self.answer_with(study, &|group, side| study.group(group, side, &self.in_memory, listener), listener)
    }

    /// The answer for a caller that has found the groups' nodes already. A group's file may be a pipe, which can be
    /// read only once.
    pub(super) fn answer_with(&self, study: &Study, nodes_of: FindGroup, listener: &dyn Listener) -> Result<Ranking> {
        let node = self.node.as_deref().map(|name| study.find_node(name)).transpose()?;
        let (method, query) = (self.method, Query::new(self.top, node, self.nonlocal));
        method.caveat(study.network().graph()).iter().for_each(|caveat| listener.warn(caveat));
        let blocks = self.blocks(study, nodes_of, listener)?;
        let mut ranking = match &self.pairs {
            None if blocks.is_empty() => study.ranking(method, query, listener)?,
            None => {
                let predictor = study.analysis.predictor(method, &Part::new(listener, 0.0, 0.8))?;
                let predictions = self.best_of(&blocks, &predictor, query, &Part::new(listener, 0.8, 1.0))?;
                Ranking { method, query: None, predictions: Arc::new(predictions) }
            }
            Some(path) => {
                let is_asked = holder(&blocks, study.network().graph());
                let pairs = pairs_to_score(path, &query, &is_asked, study.opened.context(&self.in_memory), listener)?;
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

/// A test of whether a pair is in one of `blocks`. With no blocks, every pair passes.
fn holder<'g>(blocks: &[[Vec<NodeId>; 2]], graph: &'g Graph) -> impl Fn(Link) -> bool + use<'g> {
    let blocks: Vec<Groups> = blocks.iter().map(|[from, to]| Groups::new(from, to)).collect();
    move |pair| blocks.is_empty() || blocks.iter().any(|block| block.hold(graph, pair))
}

/// The best pairs that are asked about, out of ever longer rankings of the whole network. It may find fewer than are asked for.
fn pick_from_ranking(
    predictor: &Predictor,
    is_asked: &dyn Fn(Link) -> bool,
    query: Query,
    progress: &dyn Progress,
) -> Result<Vec<Prediction>> {
    let mut found = Vec::new();
    for times in [50, 1000] {
        let length = query.top.saturating_mul(times).min(query.top.max(1_000_000));
        found = predictor.top(&with!(query, top = length), progress)?;
        found.retain(|row| is_asked((row.source, row.target)));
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

/// Reads the pairs at `path`, and keeps those that fit `query` and are asked about.
fn pairs_to_score(
    path: &Path,
    query: &Query,
    is_asked: &dyn Fn(Link) -> bool,
    context: NetworkContext,
    listener: &dyn Listener,
) -> Result<Vec<Link>> {
    let read = read_pairs(path, context, listener)?;
    read.warnings.iter().for_each(|warning| listener.warn(warning));
    let (graph, asked, mut pairs) = (context.network.graph(), read.links.len(), read.links);
    pairs.retain(|&(a, b)| query.node.is_none_or(|node| node == a || node == b));
    pairs.retain(|&(a, b)| !query.nonlocal || graph.common_neighbours(a, b).next().is_none());
    pairs.retain(|&pair| is_asked(pair));
    let (kept, linked) = (pairs.len(), pairs.iter().filter(|&&(a, b)| graph.has_arc(a, b)).count());
    if kept < asked {
        let [node, nonlocal] = ["node", "nonlocal"].map(flag_named);
        listener.note(message!["{kept} of the {asked} pairs pass ", node, ", ", nonlocal, " and the groups."]);
    }
    if linked > 0 {
        listener.warn(format!("Pairs that are linked already get a score but no probability: {linked} of {kept}."));
    }
    Ok(pairs)
}
