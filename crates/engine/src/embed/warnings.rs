//! Says in plain words where hyperbolic geometry fits a network badly.

use hyperlens_graph::statistics::mean_clustering;
use hyperlens_graph::{Components, Graph};

use crate::model::{Map, Model};

/// The model's range of 2 to 3, widened by the error of an estimate.
const USUAL_GAMMA: std::ops::RangeInclusive<f64> = 1.85..=3.3;

/// What a user should know before trusting `map`. Empty for a network that suits the model.
pub fn fit_warnings(graph: &Graph, map: &Map) -> Vec<String> {
    let nodes = graph.node_count();
    if nodes < 30 || graph.link_count() < 30 {
        return vec!["The network is tiny, so its map and predictions rest on very little.".into()];
    }
    let mut warnings = Vec::new();
    let Model { temperature, gamma, .. } = map.model;
    let density = graph.link_count() as f64 / graph.possible_link_count() as f64;
    if density > 0.2 {
        let linked = format!("{:.0}% of all pairs are linked", 100.0 * density);
        warnings.push(format!("The network is dense ({linked}); the model is made for sparse ones."));
    }
    let advice = "Compare the methods before trusting one.";
    if !graph.is_two_mode() && mean_clustering(graph) < 0.01 {
        let cause = "The network has almost no triangles, like a tree, a grid or a bipartite network";
        let limit = if map.roles.have_a_table() { " without the roles" } else { "" };
        warnings.push(format!("{cause}, so closeness on the map says little{limit}. {advice}"));
    } else if temperature > 0.95 {
        warnings.push(format!("T is {temperature:.2}: links follow distance only loosely. {advice}"));
    }
    if (graph.max_degree() as f64) < 3.0 * graph.mean_degree() {
        if lie_on_a_ring(graph, map) {
            warnings.push("The network has no hubs, so nearly all nodes lie at about the same radius.".into());
        }
    } else if !USUAL_GAMMA.contains(&gamma) {
        let size = if gamma < 2.0 { "larger" } else { "smaller" };
        warnings.push(format!("Gamma is {gamma:.2}: the hubs are {size} than the model expects."));
    }
    let largest = Components::new(graph).sizes[0];
    if largest * 2 < nodes {
        warnings.push(format!(
            "The largest component holds only {largest} of {nodes} nodes; distances between components mean nothing."
        ));
    }
    warnings
}

/// Whether most nodes have about the same radius. A network without hubs may still have many nodes of far lower degree.
fn lie_on_a_ring(graph: &Graph, map: &Map) -> bool {
    let linked = graph.nodes().filter(|&node| graph.degree(node) > 0);
    let mut radii: Vec<f64> = linked.map(|node| map.points[node as usize].r).collect();
    radii.sort_unstable_by(f64::total_cmp);
    radii[radii.len() / 10] > 0.8 * radii[radii.len() * 9 / 10]
}
