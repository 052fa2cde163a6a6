//! `posterior`: (1 - q) p/(1 - q p), averaged over samples of the positions and roles. At q = 1, the mean of p.

use std::f32::consts::FRAC_PI_2;
use std::sync::Arc;

use hyperlens_graph::{NodeId, Result, proceed};
use pulp::{Scalar, Simd};
use rayon::prelude::*;

use super::candidates::{Finders, NearOnMap, Nearby, Search};
use super::paths::Paths;
use super::scorer::Scorer;
use crate::embed::Samples;
use crate::embed::lanes::{exp2, half_angle, keep_first, load, log_odds, vectorised};
use crate::model::roles::MAX_ROLES;

/// A few dozen samples leave gaps in the posterior. Scaling 1/T by this widens each to fill them.
const SMOOTHING: f64 = 0.85;
/// Candidates come from one sample of each of at most this many chains.
const CANDIDATE_CHAINS: usize = 8;

pub(super) struct PosteriorScorer {
    samples: Arc<Samples>,
    q: f64,
    /// The score is a mean over this many of the samples.
    used: usize,
    /// log2 of exp(-R), if the difference of the radii is to count.
    log_rim: Option<f32>,
}

impl PosteriorScorer {
    pub fn new(samples: Arc<Samples>, q: f64) -> Self {
        Self { used: samples.count(), samples, q, log_rim: None }
    }

    /// The chains take two nodes at one angle to be at no distance, but they are as far apart as their radii differ. That
    /// matters in a dense network, whose disk is small. This scorer heeds it, in a disk of this `radius`.
    pub fn in_disk(self, radius: Option<f64>) -> Self {
        Self { log_rim: radius.map(|radius| (-radius * std::f64::consts::LOG2_E) as f32), ..self }
    }

    /// A quicker scorer, which reads only one line of the cache from each of a node's lists.
    pub fn rough(&self) -> Self {
        Self { samples: self.samples.clone(), used: self.used.min(16), ..*self }
    }

    /// The c for which a sample's term is c/(c + odds against a link).
    fn unseen(&self) -> f64 {
        if self.q < 1.0 { 1.0 - self.q } else { 1.0 }
    }

    fn beta(&self) -> f64 {
        SMOOTHING / self.samples.temperature
    }

    /// One sample's term, in full precision.
    #[cfg(test)]
    pub fn exact_term(&self, a: NodeId, b: NodeId, sample: usize) -> f64 {
        let [own, other] = [a, b].map(|node| self.samples.site(node, sample));
        let log_chi = own.shifted(self.samples.shift(a, b, sample)).log_chi(other);
        self.unseen() / (self.unseen() + (log_chi * self.beta()).exp())
    }

    /// The share of the chains that give the pair at least half of its mean score.
    pub fn agreement(&self, a: NodeId, b: NodeId) -> f64 {
        let Samples { chains, per_chain, .. } = *self.samples;
        let (samples, law) = (&*self.samples, [self.beta() as f32, self.unseen() as f32]);
        let [own, other] = [a, b].map(|node| samples.places_of(node));
        // It starts as the shifted log-weights of `b`.
        let mut terms = samples.log_weights[other.clone()].to_vec();
        (0..samples.shifts.len()).for_each(|sample| terms[sample] += samples.shift(a, b, sample));
        let ends = samples.angles[own.clone()].iter().zip(&samples.angles[other]).zip(&samples.log_weights[own]);
        vectorised(
            #[inline(always)]
            || {
                for (shifted, ((&own, &other), &log_weight)) in terms.iter_mut().zip(ends) {
                    *shifted = term(Scalar, self, [own, other], [log_weight, *shifted], law);
                }
            },
        );
        let mean = terms.iter().sum::<f32>() / chains as f32;
        terms.chunks(per_chain).filter(|own| own.iter().sum::<f32>() >= mean / 2.0).count() as f64 / chains as f64
    }

    /// A finder of the pairs that are near in one sample of any of the first `chains` chains.
    pub fn nearby(&self, chains: usize, search: &Search) -> Result<Nearby> {
        let (graph, samples) = (&search.index.graph, &self.samples);
        let map = |chain: usize| {
            proceed(search.progress)?;
            let sample = chain * samples.per_chain;
            let sites = graph.nodes().map(|node| samples.site(node, sample)).collect();
            Ok(NearOnMap::new(sites, samples.roles_in(sample)))
        };
        (0..samples.chains.min(chains)).into_par_iter().map(map).collect::<Result<_>>().map(Nearby)
    }

    pub fn score_from(&self, source: NodeId, targets: &[NodeId], scores: &mut Vec<f64>) {
        self.score_row_with(pulp::Arch::new(), source, targets, scores);
    }

    pub fn score_row_with(&self, level: pulp::Arch, source: NodeId, targets: &[NodeId], scores: &mut Vec<f64>) {
        level.dispatch(MeanOverSamples { scorer: self, source, targets, scores });
    }
}

impl Scorer for PosteriorScorer {
    fn score_row(&self, paths: &mut Paths, targets: &[NodeId], scores: &mut Vec<f64>) {
        self.score_from(paths.source(), targets, scores);
    }

    fn candidate_finders(&self, search: &Search) -> Result<Finders> {
        Ok(vec![Box::new(self.nearby(CANDIDATE_CHAINS, search)?)])
    }
}

/// One sample's term in each lane, from the angles and the log-weights of the two ends.
#[inline(always)]
fn term<S: Simd>(
    simd: S,
    scorer: &PosteriorScorer,
    [a, b]: [S::u32s; 2],
    [own, other]: [S::f32s; 2],
    [beta, unseen]: [S::f32s; 2],
) -> S::f32s {
    let mut apart = half_angle(simd, a, b);
    if let Some(log_rim) = scorer.log_rim {
        // The exact distance adds exp(-R) w⁴ of the heavier end to the square of the chord.
        let radial =
            exp2(simd, simd.mul_add_e_f32s(simd.max_f32s(own, other), simd.splat_f32s(4.0), simd.splat_f32s(log_rim)));
        apart = simd.min_f32s(simd.sqrt_f32s(simd.mul_add_e_f32s(apart, apart, radial)), simd.splat_f32s(FRAC_PI_2));
    }
    let odds = exp2(simd, log_odds(simd, apart, simd.add_f32s(own, other), beta));
    simd.div_f32s(unseen, simd.add_f32s(unseen, odds))
}

struct MeanOverSamples<'a> {
    scorer: &'a PosteriorScorer,
    source: NodeId,
    targets: &'a [NodeId],
    scores: &'a mut Vec<f64>,
}

impl pulp::WithSimd for MeanOverSamples<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let samples = &*self.scorer.samples;
        let count = self.scorer.used;
        let range_of = |node: NodeId| samples.places_of(node).start..samples.places_of(node).start + count;
        let sites_of = |node: NodeId| (&samples.angles[range_of(node)], &samples.log_weights[range_of(node)]);
        let law = [simd.splat_f32s(self.scorer.beta() as f32), simd.splat_f32s(self.scorer.unseen() as f32)];
        let (own_angles, own_weights) = sites_of(self.source);
        // Each sample's row of the table for the source, and the target's log-weights once those have shifted them.
        let rows = samples.shifts.iter().enumerate().map(|(sample, table)| table[samples.role(self.source, sample)]);
        let (rows, mut shifted) = (Vec::from_iter(rows), vec![0.0; samples.shifts.len()]);
        self.scores.reserve(self.targets.len());
        for &target in self.targets {
            let (angles, mut weights) = sites_of(target);
            if !rows.is_empty() {
                let range = range_of(target);
                let own = samples.roles[range.clone()].iter().zip(&samples.log_weights[range]);
                for ((shifted, row), (&role, log_weight)) in shifted.iter_mut().zip(&rows).zip(own) {
                    *shifted = log_weight + row[usize::from(role) % MAX_ROLES];
                }
                weights = &shifted;
            }
            let mut sum = simd.splat_f32s(0.0);
            let whole = count - count % S::F32_LANES;
            for at in (0..whole).step_by(S::F32_LANES) {
                let log_weights = [load(own_weights, at), load(weights, at)];
                sum = simd
                    .add_f32s(sum, term(simd, self.scorer, [load(own_angles, at), load(angles, at)], log_weights, law));
            }
            if whole < count {
                let ends = [simd.partial_load_u32s(&own_angles[whole..]), simd.partial_load_u32s(&angles[whole..])];
                let log_weights =
                    [simd.partial_load_f32s(&own_weights[whole..]), simd.partial_load_f32s(&weights[whole..])];
                sum = simd.add_f32s(
                    sum,
                    keep_first(simd, count - whole, term(simd, self.scorer, ends, log_weights, law), 0.0),
                );
            }
            self.scores.push(f64::from(simd.reduce_sum_f32s(sum)) / count as f64);
        }
    }
}
