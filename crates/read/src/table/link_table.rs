//! A table of links with its layout settled, which gives the ends on each row.

use std::borrow::Cow;

use hyperlens_graph::Reference::Line;
use hyperlens_graph::{counted, flag_named, flag_set, message, quoted};

use super::layout::Table;
use super::rows::Row;
use super::several::pieces;
use super::words::{self, Confidence};
use crate::fault::{Fault, Parsed, fault};
use crate::limits;
use crate::options::correction::Correction;
use crate::options::{NO_SPLIT, ReadOptions};
use crate::report::Report;
use crate::text::cells::{is_missing, is_null_marker, is_number, number, whole_number};
use crate::text::titles::plain;

/// A table whose header and end columns are settled.
#[derive(Debug)]
pub struct LinkTable<'t, 'a> {
    pub table: &'t Table<'a>,
    pub ends: [usize; 2],
    /// The names are whole numbers, so "12.0" is node 12 and "NA" is a missing end.
    pub(super) numbered: bool,
    /// The most cells a row can have before a stray separator is the likelier cause.
    max_extent: usize,
    /// Further columns of second ends.
    more_targets: Vec<usize>,
    /// What stands between several names in one cell.
    split: Option<String>,
    ignored: Vec<String>,
}

impl<'t, 'a> LinkTable<'t, 'a> {
    /// With `may_count`, the first line may be a count of nodes and links.
    pub fn new(table: &'t mut Table<'a>, options: &ReadOptions, may_count: bool) -> Parsed<Self> {
        let asked: Vec<String> = options.columns.iter().flatten().filter(|name| !is_number(name)).cloned().collect();
        table.find_link_header(options.header, |row| {
            let has = |name: &String| row.texts().any(|text| plain(text) == plain(name));
            let certain = || words::end_pairs(row.texts()).first().is_some_and(|pair| pair.0 == Confidence::Certain);
            let likely = || words::has_usual_ends(row) && !row.texts().any(|text| text.contains(char::is_numeric));
            if asked.is_empty() { certain() || likely() } else { asked.iter().all(has) }
        });
        if may_count && options.header.is_none() && table.header_row.is_none() {
            table.skip_count_line()?;
        }
        if table.body().is_empty() {
            table.rows().for_each(|_| Ok(()))?;
            return Err(Fault::new("the file holds no links"));
        }
        table.align_header();
        let mut more_targets = Vec::new();
        let (mut ends, max_extent) = match (&options.columns, table.target_columns()) {
            (Some(stated), _) => (table.stated_ends(stated)?, usize::MAX),
            (None, Some(columns)) => {
                let ends = [columns[0], columns[1]];
                let titles =
                    columns[1..].iter().map(|&column| table.column_title(column)).collect::<Vec<_>>().join(", ");
                let source = table.column_title(ends[0]);
                let doubt = message!["{source} was linked to each of {titles}";
                    "if only two columns are ends, pass ", flag_set("columns", "A,B")];
                table.report.doubt(doubt, Correction::Columns(ends));
                more_targets.extend(&columns[2..]);
                (ends, table.header.len())
            }
            (None, None) => {
                refuse_ragged(table)?;
                // In a space-separated table, a name of two words would make every row wider than the header.
                let by_header = table.dialect.is_spaces() && table.header_row.is_some();
                (table.guess_ends()?, table.header.len().max(if by_header { 2 } else { table.width() }))
            }
        };
        // Under `target,source` the links lead from the second column to the first.
        if options.directed && options.columns.is_none() && table.is_target_first(ends) {
            ends.reverse();
        }
        let split = match &options.split {
            Some(stated) if stated.is_empty() => {
                return Err(fault![flag_named("split"), " needs the text between the names, or none"]);
            }
            Some(stated) => (stated != NO_SPLIT).then(|| stated.clone()),
            None => table.list_separator(ends).map(|found| {
                let doubt = message!["cells with \"{found}\" were read as lists of nodes";
                    "if each is one name, pass ", flag_set("split", "none")];
                table.report.doubt(doubt, Correction::WholeCells);
                found.to_owned()
            }),
        };
        let names = table.body().iter().flat_map(|row| ends.map(|end| row.get(end))).filter(|name| !is_missing(name));
        let (mut all, mut numbers, mut fractions) = (0, 0, 0);
        for value in names.map(number) {
            all += 1;
            numbers += usize::from(value.is_some());
            fractions += usize::from(value.is_some_and(|value| value.fract() != 0.0));
        }
        let numbered = split.is_none() && fractions == 0 && 10 * numbers >= 9 * all;
        Ok(Self { table, ends, numbered, max_extent, more_targets, split, ignored: options.ignored.clone() })
    }

    /// All columns that hold ends.
    pub fn columns(&self) -> Vec<usize> {
        [&self.ends[..], &self.more_targets].concat()
    }

    pub(super) fn has_one_link_a_row(&self) -> bool {
        self.split.is_none() && self.more_targets.is_empty()
    }

    /// Gives `visit` every link of a row that has several, or has an ignored name. A node with no partner comes alone.
    fn visit_several(&self, row: &Row, visit: &mut impl FnMut(&Row, [Option<&str>; 2]) -> Parsed<()>) -> Parsed<()> {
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
        match (sources.is_empty(), targets.is_empty()) {
            (true, _) => targets.iter().try_for_each(|target| visit(row, [None, Some(target)])),
            (_, true) => sources.iter().try_for_each(|source| visit(row, [Some(source), None])),
            _ => sources.iter().try_for_each(|a| targets.iter().try_for_each(|b| visit(row, [Some(a), Some(b)]))),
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

    /// Gives `visit` each row and its ends, of which one may be missing. Returns the counts and warnings of the pass.
    pub fn for_each(&self, mut visit: impl FnMut(&Row, [Option<&str>; 2]) -> Parsed<()>) -> Parsed<Report> {
        let mut report = Report { skipped_rows: self.table.title_count(), ..Report::default() };
        let header = self.table.header_row.map(|index| &self.table.sample[index]);
        let (mut footer, mut incomplete, mut first_incomplete, mut stray) = (None, 0, 0, None);
        let mut previous_line = self.table.body()[0].line;
        self.table.rows().for_each(|row| {
            let after_gap = row.line > std::mem::replace(&mut previous_line, row.line) + 1;
            // Among several columns of targets, a row may have none.
            let may_be_short = !self.more_targets.is_empty() && self.ends[0] == 0 && !row.get(0).contains('`');
            if row.cells.len() <= self.ends[0].max(self.ends[1]) && !may_be_short {
                limits::check_name(row.get(0).len())?;
                let remark = after_gap || footer.is_some() || row.get(0).contains([' ', '`']);
                footer.get_or_insert(row.line);
                report.skipped_rows += 1;
                return if remark { Ok(()) } else { Err(self.short_row()) };
            }
            if let Some(line) = footer {
                return Err(self.short_row().on_line(line));
            }
            // Files that were joined end to end repeat their header.
            if header.is_some_and(|header| header.texts().eq(row.texts())) {
                report.skipped_rows += 1;
                return Ok(());
            }
            self.check_extent(row)?;
            report.link_values |= !report.link_values && row.cells.len() > 2 && self.has_values(row);
            let ends = self.ends.map(|column| self.end(row, column));
            let has_ignored = ends.iter().flatten().any(|name| self.ignored.iter().any(|ignored| ignored == name));
            report.skipped_rows += usize::from(has_ignored && self.has_one_link_a_row());
            match ends {
                _ if has_ignored || !self.has_one_link_a_row() => self.visit_several(row, &mut visit),
                [Some(a), Some(b)] => {
                    if self.numbered && stray.is_none() {
                        let word =
                            |name: &&Cow<str>| !name.bytes().all(|byte| byte.is_ascii_digit()) && !is_number(name);
                        stray = [&a, &b].into_iter().find(word).map(|name| (row.line, quoted(name)));
                    }
                    visit(row, [Some(&a), Some(&b)])
                }
                [a, b] => {
                    first_incomplete = if incomplete == 0 { row.line } else { first_incomplete };
                    incomplete += 1;
                    let total = |name: &str| ["total", "sum", "grandtotal"].contains(&plain(name).as_str());
                    let ends = [a.as_deref(), b.as_deref()];
                    if ends.iter().flatten().any(|name| !total(name)) { visit(row, ends) } else { Ok(()) }
                }
            }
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
        Ok(report)
    }

    fn has_values(&self, row: &Row) -> bool {
        let is_value = |column: usize| {
            let titled = || self.table.header.get(column).is_some_and(|header| words::names_a_value(header));
            !self.ends.contains(&column) && !self.more_targets.contains(&column) && (column > self.ends[0] || titled())
        };
        row.texts().enumerate().any(|(column, text)| !text.is_empty() && text != "{}" && is_value(column))
    }

    fn short_row(&self) -> Fault {
        let ([a, b], dialect) = (self.ends.map(|end| end + 1), self.table.dialect.description());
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

/// Without a header, rows of many lengths are no list of links, and neither are pairs in brackets.
fn refuse_ragged(table: &Table) -> Parsed<()> {
    let rows = table.body();
    let opens =
        |row: &Row| !row.cells[0].quoted && row.get(0).starts_with(['(', '[']) && !row.get(0).contains([')', ']']);
    if rows.iter().all(opens) {
        return Err(fault!["the pairs stand in brackets";
            "remove those, or pass ", flag_set("columns", "1,2"), " to keep them"]
        .on_line(rows[0].line));
    }
    let mut extents: Vec<usize> = rows.iter().map(Row::extent).filter(|&extent| extent > 1).collect();
    extents.sort_unstable();
    extents.dedup();
    let names: hashbrown::HashSet<&str> = rows.iter().flat_map(|row| row.texts().take(2)).collect();
    let extras = || rows.iter().flat_map(|row| row.filled().skip(2));
    let extras_are_names = 2 * extras().filter(|text| names.contains(text)).count() > extras().count();
    let one_row_each = rows.iter().map(|row| row.get(0)).collect::<hashbrown::HashSet<_>>().len() == rows.len();
    let uneven = rows.iter().any(|row| row.cells.len() != rows[0].cells.len());
    let lists = (extents.len() > 1 && one_row_each && extras_are_names) || (extents.len() > 3 && uneven);
    if table.dialect.is_spaces() && rows.iter().all(|row| !row.cells[0].quoted && row.get(0).ends_with(':')) {
        return Err(fault!["each row seems to list a node's neighbours";
            "pass ", flag_set("format", "adjacency-list"), " or ", flag_set("columns", "1,2")]);
    }
    if table.header_row.is_none() && lists {
        return Err(fault!["the rows differ in length";
            "pass ", flag_set("format", "adjacency-list"), " if each lists a node and its neighbours, ",
            flag_set("format", "sif"), " or metis if it is such a file, or ", flag_set("columns", "1,2"),
            " if each row is one link"]);
    }
    Ok(())
}
