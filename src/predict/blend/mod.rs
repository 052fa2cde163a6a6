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

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use serde::{Deserialize, Serialize};

use super::evidence::Evidence;
use super::paths::PathIndex;
use super::scorer::Scorer;
use crate::embed::Samples;
use crate::error::{Result, require};
use crate::graph::Network;
use crate::model::{Model, Settings};
use crate::progress::{Part, Progress};
pub(crate) use doubt::Doubt;
use features::attributes::Column;
use features::{Describer, Extras};
use first_release::FirstReleaseScorer;
pub(crate) use folds::Cuts;
use learning::School;
use scoring::{BlendScorer, Geometry, Trained};
use structure::StructureScorer;

/// A trained blend, as a project saves it.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub(crate) enum BlendModel {
    Present(Trained),
    FirstRelease(first_release::Model),
}

/// What has been worked out on the way to a blend, and is not saved with it.
#[derive(Default, Clone)]
pub(super) struct Workings {
    structure: Option<Arc<StructureScorer>>,
    /// Kept only until the blend is trained.
    school: Option<Arc<School>>,
}

/// What a blend is trained on, and scores.
pub(super) struct Subject<'a> {
    pub network: &'a Network,
    pub index: &'a PathIndex,
    pub settings: &'a Settings,
    /// Never held while computing.
    pub workings: &'a Mutex<Workings>,
}

impl Subject<'_> {
    fn workings(&self) -> MutexGuard<'_, Workings> {
        self.workings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn schooled(&self, progress: &dyn Progress) -> Result<(Arc<StructureScorer>, Arc<School>)> {
        let Workings { structure, school } = self.workings().clone();
        if let Some(known) = structure.zip(school) {
            return Ok(known);
        }
        let (structure, school) = learning::learn(self.network, self.index, self.settings, progress)?;
        let (structure, school) = (Arc::new(structure), Arc::new(school));
        *self.workings() = Workings { structure: Some(structure.clone()), school: Some(school.clone()) };
        Ok((structure, school))
    }

    /// The part of a blend that needs no map: that of `known`, or else one that is learnt here.
    pub fn structure(&self, known: Option<&BlendModel>, progress: &dyn Progress) -> Result<Arc<dyn Scorer>> {
        let ready = self.workings().structure.clone();
        Ok(match (known, ready) {
            (Some(BlendModel::Present(trained)), _) => self.structure_of(trained, progress)?,
            (_, Some(ready)) => ready,
            _ => self.schooled(progress)?.0,
        })
    }

    fn structure_of(&self, trained: &Trained, progress: &dyn Progress) -> Result<Arc<StructureScorer>> {
        if let Some(known) = self.workings().structure.clone().filter(|known| known.committee == trained.structure) {
            return Ok(known);
        }
        let progress = Part::named(progress, "Describing the network", 0.0, 1.0);
        let describer = Describer::new(self.index, &extras(trained, self.network), trained.seed, &progress)?;
        require(describer.features(self.index) == trained.features, || {
            "the saved blend was trained on other features than this network has; give --fresh to train it again".into()
        })?;
        let structure = Arc::new(StructureScorer::new(trained.structure.clone(), describer, trained.seed));
        self.workings().structure = Some(structure.clone());
        Ok(structure)
    }
}

impl BlendModel {
    /// `geometry` has the T and gamma to sample at, and the whole network's samples. The network must have a node.
    pub(super) fn learn(subject: &Subject, geometry: (&Model, &Arc<Samples>), progress: &dyn Progress) -> Result<Self> {
        let (structure, school) = subject.schooled(&Part::new(progress, 0.0, 0.0))?;
        let trained = weighing::weigh(subject, (&structure, &school), geometry, progress)?;
        subject.workings().school = None;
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

    /// Whether a blend of `other` would have the same attributes to learn from. The two must have the same links.
    pub fn suits(network: &Network, other: &Network) -> bool {
        let telling = |network: &Network| {
            let names: Vec<String> = Column::telling(network).into_iter().map(|column| column.name).collect();
            network.attributes.iter().filter(|attribute| names.contains(&attribute.name)).cloned().collect::<Vec<_>>()
        };
        network.attributes == other.attributes || telling(network) == telling(other)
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
        subject: &Subject,
        samples: Arc<Samples>,
        progress: &dyn Progress,
    ) -> Result<Arc<dyn Scorer>> {
        let q = subject.settings.q;
        Ok(match self {
            Self::FirstRelease(model) => {
                Arc::new(FirstReleaseScorer::new(subject.network.graph(), samples, model.clone(), q))
            }
            Self::Present(trained) => Arc::new(BlendScorer {
                model: trained.clone(),
                structure: subject.structure_of(trained, progress)?,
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
