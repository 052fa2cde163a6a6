//! From the log-odds of a hidden link to the probability of an unseen one.
//!
//! With a share h hidden, a pair of link probability p has odds h q p/(1 - q p) of being hidden. Its probability of
//! being unseen is (1 - q) p/(1 - q p), a multiple of those odds. That estimate can exceed 1, so it is bent smoothly
//! towards a ceiling. The ceiling, the bend and the lift are fitted on held-out pairs.

use serde::{Deserialize, Serialize};

use super::examples::{Example, HIDDEN_SHARE, Scored};
use crate::model::finite_size::bisect;

/// The log of the estimate from which a pair counts as likely.
const LIKELY: f64 = -2.0;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Calibration {
    /// Added to the log-odds to give the log of the estimate.
    shift: f64,
    /// The extra slope of that log among the likely pairs. It undoes the shrinkage that weight decay causes.
    lift: f64,
    ceiling: f64,
    /// The higher, the later and the more sharply the estimate bends.
    bend: f64,
}

impl Calibration {
    pub fn is_sound(&self) -> bool {
        self.shift.abs() < 1e3
            && (-0.9..=10.0).contains(&self.lift)
            && (0.0..=1.0).contains(&self.ceiling)
            && (0.5..=100.0).contains(&self.bend)
    }

    pub fn probability(&self, log_odds: f64) -> f64 {
        self.log_probability(log_odds).exp()
    }

    #[inline(always)]
    fn log_probability(&self, log_odds: f64) -> f64 {
        let estimate = log_odds + self.shift;
        let lifted = estimate + self.lift * (estimate - LIKELY).max(0.0);
        -(self.ceiling.powf(-self.bend) + (-self.bend * lifted).exp()).ln() / self.bend
    }

    /// `cases` have the log-odds of a model that has not seen them. `q` is below 1.
    pub fn fit(cases: &Scored, q: f64) -> Self {
        let odds_of_certainty = HIDDEN_SHARE * q / (1.0 - q);
        let plain = Self { shift: -odds_of_certainty.ln(), lift: 0.0, ceiling: 1.0, bend: 1.0 };
        // Pairs with a lower estimate are hardly bent, so they say nothing about the bend.
        let likely: Vec<&(Example, f32)> = cases.iter().filter(|case| f64::from(case.1) + plain.shift > -2.5).collect();
        let loss = |trial: &Self| {
            let loss = |(example, log_odds): &&(Example, f32)| {
                example.loss((trial.log_probability(f64::from(*log_odds)) - plain.shift) as f32)
            };
            // A prior keeps the lift small and the ceiling below 1, since no amount of data proves certainty.
            likely.iter().step_by(likely.len() / 5000 + 1).map(loss).sum::<f64>() + 12.0 * trial.lift * trial.lift
                - 8.0 * trial.ceiling.ln()
                - 0.6 * (1.0 - trial.ceiling).ln()
        };
        let ceilings = [0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.85, 0.9, 0.93, 0.96, 0.98, 0.99];
        let trials =
            ceilings.into_iter().flat_map(|ceiling| [2.0, 4.0, 8.0].map(|bend| Self { ceiling, bend, ..plain }));
        let trials = trials.flat_map(|trial| [-0.2, -0.1, 0.0, 0.1, 0.2, 0.35, 0.5].map(|lift| Self { lift, ..trial }));
        // Few hidden links lie this high, so the mean of the likely trials is steadier than the best.
        let trials: Vec<(f64, Self)> = trials.map(|trial| (loss(&trial), trial)).collect();
        let least = trials.iter().map(|trial| trial.0).fold(f64::INFINITY, f64::min);
        let sum =
            |of: fn(&Self) -> f64| trials.iter().map(|(loss, trial)| (least - loss).exp() * of(trial)).sum::<f64>();
        let mean = |of: fn(&Self) -> f64| sum(of) / sum(|_| 1.0);
        let (lift, ceiling, bend) = (mean(|trial| trial.lift), mean(|trial| trial.ceiling), mean(|trial| trial.bend));
        Self { lift, ceiling, bend, ..plain }
    }

    /// The number of unseen links among the pairs that `cases` stand for.
    pub fn expected_links(&self, cases: &Scored) -> f64 {
        self.expected_among(&pooled(cases))
    }

    fn expected_among(&self, pooled: &[(f64, f64)]) -> f64 {
        pooled.iter().map(|&(log_odds, pairs)| pairs * self.probability(log_odds)).sum()
    }

    /// Every count is a little larger in the whole network than in a fold, but no more links are missing from it.
    /// So the estimates for `cases`, which are of the whole network, are scaled to add up to `links`.
    pub fn adding_up_to(self, links: f64, cases: &Scored) -> Self {
        let (shifted, pooled) = (|by: f64| Self { shift: self.shift + by, ..self }, pooled(cases));
        shifted(bisect(-1.0, 1.0, |by| shifted(by).expected_among(&pooled) > links))
    }
}

/// The log-odds of the open pairs, each with the number of pairs that have about those. A sum over these is far quicker.
fn pooled(cases: &Scored) -> Vec<(f64, f64)> {
    const STEP: f32 = 0.02;
    const LEAST: f32 = -40.0;
    let mut pairs = vec![0.0; (2.0 * -LEAST / STEP) as usize + 1];
    for (example, log_odds) in cases.iter().filter(|(example, _)| !example.is_hidden) {
        let step = (((log_odds - LEAST) / STEP + 0.5) as usize).min(pairs.len() - 1);
        pairs[step] += f64::from(example.weight());
    }
    let steps = pairs.into_iter().enumerate().filter(|&(_, pairs)| pairs > 0.0);
    steps.map(|(step, pairs)| (f64::from(LEAST + STEP * step as f32), pairs)).collect()
}
