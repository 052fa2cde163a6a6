//! The values beside the ends in a row of links.

use super::layout::Table;
use super::rows::Row;
use crate::build::kinds::names_a_kind;
use crate::build::values::{KeptValues, UNNAMED, Values};
use crate::fault::Parsed;

/// Where the values that matter stand in each row.
#[derive(Debug, Clone, Default)]
pub struct FieldColumns {
    named: Vec<(String, usize)>,
    /// The column in which NetworkX has written all values as `{'a': 1}`.
    dictionary: Option<usize>,
}

impl FieldColumns {
    /// Fails if `values` wants a column that the table lacks.
    pub fn new(table: &Table, ends: [usize; 2], values: &mut Values) -> Parsed<Self> {
        let last = table.width().saturating_sub(1);
        if values.are_unused() {
            return Ok(Self::default());
        } else if last >= 2 && table.body().iter().all(|row| row.get(last).starts_with('{')) {
            return Ok(Self { dictionary: Some(last), ..Self::default() });
        }
        let others = || (0..=last).filter(|column| !ends.contains(column));
        let find = |(name, flag): (&str, &'static str)| {
            // Without a header, the usual third column needs no number.
            let is_usual = [UNNAMED, "value"].contains(&name) || (flag == "types" && names_a_kind(name));
            let usual = others().next().filter(|_| table.header.is_empty() && is_usual);
            Ok((name.to_owned(), usual.map_or_else(|| table.stated_column(name, flag), Ok)?))
        };
        let named: Vec<(String, usize)> = match values.is_surveying() {
            true => others().map(|column| (table.column_name(column), column)).collect(),
            false => values.wanted().map(find).collect::<Parsed<_>>()?,
        };
        for (name, column) in &named {
            if !values.is_surveying() && values.wanted_as_numbers().all(|wanted| wanted != name) {
                continue;
            }
            let cells = table.body().iter().map(|row| row.get(*column));
            values.study_sample(name, cells, table.dialect.separator == b';');
        }
        Ok(Self { named, dictionary: None })
    }

    /// The column that holds the value which the user calls `name`.
    pub fn column_of(&self, name: &str) -> Option<usize> {
        self.named.iter().find(|field| field.0 == name).map(|field| field.1).or(self.dictionary)
    }

    /// Gives the values in `row` to [`Values::accept`]. It runs for every row, so it avoids an allocation.
    pub fn accept<'r>(&'r self, row: &'r Row, values: &mut Values) -> Parsed<Option<KeptValues>> {
        let bare = |text: &'r str| text.trim_matches([' ', '\'', '"', '{', '}']);
        let entries = self.dictionary.iter().flat_map(|&column| row.get(column).split(','));
        let entries = entries.filter_map(|entry| entry.split_once(':')).map(|(name, value)| (bare(name), bare(value)));
        let fields = self.named.iter().map(|(name, column)| (name.as_str(), row.get(*column)));
        let mut few = [("", ""); 8];
        if self.dictionary.is_some() || self.named.len() > few.len() {
            return values.accept(&fields.chain(entries).collect::<Vec<_>>());
        }
        few.iter_mut().zip(fields).for_each(|(slot, field)| *slot = field);
        values.accept(&few[..self.named.len()])
    }
}
