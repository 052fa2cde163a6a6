//! Samples of the posterior, from several independent chains.

use std::sync::{Mutex, PoisonError};

use hyperlens_graph::random::mix;
use hyperlens_graph::{Graph, Progress, Result, Steps, advance, locked};
use rayon::prelude::*;

use super::chain::Chain;
use super::fit::SWEEPS_PER_FIT;
use super::moves::Sweep;
use super::problem::{Problem, Triangles};
use super::sampler::mobile_temperature;
use super::samples::Samples;
use super::site::Site;
use super::start::Recipe;
use crate::model::roles::Roles;
use crate::model::{Map, Model, Preset, Settings, TEMPERATURE_RANGE};

const STAGE: &str = "Sampling the posterior";
const SWEEPS_PER_SAMPLE: usize = 2;
/// A network with fewer nodes gets extra work, since it has little to learn from and is quick in any case.
pub(crate) const SMALL_NODES: usize = 1000;
/// Beyond each of these sizes, time counts for more than the last few percent of accuracy.
const LARGE_NODES: usize = 30_000;
const LARGE_LINKS: usize = 100_000;
const HUGE_LINKS: usize = 2_000_000;
/// A mean degree above which nodes are held so firmly that chains hardly differ.
pub(crate) const DENSE_DEGREE: f64 = 100.0;
/// Above this mean degree, the links cost about as much as exact non-links, and many pairs are too sure for quick sweeps.
pub(crate) const HIGH_DEGREE: f64 = 50.0;
/// The errors of the chains' tables average out, so each is fitted on only this many nodes of a role.
const ROUGH_TABLE_NODES: usize = 150;
/// With fewer links than this, too few can be held out to rule roles out.
const FEW_LINKS: usize = 5000;
/// A role that a chain does not need stays empty, or differs from chain to chain and averages out. So the chains get
/// this many, which predicts better than the few that the map can vouch for.
const AMPLE_ROLES: usize = 6;

/// The number of roles that the chains of `posterior` have, or `None` if they have none but sides.
pub(crate) fn roles_for_posterior(graph: &Graph, map: &Map, settings: &Settings) -> Option<usize> {
    let count = match settings.role_count() {
        _ if graph.link_count() == 0 => return None,
        Some(count) => count,
        None if graph.link_count() < FEW_LINKS => map.roles.count().max(AMPLE_ROLES),
        None if map.roles.are_inferred() && graph.link_count() <= LARGE_LINKS => map.roles.count().max(AMPLE_ROLES),
        None if map.roles.have_a_table() => map.roles.count(),
        None => return None,
    };
    (count > Roles::of_sides(graph).count()).then_some(count)
}

/// Where the chains start from.
#[derive(Clone, Copy)]
pub enum Starts<'a> {
    /// Each chain starts from its own community order.
    Afresh { max_chains: usize },
    /// Only the first chain starts from this map, so that the others do not share its mistakes.
    FirstFrom(&'a Map),
    /// Every chain starts from this map, which the user has imported in place of an embedding.
    AllFrom(&'a Map),
}

impl<'a> Starts<'a> {
    fn map_of_chain(self, index: usize) -> Option<&'a Map> {
        match self {
            Self::FirstFrom(map) if index == 0 => Some(map),
            Self::AllFrom(map) => Some(map),
            Self::Afresh { .. } | Self::FirstFrom(_) => None,
        }
    }
}

/// How many chains run, and for how long.
struct Schedule {
    chains: usize,
    /// The sweeps before the first that lead to a sample.
    warm_up: usize,
    per_chain: usize,
    /// This many of a chain's last samples come from exact sweeps, which push unlinked nodes apart properly.
    exact: usize,
    are_all_exact: bool,
}

impl Schedule {
    fn new(graph: &Graph, preset: Preset, has_roles: bool, max_chains: Option<usize>) -> Self {
        let (links, is_small) = (graph.link_count(), graph.node_count() < SMALL_NODES);
        let is_large = graph.node_count() > LARGE_NODES || links > LARGE_LINKS;
        let is_huge = links > HUGE_LINKS || (is_large && graph.mean_degree() > DENSE_DEGREE);
        // Many short chains beat a few long ones: no chain mends a community that its start misplaced.
        let (chains, warm_up) = match preset {
            Preset::Fast => (8, 4),
            Preset::Thorough => (48, 14),
            Preset::Default | Preset::Paper if is_huge => (if max_chains.is_some() { 2 } else { 6 }, 4),
            Preset::Default | Preset::Paper if has_roles => (16, 6),
            Preset::Default | Preset::Paper if is_large => (14, 4),
            // Samples that only train the blend gain nothing from more chains.
            Preset::Default | Preset::Paper if max_chains.is_some() => (16, 6),
            Preset::Default | Preset::Paper => (24, 5),
        };
        // Roles take longer to settle than positions. Among few links they change enough to be worth a third sample.
        let (warm_up, per_chain) = match has_roles {
            false => (warm_up, 2),
            true if links < FEW_LINKS => (warm_up + 14, if chains < 16 { 2 } else { 3 }),
            true => (warm_up + if preset == Preset::Thorough { 8 } else { 4 }, 2),
        };
        // Exact sweeps cost little on a small network. A large one, or samples that only train the blend, can do without.
        let exact = match max_chains {
            _ if is_small => per_chain,
            Some(_) => 0,
            None => usize::from(!is_large),
        };
        let are_all_exact = preset == Preset::Thorough || graph.mean_degree() > HIGH_DEGREE;
        Self {
            chains: max_chains.map_or(chains, |most| chains.min(most).max(2)),
            warm_up,
            per_chain,
            exact,
            are_all_exact,
        }
    }
}

/// About the memory that the samples keep, and that their chains take on top. It allows for roles if there may be any.
pub(crate) fn bytes_to_sample(graph: &Graph, settings: &Settings, may_have_roles: bool, threads: usize) -> [f64; 2] {
    let has_roles = may_have_roles && settings.role_count() != Some(1);
    let Schedule { chains, per_chain, .. } = Schedule::new(graph, settings.preset, has_roles, None);
    let (nodes, links) = (graph.node_count() as f64, graph.link_count() as f64);
    let per_chain_at_work = if has_roles { 350.0 } else { 150.0 } * nodes + 40.0 * links;
    [(9 * chains * per_chain) as f64 * nodes, chains.min(threads) as f64 * per_chain_at_work]
}

/// Samples all positions given the links, at the T and gamma of `model`. With a number of `roles`, it samples those too.
pub(crate) fn sample_posterior(
    (graph, triangles): (&Graph, &Triangles),
    (model, roles): (&Model, Option<usize>),
    starts: Starts,
    settings: &Settings,
    progress: &dyn Progress,
) -> Result<Samples> {
    let temperature =
        mobile_temperature(graph, settings, model.temperature).clamp(TEMPERATURE_RANGE.0, TEMPERATURE_RANGE.1);
    let max_chains = if let Starts::Afresh { max_chains } = starts { Some(max_chains) } else { None };
    let Schedule { chains, warm_up, per_chain, exact, are_all_exact } =
        Schedule::new(graph, settings.preset, roles.is_some(), max_chains);
    if graph.link_count() == 0 {
        let mut samples = Samples::blank(graph.node_count(), [1, 1], temperature, false);
        samples.log_weights.fill(-30.0);
        return Ok(samples);
    }
    advance(progress, STAGE, 0.0)?;
    let problem = Problem::new(graph, settings, temperature, model.gamma);
    let triangles = triangles.by_slot(graph, progress)?;
    let sweeps = warm_up + per_chain * SWEEPS_PER_SAMPLE;
    let steps = Steps::new(progress, STAGE, chains * sweeps);
    let samples = Mutex::new(Samples::blank(graph.node_count(), [chains, per_chain], temperature, roles.is_some()));
    let run_chain = |index: usize| {
        let seed = mix(settings.seed, 1 + index as u64);
        let recipe = Recipe::varied(index as f32 / (chains - 1) as f32);
        let mut chain = match starts.map_of_chain(index) {
            Some(map) => Chain::from_sites(&problem, &Site::from_points(&map.points, map.model.radius), seed),
            None => Chain::from_communities(&problem, triangles, recipe, seed, progress)?,
        };
        match (roles, starts.map_of_chain(index)) {
            (Some(count), Some(map)) if map.roles.count() == count => chain.adopt_roles(&map.roles),
            (Some(count), _) => chain.start_random_roles(count),
            (None, _) => {}
        }
        for sweep in 1..=sweeps {
            let is_sampled = sweep > warm_up && (sweep - warm_up).is_multiple_of(SWEEPS_PER_SAMPLE);
            let is_exact = are_all_exact || (is_sampled && sweep + exact * SWEEPS_PER_SAMPLE > sweeps);
            chain.sweep(Sweep::of_all(1.0, is_exact), progress)?;
            if sweep < warm_up && sweep.is_multiple_of(SWEEPS_PER_FIT) {
                chain.fit(0.0, progress)?;
            }
            chain.sample_roles(sweep, ROUGH_TABLE_NODES, progress)?;
            if is_sampled {
                let sample = index * per_chain + (sweep - warm_up) / SWEEPS_PER_SAMPLE - 1;
                let (sites, roles) =
                    (chain.network_sites(graph.node_count()), roles.map(|_| chain.network_roles(graph)));
                locked(&samples).set(sample, &sites, roles.as_ref());
            }
            steps.step()?;
        }
        Ok(())
    };
    (0..chains).into_par_iter().with_max_len(1).try_for_each(run_chain)?;
    Ok(samples.into_inner().unwrap_or_else(PoisonError::into_inner))
}
