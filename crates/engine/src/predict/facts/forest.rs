//! Random projection trees, which find the vectors near a given one without comparing it with all.

use hyperlens_graph::random::mix;
use hyperlens_graph::{NodeId, Progress, Result, proceed};
use rayon::prelude::*;

use super::fact::Vectors;
use crate::embed::lanes::dot;

const TREES: u64 = 12;
/// A leaf has at most this many nodes, and at least half as many.
const LEAF: usize = 48;

pub(super) struct Forest<'a> {
    vectors: &'a Vectors,
    trees: Vec<Tree>,
}

enum Tree {
    Leaf(Vec<NodeId>),
    /// The nodes are halved by how far they lie along the line between two of them.
    Fork {
        line: [NodeId; 2],
        middle: f32,
        halves: Box<[Tree; 2]>,
    },
}

fn along(vectors: &Vectors, [from, to]: [NodeId; 2], node: NodeId) -> f32 {
    dot(vectors.of(node), vectors.of(to)) - dot(vectors.of(node), vectors.of(from))
}

impl Tree {
    fn new(vectors: &Vectors, nodes: Vec<NodeId>, seed: u64, progress: &dyn Progress) -> Result<Self> {
        if nodes.len() <= LEAF {
            return Ok(Self::Leaf(nodes));
        }
        proceed(progress)?;
        let line = [0, 1].map(|end| nodes[mix(seed, end) as usize % nodes.len()]);
        let mut placed: Vec<(f32, NodeId)> = nodes.iter().map(|&node| (along(vectors, line, node), node)).collect();
        let middle = placed.select_nth_unstable_by(nodes.len() / 2, |a, b| a.0.total_cmp(&b.0)).1.0;
        let (near, far) = placed.split_at(nodes.len() / 2);
        let half = |half: &[(f32, NodeId)], salt: u64| {
            Self::new(vectors, half.iter().map(|placed| placed.1).collect(), mix(seed, salt), progress)
        };
        Ok(Self::Fork { line, middle, halves: Box::new([half(near, 2)?, half(far, 3)?]) })
    }
}

impl<'a> Forest<'a> {
    pub fn new(vectors: &'a Vectors, nodes: &[NodeId], progress: &dyn Progress) -> Result<Self> {
        let trees = (0..TREES).into_par_iter().map(|seed| Tree::new(vectors, nodes.to_vec(), seed, progress));
        Ok(Self { vectors, trees: trees.collect::<Result<_>>()? })
    }

    /// Appends the nodes of each leaf that `node` falls into.
    pub fn propose(&self, node: NodeId, found: &mut Vec<NodeId>) {
        for mut tree in &self.trees {
            while let Tree::Fork { line, middle, halves } = tree {
                tree = &halves[usize::from(along(self.vectors, *line, node) >= *middle)];
            }
            if let Tree::Leaf(nodes) = tree {
                found.extend(nodes);
            }
        }
    }
}
