//! Pairs that short paths join.

use hyperlens_graph::NodeId;

use super::CandidateFinder;
use crate::predict::paths::{GIANT_DEGREE, PathIndex, Paths};

/// All pairs with a common neighbour; but of a giant's neighbours, only the best linked.
pub(in crate::predict) struct TwoSteps {
    /// For each giant, those neighbours, ascending.
    around_giants: Vec<Vec<NodeId>>,
    /// Only the pairs whose resource allocation is at least 1/reach.
    heeds_reach: bool,
}

impl TwoSteps {
    pub fn new(index: &PathIndex) -> Self {
        const KEPT: usize = 1024;
        let best_linked = |giant: NodeId| {
            let mut neighbours = index.graph.neighbours(giant).to_vec();
            neighbours.sort_by_key(|&node| std::cmp::Reverse(index.graph.degree(node)));
            neighbours.truncate(KEPT);
            neighbours.sort_unstable();
            neighbours
        };
        Self { around_giants: index.giant_nodes().map(best_linked).collect(), heeds_reach: false }
    }

    /// For a scorer that is too costly to see them all.
    pub fn best_first(index: &PathIndex) -> Self {
        Self { heeds_reach: true, ..Self::new(index) }
    }
}

impl CandidateFinder for TwoSteps {
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>) {
        if self.heeds_reach {
            paths.later_nodes_by_quick_resource(reach.recip(), found);
        } else {
            found.extend(paths.reached());
        }
        for neighbours in &self.around_giants {
            if let Ok(at) = neighbours.binary_search(&paths.source()) {
                let count = if self.heeds_reach { (reach / GIANT_DEGREE as f32) as usize } else { usize::MAX };
                found.extend(neighbours[at + 1..].iter().take(count));
            }
        }
    }

    fn reaches(&self) -> (f32, f32) {
        if self.heeds_reach { (0.25, 1e7) } else { (1.0, 1.0) }
    }
}

/// Pairs whose L3 is at least 1/reach.
pub(in crate::predict) struct ThreeSteps;

impl CandidateFinder for ThreeSteps {
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>) {
        paths.later_nodes_by_l3(reach.recip(), found);
    }

    fn reaches(&self) -> (f32, f32) {
        (1.0 / 8.0, 1e4)
    }
}

/// The same from fewer paths, for a scorer to which L3 is only a hint.
pub(in crate::predict) struct StrongThreeSteps;

impl CandidateFinder for StrongThreeSteps {
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>) {
        paths.later_nodes_by_quick_l3(reach.recip(), found);
    }

    fn reaches(&self) -> (f32, f32) {
        (1.0 / 128.0, 1e4)
    }
}
