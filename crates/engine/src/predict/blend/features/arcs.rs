//! Paths of two and three links that heed directions, weights or times.
//!
//! A *channel* gives every step along a link a strength, and channels come in twos. Directions have one along and one
//! against the arrow, weights one for strong links and one for weak, and times two rates of fading. So there are four
//! kinds of two-step path, and eight of three.

use hyperlens_graph::{Graph, NodeId};

use super::sink::{Evidence, Sink};
use super::spectrum::Matrix;
use crate::predict::paths::GIANT_DEGREE;

pub(super) struct Channels {
    evidence: Evidence,
    /// The strength of each step in each channel, by slot.
    strengths: Vec<[f32; 2]>,
    /// By node: the sum of the strengths of its steps, and the greatest.
    pub totals: Vec<[f32; 2]>,
    greatest: Vec<f32>,
    /// By node: the fourth root of 1 over each total. A path is damped by this where it enters and leaves a node.
    damping: Vec<[f32; 2]>,
}

/// One thread's sums over the two-step paths from the source, by node, first channel and second channel.
pub(super) struct PathSums {
    sums: Vec<[Sums; 2]>,
    touched: Vec<NodeId>,
}

#[derive(Clone, Copy, Default)]
struct Sums {
    plain: [f32; 2],
    damped: [f32; 2],
    twice_damped: [f32; 2],
}

/// The rank of `weight` among the ascending `weights`, as a share from 0 to 1. Equal weights get their middle rank.
#[inline]
pub fn weight_rank(weights: &[f64], weight: f64) -> f32 {
    let ranks = weights.partition_point(|&other| other < weight) + weights.partition_point(|&other| other <= weight);
    ranks as f32 / (2 * weights.len()) as f32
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
            let rank = 2.0 * weight_rank(&sorted, weight);
            [rank.powi(2), (2.0 - rank).powi(2)]
        };
        let add = |sum: [f32; 2], more: [f32; 2]| [sum[0] + more[0], sum[1] + more[1]];
        let of_link = |a: NodeId, b: NodeId| {
            [graph.weight(a, b), graph.weight(b, a)].into_iter().flatten().map(strengths).fold([0.0; 2], add)
        };
        let slots = graph.nodes().flat_map(|a| graph.neighbours(a).iter().map(move |&b| of_link(a, b)));
        Self::new(graph, Evidence::Weights, slots.collect())
    }

    pub fn new(graph: &Graph, evidence: Evidence, strengths: Vec<[f32; 2]>) -> Self {
        let of = |node: NodeId| strengths[graph.slots(node)].iter();
        let totals: Vec<[f32; 2]> =
            graph.nodes().map(|node| std::array::from_fn(|channel| of(node).map(|step| step[channel]).sum())).collect();
        let greatest = graph.nodes().map(|node| of(node).map(|step| step[0]).fold(0.0, f32::max)).collect();
        let damping = totals.iter().map(|totals| totals.map(|total| total.max(1e-6).powf(-0.25))).collect();
        Self { evidence, strengths, totals, greatest, damping }
    }

    /// The channel that a step belongs to when it is taken backwards.
    #[inline(always)]
    fn back(&self, channel: usize) -> usize {
        if self.evidence == Evidence::Directions { 1 - channel } else { channel }
    }

    /// The adjacency matrix of the first channel, scaled so that strong nodes count less.
    pub fn matrix(&self) -> Matrix {
        let mean = self.totals.iter().map(|totals| totals[0]).sum::<f32>() / self.totals.len() as f32 + 1e-6;
        let scales = self.totals.iter().map(|totals| (totals[0] + mean).sqrt().recip()).collect();
        Matrix { scales, weights: Some(self.strengths.iter().map(|step| step[0]).collect()) }
    }

    pub fn blank(&self) -> PathSums {
        PathSums { sums: vec![[Sums::default(); 2]; self.totals.len()], touched: Vec::new() }
    }

    fn steps<'a>(&'a self, graph: &'a Graph, node: NodeId) -> impl Iterator<Item = (NodeId, &'a [f32; 2])> {
        graph.neighbours(node).iter().copied().zip(&self.strengths[graph.slots(node)])
    }

    pub fn start(&self, graph: &Graph, paths: &mut PathSums, source: NodeId) {
        paths.touched.drain(..).for_each(|node| paths.sums[node as usize] = [Sums::default(); 2]);
        for (middle, first) in self.steps(graph, source).filter(|&(middle, _)| graph.degree(middle) <= GIANT_DEGREE) {
            let damping = self.damping[middle as usize];
            paths.touched.extend(graph.neighbours(middle));
            for (end, second) in self.steps(graph, middle) {
                for (one, sums) in paths.sums[end as usize].iter_mut().enumerate() {
                    for two in 0..2 {
                        let (strength, damping) = (first[one] * second[two], damping[self.back(one)] * damping[two]);
                        sums.plain[two] += strength;
                        sums.damped[two] += strength * damping;
                        sums.twice_damped[two] += strength * damping * damping;
                    }
                }
            }
        }
    }

    /// With `is_turned`, the pair is described as leading from the target to the source.
    #[inline(always)]
    pub fn describe(
        &self,
        graph: &Graph,
        paths: &PathSums,
        [source, target]: [NodeId; 2],
        is_turned: bool,
        sink: &mut impl Sink,
    ) {
        let link = graph.slot(source, target).map(|slot| self.strengths[slot]);
        let mut three_steps = [[[0.0; 2]; 2]; 2];
        if graph.degree(source).max(graph.degree(target)) <= GIANT_DEGREE {
            let is_passable = |node: NodeId| node != source && graph.degree(node) <= GIANT_DEGREE;
            for (last, back) in self.steps(graph, target).filter(|&(last, _)| is_passable(last)) {
                let (damping, through) = (self.damping[last as usize], self.damping[target as usize]);
                for (one, two, three) in (0..8).map(|kind| (kind / 4, kind / 2 % 2, kind % 2)) {
                    // A walk that passes the target on its way is no path.
                    let detour =
                        link.map_or(0.0, |link| link[one] * back[two] * through[self.back(one)] * through[two]);
                    let reached = paths.sums[last as usize][one].damped[two] - detour;
                    if reached > 1e-4 * detour {
                        three_steps[one][two][three] +=
                            reached * damping[self.back(two)] * damping[three] * back[self.back(three)];
                    }
                }
            }
        }
        let (ends, turned) =
            (if is_turned { [target, source] } else { [source, target] }, |channel: usize| self.back(channel));
        for channel in 0..2 {
            let totals = ends.map(|end| self.totals[end as usize][channel]);
            sink.put_both(self.evidence, "strength", totals);
            let means = [0, 1].map(|end| totals[end] / graph.degree(ends[end]).max(1) as f32);
            sink.put_both(self.evidence, "mean strength", means);
        }
        sink.put_both(self.evidence, "strongest link", ends.map(|end| self.greatest[end as usize]));
        sink.put(self.evidence, "the reverse link", link.map_or(0.0, |link| link.iter().sum()));
        for (one, two) in (0..4).map(|kind| (kind / 2, kind % 2)) {
            let (first, second) = if is_turned { (turned(two), turned(one)) } else { (one, two) };
            let sums = &paths.sums[target as usize][first];
            sink.put(self.evidence, "paths of two links", sums.plain[second]);
            sink.put(self.evidence, "resource allocation", sums.twice_damped[second]);
            for three in 0..2 {
                let [a, b, c] = if is_turned { [turned(three), turned(two), turned(one)] } else { [one, two, three] };
                sink.put(self.evidence, "L3", three_steps[a][b][c]);
            }
        }
    }
}
