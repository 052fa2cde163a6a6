//! `posterior`: (1 - q) p/(1 - q p), averaged over samples of the positions and roles. At q = 1, the mean of p.

use std::sync::Arc;

use hyperlens_graph::{NodeId, Result, proceed};
use pulp::Simd;
use rayon::prelude::*;

use super::candidates::{Finders, NearOnMap, Nearby, Search};
use super::paths::Paths;
use super::scorer::Scorer;
use crate::embed::Samples;
use crate::embed::lanes::{exp2, half_angle, log_odds};
use crate::model::roles::MAX_ROLES;

/// A few dozen samples leave gaps in the posterior. Scaling 1/T by this widens each to fill them.
const SMOOTHING: f64 = 0.85;
/// Candidates come from one sample of each of at most this many chains.
const CANDIDATE_CHAINS: usize = 8;

pub(super) struct PosteriorScorer {
    samples: Arc<Samples>,
    q: f64,
}

impl PosteriorScorer {
    pub fn new(samples: Arc<Samples>, q: f64) -> Self {
        Self { samples, q }
    }

    /// The c for which a sample's term is c/(c + odds against a link).
    fn unseen(&self) -> f64 {
        if self.q < 1.0 { 1.0 - self.q } else { 1.0 }
    }

    fn beta(&self) -> f64 {
        SMOOTHING / self.samples.temperature
    }

    /// One sample's term, in full precision.
    pub fn exact_term(&self, a: NodeId, b: NodeId, sample: usize) -> f64 {
        let [own, other] = [a, b].map(|node| self.samples.site(node, sample));
        let log_chi = own.shifted(self.samples.shift(a, b, sample)).log_chi(other);
        self.unseen() / (self.unseen() + (log_chi * self.beta()).exp())
    }

    /// The share of the chains that give the pair at least half of its mean score.
    pub fn agreement(&self, a: NodeId, b: NodeId) -> f64 {
        let Samples { chains, per_chain, .. } = *self.samples;
        let of_chain =
            |chain: usize| (0..per_chain).map(|sample| self.exact_term(a, b, chain * per_chain + sample)).sum();
        let sums: Vec<f64> = (0..chains).map(of_chain).collect();
        let mean = sums.iter().sum::<f64>() / chains as f64;
        sums.iter().filter(|&&sum| sum >= mean / 2.0).count() as f64 / chains as f64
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
        // Vectors must fit a node's samples exactly.
        let level = if self.samples.count().is_multiple_of(16) { pulp::Arch::new() } else { pulp::Arch::Scalar };
        self.score_row_with(level, source, targets, scores);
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
        let count = samples.count();
        let lanes_of = |node: NodeId| {
            let range = node as usize * count..(node as usize + 1) * count;
            (S::as_simd_u32s(&samples.angles[range.clone()]).0, S::as_simd_f32s(&samples.log_weights[range]).0)
        };
        let beta = simd.splat_f32s(self.scorer.beta() as f32);
        let unseen = simd.splat_f32s(self.scorer.unseen() as f32);
        let (own_angles, own_weights) = lanes_of(self.source);
        // Each sample's row of the table for the source, and the target's log-weights once those have shifted them.
        let rows = samples.shifts.iter().enumerate().map(|(sample, table)| table[samples.role(self.source, sample)]);
        let (rows, mut shifted) = (Vec::from_iter(rows), vec![0.0; samples.shifts.len()]);
        self.scores.reserve(self.targets.len());
        for &target in self.targets {
            let (angles, mut weights) = lanes_of(target);
            if !rows.is_empty() {
                let range = target as usize * count..(target as usize + 1) * count;
                let own = samples.roles[range.clone()].iter().zip(&samples.log_weights[range]);
                for ((shifted, row), (&role, log_weight)) in shifted.iter_mut().zip(&rows).zip(own) {
                    *shifted = log_weight + row[usize::from(role) % MAX_ROLES];
                }
                weights = S::as_simd_f32s(&shifted).0;
            }
            let mut sum = simd.splat_f32s(0.0);
            for at in 0..own_angles.len() {
                let apart = half_angle(simd, own_angles[at], angles[at]);
                let odds = exp2(simd, log_odds(simd, apart, simd.add_f32s(own_weights[at], weights[at]), beta));
                sum = simd.add_f32s(sum, simd.div_f32s(unseen, simd.add_f32s(unseen, odds)));
            }
            self.scores.push(f64::from(simd.reduce_sum_f32s(sum)) / count as f64);
        }
    }
}
