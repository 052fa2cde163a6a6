//! One test of `--where`.

use std::cmp::Ordering;

use hyperlens_graph::{flag_named, flag_set, quoted};

use super::cells::{finite, is_missing};
use super::dates::Timestamp;
use crate::fault::{Fault, Parsed, fault};

/// Each comparison sign, with the orderings that pass it. `<=` comes before `<`, so that the longer sign is found.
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
    /// The value to compare with, if it is a number or a date. A date is in seconds.
    number: Option<f64>,
    is_date: bool,
}

/// Whether the sign is one of `<`, `<=`, `>` and `>=`.
fn is_inequality(passing: &[Ordering]) -> bool {
    passing.contains(&Ordering::Less) != passing.contains(&Ordering::Greater)
}

impl Condition {
    pub fn parse(test: &str) -> Parsed<Self> {
        let split = |at: usize| {
            let (sign, passing) = SIGNS.into_iter().find(|(sign, _)| test[at..].starts_with(sign))?;
            Some((test[..at].trim(), passing, test[at + sign.len()..].trim()))
        };
        let found = test.char_indices().find_map(|(at, _)| split(at));
        let found = found.filter(|(column, _, text)| !column.is_empty() && !text.starts_with(['<', '>']));
        let Some((column, passing, text)) = found else {
            return Err(fault![flag_set("where", test), " is no test";
                "give a column, one of < <= > >= = !=, and a value, in quotes, as in 'score>=700'"]);
        };
        let text = ['"', '\''].iter().find_map(|&quote| text.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(text);
        let date = Timestamp::parse(text).and_then(Timestamp::unambiguous_date).filter(|_| is_inequality(passing));
        let number = finite(text).or(date);
        if is_inequality(passing) && number.is_none() {
            return Err(fault![flag_set("where", test), " needs a number or a date after its sign";
                "only = and != compare text"]);
        }
        Ok(Self { column: column.into(), passing, text: text.into(), number, is_date: date.is_some() })
    }

    pub fn needs_numbers(&self) -> bool {
        is_inequality(self.passing)
    }

    /// Whether `value` passes, or `None` if the test needs a number and the value is missing.
    pub fn passes(&self, value: &str) -> Parsed<Option<bool>> {
        let size = || if self.is_date { Timestamp::parse(value)?.unambiguous_date() } else { finite(value) };
        let order = match self.number.and_then(|wanted| size()?.partial_cmp(&wanted)) {
            Some(order) => order,
            None if !self.needs_numbers() => value.cmp(&self.text),
            None if is_missing(value) => return Ok(None),
            None if self.is_date => {
                return Err(fault![quoted(value), " is not plainly a date, as ", flag_named("where"), " needs";
                    "write dates as 2020-03-15"]);
            }
            None => return Err(needs_a_number(&self.column, value, "where")),
        };
        Ok(Some(self.passing.contains(&order)))
    }
}

pub(crate) fn needs_a_number(column: &str, value: &str, flag: &'static str) -> Fault {
    let test = flag_set("where", format!("{column}!={value}"));
    let (column, value) = (quoted(column), quoted(value));
    fault!["{value} in {column} is not a number, as ", flag_named(flag), " needs";
        "correct it, or leave such links out with ", test]
}
