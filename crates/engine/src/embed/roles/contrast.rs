//! A quick search for roles at fixed positions.
//!
//! The seen links are set against *controls*: links that are drawn from the map while it has no inferred roles. Where
//! two roles have more links than controls, they link more readily than distance explains. So the search is for a block
//! model that tells links from controls, and its sweeps need no geometry at all.

use std::ops::Range;

use hyperlens_graph::random::{Random, pair_uniform};
use hyperlens_graph::{Link, NodeId, Progress, Result, proceed};
use rand::RngExt;

use super::divided;
use super::gibbs::EXTRA_NODES;
use crate::embed::lanes::{exp2, vectorised};
use crate::model::roles::{MAX_ROLES, RoleTable, Roles};

const SWEEPS: usize = 16;
/// The first table stays for this many sweeps, so that the roles can settle into it.
const SWEEPS_BEFORE_FITTING: usize = 3;
/// The heat of the first and the last sweep. At a heat of 1, weak roles and their table would fade together.
const HEATS: (f32, f32) = (0.85, 0.55);
/// Each two roles count as having this many more links and controls, which draws their rate towards 1.
const EXTRA_LINKS: f32 = 3.0;
/// Cooled roles overstate their rates, so a held-out pair gets its rate to this power.
const HELD_OUT_POWER: f32 = 0.5;

type ByRole = [f32; MAX_ROLES];

/// The role of a node that has not been visited yet.
const NO_ROLE: u8 = MAX_ROLES as u8;

/// Each node's list of partners, in which one may stand several times.
struct Partners {
    starts: Vec<usize>,
    nodes: Vec<NodeId>,
}

impl Partners {
    fn new(node_count: usize, pairs: impl Iterator<Item = Link> + Clone) -> Self {
        let mut starts = vec![0; node_count + 1];
        pairs.clone().flat_map(|(a, b)| [a, b]).for_each(|node| starts[node as usize] += 1);
        (1..=node_count).for_each(|node| starts[node] += starts[node - 1]);
        let mut nodes = vec![0; starts[node_count]];
        for (a, b) in pairs.flat_map(|(a, b)| [(a, b), (b, a)]) {
            starts[a as usize] -= 1;
            nodes[starts[a as usize]] = b;
        }
        Self { starts, nodes }
    }

    /// How many partners of each role `node` has.
    #[inline(always)]
    fn count(&self, node: NodeId, roles: &[u8]) -> ByRole {
        let mut counts = [0u32; MAX_ROLES];
        for &partner in &self.nodes[self.starts[node as usize]..self.starts[node as usize + 1]] {
            let own = u32::from(roles[partner as usize]);
            (0..).zip(&mut counts).for_each(|(role, count)| *count += u32::from(role == own));
        }
        counts.map(|count| count as i32 as f32)
    }
}

/// The links and the controls, in that order: those to learn from, and those that are held out.
pub(super) struct Contrast {
    learnt: [Partners; 2],
    held_out: [Vec<Link>; 2],
    /// The number of links for each control.
    control_weight: f32,
}

/// What a search has found.
pub(super) struct Found {
    pub roles: Roles,
    /// The role of each node after each sweep.
    pub history: Vec<Vec<u8>>,
    pub held_out: HeldOutGain,
}

/// How much better the roles tell held-out links from controls than a guess does, in bits.
#[derive(Debug, Clone, Copy)]
pub(super) struct HeldOutGain {
    pub total: f32,
    pub variance: f32,
    pub links: usize,
}

impl Contrast {
    /// A pair is held out if its random number, which is from 0 to 1, lies in `held_out`.
    pub fn new(node_count: usize, pairs: [&[Link]; 2], seed: u64, held_out: Range<f64>) -> Self {
        let is_held_out = |&(a, b): &Link| held_out.contains(&pair_uniform(seed, a, b));
        let learnt =
            pairs.map(|pairs| Partners::new(node_count, pairs.iter().copied().filter(|pair| !is_held_out(pair))));
        let control_weight = pairs[0].len() as f32 / pairs[1].len().max(1) as f32;
        Self {
            learnt,
            held_out: pairs.map(|pairs| pairs.iter().copied().filter(is_held_out).collect()),
            control_weight,
        }
    }

    /// Divides the `fixed` roles into `count`. The hubs choose first, so that their choice spreads to all.
    pub fn search(
        &self,
        (fixed, count): (&Roles, usize),
        hubs_first: &[NodeId],
        random: &mut Random,
        progress: &dyn Progress,
    ) -> Result<Found> {
        let mut roles = Roles { of_node: vec![NO_ROLE; hubs_first.len()], ..divided(fixed, count, random) };
        let of_groups = |a: usize, b: usize| fixed.shifts[usize::from(roles.groups[a])][usize::from(roles.groups[b])];
        // How many times more links than controls each two roles have.
        let mut rates = [[1.0; MAX_ROLES]; MAX_ROLES];
        for (a, b) in roles.pairs() {
            let rate = (roles.shifts[a][b] - of_groups(a, b)).exp2();
            (rates[a][b], rates[b][a]) = (rate, rate);
        }
        let (first_rates, around) = (rates, Vec::from_iter(0..hubs_first.len() as NodeId));
        let (mut sums, mut history) = (self.held_out.each_ref().map(|pairs| vec![0.0; pairs.len()]), Vec::new());
        let (mut sizes, averaged) = ([0; MAX_ROLES], SWEEPS / 2);
        for sweep in 0..SWEEPS {
            proceed(progress)?;
            let heat = HEATS.0 + (HEATS.1 - HEATS.0) * sweep as f32 / SWEEPS as f32;
            let law = Law::new(&rates, self.control_weight, sizes, heat);
            // After the first sweep the nodes go in their own order, which is around the circle and stays in cache.
            let order = if sweep == 0 { hubs_first } else { &around };
            let ends = vectorised(
                #[inline(always)]
                || self.sweep(&law, fixed, order, &mut roles, random),
            );
            sizes = roles.sizes();
            history.push(roles.of_node.clone());
            for (a, b) in roles.pairs().filter(|_| sweep >= SWEEPS_BEFORE_FITTING) {
                let [links, controls] = ends.map(|ends| (ends[a][b] + ends[b][a]) / if a == b { 4.0 } else { 2.0 });
                let rate = (links + EXTRA_LINKS) / (controls * self.control_weight + EXTRA_LINKS);
                (rates[a][b], rates[b][a]) = (rate, rate);
            }
            for (sums, pairs) in sums.iter_mut().zip(&self.held_out).filter(|_| sweep >= SWEEPS - averaged) {
                let rate = |&(a, b): &Link| rates[roles.of(a)][roles.of(b)] / averaged as f32;
                sums.iter_mut().zip(pairs).for_each(|(sum, pair)| *sum += rate(pair));
            }
        }
        roles.pairs().for_each(|(a, b)| roles.add_to_shift(a, b, (rates[a][b] / first_rates[a][b]).log2()));
        Ok(Found { roles, history, held_out: self.gain(&sums) })
    }

    /// Draws each node's role. Gives the ends of links, and of controls, between each two roles.
    #[inline(always)]
    fn sweep(
        &self,
        law: &Law,
        fixed: &Roles,
        order: &[NodeId],
        roles: &mut Roles,
        random: &mut Random,
    ) -> [RoleTable; 2] {
        let choices: Vec<Range<usize>> = (0..fixed.count()).map(|group| roles.of_group(group as u8)).collect();
        let mut ends = [RoleTable::default(); 2];
        for &node in order {
            let counts = [self.learnt[0].count(node, &roles.of_node), self.learnt[1].count(node, &roles.of_node)];
            let role = law.draw(&counts, roles.count(), choices[fixed.of(node)].clone(), random.random());
            roles.of_node[node as usize] = role as u8;
            for (ends, counts) in ends.iter_mut().zip(counts) {
                ends[role].iter_mut().zip(counts).for_each(|(ends, count)| *ends += count);
            }
        }
        ends
    }

    /// `rates` are those of the held-out links and controls.
    fn gain(&self, rates: &[Vec<f32>; 2]) -> HeldOutGain {
        let tempered = |rate: &f32| rate.powf(HELD_OUT_POWER);
        let of_links = rates[0].iter().map(tempered).map(|rate| (2.0 * rate / (1.0 + rate)).log2());
        let of_controls = rates[1].iter().map(tempered).map(|rate| self.control_weight * (2.0 / (1.0 + rate)).log2());
        let (total, variance) =
            of_links.chain(of_controls).fold((0.0, 0.0), |sums, bits| (sums.0 + bits, sums.1 + bits * bits));
        HeldOutGain { total, variance, links: rates[0].len() }
    }
}

/// The log2-odds of each role, from its size and from each link and each control to another role.
struct Law {
    of_sizes: ByRole,
    of_partners: [RoleTable; 2],
}

impl Law {
    fn new(rates: &RoleTable, control_weight: f32, sizes: [usize; MAX_ROLES], heat: f32) -> Self {
        let table = |chance: &dyn Fn(f32) -> f32| rates.map(|row| row.map(|rate| chance(rate).log2() / heat));
        let of_control = |rate: f32| (1.0 + control_weight) / (1.0 + rate * control_weight);
        let of_partners = [table(&|rate| rate * of_control(rate)), table(&of_control)];
        Self { of_sizes: sizes.map(|size| (size as f32 + EXTRA_NODES).log2() / heat), of_partners }
    }

    /// One of `choices`, for a node with these `counts` of partners in `roles` roles. `uniform` is from 0 to 1.
    #[inline(always)]
    fn draw(&self, counts: &[ByRole; 2], roles: usize, choices: Range<usize>, uniform: f32) -> usize {
        let mut bits = self.of_sizes;
        for (counts, table) in counts.iter().zip(&self.of_partners) {
            for (count, row) in counts.iter().zip(table).take(roles) {
                bits.iter_mut().zip(row).for_each(|(bits, each)| *bits += count * each);
            }
        }
        let bits = &mut bits[choices.clone()];
        let (best, mut total) = (bits.iter().copied().fold(f32::MIN, f32::max), 0.0);
        for bits in bits.iter_mut() {
            total += exp2(pulp::Scalar, *bits - best);
            *bits = total;
        }
        choices.start + bits[..bits.len() - 1].iter().filter(|&&so_far| so_far < uniform * total).count()
    }
}
