//! Finds the blocks with the shortest description. It merges from one block per vertex down to one, and keeps the best.

use hyperlens_graph::random::Random;
use hyperlens_graph::{Progress, Result, Steps, proceed};

use super::level::{Bundle, Level};
use super::{MoveRule, Multigraph, sweep};

/// A sample holds a table of all pairs of blocks, which bounds their number.
const MAX_BLOCKS: usize = 1000;

/// How many partners each block tries before it picks one to merge with.
const MERGE_TRIALS: usize = 12;

/// The sweeps that mend a partition after each round of merges.
const REFINEMENT: [MoveRule; 4] = [MoveRule::Best, MoveRule::Sample, MoveRule::Best, MoveRule::Best];

/// The search up the numbers of blocks ends after this many that describe the network no better.
const PATIENCE: usize = 4;

type Build = fn(&Multigraph, Vec<u32>) -> Level;

/// The numbers of blocks to visit: coarse steps while there are far too many, then finer ones.
fn schedule(vertices: usize) -> impl Iterator<Item = usize> {
    let fewer = move |&blocks: &usize| {
        let ratio = if blocks > 50 && blocks * 5 > vertices { 0.65 } else { 0.85 };
        (blocks > 1).then(|| ((blocks as f64 * ratio).round() as usize).clamp(1, blocks - 1))
    };
    std::iter::successors(Some(vertices), fewer)
}

/// How many steps [`shortest_description`] reports.
pub(super) fn step_count(nodes: usize) -> usize {
    schedule(nodes).count()
}

pub(super) fn total_length(levels: &[Level]) -> f64 {
    levels.iter().map(Level::description_length).sum()
}

/// The levels of the best model found, from the nodes up to a level of one block.
/// That last level is the flat prior on link counts, so a model that is not nested has two.
pub(super) fn shortest_description(
    graph: &Multigraph,
    nested: bool,
    random: &mut Random,
    steps: &Steps,
) -> Result<Vec<Level>> {
    let partitions = merge_down(graph, Level::of_nodes, random, steps, || steps.step())?;
    best_of(partitions, |partition| {
        let mut levels = vec![Level::of_nodes(graph, partition)];
        // Each level above is the best under a flat prior, which the next level then replaces.
        while let Some(top) = levels.last().filter(|top| nested && top.block_count() > 2) {
            let blocks = top.block_graph();
            let partitions = merge_down(&blocks, Level::of_blocks, random, steps, || Ok(()))?;
            let mut above = best_of(partitions, |partition| Ok(capped(vec![Level::of_blocks(&blocks, partition)])))?;
            above.truncate(1);
            if above.iter().all(|level| level.block_count() == 1 || level.block_count() == top.block_count()) {
                break;
            }
            levels.append(&mut above);
        }
        Ok(capped(levels))
    })
}

/// Ends a hierarchy with a level of one block.
fn capped(mut levels: Vec<Level>) -> Vec<Level> {
    let cap = levels.last().map(|top| Level::of_blocks(&top.block_graph(), vec![0; top.block_count()]));
    levels.extend(cap);
    levels
}

/// The shortest of the models built on `partitions`, tried from the coarsest, which is last.
fn best_of(partitions: Vec<Vec<u32>>, mut model: impl FnMut(Vec<u32>) -> Result<Vec<Level>>) -> Result<Vec<Level>> {
    let (mut best, mut best_length, mut failures) = (Vec::new(), f64::INFINITY, 0);
    for partition in partitions.into_iter().rev() {
        let levels = model(partition)?;
        let (length, blocks) = (total_length(&levels), levels[0].block_count());
        if length < best_length {
            (best, best_length, failures) = (levels, length, 0);
        } else if blocks > 50 {
            // Few blocks are cheap to try, and may all be worse than one.
            failures += 1;
        }
        if failures == PATIENCE {
            break;
        }
    }
    Ok(best)
}

/// A good partition for each number of blocks on the schedule, up to [`MAX_BLOCKS`].
fn merge_down(
    graph: &Multigraph,
    build: Build,
    random: &mut Random,
    progress: &dyn Progress,
    on_step: impl Fn() -> Result<()>,
) -> Result<Vec<Vec<u32>>> {
    let mut level = build(graph, (0..graph.vertex_count() as u32).collect());
    let mut partitions = Vec::new();
    for blocks in schedule(graph.vertex_count()) {
        while level.block_count() > blocks {
            level = build(graph, merged(&level, blocks, random, progress)?);
        }
        for rule in REFINEMENT {
            sweep(graph, std::slice::from_mut(&mut level), rule, random, progress)?;
        }
        if blocks <= MAX_BLOCKS {
            partitions.push(level.partition().to_vec());
        }
        on_step()?;
    }
    Ok(partitions)
}

/// The partition after one round of the cheapest merges, which leaves at least `wanted` blocks.
fn merged(level: &Level, wanted: usize, random: &mut Random, progress: &dyn Progress) -> Result<Vec<u32>> {
    let (graph, blocks) = (level.block_graph(), level.block_count());
    let (mut offers, mut bundle, mut partners) = (Vec::new(), Bundle::default(), Vec::new());
    for block in 0..blocks as u32 {
        if block % 32 == 0 {
            proceed(progress)?;
        }
        partners.clear();
        partners.extend((0..MERGE_TRIALS).map(|_| graph.likely_partner(block, random)).filter(|&other| other != block));
        partners.sort_unstable();
        partners.dedup();
        bundle.refill(graph.neighbours(block).iter().copied(), graph.loops(block), level.size(block));
        let costs = partners.iter().map(|&into| (level.cost_of_move(&bundle, block, into), block, into));
        offers.extend(costs.min_by(|a, b| a.0.total_cmp(&b.0)));
    }
    offers.sort_by(|a, b| a.0.total_cmp(&b.0));

    // A block that has moved or grown is not what its offer was priced for, so it waits for the next round.
    let mut target: Vec<u32> = (0..blocks as u32).collect();
    let (mut grown, mut left) = (vec![false; blocks], blocks);
    for (_, block, into) in offers.into_iter().take(2 * (blocks - wanted)) {
        if left > wanted && !grown[block as usize] && target[into as usize] == into {
            (target[block as usize], grown[into as usize]) = (into, true);
            left -= 1;
        }
    }
    let survivors: Vec<u32> = (0..blocks as u32).filter(|&block| target[block as usize] == block).collect();
    let renumbered = hyperlens_graph::positions_in(&survivors, blocks);
    Ok(level.partition().iter().map(|&block| renumbered[target[block as usize] as usize]).collect())
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::random::stream;
    use hyperlens_graph::{Graph, Silent};

    use super::super::tests::planted;
    use super::*;

    fn best(graph: &Graph, nested: bool) -> Vec<Level> {
        let steps = Steps::new(&Silent, "", 1);
        shortest_description(&Multigraph::from_graph(graph), nested, &mut stream(1, 0), &steps).unwrap()
    }

    #[test]
    fn planted_blocks_are_found_and_none_in_a_random_graph() {
        for nested in [false, true] {
            let levels = best(&planted(300, |a, b| if a / 60 == b / 60 { 0.2 } else { 0.01 }), nested);
            assert_eq!(levels[0].block_count(), 5);
            let agreeing = (0..300).filter(|&node| levels[0].block_of(node) == levels[0].block_of(node / 60 * 60));
            assert!(agreeing.count() >= 295);
            assert_eq!(best(&planted(300, |_, _| 0.03), nested)[0].block_count(), 1);
        }
    }

    #[test]
    fn nesting_resolves_cliques_that_a_flat_model_merges() {
        let cliques = planted(512, |a, b| if a / 8 == b / 8 { 1.0 } else { 0.0 });
        let (flat, nested) = (best(&cliques, false), best(&cliques, true));
        assert!(flat[0].block_count() < 48);
        assert!((56..=72).contains(&nested[0].block_count()), "{}", nested[0].block_count());
        assert!(nested.len() > 2 && total_length(&nested) < total_length(&flat));
    }
}
