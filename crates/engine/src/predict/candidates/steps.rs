//! Pairs that short paths join.

use hyperlens_graph::NodeId;

use super::CandidateFinder;
use crate::predict::paths::{GIANT_DEGREE, PathIndex, Paths};

/// Proposes pairs with a common neighbour. Of a giant's neighbours, it pairs only those of highest degree.
pub(in crate::predict) struct CommonNeighbourFinder {
    /// For each giant, its neighbours of highest degree, sorted by number.
    around_giants: Vec<Vec<NodeId>>,
    /// Whether to propose only the pairs whose resource allocation is at least 1/reach.
    has_threshold: bool,
}

impl CommonNeighbourFinder {
    pub fn new(index: &PathIndex) -> Self {
        const KEPT: usize = 1024;
        let best_linked = |giant: NodeId| {
            let mut neighbours = index.graph.neighbours(giant).to_vec();
            neighbours.sort_by_key(|&node| std::cmp::Reverse(index.graph.degree(node)));
            neighbours.truncate(KEPT);
            neighbours.sort_unstable();
            neighbours
        };
        Self { around_giants: index.giant_nodes().map(best_linked).collect(), has_threshold: false }
    }

    /// Proposes only the pairs of high resource allocation, for a scorer that is too costly to see them all.
    pub fn above_threshold(index: &PathIndex) -> Self {
        Self { has_threshold: true, ..Self::new(index) }
    }
}

impl CandidateFinder for CommonNeighbourFinder {
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>) {
        if self.has_threshold {
            paths.later_nodes_by_quick_resource(reach.recip(), found);
        } else {
            found.extend(paths.reached());
        }
        for neighbours in &self.around_giants {
            if let Ok(at) = neighbours.binary_search(&paths.source()) {
                let count = if self.has_threshold { (reach / GIANT_DEGREE as f32) as usize } else { usize::MAX };
                found.extend(neighbours[at + 1..].iter().take(count));
            }
        }
    }

    fn reaches(&self) -> (f32, f32) {
        if self.has_threshold { (0.25, 1e7) } else { (1.0, 1.0) }
    }

    fn is_local(&self) -> bool {
        true
    }
}

/// Proposes the pairs whose L3 is at least 1/reach.
pub(in crate::predict) struct L3Finder;

impl CandidateFinder for L3Finder {
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>) {
        paths.later_nodes_by_l3(reach.recip(), found);
    }

    fn reaches(&self) -> (f32, f32) {
        (1.0 / 8.0, 1e4)
    }
}

/// Proposes pairs of high L3 from only the stronger paths, for a scorer to which L3 is just a hint.
pub(in crate::predict) struct QuickL3Finder;

impl CandidateFinder for QuickL3Finder {
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>) {
        paths.later_nodes_by_quick_l3(reach.recip(), found);
    }

    fn reaches(&self) -> (f32, f32) {
        (1.0 / 128.0, 1e4)
    }
}
