//! The `paper` preset: Algorithm 1 of the paper's Appendix F.

mod placement;
mod temperature;

use std::f64::consts::{FRAC_PI_4, TAU};
use std::ops::Range;

use hyperlens_graph::random::{Random, stream};
use hyperlens_graph::{
    Components, Frame, Graph, NodeId, Part, Phase, Point, Progress, Result, Steps, advance, require,
};
use rand::RngExt;
use rand::seq::SliceRandom;
use rayon::prelude::*;

use super::kernel::LinkLaw;
use super::layers::Layers;
use super::moves::Sector;
use super::site::{Site, TURN};
use crate::model::finite_size::FiniteSize;
use crate::model::{Map, Settings};
use placement::Round;

/// The search is quadratic, so a larger network would take too long.
const MAX_NODES: usize = 20_000;
const RESTARTS: usize = 20;
const MAX_ROUNDS: usize = 10;
const LAST_SWEEPS: usize = 20;
/// Epsilon: a layer has settled when no node moves further, in radians.
const SETTLED: f64 = 1e-4;
/// a0: the noise that is left at the end, which separates nodes on the same spot.
const RESIDUAL_NOISE: f64 = 1e-4;

/// What all attempts share. The linked nodes are numbered by falling degree, so each core is a prefix of `ranked`.
struct Embedder {
    ranked: Vec<NodeId>,
    /// For each layer, the graph among it and all layers inside it.
    cores: Vec<Graph>,
    sectors: Vec<Sector>,
    law: LinkLaw,
    /// The final radii, and the angles of the lone nodes.
    map: Map,
}

/// One attempt's angles, and their log-likelihood per node.
struct Attempt {
    sites: Vec<Site>,
    random: Random,
    log_likelihood: f64,
    frames: Vec<Frame>,
}

pub(super) fn embed(graph: &Graph, settings: &Settings, gamma: f64, progress: &dyn Progress) -> Result<Map> {
    let nodes = graph.node_count();
    require(nodes <= MAX_NODES, || {
        format!(
            "the paper preset takes at most {MAX_NODES} nodes, and this network has {nodes}; use the default preset"
        )
    })?;
    let embedder = Embedder::new(graph, settings, gamma, &Part::named(progress, "Matching the clustering", 0.0, 0.02))?;
    let (layer_count, inner_layers) = (embedder.cores.len(), embedder.cores.len().div_ceil(2));

    let restarts = Part::new(progress, 0.02, 0.2);
    let restarts = Steps::new(&restarts, "Restarting the inner layers", RESTARTS);
    let attempts = (0..RESTARTS as u64).into_par_iter().map(|restart| {
        let mut attempt = embedder.random_attempt(stream(settings.seed, restart));
        for layer in 0..inner_layers {
            embedder.add_noise(&mut attempt, layer, embedder.noise(layer));
            embedder.add_layer(&mut attempt, layer, progress)?;
            attempt.frames.extend(embedder.frame(&attempt, layer, progress));
        }
        restarts.step().map(|()| attempt)
    });
    let attempts: Vec<Attempt> = attempts.collect::<Result<_>>()?;
    let best = attempts.into_iter().max_by(|a, b| a.log_likelihood.total_cmp(&b.log_likelihood));
    let Some(mut attempt) = best else { return Ok(embedder.map) };
    attempt.frames.drain(..).for_each(|frame| progress.frame(frame));

    for layer in inner_layers..layer_count {
        let share = embedder.cores[layer].node_count() as f64 / embedder.ranked.len() as f64;
        advance(progress, &embedder.stage(layer), 0.2 + 0.45 * share * share)?;
        embedder.add_layer(&mut attempt, layer, progress)?;
        embedder.frame(&attempt, layer, progress).into_iter().for_each(|frame| progress.frame(frame));
        embedder.add_noise(&mut attempt, layer, embedder.noise(layer));
    }
    let last = layer_count - 1;
    for sweep in 0..LAST_SWEEPS {
        let stage = "Last sweeps";
        advance(progress, stage, 0.65 + 0.35 * sweep as f64 / LAST_SWEEPS as f64)?;
        embedder.sweep(&mut attempt, last, 0..0, progress)?;
        embedder.add_noise(&mut attempt, last, RESIDUAL_NOISE);
        if let Some(mut frame) = embedder.frame(&attempt, last, progress) {
            frame.stage = stage.into();
            progress.frame(frame);
        }
    }
    Ok(Map { points: embedder.points(&attempt), ..embedder.map })
}

impl Embedder {
    fn new(graph: &Graph, settings: &Settings, gamma: f64, progress: &dyn Progress) -> Result<Self> {
        let finite_size = FiniteSize::new(graph, gamma, settings.q);
        let temperature = match settings.temperature {
            Some(temperature) => temperature,
            None => temperature::match_clustering(graph, &finite_size, settings, progress)?,
        };
        let mut map = temperature::map_of_degrees(graph, &finite_size, temperature, settings);
        map.model.gamma = gamma;

        let mut ranked = graph.nodes_by_degree();
        ranked.retain(|&node| graph.degree(node) > 0);
        let layers = Layers::new(graph);
        let core_size =
            |layer: usize| ranked.partition_point(|&node| usize::from(layers.of_node[node as usize]) <= layer);
        let cores = (0..layers.count).map(|layer| graph.subgraph(&ranked[..core_size(layer)])).collect();
        let components = Components::new(graph);
        let arcs = Sector::side_by_side(&components.sizes[..components.sizes.partition_point(|&size| size > 1)]);
        let sectors = ranked.iter().map(|&node| arcs[components.of_node[node as usize] as usize]).collect();
        Ok(Self { ranked, cores, sectors, law: LinkLaw::new(temperature, settings.q), map })
    }

    fn random_attempt(&self, mut random: Random) -> Attempt {
        let site = |(&node, sector): (&NodeId, &Sector)| Site {
            angle: sector.start.wrapping_add(random.random_range(0..=sector.span)),
            ..Site::from_point(self.map.points[node as usize], self.map.model.radius)
        };
        let sites = self.ranked.iter().zip(&self.sectors).map(site).collect();
        Attempt { sites, random, log_likelihood: 0.0, frames: Vec::new() }
    }

    fn noise(&self, layer: usize) -> f64 {
        FRAC_PI_4 * (1.0 - layer as f64 / (self.cores.len() - 1).max(1) as f64) + RESIDUAL_NOISE
    }

    fn add_noise(&self, attempt: &mut Attempt, layer: usize, amplitude: f64) {
        for site in &mut attempt.sites[..self.cores[layer].node_count()] {
            let turn = amplitude * attempt.random.random_range(-0.5..0.5) / TAU;
            site.angle = site.angle.wrapping_add((turn * TURN) as i64 as u32);
        }
    }

    /// Adds a layer, and sweeps its core until no node moves.
    fn add_layer(&self, attempt: &mut Attempt, layer: usize, progress: &dyn Progress) -> Result<()> {
        let placed = layer.checked_sub(1).map_or(0, |inner| self.cores[inner].nodes().end);
        let mut newcomers = placed..self.cores[layer].nodes().end;
        for _ in 0..MAX_ROUNDS {
            if self.sweep(attempt, layer, std::mem::take(&mut newcomers), progress)? < SETTLED {
                break;
            }
        }
        Ok(())
    }

    /// Puts each node of a core at its best angle, starting with those in `first`. Returns the longest move.
    fn sweep(&self, attempt: &mut Attempt, layer: usize, first: Range<NodeId>, progress: &dyn Progress) -> Result<f64> {
        let core = &self.cores[layer];
        let outcome = pulp::Arch::new().dispatch(Round {
            core,
            order: &visiting_order(core, first, &mut attempt.random),
            sites: &mut attempt.sites[..core.node_count()],
            sectors: &self.sectors,
            law: self.law,
            network_nodes: self.ranked.len(),
            random: &mut attempt.random,
            progress,
        })?;
        attempt.log_likelihood = outcome.log_likelihood;
        Ok(outcome.longest_move)
    }

    fn points(&self, attempt: &Attempt) -> Vec<Point> {
        let mut points = self.map.points.clone();
        for (&node, site) in self.ranked.iter().zip(&attempt.sites) {
            points[node as usize].theta = site.to_point(self.map.model.radius).theta;
        }
        points
    }

    fn stage(&self, layer: usize) -> String {
        format!("Layer {} of {}", layer + 1, self.cores.len())
    }

    fn frame(&self, attempt: &Attempt, layer: usize, progress: &dyn Progress) -> Option<Frame> {
        let model = [self.map.model.radius, self.map.model.temperature];
        let stage = (Phase::Arriving, self.stage(layer));
        let frame = || Frame::new(stage, self.points(attempt), layer + 1, model, attempt.log_likelihood);
        progress.wants_frames().then(frame)
    }
}

/// A random order, but with any newcomers first, or their random angles would pull the others out of place.
fn visiting_order(core: &Graph, newcomers: Range<NodeId>, random: &mut Random) -> Vec<NodeId> {
    let mut order: Vec<NodeId> = core.nodes().collect();
    order.shuffle(random);
    order.sort_by_key(|node| !newcomers.contains(node));
    order
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_newcomers_go_first() {
        let core = Graph::from_links(100, &[]);
        let outer_among_first = |newcomers| {
            visiting_order(&core, newcomers, &mut stream(1, 0))[..20].iter().filter(|&&node| node >= 80).count()
        };
        assert_eq!(outer_among_first(80..100), 20);
        assert!(outer_among_first(0..0) < 10);
    }
}
