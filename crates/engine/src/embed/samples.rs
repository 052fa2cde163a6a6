//! Many plausible positions for every node.

use std::f64::consts::TAU;

use hyperlens_graph::{Graph, NodeId, PARALLEL_NODES, Point, Progress, Result, proceed, require, wrap_angle};

use super::site::{Site, TURN};
use crate::model::Map;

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
}

impl Samples {
    /// `chains[c][s][n]` is node `n` in sample `s` of chain `c`.
    pub(super) fn from_chains(chains: &[Vec<Vec<Site>>], temperature: f64, progress: &dyn Progress) -> Result<Self> {
        let (samples, nodes): (Vec<&Vec<Site>>, _) = (chains.iter().flatten().collect(), chains[0][0].len());
        let size = nodes * samples.len();
        let (mut angles, mut log_weights) = (Vec::with_capacity(size), Vec::with_capacity(size));
        for node in 0..nodes {
            if node.is_multiple_of(PARALLEL_NODES) {
                proceed(progress)?;
            }
            angles.extend(samples.iter().map(|sample| sample[node].angle));
            log_weights.extend(samples.iter().map(|sample| sample[node].log_weight));
        }
        Ok(Self { chains: chains.len(), per_chain: chains[0].len(), temperature, angles, log_weights })
    }

    /// Fails unless these could be samples for `node_count` nodes. Samples that are read from a file need this check.
    pub fn check(&self, node_count: usize) -> Result<()> {
        let expected = self.chains.checked_mul(self.per_chain).and_then(|count| count.checked_mul(node_count));
        let whole = self.chains > 0
            && self.per_chain > 0
            && [self.angles.len(), self.log_weights.len()].map(Some) == [expected; 2];
        let sane =
            (0.01..=1.0).contains(&self.temperature) && self.log_weights.iter().all(|weight| weight.abs() < 1000.0);
        require(whole && sane, || "the posterior samples do not fit the network")
    }

    /// The number of samples of each node.
    pub fn count(&self) -> usize {
        self.chains * self.per_chain
    }

    pub fn site(&self, node: NodeId, sample: usize) -> Site {
        let at = node as usize * self.count() + sample;
        Site { angle: self.angles[at], log_weight: self.log_weights[at] }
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
