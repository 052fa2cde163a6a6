//! Sums of likelihood terms between one site and a list of others. All are in bits (log2).

use std::ops::Range;

use pulp::Simd;

use super::lanes::{exp2, half_angle, keep_first, lanes_of, lanes_of_mut, load, log_odds, log2, log2_one_plus};
use super::site::{Site, SiteList};

/// At q = 1 one unlinked pair at distance zero would have likelihood zero.
const LARGEST_Q: f64 = 0.99;

/// The product of this many factors, each at least 1 - [`LARGEST_Q`], does not underflow an f32.
const FACTORS_PER_LOG: u32 = 16;

/// The two numbers that turn chi into the probability of a seen link.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct LinkLaw {
    /// 1/T.
    pub beta: f32,
    pub q: f32,
}

impl LinkLaw {
    pub fn new(temperature: f64, q: f64) -> Self {
        Self { beta: temperature.recip() as f32, q: q.min(LARGEST_Q) as f32 }
    }
}

/// A site in each lane of a vector.
#[derive(Clone, Copy)]
pub struct Sites<S: Simd> {
    pub angles: S::u32s,
    pub log_weights: S::f32s,
}

impl<S: Simd> Sites<S> {
    #[inline(always)]
    pub fn get(&self, lane: usize) -> Site {
        Site { angle: lanes_of(&self.angles)[lane], log_weight: lanes_of(&self.log_weights)[lane] }
    }

    #[inline(always)]
    pub fn set(&mut self, lane: usize, site: Site) {
        lanes_of_mut(&mut self.angles)[lane] = site.angle;
        lanes_of_mut(&mut self.log_weights)[lane] = site.log_weight;
    }
}

/// The position whose likelihood is wanted: one site in all lanes of a vector, or a different one in each.
#[derive(Clone, Copy)]
pub struct Probe<S: Simd> {
    simd: S,
    angle: S::u32s,
    log_weight: S::f32s,
    beta: S::f32s,
    q: S::f32s,
}

impl<S: Simd> Probe<S> {
    #[inline(always)]
    pub fn new(simd: S, site: Site, law: LinkLaw) -> Self {
        let sites = Sites { angles: simd.splat_u32s(site.angle), log_weights: simd.splat_f32s(site.log_weight) };
        Self::of_lanes(simd, sites, law)
    }

    #[inline(always)]
    pub fn of_lanes(simd: S, sites: Sites<S>, law: LinkLaw) -> Self {
        let (beta, q) = (simd.splat_f32s(law.beta), simd.splat_f32s(law.q));
        Self { simd, angle: sites.angles, log_weight: sites.log_weights, beta, q }
    }

    /// The half angles to the sites from `at` on, and the sums of log-weights.
    #[inline(always)]
    fn against(&self, list: &SiteList, at: usize) -> (S::f32s, S::f32s) {
        let apart = half_angle(self.simd, self.angle, load(&list.angles, at));
        (apart, self.simd.add_f32s(self.log_weight, load(&list.log_weights, at)))
    }

    /// The sum of log2 p over the list.
    #[inline(always)]
    pub fn links(&self, list: &SiteList) -> f32 {
        self.links_if_nearer(list, None)
    }

    /// The sum of log2 p if every half angle were smaller by `slack`. It bounds the sum of any probe within `slack`.
    #[inline(always)]
    pub fn links_if_nearer(&self, list: &SiteList, slack: Option<f32>) -> f32 {
        let simd = self.simd;
        let mut sum = simd.splat_f32s(0.0);
        let mut at = 0;
        while at < list.len() {
            let (mut apart, log_weights) = self.against(list, at);
            if let Some(slack) = slack {
                apart = simd.max_f32s(simd.sub_f32s(apart, simd.splat_f32s(slack)), simd.splat_f32s(0.0));
            }
            let cost = self.link_cost(apart, log_weights);
            sum = simd.sub_f32s(sum, keep_first(simd, list.len() - at, cost, 0.0));
            at += S::F32_LANES;
        }
        simd.reduce_sum_f32s(sum)
    }

    /// Minus log2 p, in a form that cannot overflow.
    #[inline(always)]
    fn link_cost(&self, apart: S::f32s, log_weights: S::f32s) -> S::f32s {
        let (simd, log_odds) = (self.simd, log_odds(self.simd, apart, log_weights, self.beta));
        let rest = log2_one_plus(simd, exp2(simd, simd.neg_f32s(simd.abs_f32s(log_odds))));
        simd.add_f32s(simd.max_f32s(log_odds, simd.splat_f32s(0.0)), rest)
    }

    /// The sum of log2 p in each lane. The list is filled up to whole vectors with [`Site::SURE_LINK`].
    #[inline(always)]
    pub fn links_by_lane(&self, list: &SiteList) -> S::f32s {
        let mut sum = self.simd.splat_f32s(0.0);
        let mut at = 0;
        while at < list.len() {
            let (apart, log_weights) = self.against(list, at);
            sum = self.simd.sub_f32s(sum, self.link_cost(apart, log_weights));
            at += S::F32_LANES;
        }
        sum
    }

    /// The Hastings correction of a jump to `there`: log2 of the proposal density there over that here. A jump lands a
    /// half angle of `scale * u/(1 - u)`, for uniform u, from one site of the list, which is padded with
    /// [`Site::SURE_LINK`].
    #[inline(always)]
    pub fn jump_bias(&self, there: S::u32s, list: &SiteList, largest_log_scale: f32) -> S::f32s {
        let simd = self.simd;
        let mut sums = [simd.splat_f32s(0.0); 2];
        let mut at = 0;
        while at < list.len() {
            let (apart, log_weights) = self.against(list, at);
            let scale = exp2(simd, simd.min_f32s(log_weights, simd.splat_f32s(largest_log_scale)));
            let is_real = simd.less_than_f32s(log_weights, simd.splat_f32s(Site::SURE_LINK.log_weight / 2.0));
            let mass = simd.select_f32s(is_real, scale, simd.splat_f32s(0.0));
            for (sum, apart) in sums.iter_mut().zip([apart, half_angle(simd, there, load(&list.angles, at))]) {
                let spread = simd.add_f32s(scale, apart);
                *sum = simd.add_f32s(*sum, simd.div_f32s(mass, simd.mul_f32s(spread, spread)));
            }
            at += S::F32_LANES;
        }
        log2(simd, simd.div_f32s(sums[1], sums[0]))
    }
}

/// 1 - q p from the [`log_odds`] against a link.
#[inline(always)]
pub fn unseen<S: Simd>(simd: S, log_odds: S::f32s, q: S::f32s) -> S::f32s {
    let (one, odds) = (simd.splat_f32s(1.0), exp2(simd, log_odds));
    simd.sub_f32s(one, simd.div_f32s(q, simd.add_f32s(one, odds)))
}

/// A running sum of log2(1 - q p), which multiplies several factors before it takes one logarithm.
pub struct NonLinkSum<S: Simd> {
    probe: Probe<S>,
    logs: S::f32s,
    product: S::f32s,
    factors: u32,
}

impl<S: Simd> NonLinkSum<S> {
    #[inline(always)]
    pub fn new(probe: Probe<S>) -> Self {
        Self { probe, logs: probe.simd.splat_f32s(0.0), product: probe.simd.splat_f32s(1.0), factors: 0 }
    }

    #[inline(always)]
    pub fn add(&mut self, list: &SiteList, range: Range<usize>) {
        let simd = self.probe.simd;
        let one = simd.splat_f32s(1.0);
        let mut at = range.start;
        while at < range.end {
            let (apart, log_weights) = self.probe.against(list, at);
            let unseen = unseen(simd, log_odds(simd, apart, log_weights, self.probe.beta), self.probe.q);
            self.product = simd.mul_f32s(self.product, keep_first(simd, range.end - at, unseen, 1.0));
            self.factors += 1;
            if self.factors == FACTORS_PER_LOG {
                self.logs = simd.add_f32s(self.logs, log2(simd, self.product));
                (self.product, self.factors) = (one, 0);
            }
            at += S::F32_LANES;
        }
    }

    #[inline(always)]
    pub fn by_lane(&self) -> S::f32s {
        self.probe.simd.add_f32s(self.logs, log2(self.probe.simd, self.product))
    }

    #[inline(always)]
    pub fn total(&self) -> f32 {
        self.probe.simd.reduce_sum_f32s(self.by_lane())
    }
}
