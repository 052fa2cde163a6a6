//! The layouts that a table can have. Each is a [`Reading`] that scores itself, and [`choose`] takes the best.
//!
//! | layout | scored in | read in |
//! |---|---|---|
//! | A list with two columns of ends | `ends.rs` | `list.rs` |
//! | A melted matrix, or a list with rows that are no links | `non_links.rs` | `list.rs` |
//! | Lists of partners, in one cell, in several columns or along the row | `partners.rs` | `list.rs`, `partners.rs` |
//! | A matrix | `matrix_layout.rs` | `matrix.rs`, `margins.rs` |
//! | Two rows with a link in each column | `two_rows.rs` | `two_rows.rs` |

mod ends;
mod list;
mod margins;
mod matrix;
mod matrix_layout;
mod non_links;
mod partners;
mod two_rows;

use hyperlens_graph::{flag_set, message};

use super::layout::Table;
use super::rows::Row;
use crate::fault::{Fault, Parsed};
use crate::options::{Format, ReadOptions};
use crate::question::{Answer, Candidate, Question, best_of};
use crate::report::{Report, Role};
pub(crate) use list::List;

/// A reading that scores less than this is asked about, even if it has no rival.
const WEAK: f64 = -3.0;
/// A table whose best reading scores less than this is refused.
const HOPELESS: f64 = -7.0;

/// What the caller knows beside the table.
#[derive(Clone, Copy)]
pub(crate) struct Context<'c> {
    pub options: &'c ReadOptions,
    /// For a table of pairs that goes with a network: whether a name is one of its nodes.
    pub is_node: Option<&'c dyn Fn(&str) -> bool>,
}

impl<'c> Context<'c> {
    pub fn of(options: &'c ReadOptions) -> Self {
        Self { options, is_node: None }
    }

    /// The column that `--types` names, which holds no ends and marks no non-links.
    fn kind_column(&self, table: &Table) -> Option<usize> {
        table.stated_column(self.options.types.as_deref()?, "types").ok()
    }
}

/// A link as a reading finds it, or a node alone if one end is `None`.
pub(crate) struct Entry<'r> {
    pub row: &'r Row<'r>,
    pub ends: [Option<&'r str>; 2],
    /// The entry of a matrix. In a list, the values stand beside the ends in `row`.
    pub value: Option<&'r str>,
    /// False if the row says that its pair is no link.
    pub is_link: bool,
}

impl<'r> Entry<'r> {
    fn new(row: &'r Row<'r>, ends: [Option<&'r str>; 2]) -> Self {
        Self { row, ends, value: None, is_link: true }
    }
}

pub(crate) type Visit<'v> = &'v mut dyn FnMut(Entry) -> Parsed<()>;

/// One way to find links in a table.
pub(crate) trait Reading {
    /// Looks closer, once it is chosen. It leaves the table's header as it reads it, and its questions in the report.
    fn settle(&mut self, table: &mut Table, context: Context) -> Parsed<()>;

    fn role(&self, column: usize) -> Role;

    /// Gives `visit` every link and lone node. Returns what was noticed on the way.
    fn for_each(&self, table: &Table, visit: Visit) -> Parsed<Report>;

    fn format(&self) -> Format {
        Format::Table
    }

    /// The names of the two sides if the layout itself has two, and whether one name on both is two nodes.
    fn sides(&self) -> Option<([&str; 2], bool)> {
        None
    }

    fn as_list(&self) -> Option<&List> {
        None
    }
}

type Scored = Candidate<Box<dyn Reading>>;

fn scored(reading: impl Reading + 'static, score: f64, answer: Answer) -> Scored {
    Candidate { value: Box::new(reading), score, answer }
}

/// Every reading that `table` could have. It first finds the header that a list would have, and profiles the columns.
fn candidates(table: &mut Table, context: Context) -> Parsed<Vec<Scored>> {
    let options = context.options;
    table.find_link_header(context)?;
    if table.body().is_empty() {
        table.rows().for_each(|_| Ok(()))?;
        return Err(Fault::new("the file holds no links"));
    }
    if let Some(stated) = &options.columns {
        return Ok(vec![List::between(table.stated_ends(stated)?).scored(table, 0.0)]);
    }
    let mut all = ends::candidates(table, context);
    if context.kind_column(table).is_some() {
        return Ok(all);
    }
    // These layouts have cells that a list could have too, so their evidence is counted from the best list's score.
    let best_list = all.iter().map(|list| list.score).fold(WEAK - 1.5, f64::max);
    all.extend(partners::in_several_columns(table, best_list));
    if options.format != Some(Format::Table) {
        all.extend(partners::along_the_rows(table, best_list));
        all.extend(two_rows::candidate(table, options, best_list));
        all.extend(matrix_layout::candidate(table, options, best_list));
    }
    Ok(all)
}

/// How much `text` looks like a network: the score of its best reading.
pub(crate) fn network_score(text: &str, options: &ReadOptions) -> f64 {
    let readings = Table::new(text, options).and_then(|mut table| candidates(&mut table, Context::of(options)));
    readings.iter().flatten().map(|reading| reading.score).fold(HOPELESS, f64::max)
}

/// The reading that the options ask for, or else the best one.
pub(crate) fn choose(table: &mut Table, context: Context) -> Parsed<Box<dyn Reading>> {
    let mut reading: Box<dyn Reading> = match context.options.format {
        Some(Format::Matrix) => Box::new(matrix_layout::stated(table, context.options)?),
        Some(Format::AdjacencyList) => Box::new(partners::Neighbours::default()),
        _ => guess(table, context)?,
    };
    reading.settle(table, context).map(|()| reading)
}

fn guess(table: &mut Table, context: Context) -> Parsed<Box<dyn Reading>> {
    let earlier_questions = table.report.questions.len();
    let differs = |table: &Table, best: &dyn Reading, rival: &dyn Reading| match (best.as_list(), rival.as_list()) {
        (Some(best), Some(rival)) => best.differs_from(rival, table),
        _ => true,
    };
    let winner = best_of(candidates(table, context)?, |best, rival| differs(table, &**best, &**rival));
    let winner = winner.filter(|(best, _)| best.score >= HOPELESS);
    match winner.as_ref().map(|(best, _)| best.value.as_list()) {
        // Only a list has the header that was found above, so only a list keeps the doubts about it.
        Some(None) => table.report.questions.truncate(earlier_questions),
        _ if context.options.columns.is_some() => {}
        list => ends::refuse_other_tables(table, list.flatten())?,
    }
    let (best, rivals) = winner.ok_or_else(|| ends::no_ends(table))?;
    let taken = &best.answer.action;
    if !rivals.is_empty() {
        let text = message!["the table can be read in more than one way, and the likeliest is to {taken}"];
        table.report.ask(Question::open(text, [best.answer].into_iter().chain(rivals)));
    } else if best.score < WEAK {
        let text = message!["the table does not look much like a network, and the best guess is to {taken}"];
        table.report.ask(Question::open(text, [best.answer]));
    }
    Ok(best.value)
}

/// The answer that asks for `format`.
fn as_format(action: &str, format: &str) -> Answer {
    Answer::new(action, [flag_set("format", format)])
}
