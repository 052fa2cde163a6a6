//! Small graphs and a progress sink for the tests of every crate.

use std::sync::atomic::{AtomicUsize, Ordering};

use rand::RngExt;

use super::{Graph, Link, NodeId, Progress};
use crate::random::{pair_uniform, stream};

pub fn random_graph(nodes: NodeId, tries: usize, seed: u64) -> Graph {
    let mut random = stream(seed, 0);
    let links: Vec<Link> = (0..tries).map(|_| (random.random_range(0..nodes), random.random_range(0..nodes))).collect();
    Graph::from_links(nodes as usize, &links)
}

fn graph_where(nodes: NodeId, linked: impl Fn(NodeId, NodeId) -> bool) -> Graph {
    let pairs = (0..nodes).flat_map(|a| (a + 1..nodes).map(move |b| (a, b)));
    Graph::from_links(nodes as usize, &pairs.filter(|&(a, b)| linked(a, b)).collect::<Vec<Link>>())
}

/// Shapes that hyperbolic geometry fits badly or not at all, by name.
pub fn odd_graphs() -> Vec<(&'static str, Graph)> {
    vec![
        ("one node", graph_where(1, |_, _| false)),
        ("no links", graph_where(5, |_, _| false)),
        ("one link", graph_where(2, |_, _| true)),
        ("triangle", graph_where(3, |_, _| true)),
        ("complete", graph_where(30, |_, _| true)),
        ("dense", random_graph(40, 1200, 2)),
        ("star", graph_where(80, |a, _| a == 0)),
        ("path", graph_where(60, |a, b| b == a + 1)),
        ("tree", graph_where(63, |a, b| (b - 1) / 2 == a)),
        ("grid", graph_where(64, |a, b| b == a + 8 || (b == a + 1 && b % 8 != 0))),
        ("bipartite", graph_where(40, |a, b| a < 4 && b >= 4)),
        ("matching", graph_where(41, |a, b| a % 2 == 0 && b == a + 1)),
        ("islands", graph_where(50, |a, b| a / 12 == b / 12 && b < 46 && (a + b) % 3 != 0)),
    ]
}

/// `graph` with every third node on the second side, and only its links across.
pub fn across_sides(graph: &Graph) -> Graph {
    let side = |node: NodeId| u8::from(node.is_multiple_of(3));
    graph.divided(|(a, b)| side(a) != side(b)).0.with_sides(graph.nodes().map(side).collect())
}

/// `graph` with most links pointing from the end with fewer neighbours, and some both ways.
pub fn pointed(graph: &Graph) -> Graph {
    let upwards = graph.links().map(|(a, b)| if graph.degree(a) <= graph.degree(b) { (a, b) } else { (b, a) });
    let both = |(a, b): Link| [Some((a, b)), (pair_uniform(5, a, b) < 0.3).then_some((b, a))];
    graph.clone().with_directions(&upwards.flat_map(both).flatten().collect::<Vec<Link>>())
}

/// Nodes arrive around a ring one by one, and each is busy for a while, linking to busy nodes near it.
/// The time of a link is its number.
pub fn growing_graph(nodes: u32, links: usize, seed: u64) -> Graph {
    let (mut random, mut arcs) = (stream(seed, 0), Vec::<Link>::new());
    while arcs.len() < links {
        let arrived = 20 + (nodes as usize - 20) * arcs.len() / links;
        let mut busy = || (arrived as f64 * (1.0 - random.random::<f64>().powi(4))) as u32;
        let (a, others) = (busy(), [(); 4].map(|()| busy()));
        let apart = |b: &u32| (a.wrapping_sub(*b).wrapping_mul(0x9E37_79B9)).cast_signed().unsigned_abs();
        let arc = others.into_iter().filter(|&b| b != a).min_by_key(apart).map(|b| (a.min(b), a.max(b)));
        arcs.extend(arc.filter(|arc| !arcs.contains(arc)));
    }
    Graph::from_links(nodes as usize, &arcs).with_times(arcs.iter().copied().zip((1..).map(f64::from)))
}

/// Asks for a stop after `should_stop` has been called the given number of times.
pub struct StopAfter(pub AtomicUsize);

impl Progress for StopAfter {
    fn should_stop(&self) -> bool {
        self.0.fetch_update(Ordering::Relaxed, Ordering::Relaxed, |left| left.checked_sub(1)).is_err()
    }
}
