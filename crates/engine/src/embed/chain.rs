//! One Markov chain over the positions and the roles of all linked nodes.

use hyperlens_graph::random::{mix, stream};
use hyperlens_graph::{Graph, NodeId, Progress, Result, proceed};
use rayon::prelude::*;

use super::batch::{NonLinks, Snapshot};
use super::expected_links::ExpectedLinks;
use super::field::{Fields, partners_of_role};
use super::kernel::LinkLaw;
use super::moves::{BlockSweep, Sector, Sweep};
use super::prior::Prior;
use super::problem::Problem;
use super::site::{Site, TURN};
use super::start::{Recipe, community_order};
use crate::model::roles::Roles;

/// Nodes are moved in blocks of up to this many. A block sees the others as they were when the sweep
/// began, so the result is the same however blocks are shared among threads.
pub(super) const BLOCK_NODES: usize = 8192;

/// How far a lone node lies below the prior's edge, in log-weight.
const LONE_DEPTH: f32 = 1.0;

pub(super) struct Chain {
    /// The network's number for each node of the chain. The chain numbers them around the circle, to stay in cache.
    nodes: Vec<NodeId>,
    pub graph: Graph,
    pub sites: Vec<Site>,
    pub roles: Roles,
    pub layers: Vec<u8>,
    sectors: Vec<Sector>,
    pub prior: Prior,
    pub temperature: f64,
    pub q: f64,
    pub fields: Fields,
    /// One table for the nodes of each role.
    expected_links: Vec<ExpectedLinks>,
    /// The nodes of each block in the order that they move in.
    move_order: Vec<NodeId>,
    pub block_nodes: usize,
    pub seed: u64,
    pub sweeps_done: u64,
}

impl Chain {
    /// Starts from evenly spaced communities, with a sector for each component. The parameters are those of
    /// [`community_order`].
    pub fn from_communities(
        problem: &Problem,
        triangles: &[u32],
        recipe: Recipe,
        seed: u64,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let start = community_order(problem, triangles, recipe, mix(seed, 0), progress)?;
        let angle_at = |place: f64| (place * TURN / start.order.len() as f64) as u32;
        let site = |(place, &node): (usize, &NodeId)| Site {
            angle: angle_at(place as f64 + 0.5),
            log_weight: problem.log_weights[node as usize],
        };
        let sites = start.order.iter().enumerate().map(site).collect();
        let sectors = Sector::side_by_side(&start.component_sizes).into_iter().zip(&start.component_sizes);
        let sectors = sectors.flat_map(|(sector, &size)| std::iter::repeat_n(sector, size)).collect();
        proceed(progress)?;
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
        let graph = problem.graph.subgraph(&nodes);
        // Equal blocks, whose number is a power of two or a multiple of 8, leave no thread waiting for the last one.
        let least = nodes.len().div_ceil(BLOCK_NODES);
        let block_nodes = nodes.len().div_ceil(least.next_power_of_two().min(least.next_multiple_of(8)));
        let mut move_order: Vec<NodeId> = graph.nodes().collect();
        // Nodes that move together should have equally many links, and none to each other.
        let key = |&node: &NodeId| u64::from(!(graph.degree(node) as u32)) << 32 | u64::from(node.reverse_bits());
        move_order.par_chunks_mut(block_nodes).for_each(|block| {
            let mut keys: Vec<u64> = block.iter().map(key).collect();
            keys.sort_unstable();
            block.iter_mut().zip(keys).for_each(|(node, key)| *node = (key as NodeId).reverse_bits());
        });
        Self {
            roles: Roles::of_sides(&graph),
            graph,
            move_order,
            block_nodes,
            expected_links: Default::default(),
            layers: nodes.iter().map(|&node| problem.layers.of_node[node as usize]).collect(),
            nodes,
            sites,
            sectors,
            prior: problem.prior,
            temperature: problem.temperature,
            q: problem.settings.q,
            fields: Fields::default(),
            seed,
            sweeps_done: 0,
        }
    }

    /// Puts the network's nodes for which `is_first` holds in the first layer, and all others in the second.
    pub fn put_in_first_layer(&mut self, is_first: impl Fn(NodeId) -> bool) {
        self.layers = self.nodes.iter().map(|&node| u8::from(!is_first(node))).collect();
    }

    /// Lowers each log-weight by `amount` divided by the node's degree.
    pub fn move_leaves_outwards(&mut self, amount: f32) {
        (0..).zip(&mut self.sites).for_each(|(node, site)| site.log_weight -= amount / self.graph.degree(node) as f32);
    }

    /// Offers each node a few moves. Returns a log-likelihood that is comparable only between sweeps of one kind.
    pub fn sweep(&mut self, sweep: Sweep, progress: &dyn Progress) -> Result<f64> {
        proceed(progress)?;
        self.sweeps_done += 1;
        let (law, before) = (LinkLaw::new(self.temperature, self.q), self.sites.clone());
        let others = if sweep.is_exact {
            self.fields.freeze(&self.roles, &before, self.prior.edge, law);
            NonLinks::Exact(&self.fields)
        } else {
            let heaviest = self.heaviest() + self.roles.largest_shift();
            if self.expected_links.len() != self.roles.count() {
                self.expected_links = vec![ExpectedLinks::default(); self.roles.count()];
            }
            for (role, table) in self.expected_links.iter_mut().enumerate() {
                table.freeze(&partners_of_role(role, &self.roles, &before), [self.prior.edge, heaviest], law);
            }
            NonLinks::Tabulated(&self.expected_links)
        };
        let around = Snapshot { graph: &self.graph, sites: &before, roles: &self.roles, others, law };
        let sweep_seed = mix(self.seed, self.sweeps_done);
        let blocks = self.sites.par_chunks_mut(self.block_nodes).zip(self.move_order.par_chunks(self.block_nodes));
        let sums = blocks.with_max_len(1).enumerate().map(|(block, (sites, move_order))| {
            proceed(progress)?;
            let moves = |node: &NodeId| self.layers[*node as usize] <= sweep.last_layer;
            Ok(pulp::Arch::new().dispatch(BlockSweep {
                around,
                prior: self.prior,
                heat: sweep.heat,
                first: block * self.block_nodes,
                sites,
                nodes: &move_order.iter().copied().filter(moves).collect::<Vec<NodeId>>(),
                sectors: &self.sectors,
                random: stream(sweep_seed, block as u64),
            }))
        });
        Ok(sums.collect::<Result<Vec<f64>>>()?.iter().sum())
    }

    /// The role of each node of `network`, which is the graph of the chain's problem.
    pub fn network_roles(&self, network: &Graph) -> Roles {
        if self.roles.count() == 1 {
            return Roles::default();
        }
        let mut known = vec![None; network.node_count()];
        self.nodes.iter().zip(&self.roles.of_node).for_each(|(&node, &role)| known[node as usize] = Some(role));
        self.roles.completed(network, |node| known[node as usize].map(usize::from))
    }

    /// Takes over `roles`, which are those of the network's nodes.
    pub fn adopt_roles(&mut self, roles: &Roles) {
        self.roles = roles.among(self.nodes.iter().copied());
    }

    /// The largest log-weight, or the prior's edge if that is more.
    pub fn heaviest(&self) -> f32 {
        self.sites.iter().map(|site| site.log_weight).fold(self.prior.edge, f32::max)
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
