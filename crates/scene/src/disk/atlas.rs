//! What drawing needs to know about a network, worked out once and away from the window's thread.

use std::sync::Arc;

use hyperlens_engine::embed::Layers;
use hyperlens_graph::random::pair_uniform;
use hyperlens_graph::{Graph, Link, Network, NodeId, NodeSet, grouped};

use super::kinds::{KindsOfLinks, Shapes};
use super::shading::Shading;
use super::sizes::Sizing;
use crate::census::Census;
use crate::text::{long_label, width_of};

/// A draft holds this many hubs and about as many other nodes, and about this many links.
const DRAFT_HUBS: usize = 3500;
const DRAFT_LINKS: usize = 5000;
/// The positions of more nodes do not stay in cache, so each costs more to draw, and a draft holds fewer.
const CACHED_NODES: usize = 50_000;

/// As many nodes and links as can be drawn while the picture moves.
#[derive(Debug, Default)]
pub(super) struct Draft {
    pub nodes: Vec<NodeId>,
    /// Each link, with whether it is a removed one.
    pub links: Vec<(Link, bool)>,
}

impl Draft {
    /// Takes this `share` of what a frame has time for. `links` gives a sample of about the size that it is asked for.
    pub fn new<L>(graph: &Graph, hubs_first: &[NodeId], share: f64, links: impl FnOnce(usize) -> L) -> Self
    where
        L: Iterator<Item = (Link, bool)>,
    {
        let share = if graph.node_count() > CACHED_NODES { share * 2.0 / 3.0 } else { share };
        let [most_hubs, most_links] = [DRAFT_HUBS, DRAFT_LINKS].map(|count| (share * count as f64) as usize);
        let (hubs, rest) = hubs_first.split_at(most_hubs.min(hubs_first.len()));
        let nodes = hubs.iter().chain(rest.iter().step_by(rest.len() / most_hubs + 1)).copied().collect();
        Self { nodes, links: links(most_links).collect() }
    }
}

/// A uniform sample of about `most` of `count` links. Each is drawn by a hash of its ends, so a changing graph does not
/// flicker.
pub(super) fn sampled(
    links: impl Iterator<Item = (Link, bool)>,
    count: usize,
    most: usize,
) -> impl Iterator<Item = (Link, bool)> {
    let share = most as f64 / count as f64;
    links.filter(move |&((a, b), _)| share >= 1.0 || pair_uniform(0, a, b) < share)
}

/// A network, ready to be drawn.
#[derive(Debug)]
pub struct Atlas {
    pub network: Arc<Network>,
    /// Links that exist but are not seen, as in a generated graph.
    pub removed: Vec<Link>,
    /// The ways to colour nodes: the caller's own if any, then by degree, by layer, and by each attribute.
    pub shadings: Vec<Shading>,
    /// The width of a long name, at a text size of 1.
    pub name_width: f32,
    pub census: Census,
    pub(super) sizings: Vec<Sizing>,
    pub(super) shapes: Shapes,
    pub(super) kinds: Option<KindsOfLinks>,
    pub(super) layer_of: Vec<u8>,
    /// The time of each node's first link. Empty without a history.
    pub(super) arrivals: Vec<f64>,
    pub(super) hubs_first: Vec<NodeId>,
    /// How many of those are drawn unless they are picked out. Unlinked nodes are not, if they outnumber the rest.
    drawn: usize,
    pub(super) draft: Draft,
    /// An even sample of the weights, ascending.
    weights: Vec<f64>,
}

impl Atlas {
    pub fn new(network: Arc<Network>, removed: Vec<Link>, own_shading: Option<Shading>) -> Arc<Self> {
        let graph = network.graph();
        let layers = Layers::new(graph);
        let log_degrees: Vec<f64> = graph.nodes().map(|node| (graph.degree(node) as f64).ln_1p()).collect();
        let depths: Vec<f64> = layers.of_node.iter().map(|&layer| -f64::from(layer)).collect();
        let mut shadings = Vec::from_iter(own_shading);
        shadings.extend([
            Shading::scale("degree", &log_degrees, |log| grouped(log.exp_m1().round() as usize)),
            Shading::scale("layer", &depths, |depth| grouped(1 + -depth as usize)),
        ]);
        shadings.extend(network.attributes.iter().map(Shading::of_attribute));

        let hubs_first = graph.nodes_by_degree();
        let layer_of = layers.of_node;
        let mut weights: Vec<f64> =
            graph.arcs().step_by(graph.link_count() / 500 + 1).map_while(|(a, b)| graph.weight(a, b)).collect();
        weights.sort_by(f64::total_cmp);
        let mut widths: Vec<f32> =
            hubs_first.iter().take(300).map(|&node| width_of(&long_label(&network, node), 1.0)).collect();
        widths.sort_by(f32::total_cmp);
        let name_width = widths.get(widths.len() * 19 / 20).copied().unwrap_or(0.0);
        let arrivals = if graph.is_dated() { graph.arrivals() } else { Vec::new() };
        let mut atlas = Self {
            drawn: if graph.is_mostly_unlinked() { graph.linked_nodes().count() } else { graph.node_count() },
            census: Census::new(&network),
            sizings: network.attributes.iter().filter_map(Sizing::of_attribute).collect(),
            shapes: Shapes::new(&network),
            kinds: KindsOfLinks::new(&network),
            network,
            removed,
            shadings,
            name_width,
            layer_of,
            arrivals,
            hubs_first,
            draft: Draft::default(),
            weights,
        };
        atlas.draft = Draft::new(atlas.network.graph(), atlas.drawn_nodes(), 1.0, |most| atlas.links(most));
        Arc::new(atlas)
    }

    /// The nodes of the whole picture, hubs first.
    pub(super) fn drawn_nodes(&self) -> &[NodeId] {
        &self.hubs_first[..self.drawn]
    }

    /// `nodes`, with those of highest degree first.
    pub fn by_degree(&self, nodes: &NodeSet) -> Vec<NodeId> {
        self.hubs_first.iter().copied().filter(|&node| nodes.contains(node)).collect()
    }

    /// The factor on a link's width, which grows with the rank of its weight.
    #[inline]
    pub(super) fn width_factor(&self, (a, b): Link) -> f32 {
        let (graph, weights) = (self.network.graph(), &self.weights);
        if weights.is_empty() {
            return 1.0;
        }
        let weight = [graph.weight(a, b), graph.weight(b, a)].into_iter().flatten().fold(f64::MIN, f64::max);
        let ranks =
            weights.partition_point(|&other| other < weight) + weights.partition_point(|&other| other <= weight);
        0.5 + 2.2 * (ranks as f32 / (2 * weights.len()) as f32).powi(3)
    }

    /// Seen and removed links together.
    pub(super) fn link_count(&self) -> usize {
        self.network.graph().link_count() + self.removed.len()
    }

    /// A uniform sample of about `most` links.
    pub(super) fn links(&self, most: usize) -> impl Iterator<Item = (Link, bool)> + '_ {
        let seen = self.network.graph().links().map(|link| (link, false));
        sampled(self.removed.iter().map(|&link| (link, true)).chain(seen), self.link_count(), most)
    }
}
