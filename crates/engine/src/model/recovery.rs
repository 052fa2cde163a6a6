//! How close inferred coordinates come to the true ones.

use std::f64::consts::PI;

use hyperlens_graph::{Point, angle_between, wrap_angle};

/// Inferred coordinates beside the true ones, node for node. A map is only known up to rotation and reflection.
#[derive(Debug, Clone, PartialEq)]
pub struct Recovery {
    /// The inferred points, turned and mirrored to lie closest to the true ones.
    pub aligned: Vec<Point>,
    /// For each node, the angle between its aligned and true place, in [0, π].
    pub angle_errors: Vec<f64>,
    pub median_angle_error: f64,
    /// Fisher and Lee's circular rank correlation of the aligned and true angles: 1 for the same cyclic order.
    pub rank_correlation: f64,
}

/// One bar of the distribution of angular errors.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ErrorBin {
    pub from: f64,
    pub to: f64,
    /// The share of the nodes whose error lies between.
    pub share: f64,
}

/// The `inferred` points, turned and mirrored to lie closest to the true ones.
pub fn aligned(truth: &[Point], inferred: &[Point]) -> Vec<Point> {
    // The circular mean of the rotations that would correct each angle. The longer its vector, the more they agree.
    let mean_turn = |sense: f64| {
        let turns = truth.iter().zip(inferred).map(|(truth, point)| (truth.theta - sense * point.theta).sin_cos());
        let (y, x) = turns.fold((0.0, 0.0), |sum, turn| (sum.0 + turn.0, sum.1 + turn.1));
        (f64::hypot(x, y), sense, f64::atan2(y, x))
    };
    let (_, sense, turn) = std::cmp::max_by(mean_turn(-1.0), mean_turn(1.0), |a, b| a.0.total_cmp(&b.0));
    inferred.iter().map(|point| Point { r: point.r, theta: wrap_angle(sense * point.theta + turn) }).collect()
}

impl Recovery {
    /// Takes O(N log N). `truth[i]` and `inferred[i]` are the same node.
    pub fn new(truth: &[Point], inferred: &[Point]) -> Self {
        let aligned = aligned(truth, inferred);
        let angles: Vec<(f64, f64)> =
            truth.iter().zip(&aligned).map(|(truth, point)| (wrap_angle(truth.theta), point.theta)).collect();
        let angle_errors: Vec<f64> = angles.iter().map(|&(a, b)| angle_between(a, b).abs()).collect();
        let mut sorted = angle_errors.clone();
        sorted.sort_by(f64::total_cmp);
        let median_angle_error = sorted.get(sorted.len() / 2).copied().unwrap_or(0.0);
        Self { aligned, angle_errors, median_angle_error, rank_correlation: circular_rank_correlation(&angles) }
    }

    /// The errors in `count` bins of equal width on a log axis, up to π. The first also holds all smaller errors.
    pub fn error_distribution(&self, count: usize) -> Vec<ErrorBin> {
        const DECADES: f64 = 4.0;
        let edge = |bin: usize| PI * 10f64.powf(DECADES * (bin as f64 / count as f64 - 1.0));
        let mut bins: Vec<_> =
            (0..count).map(|bin| ErrorBin { from: edge(bin), to: edge(bin + 1), share: 0.0 }).collect();
        for &error in &self.angle_errors {
            let at = bins.partition_point(|bin| bin.from <= error).saturating_sub(1);
            if let Some(bin) = bins.get_mut(at) {
                bin.share += 1.0 / self.angle_errors.len() as f64;
            }
        }
        bins
    }
}

/// The mean, over all triples, of +1 if both angles go round them the same way and -1 if not; ties count 0.
///
/// A triple's direction is the sum of the signs of its three differences. Multiplied out, the sum over triples is
/// N times Kendall's sum over pairs, less the sum over nodes of the product of their two centred ranks.
fn circular_rank_correlation(angles: &[(f64, f64)]) -> f64 {
    let count = angles.len();
    if count < 3 {
        return 0.0;
    }
    let first = ranks(angles.iter().map(|pair| pair.0).collect());
    let second = ranks(angles.iter().map(|pair| pair.1).collect());
    let centred = |&(below, up_to): &(usize, usize)| (below + up_to) as i128 - count as i128;
    let rank_products: i128 = first.iter().zip(&second).map(|(a, b)| centred(a) * centred(b)).sum();

    let mut order: Vec<_> = first.into_iter().zip(second).collect();
    order.sort_unstable();
    let (mut earlier, mut kendall) = (RankCounter(vec![0; count + 1]), 0);
    for tied in order.chunk_by(|a, b| a.0 == b.0) {
        for &((passed, _), (below, up_to)) in tied {
            kendall += (earlier.below(below) + earlier.below(up_to)) as i128 - passed as i128;
        }
        tied.iter().for_each(|&(_, (below, _))| earlier.add(below));
    }
    let nodes = count as f64;
    (count as i128 * kendall - rank_products) as f64 / (nodes * (nodes - 1.0) * (nodes - 2.0) / 6.0)
}

/// For each value, how many are below it, and how many are not above it.
fn ranks(values: Vec<f64>) -> Vec<(usize, usize)> {
    let mut sorted = values.clone();
    sorted.sort_by(f64::total_cmp);
    let rank = |value: f64| (sorted.partition_point(|&x| x < value), sorted.partition_point(|&x| x <= value));
    values.into_iter().map(rank).collect()
}

/// A Fenwick tree over ranks.
struct RankCounter(Vec<usize>);

impl RankCounter {
    fn add(&mut self, rank: usize) {
        let mut at = rank + 1;
        while let Some(count) = self.0.get_mut(at) {
            *count += 1;
            at += 1 << at.trailing_zeros();
        }
    }

    fn below(&self, rank: usize) -> usize {
        std::iter::successors(Some(rank), |&at| (at > 0).then(|| at & (at - 1))).map(|at| self.0[at]).sum()
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::random::stream;
    use rand::RngExt;

    use super::*;
    use crate::model::generator::with_angular_noise;

    #[test]
    fn the_rank_correlation_is_the_mean_over_triples_ties_included() {
        let mut random = stream(1, 0);
        for distinct in [3, 10, 10_000] {
            let mut angle = || f64::from(random.random_range(0..distinct));
            let angles: Vec<(f64, f64)> = (0..30).map(|_| (angle(), angle())).map(|(a, b)| (a, a + b)).collect();
            let direction = |a: f64, b: f64, c: f64| ((a - b) * (b - c) * (c - a)).clamp(-1.0, 1.0);
            let triples = (0..30).flat_map(|i| (0..i).flat_map(move |j| (0..j).map(move |k| [i, j, k])));
            let agreement = |[a, b, c]: [(f64, f64); 3]| direction(a.0, b.0, c.0) * direction(a.1, b.1, c.1);
            let plain = triples.map(|triple| agreement(triple.map(|node| angles[node]))).sum::<f64>() / 4060.0;
            assert!((circular_rank_correlation(&angles) - plain).abs() < 1e-12);
        }
    }

    #[test]
    fn rotation_and_reflection_are_undone_and_noise_is_measured() {
        let truth: Vec<Point> = (0..2000).map(|node| Point { r: 5.0, theta: wrap_angle(f64::from(node)) }).collect();
        for sense in [1.0, -1.0] {
            let moved: Vec<Point> =
                truth.iter().map(|point| Point { theta: sense * point.theta + 2.0, ..*point }).collect();
            let exact = Recovery::new(&truth, &moved);
            assert!(exact.median_angle_error < 1e-9 && (exact.rank_correlation - 1.0).abs() < 1e-12);
            let noisy = Recovery::new(&truth, &with_angular_noise(&moved, 0.4, 1));
            assert!((noisy.median_angle_error - 0.1).abs() < 0.01 && (0.7..0.9).contains(&noisy.rank_correlation));
            let bins = noisy.error_distribution(20);
            assert!((bins.iter().map(|bin| bin.share).sum::<f64>() - 1.0).abs() < 1e-9);
            assert!(bins.iter().all(|bin| bin.from < 0.21 || bin.share == 0.0));
        }
    }
}
