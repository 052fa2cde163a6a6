//! The pairs that a user has starred, rejected, written a note on or tested.

use std::collections::{BTreeMap, HashMap};
use std::time::SystemTime;

use hyperlens_graph::{Clock, Link, Network, NodeSet, Outcome};

use super::Test;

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

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|mark| mark.name() == name)
    }
}

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Remark {
    pub mark: Option<Mark>,
    pub note: String,
    /// At most one for each kind of link.
    pub tests: Vec<Test>,
    /// The pair was picked from a list that took its nodes to be studied, although one has no link. It keeps the chance
    /// of that list, and does not get that of a new node.
    pub is_of_studied_nodes: bool,
}

/// Today's date in UTC.
fn today() -> String {
    const DAY: u64 = 86_400;
    let seconds = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
    Clock::Dates.exact((seconds - seconds % DAY) as f64)
}

impl Remark {
    /// The test that bears on `kind`, or with `None` on any link. One that found the pair comes first.
    pub fn test_of(&self, kind: Option<&str>) -> Option<&Test> {
        self.tests.iter().filter(|test| test.bears_on(kind)).min_by_key(|test| !test.is_found)
    }

    /// Records whether a link of `kind` was found, or with `None` takes the result back. A new result is dated today,
    /// and keeps the chance that the pair had before its first test.
    pub fn record(&mut self, kind: Option<&str>, is_found: Option<bool>) -> Option<&mut Test> {
        let earlier = self.tests.extract_if(.., |test| test.kind.as_deref() == kind).next();
        let (kind, is_found) = (kind.map(String::from), is_found?);
        let (chance, scale) = earlier.as_ref().map_or((None, 1.0), |test| (test.chance, test.scale));
        let date = earlier.filter(|test| test.is_found == is_found).map_or_else(today, |test| test.date);
        let place = self.tests.partition_point(|test| test.kind < kind);
        self.tests.insert(place, Test { kind, is_found, date, chance, scale });
        self.tests.get_mut(place)
    }

    /// Whether the user has picked the pair out, and not only reported a result for it.
    pub fn is_picked(&self) -> bool {
        self.mark.is_some() || self.tests.is_empty()
    }
}

/// Remarks by the names of the two ends. Unlike node numbers, names survive when the network is read differently.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Shortlist(pub BTreeMap<[String; 2], Remark>);

impl Shortlist {
    /// In an undirected network, a key that is stored with its ends swapped is used as it is.
    fn key(&self, network: &Network, [a, b]: [&str; 2]) -> [String; 2] {
        let [key, reversed] = [[a, b], [b, a]].map(|names| names.map(String::from));
        let is_swapped = !self.0.contains_key(&key) && self.0.contains_key(&reversed);
        if is_swapped && !network.graph().is_directed() { reversed } else { key }
    }

    pub fn get(&self, network: &Network, pair: Link) -> Option<&Remark> {
        self.0.get(&self.key(network, names_of(network, pair)))
    }

    /// A pair that is left with no mark, note or test goes off the list.
    pub fn change(&mut self, network: &Network, pair: Link, change: impl FnOnce(&mut Remark)) {
        self.change_named(network, names_of(network, pair), change);
    }

    /// Like [`Shortlist::change`], for a pair whose nodes `network` may lack.
    pub(crate) fn change_named(&mut self, network: &Network, names: [&str; 2], change: impl FnOnce(&mut Remark)) {
        let key = self.key(network, names);
        let mut remark = self.0.remove(&key).unwrap_or_default();
        change(&mut remark);
        let says_something = remark.mark.is_some() || !remark.note.is_empty() || !remark.tests.is_empty();
        self.0.extend(says_something.then_some((key, remark)));
    }

    /// Takes over what was added or changed between `before` and `after`, which were worked on elsewhere meanwhile.
    pub fn take_changes(&mut self, network: &Network, before: &Self, after: &Self) {
        let blank = Remark::default();
        for (names, new) in &after.0 {
            let old = before.0.get(names).unwrap_or(&blank);
            self.change_named(network, names.each_ref().map(String::as_str), |own| {
                own.is_of_studied_nodes |= new.is_of_studied_nodes;
                own.mark = if new.mark == old.mark { own.mark } else { new.mark };
                own.note = if new.note == old.note { std::mem::take(&mut own.note) } else { new.note.clone() };
                for test in new.tests.iter().filter(|test| !old.tests.contains(test)) {
                    own.record(test.kind.as_deref(), Some(test.is_found))
                        .into_iter()
                        .for_each(|own| own.clone_from(test));
                }
            });
        }
    }

    /// Adds the pairs of `other` that this list lacks. Counts those added, and those lost as `network` lacks an end.
    pub(crate) fn merge(&mut self, other: &Self, network: &Network) -> [usize; 2] {
        let (before, mut lost) = (self.0.len(), 0);
        for (names @ [a, b], remark) in &other.0 {
            match pair_of(network, names) {
                Some(_) => _ = self.0.entry(self.key(network, [a, b])).or_insert_with(|| remark.clone()),
                None => lost += usize::from(!self.0.contains_key(names)),
            }
        }
        [self.0.len() - before, lost]
    }

    /// How many tests of `other` this list has no result for.
    pub(crate) fn lacks_tests_of(&self, other: &Self, network: &Network) -> usize {
        let lacking = |([a, b], remark): (&[String; 2], &Remark)| {
            let own = self.0.get(&self.key(network, [a, b])).map_or(&[][..], |own| &own.tests);
            remark.tests.iter().filter(|test| own.iter().all(|own| own.kind != test.kind)).count()
        };
        other.0.iter().map(lacking).sum()
    }

    /// The listed pairs whose two ends are both in `network`, with their remarks.
    pub fn remarks<'a>(&'a self, network: &'a Network) -> impl Iterator<Item = (Link, &'a Remark)> + Clone {
        self.0.iter().filter_map(|(names, remark)| Some((pair_of(network, names)?, remark)))
    }

    pub fn pairs<'a>(&'a self, network: &'a Network) -> impl Iterator<Item = Link> + 'a {
        self.remarks(network).map(|(pair, _)| pair)
    }

    /// The listed pairs of which `network` lacks an end.
    pub fn strays<'a>(&'a self, network: &'a Network) -> impl Iterator<Item = (&'a [String; 2], &'a Remark)> {
        self.0.iter().filter(|(names, _)| pair_of(network, names).is_none())
    }

    /// The nodes to take as new when `pair` is scored: none, or else all those that the list takes as new.
    pub fn new_nodes_for(&self, network: &Network, pair: Link) -> NodeSet {
        if !self.takes_as_new(network, pair) {
            return NodeSet::default();
        }
        let pairs = self.pairs(network).filter(|&pair| self.takes_as_new(network, pair));
        pairs.flat_map(|(a, b)| [a, b]).filter(|&node| network.is_new(node)).collect()
    }

    /// Whether `pair` is listed, and scored as that of a node which has yet to be studied.
    pub(crate) fn takes_as_new(&self, network: &Network, pair @ (a, b): Link) -> bool {
        (network.is_new(a) || network.is_new(b)) && self.get(network, pair).is_some_and(|own| !own.is_of_studied_nodes)
    }

    pub fn has_marks(&self) -> bool {
        self.0.values().any(|remark| remark.mark.is_some())
    }

    /// A quick way to find the remarks of many pairs.
    pub fn finder<'a>(&'a self, network: &'a Network) -> impl Fn(Link) -> Option<&'a Remark> {
        let graph = network.graph();
        let all: HashMap<Link, _> =
            self.remarks(network).map(|(pair, remark)| (graph.canonical(pair), remark)).collect();
        move |pair| all.get(&graph.canonical(pair)).copied()
    }

    /// The results of the tests that apply to `network`, which has all kinds of link.
    pub fn outcomes(&self, network: &Network) -> Vec<Outcome> {
        let graph = network.graph();
        let across =
            self.remarks(network).filter(|&((a, b), _)| !graph.is_two_mode() || graph.side(a) != graph.side(b));
        let outcome = |(link, test): (Link, &Test)| {
            let kind = match network.kinds.as_ref().zip(test.kind.as_ref()) {
                Some((kinds, name)) => Some(kinds.find(name)?),
                None => None,
            };
            Some(Outcome { link, kind, is_found: test.is_found })
        };
        across
            .flat_map(|(pair, remark)| remark.tests.iter().map(move |test| (pair, test)))
            .filter_map(outcome)
            .collect()
    }
}

fn names_of(network: &Network, pair: Link) -> [&str; 2] {
    <[_; 2]>::from(network.graph().oriented(pair)).map(|end| network.name(end))
}

fn pair_of(network: &Network, [a, b]: &[String; 2]) -> Option<Link> {
    network.find(a).zip(network.find(b)).filter(|(a, b)| a != b)
}
