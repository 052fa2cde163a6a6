//! A part of the network that is drawn in full colour, while the rest is grey or hidden.

use std::sync::Arc;

use hyperlens_graph::{Graph, Link, NodeId, NodeSet};

use super::Atlas;
use super::atlas::{Draft, sampled};

/// Making one takes time linear in the network's nodes and the part's links. Drawing it does not.
#[derive(Debug)]
pub struct Highlight {
    pub nodes: NodeSet,
    /// How many links have both ends in the part, and how many have one.
    pub inner_links: usize,
    pub(super) leaving_links: usize,
    pub hubs_first: Vec<NodeId>,
    pub(super) draft: Draft,
}

impl Highlight {
    pub fn new(atlas: &Atlas, nodes: NodeSet) -> Arc<Self> {
        let graph = atlas.network.graph();
        let hubs_first = atlas.by_degree(&nodes);
        let inner_links = links_among(&nodes, graph).count();
        let leaving_links = nodes.iter().map(|node| graph.degree(node)).sum::<usize>() - 2 * inner_links;
        // The rest is drawn too, so the part gets half of a draft.
        let draft = Draft::new(graph, &hubs_first, 0.5, |most| sampled(links_among(&nodes, graph), inner_links, most));
        Arc::new(Self { nodes, inner_links, leaving_links, hubs_first, draft })
    }

    /// A uniform sample of about `most` of the inner links.
    pub(super) fn links<'a>(&'a self, graph: &'a Graph, most: usize) -> impl Iterator<Item = (Link, bool)> + 'a {
        sampled(links_among(&self.nodes, graph), self.inner_links, most)
    }
}

/// Each link among `nodes`, with false as it is not a removed one.
fn links_among<'a>(nodes: &'a NodeSet, graph: &'a Graph) -> impl Iterator<Item = (Link, bool)> + 'a {
    let all = nodes.iter().flat_map(move |a| graph.neighbours(a).iter().map(move |&b| (a, b)));
    all.filter(|&(a, b)| a < b && nodes.contains(b)).map(|link| (link, false))
}
