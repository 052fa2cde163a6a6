//! Finds out whether a network is two-mode, and which side each node is on.
//!
//! A reader marks nodes with the side that the file puts them on: a table's column, a matrix's rows, Pajek's first mode.
//! An attribute can do the same. Where nothing does and `--two-mode` is given, the links decide.

use hyperlens_graph::{Link, Names, NodeId, flag_named, message, quoted};

use super::attributes::Attributes;
use super::link_list::LinkList;
use crate::fault::{Fault, Parsed};
use crate::text::cells::is_number;
use crate::text::titles::BIPARTITE;

/// That in which our exports name it, and those of igraph and others.
const SIDE_ATTRIBUTES: [&str; 5] = ["side", BIPARTITE, "type", "mode", "kind"];
/// So many links do not all cross between two groups by chance.
pub(crate) const AMPLE_LINKS: usize = 20;
const UNNAMED: [&str; 2] = ["left", "right"];

#[derive(Debug, Default)]
pub struct Sides {
    /// The user's word on whether there are two.
    pub asked: Option<bool>,
    /// The reader's word that its marks are sides, and what it calls them.
    declared: Option<[String; 2]>,
    /// The reader names every node `side:name`, so that the two sides can share names.
    pub are_kept_apart: bool,
    /// By node: a bit for each side that it was put on.
    marks: Vec<u8>,
    /// A forest of the linked nodes: each one's parent, and whether that is on the other side.
    forest: Vec<(NodeId, bool)>,
}

/// The two sides, once all links are read.
pub struct Settled {
    pub names: [String; 2],
    pub of_node: Vec<u8>,
}

impl Sides {
    /// Names that would not tell the sides apart give way to "left" and "right".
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

    fn marked(&self, node: NodeId) -> Option<bool> {
        self.marks.get(node as usize).filter(|&&marks| marks == 1 || marks == 2).map(|&marks| marks == 2)
    }

    /// How many nodes were put only on the first side, only on the second, and on both.
    pub fn census(&self) -> [usize; 3] {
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

    /// `None` for a one-mode network.
    pub fn settle(&mut self, names: &Names, links: &LinkList, attributes: &Attributes) -> Parsed<Option<Settled>> {
        if self.asked == Some(false) {
            return Ok(None);
        }
        let inside = |sides: &[u8]| links.without_loops().find(|&(a, b)| sides[a as usize] == sides[b as usize]);
        let nodes = || 0..names.len() as NodeId;
        let by_marks = || Some(nodes().map(|node| u8::from(self.marked(node) == Some(true))).collect::<Vec<u8>>());
        let mut of_node = self.declared.as_ref().and_then(|_| by_marks()).filter(|sides| inside(sides).is_none());
        for wanted in SIDE_ATTRIBUTES {
            let attribute = attributes.full(wanted, names.len()).filter(|_| of_node.is_none());
            if let Some((kinds, sides)) =
                attribute.as_ref().and_then(|(_, values)| self.two_kinds(values, names.len(), links))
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
        Ok(of_node.map(|of_node| Settled { names: [0, 1].map(|side| self.name(side).into()), of_node }))
    }

    /// A few links can cross between two types by chance. igraph's `type` is known by being true or false.
    fn is_convincing(&self, attribute: &str, kinds: [&str; 2], links: &LinkList) -> bool {
        self.asked.is_some()
            || ["side", BIPARTITE].contains(&attribute)
            || is_no(kinds[0])
            || links.rows.len() >= AMPLE_LINKS
    }

    /// The two values of an attribute that has exactly two, the first side's first, and the side of each node.
    fn two_kinds<'a>(&self, values: &'a [String], nodes: usize, links: &LinkList) -> Option<([&'a str; 2], Vec<u8>)> {
        let (source, target) = links.without_loops().next()?;
        let mut kinds = [values.get(source as usize)?.as_str(), values.get(target as usize)?];
        if self.marked(source) == Some(true) || is_no(kinds[1]) {
            kinds.reverse();
        }
        let side =
            |value: &String| kinds.iter().position(|kind| kind == value && !kind.is_empty()).map(|side| side as u8);
        Some((kinds, values.iter().map(side).collect::<Option<Vec<u8>>>().filter(|sides| sides.len() == nodes)?))
    }

    /// In each component a marked node decides which side is the first, or else the end that a link starts from.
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

fn is_no(value: &str) -> bool {
    value == "0" || value.eq_ignore_ascii_case("false")
}

fn inside_one_side((a, b): Link, names: &Names) -> Fault {
    let (a, b) = (quoted(names.get(a)), quoted(names.get(b)));
    Fault::new(
        message!["the link of {a} and {b} lies inside one side"; "remove it, or leave out ", flag_named("two-mode")],
    )
}
