//! The best K unlinked pairs, without holding all.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use hyperlens_graph::random::mix;
use hyperlens_graph::{Graph, Link, NodeId, NodeSet, Progress, Result, proceed, require, require_memory};
use rayon::prelude::*;

use super::candidates::{Candidates, Search};
use super::each::{EXACT_PAIRS, Rows};
use super::memory::BYTES_PER_ROW;
use super::paths::PathIndex;
use super::rows::{PIECE, Row, directions, visit_rows};
use super::scorer::Scorer;

/// Each finder is sized to propose this many pairs for each one wanted.
const CANDIDATES_PER_WANTED: usize = 6;
/// A longer list would need tens of gigabytes.
const MAX_PAIRS: u64 = 200_000_000;

pub(super) const STAGE: &str = "Ranking pairs";

type FillRow<'a> = dyn Fn(&mut Row, usize, bool) + Sync + 'a;

/// Which predictions are wanted. Start from [`Query::top`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Query {
    /// How many pairs. If there are fewer unlinked ones, all are given.
    pub top: usize,
    /// Only pairs with this node. It is their source, unless the sides or the direction say otherwise.
    pub node: Option<NodeId>,
    /// Only pairs with no common neighbour.
    pub nonlocal: bool,
}

impl Query {
    #[doc(hidden)]
    pub fn new(top: usize, node: Option<NodeId>, nonlocal: bool) -> Self {
        Self { top, node, nonlocal }
    }

    /// The best `count` of all unlinked pairs.
    pub fn top(count: usize) -> Self {
        Self { top: count, node: None, nonlocal: false }
    }
}

/// Two groups of nodes, each ascending and without repeats.
#[derive(Debug, Clone, PartialEq)]
pub struct Groups {
    from: Vec<NodeId>,
    to: Vec<NodeId>,
}

impl Groups {
    pub fn new(from: &[NodeId], to: &[NodeId]) -> Self {
        let [from, to] = [from, to].map(|nodes| BTreeSet::from_iter(nodes.iter().copied()).into_iter().collect());
        Self { from, to }
    }

    /// Whether the pair leads from the first group to the second. Without directions, either way round will do.
    pub fn hold(&self, graph: &Graph, (a, b): Link) -> bool {
        let leads = |a, b| self.from.binary_search(a).is_ok() && self.to.binary_search(b).is_ok();
        leads(&a, &b) || (!graph.is_directed() && leads(&b, &a))
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ranked {
    pub score: f64,
    pub source: NodeId,
    pub target: NodeId,
}

impl Ranked {
    /// Best first. Ties fall in a fixed scrambled order, since the order of a file can hint at its links.
    fn order(&self, other: &Self) -> Ordering {
        let scrambled = |pair: &Self| mix(0, u64::from(pair.source) << 32 | u64::from(pair.target));
        other.score.total_cmp(&self.score).then_with(|| scrambled(self).cmp(&scrambled(other)))
    }
}

/// The best `wanted` pairs offered so far, and up to as many others that are yet to be dropped.
pub(super) struct TopPairs {
    wanted: usize,
    pairs: Vec<Ranked>,
    /// Nothing behind this pair can make the list.
    cut: Option<Ranked>,
}

impl TopPairs {
    /// The score that a pair must reach to make the list.
    pub fn least_score(&mut self) -> f64 {
        match self.wanted.checked_sub(1).filter(|&last| last < self.pairs.len()) {
            Some(last) => self.pairs.select_nth_unstable_by(last, Ranked::order).1.score,
            None => f64::NEG_INFINITY,
        }
    }

    fn offer(&mut self, row: &Row) {
        for (&target, &score) in row.targets.iter().zip(&row.scores) {
            let (source, target) = row.paths.graph().oriented(row.paths.pair(target));
            let pair = Ranked { score, source, target };
            if self.cut.is_none_or(|cut| score >= cut.score && pair.order(&cut).is_lt()) {
                self.pairs.push(pair);
            }
        }
        if self.pairs.len() / 2 > self.wanted {
            self.cut = Some(*self.pairs.select_nth_unstable_by(self.wanted, Ranked::order).1);
            self.pairs.truncate(self.wanted);
        }
    }
}

pub(super) fn check_length(pairs: u64) -> Result<()> {
    require(pairs <= MAX_PAIRS, || format!("a list holds at most {MAX_PAIRS} pairs; ask for fewer"))?;
    require_memory(BYTES_PER_ROW * pairs as f64, "a list of this length", || "ask for fewer pairs")
}

/// Answers one query with one scorer.
pub struct Ranker<'a> {
    pub index: &'a PathIndex,
    pub scorer: &'a dyn Scorer,
    pub query: Query,
}

impl Ranker<'_> {
    /// The best pairs first: exact on a small network or for one node, and otherwise from candidates.
    pub fn rank(&self, progress: &dyn Progress) -> Result<Vec<Ranked>> {
        let Self { index, scorer, query } = *self;
        let (nodes, pairs) = (index.graph.node_count(), index.graph.open_pair_count());
        check_length(if query.node.is_some() { 0 } else { pairs.min(query.top as u64) })?;
        if scorer.new_nodes().is_some() && query.node.is_none() {
            let all = Vec::from_iter(index.graph.nodes());
            return self.rank_between(&Groups { from: all.clone(), to: all }, progress);
        }
        let few_wanted = (query.top as u64).saturating_mul(8 * CANDIDATES_PER_WANTED as u64) < pairs;
        if nodes > scorer.max_nodes_for_all_pairs() && query.node.is_none() && few_wanted {
            let ranked = self.rank_candidates(progress)?;
            if ranked.len() == query.top {
                return Ok(ranked);
            }
        }
        self.rank_all(progress)
    }

    pub fn rank_all(&self, progress: &dyn Progress) -> Result<Vec<Ranked>> {
        let (graph, nodes, query) = (&self.index.graph, self.index.graph.node_count(), self.query);
        let rows = if query.node.is_some() { nodes.div_ceil(PIECE) } else { nodes };
        let leaves_out = self.leaves_out();
        self.best_of_rows(rows, progress, &|row, number, is_backward| {
            if let Some(node) = query.node {
                row.start(node, is_backward);
                let piece = graph.nodes().skip(number * PIECE).take(PIECE);
                row.targets.extend(piece.filter(|&target| graph.is_open(row.paths.pair(target))));
            } else {
                // Long and short rows alternate, so that the progress is even.
                let source = if number % 2 == 0 { number / 2 } else { rows - 1 - number / 2 } as NodeId;
                row.start(source, is_backward);
                if !leaves_out(source) {
                    row.target_all_open(source + 1);
                    row.targets.retain(|&target| !leaves_out(target));
                }
            }
        })
    }

    /// A test for the nodes that the whole network's list leaves out: those without a link, where they would swamp it.
    fn leaves_out(&self) -> impl Fn(NodeId) -> bool + Sync {
        let (graph, would_swamp) = (&self.index.graph, self.index.graph.is_mostly_unlinked());
        move |node| would_swamp && graph.degree(node) == 0
    }

    /// Ranks the pairs that lead from the first of the `groups` to the second.
    pub fn rank_between(&self, groups: &Groups, progress: &dyn Progress) -> Result<Vec<Ranked>> {
        let Some(new) = self.scorer.new_nodes() else { return self.rank_block(groups, progress) };
        let (graph, Groups { from, to }) = (&self.index.graph, groups);
        let mut ranked = self.rank_for_new(new, [from, to], false, progress)?;
        if graph.is_directed() || from != to {
            ranked.extend(self.rank_for_new(new, [to, from], true, progress)?);
        }
        let mut seen = BTreeSet::new();
        ranked.retain(|pair| seen.insert(graph.canonical((pair.source, pair.target))));
        Ok(self.sorted(vec![TopPairs { pairs: ranked, ..self.no_pairs() }]))
    }

    /// Pairs of the `new` ones among `nodes` with `partners`, which include the best. Some may come twice.
    fn rank_for_new(
        &self,
        new: &NodeSet,
        [nodes, partners]: [&[NodeId]; 2],
        is_backward: bool,
        progress: &dyn Progress,
    ) -> Result<Vec<Ranked>> {
        let nodes: Vec<NodeId> = nodes.iter().copied().filter(|&node| new.contains(node)).collect();
        if nodes.len() * partners.len() <= EXACT_PAIRS {
            let groups = if is_backward { Groups::new(partners, &nodes) } else { Groups::new(&nodes, partners) };
            return self.rank_block(&groups, progress);
        }
        let top = self.query.top.saturating_mul(CANDIDATES_PER_WANTED).div_ceil(nodes.len()).max(20);
        let rows = Rows { nodes: &nodes, partners: &partners.iter().copied().collect(), is_backward };
        Ok(Ranker { query: Query { top, ..self.query }, ..*self }.rank_each(&rows, progress)?.concat())
    }

    /// Scores every pair between the `groups`.
    fn rank_block(&self, groups: &Groups, progress: &dyn Progress) -> Result<Vec<Ranked>> {
        // A row costs more than a pair, so the smaller group gives the rows.
        let turned = groups.to.len() < groups.from.len();
        let (sources, targets) = if turned { (&groups.to, &groups.from) } else { (&groups.from, &groups.to) };
        let (graph, query, pieces) = (&self.index.graph, self.query, targets.len().div_ceil(PIECE));
        let mut ranked = self.best_of_rows(sources.len() * pieces, progress, &|row, number, is_backward| {
            let source = sources[number / pieces];
            row.start(source, is_backward);
            if graph.is_directed() && is_backward != turned {
                return;
            }
            let is_target = !graph.is_directed() && targets.binary_search(&source).is_ok();
            for &target in targets.iter().skip(number % pieces * PIECE).take(PIECE) {
                let comes_in_other_row = is_target && target < source && sources.binary_search(&target).is_ok();
                let has_node = query.node.is_none_or(|node| node == source || node == target);
                if has_node && !comes_in_other_row && graph.is_open(row.paths.pair(target)) {
                    row.targets.push(target);
                }
            }
        })?;
        for pair in ranked.iter_mut().filter(|_| turned && !graph.is_directed()) {
            (pair.source, pair.target) = graph.oriented((pair.target, pair.source));
        }
        Ok(ranked)
    }

    /// Ranks only the candidates. It may return fewer pairs than wanted, and none for a method without finders.
    pub fn rank_candidates(&self, progress: &dyn Progress) -> Result<Vec<Ranked>> {
        let Self { index, scorer, query } = *self;
        let nodes = index.graph.node_count();
        // Nonlocal pairs score more alike, and no finder of shared neighbours backs up the others.
        let wanted =
            (CANDIDATES_PER_WANTED * query.top).max(scorer.min_candidates(nodes)) * if query.nonlocal { 2 } else { 1 };
        let search = Search { index, pairs: wanted, nonlocal: query.nonlocal, progress };
        self.rank_among(&Candidates::new(scorer.candidate_finders(&search)?, &search)?, progress)
    }

    /// Nearly the list of [`Self::rank`], from fewer candidates and quicker finders.
    pub fn rank_roughly(&self, progress: &dyn Progress) -> Result<Vec<Ranked>> {
        let Self { index, scorer, query } = *self;
        let search = Search { index, pairs: CANDIDATES_PER_WANTED * query.top, nonlocal: query.nonlocal, progress };
        let ranked = self.rank_among(&Candidates::new(scorer.quick_candidate_finders(&search)?, &search)?, progress)?;
        if ranked.len() == query.top { Ok(ranked) } else { self.rank(progress) }
    }

    fn rank_among(&self, candidates: &Candidates, progress: &dyn Progress) -> Result<Vec<Ranked>> {
        let (index, leaves_out) = (self.index, self.leaves_out());
        self.best_of_rows(index.graph.node_count(), progress, &|row, number, is_backward| {
            row.start(index.order[number], is_backward);
            if !leaves_out(index.order[number]) {
                candidates.fill(row);
                row.targets.retain(|&target| !leaves_out(target));
            }
        })
    }

    /// `fill` sets the source and the targets of a row, given its number and its direction.
    fn best_of_rows(&self, rows: usize, progress: &dyn Progress, fill: &FillRow) -> Result<Vec<Ranked>> {
        let best = visit_rows(
            self.index,
            rows,
            (progress, STAGE),
            || self.no_pairs(),
            |best, row, number| {
                directions(&self.index.graph).iter().try_for_each(|&is_backward| {
                    fill(row, number, is_backward);
                    self.score_and_offer(row, best, progress)
                })
            },
        )?;
        proceed(progress)?;
        let ranked = self.sorted(best);
        proceed(progress).map(|()| ranked)
    }

    pub(super) fn no_pairs(&self) -> TopPairs {
        TopPairs { wanted: self.query.top, pairs: Vec::new(), cut: None }
    }

    /// Scores those of the row's targets that are asked about, and offers them to `best`.
    pub(super) fn score_and_offer(&self, row: &mut Row, best: &mut TopPairs, progress: &dyn Progress) -> Result<()> {
        self.scorer.keep_ranked(row);
        if self.query.nonlocal {
            row.keep_nonlocal();
        }
        row.scores.clear();
        for piece in row.targets.chunks(PIECE) {
            if !row.scores.is_empty() {
                proceed(progress)?;
            }
            self.scorer.score_row(&mut row.paths, piece, &mut row.scores);
        }
        best.offer(row);
        Ok(())
    }

    /// The wanted number of the best pairs of all `tallies`, best first.
    pub(super) fn sorted(&self, tallies: Vec<TopPairs>) -> Vec<Ranked> {
        let (mut ranked, wanted) = (Vec::from_iter(tallies.into_iter().flat_map(|best| best.pairs)), self.query.top);
        if ranked.len() > wanted {
            ranked.select_nth_unstable_by(wanted, Ranked::order);
            ranked.truncate(wanted);
        }
        ranked.par_sort_unstable_by(Ranked::order);
        ranked
    }
}
