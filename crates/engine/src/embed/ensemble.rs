//! Samples of the posterior, from several independent chains.

use hyperlens_graph::random::mix;
use hyperlens_graph::{Graph, Progress, Result, Steps, advance};
use rayon::prelude::*;

use super::chain::Chain;
use super::fit::SWEEPS_PER_FIT;
use super::moves::Sweep;
use super::problem::{Problem, Triangles};
use super::sampler::mobile_temperature;
use super::samples::{Sample, Samples};
use super::site::Site;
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
    let is_large = graph.node_count() > LARGE_NODES || graph.link_count() > LARGE_LINKS;
    let is_huge = graph.link_count() > HUGE_LINKS || (is_large && graph.mean_degree() > DENSE_DEGREE);
    // Many short chains beat a few long ones: no chain mends a community that its start misplaced.
    let (chains, warm_up) = match settings.preset {
        Preset::Fast => (8, 4),
        Preset::Thorough => (48, 14),
        Preset::Default | Preset::Paper if is_huge => (8, 6),
        Preset::Default | Preset::Paper if roles.is_some() => (16, 6),
        // Samples without a map only train the blend, which gains nothing from more of them.
        Preset::Default | Preset::Paper if is_large || starts.map_of_chain(0).is_none() => (16, 6),
        Preset::Default | Preset::Paper => (24, 5),
    };
    // Roles take longer to settle than positions, and change enough between samples to be worth a third.
    let (warm_up, per_chain) = match roles {
        None => (warm_up, 2),
        Some(_) => (warm_up + if graph.link_count() < FEW_LINKS { 14 } else { 8 }, if chains < 16 { 2 } else { 3 }),
    };
    let chains = if let Starts::Afresh { max_chains } = starts { chains.min(max_chains).max(2) } else { chains };
    if graph.link_count() == 0 {
        let sites = vec![Site { angle: 0, log_weight: -30.0 }; graph.node_count()];
        return Samples::from_chains(&[vec![(sites, None)]], temperature, progress);
    }
    advance(progress, STAGE, 0.0)?;
    let problem = Problem::new(graph, settings, temperature, model.gamma);
    let triangles = triangles.by_slot(graph, progress)?;
    let sweeps = warm_up + per_chain * SWEEPS_PER_SAMPLE;
    // An exact sweep pushes unlinked nodes apart properly. Samples that only train the blend can do without that,
    // except on a small network, where it costs little.
    let are_samples_exact = !matches!(starts, Starts::Afresh { .. }) || graph.node_count() < SMALL_NODES;
    let steps = Steps::new(progress, STAGE, chains * sweeps);
    let run_chain = |index: usize| {
        let seed = mix(settings.seed, 1 + index as u64);
        let mut chain = match starts.map_of_chain(index) {
            Some(map) => Chain::from_sites(&problem, &Site::from_points(&map.points, map.model.radius), seed),
            None => Chain::from_communities(&problem, triangles, index as f32 / (chains - 1) as f32, seed, progress)?,
        };
        match (roles, starts.map_of_chain(index)) {
            (Some(count), Some(map)) if map.roles.count() == count => chain.adopt_roles(&map.roles),
            (Some(count), _) => chain.start_random_roles(count),
            (None, _) => {}
        }
        let mut samples: Vec<Sample> = Vec::new();
        for sweep in 1..=sweeps {
            let is_sampled = sweep > warm_up && (sweep - warm_up).is_multiple_of(SWEEPS_PER_SAMPLE);
            let is_exact = settings.preset == Preset::Thorough || (is_sampled && are_samples_exact);
            chain.sweep(Sweep::of_all(1.0, is_exact), progress)?;
            if sweep < warm_up && sweep.is_multiple_of(SWEEPS_PER_FIT) {
                chain.fit(0.0, progress)?;
            }
            chain.sample_roles(sweep, progress)?;
            if is_sampled {
                samples.push((chain.network_sites(graph.node_count()), roles.map(|_| chain.network_roles(graph))));
            }
            steps.step()?;
        }
        Ok(samples)
    };
    let chains = (0..chains).into_par_iter().with_max_len(1).map(run_chain).collect::<Result<Vec<_>>>()?;
    Samples::from_chains(&chains, temperature, progress)
}
