//! Finds the rows that say that their pair is not a link: by a label, by MITAB's `Negative`, or as the empty entries
//! of a matrix that has been melted into a list.

use hyperlens_graph::{counted, flag_named, flag_set, message};

use super::Context;
use crate::fault::{Parsed, fault};
use crate::question::{Answer, Change, Question};
use crate::table::layout::Table;
use crate::table::profile::{Content, Profile};
use crate::table::rows::Row;
use crate::table::words;
use crate::text::cells::{is_missing, number, yes_or_no};
use crate::text::condition::Condition;
use crate::text::date_order::DateOrder;
use crate::text::results::{RESULT_TITLES, TestResult};
use crate::text::titles::{listed, plain};

const AFFIRMING: &str = "link linked islink haslink edge isedge hasedge exists exist connected isconnected interacts \
    interact interaction interacting positive ispositive truth groundtruth present presence observed binds binding";
/// These say whether a pair is a link in data for machine learning, but can class a row by anything.
const CLASSING: &str = "label labels class y outcome";
const DENYING: &str = "negative isnegative negated absent";
const AMOUNTS: &str = "weight w value count n freq frequency score strength visits";
/// Where MITAB 2.6 and later have `Negative`.
const MITAB_NEGATIVE: usize = 35;

/// How a row says "no link".
#[derive(Debug, Clone, Copy, PartialEq)]
enum Mark {
    /// By this answer to a yes-or-no question.
    Answer(bool),
    Zero,
    /// By any result of a test but that the pair was found.
    NotFound,
    /// By anything that is no entry in a matrix: zero, false or nothing.
    NoEntry,
}

/// The column in which a row can say that its pair is not a link.
#[derive(Debug, Clone, Copy)]
pub(super) struct NonLinks {
    pub column: usize,
    mark: Mark,
    evidence: Change,
}

/// Whether the rows have one pair for each entry of a matrix, or of one half of it.
fn cover_a_matrix(first: &Profile, second: &Profile, is_whole: bool) -> bool {
    let (pairs, sizes) = (first.pairs(second), [first.values.len(), second.values.len()]);
    let (fewer, more) = (sizes[0].min(sizes[1]), sizes[0].max(sizes[1]));
    // The diagonal may be left out, and a sample may stop in the middle of a row.
    let slack = first.shared(second) + if is_whole { 0 } else { more };
    let is_one_half =
        first.shared(second) + 1 >= fewer && pairs.iter().all(|&(a, b)| a == b || !pairs.contains(&(b, a)));
    let other_half =
        if is_one_half { fewer * fewer.saturating_sub(1) / 2 - first.shared(second).min(fewer / 2) } else { 0 };
    let absent = (fewer * more).saturating_sub(pairs.len());
    first.filled >= 6 && (fewer >= 2 || !is_whole) && absent <= slack + other_half
}

impl NonLinks {
    /// The column with the most evidence. `None` if there is none, or the user has said what to do with it.
    pub fn find(table: &Table, ends: &[usize], context: Context) -> Option<Self> {
        let is_other = |column: &usize| {
            !ends.contains(column)
                && table.profiles[*column].content != Content::Empty
                && !table.profiles[*column].counts_rows
        };
        let others: Vec<usize> = (0..table.profiles.len()).filter(is_other).collect();
        let (first, second) = (table.profiles.get(ends[0])?, table.profiles.get(ends[1])?);
        let is_melted = !others.is_empty() && cover_a_matrix(first, second, table.is_sampled_whole());
        let is_mitab = table.body()[0].texts().any(|cell| cell.starts_with("psi-mi:"));
        let weighed = |&column: &usize| {
            let (profile, title) = (&table.profiles[column], plain(table.title(column)));
            let has = |test: fn(f64) -> bool| table.body().iter().any(|row| number(row.get(column)).is_some_and(test));
            let is_entry = listed(AMOUNTS, &title) || (others.len() == 1 && !words::names_a_time(table.title(column)));
            let are_amounts = matches!(profile.content, Content::Wholes | Content::Measures);
            // A label that only sums up another column, as "attack" does "kind of attack", is about the link.
            let sums_up = |other: &Profile| {
                other.content == Content::Names
                    && other.values.len() > 1
                    && !other.is_unique()
                    && other.determines(profile)
            };
            let is_binary = profile.is_yes_or_no && profile.values.len() <= 2;
            // Under such a title, -1 may be a lost match or the sign of a link.
            let are_results = RESULT_TITLES.contains(&title.as_str())
                && !listed(CLASSING, &title)
                && !has(|value| value < 0.0)
                && table.body().iter().all(|row| TestResult::parse(row.name(column), true).is_some());
            let (mark, evidence) = match profile.is_yes_or_no {
                _ if are_results => (Mark::NotFound, Change::PLAIN),
                true if listed(DENYING, &title) || (is_mitab && column == MITAB_NEGATIVE) => {
                    (Mark::Answer(true), Change::PLAIN)
                }
                true if listed(CLASSING, &title) => {
                    let is_about_links = others.iter().any(|&other| other != column && sums_up(&table.profiles[other]));
                    (Mark::Answer(false), if is_about_links { Change::POSSIBLE } else { Change::PLAIN })
                }
                // Under other titles, -1 is the sign of a link.
                true if listed(AFFIRMING, &title) && !has(|value| value < 0.0) => (Mark::Answer(false), Change::PLAIN),
                _ if is_entry && is_melted && (are_amounts || profile.is_yes_or_no) => (Mark::NoEntry, Change::PLAIN),
                _ if !is_entry || !are_amounts || has(|value| value < 0.0) => return None,
                // Among pairs to test on, a lone column of 0 and 1 is the usual way to mark the links.
                _ if is_binary && context.is_node.is_some() => (Mark::Zero, Change::PLAIN),
                _ if is_binary || listed(AMOUNTS, &title) => (Mark::Zero, Change::POSSIBLE),
                _ => return None,
            };
            Some(Self { column, mark, evidence })
        };
        let is_tested = |found: &Self| {
            let tests = context.options.conditions.iter().map(|test| Condition::parse(test, DateOrder::default()));
            tests.flatten().any(|test| {
                table.stated_column(&test.column, "").map_or(table.header.is_empty(), |column| column == found.column)
            })
        };
        let best = others
            .iter()
            .filter_map(weighed)
            .reduce(|best, next| if next.evidence > best.evidence { next } else { best });
        best.filter(|found| !context.options.all_rows && !is_tested(found))
    }

    /// Whether `row` has the mark.
    pub fn apply_to(&self, row: &Row) -> bool {
        let cell = row.get(self.column);
        let is_zero = || cell.starts_with(['0', '-']) && number(cell) == Some(0.0);
        match self.mark {
            Mark::Answer(denial) => yes_or_no(cell) == Some(denial),
            Mark::Zero => is_zero(),
            Mark::NotFound => {
                TestResult::parse(row.name(self.column), true).is_some_and(|own| own != TestResult::Found)
            }
            Mark::NoEntry => {
                is_zero() || is_missing(cell) || (number(cell).is_none() && yes_or_no(cell) == Some(false))
            }
        }
    }

    pub fn are_left_out(self) -> bool {
        self.evidence.is_made()
    }

    /// What to tell the user, once `marked` of all `rows` are known to have the mark.
    pub fn question(&self, table: &Table, marked: usize, rows: usize) -> Parsed<Option<Question>> {
        if marked == rows && self.are_left_out() {
            return Err(fault!["every row says that its pair is no link";
                "to read them as links, pass ", flag_named("all-rows")]);
        }
        let (title, some) = (table.column_title(self.column), counted(marked, "row"));
        let example = table.body().iter().find(|row| self.apply_to(row)).map_or("0", |row| row.get(self.column));
        let text = match self.are_left_out() {
            true if marked > 0 => message!["left out {some} whose column {title} says \"no link\""],
            // A few zeros are just weak links.
            false if 5 * marked >= rows && marked >= 3 && marked < rows => {
                message!["{some} with {example} in column {title} were read as links"]
            }
            _ => return Ok(None),
        };
        let test = flag_set("where", format!("{}!={example}", table.column_name(self.column)));
        let keep = Answer::new("read every row as a link", [flag_named("all-rows")]);
        Ok(self.evidence.question(text, Answer::new("leave those rows out", [test]), keep))
    }
}
