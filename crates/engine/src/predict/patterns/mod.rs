//! Paths over links of all kinds, as evidence for links of one kind.
//!
//! A *pattern* is the sequence of kinds along a path, such as binds and then associates. `steps.rs` lists each node's
//! links by kind, and `between.rs` finds the paths that join one pair. `mining.rs` collects the patterns that join the
//! asked kind's links, and keeps those that are worth their cost. `walk.rs` follows all of them from one source at
//! once. Each has a `Record`: how often the pairs that it joins have the asked kind. [`TypedPaths`] holds all that for
//! one graph, and each fold has its own, so that no record counts a hidden link. `relevance.rs` tells whether the other
//! kinds say anything at all. `findings.rs` gives patterns and paths to the user, and `likeliest.rs` guesses the kind
//! of a link when none is asked for.

mod between;
mod findings;
mod likeliest;
mod mining;
mod record;
mod relevance;
mod steps;
#[cfg(test)]
mod tests;
mod walk;

use std::sync::{Arc, Mutex};

use hyperlens_graph::random::pair_uniform;
use hyperlens_graph::{ABSENT, LinkKinds, NodeId, Progress, Result, TypedLink, locked};

use super::candidates::CandidateFinder;
use super::paths::{PathIndex, Paths};
use super::rows::{Row, visit_rows};
pub use findings::{Pattern, PatternStep, TypedPath};
pub(super) use likeliest::KindGuesser;
use mining::Mined;
use record::{Record, Tally};
use steps::MAX_LENGTH;
pub(super) use steps::{Label, Steps};
use walk::Walker;

const STAGE: &str = "Following paths of all kinds";
/// The most patterns that are each a feature by themselves. The others count only through their records.
pub(super) const MAX_SINGLED_OUT: usize = 40;
/// Records are counted from enough sources to meet about this many links.
const COUNTED_LINKS: f64 = 40_000.0;

/// What the paths from a source say about one target.
#[derive(Debug, Clone, Copy)]
pub(super) struct Support {
    /// The odds of a link by each of the three patterns that speak most for it.
    pub best: [f32; 3],
    pub best_by_length: [f32; MAX_LENGTH],
    /// The sum of the chances that all patterns give, and their number.
    pub total: f32,
    pub patterns: f32,
    /// The strength of the paths of each pattern that is singled out.
    pub strengths: [f32; MAX_SINGLED_OUT],
}

impl Support {
    pub const NONE: Self = Self {
        best: [0.0; 3],
        best_by_length: [0.0; MAX_LENGTH],
        total: 0.0,
        patterns: 0.0,
        strengths: [0.0; MAX_SINGLED_OUT],
    };

    /// The odds of a link by the records alone. Patterns overlap, so each further one adds less.
    #[inline]
    pub fn odds(&self) -> f32 {
        self.best[0] + 0.5 * self.best[1] + 0.25 * self.best[2]
    }

    #[inline]
    fn add(&mut self, mut odds: f32, length: usize) {
        (self.total, self.patterns) = (self.total + odds / (1.0 + odds), self.patterns + 1.0);
        self.best_by_length[length - 1] = self.best_by_length[length - 1].max(odds);
        for best in &mut self.best {
            (*best, odds) = (best.max(odds), best.min(odds));
        }
    }
}

/// One thread's working memory, with the targets that the paths from one source reach.
pub(super) struct Reached {
    /// The source, and whether the pairs lead to it.
    row: (NodeId, bool),
    walker: Walker,
    /// By node: its place in `supports`, or [`ABSENT`].
    places: Vec<u32>,
    supports: Vec<(NodeId, Support)>,
}

impl Reached {
    #[inline]
    pub fn support(&self, target: NodeId) -> &Support {
        self.supports.get(self.places[target as usize] as usize).map_or(&Support::NONE, |found| &found.1)
    }
}

/// The patterns of a network of one kind, with their records in one graph of that kind's links.
pub struct TypedPaths {
    others: Arc<LinkKinds>,
    mined: Arc<Mined>,
    pub(super) steps: Steps,
    records: Vec<Record>,
    /// The odds of a link for a pair about which nothing is known.
    pub(super) base_odds: f32,
    /// False if the other kinds plainly say nothing. That is tested only on the whole network, and not in a fold.
    pub(super) are_relevant: bool,
    idle: Mutex<Vec<Reached>>,
}

impl TypedPaths {
    /// `index` has the links of the asked kind, and `others` those of all other kinds.
    pub(super) fn new(index: &PathIndex, others: Arc<LinkKinds>, progress: &dyn Progress) -> Result<Self> {
        let steps = Steps::new(&index.graph, &others, |_| true);
        let mined = Arc::new(Mined::new(index, &steps, progress)?);
        let paths = Self::counted(index, others, mined, steps, progress)?;
        Ok(Self { are_relevant: paths.may_tell_about(&index.graph), ..paths })
    }

    /// The same patterns in a fold, which has the links of `index`, and those of other kinds that `keeps` picks.
    pub(super) fn in_fold(
        &self,
        index: &PathIndex,
        keeps: impl Fn(&TypedLink) -> bool,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let steps = Steps::new(&index.graph, &self.others, keeps);
        Self::counted(index, self.others.clone(), self.mined.clone(), steps, progress)
    }

    fn counted(
        index: &PathIndex,
        others: Arc<LinkKinds>,
        mined: Arc<Mined>,
        steps: Steps,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let (graph, links) = (&*index.graph, index.graph.arc_count() as f64);
        let row_share = (COUNTED_LINKS / links).min(1.0);
        let degrees = Vec::from_iter(graph.nodes().map(|node| graph.arcs_at(node).map(|count| count as f32)));
        // A link without a direction has two ends that a stub could meet, unless they are on different sides.
        let stubs = links as f32 * if graph.is_directed() || graph.is_two_mode() { 1.0 } else { 2.0 };
        let blank = || (Walker::new(graph.node_count()), vec![Tally::default(); mined.patterns.len()]);
        let count_row = |(walker, tallies): &mut (Walker, Vec<Tally>), row: &mut Row, source: usize| {
            let source = source as NodeId;
            if pair_uniform(0x7A11, source, source) < row_share {
                row.start(source, false);
                row.linked(graph).for_each(|node| row.paths.scratch[node as usize] = 1.0);
                let (is_linked, share_of_stubs) = (&row.paths.scratch, degrees[source as usize][0] / stubs);
                walker.walk(graph, &steps, &mined.tries[0], (source, false), &mut |pattern, target, strength| {
                    let target = target as usize;
                    tallies[pattern].add(strength, is_linked[target] > 0.0, share_of_stubs * degrees[target][1]);
                });
                graph.neighbours(source).iter().for_each(|&node| row.paths.scratch[node as usize] = 0.0);
            }
            Ok(())
        };
        let by_thread = visit_rows(index, graph.node_count(), (progress, STAGE), blank, count_row)?;
        // Without directions, each pair is met from both of its ends.
        let meetings = if graph.is_directed() { 1.0 } else { 2.0 };
        let record = |pattern: usize| Record::fit(by_thread.iter().map(|own| &own.1[pattern]), meetings, row_share);
        let records = (0..mined.patterns.len()).map(record).collect();
        let base_odds = ((links + 1.0) / (graph.open_pair_count() as f64 + 1.0)) as f32;
        Ok(Self { others, mined, steps, records, base_odds, are_relevant: true, idle: Mutex::default() })
    }

    /// How many of [`Support::strengths`] are in use.
    pub(super) fn singled_out(&self) -> usize {
        self.mined.singled_out
    }

    /// The labels of other kinds that most of the asked kind's possible ends have, `count` at most.
    pub(super) fn common_labels(&self, count: usize) -> &[Label] {
        &self.mined.common_labels[..count.min(self.mined.common_labels.len())]
    }

    /// The targets of the row of `paths`. Hand them to [`TypedPaths::release`], so that the next call can reuse them.
    pub(super) fn reached(&self, paths: &Paths) -> Reached {
        let (graph, row) = (paths.graph(), (paths.source(), paths.is_backward));
        let mut idle = locked(&self.idle);
        if let Some(at) = idle.iter().position(|known| known.row == row) {
            return idle.remove(at);
        }
        // The memory that was released last may be about to be used again by its own thread.
        let spare = (idle.len() >= rayon::current_num_threads()).then(|| idle.remove(0));
        drop(idle);
        let mut reached = spare.unwrap_or_else(|| Reached {
            row,
            walker: Walker::new(graph.node_count()),
            places: vec![ABSENT; graph.node_count()],
            supports: Vec::new(),
        });
        let Reached { walker, places, supports, .. } = &mut reached;
        supports.drain(..).for_each(|(node, _)| places[node as usize] = ABSENT);
        walker.walk(
            graph,
            &self.steps,
            &self.mined.tries[usize::from(row.1)],
            row,
            &mut |pattern, target, strength| {
                let place = &mut places[target as usize];
                if *place == ABSENT {
                    *place = supports.len() as u32;
                    supports.push((target, Support::NONE));
                }
                let support = &mut supports[*place as usize].1;
                support.add(self.records[pattern].odds(strength), self.mined.patterns[pattern].0.len());
                if pattern < self.mined.singled_out {
                    support.strengths[pattern] += (strength[0] * strength[1]).sqrt();
                }
            },
        );
        Reached { row, ..reached }
    }

    pub(super) fn release(&self, reached: Reached) {
        locked(&self.idle).push(reached);
    }
}

/// Proposes the pairs to which the records give odds of at least 1/reach.
impl CandidateFinder for Arc<TypedPaths> {
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>) {
        let reached = self.reached(paths);
        found.extend(reached.supports.iter().filter(|found| found.1.odds() * reach >= 1.0).map(|found| found.0));
        self.release(reached);
    }

    fn reaches(&self) -> (f32, f32) {
        (16.0, 1e6)
    }
}
