//! The first order of the nodes around the circle, from nested communities.
//!
//! `merge.rs` joins clusters greedily into the binary tree of `tree.rs`. `arrange.rs` turns its branches so that linked
//! nodes come near each other, and the leaves are then read off in order.

mod arrange;
mod merge;
mod tree;

use hyperlens_graph::random::{mix, stream};
use hyperlens_graph::{NodeId, Progress, Result, positions_in, proceed};
use rand::seq::SliceRandom;

use super::problem::Problem;

/// An order of all nodes that have a link, in which each component is one run.
pub(super) struct Start {
    pub order: Vec<NodeId>,
    /// The lengths of the runs.
    pub component_sizes: Vec<usize>,
}

/// `triangles` is indexed by slot. The time is near-linear in the number of links.
///
/// A node's volume is its degree at a `strength_exponent` of 0, and its weighted degree at 1. The first merges a dense
/// core early and the second late. Networks differ in which suits them, so the chains try both.
pub(super) fn community_order(
    Problem { graph, log_weights, .. }: &Problem,
    triangles: &[u32],
    strength_exponent: f32,
    seed: u64,
    progress: &dyn Progress,
) -> Result<Start> {
    let (mut tree, mut roots) = merge::merge_communities(graph, triangles, strength_exponent, mix(seed, 0), progress)?;
    // Components that are side by side in one chain are not in the next, so none seem related.
    roots.shuffle(&mut stream(seed, 1));
    let leaves = tree.leaves_under(&roots);
    // Numbering nodes by their place keeps each community's data together in memory.
    tree.rename_leaves(&positions_in(&leaves, graph.node_count()));
    let weights: Vec<f32> = leaves.iter().map(|&node| log_weights[node as usize].exp2()).collect();
    proceed(progress)?;
    let arranged = arrange::arrange(&graph.subgraph(&leaves), &weights, &tree, &roots, progress)?;
    let order = arranged.iter().map(|&leaf| leaves[leaf as usize]).collect();
    Ok(Start { order, component_sizes: roots.iter().map(|&root| tree.size(root)).collect() })
}
