//! What every chain on one network shares.

use std::sync::OnceLock;

use hyperlens_graph::statistics::triangles_by_slot;
use hyperlens_graph::{Graph, Progress, Result};

use super::degree_weights::DegreeWeights;
use super::layers::Layers;
use super::prior::Prior;
use crate::model::Settings;
use crate::model::finite_size::FiniteSize;

/// The number of common neighbours of each link's ends, counted on first use. One value serves one graph.
#[derive(Default)]
pub(crate) struct Triangles(OnceLock<Vec<u32>>);

impl Triangles {
    pub fn by_slot(&self, graph: &Graph, progress: &dyn Progress) -> Result<&[u32]> {
        // The counting stays outside `get_or_init`, where a thread of the pool could come to wait for itself.
        let counts = if self.0.get().is_none() { triangles_by_slot(graph, progress)? } else { Vec::new() };
        Ok(self.0.get_or_init(|| counts))
    }
}

pub(super) struct Problem<'a> {
    pub graph: &'a Graph,
    pub settings: Settings,
    /// The gamma that the map reports. The prior may use another.
    pub gamma: f64,
    /// The T that the chains start at.
    pub temperature: f64,
    pub prior: Prior,
    pub log_weights: Vec<f32>,
    pub layers: Layers,
}

impl<'a> Problem<'a> {
    /// The graph must have a link.
    pub fn new(graph: &'a Graph, settings: &Settings, temperature: f64, gamma: f64) -> Self {
        // An estimate of gamma describes only the tail, but the prior covers every node, so it is clamped. A flatter
        // prior would overrate the pairs of poorly linked nodes.
        let finite_size = FiniteSize::new(graph, settings.gamma.unwrap_or(gamma.clamp(2.5, 3.0)), settings.q);
        let weights = DegreeWeights::new(graph, temperature, settings.q);
        let edge = weights.log_weight(finite_size.rim_degree);
        let log_weight = |node| weights.log_weight((graph.degree(node) as f64).max(finite_size.rim_degree));
        let prior = Prior { edge, slope: finite_size.gamma as f32 - 1.0 };
        let log_weights = graph.nodes().map(log_weight).collect();
        Self { graph, settings: *settings, gamma, temperature, prior, log_weights, layers: Layers::new(graph) }
    }
}
