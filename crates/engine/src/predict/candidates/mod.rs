//! Finds the pairs worth scoring, where there are too many to score all.

mod nearby;
mod steps;
mod surroundings;

use std::sync::atomic::AtomicUsize;
use std::sync::atomic::Ordering::Relaxed;

use hyperlens_graph::random::mix;
use hyperlens_graph::{Graph, NodeId, Part, Progress, Result};

use super::paths::{PathIndex, Paths};
use super::rows::{Row, visit_rows};
pub(super) use nearby::{NearOnMap, Nearby};
pub(super) use steps::{CommonNeighbourFinder, L3Finder, QuickL3Finder};
pub(super) use surroundings::Surroundings;

pub(super) const STAGE: &str = "Finding candidates";
/// A finder's reach is too long if it proposes this many times the wanted pairs.
const FAR_TOO_MANY: f64 = 2.0;
/// The reach is shortened at most this often, since tied pairs stay too many however short it is.
const MAX_SHORTENINGS: usize = 5;

pub type Finders = Vec<Box<dyn CandidateFinder>>;

/// A request for candidates.
pub struct Search<'a> {
    pub index: &'a PathIndex,
    /// About how many pairs each finder is to propose.
    pub pairs: usize,
    pub nonlocal: bool,
    pub progress: &'a dyn Progress,
}

/// One way to find promising pairs.
pub trait CandidateFinder: Send + Sync {
    /// Appends nodes that pair well with the source; the more, the larger `reach` is. Each pair must
    /// come up in the row of its lower end. Repeats, neighbours and earlier nodes do no harm.
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>);

    /// The reach to try first, and the greatest worth trying.
    fn reaches(&self) -> (f32, f32) {
        (1.0, 1.0)
    }

    /// Whether all of its pairs share a neighbour.
    fn is_local(&self) -> bool {
        false
    }
}

/// Finders, each with the reach that proposes about a given number of pairs.
pub struct Candidates {
    finders: Vec<(Box<dyn CandidateFinder>, f32)>,
    nonlocal: bool,
    /// Whether a row holds all candidates of its source, and not only the later nodes.
    has_whole_rows: bool,
}

impl Candidates {
    pub fn new(finders: Finders, search: &Search) -> Result<Self> {
        let mut candidates = Self { finders: Vec::new(), nonlocal: search.nonlocal, has_whole_rows: false };
        for finder in finders.into_iter().filter(|finder| !(search.nonlocal && finder.is_local())) {
            let reach = candidates.fitting_reach(&*finder, search)?;
            candidates.finders.push((finder, reach));
        }
        Ok(candidates)
    }

    /// The reach at which `finder` proposes about as many pairs as are wanted.
    fn fitting_reach(&self, finder: &dyn CandidateFinder, search: &Search) -> Result<f32> {
        let (mut reach, greatest) = finder.reaches();
        // The greatest reach is accepted whatever it finds, so it need not be measured.
        let share_at = |reach: f32| if reach == greatest { Ok(1.0) } else { self.share_found(finder, reach, search) };
        let mut share = share_at(reach)?;
        // In a dense network, even the first reach may propose most of the pairs.
        for _ in 0..MAX_SHORTENINGS {
            if share < FAR_TOO_MANY {
                break;
            }
            reach /= 4.0;
            share = share_at(reach)?;
        }
        let mut too_short = reach;
        while reach < greatest && share < 1.0 {
            (too_short, reach) = (reach, greatest.min(4.0 * reach));
            share = share_at(reach)?;
        }
        for _ in 0..8 {
            if reach < 1.01 * too_short {
                break;
            }
            let middle = (too_short * reach).sqrt();
            let share = share_at(middle)?;
            if (0.8..1.4).contains(&share) {
                return Ok(middle);
            }
            *(if share < 1.0 { &mut too_short } else { &mut reach }) = middle;
        }
        Ok(reach)
    }

    /// The pairs that `finder` proposes, as a share of those that are wanted. It is estimated from some rows.
    fn share_found(&self, finder: &dyn CandidateFinder, reach: f32, search: &Search) -> Result<f64> {
        let (nodes, progress) = (search.index.graph.node_count(), Part::named(search.progress, STAGE, 0.0, 0.0));
        // Where few nodes can take the link, more rows are needed to meet enough of them.
        let possible = search.index.graph.possible_nodes().count().max(1);
        let rows = (nodes / 100).max(384 * nodes / possible).min(nodes);
        let wanted = search.pairs as f64 * rows as f64 / nodes as f64;
        let found = AtomicUsize::new(0);
        let count = |(): &mut (), row: &mut Row, number: usize| {
            // Counting stops at far too many, since the full count could take very long.
            if (found.load(Relaxed) as f64) < FAR_TOO_MANY * wanted {
                row.start((mix(0, number as u64) % nodes as u64) as NodeId, false);
                finder.propose(&mut row.paths, reach, &mut row.targets);
                self.keep_open(row);
                // A hub that happens to be sampled must not stand for hundreds of its kind.
                found.fetch_add(row.targets.len().min(wanted as usize / 16 + 1), Relaxed);
            }
            Ok(())
        };
        visit_rows(search.index, rows, (&progress, STAGE), || (), count)?;
        Ok((found.into_inner() as f64 / wanted).min(FAR_TOO_MANY))
    }

    pub fn at_reaches(finders: Finders, reaches: &[f32]) -> Self {
        Self {
            finders: finders.into_iter().zip(reaches.iter().copied()).collect(),
            nonlocal: false,
            has_whole_rows: false,
        }
    }

    /// Adds a finder that has only one reach.
    pub fn with(mut self, finder: impl CandidateFinder + 'static) -> Self {
        self.finders.push((Box::new(finder), 1.0));
        self
    }

    pub fn for_whole_rows(self) -> Self {
        Self { has_whole_rows: true, ..self }
    }

    pub fn reaches(&self) -> Vec<f32> {
        self.finders.iter().map(|&(_, reach)| reach).collect()
    }

    /// Makes the row's targets its candidates, each once.
    pub fn fill(&self, row: &mut Row) {
        if !row.can_have_targets() {
            return;
        }
        // The reverse of a seen arc is always worth a look.
        if row.paths.graph().is_directed() {
            row.targets.extend(row.paths.graph().neighbours(row.paths.source()));
        }
        for (finder, reach) in &self.finders {
            finder.propose(&mut row.paths, *reach, &mut row.targets);
        }
        self.keep_open(row);
    }

    /// Keeps only the targets that belong in this row and make an open pair, each once.
    pub fn keep_open(&self, row: &mut Row) {
        if row.targets.is_empty() {
            return;
        }
        let (graph, source) = (row.paths.graph(), row.paths.source());
        row.linked(graph).for_each(|node| row.paths.scratch[node as usize] = 1.0);
        let Row { paths, targets, .. } = row;
        let mut is_open_and_new = |target: NodeId| {
            graph.may_be_arc(paths.pair(target)) && std::mem::replace(&mut paths.scratch[target as usize], 1.0) == 0.0
        };
        let first = if self.has_whole_rows { 0 } else { source + 1 };
        targets.retain(|&target| target >= first && is_open_and_new(target));
        targets.iter().chain(graph.neighbours(source)).for_each(|&node| paths.scratch[node as usize] = 0.0);
        if self.nonlocal {
            row.keep_nonlocal();
        }
    }
}

/// Pairs whose weights multiply to at least 1/reach.
pub(super) struct WeightProduct {
    weights: Vec<f32>,
    heaviest_first: Vec<NodeId>,
    greatest_reach: f32,
}

impl WeightProduct {
    /// No weight may be negative.
    pub fn new(weights: Vec<f32>, greatest_reach: f32) -> Self {
        let mut heaviest_first: Vec<NodeId> = (0..weights.len() as NodeId).collect();
        heaviest_first.sort_by(|&a, &b| weights[b as usize].total_cmp(&weights[a as usize]));
        Self { weights, heaviest_first, greatest_reach }
    }

    /// Lowers the weights a little by their rank. Where many are equal, no reach could otherwise take only some of
    /// them.
    pub fn without_ties(mut self) -> Self {
        for (rank, &node) in self.heaviest_first.iter().enumerate() {
            self.weights[node as usize] *= (rank as f32 + 1.0).powf(-0.05);
        }
        self
    }

    pub fn of_degrees(graph: &Graph) -> Self {
        // Pairs of leaves are too many, and tie.
        Self::new(graph.nodes().map(|node| graph.degree(node) as f32).collect(), 0.5)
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

/// The links of a graph of pairs that were picked beforehand.
pub(super) struct Listed(pub Graph);

impl CandidateFinder for Listed {
    fn propose(&self, paths: &mut Paths, _: f32, found: &mut Vec<NodeId>) {
        found.extend(self.0.neighbours(paths.source()));
    }
}

/// The same few best-linked nodes of each side, for any source. It needs whole rows.
pub(super) struct Hubs(Vec<NodeId>);

impl Hubs {
    pub fn among(graph: &Graph, nodes: impl Iterator<Item = NodeId>, count: usize) -> Self {
        let mut nodes: Vec<NodeId> = nodes.collect();
        nodes.sort_by_key(|&node| std::cmp::Reverse(graph.degree(node)));
        let of_side = |side: usize| nodes.iter().copied().filter(move |&node| graph.side(node) == side).take(count);
        Self(of_side(0).chain(of_side(1)).collect())
    }
}

impl CandidateFinder for Hubs {
    fn propose(&self, _: &mut Paths, _: f32, found: &mut Vec<NodeId>) {
        found.extend(&self.0);
    }
}

/// Arbitrary pairs, to fill a list when too few pairs score above zero.
pub(super) struct AnyPairs;

impl CandidateFinder for AnyPairs {
    fn propose(&self, paths: &mut Paths, reach: f32, found: &mut Vec<NodeId>) {
        found.extend((paths.source() + 1..paths.graph().nodes().end).take(reach as usize));
    }

    fn reaches(&self) -> (f32, f32) {
        (1.0, 1e5)
    }
}
