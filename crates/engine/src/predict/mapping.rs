//! The map of an analysis, which stays where it is when nodes are added or pairs are tested.
//!
//! The nodes that the user has added, and the unlinked ones that node tables bring, play no part in the embedding. They
//! are placed afterwards, so a network that only gains such nodes keeps the map that it had. The results of tests
//! play no part in it either, though the samples and all learning take them in.

use std::borrow::Cow;
use std::sync::Arc;

use hyperlens_graph::{Graph, Network, NodeId, Point, Progress, Result};

use super::Analysis;
use super::cache::{Ingredient, reusable};
use crate::embed::{embed, embed_sharing, first_guesses};
use crate::model::Map;
use crate::model::roles::Roles;

/// The map that the embedder has made, or that a project held.
struct Embedded(Arc<Map>);

/// The map that has been made from imported coordinates.
struct FromCoordinates(Map);

/// A marker in the cache, which says that the map's coordinates are imported and replace any embedding.
pub(super) struct MapWasImported;

const FROM_MAPPED_LINKS: &[Ingredient] = &[Ingredient::MappedLinks, Ingredient::Settings, Ingredient::Coordinates];
reusable!(Embedded: FROM_MAPPED_LINKS, MapWasImported: FROM_MAPPED_LINKS);

reusable!(FromCoordinates: &[Ingredient::UntestedLinks, Ingredient::Settings, Ingredient::Coordinates]);

/// The graph as it was before any test.
pub(super) fn untested_links(network: &Network) -> Cow<'_, Graph> {
    let (graph, tested) = (network.graph(), &network.tested);
    if tested.outcomes.is_empty() {
        return Cow::Borrowed(graph);
    }
    Cow::Owned(graph.divided(|arc| !tested.has_added(graph, arc)).0.with_refuted([]))
}

/// That graph without the links of added nodes.
fn studied_links(network: &Network) -> Cow<'_, Graph> {
    let graph = untested_links(network);
    match network.added.iter().any(|node| graph.degree(node) > 0) {
        true => Cow::Owned(graph.divided(|arc| !network.added.touches(arc)).0),
        false => graph,
    }
}

/// The number of nodes up to the last that has a link.
fn mapped_count(graph: &Graph) -> usize {
    graph.linked_nodes().last().map_or(graph.node_count(), |last| last as usize + 1)
}

/// All of the network that the embedding depends on.
pub(super) fn mapped_part(network: &Network) -> Cow<'_, Graph> {
    let graph = studied_links(network);
    match mapped_count(&graph) {
        count if count == graph.node_count() => graph,
        count => Cow::Owned(graph.subgraph(&Vec::from_iter(0..count as NodeId))),
    }
}

impl Analysis {
    /// The map. The first call embeds the network.
    pub fn map(&self, progress: &dyn Progress) -> Result<Arc<Map>> {
        let (network, settings) = (self.network(), self.settings());
        self.cache.get_or_compute(|| {
            if let Some(imported) = &self.cache.imported {
                let fit = || imported.map(&untested_links(network), settings, progress).map(FromCoordinates);
                return Ok(self.cache.get_or_compute(fit)?.0.clone());
            }
            let studied = studied_links(network);
            let embed = || match &studied {
                Cow::Borrowed(graph) => embed_sharing(graph, &self.paths()?.triangles, settings, progress),
                Cow::Owned(graph) => embed(graph, settings, progress),
            };
            let embedded = self.cache.get_or_compute(|| Ok(Embedded(Arc::new(embed()?))))?;
            Ok(completed(&embedded.0, network, mapped_count(&studied)))
        })
    }

    /// Whether [`Analysis::map`] would have to embed the network, or to fit imported coordinates.
    #[doc(hidden)]
    pub fn needs_embedding(&self) -> bool {
        let has_its_start = match self.cache.imported {
            Some(_) => self.cache.get::<FromCoordinates>().is_some(),
            None => self.cache.get::<Embedded>().is_some(),
        };
        self.cache.get::<Map>().is_none() && !has_its_start
    }

    pub(super) fn resume_map(&self, mut map: Arc<Map>) {
        // Projects of format versions 1 and 2 hold no roles, not even those of the sides.
        if self.network().graph().is_two_mode() && map.roles.count() == 1 {
            Arc::make_mut(&mut map).roles = Roles::of_sides(self.network().graph());
        }
        self.cache.keep(Arc::new(Embedded(map.clone())), 0.0);
        self.cache.keep(map, 0.0);
    }
}

/// `embedded`, with the nodes that it was not made from beside their partners, or else on the rim.
fn completed(embedded: &Map, network: &Network, mapped: usize) -> Map {
    let is_mapped = |node: NodeId| (node as usize) < mapped && !network.added.contains(node);
    let given = network.graph().nodes().map(|node| is_mapped(node).then(|| embedded.points[node as usize]));
    let points = first_guesses(network.graph(), &given.collect::<Vec<Option<Point>>>());
    let roles = embedded.roles.completed(network.graph(), |node| is_mapped(node).then(|| embedded.roles.of(node)));
    Map { points, roles, ..*embedded }
}
