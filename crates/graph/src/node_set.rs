//! Some of a graph's nodes.

use crate::{Graph, Link, NodeId};

/// A set of nodes that can be both listed and asked for a member quickly.
#[derive(Debug, Clone, PartialEq, Eq, Hash, Default)]
pub struct NodeSet {
    ascending: Vec<NodeId>,
    /// One bit for each node up to the last member.
    bits: Vec<u64>,
}

impl FromIterator<NodeId> for NodeSet {
    fn from_iter<I: IntoIterator<Item = NodeId>>(nodes: I) -> Self {
        let mut set = Self::default();
        for node in nodes {
            if !set.contains(node) {
                let word = node as usize / 64;
                set.bits.resize(set.bits.len().max(word + 1), 0);
                set.bits[word] |= 1 << (node % 64);
                set.ascending.push(node);
            }
        }
        set.ascending.sort_unstable();
        set
    }
}

impl NodeSet {
    #[inline]
    pub fn contains(&self, node: NodeId) -> bool {
        self.bits.get(node as usize / 64).is_some_and(|word| word >> (node % 64) & 1 == 1)
    }

    /// Whether either end of the pair is a member.
    #[inline]
    pub fn touches(&self, (a, b): Link) -> bool {
        self.contains(a) || self.contains(b)
    }

    /// The members in ascending order.
    pub fn nodes(&self) -> &[NodeId] {
        &self.ascending
    }

    pub fn iter(&self) -> impl Iterator<Item = NodeId> + Clone + '_ {
        self.ascending.iter().copied()
    }

    pub fn len(&self) -> usize {
        self.ascending.len()
    }

    pub fn is_empty(&self) -> bool {
        self.ascending.is_empty()
    }

    pub fn with_neighbours(&self, graph: &Graph) -> Self {
        self.iter().chain(self.iter().flat_map(|node| graph.neighbours(node)).copied()).collect()
    }

    /// Whether two of the members could be linked. They cannot if there is only one, or all are on one side.
    pub fn has_a_pair(&self, graph: &Graph) -> bool {
        self.iter().skip(1).any(|node| graph.can_link(self.ascending[0], node))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_holds_each_node_once_and_grows_by_one_step() {
        let set = NodeSet::from_iter([130, 2, 64, 2]);
        assert_eq!(Vec::from_iter((0..200).filter(|&node| set.contains(node))), set.nodes());
        let graph = Graph::from_links(200, &[(2, 3), (3, 4), (199, 64)]);
        assert_eq!(set.with_neighbours(&graph).nodes(), [2, 3, 64, 130, 199]);
    }
}
