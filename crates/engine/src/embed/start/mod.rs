//! The first order of the nodes around the circle, from nested communities.
//!
//! `merge.rs` joins clusters greedily into the binary tree of `tree.rs`. `arrange.rs` turns its branches so that the
//! links of `joined.rs` come out short, and the leaves are then read off in order.

mod arrange;
mod joined;
mod merge;
mod tree;

use hyperlens_graph::random::{mix, stream};
use hyperlens_graph::{NodeId, Progress, Result};
use rand::seq::SliceRandom;

use super::problem::Problem;
use joined::JoinedLinks;

/// How a start is made.
#[derive(Debug, Clone, Copy)]
pub(super) struct Recipe {
    /// A node's volume is its degree if this is 0, and its weighted degree if it is 1. The first merges a dense core
    /// early and the second late.
    pub strength_exponent: f32,
    /// The links' weights are multiplied by up to 1 plus this, by the seed, so that starts differ.
    pub jitter: f32,
    /// How often the tree is arranged. The first pass decides its top while the rest is in no order.
    pub passes: usize,
}

impl Recipe {
    /// A start that is as good as one can be.
    pub const BEST: Self = Self { strength_exponent: 0.5, jitter: 0.4, passes: 2 };

    /// One of many starts whose mistakes are to average out. Networks differ in which volume suits them, so `share`
    /// should go from 0 to 1 among the starts.
    pub fn varied(share: f32) -> Self {
        Self { strength_exponent: share, jitter: 3.0, passes: 1 }
    }
}

/// An order of all nodes that have a link, in which each component is one run.
pub(super) struct Start {
    pub order: Vec<NodeId>,
    /// The lengths of the runs.
    pub component_sizes: Vec<usize>,
}

/// `triangles` is indexed by slot. The time is near-linear in the number of links.
pub(super) fn community_order(
    Problem { graph, log_weights, .. }: &Problem,
    triangles: &[u32],
    recipe: Recipe,
    seed: u64,
    progress: &dyn Progress,
) -> Result<Start> {
    let (tree, mut roots) = merge::merge_communities(graph, triangles, recipe, mix(seed, 0), progress)?;
    // Components that are side by side in one chain are not in the next, so none seem related.
    roots.shuffle(&mut stream(seed, 1));
    let tree = tree.ordered(&roots);
    let weights: Vec<f32> = tree.leaves.iter().map(|&node| log_weights[node as usize].exp2()).collect();
    let arranged =
        arrange::arrange(&JoinedLinks::new(graph, &tree, progress)?, &weights, &tree, recipe.passes, progress)?;
    let order = arranged.iter().map(|&leaf| tree.leaves[leaf as usize]).collect();
    Ok(Start { order, component_sizes: tree.roots.iter().map(|root| root.size()).collect() })
}
