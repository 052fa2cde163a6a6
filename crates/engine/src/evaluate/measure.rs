//! Compares the score of each non-link with those of the hidden links, and keeps only counts.

use std::sync::Arc;

use foldhash::HashSet;
use hyperlens_graph::random::{stream, thinned};
use hyperlens_graph::{Error, Graph, Link, NodeId, Part, Progress, Result, proceed};

use super::accuracy::{Accuracy, Group};
use super::split::hidden_graph;
use crate::predict::paths::PathIndex;
use crate::predict::ranking::{Ranked, Ranker};
use crate::predict::rows::{PIECE, Row, answer_pairs, directions, visit_rows};
use crate::predict::{Query, Scorer};

/// Up to this many nodes, every pair is counted.
const EXACT_NODES: usize = 25_000;
/// On a larger network the top of the ranking is counted in full, and the rest from about this many random pairs.
const SAMPLED_PAIRS: f64 = 2e7;
const COUNTED_PER_HIDDEN: usize = 10;
const MAX_COUNTED: usize = 2_000_000;

const STAGE: &str = "Measuring";

#[derive(Debug, Clone, PartialEq)]
pub struct Measured {
    pub all: Accuracy,
    /// Among the pairs with no common neighbour; `None` if no hidden link is one.
    pub nonlocal: Option<Accuracy>,
    pub sampled: bool,
}

/// The accuracy of `scorer` at finding `hidden` among the pairs that `train` leaves unlinked.
pub fn measure(
    train: &Graph,
    hidden: &[Link],
    scorer: &dyn Scorer,
    seed: u64,
    progress: &dyn Progress,
) -> Result<Measured> {
    let hidden = hidden_graph(train, hidden)?;
    measure_at_rate(&PathIndex::new(Arc::new(train.clone())), &hidden, scorer, sampling_rate(train), seed, progress)
}

/// The `count` unlinked pairs that `scorer` ranks highest, each with whether it is one of `hidden`.
pub fn top_pairs(
    train: &Graph,
    hidden: &[Link],
    scorer: &dyn Scorer,
    count: usize,
    progress: &dyn Progress,
) -> Result<Vec<(Link, bool)>> {
    let (hidden, index) = (hidden_graph(train, hidden)?, &PathIndex::new(Arc::new(train.clone())));
    let ranked = Ranker { index, scorer, query: Query::top(count) }.rank(progress)?;
    Ok(ranked.iter().map(|&Ranked { source, target, .. }| ((source, target), hidden.has_arc(source, target))).collect())
}

/// The share of the pairs that are looked at.
pub(super) fn sampling_rate(train: &Graph) -> f64 {
    if train.node_count() <= EXACT_NODES { 1.0 } else { SAMPLED_PAIRS / train.open_pair_count() as f64 }
}

/// For each slot of the [`Thresholds`], the number of local and of nonlocal pairs.
type Counts = Vec<[u64; 2]>;

/// The distinct scores of the hidden links, descending.
struct Thresholds(Vec<f64>);

impl Thresholds {
    /// The slot of a score: 2i if it lies just above threshold i, and 2i + 1 if it equals it.
    #[inline]
    fn slot(&self, score: f64) -> usize {
        let threshold = self.0.partition_point(|&threshold| threshold > score);
        2 * threshold + usize::from(self.0.get(threshold) == Some(&score))
    }

    fn no_counts(&self) -> Counts {
        vec![[0; 2]; 2 * self.0.len() + 2]
    }

    fn count(&self, pairs: impl IntoIterator<Item = (f64, bool)>, counts: &mut Counts) {
        pairs.into_iter().for_each(|(score, nonlocal)| counts[self.slot(score)][usize::from(nonlocal)] += 1);
    }
}

/// The score of each target of the row, and whether it is nonlocal.
fn scored(row: &mut Row, scorer: &dyn Scorer) -> Vec<(f64, bool)> {
    scorer.score(row);
    let Row { paths, targets, scores } = row;
    targets.iter().zip(scores.iter()).map(|(&target, &score)| (score, paths.shared(target).count == 0.0)).collect()
}

pub(super) fn measure_at_rate(
    index: &PathIndex,
    hidden: &Graph,
    scorer: &dyn Scorer,
    rate: f64,
    seed: u64,
    progress: &dyn Progress,
) -> Result<Measured> {
    let (graph, sampled) = (&index.graph, rate < 1.0);
    let quiet = Part::new(progress, 0.0, 0.0);
    let score_pairs = |pairs: &[Link]| answer_pairs(index, pairs, (&quiet, STAGE), |row| scored(row, scorer));
    let of_hidden = score_pairs(&hidden.arcs().collect::<Vec<Link>>())?;
    let mut scores: Vec<f64> = of_hidden.iter().map(|pair| pair.0).collect();
    scores.sort_by(|a, b| b.total_cmp(a));
    scores.dedup();
    let thresholds = Thresholds(scores);
    let (mut hidden_counts, mut top_counts) = (thresholds.no_counts(), thresholds.no_counts());
    thresholds.count(of_hidden, &mut hidden_counts);

    // A uniform sample holds too few of the top pairs, which decide AUPR and Precision.
    let top_share = if sampled { 0.5 } else { 0.0 };
    let mut top: HashSet<Link> = HashSet::default();
    if sampled {
        let query = Query::top((COUNTED_PER_HIDDEN * hidden.arc_count()).min(MAX_COUNTED));
        let ranked = Ranker { index, scorer, query }.rank(&Part::named(progress, STAGE, 0.0, top_share))?;
        let pairs = ranked.iter().map(|&Ranked { source, target, .. }| graph.canonical((source, target)));
        let pairs: Vec<Link> = pairs.filter(|&(a, b)| !hidden.has_arc(a, b)).collect();
        top.reserve(pairs.len());
        for (pairs, scores) in pairs.chunks(PIECE).zip(score_pairs(&pairs)?.chunks(PIECE)) {
            proceed(progress)?;
            thresholds.count(scores.iter().copied(), &mut top_counts);
            top.extend(pairs);
        }
    }

    let (nodes, progress) = (graph.node_count(), Part::new(progress, top_share, 1.0));
    let count_row = |counts: &mut Counts, row: &mut Row, source: usize| {
        let source = source as NodeId;
        let mut random = stream(seed, source.into());
        for &is_backward in directions(graph) {
            row.start(source, is_backward);
            if sampled {
                let is_left = |pair: Link| graph.is_open(pair) && !top.contains(&pair);
                let drawn = thinned(source + 1..graph.nodes().end, rate, &mut random);
                row.targets.extend(drawn.filter(|&target| is_left(row.paths.pair(target))));
            } else {
                row.target_all_open(source + 1);
            }
            scorer.keep_ranked(row);
            for hidden in row.linked(hidden) {
                if let Ok(at) = row.targets.binary_search(&hidden) {
                    row.targets.remove(at);
                }
            }
            thresholds.count(scored(row, scorer), counts);
        }
        Ok(())
    };
    let rest = visit_rows(index, nodes, (&progress, STAGE), || thresholds.no_counts(), count_row)?;

    let accuracy = |kinds: std::ops::Range<usize>| {
        let sum = |counts: &Counts, slot: usize| counts[slot][kinds.clone()].iter().sum::<u64>();
        let non_links = |slot| {
            sum(&top_counts, slot) as f64 + rest.iter().map(|counts| sum(counts, slot)).sum::<u64>() as f64 / rate
        };
        let group = |threshold: usize| Group {
            hidden: sum(&hidden_counts, 2 * threshold + 1) as usize,
            tied_non_links: non_links(2 * threshold + 1),
            non_links_above: non_links(2 * threshold),
        };
        Accuracy::from_groups(&(0..=thresholds.0.len()).map(group).collect::<Vec<Group>>())
    };
    let too_small = "the network is too small to evaluate: it needs hidden links, and pairs that are no links";
    let all = accuracy(0..2).ok_or_else(|| Error::invalid(too_small))?;
    Ok(Measured { all, nonlocal: accuracy(1..2), sampled })
}
