//! Sums by node, of which only a few are in use at a time.

use hyperlens_graph::NodeId;

pub struct SparseSums {
    sums: Vec<f32>,
    /// The first `count` are the nodes whose sum is not zero.
    touched: Vec<NodeId>,
    count: usize,
}

impl SparseSums {
    /// No memory is touched before it is used.
    pub fn new(nodes: usize) -> Self {
        Self { sums: vec![0.0; nodes], touched: vec![0; nodes + 1], count: 0 }
    }

    /// `amount` must be positive.
    #[inline]
    pub fn add<'a>(&mut self, nodes: impl IntoIterator<Item = &'a NodeId>, amount: f32) {
        self.add_each(nodes.into_iter().map(|&node| (node, amount)));
    }

    /// Adds to each node an amount of its own, which must be positive.
    #[inline]
    pub fn add_each(&mut self, amounts: impl Iterator<Item = (NodeId, f32)>) {
        let (sums, touched, mut count) = (&mut self.sums[..], &mut self.touched[..], self.count);
        for (node, amount) in amounts {
            // This is written without a branch, which would be mispredicted.
            let sum = &mut sums[node as usize];
            touched[count] = node;
            count += usize::from(sum.to_bits() == 0);
            *sum += amount;
        }
        self.count = count;
    }

    #[inline]
    pub fn get(&self, node: NodeId) -> f32 {
        self.sums[node as usize]
    }

    /// The nodes whose sum is not zero.
    pub fn nodes(&self) -> &[NodeId] {
        &self.touched[..self.count]
    }

    /// Calls `receive` with each node and its sum, and clears the sums.
    #[inline]
    pub fn drain(&mut self, mut receive: impl FnMut(NodeId, f32)) {
        for &node in &self.touched[..std::mem::take(&mut self.count)] {
            receive(node, std::mem::take(&mut self.sums[node as usize]));
        }
    }
}
