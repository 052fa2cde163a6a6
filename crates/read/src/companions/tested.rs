//! A table of pairs that were tested, and whether each was found.

use std::path::Path;

use hashbrown::HashMap;
use hyperlens_graph::Reference::Line;
use hyperlens_graph::{Clock, Link, Message, Network, Outcome, Progress, Result, counted, message, proceed, quoted};

use super::NetworkContext;
use super::lookup::Lookup;
use crate::content::load_companion;
use crate::fault::{Fault, Parsed, fault};
use crate::limits::GrowthCheck;
use crate::report::{ColumnRole, Report};
use crate::table::{Row, Table};
use crate::text::cells::{is_missing, number};
use crate::text::dates::Timestamp;
use crate::text::results::{RESULT_TITLES, TestResult};
use crate::text::titles::plain;

/// These may title a column of results too, but are just as often about something else.
const LOOSE_TITLES: [&str; 8] = ["label", "status", "tested", "test", "link", "linked", "true", "real"];
const DATE_TITLES: [&str; 6] = ["date", "testdate", "datetested", "testedon", "when", "day"];
const NOTE_TITLES: [&str; 6] = ["note", "notes", "comment", "comments", "remark", "remarks"];

/// One row of the table.
#[derive(Debug, Clone, PartialEq)]
pub struct TestRow {
    /// The names of the ends as the network has them, or else as the file does.
    pub names: [String; 2],
    /// `None` if the network lacks an end.
    pub pair: Option<Link>,
    pub kind: Option<String>,
    /// `None` if the pair has not been tested yet.
    pub is_found: Option<bool>,
    /// Each of these three is empty if the row has none.
    pub date: String,
    pub note: String,
    pub mark: String,
    /// The chance that an exported list gave the pair.
    pub chance: Option<f64>,
}

impl TestRow {
    pub(crate) fn outcome(&self, network: &Network) -> Option<Outcome> {
        let kind = self.kind.as_deref().and_then(|name| network.kinds.as_ref()?.find(name));
        Some(Outcome { link: self.pair?, kind, is_found: self.is_found? })
    }
}

#[derive(Debug, Clone, Default)]
pub struct Tests {
    /// One for each pair and kind.
    pub rows: Vec<TestRow>,
    pub warnings: Vec<Message>,
    /// Whether the title of the results leaves no doubt about what they are.
    pub(crate) has_result_title: bool,
}

/// A pair with a name that the network lacks is kept, with a warning, as a later release may have the node.
pub fn read_tests(path: &Path, context: NetworkContext, progress: &dyn Progress) -> Result<Tests> {
    let mut report = Report::default();
    let content = load_companion(path, context.in_memory, &mut report, progress);
    let tests = content.and_then(|content| of_table(content.companion_table()?, context, progress));
    let tests = tests.map_err(|fault| fault.in_path(path))?;
    Ok(Tests { warnings: [report.warnings, tests.warnings].concat(), ..tests })
}

/// Where a table keeps each part of a test.
struct Layout {
    ends: [usize; 2],
    result: usize,
    /// A lone minus is a result only beside a plus. Otherwise it stands for a missing value.
    has_signs: bool,
    kind: Option<usize>,
    date: Option<usize>,
    note: Option<usize>,
    mark: Option<usize>,
    chance: Option<usize>,
}

impl Layout {
    /// Recognises the layout, and moves the table past its header.
    fn of(table: &mut Table, context: NetworkContext, lookup: &Lookup) -> Parsed<Self> {
        let titles = || RESULT_TITLES.iter().chain(&LOOSE_TITLES);
        let is_title = |text: &str| titles().any(|title| *title == plain(text));
        // "found" can be a title or a result, so a header is also known by having no node.
        let has_no_node = |row: &Row| row.texts().all(|text| (0..2).all(|side| lookup.find_on(side, text).is_none()));
        let is_header = |row: &Row| row.texts().any(is_title) && (has_no_node(row) || !row.texts().any(is_result));
        let is_first_a_header = table.sample.first().is_some_and(|row| has_no_node(row) && !row.texts().any(is_result));
        table.find_header(Some(table.sample.iter().take(5).any(is_header) || is_first_a_header), is_header);
        let (table, network) = (&*table, context.network);
        let cells = |column: usize| table.body().iter().map(move |row| row.name(column));
        let width = table.body().iter().map(Row::extent).chain([table.header.len()]).max().unwrap_or(0);
        let titled = titles().flat_map(|title| (0..width).filter(move |&column| plain(table.title(column)) == **title));
        // A column that was added beside an export's own empty one wins over it.
        let titled = titled.min_by_key(|&column| !cells(column).any(is_result));
        let result = titled.or((width == 3 && cells(2).any(is_result)).then_some(2)).ok_or_else(
            || fault!["no column holds the results"; "title one result, and write found or not found in it"],
        )?;
        Ok(Self {
            ends: end_columns(table, context, lookup, (0..width).filter(|&column| column != result))?,
            result,
            has_signs: cells(result).any(|cell| cell == "+"),
            kind: network.kinds.as_ref().and_then(|_| table.column_called(&[&plain(&network.terms.kind), "type"])),
            date: table.column_called(&DATE_TITLES),
            note: table.column_called(&NOTE_TITLES),
            mark: table.column_called(&["mark"]),
            chance: table.column_called(&["probability", "chance"]),
        })
    }

    fn row(&self, row: &Row, network: &Network, lookup: &Lookup) -> Parsed<TestRow> {
        let text = |column: Option<usize>| column.map_or("", |column| row.name(column));
        let filled = |column: Option<usize>| Some(text(column)).filter(|text| !is_missing(text));
        let (written, result) = (self.ends.map(|end| row.name(end)), row.name(self.result));
        let result = TestResult::parse(result, self.has_signs).ok_or_else(|| {
            fault![quoted(result), " is no result"; "write found or not found, or nothing for a pair that is untested"]
        })?;
        if written.contains(&"") {
            return Err(fault!["a pair needs two names"; "complete the line or remove it"]);
        }
        let ends = [0, 1].map(|side| lookup.find_on(side, written[side]));
        let pair = ends[0].zip(ends[1]);
        if pair.is_some_and(|(a, b)| a == b || (network.graph().is_two_mode() && !network.graph().can_link(a, b))) {
            let [a, b] = written.map(quoted);
            return Err(fault!["{a} and {b} cannot be linked in this network"; "correct the line or remove it"]);
        }
        let kind =
            filled(self.kind).map(|name| network.find_kind(name).map(|(kind, _)| network.kind_name(kind).into()));
        let date = filled(self.date).unwrap_or_default();
        Ok(TestRow {
            names: [0, 1].map(|end| ends[end].map_or(written[end], |node| network.name(node)).into()),
            pair,
            kind: kind.transpose().map_err(|error| Fault::new(error.message()))?,
            is_found: result.is_found(),
            date: time_of(date).map_or(date.into(), |time| Clock::Dates.exact(time)),
            note: text(self.note).into(),
            mark: text(self.mark).into(),
            chance: filled(self.chance).and_then(number).filter(|chance| (0.0..=1.0).contains(chance)),
        })
    }
}

fn is_result(text: &str) -> bool {
    TestResult::parse(text, false).and_then(TestResult::is_found).is_some()
}

/// The time of a date that can be read in only one way.
fn time_of(date: &str) -> Option<f64> {
    if let Some(Timestamp::Date(time)) = Timestamp::parse(date) { Some(time) } else { None }
}

/// The columns that are titled as the network's ends or as ours are, or else the two that hold its nodes.
fn end_columns(
    table: &Table,
    NetworkContext { network, columns, .. }: NetworkContext,
    lookup: &Lookup,
    others: impl Iterator<Item = usize>,
) -> Parsed<[usize; 2]> {
    let own = ColumnRole::ends_among(columns).map(|ends| ends.map(|end| columns[end].title.as_str()));
    let titled = |titles: [&str; 2]| {
        let [a, b] = titles.map(|title| table.column_called(&[&plain(title)]).filter(|_| !title.is_empty()));
        Some([a?, b?]).filter(|_| a != b)
    };
    if let Some(ends) = own.into_iter().chain(network.side_names()).chain([["source", "target"]]).find_map(titled) {
        return Ok(ends);
    }
    let nodes_in = |column: usize, side: usize| {
        table.body().iter().filter(|row| lookup.find_on(side, row.name(column)).is_some()).count()
    };
    let counted = others.map(|column| (column, [0, 1].map(|side| nodes_in(column, side))));
    match Vec::from_iter(counted.filter(|(_, [first, second])| 2 * first.max(second) >= table.body().len()))[..] {
        [(a, in_a), (b, in_b)] => Ok(if in_a[0] + in_b[1] >= in_b[0] + in_a[1] { [a, b] } else { [b, a] }),
        [] | [_] => Err(fault!["no two columns hold nodes of the network"; "check that the two files go together"]),
        _ => Err(fault!["more than two columns hold nodes"; "title those of the pairs source and target"]),
    }
}

fn of_table(mut table: Table, context: NetworkContext, progress: &dyn Progress) -> Parsed<Tests> {
    let (network, lookup) = (context.network, &Lookup::new(context.network));
    let layout = Layout::of(&mut table, context, lookup)?;
    let (mut rows, mut places, mut memory) = (Vec::<TestRow>::new(), HashMap::new(), GrowthCheck::default());
    table.rows().for_each(|line| {
        proceed(progress)?;
        memory.step()?;
        let row = layout.row(line, network, lookup)?;
        let mut names = row.names.clone();
        if !network.graph().is_directed() {
            names.sort();
        }
        let (place, first_line) = *places.entry((names, row.kind.clone())).or_insert((rows.len(), line.line));
        let Some(earlier) = rows.get_mut(place) else {
            rows.push(row);
            return Ok(());
        };
        // Of two tests of one pair, the later counts.
        let [before, now] = [&*earlier, &row].map(|row| (row.is_found.is_some(), time_of(&row.date)));
        let are_in_order = before.1.zip(now.1).is_some_and(|(before, now)| before != now);
        if earlier.is_found.zip(row.is_found).is_some_and(|(one, other)| one != other) && !are_in_order {
            return Err(fault!["this pair has the opposite result on ", Line(first_line);
                "remove one, or give each a date such as 2024-03-15"]);
        }
        if now > before {
            *earlier = row;
        }
        Ok(())
    })?;
    let (mut warnings, strangers) = (Vec::new(), Vec::from_iter(rows.iter().filter(|row| row.pair.is_none())));
    if let Some(name) = strangers.iter().flat_map(|row| &row.names).find(|name| network.find(name).is_none()) {
        if strangers.len() == rows.len() {
            return Err(fault![lookup.complaint(name); "check that the two files go together"]);
        }
        let pairs = counted(strangers.len(), "pair");
        warnings
            .push(message!["kept {pairs} only on the shortlist, as the network lacks a node such as ", quoted(name)]);
    }
    if rows.iter().all(|row| row.is_found.is_none()) {
        warnings.push(
            message!["no row has a result"; "write found or not found in column ", table.column_title(layout.result)],
        );
    }
    let has_result_title = RESULT_TITLES.contains(&plain(table.title(layout.result)).as_str());
    Ok(Tests { rows, warnings, has_result_title })
}
