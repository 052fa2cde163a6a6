//! Scores the pairs of the whole network with a trained blend.

use std::sync::{Arc, OnceLock};

use rand::RngExt;
use serde::{Deserialize, Serialize};

use super::calibration::Calibration;
use super::committee::Committee;
use super::contributions::{Explained, Inputs, contributions};
use super::examples::HIDDEN_SHARE;
use super::features::Describer;
use super::features::sink::{Evidence, Feature, kinds_of};
use super::forecast::Forecast;
use super::mixer::{Mixer, Opinions};
use crate::embed::Samples;
use crate::graph::{Graph, Link, NodeId};
use crate::predict::candidates::{CandidateFinder, ThreeSteps, TwoSteps, WeightProduct};
use crate::predict::paths::{PathIndex, Paths};
use crate::predict::posterior::PosteriorScorer;
use crate::predict::rows::{directions, visit_rows};
use crate::predict::scorer::Scorer;
use crate::progress::Silent;
use crate::random::stream;

/// Projects save this, so a change to it or to the features needs a new format version.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct Trained {
    pub(super) features: Vec<Feature>,
    /// The names of the attributes that it uses.
    pub(super) attributes: Vec<String>,
    pub(super) structure: Committee,
    pub(super) mixer: Mixer,
    /// `None` at a q of 1, and for a forecast.
    pub(super) calibration: Option<Calibration>,
    /// Present if it has learnt from a history.
    pub(super) forecast: Option<Forecast>,
    pub(super) least_q: Option<f64>,
    /// The share of each kind of evidence, largest first.
    pub(super) reliance: Vec<(Evidence, f32)>,
    /// Of the whole network's features.
    pub(super) seed: u64,
}

impl Trained {
    pub(super) fn kinds(&self) -> Vec<Evidence> {
        kinds_of(&self.features)
    }

    pub(super) fn is_sound(&self) -> bool {
        self.structure.is_sound(self.features.len())
            && self.mixer.is_sound()
            && self.calibration.iter().all(Calibration::is_sound)
            && self.forecast.iter().all(Forecast::is_sound)
            && self.least_q.iter().all(|q| (0.0..=1.0).contains(q))
    }
}

/// The posterior, as the log-odds of a hidden link.
pub(super) struct Geometry {
    posterior: PosteriorScorer,
    odds_scale: f64,
}

impl Geometry {
    pub fn new(samples: Arc<Samples>, q: f64) -> Self {
        // Above this q the posterior's odds rest on too few samples to be steady.
        let q = q.min(0.9);
        Self { posterior: PosteriorScorer::new(samples, q), odds_scale: HIDDEN_SHARE * q / (1.0 - q) }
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

pub(super) fn is_off_the_map(graph: &Graph, describer: &Describer, (a, b): Link) -> bool {
    describer.are_apart(a, b) || (graph.is_directed() && graph.has_link(a, b))
}

/// A few open pairs, drawn evenly.
pub(super) fn ordinary_pairs(graph: &Graph, seed: u64) -> Vec<Link> {
    let mut random = stream(seed, 0x0D1A);
    let pairs = std::iter::repeat_with(|| (random.random_range(graph.nodes()), random.random_range(graph.nodes())));
    pairs.take(1_000_000).filter(|&pair| graph.is_open(pair)).take(48).collect()
}

pub(super) struct BlendScorer {
    model: Trained,
    describer: Arc<Describer>,
    geometry: Geometry,
    /// The two finders that are costly to make.
    finders: OnceLock<(Vicinity, WeightProduct)>,
}

impl BlendScorer {
    pub fn new(model: Trained, describer: Arc<Describer>, geometry: Geometry) -> Self {
        Self { model, describer, geometry, finders: OnceLock::new() }
    }

    /// For each node, the typical odds of its pairs with strangers. The best pairs that no short path joins, such as a
    /// stray piece and a hub, are those of two such sought-after nodes.
    fn appeal(&self, index: &PathIndex) -> Vec<f32> {
        const STRANGERS: usize = 6;
        let (graph, mut random) = (&index.graph, stream(self.model.seed, 0xA99E));
        // The same ones for every node, from both sides and all degrees.
        let by_degree = graph.nodes_by_degree();
        let mut stranger = |side: usize, number: usize| {
            let of_side: Vec<&NodeId> =
                by_degree.iter().filter(|&&node| !graph.is_two_mode() || graph.side(node) != side).collect();
            of_side
                .get(
                    (of_side.len() as f32).powf((number as f32 + random.random::<f32>()) / STRANGERS as f32) as usize
                        - 1,
                )
                .map(|&&node| node)
        };
        let strangers: [Vec<NodeId>; 2] =
            [0, 1].map(|side| (0..STRANGERS).filter_map(|number| stranger(side, number)).collect());
        let mut sums = vec![[0.0f32; STRANGERS]; graph.node_count()];
        let rows = visit_rows(index, 2 * STRANGERS, (&Silent, ""), Vec::new, |rows, row, number| {
            let (side, place) = (number / STRANGERS, number % STRANGERS);
            let Some(&stranger) = strangers[side].get(place).filter(|_| side == 0 || graph.is_two_mode()) else {
                return;
            };
            for &is_backward in directions(graph) {
                row.start(stranger, is_backward);
                row.targets.extend(graph.nodes().filter(|&node| graph.side(node) == side));
                self.score(row);
                rows.push((place, row.targets.clone(), row.scores.clone()));
            }
        });
        for (place, nodes, scores) in rows.into_iter().flatten().flatten() {
            nodes
                .iter()
                .zip(scores)
                .for_each(|(&node, score)| sums[node as usize][place] += score.clamp(-30.0, 0.0).exp() as f32);
        }
        let typical = |odds: &[f32; STRANGERS]| {
            (odds.iter().map(|odds| (odds + 1e-13).ln()).sum::<f32>() / STRANGERS as f32).exp()
        };
        let greatest = sums.iter().map(typical).fold(f32::MIN_POSITIVE, f32::max);
        sums.iter().map(|odds| typical(odds) / greatest).collect()
    }
}

impl Scorer for BlendScorer {
    fn score_row(&self, paths: &mut Paths, targets: &[NodeId], scores: &mut Vec<f64>) {
        let (graph, source, first) = (paths.graph(), paths.source(), scores.len());
        self.geometry.posterior.score_row(paths, targets, scores);
        self.describer.describe_in_batches(paths, targets, 64, &mut Vec::<f32>::new(), |done, features| {
            for (at, structure) in (done..).zip(self.model.structure.log_odds(features)) {
                let is_off_the_map = is_off_the_map(graph, &self.describer, (source, targets[at]));
                let geometry = self.geometry.log_odds(scores[first + at]);
                scores[first + at] = self.model.mixer.log_odds(Opinions { structure, geometry, is_off_the_map }).into();
            }
            features.clear();
        });
    }

    fn candidate_finders(&self, index: &PathIndex) -> Vec<Box<dyn CandidateFinder>> {
        let make = || (Vicinity(Arc::new(self.describer.vicinity())), WeightProduct::new(self.appeal(index), 1e9));
        // Not `get_or_init`, in which a thread of the pool could come to wait for itself.
        let (vicinity, appeal) = self.finders.get().cloned().unwrap_or_else(make);
        self.finders.get_or_init(|| (vicinity.clone(), appeal.clone()));
        let mut finders = self.geometry.posterior.candidate_finders(index);
        finders.extend([
            Box::new(TwoSteps::best_first(index)) as Box<dyn CandidateFinder>,
            Box::new(ThreeSteps),
            Box::new(vicinity),
            Box::new(appeal),
        ]);
        finders
    }

    fn contributions(&self, index: &PathIndex, pair: Link) -> Vec<(Evidence, f64)> {
        let (graph, mut paths) = (&index.graph, Paths::new(index));
        let mut inputs = |(a, b): Link| {
            paths.start(a.min(b));
            paths.is_backward = graph.is_directed() && a > b;
            let mut features = Vec::<f32>::new();
            self.describer.describe_row(&mut paths, &[a.max(b)], &mut features);
            Inputs {
                features,
                geometry: self.geometry.of_pair(a, b),
                is_off_the_map: is_off_the_map(graph, &self.describer, (a, b)),
            }
        };
        let ordinary: Vec<Inputs> = ordinary_pairs(graph, self.model.seed).into_iter().map(&mut inputs).collect();
        let Trained { features, structure, mixer, .. } = &self.model;
        contributions(&Explained { kinds: self.model.kinds(), features, structure, mixer }, &inputs(pair), &ordinary)
    }

    // It has many finders, and a pair costs it much.
    fn least_candidates(&self, nodes: usize) -> usize {
        (8 * nodes).min(40_000).max(2 * nodes)
    }

    fn most_nodes_in_full(&self) -> usize {
        800
    }
}

/// Pairs of which one lies in the other's ball.
#[derive(Clone)]
struct Vicinity(Arc<Graph>);

impl CandidateFinder for Vicinity {
    fn propose(&self, paths: &mut Paths, _: f32, found: &mut Vec<NodeId>) {
        found.extend(self.0.neighbours(paths.source()));
    }

    fn reaches(&self) -> (f32, f32) {
        (1.0, 1.0)
    }
}
