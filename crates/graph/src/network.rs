//! A graph together with what its nodes are called.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::{ABSENT, Attribute, Clock, Graph, Link, LinkKinds, Names, NodeId, NodeSet, Similarity, positions_in};
use crate::{References, Result, Tested, require};

/// A graph with named nodes, and any labels and attributes that came with them.
#[derive(Debug, Clone, PartialEq)]
pub struct Network {
    #[doc(hidden)]
    pub graph: Arc<Graph>,
    #[doc(hidden)]
    pub names: Names,
    /// A label for each node, or none at all. An empty label stands for none. Labels need not be distinct.
    #[doc(hidden)]
    pub labels: Vec<String>,
    #[doc(hidden)]
    pub attributes: Vec<Attribute>,
    #[doc(hidden)]
    pub similarities: Vec<Similarity>,
    /// The nodes that the user has added one by one. They have not been studied yet, and do not shape the map.
    #[doc(hidden)]
    pub added: NodeSet,
    #[doc(hidden)]
    pub kinds: Option<Arc<LinkKinds>>,
    #[doc(hidden)]
    pub references: References,
    #[doc(hidden)]
    pub tested: Arc<Tested>,
    /// The first nodes in the order of the file. Any others follow by their numbers.
    #[doc(hidden)]
    pub file_order: Vec<NodeId>,
    #[doc(hidden)]
    pub terms: Terms,
}

/// What the data calls its sides, its weights, its times and its kinds. Each is empty if it has none.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Terms {
    pub sides: [String; 2],
    /// Whether every node is called `side:name`, because some name is on both sides.
    pub names_are_qualified: bool,
    pub weight: String,
    pub clock: Clock,
    /// The column that held the kinds of the links.
    pub kind: String,
    /// The attribute that holds the kinds of the nodes.
    pub node_kind: String,
}

/// The name `side:name`, which tells a node from one of the same name on the other side.
pub fn qualified(side: &str, name: &str) -> String {
    format!("{side}:{name}")
}

impl Network {
    /// The network of these links between named nodes. Loops are dropped and repeats merged.
    ///
    /// ```
    /// # use hyperlens_graph as hyperlens;
    /// let network = hyperlens::Network::from_links([("fir", "oak"), ("oak", "elm"), ("oak", "fir")]);
    /// assert_eq!(network.graph().link_count(), 2);
    /// assert_eq!(network.find("elm"), Some(2));
    /// ```
    pub fn from_links<S: AsRef<str>>(links: impl IntoIterator<Item = (S, S)>) -> Self {
        let (names, links) = interned(links);
        Self::new(Graph::from_links(names.len(), &links), names)
    }

    /// The directed network of these links, each of which leads from its first end to its second.
    pub fn from_directed_links<S: AsRef<str>>(links: impl IntoIterator<Item = (S, S)>) -> Self {
        let (names, links) = interned(links);
        Self::new(Graph::from_links(names.len(), &links).with_directions(&links), names)
    }

    /// The two-mode network of these links between two kinds of node. Fails unless `sides` gives the kinds different
    /// names without a colon.
    ///
    /// ```
    /// # use hyperlens_graph as hyperlens;
    /// let network = hyperlens::Network::from_two_mode_links(["user", "film"], [("1", "1"), ("2", "1")])?;
    /// let film = network.find("film:1").unwrap();
    /// assert_eq!((network.graph().degree(film), network.plain_name(film)), (2, "1"));
    /// # Ok::<(), hyperlens::Error>(())
    /// ```
    pub fn from_two_mode_links<S: AsRef<str>>(
        sides: [&str; 2],
        links: impl IntoIterator<Item = (S, S)>,
    ) -> Result<Self> {
        let are_distinct = sides[0] != sides[1] && !sides.concat().contains(':');
        require(are_distinct, || "the sides need two different names without a colon")?;
        let on_side = |side: usize, name: S| qualified(sides[side], name.as_ref());
        let (names, links) = interned(links.into_iter().map(|(a, b)| (on_side(0, a), on_side(1, b))));
        let mut side_of = vec![0; names.len()];
        links.iter().for_each(|&(_, second)| side_of[second as usize] = 1);
        let graph = Graph::from_links(names.len(), &links).with_sides(side_of);
        let plain = names.renamed(|node, name| &name[sides[graph.side(node)].len() + 1..]);
        let terms = Terms { sides: sides.map(String::from), names_are_qualified: plain.is_err(), ..Terms::default() };
        Ok(Self { terms, ..Self::new(graph, plain.unwrap_or(names)) })
    }

    /// Gives each link the sum of its entries in `weights`. Fails on a pair that is not a link, or a weight that is not
    /// finite.
    pub fn with_weights(mut self, weights: &[(Link, f64)]) -> Result<Self> {
        self.check_values(weights, "weight")?;
        self.graph = Arc::unwrap_or_clone(self.graph).with_weights(weights.iter().copied()).into();
        self.terms.weight = "weight".into();
        Ok(self)
    }

    /// Gives each link the earliest of its entries in `times`, so that the blend learns how links arrive. Fails on a
    /// pair that is not a link, a time that is not finite, or a link without a time.
    pub fn with_times(mut self, times: &[(Link, f64)]) -> Result<Self> {
        self.check_values(times, "time")?;
        self.graph = Arc::unwrap_or_clone(self.graph).undated().with_times(times.iter().copied()).into();
        self.terms.clock = Clock::Numbers;
        require(self.graph.dated_arcs().count() == self.graph.arc_count(), || "every link needs a time")?;
        Ok(self)
    }

    fn check_values(&self, values: &[(Link, f64)], what: &str) -> Result<()> {
        require(self.kinds.is_none(), || format!("give each link its {what} before its kinds"))?;
        values.iter().try_for_each(|&((a, b), value)| {
            let is_link = (a.max(b) as usize) < self.graph.node_count() && self.graph.has_arc(a, b);
            require(is_link && value.is_finite(), || {
                format!("the {what} {value} for nodes {a} and {b} is not a finite number for a link")
            })
        })
    }

    /// Who is linked to whom.
    pub fn graph(&self) -> &Graph {
        &self.graph
    }

    /// The name that identifies `node` in files. Panics if there is no such node.
    pub fn name(&self, node: NodeId) -> &str {
        self.names.get(node)
    }

    /// The name without the `side:` that it has where two sides share names. Panics if there is no such node.
    pub fn plain_name(&self, node: NodeId) -> &str {
        let side = &self.terms.sides[self.graph.side(node)];
        &self.name(node)[if self.terms.names_are_qualified { side.len() + 1 } else { 0 }..]
    }

    /// What the two sides are called, if there are two.
    pub fn side_names(&self) -> Option<[&str; 2]> {
        self.graph.is_two_mode().then(|| self.terms.sides.each_ref().map(String::as_str))
    }

    /// What to show for `node`: its label, or else its name. Panics if there is no such node.
    pub fn label(&self, node: NodeId) -> &str {
        let label = self.labels.get(node as usize).filter(|label| !label.is_empty());
        label.map_or_else(|| self.plain_name(node), String::as_str)
    }

    /// The node with exactly this name.
    pub fn find(&self, name: &str) -> Option<NodeId> {
        self.names.find(name)
    }
}

#[doc(hidden)]
impl Network {
    pub fn new(graph: Graph, names: Names) -> Self {
        let (labels, attributes, similarities, added, kinds, references, tested, file_order, terms) =
            Default::default();
        let graph = graph.into();
        Self { graph, names, labels, attributes, similarities, added, kinds, references, tested, file_order, terms }
    }

    /// Every node, in the order in which the file first names them.
    pub fn nodes_in_file_order(&self) -> impl Iterator<Item = NodeId> {
        self.file_order.iter().copied().chain(self.graph.nodes().skip(self.file_order.len()))
    }

    /// Names each node by its number.
    pub fn numbered(graph: Graph) -> Self {
        let names = Names::numbered(graph.node_count());
        Self::new(graph, names)
    }

    /// The subnetwork of `nodes`, in that order, with their labels, their facts and the links among them.
    pub fn part(&self, nodes: &[NodeId]) -> Self {
        // Categories stay categories, even if those that are left all look like numbers.
        let attribute = |Attribute { name, values, numbers, form }: &Attribute| Attribute {
            name: name.clone(),
            values: values_of(nodes, values),
            numbers: numbers.as_ref().map(|numbers| values_of(nodes, numbers)),
            form: *form,
        };
        let (renamed, graph) = (positions_in(nodes, self.graph.node_count()), self.graph.subgraph(nodes));
        Self {
            kinds: self.kinds.as_ref().map(|kinds| Arc::new(kinds.among(&renamed, &graph))),
            labels: values_of(nodes, &self.labels),
            attributes: self.attributes.iter().map(attribute).collect(),
            similarities: self.similarities.iter().map(|similarity| similarity.part(nodes, &renamed)).collect(),
            added: self.added.iter().map(|node| renamed[node as usize]).filter(|&node| node != ABSENT).collect(),
            terms: self.terms.clone(),
            ..Self::new(graph, self.names.part(nodes))
        }
    }

    /// Whether anything is known about the nodes besides their links.
    pub fn has_facts(&self) -> bool {
        !self.attributes.is_empty() || !self.similarities.is_empty()
    }

    /// The names of the attributes and the similarities that some node of `side` has.
    pub fn facts_of_side(&self, side: usize) -> impl Iterator<Item = &str> {
        let nodes =
            move || self.graph.nodes().filter(move |&node| self.graph.side(node) == side).map(|node| node as usize);
        let attributes = self.attributes.iter().filter(move |own| nodes().any(|node| !own.values[node].is_empty()));
        let similarities =
            self.similarities.iter().filter(move |own| nodes().any(|node| !own.nearest[node].is_empty()));
        attributes.map(|own| &*own.name).chain(similarities.map(|own| &*own.name))
    }

    /// Whether `node` has yet to be studied: it has no link, or the user has added it.
    pub fn is_new(&self, node: NodeId) -> bool {
        self.graph.degree(node) == 0 || self.added.contains(node)
    }

    /// Marks the node called `name` as added, and links it to `partners`. If there is no such node, it is made on
    /// `side`, with no facts. An existing one must have no link.
    pub fn add_node(&mut self, name: &str, side: usize, partners: &[NodeId]) -> NodeId {
        let node = self.names.intern(name);
        let nodes = self.names.len();
        let arcs = Vec::from_iter(BTreeSet::from_iter(partners.iter().map(|&partner| (node, partner))));
        self.graph = self.graph.with_more((nodes > self.graph.node_count()).then_some(side), &arcs).into();
        let untyped = Vec::from_iter(arcs.into_iter().map(|arc| (None, arc)));
        self.kinds = self.kinds.as_ref().map(|kinds| Arc::new(kinds.with_more(&untyped, &self.graph)));
        if !self.labels.is_empty() {
            self.labels.resize(nodes, String::new());
        }
        for attribute in &mut self.attributes {
            attribute.values.resize(nodes, String::new());
            attribute.numbers.iter_mut().for_each(|numbers| numbers.resize(nodes, None));
        }
        self.similarities.iter_mut().for_each(|similarity| similarity.nearest.resize(nodes, Vec::new()));
        self.added = self.added.iter().chain([node]).collect();
        node
    }
}

fn values_of<T: Clone>(nodes: &[NodeId], values: &[T]) -> Vec<T> {
    nodes.iter().filter_map(|&node| values.get(node as usize).cloned()).collect()
}

fn interned<S: AsRef<str>>(links: impl IntoIterator<Item = (S, S)>) -> (Names, Vec<Link>) {
    let mut names = Names::default();
    let links = links.into_iter().map(|(a, b)| (names.intern(a.as_ref()), names.intern(b.as_ref()))).collect();
    (names, links)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_part_keeps_the_types_of_its_attributes() {
        let mut network = Network::from_links([("a", "b"), ("b", "c")]);
        let attribute = |name: &str, values: [&str; 3]| Attribute::new(name.into(), values.map(String::from).into());
        network.attributes = vec![attribute("chromosome", ["1", "X", "7"]), attribute("length", ["2.5", "4", ""])];
        let [chromosome, length] = &network.part(&[2, 0]).attributes[..] else { panic!() };
        assert_eq!((chromosome.values.join(" ").as_str(), &chromosome.numbers), ("7 1", &None));
        assert_eq!(length.numbers, Some(vec![None, Some(2.5)]));
    }
}
