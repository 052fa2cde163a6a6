//! Whether a column of dates such as 3/4/20 has the day, the month or the year first.

use hyperlens_graph::{flag_named, message, quoted};

use super::dates::Timestamp;
use crate::fault::{Parsed, fault};
use crate::options::ReadOptions;
use crate::question::{Answer, Question};

/// What can stand first, in the order of a `Timestamp`'s readings, and the flag that says so.
const ORDERS: [(&str, &str); 3] = [("day", "day-first"), ("month", "month-first"), ("year", "year-first")];
const YEAR_FIRST: usize = 2;

/// What the dates of one column have shown of their order. An order is an index into [`ORDERS`].
#[derive(Debug, Clone, Default)]
pub struct DateOrder {
    stated: Option<usize>,
    /// For each order, the first date that cannot be read in it.
    ruled_out_by: [Option<String>; 3],
    /// For each order, the earliest and the latest of the dates.
    spans: [Option<[f64; 2]>; 3],
    /// The first date that means two things with the day and with the month first.
    ambiguous: Option<String>,
    first: Option<String>,
}

impl DateOrder {
    pub fn new(options: &ReadOptions) -> Self {
        let stated = options.year_first.then_some(YEAR_FIRST).or(options.day_first.map(|day| usize::from(!day)));
        Self { stated, ..Self::default() }
    }

    /// Notes a date with its reading in each order. Fails if it contradicts the flags or the dates before it.
    pub fn see(&mut self, text: &str, readings: [f64; 3]) -> Parsed<()> {
        self.first.get_or_insert_with(|| quoted(text));
        for (order, time) in readings.into_iter().enumerate() {
            let [earliest, latest] = self.spans[order].unwrap_or([time; 2]);
            self.spans[order] = Some([earliest.min(time), latest.max(time)]);
            if time.is_nan() {
                self.ruled_out_by[order].get_or_insert_with(|| quoted(text));
            }
        }
        if (readings[0] - readings[1]).abs() > 0.0 {
            self.ambiguous.get_or_insert_with(|| quoted(text));
        }
        if let Some(stated) = self.stated.filter(|&order| readings[order].is_nan()) {
            let (part, _) = ORDERS[readings.iter().position(|time| !time.is_nan()).unwrap_or(0)];
            return Err(fault![quoted(text), " has the {part} first"; "leave out ", flag_named(ORDERS[stated].1)]);
        }
        match &self.ruled_out_by {
            [Some(month), Some(day), Some(_)] => {
                Err(fault!["{day} has the day first and {month} the month"; "write all dates one way"])
            }
            _ => Ok(()),
        }
    }

    /// The time of a date with several readings, in the order that the user has given.
    pub fn stated_reading(&self, stamp: Timestamp) -> Option<f64> {
        let Timestamp::Either(readings) = stamp else { return None };
        Some(readings[self.stated?]).filter(|time| !time.is_nan())
    }

    fn possible(&self) -> impl Iterator<Item = usize> {
        (0..ORDERS.len()).filter(|&order| self.ruled_out_by[order].is_none())
    }

    /// Whether some order fits all dates so far, and the flags too.
    pub fn is_consistent(&self) -> bool {
        self.possible().any(|order| self.stated.is_none_or(|stated| stated == order))
    }

    /// Whether `order` keeps the dates far closer together than `other`. Days that are taken for years span decades.
    fn is_tighter(&self, order: usize, other: usize) -> bool {
        let length = |order: usize| self.spans[order].map_or(0.0, |[earliest, latest]| latest - earliest);
        3.0 * length(order) < length(other)
    }

    /// The order of the dates so far. Fails if nothing tells the day from the month.
    pub fn settle(&self) -> Parsed<usize> {
        let others = || self.possible().filter(|&order| order != YEAR_FIRST);
        let is_year_first =
            self.ruled_out_by[YEAR_FIRST].is_none() && others().all(|other| self.is_tighter(YEAR_FIRST, other));
        match (self.stated.or(is_year_first.then_some(YEAR_FIRST)), &self.ambiguous) {
            (Some(order), _) => Ok(order),
            (None, Some(date)) if others().count() == 2 => {
                Err(fault!["no date tells whether {date} has the day or the month first";
                    "pass ", flag_named("day-first"), " or ", flag_named("month-first")])
            }
            (None, _) => Ok(others().next().unwrap_or(0)),
        }
    }

    /// Asks about dates with short years, unless they plainly end with the year.
    pub fn question(&self) -> Option<Question> {
        let (taken, date) = (self.settle().ok()?, self.first.as_ref()?);
        let is_rival = |&order: &usize| {
            order != taken && (taken == YEAR_FIRST || (order == YEAR_FIRST && !self.is_tighter(taken, order)))
        };
        let orders: Vec<usize> = [taken].into_iter().chain(self.possible().filter(is_rival)).collect();
        let answer = |&order: &usize| {
            let (part, flag) = ORDERS[order];
            Answer::new(format!("read the {part} first"), [flag_named(flag)])
        };
        let text = message!["dates such as {date} were read with the ", ORDERS[taken].0, " first"];
        (self.stated.is_none() && orders.len() > 1).then(|| Question::open(text, orders.iter().map(answer)))
    }
}
