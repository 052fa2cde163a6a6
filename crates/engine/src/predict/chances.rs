//! Turns a method's scores into probabilities. That is cheap, so the growth and the assumed q can change freely.

use std::sync::Arc;

use super::Analysis;
use super::blend::BlendModel;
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
        Some(Chances { law, settings: *self.settings() })
    }
}

impl Chances {
    pub(super) fn of_log_odds(settings: &Settings) -> Self {
        Self { law: Law::LogOdds, settings: *settings }
    }

    pub fn probability(&self, score: f64) -> Option<f64> {
        self.with_estimate(score).map(|[probability, _]| probability)
    }

    /// Whether q asks for more missing links among such pairs than there are pairs.
    pub fn is_beyond_certainty(&self, score: f64) -> bool {
        self.with_estimate(score).is_some_and(|[_, estimate]| estimate > 1.0)
    }

    /// Whether the probabilities are of links to come, and not of links that are missing at random.
    pub fn is_forecast(&self) -> bool {
        matches!(&self.law, Law::Blend(model) if model.is_forecast())
    }

    fn with_estimate(&self, score: f64) -> Option<[f64; 2]> {
        let at_own_q = match &self.law {
            Law::Blend(model) => return model.chance(score, &self.settings),
            Law::LogOdds => return Some([(1.0 + (-score).exp()).recip(); 2]),
            Law::Posterior => score,
            Law::Distance(model) => model.missing_probability(-score)?,
        };
        let estimate = at_own_q * self.settings.missing_ratio()?;
        Some([estimate.min(1.0), estimate])
    }
}
