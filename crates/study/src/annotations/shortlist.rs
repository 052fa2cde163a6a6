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

    /// The word for it in tables and projects.
    pub fn name(self) -> &'static str {
        if self == Self::Starred { "starred" } else { "rejected" }
    }
}

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Remark {
    pub mark: Option<Mark>,
    pub note: String,
}

/// Remarks by the names of the two ends. Unlike node numbers, names survive when the network is read differently.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Shortlist(pub BTreeMap<[String; 2], Remark>);

impl Shortlist {
    /// The key of `pair`. In an undirected network, a key that is stored with its ends swapped is used as it is.
    fn key(&self, network: &Network, pair: Link) -> [String; 2] {
        let (a, b) = network.graph().oriented(pair);
        let [key, reversed] = [[a, b], [b, a]].map(|ends| ends.map(|end| network.name(end).to_owned()));
        let is_swapped = !self.0.contains_key(&key) && self.0.contains_key(&reversed);
        if is_swapped && !network.graph().is_directed() { reversed } else { key }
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

    /// Adds the pairs of `other` that this list lacks. Counts those added, and those lost as `network` lacks an end.
    pub(crate) fn merge(&mut self, other: &Self, network: &Network) -> [usize; 2] {
        let (before, mut lost) = (self.0.len(), 0);
        for (names @ [a, b], remark) in &other.0 {
            match network.find(a).zip(network.find(b)) {
                Some(pair) => _ = self.0.entry(self.key(network, pair)).or_insert_with(|| remark.clone()),
                None => lost += usize::from(!self.0.contains_key(names)),
            }
        }
        [self.0.len() - before, lost]
    }

    /// The listed pairs whose two ends are both in `network`.
    pub fn pairs<'a>(&'a self, network: &'a Network) -> impl Iterator<Item = Link> + 'a {
        self.0.keys().filter_map(|[a, b]| network.find(a).zip(network.find(b))).filter(|(a, b)| a != b)
    }
}
