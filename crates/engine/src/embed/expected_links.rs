//! A table of the links that a node would be expected to have, at any angle and weight.
//!
//! It approximates the exact `Field` with a few memory reads for each position. It sums q p over all nodes, linked or
//! not, as if links were Poisson counts. That pulls nodes to the same places as the true likelihood does, but holds
//! them less tightly.
//!
//! Weights are tabulated at each doubling, a *level*, and angles on *grids* whose cells double likewise. The
//! probability of a link, as a function of the angle, is taken as a staircase: a sum of boxes, each three cells of some
//! grid wide. So the table of one level is the sum, over all grids and all levels of other nodes, of those nodes'
//! counts blurred by a box. Each grid is half the size of the last, which makes the whole linear in the number of
//! nodes.

use std::f32::consts::{LOG2_E, PI};

use hyperlens_graph::PARALLEL_NODES;
use pulp::Simd;
use rayon::prelude::*;

use super::kernel::LinkLaw;
use super::lanes::{exp2, lanes_of, lanes_of_mut, rounded, to_float, vectorised};
use super::ring::Ring;
use super::site::Site;

/// log2 of the number of cells in the coarsest grid.
const COARSEST_BITS: u32 = 2;
/// The number of levels above the heaviest node. No move goes beyond them.
const SPARE_LEVELS: usize = 3;

#[derive(Debug, Clone, Copy, PartialEq)]
struct Layout {
    law: LinkLaw,
    /// The log-weight of level 0. A lighter node counts as a fraction of a node at that level.
    lightest: f32,
    levels: usize,
    /// Grid g has two to the power of `finest_bits - g` cells.
    finest_bits: u32,
}

impl Layout {
    fn grids(&self) -> usize {
        (self.finest_bits - COARSEST_BITS) as usize + 1
    }

    fn cells(&self, grid: usize) -> usize {
        1 << (self.finest_bits - grid as u32)
    }

    /// Half the width of a grid's box, as a half angle.
    fn box_reach(&self, grid: usize) -> f32 {
        1.5 * PI / self.cells(grid) as f32
    }

    /// The finest grid that is needed for a pair whose levels add up to `sum`.
    fn first_grid(&self, sum: usize) -> usize {
        let doublings = 2.0 * self.lightest + sum as f32 - self.box_reach(0).log2();
        (doublings as usize).min(self.grids() - 1)
    }

    /// The height of each grid's box for a pair whose levels add up to `sum`. The last entry covers the whole circle.
    fn staircase(&self, sum: usize) -> Vec<f32> {
        const STEPS: usize = 6;
        let reach = (2.0 * self.lightest + sum as f32).exp2();
        let term = |angle: f32| -self.law.q * LOG2_E / (1.0 + (angle.sin() / reach).powf(self.law.beta));
        let area = |inner: f32, outer: f32, steps: usize| {
            let ratio = (outer / inner).powf((steps as f32).recip());
            let edges = (0..steps as i32).map(|step| inner * ratio.powi(step));
            edges.map(|edge| edge * (ratio - 1.0) * term(edge * ratio.sqrt())).sum::<f32>()
        };
        let (first, mut heights) = (self.first_grid(sum), vec![0.0; self.grids() + 1]);
        let edge = |grid: usize| self.box_reach(grid).min(PI / 2.0);
        let core = edge(first).min(reach) / 16.0;
        heights[first] = (core * term(core / 2.0) + area(core, edge(first), 4 * STEPS)) / edge(first);
        for grid in first + 1..=self.grids() {
            heights[grid] = area(edge(grid - 1), edge(grid), STEPS) / (edge(grid) - edge(grid - 1));
            heights[grid - 1] -= heights[grid];
        }
        heights
    }
}

/// The finest grid that is used, and the height of each grid's box.
type Staircase = (usize, Vec<f32>);

/// The table. Reuse it across sweeps to keep its memory.
#[derive(Debug, Clone, Default)]
pub(super) struct ExpectedLinks {
    layout: Option<Layout>,
    /// Indexed by the sum of two levels.
    staircases: Vec<Staircase>,
    /// The node counts by level and grid. Grids finer than a level needs stay empty.
    counts: Vec<Vec<Ring>>,
    tables: Vec<Ring>,
    lightest: f32,
}

impl ExpectedLinks {
    /// The level at or below each of `log_weights`, and the shares of it and the next that add up to that weight.
    #[inline(always)]
    pub fn split<S: Simd>(&self, simd: S, log_weights: S::f32s) -> (S::u32s, [S::f32s; 2]) {
        let (zeros, ones, twos) = (simd.splat_f32s(0.0), simd.splat_f32s(1.0), simd.splat_f32s(2.0));
        let above = simd.sub_f32s(log_weights, simd.splat_f32s(self.lightest));
        let within = simd.max_f32s(simd.sub_f32s(above, simd.splat_f32s(0.5)), zeros);
        let levels = rounded(simd, simd.min_f32s(within, simd.splat_f32s((self.tables.len() - 2) as f32)));
        let times = simd.min_f32s(exp2(simd, simd.sub_f32s(above, to_float(simd, levels))), twos);
        (levels, [simd.min_f32s(times, simd.sub_f32s(twos, times)), simd.max_f32s(simd.sub_f32s(times, ones), zeros)])
    }

    /// Minus the expected links, in bits, of a node whose weight has been [`split`](Self::split).
    #[inline(always)]
    pub fn at(&self, angle: u32, level: u32, shares: [f32; 2]) -> f32 {
        let tables = &self.tables[level as usize..][..2];
        shares[0] * tables[0].at(angle) + shares[1] * tables[1].at(angle)
    }

    /// Tabulates `sites` for nodes of log-weights between about `lightest` and `heaviest`.
    pub fn freeze(&mut self, sites: &[Site], [lightest, heaviest]: [f32; 2], law: LinkLaw) {
        let lightest = lightest.round();
        let levels = (heaviest - lightest) as usize + SPARE_LEVELS + 1;
        let levels = self.layout.map_or(levels, |known| known.levels.max(levels));
        let finest_bits = sites.len().max(64).next_power_of_two().ilog2();
        let layout = Layout { law, lightest, levels, finest_bits };
        if self.layout.replace(layout) != Some(layout) {
            self.staircases = (0..2 * levels).map(|sum| (layout.first_grid(sum), layout.staircase(sum))).collect();
            self.counts.resize_with(levels, Vec::new);
            self.counts.iter_mut().for_each(|rings| rings.resize_with(layout.grids(), Ring::default));
            self.tables.resize_with(levels, Ring::default);
            self.lightest = lightest;
        }
        pulp::Arch::new().dispatch(CountNodes { expected_links: self, sites, layout });
        let together = if sites.len() < PARALLEL_NODES { levels } else { 1 };
        let tables = self.tables.par_iter_mut().enumerate().with_min_len(together).with_max_len(together);
        tables.for_each(|(level, table)| {
            let staircases = &self.staircases[level..];
            vectorised(
                #[inline(always)]
                || tabulate(table, &self.counts, staircases, layout),
            );
        });
    }

    #[inline(always)]
    fn count<S: Simd>(&mut self, simd: S, sites: &[Site], layout: &Layout) {
        for (rings, (grid, _)) in self.counts.iter_mut().zip(&self.staircases) {
            rings[*grid].reset(layout.finest_bits - *grid as u32, 0.0);
        }
        for sites in sites.chunks(S::F32_LANES) {
            let mut log_weights = simd.splat_f32s(0.0);
            for (lane, site) in lanes_of_mut(&mut log_weights).iter_mut().zip(sites) {
                *lane = site.log_weight;
            }
            let (levels, shares) = self.split(simd, log_weights);
            for (lane, site) in sites.iter().enumerate() {
                for (level, shares) in (lanes_of::<u32, _>(&levels)[lane] as usize..).zip(&shares) {
                    self.counts[level][self.staircases[level].0].deposit(site.angle, lanes_of(shares)[lane]);
                }
            }
        }
        for (rings, &(first, _)) in self.counts.iter_mut().zip(&self.staircases) {
            let values = &mut rings[first].values;
            values[0] += std::mem::take(&mut values[layout.cells(first)]);
            for grid in first + 1..layout.grids() {
                let (finer, coarser) = rings.split_at_mut(grid);
                finer[grid - 1].coarsen_into(&mut coarser[0]);
            }
        }
    }
}

struct CountNodes<'a> {
    expected_links: &'a mut ExpectedLinks,
    sites: &'a [Site],
    layout: Layout,
}

impl pulp::WithSimd for CountNodes<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        self.expected_links.count(simd, self.sites, &self.layout);
    }
}

/// Makes the table of one level. `staircases` has that level's staircase with each level of the other nodes.
#[inline(always)]
fn tabulate(table: &mut Ring, counts: &[Vec<Ring>], staircases: &[Staircase], layout: Layout) {
    let (partners, last) = (counts.iter().zip(staircases), layout.grids() - 1);
    let everywhere =
        |(rings, (_, heights)): (&Vec<Ring>, &Staircase)| heights[last + 1] * rings[last].values.iter().sum::<f32>();
    let (mut coarser, mut mixed) = (Ring::default(), Vec::new());
    table.reset(COARSEST_BITS, partners.clone().map(everywhere).sum());
    for grid in (staircases[0].0..=last).rev() {
        if grid < last {
            coarser.bits = table.bits;
            coarser.values.clone_from(&table.values);
            coarser.refine_into(table);
        }
        // `mixed` has one extra cell at its start and two at its end, so that no box wraps around.
        let cells = layout.cells(grid);
        mixed.clear();
        mixed.resize(cells + 3, 0.0);
        for (rings, (_, heights)) in partners.clone().take_while(|(_, (first, _))| *first <= grid) {
            let height = heights[grid];
            for (sum, count) in mixed[1..].iter_mut().zip(&rings[grid].values) {
                *sum += height * count;
            }
        }
        (mixed[0], mixed[cells + 1], mixed[cells + 2]) = (mixed[cells], mixed[1], mixed[2]);
        for (((value, before), own), after) in table.values.iter_mut().zip(&mixed).zip(&mixed[1..]).zip(&mixed[2..]) {
            *value += before + own + after;
        }
    }
}
