//! Stochastic block models: degree-corrected, and with its blocks nested in a hierarchy.
//!
//! Both are microcanonical models with Peixoto's priors. Several chains each choose their numbers of blocks by
//! description length, then sample partitions. A pair's score is its expected number of links, averaged over samples.

mod level;
mod moves;
mod multigraph;
mod search;

use std::sync::Arc;

use hyperlens_graph::random::stream;
use hyperlens_graph::{Graph, NodeId, Progress, Result, Steps, require};
use rayon::prelude::*;

use super::definition::{Definition, Family};
use crate::predict::Analysis;
use crate::predict::scorer::{PairwiseScorer, Scorer};
use level::Level;
use moves::{MoveRule, sweep};
use multigraph::Multigraph;

pub(super) const DEGREE_CORRECTED: Definition =
    Definition::new(["sbm-d", "Block model"], "Degree-corrected block model", Family::Global, scorer::<false>)
        .limited_by(BlockModel::check_size, BlockModel::bytes);

pub(super) const NESTED: Definition =
    Definition::new(["sbm-n", "Nested blocks"], "Nested block model", Family::Global, scorer::<true>)
        .limited_by(BlockModel::check_size, BlockModel::bytes);

fn scorer<const IS_NESTED: bool>(analysis: &Analysis, progress: &dyn Progress) -> Result<Arc<dyn Scorer>> {
    let blocks = BlockModel::fit(analysis.network().graph(), IS_NESTED, analysis.settings().seed, progress)?;
    Ok(Arc::new(PairwiseScorer(move |a, b| blocks.score(a, b))))
}

const MAX_NODES: usize = 100_000;
const MAX_LINKS: usize = 1_000_000;

const CHAINS: usize = 4;
const SAMPLES_PER_CHAIN: usize = 5;
const SWEEPS_PER_SAMPLE: usize = 8;

/// Samples from the posterior of a block model.
struct BlockModel {
    samples: Vec<Sample>,
}

/// One partition, and what it expects of a new link.
struct Sample {
    /// Each node's block, and its expected share of that block's link ends.
    places: Vec<(u32, f32)>,
    /// The expected links between each two blocks, doubled within one.
    expected: Vec<f32>,
    blocks: usize,
}

impl BlockModel {
    pub fn check_size(graph: &Graph) -> Result<()> {
        let (nodes, links) = (graph.node_count(), graph.link_count());
        require(nodes <= MAX_NODES && links <= MAX_LINKS, || {
            format!(
                "the block models have a limit of {MAX_NODES} nodes and {MAX_LINKS} links, and this network has \
                 {nodes} and {links}; choose another method, such as l3 or blend"
            )
        })
    }

    fn bytes(graph: &Graph) -> f64 {
        let (nodes, links) = (graph.node_count() as f64, graph.link_count() as f64);
        // The last term is for the samples' tables of blocks.
        CHAINS.min(rayon::current_num_threads()) as f64 * (300.0 * nodes + 200.0 * links)
            + 200.0 * nodes
            + f64::min(2e3 * nodes, 40e6)
    }

    pub fn fit(graph: &Graph, nested: bool, seed: u64, progress: &dyn Progress) -> Result<Self> {
        if graph.node_count() == 0 {
            return Ok(Self { samples: Vec::new() });
        }
        let multigraph = Multigraph::from_graph(graph);
        let steps_per_chain = search::step_count(graph.node_count()) + SAMPLES_PER_CHAIN;
        let steps = Steps::new(progress, "Fitting blocks", CHAINS * steps_per_chain);
        let chain = |number: usize| {
            let mut random = stream(seed, 0x5b30 + number as u64);
            let mut levels = search::shortest_description(&multigraph, nested, &mut random, &steps)?;
            let mut samples = Vec::new();
            for _ in 0..SAMPLES_PER_CHAIN {
                for _ in 0..SWEEPS_PER_SAMPLE {
                    sweep(&multigraph, &mut levels, MoveRule::Sample, &mut random, &steps)?;
                    for above in 1..levels.len() - 1 {
                        let blocks = levels[above - 1].block_graph();
                        sweep(&blocks, &mut levels[above..], MoveRule::Sample, &mut random, &steps)?;
                    }
                }
                samples.push(Sample::new(graph, &levels));
                steps.step()?;
            }
            Ok(samples)
        };
        let chains: Vec<Vec<Sample>> = (0..CHAINS).into_par_iter().map(chain).collect::<Result<_>>()?;
        Ok(Self { samples: chains.into_iter().flatten().collect() })
    }

    #[inline]
    pub fn score(&self, a: NodeId, b: NodeId) -> f64 {
        self.samples.iter().map(|sample| sample.score(a, b)).sum::<f64>() / self.samples.len() as f64
    }
}

impl Sample {
    /// The score is the factor by which one more link changes the model's joint probability. It keeps
    /// blocks with no link between them above zero, and lets the levels above speak for them.
    fn new(graph: &Graph, levels: &[Level]) -> Self {
        let bottom = &levels[0];
        let place = |node: NodeId| {
            let block = bottom.block_of(node);
            (block, (graph.degree(node) + 1) as f32 / (bottom.ends(block) + bottom.size(block)) as f32)
        };
        let expected = |(mut a, mut b): (u32, u32)| {
            // Within one block the two ends can be drawn in either order, and the second finds one end more there.
            let within = 2.0 - 2.0 / (bottom.ends(a) + bottom.size(a) + 1) as f64;
            let mut links = f64::from(bottom.links(a, b) + 1) * if a == b { within } else { 1.0 };
            for level in &levels[1..] {
                (a, b) = (level.block_of(a), level.block_of(b));
                links *= f64::from(level.links(a, b) + 1) / (level.slots(a, b) + u64::from(level.links(a, b))) as f64;
            }
            links as f32
        };
        let blocks = bottom.block_count() as u32;
        Self {
            places: graph.nodes().map(place).collect(),
            expected: (0..blocks).flat_map(|a| (0..blocks).map(move |b| (a, b))).map(expected).collect(),
            blocks: blocks as usize,
        }
    }

    #[inline]
    fn score(&self, a: NodeId, b: NodeId) -> f64 {
        let ((block_a, share_a), (block_b, share_b)) = (self.places[a as usize], self.places[b as usize]);
        f64::from(share_a * share_b * self.expected[block_a as usize * self.blocks + block_b as usize])
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::random::pair_uniform;
    use hyperlens_graph::{Link, Silent};

    use super::*;

    /// A graph whose pairs are linked with the given probability.
    pub(super) fn planted(nodes: NodeId, probability: impl Fn(NodeId, NodeId) -> f64) -> Graph {
        let pairs = (0..nodes).flat_map(|b| (0..b).map(move |a| (a, b)));
        let links: Vec<Link> = pairs.filter(|&(a, b)| pair_uniform(1, a, b) < probability(a, b)).collect();
        Graph::from_links(nodes as usize, &links)
    }

    #[test]
    fn scores_approach_the_planted_probabilities() {
        // Two communities and a bipartite pair of blocks.
        let probability = |a: NodeId, b: NodeId| match (a / 50, b / 50) {
            (0, 0) | (1, 1) | (2, 3) => 0.3,
            _ => 0.01,
        };
        let graph = planted(200, probability);
        for nested in [false, true] {
            let model = BlockModel::fit(&graph, nested, 1, &Silent).unwrap();
            for (low, high) in [(0, 0), (0, 50), (100, 100), (100, 150)] {
                let pairs = (low..low + 50).flat_map(|a| (high..high + 50).map(move |b| (a, b)));
                let mean = pairs.map(|(a, b)| model.score(a, b)).sum::<f64>() / 2500.0;
                assert!((mean - probability(low, high)).abs() < 0.005 + 0.1 * mean, "{mean} at {low}, {high}");
            }
            assert_eq!(model.score(3, 120), model.score(120, 3));
        }
    }

    #[test]
    fn a_score_is_the_change_in_joint_probability() {
        let graph = planted(12, |_, _| 0.3);
        let hierarchy = |graph: &Graph| {
            let bottom = Level::of_nodes(&Multigraph::from_graph(graph), (0..12).map(|node| node % 4).collect());
            let middle = Level::of_blocks(&bottom.block_graph(), vec![0, 0, 0, 1]);
            let top = Level::of_blocks(&middle.block_graph(), vec![0, 0]);
            [bottom, middle, top]
        };
        let length = |graph: &Graph| {
            let degrees: f64 = graph.nodes().map(|node| level::ln_factorial(graph.degree(node) as u64)).sum();
            search::total_length(&hierarchy(graph)) - degrees
        };
        let sample = Sample::new(&graph, &hierarchy(&graph));
        for (a, b) in (0..12).flat_map(|b| (0..b).map(move |a| (a, b))).filter(|&(a, b)| !graph.has_link(a, b)) {
            let larger = Graph::from_links(12, &graph.links().chain([(a, b)]).collect::<Vec<_>>());
            assert!((sample.score(a, b).ln() + length(&larger) - length(&graph)).abs() < 1e-5);
        }
    }

    #[test]
    fn odd_graphs_get_finite_scores() {
        let star = planted(300, |a, _| if a == 0 { 1.0 } else { 0.0 });
        for graph in [planted(2, |_, _| 1.0), planted(5, |_, _| 0.0), planted(9, |_, _| 1.0), star] {
            for nested in [false, true] {
                let score = BlockModel::fit(&graph, nested, 1, &Silent).unwrap().score(0, 1);
                assert!(score.is_finite() && score > 0.0);
            }
        }
    }
}
