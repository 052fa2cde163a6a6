//! Finds the rows and columns at the edges of a matrix that are no nodes: sums, and the sizes of samples.

use hyperlens_graph::{flag_named, flag_set, message, quoted};

use crate::question::{Answer, Change, Question};
use crate::table::words;

/// Words in the label of a row or a column that says how much was looked at.
const EFFORT: &str = "num number numbers total sampled examined sample samples effort abundance frequency count size";

/// What one row or one column adds up to.
#[derive(Debug, Clone, Copy, Default)]
struct Line {
    sum: f64,
    /// How many of its entries are not zero.
    count: usize,
    /// Its first and its last entry, which lie in the margins that cross it.
    edges: [f64; 2],
}

impl Line {
    fn add(&mut self, entry: f64) {
        (self.sum, self.count) = (self.sum + entry, self.count + usize::from(entry != 0.0));
    }
}

/// What the rows and the columns of a matrix add up to.
#[derive(Debug)]
pub(super) struct Totals {
    rows: Vec<Line>,
    columns: Vec<Line>,
    last_width: usize,
}

impl Totals {
    pub fn new(width: usize) -> Self {
        Self { rows: Vec::new(), columns: vec![Line::default(); width], last_width: 0 }
    }

    /// Adds the next row, which may stop short of the last column.
    pub fn add_row(&mut self, entries: &[f64]) {
        let edges = [0, self.columns.len().saturating_sub(1)].map(|at| entries.get(at).copied().unwrap_or(0.0));
        let mut row = Line { edges, ..Line::default() };
        self.columns[..self.last_width].iter_mut().for_each(|column| column.edges[1] = 0.0);
        for (column, &entry) in self.columns.iter_mut().zip(entries) {
            column.edges = [if self.rows.is_empty() { entry } else { column.edges[0] }, entry];
            column.add(entry);
            row.add(entry);
        }
        self.last_width = entries.len();
        self.rows.push(row);
    }

    /// The evidence that the first (`edge` 0) or the last (1) row (`axis` 0) or column (1) is no node.
    pub fn evidence(&self, axis: usize, edge: usize, labels: &[Vec<String>; 2]) -> Change {
        let (crossing, own) = (if axis == 0 { &self.columns } else { &self.rows }, &labels[axis]);
        let (label, inner) = (&own[edge * (own.len() - 1)], &own[1..own.len() - 1]);
        let is_sum = |line: &Line| (2.0 * line.edges[edge] - line.sum).abs() <= 1e-3 * line.sum.abs();
        let are_sums = crossing.iter().all(is_sum) && crossing.iter().filter(|line| line.count > 2).count() >= 3;
        // Whatever has an entry has been sampled, and has a total. The corner of two margins may hold anything.
        let is_on_both_axes = labels[1 - axis].contains(label);
        let covers_all =
            crossing.iter().skip(usize::from(!is_on_both_axes)).all(|line| line.edges[edge] != 0.0 || line.count == 0);
        let is_telling = |label: &String| {
            words::names_a_sum(label) || words::has_word(label, EFFORT) || label.eq_ignore_ascii_case("n")
        };
        match is_telling(label) && 2 * inner.iter().filter(|label| is_telling(label)).count() < inner.len() {
            true if covers_all => Change::PLAIN,
            false if are_sums => Change::LIKELY,
            true if !is_on_both_axes => Change::POSSIBLE,
            _ => Change::NO_SIGN,
        }
    }
}

pub(super) fn question(label: &str, evidence: Change) -> Option<Question> {
    let text = match evidence.is_made() {
        true => message!["left out ", quoted(label), ", which holds sums or the sizes of samples"],
        false => message![quoted(label), " was read as a node, though it may hold sums or the sizes of samples"],
    };
    let leave_out = Answer::new(format!("leave out {}", quoted(label)), [flag_set("ignore", label)]);
    evidence.question(text, leave_out, Answer::new("read it as a node", [flag_named("all-rows")]))
}
