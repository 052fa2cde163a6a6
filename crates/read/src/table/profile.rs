//! What each column of a table holds. Every guess about the table is made from these profiles.

use hashbrown::{HashMap, HashSet};

use super::rows::{Cell, Row};
use crate::text::cells::{is_date, is_missing, number, yes_or_no};
use crate::text::commas::could_group_thousands;

/// Columns further right than this are not profiled. Only a matrix uses them.
pub(super) const PROFILED_COLUMNS: usize = 64;
/// It takes this many rows for a column that counts 1, 2, 3 to be more than chance.
const LEAST_COUNTED_ROWS: usize = 8;

/// What most of a column's cells are.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Content {
    Empty,
    Names,
    /// Whole numbers, which may be names too.
    Wholes,
    /// Whole numbers in the range of Unix times.
    UnixTimes,
    Dates,
    /// Fractions or dictionaries, which describe something and do not name it.
    Measures,
}

/// The sampled cells of one column.
#[derive(Debug)]
pub struct Profile {
    pub content: Content,
    /// For each row, a number that equal cells share throughout the table. `None` for a missing value.
    pub cells: Vec<Option<u32>>,
    /// The distinct numbers in `cells`.
    pub values: HashSet<u32>,
    /// How many cells are not missing.
    pub filled: usize,
    /// Nearly all cells are true or false, in words or as 0 and 1.
    pub is_yes_or_no: bool,
    /// The cells are numbers that never fall.
    pub ascends: bool,
    /// The cells count the rows, from 0 or from 1.
    pub counts_rows: bool,
}

/// The profile of each column of `rows`.
pub(super) fn profiles(rows: &[Row]) -> Vec<Profile> {
    let mut numbering = HashMap::new();
    let width = rows.iter().map(Row::extent).max().unwrap_or(0).min(PROFILED_COLUMNS);
    (0..width).map(|column| Profile::new(rows, column, &mut numbering)).collect()
}

impl Profile {
    fn new<'r>(rows: &'r [Row], column: usize, numbering: &mut HashMap<&'r str, u32>) -> Self {
        // Quotes make a name of a word such as NA.
        let is_given = |cell: &&Cell| !cell.text.is_empty() && (cell.quoted || !is_missing(&cell.text));
        let given = || rows.iter().map(|row| row.cells.get(column).filter(is_given).map(|cell| &*cell.text));
        let mut numbered = |text: &'r str| {
            let next = numbering.len() as u32;
            *numbering.entry(text).or_insert(next)
        };
        let cells: Vec<Option<u32>> = given().map(|cell| cell.map(&mut numbered)).collect();
        let texts: Vec<&str> = given().flatten().collect();
        let amount = |text: &&str| number(text).or_else(|| could_group_thousands(text).then_some(f64::MIN_POSITIVE));
        let numbers: Vec<f64> = texts.iter().filter_map(amount).collect();
        // A few malformed cells must not change what a column is.
        let are_most = |count: usize| 10 * count > 8 * texts.len();
        let most = |test: fn(&str) -> bool| are_most(texts.iter().filter(|text| test(text)).count());
        let is_unix_time = |number: &f64| (2e8..4e9).contains(number) || (2e11..4e12).contains(number);
        let content = match are_most(numbers.len()) {
            _ if texts.is_empty() => Content::Empty,
            true if 10 * numbers.iter().filter(|number| number.fract() != 0.0).count() > texts.len() => {
                Content::Measures
            }
            true if numbers.iter().all(is_unix_time) => Content::UnixTimes,
            true => Content::Wholes,
            false if most(is_date) => Content::Dates,
            false if most(|text| text.starts_with('{')) => Content::Measures,
            false => Content::Names,
        };
        let ascends = are_most(numbers.len()) && numbers.is_sorted();
        Self {
            content,
            values: cells.iter().flatten().copied().collect(),
            cells,
            filled: texts.len(),
            is_yes_or_no: most(|text| yes_or_no(text).is_some()),
            ascends,
            counts_rows: ascends && (0.0..=1.0).contains(&numbers[0]) && numbers.is_sorted_by(|a, b| a + 1.0 == *b),
        }
    }

    pub fn is_whole(&self) -> bool {
        matches!(self.content, Content::Wholes | Content::UnixTimes)
    }

    /// Whether no two rows have the same value.
    pub fn is_unique(&self) -> bool {
        self.values.len() == self.filled
    }

    pub fn is_row_numbers(&self) -> bool {
        self.counts_rows && self.filled >= LEAST_COUNTED_ROWS
    }

    /// The share of the rows that have no value.
    pub fn missing_share(&self) -> f64 {
        1.0 - self.filled as f64 / self.cells.len() as f64
    }

    /// How many distinct values `other` has too.
    pub fn shared(&self, other: &Self) -> usize {
        self.values.intersection(&other.values).count()
    }

    /// The distinct pairs of values that rows have in this column and `other`.
    pub fn pairs(&self, other: &Self) -> HashSet<(u32, u32)> {
        self.cells.iter().zip(&other.cells).filter_map(|(a, b)| a.zip(*b)).collect()
    }

    /// The share of the filled cells whose value also occurs in `other`.
    pub fn share_within(&self, other: &Self) -> f64 {
        self.cells.iter().flatten().filter(|cell| other.values.contains(*cell)).count() as f64 / self.filled as f64
    }

    /// Whether `other` only describes or renames this column's values, as a symbol does a gene's id.
    pub fn determines(&self, other: &Self) -> bool {
        // Where no value repeats, any column would seem to follow from this one.
        let can_tell = !self.is_unique() || other.is_unique();
        can_tell && self.filled >= other.filled && 10 * self.pairs(other).len() <= 11 * self.values.len()
    }

    /// What the cells are, for people.
    pub fn description(&self) -> &'static str {
        match self.content {
            Content::Empty => "nothing",
            _ if self.missing_share() > 0.8 => "mostly nothing",
            _ if self.values.len() == 1 && self.filled > 1 => "one value",
            _ if self.is_row_numbers() => "row numbers",
            _ if self.is_yes_or_no => "yes or no",
            Content::Names if self.values.len() <= 5 && 4 * self.values.len() <= self.filled => "a few words",
            Content::Names => "names",
            Content::Wholes | Content::UnixTimes => "whole numbers",
            Content::Dates => "dates",
            Content::Measures => "measures",
        }
    }
}
