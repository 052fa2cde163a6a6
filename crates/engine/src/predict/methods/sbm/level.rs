//! One level of a block model: a partition, its link counts, and its share of the description length, in nats.

use std::collections::HashMap;
use std::f64::consts::{LN_2, TAU};
use std::sync::LazyLock;

use foldhash::fast::FixedState;

use super::Multigraph;

/// A partition of a multigraph's vertices into blocks, none of them empty.
pub(super) struct Level {
    /// The bottom level corrects for degrees. Those above spread links evenly within a pair of blocks.
    degree_corrected: bool,
    block_of: Vec<u32>,
    sizes: Vec<u64>,
    /// The link ends in each block.
    ends: Vec<u64>,
    /// For each block, its link count to each block that it links to. The fixed hasher makes runs repeatable.
    rows: Vec<HashMap<u32, u32, FixedState>>,
}

/// Something that can change blocks: a vertex, a whole block, or the links of a vertex of a lower level.
#[derive(Default)]
pub(super) struct Bundle {
    /// Its links to the rest of each block, ascending by block.
    outward: Vec<(u32, u32)>,
    /// The links within it.
    inner: u32,
    /// Its vertices at this level.
    size: u64,
}

impl Bundle {
    pub fn refill(&mut self, outward: impl Iterator<Item = (u32, u32)>, inner: u32, size: u64) {
        self.outward.clear();
        self.outward.extend(outward);
        self.outward.sort_unstable_by_key(|entry| entry.0);
        self.outward.dedup_by(|later, first| {
            first.1 += if later.0 == first.0 { later.1 } else { 0 };
            later.0 == first.0
        });
        (self.inner, self.size) = (inner, size);
    }

    /// Becomes what `level` sees of a bundle of the level below it.
    pub fn lift(&mut self, below: &Bundle, level: &Level) {
        self.refill(below.outward.iter().map(|&(block, links)| (level.block_of(block), links)), below.inner, 0);
    }

    fn ends(&self) -> u64 {
        self.outward.iter().map(|entry| u64::from(entry.1)).sum::<u64>() + 2 * u64::from(self.inner)
    }

    /// Calls `change` once for each pair of blocks whose link count changes when this bundle moves.
    fn for_each_change(&self, from: u32, to: u32, mut change: impl FnMut(u32, u32, i32)) {
        let (mut left_behind, mut joined) = (0, 0);
        for &(block, links) in &self.outward {
            if block == from {
                left_behind = links as i32;
            } else if block == to {
                joined = links as i32;
            } else {
                change(from, block, -(links as i32));
                change(to, block, links as i32);
            }
        }
        let inner = self.inner as i32;
        let among = [(from, from, -left_behind - inner), (to, to, joined + inner), (from, to, left_behind - joined)];
        among.into_iter().filter(|entry| entry.2 != 0).for_each(|(a, b, links)| change(a, b, links));
    }
}

impl Level {
    /// The bottom level. Blocks are numbered from 0 without gaps.
    pub fn of_nodes(graph: &Multigraph, block_of: Vec<u32>) -> Self {
        Self { degree_corrected: true, ..Self::of_blocks(graph, block_of) }
    }

    /// A level above, whose vertices are the blocks of the one below.
    pub fn of_blocks(graph: &Multigraph, block_of: Vec<u32>) -> Self {
        let blocks = block_of.iter().max().map_or(0, |&last| last as usize + 1);
        let (sizes, ends, rows) = (vec![0; blocks], vec![0; blocks], vec![HashMap::default(); blocks]);
        let mut level = Self { degree_corrected: false, block_of, sizes, ends, rows };
        for vertex in 0..graph.vertex_count() as u32 {
            let block = level.block_of(vertex);
            level.sizes[block as usize] += 1;
            let later = graph.neighbours(vertex).iter().copied().filter(|entry| entry.0 > vertex);
            for (other, links) in later.chain([(vertex, graph.loops(vertex))]).filter(|entry| entry.1 > 0) {
                let other_block = level.block_of(other);
                level.add_links(block, other_block, links as i32);
                level.ends[block as usize] += u64::from(links);
                level.ends[other_block as usize] += u64::from(links);
            }
        }
        level
    }

    pub fn partition(&self) -> &[u32] {
        &self.block_of
    }

    pub fn block_of(&self, vertex: u32) -> u32 {
        self.block_of[vertex as usize]
    }

    pub fn block_count(&self) -> usize {
        self.sizes.len()
    }

    pub fn size(&self, block: u32) -> u64 {
        self.sizes[block as usize]
    }

    pub fn ends(&self, block: u32) -> u64 {
        self.ends[block as usize]
    }

    pub fn links(&self, a: u32, b: u32) -> u32 {
        self.rows[a as usize].get(&b).copied().unwrap_or(0)
    }

    /// The pairs of vertices that a link between two blocks could join.
    pub fn slots(&self, a: u32, b: u32) -> u64 {
        slots(a == b, self.size(a), self.size(b))
    }

    /// The graph whose vertices are this level's blocks.
    pub fn block_graph(&self) -> Multigraph {
        Multigraph::from_rows((0..self.block_count() as u32).map(|block| self.row(block)))
    }

    fn row(&self, block: u32) -> impl Iterator<Item = (u32, u32)> + '_ {
        self.rows[block as usize].iter().map(|(&other, &links)| (other, links))
    }

    /// The length of the partition, the degrees and the links, given the link counts between blocks.
    /// A term that depends only on the network's degrees is left out.
    pub fn description_length(&self) -> f64 {
        let (vertices, blocks) = (self.block_of.len() as u64, self.block_count() as u64);
        let sizes = (vertices as f64).ln() + ln_multisets(blocks, vertices - blocks);
        let of_block = |a: u32| {
            let pairs = self.row(a).filter(|&(b, _)| a <= b);
            self.block_term(self.size(a), self.ends(a))
                + pairs.map(|(b, links)| self.pair_term(a == b, self.slots(a, b), links)).sum::<f64>()
        };
        sizes + ln_factorial(vertices) + (0..blocks as u32).map(of_block).sum::<f64>()
    }

    fn block_term(&self, size: u64, ends: u64) -> f64 {
        let degrees = if self.degree_corrected { ln_factorial(ends) + ln_multisets(size, ends) } else { 0.0 };
        degrees - ln_factorial(size)
    }

    fn pair_term(&self, within: bool, slots: u64, links: u32) -> f64 {
        if self.degree_corrected {
            -ln_factorial(links.into()) - if within { f64::from(links) * LN_2 } else { 0.0 }
        } else {
            ln_multisets(slots, links.into())
        }
    }

    /// How much the description grows if `bundle` changes blocks, apart from terms in the number of blocks.
    pub fn cost_of_move(&self, bundle: &Bundle, from: u32, to: u32) -> f64 {
        let size_after = |block: u32| {
            self.size(block) + if block == to { bundle.size } else { 0 } - if block == from { bundle.size } else { 0 }
        };
        let term_after = |a, b, links| self.pair_term(a == b, slots(a == b, size_after(a), size_after(b)), links);
        let moved_ends = bundle.ends();
        let mut cost = 0.0;
        for (block, ends) in [(from, self.ends(from) - moved_ends), (to, self.ends(to) + moved_ends)] {
            cost += self.block_term(size_after(block), ends) - self.block_term(self.size(block), self.ends(block));
        }
        if !self.degree_corrected && bundle.size > 0 {
            // New sizes change the slots of every pair that either block is in.
            let pairs = self.row(from).map(|(b, links)| (from, b, links));
            let pairs = pairs.chain(self.row(to).filter(|&(b, _)| b != from).map(|(b, links)| (to, b, links)));
            let term_now = |a, b, links| self.pair_term(a == b, self.slots(a, b), links);
            cost += pairs.map(|(a, b, links)| term_after(a, b, links) - term_now(a, b, links)).sum::<f64>();
        }
        bundle.for_each_change(from, to, |a, b, change| {
            let links = self.links(a, b);
            cost += term_after(a, b, links.saturating_add_signed(change)) - term_after(a, b, links);
        });
        cost
    }

    /// Moves the counts of `bundle`. If it is a vertex of this level, [`Level::assign`] must follow.
    pub fn apply_move(&mut self, bundle: &Bundle, from: u32, to: u32) {
        bundle.for_each_change(from, to, |a, b, change| self.add_links(a, b, change));
        for (totals, moved) in [(&mut self.sizes, bundle.size), (&mut self.ends, bundle.ends())] {
            totals[from as usize] -= moved;
            totals[to as usize] += moved;
        }
    }

    pub fn assign(&mut self, vertex: u32, block: u32) {
        self.block_of[vertex as usize] = block;
    }

    fn add_links(&mut self, a: u32, b: u32, change: i32) {
        for (row, column) in [(a, b), (b, a)].into_iter().take(if a == b { 1 } else { 2 }) {
            let row = &mut self.rows[row as usize];
            let links = row.entry(column).or_insert(0);
            *links = links.saturating_add_signed(change);
            if *links == 0 {
                row.remove(&column);
            }
        }
    }
}

fn slots(within: bool, size: u64, other_size: u64) -> u64 {
    if within { size * (size + 1) / 2 } else { size * other_size }
}

/// The logarithm of the number of ways to put `items` identical items in `bins` bins. It is zero for no bins.
fn ln_multisets(bins: u64, items: u64) -> f64 {
    if bins == 0 || items == 0 {
        0.0
    } else {
        ln_factorial(bins + items - 1) - ln_factorial(bins - 1) - ln_factorial(items)
    }
}

pub(super) fn ln_factorial(n: u64) -> f64 {
    static TABLE: LazyLock<Vec<f64>> = LazyLock::new(|| {
        let sums = (0..1u32 << 16).scan(0.0, |sum, n| {
            *sum += f64::from(n.max(1)).ln();
            Some(*sum)
        });
        sums.collect()
    });
    TABLE.get(n as usize).copied().unwrap_or_else(|| {
        let n = n as f64;
        (n + 0.5) * n.ln() - n + TAU.ln() / 2.0 + 1.0 / (12.0 * n)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn stirling_takes_over_where_the_table_ends() {
        assert!((ln_factorial(5) - 120f64.ln()).abs() < 1e-12);
        assert!((ln_factorial(1 << 16) - ln_factorial((1 << 16) - 1) - 16.0 * LN_2).abs() < 1e-6);
    }
}
