//! The graph that a level partitions: the network itself, or the blocks of the level below.

use hyperlens_graph::Graph;
use hyperlens_graph::random::Random;
use rand::RngExt;

/// Vertices with counted links and loops.
pub(super) struct Multigraph {
    /// Vertex `v` owns `neighbours[offsets[v]..offsets[v + 1]]`.
    offsets: Vec<usize>,
    /// Each entry is a vertex and the number of links to it.
    neighbours: Vec<(u32, u32)>,
    /// For each entry of `neighbours`, its owner's links up to and including it.
    running_total: Vec<u32>,
    loops: Vec<u32>,
}

impl Multigraph {
    pub fn from_graph(graph: &Graph) -> Self {
        Self::from_rows(graph.nodes().map(|node| graph.neighbours(node).iter().map(|&other| (other, 1))))
    }

    /// Row `v` lists the vertices that `v` has links to, with their counts; `v` itself stands for its loops.
    pub fn from_rows<Row: Iterator<Item = (u32, u32)>>(rows: impl Iterator<Item = Row>) -> Self {
        let mut graph = Self { offsets: vec![0], neighbours: Vec::new(), running_total: Vec::new(), loops: Vec::new() };
        for (vertex, row) in (0..).zip(rows) {
            let (mut total, mut loops) = (0, 0);
            for (other, links) in row {
                if other == vertex {
                    loops = links;
                } else {
                    total += links;
                    graph.neighbours.push((other, links));
                    graph.running_total.push(total);
                }
            }
            graph.loops.push(loops);
            graph.offsets.push(graph.neighbours.len());
        }
        graph
    }

    pub fn vertex_count(&self) -> usize {
        self.loops.len()
    }

    pub fn neighbours(&self, vertex: u32) -> &[(u32, u32)] {
        &self.neighbours[self.slots(vertex)]
    }

    pub fn loops(&self, vertex: u32) -> u32 {
        self.loops[vertex as usize]
    }

    fn slots(&self, vertex: u32) -> std::ops::Range<usize> {
        self.offsets[vertex as usize]..self.offsets[vertex as usize + 1]
    }

    /// A vertex that may belong with this one: a neighbour, a neighbour's neighbour, or now and then any vertex.
    pub fn likely_partner(&self, vertex: u32, random: &mut Random) -> u32 {
        let partner = match random.random_range(0..16) {
            0 => None,
            1..=4 => self.random_neighbour(vertex, random),
            _ => self.random_neighbour(vertex, random).and_then(|between| self.random_neighbour(between, random)),
        };
        partner.unwrap_or_else(|| random.random_range(0..self.vertex_count() as u32))
    }

    fn random_neighbour(&self, vertex: u32, random: &mut Random) -> Option<u32> {
        let totals = &self.running_total[self.slots(vertex)];
        let links = *totals.last()?;
        let link = random.random_range(0..links);
        let at =
            if links as usize == totals.len() { link as usize } else { totals.partition_point(|&total| total <= link) };
        Some(self.neighbours(vertex)[at].0)
    }
}
