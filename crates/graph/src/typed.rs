//! A network with kinds of link and node, and the network of one of its kinds.
//!
//! The graph of such a network merges all kinds. To predict one kind, [`Network::of_kind`] makes a network with the
//! same nodes, whose graph holds just that kind's links. Rankings, folds and splits then need no cases of their own,
//! and the other kinds ride along as evidence.

use std::sync::Arc;

use crate::node_kinds::PairRule;
use crate::{
    Error, Graph, Kind, Link, LinkKinds, MAX_KINDS, Names, Network, NodeId, NodeKinds, Result, TypedLink, flag_named,
    grouped, message, quoted, require,
};

/// A message lists this many kinds.
const LISTED_KINDS: usize = 12;

impl Network {
    /// Gives each link its kinds: a link may come several times in `kinds`. Fails on a pair that is not a link, a link
    /// without a kind, or more than 10,000 kinds. A link's weight and time count for each of its kinds.
    ///
    /// ```
    /// # use hyperlens_graph as hyperlens;
    /// let network = hyperlens::Network::from_links([("aspirin", "PTGS2"), ("aspirin", "gout")]);
    /// let network = network.with_kinds(&[((0, 1), "binds"), ((0, 2), "treats")])?;
    /// assert_eq!(network.kind_names(), ["binds", "treats"]);
    /// assert_eq!(network.of_kind("treats")?.graph().link_count(), 1);
    /// # Ok::<(), hyperlens::Error>(())
    /// ```
    pub fn with_kinds(mut self, kinds: &[(Link, &str)]) -> Result<Self> {
        let (graph, mut names) = (self.graph(), Names::default());
        let row = |&(link @ (a, b), name): &(Link, &str)| {
            let is_link = (a.max(b) as usize) < graph.node_count() && graph.has_arc(a, b);
            require(is_link, || format!("nodes {a} and {b} have the kind {} but no link", quoted(name)))?;
            let kind = names.intern(name);
            require((kind as usize) < MAX_KINDS, || format!("there are more than {} kinds", grouped(MAX_KINDS)))?;
            Ok(TypedLink::of_arc(kind as Kind, link, graph))
        };
        let rows: Vec<TypedLink> = kinds.iter().map(row).collect::<Result<_>>()?;
        let covered = graph.alike(&Vec::from_iter(rows.iter().map(|row| row.link)));
        require(covered.arc_count() == graph.arc_count(), || "every link needs a kind")?;
        let names = (0..names.len() as u32).map(|kind| names.get(kind).into()).collect();
        self.kinds = Some(Arc::new(LinkKinds::new(names, rows, graph)));
        self.terms.kind = "type".into();
        Ok(self)
    }

    /// The names of the kinds of link, the most common first. Empty if the links have no kinds.
    pub fn kind_names(&self) -> &[String] {
        self.kinds.as_ref().map_or(&[], |kinds| &kinds.names)
    }

    /// The network in which links of the kind called `name` are predicted. It has the same nodes, its graph holds the
    /// links of that kind, and the other kinds are evidence for `blend`. Fails if there is no such kind.
    pub fn of_kind(&self, name: &str) -> Result<Self> {
        let (kind, kinds) = self.find_kind(name)?;
        require(kinds.asked.is_none(), || "this is the network of one kind already")?;
        let (whole, mut terms) = (self.graph(), self.terms.clone());
        let links: Vec<Link> = kinds.rows_of(kind).iter().map(|row| row.link).collect();
        let node_kinds = self.node_kinds().unwrap_or_else(|| NodeKinds::inferred(kinds, kind, whole.node_count()));
        let rule = PairRule::new(&node_kinds, links.iter().copied(), whole.is_directed());
        let mut graph = kinds.graph_of(kind, whole).with_rule(Some(rule)).into_layer();
        if let Some(ends) = node_kinds.two_joined_by(&links).filter(|_| !whole.is_two_mode()) {
            graph = graph.with_sides(whole.nodes().map(|node| (node_kinds.of(node) == Some(ends[1])).into()).collect());
            let named = |side: usize| Some(node_kinds.names[ends[side]].clone()).filter(|name| !name.is_empty());
            terms.sides = [0, 1].map(|side| named(side).unwrap_or(["left", "right"][side].into()));
        }
        let others = LinkKinds::filtered(kinds, |row| row.kind != kind);
        let kinds = Some(Arc::new(crate::with!(others, asked = Some(kind))));
        let graph = graph.with_refuted(self.tested.refuted(Some(kind))).into();
        // This graph has taken in the outcomes. Learning still needs to know which links were not seen.
        let tested = Arc::new(crate::Tested { outcomes: Vec::new(), new_arcs: self.tested.new_arcs.clone() });
        Ok(Self { graph, kinds, terms, tested, ..self.clone() })
    }
}

#[doc(hidden)]
impl Network {
    /// The kind called `name`, and all kinds. The error lists those that there are.
    pub fn find_kind(&self, name: &str) -> Result<(Kind, &LinkKinds)> {
        let Some(kinds) = &self.kinds else {
            let remedy = message!["name the column that holds them with ", flag_named("types")];
            return Err(Error::invalid(message!["the links have no kinds, so none is ", quoted(name); remedy]));
        };
        let unknown = || {
            let listed = Vec::from_iter(kinds.names.iter().take(LISTED_KINDS).map(|name| quoted(name))).join(", ");
            let more = kinds.names.len().saturating_sub(LISTED_KINDS);
            let more = if more > 0 { format!(" and {} more", grouped(more)) } else { String::new() };
            Error::invalid(message!["no link is of the kind ", quoted(name); "the kinds are {listed}{more}"])
        };
        Ok((kinds.find(name).ok_or_else(unknown)?, kinds))
    }

    /// The links must have kinds.
    pub fn kind_name(&self, kind: Kind) -> &str {
        &self.kind_names()[usize::from(kind)]
    }

    /// Whether the kinds of node, named or inferred, decide which pairs can be linked.
    pub fn limits_pairs_by_kind(&self) -> bool {
        self.graph.is_layer() || !self.terms.node_kind.is_empty()
    }

    /// The name of the kind, if this is the network of one kind.
    pub fn asked_kind(&self) -> Option<&str> {
        self.kinds.as_ref().and_then(|kinds| Some(kinds.name(kinds.asked?)))
    }

    /// The kinds of the graph's link, with semicolons between them. `None` if links have no kinds.
    pub fn kinds_in_words(&self, link: Link) -> Option<String> {
        let kinds = self.kinds.as_ref()?;
        let merged = || Vec::from_iter(kinds.between(&self.graph, link).map(|kind| kinds.name(kind))).join("; ");
        Some(self.asked_kind().map_or_else(merged, String::from))
    }

    /// The kind of each node, if an attribute gives it.
    pub fn node_kinds(&self) -> Option<NodeKinds> {
        let name = Some(&self.terms.node_kind).filter(|name| !name.is_empty())?;
        let attribute = self.attributes.iter().find(|attribute| attribute.name == *name)?;
        NodeKinds::named_by(attribute.values.iter().map(String::as_str))
    }

    /// Lets links be predicted only between kinds of node that some link joins. Call it when nodes or their kinds
    /// change.
    pub fn apply_node_kinds(&mut self) {
        if let Some(kinds) = self.node_kinds() {
            let rule = PairRule::new(&kinds, self.graph.arcs(), self.graph.is_directed());
            self.graph = Graph::clone(&self.graph).with_rule(Some(rule)).into();
        }
    }

    /// The nodes that have a link of any kind.
    pub fn linked_nodes(&self) -> Vec<NodeId> {
        let mut is_linked = Vec::from_iter(self.graph.nodes().map(|node| self.graph.degree(node) > 0));
        for row in self.kinds.iter().flat_map(|kinds| kinds.rows()) {
            [row.link.0, row.link.1].into_iter().for_each(|end| is_linked[end as usize] = true);
        }
        self.graph.nodes().filter(|&node| is_linked[node as usize]).collect()
    }

    /// This network with `kept`, which has some of its links, as its graph. No other kind keeps a link that came after
    /// `until`, and where the graph merges the kinds, none keeps one that is gone from it.
    pub fn keeping(&self, kept: Graph, until: f64) -> Self {
        let stays = |kinds: &LinkKinds| {
            kinds.filtered(|row| row.time <= until && (kinds.asked.is_some() || kept.has_arc(row.link.0, row.link.1)))
        };
        let kinds = self.kinds.as_deref().map(|kinds| Arc::new(stays(kinds)));
        Self { kinds, graph: kept.into(), tested: Arc::default(), ..self.clone() }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Attribute;

    /// Drugs 0 to 29 each bind one of the genes 40 to 42, and the first 25 each treat one of the diseases 30 to 34.
    fn drugs() -> Network {
        let treats = (0..25).map(|drug| ((drug, 30 + drug % 5), "treats"));
        let binds = (0..30).map(|drug| ((drug, 40 + drug % 3), "binds"));
        let kinds: Vec<(Link, &str)> = treats.chain(binds).chain([((0, 30), "palliates")]).collect();
        let links: Vec<Link> = kinds.iter().map(|row| row.0).collect();
        Network::numbered(Graph::from_links(43, &links)).with_kinds(&kinds).unwrap()
    }

    fn open_pairs(graph: &Graph) -> Vec<Link> {
        graph.nodes().flat_map(|a| (a + 1..43).map(move |b| (a, b))).filter(|&pair| graph.is_open(pair)).collect()
    }

    #[test]
    fn one_kind_joins_only_the_nodes_that_its_ends_are_shared_with() {
        let network = drugs();
        assert_eq!(network.kind_names(), ["binds", "treats", "palliates"]);
        let treats = network.of_kind("Treats").unwrap();
        let graph = treats.graph();
        assert!(
            graph.is_open((29, 30)) && !graph.is_open((40, 30)) && !graph.is_open((0, 1)) && !graph.is_open((0, 30))
        );
        assert_eq!((graph.oriented((30, 29)), open_pairs(graph).len() as u64), ((29, 30), graph.open_pair_count()));
        assert!(treats.kinds.as_ref().unwrap().rows_of(1).is_empty());
        // One link cannot tell which nodes take its kind, and a link of another kind does not close a pair.
        assert!(network.of_kind("palliates").unwrap().graph().is_open((0, 40)));
        assert!(network.of_kind("cures").unwrap_err().to_string().contains("the kinds are \"binds\", \"treats\""));
    }

    #[test]
    fn named_kinds_of_node_limit_the_pairs_of_the_whole_network_and_of_a_part() {
        let mut network = drugs();
        let kind = |node: usize| if node < 30 { "drug" } else { ["disease", "", "gene"][node / 5 - 6] }.to_owned();
        network.attributes = vec![Attribute::new("kind".into(), (0..43).map(kind).collect())];
        network.terms.node_kind = "kind".into();
        network.apply_node_kinds();
        let graph = network.graph();
        assert!(graph.is_open((1, 30)) && !graph.is_open((30, 40)) && graph.is_open((35, 40)));
        assert_eq!(open_pairs(graph).len() as u64, graph.open_pair_count());
        let part = network.part(&[40, 30, 1, 0]);
        assert!(part.graph().is_open((2, 1)) && !part.graph().is_open((0, 1)));
        assert_eq!(Vec::from_iter(part.kinds.as_ref().unwrap().between(part.graph(), (1, 3))), [1, 2]);
    }
}
