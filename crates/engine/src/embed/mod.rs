//! Finds where in the hyperbolic disk the nodes of a network most likely lie.
//!
//! A `Problem` holds what all chains on one network share. A `Chain` starts from the communities of `start/`, and in
//! each sweep offers every node a few `moves`, a `Batch` of nodes at a time. A move is judged by the node's links,
//! summed in `kernel.rs`, and by its non-links, summed exactly in the `Field` or approximately in `ExpectedLinks`.
//! Between sweeps, `roles/` draws the nodes' roles and fits their table. `sampler.rs` cools one chain into the map, and
//! `ensemble.rs` keeps `Samples` from many. `paper.rs` is the paper's own search over the same likelihood.
//! `imported.rs` fits a model to coordinates made elsewhere, and `newcomers.rs` places any new nodes among them.

mod batch;
mod chain;
mod degree_weights;
mod ensemble;
mod expected_links;
mod field;
mod fit;
mod imported;
mod kernel;
pub(crate) mod lanes;
mod layers;
mod moves;
mod near_pairs;
mod neighbourhood;
mod newcomers;
mod paper;
mod prior;
mod problem;
mod ring;
mod roles;
mod sampler;
mod samples;
pub(crate) mod site;
mod start;
#[cfg(test)]
mod tests;
mod warnings;
pub mod workloads;

pub(crate) use ensemble::{
    DENSE_DEGREE, HIGH_DEGREE, SMALL_NODES, Starts, bytes_to_sample, roles_for_posterior, sample_posterior,
};
pub use imported::Imported;
pub use layers::Layers;
pub(crate) use newcomers::first_guesses;
pub use newcomers::{Whereabouts, whereabouts};
pub(crate) use problem::Triangles;
pub use samples::Samples;
pub use warnings::fit_warnings;

use hyperlens_graph::{Graph, LAST_RESORT, Point, Progress, Result, fits_in_memory, memory_in_words, require_memory};

use crate::model::degree_tail::estimate_gamma;
use crate::model::roles::Roles;
use crate::model::{Map, Model, Preset, Settings};

/// The gamma to use when the degrees are too alike to have a tail.
const FALLBACK_GAMMA: f64 = 3.0;

/// Gives every node of `graph` a place in the hyperbolic disk, and a role. The time is near-linear in the number
/// of links, except with [`Preset::Paper`], and the result does not depend on the number of threads.
///
/// ```
/// # mod hyperlens { pub use {hyperlens_engine::{embed::embed, model::*}, hyperlens_graph::*}; }
/// use hyperlens::{Network, Settings, Silent, embed};
/// let network = Network::from_links([("a", "b"), ("b", "c"), ("c", "a"), ("c", "d")]);
/// let map = embed(network.graph(), &Settings::default(), &Silent)?;
/// assert_eq!(map.points.len(), 4);
/// # Ok::<(), hyperlens::Error>(())
/// ```
pub fn embed(graph: &Graph, settings: &Settings, progress: &dyn Progress) -> Result<Map> {
    embed_sharing(graph, &Triangles::default(), settings, progress)
}

/// Like [`embed`], but takes the graph's triangle counts from `shared`, or leaves them there for later work.
pub(crate) fn embed_sharing(
    graph: &Graph,
    shared: &Triangles,
    settings: &Settings,
    progress: &dyn Progress,
) -> Result<Map> {
    settings.check()?;
    require_memory(bytes_to_embed(graph, settings), "the map of this network", || {
        let plain = bytes_to_embed(graph, &Settings { roles: Some(1), ..*settings });
        match fits_in_memory(plain) {
            true => format!("a map with one role ({}) would fit", memory_in_words(plain)),
            false => LAST_RESORT.into(),
        }
    })?;
    let plain = match settings.preset {
        _ if graph.link_count() == 0 => map_without_links(graph.node_count(), gamma_for(graph, settings), settings),
        Preset::Paper => paper::embed(graph, settings, gamma_for(graph, settings), progress)?,
        _ => return sampler::embed(graph, shared, settings, progress),
    };
    Ok(Map { roles: Roles::of_sides(graph), ..plain })
}

/// About the peak memory of an embedding. Each role has a field of its own, and the search for them draws links.
pub(crate) fn bytes_to_embed(graph: &Graph, settings: &Settings) -> f64 {
    let [per_node, per_link] = if settings.role_count() == Some(1) { [200.0, 50.0] } else { [350.0, 90.0] };
    per_node * graph.node_count() as f64 + per_link * graph.link_count() as f64
}

fn gamma_for(graph: &Graph, settings: &Settings) -> f64 {
    settings.gamma.or_else(|| estimate_gamma(graph).map(|tail| tail.gamma)).unwrap_or(FALLBACK_GAMMA)
}

/// Puts every node on the rim, far from the others.
fn map_without_links(nodes: usize, gamma: f64, settings: &Settings) -> Map {
    let radius = 4.0 * (nodes as f64 + 1.0).ln();
    let points = (0..nodes).map(|node| Point { r: radius, theta: std::f64::consts::TAU * node as f64 / nodes as f64 });
    Map::new(points.collect(), Model::new(radius, settings.temperature.unwrap_or(0.5), gamma, settings.q))
}
