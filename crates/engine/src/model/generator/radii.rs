//! The radii of an RHG's nodes, and the disk radius R that gives a mean degree.

use hyperlens_graph::random::Random;
use hyperlens_graph::{Result, require};
use rand::RngExt;

use super::MIN_MEAN_DEGREE;
use super::distances::{PairDistances, rings};
use crate::model::roles::Roles;

/// R is sought in this range. At the low end the disk is flat, and about half of all pairs are linked.
const RADIUS_RANGE: (f64, f64) = (0.05, 100.0);

/// Where each node stands in the radial density α sinh(αr) / (cosh(αR) - 1), before R is known.
pub(super) struct RadialRanks {
    alpha: f64,
    /// For each node, -ln(quantile) / α: in a large disk, its distance from the rim.
    depths: Vec<f64>,
}

impl RadialRanks {
    pub fn draw(nodes: usize, gamma: f64, mut random: Random) -> Self {
        let alpha = (gamma - 1.0) / 2.0;
        Self { alpha, depths: (0..nodes).map(|_| -(1.0 - random.random::<f64>()).ln() / alpha).collect() }
    }

    /// The radius of each node in a disk of this radius.
    pub fn radii(&self, radius: f64) -> impl Iterator<Item = f64> + '_ {
        self.depths.iter().map(move |&depth| self.radius_at(depth, radius))
    }

    fn radius_at(&self, depth: f64, radius: f64) -> f64 {
        let half = self.alpha / 2.0;
        if half * radius > 100.0 {
            // This equals the formula below to the last digit, and cannot overflow.
            return radius - depth;
        }
        ((-half * depth).exp() * (half * radius).sinh()).asinh() / half
    }

    /// The R at which these nodes have the given expected mean degree.
    pub fn solve_radius(&self, mean_degree: f64, temperature: f64, roles: &Roles) -> Result<f64> {
        // Radii are measured from the rim here, so the same rings serve every R.
        let (nodes, rings) = (self.depths.len(), rings(self.depths.iter().map(|depth| -depth)));
        // The roles are equally likely, and so are their ordered pairs.
        let share_of_pairs = |a: usize, b: usize| if a == b { 1.0 } else { 2.0 } / roles.count().pow(2) as f64;
        let linkable = roles.pairs().filter(|&(a, b)| roles.can_link(a, b));
        let leads = Vec::from_iter(linkable.map(|(a, b)| (share_of_pairs(a, b), roles.lead_between(a, b))));
        let degree_at = |radius: f64| {
            let placed: Vec<_> = rings.iter().map(|&(r, count)| (self.radius_at(-r, radius), count)).collect();
            let distances = PairDistances::of_rings(&placed);
            let share = |&(weight, lead): &(f64, f64)| weight * distances.share_linked(radius + lead, temperature);
            (nodes - 1) as f64 * leads.iter().map(share).sum::<f64>()
        };
        let highest = degree_at(RADIUS_RANGE.0);
        require(mean_degree <= highest, || {
            let range = format!("it must be from {MIN_MEAN_DEGREE} to {}", (highest * 10.0).floor() / 10.0);
            format!("the mean degree is {mean_degree}, but with {nodes} nodes at this gamma and temperature {range}")
        })?;
        Ok(falling_root(|radius| (degree_at(radius) / mean_degree).ln(), RADIUS_RANGE))
    }
}

/// Where a falling, nearly straight function crosses zero: regula falsi, with the Illinois halving.
fn falling_root(function: impl Fn(f64) -> f64, (low, high): (f64, f64)) -> f64 {
    let (mut older, mut newer) = ((low, function(low)), (high, function(high)));
    for _ in 0..60 {
        let at = (older.0 * newer.1 - newer.0 * older.1) / (newer.1 - older.1);
        let value = function(at);
        if value.abs() < 1e-5 {
            return at;
        }
        older = if value * newer.1 < 0.0 { newer } else { (older.0, older.1 / 2.0) };
        newer = (at, value);
    }
    newer.0
}
