//! Turns a method's scores into probabilities. That is cheap, so the settings behind it can change freely.

use std::sync::Arc;

use super::Analysis;
use super::blend::{BlendModel, ForecastCheck};
use super::groundwork::Stage;
use super::methods::Method;
use crate::model::{Map, Model, Settings};

#[derive(Debug, Clone)]
pub struct Chances {
    law: Law,
    settings: Settings,
}

#[derive(Debug, Clone)]
enum Law {
    Distance(Model),
    /// The score is the probability.
    Posterior,
    Blend(Arc<BlendModel>),
    /// The score is the log-odds, whatever q is.
    LogOdds,
}

#[doc(hidden)]
impl Analysis {
    /// `None` if `method` gives none, or has not been fitted. Only `blend` tells a directed pair from its reverse.
    pub fn chances(&self, method: Method) -> Option<Chances> {
        let law = match method.last_stage()? {
            Stage::BlendModel => Law::Blend(self.cache.get()?),
            _ if self.network().graph().is_directed() => return None,
            Stage::Samples => Law::Posterior,
            Stage::Map => Law::Distance(self.cache.get::<Map>()?.plain_model()),
        };
        let mut settings = *self.settings();
        if settings.is_q_open && matches!(law, Law::Blend(_)) {
            settings.assume = settings.assume.or(self.least_round_q().filter(|&least| least > settings.q));
        }
        Some(Chances { law, settings })
    }

    /// The lowest q that the data allows, rounded down to two decimals.
    pub fn least_round_q(&self) -> Option<f64> {
        self.least_q().map(|least| (100.0 * least).floor() / 100.0)
    }
}

impl Chances {
    /// The chances of new nodes, which no setting changes.
    pub(super) fn of_log_odds() -> Self {
        Self { law: Law::LogOdds, settings: Settings::default() }
    }

    pub fn probability(&self, score: f64) -> Option<f64> {
        let at_assumed_q = |at_own_q: f64| Some((at_own_q * self.settings.missing_ratio()?).min(1.0));
        let chance = match &self.law {
            Law::Blend(model) => model.probability(score, &self.settings)?,
            Law::LogOdds => (1.0 + (-score).exp()).recip(),
            Law::Posterior => at_assumed_q(score)?,
            Law::Distance(model) => at_assumed_q(model.missing_probability(-score)?)?,
        };
        Some(with_odds_times(chance, self.settings.scale))
    }

    /// The q that the probabilities are for.
    pub fn assumed_q(&self) -> f64 {
        self.settings.assumed_q()
    }

    /// Whether the probabilities are of links to come, and not of links that are missing at random.
    pub fn is_forecast(&self) -> bool {
        matches!(&self.law, Law::Blend(model) if model.is_forecast())
    }

    /// How a forecast did at an earlier cut of its history. `None` if this is no forecast, or was not checked.
    pub fn forecast_check(&self) -> Option<ForecastCheck> {
        if let Law::Blend(model) = &self.law { model.forecast_check() } else { None }
    }
}

/// The probability whose odds are `factor` times those of `chance`. A factor of 1 changes no bit.
pub fn with_odds_times(chance: f64, factor: f64) -> f64 {
    (factor * chance / (1.0 + (factor - 1.0) * chance)).min(1.0)
}
