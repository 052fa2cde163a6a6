//! Draws the links that a chain's own model would show, several times over.
//!
//! It skips over pairs by an upper bound on their probability, as the generator does. But every embedding pays for it,
//! so it works on the chain's sites with the kernel's arithmetic, which is several times quicker.

use hyperlens_graph::random::{Random, stream};
use hyperlens_graph::{Link, NodeId, PARALLEL_NODES, Progress, Result, proceed};
use pulp::Scalar;
use rand::RngExt;
use rayon::prelude::*;

use crate::embed::kernel::LinkLaw;
use crate::embed::lanes::{exp2, log_odds, log2, log2_one_plus};
use crate::embed::site::{HALF_RADIANS_PER_UNIT, Site};
use crate::model::roles::Roles;

/// A node in a band of log-weights. They sort by band, and then by angle.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Member {
    /// The band's log-weights are at most this.
    band: i32,
    angle: u32,
    node: NodeId,
}

struct Drawer<'a> {
    sites: &'a [Site],
    roles: &'a Roles,
    largest_shift: f32,
    law: LinkLaw,
    copies: usize,
}

/// Offers each pair a seen link `copies` times.
pub(super) fn draw_controls(
    (sites, roles): (&[Site], &Roles),
    law: LinkLaw,
    copies: usize,
    seed: u64,
    progress: &dyn Progress,
) -> Result<Vec<Link>> {
    let member =
        |(node, site): (NodeId, &Site)| Member { band: site.log_weight.ceil() as i32, angle: site.angle, node };
    let mut members: Vec<Member> = (0..).zip(sites).map(member).collect();
    members.par_sort_unstable();
    let bands: Vec<&[Member]> = members.chunk_by(|a, b| a.band == b.band).collect();
    let drawer = Drawer { sites, roles, largest_shift: roles.largest_shift(), law, copies };
    // Each node draws its links to the lighter bands, and to the half turn ahead of it in its own.
    let parts = members.par_chunks(PARALLEL_NODES).enumerate().map(|(part, members)| {
        let (mut links, mut random) = (Vec::new(), stream(seed, part as u64));
        for from in members {
            for band in bands.iter().take_while(|band| band[0].band <= from.band) {
                let first = band.partition_point(|to| (to.angle, to.node) <= (from.angle, from.node));
                let (behind, ahead) = band.split_at(first);
                let at = |step: usize| ahead.get(step).or_else(|| behind.get(step - ahead.len()));
                let others = band.len() - usize::from(band[0].band == from.band);
                let forwards =
                    |step| at(step).filter(|_| step < others).map(|to| (to, to.angle.wrapping_sub(from.angle)));
                drawer.walk(from, forwards, &mut random, &mut links);
                if band[0].band < from.band {
                    let last = |step: usize| at(others.checked_sub(step + 1)?);
                    let backwards = |step| last(step).map(|to| (to, from.angle.wrapping_sub(to.angle)));
                    drawer.walk(from, backwards, &mut random, &mut links);
                }
            }
        }
        proceed(progress).map(|()| links)
    });
    Ok(parts.collect::<Result<Vec<_>>>()?.concat())
}

impl Drawer<'_> {
    /// The probability of a seen link over this angle, given the sum of the log-weights.
    #[inline(always)]
    fn chance(&self, apart: u32, log_weights: f32) -> f32 {
        let odds_against = log_odds(Scalar, apart as f32 * HALF_RADIANS_PER_UNIT, log_weights, self.law.beta);
        self.law.q / (1.0 + exp2(Scalar, odds_against))
    }

    /// `partner` gives the members of one band with their angles from the node, ascending. The walk ends at half a turn.
    #[inline(always)]
    fn walk<'m>(
        &self,
        from: &Member,
        partner: impl Fn(usize) -> Option<(&'m Member, u32)>,
        random: &mut Random,
        links: &mut Vec<Link>,
    ) {
        let within_reach = |offer: usize| partner(offer / self.copies).filter(|&(_, apart)| apart < 1 << 31);
        let Some((first, mut apart)) = within_reach(0) else { return };
        let (own, mut offer) = (self.sites[from.node as usize].log_weight, 0usize);
        loop {
            let mut bound = self.chance(apart, own + first.band as f32 + self.largest_shift);
            if bound < 0.5 {
                let bits_per_offer = log2_one_plus(Scalar, bound / (1.0 - bound));
                offer = offer.saturating_add((-log2(Scalar, 1.0 - random.random::<f32>()) / bits_per_offer) as usize);
            } else {
                bound = 1.0;
            }
            let Some((to, reached)) = within_reach(offer) else { return };
            let log_weights = own + self.sites[to.node as usize].log_weight + self.roles.shift(from.node, to.node);
            if random.random::<f32>() * bound < self.chance(reached, log_weights) {
                links.push((from.node, to.node));
            }
            (offer, apart) = (offer + 1, reached);
        }
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;

    use super::*;
    use crate::model::example_with_roles;

    #[test]
    fn each_pair_is_drawn_as_often_as_the_model_says() {
        const COPIES: usize = 300;
        for (temperature, unlike) in [(0.1, 0.0), (0.5, 1.0), (0.9, 0.5)] {
            let map = example_with_roles(300, temperature, 0.7, unlike).map;
            let (sites, law) = (Site::from_points(&map.points, map.model.radius), LinkLaw::new(temperature, 0.7));
            let mut counts = vec![[0.0; 300]; 300];
            for (a, b) in draw_controls((&sites, &map.roles), law, COPIES, 1, &Silent).unwrap() {
                counts[a.min(b) as usize][a.max(b) as usize] += 1.0;
            }
            // The drawn and the expected links, for pairs grouped by the size of their probability.
            let mut groups = [(0.0, 0.0); 12];
            for (a, b) in (0..300).flat_map(|b| (0..=b).map(move |a| (a, b))) {
                let log_chi = sites[a].shifted(map.roles.shift(a as NodeId, b as NodeId)).log_chi(sites[b]);
                let chance = if a == b { 0.0 } else { 0.7 / (1.0 + (log_chi / temperature).exp()) };
                let (expected, group) = (COPIES as f64 * chance, &mut groups[(-chance.log2() as usize).min(11)]);
                assert!((counts[a][b] - expected).abs() < 5.0 * expected.sqrt() + 3.0, "{a}, {b}: {expected}");
                *group = (group.0 + counts[a][b], group.1 + expected);
            }
            let is_close =
                |&(drawn, expected): &(f64, f64)| (drawn - expected).abs() <= 4.0 * expected.sqrt() + 0.005 * expected;
            assert!(groups.iter().all(is_close), "{groups:?}");
        }
    }
}
