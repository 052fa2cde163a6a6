//! Finds where a matrix would have its labels and its entries, and scores how much the table looks like one.

use hashbrown::HashSet;

use super::matrix::{Matrix, entry, loose_name};
use super::{Scored, as_format, scored};
use crate::fault::{Fault, Parsed};
use crate::options::ReadOptions;
use crate::table::layout::Table;
use crate::table::profile::{PROFILED_COLUMNS, profiles};
use crate::table::rows::Row;
use crate::table::words;
use crate::text::cells::{is_missing, is_number, number};

/// The score of a table that can hardly be anything but a matrix.
pub(super) const CERTAIN: f64 = 14.0;

/// Where the parts of a matrix are.
#[derive(Debug, Default)]
pub(super) struct Layout {
    /// The row of the sample that the entries start on.
    pub first_row: usize,
    /// The label of every column, or none at all.
    pub titles: Vec<String>,
    /// The column that labels the rows.
    pub label_column: Option<usize>,
    /// The columns of entries. Others describe the rows, or number them.
    pub columns: Vec<usize>,
    /// How many columns of words there are besides the labels. Each could be an end of a list.
    word_columns: usize,
    /// Only the entries below the diagonal are given, and no labels above them.
    pub is_triangle: bool,
    /// Every row that has entries has a cell for each column, and with `has_no_blanks` writes something in it.
    is_padded: bool,
    has_no_blanks: bool,
}

impl Layout {
    /// A lower triangle, perhaps below a line that counts its rows, as PHYLIP writes it.
    fn of_triangle(table: &Table) -> Option<Self> {
        let first_row = usize::from(table.sample.first()?.extent() == 1 && is_number(table.sample[0].get(0)));
        let rows = &table.sample[first_row..];
        let grows = rows.len() >= 4 && rows[0].extent() <= 2 && rows.is_sorted_by(|a, b| a.extent() + 1 == b.extent());
        let is_labelled =
            rows.iter().all(|row| !is_number(row.get(0)) && row.texts().skip(1).all(|cell| entry(cell).is_some()));
        (grows && is_labelled).then(|| Self { first_row, label_column: Some(0), is_triangle: true, ..Self::default() })
    }

    fn find(table: &Table, options: &ReadOptions) -> Option<Self> {
        if let Some(triangle) = Self::of_triangle(table) {
            return Some(triangle);
        }
        let top = table.sample.iter().position(|row| row.filled().count() >= 2)?;
        let (head, rest) = table.sample[top..].split_first()?;
        // R writes no title above its row names.
        let is_short = rest.first()?.cells.len() == head.cells.len() + 1;
        let is_word = |text: &str| entry(text).is_none();
        let holds_words = |column: usize| {
            // The words of a footnote say nothing about its column.
            let rest = &rest[..rest.iter().rposition(|row| row.extent() > 1).map_or(0, |last| last + 1)];
            let words = rest.iter().filter(|row| is_word(row.get(column))).count();
            words > if column == 0 { 0 } else { rest.iter().filter(|row| !is_missing(row.get(column))).count() / 2 }
        };
        let counts = head.texts().zip(0..).all(|(text, at): (_, usize)| text == at.to_string());
        let has_header = options.header.or(table.is_in_memory().then_some(true)).unwrap_or_else(|| {
            let heads_entries = (0..head.cells.len()).any(|column| is_word(head.get(column)) && !holds_words(column));
            let has_corner = is_word(head.get(0)) && head.get(0).contains('\\');
            is_short
                || heads_entries
                || has_corner
                || head.get(0).is_empty()
                || (counts && rest.len() == head.cells.len())
        });
        let shift = usize::from(is_short && has_header);
        let width = (head.extent() + shift).max(rest[0].extent().min(head.cells.len()));
        let title = |column: usize| column.checked_sub(shift).map_or("", |own| head.name(own)).to_owned();
        let titles: Vec<String> = (0..if has_header { width } else { 0 }).map(title).collect();
        let rows = &table.sample[top + usize::from(has_header)..];
        let is_at_an_edge = |column: &usize| *column < PROFILED_COLUMNS || column + 4 > width;
        let wordy: Vec<usize> = (0..width).filter(is_at_an_edge).filter(|&column| holds_words(column)).collect();
        let labels: HashSet<String> = titles.iter().map(|title| loose_name(title)).collect();
        let fit = |&column: &usize| {
            let names: HashSet<String> = rows.iter().map(|row| loose_name(row.name(column))).collect();
            (names.intersection(&labels).count(), names.len())
        };
        // Numbers can label the rows too, if the corner is empty or of another kind than the labels beside it.
        let is_first_a_label = titles.first().is_some_and(|corner| {
            let is_key = words::names_a_key(corner) || words::names_an_identifier(corner);
            let is_apart =
                is_key || (titles.len() > 2 && titles[1..titles.len() - 1].iter().all(|title| is_number(title)));
            let counts_rows = || rows.len() > 2 && profiles(rows).first().is_some_and(|first| first.counts_rows);
            let has_labels = || rows.iter().any(|row| !row.get(0).is_empty());
            (corner.is_empty() && has_labels()) || (is_word(corner) && (is_apart || counts_rows()))
        });
        let label_column = wordy.iter().copied().rev().max_by_key(fit).or(is_first_a_label.then_some(0));
        let is_untitled = |column: usize| titles.get(column).is_some_and(String::is_empty);
        let holds_entries = |&column: &usize| {
            !wordy.contains(&column) && label_column != Some(column) && (column > 0 || !is_untitled(0))
        };
        let columns: Vec<usize> = (0..width).filter(holds_entries).collect();
        let filled = |row: &Row| columns.iter().filter(|&&column| !row.get(column).is_empty()).count();
        let is_padded = rows.iter().all(|row| row.cells.len() >= width || filled(row) == 0);
        let has_no_blanks = rows.iter().all(|row| [0, columns.len()].contains(&filled(row)));
        let (first_row, word_columns) = (top + usize::from(has_header), wordy.len().saturating_sub(1));
        Some(Self {
            first_row,
            titles,
            label_column,
            columns,
            word_columns,
            is_triangle: false,
            is_padded,
            has_no_blanks,
        })
    }

    pub fn cells<'r>(&self, row: &'r Row) -> impl Iterator<Item = &'r str> {
        self.columns.iter().map(|&column| row.get(column))
    }

    /// Whether `row` is a heading or a footnote: it has words alone, where a node without links would have more.
    pub fn is_note(&self, row: &Row) -> bool {
        let stands_out = self.has_no_blanks || (self.is_padded && row.cells.len() == 1);
        stands_out && self.cells(row).all(str::is_empty) && !self.titles.iter().any(|title| title == row.name(0))
    }

    /// The sampled rows of entries, without any footnotes.
    fn body<'t>(&self, table: &'t Table) -> &'t [Row<'t>] {
        let rows = &table.sample[self.first_row..];
        &rows[..rows.iter().rposition(|row| !self.is_note(row)).map_or(0, |last| last + 1)]
    }

    /// Whether the rows and the columns have the same labels, or mostly so.
    fn is_labelled_alike(&self, row_labels: &HashSet<String>) -> bool {
        let titles = self.columns.iter().filter_map(|&column| self.titles.get(column));
        let column_labels: HashSet<String> = titles.map(|title| loose_name(title)).collect();
        let shared = row_labels.intersection(&column_labels).count();
        // Numbers are alike by chance, so every row needs its column.
        let are_numbers = row_labels.iter().all(|label| is_number(label));
        shared >= 2
            && if are_numbers {
                shared == row_labels.len()
            } else {
                2 * shared >= row_labels.len().min(column_labels.len())
            }
    }

    /// Whether the columns all hold amounts of one kind, so that the first two are no ids.
    fn are_counts(&self, rows: &[Row]) -> bool {
        let (width, values) = (self.columns.len(), |at: usize| rows.iter().map(move |row| (row, at)));
        let values = |at: usize| values(at).map(|(row, at)| number(row.get(self.columns[at])).unwrap_or(-1.0));
        if width < 5 || rows.len() < 3 || (0..width).flat_map(values).any(|value| value < 0.0) {
            return false;
        }
        let zeros = |at: usize| values(at).filter(|&value| value == 0.0).count();
        let greatest = |at: usize| values(at).fold(0.0, f64::max);
        // As ends, two zeros would be a loop.
        let has_a_loop = values(0).zip(values(1)).any(|ends| ends == (0.0, 0.0));
        let has_zeros = 2 * (0..width).filter(|&at| zeros(at) > 0).count() > width;
        let scale = greatest(0).max(greatest(1));
        let alike = (0..width).filter(|&at| (scale / 5.0..=scale * 5.0).contains(&greatest(at))).count();
        4 * alike >= 3 * width && (width >= 8 || (has_zeros && (has_a_loop || 4 * zeros(1) >= rows.len())))
    }

    /// Whether a table as high as it is wide has the diagonal or the symmetry of an adjacency matrix.
    pub fn is_square(&self, table: &Table) -> bool {
        let (rows, width, mut height) = (self.body(table), self.columns.len(), 0);
        let is_too_high =
            table.rows_from(self.first_row).any(|row| (height += usize::from(!self.is_note(row)), height > width).1);
        if is_too_high || height < width || width < 3 {
            return false;
        }
        let at = |row: usize, column: usize| rows[row].get(self.columns[column]);
        let is_hollow = (0..rows.len()).all(|node| entry(at(node, node)) == Some(0.0));
        let is_symmetric = (0..rows.len()).all(|a| (0..a).all(|b| at(a, b) == at(b, a)));
        if width == 3 {
            is_hollow && is_symmetric
        } else {
            is_hollow || is_symmetric || (width > 4 && self.titles.is_empty())
        }
    }

    fn score(&self, table: &Table, options: &ReadOptions, best_list: f64) -> Option<f64> {
        let (rows, width) = (self.body(table), self.columns.len());
        let share = |test: &dyn Fn(&str) -> bool| {
            rows.iter().flat_map(|row| self.cells(row)).filter(|cell| test(cell)).count() as f64
                / (rows.len() * width) as f64
        };
        let labels = self.label_column.map(|column| rows.iter().map(move |row| row.name(column)));
        let distinct: HashSet<String> = labels.iter().cloned().flatten().map(loose_name).collect();
        let are_distinct = labels.is_none() || 10 * distinct.len() >= 9 * rows.len();
        let zeros = share(&|cell| entry(cell) == Some(0.0));
        let has_entries = zeros < 1.0 && share(&|cell| entry(cell).is_none()) <= 0.2;
        if self.is_triangle {
            return Some(CERTAIN);
        } else if width < self.word_columns.max(2) || rows.len() < 2 || !are_distinct || !has_entries {
            return None;
        }
        let titles = || self.columns.iter().filter_map(|&column| self.titles.get(column)).map(String::as_str);
        let names_ends = words::has_likely_ends(titles());
        if self.is_labelled_alike(&distinct) {
            return Some(if names_ends { CERTAIN } else { CERTAIN.max(best_list + 3.0) });
        } else if names_ends || rows.iter().any(|row| self.columns.last().is_some_and(|&last| row.cells.len() <= last))
        {
            return None;
        }
        let is_binary = width >= 3 && share(&|cell| matches!(entry(cell), Some(0.0 | 1.0))) == 1.0;
        let is_sparse = zeros >= 0.25;
        let has_corner = self.label_column.and_then(|column| self.titles.get(column));
        // pandas numbers the columns of a list too, from 0.
        let may_be_list = self.titles.first().is_some_and(String::is_empty)
            && titles().next() == Some("0")
            && (width < 4 || !is_sparse);
        let are_numbered = has_corner.is_some() && !may_be_list && titles().take(width - 1).all(is_number);
        let is_pivot = has_corner.is_some_and(|corner| corner.contains('\\')) || (are_numbered && zeros > 0.0);
        let is_cornered = has_corner.is_some_and(String::is_empty);
        let has_named_rows = labels.into_iter().flatten().any(|label| !is_number(label) && !is_missing(label));
        let value_columns = titles().take(PROFILED_COLUMNS).filter(|title| words::names_a_value(title)).count();
        let against = 4.0 * self.word_columns.min(2) as f64 + 6.0 * value_columns as f64 / width as f64;
        let score = if (has_corner.is_none() && self.is_square(table)) || is_pivot {
            CERTAIN - 2.0
        } else if is_binary {
            CERTAIN - 4.0
        } else if has_named_rows && (is_sparse || (zeros > 0.0 && is_cornered)) {
            4.0 * f64::from(is_cornered) + 4.0 * f64::from(is_sparse) + (width as f64).log2() - 2.0
        } else if has_named_rows || are_numbered || self.are_counts(rows) {
            // Such numbers could as well describe nodes or links, so the matrix never wins clearly.
            let is_keyed = self.titles.first().is_some_and(|title| words::names_a_key(title));
            best_list + if (width >= 4 && !is_keyed) || is_cornered { 1.0 } else { -1.0 }
        } else {
            return None;
        };
        Some(score - against + 2.0 * f64::from(options.two_mode == Some(true)))
    }
}

pub(super) fn candidate(table: &Table, options: &ReadOptions, best_list: f64) -> Option<Scored> {
    let layout = Layout::find(table, options)?;
    let score = layout.score(table, options, best_list)?;
    Some(scored(Matrix::new(layout), score, as_format("read it as a matrix", "matrix")))
}

/// The matrix in a table that the user says is one.
pub(super) fn stated(table: &Table, options: &ReadOptions) -> Parsed<Matrix> {
    table.rows().for_each(|_| Ok(()))?;
    let layout = Layout::find(table, options).filter(|layout| layout.is_triangle || !layout.columns.is_empty());
    layout.map(Matrix::new).ok_or_else(|| Fault::new("a matrix needs at least two rows, and a column of numbers"))
}
