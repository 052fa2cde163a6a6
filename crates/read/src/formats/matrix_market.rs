//! Matrix Market, as coordinates or as a dense array. A matrix that is not square joins two kinds of node.

use hyperlens_graph::{NodeId, flag_set, message, quoted};

use super::definition::{Definition, Layout, starts_in_any_case};
use crate::build::builder::Builder;
use crate::build::values::UNNAMED;
use crate::fault::{Fault, Parsed, fault};
use crate::limits::{self, declared_count};

pub(super) const FORMAT: Definition = Definition {
    has_signature: |clues| starts_in_any_case(clues.text.trim_start().trim_start_matches('%'), "MatrixMarket"),
    has_shape: |clues| clues.extension == "mtx" && has_size_line(clues.text),
    ..Definition::new(Layout::Lines, |text, _, builder| read(text, builder))
};

/// Matrix Market without its banner still starts with rows, columns and entries.
fn has_size_line(text: &str) -> bool {
    let first = text.lines().find(|line| !line.trim().is_empty() && !line.starts_with('%')).unwrap_or_default();
    matches!(first.split_whitespace().take(4).collect::<Vec<_>>()[..], [rows, columns, _] if rows == columns)
}

struct Matrix {
    rows: u64,
    columns: u64,
    entries: u64,
    dense: bool,
    /// Only one triangle is stored.
    symmetric: bool,
    /// The diagonal is not stored either.
    skew: bool,
}

impl Matrix {
    fn new(banner: &str, sizes: &str) -> Parsed<Self> {
        let banner = banner.to_lowercase();
        let says = |word: &str| banner.contains("matrixmarket") && banner.contains(word);
        let (dense, skew, symmetric) = (says("array"), says("skew"), says("symmetric") || says("hermitian"));
        let sizes = sizes.split_whitespace().take(4).map(declared_count).collect::<Option<Vec<u64>>>();
        let (rows, columns, entries) = match (sizes.as_deref(), dense) {
            (Some(&[rows, columns, entries]), false) => (rows, columns, entries),
            (Some(&[rows, columns]), true) => (rows, columns, 0),
            _ => {
                return Err(fault!["the matrix's sizes are expected here";
                    "for a plain list, pass ", flag_set("format", "edge-list")]);
            }
        };
        limits::check_nodes(if rows == columns { rows } else { rows.saturating_add(columns) })?;
        limits::check_links(entries)?;
        let symmetric = symmetric && rows == columns;
        let entries = match (dense, symmetric) {
            (false, _) => entries,
            (true, false) => rows * columns,
            (true, true) => rows * (rows + 1) / 2 - if skew { rows } else { 0 },
        };
        Ok(Self { rows, columns, entries, dense, symmetric, skew: skew && symmetric })
    }

    /// The row at which a dense array's `column` starts.
    fn top(&self, column: u64) -> u64 {
        if self.symmetric { column + u64::from(self.skew) } else { 0 }
    }
}

fn index(word: Option<&str>, count: u64) -> Parsed<u64> {
    let word = word.ok_or_else(|| Fault::new("an entry needs a row and a column"))?;
    let index = declared_count(word).filter(|index| (1..=count).contains(index));
    Ok(index.ok_or_else(|| fault![quoted(word), " is not an index from 1 to {count}"])? - 1)
}

fn read(text: &str, builder: &mut Builder) -> Parsed<()> {
    let mut lines = text.lines().map(str::trim).zip(1..).filter(|(line, _)| !line.is_empty() && !line.starts_with('%'));
    let (sizes, size_line) = lines.next().ok_or_else(|| Fault::new("the file holds no links"))?;
    let banner = text.trim_start().lines().next().unwrap_or_default();
    let matrix = Matrix::new(banner, sizes).map_err(|fault| fault.on_line(size_line))?;
    let found = lines.clone().count() as u64;
    if found != matrix.entries {
        let what = if found < matrix.entries { "the file ends early" } else { "there are too many entries" };
        let as_list = message![flag_set("format", "edge-list"), " ", flag_set("skip", size_line)];
        return Err(fault!["{what}: ", matrix.entries, " are declared here and {found} follow";
            "to take them as they are, pass ", as_list]
        .on_line(size_line));
    }
    let square = matrix.rows == matrix.columns && (matrix.symmetric || builder.sides.asked != Some(true));
    builder.numbered_nodes(if square { "" } else { "row " }, 1, matrix.rows)?;
    builder.numbered_nodes("column ", 1, if square { 0 } else { matrix.columns })?;
    if !square {
        builder.sides.declare(["row", "column"]);
        builder.sides.mark_in_order(matrix.rows, builder.node_count());
    }
    builder.report.directed = square && !matrix.symmetric;

    let (mut next, mut zeros) = ((matrix.top(0), 0), 0);
    let mut read_entry = |line: &str| {
        let mut words = line.split(|letter: char| letter.is_whitespace() || letter == ',').filter(|w| !w.is_empty());
        let (row, column) = if matrix.dense {
            let after =
                if next.0 + 1 < matrix.rows { (next.0 + 1, next.1) } else { (matrix.top(next.1 + 1), next.1 + 1) };
            std::mem::replace(&mut next, after)
        } else {
            (index(words.next(), matrix.rows)?, index(words.next(), matrix.columns)?)
        };
        let value = words.clone().next().map_or("1".into(), |word| word.replace(['D', 'd'], "e"));
        let (mut values, mut zero) = (0, true);
        for word in words {
            let value = word.replace(['D', 'd'], "e").parse::<f64>();
            zero &= value.map_err(|_| Fault::not_a_number(word))? == 0.0;
            values += 1;
        }
        builder.report.link_values |= values > 0;
        if zero && matrix.dense {
            return builder.step();
        }
        zeros += usize::from(zero && values > 0);
        let (row, column) = (row as NodeId, (column + if square { 0 } else { matrix.rows }) as NodeId);
        if matrix.symmetric && builder.links.keeps_directions && row != column {
            builder.link_with(column, row, &[(UNNAMED, &value)])?;
        }
        builder.link_with(row, column, &[(UNNAMED, &value)])
    };
    lines.try_for_each(|(line, number)| read_entry(line).map_err(|fault| fault.on_line(number)))?;
    if builder.values.are_unused() {
        builder.report.warn_of(zeros, "link", |links| message!["kept {links} listed with the value 0"]);
    }
    Ok(())
}
