//! What every chain on one network shares.

use hyperlens_graph::statistics::triangles_by_slot;
use hyperlens_graph::{Graph, Progress, Result, proceed};

use super::degree_weights::DegreeWeights;
use super::layers::Layers;
use super::prior::Prior;
use crate::model::finite_size::FiniteSize;

pub(super) struct Problem<'a> {
    pub graph: &'a Graph,
    pub q: f64,
    /// Where the chains start from.
    pub temperature: f64,
    pub prior: Prior,
    pub log_weights: Vec<f32>,
    pub layers: Layers,
    /// The common neighbours of each link's ends, by slot.
    pub triangles: Vec<u32>,
}

impl<'a> Problem<'a> {
    /// The graph must have a link.
    pub fn new(graph: &'a Graph, q: f64, temperature: f64, gamma: f64, progress: &dyn Progress) -> Result<Self> {
        let finite_size = FiniteSize::new(graph, gamma, q);
        let weights = DegreeWeights::new(graph, temperature, q);
        let edge = weights.log_weight(finite_size.rim_degree);
        let log_weight = |node| weights.log_weight((graph.degree(node) as f64).max(finite_size.rim_degree));
        proceed(progress)?;
        Ok(Self {
            graph,
            q,
            temperature,
            prior: Prior { edge, slope: finite_size.gamma as f32 - 1.0 },
            log_weights: graph.nodes().map(log_weight).collect(),
            layers: Layers::new(graph),
            triangles: triangles_by_slot(graph, progress)?,
        })
    }
}
