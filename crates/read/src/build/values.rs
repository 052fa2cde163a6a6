//! What is done with the values that links carry: `--where` tests them, and `--weight`, `--time`, `--types`
//! and `--references` keep one each.

use hyperlens_graph::{Kind, flag_named, message, quoted};

use super::kinds::{KindColumn, KindSpotter, NO_KIND, UNNAMED_KIND, names_a_kind};
use super::references::{NO_REFERENCES, ReferenceColumn};
use crate::fault::{Parsed, fault, quoted_list};
use crate::options::ReadOptions;
use crate::report::Report;
use crate::text::cells::finite;
use crate::text::commas::Commas;
use crate::text::condition::{Condition, needs_a_number};
use crate::text::date_order::DateOrder;
use crate::text::dates::Timestamp;
use crate::text::times::TimeColumn;
use crate::text::titles::plain;

/// The name and the text of one value of a link.
pub type Field<'a> = (&'a str, &'a str);

/// The name given to a link's value in a format that has only one and does not name it.
pub(crate) const UNNAMED: &str = "weight";
/// More names than this are neither offered nor surveyed.
const MOST_NAMES: usize = 24;

/// What is kept of a link's values.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct KeptValues {
    /// 1 if it has none.
    pub weight: f64,
    pub time: Option<Timestamp>,
    pub kind: Kind,
    /// The number of its cell of references.
    pub reference: Option<u32>,
}

impl KeptValues {
    pub const NONE: Self = Self { weight: 1.0, time: None, kind: 0, reference: None };
}

#[derive(Debug, Clone, Default)]
pub struct Values {
    /// The tests on text come first, so that they can remove a row before a test that needs a number fails on it.
    conditions: Vec<Condition>,
    pub weight: Option<String>,
    pub time: Option<TimeColumn>,
    pub kind: Option<KindColumn>,
    pub reference: Option<ReferenceColumn>,
    pub kind_spotter: KindSpotter,
    /// For each value whose cells have been looked at, by its name: what its commas mean.
    commas: Vec<(String, Commas)>,
    decimal_comma: Option<bool>,
    /// The names that links were seen to have.
    names: Vec<String>,
    /// For each column that is asked for, whether any link had it.
    were_met: Vec<bool>,
    /// In a survey for the preview: for each of `names`, the number that each link has, or NaN.
    survey: Option<Vec<Vec<f64>>>,
    /// In a survey: the names under which a date was seen among the first links.
    pub dated: Vec<String>,
    seen_links: usize,
    failed: usize,
    untested: usize,
    unweighted: usize,
}

/// Whether a field called `name` is the one that the user means by `wanted`, if none has exactly that name.
fn resembles(name: &str, wanted: &str) -> bool {
    name.eq_ignore_ascii_case(wanted)
        || (name == UNNAMED && ["value", "3"].contains(&plain(wanted).as_str()))
        || (name == UNNAMED_KIND && (wanted == "2" || names_a_kind(wanted)))
}

impl Values {
    pub fn new(options: &ReadOptions) -> Parsed<Self> {
        let order = DateOrder::new(options);
        let conditions = options.conditions.iter().map(|text| Condition::parse(text, order.clone()));
        let mut conditions = conditions.collect::<Parsed<Vec<_>>>()?;
        conditions.sort_by_key(Condition::needs_numbers);
        let time = options.time.as_deref().map(|name| TimeColumn::new(name, order));
        let (weight, decimal_comma) = (options.weight.clone(), options.decimal_comma);
        let kind = options.types.as_deref().map(KindColumn::new);
        let reference = options.references.as_deref().filter(|&name| name != NO_REFERENCES).map(ReferenceColumn::new);
        let values = Self { conditions, weight, time, kind, reference, decimal_comma, ..Self::default() };
        Ok(Self { were_met: values.wanted().map(|_| false).collect(), ..values })
    }

    /// Keeps the references in the column called `name`, which nobody has asked for.
    pub fn keep_references(&mut self, name: &str) {
        self.reference = Some(ReferenceColumn::new(name));
        self.were_met.push(true);
    }

    /// The wanted columns that may hold numbers or dates.
    pub fn wanted_as_numbers(&self) -> impl Iterator<Item = &str> {
        self.wanted().filter(|(_, flag)| !["types", "references"].contains(flag)).map(|(name, _)| name)
    }

    /// The columns that are asked for, each with the flag that asks.
    pub fn wanted(&self) -> impl Iterator<Item = (&str, &'static str)> {
        let tested = self.conditions.iter().map(|condition| (condition.column.as_str(), "where"));
        let weight = self.weight.as_deref().map(|column| (column, "weight"));
        let time = self.time.iter().map(|column| (column.name.as_str(), "time"));
        let kind = self.kind.iter().map(|column| (column.name.as_str(), "types"));
        let reference = self.reference.iter().map(|column| (column.name.as_str(), "references"));
        tested.chain(weight).chain(time).chain(kind).chain(reference)
    }

    /// Looks at a sample of a table's column, since the first row alone may not tell how numbers and dates are written.
    pub fn study_sample<'c>(&mut self, name: &str, cells: impl Iterator<Item = &'c str> + Clone, has_semicolons: bool) {
        let commas = Commas::new(cells.clone(), has_semicolons, self.decimal_comma);
        for condition in self.conditions.iter_mut().filter(|condition| condition.column == name) {
            condition.respell(|text| commas.clone().ungrouped(text));
            // A cell at fault is reported, with its line, when its row is read.
            let mut trial = condition.clone();
            cells.clone().for_each(|cell| _ = trial.time_of(cell));
            if trial.order.is_consistent() {
                *condition = trial;
            }
        }
        self.commas.push((name.into(), commas));
    }

    /// The value of a field without any commas between thousands.
    fn ungrouped(&mut self, (name, value): Field) -> String {
        if !self.is_surveying() && !self.wanted_as_numbers().any(|wanted| resembles(name, wanted)) {
            return value.into();
        }
        let place = self.commas.iter().position(|known| known.0 == name).unwrap_or_else(|| {
            self.commas.push((name.into(), Commas::new([value].into_iter(), false, self.decimal_comma)));
            self.commas.len() - 1
        });
        self.commas[place].1.ungrouped(value)
    }

    pub fn is_surveying(&self) -> bool {
        self.survey.is_some()
    }

    /// Whether nothing uses the links' values, so that a reader need not collect them.
    pub fn are_unused(&self) -> bool {
        self.were_met.is_empty() && !self.is_surveying()
    }

    /// Tests a link with these fields. Returns what is kept of them, or `None` if `--where` leaves it out.
    pub fn accept(&mut self, fields: &[Field]) -> Parsed<Option<KeptValues>> {
        if self.kind.is_none() {
            fields.iter().for_each(|(name, value)| self.kind_spotter.notice(name, value));
        }
        if self.are_unused() {
            return Ok(Some(KeptValues::NONE));
        }
        if !fields.iter().any(|field| field.1.contains(',')) {
            return self.accept_ungrouped(fields);
        }
        let values: Vec<String> = fields.iter().map(|&field| self.ungrouped(field)).collect();
        self.accept_ungrouped(&fields.iter().zip(&values).map(|(field, value)| (field.0, &**value)).collect::<Vec<_>>())
    }

    fn accept_ungrouped(&mut self, fields: &[Field]) -> Parsed<Option<KeptValues>> {
        self.record(fields);
        let find = |wanted: &str| {
            let exact = fields.iter().find(|field| field.0 == wanted);
            exact.or_else(|| fields.iter().find(|field| resembles(field.0, wanted))).map(|field| field.1)
        };
        if self.were_met.contains(&false) {
            self.were_met =
                self.wanted().zip(&self.were_met).map(|((column, _), &met)| met || find(column).is_some()).collect();
        }
        for condition in &mut self.conditions {
            let verdict = condition.passes(find(&condition.column).unwrap_or_default())?;
            if verdict != Some(true) {
                self.failed += 1;
                self.untested += usize::from(verdict.is_none());
                return Ok(None);
            }
        }
        let weight = match self.weight.as_deref().and_then(|column| Some((column, find(column)?))) {
            Some((column, value)) => finite(value).ok_or_else(|| needs_a_number(column, value, "weight"))?,
            None => {
                self.unweighted += usize::from(self.weight.is_some());
                1.0
            }
        };
        let time = self.time.as_mut().map_or(Ok(None), |column| column.read(find(&column.name).unwrap_or_default()))?;
        let kind = self.kind.as_mut().map_or(Ok(0), |column| column.read(find(&column.name).unwrap_or_default()))?;
        let reference = self.reference.as_mut().and_then(|column| column.read(find(&column.name)?));
        Ok(Some(KeptValues { weight, time, kind, reference }))
    }

    /// Notes the names of a link's fields, and in a survey their numbers.
    fn record(&mut self, fields: &[Field]) {
        for &(name, value) in fields {
            let known = self.names.iter().position(|known| known == name);
            let place = known.unwrap_or(self.names.len());
            if known.is_none() && place < MOST_NAMES {
                self.names.push(name.into());
            }
            if let Some(survey) = self.survey.as_mut().filter(|_| place < MOST_NAMES) {
                survey.resize(self.names.len(), Vec::new());
                survey[place].resize(self.seen_links, f64::NAN);
                survey[place].push(finite(value).unwrap_or(f64::NAN));
                let is_date = || matches!(Timestamp::parse(value), Some(Timestamp::Date(_) | Timestamp::Either(_)));
                if self.seen_links < 100 && is_date() && !self.dated.iter().any(|dated| dated == name) {
                    self.dated.push(name.into());
                }
            }
        }
        self.seen_links += 1;
    }

    /// Fails if no link had a column that was asked for.
    pub fn check_columns(&self) -> Parsed<()> {
        let unmet = self.wanted().zip(&self.were_met).find(|(_, met)| !**met && self.seen_links > 0);
        let Some(((column, flag), _)) = unmet else { return Ok(()) };
        let remedy = if self.names.is_empty() {
            message!["they have no values, so leave out ", flag_named(flag)]
        } else {
            message![flag_named(flag), " takes ", quoted_list(&self.names, " or ")]
        };
        Err(fault!["no link has a value called ", quoted(column); remedy])
    }

    /// Adds the counts of the links that were left out, or lacked a value, to `report`.
    pub fn add_counts_to(&self, report: &mut Report) {
        report.filtered += self.failed;
        report.untested += self.untested;
        report.unweighted += self.unweighted;
        report.likely_kind = report.likely_kind.take().or(self.kind_spotter.found.clone());
        let untyped = self.kind.as_ref().map_or(0, |column| column.missing);
        report.warn_of(untyped, "link", |links| message!["gave the kind ", quoted(NO_KIND), " to {links} without one"]);
    }

    /// Adds what is still unclear about the way that numbers and dates are written to `report`.
    pub fn add_questions_to(&self, report: &mut Report) {
        let commas = self.commas.iter().filter(|_| !self.is_surveying()).map(|(name, commas)| commas.question(name));
        let tested = self.conditions.iter().filter(|test| test.compares_dates()).map(|test| &test.order);
        let dates = tested.chain(self.time.iter().map(|column| &column.order)).map(DateOrder::question);
        commas.chain(dates).flatten().for_each(|question| report.ask(question));
    }

    /// Starts a survey for the preview, which keeps every number and leaves no link out.
    pub fn start_survey(&mut self, options: &ReadOptions) {
        *self = Self { survey: Some(Vec::new()), decimal_comma: options.decimal_comma, ..Self::default() };
    }

    /// Each name with its numbers, in the order of the links.
    pub fn surveyed(&self) -> impl Iterator<Item = (&String, &Vec<f64>)> {
        self.names.iter().zip(self.survey.iter().flatten())
    }
}
