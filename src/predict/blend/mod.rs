//! `blend`: hides some of the seen links, learns what gave them away, and looks for the same elsewhere.
//!
//! Each `Fold` hides other links and samples the rest afresh. A `Describer` gives the `Features` of its hidden links
//! and of some non-links, as `Example`s. A `Logistic` model is fitted to those, and a `Forest` corrects it. The
//! `BlendScorer` describes the pairs of the whole network in the same way, and asks the two.

mod example;
mod features;
mod fold;
mod logistic;
mod trees;

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::candidates::CandidateFinder;
use super::paths::{PathIndex, Paths};
use super::scorer::Scorer;
use crate::embed::Samples;
use crate::error::{Result, require};
use crate::graph::{Graph, NodeId};
use crate::model::{Model, Preset, Settings};
use crate::progress::{Part, Progress};
use example::{HIDDEN_SHARE, STAGE};
use features::{Describer, Features};
use fold::Fold;
use logistic::Logistic;
use trees::Forest;

/// Every network has a few pairs that look certain and are no links, too few to learn from.
const MOST_PROBABLE: f64 = 0.96;
/// How sharply probabilities bend towards that.
const BEND: f64 = 6.0;

/// Turns a pair's features into the log-odds that it is one of the links hidden for training.
/// Projects save it, so a change to it or to the features needs a new format version.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct BlendModel {
    logistic: Logistic,
    /// Corrects the logistic model near the top of the ranking.
    forest: Forest,
}

impl BlendModel {
    /// `model` gives the T and gamma to sample at.
    pub fn learn(graph: &Graph, model: &Model, settings: &Settings, progress: &dyn Progress) -> Result<Self> {
        // A small network hides few links each time, and can afford to hide them more often.
        let wanted = match settings.preset {
            Preset::Fast => 1500.0,
            Preset::Default | Preset::Paper => 3000.0,
            Preset::Thorough => 20_000.0,
        };
        let folds_needed = wanted / (HIDDEN_SHARE * graph.link_count() as f64);
        let fold_count = if folds_needed < 1.0 / 3.0 { 1 } else { (folds_needed.ceil() as usize).clamp(2, 6) };
        let mut guide: Option<Logistic> = None;
        let mut examples = Vec::new();
        for number in 0..fold_count {
            let share = |number: usize| 0.9 * number as f64 / fold_count as f64;
            let part = Part::named(progress, STAGE, share(number), share(number + 1));
            let fold = Fold::new(graph, number, model, settings, &Part::new(&part, 0.0, 0.9))?;
            let part = Part::new(&part, 0.9, 1.0);
            let guide = match &guide {
                Some(guide) => guide,
                None => guide.insert(Logistic::fit(&fold.examples(None, &Part::new(&part, 0.0, 0.0))?, &part)?),
            };
            examples.extend(fold.examples(Some(guide), &part)?);
        }
        let logistic = Logistic::fit(&examples, progress)?;
        let forest = Forest::fit(&examples, &logistic, &Part::named(progress, STAGE, 0.9, 1.0))?;
        Ok(Self { logistic, forest })
    }

    /// Fails unless the model can be used. For one read from a file.
    pub fn check(&self) -> Result<()> {
        require(self.logistic.is_sound() && self.forest.is_sound(), || "the blend model is damaged".into())
    }

    fn log_odds(&self, features: &Features) -> f32 {
        let log_odds = self.logistic.log_odds(features);
        log_odds + self.forest.correction(features, log_odds)
    }
}

pub(super) struct BlendScorer {
    describer: Describer,
    model: Arc<BlendModel>,
    q: f64,
}

impl BlendScorer {
    pub fn new(graph: &Graph, samples: Arc<Samples>, model: Arc<BlendModel>, q: f64) -> Self {
        Self { describer: Describer::new(graph, samples, q, 1.0), model, q }
    }
}

impl Scorer for BlendScorer {
    fn score_row(&self, paths: &mut Paths, targets: &[NodeId], scores: &mut Vec<f64>) {
        self.describer.describe_row(paths, targets, |_, features| scores.push(self.model.log_odds(features).into()));
    }

    fn candidate_finders(&self, index: &PathIndex) -> Vec<Box<dyn CandidateFinder>> {
        self.describer.candidate_finders(index)
    }

    /// With a share h hidden, a pair of link probability p has odds h q p/(1 - q p) of being hidden,
    /// and probability (1 - q) p/(1 - q p) of being unseen. So the one is a multiple of the other.
    fn probability(&self, score: f64) -> Option<f64> {
        let estimate = score.exp() * (1.0 - self.q) / (HIDDEN_SHARE * self.q);
        // An estimate can overshoot 1, so it is bent to approach a ceiling instead.
        (self.q < 1.0).then(|| (MOST_PROBABLE.powf(-BEND) + estimate.powf(-BEND)).powf(-1.0 / BEND))
    }
}
