//! Going down the tree, flips and swaps the two children of each join to shorten the links.

use std::ops::Range;
use std::sync::atomic::AtomicU32;
use std::sync::atomic::Ordering::Relaxed;

use hyperlens_graph::{Graph, NodeId, Progress, Result, proceed};
use rayon::prelude::*;

use super::tree::{Branch, Tree};

/// The first pass decides the top of the tree while the rest is in no order, so one more follows.
const PASSES: usize = 2;
/// A branch up to this size is arranged by one thread, against where the rest lay before.
const TASK_NODES: usize = 4096;

/// The cost of one child in each of four placements, or of the links between the two children
/// under each of four pairs of flips.
type Costs = [f32; 4];

struct Arranger<'a> {
    graph: &'a Graph,
    weights: &'a [f32],
    tree: &'a Tree,
    /// The place of each node. A task writes and reads only its own; atomics just let tasks share the array.
    places: Vec<AtomicU32>,
}

/// Returns a better order of the nodes, which must be numbered in the order of the tree's leaves.
pub(super) fn arrange(
    graph: &Graph,
    weights: &[f32],
    tree: &Tree,
    roots: &[Branch],
    progress: &dyn Progress,
) -> Result<Vec<NodeId>> {
    let mut order: Vec<NodeId> = graph.nodes().collect();
    let arranger = Arranger { graph, weights, tree, places: graph.nodes().map(AtomicU32::new).collect() };
    for _ in 0..PASSES {
        let (mut pending, mut tasks) = (Vec::new(), Vec::new());
        let (mut rest, mut first) = (order.as_mut_slice(), 0);
        for &root in roots {
            pending.extend(rest.split_off_mut(..tree.size(root)).map(|nodes| Run { branch: root, first, nodes }));
            first += tree.size(root);
        }
        while let Some(run) = pending.pop() {
            if run.nodes.len() > TASK_NODES {
                proceed(progress)?;
                arranger.arrange_join(run, &|node| arranger.place(node), &mut pending);
            } else {
                tasks.push(run);
            }
        }
        let before: Vec<u32> = graph.nodes().map(|node| arranger.place(node)).collect();
        tasks.into_par_iter().try_for_each(|task| {
            let own = task.first as u32..(task.first + task.nodes.len()) as u32;
            let place = |node: NodeId| {
                if own.contains(&before[node as usize]) { arranger.place(node) } else { before[node as usize] }
            };
            let mut pending = vec![task];
            while let Some(run) = pending.pop() {
                arranger.arrange_join(run, &place, &mut pending);
            }
            proceed(progress)
        })?;
    }
    Ok(order)
}

/// The nodes under a branch, which lie side by side from place `first` on.
struct Run<'a> {
    branch: Branch,
    first: usize,
    nodes: &'a mut [NodeId],
}

impl Arranger<'_> {
    fn place(&self, node: NodeId) -> u32 {
        self.places[node as usize].load(Relaxed)
    }

    /// Gives the run's children the best of their eight arrangements, and queues them.
    fn arrange_join<'a>(&self, run: Run<'a>, place: &(impl Fn(NodeId) -> u32 + Sync), pending: &mut Vec<Run<'a>>) {
        let Some(mut children) = self.tree.children(run.branch) else { return };
        if self.place(self.tree.first_leaf(children[0])) > self.place(self.tree.first_leaf(children[1])) {
            children.reverse();
        }
        let (left_size, first) = (self.tree.size(children[0]), run.first as u32);
        let (middle, end) = (first + left_size as u32, first + run.nodes.len() as u32);
        let (left, right) = run.nodes.split_at_mut(left_size);
        let [left_costs, between] = self.child_costs(children[0], first..middle, first..end, place);
        let [right_costs, _] = self.child_costs(children[1], middle..end, first..end, place);
        let cost = |choice: usize| {
            let (flip_left, flip_right, swap) = (choice & 1, choice >> 1 & 1, choice >> 2);
            // Swapping the children changes the links between them just as flipping both does.
            let inner = between[(choice & 3) ^ (3 * swap)];
            left_costs[2 * swap + flip_left] + right_costs[2 * swap + flip_right] + inner
        };
        let best = (0..8).fold(0, |best, choice| if cost(choice) < cost(best) { choice } else { best });
        if best & 1 != 0 {
            left.reverse();
        }
        if best & 2 != 0 {
            right.reverse();
        }
        if best & 4 != 0 {
            run.nodes.rotate_left(left_size);
            children.reverse();
        }
        if best != 0 {
            (first..).zip(&*run.nodes).for_each(|(place, &node)| self.places[node as usize].store(place, Relaxed));
        }
        let (left, right) = run.nodes.split_at_mut(self.tree.size(children[0]));
        pending.push(Run { branch: children[1], first: run.first + left.len(), nodes: right });
        pending.push(Run { branch: children[0], first: run.first, nodes: left });
    }

    /// Two sums of log(1 + chi), up to a constant. The first is over the links that leave `parent`, with the child as
    /// it is, flipped, swapped, and both. The second, for a left child only, is over its links to the right one.
    fn child_costs(
        &self,
        child: Branch,
        own: Range<u32>,
        parent: Range<u32>,
        place: &(impl Fn(NodeId) -> u32 + Sync),
    ) -> [Costs; 2] {
        let circle = self.graph.node_count() as f32;
        let reach = circle / std::f32::consts::PI;
        let leaves = self.tree.first_leaf(child)..self.tree.first_leaf(child) + (own.end - own.start);
        let chunk_costs = |nodes: Range<NodeId>| {
            let (mut outer, mut between) = ([0.0; 4], [0.0; 4]);
            for node in nodes {
                // The child's nodes are a range of numbers, so the links that leave it stand at the ends of each list.
                let neighbours = self.graph.neighbours(node);
                let before = neighbours.iter().take_while(|&&other| other < leaves.start).count();
                let after = neighbours.iter().rev().take_while(|&&other| other >= leaves.end).count();
                if before + after == 0 {
                    continue;
                }
                let here = self.place(node);
                let flipped = own.start + own.end - 1 - here;
                let mirror = parent.start + parent.end - 1;
                let placements = [here, flipped, mirror - flipped, mirror - here].map(|place| place as i32 as f32);
                let own_reach = reach * self.weights[node as usize];
                for &other in neighbours[..before].iter().chain(&neighbours[neighbours.len() - after..]) {
                    let there = place(other);
                    let reach = own_reach * self.weights[other as usize];
                    if !parent.contains(&there) {
                        add_costs(&mut outer, placements, [there as i32 as f32; 4], reach, circle);
                    } else if there >= own.end {
                        let (there, there_flipped) =
                            (there as i32 as f32, (own.end + parent.end - 1 - there) as i32 as f32);
                        let heres = [placements[0], placements[1], placements[0], placements[1]];
                        add_costs(&mut between, heres, [there, there, there_flipped, there_flipped], reach, circle);
                    }
                }
            }
            [outer, between]
        };
        if leaves.len() <= TASK_NODES {
            return chunk_costs(leaves.clone());
        }
        let chunk = |first: NodeId| chunk_costs(first..leaves.end.min(first + TASK_NODES as NodeId / 2));
        let chunks: Vec<[Costs; 2]> = leaves.clone().into_par_iter().step_by(TASK_NODES / 2).map(chunk).collect();
        [0, 1].map(|kind| std::array::from_fn(|option| chunks.iter().map(|costs| costs[kind][option]).sum()))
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
