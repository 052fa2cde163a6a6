//! The pairs that a user has starred, rejected or written a note on.

use std::collections::BTreeMap;

use hyperlens_graph::{Link, Network};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Mark {
    Starred,
    Rejected,
}

impl Mark {
    pub const ALL: [Self; 2] = [Self::Starred, Self::Rejected];

    /// As files have it.
    pub fn name(self) -> &'static str {
        if self == Self::Starred { "starred" } else { "rejected" }
    }
}

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Remark {
    pub mark: Option<Mark>,
    pub note: String,
}

/// By the names of the ends, so that it outlasts a new reading of the network, even one that lacks a node for a while.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Shortlist(pub BTreeMap<[String; 2], Remark>);

impl Shortlist {
    /// The pair's key: as it is stored, if it is. Without directions that may be the other way round.
    fn key(&self, network: &Network, pair: Link) -> [String; 2] {
        let (a, b) = network.graph().oriented(pair);
        let [key, reversed] = [[a, b], [b, a]].map(|ends| ends.map(|end| network.name(end).to_owned()));
        if !network.graph().is_directed() && !self.0.contains_key(&key) && self.0.contains_key(&reversed) {
            reversed
        } else {
            key
        }
    }

    pub fn get(&self, network: &Network, pair: Link) -> Option<&Remark> {
        self.0.get(&self.key(network, pair))
    }

    /// A pair that is left with no mark and no note goes off the list.
    pub fn change(&mut self, network: &Network, pair: Link, change: impl FnOnce(&mut Remark)) {
        let key = self.key(network, pair);
        let mut remark = self.0.remove(&key).unwrap_or_default();
        change(&mut remark);
        self.0.extend((remark != Remark::default()).then_some((key, remark)));
    }

    /// Adds the pairs of `other` that this list lacks. Returns how many it added, and how many `network` has no nodes for.
    pub(crate) fn take_over(&mut self, other: &Self, network: &Network) -> [usize; 2] {
        let (before, mut strays) = (self.0.len(), 0);
        for (names @ [a, b], remark) in &other.0 {
            match network.find(a).zip(network.find(b)) {
                Some(pair) => _ = self.0.entry(self.key(network, pair)).or_insert_with(|| remark.clone()),
                None => strays += usize::from(!self.0.contains_key(names)),
            }
        }
        [self.0.len() - before, strays]
    }

    /// Those whose ends `network` has.
    pub fn pairs<'a>(&'a self, network: &'a Network) -> impl Iterator<Item = Link> + 'a {
        self.0.keys().filter_map(|[a, b]| network.find(a).zip(network.find(b))).filter(|(a, b)| a != b)
    }
}
