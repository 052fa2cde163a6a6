//! Moves single vertices between blocks, to shorten the description or to sample from the posterior.

use hyperlens_graph::random::Random;
use hyperlens_graph::{Progress, Result, proceed};
use rand::RngExt;

use super::Multigraph;
use super::level::{Bundle, Level};

/// How many partners suggest their block to a vertex.
const PARTNERS: usize = 6;

/// How a vertex picks among the blocks suggested to it.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum MoveRule {
    Best,
    /// In proportion to the posterior probability.
    Sample,
}

/// Offers each vertex of `graph` a move within `levels[0]`, counting its effect on the levels above. No block is
/// emptied.
pub(super) fn sweep(
    graph: &Multigraph,
    levels: &mut [Level],
    rule: MoveRule,
    random: &mut Random,
    progress: &dyn Progress,
) -> Result<()> {
    let mut mover = Mover::new(levels);
    let mut blocks = Vec::new();
    for vertex in 0..graph.vertex_count() as u32 {
        if vertex % 128 == 0 {
            proceed(progress)?;
        }
        let level = &mover.levels[0];
        let home = level.block_of(vertex);
        if level.size(home) == 1 {
            continue;
        }
        blocks.clear();
        let partners = (0..PARTNERS).map(|_| graph.likely_partner(vertex, random));
        blocks.extend(partners.filter(|&partner| partner != vertex).map(|partner| level.block_of(partner)));
        blocks.sort_unstable();
        blocks.dedup();
        // The suggestions do not depend on where the vertex is. So a Gibbs draw among them keeps
        // detailed balance, provided that it is made only when the way back is among them too.
        if blocks == [home] || (rule == MoveRule::Sample && !blocks.contains(&home)) {
            continue;
        }
        mover.pick_up(graph, vertex);
        // The least cost after Gumbel noise is a draw in proportion to exp(-cost).
        let mut noise = || if rule == MoveRule::Sample { (-random.random::<f64>().ln()).ln() } else { 0.0 };
        let mut best = (noise(), home);
        for &block in blocks.iter().filter(|&&block| block != home) {
            let cost = mover.cost(home, block) + noise();
            if cost < best.0 {
                best = (cost, block);
            }
        }
        mover.put_down(vertex, best.1);
    }
    Ok(())
}

/// Holds one vertex, as each level sees it.
struct Mover<'a> {
    levels: &'a mut [Level],
    bundles: Vec<Bundle>,
}

impl<'a> Mover<'a> {
    fn new(levels: &'a mut [Level]) -> Self {
        Self { bundles: levels.iter().map(|_| Bundle::default()).collect(), levels }
    }

    fn pick_up(&mut self, graph: &Multigraph, vertex: u32) {
        let outward = graph.neighbours(vertex).iter().map(|&(other, links)| (self.levels[0].block_of(other), links));
        self.bundles[0].refill(outward, graph.loops(vertex), 1);
        // Nothing moves at a level of one block.
        for (above, level) in self.levels.iter().enumerate().skip(1).filter(|(_, level)| level.block_count() > 1) {
            let (lower, upper) = self.bundles.split_at_mut(above);
            upper[0].lift(&lower[above - 1], level);
        }
    }

    /// The move's two blocks at the level above `depth`, unless they are one there.
    fn above(&self, depth: usize, from: u32, to: u32) -> Option<(usize, u32, u32)> {
        let level = self.levels.get(depth + 1)?;
        Some((depth + 1, level.block_of(from), level.block_of(to))).filter(|(_, from, to)| from != to)
    }

    fn cost(&self, from: u32, to: u32) -> f64 {
        std::iter::successors(Some((0, from, to)), |&(depth, from, to)| self.above(depth, from, to))
            .map(|(depth, from, to)| self.levels[depth].cost_of_move(&self.bundles[depth], from, to))
            .sum()
    }

    fn put_down(&mut self, vertex: u32, block: u32) {
        let mut next = Some((0, self.levels[0].block_of(vertex), block)).filter(|(_, from, to)| from != to);
        while let Some((depth, from, to)) = next {
            self.levels[depth].apply_move(&self.bundles[depth], from, to);
            next = self.above(depth, from, to);
        }
        self.levels[0].assign(vertex, block);
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;
    use hyperlens_graph::random::stream;

    use super::super::search::total_length;
    use super::super::tests::planted;
    use super::*;

    fn hierarchy(graph: &Multigraph, partitions: &[Vec<u32>]) -> Vec<Level> {
        let mut levels = vec![Level::of_nodes(graph, partitions[0].clone())];
        for (below, partition) in partitions[1..].iter().enumerate() {
            levels.push(Level::of_blocks(&levels[below].block_graph(), partition.clone()));
        }
        levels
    }

    #[test]
    fn a_move_costs_what_a_recount_says_at_every_level() {
        let graph = Multigraph::from_graph(&planted(60, |_, _| 0.08));
        let spread = |vertices: u32, blocks: u32| (0..vertices).map(|vertex| vertex % blocks).collect::<Vec<_>>();
        let mut levels = hierarchy(&graph, &[spread(60, 12), spread(12, 5), spread(5, 2), spread(2, 1)]);
        let mut random = stream(1, 0);
        for depth in (0..3).cycle().take(300) {
            let below = (depth > 0).then(|| levels[depth - 1].block_graph());
            let moved_in = below.as_ref().unwrap_or(&graph);
            let vertex = random.random_range(0..moved_in.vertex_count() as u32);
            let (from, to) =
                (levels[depth].block_of(vertex), random.random_range(0..levels[depth].block_count() as u32));
            if from == to || levels[depth].size(from) == 1 {
                continue;
            }
            let before = total_length(&levels);
            let mut mover = Mover::new(&mut levels[depth..]);
            mover.pick_up(moved_in, vertex);
            let cost = mover.cost(from, to);
            mover.put_down(vertex, to);
            let partitions: Vec<_> = levels.iter().map(|level| level.partition().to_vec()).collect();
            assert!((total_length(&hierarchy(&graph, &partitions)) - before - cost).abs() < 1e-8);
            assert!((total_length(&levels) - before - cost).abs() < 1e-8);
        }
    }

    #[test]
    fn sampling_visits_partitions_as_often_as_their_probability() {
        const SWEEPS: usize = 40_000;
        let graph =
            Multigraph::from_graph(&planted(6, |a, b| if a / 3 == b / 3 || (a, b) == (2, 3) { 1.0 } else { 0.0 }));
        // A partition in two is a mask of its second block, taken so that node 0 is in the first.
        let level = |mask: u32| Level::of_nodes(&graph, (0..6).map(|node| ((2 * mask) >> node) & 1).collect());
        let weights: Vec<f64> = (1..32).map(|mask| (-level(mask).description_length()).exp()).collect();
        let (mut levels, mut random, mut visits) = ([level(1)], stream(1, 0), [0.0; 32]);
        for _ in 0..SWEEPS {
            sweep(&graph, &mut levels, MoveRule::Sample, &mut random, &Silent).unwrap();
            let apart = |node: u32| levels[0].block_of(node) ^ levels[0].block_of(0);
            visits[(1..6).map(|node| apart(node) << (node - 1)).sum::<u32>() as usize] += 1.0 / SWEEPS as f64;
        }
        for (visited, weight) in visits[1..].iter().zip(&weights) {
            let exact = weight / weights.iter().sum::<f64>();
            assert!((visited - exact).abs() < 0.002 + 0.1 * exact, "{visited} against {exact}");
        }
    }
}
