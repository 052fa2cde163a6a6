//! Roles: a few classes of node, and a table of how readily each two of them link at a given distance.
//!
//! Sides and kinds of node are *groups*. Each group has one or more roles of its own, so a node's role is inferred only
//! among those of its group. `summary.rs` names the roles and puts their table in words.

mod summary;

use std::collections::HashMap;
use std::ops::Range;

use hyperlens_graph::{Graph, Link, NodeId};

pub use summary::{RoleSummary, role_title};

/// The most roles that a model can have.
pub const MAX_ROLES: usize = 8;
/// The shift between two roles that cannot link. It is finite, so that sums with it stay numbers.
pub const NEVER: f32 = -1e4;
/// The range of all other shifts.
pub(crate) const SHIFT_RANGE: (f32, f32) = (-16.0, 8.0);
/// A distance on the map is 2 ln chi, up to a constant.
const DISTANCE_PER_SHIFT: f64 = 2.0 * std::f64::consts::LN_2;

/// A number for each two roles.
pub type RoleTable = [[f32; MAX_ROLES]; MAX_ROLES];

/// The role of each node, and how the roles link.
#[derive(Debug, Clone, PartialEq)]
pub struct Roles {
    /// Empty if there is only one role.
    pub of_node: Vec<u8>,
    /// The group of each role, ascending.
    pub groups: Vec<u8>,
    /// log2 of the factor on the product w w' of two nodes' weights. With one more, a pair links over twice the angle.
    /// The table is symmetric.
    pub shifts: RoleTable,
}

impl Default for Roles {
    /// The single role of the paper's model.
    fn default() -> Self {
        Self { of_node: Vec::new(), groups: vec![0], shifts: RoleTable::default() }
    }
}

/// Nodes of one class have the same side and kind.
fn class_of(graph: &Graph, node: NodeId) -> usize {
    2 * graph.node_kind(node) + graph.side(node)
}

impl Roles {
    /// One role, or one for each side of a two-mode graph.
    pub fn of_sides(graph: &Graph) -> Self {
        Self::fixed(graph, 1)
    }

    /// One role for each side and kind of node. Where that makes more than `most`, the kinds with the fewest links share
    /// a role. Two sides never do.
    pub(crate) fn fixed(graph: &Graph, most: usize) -> Self {
        if !graph.rules_out_pairs() {
            return Self::default();
        }
        // The link ends of each class, and two of its nodes by which to ask the graph whom it can link to.
        let mut classes: Vec<(usize, Vec<NodeId>)> = Vec::new();
        for node in graph.nodes() {
            classes.resize(classes.len().max(class_of(graph, node) + 1), Default::default());
            let (ends, examples) = &mut classes[class_of(graph, node)];
            *ends += graph.degree(node);
            examples.extend((examples.len() < 2).then_some(node));
        }
        let mut by_size: Vec<usize> = (0..classes.len()).collect();
        by_size.sort_by_key(|&class| std::cmp::Reverse(classes[class].0));
        // The largest class of each side gets the side's number as its role, and the others follow by size.
        let mut count = 1 + usize::from(graph.is_two_mode());
        let (mut role_of_class, mut last_of_side) = (vec![0; classes.len()], [None; 2]);
        for class in by_size {
            let role = match last_of_side[class % 2] {
                None => class % 2,
                Some(last) if count >= most || classes[class].0 == 0 => last,
                Some(_) => {
                    count += 1;
                    count - 1
                }
            };
            (role_of_class[class], last_of_side[class % 2]) = (role, Some(role));
        }
        if count == 1 {
            return Self::default();
        }
        let of_node = graph.nodes().map(|node| role_of_class[class_of(graph, node)] as u8).collect();
        let mut roles = Self { of_node, groups: (0..count as u8).collect(), shifts: RoleTable::default() };
        roles.pairs().for_each(|(a, b)| roles.set_shift(a, b, NEVER));
        let examples = || classes.iter().flat_map(|class| class.1.iter().copied());
        for (a, b) in examples().flat_map(|a| examples().map(move |b| (a, b))).filter(|&(a, b)| graph.can_link(a, b)) {
            roles.set_shift(roles.of(a), roles.of(b), 0.0);
        }
        roles
    }

    pub fn count(&self) -> usize {
        self.groups.len()
    }

    #[inline(always)]
    pub fn of(&self, node: NodeId) -> usize {
        self.of_node.get(node as usize).map_or(0, |&role| role.into())
    }

    /// Each two roles once, and each role with itself.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        (0..self.count()).flat_map(|b| (0..=b).map(move |a| (a, b)))
    }

    /// What the roles of two nodes add to the sum of their log-weights.
    #[inline(always)]
    pub(crate) fn shift(&self, a: NodeId, b: NodeId) -> f32 {
        self.shifts[self.of(a)][self.of(b)]
    }

    pub(crate) fn set_shift(&mut self, a: usize, b: usize, shift: f32) {
        (self.shifts[a][b], self.shifts[b][a]) = (shift, shift);
    }

    /// Changes the shift between two roles as far as it can go, unless they cannot link.
    pub(crate) fn add_to_shift(&mut self, a: usize, b: usize, change: f32) {
        if self.can_link(a, b) {
            self.set_shift(a, b, (self.shifts[a][b] + change).clamp(SHIFT_RANGE.0, SHIFT_RANGE.1));
        }
    }

    /// Keeps of the table only which roles can link.
    pub(crate) fn flatten(&mut self) {
        self.shifts.as_flattened_mut().iter_mut().filter(|shift| **shift != NEVER).for_each(|shift| *shift = 0.0);
    }

    /// The largest shift between any two roles, or zero if that is more.
    pub(crate) fn largest_shift(&self) -> f32 {
        self.shifts.as_flattened().iter().copied().fold(0.0, f32::max)
    }

    /// How much nearer than they lie the two nodes count, because of their roles.
    #[inline]
    pub fn lead(&self, (a, b): Link) -> f64 {
        self.lead_between(self.of(a), self.of(b))
    }

    #[inline]
    pub(crate) fn lead_between(&self, a: usize, b: usize) -> f64 {
        DISTANCE_PER_SHIFT * f64::from(self.shifts[a][b])
    }

    /// The most that any pair counts nearer.
    pub(crate) fn longest_lead(&self) -> f64 {
        DISTANCE_PER_SHIFT * f64::from(self.largest_shift())
    }

    #[inline(always)]
    pub fn can_link(&self, a: usize, b: usize) -> bool {
        self.shifts[a][b] != NEVER
    }

    /// The roles that a node of `group` can have.
    #[inline(always)]
    pub(crate) fn of_group(&self, group: u8) -> Range<usize> {
        self.groups.partition_point(|&other| other < group)..self.groups.partition_point(|&other| other <= group)
    }

    /// Whether any role is inferred from the links, and not fixed by a side or a kind of node.
    pub fn are_inferred(&self) -> bool {
        self.groups.windows(2).any(|pair| pair[0] == pair[1])
    }

    /// Whether there is more to these roles than there is to one role, or to two sides.
    pub fn have_a_table(&self) -> bool {
        self.are_inferred() || self.pairs().filter(|&(a, b)| self.can_link(a, b)).count() > 1
    }

    /// The number of nodes of each role.
    pub(crate) fn sizes(&self) -> [usize; MAX_ROLES] {
        let mut sizes = [0; MAX_ROLES];
        self.of_node.iter().for_each(|&role| sizes[usize::from(role)] += 1);
        sizes
    }

    /// These roles for another list of nodes, each given by its number here.
    pub fn among(&self, nodes: impl IntoIterator<Item = NodeId>) -> Self {
        let of_node = nodes.into_iter().map_while(|node| self.of_node.get(node as usize).copied()).collect();
        Self { of_node, groups: self.groups.clone(), shifts: self.shifts }
    }

    /// Numbers the roles anew. `order` lists the old numbers, group by group, and may leave out a role without nodes.
    pub(crate) fn renumbered(&self, order: &[usize]) -> Self {
        if order.len() == 1 {
            return Self::default();
        }
        let new_number = |&role: &u8| order.iter().position(|&old| old == usize::from(role)).unwrap_or(0) as u8;
        let (of_node, groups) = (self.of_node.iter().map(new_number), order.iter().map(|&old| self.groups[old]));
        let mut roles = Self { of_node: of_node.collect(), groups: groups.collect(), shifts: RoleTable::default() };
        roles.pairs().for_each(|(a, b)| roles.set_shift(a, b, self.shifts[order[a]][order[b]]));
        roles
    }

    pub(crate) fn without_empty(self) -> Self {
        let sizes = self.sizes();
        let kept = Vec::from_iter((0..self.count()).filter(|&role| sizes[role] > 0));
        if self.are_inferred() { self.renumbered(&kept) } else { self }
    }

    /// This table, with a role for every node of `graph`. A node whose role is not `known` gets the one that is
    /// likeliest for its side and kind, and for the roles of its neighbours.
    pub(crate) fn completed(&self, graph: &Graph, known: impl Fn(NodeId) -> Option<usize>) -> Self {
        if self.count() == 1 {
            return Self::default();
        }
        let mut sizes: HashMap<usize, [f32; MAX_ROLES]> = HashMap::new();
        if graph.nodes().any(|node| known(node).is_none()) {
            for (node, role) in graph.nodes().filter_map(|node| Some((node, known(node)?))) {
                sizes.entry(class_of(graph, node)).or_default()[role] += 1.0;
            }
        }
        let likeliest = |node: NodeId| {
            let sizes = sizes.get(&class_of(graph, node)).unwrap_or(&[1.0; MAX_ROLES]);
            let partners = || graph.neighbours(node).iter().filter_map(|&other| known(other));
            let bits = |role: usize| sizes[role].log2() + partners().map(|other| self.shifts[role][other]).sum::<f32>();
            (0..self.count()).rev().max_by(|&a, &b| bits(a).total_cmp(&bits(b))).unwrap_or(0)
        };
        let of_node = graph.nodes().map(|node| known(node).unwrap_or_else(|| likeliest(node)) as u8).collect();
        Self { of_node, ..self.among([]) }
    }

    /// Whether these could be the roles of so many nodes. Roles that are read from a file need this check.
    pub fn are_sound(&self, node_count: usize) -> bool {
        let is_sound = |(a, b): (usize, usize)| self.shifts[a][b] == self.shifts[b][a] && is_shift(self.shifts[a][b]);
        (2..=MAX_ROLES).contains(&self.count())
            && self.groups.is_sorted()
            && self.of_node.len() == node_count
            && self.of_node.iter().all(|&role| usize::from(role) < self.count())
            && self.pairs().all(is_sound)
    }
}

/// Whether `shift` can be an entry of a table.
pub(crate) fn is_shift(shift: f32) -> bool {
    shift == NEVER || (SHIFT_RANGE.0..=SHIFT_RANGE.1).contains(&shift)
}

/// The share of `nodes` whose `found` role stands for their `true_roles`, when each found role is taken for the true one
/// that most of its nodes have.
pub fn share_of_right_roles(true_roles: &Roles, found: &Roles, nodes: impl Iterator<Item = NodeId>) -> f64 {
    let mut counts = [[0usize; MAX_ROLES]; MAX_ROLES];
    nodes.for_each(|node| counts[found.of(node)][true_roles.of(node)] += 1);
    let right: usize = counts.iter().filter_map(|counts| counts.iter().max()).sum();
    right as f64 / counts.as_flattened().iter().sum::<usize>().max(1) as f64
}
