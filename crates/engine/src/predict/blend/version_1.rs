//! Scores with the blend in a project of format version 1. Such a blend can be read and used, but not trained.

use std::sync::Arc;

use hyperlens_graph::statistics::local_clustering;
use hyperlens_graph::{Graph, NodeId, Result};
use serde::{Deserialize, Serialize};

use crate::embed::Samples;
use crate::embed::lanes::log2;
use crate::predict::candidates::{CommonNeighbourFinder, Finders, L3Finder, Search};
use crate::predict::paths::Paths;
use crate::predict::posterior::PosteriorScorer;
use crate::predict::scorer::Scorer;

const HIDDEN_SHARE: f64 = 0.15;
const LARGEST_Q: f64 = 0.9;
/// The probabilities bend towards this ceiling, as sharply as `BEND` says.
const CEILING: f64 = 0.96;
const BEND: f64 = 6.0;

/// A logistic regression on twelve features and twelve products, which trees correct.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Version1Blend {
    logistic: Logistic,
    forest: Forest,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Logistic {
    weights: [f32; 24],
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Forest {
    /// The trees fade in over one unit of log-odds above this.
    floor: f32,
    trees: Vec<Tree>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Tree {
    /// Each split: the index of a feature, or 12 for the regression's output, and the threshold that it must exceed.
    #[serde(rename = "questions")]
    splits: [(usize, f32); 4],
    leaves: [f32; 16],
}

impl Version1Blend {
    pub(super) fn is_sound(&self) -> bool {
        let Self { logistic, forest } = self;
        let mut numbers = logistic.weights.iter().chain(forest.trees.iter().flat_map(|tree| &tree.leaves));
        let mut splits = forest.trees.iter().flat_map(|tree| tree.splits);
        forest.floor.is_finite() && numbers.all(|number| number.abs() < 1e6) && splits.all(|(input, _)| input <= 12)
    }

    fn log_odds(&self, features: [f32; 12]) -> f32 {
        let [posterior, low, high, common, resource, _, l3, .., local] = features;
        let (near, degrees) = ((posterior.max(-12.0) + 4.0) / 4.0, (low + high - 4.0) / 2.0);
        let products = [
            1.0,
            (posterior + 3.0).max(0.0),
            (posterior + 8.0).min(0.0),
            near * resource,
            near * l3,
            near * degrees,
            near * local,
            l3 * degrees,
            resource * degrees,
            l3.min(1.0),
            l3 * resource / 3.0,
            common * low / 2.0,
        ];
        // The terms go into four partial sums, so that the scores match the saved ones to the last bit.
        let mut sums = [0.0; 4];
        for (at, (term, weight)) in features.iter().chain(&products).zip(self.logistic.weights).enumerate() {
            sums[at % 4] += term * weight;
        }
        let log_odds: f32 = sums.iter().sum();
        if log_odds <= self.forest.floor {
            return log_odds;
        }
        let is_above = |&(input, cut): &(usize, f32)| features.get(input).copied().unwrap_or(log_odds) > cut;
        let leaf = |tree: &Tree| {
            tree.leaves[tree.splits.iter().fold(0, |leaf, split| 2 * leaf + usize::from(is_above(split)))]
        };
        log_odds + (log_odds - self.forest.floor).min(1.0) * self.forest.trees.iter().map(leaf).sum::<f32>()
    }
}

pub(super) struct Version1Scorer {
    model: Version1Blend,
    posterior: PosteriorScorer,
    clustering: Vec<f32>,
    q: f64,
}

impl Version1Scorer {
    pub fn new(graph: &Graph, samples: Arc<Samples>, model: Version1Blend, q: f64) -> Self {
        let clustering = local_clustering(graph).into_iter().map(|clustering| clustering as f32).collect();
        Self { model, posterior: PosteriorScorer::new(samples, q.min(LARGEST_Q)), clustering, q }
    }

    fn features(&self, paths: &mut Paths, target: NodeId, posterior: f64) -> [f32; 12] {
        let ln = |value: f32| std::f32::consts::LN_2 * log2(pulp::Scalar, value);
        let end = |node: NodeId| (paths.graph().degree(node).max(1) as f32, self.clustering[node as usize]);
        let (own, other) = (end(paths.source()), end(target));
        let ((low, low_clustering), (high, high_clustering)) = if own < other { (own, other) } else { (other, own) };
        let (shared, q) = (paths.shared(target), self.q.min(LARGEST_Q));
        [
            ln(posterior as f32 * (q / (1.0 - q)) as f32 + 1e-12),
            ln(low),
            ln(high),
            ln(shared.count.max(1.0)),
            ln(1.0 + 20.0 * shared.resource),
            ln(1.0 + 5.0 * paths.cra(target)),
            ln(1.0 + 30.0 * paths.l3(target)),
            paths.jaccard(target),
            shared.count / low,
            low_clustering,
            high_clustering,
            shared.count.min(1.0),
        ]
    }
}

impl Scorer for Version1Scorer {
    fn score_row(&self, paths: &mut Paths, targets: &[NodeId], scores: &mut Vec<f64>) {
        let first = scores.len();
        self.posterior.score_row(paths, targets, scores);
        for (score, &target) in scores[first..].iter_mut().zip(targets) {
            *score = self.model.log_odds(self.features(paths, target, *score)).into();
        }
    }

    fn candidate_finders(&self, search: &Search) -> Result<Finders> {
        let mut finders = self.posterior.candidate_finders(search)?;
        finders.push(Box::new(CommonNeighbourFinder::new(search.index)));
        finders.push(Box::new(L3Finder));
        Ok(finders)
    }
}

/// The probability of an unseen link, at a `q` below 1.
pub(super) fn probability(score: f64, q: f64) -> f64 {
    let estimate = score.exp() * (1.0 - q) / (HIDDEN_SHARE * q);
    (CEILING.powf(-BEND) + estimate.powf(-BEND)).powf(-1.0 / BEND)
}
