//! What `blend` knows about a pair.

use std::sync::Arc;

use crate::embed::Samples;
use crate::embed::lanes::log2;
use crate::graph::{Graph, NodeId, statistics::local_clustering};
use crate::predict::candidates::{CandidateFinder, ThreeSteps, TwoSteps};
use crate::predict::paths::{PathIndex, Paths};
use crate::predict::posterior::PosteriorScorer;
use crate::predict::scorer::Scorer;

pub(super) const FEATURE_COUNT: usize = 12;

/// Counts and sums are on log scales. The low end is the one with fewer links.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Features {
    /// The log of the posterior, as the odds of a seen link.
    pub posterior: f32,
    pub low_degree: f32,
    pub high_degree: f32,
    /// Common neighbours.
    pub common: f32,
    /// Resource allocation.
    pub resource: f32,
    pub cra: f32,
    pub l3: f32,
    pub jaccard: f32,
    /// The shared part of the low end's neighbours.
    pub overlap: f32,
    pub low_clustering: f32,
    pub high_clustering: f32,
    /// 1 if there is a common neighbour.
    pub is_local: f32,
}

impl Features {
    /// A saved model refers to the features by their place in this list.
    #[inline]
    pub fn in_order(&self) -> [f32; FEATURE_COUNT] {
        let Self {
            posterior,
            low_degree,
            high_degree,
            common,
            resource,
            cra,
            l3,
            jaccard,
            overlap,
            low_clustering,
            high_clustering,
            is_local,
        } = *self;
        [
            posterior,
            low_degree,
            high_degree,
            common,
            resource,
            cra,
            l3,
            jaccard,
            overlap,
            low_clustering,
            high_clustering,
            is_local,
        ]
    }
}

/// Above this q the posterior's odds rest on too few samples to be a steady feature.
const LARGEST_Q: f64 = 0.9;
/// Counts in a fold are scaled up, so that what is learnt there suits the whole network; but only by
/// this power of the links it lacks, since the same count is also firmer evidence in the whole.
const COMPENSATION: f32 = 0.4;

pub(super) struct Describer {
    posterior: PosteriorScorer,
    odds_scale: f32,
    clustering: Vec<f32>,
    /// What each link counts for.
    scale: f32,
}

#[derive(Clone, Copy, PartialEq, PartialOrd)]
struct End {
    degree: f32,
    clustering: f32,
}

#[inline]
fn ln(value: f32) -> f32 {
    std::f32::consts::LN_2 * log2(pulp::Scalar, value)
}

impl Describer {
    /// `kept` is the share of the network's links that `graph` holds.
    pub fn new(graph: &Graph, samples: Arc<Samples>, q: f64, kept: f32) -> Self {
        let q = q.min(LARGEST_Q);
        let clustering = local_clustering(graph).into_iter().map(|clustering| clustering as f32).collect();
        Self {
            posterior: PosteriorScorer::new(samples, q),
            odds_scale: (q / (1.0 - q)) as f32,
            clustering,
            scale: kept.powf(-COMPENSATION),
        }
    }

    pub fn candidate_finders(&self, index: &PathIndex) -> Vec<Box<dyn CandidateFinder>> {
        let mut finders = self.posterior.candidate_finders(index);
        finders.push(Box::new(TwoSteps::new(index)));
        finders.push(Box::new(ThreeSteps));
        finders
    }

    /// Calls `receive` with the position of each target and the features of its pair with the source.
    #[inline]
    pub fn describe_row(&self, paths: &mut Paths, targets: &[NodeId], mut receive: impl FnMut(usize, &Features)) {
        let mut posteriors = Vec::new();
        self.posterior.score_row(paths, targets, &mut posteriors);
        let (graph, source) = (paths.graph(), paths.source());
        let scale = self.scale;
        let end =
            |node: NodeId| End { degree: graph.degree(node).max(1) as f32, clustering: self.clustering[node as usize] };
        let own = end(source);
        for (at, (&target, posterior)) in targets.iter().zip(posteriors).enumerate() {
            let other = end(target);
            let (low, high) = if own < other { (own, other) } else { (other, own) };
            let mut features = Features {
                posterior: ln(posterior as f32 * self.odds_scale + 1e-12),
                low_degree: ln(1.0 + (low.degree - 1.0) * scale),
                high_degree: ln(1.0 + (high.degree - 1.0) * scale),
                l3: ln(1.0 + 30.0 * scale * scale * paths.l3(target)),
                low_clustering: low.clustering * scale,
                high_clustering: high.clustering * scale,
                ..Features::default()
            };
            let shared = paths.shared(target);
            if shared.count > 0.0 {
                features.common = ln(1.0 + (shared.count - 1.0) * scale * scale);
                features.resource = ln(1.0 + 20.0 * scale * shared.resource);
                features.cra = ln(1.0 + 5.0 * scale.powi(3) * paths.cra(target));
                features.jaccard = paths.jaccard(target) * scale;
                features.overlap = shared.count / low.degree * scale;
                features.is_local = 1.0;
            }
            receive(at, &features);
        }
    }
}
