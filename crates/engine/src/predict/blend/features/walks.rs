//! Random walks and shortest paths between two nodes, met in the middle.
//!
//! Every node keeps its *ball*: the few nodes at which a short walk from it most likely ends. Where two balls overlap,
//! their product gives the walks of up to twice that length, and the shortest path. Farther pairs get the length of the
//! way over a landmark. So a pair costs the size of a ball, whatever the size of the network.

use std::cmp::Reverse;

use hyperlens_graph::random::stream;
use hyperlens_graph::{Components, Graph, Link, NodeId, Progress, Result, proceed};
use rand::RngExt;
use rayon::prelude::*;

use super::nodes::Words;
use super::sink::{Evidence, Sink};
use crate::sparse_sums::SparseSums;

const STEPS: u8 = 5;
const STEP_BITS: u32 = 3;
/// The balls of this many nodes are made and stored together.
const BLOCK: usize = 1024;
/// The factor by which each further step counts less.
const FADE: f32 = 0.8;
/// A walk goes on from a node only if each neighbour gets at least this probability, divided by the size of a ball.
const MIN_SHARE: f32 = 0.15;
const LANDMARKS: usize = 16;
const FAR: u8 = u8::MAX / 2;

#[derive(Debug, Clone, Copy, Default)]
struct Visit {
    /// The chance of being here after an even and an odd number of steps.
    chances: [f32; 2],
    /// 1 more than the fewest steps, and 0 for no visit.
    steps: u8,
}

/// A node of a ball, in twelve bytes, since the balls are the largest part of the features.
#[derive(Debug, Clone, Copy, PartialEq)]
struct Member {
    /// The node's number, followed by [`STEP_BITS`] for the fewest steps.
    node_and_steps: u32,
    /// Those of its [`Visit`], over the root of its degree.
    chances: [f32; 2],
}

impl Member {
    #[inline(always)]
    fn node(&self) -> usize {
        (self.node_and_steps >> STEP_BITS) as usize
    }

    #[inline(always)]
    fn steps(&self) -> u32 {
        self.node_and_steps % (1 << STEP_BITS)
    }
}

#[derive(Debug, PartialEq)]
pub(super) struct Walks {
    /// The balls of each [`BLOCK`] of nodes.
    blocks: Vec<Balls>,
    /// By node: the steps to each landmark of its component.
    to_landmarks: Vec<[u8; LANDMARKS]>,
}

#[derive(Debug, PartialEq)]
struct Balls {
    members: Vec<Member>,
    /// Where each node's ball starts, and where the last ends.
    starts: Vec<u32>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Meeting {
    /// The weight of the walks with an even and with an odd number of links.
    pub walks: [f32; 2],
    /// The length of some path. If it is short, it is nearly always the shortest.
    pub length: u8,
}

/// One thread's copy of the source's ball.
pub(super) struct SourceBall {
    /// By node: its two chances and its steps, in a form that one vector instruction can take.
    visits: Vec<[f32; 4]>,
    source: NodeId,
}

const UNVISITED: [f32; 4] = [0.0, 0.0, u8::MAX as f32, 0.0];

impl Walks {
    pub fn new(graph: &Graph, parts: &Components, size: usize, seed: u64, progress: &dyn Progress) -> Result<Self> {
        let firsts = graph.nodes().into_par_iter().step_by(BLOCK).with_min_len(graph.node_count() / BLOCK / 16);
        let blocks = firsts.map_init(
            || Walker::new(graph),
            |walker, first| {
                let mut balls = Balls { members: Vec::with_capacity(BLOCK * size), starts: vec![0] };
                for node in (first..graph.nodes().end).take(BLOCK) {
                    balls.members.extend(walker.ball(node, size));
                    balls.starts.push(balls.members.len() as u32);
                }
                balls.members.shrink_to_fit();
                proceed(progress).map(|()| balls)
            },
        );
        Ok(Self {
            blocks: blocks.collect::<Result<_>>()?,
            to_landmarks: steps_to_landmarks(graph, parts, seed, progress)?,
        })
    }

    pub fn to_words(&self, put: &mut impl FnMut(u32)) {
        self.to_landmarks.as_flattened().as_chunks().0.iter().for_each(|&steps| put(u32::from_le_bytes(steps)));
        for ball in (0..self.to_landmarks.len() as NodeId).map(|node| self.ball(node)) {
            put(ball.len() as u32);
            for &Member { node_and_steps, chances } in ball {
                [node_and_steps, chances[0].to_bits(), chances[1].to_bits()].into_iter().for_each(&mut *put);
            }
        }
    }

    pub fn from_words(nodes: usize, words: &mut Words) -> Option<Self> {
        let to_landmarks: Vec<[u8; LANDMARKS]> =
            words.take(nodes * LANDMARKS / 4)?.as_flattened().as_chunks().0.to_vec();
        let member = |&[first, even, odd]: &[[u8; 4]; 3]| Member {
            node_and_steps: u32::from_le_bytes(first),
            chances: [even, odd].map(f32::from_le_bytes),
        };
        let is_sound =
            |member: &Member| member.node() < nodes && member.chances.iter().all(|chance| (0.0..10.0).contains(chance));
        let block = |first: usize| {
            let mut balls = Balls { members: Vec::new(), starts: vec![0] };
            for _ in first..nodes.min(first + BLOCK) {
                let size = u8::try_from(words.next()?).ok()?;
                balls.members.extend(words.take(3 * usize::from(size))?.as_chunks().0.iter().map(member));
                balls.starts.push(balls.members.len() as u32);
            }
            balls.members.shrink_to_fit();
            balls.members.iter().all(is_sound).then_some(balls)
        };
        let blocks = (0..nodes).step_by(BLOCK).map(block).collect::<Option<_>>()?;
        to_landmarks.as_flattened().iter().all(|&steps| steps <= FAR).then_some(Self { blocks, to_landmarks })
    }

    #[inline(always)]
    fn ball(&self, node: NodeId) -> &[Member] {
        let (Balls { members, starts }, at) = (&self.blocks[node as usize / BLOCK], node as usize % BLOCK);
        &members[starts[at] as usize..starts[at + 1] as usize]
    }

    pub fn blank_ball(&self) -> SourceBall {
        SourceBall { visits: vec![UNVISITED; self.to_landmarks.len()], source: 0 }
    }

    pub fn start(&self, ball: &mut SourceBall, source: NodeId) {
        self.ball(ball.source).iter().for_each(|member| ball.visits[member.node()] = UNVISITED);
        for member in self.ball(source) {
            ball.visits[member.node()] = [member.chances[0], member.chances[1], member.steps() as f32, 0.0];
        }
        ball.source = source;
    }

    /// The source and `target` must lie in one component.
    #[inline(always)]
    pub fn meeting(&self, ball: &SourceBall, target: NodeId) -> Meeting {
        let [own, other] = [ball.source, target].map(|node| &self.to_landmarks[node as usize]);
        let mut length = f32::from(own.iter().zip(other).map(|(own, other)| own + other).min().unwrap_or(FAR));
        let mut products = [0.0; 4];
        for member in self.ball(target) {
            let ([even, odd, steps, _], [other_even, other_odd]) = (ball.visits[member.node()], member.chances);
            let (own, other) = ([even, odd, even, odd], [other_even, other_even, other_odd, other_odd]);
            products = std::array::from_fn(|at| products[at] + own[at] * other[at]);
            let here = steps + member.steps() as f32;
            length = if here < length { here } else { length };
        }
        Meeting { walks: [products[0] + products[3], products[1] + products[2]], length: length as u8 }
    }

    /// About `count` of the pairs of a node and one in its ball that is no neighbour: those with the most walks.
    pub fn closest_pairs(&self, graph: &Graph, count: usize) -> Vec<Link> {
        let pairs_of = |node: NodeId| {
            let root = (graph.degree(node) as f32).sqrt();
            let others = self.ball(node).iter().filter(|member| member.steps() > 1);
            others.map(move |member| ((node, member.node() as NodeId), root * (member.chances[0] + member.chances[1])))
        };
        let stride = graph.node_count() / 4000 + 1;
        let mut sample: Vec<f32> = graph.nodes().step_by(stride).flat_map(pairs_of).map(|pair| -pair.1).collect();
        // Most pairs come up from both ends.
        let place = 2 * count / stride;
        let least = if place < sample.len() { -*sample.select_nth_unstable_by(place, f32::total_cmp).1 } else { 0.0 };
        graph.nodes().flat_map(pairs_of).filter(|pair| pair.1 >= least).map(|pair| pair.0).collect()
    }
}

/// `meeting` is `None` for ends in different components.
#[inline(always)]
pub(super) fn describe(meeting: Option<Meeting>, degrees: f32, sink: &mut impl Sink) {
    let Meeting { walks: [even, odd], length } = meeting.unwrap_or(Meeting { walks: [0.0; 2], length: 0 });
    let mut put = |name, value| sink.put(Evidence::Walks, name, value);
    put("in different components", f32::from(meeting.is_none()));
    put("even walks", even);
    put("odd walks", odd);
    put("walks by both degrees", (even + odd) * degrees);
    put("length of the path", length.into());
    put("the path is odd", (length % 2).into());
    put("the path has two links", f32::from(length == 2));
    put("the path has three links", f32::from(length == 3));
    put("the path has four links", f32::from(length == 4));
}

struct Walker<'a> {
    graph: &'a Graph,
    /// By node. They are zero between uses.
    visits: Vec<Visit>,
    /// Working memory: the chances after this step and the next, and the nodes that have been visited.
    here: Vec<(NodeId, f32)>,
    arriving: SparseSums,
    visited: Vec<NodeId>,
    ball: Vec<Member>,
}

impl<'a> Walker<'a> {
    fn new(graph: &'a Graph) -> Self {
        let (nodes, (here, visited, ball)) = (graph.node_count(), Default::default());
        Self { graph, visits: vec![Visit::default(); nodes], here, arriving: SparseSums::new(nodes), visited, ball }
    }

    fn ball(&mut self, start: NodeId, size: usize) -> &[Member] {
        let Self { graph, visits, here, arriving, visited, ball } = self;
        let (least, mut worth) = (MIN_SHARE / size as f32, 1.0);
        here.push((start, 1.0));
        for step in 0..=STEPS {
            for (node, chance) in here.drain(..) {
                let visit = &mut visits[node as usize];
                if visit.steps == 0 {
                    visit.steps = step + 1;
                    visited.push(node);
                }
                visit.chances[usize::from(step % 2)] += worth * chance;
                let share = chance / graph.degree(node) as f32;
                if step < STEPS && share >= least {
                    arriving.add(graph.neighbours(node), share);
                }
            }
            arriving.drain(|node, chance| here.push((node, chance)));
            worth *= FADE;
        }
        ball.clear();
        ball.extend(visited.drain(..).map(|node| {
            let Visit { chances, steps } = std::mem::take(&mut visits[node as usize]);
            let root = (graph.degree(node).max(1) as f32).sqrt();
            Member {
                node_and_steps: node << STEP_BITS | u32::from(steps - 1),
                chances: chances.map(|chance| chance / root),
            }
        }));
        if ball.len() > size {
            ball.select_nth_unstable_by_key(size, |member| Reverse((member.chances[0] + member.chances[1]).to_bits()));
        }
        &ball[..size.min(ball.len())]
    }
}

/// Searches from all landmarks at once.
fn steps_to_landmarks(
    graph: &Graph,
    components: &Components,
    seed: u64,
    progress: &dyn Progress,
) -> Result<Vec<[u8; LANDMARKS]>> {
    // By node: one bit for each landmark that has reached it so far.
    let (mut reached, mut steps) = (vec![0u16; graph.node_count()], vec![[FAR; LANDMARKS]; graph.node_count()]);
    for number in 0..LANDMARKS {
        proceed(progress)?;
        landmarks(graph, components, number, seed).for_each(|node| reached[node as usize] |= 1 << number);
    }
    let mut front = Vec::from_iter(graph.nodes().zip(reached.iter().copied()).filter(|&(_, bits)| bits != 0));
    let (mut arriving, mut next) = (vec![0u16; graph.node_count()], Vec::new());
    for step in 0..FAR {
        proceed(progress)?;
        for (node, bits) in front.drain(..) {
            let own = &mut steps[node as usize];
            *own = std::array::from_fn(|number| if bits & 1 << number != 0 { step } else { own[number] });
            for &other in graph.neighbours(node) {
                let (new, arriving) = (bits & !reached[other as usize], &mut arriving[other as usize]);
                next.extend((new != 0 && *arriving == 0).then_some(other));
                *arriving |= new;
            }
        }
        front.extend(next.drain(..).map(|node| (node, std::mem::take(&mut arriving[node as usize]))));
        front.iter().for_each(|&(node, bits)| reached[node as usize] |= bits);
    }
    Ok(steps)
}

/// The landmark of this `number` in each component. They are drawn by degree or its square, since short paths lead over
/// hubs.
fn landmarks(graph: &Graph, components: &Components, number: usize, seed: u64) -> impl Iterator<Item = NodeId> {
    let (mut random, mut chosen) = (stream(seed, number as u64), vec![(0.0, 0); components.sizes.len()]);
    for node in graph.nodes() {
        let ((total, landmark), degree) =
            (&mut chosen[components.of_node[node as usize] as usize], graph.degree(node) as f32);
        let weight = if number % 2 == 1 { degree * degree } else { degree };
        *total += weight;
        if random.random::<f32>() * *total <= weight {
            *landmark = node;
        }
    }
    chosen.into_iter().map(|(_, landmark)| landmark)
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;

    use super::*;

    #[test]
    fn on_a_ring_near_pairs_get_their_exact_distance_and_parity() {
        let graph = Graph::from_links(200, &(0..200).map(|node| (node, (node + 1) % 200)).collect::<Vec<Link>>());
        let walks = Walks::new(&graph, &Components::new(&graph), 32, 1, &Silent).unwrap();
        let mut ball = walks.blank_ball();
        walks.start(&mut ball, 0);
        for target in 1..100 {
            let Meeting { walks, length } = walks.meeting(&ball, target);
            let parity = target as usize % 2;
            assert!(NodeId::from(length) >= target && usize::from(length % 2) == parity && walks[1 - parity] == 0.0);
            assert!(target > 10 || (NodeId::from(length) == target && walks[parity] > 0.0), "{target}");
        }
    }
}
