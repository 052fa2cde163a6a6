//! The column that `--time` names. Whether it holds years, numbers or dates is decided from all of its cells.

use hyperlens_graph::{Clock, flag_named, flag_set, quoted};

use super::cells::is_missing;
use super::date_order::DateOrder;
use super::dates::{Timestamp, seconds_at};
use crate::fault::{Parsed, fault};

const YEARS: std::ops::RangeInclusive<f64> = 1000.0..=2200.0;
/// Numbers that all lie here are Unix times, from 1976 to 2096.
const UNIX_SECONDS: std::ops::Range<f64> = 2e8..4e9;

#[derive(Debug, Clone, Default)]
pub struct TimeColumn {
    pub name: String,
    pub order: DateOrder,
    /// The first cell that is a date. This and the example below are quoted, for messages.
    date: Option<String>,
    /// The first number that is not a year.
    number: Option<String>,
}

impl TimeColumn {
    pub fn new(name: &str, order: DateOrder) -> Self {
        Self { name: name.into(), order, ..Self::default() }
    }

    /// Parses one cell, which gives `None` if it is empty. Fails if the cell contradicts those before it.
    pub fn read(&mut self, text: &str) -> Parsed<Option<Timestamp>> {
        if is_missing(text) || text == "NaT" {
            return Ok(None);
        }
        let stamp = Timestamp::parse(text).ok_or_else(|| {
            let (cell, column, test) = (quoted(text), quoted(&self.name), format!("{}!={text}", self.name));
            fault!["{cell} in {column} is no time";
                "write a number or a date such as 2020-03-15, or leave such links out with ", flag_set("where", test)]
        })?;
        let note = |example: &mut Option<String>| _ = example.get_or_insert_with(|| quoted(text));
        match stamp {
            Timestamp::Number(number) if is_year(number) => {}
            Timestamp::Number(_) => note(&mut self.number),
            Timestamp::Date(_) => note(&mut self.date),
            Timestamp::Either(readings) => {
                note(&mut self.date);
                self.order.see(text, readings)?;
            }
        }
        match self.date.as_ref().zip(self.number.as_ref()) {
            Some((date, number)) => Err(fault!["{date} is a date and {number} is a number"; "write all times one way"]),
            None => Ok(Some(stamp)),
        }
    }

    /// The time of each of `stamps`, with infinity for a missing one, and what the times mean.
    pub fn settle(&self, stamps: &[Option<Timestamp>]) -> Parsed<(Vec<f64>, Clock)> {
        if stamps.iter().all(Option::is_none) {
            return Err(fault!["no link has a time in ", quoted(&self.name);
                "name another column with ", flag_named("time")]);
        }
        let order = self.order.settle()?;
        let times_by = |of_number: &dyn Fn(f64) -> Option<f64>| {
            let time = |stamp: &Option<Timestamp>| match *stamp {
                None => Some(f64::INFINITY),
                Some(Timestamp::Number(number)) => of_number(number),
                Some(Timestamp::Date(time)) => Some(time),
                Some(Timestamp::Either(readings)) => Some(readings[order]),
            };
            stamps.iter().map(time).collect::<Option<Vec<f64>>>()
        };
        let dates = if self.date.is_some() {
            times_by(&|year| seconds_at(year as i32, 1, 1))
        } else {
            NUMBERED_DATES.iter().find_map(|reading| times_by(reading))
        };
        let clock = if self.number.is_none() { Clock::Years } else { Clock::Numbers };
        Ok(dates.map_or_else(|| (times_by(&Some).unwrap_or_default(), clock), |dates| (dates, Clock::Dates)))
    }
}

/// The ways in which a number other than a year can stand for a date. Each gives its seconds.
const NUMBERED_DATES: [fn(f64) -> Option<f64>; 6] = [
    packed_date,
    |month| packed_date(100.0 * month + 1.0),
    unix_time,
    |thousandths| unix_time(thousandths / 1e3),
    |millionths| unix_time(millionths / 1e6),
    |billionths| unix_time(billionths / 1e9),
];

fn unix_time(seconds: f64) -> Option<f64> {
    UNIX_SECONDS.contains(&seconds).then_some(seconds)
}

pub(crate) fn is_year(number: f64) -> bool {
    YEARS.contains(&number) && number.fract() == 0.0
}

/// The date that a number stands for, in seconds. A year is its first day.
pub(crate) fn date_of_number(number: f64) -> Option<f64> {
    let year = is_year(number).then(|| seconds_at(number as i32, 1, 1));
    year.unwrap_or_else(|| NUMBERED_DATES.iter().find_map(|reading| reading(number)))
}

/// The seconds of a date written as one number, such as 20200315.
fn packed_date(number: f64) -> Option<f64> {
    let digits = Some(number).filter(|number| number.fract() == 0.0 && (1.7e7..2.2e7).contains(number))? as u32;
    seconds_at((digits / 10_000) as i32, digits / 100 % 100, digits % 100)
}

/// The time that a user means by `text`. On a clock of dates a year means its end, and releases count from 1.
pub fn time_on(clock: &Clock, text: &str) -> Option<f64> {
    match (clock, Timestamp::parse(text)) {
        (Clock::Releases(_), Some(Timestamp::Number(number))) => Some(number - 1.0),
        (Clock::Releases(names), _) => names.iter().position(|name| name == text).map(|place| place as f64),
        (Clock::Dates, Some(Timestamp::Number(year))) if YEARS.contains(&year) => {
            Some(seconds_at(year as i32 + 1, 1, 1)? - 1e-3)
        }
        (_, Some(Timestamp::Number(number))) => Some(number),
        (Clock::Dates, stamp) => stamp?.unambiguous_date(),
        (Clock::Numbers | Clock::Years, _) => None,
    }
}
