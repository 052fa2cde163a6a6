//! Compares the score of each non-link with those of the hidden links, and keeps only counts.

use std::sync::Arc;

use hyperlens_graph::random::{stream, thinned};
use hyperlens_graph::{Error, Graph, Link, NodeId, Part, Progress, Result};

use super::accuracy::{Accuracy, Group};
use super::split::hidden_graph;
use crate::predict::candidates::{Candidates, Search};
use crate::predict::paths::PathIndex;
use crate::predict::ranking::{Ranked, Ranker};
use crate::predict::rows::{Row, answer_pairs, directions, visit_nodes};
use crate::predict::{Query, Scorer};

/// The work on a ranking grows in step with its hidden links, but counts at least so many for each node.
const LEAST_HIDDEN_PER_NODE: f64 = 0.4;
/// A smaller network can afford to count one for each node, within these bounds.
const LEAST_HIDDEN: (f64, f64) = (10_000.0, 20_000.0);
/// For each of those, every finder proposes this many pairs, and this many of the other pairs are drawn at random.
const CANDIDATES_PER_HIDDEN: f64 = 4.0;
const DRAWN_PER_HIDDEN: f64 = 30.0;
/// Where more than this share of the pairs would be drawn, it costs little more to count all.
const GREATEST_RATE: f64 = 0.25;
/// Of new nodes, only their own pairs are ranked, so more are drawn. But drawing the others takes some time too.
const LEAST_RANKED_SHARE: f64 = 0.003;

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
    measure_by(
        &PathIndex::new(Arc::new(train.clone())),
        &hidden,
        scorer,
        Sampling::of(train, &hidden, scorer),
        seed,
        progress,
    )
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

/// How to measure a ranking that has too many pairs to count. A uniform sample holds too few of the top pairs, which
/// decide AUPR and Precision. So the scorer's candidates all count, and only the other pairs are drawn.
#[derive(Debug, Clone, Copy)]
pub(super) struct Sampling {
    /// About how many pairs each finder is to propose.
    pub candidates: usize,
    /// The share of the other pairs that is drawn.
    pub rate: f64,
}

impl Sampling {
    /// `None` where every pair can be counted.
    pub fn of(train: &Graph, hidden: &Graph, scorer: &dyn Scorer) -> Option<Self> {
        let nodes = train.node_count() as f64;
        let least = f64::max(LEAST_HIDDEN_PER_NODE * nodes, nodes.clamp(LEAST_HIDDEN.0, LEAST_HIDDEN.1));
        let size = least.max(hidden.arc_count() as f64);
        let ranked_share = scorer.new_nodes().map_or(1.0, |new| 2.0 * new.len() as f64 / nodes);
        let rate =
            DRAWN_PER_HIDDEN * size / (train.open_pair_count() as f64 * ranked_share.clamp(LEAST_RANKED_SHARE, 1.0));
        (rate < GREATEST_RATE).then_some(Self { candidates: (CANDIDATES_PER_HIDDEN * size) as usize, rate })
    }

    /// The candidates among the nonlocal pairs, which have figures of their own, and among all.
    fn candidates(&self, index: &PathIndex, scorer: &dyn Scorer, progress: &dyn Progress) -> Result<[Candidates; 2]> {
        let [nonlocal, all] = [true, false].map(|nonlocal| {
            let pairs = if nonlocal { self.candidates / 2 } else { self.candidates };
            let search = Search { index, pairs, nonlocal, progress };
            Candidates::new(scorer.quick_candidate_finders(&search)?, &search)
        });
        Ok([nonlocal?, all?])
    }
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
fn scored(row: &mut Row, scorer: &dyn Scorer) -> impl Iterator<Item = (f64, bool)> {
    scorer.score(row);
    let Row { paths, targets, scores } = row;
    paths.prepare_for(targets.len());
    targets.iter().zip(scores.iter()).map(|(&target, &score)| (score, paths.is_nonlocal(target)))
}

pub(super) fn measure_by(
    index: &PathIndex,
    hidden: &Graph,
    scorer: &dyn Scorer,
    sampling: Option<Sampling>,
    seed: u64,
    progress: &dyn Progress,
) -> Result<Measured> {
    let (graph, quiet) = (&index.graph, Part::named(progress, STAGE, 0.0, 0.0));
    let of_hidden =
        answer_pairs(index, &Vec::from_iter(hidden.arcs()), (&quiet, STAGE), |row| scored(row, scorer).collect())?;
    let mut scores: Vec<f64> = of_hidden.iter().map(|pair| pair.0).collect();
    scores.sort_by(|a, b| b.total_cmp(a));
    scores.dedup();
    let thresholds = Thresholds(scores);
    let mut hidden_counts = thresholds.no_counts();
    thresholds.count(of_hidden, &mut hidden_counts);

    let sampling = sampling
        .map(|sampling| Ok::<_, Error>((sampling.candidates(index, scorer, &quiet)?, sampling.rate)))
        .transpose()?;
    let count_targets = |row: &mut Row, counts: &mut Counts| {
        scorer.keep_ranked(row);
        let linked = Vec::from_iter(row.linked(hidden));
        row.paths.remove_from(&mut row.targets, &linked);
        thresholds.count(scored(row, scorer), counts);
    };
    // Each thread counts the pairs that stand for themselves, and those that were drawn.
    let count_row = |[in_full, of_drawn]: &mut [Counts; 2], row: &mut Row, source: NodeId| {
        let mut random = stream(seed, source.into());
        for &is_backward in directions(graph) {
            row.start(source, is_backward);
            if !row.can_have_targets() {
                continue;
            }
            let Some((candidates, rate)) = &sampling else {
                row.target_all_open(source + 1);
                count_targets(row, in_full);
                continue;
            };
            candidates.iter().for_each(|candidates| candidates.fill(row));
            let mut drawn = Vec::from_iter(thinned(source + 1..graph.nodes().end, *rate, &mut random));
            row.paths.remove_from(&mut drawn, &row.targets);
            count_targets(row, in_full);
            row.targets.clear();
            row.targets.extend(drawn.into_iter().filter(|&target| graph.is_open(row.paths.pair(target))));
            count_targets(row, of_drawn);
        }
        Ok(())
    };
    let by_thread = visit_nodes(index, (progress, STAGE), || [(); 2].map(|()| thresholds.no_counts()), count_row)?;

    let rate = sampling.as_ref().map_or(1.0, |sampling| sampling.1);
    let accuracy = |kinds: std::ops::Range<usize>| {
        let sum = |counts: &Counts, slot: usize| counts[slot][kinds.clone()].iter().sum::<u64>();
        let non_links = |slot| {
            let [in_full, drawn] = [0, 1].map(|which| by_thread.iter().map(|own| sum(&own[which], slot)).sum::<u64>());
            in_full as f64 + drawn as f64 / rate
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
    Ok(Measured { all, nonlocal: accuracy(1..2), sampled: sampling.is_some() })
}
