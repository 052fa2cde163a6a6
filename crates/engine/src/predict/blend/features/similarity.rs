//! Paths of three links, and how similar one end is to the other's neighbours.
//!
//! If b's neighbours resemble a, then a may be one of them too. That needs no triangles, so it also serves food webs,
//! protein maps and two-mode networks.

use hyperlens_graph::{Graph, NodeId};

use super::sink::{Evidence, Sink};
use crate::predict::paths::{GIANT_DEGREE, Paths};

/// At most this many of a node's neighbours are compared, one bit each, which bounds the cost of a pair of hubs.
const SAMPLE_SIZE: usize = u32::BITS as usize;

/// The Jaccard similarities of one end to the neighbours of the other.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) struct Similarity {
    greatest: f32,
    mean: f32,
    /// The sum of the cubes, which favours a few close matches over many loose ones.
    cubes: f32,
}

impl Similarity {
    #[inline(always)]
    fn add(&mut self, shared: f32, degrees: usize) {
        let jaccard = shared / (degrees as f32 - shared).max(1.0);
        self.greatest = self.greatest.max(jaccard);
        self.mean += jaccard;
        self.cubes += jaccard * jaccard * jaccard;
    }

    /// Turns sums over the sampled neighbours into estimates for all of a node's neighbours.
    #[inline(always)]
    fn for_degree(self, degree: usize) -> Self {
        let sampled = degree.div_ceil(stride(degree)).max(1) as f32;
        Self { mean: self.mean / sampled, cubes: self.cubes * degree as f32 / sampled, ..self }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct ThreeLinkPaths {
    pub count: f32,
    /// The sum of 1/(k k') over the inner nodes.
    resource: f32,
    /// The source's similarity to the target's neighbours, and the target's to the source's.
    pub similarity: [Similarity; 2],
}

/// The step between sampled neighbours, so that a hub costs no more than other nodes.
#[inline(always)]
fn stride(degree: usize) -> usize {
    degree.div_ceil(SAMPLE_SIZE).max(1)
}

/// The eight bits of each byte, as numbers.
static BITS_OF_BYTE: [[u16; 8]; 256] = {
    let (mut table, mut at) = ([[0; 8]; 256], 0);
    while at < 8 * 256 {
        table[at / 8][at % 8] = (at as u16 / 8) >> (at % 8) & 1;
        at += 1;
    }
    table
};

/// Adds each bit to its own count, in a form that compiles to a few vector instructions.
#[inline(always)]
fn count_bits(counts: &mut [u16; SAMPLE_SIZE], bits: u32) {
    for (counts, byte) in counts.as_chunks_mut::<8>().0.iter_mut().zip(bits.to_le_bytes()) {
        *counts = std::array::from_fn(|bit| counts[bit].wrapping_add(BITS_OF_BYTE[usize::from(byte)][bit]));
    }
}

/// One thread's record of the source's sampled neighbours.
pub(super) struct NeighbourSample {
    degrees: Vec<usize>,
    /// By node: one bit for each sampled neighbour that it links to.
    linked: Vec<u32>,
    touched: Vec<NodeId>,
    places: Vec<u32>,
}

impl NeighbourSample {
    pub fn new(graph: &Graph) -> Self {
        Self { degrees: Vec::new(), linked: vec![0; graph.node_count()], touched: Vec::new(), places: Vec::new() }
    }

    pub fn start(&mut self, graph: &Graph, source: NodeId) {
        self.touched.drain(..).for_each(|node| self.linked[node as usize] = 0);
        self.degrees.clear();
        for (bit, &neighbour) in graph.neighbours(source).iter().step_by(stride(graph.degree(source))).enumerate() {
            self.degrees.push(graph.degree(neighbour));
            // A giant resembles nobody, and walking through one for each of its neighbours would be quadratic.
            if graph.degree(neighbour) <= GIANT_DEGREE {
                self.touched.extend(graph.neighbours(neighbour));
                graph.neighbours(neighbour).iter().for_each(|&node| self.linked[node as usize] |= 1 << bit);
            }
        }
    }

    /// The result is all zero if either end is a giant. An end is never compared with itself.
    #[inline(always)]
    pub fn three_steps(&mut self, paths: &mut Paths, target: NodeId) -> ThreeLinkPaths {
        let (graph, source) = (paths.graph(), paths.source());
        let [own, other] = [graph.degree(source), graph.degree(target)];
        let mut found = ThreeLinkPaths::default();
        if own.max(other) > GIANT_DEGREE {
            return found;
        }
        let (mut shared_with_target, mut met) = ([0u16; SAMPLE_SIZE], 0u32);
        let mut itself = 0;
        // Only a directed graph asks about a linked pair, for the reverse arc. A walk over that link is no path.
        let detours = f32::from(graph.is_directed() && graph.has_link(source, target));
        for at in paths.places_within_two_steps(graph.neighbours(target), &mut self.places) {
            let last = graph.neighbours(target)[at];
            let shared = paths.shared(last);
            let linked = self.linked[last as usize];
            met |= linked;
            count_bits(&mut shared_with_target, linked);
            if last == source {
                let at = graph.neighbours(source).partition_point(|&node| node < target);
                itself = if at.is_multiple_of(stride(own)) { 1 << (at / stride(own)) } else { 0 };
                continue;
            }
            let degree = graph.degree(last);
            if shared.count > detours {
                found.count += shared.count - detours;
                found.resource += (shared.resource - detours / other as f32) / degree as f32;
            }
            if (other <= SAMPLE_SIZE || at.is_multiple_of(stride(other))) && degree <= GIANT_DEGREE {
                found.similarity[0].add(shared.count, own + degree);
            }
        }
        met &= !itself;
        while met != 0 {
            let neighbour = met.trailing_zeros() as usize;
            found.similarity[1].add(shared_with_target[neighbour].into(), other + self.degrees[neighbour]);
            met &= met - 1;
        }
        found.similarity = [found.similarity[0].for_degree(other), found.similarity[1].for_degree(own)];
        found
    }
}

/// `totals` is the sum of each end's cubed similarities to all nodes.
#[inline(always)]
pub(super) fn describe(steps: &ThreeLinkPaths, l3: f32, totals: [f32; 2], sink: &mut impl Sink) {
    let (evidence, [first, second]) = (Evidence::Likeness, steps.similarity);
    sink.put(evidence, "paths of three links", steps.count);
    sink.put(evidence, "L3", l3);
    sink.put(evidence, "L3 by whole degrees", steps.resource);
    sink.put_both(evidence, "greatest likeness", [first.greatest, second.greatest]);
    sink.put_both(evidence, "mean likeness", [first.mean, second.mean]);
    sink.put_both(evidence, "close likeness", [first.cubes, second.cubes]);
    let shares = [first.cubes / totals[0].max(1e-9), second.cubes / totals[1].max(1e-9)];
    sink.put_both(evidence, "share of all close likeness", shares);
    sink.put_both(evidence, "close likeness to any node", totals);
}

/// The sum of the source's cubed Jaccard similarities to all other nodes. In a large network, hubs do not count as
/// shared.
pub(super) fn total_similarity(paths: &mut Paths) -> f32 {
    let (graph, source, mut total) = (paths.graph(), paths.source(), 0.0);
    paths.count_quickly(|node, shared| {
        let [own, other] = [source, node].map(|end| graph.degree(end) as u32 as f32);
        let shared = shared.min(own).min(other);
        let jaccard = shared / (own + other - shared);
        total += if node == source { 0.0 } else { jaccard.powi(3) };
    });
    total
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::model::example_rhg;
    use crate::predict::paths::PathIndex;

    #[test]
    fn likeness_matches_its_definition() {
        let graph = Arc::new(example_rhg(150, 0.4, 1.0).seen);
        assert!(graph.max_degree() > SAMPLE_SIZE);
        let plain = |end: NodeId, other: NodeId| {
            let mut similarity = Similarity::default();
            let sample = graph.neighbours(other).iter().step_by(stride(graph.degree(other)));
            for &node in sample.filter(|&&node| node != end) {
                similarity
                    .add(graph.common_neighbours(end, node).count() as f32, graph.degree(end) + graph.degree(node));
            }
            similarity.for_degree(graph.degree(other))
        };
        let index = PathIndex::new(graph.clone());
        let (mut paths, mut sample) = (Paths::new(&index), NeighbourSample::new(&graph));
        for a in graph.nodes() {
            paths.start(a);
            sample.start(&graph, a);
            for b in graph.nodes().filter(|&b| b != a) {
                assert_eq!(sample.three_steps(&mut paths, b).similarity, [plain(a, b), plain(b, a)], "{a}, {b}");
            }
        }
    }
}
