//! The table, the node and the pair that the user is looking at.

use hyperlens_graph::{Link, Network, NodeId};

/// What the table lists.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::app) enum Tab {
    Predicted,
    Doubted,
    Shortlist,
    Nodes,
}

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(in crate::app) struct Focus {
    /// The node whose predictions the table lists. It comes before any selection.
    pub node: Option<NodeId>,
    /// The pair whose evidence is shown.
    pub pair: Option<Link>,
    /// The disk shows the pair's routes instead of its evidence.
    pub shows_routes: bool,
    /// The next node to be picked makes a pair with `node`.
    pub is_pairing: bool,
}

impl Focus {
    pub fn with_node(self, node: Option<NodeId>) -> Self {
        match self.node.zip(node).filter(|(first, second)| self.is_pairing && first != second) {
            Some(pair) => Self { pair: Some(pair), is_pairing: false, ..self },
            None => Self { node, shows_routes: self.shows_routes, ..Self::default() },
        }
    }

    /// Finds the same nodes by name in another network.
    pub fn carried_over(self, old: &Network, new: &Network) -> Self {
        let same = |node: NodeId| new.find(old.name(node));
        let (node, pair) = (self.node.and_then(same), self.pair.and_then(|(a, b)| same(a).zip(same(b))));
        Self { node, pair, shows_routes: self.shows_routes, ..Self::default() }
    }
}
