//! Adjacency matrices, with or without labels.

use std::ops::Range;

use hashbrown::HashSet;
use hyperlens_graph::{flag_named, flag_set, quoted};

use super::layout::Table;
use super::rows::Row;
use crate::build::builder::Builder;
use crate::build::values::UNNAMED;
use crate::fault::{Parsed, fault};
use crate::options::{Format, ReadOptions};
use crate::text::cells::{is_missing, is_number, number};

/// Whether a cell marks a link; `None` if it cannot be an entry of a matrix.
fn entry(text: &str) -> Option<bool> {
    match text {
        "0" | "." | "FALSE" | "False" | "false" => Some(false),
        "1" | "x" | "X" | "TRUE" | "True" | "true" => Some(true),
        _ if is_missing(text) => Some(false),
        _ => number(text).map(|value| value != 0.0),
    }
}

/// Where a matrix's labels are.
#[derive(Debug, Clone, Copy)]
struct Shape {
    /// The row of the sample that the matrix starts on.
    top: usize,
    /// The cell of that row at which the column labels start, if it holds them.
    column_labels: Option<usize>,
    row_labels: bool,
}

impl Shape {
    fn first_row(self) -> usize {
        self.top + usize::from(self.column_labels.is_some())
    }
}

/// Whether most cells could be entries of a matrix. A few malformed ones are allowed, as reading will name them.
fn mostly_entries(rows: &[Row], from: usize) -> bool {
    let cells = || rows.iter().flat_map(|row| row.texts().skip(from));
    5 * cells().filter(|text| entry(text).is_none()).count() < cells().count()
}

/// Whether the `columns` all hold amounts of one kind, so that the first two are no ids.
fn are_counts(rows: &[Row], columns: Range<usize>) -> bool {
    let (first, width) = (columns.start, columns.len());
    let values = |column: usize| rows.iter().map(move |row| number(row.get(column)).unwrap_or(-1.0));
    if width < 5 || rows.len() < 3 || columns.clone().flat_map(values).any(|value| value < 0.0) {
        return false;
    }
    let zeros = |column: usize| values(column).filter(|&value| value == 0.0).count();
    let greatest = |column: usize| values(column).fold(0.0, f64::max);
    // As ends, two zeros would be a loop.
    let has_a_loop = values(first).zip(values(first + 1)).any(|ends| ends == (0.0, 0.0));
    let has_zeros = 2 * columns.clone().filter(|&column| zeros(column) > 0).count() > width;
    let scale = greatest(first).max(greatest(first + 1));
    let alike = columns.filter(|&column| (scale / 5.0..=scale * 5.0).contains(&greatest(column))).count();
    4 * alike >= 3 * width && (width >= 8 || (has_zeros && (has_a_loop || 4 * zeros(first + 1) >= rows.len())))
}

impl Table<'_> {
    /// Where the labels are, if the table could be a matrix at all.
    fn matrix_shape(&self, stated_header: Option<bool>) -> Option<Shape> {
        let top = self.sample.iter().position(|row| row.filled().count() >= 2)?;
        let (head, rest) = self.sample[top..].split_first()?;
        let short = rest.first()?.cells.len() == head.cells.len() + 1;
        let corner = head.get(0).is_empty() || entry(head.get(0)).is_none();
        let words = head.texts().skip(1).any(|text| entry(text).is_none());
        let named_rows = rest.iter().any(|row| entry(row.get(0)).is_none());
        let numbered = |row: &Row| row.texts().zip(0..).all(|(text, at): (_, usize)| text == at.to_string());
        let square_below = numbered(head) && rest.len() == head.cells.len();
        let header = stated_header
            .unwrap_or(short || words || square_below || head.get(0).is_empty() || (corner && !named_rows));
        let repeats_labels = rest.iter().all(|row| head.texts().any(|label| label == row.get(0)));
        let row_labels = named_rows || short || (header && corner && (repeats_labels || head.get(0).is_empty()));
        let shape = Shape { top, column_labels: header.then_some(usize::from(row_labels && !short)), row_labels };
        mostly_entries(&self.sample[shape.first_row()..], usize::from(row_labels)).then_some(shape)
    }

    /// Whether this is a matrix. One between two kinds of node could also be a list, so the user has to say.
    pub fn reads_as_matrix(&self, options: &ReadOptions) -> Parsed<bool> {
        if options.columns.is_some() || options.format == Some(Format::Table) {
            return Ok(false);
        }
        let square = self.matrix_shape(options.header).map_or(Ok(false), |shape| self.is_square(shape, options))?;
        match self.sample.iter().take(5).position(|row| self.labels_a_column(row)).filter(|_| !square) {
            Some(index) => Err(fault!["this looks like an adjacency matrix with other rows or columns in it";
                "keep only the labels, on top and on the left, and the entries, or pass ", flag_set("columns", "A,B"),
                " if it is a list of links"]
            .on_line(self.sample[index].line)),
            None => Ok(square),
        }
    }

    /// Whether the words of `head` also run down one column, once each, beside numbers.
    fn labels_a_column(&self, head: &Row) -> bool {
        let labels: HashSet<&str> = head.texts().filter(|text| entry(text).is_none()).collect();
        let below = &self.sample[self.sample.partition_point(|row| row.line <= head.line)..];
        let holds_labels = |column: usize| {
            let found: Vec<&str> =
                below.iter().map(|row| row.get(column)).filter(|text| labels.contains(text)).collect();
            found.len() >= 3
                && 2 * found.len() > below.len()
                && found.iter().collect::<HashSet<_>>().len() == found.len()
        };
        let numbers = |row: &Row| row.texts().filter(|text| entry(text).is_some()).count() >= 3;
        labels.len() >= 3 && below.iter().any(numbers) && (0..head.cells.len().min(64)).any(holds_labels)
    }

    fn is_square(&self, shape: Shape, options: &ReadOptions) -> Parsed<bool> {
        let (head, rows) = (&self.sample[shape.top], &self.sample[shape.first_row()..]);
        let skip = usize::from(shape.row_labels);
        let width = shape.column_labels.map_or(head.extent() - skip, |from| head.extent() - from);
        let row_labels: HashSet<&str> = rows.iter().map(|row| row.get(0)).collect();
        let distinct_rows = row_labels.len() == rows.len();
        if let (Some(from), true) = (shape.column_labels, shape.row_labels) {
            let columns: HashSet<&str> = head.texts().skip(from).collect();
            if width >= 2 && rows.len() >= 2 && distinct_rows && row_labels.is_subset(&columns) {
                return Ok(true);
            }
        }
        let cells = || rows.iter().flat_map(|row| (skip..skip + width).map(|column| row.get(column)));
        let binary =
            cells().all(|text| entry(text).is_some() && number(text).is_none_or(|value| value == 0.0 || value == 1.0));
        let mut count = 0;
        let too_long = self.rows_from(shape.first_row()).any(|_| (count += 1, count > width).1);
        let named_ends = shape.column_labels.is_some() && super::words::has_usual_ends(head);
        if width < 3 || named_ends {
            return Ok(false);
        }
        let labels_stray = !shape.row_labels && shape.column_labels.is_some() && self.labels_a_column(head);
        let labelled_twice = shape.row_labels && shape.column_labels.is_some();
        if !too_long && count == width && !labels_stray && !labelled_twice {
            let at = |row: usize, column: usize| rows[row].get(skip + column);
            let hollow = (0..rows.len()).all(|node| entry(at(node, node)) == Some(false));
            let symmetric = (0..rows.len()).all(|a| (0..a).all(|b| at(a, b) == at(b, a)));
            let even = rows.iter().all(|row| row.extent() == skip + width);
            if even && (binary || (hollow && (symmetric || width > 3)) || (width > 4 && shape.column_labels.is_none()))
            {
                return Ok(true);
            }
        }
        let sparse = 2 * cells().filter(|text| entry(text) == Some(false)).count() > rows.len() * width;
        let filled_out = rows.iter().all(|row| row.cells.len() >= skip + width);
        if rows.len() >= 2
            && filled_out
            && (binary || are_counts(rows, skip..skip + width) || (sparse && shape.row_labels))
            && (distinct_rows || !shape.row_labels)
        {
            if options.two_mode == Some(true) {
                return Ok(true);
            }
            return Err(fault!["this looks like a matrix whose rows and columns are different nodes";
                "pass ", flag_set("format", "matrix"), " or ", flag_named("two-mode"), " to read it so, or ",
                flag_set("columns", "A,B"), " if it is a list of links"]);
        }
        Ok(false)
    }
}

/// Links row to column wherever the entry is not zero. Rows and columns with the same label are one node, except
/// under `--two-mode`.
pub(crate) fn read_matrix(table: &Table, options: &ReadOptions, builder: &mut Builder) -> Parsed<()> {
    let fallback = Shape { top: 0, column_labels: Some(1), row_labels: true };
    let shape = table.matrix_shape(options.header).unwrap_or(fallback);
    let Some(head) = table.sample.get(shape.top) else { return Ok(()) };
    builder.report.format = Format::Matrix;
    builder.report.skipped_rows += shape.top;
    let skip = usize::from(shape.row_labels);
    let mut row_names = Vec::new();
    table.rows_from(shape.first_row()).for_each(|row| {
        row_names.push(if shape.row_labels { row.name(0).to_owned() } else { (row_names.len() + 1).to_string() });
        builder.step()
    })?;
    let width = head.extent().saturating_sub(shape.column_labels.unwrap_or(skip));
    let is_two_mode = builder.sides.asked == Some(true);
    let square = row_names.len() == width && !is_two_mode;
    let column_names: Vec<String> = match shape.column_labels {
        Some(from) => (from..from + width).map(|column| head.name(column).to_owned()).collect(),
        None if square => row_names.clone(),
        None => (1..=width).map(|column| format!("column {column}")).collect(),
    };
    if !shape.row_labels {
        row_names = if square { column_names.clone() } else { row_names.iter().map(|n| format!("row {n}")).collect() };
    }
    let corner = if shape.column_labels == Some(1) { head.name(0) } else { "" };
    builder.sides.declare([if corner.is_empty() { "row" } else { corner }, "column"]);
    builder.sides.are_kept_apart = is_two_mode;
    let columns = column_names.iter().map(|name| builder.node_on(1, name)).collect::<Parsed<Vec<_>>>();
    let columns = columns.map_err(|fault| fault.on_line(head.line))?;
    if builder.node_count() < columns.len() {
        return Err(fault!["two columns of the matrix have the same label"; "give each its own"].on_line(head.line));
    }
    let mut names = row_names.iter();
    table.rows_from(shape.first_row()).for_each(|row| {
        let node = builder.node_on(0, names.next().map_or("", String::as_str))?;
        if row.extent() > skip + width {
            return Err(fault!["the row has more entries than the matrix has columns, which is {width}"]);
        }
        for (text, &column) in row.texts().skip(skip).zip(&columns) {
            if entry(text).ok_or_else(|| fault![quoted(text), " is not a number, as a matrix needs"])? {
                builder.report.link_values |= number(text).is_some_and(|value| value != 1.0);
                builder.link_with(node, column, &[(UNNAMED, if is_number(text) { text } else { "1" })])?;
            }
            builder.step()?;
        }
        Ok(())
    })
}
