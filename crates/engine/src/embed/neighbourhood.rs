//! One node's log-likelihood at trial positions.

use hyperlens_graph::{Graph, NodeId};
use pulp::Simd;

use super::field::Fields;
use super::kernel::{LinkLaw, NonLinkSum, Probe};
use super::site::{Site, SiteList};

/// Positions as they were when a field was frozen, and the law that it was frozen for.
#[derive(Clone, Copy)]
pub struct Frozen<'a> {
    pub graph: &'a Graph,
    pub sites: &'a [Site],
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
    side: usize,
}

impl Neighbourhood {
    /// `moved` holds the present positions of the nodes from `first_moved` on; the rest count as frozen.
    #[inline(always)]
    pub fn gather(&mut self, frozen: &Frozen, node: NodeId, moved: &[Site], first_moved: usize) {
        let neighbours = frozen.graph.neighbours(node);
        self.linked.set_len(neighbours.len());
        self.excluded.set_len(neighbours.len() + 1);
        for (index, &neighbour) in neighbours.iter().enumerate() {
            let old = &frozen.sites[neighbour as usize];
            self.excluded.set(index, *old);
            self.linked.set(index, *moved.get((neighbour as usize).wrapping_sub(first_moved)).unwrap_or(old));
        }
        self.excluded.set(neighbours.len(), frozen.sites[node as usize]);
        self.side = frozen.graph.side(node);
        if frozen.graph.is_two_mode() {
            // The other side's field does not hold the node itself.
            self.excluded.set_len(neighbours.len());
        }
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
        frozen.fields.for_side(self.side).non_links(site, probe, frozen.law.beta) - excluded.total()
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
                let mut site = self.frozen.sites[node as usize];
                site.log_weight += shift;
                *sum += f64::from(around.links(simd, &self.frozen, site) + around.non_links(simd, &self.frozen, site));
            }
        }
        sums
    }
}
