//! The log-likelihoods of several nodes at once, one in each lane of a vector.

use hyperlens_graph::{Graph, NodeId};
use pulp::Simd;

use super::expected_links::ExpectedLinks;
use super::field::Fields;
use super::kernel::{LinkLaw, NonLinkSum, Probe, Sites};
use super::lanes::{lanes_of, lanes_of_mut};
use super::near_pairs::NearPairs;
use super::site::{Site, SiteList};
use crate::model::roles::Roles;

/// Where the likelihood term of a node's non-links comes from.
#[derive(Clone, Copy)]
pub(super) enum NonLinks<'a> {
    Exact(&'a Fields),
    /// One table for each role.
    Tabulated(&'a [ExpectedLinks]),
}

/// The positions at the start of a sweep, against which all its moves are judged.
#[derive(Clone, Copy)]
pub(super) struct Snapshot<'a> {
    pub graph: &'a Graph,
    pub sites: &'a [Site],
    pub roles: &'a Roles,
    pub others: NonLinks<'a>,
    pub law: LinkLaw,
}

/// The neighbours of a few nodes, gathered once for all their trial positions. Each lane belongs to one node. A node
/// that is alone in its batch spreads its neighbours over all lanes, and gets the same sums in each.
#[derive(Default)]
pub(super) struct Batch {
    /// The neighbours where they are now.
    pub linked: SiteList,
    /// The neighbours and the node itself at their frozen positions, to be subtracted from the field's sum.
    excluded: SiteList,
    roles: [u8; 16],
    is_single: bool,
    near: NearPairs,
}

impl Batch {
    /// `moved` holds the present positions of the nodes from `offset` on. The first of `nodes` has the most links.
    #[inline(always)]
    pub fn gather(&mut self, around: &Snapshot, nodes: &[NodeId], lanes: usize, moved: &[Site], offset: usize) {
        let Snapshot { graph, roles, .. } = *around;
        self.is_single = nodes.len() == 1;
        let (stride, most) = (if self.is_single { 1 } else { lanes }, graph.degree(nodes[0]));
        self.linked.fill((most * stride).next_multiple_of(lanes), Site::SURE_LINK);
        for (lane, &node) in nodes.iter().enumerate() {
            for (row, &neighbour) in graph.neighbours(node).iter().enumerate() {
                let place = (neighbour as usize).wrapping_sub(offset);
                let (new, old) = (&moved[place.min(moved.len() - 1)], &around.sites[neighbour as usize]);
                self.linked.set(row * stride + lane, *std::hint::select_unpredictable(place < moved.len(), new, old));
            }
            self.roles[lane] = roles.of(node) as u8;
        }
        let is_exact = matches!(around.others, NonLinks::Exact(_));
        if is_exact {
            self.excluded.fill(((most + 1) * stride).next_multiple_of(lanes), Site::NO_LINK);
            for (lane, &node) in nodes.iter().enumerate() {
                for (row, &neighbour) in graph.neighbours(node).iter().enumerate() {
                    self.excluded.set(row * stride + lane, around.sites[neighbour as usize]);
                }
                self.excluded.set(most * stride + lane, around.sites[node as usize].shifted(roles.shift(node, node)));
            }
        }
        // This is a pass of its own, so that a network with one role pays nothing for it.
        if roles.count() > 1 {
            for (lane, &node) in nodes.iter().enumerate() {
                let shifts = &roles.shifts[roles.of(node)];
                for (row, &neighbour) in graph.neighbours(node).iter().enumerate() {
                    let (at, shift) = (row * stride + lane, shifts[roles.of(neighbour)]);
                    self.linked.log_weights[at] += shift;
                    if is_exact {
                        self.excluded.log_weights[at] += shift;
                    }
                }
            }
        }
    }

    #[inline(always)]
    fn per_node<S: Simd>(&self, simd: S, by_lane: S::f32s) -> S::f32s {
        if self.is_single { simd.splat_f32s(simd.reduce_sum_f32s(by_lane)) } else { by_lane }
    }

    /// The sum of log2 p over the neighbours. The constant factor q is left out.
    #[inline(always)]
    pub fn links<S: Simd>(&self, simd: S, around: &Snapshot, sites: Sites<S>) -> S::f32s {
        self.per_node(simd, Probe::of_lanes(simd, sites, around.law).links_by_lane(&self.linked))
    }

    /// The log2-likelihood of the non-links. It may be skipped in the lanes whose `best_gain` is negative.
    #[inline(always)]
    pub fn non_links<S: Simd>(&mut self, simd: S, around: &Snapshot, sites: Sites<S>, best_gain: S::f32s) -> S::f32s {
        let (mut sums, law) = (simd.splat_f32s(0.0), around.law);
        let each = &mut lanes_of_mut::<f32, _>(&mut sums)[..if self.is_single { 1 } else { S::F32_LANES }];
        match around.others {
            NonLinks::Tabulated(tables) => {
                // All roles have the same levels.
                let (levels, shares) = tables[0].split(simd, sites.log_weights);
                for (lane, sum) in each.iter_mut().enumerate() {
                    let shares = [lanes_of(&shares[0])[lane], lanes_of(&shares[1])[lane]];
                    let table = &tables[usize::from(self.roles[lane])];
                    *sum = table.at(sites.get(lane).angle, lanes_of(&levels)[lane], shares);
                }
            }
            NonLinks::Exact(fields) => {
                for (lane, sum) in each.iter_mut().enumerate() {
                    if lanes_of::<f32, _>(&best_gain)[lane] >= 0.0 {
                        let (site, field) = (sites.get(lane), fields.for_role(self.roles[lane].into()));
                        *sum = field.far_part(
                            site,
                            law.beta,
                            #[inline(always)]
                            |sorted, run| self.near.add(simd, site, sorted, run),
                        );
                    }
                    self.near.end_position(simd);
                }
                self.near.add_sums_to(simd, law, each);
                let mut excluded = NonLinkSum::new(Probe::of_lanes(simd, sites, law));
                excluded.add(&self.excluded, 0..self.excluded.len());
                sums = simd.sub_f32s(sums, excluded.by_lane());
            }
        }
        self.per_node(simd, sums)
    }
}
