//! The embedder of the presets `fast`, `default` and `thorough`: settle the layers, sample, then cool.

use std::f64::consts::LN_2;

use hyperlens_graph::random::mix;
use hyperlens_graph::{Frame, Graph, Point, Progress, Result, advance};
use rayon::prelude::*;

use super::chain::Chain;
use super::fit::SWEEPS_PER_FIT;
use super::moves::Sweep;
use super::problem::Problem;
use crate::model::{Map, Model, Preset, Settings};

/// As many starts are tried as have about so many links between them.
const LINKS_OF_ALL_STARTS: usize = 40_000;
const STARTS: (usize, usize) = (4, 12);
const TRIAL_SWEEPS: usize = 2;
/// In a larger network the mistakes of a start average out, so that all starts are about as good.
const MOST_LINKS_TO_RESTART: usize = 100_000;
const FIRST_TEMPERATURE: f64 = 0.6;
/// The gain on T falls from this to 1 in the course of sampling.
const FIRST_GAIN: f64 = 3.0;
/// Quick sweeps scatter the nodes a little too widely, which would pass for a higher T. So they run cooler.
const QUICK_HEAT: f32 = 0.9;
/// An exact sweep takes as long as so many quick ones.
const EXACT_WORK: f64 = 4.0;
/// The heat of the last sweep.
pub(super) const LAST_HEAT: f32 = 0.01;
/// A map cannot show that the angle of a poorly linked node is in doubt, so chance neighbours would
/// top the ranking. Such nodes are moved outwards instead: while cooling by this much more slope in
/// the prior, and at the end by this much log-weight, divided by the degree.
pub(super) const CAUTION: f32 = 0.5;
/// Nearer to the centre, the chain's chi would no longer match the true distance.
const INNERMOST_RADIUS: f64 = 1.0;
/// The share of the progress bar that the start takes.
const START_SHARE: f64 = 0.1;

/// Runs the stages, and tells the sink about each sweep.
struct Run<'a> {
    problem: &'a Problem<'a>,
    chain: Chain,
    progress: &'a dyn Progress,
    /// In quick sweeps.
    work_done: f64,
    work: f64,
}

pub(super) fn embed_by_sampling(
    graph: &Graph,
    settings: &Settings,
    gamma: f64,
    progress: &dyn Progress,
) -> Result<Map> {
    advance(progress, "Finding communities", 0.0)?;
    let temperature = settings.temperature.unwrap_or(FIRST_TEMPERATURE);
    let problem = Problem::new(graph, settings.q, temperature, super::prior_gamma(settings, gamma), progress)?;
    let chain = best_start(&problem, settings, progress)?;
    settle(&problem, chain, problem.layers.count, settings, gamma, progress)
}

/// Lets so many `layers` arrive one by one, and then samples and cools all nodes.
pub(super) fn settle(
    problem: &Problem,
    chain: Chain,
    layers: usize,
    settings: &Settings,
    gamma: f64,
    progress: &dyn Progress,
) -> Result<Map> {
    let (sampling, cooling): (usize, usize) = match settings.preset {
        Preset::Fast => (9, 6),
        Preset::Default | Preset::Paper => (36, 18),
        Preset::Thorough => (150, 80),
    };
    // A third of the sampling sweeps are exact, and half of the cooling ones.
    let work = (layers + sampling + cooling) as f64 + (EXACT_WORK - 1.0) * (sampling / 3 + cooling / 2 + 1) as f64;
    let mut run = Run { problem, chain, progress, work_done: 0.0, work };

    for layer in 0..layers {
        run.sweep(
            &format!("Layer {} of {layers}", layer + 1),
            Sweep { heat: 1.0, last_layer: layer as u8, is_exact: false },
        )?;
    }
    for sweep in 1..=sampling {
        let kind =
            if 3 * sweep > 2 * sampling { Sweep::of_all(1.0) } else { Sweep::of_all(QUICK_HEAT).exact_if(false) };
        run.sweep("Sampling", kind)?;
        if sweep.is_multiple_of(SWEEPS_PER_FIT) {
            let gain = FIRST_GAIN + (1.0 - FIRST_GAIN) * sweep as f64 / sampling as f64;
            run.chain.fit(if settings.temperature.is_some() { 0.0 } else { gain }, progress)?;
        }
    }
    let sampled_weight = run.chain.mean_log_weight();
    run.chain.prior.slope += CAUTION;
    for sweep in 1..=cooling {
        let heat = LAST_HEAT.powf(sweep as f32 / cooling as f32);
        run.sweep("Cooling", Sweep::of_all(heat).exact_if(2 * sweep >= cooling))?;
    }

    let mut chain = run.chain;
    chain.move_leaves_outwards(CAUTION);
    // The scale was fitted while sampling. Restoring it changes no ranking, and keeps the probabilities.
    chain.shift_weights(sampled_weight - chain.mean_log_weight());
    let (points, radius) = points_of(&chain, problem.graph);
    Ok(Map { points, model: Model { radius, temperature: chain.temperature, gamma, q: settings.q } })
}

/// No chain mends a community that its start misplaced, so a few starts are tried and the likeliest goes on.
fn best_start(problem: &Problem, settings: &Settings, progress: &dyn Progress) -> Result<Chain> {
    let start = |number: u64| Chain::from_communities(problem, 0.5, mix(settings.seed, !number), progress);
    if settings.preset == Preset::Fast || problem.graph.link_count() > MOST_LINKS_TO_RESTART {
        return start(0);
    }
    let try_out = |number: u64| -> Result<(f64, Chain)> {
        let (mut chain, mut log_likelihood) = (start(number)?, 0.0);
        for _ in 0..TRIAL_SWEEPS {
            log_likelihood = chain.sweep(Sweep::of_all(1.0).exact_if(false), progress)?;
        }
        Ok((log_likelihood, chain))
    };
    let starts = (LINKS_OF_ALL_STARTS / problem.graph.link_count()).clamp(STARTS.0, STARTS.1) as u64;
    let tried: Vec<(f64, Chain)> = (0..starts).into_par_iter().map(try_out).collect::<Result<_>>()?;
    tried.into_iter().max_by(|a, b| a.0.total_cmp(&b.0)).map_or_else(|| start(0), |(_, chain)| Ok(chain))
}

impl Run<'_> {
    fn sweep(&mut self, stage: &str, sweep: Sweep) -> Result<()> {
        self.chain.sweep(sweep, self.progress)?;
        self.work_done += if sweep.is_exact { EXACT_WORK } else { 1.0 };
        advance(self.progress, stage, START_SHARE + (1.0 - START_SHARE) * self.work_done / self.work)?;
        if self.progress.wants_frames() {
            let (points, radius) = points_of(&self.chain, self.problem.graph);
            let layers_arrived = self.problem.layers.count.min(usize::from(sweep.last_layer) + 1);
            let (temperature, log_likelihood) =
                (self.chain.temperature, self.chain.mean_log_likelihood(sweep.last_layer, self.progress)?);
            self.progress.frame(Frame::new(
                stage.into(),
                points,
                layers_arrived,
                [radius, temperature],
                log_likelihood,
            ));
        }
        Ok(())
    }
}

/// The chain's positions in the disk, and R. Adding c to every radius and 2c to R changes no
/// probability, so R is chosen: it puts the prior's edge on the rim, unless a hub needs more room.
fn points_of(chain: &Chain, graph: &Graph) -> (Vec<Point>, f64) {
    let sites = chain.network_sites(graph.node_count());
    let heaviest = sites.iter().map(|site| site.log_weight).fold(f32::MIN, f32::max);
    let roomy = 4.0 * LN_2 * f64::from(heaviest) + 2.0 * INNERMOST_RADIUS;
    let radius = (-4.0 * LN_2 * f64::from(chain.prior.edge)).max(roomy).max(1.0);
    (sites.iter().map(|site| site.to_point(radius)).collect(), radius)
}
