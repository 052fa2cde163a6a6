//! Algorithm 2: the search for one node's best angle.

use std::f64::consts::{LN_2, TAU};

use hyperlens_graph::random::Random;
use hyperlens_graph::{Graph, NodeId, Progress, Result, proceed};
use pulp::Simd;
use rand::RngExt;

use crate::embed::field::Fields;
use crate::embed::kernel::{LinkLaw, Probe};
use crate::embed::moves::Sector;
use crate::embed::neighbourhood::{Frozen, Neighbourhood};
use crate::embed::site::{HALF_RADIANS_PER_UNIT, Site, SiteList, TURN};
use crate::model::roles::Roles;

/// From this size on, the neighbours alone choose where the full likelihood is searched.
const TWO_STAGE_NODES: usize = 500;
/// L, for the whole network: the regions searched on either side of the first estimate.
const SEARCHED_REGIONS: usize = 300;
/// A run of this many regions is skipped at once if a bound shows that none of them can win.
const RUN_REGIONS: usize = 64;
/// Even the sector of a small component is cut into this many regions.
const MIN_REGIONS: f64 = 16.0;
/// The field is rebuilt this many times in a round, since nodes placed against a stale one crowd into the same gap.
const FREEZES: usize = 500;

/// One visit to every node of a core.
pub(super) struct Round<'a> {
    pub core: &'a Graph,
    pub order: &'a [NodeId],
    pub sites: &'a mut [Site],
    pub sectors: &'a [Sector],
    pub law: LinkLaw,
    pub network_nodes: usize,
    pub random: &'a mut Random,
    pub progress: &'a dyn Progress,
}

pub(super) struct Outcome {
    /// The largest change of an angle, in radians.
    pub longest_move: f64,
    /// The log-likelihood of the core, divided by its number of nodes.
    pub log_likelihood: f64,
}

impl pulp::WithSimd for Round<'_> {
    type Output = Result<Outcome>;

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) -> Result<Outcome> {
        let (mut fields, mut around) = (Fields::default(), Neighbourhood::default());
        let roles = Roles::of_sides(self.core);
        let lightest = self.sites.iter().map(|site| site.log_weight).fold(f32::MAX, f32::min);
        let (mut longest, mut bits) = (0, 2.0 * self.core.link_count() as f64 * f64::from(self.law.q.log2()));
        for batch in self.order.chunks(self.order.len().div_ceil(FREEZES)) {
            proceed(self.progress)?;
            let before = self.sites.to_vec();
            fields.freeze(&roles, &before, lightest, self.law);
            let frozen = Frozen { graph: self.core, sites: &before, roles: &roles, fields: &fields, law: self.law };
            for &node in batch {
                around.gather(&frozen, node, self.sites, 0);
                let (angle, likelihood) = self.best_angle(simd, &frozen, &around, node as usize);
                let old = std::mem::replace(&mut self.sites[node as usize].angle, angle);
                longest = longest.max(angle.wrapping_sub(old).cast_signed().unsigned_abs());
                bits += f64::from(likelihood);
            }
        }
        let log_likelihood = bits * LN_2 / 2.0 / self.order.len() as f64;
        Ok(Outcome { longest_move: f64::from(longest) / TURN * TAU, log_likelihood })
    }
}

impl Round<'_> {
    #[inline(always)]
    fn best_angle<S: Simd>(&mut self, simd: S, frozen: &Frozen, around: &Neighbourhood, node: usize) -> (u32, f32) {
        let (site, sector, core_nodes) = (self.sites[node], self.sectors[node], self.sites.len());
        // A region is 1/N radians wide.
        let regions = (TAU * core_nodes as f64 * f64::from(sector.span) / TURN).max(MIN_REGIONS) as usize;
        let width = f64::from(sector.span) / regions as f64;
        let at = |region: f64| Site { angle: sector.start.wrapping_add((region * width) as u32), ..site };
        let mut centre = (f64::from(site.angle.wrapping_sub(sector.start)) / width) as usize;
        let mut searched = regions;
        if core_nodes >= TWO_STAGE_NODES {
            searched = regions.min(2 * SEARCHED_REGIONS * core_nodes / self.network_nodes + 1);
            let (present, offset) = (around.links(simd, frozen, site), self.random.random::<f64>());
            let best = best_region(simd, &around.linked, frozen.law, regions, |region| at(region + offset), present);
            centre = best.unwrap_or(centre);
        }
        let mut best = (site.angle, f32::NEG_INFINITY);
        // The search goes from the centre outwards, so that a good value is known early.
        for step in 0..searched {
            let region = if step % 2 == 0 { centre + step / 2 } else { centre + regions - step.div_ceil(2) };
            let trial = at((region % regions) as f64);
            let links = around.links(simd, frozen, trial);
            // The other terms are all negative, so they can rescue no trial that is behind already.
            if links > best.1 {
                let likelihood = links + around.non_links(simd, frozen, trial);
                if likelihood > best.1 {
                    best = (trial.angle, likelihood);
                }
            }
        }
        best
    }
}

/// The region in which the links alone are likeliest, if they are likelier there than `to_beat`.
/// `site_in` gives a place in a region; the regions are evenly spaced.
#[inline(always)]
fn best_region<S: Simd>(
    simd: S,
    linked: &SiteList,
    law: LinkLaw,
    regions: usize,
    site_in: impl Fn(f64) -> Site,
    mut to_beat: f32,
) -> Option<usize> {
    let mut best = None;
    for first in (0..regions).step_by(RUN_REGIONS) {
        let run = first..regions.min(first + RUN_REGIONS);
        let middle = site_in((run.start + run.end - 1) as f64 / 2.0);
        let slack = middle.angle.wrapping_sub(site_in(first as f64).angle) as f32 * HALF_RADIANS_PER_UNIT;
        if Probe::new(simd, middle, law).links_if_nearer(linked, Some(slack)) <= to_beat {
            continue;
        }
        for region in run {
            let links = Probe::new(simd, site_in(region as f64), law).links(linked);
            if links > to_beat {
                (to_beat, best) = (links, Some(region));
            }
        }
    }
    best
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::random::stream;

    use super::*;

    #[test]
    fn skipping_runs_of_regions_finds_what_the_full_scan_does() {
        let (simd, mut random) = (pulp::Scalar, stream(1, 0));
        for case in 0..300 {
            let law = LinkLaw::new(random.random_range(0.1..0.95), 0.9);
            let regions = random.random_range(100..3000);
            let mut site = || Site { angle: random.random(), log_weight: random.random_range(-7.0..0.0) };
            let (own, linked): (Site, SiteList) = (site(), (0..=case % 6).map(|_| site()).collect());
            let site_in = |region: f64| Site { angle: ((region + 0.3) / regions as f64 * TURN) as u32, ..own };
            let links_at = |site: Site| Probe::new(simd, site, law).links(&linked);
            let scanned = (0..regions).map(|region| links_at(site_in(region as f64))).fold(links_at(own), f32::max);
            let best = best_region(simd, &linked, law, regions, site_in, links_at(own));
            let found = links_at(best.map_or(own, |region| site_in(region as f64)));
            assert!((scanned - found).abs() < 1e-3, "case {case}: {found} for {scanned}");
        }
    }
}
