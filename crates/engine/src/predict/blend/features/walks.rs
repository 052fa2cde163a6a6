//! Random walks and shortest paths between two nodes, met in the middle.
//!
//! Every node keeps its *ball*: the few nodes at which a short walk from it most likely ends. Where two balls overlap,
//! their product gives the walks of up to twice that length, and the shortest path. Farther pairs get the length of the
//! way over a landmark. So a pair costs the size of a ball, whatever the size of the network.

use hyperlens_graph::random::stream;
use hyperlens_graph::{Components, Graph, Link, NodeId, Progress, Result, proceed};
use rand::RngExt;
use rayon::prelude::*;

use super::sink::{Evidence, Sink};

const STEPS: u8 = 5;
/// The factor by which each further step counts less.
const FADE: f32 = 0.8;
/// A walk goes on from a node only if each neighbour gets at least this probability, divided by the size of a ball.
const MIN_SHARE: f32 = 0.15;
const LANDMARKS: usize = 16;
const FAR: u8 = u8::MAX / 2;

#[derive(Debug, Clone, Copy, Default)]
struct Visit {
    /// The chance of being here after an even and an odd number of steps, over the root of the degree.
    chances: [f32; 2],
    /// 1 more than the fewest steps, and 0 for no visit.
    steps: u8,
}

pub(super) struct Walks {
    balls: Vec<Box<[(NodeId, Visit)]>>,
    /// By node: the steps to each landmark of its component.
    to_landmarks: Vec<[u8; LANDMARKS]>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) struct Meeting {
    /// The weight of the walks with an even and with an odd number of links.
    pub walks: [f32; 2],
    /// The length of some path. If it is short, it is nearly always the shortest.
    pub length: u8,
}

/// One thread's copy of the source's ball, by node.
pub(super) struct SourceBall {
    visits: Vec<Visit>,
    source: NodeId,
}

impl Walks {
    pub fn new(graph: &Graph, parts: &Components, size: usize, seed: u64, progress: &dyn Progress) -> Result<Self> {
        const BLOCK: usize = 1024;
        let mut balls = vec![Box::default(); graph.node_count()];
        let blocks = balls.par_chunks_mut(BLOCK).enumerate().with_min_len(graph.node_count() / BLOCK / 16);
        blocks.try_for_each_init(
            || Walker::new(graph),
            |walker, (block, balls)| {
                ((block * BLOCK) as NodeId..).zip(balls).for_each(|(node, ball)| *ball = walker.ball(node, size));
                proceed(progress)
            },
        )?;
        Ok(Self { balls, to_landmarks: steps_to_landmarks(graph, parts, seed, progress)? })
    }

    pub fn blank_ball(&self) -> SourceBall {
        SourceBall { visits: vec![Visit::default(); self.balls.len()], source: 0 }
    }

    pub fn start(&self, ball: &mut SourceBall, source: NodeId) {
        self.balls[ball.source as usize].iter().for_each(|&(node, _)| ball.visits[node as usize] = Visit::default());
        self.balls[source as usize].iter().for_each(|&(node, visit)| ball.visits[node as usize] = visit);
        ball.source = source;
    }

    /// The source and `target` must lie in one component.
    #[inline(always)]
    pub fn meeting(&self, ball: &SourceBall, target: NodeId) -> Meeting {
        let [own, other] = [ball.source, target].map(|node| &self.to_landmarks[node as usize]);
        let mut length = own.iter().zip(other).map(|(own, other)| own + other).min().unwrap_or(FAR);
        let mut walks = [0.0; 2];
        for &(node, Visit { chances: [even, odd], steps }) in &self.balls[target as usize] {
            let own = ball.visits[node as usize];
            walks[0] += own.chances[0] * even + own.chances[1] * odd;
            walks[1] += own.chances[0] * odd + own.chances[1] * even;
            // For an unvisited node, 0 - 1 wraps round to the longest length, which spares a branch.
            length = length.min(own.steps.wrapping_sub(1).saturating_add(steps - 1));
        }
        Meeting { walks, length }
    }

    /// About `count` of the pairs of a node and one in its ball that is no neighbour: those with the most walks.
    pub fn closest_pairs(&self, graph: &Graph, count: usize) -> Vec<Link> {
        let pairs_of = |node: NodeId| {
            let root = (graph.degree(node) as f32).sqrt();
            let others = self.balls[node as usize].iter().filter(|(_, visit)| visit.steps > 2);
            others.map(move |&(other, Visit { chances, .. })| ((node, other), root * (chances[0] + chances[1])))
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
    /// Both lists are indexed by node, and are zero between uses.
    visits: Vec<Visit>,
    arriving: Vec<f32>,
}

impl<'a> Walker<'a> {
    fn new(graph: &'a Graph) -> Self {
        Self { graph, visits: vec![Visit::default(); graph.node_count()], arriving: vec![0.0; graph.node_count()] }
    }

    fn ball(&mut self, start: NodeId, size: usize) -> Box<[(NodeId, Visit)]> {
        let (graph, least) = (self.graph, MIN_SHARE / size as f32);
        let (mut here, mut next, mut visited, mut worth) = (vec![(start, 1.0)], Vec::new(), Vec::new(), 1.0);
        for step in 0..=STEPS {
            for (node, chance) in here.drain(..) {
                let visit = &mut self.visits[node as usize];
                if visit.steps == 0 {
                    visit.steps = step + 1;
                    visited.push(node);
                }
                visit.chances[usize::from(step % 2)] += worth * chance;
                let share = chance / graph.degree(node) as f32;
                for &other in if step < STEPS && share >= least { graph.neighbours(node) } else { &[] } {
                    if self.arriving[other as usize] == 0.0 {
                        next.push(other);
                    }
                    self.arriving[other as usize] += share;
                }
            }
            here.extend(next.drain(..).map(|node| (node, std::mem::take(&mut self.arriving[node as usize]))));
            worth *= FADE;
        }
        let entry = |node: NodeId| {
            let Visit { chances, steps } = std::mem::take(&mut self.visits[node as usize]);
            let root = (graph.degree(node).max(1) as f32).sqrt();
            (node, Visit { chances: chances.map(|chance| chance / root), steps })
        };
        let mut ball: Vec<(NodeId, Visit)> = visited.into_iter().map(entry).collect();
        if ball.len() > size {
            ball.select_nth_unstable_by_key(size, |(_, visit)| {
                std::cmp::Reverse((visit.chances[0] + visit.chances[1]).to_bits())
            });
        }
        ball[..size.min(ball.len())].into()
    }
}

/// Each component has its own landmarks. They are drawn by degree or its square, since short paths lead over hubs.
fn steps_to_landmarks(
    graph: &Graph,
    components: &Components,
    seed: u64,
    progress: &dyn Progress,
) -> Result<Vec<[u8; LANDMARKS]>> {
    let from_landmark = |number: usize| {
        proceed(progress)?;
        let (mut random, mut chosen) = (stream(seed, number as u64), vec![(0.0, 0); components.sizes.len()]);
        for node in graph.nodes() {
            let (total, landmark) = &mut chosen[components.of_node[node as usize] as usize];
            let weight = (graph.degree(node) as f32).powi(1 + (number % 2) as i32);
            *total += weight;
            if random.random::<f32>() * *total <= weight {
                *landmark = node;
            }
        }
        let mut reached: Vec<NodeId> = chosen.into_iter().map(|(_, landmark)| landmark).collect();
        let (mut steps, mut visited) = (vec![FAR; graph.node_count()], 0);
        reached.iter().for_each(|&landmark| steps[landmark as usize] = 0);
        while let Some(&node) = reached.get(visited) {
            let onward = steps[node as usize] + 1;
            for &other in graph.neighbours(node) {
                if onward < steps[other as usize] {
                    steps[other as usize] = onward;
                    reached.push(other);
                }
            }
            visited += 1;
        }
        Ok(steps)
    };
    let columns: Vec<Vec<u8>> = (0..LANDMARKS).into_par_iter().map(from_landmark).collect::<Result<_>>()?;
    Ok((0..graph.node_count()).map(|node| std::array::from_fn(|number| columns[number][node])).collect())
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
