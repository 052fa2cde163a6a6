//! Many plausible positions and roles for every node.

use std::f64::consts::TAU;

use hyperlens_graph::{Graph, NodeId, Point, Result, require, wrap_angle};

use super::site::{Site, TURN};
use crate::model::Map;
use crate::model::roles::{MAX_ROLES, RoleTable, Roles, is_shift};

/// Samples of the posterior. Sample `s` of node `n` stands at `n * count() + s`, and each chain's
/// samples are side by side. Chains differ by more than a rotation, so compare within a sample only.
#[derive(Debug, Clone, PartialEq)]
pub struct Samples {
    pub chains: usize,
    pub per_chain: usize,
    pub temperature: f64,
    /// Fractions of a turn.
    pub angles: Vec<u32>,
    /// log2 of w = exp((R/2 - r)/2).
    pub log_weights: Vec<f32>,
    /// The nodes' roles, and the table of each sample. Both are empty if there are no roles but sides.
    pub roles: Vec<u8>,
    pub shifts: Vec<RoleTable>,
}

impl Samples {
    /// Room for the samples, which the chains fill in as they go.
    pub(super) fn blank(nodes: usize, [chains, per_chain]: [usize; 2], temperature: f64, have_roles: bool) -> Self {
        let (count, tables) = (chains * per_chain, if have_roles { chains * per_chain } else { 0 });
        let (angles, log_weights) = (vec![0; nodes * count], vec![0.0; nodes * count]);
        let (roles, shifts) = (vec![0; nodes * tables], vec![RoleTable::default(); tables]);
        Self { chains, per_chain, temperature, angles, log_weights, roles, shifts }
    }

    /// Records the site of every node in one sample, and their `roles` if those are more than sides.
    pub(super) fn set(&mut self, sample: usize, sites: &[Site], roles: Option<&Roles>) {
        let places = (sample..).step_by(self.count());
        for (at, site) in places.clone().zip(sites) {
            (self.angles[at], self.log_weights[at]) = (site.angle, site.log_weight);
        }
        if let Some(roles) = roles {
            places.zip(0..sites.len() as NodeId).for_each(|(at, node)| self.roles[at] = roles.of(node) as u8);
            self.shifts[sample] = roles.shifts;
        }
    }

    /// Fails unless these could be samples for `node_count` nodes. Samples that are read from a file need this check.
    pub fn check(&self, node_count: usize) -> Result<()> {
        let expected = self.chains.checked_mul(self.per_chain).and_then(|count| count.checked_mul(node_count));
        let whole = self.chains > 0
            && self.per_chain > 0
            && [self.angles.len(), self.log_weights.len()].map(Some) == [expected; 2];
        let sane =
            (0.01..=1.0).contains(&self.temperature) && self.log_weights.iter().all(|weight| weight.abs() < 1000.0);
        let tables = if self.roles.is_empty() { 0 } else { self.chains.saturating_mul(self.per_chain) };
        let have_roles = self.shifts.len() == tables
            && Some(self.roles.len()) == tables.checked_mul(node_count)
            && self.roles.iter().all(|&role| usize::from(role) < MAX_ROLES)
            && self.shifts.as_flattened().as_flattened().iter().copied().all(is_shift);
        require(whole && sane && have_roles, || "the posterior samples do not fit the network")
    }

    /// The number of samples of each node.
    pub fn count(&self) -> usize {
        self.chains * self.per_chain
    }

    /// Where the samples of `node` stand in the lists.
    #[inline]
    pub(crate) fn places_of(&self, node: NodeId) -> std::ops::Range<usize> {
        node as usize * self.count()..(node as usize + 1) * self.count()
    }

    pub fn site(&self, node: NodeId, sample: usize) -> Site {
        let at = node as usize * self.count() + sample;
        Site { angle: self.angles[at], log_weight: self.log_weights[at] }
    }

    pub fn role(&self, node: NodeId, sample: usize) -> usize {
        self.roles.get(node as usize * self.count() + sample).map_or(0, |&role| role.into())
    }

    /// The roles of all nodes in one sample. Every role counts as a group of its own.
    pub(crate) fn roles_in(&self, sample: usize) -> Roles {
        let Some(&shifts) = self.shifts.get(sample) else { return Roles::default() };
        let of_node = self.roles.iter().skip(sample).step_by(self.count()).copied().collect();
        Roles { of_node, groups: (0..MAX_ROLES as u8).collect(), shifts }
    }

    /// What the roles of two nodes add to the sum of their log-weights in one sample.
    pub fn shift(&self, a: NodeId, b: NodeId, sample: usize) -> f32 {
        self.shifts.get(sample).map_or(0.0, |shifts| shifts[self.role(a, sample)][self.role(b, sample)])
    }

    /// Where `node` could be on `map`. Each sample's offset from the neighbour nearest in angle is added to that
    /// neighbour's angle on the map.
    pub fn cloud(&self, graph: &Graph, map: &Map, node: NodeId) -> Vec<Point> {
        let place = |sample: usize| {
            let site = self.site(node, sample);
            let own = site.to_point(map.model.radius);
            let offset = |other: NodeId| site.angle.wrapping_sub(self.site(other, sample).angle).cast_signed();
            let theta = match graph.neighbours(node).iter().min_by_key(|&&other| offset(other).unsigned_abs()) {
                Some(&other) => map.points[other as usize].theta + f64::from(offset(other)) / TURN * TAU,
                None => own.theta,
            };
            Point { r: own.r, theta: wrap_angle(theta) }
        };
        (0..self.count()).map(place).collect()
    }
}
