//! Finds the node that a user or another file means.

use std::cell::OnceCell;

use hashbrown::HashMap;
use hyperlens_graph::{Network, NodeId, qualified, quoted};

use crate::text::cells::{composed, whole_number};

/// Finds nodes by name, or else by a label that only one node has.
pub struct Lookup<'a> {
    network: &'a Network,
    /// Other ways to write each node; `None` where two nodes share one.
    spellings: OnceCell<HashMap<String, Option<NodeId>>>,
    /// The same in lower case, and with spaces for underscores.
    loose_spellings: OnceCell<HashMap<String, Option<NodeId>>>,
}

fn spelling(name: &str) -> String {
    whole_number(name).unwrap_or_else(|| composed(name.trim()))
}

fn loose_spelling(name: &str) -> String {
    spelling(name).to_lowercase().replace('_', " ")
}

impl<'a> Lookup<'a> {
    pub fn new(network: &'a Network) -> Self {
        Self { network, spellings: OnceCell::new(), loose_spellings: OnceCell::new() }
    }

    /// Finds a node. On a two-mode network `side:name` always works, and the bare name does if only one side has it.
    pub fn find(&self, name: &str) -> Option<NodeId> {
        self.network.find(name).or_else(|| {
            let name = spelling(name);
            self.network
                .find(&name)
                .or_else(|| *self.spellings.get_or_init(|| self.all_spellings(spelling)).get(&name)?)
        })
    }

    /// Finds a node, taking a bare name to be on `side`. If the sides share names, the other side needs `side:name`.
    pub fn find_on(&self, side: usize, name: &str) -> Option<NodeId> {
        let Some(sides) = self.network.side_names() else { return self.find(name) };
        let elsewhere =
            || if self.network.terms.names_are_qualified { self.network.find(name) } else { self.find(name) };
        self.find(&qualified(sides[side], &spelling(name))).or_else(elsewhere)
    }

    /// Finds a name that a person has typed, perhaps in another case. One that both sides have means the node on `side`.
    pub fn find_typed(&self, side: usize, name: &str) -> Option<NodeId> {
        let loosely =
            || *self.loose_spellings.get_or_init(|| self.all_spellings(loose_spelling)).get(&loose_spelling(name))?;
        self.find_on(side, name).or_else(|| self.find(name)).or_else(loosely)
    }

    /// Why `name` was not found, and what to do.
    pub fn complaint(&self, name: &str) -> String {
        let network = self.network;
        match [0, 1].map(|side| self.find_on(side, name).map(|node| quoted(network.name(node)))) {
            [Some(first), Some(second)] => format!("both sides have a node {}; say {first} or {second}", quoted(name)),
            _ => {
                let example = network.graph().nodes().next().map_or("", |node| network.name(node));
                format!("the network has no node {}; its nodes have names like {}", quoted(name), quoted(example))
            }
        }
    }

    fn all_spellings(&self, spelling: fn(&str) -> String) -> HashMap<String, Option<NodeId>> {
        let mut spellings = HashMap::new();
        for node in self.network.graph().nodes() {
            let own = [self.network.plain_name(node), self.network.label(node)].map(spelling);
            let side = self.network.side_names().map(|sides| sides[self.network.graph().side(node)]);
            let by_side = side.into_iter().flat_map(|side| own.each_ref().map(|own| qualified(side, own)));
            for other in by_side.chain(own.clone()) {
                spellings.entry(other).or_insert(Some(node)).take_if(|&mut first| first != node);
            }
        }
        spellings
    }
}
