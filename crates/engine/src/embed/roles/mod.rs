//! Infers the roles of a chain's nodes.
//!
//! A chain with roles takes three kinds of step in turn: a sweep moves the nodes, `gibbs.rs` draws their roles, and
//! `table.rs` fits how the roles link. The map's chain gets its number of roles, and their start, from `choice.rs`,
//! which tries several with the quick search of `contrast.rs`, against the links that `controls.rs` draws. The chains of
//! the posterior start from random roles.

mod choice;
mod contrast;
mod controls;
mod gibbs;
mod table;
#[cfg(test)]
mod tests;

use hyperlens_graph::random::{Random, stream};
use hyperlens_graph::{Progress, Result};
use rand::RngExt;

use super::chain::Chain;
use crate::model::roles::{MAX_ROLES, Roles};

/// The table of a map is fitted on at least this many nodes of each role.
pub(super) const TABLE_NODES: usize = 500;
/// The table is fitted after every so many draws of the roles.
const DRAWS_PER_FIT: usize = 2;
/// The shift that a new role starts with towards itself. The map has explained why like nodes link, so what is left to
/// find is mostly the opposite.
const FIRST_OWN_SHIFT: f32 = -2.0;
/// The most that a new table's entries are moved at random, so that no two roles start alike.
const FIRST_SCATTER: f32 = 0.5;

/// Each is mixed with the chain's seed, to give independent random streams.
enum Salt {
    RandomRoles = 0x201e_0000,
    Search,
    HeldOut,
    Controls,
}

/// The groups of `fixed`, divided into `count` roles in all, with a table to start from. No node has a role yet.
fn divided(fixed: &Roles, count: usize, random: &mut Random) -> Roles {
    let mut groups: Vec<u8> = (0..count).map(|role| (role % fixed.count()) as u8).collect();
    groups.sort_unstable();
    let mut roles = Roles { groups, ..Roles::default() };
    for (a, b) in roles.pairs() {
        let (groups, [own, other]) =
            ([a, b].map(|role| roles.groups[role]), [a, b].map(|role| roles.of_group(roles.groups[role])));
        let contrast = match own.len().min(other.len()) {
            1 => 0.0,
            _ if a - own.start == b - other.start => FIRST_OWN_SHIFT,
            each => -FIRST_OWN_SHIFT / each as f32,
        };
        roles.set_shift(a, b, fixed.shifts[usize::from(groups[0])][usize::from(groups[1])]);
        roles.add_to_shift(a, b, contrast + random.random_range(-FIRST_SCATTER..FIRST_SCATTER));
    }
    roles
}

impl Chain {
    /// Gives each side and kind of node its roles, `count` in all, and each node one of them at random.
    pub fn start_random_roles(&mut self, count: usize) {
        let (fixed, mut random) = (Roles::fixed(&self.graph, count), stream(self.seed, Salt::RandomRoles as u64));
        self.roles = divided(&fixed, count.clamp(fixed.count(), MAX_ROLES), &mut random);
        let any_role = |node| random.random_range(self.roles.of_group(fixed.of(node) as u8)) as u8;
        self.roles.of_node = self.graph.nodes().map(any_role).collect();
    }

    /// The work on the roles that goes with the sweep of this `number`, counted from 1. See [`Chain::fit_table`] for
    /// `nodes`.
    pub fn sample_roles(&mut self, number: usize, nodes: usize, progress: &dyn Progress) -> Result<()> {
        self.draw_roles(1.0, progress)?;
        if number.is_multiple_of(DRAWS_PER_FIT) { self.fit_table(nodes, progress) } else { Ok(()) }
    }
}
