//! The parallel loop over pairs, a row at a time: the pairs with one end in common share most of their work.
//!
//! A pair belongs to the row of its lower end. In a directed graph every node has two rows, one for each direction.

use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, Instant};

use hyperlens_graph::{Graph, Link, NodeId, Progress, Result, advance, locked, proceed};
use rayon::prelude::*;

use super::paths::{PathIndex, Paths};

/// A long row is worked on in pieces of this many targets, so that threads can share it and a cancel is prompt.
pub(crate) const PIECE: usize = 8192;

/// One thread's working memory for a row.
pub struct Row<'a> {
    pub paths: Paths<'a>,
    pub targets: Vec<NodeId>,
    pub scores: Vec<f64>,
}

/// The directions that a node has rows for, as values of [`Paths::is_backward`].
pub fn directions(graph: &Graph) -> &'static [bool] {
    if graph.is_directed() { &[false, true] } else { &[false] }
}

impl Row<'_> {
    /// Begins a row of `source`, with no targets.
    pub fn start(&mut self, source: NodeId, is_backward: bool) {
        self.paths.start(source);
        self.paths.is_backward = is_backward;
        self.targets.clear();
    }

    /// The neighbours of the source that have an arc in this row's direction, ascending.
    pub fn linked<'g>(&self, graph: &'g Graph) -> impl Iterator<Item = NodeId> + use<'g> {
        graph.partners(self.paths.source(), self.paths.is_backward)
    }

    /// False if the source is of a kind that no link has at its end.
    pub fn can_have_targets(&self) -> bool {
        self.paths.graph().possible_ends(self.paths.source())[usize::from(self.paths.is_backward)]
    }

    /// Adds as targets all nodes from `first` on that make an open pair.
    pub fn target_all_open(&mut self, first: NodeId) {
        let (graph, source) = (self.paths.graph(), self.paths.source());
        if !self.can_have_targets() {
            return;
        }
        let mut from = first;
        for linked in self.linked(graph).chain([graph.nodes().end]).filter(|&linked| linked >= first) {
            self.targets.extend(from..linked);
            from = linked + 1;
        }
        if source >= first || graph.rules_out_pairs() || !graph.refuted().is_empty() {
            self.targets.retain(|&target| graph.may_be_arc(self.paths.pair(target)));
        }
    }

    /// Drops the targets that share a neighbour with the source.
    pub fn keep_nonlocal(&mut self) {
        self.paths.prepare_for(self.targets.len());
        self.targets.retain(|&target| self.paths.is_nonlocal(target));
    }
}

/// Calls `visit` for each of `0..count` on all threads, and gives each thread's tally. Which thread
/// gets which number varies, so the caller must combine tallies in a way that does not depend on it.
pub(crate) fn visit_rows<T: Send>(
    index: &PathIndex,
    count: usize,
    (progress, stage): (&dyn Progress, &str),
    new_tally: impl Fn() -> T + Sync,
    visit: impl Fn(&mut T, &mut Row, usize) -> Result<()> + Sync,
) -> Result<Vec<T>> {
    // Rows that follow each other share much, so a thread takes several.
    let batch = (count / 1024).clamp(8, 128);
    const REPORT_EVERY: Duration = Duration::from_millis(10);
    let (next, tallies) = (AtomicUsize::new(0), Mutex::new(Vec::new()));
    let work = || {
        let mut row = Row { paths: Paths::new(index), targets: Vec::new(), scores: Vec::new() };
        let (mut tally, mut due) = (new_tally(), Instant::now());
        loop {
            let first = next.fetch_add(batch, Ordering::Relaxed);
            if first >= count {
                locked(&tallies).push(tally);
                return Ok(());
            }
            for number in first..count.min(first + batch) {
                if Instant::now() >= due {
                    advance(progress, stage, number as f64 / count as f64)?;
                    due = Instant::now() + REPORT_EVERY;
                }
                visit(&mut tally, &mut row, number)?;
            }
        }
    };
    run_on_threads(count.div_ceil(batch), &work)?;
    Ok(std::mem::take(&mut locked(&tallies)))
}

/// [`visit_rows`] for every node, in the order that is quickest.
pub(crate) fn visit_nodes<T: Send>(
    index: &PathIndex,
    progress: (&dyn Progress, &str),
    new_tally: impl Fn() -> T + Sync,
    visit: impl Fn(&mut T, &mut Row, NodeId) -> Result<()> + Sync,
) -> Result<Vec<T>> {
    visit_rows(index, index.order.len(), progress, new_tally, |tally, row, at| visit(tally, row, index.order[at]))
}

/// Runs `work` once on each thread, up to `limit` times. It is not generic, so rayon's code is compiled only once.
fn run_on_threads(limit: usize, work: &(dyn Fn() -> Result<()> + Sync)) -> Result<()> {
    (0..rayon::current_num_threads().min(limit)).into_par_iter().with_max_len(1).try_for_each(|_| work())
}

/// Runs `answer` on each row that `pairs` touch, and gives its values in the order of `pairs`.
/// The lower end is the source, as in every ranking, so that the scores agree to the last bit.
pub(crate) fn answer_pairs<T: Send>(
    index: &PathIndex,
    pairs: &[Link],
    progress: (&dyn Progress, &str),
    answer: impl Fn(&mut Row) -> Vec<T> + Sync,
) -> Result<Vec<T>> {
    let in_row = |(at, &(a, b)): (usize, &Link)| ((a.min(b), a > b && index.graph.is_directed()), a.max(b), at);
    let mut asked: Vec<_> = pairs.iter().enumerate().map(in_row).collect();
    proceed(progress.0)?;
    asked.par_sort_unstable();
    let rows: Vec<_> = asked.chunk_by(|a, b| a.0 == b.0).flat_map(|row| row.chunks(PIECE)).collect();
    let tallies = visit_rows(index, rows.len(), progress, Vec::new, |answers, row, number| {
        let (source, is_backward) = rows[number][0].0;
        row.start(source, is_backward);
        row.targets.extend(rows[number].iter().map(|pair| pair.1));
        answers.extend(rows[number].iter().map(|pair| pair.2).zip(answer(row)));
        Ok(())
    })?;
    let mut answers: Vec<Option<T>> = pairs.iter().map(|_| None).collect();
    tallies.into_iter().flatten().for_each(|(at, answer)| answers[at] = Some(answer));
    proceed(progress.0)?;
    Ok(answers.into_iter().flatten().collect())
}
