//! How alike some nodes are, by a measure that comes from outside the network.

use std::hash::{Hash, Hasher};

use crate::{ABSENT, NodeId};

/// A measure such as chemical similarity, of which only each node's nearest are kept.
#[derive(Debug, Clone, PartialEq)]
pub struct Similarity {
    pub name: String,
    /// The values that stand for the least and the most alike. For a distance, the first is the greater.
    pub scale: [f32; 2],
    /// For each node, the linked nodes that are most like it, nearest first, with the values as they were given.
    pub nearest: Vec<Vec<(NodeId, f32)>>,
}

impl Similarity {
    /// The most nodes that are kept for each node.
    pub const KEPT: usize = 48;

    pub fn is_distance(&self) -> bool {
        self.scale[0] > self.scale[1]
    }

    /// `value` on a scale from 0, for the least alike, to 1.
    #[inline]
    pub fn likeness(&self, value: f32) -> f32 {
        let [least, most] = self.scale;
        if least == most { 1.0 } else { ((value - least) / (most - least)).clamp(0.0, 1.0) }
    }

    /// The value of the pair, if either is among the other's nearest.
    pub fn between(&self, a: NodeId, b: NodeId) -> Option<f32> {
        let listed = |node: NodeId, other| self.nearest[node as usize].iter().find(|near| near.0 == other);
        listed(a, b).or_else(|| listed(b, a)).map(|near| near.1)
    }

    /// The measure among `nodes`. `renamed` has the new number of each node, or [`ABSENT`].
    pub fn part(&self, nodes: &[NodeId], renamed: &[NodeId]) -> Self {
        let row = |&node: &NodeId| {
            let all = self.nearest[node as usize].iter().map(|&(other, value)| (renamed[other as usize], value));
            all.filter(|near| near.0 != ABSENT).collect()
        };
        Self { name: self.name.clone(), scale: self.scale, nearest: nodes.iter().map(row).collect() }
    }
}

impl Hash for Similarity {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.name, self.scale.map(f32::to_bits)).hash(state);
        for row in &self.nearest {
            row.len().hash(state);
            row.iter().for_each(|&(node, value)| (node, value.to_bits()).hash(state));
        }
    }
}
