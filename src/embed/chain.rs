//! One Markov chain over the positions of all linked nodes.

use rayon::prelude::*;

use super::field::Fields;
use super::kernel::LinkLaw;
use super::moves::{BlockSweep, Sector, Sweep};
use super::neighbourhood::Frozen;
use super::prior::Prior;
use super::problem::Problem;
use super::site::{Site, TURN};
use super::start::community_order;
use crate::error::Result;
use crate::graph::{Graph, NodeId};
use crate::progress::{Progress, proceed};
use crate::random::{mix, stream};

/// Nodes are moved in blocks of up to this many. A block sees the others as they were when the sweep
/// began, so the result is the same however blocks are shared among threads.
pub(super) const BLOCK_NODES: usize = 8192;

/// How far a lone node lies below the prior's edge, in log-weight.
const LONE_DEPTH: f32 = 1.0;

pub(super) struct Chain {
    /// The network's node for each of the chain's own, which are numbered around the circle to stay in cache.
    nodes: Vec<NodeId>,
    pub graph: Graph,
    pub sites: Vec<Site>,
    layers: Vec<u8>,
    sectors: Vec<Sector>,
    pub prior: Prior,
    pub temperature: f64,
    pub q: f64,
    pub fields: Fields,
    seed: u64,
    pub sweeps_done: u64,
}

impl Chain {
    /// Starts from communities, evenly spaced, with a sector for each component. See [`community_order`] for `lean`.
    pub fn from_communities(problem: &Problem, lean: f32, seed: u64, progress: &dyn Progress) -> Result<Self> {
        let start =
            community_order(problem.graph, &problem.triangles, &problem.log_weights, lean, mix(seed, 0), progress)?;
        let angle_at = |place: f64| (place * TURN / start.order.len() as f64) as u32;
        let site = |(place, &node): (usize, &NodeId)| Site {
            angle: angle_at(place as f64 + 0.5),
            log_weight: problem.log_weights[node as usize],
        };
        let sites = start.order.iter().enumerate().map(site).collect();
        let sectors = Sector::side_by_side(&start.component_sizes).into_iter().zip(&start.component_sizes);
        let sectors = sectors.flat_map(|(sector, &size)| std::iter::repeat_n(sector, size)).collect();
        Ok(Self::new(problem, start.order, sites, sectors, seed))
    }

    /// Starts from given positions, one for each node of the network.
    pub fn from_sites(problem: &Problem, sites: &[Site], seed: u64) -> Self {
        let mut nodes: Vec<NodeId> = problem.graph.nodes().filter(|&node| problem.graph.degree(node) > 0).collect();
        nodes.sort_by_key(|&node| sites[node as usize].angle);
        let sites = nodes.iter().map(|&node| sites[node as usize]).collect();
        let sectors = vec![Sector::CIRCLE; nodes.len()];
        Self::new(problem, nodes, sites, sectors, seed)
    }

    fn new(problem: &Problem, nodes: Vec<NodeId>, sites: Vec<Site>, sectors: Vec<Sector>, seed: u64) -> Self {
        Self {
            graph: problem.graph.subgraph(&nodes),
            layers: nodes.iter().map(|&node| problem.layers.of_node[node as usize]).collect(),
            nodes,
            sites,
            sectors,
            prior: problem.prior,
            temperature: problem.temperature,
            q: problem.q,
            fields: Fields::default(),
            seed,
            sweeps_done: 0,
        }
    }

    /// Makes these nodes of the network the first layer, and all others the second.
    pub fn put_in_first_layer(&mut self, is_first: impl Fn(NodeId) -> bool) {
        self.layers = self.nodes.iter().map(|&node| u8::from(!is_first(node))).collect();
    }

    /// Lowers each log-weight by `amount` over the node's degree.
    pub fn move_leaves_outwards(&mut self, amount: f32) {
        (0..).zip(&mut self.sites).for_each(|(node, site)| site.log_weight -= amount / self.graph.degree(node) as f32);
    }

    /// Offers each node a few moves. Gives the log-likelihood of those nodes, divided by their number.
    pub fn sweep(&mut self, sweep: Sweep, progress: &dyn Progress) -> Result<f64> {
        self.sweeps_done += 1;
        let (law, before) = (LinkLaw::new(self.temperature, self.q), self.sites.clone());
        self.fields.freeze(&self.graph, &before, self.prior.edge, law);
        let frozen = Frozen { graph: &self.graph, sites: &before, fields: &self.fields, law };
        let sweep_seed = mix(self.seed, self.sweeps_done);
        // Blocks of one size, and a power of two or a multiple of 8 of them, leave no thread waiting for the last.
        let least = before.len().div_ceil(BLOCK_NODES);
        let block_nodes = before.len().div_ceil(least.next_power_of_two().min(least.next_multiple_of(8)));
        let sums = self.sites.par_chunks_mut(block_nodes).with_max_len(1).enumerate().map(|(block, sites)| {
            proceed(progress)?;
            let first = block * block_nodes;
            let (layers, sectors) = (&self.layers[first..], &self.sectors[first..]);
            let random = stream(sweep_seed, block as u64);
            Ok(pulp::Arch::new().dispatch(BlockSweep {
                frozen,
                prior: self.prior,
                sweep,
                first,
                sites,
                layers,
                sectors,
                random,
            }))
        });
        let bits: f64 = sums.collect::<Result<Vec<f64>>>()?.iter().sum();
        let moved = self.layers.iter().filter(|&&layer| layer <= sweep.last_layer).count();
        // Each pair was counted from both ends.
        Ok(bits * std::f64::consts::LN_2 / 2.0 / moved.max(1) as f64)
    }

    /// The position of each of the network's nodes. Lone ones are spread around the rim.
    pub fn network_sites(&self, node_count: usize) -> Vec<Site> {
        let log_weight = self.prior.edge - LONE_DEPTH;
        let mut sites: Vec<Site> =
            (0..node_count as u64).map(|node| Site { angle: mix(self.seed, !node) as u32, log_weight }).collect();
        self.nodes.iter().zip(&self.sites).for_each(|(&node, &site)| sites[node as usize] = site);
        sites
    }
}
