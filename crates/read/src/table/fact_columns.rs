//! Which of a node table's columns make each attribute, and what their cells must be.

use std::ops::Range;

use hyperlens_graph::{Form, quoted};

use super::layout::Table;
use super::rows::Row;
use crate::build::attributes::MAX_ATTRIBUTES;
use crate::fault::{Parsed, fault};
use crate::text::cells::{finite, is_missing, is_number};

/// This many numeric columns in a row, with titles such as `PC1`, are surely a vector.
const LEAST_NUMBERED: usize = 4;
/// In a table with too many columns to keep apart, this many numeric ones in a row become one attribute.
const LEAST_JOINED: usize = 8;

pub(super) struct FactColumn {
    pub title: String,
    columns: Range<usize>,
    rule: Rule,
}

#[derive(Clone, Copy, PartialEq)]
enum Rule {
    Any,
    /// Each cell is a vector, or one number of a vector.
    Only(Form),
    /// The columns' numbers are joined into one vector.
    Vector,
    /// The columns hold 0 or 1, and the titles of those with a 1 are the tags.
    Tags,
}

/// The attributes in `table`, apart from the `skipped` columns.
pub(super) fn fact_columns(table: &Table, skipped: &[usize]) -> Vec<FactColumn> {
    let width = table.body().iter().map(Row::extent).max().unwrap_or(0).max(table.header.len());
    let cells = |column: usize| table.body().iter().map(move |row| row.name(column)).filter(|cell| !is_missing(cell));
    let is_numeric = |column: usize| {
        !skipped.contains(&column)
            && 3 * cells(column).filter(|cell| is_number(cell)).count() >= 2 * cells(column).count()
    };
    let stem = |column: usize| table.title(column).trim_end_matches(|letter: char| letter.is_ascii_digit());
    let is_too_wide = width > MAX_ATTRIBUTES;
    let kinds: Vec<_> = (0..width).map(|column| (column, is_numeric(column))).collect();
    let mut facts = Vec::new();
    for run in kinds.chunk_by(|a, b| a.1 && b.1 && (is_too_wide || stem(a.0) == stem(b.0))) {
        let columns = run[0].0..run[0].0 + run.len();
        if is_too_wide && run.len() >= LEAST_JOINED {
            let are_marks = columns.clone().flat_map(cells).all(|cell| [Some(0.0), Some(1.0)].contains(&finite(cell)));
            let title = format!("{} to {}", title_of(table, columns.start), title_of(table, columns.end - 1));
            facts.push(FactColumn { title, columns, rule: if are_marks { Rule::Tags } else { Rule::Vector } });
            continue;
        }
        for column in columns.filter(|column| !skipped.contains(column)) {
            let rule = match Form::of(&Vec::from_iter(cells(column))) {
                _ if run.len() >= LEAST_NUMBERED && !is_too_wide => Rule::Only(Form::Number),
                vector @ Form::Vector(_) if !run[0].1 => Rule::Only(vector),
                _ => Rule::Any,
            };
            facts.push(FactColumn { title: title_of(table, column), columns: column..column + 1, rule });
        }
    }
    facts
}

pub(super) fn title_of(table: &Table, column: usize) -> String {
    table.header.get(column).cloned().unwrap_or_else(|| format!("column {}", column + 1))
}

impl FactColumn {
    /// The attribute's value in `row`, which is empty if it is missing.
    pub fn value(&self, table: &Table, row: &Row) -> Parsed<String> {
        let check = |column: usize, form: Form| {
            let cell = row.name(column);
            let fits = is_missing(cell)
                || cell == "."
                || form.admits(cell)
                || (form == Form::Number && finite(cell).is_some());
            fits.then_some(cell).ok_or_else(|| {
                fault![quoted(cell), " in column ", table.column_title(column), " is not ", form.description(),
                    ", as the others are"; "correct it, or write NA"]
            })
        };
        let numbers =
            || self.columns.clone().map(|column| check(column, Form::Number).map(finite)).collect::<Parsed<Vec<_>>>();
        Ok(match self.rule {
            Rule::Any => row.name(self.columns.start).into(),
            Rule::Only(form) => check(self.columns.start, form)?.into(),
            Rule::Vector => match numbers()? {
                none if none.iter().all(Option::is_none) => String::new(),
                some => Vec::from_iter(some.iter().map(|number| number.unwrap_or(f64::NAN).to_string())).join(";"),
            },
            Rule::Tags => {
                let marked = self.columns.clone().zip(numbers()?).filter(|mark| mark.1.is_some_and(|mark| mark != 0.0));
                Vec::from_iter(marked.map(|(column, _)| title_of(table, column))).join(";")
            }
        })
    }

    /// The first column after this attribute.
    pub fn end(&self) -> usize {
        self.columns.end
    }
}
