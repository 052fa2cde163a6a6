//! Node names, stored end to end and found by hash.

use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::HashTable;

use super::NodeId;

/// Distinct names, numbered in the order they were first met.
#[derive(Debug, Clone, Default)]
pub struct Names {
    text: String,
    ends: Vec<usize>,
    index: HashTable<(u64, NodeId)>,
    hasher: foldhash::fast::RandomState,
}

/// A name of fewer bytes than this is its own key, so that finding it needs no look at the text.
const KEY_BYTES: usize = 8;

impl Names {
    /// The names "0", "1" and so on.
    pub fn numbered(count: usize) -> Self {
        let mut names = Self::default();
        for node in 0..count {
            names.intern(&node.to_string());
        }
        names
    }

    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn get(&self, node: NodeId) -> &str {
        let start = node.checked_sub(1).map_or(0, |previous| self.ends[previous as usize]);
        &self.text[start..self.ends[node as usize]]
    }

    /// A short name is packed after a leading 1, which leaves the top bit clear. A long one is hashed, with that bit
    /// set.
    #[inline]
    fn key(&self, name: &str) -> u64 {
        if name.len() < KEY_BYTES {
            name.bytes().fold(1, |key, byte| key << 8 | u64::from(byte))
        } else {
            self.hasher.hash_one(name) | 1 << 63
        }
    }

    #[inline]
    pub fn find(&self, name: &str) -> Option<NodeId> {
        let key = self.key(name);
        let matches = |&(other, node): &_| other == key && (name.len() < KEY_BYTES || self.get(node) == name);
        self.index.find(self.hasher.hash_one(key), matches).map(|&(_, node)| node)
    }

    /// The names of `nodes`, in that order.
    pub fn part(&self, nodes: &[NodeId]) -> Self {
        let mut names = Self { index: HashTable::with_capacity(nodes.len()), ..Self::default() };
        nodes.iter().for_each(|&node| _ = names.intern(self.get(node)));
        names
    }

    /// Renames every node. Fails with the first node that would share its new name with an earlier one.
    pub fn renamed<'a>(&'a self, rename: impl Fn(NodeId, &'a str) -> &'a str) -> Result<Self, NodeId> {
        let mut names = Self::default();
        let clash = (0..self.len() as NodeId).find(|&node| names.intern(rename(node, self.get(node))) != node);
        clash.map_or(Ok(names), Err)
    }

    /// The number of `name`, which is added if it is new.
    pub fn intern(&mut self, name: &str) -> NodeId {
        if let Some(node) = self.find(name) {
            return node;
        }
        let (key, node) = (self.key(name), self.ends.len() as NodeId);
        self.text.push_str(name);
        self.ends.push(self.text.len());
        self.index.insert_unique(self.hasher.hash_one(key), (key, node), |&(key, _)| self.hasher.hash_one(key));
        node
    }
}

impl Hash for Names {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.text, &self.ends).hash(state);
    }
}

impl PartialEq for Names {
    fn eq(&self, other: &Self) -> bool {
        self.text == other.text && self.ends == other.ends
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_of_every_length_stay_apart() {
        let all: Vec<String> =
            (1..12).flat_map(|length| ["\0", "\u{1}", "a"].map(|letter| letter.repeat(length))).collect();
        let mut names = Names::default();
        for (node, name) in (0..).zip(&all) {
            assert_eq!((names.find(name), names.intern(name)), (None, node));
        }
        assert!((0..).zip(&all).all(|(node, name)| names.find(name) == Some(node) && names.get(node) == name));
    }
}
