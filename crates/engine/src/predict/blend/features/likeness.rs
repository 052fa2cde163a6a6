//! Paths of three links, and how alike one end is to the other's neighbours.
//!
//! If b's neighbours resemble a, then a may be one of them too. That needs no triangles, so it also serves food webs,
//! protein maps and two-mode networks.

use hyperlens_graph::{Graph, NodeId};

use super::sink::{Evidence, Sink};
use crate::predict::paths::{GIANT_DEGREE, Paths};

/// At most so many of a node's neighbours speak for it, one bit each, which bounds the cost of a pair of hubs.
const SPEAKERS: usize = u32::BITS as usize;

/// The Jaccard similarities of one end to the neighbours of the other.
#[derive(Debug, Clone, Copy, Default, PartialEq, PartialOrd)]
pub(super) struct Likeness {
    greatest: f32,
    mean: f32,
    /// Their cubes add up to this, which favours a few close matches over many loose ones.
    cubes: f32,
}

impl Likeness {
    #[inline(always)]
    fn add(&mut self, shared: f32, degrees: usize) {
        let jaccard = shared / (degrees as f32 - shared).max(1.0);
        self.greatest = self.greatest.max(jaccard);
        self.mean += jaccard;
        self.cubes += jaccard * jaccard * jaccard;
    }

    /// Turns sums over the speakers into figures for all of a node's neighbours.
    #[inline(always)]
    fn for_degree(self, degree: usize) -> Self {
        let speakers = degree.div_ceil(stride(degree)).max(1) as f32;
        Self { mean: self.mean / speakers, cubes: self.cubes * degree as f32 / speakers, ..self }
    }
}

#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub(super) struct ThreeSteps {
    pub count: f32,
    /// The sum of 1/(k k') over the inner nodes.
    resource: f32,
    /// That of the source, then that of the target.
    pub likeness: [Likeness; 2],
}

/// Every so-manieth neighbour is a speaker.
#[inline(always)]
fn stride(degree: usize) -> usize {
    degree.div_ceil(SPEAKERS).max(1)
}

/// Adds each bit to its own count, in a form that compiles to a few vector instructions.
#[inline(always)]
fn count_bits(counts: &mut [u16; SPEAKERS], bits: u32) {
    for (counts, half) in counts.as_chunks_mut::<16>().0.iter_mut().zip([bits as u16, (bits >> 16) as u16]) {
        *counts = std::array::from_fn(|bit| counts[bit].wrapping_add(u16::from(half & (1 << bit) != 0)));
    }
}

/// One thread's memory of the source's speakers.
pub(super) struct Speakers {
    degrees: Vec<usize>,
    /// By node: which of the speakers it links to.
    linked: Vec<u32>,
    touched: Vec<NodeId>,
    places: Vec<u32>,
}

impl Speakers {
    pub fn new(graph: &Graph) -> Self {
        Self { degrees: Vec::new(), linked: vec![0; graph.node_count()], touched: Vec::new(), places: Vec::new() }
    }

    pub fn start(&mut self, graph: &Graph, source: NodeId) {
        self.touched.drain(..).for_each(|node| self.linked[node as usize] = 0);
        self.degrees.clear();
        for (bit, &speaker) in graph.neighbours(source).iter().step_by(stride(graph.degree(source))).enumerate() {
            self.degrees.push(graph.degree(speaker));
            // A giant resembles nobody, and walking through one for each of its neighbours would be quadratic.
            if graph.degree(speaker) <= GIANT_DEGREE {
                self.touched.extend(graph.neighbours(speaker));
                graph.neighbours(speaker).iter().for_each(|&node| self.linked[node as usize] |= 1 << bit);
            }
        }
    }

    /// All zero if either end is a giant. An end is never compared with itself, as it would be across a link.
    #[inline(always)]
    pub fn three_steps(&mut self, paths: &mut Paths, target: NodeId) -> ThreeSteps {
        let (graph, source) = (paths.graph(), paths.source());
        let [own, other] = [graph.degree(source), graph.degree(target)];
        let mut found = ThreeSteps::default();
        if own.max(other) > GIANT_DEGREE {
            return found;
        }
        let (mut shared_with_target, mut speakers_met) = ([0u16; SPEAKERS], 0u32);
        let mut itself = 0;
        // Only the reverse of a directed link is asked about while linked. A walk over that link is no path.
        let detours = f32::from(graph.is_directed() && graph.has_link(source, target));
        for at in paths.places_within_two_steps(graph.neighbours(target), &mut self.places) {
            let last = graph.neighbours(target)[at];
            let shared = paths.shared(last);
            let linked = self.linked[last as usize];
            speakers_met |= linked;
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
            if (other <= SPEAKERS || at.is_multiple_of(stride(other))) && degree <= GIANT_DEGREE {
                found.likeness[0].add(shared.count, own + degree);
            }
        }
        speakers_met &= !itself;
        while speakers_met != 0 {
            let speaker = speakers_met.trailing_zeros() as usize;
            found.likeness[1].add(shared_with_target[speaker].into(), other + self.degrees[speaker]);
            speakers_met &= speakers_met - 1;
        }
        found.likeness = [found.likeness[0].for_degree(other), found.likeness[1].for_degree(own)];
        found
    }
}

/// `totals` is the sum of each end's cubed similarities to all nodes.
#[inline(always)]
pub(super) fn describe(steps: &ThreeSteps, l3: f32, totals: [f32; 2], sink: &mut impl Sink) {
    let (evidence, [first, second]) = (Evidence::Likeness, steps.likeness);
    sink.put(evidence, "paths of three links", steps.count);
    sink.put(evidence, "L3", l3);
    sink.put(evidence, "L3 by whole degrees", steps.resource);
    sink.put_both(evidence, "greatest likeness", [first.greatest, second.greatest]);
    sink.put_both(evidence, "mean likeness", [first.mean, second.mean]);
    sink.put_both(evidence, "close likeness", [first.cubes, second.cubes]);
    let share = |cubes: f32, total: f32| cubes / total.max(1e-9);
    sink.put_both(
        evidence,
        "share of all close likeness",
        [share(first.cubes, totals[0]), share(second.cubes, totals[1])],
    );
    sink.put_both(evidence, "close likeness to any node", totals);
}

/// The sum of the source's cubed Jaccard similarities to all other nodes. In a large network, hubs do not count as shared.
pub(super) fn total_likeness(paths: &mut Paths) -> f32 {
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
        assert!(graph.max_degree() > SPEAKERS);
        let plain = |end: NodeId, other: NodeId| {
            let mut likeness = Likeness::default();
            for &node in
                graph.neighbours(other).iter().step_by(stride(graph.degree(other))).filter(|&&node| node != end)
            {
                likeness.add(graph.common_neighbours(end, node).count() as f32, graph.degree(end) + graph.degree(node));
            }
            likeness.for_degree(graph.degree(other))
        };
        let index = PathIndex::new(graph.clone());
        let (mut paths, mut speakers) = (Paths::new(&index), Speakers::new(&graph));
        for a in graph.nodes() {
            paths.start(a);
            speakers.start(&graph, a);
            for b in graph.nodes().filter(|&b| b != a) {
                assert_eq!(speakers.three_steps(&mut paths, b).likeness, [plain(a, b), plain(b, a)], "{a}, {b}");
            }
        }
    }
}
