//! An order of the nodes in which those that follow each other walk over much the same links, which then stay in cache.

use hyperlens_graph::{Graph, NodeId};

/// A smaller network stays in cache in any order.
const LARGE_NODES: usize = 20_000;

/// The nodes by their best-linked neighbour, and those by theirs. A giant is never walked through, so it does not count.
pub(super) fn walking_order(graph: &Graph, giant_degree: usize) -> Vec<NodeId> {
    if graph.node_count() < LARGE_NODES {
        return graph.nodes().collect();
    }
    // Looking up a byte for each neighbour is far quicker than looking up its degree.
    let size = |degree: usize| if degree > giant_degree { 0 } else { (16.0 * (degree as f32).log2()) as u8 };
    let sizes: Vec<u8> = graph.nodes().map(|node| size(graph.degree(node))).collect();
    let key = |&node: &NodeId| u64::from(sizes[node as usize]) << 32 | u64::from(node);
    let best_linked = |node: NodeId| graph.neighbours(node).iter().map(key).fold(key(&node), u64::max) as NodeId;
    let leaders: Vec<NodeId> = graph.nodes().map(best_linked).collect();
    let mut order: Vec<NodeId> = graph.nodes().collect();
    for depth in 1..=2 {
        let leader = |node: NodeId| (0..depth).fold(node, |node, _| leaders[node as usize]);
        let mut keys: Vec<u64> =
            (0..).zip(&order).map(|(place, &node)| u64::from(leader(node)) << 32 | place).collect();
        keys.sort_unstable();
        order = keys.into_iter().map(|key| order[key as u32 as usize]).collect();
    }
    order
}
