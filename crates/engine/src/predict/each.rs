//! The best partners of each of many nodes.
//!
//! Where all pairs are too many, a node's pool holds the scorer's candidates and the node's surroundings. A slow scorer
//! gets a `Screen`, and scores the pool in the order of its guesses, until the rest is unlikely to make the list.

use hyperlens_graph::{NodeId, NodeSet, Part, Progress, Result, proceed};

use super::blend::Screen;
use super::candidates::{Candidates, Hubs, Search, Surroundings};
use super::ranking::{Ranked, Ranker, STAGE, TopPairs, check_length};
use super::rows::{Row, visit_rows};

/// Up to this many pairs, or for so few nodes, every partner is scored. Beyond that, only a pool is.
pub(super) const EXACT_PAIRS: usize = 20_000_000;
const FEW_NODES: usize = 200;
/// For each partner that is wanted, a pool gets at least this many nodes that are three links away. It gets twice as
/// many hubs, and half as many from each finder.
const CANDIDATES_PER_WANTED: usize = 4;
/// A screen learns from the pools of this many nodes.
const LEARNT_ROWS: usize = 600;
/// Scoring ends where the guesses lie this many deviations of their errors below the list.
const MARGIN: f64 = 2.5;
/// The guesses are scored this many at a time, and at most this many for each partner that is wanted.
const BATCH: usize = 8;
const MOST_SCORED_PER_WANTED: usize = 30;

/// Whose partners are wanted, and among which nodes.
pub struct Rows<'a> {
    pub nodes: &'a [NodeId],
    pub partners: &'a NodeSet,
    /// Whether the links lead from the partners to the nodes.
    pub is_backward: bool,
}

/// How to gather the partners of a node that are worth a look.
pub(super) struct Pool<'a> {
    candidates: Candidates,
    triangles: &'a [u32],
    /// The least number of nodes three links away.
    further: usize,
    screen: Option<Screen>,
}

impl Pool<'_> {
    /// Adds the surroundings to the row's targets.
    fn add_surroundings(&self, row: &mut Row, around: &mut Surroundings) {
        if row.can_have_targets() {
            around.propose(&mut row.paths, self.triangles, self.further, &mut row.targets);
            self.candidates.keep_open(row);
        }
    }
}

impl<'a> Ranker<'a> {
    /// The best `query.top` pairs of each node in turn.
    pub fn rank_each(&self, rows: &Rows, progress: &dyn Progress) -> Result<Vec<Vec<Ranked>>> {
        check_length(rows.nodes.len() as u64 * rows.partners.len().min(self.query.top) as u64)?;
        let is_large = rows.nodes.len() > FEW_NODES && rows.nodes.len() * rows.partners.len() > EXACT_PAIRS;
        let few_wanted = self.query.top.saturating_mul(8 * CANDIDATES_PER_WANTED) < rows.partners.len();
        let pool =
            if is_large && few_wanted { self.pool(rows, &Part::named(progress, STAGE, 0.0, 0.0))? } else { None };
        self.rank_each_among(rows, pool.as_ref(), progress)
    }

    /// `None` for a method that has no finders.
    pub(super) fn pool(&self, rows: &Rows, progress: &dyn Progress) -> Result<Option<Pool<'a>>> {
        let (index, wanted) = (self.index, CANDIDATES_PER_WANTED * self.query.top.max(10));
        let search =
            Search { index, pairs: wanted * index.graph.node_count() / 4, nonlocal: self.query.nonlocal, progress };
        let finders = self.scorer.candidate_finders(&search)?;
        if finders.is_empty() {
            return Ok(None);
        }
        // The finders favour the best pairs of the whole network, so the hubs fill the lists of poorly linked nodes.
        let hubs = Hubs::among(&index.graph, rows.partners.iter(), 2 * wanted);
        let candidates = Candidates::new(finders, &search)?.with(hubs).for_whole_rows();
        let pool = Pool {
            candidates,
            triangles: index.triangles.by_slot(&index.graph, progress)?,
            further: wanted,
            screen: None,
        };
        let Some(hints) = self.scorer.hints(&search)? else { return Ok(Some(pool)) };
        let learnt = Vec::from_iter(rows.nodes.iter().copied().step_by(rows.nodes.len().div_ceil(LEARNT_ROWS)));
        let examples = self.visit_each(&Rows { nodes: &learnt, ..*rows }, progress, |row, around| {
            pool.candidates.fill(row);
            pool.add_surroundings(row, around);
            row.targets.retain(|&target| rows.partners.contains(target));
            self.scorer.score(row);
            Ok(hints.examples(row, around))
        })?;
        Ok(Some(Pool { screen: Some(Screen::fit(hints, &examples, progress)?), ..pool }))
    }

    pub(super) fn rank_each_among(
        &self,
        rows: &Rows,
        pool: Option<&Pool>,
        progress: &dyn Progress,
    ) -> Result<Vec<Vec<Ranked>>> {
        let graph = &self.index.graph;
        self.visit_each(rows, progress, |row, around| {
            let (node, mut best) = (row.paths.source(), self.no_pairs());
            let has_node = |target: NodeId| self.query.node.is_none_or(|asked| asked == node || asked == target);
            let keep_asked =
                |row: &mut Row| row.targets.retain(|&target| rows.partners.contains(target) && has_node(target));
            match pool {
                Some(pool) => pool.candidates.fill(row),
                None => row.target_all_open(0),
            }
            keep_asked(row);
            let screen = pool.and_then(|pool| pool.screen.as_ref());
            // A screen cannot judge the candidates that other evidence than the plain links speaks for.
            let unscreened = if screen.is_some_and(|screen| screen.hints.are_complete) { 0 } else { row.targets.len() };
            pool.iter().for_each(|pool| pool.add_surroundings(row, around));
            keep_asked(row);
            let mut guesses = Vec::new();
            if let Some(screen) = screen {
                guesses = screen.guesses(row, around).split_off(unscreened);
                row.targets.truncate(unscreened);
            }
            self.score_and_offer(row, &mut best, progress)?;
            self.score_best_guesses(guesses, row, &mut best, progress)?;
            let mut best = self.sorted(vec![best]);
            for pair in best.iter_mut().filter(|_| rows.is_backward && !graph.is_directed()) {
                (pair.source, pair.target) = graph.oriented((pair.target, pair.source));
            }
            best.shrink_to_fit();
            Ok(best)
        })
    }

    /// Scores the targets with the best `guesses`, for as long as the next could well make the list.
    fn score_best_guesses(
        &self,
        mut guesses: Vec<(f32, NodeId)>,
        row: &mut Row,
        best: &mut TopPairs,
        progress: &dyn Progress,
    ) -> Result<()> {
        let ([mut count, mut errors, mut squares], mut sorted) = ([0.0f64; 3], 0);
        let most = guesses.len().min(MOST_SCORED_PER_WANTED * self.query.top.max(10));
        // The bits of a positive number sort as it does.
        let key = |&(guess, target): &(f32, NodeId)| ((100.0 - guess).max(0.0).to_bits(), target);
        for first in (0..most).step_by(BATCH) {
            // Most rows end early, so the guesses are put in order only as far as they are needed.
            if first == sorted {
                sorted = guesses.len().min(4 * (first + BATCH));
                if sorted < guesses.len() {
                    guesses[first..].select_nth_unstable_by_key(sorted - first, key);
                }
                guesses[first..sorted].sort_unstable_by_key(key);
            }
            let batch = &guesses[first..most.min(first + BATCH)];
            let (bias, spread) = (errors / count, f64::sqrt(squares / count - (errors / count).powi(2)));
            if first >= 2 * BATCH && f64::from(batch[0].0) + bias + MARGIN * spread < best.least_score() {
                break;
            }
            row.targets.clear();
            row.targets.extend(batch.iter().map(|&(_, target)| target));
            self.score_and_offer(row, best, progress)?;
            for (&(guess, _), score) in batch.iter().zip(&row.scores) {
                let error = score - f64::from(guess);
                (count, errors, squares) = (count + 1.0, errors + error, squares + error * error);
            }
        }
        Ok(())
    }

    /// Calls `visit` with the row of each node, which has no targets yet. Gives the answers in the order of the nodes.
    fn visit_each<T: Send>(
        &self,
        &Rows { nodes, is_backward, .. }: &Rows,
        progress: &dyn Progress,
        visit: impl Fn(&mut Row, &mut Surroundings) -> Result<T> + Sync,
    ) -> Result<Vec<T>> {
        let graph = &self.index.graph;
        let tally = || (Vec::new(), Surroundings::new(graph.node_count()));
        let by_thread =
            visit_rows(self.index, nodes.len(), (progress, STAGE), tally, |(answers, around), row, number| {
                row.start(nodes[number], is_backward && graph.is_directed());
                visit(row, around).map(|answer| answers.push((number, answer)))
            })?;
        let mut answers = Vec::from_iter(by_thread.into_iter().flat_map(|tally| tally.0));
        answers.sort_unstable_by_key(|answer| answer.0);
        proceed(progress).map(|()| answers.into_iter().map(|answer| answer.1).collect())
    }
}
