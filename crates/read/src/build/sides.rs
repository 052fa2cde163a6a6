//! Finds out whether a network is two-mode, and which side each node is on.
//!
//! A reader marks nodes with the side that the file gives them: a table's column, a matrix's rows, Pajek's first mode.
//! An attribute can do the same. Where nothing does and `--two-mode` is given, the links decide.

use hyperlens_graph::{Link, Names, NodeId, flag_named, quoted};

use super::attributes::Attributes;
use super::builder::reordered;
use super::link_list::LinkList;
use crate::fault::{Fault, Parsed, fault};
use crate::text::cells::is_number;
use crate::text::titles::BIPARTITE;

/// The attributes that may hold a node's side: the one in hyperlens exports, and those of NetworkX, igraph and others.
const SIDE_ATTRIBUTES: [&str; 5] = ["side", BIPARTITE, "type", "mode", "kind"];
/// This many links are unlikely to all cross between two groups by chance.
pub(crate) const AMPLE_LINKS: usize = 20;
const UNNAMED: [&str; 2] = ["left", "right"];

#[derive(Debug, Default)]
pub struct Sides {
    /// Whether the network is two-mode, if the user has said.
    pub asked: Option<bool>,
    /// The names of the sides, if the reader has declared that its marks are sides.
    declared: Option<[String; 2]>,
    /// The reader names every node `side:name`, so that the two sides can share names.
    pub are_kept_apart: bool,
    /// For each node, a bit for each side that it was put on.
    marks: Vec<u8>,
    /// A union-find forest of the linked nodes: each one's parent, and whether that is on the other side.
    forest: Vec<(NodeId, bool)>,
}

impl Sides {
    /// Declares that the marks are sides. Names that are empty, equal, numbers or true and false become left and right.
    pub fn declare(&mut self, names: [&str; 2]) {
        let names = names.map(|name| name.trim().replace(':', " "));
        let is_telling = |name: &String| {
            !name.is_empty() && !is_number(name) && !["true", "false"].contains(&name.to_lowercase().as_str())
        };
        self.declared =
            Some(if names[0] != names[1] && names.iter().all(is_telling) { names } else { UNNAMED.map(String::from) });
    }

    pub fn name(&self, side: usize) -> &str {
        self.declared.as_ref().map_or(UNNAMED[side], |names| &names[side])
    }

    pub fn mark(&mut self, node: NodeId, side: usize) {
        if self.marks.len() <= node as usize {
            self.marks.resize(node as usize + 1, 0);
        }
        self.marks[node as usize] |= 1 << side;
    }

    /// Follows the nodes into this order. All links must have been read.
    pub fn reorder(&mut self, order: &[NodeId]) {
        (self.marks, self.forest) = (reordered(std::mem::take(&mut self.marks), order), Vec::new());
    }

    /// Puts the first `first_side` of the `nodes` on the first side, and the rest on the second.
    pub fn mark_in_order(&mut self, first_side: u64, nodes: usize) {
        (0..nodes as NodeId).for_each(|node| self.mark(node, usize::from(u64::from(node) >= first_side)));
    }

    /// Whether `node` was put on `side`, and perhaps on the other too.
    pub fn is_marked(&self, node: NodeId, side: usize) -> bool {
        self.marks.get(node as usize).is_some_and(|marks| marks & 1 << side != 0)
    }

    fn marked(&self, node: NodeId) -> Option<bool> {
        self.marks.get(node as usize).filter(|&&marks| marks == 1 || marks == 2).map(|&marks| marks == 2)
    }

    /// How many nodes were put only on the first side, only on the second, and on both.
    pub fn mark_counts(&self) -> [usize; 3] {
        [1, 2, 3].map(|wanted| self.marks.iter().filter(|&&marks| marks == wanted).count())
    }

    /// The root of `node`'s tree, and whether that is on the other side.
    fn root(&mut self, node: NodeId) -> (NodeId, bool) {
        let (mut at, mut is_opposite) = (node, false);
        while let Some(&(parent, flip)) = self.forest.get(at as usize).filter(|step| step.0 != at) {
            let (grandparent, further) = self.forest[parent as usize];
            self.forest[at as usize] = (grandparent, flip ^ further);
            (at, is_opposite) = (grandparent, is_opposite ^ flip ^ further);
        }
        (at, is_opposite)
    }

    /// Under `--two-mode`, fails on a link that cannot join two sides.
    pub fn check(&mut self, (a, b): Link, names: &Names) -> Parsed<()> {
        if self.asked != Some(true) || self.are_kept_apart || a == b {
            return Ok(());
        }
        self.forest.extend((self.forest.len() as NodeId..=a.max(b)).map(|node| (node, false)));
        let ((root, first), (other_root, second)) = (self.root(a), self.root(b));
        if (root == other_root && first == second) || self.marked(a).is_some_and(|side| self.marked(b) == Some(side)) {
            return Err(inside_one_side((a, b), names));
        }
        if root != other_root {
            self.forest[other_root as usize] = (root, first == second);
        }
        Ok(())
    }

    /// The side of each node, or `None` for a one-mode network.
    pub fn settle(&mut self, names: &Names, links: &LinkList, attributes: &Attributes) -> Parsed<Option<Vec<u8>>> {
        if self.asked == Some(false) {
            return Ok(None);
        }
        let inside = |sides: &[u8]| links.without_loops().find(|&(a, b)| sides[a as usize] == sides[b as usize]);
        let by_marks = (0..names.len() as NodeId).map(|node| u8::from(self.marked(node) == Some(true)));
        let mut of_node =
            self.declared.is_some().then(|| by_marks.collect::<Vec<u8>>()).filter(|sides| inside(sides).is_none());
        for wanted in SIDE_ATTRIBUTES {
            if of_node.is_none()
                && let Some((_, values)) = attributes.complete(wanted, names.len())
                && let Some((kinds, sides)) = self.two_kinds(&values, links)
                && inside(&sides).is_none()
                && self.is_convincing(wanted, kinds, links)
            {
                self.declare(kinds);
                of_node = Some(sides);
            }
        }
        if of_node.is_none() && self.asked == Some(true) {
            let sides = self.by_links(names.len());
            if let Some(link) = inside(&sides) {
                return Err(inside_one_side(link, names));
            }
            of_node = Some(sides);
        }
        Ok(of_node)
    }

    /// Whether the attribute surely gives sides, as a few links can cross by chance. igraph's `type` is true or false.
    fn is_convincing(&self, attribute: &str, kinds: [&str; 2], links: &LinkList) -> bool {
        let is_explicit = ["side", BIPARTITE].contains(&attribute) || is_false(kinds[0]);
        self.asked.is_some() || is_explicit || links.rows.len() >= AMPLE_LINKS
    }

    /// If an attribute has exactly two values: those values in the order of the sides, and the side of each node.
    fn two_kinds<'a>(&self, values: &'a [String], links: &LinkList) -> Option<([&'a str; 2], Vec<u8>)> {
        let (source, target) = links.without_loops().next()?;
        let mut kinds = [values.get(source as usize)?.as_str(), values.get(target as usize)?];
        if self.marked(source) == Some(true) || is_false(kinds[1]) {
            kinds.reverse();
        }
        let side = |value: &String| Some(kinds.iter().position(|kind| kind == value && !kind.is_empty())? as u8);
        Some((kinds, values.iter().map(side).collect::<Option<_>>()?))
    }

    /// Two-colours the links. In each component a marked node decides which side is the first, or else a link's source.
    fn by_links(&mut self, nodes: usize) -> Vec<u8> {
        let places: Vec<(NodeId, bool)> = (0..nodes as NodeId).map(|node| self.root(node)).collect();
        let mut root_is_second = vec![false; nodes];
        for (node, &(root, is_opposite)) in (0..).zip(&places) {
            if let Some(is_second) = self.marked(node) {
                root_is_second[root as usize] = is_second ^ is_opposite;
            }
        }
        let side = |(node, &(root, is_opposite)): (NodeId, _)| {
            self.marked(node).unwrap_or(root_is_second[root as usize] ^ is_opposite)
        };
        (0..).zip(&places).map(side).map(u8::from).collect()
    }
}

fn is_false(value: &str) -> bool {
    value == "0" || value.eq_ignore_ascii_case("false")
}

fn inside_one_side((a, b): Link, names: &Names) -> Fault {
    let (a, b) = (quoted(names.get(a)), quoted(names.get(b)));
    fault!["the link of {a} and {b} lies inside one side"; "remove it, or leave out ", flag_named("two-mode")]
}
