//! One test of `--where`.

use std::cmp::Ordering;

use hyperlens_graph::{flag_named, flag_set, quoted};

use super::cells::{finite, is_missing};
use super::date_order::DateOrder;
use super::dates::{Timestamp, end_of_period};
use super::times::date_of_number;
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

#[derive(Debug, Clone)]
pub struct Condition {
    pub column: String,
    passing: &'static [Ordering],
    text: String,
    /// The value to compare with, if it is a number.
    number: Option<f64>,
    /// The start and the end, in seconds, of the year, month or day that the value names. A time inside it is equal.
    period: Option<[f64; 2]>,
    pub order: DateOrder,
}

/// Whether the sign is one of `<`, `<=`, `>` and `>=`.
fn is_inequality(passing: &[Ordering]) -> bool {
    passing.contains(&Ordering::Less) != passing.contains(&Ordering::Greater)
}

impl Condition {
    pub fn parse(test: &str, order: DateOrder) -> Parsed<Self> {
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
        let start = match Timestamp::parse(text) {
            Some(Timestamp::Number(number)) => date_of_number(number),
            Some(stamp) => order.stated_reading(stamp).or(stamp.unambiguous_date()),
            None => None,
        };
        let (number, period) = (finite(text), start.and_then(|start| Some([start, end_of_period(text, start)?])));
        if is_inequality(passing) && number.is_none() && period.is_none() {
            return Err(fault![flag_set("where", test), " needs a number or a date after its sign";
                "only = and != compare text"]);
        }
        Ok(Self { column: column.into(), passing, text: text.into(), number, period, order })
    }

    /// Reads the value to compare with as the cells of its column are read, so that 1,200 means the same in both.
    pub fn respell(&mut self, respelled: impl FnOnce(&str) -> String) {
        self.text = respelled(&self.text);
        self.number = finite(&self.text);
    }

    pub fn needs_numbers(&self) -> bool {
        is_inequality(self.passing)
    }

    pub fn compares_dates(&self) -> bool {
        self.period.is_some()
    }

    /// The time of `value` in seconds, if it is a date.
    pub fn time_of(&mut self, value: &str) -> Parsed<Option<f64>> {
        Ok(match Timestamp::parse(value) {
            Some(Timestamp::Number(number)) => date_of_number(number),
            Some(Timestamp::Date(time)) => Some(time),
            Some(Timestamp::Either(readings)) => {
                self.order.see(value, readings)?;
                Some(readings[self.order.settle()?])
            }
            None => None,
        })
    }

    /// Whether `value` passes, or `None` if the test needs a number and the value is missing.
    pub fn passes(&mut self, value: &str) -> Parsed<Option<bool>> {
        let mut order = self.number.and_then(|wanted| finite(value)?.partial_cmp(&wanted));
        if let (None, Some([start, end])) = (order, self.period) {
            // A test for equality can fall back on the text.
            let time = self.time_of(value).or_else(|fault| if self.needs_numbers() { Err(fault) } else { Ok(None) })?;
            order = time.map(|time| if time >= end { Ordering::Greater } else { time.min(start).total_cmp(&start) });
        }
        let order = match order {
            Some(order) => order,
            None if !self.needs_numbers() => value.cmp(&self.text),
            None if is_missing(value) => return Ok(None),
            None if self.number.is_none() => {
                return Err(fault![quoted(value), " is not a date, as ", flag_named("where"), " needs";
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
