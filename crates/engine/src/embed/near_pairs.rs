//! Sums log2(1 - q p) over the near sites of several trial positions at once.
//!
//! One position has only a few short runs of near sites, and the processor would spend its time waiting for each sum.
//! So the pairs of all positions are first packed into whole vectors, and then summed in unbroken loops.

use std::ops::Range;

use pulp::Simd;

use super::kernel::{LinkLaw, unseen};
use super::lanes::{half_angle, load, log_odds, log2, store};
use super::site::{Site, SiteList};

#[derive(Default)]
pub(super) struct NearPairs {
    /// For each pair: the angle between its ends, and the sum of their log-weights. The lists have room to spare.
    angles: Vec<u32>,
    log_weights: Vec<f32>,
    len: usize,
    /// For each position, the number of vectors up to its last.
    ends: Vec<usize>,
    /// For each number of vectors, the sum over those.
    running_sums: Vec<f32>,
}

impl NearPairs {
    #[inline(always)]
    fn make_room(&mut self, pairs: usize) {
        if self.angles.len() < self.len + pairs {
            self.angles.resize(2 * (self.len + pairs), 0);
            self.log_weights.resize(2 * (self.len + pairs), 0.0);
        }
    }

    /// Adds the pairs of `site` with a `run` of `others`.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, site: Site, others: &SiteList, run: Range<usize>) {
        let (angle, log_weight) = (simd.splat_u32s(site.angle), simd.splat_f32s(site.log_weight));
        self.make_room(run.end - run.start + S::F32_LANES);
        let (mut from, mut to) = (run.start, self.len);
        self.len += run.end - run.start;
        // One vector is copied even for an empty run, as a test for that would be mispredicted.
        loop {
            store(&mut self.angles, to, simd.sub_u32s(angle, load(&others.angles, from)));
            store(&mut self.log_weights, to, simd.add_f32s(log_weight, load(&others.log_weights, from)));
            (from, to) = (from + S::F32_LANES, to + S::F32_LANES);
            if from >= run.end {
                break;
            }
        }
    }

    /// Ends the pairs of one position.
    #[inline(always)]
    pub fn end_position<S: Simd>(&mut self, simd: S) {
        self.make_room(S::F32_LANES);
        store(&mut self.log_weights, self.len, simd.splat_f32s(Site::NO_LINK.log_weight));
        self.len = self.len.next_multiple_of(S::F32_LANES);
        self.ends.push(self.len / S::F32_LANES);
    }

    /// Adds the sum of each position to its place in `sums`, and forgets the pairs.
    #[inline(always)]
    pub fn add_sums_to<S: Simd>(&mut self, simd: S, law: LinkLaw, sums: &mut [f32]) {
        let (len, beta, q) = (std::mem::take(&mut self.len), simd.splat_f32s(law.beta), simd.splat_f32s(law.q));
        let (angles, terms) =
            (S::as_simd_u32s(&self.angles[..len]).0, S::as_mut_simd_f32s(&mut self.log_weights[..len]).0);
        // The processor overlaps the rounds of three short loops far better than those of one long one.
        for (term, &angle) in terms.iter_mut().zip(angles) {
            *term = log_odds(simd, half_angle(simd, angle, simd.splat_u32s(0)), *term, beta);
        }
        for term in terms.iter_mut() {
            *term = unseen(simd, *term, q);
        }
        self.running_sums.resize(self.running_sums.len().max(terms.len() + 1), 0.0);
        let mut sum = 0.0;
        for (running_sum, &term) in self.running_sums[1..].iter_mut().zip(&*terms) {
            sum += simd.reduce_sum_f32s(log2(simd, term));
            *running_sum = sum;
        }
        let mut before = 0.0;
        for (sum, end) in sums.iter_mut().zip(self.ends.drain(..)) {
            *sum += self.running_sums[end] - std::mem::replace(&mut before, self.running_sums[end]);
        }
    }
}
