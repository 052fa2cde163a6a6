//! How many linked and unlinked pairs lie at each distance. Roles make a pair count as nearer or further than it lies.

use hyperlens_graph::random::stream;
use hyperlens_graph::{Graph, Link, PreparedPoint, Progress, Result, Steps};
use rand::RngExt;
use rayon::prelude::*;

use crate::model::generator::redraw;
use crate::model::roles::Roles;
use crate::model::{Map, Model};

pub(crate) const BIN_WIDTH: f64 = 0.25;

/// Up to this many nodes, every pair is counted.
const EXACT_NODES: usize = 4000;

/// A larger network is estimated from a sample of about this many pairs.
const SAMPLED_PAIRS: f64 = 1e6;

/// Counts of pairs by distance. Both lists have the same length.
pub struct PairHistogram {
    pub links: Vec<f64>,
    /// An unbiased estimate on a large network.
    pub unlinked: Vec<f64>,
}

impl PairHistogram {
    pub fn new(graph: &Graph, map: &Map, seed: u64, progress: &dyn Progress) -> Result<Self> {
        let links = count_by_distance(map, graph.links());
        let unlinked = if map.points.len() <= EXACT_NODES {
            count_all_pairs(graph, map, progress)?.iter().zip(&links).map(|(pairs, links)| pairs - links).collect()
        } else {
            sample_unlinked(graph, map, SAMPLED_PAIRS, seed, progress)?
        };
        Ok(Self { links, unlinked })
    }

    /// The middle of each bin, and the pairs in it.
    pub fn pairs(&self) -> impl Iterator<Item = (f64, f64)> + Clone + '_ {
        let bins = self.links.iter().zip(&self.unlinked).enumerate();
        bins.map(|(bin, (links, unlinked))| ((bin as f64 + 0.5) * BIN_WIDTH, links + unlinked))
    }
}

/// Points ready for many distances, and the bins that those can fall in.
struct Binner<'a> {
    points: Vec<PreparedPoint>,
    roles: &'a Roles,
    bins: usize,
}

impl<'a> Binner<'a> {
    fn new(Map { points, roles, .. }: &'a Map) -> Self {
        let leads = roles.pairs().filter(|&(a, b)| roles.can_link(a, b)).map(|(a, b)| roles.lead_between(a, b));
        let farthest = 2.0 * points.iter().fold(0.0, |most, point| point.r.max(most)) - leads.fold(0.0, f64::min);
        let bins = (farthest.min(1000.0) / BIN_WIDTH) as usize + 1;
        Self { points: points.iter().copied().map(PreparedPoint::new).collect(), roles, bins }
    }

    fn distance(&self, (a, b): Link) -> f64 {
        self.points[a as usize].distance(&self.points[b as usize]) - self.roles.lead((a, b))
    }

    fn add_up(&self, pairs: impl Iterator<Item = Link>, weight: impl Fn(f64) -> f64) -> Vec<f64> {
        let mut counts = vec![0.0; self.bins];
        let pairs = pairs.filter(|&(a, b)| self.roles.can_link(self.roles.of(a), self.roles.of(b)));
        pairs.map(|pair| self.distance(pair)).for_each(|distance| {
            counts[((distance / BIN_WIDTH) as usize).min(self.bins - 1)] += weight(distance);
        });
        counts
    }
}

/// How many of `pairs` fall in each bin of a [`PairHistogram`] of this map.
pub(crate) fn count_by_distance(map: &Map, pairs: impl Iterator<Item = Link>) -> Vec<f64> {
    Binner::new(map).add_up(pairs, |_| 1.0)
}

fn count_all_pairs(graph: &Graph, map: &Map, progress: &dyn Progress) -> Result<Vec<f64>> {
    const PARTS: usize = 32;
    let (binner, steps) = (Binner::new(map), Steps::new(progress, "Counting pairs", PARTS));
    let part = |first: usize| {
        let rows = (first as u32..map.points.len() as u32).step_by(PARTS);
        let pairs = rows.flat_map(|b| (0..b).map(move |a| (a, b))).filter(|&(a, b)| graph.can_link(a, b));
        steps.step().map(|()| binner.add_up(pairs, |_| 1.0))
    };
    let parts: Vec<Vec<f64>> = (0..PARTS).into_par_iter().map(part).collect::<Result<_>>()?;
    Ok((0..binner.bins).map(|bin| parts.iter().map(|part| part[bin]).sum()).collect())
}

/// Estimates the unlinked pairs in each bin by importance sampling, since a uniform sample would miss the close ones.
/// The links of an RHG at T = 1 are a sample with about equally many pairs at every distance, and each is weighted by
/// the inverse of its probability.
fn sample_unlinked(graph: &Graph, map: &Map, size: f64, seed: u64, progress: &dyn Progress) -> Result<Vec<f64>> {
    const PILOT_PAIRS: usize = 50_000;
    let (binner, nodes, mut random) = (Binner::new(map), map.points.len() as u32, stream(seed, 0x415));
    let pilot = (0..PILOT_PAIRS).map(|_| (random.random_range(0..nodes), random.random_range(0..nodes)));
    let each = f64::from(nodes) * f64::from(nodes) / 2.0 / PILOT_PAIRS as f64;
    let unlinked = binner.add_up(pilot.filter(|(a, b)| a != b), |_| each);
    let pilot = PairHistogram { links: vec![0.0; binner.bins], unlinked };
    let model = with_expected_links(Model { radius: 0.0, temperature: 1.0, gamma: 0.0, q: 1.0 }, &pilot, size);
    let (sample, _) = redraw(&Map { model, ..map.clone() }, random.random(), progress)?;
    let unlinked = sample.links().filter(|&(a, b)| graph.can_link(a, b) && !graph.has_link(a, b));
    Ok(binner.add_up(unlinked, |distance| model.link_probability(distance).recip()))
}

/// `model` with the R at which these pairs are expected to show this many links, or as many as they can.
pub(super) fn with_expected_links(mut model: Model, histogram: &PairHistogram, links: f64) -> Model {
    let (mut low, mut high) = (-100.0, histogram.links.len() as f64 * BIN_WIDTH + 10.0);
    for _ in 0..40 {
        model.radius = (low + high) / 2.0;
        let expected: f64 = histogram.pairs().map(|(distance, pairs)| pairs * seen_probability(&model, distance)).sum();
        *(if expected < links { &mut low } else { &mut high }) = model.radius;
    }
    model
}

/// q p(x) over the bin around `distance`, within which p can fall steeply.
pub(super) fn seen_probability(model: &Model, distance: f64) -> f64 {
    let across = (-2..=2).map(|fifth| model.link_probability(distance + f64::from(fifth) * BIN_WIDTH / 5.0));
    model.q * across.sum::<f64>() / 5.0
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;

    use super::*;
    use crate::model::generator::{RhgSettings, generate};

    #[test]
    fn the_sample_matches_the_full_count_even_with_crowded_angles() {
        let mut rhg = generate(&RhgSettings { nodes: 1500, unlike: 0.8, ..Default::default() }, &Silent).unwrap();
        rhg.map.points.iter_mut().for_each(|point| point.theta = point.theta.powi(3) / 40.0);
        let exact = PairHistogram::new(&rhg.seen, &rhg.map, 1, &Silent).unwrap();
        assert_eq!(exact.unlinked.iter().sum::<f64>(), rhg.seen.open_pair_count() as f64);
        let sampled = sample_unlinked(&rhg.seen, &rhg.map, 100_000.0, 1, &Silent).unwrap();
        for bins in 1..=sampled.len() {
            let [exact, sampled] = [&exact.unlinked, &sampled].map(|counts| counts[..bins].iter().sum::<f64>());
            assert!((exact - sampled).abs() <= 0.03 * exact + 3.0, "{sampled} against {exact}");
        }
    }
}
