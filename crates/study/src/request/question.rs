//! Which predictions are wanted, and how a study answers that.

use std::collections::HashSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use hyperlens_engine::predict::{Groups, Method, Prediction, Predictor, Query, Ranking};
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{
    Error, Graph, Link, Network, NodeId, NodeSet, Part, Progress, Result, flag_named, message, require, with,
};
use hyperlens_read::{InMemoryFiles, NetworkContext, read_pairs};
use hyperlens_scene::text::full_name;

use crate::explanation::only_hubs_warning;
use crate::groups::file_of_group;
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
    /// The group of nodes that have not been studied yet. Only their pairs are listed.
    pub new: Option<String>,
    /// How many partners to list for each node in turn, in place of the best pairs.
    pub each: Option<usize>,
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
        let (top, new, each) = (100, None, None);
        Self {
            method,
            top,
            pairs,
            node,
            nonlocal,
            groups,
            region,
            inside,
            leaving,
            new,
            each,
            filter,
            distances,
            in_memory,
        }
    }
}

impl Question {
    /// The files of groups and of pairs that the question reads.
    pub fn files(&self) -> impl Iterator<Item = PathBuf> {
        let groups = self.groups.iter().chain(&self.inside).chain(&self.leaving).chain(&self.new);
        groups.filter_map(|group| file_of_group(group)).chain(self.pairs.clone())
    }

    /// This question for the pairs of `group` in `scope`.
    pub fn about(self, group: &str, scope: Scope) -> Self {
        let [inside, leaving] = [Scope::Inside, Scope::Leaving].map(|own| (own == scope).then(|| group.into()));
        Self { inside, leaving, ..self }
    }

    /// Whether `each` lists the partners of the nodes of `to`, and not of `from`.
    fn lists_targets(&self) -> bool {
        self.groups[0].trim().is_empty() && !self.groups[1].trim().is_empty()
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

    /// The most rows that the answer can have.
    fn most_rows(&self, graph: &Graph, blocks: &[[Vec<NodeId>; 2]], new: &NodeSet) -> u64 {
        let all = graph.node_count() as u64;
        let asked = if self.node.is_some() {
            1
        } else if new.is_empty() {
            all
        } else {
            new.nodes().len() as u64
        };
        let sizes = blocks.iter().map(|[from, to]| [from.len() as u64, to.len() as u64]);
        let [nodes, partners] = sizes.max().unwrap_or([asked, all]);
        let lists = if self.lists_targets() { partners } else { nodes };
        let wanted = self.each.map_or(self.top as u64, |each| lists.saturating_mul(each as u64));
        wanted
            .min(2 * nodes.min(asked) * partners)
            .min(graph.open_pair_count() * if self.each.is_some() { 2 } else { 1 })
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

    /// The best `query.top` partners of each node in turn.
    fn best_of_each(
        &self,
        blocks: &[[Vec<NodeId>; 2]],
        predictor: &Predictor,
        query: Query,
        progress: &dyn Progress,
    ) -> Result<Vec<Prediction>> {
        let graph = &predictor.index.graph;
        let all = Vec::from_iter(graph.nodes());
        let listed = if graph.is_mostly_unlinked() { graph.linked_nodes().collect() } else { all };
        let new = predictor.scorer.new_nodes().map(|new| new.nodes().to_vec());
        let whole = [[query.node.map(|node| vec![node]).or(new).unwrap_or_else(|| listed.clone()), listed]];
        let is_by_target = self.lists_targets();
        let (mut rows, mut seen) = (Vec::new(), HashSet::new());
        for [from, to] in if blocks.is_empty() { &whole } else { blocks } {
            let [nodes, partners] = if is_by_target { [to, from] } else { [from, to] };
            rows.extend(predictor.top_each(nodes, partners, is_by_target, &query, progress)?);
        }
        // A pair across two sides is written the same way in the lists of both its ends.
        rows.retain(|row| seen.insert((row.source, row.target)));
        Ok(rows)
    }

    /// Warns if the question is about nodes without links, which are not said to be new.
    fn warn_of_unlinked(
        &self,
        study: &Study,
        node: Option<NodeId>,
        blocks: &[[Vec<NodeId>; 2]],
        listener: &dyn Listener,
    ) -> Result<()> {
        let (graph, node) = (study.whole().network().graph(), Vec::from_iter(node));
        let are_unlinked =
            |nodes: &&Vec<NodeId>| !nodes.is_empty() && nodes.iter().all(|&node| graph.degree(node) == 0);
        let Some(nodes) = blocks.iter().flatten().chain([&node]).find(are_unlinked) else { return Ok(()) };
        listener.warn(message!["What is asked about has no link, and is taken to have lost all of them by chance.";
            "If it has not been studied yet, say so with ", flag_named("new"), "."]);
        if self.method.is_trained() {
            let warning = only_hubs_warning(study, &nodes.iter().copied().collect(), listener)?;
            warning.into_iter().for_each(|warning| listener.warn(warning));
        }
        Ok(())
    }

    pub fn answer(&self, study: &Study, listener: &dyn Listener) -> Result<Ranking> {
        self.answer_with(study, &|group, side| study.group(group, side, &self.in_memory, listener), listener)
    }

    /// The answer for a caller that has found the groups' nodes already. A group's file may be a pipe, which can be
    /// read only once.
    pub(super) fn answer_with(&self, study: &Study, nodes_of: FindGroup, listener: &dyn Listener) -> Result<Ranking> {
        let node = self.node.as_deref().map(|name| study.find_node(name)).transpose()?;
        let (method, query) = (self.method, Query::new(self.each.unwrap_or(self.top), node, self.nonlocal));
        method.caveat(study.network().graph()).iter().for_each(|caveat| listener.warn(caveat));
        let blocks = self.blocks(study, nodes_of, listener)?;
        require(
            self.each.is_none() || self.pairs.is_none(),
            || message![flag_named("each"), " cannot be used with ", flag_named("pairs"); "leave one out"],
        )?;
        let new = Arc::new(new_nodes(self.new.as_deref(), nodes_of)?);
        if new.is_empty() {
            self.warn_of_unlinked(study, node, &blocks, listener)?;
        }
        let predictor = |rows: u64| {
            let fitted = if method.is_trained() && !new.is_empty() { Method::Structure } else { method };
            study.analysis.require_memory_for(fitted, rows)?;
            study.analysis.predictor_for_new(method, new.nodes(), &Part::new(listener, 0.0, 0.8))
        };
        let most_rows = self.most_rows(study.network().graph(), &blocks, &new);
        let of_rows = |rows: Vec<Prediction>| Ranking { new: new.clone(), ..Ranking::of_rows(method, rows) };
        let rest = &Part::new(listener, 0.8, 1.0);
        let mut ranking = match &self.pairs {
            None if self.each.is_some() => of_rows(self.best_of_each(&blocks, &predictor(most_rows)?, query, rest)?),
            None if blocks.is_empty() && new.is_empty() => study.ranking(method, query, listener)?,
            None if blocks.is_empty() => of_rows(predictor(most_rows)?.top(&query, rest)?),
            None => of_rows(self.best_of(&blocks, &predictor(most_rows)?, query, rest)?),
            Some(path) => {
                let is_in_a_block = holder(&blocks, study.network().graph());
                let is_asked = |pair: Link| is_in_a_block(pair) && (new.is_empty() || new.touches(pair));
                let pairs = pairs_to_score(path, &query, &is_asked, study.opened.context(&self.in_memory), listener)?;
                let mut predictions = predictor(pairs.len() as u64)?.pairs(&pairs, rest)?;
                predictions.sort_by(|a, b| b.score.total_cmp(&a.score));
                of_rows(predictions)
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

pub(super) fn new_flag(group: &mut Option<String>) -> Flag<'_> {
    let help =
        "These nodes have not been studied yet. Only their pairs count, with the chance of being seen once they are";
    Flag::new("new", "GROUP", group, help).placed(Placing::AnyText)
}

/// The nodes of the `group` that `--new` gives. There are none without one.
pub(super) fn new_nodes(group: Option<&str>, nodes_of: FindGroup) -> Result<NodeSet> {
    group.map_or(Ok(NodeSet::default()), |group| nodes_of(group, 0)).map_err(|error| match error {
        Error::Cancelled | Error::Input { .. } => error,
        _ => Error::invalid(message![error.message(); "a new node comes from ", either_flag("nodes", "add-node")]),
    })
}

/// A test of whether a pair is in one of `blocks`. With no blocks, every pair passes.
fn holder<'g>(blocks: &[[Vec<NodeId>; 2]], graph: &'g Graph) -> impl Fn(Link) -> bool + use<'g> {
    let blocks: Vec<Groups> = blocks.iter().map(|[from, to]| Groups::new(from, to)).collect();
    move |pair| blocks.is_empty() || blocks.iter().any(|block| block.hold(graph, pair))
}

/// The best pairs that are asked about, out of ever longer rankings of the whole network. It may find fewer than are
/// asked for.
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
    let refuted = pairs.iter().filter(|&&pair| graph.is_refuted(pair)).count();
    if refuted > 0 {
        listener.warn(format!("Pairs that a test did not find get a score but no probability: {refuted} of {kept}."));
    }
    if linked > 0 {
        listener.warn(format!("Pairs that are linked already get a score but no probability: {linked} of {kept}."));
    }
    Ok(pairs)
}
