//! A binary tree of communities.

use std::collections::VecDeque;

use hyperlens_graph::NodeId;

/// A node of the graph if it is below the node count, and otherwise a join of two branches.
pub(super) type Branch = u32;

struct Join {
    children: [Branch; 2],
    sizes: [u32; 2],
}

pub(super) struct Tree {
    leaf_count: usize,
    joins: Vec<Join>,
}

/// The trees of all components, with the leaves numbered from left to right. A join goes by its *split*, the first leaf
/// of its second child, so that what belongs to one branch lies together in memory.
pub(super) struct OrderedTree {
    /// The graph's node for each leaf.
    pub leaves: Vec<NodeId>,
    pub roots: Vec<Span>,
    /// By split: those of the join's two children.
    child_splits: Vec<[u32; 2]>,
    /// By split: the number of leaves under the join. The first leaf of a root has the greatest number there is.
    pub sizes: Vec<u32>,
}

/// The leaves under a branch of an [`OrderedTree`]. A single leaf has no split.
#[derive(Debug, Clone, Copy)]
pub(super) struct Span {
    pub first: u32,
    pub split: u32,
    pub end: u32,
}

impl Span {
    #[inline]
    pub fn size(self) -> usize {
        (self.end - self.first) as usize
    }
}

impl OrderedTree {
    #[inline]
    pub fn children(&self, Span { first, split, end }: Span) -> Option<[Span; 2]> {
        let [left, right] = *self.child_splits.get(split as usize).filter(|_| end - first > 1)?;
        Some([Span { first, split: left, end: split }, Span { first: split, split: right, end }])
    }
}

impl Tree {
    pub fn new(leaf_count: usize) -> Self {
        Self { leaf_count, joins: Vec::with_capacity(leaf_count) }
    }

    fn join_at(&self, branch: Branch) -> Option<&Join> {
        (branch as usize).checked_sub(self.leaf_count).map(|index| &self.joins[index])
    }

    pub fn size(&self, branch: Branch) -> u32 {
        self.join_at(branch).map_or(1, |join| join.sizes[0] + join.sizes[1])
    }

    pub fn join(&mut self, a: Branch, b: Branch) -> Branch {
        self.joins.push(Join { children: [a, b], sizes: [self.size(a), self.size(b)] });
        (self.leaf_count + self.joins.len() - 1) as Branch
    }

    /// Joins the branches by halves, so that the many leaves of a hub add little depth.
    pub fn join_all(&mut self, branches: &[Branch]) -> Option<Branch> {
        if branches.len() <= 1 {
            return branches.first().copied();
        }
        let (left, right) = branches.split_at(branches.len() / 2);
        let (left, right) = (self.join_all(left)?, self.join_all(right)?);
        Some(self.join(left, right))
    }

    /// The trees of `roots`, side by side.
    pub fn ordered(self, roots: &[Branch]) -> OrderedTree {
        let count = roots.iter().map(|&root| self.size(root) as usize).sum();
        let (mut leaves, mut child_splits, mut sizes) = (vec![0; count], vec![[0; 2]; count], vec![u32::MAX; count]);
        let split_of = |branch: Branch, first: u32| first + self.join_at(branch).map_or(0, |join| join.sizes[0]);
        let (mut spans, mut pending, mut end) = (Vec::new(), VecDeque::new(), 0);
        for &root in roots {
            let first = end;
            end += self.size(root);
            spans.push(Span { first, split: split_of(root, first), end });
            pending.push_back((root, first));
        }
        // Going level by level lets the processor fetch many joins at once.
        while let Some((branch, first)) = pending.pop_front() {
            let Some(&Join { children: [left, right], sizes: [left_size, right_size] }) = self.join_at(branch) else {
                leaves[first as usize] = branch;
                continue;
            };
            let split = first + left_size;
            child_splits[split as usize] = [split_of(left, first), split_of(right, split)];
            sizes[split as usize] = left_size + right_size;
            pending.extend([(left, first), (right, split)]);
        }
        OrderedTree { leaves, roots: spans, child_splits, sizes }
    }
}
