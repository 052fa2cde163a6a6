//! The paper's estimate of T: the one at which an RHG has the network's clustering.

use std::f64::consts::TAU;

use hyperlens_graph::random::{mix, stream};
use hyperlens_graph::statistics::mean_clustering;
use hyperlens_graph::{Graph, Point, Progress, Result};
use rand::RngExt;

use crate::model::finite_size::FiniteSize;
use crate::model::generator::redraw;
use crate::model::{Map, Model, Settings};

/// The range that the paper explores. Its formula for R diverges towards T = 1.
const RANGE: (f64, f64) = (0.1, 0.9);
const HALVINGS: usize = 6;

/// Bisects on T, drawing graphs whose radii come from the network's degrees and whose angles are random.
pub(super) fn match_clustering(
    graph: &Graph,
    finite_size: &FiniteSize,
    settings: &Settings,
    progress: &dyn Progress,
) -> Result<f64> {
    let wanted = mean_clustering(graph);
    let (mut low, mut high) = RANGE;
    for _ in 0..HALVINGS {
        let temperature = (low + high) / 2.0;
        let map = map_of_degrees(graph, finite_size, temperature, settings);
        let (drawn, _) = redraw(&map, mix(settings.seed, 1), progress)?;
        if mean_clustering(&drawn) > wanted { low = temperature } else { high = temperature }
    }
    Ok((low + high) / 2.0)
}

/// Appendix F's R and radii, with random angles.
pub(super) fn map_of_degrees(graph: &Graph, finite_size: &FiniteSize, temperature: f64, settings: &Settings) -> Map {
    let mut random = stream(settings.seed, u64::MAX);
    let point = |node| Point {
        r: finite_size.node_radius(graph.degree(node), temperature),
        theta: random.random_range(0.0..TAU),
    };
    let model = Model { radius: finite_size.radius(temperature), temperature, gamma: finite_size.gamma, q: settings.q };
    Map::new(graph.nodes().map(point).collect(), model)
}
