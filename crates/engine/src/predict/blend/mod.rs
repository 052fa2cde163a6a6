//! `blend`: hides some of the seen links, learns what gave them away, and looks for the same elsewhere.
//!
//! `learning.rs` goes through the `folds.rs` that the `Plan` asks for: random tenths of the links, or earlier moments
//! of a history. In each, a `FeatureExtractor` gives the `features/` of the hidden links and of the pairs that
//! `sampling.rs` picks, and the `Committee` trains on them. That much is the method of `structure.rs`. `weighing.rs`
//! then embeds a few folds, on which the `Mixer` weighs structure against geometry. The `Calibration`, or for a history
//! the `Forecast` with its `self_check.rs`, turns the result into probabilities. `scoring.rs` scores the pairs of the
//! whole network, `contributions.rs` explains one score, and `doubt.rs` judges the seen links. `new_nodes.rs` trains a
//! blend of its own for nodes that have not been studied yet, and `screen.rs` a quick imitation for long questions.

mod calibration;
mod committee;
mod contributions;
mod doubt;
mod examples;
mod features;
mod folds;
mod forecast;
mod learning;
mod least_q;
mod mixer;
mod new_nodes;
mod perceptron;
mod plan;
mod reliance;
mod sampling;
mod scales;
mod scoring;
mod screen;
mod self_check;
mod structure;
#[cfg(test)]
mod tests;
mod version_1;
mod weighing;

use std::sync::Arc;
use std::time::Instant;

use hyperlens_graph::{Part, Progress, Result, flag_named, message, proceed, require};
use serde::{Deserialize, Serialize};

use super::Analysis;
use super::cache::{FROM_LEARNING, Ingredient, reusable};
use super::evidence::Evidence;
use super::scorer::Scorer;
use crate::model::Settings;
pub use doubt::Doubt;
pub(super) use doubt::doubts;
pub use features::arcs::weight_rank;
use features::attributes::Column;
pub(super) use features::attributes::worth_comparing;
pub use features::nodes::NodeFeatures;
pub(super) use features::nodes::detail;
use features::{Extras, FeatureExtractor};
pub use folds::Cuts;
use learning::FoldResults;
use scoring::{BlendScorer, Geometry, Trained};
pub(super) use screen::{Hints, Screen};
pub use self_check::ForecastCheck;
pub(super) use structure::StructureScorer;
use version_1::Version1Scorer;

/// A trained blend, as a project saves it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
#[expect(clippy::large_enum_variant, reason = "A network has just one, behind an `Arc`.")]
pub enum BlendModel {
    Current(Trained),
    Version1(version_1::Version1Blend),
}

reusable!(StructureScorer: FROM_LEARNING, FoldResults: FROM_LEARNING, NodeFeatures: &[Ingredient::Links]);

impl Analysis {
    /// Trains the committee on folds of the network. The folds' results are kept until the blend is trained.
    fn learn_from_folds(&self, progress: &dyn Progress) -> Result<(Arc<StructureScorer>, Arc<FoldResults>)> {
        if let Some(known) = self.cache.get().zip(self.cache.get()) {
            return Ok(known);
        }
        let began = Instant::now();
        let (structure, folds) = learning::learn(self, None, progress)?;
        let (structure, folds) = (Arc::new(structure), Arc::new(folds));
        self.cache.keep(structure.clone(), began.elapsed().as_secs_f64());
        self.cache.keep(folds.clone(), 0.0);
        Ok((structure, folds))
    }

    /// The part of a blend that needs no map: that of the trained blend if there is one, or else one that is learnt
    /// here.
    pub(super) fn structure(&self, progress: &dyn Progress) -> Result<Arc<dyn Scorer>> {
        Ok(match (self.cache.get::<BlendModel>().as_deref(), self.cache.get::<StructureScorer>()) {
            (Some(BlendModel::Current(trained)), _) => self.structure_of(trained, progress)?,
            (_, Some(ready)) => ready,
            _ => self.learn_from_folds(progress)?.0,
        })
    }

    fn structure_of(&self, trained: &Trained, progress: &dyn Progress) -> Result<Arc<StructureScorer>> {
        if let Some((known, _)) = self.cache.find(|known: &StructureScorer| known.committee == trained.structure) {
            return Ok(known);
        }
        let (index, progress) = (self.paths()?, Part::named(progress, "Describing the network", 0.0, 1.0));
        let extractor = self.extractor(&self.extras(trained, &progress)?, trained.seed, &progress)?;
        require(extractor.features(&index) == trained.features, || {
            message!["the saved blend was trained on other features than this network has";
                "give ", flag_named("fresh"), " to train it again"]
        })?;
        let structure = Arc::new(StructureScorer::new(trained.structure.clone(), extractor, trained.seed));
        self.cache.keep(structure.clone(), 0.0);
        Ok(structure)
    }

    /// The features of the whole network.
    fn extractor(&self, extras: &Extras, seed: u64, progress: &dyn Progress) -> Result<FeatureExtractor> {
        proceed(progress)?;
        let known = self.cache.find(|known: &NodeFeatures| known.seed == seed).map(|(known, _)| Ok(known));
        let nodes = known.unwrap_or_else(|| NodeFeatures::new(&*self.paths()?, seed, progress).map(Arc::new))?;
        self.cache.keep(nodes.clone(), 0.0);
        FeatureExtractor::with_nodes(self.network().graph(), nodes, extras, progress)
    }

    /// The optional inputs that `trained` used, taken from this network.
    fn extras(&self, trained: &Trained, progress: &dyn Progress) -> Result<Extras> {
        let (network, graph) = (self.network(), self.network().graph());
        let named = |name: &String| network.attributes.iter().find(|attribute| attribute.name == *name);
        let columns =
            trained.attributes.iter().filter_map(named).map(|attribute| Column::new(attribute, graph)).collect();
        let used_recency = trained.features.iter().any(|feature| feature.evidence == Evidence::Recency);
        let look_alikes = self.look_alikes_by(&trained.facts, progress)?;
        let typed_paths = self.typed_paths(progress)?;
        Ok(Extras { columns, look_alikes, typed_paths, new: None, has_recency: used_recency && graph.is_dated() })
    }
}

impl BlendModel {
    /// The analysis should have its map, its samples and its folds' results by now. The network must have a node.
    pub(super) fn learn(analysis: &Analysis, progress: &dyn Progress) -> Result<Self> {
        let trained = weighing::weigh(analysis, progress)?;
        analysis.cache.forget::<FoldResults>();
        Ok(Self::Current(trained))
    }

    /// Whether a model that was read from a file can be used.
    pub fn is_sound(&self) -> bool {
        match self {
            Self::Current(trained) => trained.is_sound(),
            Self::Version1(model) => model.is_sound(),
        }
    }

    /// The share of each kind of evidence in what it has learnt, largest first. Empty if that is not known.
    pub fn reliance(&self) -> &[(Evidence, f32)] {
        if let Self::Current(trained) = self { &trained.reliance } else { &[] }
    }

    /// Whether it has learnt from a history.
    pub fn is_forecast(&self) -> bool {
        matches!(self, Self::Current(trained) if trained.forecast.is_some())
    }

    pub(super) fn forecast_check(&self) -> Option<ForecastCheck> {
        if let Self::Current(trained) = self { trained.forecast?.check } else { None }
    }

    pub fn least_q(&self) -> Option<f64> {
        if let Self::Current(trained) = self { trained.least_q } else { None }
    }

    /// The probability of a pair with this score. `settings` must rank like those that the model was trained under.
    pub(super) fn probability(&self, score: f64, settings: &Settings) -> Option<f64> {
        let shifted = settings.missing_ratio().map(|ratio| score + ratio.ln());
        match self {
            Self::Current(Trained { forecast: Some(forecast), .. }) => {
                Some(forecast.probability(score, settings.growth))
            }
            Self::Current(trained) => Some(trained.calibration?.probability(shifted?)),
            Self::Version1(_) => Some(version_1::probability(shifted?, settings.q)),
        }
    }

    /// `None` for a forecast and for a blend of format version 1.
    pub(super) fn trained_on_random_folds(&self) -> Option<&Trained> {
        if let Self::Current(trained @ Trained { forecast: None, .. }) = self { Some(trained) } else { None }
    }

    pub(super) fn scorer(&self, analysis: &Analysis, progress: &dyn Progress) -> Result<Arc<dyn Scorer>> {
        let (samples, q) = (analysis.samples(progress)?, analysis.settings().q);
        Ok(match self {
            Self::Version1(model) => {
                Arc::new(Version1Scorer::new(analysis.network().graph(), samples, model.clone(), q))
            }
            Self::Current(trained) => Arc::new(BlendScorer {
                model: trained.clone(),
                structure: analysis.structure_of(trained, progress)?,
                geometry: Some(Geometry::new(samples, q, trained.radius)),
            }),
        })
    }
}
