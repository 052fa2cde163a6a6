//! The one interface behind every method.

use hyperlens_graph::{Link, NodeId, NodeSet, Result};

use super::blend::Hints;
use super::candidates::{Finders, Search};
use super::evidence::Evidence;
use super::paths::{PathIndex, Paths};
use super::rows::Row;

/// Scores pairs a row at a time, since pairs with one end in common share most of the work.
pub trait Scorer: Send + Sync {
    /// Appends the score of `paths.source()` with each target. Higher is likelier; all are finite.
    fn score_row(&self, paths: &mut Paths, targets: &[NodeId], scores: &mut Vec<f64>);

    /// Ways to find the high-scoring pairs without visiting all. With none, all are visited.
    fn candidate_finders(&self, _search: &Search) -> Result<Finders> {
        Ok(Vec::new())
    }

    /// Finders for a caller that can do without some of the high-scoring pairs.
    fn quick_candidate_finders(&self, search: &Search) -> Result<Finders> {
        self.candidate_finders(search)
    }

    /// What a screen can imitate it from, if it is too slow to score all the surroundings of every node.
    fn hints(&self, _search: &Search) -> Result<Option<Hints>> {
        Ok(None)
    }

    /// The fewest pairs that each finder is sized to propose.
    fn min_candidates(&self, nodes: usize) -> usize {
        8 * nodes
    }

    /// Up to this many nodes, it is quick enough to score every pair.
    fn max_nodes_for_all_pairs(&self) -> usize {
        10_000
    }

    /// What each kind of evidence adds to an open pair's score, against ordinary pairs. Empty if it has only one kind.
    fn contributions(&self, _index: &PathIndex, _pair: Link) -> Vec<(Evidence, f64)> {
        Vec::new()
    }

    /// The nodes that have not been studied yet, if it was fitted for such. It then ranks only pairs with one of them.
    fn new_nodes(&self) -> Option<&NodeSet> {
        None
    }

    /// Drops the row's targets that it does not rank.
    fn keep_ranked(&self, row: &mut Row) {
        if let Some(new) = self.new_nodes().filter(|new| !new.contains(row.paths.source())) {
            row.targets.retain(|&target| new.contains(target));
        }
    }

    /// Fills the row's scores.
    fn score(&self, row: &mut Row) {
        row.scores.clear();
        self.score_row(&mut row.paths, &row.targets, &mut row.scores);
    }
}

/// A method that scores each pair on its own.
pub(super) struct PairwiseScorer<F>(pub F);

impl<F: Fn(NodeId, NodeId) -> f64 + Send + Sync> Scorer for PairwiseScorer<F> {
    fn score_row(&self, paths: &mut Paths, targets: &[NodeId], scores: &mut Vec<f64>) {
        scores.extend(targets.iter().map(|&target| self.0(paths.source(), target)));
    }
}
