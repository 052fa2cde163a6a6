//! Finds the pairs worth scoring, where there are too many to score all.

use super::paths::{PathIndex, Paths};
use super::rows::{Row, visit_rows};
use crate::embed::site::{HALF_RADIANS_PER_UNIT, Site};
use crate::error::Result;
use crate::graph::{Graph, NodeId};
use crate::progress::{Part, Progress};
use crate::random::mix;

/// The number of candidates is estimated from this many rows.
const SAMPLED_ROWS: usize = 512;

/// One way to find promising pairs.
pub(crate) trait CandidateFinder: Send + Sync {
    /// Appends nodes that pair well with the source; the more, the larger `reach` is. Each pair must
    /// come up in the row of its lower end. Repeats, neighbours and earlier nodes do no harm.
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>);

    /// The least and the greatest reach worth trying.
    fn reaches(&self) -> (f32, f32);
}

/// Finders, each with the reach that proposes about a given number of pairs.
pub(crate) struct Candidates {
    finders: Vec<(Box<dyn CandidateFinder>, f32)>,
    nonlocal: bool,
}

impl Candidates {
    pub fn new(
        finders: Vec<Box<dyn CandidateFinder>>,
        index: &PathIndex,
        pairs: usize,
        nonlocal: bool,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let nodes = index.graph.node_count();
        let rows = SAMPLED_ROWS.min(nodes);
        let stage = "Finding candidates";
        let progress = Part::named(progress, stage, 0.0, 0.0);
        let mut candidates = Self { finders: Vec::new(), nonlocal };
        for finder in finders {
            let (mut reach, greatest) = finder.reaches();
            while reach < greatest {
                let counts = visit_rows(
                    index,
                    rows,
                    (&progress, stage),
                    || 0,
                    |count, row, number| {
                        row.start((mix(0, number as u64) % nodes as u64) as NodeId, false);
                        finder.propose(&mut row.paths, reach, &mut row.targets);
                        candidates.sift(row);
                        // A hub that happens to be sampled must not stand for hundreds of its kind.
                        *count += row.targets.len().min(pairs.div_ceil(nodes) * rows / 16 + 1);
                    },
                )?;
                if counts.iter().sum::<usize>() * nodes >= pairs * rows {
                    break;
                }
                reach *= 2.0;
            }
            candidates.finders.push((finder, reach));
        }
        Ok(candidates)
    }

    pub fn at_reaches(finders: Vec<Box<dyn CandidateFinder>>, reaches: &[f32]) -> Self {
        Self { finders: finders.into_iter().zip(reaches.iter().copied()).collect(), nonlocal: false }
    }

    pub fn reaches(&self) -> Vec<f32> {
        self.finders.iter().map(|&(_, reach)| reach).collect()
    }

    /// Makes the row's targets its candidates: later nodes that make an open pair, each once.
    pub fn fill(&self, row: &mut Row) {
        // The reverse of a seen arc is always worth a look.
        row.targets.extend(row.paths.graph().neighbours(row.paths.source()));
        for (finder, reach) in &self.finders {
            finder.propose(&mut row.paths, *reach, &mut row.targets);
        }
        self.sift(row);
    }

    fn sift(&self, row: &mut Row) {
        let (graph, source) = (row.paths.graph(), row.paths.source());
        row.linked(graph).for_each(|node| row.paths.scratch[node as usize] = 1.0);
        let Row { paths, targets, .. } = row;
        let mut is_new = |target: NodeId| std::mem::replace(&mut paths.scratch[target as usize], 1.0) == 0.0;
        targets.retain(|&target| target > source && graph.can_link(source, target) && is_new(target));
        targets.iter().chain(graph.neighbours(source)).for_each(|&node| paths.scratch[node as usize] = 0.0);
        if self.nonlocal {
            row.keep_nonlocal();
        }
    }
}

/// Pairs with chi below the reach in any of several maps.
pub(super) struct Nearby {
    maps: Vec<BandedMap>,
}

struct BandedMap {
    sites: Vec<Site>,
    /// Nodes whose weights are within a factor of 2, by angle, and the largest of their weights.
    bands: Vec<(f32, Vec<(u32, NodeId)>)>,
}

impl Nearby {
    pub fn new(maps: impl IntoIterator<Item = Vec<Site>>) -> Self {
        let banded = |sites: Vec<Site>| {
            let key = |(node, site): (NodeId, &Site)| (site.log_weight.ceil() as i32, site.angle, node);
            let mut sorted: Vec<(i32, u32, NodeId)> = (0..).zip(&sites).map(key).collect();
            sorted.sort_unstable();
            let band = |band: &[(i32, u32, NodeId)]| {
                ((band[0].0 as f32).exp2(), band.iter().map(|&(_, angle, node)| (angle, node)).collect())
            };
            BandedMap { bands: sorted.chunk_by(|a, b| a.0 == b.0).map(band).collect(), sites }
        };
        Self { maps: maps.into_iter().map(banded).collect() }
    }
}

impl CandidateFinder for Nearby {
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>) {
        for map in &self.maps {
            let site = map.sites[paths.source() as usize];
            let own = reach * site.log_weight.exp2();
            for (heaviest, band) in &map.bands {
                let chord = own * heaviest;
                let window = if chord < 1.0 { (chord.asin() / HALF_RADIANS_PER_UNIT) as u32 } else { u32::MAX / 2 + 1 };
                let low = site.angle.wrapping_sub(window);
                let (before, after) = band.split_at(band.partition_point(|&(angle, _)| angle < low));
                let inside =
                    after.iter().chain(before).take_while(|&&(angle, _)| angle.wrapping_sub(low) / 2 <= window);
                found.extend(inside.map(|&(_, node)| node));
            }
        }
    }

    fn reaches(&self) -> (f32, f32) {
        (1.0 / 64.0, 1e12)
    }
}

/// All pairs with a common neighbour; but of a giant's neighbours, only the best linked.
pub(super) struct TwoSteps {
    /// For each giant, those neighbours, ascending.
    around_giants: Vec<Vec<NodeId>>,
    /// Only the pairs whose resource allocation is at least 1/reach.
    heeds_reach: bool,
}

impl TwoSteps {
    pub fn new(index: &PathIndex) -> Self {
        const KEPT: usize = 1024;
        let best_linked = |giant: NodeId| {
            let mut neighbours = index.graph.neighbours(giant).to_vec();
            neighbours.sort_by_key(|&node| std::cmp::Reverse(index.graph.degree(node)));
            neighbours.truncate(KEPT);
            neighbours.sort_unstable();
            neighbours
        };
        Self { around_giants: index.giant_nodes().map(best_linked).collect(), heeds_reach: false }
    }

    /// For a scorer that is too costly to see them all.
    pub fn best_first(index: &PathIndex) -> Self {
        Self { heeds_reach: true, ..Self::new(index) }
    }
}

impl CandidateFinder for TwoSteps {
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>) {
        let first = found.len();
        found.extend(paths.reached());
        if self.heeds_reach {
            let reached = found.split_off(first);
            found.extend(reached.into_iter().filter(|&node| paths.shared(node).resource * reach >= 1.0));
        }
        for neighbours in &self.around_giants {
            if let Ok(at) = neighbours.binary_search(&paths.source()) {
                found.extend(&neighbours[at..]);
            }
        }
    }

    fn reaches(&self) -> (f32, f32) {
        (1.0, if self.heeds_reach { 1e5 } else { 1.0 })
    }
}

/// Pairs whose L3 is at least 1/reach.
pub(super) struct ThreeSteps;

impl CandidateFinder for ThreeSteps {
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>) {
        paths.later_nodes_by_l3(reach.recip(), found);
    }

    fn reaches(&self) -> (f32, f32) {
        (1.0 / 8.0, 1e4)
    }
}

/// Pairs whose weights multiply to at least 1/reach.
#[derive(Clone)]
pub(super) struct WeightProduct {
    weights: Vec<f32>,
    heaviest_first: Vec<NodeId>,
    greatest_reach: f32,
}

impl WeightProduct {
    /// No weight is negative.
    pub fn new(weights: Vec<f32>, greatest_reach: f32) -> Self {
        let mut heaviest_first: Vec<NodeId> = (0..weights.len() as NodeId).collect();
        heaviest_first.sort_by(|&a, &b| weights[b as usize].total_cmp(&weights[a as usize]));
        Self { weights, heaviest_first, greatest_reach }
    }

    pub fn of_degrees(graph: &Graph) -> Self {
        // Pairs of leaves are too many, and tie.
        Self::new(graph.nodes().map(|node| graph.degree(node) as f32).collect(), 0.4)
    }
}

impl CandidateFinder for WeightProduct {
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>) {
        let own = reach * self.weights[paths.source() as usize];
        found.extend(self.heaviest_first.iter().take_while(|&&node| own * self.weights[node as usize] >= 1.0));
    }

    fn reaches(&self) -> (f32, f32) {
        let heaviest = self.heaviest_first.first().map_or(1.0, |&node| self.weights[node as usize]);
        (heaviest.max(1.0).powi(-2), self.greatest_reach)
    }
}

/// Pairs of no merit, to fill a list that is longer than the pairs that score above zero.
pub(super) struct AnyPairs;

impl CandidateFinder for AnyPairs {
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>) {
        found.extend((paths.source() + 1..paths.graph().nodes().end).take(reach as usize));
    }

    fn reaches(&self) -> (f32, f32) {
        (1.0, 1e5)
    }
}
