//! One test of `--where`.

use std::cmp::Ordering;

use hyperlens_graph::{flag_named, flag_set, message, quoted};

use super::cells::{finite, is_missing};
use super::dates::Stamp;
use crate::fault::{Fault, Parsed};

/// Each sign with the orders that pass it. A longer sign comes before one that starts it.
const SIGNS: [(&str, &[Ordering]); 7] = [
    ("<=", &[Ordering::Less, Ordering::Equal]),
    (">=", &[Ordering::Greater, Ordering::Equal]),
    ("!=", &[Ordering::Less, Ordering::Greater]),
    ("==", &[Ordering::Equal]),
    ("=", &[Ordering::Equal]),
    ("<", &[Ordering::Less]),
    (">", &[Ordering::Greater]),
];

#[derive(Debug, Clone, PartialEq)]
pub struct Condition {
    pub column: String,
    passing: &'static [Ordering],
    text: String,
    /// In seconds, if it is a date.
    number: Option<f64>,
    is_date: bool,
}

fn is_by_size(passing: &[Ordering]) -> bool {
    passing.contains(&Ordering::Less) != passing.contains(&Ordering::Greater)
}

impl Condition {
    pub fn parse(test: &str) -> Parsed<Self> {
        let split = |at: usize| {
            SIGNS
                .iter()
                .find_map(|&(sign, passing)| Some((test[..at].trim(), passing, test[at..].strip_prefix(sign)?.trim())))
        };
        let found = test.char_indices().find_map(|(at, _)| split(at));
        let Some((column, passing, text)) =
            found.filter(|(column, _, text)| !column.is_empty() && !text.starts_with(['<', '>']))
        else {
            return Err(Fault::new(
                message![flag_set("where", test), " is no test"; "give a column, one of < <= > >= = !=, and a value, in quotes, as in 'score>=700'"],
            ));
        };
        let text = ['"', '\''].iter().find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(text);
        let date = Stamp::parse(text).and_then(Stamp::plain_date).filter(|_| is_by_size(passing));
        let condition = Self {
            column: column.into(),
            passing,
            text: text.into(),
            number: finite(text).or(date),
            is_date: date.is_some(),
        };
        if condition.needs_numbers() && condition.number.is_none() {
            return Err(Fault::new(
                message![flag_set("where", test), " needs a number or a date after its sign"; "only = and != compare text"],
            ));
        }
        Ok(condition)
    }

    pub fn needs_numbers(&self) -> bool {
        is_by_size(self.passing)
    }

    /// Whether `value` passes; `None` if a number is needed and the value is missing.
    pub fn judge(&self, value: &str) -> Parsed<Option<bool>> {
        let size = || if self.is_date { Stamp::parse(value)?.plain_date() } else { finite(value) };
        let order = match self.number.and_then(|wanted| size()?.partial_cmp(&wanted)) {
            Some(order) => order,
            None if !self.needs_numbers() => value.cmp(&self.text),
            None if is_missing(value) => return Ok(None),
            None if self.is_date => {
                return Err(Fault::new(
                    message![quoted(value), " is not plainly a date, as ", flag_named("where"), " needs"; "write dates as 2020-03-15"],
                ));
            }
            None => return Err(no_number(&self.column, value, "where")),
        };
        Ok(Some(self.passing.contains(&order)))
    }
}

pub(crate) fn no_number(column: &str, value: &str, flag: &'static str) -> Fault {
    let test = flag_set("where", format!("{column}!={value}"));
    let (column, value) = (quoted(column), quoted(value));
    Fault::new(
        message!["{value} in {column} is not a number, as ", flag_named(flag), " needs"; "correct it, or leave such links out with ", test],
    )
}
