//! Applies `--where` to a large table as it streams past, so that the rows left out are never held.
//!
//! It only empties the lines that the reader would surely leave out too, so the line numbers stay the same.

use super::fields::FieldColumns;
use super::layout::Table;
use super::rows::{Dialect, Row, Rows};
use crate::build::values::Values;
use crate::fault::Parsed;
use crate::limits;
use crate::options::ReadOptions;

/// This much of the top is kept whole, so that the reader guesses the same layout.
pub(crate) const SPARED_BYTES: usize = 1 << 20;

pub struct Sieve {
    dialect: Dialect,
    last_end: usize,
    columns: FieldColumns,
    pub values: Values,
    /// A quote runs on past the end of its line, so lines are no longer rows.
    has_given_up: bool,
}

impl Sieve {
    /// `None` if there is nothing to test.
    pub fn new(table: &Table, ends: [usize; 2], options: &ReadOptions) -> Parsed<Option<Self>> {
        let mut values = Values::new(&ReadOptions { weight: None, time: None, ..options.clone() })?;
        let columns = FieldColumns::new(table, ends, &mut values)?;
        let (dialect, last_end) = (table.dialect, ends[0].max(ends[1]));
        Ok((!values.are_unused()).then_some(Self { dialect, last_end, columns, values, has_given_up: false }))
    }

    /// Appends `lines` to `kept`, with those that fail emptied. The last line must be complete.
    pub fn sift(&mut self, lines: &[u8], kept: &mut Vec<u8>) -> Parsed<()> {
        limits::reserve(kept, lines.len())?;
        let mut row = Row::default();
        for line in lines.split_inclusive(|&byte| byte == b'\n') {
            self.has_given_up |= line.iter().filter(|&&byte| byte == self.dialect.quote).count() % 2 == 1;
            let text = str::from_utf8(line).ok().map(|line| line.trim_end_matches(['\n', '\r']));
            let text = text.filter(|text| !self.has_given_up && kept.len() > SPARED_BYTES && !text.contains('\r'));
            let is_link = text.is_some_and(|text| {
                Rows::new(text, self.dialect).read(&mut row) == Ok(true) && row.extent() > self.last_end
            });
            let fails = is_link && self.columns.accept(&row, &mut self.values) == Ok(None);
            kept.extend(if fails { b"\n" } else { line });
        }
        Ok(())
    }
}
