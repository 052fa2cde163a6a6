//! Scores the pairs of the whole network with a trained blend.

use std::sync::Arc;

use hyperlens_graph::random::stream;
use hyperlens_graph::{Graph, Link, NodeId, Result};
use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::calibration::Calibration;
use super::committee::Committee;
use super::contributions::{PairInputs, contributions};
use super::examples::HIDDEN_SHARE;
use super::features::sink::{Evidence, Feature};
use super::features::{FeatureExtractor, START};
use super::forecast::Forecast;
use super::learning::FoldResults;
use super::mixer::{Mixer, ModelScores};
use super::screen::Hints;
use super::structure::StructureScorer;
use crate::embed::Samples;
use crate::predict::candidates::{Finders, Search};
use crate::predict::facts::FactWeights;
use crate::predict::paths::{PathIndex, Paths};
use crate::predict::posterior::PosteriorScorer;
use crate::predict::scorer::Scorer;

/// Candidates come from this many chains. The other finders make up for the rest.
const CANDIDATE_CHAINS: usize = 4;

/// A trained blend. Projects save it, so a change to it or to the features needs a new format version.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Trained {
    pub(super) features: Vec<Feature>,
    /// The names of the attributes that it compares at the two ends.
    pub(super) attributes: Vec<String>,
    /// The facts by which it finds look-alikes. A blend of format version 2 has none.
    #[serde(default)]
    pub(super) facts: Vec<FactWeights>,
    pub(super) structure: Committee,
    pub(super) mixer: Mixer,
    /// The R of its geometry, if that heeds the difference of the radii.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(super) radius: Option<f64>,
    /// `None` at a q of 1, and for a forecast.
    pub(super) calibration: Option<Calibration>,
    /// `Some` if the blend has learnt from a history.
    pub(super) forecast: Option<Forecast>,
    pub(super) least_q: Option<f64>,
    /// The share of each kind of evidence, largest first.
    pub(super) reliance: Vec<(Evidence, f32)>,
    /// The seed of the whole network's features.
    pub(super) seed: u64,
}

impl Trained {
    /// A blend that gives no probabilities yet.
    pub(super) fn new(
        results: &FoldResults,
        structure: Committee,
        mixer: Mixer,
        reliance: Vec<(Evidence, f32)>,
    ) -> Self {
        let FoldResults { features, extras, .. } = results;
        let attributes = extras.columns.iter().map(|column| column.name.clone()).collect();
        let facts = extras.look_alikes.as_ref().map(|known| known.facts.clone()).unwrap_or_default();
        let (features, seed, calibration, forecast, least_q) = (features.clone(), START, None, None, None);
        Self {
            features,
            attributes,
            facts,
            structure,
            mixer,
            radius: None,
            calibration,
            forecast,
            least_q,
            reliance,
            seed,
        }
    }

    pub(super) fn is_sound(&self) -> bool {
        self.structure.is_sound(self.features.len())
            && self.mixer.is_sound()
            && self.facts.iter().all(FactWeights::is_sound)
            && self.calibration.iter().all(Calibration::is_sound)
            && self.forecast.iter().all(Forecast::is_sound)
            && self.radius.iter().all(|radius| radius.abs() < 1e4)
            && self.least_q.iter().all(|q| (0.0..=1.0).contains(q))
    }
}

/// The posterior, as the log-odds of a hidden link.
pub(super) struct Geometry {
    posterior: PosteriorScorer,
    odds_scale: f64,
}

impl Geometry {
    /// See [`PosteriorScorer::in_disk`] for `radius`.
    pub fn new(samples: Arc<Samples>, q: f64, radius: Option<f64>) -> Self {
        // Above this q the posterior's odds rest on too few samples to be steady.
        let q = q.min(0.9);
        Self { posterior: PosteriorScorer::new(samples, q).in_disk(radius), odds_scale: HIDDEN_SHARE * q / (1.0 - q) }
    }

    #[inline(always)]
    fn log_odds(&self, posterior: f64) -> f32 {
        ((posterior * self.odds_scale) as f32 + 1e-20).ln()
    }

    pub fn of_pair(&self, a: NodeId, b: NodeId) -> f32 {
        let mut scores = Vec::new();
        self.posterior.score_from(a, &[b], &mut scores);
        self.log_odds(scores[0])
    }
}

/// Whether the map says nothing of a pair: it spans two components, reverses a seen arc, or is about new nodes.
pub(super) fn is_off_the_map(graph: &Graph, extractor: &FeatureExtractor, (a, b): Link) -> bool {
    extractor.new.is_some() || extractor.are_apart(a, b) || (graph.is_directed() && graph.has_link(a, b))
}

/// A few open pairs, drawn evenly. If a node is `kept`, they all have it, at the same end of each pair as it is here.
pub(super) fn ordinary_pairs(graph: &Graph, kept: [Option<NodeId>; 2], seed: u64) -> Vec<Link> {
    let mut random = stream(seed, 0x0D1A);
    let pairs =
        std::iter::repeat_with(|| kept.map(|end| end.unwrap_or_else(|| random.random_range(graph.nodes()))).into());
    pairs.take(1_000_000).filter(|&pair| graph.is_open(pair)).take(48).collect()
}

pub(super) struct BlendScorer {
    pub model: Trained,
    pub structure: Arc<StructureScorer>,
    /// `None` for the blend of new nodes.
    pub geometry: Option<Geometry>,
}

impl Scorer for BlendScorer {
    fn score_row(&self, paths: &mut Paths, targets: &[NodeId], scores: &mut Vec<f64>) {
        let (graph, source, first, mut posteriors) = (paths.graph(), paths.source(), scores.len(), Vec::new());
        self.geometry.iter().for_each(|geometry| geometry.posterior.score_row(paths, targets, &mut posteriors));
        self.structure.score_row(paths, targets, scores);
        for (at, (score, &target)) in scores[first..].iter_mut().zip(targets).enumerate() {
            let is_off_the_map = is_off_the_map(graph, &self.structure.extractor, (source, target));
            let geometry = self.geometry.as_ref().map_or(0.0, |geometry| geometry.log_odds(posteriors[at]));
            let both = ModelScores { structure: *score as f32, geometry, is_off_the_map };
            *score = self.model.mixer.log_odds(both).into();
        }
    }

    fn candidate_finders(&self, search: &Search) -> Result<Finders> {
        let mut finders = self.structure.candidate_finders(search)?;
        if let Some(geometry) = &self.geometry {
            finders.push(Box::new(geometry.posterior.nearby(CANDIDATE_CHAINS, search)?));
        }
        Ok(finders)
    }

    fn contributions(&self, index: &PathIndex, pair: Link) -> Vec<(Evidence, f64)> {
        let (graph, mut paths, extractor) = (&index.graph, Paths::new(index), &self.structure.extractor);
        let mut inputs = |(a, b): Link| {
            paths.start(a.min(b));
            paths.is_backward = graph.is_directed() && a > b;
            let mut features = Vec::<f32>::new();
            extractor.describe_row(&mut paths, &[a.max(b)], &mut features);
            let is_off_the_map = is_off_the_map(graph, extractor, (a, b));
            let geometry = self.geometry.as_ref().map_or(0.0, |geometry| geometry.of_pair(a, b));
            PairInputs { features, geometry, is_off_the_map }
        };
        // A new node's pair is set against that node's other pairs, as only such have been learnt about.
        let kept = match &extractor.new {
            Some(new) if new.contains(pair.0) => [Some(pair.0), None],
            Some(_) => [None, Some(pair.1)],
            None => [None; 2],
        };
        let ordinary = Vec::from_iter(ordinary_pairs(graph, kept, self.model.seed).into_iter().map(&mut inputs));
        let mut parts = contributions(&self.model, &inputs(pair), &ordinary);
        parts.retain(|part| self.geometry.is_some() || part.0 != Evidence::Geometry);
        parts
    }

    fn hints(&self, search: &Search) -> Result<Option<Hints>> {
        let geometry = self.geometry.as_ref().map(|geometry| geometry.posterior.rough());
        Ok(self.structure.hints(search)?.map(|hints| Hints { geometry, ..hints }))
    }

    fn min_candidates(&self, nodes: usize) -> usize {
        self.structure.min_candidates(nodes)
    }

    fn max_nodes_for_all_pairs(&self) -> usize {
        self.structure.max_nodes_for_all_pairs()
    }
}
