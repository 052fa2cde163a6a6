//! Whether the commas in a column of numbers are decimal ones, or stand between thousands.

use hyperlens_graph::{flag_named, message, quoted};

use super::cells::finite;
use crate::question::{Answer, Question};

/// Whether the commas stand where they would between thousands, as in 12,345.6.
pub(crate) fn could_group_thousands(value: &str) -> bool {
    let whole = value.trim_start_matches(['-', '+']).split('.').next().unwrap_or_default();
    let Some((first, rest)) = whole.split_once(',') else { return false };
    let are_digits = value.bytes().all(|byte| byte.is_ascii_digit() || b"+-.,".contains(&byte));
    let is_first_group = (1..=3).contains(&first.len()) && !first.starts_with('0');
    are_digits && is_first_group && rest.split(',').all(|group| group.len() == 3)
}

/// What the cells of one column have shown of their commas.
#[derive(Debug, Clone, Default)]
pub(crate) struct Commas {
    /// How a cell such as 1,200 is read.
    group_thousands: bool,
    is_stated: bool,
    /// A cell such as 0,25 was seen.
    has_decimal_comma: bool,
    /// A cell such as 1,200,000 or 2.5 was seen.
    has_thousands: bool,
    ambiguous: Option<String>,
}

impl Commas {
    /// Guesses from a sample of the cells. Tables with decimal commas mostly have semicolons between their cells.
    pub fn new<'c>(sample: impl Iterator<Item = &'c str>, has_semicolons: bool, decimal_comma: Option<bool>) -> Self {
        let (mut commas, mut has_whole_numbers) = (Self::default(), false);
        for cell in sample {
            commas.see(cell);
            has_whole_numbers |= cell.parse::<i64>().is_ok();
        }
        let guess = !commas.has_decimal_comma && (commas.has_thousands || (has_whole_numbers && !has_semicolons));
        let group_thousands = decimal_comma.map_or(guess, |is_decimal| !is_decimal);
        Self { group_thousands, is_stated: decimal_comma.is_some(), ..commas }
    }

    /// Notes what `cell` shows, and tells whether its commas stand between thousands.
    fn see(&mut self, cell: &str) -> bool {
        match (could_group_thousands(cell), finite(cell).is_some()) {
            (true, true) => {
                self.ambiguous.get_or_insert_with(|| quoted(cell));
                return self.group_thousands;
            }
            (true, false) => {
                self.has_thousands = true;
                return true;
            }
            (false, true) if cell.contains(',') => self.has_decimal_comma = true,
            (false, true) => self.has_thousands |= cell.contains('.'),
            (false, false) => {}
        }
        false
    }

    /// `cell` without any commas between thousands.
    pub fn ungrouped(&mut self, cell: &str) -> String {
        if self.see(cell) { cell.replace(',', "") } else { cell.into() }
    }

    /// Asks how to read the cells of `column` that can be read both ways, unless the others have borne the guess out.
    pub fn question(&self, column: &str) -> Option<Question> {
        let is_shown = self.has_thousands == self.group_thousands && self.has_decimal_comma != self.group_thousands;
        let example = self.ambiguous.as_ref().filter(|_| !is_shown && !self.is_stated)?;
        let mut answers = [
            Answer::new("take the comma for a decimal one", [flag_named("decimal-comma")]),
            Answer::new("take the comma for a mark between thousands", [flag_named("no-decimal-comma")]),
        ];
        answers.rotate_left(usize::from(self.group_thousands));
        let read = example.replace(',', if self.group_thousands { "" } else { "." }).replace('"', "");
        Some(Question::open(message!["{example} in ", quoted(column), " was read as {read}"], answers))
    }
}
