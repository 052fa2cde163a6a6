//! A binary tree of communities.

use hyperlens_graph::NodeId;

/// A node of the graph if it is below the node count, and otherwise a join of two branches.
pub(super) type Branch = u32;

struct Join {
    children: [Branch; 2],
    size: u32,
}

pub(super) struct Tree {
    leaf_count: usize,
    joins: Vec<Join>,
    /// For each branch, the leftmost node under it.
    first_leaf: Vec<NodeId>,
}

impl Tree {
    pub fn new(leaf_count: usize) -> Self {
        Self { leaf_count, joins: Vec::with_capacity(leaf_count), first_leaf: (0..leaf_count as NodeId).collect() }
    }

    fn join_at(&self, branch: Branch) -> Option<&Join> {
        (branch as usize).checked_sub(self.leaf_count).map(|index| &self.joins[index])
    }

    pub fn children(&self, branch: Branch) -> Option<[Branch; 2]> {
        self.join_at(branch).map(|join| join.children)
    }

    pub fn size(&self, branch: Branch) -> usize {
        self.join_at(branch).map_or(1, |join| join.size as usize)
    }

    pub fn first_leaf(&self, branch: Branch) -> NodeId {
        self.first_leaf[branch as usize]
    }

    pub fn join(&mut self, a: Branch, b: Branch) -> Branch {
        self.joins.push(Join { children: [a, b], size: (self.size(a) + self.size(b)) as u32 });
        self.first_leaf.push(self.first_leaf(a));
        self.first_leaf.len() as Branch - 1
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

    /// The nodes under each root in turn, from left to right.
    pub fn leaves_under(&self, roots: &[Branch]) -> Vec<NodeId> {
        let mut leaves = Vec::with_capacity(self.leaf_count);
        let mut pending: Vec<Branch> = roots.iter().rev().copied().collect();
        while let Some(branch) = pending.pop() {
            match self.children(branch) {
                Some([left, right]) => pending.extend([right, left]),
                None => leaves.push(self.first_leaf(branch)),
            }
        }
        leaves
    }

    pub fn rename_leaves(&mut self, new_names: &[NodeId]) {
        self.first_leaf.iter_mut().for_each(|leaf| *leaf = new_names[*leaf as usize]);
    }
}
