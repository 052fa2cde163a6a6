//! The Metropolis moves of one block of nodes. As many nodes move at once as a vector has lanes.

use hyperlens_graph::NodeId;
use hyperlens_graph::random::Random;
use pulp::Simd;
use rand::Rng;

use super::batch::{Batch, Snapshot};
use super::kernel::{Probe, Sites};
use super::lanes::{exp2, lanes_of, lanes_of_mut, log2, to_float};
use super::prior::Prior;
use super::site::{HALF_RADIANS_PER_UNIT, Site, TURN};

/// A node with more links than this gets a batch to itself, and spreads its neighbours over the lanes.
const MAX_LINKS_TO_SHARE: usize = 64;
/// A jump's scale stops growing here, where it covers the circle anyway.
const LARGEST_LOG_SCALE: f32 = -2.0;
/// A node with more links than this is held by too many neighbours for a jump to succeed.
const MAX_LINKS_TO_JUMP: usize = 20;
/// The range of an angular step, in doublings of the node's reach to a rim node.
/// Steps shrink with the root of the degree, as the posterior does.
const STEP_DOUBLINGS: (f32, f32) = (-1.0, 4.0);
/// The longest step in log-weight.
const RADIAL_STEP: f32 = 3.0;
/// The most that an angular move is expected to gain on its non-links, in bits.
const MAX_NON_LINK_GAIN: f32 = 2.0;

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
}

/// What one sweep does.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sweep {
    /// The annealing temperature, not the model's T. At 1 the sweep samples the posterior, and near 0 it only improves.
    pub heat: f32,
    /// Nodes in later layers stay where they are.
    pub last_layer: u8,
    /// Whether non-links are summed in the `Field`, or else in `ExpectedLinks`, which is several times quicker.
    pub is_exact: bool,
}

impl Sweep {
    pub fn of_all(heat: f32, is_exact: bool) -> Self {
        Self { heat, last_layer: u8::MAX, is_exact }
    }
}

/// Moves the block of nodes from `first` on, whose positions are `sites`. Returns the sum of their log2-likelihoods, up
/// to a constant.
pub(super) struct BlockSweep<'a> {
    pub around: Snapshot<'a>,
    pub prior: Prior,
    pub heat: f32,
    pub first: usize,
    pub sites: &'a mut [Site],
    /// The nodes that move, by falling degree.
    pub nodes: &'a [NodeId],
    /// The sector of every node of the chain.
    pub sectors: &'a [Sector],
    pub random: Random,
}

#[derive(Clone, Copy, PartialEq)]
enum Move {
    /// Always accepted: it gives the likelihood of the present position.
    Stay,
    Jump,
    Step,
    Radial,
}

/// The random numbers of one move. All but the signs are uniform in (0, 1).
struct Draws<S: Simd> {
    size: S::f32s,
    pick: S::f32s,
    acceptance: S::f32s,
    sign_bits: S::f32s,
}

impl<S: Simd> Draws<S> {
    #[inline(always)]
    fn new(simd: S, random: &mut Random, are_alike: bool) -> Self {
        let [mut low, mut high] = [simd.splat_u32s(0); 2];
        let mut bits = random.next_u64();
        for lane in 0..S::F32_LANES {
            (lanes_of_mut(&mut low)[lane], lanes_of_mut(&mut high)[lane]) = (bits as u32, (bits >> 32) as u32);
            if !are_alike {
                bits = random.next_u64();
            }
        }
        Self {
            size: Self::uniform(simd, low),
            pick: Self::uniform(simd, simd.wrapping_dyn_shr_u32s(low, simd.splat_u32s(16))),
            acceptance: Self::uniform(simd, high),
            sign_bits: simd.transmute_f32s_u32s(simd.and_u32s(high, simd.splat_u32s(1 << 31))),
        }
    }

    /// A uniform number from the lowest 16 bits of each lane.
    #[inline(always)]
    fn uniform(simd: S, bits: S::u32s) -> S::f32s {
        let whole = to_float(simd, simd.and_u32s(bits, simd.splat_u32s(0xFFFF)));
        simd.mul_add_e_f32s(whole, simd.splat_f32s(1.0 / 65_536.0), simd.splat_f32s(0.5 / 65_536.0))
    }

    /// Turns each of `angles` by `half_radians`, in the direction that was drawn.
    #[inline(always)]
    fn turned(&self, simd: S, mut angles: S::u32s, half_radians: S::f32s) -> S::u32s {
        let units = simd.mul_f32s(half_radians, simd.splat_f32s(HALF_RADIANS_PER_UNIT.recip()));
        let units = simd.xor_f32s(units, self.sign_bits);
        for (angle, &units) in lanes_of_mut::<u32, _>(&mut angles).iter_mut().zip(lanes_of::<f32, _>(&units)) {
            *angle = angle.wrapping_add(units as i64 as u32);
        }
        angles
    }
}

impl pulp::WithSimd for BlockSweep<'_> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(mut self, simd: S) -> f64 {
        let (mut batch, mut total, mut waiting) = (Batch::default(), 0.0, self.nodes);
        while let Some(&first) = waiting.first() {
            let count = if self.around.graph.degree(first) > MAX_LINKS_TO_SHARE { 1 } else { S::F32_LANES };
            let (nodes, rest) = waiting.split_at(count.min(waiting.len()));
            batch.gather(&self.around, nodes, S::F32_LANES, self.sites, self.first);
            total += f64::from(self.visit(simd, &mut batch, nodes));
            waiting = rest;
        }
        total
    }
}

impl BlockSweep<'_> {
    #[inline(always)]
    fn visit<S: Simd>(&mut self, simd: S, batch: &mut Batch, nodes: &[NodeId]) -> f32 {
        let Self { around, prior, heat, .. } = *self;
        let (zeros, ones, heat) = (simd.splat_f32s(0.0), simd.splat_f32s(1.0), simd.splat_f32s(heat));
        let [mut starts, mut spans] = [simd.splat_u32s(0); 2];
        let (mut sites, mut degrees) = (Sites::<S> { angles: starts, log_weights: zeros }, zeros);
        for lane in 0..S::F32_LANES {
            // Spare lanes repeat the last node, and their results are ignored.
            let node = nodes[lane.min(nodes.len() - 1)];
            let Sector { start, span } = self.sectors[node as usize];
            sites.set(lane, self.sites[node as usize - self.first]);
            (lanes_of_mut(&mut starts)[lane], lanes_of_mut(&mut spans)[lane]) = (start, span);
            lanes_of_mut(&mut degrees)[lane] = around.graph.degree(node) as i32 as f32;
        }
        let sharpness = simd.sqrt_f32s(simd.add_f32s(degrees, ones));
        let (mut links, mut non_links) = (zeros, zeros);
        let may_jump = around.graph.degree(nodes[0]) <= MAX_LINKS_TO_JUMP && (nodes.len() > 1 || S::F32_LANES == 1);
        for kind in [Move::Stay, if may_jump { Move::Jump } else { Move::Step }, Move::Step, Move::Radial] {
            // `needed` is the gain in log-likelihood at which the trial is accepted.
            let (mut trial, mut needed) = (sites, simd.splat_f32s(f32::NEG_INFINITY));
            let never = simd.splat_f32s(f32::INFINITY);
            if kind != Move::Stay {
                let draws = Draws::new(simd, &mut self.random, nodes.len() == 1);
                needed = simd.mul_f32s(heat, log2(simd, draws.acceptance));
                if kind == Move::Jump {
                    let (mut beside, picks) = (sites, simd.mul_f32s(draws.pick, degrees));
                    for (lane, &pick) in lanes_of::<f32, _>(&picks).iter().enumerate() {
                        beside.set(lane, batch.linked.get(pick as i32 as usize * S::F32_LANES + lane));
                    }
                    let log_scale = simd.add_f32s(sites.log_weights, beside.log_weights);
                    let scale = exp2(simd, simd.min_f32s(log_scale, simd.splat_f32s(LARGEST_LOG_SCALE)));
                    let offset = simd.div_f32s(simd.mul_f32s(scale, draws.size), simd.sub_f32s(ones, draws.size));
                    trial.angles = draws.turned(simd, beside.angles, offset);
                    let probe = Probe::of_lanes(simd, sites, around.law);
                    let bias = probe.jump_bias(trial.angles, &batch.linked, LARGEST_LOG_SCALE);
                    let is_within = simd.less_than_f32s(offset, simd.splat_f32s(std::f32::consts::FRAC_PI_2));
                    needed = simd.select_f32s(is_within, simd.mul_add_e_f32s(heat, bias, needed), never);
                } else if kind == Move::Step {
                    let to_rim = simd.min_f32s(simd.add_f32s(sites.log_weights, simd.splat_f32s(prior.edge)), zeros);
                    let [least, range] = [STEP_DOUBLINGS.0, STEP_DOUBLINGS.1 - STEP_DOUBLINGS.0];
                    let doublings = simd.mul_add_e_f32s(draws.size, simd.splat_f32s(range), simd.splat_f32s(least));
                    let step = simd.div_f32s(exp2(simd, simd.add_f32s(to_rim, doublings)), sharpness);
                    trial.angles = draws.turned(simd, sites.angles, step);
                } else {
                    let step = simd.div_f32s(simd.mul_f32s(draws.size, simd.splat_f32s(RADIAL_STEP)), sharpness);
                    trial.log_weights = simd.add_f32s(sites.log_weights, simd.xor_f32s(step, draws.sign_bits));
                    needed = simd.add_f32s(needed, prior.log_density(simd, sites.log_weights));
                    needed = simd.sub_f32s(needed, prior.log_density(simd, trial.log_weights));
                }
                let is_outside = simd.greater_than_u32s(simd.sub_u32s(trial.angles, starts), spans);
                needed = simd.select_f32s(is_outside, never, needed);
            }
            let trial_links = batch.links(simd, &around, trial);
            let lead = simd.sub_f32s(simd.sub_f32s(trial_links, links), needed);
            // The non-links seldom make up for a large loss on the links, so their sum can often be skipped.
            let mut non_link_gain = simd.neg_f32s(non_links);
            if kind != Move::Radial {
                non_link_gain =
                    simd.min_f32s(non_link_gain, simd.mul_f32s(sharpness, simd.splat_f32s(MAX_NON_LINK_GAIN)));
            }
            let best_gain = simd.add_f32s(lead, non_link_gain);
            if simd.reduce_max_f32s(best_gain) < 0.0 {
                continue;
            }
            let trial_non_links = batch.non_links(simd, &around, trial, best_gain);
            let gain = simd.add_f32s(lead, simd.sub_f32s(trial_non_links, non_links));
            let accepts = simd.greater_than_f32s(simd.min_f32s(gain, best_gain), zeros);
            sites.angles = simd.select_u32s(accepts, trial.angles, sites.angles);
            sites.log_weights = simd.select_f32s(accepts, trial.log_weights, sites.log_weights);
            links = simd.select_f32s(accepts, trial_links, links);
            non_links = simd.select_f32s(accepts, trial_non_links, non_links);
        }
        for (lane, &node) in nodes.iter().enumerate() {
            self.sites[node as usize - self.first] = sites.get(lane);
        }
        lanes_of::<f32, _>(&simd.add_f32s(links, non_links))[..nodes.len()].iter().sum()
    }
}
