//! Finds the node under the pointer without looking at the others.

use super::DrawnNode;
use crate::canvas::{Area, Pos};

/// How far outside its dot a node can be picked.
const REACH: f32 = 6.0;
/// The side of a cell. No dot and its reach are larger.
const CELL: f32 = 24.0;

/// Drawn nodes, sorted into square cells.
#[derive(Debug)]
pub struct NodeIndex {
    /// The indexed nodes, hubs first.
    pub nodes: Vec<DrawnNode>,
    origin: Pos,
    columns: usize,
    /// The indices into `nodes` of each cell, row by row.
    cells: Vec<Vec<u32>>,
}

impl NodeIndex {
    /// Every one of `nodes` must lie in `area`.
    pub fn new(nodes: Vec<DrawnNode>, area: Area) -> Self {
        let [columns, rows] = [area.size().x, area.size().y].map(|length| (length / CELL) as usize + 1);
        let mut index = Self { nodes, origin: area.min, columns, cells: vec![Vec::new(); columns * rows] };
        for position in 0..index.nodes.len() {
            let (column, row) = index.cell_of(index.nodes[position].at);
            index.cells[row * columns + column].push(position as u32);
        }
        index
    }

    fn cell_of(&self, at: Pos) -> (usize, usize) {
        (((at.x - self.origin.x) / CELL) as usize, ((at.y - self.origin.y) / CELL) as usize)
    }

    /// The node whose dot's edge is nearest to `at`, if one is within reach.
    pub fn pick(&self, at: Pos) -> Option<DrawnNode> {
        let (column, row) = self.cell_of(at);
        let columns = column.saturating_sub(1)..(column + 2).min(self.columns);
        let cells =
            (row.saturating_sub(1)..row + 2).flat_map(|row| columns.clone().map(move |c| row * self.columns + c));
        let near =
            cells.filter_map(|cell| self.cells.get(cell)).flatten().map(|&position| self.nodes[position as usize]);
        let gaps = near.map(|dot| ((dot.at - at).length() - dot.radius, dot));
        gaps.filter(|(gap, _)| *gap <= REACH).min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, dot)| dot)
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::random::stream;
    use rand::RngExt;

    use super::*;
    use crate::canvas::pos;

    #[test]
    fn picking_agrees_with_looking_at_every_node() {
        let mut random = stream(1, 0);
        let mut anywhere = || pos(random.random_range(10.0..410.0), random.random_range(20.0..320.0));
        let nodes: Vec<DrawnNode> =
            (0..300).map(|node| DrawnNode { node, at: anywhere(), radius: (node % 9) as f32 }).collect();
        let index = NodeIndex::new(nodes.clone(), Area::new(pos(10.0, 20.0), pos(400.0, 300.0)));
        for at in (0..500).map(|_| anywhere()) {
            let gap = |dot: &DrawnNode| (dot.at - at).length() - dot.radius;
            let nearest = nodes.iter().filter(|dot| gap(dot) <= REACH).min_by(|a, b| gap(a).total_cmp(&gap(b)));
            assert_eq!(index.pick(at), nearest.copied());
        }
    }
}
