//! Draws a new role for each node, given its place and all other nodes. Each lane of a vector tries one role.

use hyperlens_graph::random::{Random, mix, stream};
use hyperlens_graph::{NodeId, Progress, Result, proceed};
use pulp::Simd;
use rand::RngExt;
use rayon::prelude::*;

use crate::embed::chain::Chain;
use crate::embed::kernel::{LinkLaw, NonLinkSum, Probe, Sites};
use crate::embed::lanes::{lanes_of, load, log2};
use crate::embed::neighbourhood::Frozen;
use crate::embed::prior::Prior;
use crate::embed::site::{Site, SiteList};
use crate::model::roles::MAX_ROLES;

/// Each role counts as having this many more nodes, so that one which has lost its nodes can gain new ones.
pub(super) const EXTRA_NODES: f32 = 3.0;

/// A number for each role, padded so that the widest vector can be loaded from it.
type ByRole = [f32; 16];

fn padded(values: [f32; MAX_ROLES]) -> ByRole {
    std::array::from_fn(|role| values.get(role).copied().unwrap_or(0.0))
}

/// What is known of each role before a node's own links are seen.
struct RolePriors {
    log_sizes: ByRole,
    /// A node that changes its role changes its weight by the difference of these, and so keeps its degree.
    log_reaches: ByRole,
    shifts: [ByRole; MAX_ROLES],
    weights: Prior,
}

impl Chain {
    /// `heat` is as for a sweep.
    pub fn draw_roles(&mut self, heat: f32, progress: &dyn Progress) -> Result<()> {
        if !self.roles.are_inferred() {
            return Ok(());
        }
        self.sweeps_done += 1;
        let (law, sites, roles) = (LinkLaw::new(self.temperature, self.q), self.sites.clone(), self.roles.clone());
        self.fields.freeze(&roles, &sites, self.prior.edge, law);
        let (priors, seed, size) = (&self.role_priors(), mix(self.seed, self.sweeps_done), self.block_nodes);
        let frozen = Frozen { graph: &self.graph, sites: &sites, roles: &roles, fields: &self.fields, law };
        let blocks = self.sites.par_chunks_mut(size).zip(self.roles.of_node.par_chunks_mut(size));
        blocks.with_max_len(1).enumerate().try_for_each(|(number, (sites, roles))| {
            let block = Block { frozen, priors, first: number * size, sites, roles };
            pulp::Arch::new().dispatch(BlockDraw { block, heat, random: stream(seed, number as u64) });
            proceed(progress)
        })
    }

    fn role_priors(&self) -> RolePriors {
        RolePriors {
            log_sizes: padded(self.roles.sizes().map(|size| (size as f32 + EXTRA_NODES).log2())),
            log_reaches: padded(self.log_reaches(self.masses())),
            shifts: self.roles.shifts.map(padded),
            weights: self.prior,
        }
    }
}

/// The nodes from `first` on, with their present sites and roles. All other nodes are as they were frozen.
struct Block<'a> {
    frozen: Frozen<'a>,
    priors: &'a RolePriors,
    first: usize,
    sites: &'a mut [Site],
    roles: &'a mut [u8],
}

/// The part of a node's log2-posterior in one role that needs no field.
#[derive(Clone, Copy, Default)]
struct OwnTerms {
    prior_and_links: f32,
    /// What the node itself and its neighbours add to the field's sum, though they are no non-links.
    excluded: f32,
}

impl Block<'_> {
    #[inline(always)]
    fn site_as(&self, node: NodeId, role: usize) -> Site {
        let reaches = &self.priors.log_reaches;
        self.frozen.sites[node as usize].shifted(reaches[self.frozen.roles.of(node)] - reaches[role])
    }

    /// The terms of `node` in each role. The two lists are only space to work in.
    #[inline(always)]
    fn own_terms<S: Simd>(&self, simd: S, node: NodeId, [linked, excluded]: &mut [SiteList; 2]) -> [OwnTerms; 16] {
        let (Frozen { graph, sites, roles, law, .. }, priors, lanes) = (self.frozen, self.priors, S::F32_LANES);
        let (neighbours, mut terms) = (graph.neighbours(node), [OwnTerms::default(); 16]);
        linked.set_len(neighbours.len() * lanes);
        excluded.set_len((neighbours.len() + 1) * lanes);
        for first_role in (0..roles.count()).step_by(lanes) {
            let shifts = |role: usize| &priors.shifts[role][first_role..first_role + lanes];
            for (row, &other) in neighbours.iter().enumerate() {
                let (site, role) = (sites[other as usize], roles.of(other));
                excluded.set_shifted(row * lanes, site, shifts(role));
                let place = (other as usize).wrapping_sub(self.first);
                let (site, role) = self.sites.get(place).map_or((site, role), |&site| (site, self.roles[place].into()));
                linked.set_shifted(row * lanes, site, shifts(role));
            }
            excluded.set_shifted(neighbours.len() * lanes, sites[node as usize], shifts(roles.of(node)));
            let Site { angle, log_weight } = sites[node as usize].shifted(priors.log_reaches[roles.of(node)]);
            let log_weights = simd.sub_f32s(simd.splat_f32s(log_weight), load(&priors.log_reaches, first_role));
            let probe = Probe::of_lanes(simd, Sites { angles: simd.splat_u32s(angle), log_weights }, law);
            let prior =
                simd.add_f32s(priors.weights.log_density(simd, log_weights), load(&priors.log_sizes, first_role));
            let mut non_links = NonLinkSum::new(probe);
            non_links.add(excluded, 0..excluded.len());
            let sums = [simd.add_f32s(prior, probe.links_by_lane(linked)), non_links.by_lane()];
            for (lane, terms) in terms[first_role..first_role + lanes].iter_mut().enumerate() {
                *terms = OwnTerms { prior_and_links: lanes_of(&sums[0])[lane], excluded: lanes_of(&sums[1])[lane] };
            }
        }
        terms
    }

    /// The log2-posterior of `node` in `role`, up to a constant.
    #[inline(always)]
    fn posterior<S: Simd>(&self, simd: S, node: NodeId, role: usize, own: OwnTerms) -> f32 {
        let (site, law) = (self.site_as(node, role), self.frozen.law);
        let field = self.frozen.fields.for_role(role).non_links(site, Probe::new(simd, site, law), law.beta);
        own.prior_and_links + field - own.excluded
    }
}

struct BlockDraw<'a> {
    block: Block<'a>,
    heat: f32,
    random: Random,
}

impl pulp::WithSimd for BlockDraw<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (Self { block, heat, mut random }, mut lists) = (self, Default::default());
        for place in 0..block.sites.len() {
            let (node, own) = ((block.first + place) as NodeId, usize::from(block.roles[place]));
            let choices = block.frozen.roles.of_group(block.frozen.roles.groups[own]);
            if choices.len() == 1 {
                continue;
            }
            let (terms, mut best) = (block.own_terms(simd, node, &mut lists), (own, f32::NEG_INFINITY));
            for role in std::iter::once(own).chain(choices.filter(|&role| role != own)) {
                // With Gumbel noise added, the best role is a draw in proportion to the posterior.
                let noise = -heat * log2(pulp::Scalar, (-log2(pulp::Scalar, random.random())).max(1e-9));
                // The non-links can only lower the total, so a role that is behind without them is out.
                if terms[role].prior_and_links + noise > best.1 {
                    let total = block.posterior(simd, node, role, terms[role]) + noise;
                    best = if total > best.1 { (role, total) } else { best };
                }
            }
            (block.sites[place], block.roles[place]) = (block.site_as(node, best.0), best.0 as u8);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::embed::field::Fields;
    use crate::embed::lanes::available_levels;
    use crate::embed::problem::Problem;
    use crate::embed::tests::exact_likelihood;
    use crate::model::{Settings, example_with_roles};

    struct Posteriors<'a>(&'a Block<'a>, NodeId);

    impl pulp::WithSimd for Posteriors<'_> {
        type Output = Vec<f32>;

        fn with_simd<S: Simd>(self, simd: S) -> Vec<f32> {
            let terms = self.0.own_terms(simd, self.1, &mut Default::default());
            (0..self.0.frozen.roles.count()).map(|role| self.0.posterior(simd, self.1, role, terms[role])).collect()
        }
    }

    #[test]
    fn the_posterior_of_each_role_matches_the_plain_sum_at_every_simd_level() {
        let rhg = example_with_roles(800, 0.5, 0.8, 0.7);
        let problem = Problem::new(&rhg.seen, &Settings { q: 0.8, ..Settings::default() }, 0.5, 2.5);
        let mut chain = Chain::from_sites(&problem, &Site::from_points(&rhg.map.points, rhg.map.model.radius), 1);
        chain.start_random_roles(7);
        let (law, mut fields, priors) = (LinkLaw::new(0.5, 0.8), Fields::default(), &chain.role_priors());
        fields.freeze(&chain.roles, &chain.sites, chain.prior.edge, law);
        let frozen = Frozen { graph: &chain.graph, sites: &chain.sites, roles: &chain.roles, fields: &fields, law };
        let block = Block { frozen, priors, first: 0, sites: &mut [], roles: &mut [] };
        for node in chain.graph.nodes_by_degree().into_iter().step_by(23) {
            let exact = |role: usize| {
                let (mut roles, weight) = (chain.roles.clone(), block.site_as(node, role).log_weight);
                roles.of_node[node as usize] = role as u8;
                let shift = weight - chain.sites[node as usize].log_weight;
                let prior = priors.log_sizes[role] + chain.prior.log_density(pulp::Scalar, weight);
                (exact_likelihood(Frozen { roles: &roles, ..frozen }, node, shift), prior)
            };
            for (name, level) in available_levels() {
                for (role, fast) in level.dispatch(Posteriors(&block, node)).into_iter().enumerate() {
                    let (likelihood, prior) = exact(role);
                    let miss = (f64::from(fast - prior) - likelihood).abs();
                    assert!(miss < 0.3 + 0.04 * likelihood.abs(), "{name}, node {node}, role {role}: {miss}");
                }
            }
        }
    }
}
