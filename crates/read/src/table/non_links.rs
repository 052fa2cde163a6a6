//! Finds the rows that say that their pair is not a link: by a label, by a zero, or by MITAB's `Negative`.

use hashbrown::HashSet;
use hyperlens_graph::{counted, flag_named, flag_set, message};

use super::layout::Table;
use super::rows::Row;
use super::words;
use crate::options::ReadOptions;
use crate::options::correction::Correction;
use crate::report::Report;
use crate::text::cells::{is_missing, is_number, number};
use crate::text::condition::Condition;
use crate::text::titles::{listed, plain};

const AFFIRMING: &str = "label labels class y link linked islink haslink edge isedge hasedge exists exist connected \
    isconnected interacts interact interaction interacting positive ispositive outcome truth groundtruth present \
    presence observed binds binding";
const DENYING: &str = "negative isnegative negated absent";
const AMOUNTS: &str = "weight w value count n freq frequency score strength visits";
/// Where MITAB 2.6 and later have `Negative`.
const MITAB_NEGATIVE: usize = 35;

/// Parses a yes or a no in any usual spelling. -1 counts as no.
fn yes_or_no(text: &str) -> Option<bool> {
    let is = |words: &[&str]| words.iter().any(|word| word.eq_ignore_ascii_case(text));
    match number(text) {
        Some(value) => [0.0, -1.0, 1.0].contains(&value).then_some(value == 1.0),
        None if is(&["true", "t", "yes", "y", "pos", "positive"]) => Some(true),
        None => is(&["false", "f", "no", "n", "neg", "negative"]).then_some(false),
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
enum Sign {
    /// A yes or a no. The value is the answer that means "no link".
    Answer(bool),
    /// A zero in a matrix that has been melted into a list, which surely means "no link".
    Zero,
    /// A zero that may be only a weak link.
    UnsureZero,
}

/// The column in which a row can say that its pair is not a link.
#[derive(Debug, Clone, Copy)]
pub struct NonLinkColumn {
    column: usize,
    sign: Sign,
}

impl NonLinkColumn {
    /// Finds the column. `None` if the table has none, or the user has said what to do with it.
    pub fn find(table: &Table, ends: &[usize], options: &ReadOptions) -> Option<Self> {
        let rows = table.body();
        let cells = |column: usize| rows.iter().map(move |row| row.get(column)).filter(|cell| !is_missing(cell));
        // One malformed cell must not turn the other rows into links.
        let mostly = |column: usize, test: fn(&str) -> bool| {
            10 * cells(column).filter(|cell| !test(cell)).count() <= cells(column).count()
        };
        let others = || (0..table.width().max(table.header.len()).min(64)).filter(|column| !ends.contains(column));
        let title = |column: usize| table.header.get(column).map_or(String::new(), |title| plain(title));
        let is_mitab = rows[0].texts().any(|cell| cell.starts_with("psi-mi:"));
        let answer = others().filter(|&column| mostly(column, |cell| yes_or_no(cell).is_some())).find_map(|column| {
            let denies = listed(DENYING, &title(column)) || (is_mitab && column == MITAB_NEGATIVE);
            // Under other headers, -1 is the sign of a link.
            let is_signed = || {
                cells(column).any(|cell| number(cell) == Some(-1.0)) && !listed("label labels class y", &title(column))
            };
            (denies || (listed(AFFIRMING, &title(column)) && !is_signed()))
                .then_some(Self { column, sign: Sign::Answer(denies) })
        });
        let amount = || {
            let is_sole = others().count() == 1 && !table.header.iter().any(|title| words::names_a_time(title));
            let column = others().find(|&column| is_sole || listed(AMOUNTS, &title(column)))?;
            let is_named = listed(AMOUNTS, &title(column));
            let is_binary = cells(column).all(|cell| [Some(0.0), Some(1.0)].contains(&number(cell)));
            let zeros = cells(column).filter(|cell| number(cell) == Some(0.0)).count();
            let [firsts, seconds] = [0, 1].map(|end| cells(ends[end]).collect::<HashSet<_>>().len());
            // The rows cover a whole matrix, or one half of it.
            let is_grid = rows.len() >= 6 && firsts * seconds <= 2 * rows.len();
            let is_melted =
                is_grid && (5 * zeros >= rows.len() || (is_named && zeros > 0 && firsts * seconds == rows.len()));
            let sign = if is_melted { Sign::Zero } else { Sign::UnsureZero };
            let is_amount =
                mostly(column, is_number) && (is_melted || cells(column).all(|cell| !cell.starts_with('-')));
            (is_amount && (is_melted || is_named || is_binary)).then_some(Self { column, sign })
        };
        let is_tested = |found: &Self| {
            let tested = options.conditions.iter().filter_map(|test| Condition::parse(test).ok());
            tested.into_iter().any(|test| {
                table.stated_column(&test.column, "").map_or(table.header.is_empty(), |column| column == found.column)
            })
        };
        answer.or_else(amount).filter(|found| !options.all_rows && !is_tested(found))
    }

    /// Whether `row` says that it is not a link, or at least has a zero.
    pub fn marks(&self, row: &Row) -> bool {
        let cell = row.get(self.column);
        match self.sign {
            Sign::Answer(denial) => yes_or_no(cell) == Some(denial),
            Sign::Zero | Sign::UnsureZero => cell.starts_with(['0', '-']) && number(cell) == Some(0.0),
        }
    }

    pub fn is_sure(&self) -> bool {
        self.sign != Sign::UnsureZero
    }

    /// Whether the column has only 0 and 1. Among pairs to test on, that is the usual way to mark the links.
    pub fn is_a_label(&self, table: &Table) -> bool {
        !table.rows().any(|row| ![Some(0.0), Some(1.0)].contains(&number(row.get(self.column))))
    }

    /// Tells the user that `marked` of the `rows` were marked as no links.
    pub fn add_doubt(&self, table: &Table, marked: usize, rows: usize, report: &mut Report) {
        let (title, some) = (table.column_title(self.column), counted(marked, "row"));
        if self.is_sure() && marked > 0 {
            let doubt = message!["left out {some} whose column {title} says \"no link\"";
                "to keep those, pass ", flag_named("all-rows")];
            report.doubt(doubt, Correction::AllRows);
        } else if 5 * marked >= rows && marked >= 3 && marked < rows {
            let column = table.header.get(self.column).filter(|title| !title.is_empty());
            let column = column.map_or((self.column + 1).to_string(), String::clone);
            let doubt = message!["{some} with 0 in column {title} were read as links";
                "if 0 means no link, pass ", flag_set("where", format!("{column}!=0")), ", and else ",
                flag_named("all-rows")];
            report.doubt(doubt, Correction::WithoutZeros(column));
        }
    }
}
