//! Compact adjacency lists.

use rayon::prelude::*;

use super::arcs::Extras;

/// A node's number, from 0. Its name is in the [`Network`](crate::Network).
pub type NodeId = u32;

/// The two ends of a link. Their order counts only in a directed graph.
pub type Link = (NodeId, NodeId);

/// A graph without loops or repeated links.
///
/// Neighbours, degrees and links ignore directions. Methods that speak of arcs, such as [`Graph::arcs`], respect them.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct Graph {
    /// Node `n` owns `neighbours[offsets[n]..offsets[n + 1]]`.
    offsets: Vec<u32>,
    /// Each node's neighbours are in ascending order. Every link is stored at both of its ends.
    neighbours: Vec<NodeId>,
    pub(super) extras: Extras,
}

impl Graph {
    /// Cuts an array indexed by [`Graph::slots`] into one piece for each node.
    pub(crate) fn split_by_node<'a, T>(&self, by_slot: &'a mut [T]) -> Vec<&'a mut [T]> {
        split_at_offsets(&self.offsets, by_slot)
    }

    fn merge_repeats(&mut self) {
        let (mut kept, mut start) = (0, 0);
        for offset in &mut self.offsets[1..] {
            let mut previous = None;
            for at in start..*offset as usize {
                let neighbour = self.neighbours[at];
                if previous.replace(neighbour) != Some(neighbour) {
                    self.neighbours[kept] = neighbour;
                    kept += 1;
                }
            }
            start = std::mem::replace(offset, kept as u32) as usize;
        }
        self.neighbours.truncate(kept);
        self.neighbours.shrink_to_fit();
    }

    /// The number of nodes, lone ones included.
    #[inline]
    pub fn node_count(&self) -> usize {
        self.offsets.len() - 1
    }

    /// The number of links.
    #[inline]
    pub fn link_count(&self) -> usize {
        self.neighbours.len() / 2
    }

    /// Every node.
    #[inline]
    pub fn nodes(&self) -> std::ops::Range<NodeId> {
        0..self.node_count() as NodeId
    }

    /// The neighbours of `node`, ascending. Panics if there is no such node.
    #[inline]
    pub fn neighbours(&self, node: NodeId) -> &[NodeId] {
        &self.neighbours[self.slots(node)]
    }

    /// The number of neighbours of `node`. Panics if there is no such node.
    #[inline]
    pub fn degree(&self, node: NodeId) -> usize {
        self.slots(node).len()
    }

    /// Whether `a` and `b` are linked. Panics if there is no node `a`.
    #[inline]
    pub fn has_link(&self, a: NodeId, b: NodeId) -> bool {
        self.neighbours(a).binary_search(&b).is_ok()
    }

    /// Every link once, with its lower end first.
    pub fn links(&self) -> impl Iterator<Item = Link> + '_ {
        self.nodes().flat_map(|a| self.neighbours(a).iter().filter(move |&&b| a < b).map(move |&b| (a, b)))
    }
}

#[doc(hidden)]
impl Graph {
    /// Drops loops and merges repeats. Every end must be below `node_count`.
    pub fn from_links(node_count: usize, links: &[Link]) -> Self {
        let proper = || links.iter().filter(|(a, b)| a != b);
        let mut offsets = vec![0u32; node_count + 1];
        for &(a, b) in proper() {
            offsets[a as usize + 1] += 1;
            offsets[b as usize + 1] += 1;
        }
        for node in 0..node_count {
            offsets[node + 1] += offsets[node];
        }
        let mut neighbours = vec![0; offsets[node_count] as usize];
        let mut next = offsets.clone();
        for (from, to) in proper().flat_map(|&(a, b)| [(a, b), (b, a)]) {
            neighbours[next[from as usize] as usize] = to;
            next[from as usize] += 1;
        }
        let mut graph = Self { offsets, neighbours, extras: Extras::default() };
        let lists = split_at_offsets(&graph.offsets, &mut graph.neighbours);
        lists.into_par_iter().with_min_len(PARALLEL_NODES).for_each(|list| list.sort_unstable());
        graph.merge_repeats();
        graph
    }

    /// The indices of the neighbours of `node` in an array with one entry, or slot, for each end of each link.
    #[inline]
    pub fn slots(&self, node: NodeId) -> std::ops::Range<usize> {
        self.offsets[node as usize] as usize..self.offsets[node as usize + 1] as usize
    }

    /// The slot of `b` among the neighbours of `a`, if the two are linked.
    #[inline]
    pub fn slot(&self, a: NodeId, b: NodeId) -> Option<usize> {
        Some(self.slots(a).start + self.neighbours(a).binary_search(&b).ok()?)
    }

    pub fn mean_degree(&self) -> f64 {
        self.neighbours.len() as f64 / self.node_count().max(1) as f64
    }

    pub fn max_degree(&self) -> usize {
        self.nodes().map(|node| self.degree(node)).max().unwrap_or(0)
    }

    /// The nodes that have a link.
    pub fn linked_nodes(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.nodes().filter(|&node| self.degree(node) > 0)
    }

    /// Whether the nodes without a link outnumber the others, as when a node table covers a whole genome. That
    /// says nothing in the graph of one kind, whose nodes may have links of other kinds.
    pub fn is_mostly_unlinked(&self) -> bool {
        !self.is_layer() && self.link_count() > 0 && 2 * self.linked_nodes().count() < self.node_count()
    }

    /// Every node, hubs first; ties keep their order.
    pub fn nodes_by_degree(&self) -> Vec<NodeId> {
        let mut nodes: Vec<NodeId> = self.nodes().collect();
        nodes.sort_by_cached_key(|&node| std::cmp::Reverse(self.degree(node) as u32));
        nodes
    }

    /// The nodes linked to both `a` and `b`, ascending.
    pub fn common_neighbours(&self, a: NodeId, b: NodeId) -> impl Iterator<Item = NodeId> + '_ {
        let (small, large) = if self.degree(a) <= self.degree(b) { (a, b) } else { (b, a) };
        self.neighbours(small).iter().copied().filter(move |&node| self.has_link(large, node))
    }

    /// The graph among `nodes`, in which node `i` is `nodes[i]` of this one.
    pub fn subgraph(&self, nodes: &[NodeId]) -> Self {
        let renamed = positions_in(nodes, self.node_count());
        let inside = |old: NodeId| {
            self.neighbours(old).iter().map(|&node| renamed[node as usize]).filter(|&node| node != ABSENT)
        };
        let keeps_all = nodes.len() == self.node_count();
        let mut offsets = vec![0u32; nodes.len() + 1];
        for (new, &old) in nodes.iter().enumerate() {
            offsets[new + 1] = offsets[new] + if keeps_all { self.degree(old) } else { inside(old).count() } as u32;
        }
        // Each node in turn joins the lists of its neighbours, which therefore need no sorting.
        let (mut neighbours, mut next) = (vec![0; offsets[nodes.len()] as usize], offsets.clone());
        for (new, &old) in (0..).zip(nodes) {
            for other in inside(old) {
                neighbours[next[other as usize] as usize] = new;
                next[other as usize] += 1;
            }
        }
        let mut graph = Self { neighbours, offsets, extras: Extras::default() };
        graph.extras = self.extras_for(&graph, |node| nodes[node as usize], &renamed);
        graph
    }
}

fn split_at_offsets<'a, T>(offsets: &[u32], mut rest: &'a mut [T]) -> Vec<&'a mut [T]> {
    offsets.windows(2).filter_map(|ends| rest.split_off_mut(..(ends[1] - ends[0]) as usize)).collect()
}

/// Fewer nodes than this are not worth waking another thread for.
pub const PARALLEL_NODES: usize = 8192;

/// Stands for a node that is not there.
pub const ABSENT: NodeId = NodeId::MAX;

/// For each of `node_count` nodes, its position in `nodes`, or [`ABSENT`].
pub fn positions_in(nodes: &[NodeId], node_count: usize) -> Vec<NodeId> {
    let mut positions = vec![ABSENT; node_count];
    for (position, &node) in nodes.iter().enumerate() {
        positions[node as usize] = position as NodeId;
    }
    positions
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn loops_and_repeats_are_merged() {
        let graph = Graph::from_links(4, &[(0, 1), (1, 0), (2, 2), (2, 1), (0, 1)]);
        assert_eq!(graph.links().collect::<Vec<_>>(), [(0, 1), (1, 2)]);
        assert_eq!((graph.degree(3), graph.open_pair_count()), (0, 4));
        assert_eq!(graph.common_neighbours(0, 2).collect::<Vec<_>>(), [1]);
    }

    #[test]
    fn a_subgraph_is_renumbered() {
        let graph = Graph::from_links(4, &[(0, 1), (1, 2), (2, 3)]);
        assert_eq!(graph.subgraph(&[3, 0, 2]), Graph::from_links(3, &[(0, 2)]));
    }
}
