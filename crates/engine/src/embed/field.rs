//! The sum of log2(1 - q p) from a trial position to every node, in O(expected degree + log N).
//!
//! A node of weight w' at half an angle a from a trial position of weight w has chi = sin(a)/(w w'), and
//! p = 1/(1 + chi^beta) with beta = 1/T. The sum has a near and a far part.
//!
//! **Near.** Nodes are sorted into bands by weight, a factor of 4 each, and by angle inside a band. Band b is near
//! within a *window* around the trial angle, which ends where its heaviest possible node has chi = [`NEAR_CHI`]. So
//! each window is 4 times as wide as the one before. Those nodes are one run of the sorted list, and are summed
//! exactly.
//!
//! **Far.** Outside its window, a node's term is close to -q log2(e) chi^(-beta). That is a product of
//! (w'/top of its band)^beta, the node's *mass*, and a factor that depends only on its angle as a multiple of the
//! window. Between the windows of bands b and b + 1 lies a *shell* in which all of bands 0 to b are far. It adds
//!
//! ```text
//! (the mass in the shell) x (the mean of that factor over the shell, its kernel)
//! ```
//!
//! as if the mass were spread evenly. A lighter band's mass counts 4^(-beta) as much for each band that it lies below
//! b.
//!
//! **Cells.** Each band has a *level*: the circle cut into cells, at least two to half a window, to whose edges the
//! window is rounded. A cell holds two prefix sums, of the band's nodes and of the mass of this and all lighter bands.
//! A run of nodes and the mass of a shell are then differences of two cells each. Mass is kept in fixed point, so that
//! those differences lose nothing to rounding, and wrap around the circle as the angles do.

use std::borrow::Cow;
use std::f32::consts::LOG2_E;
use std::ops::Range;

use pulp::Simd;

use super::kernel::{LinkLaw, NonLinkSum, Probe};
use super::lanes::{exp2, log2};
use super::site::{HALF_RADIANS_PER_UNIT, Site, SiteList};
use crate::model::roles::Roles;

/// The edge of a window is at this chi for the heaviest node that its band can hold.
const NEAR_CHI: f32 = 2.5;
/// log2 of the ratio of weights across a band, and of widths between windows.
const BAND_BITS: u32 = 2;
const HALF_TURN: i64 = 1 << 31;
/// No level has cells wider than this many bits of angle.
const WIDEST_CELL_BITS: u32 = 26;
/// Shell kernels are tabulated by the window's width, without this many low bits.
const KERNEL_STEP_BITS: u32 = 25;

#[derive(Debug, Clone, Copy, Default)]
struct Cell {
    /// Where this cell's nodes of the level's own band start in the sorted list.
    start: u32,
    /// The fixed-point sum of (w/top of band)^beta over earlier cells, for this band and all lighter ones.
    mass: u32,
}

/// One band's cells. They are followed by one more, which closes the circle.
#[derive(Debug, Clone, Copy)]
struct Level {
    first_cell: usize,
    cell_bits: u32,
}

impl Level {
    fn cell_count(self) -> usize {
        1 << (32 - self.cell_bits)
    }

    /// The cell boundary nearest to `angle`, which may lie outside one turn.
    #[inline(always)]
    fn snap(self, angle: i64) -> i64 {
        (angle + (1 << (self.cell_bits - 1))) >> self.cell_bits << self.cell_bits
    }
}

/// Frozen positions, arranged for quick sums. Reuse one across sweeps to keep its memory.
#[derive(Debug, Clone, Default)]
pub struct Field {
    sorted: SiteList,
    cells: Vec<Cell>,
    levels: Vec<Level>,
    /// Band b holds log-weights below `lightest + 2 (b + 1)`.
    lightest: f32,
    /// The mean contribution of a unit of mass in the shell outside a window, indexed by the window's width.
    shell_kernels: Vec<f32>,
    law: Option<LinkLaw>,
    cell_of_site: Vec<u32>,
}

impl Field {
    /// Arranges `sites`. Few nodes should have a log-weight much below `lightest`.
    pub fn freeze(&mut self, sites: &[Site], lightest: f32, law: LinkLaw) {
        self.lightest = lightest;
        self.lay_out_levels(sites);
        let unit = HALF_TURN as f32 / sites.len().max(1) as f32;
        self.cell_of_site.clear();
        for site in sites {
            let band = self.band_of(site.log_weight);
            let level = self.levels[band];
            let cell = level.first_cell + (site.angle >> level.cell_bits) as usize;
            self.cells[cell].start += 1;
            self.cells[cell].mass +=
                (unit * exp2(pulp::Scalar, law.beta * (site.log_weight - self.top_of(band)))) as u32;
            self.cell_of_site.push(cell as u32);
        }
        self.accumulate(law.beta);
        self.sorted.set_len(sites.len());
        for (&site, &cell) in sites.iter().zip(&self.cell_of_site).rev() {
            let start = &mut self.cells[cell as usize].start;
            *start -= 1;
            self.sorted.set(*start as usize, site);
        }
        if self.law.replace(law) != Some(law) || self.shell_kernels.is_empty() {
            self.shell_kernels = shell_kernels(law);
        }
    }

    fn band_of(&self, log_weight: f32) -> usize {
        ((log_weight - self.lightest) / BAND_BITS as f32) as usize
    }

    fn top_of(&self, band: usize) -> f32 {
        self.lightest + (BAND_BITS as usize * (band + 1)) as f32
    }

    /// The half width of band 0's window, in units of angle.
    #[inline(always)]
    fn window(&self, log_weight: f32) -> f32 {
        NEAR_CHI / HALF_RADIANS_PER_UNIT * exp2(pulp::Scalar, log_weight + self.top_of(0))
    }

    fn lay_out_levels(&mut self, sites: &[Site]) {
        let heaviest = sites.iter().map(|site| site.log_weight).fold(self.lightest, f32::max);
        let most_cells_allow = 31u32.saturating_sub(sites.len().next_power_of_two().ilog2());
        let finest = ((self.window(self.lightest) / 2.0).log2() as u32).max(most_cells_allow);
        let count =
            (self.band_of(heaviest) + 1).max((32 - finest.min(WIDEST_CELL_BITS)).div_ceil(BAND_BITS) as usize) + 1;
        let mut first_cell = 0;
        self.levels.clear();
        for band in 0..count as u32 {
            let level = Level { first_cell, cell_bits: (finest + BAND_BITS * band).min(WIDEST_CELL_BITS) };
            first_cell += level.cell_count() + 1;
            self.levels.push(level);
        }
        self.cells.clear();
        self.cells.resize(first_cell, Cell::default());
    }

    /// Turns each cell's count into the end of its run of nodes, and its mass into the sum over earlier cells.
    fn accumulate(&mut self, beta: f32) {
        let fade = ((-beta * BAND_BITS as f32).exp2() * HALF_TURN as f32) as u64;
        let mut end = 0;
        let mut lighter: Option<Level> = None;
        for &level in &self.levels {
            let (below, cells) = self.cells.split_at_mut(level.first_cell);
            let mut mass = 0;
            for (index, cell) in cells[..=level.cell_count()].iter_mut().enumerate() {
                let inherited = lighter.map_or(0, |lighter| {
                    let same_angle = below[lighter.first_cell + (index << (level.cell_bits - lighter.cell_bits))];
                    ((u64::from(same_angle.mass) * fade) >> 31) as u32
                });
                let own = std::mem::replace(&mut cell.mass, mass + inherited);
                mass += own;
                end += cell.start;
                cell.start = end;
            }
            lighter = Some(level);
        }
    }

    /// The sum of log2(1 - q p) from `site` to every frozen node. `probe` must be of the same site.
    #[inline(always)]
    pub fn non_links<S: Simd>(&self, site: Site, probe: Probe<S>, beta: f32) -> f32 {
        let mut near = NonLinkSum::new(probe);
        let far = self.far_part(
            site,
            beta,
            #[inline(always)]
            |sorted, run| near.add(sorted, run),
        );
        near.total() + far
    }

    /// The far part of that sum. Each run of the sites that are near goes to `take_near`.
    #[inline(always)]
    pub fn far_part(&self, site: Site, beta: f32, mut take_near: impl FnMut(&SiteList, Range<usize>)) -> f32 {
        let wanted = self.window(site.log_weight);
        let narrowest = (2u64 << self.levels[0].cell_bits) as f32;
        // A window that had to be widened has its shells further off, and so weaker.
        let strength =
            if wanted < narrowest { exp2(pulp::Scalar, beta * log2(pulp::Scalar, wanted / narrowest)) } else { 1.0 };
        let mut window = wanted.clamp(narrowest, HALF_TURN as f32) as i64;
        let centre = i64::from(site.angle);
        let mut far = 0.0;
        let mut band = 0;
        let (mut low, mut high) = (self.levels[0].snap(centre - window), self.levels[0].snap(centre + window));
        while window < HALF_TURN {
            let (level, next) = (self.levels[band], self.levels[band + 1]);
            let cells = &self.cells[level.first_cell..=level.first_cell + level.cell_count()];
            let whole = cells[level.cell_count()];
            let cell_at = |angle: i64| cells[(angle as u32 >> level.cell_bits) as usize];
            let mass_between = |low: i64, high: i64| {
                let turns = ((high >> 32) - (low >> 32)) as u32;
                cell_at(high).mass.wrapping_sub(cell_at(low).mass).wrapping_add(turns.wrapping_mul(whole.mass))
            };
            let (mut start, end) = (cell_at(low).start as usize, cell_at(high).start as usize);
            if low >> 32 != high >> 32 {
                take_near(&self.sorted, start..whole.start as usize);
                start = cells[0].start as usize;
            }
            take_near(&self.sorted, start..end);

            let inside = mass_between(low, high);
            let kernel = self.shell_kernels[(window >> KERNEL_STEP_BITS) as usize];
            window <<= BAND_BITS;
            (low, high) = (next.snap(centre - window), next.snap(centre + window));
            let within = if window < HALF_TURN { mass_between(low, high) } else { whole.mass };
            far += kernel * within.saturating_sub(inside) as f32;
            band += 1;
        }
        take_near(&self.sorted, self.cells[self.levels[band].first_cell].start as usize..self.sorted.len());
        far * strength * (self.sorted.len() as f32 / HALF_TURN as f32)
    }
}

/// For each width of window, the mean of -q chi^(-beta) log2(e) over the shell outside it.
fn shell_kernels(law: LinkLaw) -> Vec<f32> {
    const STEPS: usize = 12;
    let kernel = |width: i64| {
        let inner = ((width << KERNEL_STEP_BITS) + (1 << (KERNEL_STEP_BITS - 1))) as f32 * HALF_RADIANS_PER_UNIT;
        let outer = (inner * (1 << BAND_BITS) as f32).min(std::f32::consts::FRAC_PI_2);
        // Steps are even in the logarithm, since most of the sum lies at the inner edge.
        let log_step = (outer / inner).ln() / STEPS as f32;
        let angles = (0..STEPS).map(|step| inner * ((step as f32 + 0.5) * log_step).exp());
        let sum: f32 = angles.map(|angle| angle * (NEAR_CHI * angle.sin() / inner).powf(-law.beta)).sum();
        -law.q * LOG2_E * sum * log_step / (outer - inner)
    };
    (0..HALF_TURN >> KERNEL_STEP_BITS).map(kernel).collect()
}

/// One field for each role. It holds the nodes as that role meets them.
#[derive(Debug, Clone, Default)]
pub struct Fields(Vec<Field>);

impl Fields {
    pub fn freeze(&mut self, roles: &Roles, sites: &[Site], lightest: f32, law: LinkLaw) {
        self.0.resize_with(roles.count(), Field::default);
        for (role, field) in self.0.iter_mut().enumerate() {
            field.freeze(&partners_of_role(role, roles, sites), lightest, law);
        }
    }

    #[inline(always)]
    pub fn for_role(&self, role: usize) -> &Field {
        &self.0[role]
    }
}

/// The sites that a node of `role` can link to, each with its weight shifted by the table. So the sums over them need
/// know nothing of roles.
pub(super) fn partners_of_role<'a>(role: usize, roles: &Roles, sites: &'a [Site]) -> Cow<'a, [Site]> {
    if roles.count() == 1 {
        return Cow::Borrowed(sites);
    }
    let partners = sites.iter().zip(&roles.of_node).filter(|&(_, &other)| roles.can_link(role, other.into()));
    partners.map(|(site, &other)| site.shifted(roles.shifts[role][usize::from(other)])).collect()
}
