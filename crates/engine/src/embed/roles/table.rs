//! Fits the table of roles to a chain's positions.

use hyperlens_graph::{NodeId, Progress, Result, proceed};

use crate::embed::chain::Chain;
use crate::embed::kernel::LinkLaw;
use crate::embed::neighbourhood::{Frozen, Likelihoods};
use crate::model::roles::{MAX_ROLES, NEVER};

/// The step for its finite differences.
const PROBE: f32 = 0.4;
/// A shift of s costs this times s²/2 bits, which keeps it finite between roles that have no link.
const RIDGE: f64 = 0.1;
/// The roles were drawn under the old table and hold it back, so a step beyond Newton's converges sooner.
const GAIN: f64 = 1.7;
const LONGEST_STEP: f64 = 1.0;
/// The most that centring the table changes a log-weight.
const LARGEST_LIFT: f32 = 6.0;

impl Chain {
    /// Takes a Newton step on each entry of the table, by at least `least` nodes of each role, different ones each time.
    pub fn fit_table(&mut self, least: usize, progress: &dyn Progress) -> Result<()> {
        if !self.roles.have_a_table() {
            return Ok(());
        }
        let mut members: Vec<Vec<NodeId>> = vec![Vec::new(); self.roles.count()];
        self.graph.nodes().for_each(|node| members[self.roles.of(node)].push(node));
        let sample = |nodes: &Vec<NodeId>| self.sample_of(nodes.iter().copied(), least.max(nodes.len() / 16));
        let samples = Vec::from_iter(members.iter().map(sample));
        let (law, mut alone) = (LinkLaw::new(self.temperature, self.q), self.roles.clone());
        for partner in 0..alone.count() {
            proceed(progress)?;
            // Only this role can be a partner, so that the likelihood of each other role depends on one entry.
            alone.shifts = [[NEVER; MAX_ROLES]; MAX_ROLES];
            (0..=partner).for_each(|role| alone.shifts[role][partner] = self.roles.shifts[role][partner]);
            self.fields.freeze(&alone, &self.sites, self.prior.edge, law);
            let frozen = Frozen { graph: &self.graph, sites: &self.sites, roles: &alone, fields: &self.fields, law };
            for role in (0..=partner).filter(|&role| alone.can_link(role, partner)) {
                let ((nodes, stride), shifts) = (&samples[role], &[-PROBE, 0.0, PROBE]);
                let sums = pulp::Arch::new().dispatch(Likelihoods { frozen, nodes, shifts });
                // A pair within one role is counted from both ends.
                let (scale, probe) = (*stride as f64 / if role == partner { 2.0 } else { 1.0 }, f64::from(PROBE));
                let slope =
                    scale * (sums[2] - sums[0]) / (2.0 * probe) - RIDGE * f64::from(alone.shifts[role][partner]);
                let bend = (scale * (2.0 * sums[1] - sums[0] - sums[2]) / (probe * probe)).max(0.0) + RIDGE;
                self.roles.add_to_shift(role, partner, (GAIN * slope / bend).clamp(-LONGEST_STEP, LONGEST_STEP) as f32);
            }
        }
        Ok(())
    }

    /// For each role, log2 of the links that one of its nodes would have at a fixed weight, up to a constant.
    pub(super) fn log_reaches(&self, masses: [f32; MAX_ROLES]) -> [f32; MAX_ROLES] {
        let reach = |shifts: [f32; MAX_ROLES]| shifts.iter().zip(masses).map(|(shift, mass)| mass * shift.exp2()).sum();
        self.roles.shifts.map(|shifts| f32::max(reach(shifts), f32::MIN_POSITIVE).log2())
    }

    /// The sum of the weights of each role.
    pub(super) fn masses(&self) -> [f32; MAX_ROLES] {
        let mut masses = [0.0; MAX_ROLES];
        (0..).zip(&self.sites).for_each(|(node, site)| masses[self.roles.of(node)] += site.log_weight.exp2());
        masses
    }

    /// Moves part of the table into the weights, so that a weight gives a node of any role as many links as it would
    /// without roles. That changes no probability, and lets a radius stand for a degree.
    pub fn centre_table(&mut self) {
        if !self.roles.have_a_table() {
            return;
        }
        let masses = self.masses();
        let reaches = self.log_reaches(masses);
        // Each role's reach is to become the sum of the new masses, which makes that sum the root of this one.
        let level = masses.iter().zip(reaches).map(|(mass, reach)| mass * reach.exp2()).sum::<f32>().log2() / 2.0;
        let lifts = reaches.map(|reach| (reach - level).clamp(-LARGEST_LIFT, LARGEST_LIFT));
        self.roles.pairs().for_each(|(a, b)| self.roles.add_to_shift(a, b, -lifts[a] - lifts[b]));
        (0..).zip(&mut self.sites).for_each(|(node, site)| site.log_weight += lifts[self.roles.of(node)]);
    }
}
