//! Numbers the nodes by their names.
//!
//! Every random draw goes by the nodes' numbers. Were those given in the order of the rows, as they are while a file is
//! read, then sorting the file would change the results.

use hyperlens_graph::{NodeId, positions_in};

use super::Builder;
use crate::fault::Parsed;

/// Names go by their letters, and then by the size of any number at their end. So it makes no difference whether the
/// rows of a matrix are counted from 0 or from 1.
fn name_key(name: &str) -> (&str, usize, &str) {
    let (letters, number) = name.split_at(name.trim_end_matches(|letter: char| letter.is_ascii_digit()).len());
    (letters, number.len(), number)
}

/// The values of the nodes in `order`. A list may end early, and an empty one stays empty.
pub(in crate::build) fn reordered<T: Default>(mut values: Vec<T>, order: &[NodeId]) -> Vec<T> {
    let order = if values.is_empty() { &[] } else { order };
    order.iter().map(|&node| values.get_mut(node as usize).map(std::mem::take).unwrap_or_default()).collect()
}

impl Builder<'_> {
    /// Keeps the numbers that the nodes have, as a project's results depend on them. `file_order` may end early.
    pub fn keep_numbers(&mut self, file_order: Vec<NodeId>) {
        self.file_order = file_order;
        self.file_order.extend(self.file_order.len() as NodeId..self.names.len() as NodeId);
    }

    /// Gives their final numbers to the nodes that have come since the last call. Those without a link come last, so
    /// that more of them leave the map as it is.
    pub fn number_by_names(&mut self) -> Parsed<()> {
        let (first, nodes) = (self.file_order.len(), self.names.len());
        if first == nodes {
            return Ok(());
        }
        self.advance("Sorting nodes", 1.0)?;
        let mut is_alone = vec![true; nodes];
        self.links.without_loops().flat_map(|(a, b)| [a, b]).for_each(|end| is_alone[end as usize] = false);
        let key = |node: NodeId| (is_alone[node as usize], name_key(self.names.get(node)), node);
        let mut keys = Vec::from_iter((first as NodeId..nodes as NodeId).map(key));
        keys.sort_unstable();
        let order = Vec::from_iter((0..first as NodeId).chain(keys.into_iter().map(|key| key.2)));
        let renamed = positions_in(&order, nodes);
        self.file_order.extend(&renamed[first..]);
        if !order.is_sorted() {
            self.renumber(&order, &renamed);
        }
        Ok(())
    }

    fn renumber(&mut self, order: &[NodeId], renamed: &[NodeId]) {
        let rename = |node: &mut NodeId| *node = renamed[*node as usize];
        self.names = self.names.part(order);
        self.composed.values_mut().chain(&mut self.declared_twice).for_each(rename);
        self.links.rows.iter_mut().flat_map(|(a, b)| [a, b]).for_each(rename);
        self.attributes.nodes_mut().for_each(rename);
        self.declared = reordered(std::mem::take(&mut self.declared), order);
        self.side_of = reordered(std::mem::take(&mut self.side_of), order);
        self.labels = reordered(std::mem::take(&mut self.labels), order);
        self.sides.reorder(order);
        for similarity in &mut self.similarities {
            similarity.nearest.resize(order.len(), Vec::new());
            *similarity = similarity.part(order, renamed);
        }
    }
}
