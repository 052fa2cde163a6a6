//! Sums by node, of which only a few are in use at a time.

use hyperlens_graph::NodeId;

#[derive(Default)]
pub(super) struct Tally {
    sums: Vec<f32>,
    /// The first `count` are the nodes whose sum is not zero.
    touched: Vec<NodeId>,
    count: usize,
}

impl Tally {
    /// No memory is touched before it is used.
    pub fn new(nodes: usize) -> Self {
        Self { sums: vec![0.0; nodes], touched: vec![0; nodes + 1], count: 0 }
    }

    /// `amount` is positive.
    #[inline]
    pub fn add<'a>(&mut self, nodes: impl IntoIterator<Item = &'a NodeId>, amount: f32) {
        let (sums, touched, mut count) = (&mut self.sums[..], &mut self.touched[..], self.count);
        for &node in nodes {
            // Without a branch, which could not be foreseen.
            let sum = &mut sums[node as usize];
            touched[count] = node;
            count += usize::from(sum.to_bits() == 0);
            *sum += amount;
        }
        self.count = count;
    }

    /// Hands over each node with its sum, and starts again from nothing.
    #[inline]
    pub fn drain(&mut self, mut receive: impl FnMut(NodeId, f32)) {
        for &node in &self.touched[..std::mem::take(&mut self.count)] {
            receive(node, std::mem::take(&mut self.sums[node as usize]));
        }
    }
}
