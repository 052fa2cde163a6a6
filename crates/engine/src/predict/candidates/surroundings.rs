//! The nodes around one source, however poor its pairs are beside those of other sources.

use std::cmp::Reverse;

use hyperlens_graph::NodeId;

use crate::predict::paths::{GIANT_DEGREE, Paths};
use crate::sparse_sums::SparseSums;

/// Paths of three links go on from at most this many nodes, and there are about this many of them at most.
const MOST_LASTS: usize = 100;
const MOST_PATHS: usize = 2000;
/// Where few nodes are two links away, those at three make up this many times the wanted count.
const POOL_PER_COUNT: usize = 8;

/// One thread's record of the surroundings of the latest source.
pub struct Surroundings {
    /// By node: the triangles on its links to the source's neighbours, each over that neighbour's degree.
    pub by_triangles: SparseSums,
    /// By node: its L3, over the strongest paths only.
    pub by_three_links: SparseSums,
    /// Working memory: nodes, the strongest first.
    ranked: Vec<(Reverse<u32>, NodeId)>,
}

/// Cuts `ranked` to its best `count`.
fn keep_best(ranked: &mut Vec<(Reverse<u32>, NodeId)>, count: usize) {
    if ranked.len() > count {
        ranked.select_nth_unstable(count);
        ranked.truncate(count);
    }
}

impl Surroundings {
    pub fn new(nodes: usize) -> Self {
        Self { by_triangles: SparseSums::new(nodes), by_three_links: SparseSums::new(nodes), ranked: Vec::new() }
    }

    /// Appends all nodes that are two links away, and at least the best `count` of those that are three. `triangles`
    /// is by slot.
    pub fn propose(&mut self, paths: &mut Paths, triangles: &[u32], count: usize, found: &mut Vec<NodeId>) {
        let (Self { by_triangles, by_three_links, ranked }, graph, source) = (self, paths.graph(), paths.source());
        [&mut *by_triangles, by_three_links].into_iter().for_each(|sums| sums.drain(|_, _| {}));
        for &middle in graph.neighbours(source).iter().filter(|&&middle| graph.degree(middle) <= GIANT_DEGREE) {
            let (ends, share) = (graph.neighbours(middle).iter().copied(), (graph.degree(middle) as f32).recip());
            by_triangles
                .add_each(ends.zip(triangles[graph.slots(middle)].iter().map(|&count| share * (count as f32 + 0.1))));
        }
        found.extend(by_triangles.nodes());

        ranked.clear();
        ranked.extend(by_triangles.nodes().iter().map(|&last| (Reverse(paths.onward(last).to_bits()), last)));
        keep_best(ranked, MOST_LASTS);
        ranked.sort_unstable();
        let mut walked = 0;
        for &(_, last) in ranked.iter().filter(|&&(_, last)| last != source && graph.degree(last) <= GIANT_DEGREE) {
            if walked < MOST_PATHS {
                by_three_links.add(graph.neighbours(last), paths.onward(last));
                walked += graph.degree(last);
            }
        }
        let strength = |end: NodeId| by_three_links.get(end) * (graph.degree(end) as f32).sqrt();
        let further = by_three_links.nodes().iter().filter(|&&end| by_triangles.get(end) == 0.0);
        ranked.clear();
        ranked.extend(further.map(|&end| (Reverse(strength(end).to_bits()), end)));
        keep_best(ranked, count.max((POOL_PER_COUNT * count).saturating_sub(by_triangles.nodes().len())));
        found.extend(ranked.iter().map(|&(_, end)| end));
    }
}
