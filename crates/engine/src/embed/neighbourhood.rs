//! One node's log-likelihood at trial positions.

use hyperlens_graph::{Graph, NodeId};
use pulp::Simd;

use super::field::Fields;
use super::kernel::{LinkLaw, NonLinkSum, Probe};
use super::site::{Site, SiteList};
use crate::model::roles::Roles;

/// Positions as they were when a field was frozen, and the law that it was frozen for.
#[derive(Clone, Copy)]
pub struct Frozen<'a> {
    pub graph: &'a Graph,
    pub sites: &'a [Site],
    pub roles: &'a Roles,
    pub fields: &'a Fields,
    pub law: LinkLaw,
}

/// The neighbours of the node being moved, gathered once for all its trial positions.
#[derive(Default)]
pub struct Neighbourhood {
    /// The neighbours where they are now.
    pub linked: SiteList,
    /// The neighbours and the node itself at their frozen positions, to be subtracted from the field's sum.
    excluded: SiteList,
    role: usize,
}

impl Neighbourhood {
    /// `moved` holds the present positions of the nodes from `first_moved` on; the rest count as frozen.
    #[inline(always)]
    pub fn gather(&mut self, frozen: &Frozen, node: NodeId, moved: &[Site], first_moved: usize) {
        let (neighbours, roles) = (frozen.graph.neighbours(node), frozen.roles);
        self.role = roles.of(node);
        self.linked.set_len(neighbours.len());
        self.excluded.set_len(neighbours.len() + 1);
        let mut count = 0;
        // The table is fitted for one role of partner at a time, and rules the others out meanwhile.
        for &neighbour in neighbours.iter().filter(|&&neighbour| roles.can_link(self.role, roles.of(neighbour))) {
            let (old, shift) = (&frozen.sites[neighbour as usize], roles.shift(node, neighbour));
            let new = moved.get((neighbour as usize).wrapping_sub(first_moved)).unwrap_or(old);
            self.excluded.set(count, old.shifted(shift));
            self.linked.set(count, new.shifted(shift));
            count += 1;
        }
        self.excluded.set(count, frozen.sites[node as usize].shifted(roles.shift(node, node)));
        self.linked.set_len(count);
        self.excluded.set_len(count + 1);
    }

    /// The sum of log2 p over the neighbours. The constant factor q is left out.
    #[inline(always)]
    pub fn links<S: Simd>(&self, simd: S, frozen: &Frozen, site: Site) -> f32 {
        Probe::new(simd, site, frozen.law).links(&self.linked)
    }

    /// The sum of log2(1 - q p) over all other nodes that this one could link to.
    #[inline(always)]
    pub fn non_links<S: Simd>(&self, simd: S, frozen: &Frozen, site: Site) -> f32 {
        let probe = Probe::new(simd, site, frozen.law);
        let mut excluded = NonLinkSum::new(probe);
        excluded.add(&self.excluded, 0..self.excluded.len());
        frozen.fields.for_role(self.role).non_links(site, probe, frozen.law.beta) - excluded.total()
    }
}

/// The log2-likelihoods of `nodes` at their frozen positions, summed with each of `shifts` added to
/// the node's own log-weight.
pub struct Likelihoods<'a> {
    pub frozen: Frozen<'a>,
    pub nodes: &'a [NodeId],
    pub shifts: &'a [f32],
}

impl pulp::WithSimd for Likelihoods<'_> {
    type Output = Vec<f64>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<f64> {
        let mut around = Neighbourhood::default();
        let mut sums = vec![0.0; self.shifts.len()];
        for &node in self.nodes {
            around.gather(&self.frozen, node, &[], 0);
            for (sum, shift) in sums.iter_mut().zip(self.shifts) {
                let site = self.frozen.sites[node as usize].shifted(*shift);
                *sum += f64::from(around.links(simd, &self.frozen, site) + around.non_links(simd, &self.frozen, site));
            }
        }
        sums
    }
}
