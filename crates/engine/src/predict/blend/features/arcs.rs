//! Paths of two and three links that heed directions, weights or times.
//!
//! A *channel* gives every step along a link a strength. Directions have one along and one against the arrow, weights
//! one for strong links and one for weak, and times two rates of fading. So there are four kinds of two-step path, and
//! eight of three.

use hyperlens_graph::{Graph, NodeId};

use super::sink::{Evidence, Sink};
use super::spectrum::Matrix;
use crate::predict::paths::GIANT_DEGREE;

/// The number of channels.
const N: usize = 2;

pub(super) struct Channels {
    evidence: Evidence,
    /// By slot.
    strengths: Vec<[f32; N]>,
    /// By node: the sum of the strengths of its steps, and the greatest.
    pub totals: Vec<[f32; N]>,
    greatest: Vec<f32>,
    /// By node: the fourth root of 1 over each total. A path is damped by this where it enters and leaves a node.
    damping: Vec<[f32; N]>,
}

/// One thread's sums over the two-step paths from the source, by node, first channel and second channel.
pub(super) struct PathSums {
    sums: Vec<[Sums; N]>,
    touched: Vec<NodeId>,
}

#[derive(Clone, Copy)]
struct Sums {
    plain: [f32; N],
    damped: [f32; N],
    twice_damped: [f32; N],
}

impl Sums {
    const ZERO: Self = Self { plain: [0.0; N], damped: [0.0; N], twice_damped: [0.0; N] };
}

impl Channels {
    pub fn of_directions(graph: &Graph) -> Self {
        let strengths = (0..2 * graph.link_count()).map(|slot| graph.ways(slot).map(f32::from));
        Self::new(graph, Evidence::Directions, strengths.collect())
    }

    /// A weight counts by its squared rank, so that neither its unit nor an outlier matters.
    pub fn of_weights(graph: &Graph) -> Self {
        let mut sorted: Vec<f64> = graph.arcs().filter_map(|(a, b)| graph.weight(a, b)).collect();
        sorted.sort_by(f64::total_cmp);
        let strengths = |weight: f64| {
            let ranks =
                sorted.partition_point(|&other| other < weight) + sorted.partition_point(|&other| other <= weight);
            let rank = ranks as f32 / sorted.len() as f32;
            [rank.powi(2), (2.0 - rank).powi(2)]
        };
        let add = |sum: [f32; 2], more: [f32; 2]| [sum[0] + more[0], sum[1] + more[1]];
        let of_link = |a: NodeId, b: NodeId| {
            [graph.weight(a, b), graph.weight(b, a)].into_iter().flatten().map(strengths).fold([0.0; 2], add)
        };
        let slots = graph.nodes().flat_map(|a| graph.neighbours(a).iter().map(move |&b| of_link(a, b)));
        Self::new(graph, Evidence::Weights, slots.collect())
    }

    pub fn new(graph: &Graph, evidence: Evidence, strengths: Vec<[f32; N]>) -> Self {
        let of = |node: NodeId| strengths[graph.slots(node)].iter();
        let totals: Vec<[f32; N]> =
            graph.nodes().map(|node| std::array::from_fn(|channel| of(node).map(|step| step[channel]).sum())).collect();
        let greatest = graph.nodes().map(|node| of(node).map(|step| step[0]).fold(0.0, f32::max)).collect();
        let damping = totals.iter().map(|totals| totals.map(|total| total.max(1e-6).powf(-0.25))).collect();
        Self { evidence, strengths, totals, greatest, damping }
    }

    /// The channel that a step is in when it is taken backwards.
    #[inline(always)]
    fn back(&self, channel: usize) -> usize {
        if self.evidence == Evidence::Directions { N - 1 - channel } else { channel }
    }

    /// That of the first channel, in which strong nodes count less.
    pub fn matrix(&self) -> Matrix {
        let mean = self.totals.iter().map(|totals| totals[0]).sum::<f32>() / self.totals.len() as f32 + 1e-6;
        let scales = self.totals.iter().map(|totals| (totals[0] + mean).sqrt().recip()).collect();
        Matrix { scales, weights: Some(self.strengths.iter().map(|step| step[0]).collect()) }
    }

    pub fn blank(&self) -> PathSums {
        PathSums { sums: vec![[Sums::ZERO; N]; self.totals.len()], touched: Vec::new() }
    }

    fn steps<'a>(&'a self, graph: &'a Graph, node: NodeId) -> impl Iterator<Item = (NodeId, &'a [f32; N])> {
        graph.neighbours(node).iter().copied().zip(&self.strengths[graph.slots(node)])
    }

    pub fn start(&self, graph: &Graph, two_steps: &mut PathSums, source: NodeId) {
        two_steps.touched.drain(..).for_each(|node| two_steps.sums[node as usize] = [Sums::ZERO; N]);
        for (middle, first) in self.steps(graph, source).filter(|&(middle, _)| graph.degree(middle) <= GIANT_DEGREE) {
            let damping = self.damping[middle as usize];
            two_steps.touched.extend(graph.neighbours(middle));
            for (end, second) in self.steps(graph, middle) {
                for (one, sums) in two_steps.sums[end as usize].iter_mut().enumerate() {
                    for two in 0..N {
                        let (strength, damping) = (first[one] * second[two], damping[self.back(one)] * damping[two]);
                        sums.plain[two] += strength;
                        sums.damped[two] += strength * damping;
                        sums.twice_damped[two] += strength * damping * damping;
                    }
                }
            }
        }
    }

    /// `is_turned` describes the pair as leading from the target to the source.
    #[inline(always)]
    pub fn describe(
        &self,
        graph: &Graph,
        two_steps: &PathSums,
        [source, target]: [NodeId; 2],
        is_turned: bool,
        sink: &mut impl Sink,
    ) {
        let link = graph.slot(source, target).map(|slot| self.strengths[slot]);
        let mut three_steps = [[[0.0; N]; N]; N];
        if graph.degree(source).max(graph.degree(target)) <= GIANT_DEGREE {
            for (last, back) in
                self.steps(graph, target).filter(|&(last, _)| last != source && graph.degree(last) <= GIANT_DEGREE)
            {
                let (damping, through) = (self.damping[last as usize], self.damping[target as usize]);
                for (one, two, three) in (0..N * N * N).map(|kind| (kind / N / N, kind / N % N, kind % N)) {
                    // A walk that passes the target on its way is no path.
                    let detour =
                        link.map_or(0.0, |link| link[one] * back[two] * through[self.back(one)] * through[two]);
                    let reached = two_steps.sums[last as usize][one].damped[two] - detour;
                    if reached > 1e-4 * detour {
                        three_steps[one][two][three] +=
                            reached * damping[self.back(two)] * damping[three] * back[self.back(three)];
                    }
                }
            }
        }
        let (ends, turned) =
            (if is_turned { [target, source] } else { [source, target] }, |channel: usize| self.back(channel));
        for channel in 0..N {
            let totals = ends.map(|end| self.totals[end as usize][channel]);
            sink.put_both(self.evidence, "strength", totals);
            sink.put_both(
                self.evidence,
                "mean strength",
                [0, 1].map(|end| totals[end] / graph.degree(ends[end]).max(1) as f32),
            );
        }
        sink.put_both(self.evidence, "strongest link", ends.map(|end| self.greatest[end as usize]));
        sink.put(self.evidence, "the reverse link", link.map_or(0.0, |link| link.iter().sum()));
        for (one, two) in (0..N * N).map(|kind| (kind / N, kind % N)) {
            let (first, second) = if is_turned { (turned(two), turned(one)) } else { (one, two) };
            let sums = &two_steps.sums[target as usize][first];
            sink.put(self.evidence, "paths of two links", sums.plain[second]);
            sink.put(self.evidence, "resource allocation", sums.twice_damped[second]);
            for three in 0..N {
                let l3 = if is_turned {
                    three_steps[turned(three)][turned(two)][turned(one)]
                } else {
                    three_steps[one][two][three]
                };
                sink.put(self.evidence, "L3", l3);
            }
        }
    }
}
