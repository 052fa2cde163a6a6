//! The embedder of the presets `fast`, `default` and `thorough`: settle the layers, sample, find any roles, cool.

use std::f64::consts::LN_2;

use hyperlens_graph::random::mix;
use hyperlens_graph::{Frame, Graph, Part, Phase, Point, Progress, Result, advance, with};
use rayon::prelude::*;

use super::chain::Chain;
use super::fit::SWEEPS_PER_FIT;
use super::moves::Sweep;
use super::problem::{Problem, Triangles};
use super::roles::TABLE_NODES;
use super::start::Recipe;
use crate::model::roles::Roles;
use crate::model::{Map, Model, Preset, Settings};

/// The number of starts is this divided by the number of links, kept within `STARTS`.
const LINKS_OF_ALL_STARTS: usize = 30_000;
const STARTS: (usize, usize) = (2, 12);
const TRIAL_SWEEPS: usize = 2;
/// In a larger network the mistakes of a start average out, so that all starts are about as good.
const MAX_LINKS_TO_RESTART: usize = 100_000;
const FIRST_TEMPERATURE: f64 = 0.6;
/// The gain on T falls from the first of these to the second in the course of sampling.
const GAINS: [f64; 2] = [3.0, 1.1];
/// A small network can afford more exact sweeps: about this many, divided by its links.
const LINKS_OF_EXACT_SWEEPS: usize = 40_000;
/// Quick sweeps scatter the nodes a little too widely, which would pass for a higher T. So they run cooler.
const QUICK_HEAT: f32 = 0.9;
/// The cost of an exact sweep, in quick sweeps.
const EXACT_WORK: f64 = 4.0;
pub(super) const LAST_HEAT: f32 = 0.01;
/// A map cannot show that the angle of a poorly linked node is uncertain, so its accidental neighbours would top the
/// ranking. Such nodes are moved outwards instead. This, divided by the degree, is taken off the log-weight.
const OUTWARD_BIAS: f32 = 0.45;
/// Nearer to the centre, the chain's chi would no longer match the true distance.
const INNERMOST_RADIUS: f64 = 1.0;
/// The share of the progress bar that the start takes.
const START_SHARE: f64 = 0.1;
/// At a lower T all pairs well within R are equally sure to link, so that nothing draws the likeliest of them nearest.
/// That spoils the map most where there are dense blocks, as among drugs and their targets.
const LEAST_MOBILE_TEMPERATURE: f64 = 0.5;
/// The gains on T while sampling with roles.
const GAINS_WITH_ROLES: [f64; 2] = [1.5, 1.0];
/// The cost of drawing the roles and fitting their table, in quick sweeps.
const ROLE_WORK: f64 = 4.0;
/// While cooling, the roles are drawn before every so many sweeps.
const COOLING_SWEEPS_PER_DRAW: usize = 4;
const SORTING: (Phase, &str) = (Phase::Sorting, "Sorting the nodes into roles");

/// Sweeps a chain, and reports progress and frames.
struct SweepRunner<'a> {
    problem: &'a Problem<'a>,
    chain: Chain,
    progress: &'a dyn Progress,
    /// The share of the progress bar that is filled, and the work that is left, counted in quick sweeps.
    share_done: f64,
    work_left: f64,
}

pub(super) fn embed(graph: &Graph, shared: &Triangles, settings: &Settings, progress: &dyn Progress) -> Result<Map> {
    advance(progress, "Finding communities", 0.0)?;
    let temperature = settings.temperature.unwrap_or(FIRST_TEMPERATURE);
    let problem = Problem::new(graph, settings, temperature, super::gamma_for(graph, settings));
    let chain = best_start(&problem, shared.by_slot(graph, progress)?, progress)?;
    settle(&problem, chain, problem.layers.count, progress)
}

/// Adds the first `layers` layers one by one, and then samples all nodes, finds their roles and cools them.
pub(super) fn settle(problem: &Problem, chain: Chain, layers: usize, progress: &dyn Progress) -> Result<Map> {
    let Problem { settings, gamma, .. } = *problem;
    // The quick sweeps do the mixing. A few exact ones follow, to fit T and to leave a true sample for the roles.
    let (sampling, exact, cooling): (usize, usize, usize) = match settings.preset {
        Preset::Fast => (9, 3, 6),
        Preset::Default | Preset::Paper => (45, (LINKS_OF_EXACT_SWEEPS / problem.graph.link_count()).clamp(4, 12), 18),
        Preset::Thorough => (150, 50, 80),
    };
    // Half of the cooling sweeps are exact.
    let work_of = |sweeps: usize, exact: usize| sweeps as f64 + (EXACT_WORK - 1.0) * exact as f64;
    let work_left = work_of(layers + sampling + cooling, exact + cooling / 2 + 1);
    let mut run = SweepRunner { problem, chain, progress, share_done: START_SHARE, work_left };

    for layer in 0..layers {
        let sweep = Sweep { heat: 1.0, last_layer: layer as u8, is_exact: false };
        run.chain.sweep(sweep, progress)?;
        run.report((Phase::Arriving, &format!("Layer {} of {layers}", layer + 1)), sweep)?;
    }
    run.sample((Phase::Sampling, "Sampling"), [sampling, exact], GAINS)?;
    let plain_temperature = run.chain.temperature;
    run.find_roles()?;
    if run.chain.roles.have_a_table() {
        let sweeps = 3 * sampling / 5;
        run.work_left += work_of(sweeps, sweeps / 3) + ROLE_WORK * sweeps as f64;
        run.sample(SORTING, [sweeps, sweeps / 3], GAINS_WITH_ROLES)?;
        run.chain.centre_table();
    }
    let sampled_weight = run.chain.mean_log_weight();
    run.cool(cooling)?;

    let mut chain = run.chain;
    chain.move_leaves_outwards(OUTWARD_BIAS);
    // The scale was fitted while sampling. Restoring it changes no ranking, and keeps the probabilities.
    chain.shift_weights(sampled_weight - chain.mean_log_weight());
    let (points, radius) = points_of(&chain, problem.graph);
    let model = Model { radius, temperature: chain.temperature, gamma, q: settings.q };
    Ok(Map { points, model, roles: chain.network_roles(problem.graph).without_empty(), plain_temperature })
}

/// The T to sample at when `fitted` is the model's. Nothing parts the nodes of one side, so at a low T those of a
/// two-mode graph would freeze in their first places.
pub(super) fn mobile_temperature(graph: &Graph, settings: &Settings, fitted: f64) -> f64 {
    if graph.is_two_mode() && settings.temperature.is_none() { fitted.max(LEAST_MOBILE_TEMPERATURE) } else { fitted }
}

/// No chain mends a community that its start misplaced, so a few starts are tried and the likeliest goes on.
fn best_start(problem: &Problem, triangles: &[u32], progress: &dyn Progress) -> Result<Chain> {
    let Settings { seed, preset, .. } = problem.settings;
    let start = |number: u64| Chain::from_communities(problem, triangles, Recipe::BEST, mix(seed, !number), progress);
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
    /// Samples the positions and any roles, with the last `exact` of the `sweeps` exact. The gain on T goes from the
    /// first of `gains` to the second.
    fn sample(&mut self, stage: (Phase, &str), [sweeps, exact]: [usize; 2], gains: [f64; 2]) -> Result<()> {
        for number in 1..=sweeps {
            if self.chain.roles.have_a_table() {
                self.chain.sample_roles(number, TABLE_NODES, self.progress)?;
                self.count_work(ROLE_WORK);
            }
            let is_exact = number + exact > sweeps;
            let sweep = Sweep::of_all(if is_exact { 1.0 } else { QUICK_HEAT }, is_exact);
            self.chain.sweep(sweep, self.progress)?;
            self.report(stage, sweep)?;
            // Only exact sweeps show a low T as it is, so each of those is used.
            if is_exact || number.is_multiple_of(SWEEPS_PER_FIT) {
                let gain = gains[0] + (gains[1] - gains[0]) * number as f64 / sweeps as f64;
                let Problem { graph, settings, .. } = self.problem;
                self.chain.fit(if settings.temperature.is_some() { 0.0 } else { gain }, self.progress)?;
                if !is_exact {
                    self.chain.temperature = mobile_temperature(graph, settings, self.chain.temperature);
                }
            }
        }
        Ok(())
    }

    fn find_roles(&mut self) -> Result<()> {
        let looking = Part::named(self.progress, "Looking for roles", self.share_done, self.share_done);
        let history = self.chain.find_roles(self.problem.settings.role_count(), &looking)?;
        if self.progress.wants_frames() && !history.is_empty() {
            // The search has no table to show, so its frames keep the fit that the last one had.
            let found = std::mem::replace(&mut self.chain.roles, Roles::of_sides(&self.chain.graph));
            let frame = self.frame(SORTING, u8::MAX)?;
            self.chain.roles = found;
            for of_node in history {
                self.chain.roles.of_node = of_node;
                let roles = self.chain.network_roles(self.problem.graph).of_node;
                self.progress.frame(with!(frame.clone(), roles = roles));
            }
        }
        Ok(())
    }

    fn cool(&mut self, sweeps: usize) -> Result<()> {
        let (temperature, shifts) = (self.chain.temperature, self.chain.roles.shifts);
        for number in 1..=sweeps {
            let sweep = Sweep::of_all(LAST_HEAT.powf(number as f32 / sweeps as f32), 2 * number >= sweeps);
            self.chain.temperature = temperature.max(LEAST_MOBILE_TEMPERATURE);
            // The last third ignores the table. It is too cold to undo what the roles have found, but it parts near
            // nodes that have no link, so that distance alone ranks as well as on a map without roles.
            if 3 * number >= 2 * sweeps {
                self.chain.roles.flatten();
            } else if number % COOLING_SWEEPS_PER_DRAW == 1 {
                self.chain.draw_roles(sweep.heat, self.progress)?;
            }
            self.chain.sweep(sweep, self.progress)?;
            (self.chain.temperature, self.chain.roles.shifts) = (temperature, shifts);
            self.report((Phase::Cooling, "Cooling"), sweep)?;
        }
        Ok(())
    }

    fn count_work(&mut self, work: f64) {
        self.share_done += (1.0 - self.share_done) * (work / self.work_left.max(work));
        self.work_left -= work;
    }

    /// Tells of a sweep that has been done.
    fn report(&mut self, stage: (Phase, &str), sweep: Sweep) -> Result<()> {
        self.count_work(if sweep.is_exact { EXACT_WORK } else { 1.0 });
        advance(self.progress, stage.1, self.share_done)?;
        if self.progress.wants_frames() {
            self.progress.frame(self.frame(stage, sweep.last_layer)?);
        }
        Ok(())
    }

    fn frame(&self, (phase, stage): (Phase, &str), last_layer: u8) -> Result<Frame> {
        let Self { chain, problem, .. } = self;
        let (points, radius) = points_of(chain, problem.graph);
        let layers_arrived = problem.layers.count.min(usize::from(last_layer) + 1);
        let fit = chain.mean_log_likelihood(last_layer, self.progress)?;
        let frame = Frame::new((phase, stage.into()), points, layers_arrived, [radius, chain.temperature], fit);
        let roles = chain.roles.have_a_table().then(|| chain.network_roles(problem.graph).of_node);
        Ok(with!(frame, roles = roles.unwrap_or_default()))
    }
}

/// The chain's positions in the disk, and R. Adding c to every radius and 2c to R changes no
/// probability, so R is chosen: it puts the prior's edge on the rim, unless a hub needs more room.
fn points_of(chain: &Chain, graph: &Graph) -> (Vec<Point>, f64) {
    let needed_by_hubs = 4.0 * LN_2 * f64::from(chain.heaviest()) + 2.0 * INNERMOST_RADIUS;
    let radius = (-4.0 * LN_2 * f64::from(chain.prior.edge)).max(needed_by_hubs).max(1.0);
    (chain.network_sites(graph.node_count()).iter().map(|site| site.to_point(radius)).collect(), radius)
}
