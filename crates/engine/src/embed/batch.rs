//! The log-likelihoods of several nodes at once, one in each lane of a vector.

use hyperlens_graph::{Graph, NodeId};
use pulp::Simd;

use super::crowding::Crowding;
use super::field::Fields;
use super::kernel::{LinkLaw, NonLinkSum, Probe, Sites};
use super::lanes::{lanes_of, lanes_of_mut};
use super::site::{Site, SiteList};

/// How a node feels all those that it is not linked to.
#[derive(Clone, Copy)]
pub(super) enum Others<'a> {
    Exact(&'a Fields),
    /// By side.
    Tabulated(&'a [Crowding; 2]),
}

/// Positions as they were when a sweep began.
#[derive(Clone, Copy)]
pub(super) struct Surroundings<'a> {
    pub graph: &'a Graph,
    pub sites: &'a [Site],
    pub others: Others<'a>,
    pub law: LinkLaw,
}

/// The neighbours of a few nodes, gathered once for all their trial positions. Each lane holds those of one node; but
/// a node that is alone in its batch spreads its neighbours over all lanes, and has the same answers in each.
#[derive(Default)]
pub(super) struct Batch {
    /// The neighbours where they are now.
    pub linked: SiteList,
    /// The neighbours and the node itself where the field has them, to be taken out of it.
    excluded: SiteList,
    sides: [u8; 16],
    is_single: bool,
}

impl Batch {
    /// `moved` holds the present positions of the nodes from `first_moved` on. The first of `nodes` has the most links.
    #[inline(always)]
    pub fn gather(
        &mut self,
        around: &Surroundings,
        nodes: &[NodeId],
        lanes: usize,
        (moved, first_moved): (&[Site], usize),
    ) {
        let graph = around.graph;
        self.is_single = nodes.len() == 1;
        let (stride, most) = (if self.is_single { 1 } else { lanes }, graph.degree(nodes[0]));
        self.linked.fill((most * stride).next_multiple_of(lanes), Site::SURE_LINK);
        for (lane, &node) in nodes.iter().enumerate() {
            for (row, &neighbour) in graph.neighbours(node).iter().enumerate() {
                let place = (neighbour as usize).wrapping_sub(first_moved);
                let (new, old) = (&moved[place.min(moved.len() - 1)], &around.sites[neighbour as usize]);
                self.linked.set(row * stride + lane, *std::hint::select_unpredictable(place < moved.len(), new, old));
            }
            self.sides[lane] = graph.side(node) as u8;
        }
        if matches!(around.others, Others::Exact(_)) {
            self.excluded.fill(((most + 1) * stride).next_multiple_of(lanes), Site::NO_LINK);
            for (lane, &node) in nodes.iter().enumerate() {
                for (row, &neighbour) in graph.neighbours(node).iter().enumerate() {
                    self.excluded.set(row * stride + lane, around.sites[neighbour as usize]);
                }
                // In a two-mode graph, the other side's field does not hold the node itself.
                if !graph.is_two_mode() {
                    self.excluded.set(most * stride + lane, around.sites[node as usize]);
                }
            }
        }
    }

    #[inline(always)]
    fn of_each_node<S: Simd>(&self, simd: S, by_lane: S::f32s) -> S::f32s {
        if self.is_single { simd.splat_f32s(simd.reduce_sum_f32s(by_lane)) } else { by_lane }
    }

    /// The sum of log2 p over the neighbours. The constant factor q is left out.
    #[inline(always)]
    pub fn links<S: Simd>(&self, simd: S, around: &Surroundings, sites: Sites<S>) -> S::f32s {
        self.of_each_node(simd, Probe::of_lanes(simd, sites, around.law).links_by_lane(&self.linked))
    }

    /// The term of all other nodes. It may be left out in the lanes whose `promise` is negative.
    #[inline(always)]
    pub fn non_links<S: Simd>(&self, simd: S, around: &Surroundings, sites: Sites<S>, promise: S::f32s) -> S::f32s {
        let (mut sums, law) = (simd.splat_f32s(0.0), around.law);
        let each = &mut lanes_of_mut::<f32, _>(&mut sums)[..if self.is_single { 1 } else { S::F32_LANES }];
        match around.others {
            Others::Tabulated(tables) => {
                // Both sides have the same levels.
                let (levels, shares) = tables[0].split(simd, sites.log_weights);
                for (lane, sum) in each.iter_mut().enumerate() {
                    let shares = [lanes_of(&shares[0])[lane], lanes_of(&shares[1])[lane]];
                    *sum = tables[usize::from(self.sides[lane] & 1)].at(
                        sites.get(lane).angle,
                        lanes_of(&levels)[lane],
                        shares,
                    );
                }
            }
            Others::Exact(fields) => {
                for (lane, sum) in each.iter_mut().enumerate() {
                    if lanes_of::<f32, _>(&promise)[lane] >= 0.0 {
                        let (site, field) = (sites.get(lane), fields.felt_on(self.sides[lane].into()));
                        *sum = field.non_links(site, Probe::new(simd, site, law), law.beta);
                    }
                }
                let mut excluded = NonLinkSum::new(Probe::of_lanes(simd, sites, law));
                excluded.add(&self.excluded, 0..self.excluded.len());
                sums = simd.sub_f32s(sums, excluded.by_lane());
            }
        }
        self.of_each_node(simd, sums)
    }
}
