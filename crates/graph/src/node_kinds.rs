//! Kinds of node, and which of them a link can join.

use crate::{Kind, Link, LinkKinds, Names, NodeId};

/// The most kinds of node that a network can have.
pub const MAX_NODE_KINDS: usize = 250;
/// Fewer links than this say too little about which nodes their kind joins.
const AMPLE_LINKS: usize = 20;

/// The kind of each node.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub struct NodeKinds {
    /// The most common kind comes first. A name is empty if the kind was only inferred.
    pub names: Vec<String>,
    /// A node whose kind is not known has the number after the last name's.
    pub of_node: Vec<u8>,
}

impl NodeKinds {
    /// The kinds that `values` name, one for each node. `None` if there are more than [`MAX_NODE_KINDS`].
    pub fn named_by<'v>(values: impl Iterator<Item = &'v str> + Clone) -> Option<Self> {
        let (mut names, mut counts) = (Names::default(), Vec::<usize>::new());
        for value in values.clone().filter(|value| !value.is_empty()) {
            let number = names.intern(value) as usize;
            counts.resize(names.len(), 0);
            counts[number] += 1;
        }
        let mut order: Vec<NodeId> = (0..names.len() as NodeId).collect();
        order.sort_by_key(|&number| (std::cmp::Reverse(counts[number as usize]), names.get(number)));
        let places = crate::positions_in(&order, order.len());
        let kind = |value: &str| names.find(value).map_or(order.len() as u8, |number| places[number as usize] as u8);
        (order.len() <= MAX_NODE_KINDS).then(|| Self {
            names: order.iter().map(|&number| names.get(number).into()).collect(),
            of_node: values.map(kind).collect(),
        })
    }

    /// Where the data names no kinds of node: the nodes that could be at the first end of `kind`, those that could be
    /// at its second, and all others. Two ends of any kinds of link are taken to hold the same nodes if they share one.
    pub(crate) fn inferred(kinds: &LinkKinds, kind: Kind, nodes: usize) -> Self {
        let end_of = |kind: Kind, end: usize| 2 * usize::from(kind) + end;
        // Each end of each kind points towards the end that stands for all that hold the same nodes.
        let mut parents: Vec<usize> = (0..2 * kinds.names.len()).collect();
        let root = |parents: &mut [usize], mut at: usize| {
            while parents[at] != at {
                parents[at] = parents[parents[at]];
                at = parents[at];
            }
            at
        };
        let mut first_end_of_node: Vec<Option<usize>> = vec![None; nodes];
        for row in kinds.rows() {
            for (end, node) in [(0, row.link.0), (1, row.link.1)] {
                let earlier = *first_end_of_node[node as usize].get_or_insert(end_of(row.kind, end));
                let own = root(&mut parents, end_of(row.kind, end));
                parents[own] = root(&mut parents, earlier);
            }
        }
        let ends = [0, 1].map(|end| root(&mut parents, end_of(kind, end)));
        let is_ample = kinds.rows_of(kind).len() >= AMPLE_LINKS;
        let mut kind_of = |first_end: Option<usize>| match first_end.filter(|_| is_ample) {
            Some(end) => ends.iter().position(|&own| own == root(&mut parents, end)).unwrap_or(2) as u8,
            None => 3,
        };
        Self { names: vec![String::new(); 3], of_node: first_end_of_node.into_iter().map(&mut kind_of).collect() }
    }

    /// The number of the kind of `node`, if it is known.
    pub fn of(&self, node: NodeId) -> Option<usize> {
        Some(usize::from(self.of_node[node as usize])).filter(|&kind| kind < self.names.len())
    }

    pub fn name_of(&self, node: NodeId) -> Option<&str> {
        self.of(node).map(|kind| self.names[kind].as_str())
    }

    /// If all of `links` join one kind of node to one other: those two, in the order that most links have.
    pub(crate) fn two_joined_by(&self, links: &[Link]) -> Option<[usize; 2]> {
        let kinds_of = |&(a, b): &Link| Some([self.of(a)?, self.of(b)?]);
        let [first, second] = kinds_of(links.first()?).filter(|[first, second]| first != second)?;
        let count = |order: [usize; 2]| links.iter().filter(|link| kinds_of(link) == Some(order)).count();
        let (along, against) = (count([first, second]), count([second, first]));
        (along + against == links.len()).then_some(if along >= against { [first, second] } else { [second, first] })
    }
}

/// Which pairs of nodes a link can join: those whose kinds some seen link joins. A node of unknown kind can stand in
/// for any other.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct PairRule {
    kind_of_node: Vec<u8>,
    /// The number of kinds, with the unknown one.
    width: usize,
    /// By the kind of the first end and then that of the second.
    is_allowed: Vec<bool>,
}

impl PairRule {
    pub fn new(kinds: &NodeKinds, links: impl Iterator<Item = Link>, is_directed: bool) -> Self {
        let (unknown, width) = (kinds.names.len(), kinds.names.len() + 1);
        let mut is_allowed = vec![false; width * width];
        for (a, b) in links.flat_map(|(a, b)| [(a, b), if is_directed { (a, b) } else { (b, a) }]) {
            let [first, second] = [a, b].map(|node| usize::from(kinds.of_node[node as usize]));
            for (first, second) in [(first, second), (unknown, second), (first, unknown), (unknown, unknown)] {
                is_allowed[first * width + second] = true;
            }
        }
        Self { kind_of_node: kinds.of_node.clone(), width, is_allowed }
    }

    #[inline]
    pub fn kind(&self, node: NodeId) -> usize {
        self.kind_of_node[node as usize].into()
    }

    #[inline]
    pub fn allows(&self, (a, b): Link) -> bool {
        self.is_allowed[self.kind(a) * self.width + self.kind(b)]
    }

    /// Whether `node` can be the first end of some link, and whether it can be the second.
    #[inline]
    pub fn ends_of(&self, node: NodeId) -> [bool; 2] {
        let (kind, unknown) = (self.kind(node), self.width - 1);
        [self.is_allowed[kind * self.width + unknown], self.is_allowed[unknown * self.width + kind]]
    }

    /// The rule for a subgraph, whose nodes are `originals` of this rule's.
    pub fn among(&self, originals: impl Iterator<Item = NodeId>) -> Self {
        let kind_of_node = originals.map(|node| self.kind_of_node[node as usize]).collect();
        Self { kind_of_node, width: self.width, is_allowed: self.is_allowed.clone() }
    }

    /// The number of ordered pairs of two nodes that are allowed. `side` gives each node's side, if there are two.
    pub fn ordered_pair_count(&self, sides: &[u8]) -> u64 {
        let mut sizes = vec![[0u64; 2]; self.width];
        for (node, &kind) in self.kind_of_node.iter().enumerate() {
            sizes[usize::from(kind)][sides.get(node).map_or(0, |&side| side.into())] += 1;
        }
        let pairs = |at: usize| {
            let (first, second) = (at / self.width, at % self.width);
            match sides.is_empty() {
                true => sizes[first][0] * sizes[second][0].saturating_sub((first == second).into()),
                false => sizes[first][0] * sizes[second][1] + sizes[first][1] * sizes[second][0],
            }
        };
        (0..self.is_allowed.len()).filter(|&at| self.is_allowed[at]).map(pairs).sum()
    }
}
