//! A list of links: the ends of a link stand in two columns of each row.

use std::borrow::Cow;

use hyperlens_graph::Reference::Line;
use hyperlens_graph::{counted, flag_named, flag_set, message, quoted};

use super::non_links::NonLinks;
use super::partners::{self, pieces};
use super::{Context, Entry, Reading, Scored, Visit, scored};
use crate::fault::{Fault, Parsed, fault};
use crate::limits;
use crate::options::NO_SPLIT;
use crate::question::Answer;
use crate::report::{Report, Role};
use crate::table::layout::Table;
use crate::table::rows::Row;
use crate::table::words;
use crate::text::cells::{is_missing, is_null_marker, is_number, number, whole_number};

#[derive(Debug, Default)]
pub(crate) struct List {
    pub ends: [usize; 2],
    /// Further columns of second ends.
    pub(super) more_targets: Vec<usize>,
    /// The columns that say what people call the ends.
    pub labels: Option<[usize; 2]>,
    /// The names are whole numbers, so "12.0" is node 12 and "NA" is a missing end.
    pub numbered: bool,
    /// The most cells a row can have before a stray separator is the likelier cause.
    max_extent: usize,
    /// What stands between several names in one cell.
    split: Option<String>,
    non_links: Option<NonLinks>,
    ignored: Vec<String>,
}

impl List {
    pub(super) fn between(ends: [usize; 2]) -> Self {
        Self { ends, ..Self::default() }
    }

    pub(super) fn answer(&self, table: &Table) -> Answer {
        let [a, b] = self.ends.map(|end| table.column_title(end));
        let columns = format!("{},{}", self.ends[0] + 1, self.ends[1] + 1);
        Answer::new(format!("link columns {a} and {b}"), [flag_set("columns", columns)])
    }

    pub(super) fn scored(self, table: &Table, score: f64) -> Scored {
        let answer = self.answer(table);
        scored(self, score, answer)
    }

    /// Whether `other` gives another network, and not this one under other names or with its nodes lumped together.
    pub(super) fn differs_from(&self, other: &Self, table: &Table) -> bool {
        let follows =
            |(&own, theirs): (&usize, usize)| own == theirs || table.profiles[own].determines(&table.profiles[theirs]);
        let [a, b] = other.ends;
        let is_same = self.ends.iter().zip([a, b]).all(follows) || self.ends.iter().zip([b, a]).all(follows);
        !is_same || self.more_targets != other.more_targets
    }

    /// Whether most second ends are first ends too.
    pub(super) fn is_one_stock(&self, table: &Table) -> bool {
        let [first, second] = self.ends.map(|end| &table.profiles[end]);
        second.share_within(first) > 0.5 && first.cells != second.cells
    }

    /// All columns that hold ends.
    pub(super) fn columns(&self) -> Vec<usize> {
        [&self.ends[..], &self.more_targets].concat()
    }

    pub fn has_one_link_a_row(&self) -> bool {
        self.split.is_none() && self.more_targets.is_empty()
    }

    /// Whether each row is one link, and no name or mark leaves any out.
    pub fn takes_every_row_whole(&self) -> bool {
        self.has_one_link_a_row() && self.ignored.is_empty() && self.non_links.is_none()
    }

    /// Gives `visit` every link of a row that has several, or has an ignored name. A node with no partner comes alone.
    fn visit_several(&self, row: &Row, is_link: bool, visit: Visit) -> Parsed<()> {
        let names_in = |columns: &[usize]| {
            let mut names: Vec<String> = Vec::new();
            for cell in columns.iter().filter_map(|&column| self.end(row, column)) {
                match &self.split {
                    Some(separator) => names.extend(pieces(&cell, separator).map(String::from)),
                    None => names.push(cell.into()),
                }
            }
            names.retain(|name| !self.ignored.contains(name));
            names
        };
        let (sources, targets) = (names_in(&self.ends[..1]), names_in(&self.columns()[1..]));
        limits::check_links(sources.len() as u64 * targets.len() as u64)?;
        let mut visit = |ends: [Option<&str>; 2]| visit(Entry { is_link, ..Entry::new(row, ends) });
        match (sources.is_empty(), targets.is_empty()) {
            (true, _) => targets.iter().try_for_each(|target| visit([None, Some(target)])),
            (_, true) => sources.iter().try_for_each(|source| visit([Some(source), None])),
            _ => sources.iter().try_for_each(|a| targets.iter().try_for_each(|b| visit([Some(a), Some(b)]))),
        }
    }

    fn end<'r>(&self, row: &'r Row, column: usize) -> Option<Cow<'r, str>> {
        let (text, bare) = (row.name(column), !row.cells.get(column)?.quoted);
        if text.bytes().all(|byte| byte.is_ascii_digit()) || !bare {
            return (!text.is_empty()).then_some(Cow::Borrowed(text));
        }
        if is_null_marker(text) || (self.numbered && is_missing(text)) {
            return None;
        }
        Some(self.numbered.then(|| whole_number(text)).flatten().map_or(Cow::Borrowed(text), Cow::Owned))
    }

    fn has_values(&self, table: &Table, row: &Row) -> bool {
        let is_value = |column: usize| {
            let titled = || words::names_a_value(table.title(column));
            !self.ends.contains(&column) && !self.more_targets.contains(&column) && (column > self.ends[0] || titled())
        };
        row.texts().enumerate().any(|(column, text)| !text.is_empty() && text != "{}" && is_value(column))
    }

    fn short_row(&self, table: &Table) -> Fault {
        let ([a, b], dialect) = (self.ends.map(|end| end + 1), table.dialect.description());
        fault!["a link needs both of its ends, in columns {a} and {b} of this {dialect} table";
            "complete the line or start it with #"]
    }

    /// A name with an unquoted separator in it pushes words past the end of its row.
    fn check_extent(&self, row: &Row) -> Parsed<()> {
        if row.cells.len() <= self.max_extent {
            return Ok(());
        }
        let extra = |text: &str| is_missing(text) || is_number(text) || text.starts_with(['{', '#', '%']);
        let sound_ends = self.numbered && self.ends.iter().all(|&end| is_number(row.get(end)));
        let remark = row.get(self.max_extent).starts_with('#');
        if sound_ends
            || remark
            || row.texts().skip(self.max_extent.min(2)).all(extra)
            || row.extent() <= self.max_extent
        {
            return Ok(());
        }
        let ([a, b], cells, usual) = (self.ends.map(|end| end + 1), row.extent(), self.max_extent);
        Err(fault!["this row has {cells} cells where others have {usual}";
            "quote any name that holds the separator, or pass ", flag_set("columns", format!("{a},{b}")),
            " to ignore the rest, or ", flag_set("format", "adjacency-list"), " if each row lists a node's neighbours"])
    }
}

impl Reading for List {
    fn settle(&mut self, table: &mut Table, context: Context) -> Parsed<()> {
        let options = context.options;
        // In a space-separated table, a name of two words would make every row wider than the header.
        let is_as_wide_as_header =
            !self.more_targets.is_empty() || (table.dialect.is_spaces() && table.header_row.is_some());
        self.max_extent = match options.columns {
            Some(_) => usize::MAX,
            None if is_as_wide_as_header => table.header.len().max(2),
            None => table
                .header
                .len()
                .max(table.width())
                .max(table.body().iter().map(|row| row.cells.len()).min().unwrap_or(0)),
        };
        // Under `target,source` the links lead from the second column to the first.
        let [first, second] = self.ends.map(|end| table.title(end));
        if options.directed && options.columns.is_none() && words::leads_to(second, first) {
            self.ends.reverse();
        }
        self.split = match &options.split {
            Some(stated) if stated.is_empty() => {
                return Err(fault![flag_named("split"), " needs the text between the names, or none"]);
            }
            Some(stated) => (stated != NO_SPLIT).then(|| stated.clone()),
            None => {
                let (separator, question) = partners::separator_in_cells(table, self.ends, context);
                table.report.ask(question);
                separator
            }
        };
        partners::tell_of_several_columns(self, table);
        let names = table.body().iter().flat_map(|row| self.ends.map(|end| row.get(end)));
        let numbers: Vec<Option<f64>> = names.filter(|name| !is_missing(name)).map(number).collect();
        let are_whole = numbers.iter().flatten().all(|number| number.fract() == 0.0);
        self.numbered = self.split.is_none() && are_whole && 10 * numbers.iter().flatten().count() >= 9 * numbers.len();
        self.labels = words::label_columns(&table.header, self.ends).filter(|_| self.has_one_link_a_row());
        let taken = Vec::from_iter(self.columns().into_iter().chain(context.kind_column(table)));
        self.non_links = NonLinks::find(table, &taken, context);
        self.ignored.clone_from(&options.ignored);
        Ok(())
    }

    fn role(&self, column: usize) -> Role {
        match column {
            _ if column == self.ends[0] => Role::FirstEnd,
            _ if column == self.ends[1] || self.more_targets.contains(&column) => Role::SecondEnd,
            _ if self.labels.is_some_and(|labels| labels.contains(&column)) => Role::Label,
            _ if self.non_links.is_some_and(|marks| marks.column == column && marks.are_left_out()) => {
                Role::MarksNonLinks
            }
            _ => Role::Unused,
        }
    }

    fn for_each(&self, table: &Table, visit: Visit) -> Parsed<Report> {
        let mut report = Report { skipped_rows: table.title_count(), ..Report::default() };
        let header = table.header_row.map(|index| &table.sample[index]);
        let (mut footer, mut incomplete, mut first_incomplete, mut stray) = (None, 0, 0, None);
        let (mut previous_line, mut marked, mut rows) = (table.body()[0].line, 0, 0);
        // The diagonal of a melted matrix is no link either way, and not worth a word.
        let mut marks_a_pair = false;
        let is_plain = self.has_one_link_a_row() && self.ignored.is_empty();
        table.rows().for_each(|row| {
            let after_gap = row.line > std::mem::replace(&mut previous_line, row.line) + 1;
            // Among several columns of targets, a row may have none.
            let may_be_short = || !self.more_targets.is_empty() && self.ends[0] == 0 && !row.get(0).contains('`');
            if row.cells.len() <= self.ends[0].max(self.ends[1]) && !may_be_short() {
                limits::check_name(row.get(0).len())?;
                let remark = after_gap || footer.is_some() || row.get(0).contains([' ', '`']);
                footer.get_or_insert(row.line);
                report.skipped_rows += 1;
                return if remark { Ok(()) } else { Err(self.short_row(table)) };
            }
            if let Some(line) = footer {
                return Err(self.short_row(table).on_line(line));
            }
            // Files that were joined end to end repeat their header.
            if header.is_some_and(|header| header.texts().eq(row.texts())) {
                report.skipped_rows += 1;
                return Ok(());
            }
            self.check_extent(row)?;
            report.link_values |= !report.link_values && row.cells.len() > 2 && self.has_values(table, row);
            let ends = [self.end(row, self.ends[0]), self.end(row, self.ends[1])];
            let marks = self.non_links.filter(|marks| marks.apply_to(row));
            (marked, rows) = (marked + usize::from(marks.is_some()), rows + 1);
            marks_a_pair |= marks.is_some() && ends[0] != ends[1];
            let is_link = !marks.is_some_and(NonLinks::are_left_out);
            let is_ignored = |name: &Cow<str>| self.ignored.iter().any(|ignored| ignored == name);
            if !is_plain && (!self.has_one_link_a_row() || ends.iter().flatten().any(is_ignored)) {
                report.skipped_rows += usize::from(self.has_one_link_a_row());
                return self.visit_several(row, is_link, visit);
            }
            let ends = [ends[0].as_deref(), ends[1].as_deref()];
            if ends[0].is_none() || ends[1].is_none() {
                first_incomplete = if incomplete == 0 { row.line } else { first_incomplete };
                incomplete += 1;
                if ends.iter().flatten().all(|name| words::names_a_sum(name)) {
                    return Ok(());
                }
            } else if self.numbered && stray.is_none() {
                let is_word = |name: &&str| !name.bytes().all(|byte| byte.is_ascii_digit()) && !is_number(name);
                stray = ends.into_iter().flatten().find(is_word).map(|name| (row.line, quoted(name)));
            }
            visit(Entry { is_link, ..Entry::new(row, ends) })
        })?;
        report.skipped_rows += incomplete;
        if incomplete > 0 {
            let rows = counted(incomplete, "row");
            report.warn(message!["an end is missing on {rows}, first on ", Line(first_incomplete)]);
        }
        report.warnings.extend(footer.map(|line| message!["the text from ", Line(line), " on was taken as a footer"]));
        let stray = stray
            .map(|(line, name)| message!["{name} on ", Line(line), " was read as a node, though most are numbers"]);
        report.warnings.extend(stray);
        report.ask(
            self.non_links.filter(|_| marks_a_pair).map_or(Ok(None), |marks| marks.question(table, marked, rows))?,
        );
        Ok(report)
    }

    fn as_list(&self) -> Option<&List> {
        Some(self)
    }
}
