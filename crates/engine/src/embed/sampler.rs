//! The embedder of the presets `fast`, `default` and `thorough`: settle the layers, sample, then cool.

use std::f64::consts::LN_2;

use hyperlens_graph::random::mix;
use hyperlens_graph::{Frame, Graph, Phase, Point, Progress, Result, advance};
use rayon::prelude::*;

use super::chain::Chain;
use super::fit::SWEEPS_PER_FIT;
use super::moves::Sweep;
use super::problem::{Problem, Triangles};
use crate::model::{Map, Model, Preset, Settings};

/// The number of starts is this divided by the number of links, kept within `STARTS`.
const LINKS_OF_ALL_STARTS: usize = 40_000;
const STARTS: (usize, usize) = (4, 12);
const TRIAL_SWEEPS: usize = 2;
/// In a larger network the mistakes of a start average out, so that all starts are about as good.
const MAX_LINKS_TO_RESTART: usize = 100_000;
const FIRST_TEMPERATURE: f64 = 0.6;
/// The gain on T falls from this to 1 in the course of sampling.
const FIRST_GAIN: f64 = 3.0;
/// Quick sweeps scatter the nodes a little too widely, which would pass for a higher T. So they run cooler.
const QUICK_HEAT: f32 = 0.9;
/// The cost of an exact sweep, in quick sweeps.
const EXACT_WORK: f64 = 4.0;
pub(super) const LAST_HEAT: f32 = 0.01;
/// A map cannot show that the angle of a poorly linked node is uncertain, so its accidental neighbours would top the
/// ranking. Such nodes are moved outwards instead. While cooling, this is added to the slope of the prior. At the end,
/// this divided by the degree is taken off the log-weight.
pub(super) const OUTWARD_BIAS: f32 = 0.5;
/// Nearer to the centre, the chain's chi would no longer match the true distance.
const INNERMOST_RADIUS: f64 = 1.0;
/// The share of the progress bar that the start takes.
const START_SHARE: f64 = 0.1;

/// Sweeps a chain, and reports progress and frames.
struct SweepRunner<'a> {
    problem: &'a Problem<'a>,
    chain: Chain,
    progress: &'a dyn Progress,
    /// The work done and the total work, both counted in quick sweeps.
    work_done: f64,
    work: f64,
}

pub(super) fn embed(graph: &Graph, shared: &Triangles, settings: &Settings, progress: &dyn Progress) -> Result<Map> {
    advance(progress, "Finding communities", 0.0)?;
    let temperature = settings.temperature.unwrap_or(FIRST_TEMPERATURE);
    let problem = Problem::new(graph, settings, temperature, super::gamma_for(graph, settings));
    let chain = best_start(&problem, shared.by_slot(graph, progress)?, progress)?;
    settle(&problem, chain, problem.layers.count, progress)
}

/// Adds the first `layers` layers one by one, and then samples and cools all nodes.
pub(super) fn settle(problem: &Problem, chain: Chain, layers: usize, progress: &dyn Progress) -> Result<Map> {
    let Problem { settings, gamma, .. } = *problem;
    let (sampling, cooling): (usize, usize) = match settings.preset {
        Preset::Fast => (9, 6),
        Preset::Default | Preset::Paper => (36, 18),
        Preset::Thorough => (150, 80),
    };
    // A third of the sampling sweeps are exact, and half of the cooling ones.
    let work = (layers + sampling + cooling) as f64 + (EXACT_WORK - 1.0) * (sampling / 3 + cooling / 2 + 1) as f64;
    let mut run = SweepRunner { problem, chain, progress, work_done: 0.0, work };

    for layer in 0..layers {
        let stage = format!("Layer {} of {layers}", layer + 1);
        run.sweep(Phase::Arriving, &stage, Sweep { heat: 1.0, last_layer: layer as u8, is_exact: false })?;
    }
    for sweep in 1..=sampling {
        let is_exact = 3 * sweep > 2 * sampling;
        run.sweep(Phase::Sampling, "Sampling", Sweep::of_all(if is_exact { 1.0 } else { QUICK_HEAT }, is_exact))?;
        if sweep.is_multiple_of(SWEEPS_PER_FIT) {
            let gain = FIRST_GAIN + (1.0 - FIRST_GAIN) * sweep as f64 / sampling as f64;
            run.chain.fit(if settings.temperature.is_some() { 0.0 } else { gain }, progress)?;
        }
    }
    let sampled_weight = run.chain.mean_log_weight();
    run.chain.prior.slope += OUTWARD_BIAS;
    for sweep in 1..=cooling {
        let heat = LAST_HEAT.powf(sweep as f32 / cooling as f32);
        run.sweep(Phase::Cooling, "Cooling", Sweep::of_all(heat, 2 * sweep >= cooling))?;
    }

    let mut chain = run.chain;
    chain.move_leaves_outwards(OUTWARD_BIAS);
    // The scale was fitted while sampling. Restoring it changes no ranking, and keeps the probabilities.
    chain.shift_weights(sampled_weight - chain.mean_log_weight());
    let (points, radius) = points_of(&chain, problem.graph);
    Ok(Map { points, model: Model { radius, temperature: chain.temperature, gamma, q: settings.q } })
}

/// No chain mends a community that its start misplaced, so a few starts are tried and the likeliest goes on.
fn best_start(problem: &Problem, triangles: &[u32], progress: &dyn Progress) -> Result<Chain> {
    let Settings { seed, preset, .. } = problem.settings;
    let start = |number: u64| Chain::from_communities(problem, triangles, 0.5, mix(seed, !number), progress);
    if preset == Preset::Fast || problem.graph.link_count() > MAX_LINKS_TO_RESTART {
        return start(0);
    }
    let try_out = |number: u64| -> Result<(f64, Chain)> {
        let (mut chain, mut log_likelihood) = (start(number)?, 0.0);
        for _ in 0..TRIAL_SWEEPS {
            log_likelihood = chain.sweep(Sweep::of_all(1.0, false), progress)?;
        }
        Ok((log_likelihood, chain))
    };
    let starts = (LINKS_OF_ALL_STARTS / problem.graph.link_count()).clamp(STARTS.0, STARTS.1) as u64;
    let tried: Vec<(f64, Chain)> = (0..starts).into_par_iter().map(try_out).collect::<Result<_>>()?;
    tried.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map_or_else(|| start(0), |(_, chain)| Ok(chain))
}

impl SweepRunner<'_> {
    fn sweep(&mut self, phase: Phase, stage: &str, sweep: Sweep) -> Result<()> {
        self.chain.sweep(sweep, self.progress)?;
        self.work_done += if sweep.is_exact { EXACT_WORK } else { 1.0 };
        advance(self.progress, stage, START_SHARE + (1.0 - START_SHARE) * self.work_done / self.work)?;
        if self.progress.wants_frames() {
            let (points, radius) = points_of(&self.chain, self.problem.graph);
            let layers_arrived = self.problem.layers.count.min(usize::from(sweep.last_layer) + 1);
            let fit = self.chain.mean_log_likelihood(sweep.last_layer, self.progress)?;
            let model = [radius, self.chain.temperature];
            self.progress.frame(Frame::new((phase, stage.into()), points, layers_arrived, model, fit));
        }
        Ok(())
    }
}

/// The chain's positions in the disk, and R. Adding c to every radius and 2c to R changes no
/// probability, so R is chosen: it puts the prior's edge on the rim, unless a hub needs more room.
fn points_of(chain: &Chain, graph: &Graph) -> (Vec<Point>, f64) {
    let sites = chain.network_sites(graph.node_count());
    let heaviest = sites.iter().map(|site| site.log_weight).fold(f32::MIN, f32::max);
    let needed_by_hubs = 4.0 * LN_2 * f64::from(heaviest) + 2.0 * INNERMOST_RADIUS;
    let radius = (-4.0 * LN_2 * f64::from(chain.prior.edge)).max(needed_by_hubs).max(1.0);
    (sites.iter().map(|site| site.to_point(radius)).collect(), radius)
}
