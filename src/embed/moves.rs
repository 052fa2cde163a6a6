//! The Metropolis moves of one block of nodes.

use pulp::Simd;
use rand::Rng;

use super::kernel::Probe;
use super::neighbourhood::{Frozen, Neighbourhood};
use super::prior::Prior;
use super::site::{HALF_RADIANS_PER_UNIT, Site, TURN};
use crate::graph::NodeId;
use crate::random::Random;

/// A jump's scale stops growing here, where it covers the circle anyway.
const LARGEST_LOG_SCALE: f32 = -2.0;
/// A node with more links is held by too many others for a jump to succeed.
const MOST_LINKS_TO_JUMP: f32 = 20.0;
/// The range of an angular step, in doublings of the node's reach to a rim node.
/// Steps shrink with the root of the degree, as the posterior does.
const STEP_DOUBLINGS: (f32, f32) = (-1.0, 4.0);
/// The longest step in log-weight.
const RADIAL_STEP: f32 = 3.0;
/// The most that an angular move is expected to gain from the field, in bits.
const FIELD_HOPE: f32 = 2.0;

/// The angles that a node may take: its component's sector.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sector {
    pub start: u32,
    pub span: u32,
}

impl Sector {
    pub const CIRCLE: Self = Self { start: 0, span: u32::MAX };

    /// Shares the circle out in proportion to `sizes`.
    pub fn side_by_side(sizes: &[usize]) -> Vec<Self> {
        let per_node = TURN / sizes.iter().sum::<usize>() as f64;
        let mut before = 0;
        let sector = |&size: &usize| {
            before += size;
            Self { start: ((before - size) as f64 * per_node) as u32, span: (size as f64 * per_node) as u32 }
        };
        sizes.iter().map(sector).collect()
    }

    #[inline(always)]
    fn holds(self, angle: u32) -> bool {
        angle.wrapping_sub(self.start) <= self.span
    }
}

/// What one sweep does.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sweep {
    /// 1 samples the posterior; towards 0, only improvements are accepted.
    pub heat: f32,
    /// Nodes in later layers stay where they are.
    pub last_layer: u8,
}

impl Sweep {
    pub fn of_all(heat: f32) -> Self {
        Self { heat, last_layer: u8::MAX }
    }
}

/// Moves the nodes from `first` on, whose positions are `sites`. Gives the sum of their log2-likelihoods.
pub(super) struct BlockSweep<'a> {
    pub frozen: Frozen<'a>,
    pub prior: Prior,
    pub sweep: Sweep,
    pub first: usize,
    pub sites: &'a mut [Site],
    pub layers: &'a [u8],
    pub sectors: &'a [Sector],
    pub random: Random,
}

#[derive(Clone, Copy)]
enum Move {
    /// Always accepted: it gives the likelihood of the present position.
    Stay,
    Jump,
    Step,
    Radial,
}

/// Three uniform numbers in (0, 1) and a sign, from one draw.
#[inline(always)]
fn draw(random: &mut Random) -> ([f32; 3], f32) {
    let bits = random.next_u64();
    let uniform = |shift: u32| (((bits >> shift) & 0x1F_FFFF) as f32 + 0.5) / 2_097_152.0;
    ([uniform(0), uniform(21), uniform(42)], if bits >> 63 == 0 { 1.0 } else { -1.0 })
}

#[inline(always)]
fn turned(angle: u32, half_radians: f32) -> u32 {
    angle.wrapping_add((half_radians / HALF_RADIANS_PER_UNIT) as i64 as u32)
}

impl pulp::WithSimd for BlockSweep<'_> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) -> f64 {
        let mut around = Neighbourhood::default();
        let mut total = 0.0;
        for index in 0..self.sites.len() {
            if self.layers[index] <= self.sweep.last_layer {
                around.gather(&self.frozen, (self.first + index) as NodeId, self.sites, self.first);
                total += f64::from(self.visit(simd, &around, index));
            }
        }
        total
    }
}

impl BlockSweep<'_> {
    #[inline(always)]
    fn visit<S: Simd>(&mut self, simd: S, around: &Neighbourhood, index: usize) -> f32 {
        let Self { frozen, prior, sweep, .. } = *self;
        let degree = around.linked.len() as f32;
        let sharpness = (degree + 1.0).sqrt();
        let mut site = self.sites[index];
        let (mut links, mut non_links) = (f32::NEG_INFINITY, 0.0);
        let first_move = if degree <= MOST_LINKS_TO_JUMP { Move::Jump } else { Move::Step };
        for kind in [Move::Stay, first_move, Move::Step, Move::Radial] {
            let ([size, pick, luck], sign) = draw(&mut self.random);
            let mut trial = site;
            // The gain in log-likelihood that the trial needs.
            let mut needed = sweep.heat * luck.log2();
            match kind {
                Move::Stay => {}
                Move::Jump => {
                    let beside = around.linked.get((pick * degree) as usize);
                    let scale = (site.log_weight + beside.log_weight).min(LARGEST_LOG_SCALE).exp2();
                    let offset = scale * size / (1.0 - size);
                    if offset >= std::f32::consts::FRAC_PI_2 {
                        continue;
                    }
                    trial.angle = turned(beside.angle, sign * offset);
                    let there = Probe::new(simd, trial, frozen.law).jump_density(&around.linked, LARGEST_LOG_SCALE);
                    let back = Probe::new(simd, site, frozen.law).jump_density(&around.linked, LARGEST_LOG_SCALE);
                    needed += sweep.heat * (there / back).log2();
                }
                Move::Step => {
                    let reach = (site.log_weight + prior.edge).min(0.0)
                        + STEP_DOUBLINGS.0
                        + (STEP_DOUBLINGS.1 - STEP_DOUBLINGS.0) * size;
                    trial.angle = turned(site.angle, sign * reach.exp2() / sharpness);
                }
                Move::Radial => {
                    trial.log_weight += sign * size * RADIAL_STEP / sharpness;
                    needed += prior.log_density(site.log_weight) - prior.log_density(trial.log_weight);
                }
            }
            if !self.sectors[index].holds(trial.angle) {
                continue;
            }
            let trial_links = around.links(simd, &frozen, trial);
            // The field seldom makes up for a large loss on the links, so it is not asked.
            let hope = if matches!(kind, Move::Radial) { -non_links } else { (FIELD_HOPE * sharpness).min(-non_links) };
            if trial_links - links + hope < needed {
                continue;
            }
            let trial_non_links = around.non_links(simd, &frozen, trial);
            if trial_links - links + trial_non_links - non_links > needed {
                (site, links, non_links) = (trial, trial_links, trial_non_links);
            }
        }
        self.sites[index] = site;
        links + non_links + degree * frozen.law.q.log2()
    }
}
