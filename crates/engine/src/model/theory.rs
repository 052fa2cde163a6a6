//! What ranking by true distance achieves on an RHG, from the paper's Section III and Appendices D and E.
//!
//! Everything follows from the density n(x) of distances between nodes and the link probability p(x).

use std::f64::consts::PI;

use super::generator::PairDistances;
use super::{Map, Model};

/// The step of the integrals over distance.
const STEP: f64 = 1.0 / 32.0;

/// The shares of all pairs that are seen links, hidden links and non-links.
#[derive(Debug, Clone, Copy, Default)]
pub struct PairShares {
    pub seen: f64,
    pub hidden: f64,
    pub non_links: f64,
}

/// The result of predicting every unlinked pair up to one distance x.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Rates {
    /// tpr(x): the share of the hidden links that are found.
    pub true_positive: f64,
    /// fpr(x): the share of the non-links that are predicted.
    pub false_positive: f64,
    /// pr(x): the share of the predictions that are hidden links; `None` where there are none yet.
    pub precision: Option<f64>,
    /// n(x)p(x): the share of all pairs that are linked, seen or not, for each unit of distance around x.
    pub link_density: f64,
}

/// How pairs of each kind accumulate with distance, measured or predicted. Some links must be hidden.
#[derive(Debug, Clone)]
pub struct DistanceRanking {
    step: f64,
    /// Entry `i` holds the pairs closer than `i * step`.
    within: Vec<PairShares>,
    total: PairShares,
}

impl DistanceRanking {
    /// Accumulates the pairs in consecutive bins of width `step`.
    pub fn from_bins(step: f64, bins: impl Iterator<Item = PairShares>) -> Self {
        let mut total = PairShares::default();
        let mut within = vec![total];
        for bin in bins {
            total.seen += bin.seen;
            total.hidden += bin.hidden;
            total.non_links += bin.non_links;
            within.push(total);
        }
        Self { step, within, total }
    }

    /// Predicts from the paper's n(x) = 4α² exp(x/2 - R) / (π (2α - 1)²), which holds for large N and gamma above 2.
    /// That overcounts the farthest pairs, so it is cut off where it has counted them all.
    pub fn by_formula(model: &Model) -> Self {
        let alpha = (model.gamma - 1.0) / 2.0;
        let scale = 8.0 / PI * (alpha / (2.0 * alpha - 1.0)).powi(2) * (-model.radius).exp();
        Self::predicted(model, |distance| (scale * (distance / 2.0).exp_m1()).min(1.0))
    }

    /// Predicts from the exact n(x) of this map's radii and uniform angles.
    pub fn by_radii(map: &Map) -> Self {
        let distances = PairDistances::of_radii(map.points.iter().map(|point| point.r));
        Self::predicted(&map.model, |distance| distances.share_within(distance))
    }

    fn predicted(model: &Model, share_within: impl Fn(f64) -> f64) -> Self {
        let edges: Vec<f64> =
            (0..=(2.0 * model.radius / STEP) as u32 + 1).map(|edge| share_within(f64::from(edge) * STEP)).collect();
        let bins = edges.windows(2).enumerate().map(|(bin, ends)| {
            let pairs = ends[1] - ends[0];
            let links = pairs * model.link_probability((bin as f64 + 0.5) * STEP);
            PairShares { seen: model.q * links, hidden: (1.0 - model.q) * links, non_links: pairs - links }
        });
        Self::from_bins(STEP, bins)
    }

    fn within(&self, distance: f64) -> PairShares {
        self.within.get((distance / self.step).round() as usize).copied().unwrap_or(self.total)
    }

    /// The rates at `distance`, with the link density averaged over `reach` to either side.
    pub fn rates(&self, distance: f64, reach: f64) -> Rates {
        let [before, here, after] = [distance - reach, distance, distance + reach].map(|x| self.within(x));
        let predicted = here.hidden + here.non_links;
        Rates {
            true_positive: here.hidden / self.total.hidden,
            false_positive: here.non_links / self.total.non_links,
            precision: (predicted > 0.0).then(|| here.hidden / predicted),
            link_density: ((after.seen - before.seen) + (after.hidden - before.hidden)) / (2.0 * reach),
        }
    }

    /// ∫ tpr d fpr.
    pub fn auc(&self) -> f64 {
        let area =
            |ends: &[PairShares]| (ends[0].hidden + ends[1].hidden) / 2.0 * (ends[1].non_links - ends[0].non_links);
        self.within.windows(2).map(area).sum::<f64>() / (self.total.hidden * self.total.non_links)
    }

    /// ∫ pr d tpr.
    pub fn aupr(&self) -> f64 {
        let area = |ends: &[PairShares]| {
            let (hits, false_alarms) = (ends[0].hidden + ends[1].hidden, ends[0].non_links + ends[1].non_links);
            if hits > 0.0 { hits / (hits + false_alarms) * (ends[1].hidden - ends[0].hidden) } else { 0.0 }
        };
        self.within.windows(2).map(area).sum::<f64>() / self.total.hidden
    }

    /// pr(x) where there are as many predictions as hidden links.
    pub fn precision(&self) -> f64 {
        let cut = self.within.iter().find(|shares| shares.hidden + shares.non_links >= self.total.hidden);
        cut.map_or(1.0, |shares| shares.hidden / (shares.hidden + shares.non_links))
    }
}

/// The paper's law for AUPR under angular noise of amplitude a: a^(2 - 4α) (A + B (R + 2 ln(a/2))²).
///
/// It holds once the noise is wider than the reach of a rim node's links. The paper leaves A and B open.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NoiseScaling {
    exponent: f64,
    radius: f64,
    /// The law's A.
    pub constant: f64,
    /// The law's B.
    pub slope: f64,
}

impl NoiseScaling {
    /// Fits A and B to pairs of amplitude and AUPR, by least relative error. `None` for fewer than three.
    pub fn fit(model: &Model, measured: &[(f64, f64)]) -> Option<Self> {
        let mut law = Self { exponent: 4.0 - 2.0 * model.gamma, radius: model.radius, constant: 0.0, slope: 0.0 };
        let [mut weights, mut sum_x, mut sum_y, mut sum_xx, mut sum_xy] = [0.0; 5];
        for &(amplitude, aupr) in measured {
            let (x, y) = (law.abscissa(amplitude), aupr / amplitude.powf(law.exponent));
            let weight = (y * y).recip();
            weights += weight;
            sum_x += weight * x;
            sum_y += weight * y;
            sum_xx += weight * x * x;
            sum_xy += weight * x * y;
        }
        law.slope = (weights * sum_xy - sum_x * sum_y) / (weights * sum_xx - sum_x * sum_x);
        law.constant = (sum_y - law.slope * sum_x) / weights;
        (measured.len() >= 3 && law.constant.is_finite()).then_some(law)
    }

    fn abscissa(&self, amplitude: f64) -> f64 {
        (self.radius + 2.0 * (amplitude / 2.0).ln()).powi(2)
    }

    pub fn aupr(&self, amplitude: f64) -> f64 {
        amplitude.powf(self.exponent) * (self.constant + self.slope * self.abscissa(amplitude))
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;

    use super::*;
    use crate::model::generator::{RhgSettings, generate};

    fn model(temperature: f64) -> Model {
        Model { radius: 30.0, temperature, gamma: 2.5, q: 0.5 }
    }

    #[test]
    fn zero_temperature_is_perfectly_predictable() {
        let ranking = DistanceRanking::by_formula(&model(0.0));
        for score in [ranking.auc(), ranking.aupr(), ranking.precision()] {
            assert!((score - 1.0).abs() < 1e-9);
        }
    }

    #[test]
    fn the_integrals_match_their_closed_form_at_half_temperature() {
        // There I(z; T) = atan z, for z = exp((x - R)/2), and its limit πT / sin πT is π/2.
        let ranking = DistanceRanking::by_formula(&model(0.5));
        for distance in [26.0, 30.0, 33.0, 40.0] {
            let (z, rates) = (((distance - 30.0) / 2f64).exp(), ranking.rates(distance, STEP));
            assert!((rates.true_positive - z.atan() / (PI / 2.0)).abs() < 1e-4);
            assert!((rates.precision.unwrap() - 0.5 * z.atan() / (z - 0.5 * z.atan())).abs() < 1e-4);
            let density = 9.0 / PI * (distance / 2.0 - 30.0).exp() / (1.0 + z * z);
            assert!((rates.link_density / density - 1.0).abs() < 1e-3);
        }
    }

    #[test]
    fn the_exact_density_approaches_the_formula() {
        let map =
            generate(&RhgSettings { nodes: 20_000, gamma: 3.0, q: 0.5, ..Default::default() }, &Silent).unwrap().map;
        let [formula, exact] = [DistanceRanking::by_formula(&map.model), DistanceRanking::by_radii(&map)];
        let density = |ranking: &DistanceRanking| ranking.rates(map.model.radius, 0.25).link_density;
        assert!((density(&formula) / density(&exact) - 1.0).abs() < 0.06);
        assert!((formula.aupr() - exact.aupr()).abs() < 0.01);
    }

    #[test]
    fn the_noise_law_is_recovered_from_its_own_values() {
        let law = |a: f64| (0.002 + 1e-4 * (30.0 + 2.0 * (a / 2.0).ln()).powi(2)) / a;
        let measured = [0.01, 0.1, 1.0].map(|a| (a, law(a)));
        let fitted = NoiseScaling::fit(&model(0.1), &measured).unwrap();
        assert!((fitted.aupr(0.3) / law(0.3) - 1.0).abs() < 1e-9);
        assert_eq!(NoiseScaling::fit(&model(0.1), &measured[..2]), None);
    }
}
