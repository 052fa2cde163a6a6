//! Finds where in the hyperbolic disk the nodes of a network most likely lie.
//!
//! A `Problem` holds what every attempt on one network shares. A `Chain` starts from the communities of `start/`, and
//! in each sweep offers every node a few `moves`, a `Batch` of nodes at a time. A move is judged by the node's links,
//! summed in `kernel.rs`, and by all its non-links: exactly in the `Field`, or quickly in the `Crowding`. `sampler.rs`
//! cools one chain into the map, and `ensemble.rs` keeps `Samples` from many. `paper.rs` is the paper's own search over
//! the same likelihood, and `imported.rs` fits a model to coordinates made elsewhere, among which `newcomers.rs` places
//! any new nodes.

mod batch;
mod chain;
mod crowding;
mod degree_weights;
mod ensemble;
pub mod field;
mod fit;
mod imported;
pub mod kernel;
pub mod lanes;
mod layers;
mod moves;
mod neighbourhood;
mod newcomers;
mod paper;
mod prior;
mod problem;
mod ring;
mod sampler;
mod samples;
pub mod site;
mod start;
#[cfg(test)]
mod tests;
mod warnings;
pub mod workloads;

pub(crate) use ensemble::{DENSE_DEGREE, SMALL_NODES, Starts, sample_posterior};
pub use imported::Imported;
pub use layers::Layers;
pub use samples::Samples;
pub use warnings::fit_warnings;

use hyperlens_graph::{Graph, Point, Progress, Result};

use crate::model::degree_tail::estimate_gamma;
use crate::model::{Map, Model, Preset, Settings};

/// Stands in where the degrees are too alike to have a tail.
const FALLBACK_GAMMA: f64 = 3.0;
const PRIOR_GAMMA_RANGE: (f64, f64) = (2.5, 3.0);

/// Gives every node of `graph` a place in the hyperbolic disk. The time is near-linear in the number
/// of links, except with [`Preset::Paper`], and the result does not depend on the number of threads.
///
/// ```
/// use hyperlens::{Network, Settings, Silent, embed};
/// let network = Network::from_links([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]);
/// let map = embed(network.graph(), &Settings::default(), &Silent)?;
/// assert_eq!(map.points.len(), 4);
/// # Ok::<(), hyperlens::Error>(())
/// ```
pub fn embed(graph: &Graph, settings: &Settings, progress: &dyn Progress) -> Result<Map> {
    settings.check()?;
    let gamma = gamma_for(graph, settings);
    if graph.link_count() == 0 {
        return Ok(ring(graph.node_count(), gamma, settings));
    }
    match settings.preset {
        Preset::Paper => paper::embed_as_in_paper(graph, settings, gamma, progress),
        _ => sampler::embed_by_sampling(graph, settings, gamma, progress),
    }
}

fn gamma_for(graph: &Graph, settings: &Settings) -> f64 {
    settings.gamma.or_else(|| estimate_gamma(graph).map(|tail| tail.gamma)).unwrap_or(FALLBACK_GAMMA)
}

/// The gamma of the radial prior. An estimate describes only the tail, but the prior covers every
/// node, so it is reined in: a flatter prior overrates the pairs of poorly linked nodes.
fn prior_gamma(settings: &Settings, gamma: f64) -> f64 {
    settings.gamma.unwrap_or(gamma.clamp(PRIOR_GAMMA_RANGE.0, PRIOR_GAMMA_RANGE.1))
}

/// The map of a network without links: every node on the rim, far from the others.
fn ring(nodes: usize, gamma: f64, settings: &Settings) -> Map {
    let radius = 4.0 * (nodes as f64 + 1.0).ln();
    let points = (0..nodes).map(|node| Point { r: radius, theta: std::f64::consts::TAU * node as f64 / nodes as f64 });
    Map {
        points: points.collect(),
        model: Model { radius, temperature: settings.temperature.unwrap_or(0.5), gamma, q: settings.q },
    }
}
