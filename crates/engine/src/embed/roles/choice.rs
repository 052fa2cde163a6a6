//! Chooses the number of roles, by how well each number predicts links that are held out from the search.

use hyperlens_graph::random::{mix, stream};
use hyperlens_graph::{Progress, Result};

use super::contrast::{Contrast, Found, HeldOutGain};
use super::controls::draw_controls;
use super::{Salt, TABLE_NODES};
use crate::embed::chain::Chain;
use crate::embed::kernel::LinkLaw;
use crate::model::roles::{MAX_ROLES, Roles};

/// The numbers of roles to try, where there is room for them.
const COUNTS: [usize; 5] = [2, 3, 4, 6, 8];
/// Newton steps on the table of sides and kinds, before any control is drawn from it.
const FIRST_FITS: usize = 5;
/// The number of controls for each link is this divided by the number of links, kept within `CONTROLS_PER_LINK`.
const CONTROLS: usize = 40_000;
const CONTROLS_PER_LINK: (usize, usize) = (2, 4);
/// A search can end in a poor optimum, which should not make a larger number look better. So with fewer links than
/// this, where a search is quick, each number gets two.
const LINKS_TO_SEARCH_TWICE: usize = 30_000;
/// The pairs are divided into this many folds, of which one is held out.
const FOLDS: usize = 5;
/// A network with fewer links than this has more than one of its folds held out, in turn.
const LINKS_OF_ALL_FOLDS: usize = 2000;
const MOST_HELD_OUT_FOLDS: usize = 3;
/// More roles must gain this many standard errors, and this many bits for each held-out link. An RHG gains nothing.
const LEAST_ERRORS: f32 = 3.0;
const LEAST_BITS: f32 = 0.015;
/// They must also gain this many times as much as the best smaller number.
const LEAST_RATIO: f32 = 1.3;

impl HeldOutGain {
    fn is_clear(&self) -> bool {
        self.total > LEAST_ERRORS * self.variance.sqrt() && self.total > LEAST_BITS * self.links as f32
    }
}

impl Chain {
    /// Gives the chain `wanted` roles, or as many as pay. The positions stay, and should be a sample of the model that
    /// has only sides. Returns the roles of the chain's nodes at each step of the search that has won.
    pub fn find_roles(&mut self, wanted: Option<usize>, progress: &dyn Progress) -> Result<Vec<Vec<u8>>> {
        let most = wanted.unwrap_or(MAX_ROLES);
        self.roles = Roles::fixed(&self.graph, most);
        (0..FIRST_FITS).try_for_each(|_| self.fit_table(TABLE_NODES, progress))?;
        if most <= self.roles.count() {
            return Ok(Vec::new());
        }
        let (links, law) = (Vec::from_iter(self.graph.links()), LinkLaw::new(self.temperature, self.q));
        let copies = (CONTROLS / links.len()).clamp(CONTROLS_PER_LINK.0, CONTROLS_PER_LINK.1);
        let seed = mix(self.seed, Salt::Controls as u64);
        let controls = draw_controls((&self.sites, &self.roles), law, copies, seed, progress)?;
        let (order, mut random) = (self.graph.nodes_by_degree(), stream(self.seed, Salt::Search as u64));
        let contrast =
            |held_out| Contrast::new(order.len(), [&links, &controls], mix(self.seed, Salt::HeldOut as u64), held_out);
        let found = match wanted {
            Some(count) => Some(contrast(0.0..0.0).search((&self.roles, count), &order, &mut random, progress)?),
            None => {
                let share = |folds: usize| folds as f64 / FOLDS as f64;
                let folds = 0..(LINKS_OF_ALL_FOLDS / links.len()).clamp(1, MOST_HELD_OUT_FOLDS);
                let folds = Vec::from_iter(folds.map(|fold| contrast(share(fold)..share(fold + 1))));
                let repeats = if links.len() < LINKS_TO_SEARCH_TWICE { 2 } else { 1 };
                best_count(self.roles.count(), repeats, |count| {
                    let searches =
                        folds.iter().map(|fold| fold.search((&self.roles, count), &order, &mut random, progress));
                    Ok(searches.collect::<Result<Vec<Found>>>()?.into_iter().reduce(pooled))
                })?
            }
        };
        let Some(Found { roles, history, .. }) = found else { return Ok(Vec::new()) };
        let (sizes, mut by_size) = (roles.sizes(), Vec::from_iter(0..roles.count()));
        by_size.sort_by_key(|&role| (roles.groups[role], std::cmp::Reverse(sizes[role])));
        self.roles = roles.renumbered(&by_size);
        Ok(history
            .into_iter()
            .map(|of_node| Roles { of_node, ..roles.among([]) }.renumbered(&by_size).of_node)
            .collect())
    }
}

/// The roles of one of the two searches, with the gain of both.
fn pooled(one: Found, Found { held_out: other, .. }: Found) -> Found {
    let HeldOutGain { total, variance, links } = one.held_out;
    let held_out =
        HeldOutGain { total: total + other.total, variance: variance + other.variance, links: links + other.links };
    Found { held_out, ..one }
}

/// The fewest roles that no more roles clearly beat, or `None` if none beat the `fixed` ones.
fn best_count(
    fixed: usize,
    repeats: usize,
    mut search: impl FnMut(usize) -> Result<Option<Found>>,
) -> Result<Option<Found>> {
    let mut clear_among = |counts: Vec<usize>| -> Result<Vec<Found>> {
        let all: Vec<Option<Found>> = counts.into_iter().map(&mut search).collect::<Result<_>>()?;
        Ok(all.into_iter().flatten().filter(|found| found.held_out.is_clear()).collect())
    };
    // Most networks have no roles, and should learn that from two searches.
    let mut first = vec![(2 * fixed).min(MAX_ROLES), (4 * fixed).min(MAX_ROLES)];
    first.dedup();
    let mut clear = clear_among(first)?;
    if clear.is_empty() {
        return Ok(None);
    }
    clear.extend(clear_among(COUNTS.repeat(repeats).into_iter().filter(|&count| count > fixed).collect())?);
    clear.sort_by(|a, b| a.roles.count().cmp(&b.roles.count()).then(b.held_out.total.total_cmp(&a.held_out.total)));
    let beats = |more: &HeldOutGain, fewer: &HeldOutGain| {
        more.total > (LEAST_RATIO * fewer.total).max(fewer.total + more.variance.sqrt())
    };
    Ok(clear.into_iter().reduce(|best, next| if beats(&next.held_out, &best.held_out) { next } else { best }))
}
