//! The column that `--time` names. Whether it holds years, numbers or dates is decided from all of its cells.

use hyperlens_graph::{Clock, flag_named, flag_set, quoted};

use super::cells::is_missing;
use super::dates::{Timestamp, seconds_at};
use crate::fault::{Parsed, fault};

const YEARS: std::ops::RangeInclusive<f64> = 1000.0..=2200.0;
/// Numbers that all lie here are Unix times, from 1976 to 2096.
const UNIX_SECONDS: std::ops::Range<f64> = 2e8..4e9;

#[derive(Debug, Clone, Default)]
pub struct TimeColumn {
    pub name: String,
    /// Whether dates such as 3/4/2020 have the day first, if the user has said.
    day_first: Option<bool>,
    /// The first cell that is a date. This and the examples below are quoted, for messages.
    date: Option<String>,
    /// The first date that can only have the day first, and the first that can only have the month first.
    needs_order: [Option<String>; 2],
    /// The first date that can be read both ways.
    ambiguous: Option<String>,
    /// The first number that is not a year.
    number: Option<String>,
}

impl TimeColumn {
    pub fn new(name: &str, day_first: Option<bool>) -> Self {
        Self { name: name.into(), day_first, ..Self::default() }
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
            Timestamp::Number(number) if YEARS.contains(&number) && number.fract() == 0.0 => {}
            Timestamp::Number(_) => note(&mut self.number),
            Timestamp::Either([_, other]) if other.is_nan() => note(&mut self.needs_order[0]),
            Timestamp::Either([one, _]) if one.is_nan() => note(&mut self.needs_order[1]),
            Timestamp::Either([one, other]) if one != other => note(&mut self.ambiguous),
            Timestamp::Either(_) | Timestamp::Date(_) => {}
        }
        if !matches!(stamp, Timestamp::Number(_)) {
            note(&mut self.date);
        }
        let contradicts = |cell, part, flag| fault!["{cell} has the {part} first"; "leave out ", flag_named(flag)];
        let both_kinds = self.date.as_ref().zip(self.number.as_ref());
        Err(match (&self.needs_order, self.day_first, both_kinds) {
            ([Some(day), Some(month)], ..) => {
                fault!["{day} has the day first and {month} the month"; "write all dates one way"]
            }
            ([Some(cell), _], Some(false), _) => contradicts(cell, "day", "month-first"),
            ([_, Some(cell)], Some(true), _) => contradicts(cell, "month", "day-first"),
            (.., Some((date, number))) => {
                fault!["{date} is a date and {number} is a number"; "write all times one way"]
            }
            _ => return Ok(Some(stamp)),
        })
    }

    /// The time of each of `stamps`, with infinity for a missing one, and what the times mean.
    pub fn settle(&self, stamps: &[Option<Timestamp>]) -> Parsed<(Vec<f64>, Clock)> {
        if stamps.iter().all(Option::is_none) {
            return Err(fault!["no link has a time in ", quoted(&self.name);
                "name another column with ", flag_named("time")]);
        }
        let stated_order = self.day_first.map(|day_first| usize::from(!day_first));
        let order = self.needs_order.iter().position(Option::is_some).or(stated_order);
        if let Some(cell) = self.ambiguous.as_ref().filter(|_| order.is_none()) {
            return Err(fault!["no date tells whether {cell} has the day or the month first";
                "pass ", flag_named("day-first"), " or ", flag_named("month-first")]);
        }
        let times_by = |of_number: &dyn Fn(f64) -> Option<f64>| {
            let time = |stamp: &Option<Timestamp>| match *stamp {
                None => Some(f64::INFINITY),
                Some(Timestamp::Number(number)) => of_number(number),
                Some(Timestamp::Date(time)) => Some(time),
                Some(Timestamp::Either(readings)) => Some(readings[order.unwrap_or(0)]),
            };
            stamps.iter().map(time).collect::<Option<Vec<f64>>>()
        };
        let dates = if self.date.is_some() {
            times_by(&|year| seconds_at(year as i32, 1, 1))
        } else {
            let unix = |unit: f64| times_by(&|number| Some(number / unit).filter(|time| UNIX_SECONDS.contains(time)));
            times_by(&packed_date)
                .or_else(|| times_by(&|month| packed_date(100.0 * month + 1.0)))
                .or_else(|| [1.0, 1e3, 1e6, 1e9].into_iter().find_map(unix))
        };
        let clock = if self.number.is_none() { Clock::Years } else { Clock::Numbers };
        Ok(dates.map_or_else(|| (times_by(&Some).unwrap_or_default(), clock), |dates| (dates, Clock::Dates)))
    }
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
