//! What is done with the values that links carry: `--where` tests them, and `--weight` and `--time` keep one.

use hyperlens_graph::{Message, counted, flag_named, message, quoted};

use crate::fault::{Fault, Parsed};
use crate::options::ReadOptions;
use crate::report::Report;
use crate::text::cells::finite;
use crate::text::condition::{Condition, no_number};
use crate::text::dates::Stamp;
use crate::text::times::TimeColumn;
use crate::text::titles::plain;

/// The name and the text of one value of a link.
pub type Field<'a> = (&'a str, &'a str);

/// What stands for the one value of a format that gives it no name.
pub(crate) const UNNAMED: &str = "weight";
/// More names than this are neither offered nor surveyed.
const MOST_NAMES: usize = 24;

/// What is kept of a link's values.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Carried {
    /// 1 if it has none.
    pub weight: f64,
    pub time: Option<Stamp>,
}

#[derive(Debug, Clone, Default)]
pub struct Values {
    /// Those on text first, so that they can remove what is no number.
    conditions: Vec<Condition>,
    pub weight: Option<String>,
    pub time: Option<TimeColumn>,
    /// The names that links were seen to have.
    names: Vec<String>,
    /// For each of [`Values::wanted`], whether a link had it.
    were_met: Vec<bool>,
    /// If asked for: for each of `names`, the number that each link has, or NaN.
    survey: Option<Vec<Vec<f64>>>,
    /// In a survey: the names under which a date was seen among the first links.
    pub dated: Vec<String>,
    judged: usize,
    failed: usize,
    untested: usize,
    unweighted: usize,
}

/// Whether a field called `name` is the one that the user means by `wanted`, if none has exactly that name.
fn resembles(name: &str, wanted: &str) -> bool {
    name.eq_ignore_ascii_case(wanted) || (name == UNNAMED && ["value", "3"].contains(&plain(wanted).as_str()))
}

impl Values {
    pub fn new(options: &ReadOptions) -> Parsed<Self> {
        let mut conditions =
            options.conditions.iter().map(|test| Condition::parse(test)).collect::<Parsed<Vec<_>>>()?;
        conditions.sort_by_key(Condition::needs_numbers);
        let time = options.time.as_deref().map(|name| TimeColumn::new(name, options.day_first));
        let values = Self { conditions, weight: options.weight.clone(), time, ..Self::default() };
        Ok(Self { were_met: values.wanted().map(|_| false).collect(), ..values })
    }

    /// The columns that are asked for, each with the flag that asks.
    pub fn wanted(&self) -> impl Iterator<Item = (&str, &'static str)> {
        let tested = self.conditions.iter().map(|condition| (condition.column.as_str(), "where"));
        tested
            .chain(self.weight.as_deref().map(|column| (column, "weight")))
            .chain(self.time.iter().map(|column| (column.name.as_str(), "time")))
    }

    pub fn is_surveying(&self) -> bool {
        self.survey.is_some()
    }

    /// Whether a reader needs to look for any fields.
    pub fn is_idle(&self) -> bool {
        self.were_met.is_empty() && !self.is_surveying()
    }

    /// What a link with these fields carries, or `None` if it is to be left out.
    pub fn judge(&mut self, fields: &[Field]) -> Parsed<Option<Carried>> {
        if self.is_idle() {
            return Ok(Some(Carried { weight: 1.0, time: None }));
        }
        self.notice(fields);
        let find = |wanted: &str| {
            let exact = fields.iter().find(|field| field.0 == wanted);
            exact.or_else(|| fields.iter().find(|field| resembles(field.0, wanted))).map(|field| field.1)
        };
        if self.were_met.contains(&false) {
            self.were_met =
                self.wanted().zip(&self.were_met).map(|((column, _), &met)| met || find(column).is_some()).collect();
        }
        for condition in &self.conditions {
            let verdict = condition.judge(find(&condition.column).unwrap_or_default())?;
            if verdict != Some(true) {
                self.failed += 1;
                self.untested += usize::from(verdict.is_none());
                return Ok(None);
            }
        }
        let weight = match self.weight.as_deref().and_then(|column| Some((column, find(column)?))) {
            Some((column, value)) => finite(value).ok_or_else(|| no_number(column, value, "weight"))?,
            None => {
                self.unweighted += usize::from(self.weight.is_some());
                1.0
            }
        };
        let time = self.time.as_mut().map_or(Ok(None), |column| column.read(find(&column.name).unwrap_or_default()))?;
        Ok(Some(Carried { weight, time }))
    }

    fn notice(&mut self, fields: &[Field]) {
        for &(name, value) in fields {
            let known = self.names.iter().position(|known| known == name);
            let place = known.unwrap_or(self.names.len());
            if known.is_none() && place < MOST_NAMES {
                self.names.push(name.into());
            }
            if let Some(survey) = self.survey.as_mut().filter(|_| place < MOST_NAMES) {
                survey.resize(self.names.len(), Vec::new());
                survey[place].resize(self.judged, f64::NAN);
                survey[place].push(finite(value).unwrap_or(f64::NAN));
                let is_date = || matches!(Stamp::parse(value), Some(Stamp::Date(_) | Stamp::Either(_)));
                if self.judged < 100 && is_date() && !self.dated.iter().any(|dated| dated == name) {
                    self.dated.push(name.into());
                }
            }
        }
        self.judged += 1;
    }

    /// Fails if no link had a column that was asked for.
    pub fn check_columns(&self) -> Parsed<()> {
        let unmet = self.wanted().zip(&self.were_met).find(|(_, met)| !**met && self.judged > 0);
        let Some(((column, flag), _)) = unmet else { return Ok(()) };
        let names: Vec<String> = self.names.iter().map(|name| quoted(name)).collect();
        let remedy = if names.is_empty() {
            message!["they have no values, so leave out ", flag_named(flag)]
        } else {
            message![flag_named(flag), " takes ", names.join(" or ")]
        };
        Err(Fault::new(message!["no link has a value called ", quoted(column); remedy]))
    }

    /// Adds the links that it has left out to `report`.
    pub fn account(&self, report: &mut Report) {
        report.filtered += self.failed;
        report.untested += self.untested;
    }

    /// Of the links that lacked a value. `report` must have the account of all that were left out.
    pub fn warnings(&self, report: &Report) -> Vec<Message> {
        let untested = (report.untested > 0).then(|| {
            message![
                "left out ",
                counted(report.untested, "row"),
                " with no value for ",
                flag_named("where"),
                " to test"
            ]
        });
        let unweighted = (self.unweighted > 0)
            .then(|| message!["gave the weight 1 to ", counted(self.unweighted, "link"), " without one"]);
        untested.into_iter().chain(unweighted).collect()
    }
}

impl Values {
    /// From here on it keeps every number, and leaves no link out.
    pub fn start_survey(&mut self) {
        *self = Self { survey: Some(Vec::new()), ..Self::default() };
    }

    /// Each name with its numbers, in the order of the links.
    pub fn surveyed(&self) -> impl Iterator<Item = (&String, &Vec<f64>)> {
        self.names.iter().zip(self.survey.iter().flatten())
    }
}
