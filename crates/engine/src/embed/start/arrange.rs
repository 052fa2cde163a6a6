//! Going down the tree, flips and swaps the two children of each join to shorten the links.

use std::ops::Range;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use hyperlens_graph::{Link, NodeId, Progress, Result, proceed};
use rayon::prelude::*;

use super::joined::JoinedLinks;
use super::tree::{OrderedTree, Span};

/// A branch up to this size is arranged by one thread, against where the rest lay before.
const TASK_NODES: usize = 4096;

/// Sums of log(1 + chi), up to a constant. They are those of one child in each of four placements, or of the links
/// between the two children under each of four pairs of flips.
type Costs = [f32; 4];

struct Arranger<'a> {
    links: &'a JoinedLinks,
    weights: &'a [f32],
    tree: &'a OrderedTree,
    /// The place of each node. A task writes and reads only its own; atomics just let tasks share the array.
    places: Vec<AtomicU32>,
}

/// Returns a better order of the leaves, which are the nodes here. `weights` is by leaf.
pub(super) fn arrange(
    links: &JoinedLinks,
    weights: &[f32],
    tree: &OrderedTree,
    passes: usize,
    progress: &dyn Progress,
) -> Result<Vec<NodeId>> {
    let nodes = 0..weights.len() as NodeId;
    let mut order: Vec<NodeId> = nodes.clone().collect();
    let arranger = Arranger { links, weights, tree, places: nodes.clone().map(AtomicU32::new).collect() };
    for _ in 0..passes {
        let (mut pending, mut tasks) = (Pending::default(), Vec::new());
        let mut rest = order.as_mut_slice();
        for &branch in &tree.roots {
            let nodes = rest.split_off_mut(..branch.size());
            pending.runs.extend(nodes.map(|nodes| Run { branch, first: branch.first, nodes, first_leaving: 0 }));
        }
        while let Some(run) = pending.runs.pop() {
            if run.nodes.len() > TASK_NODES {
                proceed(progress)?;
                arranger.arrange_join(run, &|node| arranger.place(node), &mut pending);
            } else {
                let leaving = Vec::from_iter(pending.leaving.drain(run.first_leaving..));
                tasks.push((Run { first_leaving: 0, ..run }, leaving));
            }
        }
        let before: Vec<u32> = nodes.clone().map(|node| arranger.place(node)).collect();
        tasks.into_par_iter().try_for_each(|(task, leaving)| {
            let (first_leaf, size) = (task.branch.first, task.nodes.len() as u32);
            let place = |node: NodeId| {
                let is_own = node.wrapping_sub(first_leaf) < size;
                let own = arranger.place(if is_own { node } else { first_leaf });
                std::hint::select_unpredictable(is_own, own, before[node as usize])
            };
            let mut pending = Pending { runs: vec![task], leaving };
            while let Some(run) = pending.runs.pop() {
                arranger.arrange_join(run, &place, &mut pending);
            }
            proceed(progress)
        })?;
    }
    Ok(order)
}

/// The nodes under a branch, which lie side by side from place `first` on.
struct Run<'a> {
    branch: Span,
    first: u32,
    nodes: &'a mut [NodeId],
    /// Where its links start in [`Pending::leaving`].
    first_leaving: usize,
}

/// A link from a node under a branch to one that is not.
#[derive(Clone, Copy)]
struct Leaving {
    node: NodeId,
    other: NodeId,
    /// The length, in places, at which its chi is 1.
    reach: f32,
}

/// The runs that are yet to be arranged, as a stack, and the links that leave each of them in the same order.
#[derive(Default)]
struct Pending<'a> {
    runs: Vec<Run<'a>>,
    leaving: Vec<Leaving>,
}

/// Moves the links of the nodes below `split` to the front, and returns their number.
fn partition(links: &mut [Leaving], split: NodeId) -> usize {
    let mut count = 0;
    for at in 0..links.len() {
        // This is written without a branch, which would be mispredicted.
        let is_below = links[at].node < split;
        links.swap(at, count);
        count += usize::from(is_below);
    }
    count
}

impl Arranger<'_> {
    fn place(&self, node: NodeId) -> u32 {
        self.places[node as usize].load(Relaxed)
    }

    fn circle(&self) -> f32 {
        self.places.len() as u32 as f32
    }

    fn leaving(&self, (node, other): Link) -> Leaving {
        let weights = self.weights[node as usize] * self.weights[other as usize];
        Leaving { node, other, reach: self.circle() * std::f32::consts::FRAC_1_PI * weights }
    }

    /// Gives the run's children the best of their eight arrangements, and queues them.
    fn arrange_join<'a>(&self, run: Run<'a>, place: &impl Fn(NodeId) -> u32, pending: &mut Pending<'a>) {
        let Pending { runs, leaving } = pending;
        let Some(children) = self.tree.children(run.branch) else { return leaving.truncate(run.first_leaving) };
        let first_leaves = children.map(|child| child.first);
        let split = run.first_leaving + partition(&mut leaving[run.first_leaving..], first_leaves[1]);
        let (outer, between) = ([&leaving[run.first_leaving..split], &leaving[split..]], self.links.of(run.branch));

        // The index of the child that now lies on the left.
        let left = usize::from(self.place(first_leaves[0]) > self.place(first_leaves[1]));
        let (left_size, first) = (children[left].size(), run.first);
        let (middle, end) = (first + left_size as u32, first + run.nodes.len() as u32);
        let left_costs = self.outer_costs(outer[left], first..middle, first..end, place);
        let right_costs = self.outer_costs(outer[1 - left], middle..end, first..end, place);
        let inner_costs = self.inner_costs(between, [first, middle, end]);
        let cost = |choice: usize| {
            let (flip_left, flip_right, swap) = (choice & 1, choice >> 1 & 1, choice >> 2);
            // Swapping the children changes the links between them just as flipping both does.
            let inner = inner_costs[(choice & 3) ^ (3 * swap)];
            left_costs[2 * swap + flip_left] + right_costs[2 * swap + flip_right] + inner
        };
        let best = (0..8).fold(0, |best, choice| if cost(choice) < cost(best) { choice } else { best });
        if best != 0 {
            rearrange(run.nodes, left_size, best);
            (first..).zip(&*run.nodes).for_each(|(place, &node)| self.places[node as usize].store(place, Relaxed));
        }
        if run.nodes.len() == 2 {
            return leaving.truncate(run.first_leaving);
        }

        leaving.splice(split..split, between.iter().map(|&link| self.leaving(link)));
        leaving.extend(between.iter().map(|&(low, high)| self.leaving((high, low))));
        let left = left ^ (best >> 2);
        let (on_left, on_right) = run.nodes.split_at_mut(children[left].size());
        let mut placed = [(first + on_left.len() as u32, on_right), (first, on_left)];
        placed.swap(0, 1 - left);
        let starts = [run.first_leaving, split + between.len()];
        for ((branch, (first, nodes)), first_leaving) in children.into_iter().zip(placed).zip(starts) {
            runs.push(Run { branch, first, nodes, first_leaving });
        }
    }

    /// The cost of the `links` that leave `parent` from its child at `own`: as that is, flipped, swapped, and both.
    #[inline(always)]
    fn outer_costs(
        &self,
        links: &[Leaving],
        own: Range<u32>,
        parent: Range<u32>,
        place: &impl Fn(NodeId) -> u32,
    ) -> Costs {
        let [flip, mirror] = [own, parent].map(|places| (places.start + places.end - 1) as i32 as f32);
        let (offsets, signs) = ([0.0, flip, mirror - flip, mirror], [1.0, -1.0, 1.0, -1.0]);
        let (mut costs, circle) = ([0.0; 4], self.circle());
        for &Leaving { node, other, reach } in links {
            let [here, there] = [self.place(node), place(other)].map(|place| place as i32 as f32);
            add_costs(&mut costs, std::array::from_fn(|at| offsets[at] + signs[at] * here), [there; 4], reach, circle);
        }
        costs
    }

    /// The cost of the `links` between two children: as they are, with the left flipped, the right, and both.
    #[inline(always)]
    fn inner_costs(&self, links: &[Link], [first, middle, end]: [u32; 3]) -> Costs {
        let mut costs = [0.0; 4];
        for &(a, b) in links {
            let (left, right) = (self.place(a).min(self.place(b)), self.place(a).max(self.place(b)));
            let [left, left_flipped, right, right_flipped] =
                [left, first + middle - 1 - left, right, middle + end - 1 - right].map(|place| place as i32 as f32);
            let (from, to) = ([left, left_flipped, left, left_flipped], [right, right, right_flipped, right_flipped]);
            add_costs(&mut costs, from, to, self.leaving((a, b)).reach, self.circle());
        }
        costs
    }
}

/// The three bits of `choice` flip the left child, flip the right one, and swap them.
fn rearrange(nodes: &mut [NodeId], left_size: usize, choice: usize) {
    // Reversing the whole swaps the children and flips both.
    let swaps = choice & 4 != 0;
    let (left, right) = nodes.split_at_mut(left_size);
    for (child, bit) in [(left, 1), (right, 2)] {
        if (choice & bit != 0) != swaps {
            child.reverse();
        }
    }
    if swaps {
        nodes.reverse();
    }
}

#[inline(always)]
fn add_costs(costs: &mut Costs, from: [f32; 4], to: [f32; 4], reach: f32, circle: f32) {
    let length = |option: usize| {
        let apart = (from[option] - to[option]).abs();
        reach + if apart < circle - apart { apart } else { circle - apart }
    };
    let lengths: [f32; 4] = std::array::from_fn(length);
    // A float's bits are nearly its logarithm. They are taken relative to the first option, to keep the sums small.
    for (cost, length) in costs.iter_mut().zip(lengths) {
        *cost += length.to_bits().wrapping_sub(lengths[0].to_bits()).cast_signed() as f32;
    }
}
