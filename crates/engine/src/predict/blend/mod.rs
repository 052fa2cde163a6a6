//! `blend`: hides some of the seen links, learns what gave them away, and looks for the same elsewhere.
//!
//! `learning.rs` goes through the `folds.rs` that the `Plan` asks for: random tenths of the links, or earlier moments
//! of a history. In each, a `Describer` gives the `features/` of the hidden links and of the pairs that `sampling.rs`
//! picks, and the `Committee` learn from them. That much is the method of `structure.rs`. `weighing.rs` then embeds a
//! few folds, on which the `Mixer` weighs structure against geometry. The `Calibration`, or for a history the
//! `Forecast`, turns the result into probabilities. `scoring.rs` asks them about the pairs of the whole network,
//! `contributions.rs` why one scores as it does, and `doubt.rs` about the seen links.

mod calibration;
mod committee;
mod contributions;
mod doubt;
mod examples;
mod features;
mod first_release;
mod folds;
mod forecast;
mod learning;
mod least_q;
mod mixer;
mod perceptron;
mod plan;
mod reliance;
mod sampling;
mod scales;
mod scoring;
mod structure;
#[cfg(test)]
mod tests;
mod weighing;

use std::sync::Arc;
use std::time::Instant;

use hyperlens_graph::{Network, Part, Progress, Result, flag_named, message, require};
use serde::{Deserialize, Serialize};

use super::Analysis;
use super::cache::{FROM_LEARNING, reusable};
use super::evidence::Evidence;
use super::scorer::Scorer;
use crate::embed::Samples;
use crate::model::{Model, Settings};
pub use doubt::Doubt;
use features::attributes::Column;
pub(super) use features::attributes::informative_attributes;
use features::{Describer, Extras};
use first_release::FirstReleaseScorer;
pub use folds::Cuts;
use learning::School;
use scoring::{BlendScorer, Geometry, Trained};
use structure::StructureScorer;

/// A trained blend, as a project saves it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum BlendModel {
    Present(Trained),
    FirstRelease(first_release::Model),
}

reusable!(StructureScorer: FROM_LEARNING, School: FROM_LEARNING);

impl Analysis {
    /// Trains the committee on folds of the network. The folds' results are kept until the blend is trained.
    fn learn_from_folds(&self, progress: &dyn Progress) -> Result<(Arc<StructureScorer>, Arc<School>)> {
        if let Some(known) = self.cache.get().zip(self.cache.get()) {
            return Ok(known);
        }
        let began = Instant::now();
        let (structure, folds) = learning::learn(self, progress)?;
        let (structure, folds) = (Arc::new(structure), Arc::new(folds));
        self.cache.keep(structure.clone(), began.elapsed().as_secs_f64());
        self.cache.keep(folds.clone(), 0.0);
        Ok((structure, folds))
    }

    pub(super) fn has_structure(&self) -> bool {
        self.cache.get::<StructureScorer>().is_some()
    }

    pub(super) fn seconds_for_structure(&self) -> f64 {
        self.cache.seconds_for::<StructureScorer>()
    }

    /// The part of a blend that needs no map: that of the trained blend if there is one, or else one that is learnt here.
    pub(super) fn structure(&self, progress: &dyn Progress) -> Result<Arc<dyn Scorer>> {
        Ok(match (self.cache.get::<BlendModel>().as_deref(), self.cache.get::<StructureScorer>()) {
            (Some(BlendModel::Present(trained)), _) => self.structure_of(trained, progress)?,
            (_, Some(ready)) => ready,
            _ => self.learn_from_folds(progress)?.0,
        })
    }

    fn structure_of(&self, trained: &Trained, progress: &dyn Progress) -> Result<Arc<StructureScorer>> {
        if let Some((known, _)) = self.cache.find(|known: &StructureScorer| known.committee == trained.structure) {
            return Ok(known);
        }
        let (index, progress) = (self.paths()?, Part::named(progress, "Describing the network", 0.0, 1.0));
        let describer = Describer::new(&index, &extras(trained, self.network()), trained.seed, &progress)?;
        require(describer.features(&index) == trained.features, || {
            message!["the saved blend was trained on other features than this network has";
                "give ", flag_named("fresh"), " to train it again"]
        })?;
        let structure = Arc::new(StructureScorer::new(trained.structure.clone(), describer, trained.seed));
        self.cache.keep(structure.clone(), 0.0);
        Ok(structure)
    }
}

impl BlendModel {
    /// `geometry` has the T and gamma to sample at, and the whole network's samples. The network must have a node.
    pub(super) fn learn(
        analysis: &Analysis,
        geometry: (&Model, &Arc<Samples>),
        progress: &dyn Progress,
    ) -> Result<Self> {
        let (structure, school) = analysis.learn_from_folds(&Part::new(progress, 0.0, 0.0))?;
        let trained = weighing::weigh(analysis, (&structure, &school), geometry, progress)?;
        analysis.cache.forget::<School>();
        Ok(Self::Present(trained))
    }

    /// Whether it can be used. For one read from a file.
    pub fn is_sound(&self) -> bool {
        match self {
            Self::Present(trained) => trained.is_sound(),
            Self::FirstRelease(model) => model.is_sound(),
        }
    }

    /// The share of each kind of evidence in what it has learnt, largest first. Empty if that is not known.
    pub fn reliance(&self) -> &[(Evidence, f32)] {
        if let Self::Present(trained) = self { &trained.reliance } else { &[] }
    }

    /// Whether it has learnt from a history.
    pub fn is_forecast(&self) -> bool {
        matches!(self, Self::Present(trained) if trained.forecast.is_some())
    }

    pub fn least_q(&self) -> Option<f64> {
        if let Self::Present(trained) = self { trained.least_q } else { None }
    }

    /// The chance of a pair with this score, and the estimate behind it, which no ceiling holds down.
    /// `settings` must give the results that it was trained under.
    pub(super) fn chance(&self, score: f64, settings: &Settings) -> Option<[f64; 2]> {
        let (shifted, q) = (settings.missing_ratio().map(|ratio| score + ratio.ln()), settings.q);
        match self {
            Self::Present(Trained { forecast: Some(forecast), .. }) => {
                Some([forecast.probability(score, settings.growth); 2])
            }
            Self::Present(trained) => {
                trained.calibration.zip(shifted).map(|(scale, score)| [scale.probability(score), scale.estimate(score)])
            }
            Self::FirstRelease(_) => {
                shifted.map(|score| [first_release::probability(score, q), first_release::estimate(score, q)])
            }
        }
    }

    /// `None` unless it has learnt from links hidden at random.
    pub(super) fn doubts(
        &self,
        network: &Network,
        under: (&Model, &Settings),
        progress: &dyn Progress,
    ) -> Option<Result<Vec<Doubt>>> {
        let Self::Present(trained @ Trained { forecast: None, .. }) = self else { return None };
        Some(doubt::doubts(trained, (network.graph(), &extras(trained, network)), under, progress))
    }

    pub(super) fn scorer(
        &self,
        analysis: &Analysis,
        samples: Arc<Samples>,
        progress: &dyn Progress,
    ) -> Result<Arc<dyn Scorer>> {
        let q = analysis.settings().q;
        Ok(match self {
            Self::FirstRelease(model) => {
                Arc::new(FirstReleaseScorer::new(analysis.network().graph(), samples, model.clone(), q))
            }
            Self::Present(trained) => Arc::new(BlendScorer {
                model: trained.clone(),
                structure: analysis.structure_of(trained, progress)?,
                geometry: Geometry::new(samples, q),
            }),
        })
    }
}

/// What `trained` was told about `network`.
fn extras(trained: &Trained, network: &Network) -> Extras {
    let named = |name: &String| network.attributes.iter().find(|attribute| attribute.name == *name);
    let columns = trained.attributes.iter().filter_map(named).map(|attribute| Column::new(attribute, network.graph()));
    let has_recency = network.graph().is_dated() && trained.kinds().contains(&Evidence::Recency);
    Extras { columns: columns.collect(), has_recency }
}
