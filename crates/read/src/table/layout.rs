//! A table, with a sample of its rows at hand and its columns profiled.

use hashbrown::HashSet;
use hyperlens_graph::{flag_named, quoted};

use super::dialect;
use super::profile::{Profile, profiles};
use super::rows::{Comments, Dialect, Row, Rows};
use crate::fault::{Parsed, fault};
use crate::options::ReadOptions;
use crate::options::in_memory::{Column, Columns, have_length};
use crate::report::Report;
use crate::text::titles::plain;

const SAMPLE_ROWS: usize = 2000;

/// Rows of cells. Their titles and header are set aside by the methods in `header.rs`.
#[derive(Debug)]
pub struct Table<'a> {
    /// Empty for columns in memory.
    pub text: &'a str,
    pub dialect: Dialect,
    /// The first rows, titles and header included.
    pub sample: Vec<Row<'a>>,
    /// Where the data starts in `sample`.
    pub first: usize,
    /// The name of each column; empty if there is no header.
    pub header: Vec<String>,
    /// The row of `sample` that `header` came from, unless that was a comment.
    pub header_row: Option<usize>,
    /// What each column of the data holds, once [`Table::profile_columns`] has been called.
    pub profiles: Vec<Profile>,
    /// The questions about the guesses so far.
    pub report: Report,
    /// A cursor at the top, to find the rows after the sample.
    top: Rows<'a>,
}

impl<'a> Table<'a> {
    pub fn new(text: &'a str, options: &ReadOptions) -> Parsed<Self> {
        let mut lines = text.split_inclusive('\n');
        let mut offset: usize = lines.by_ref().take(options.skip).map(str::len).sum();
        let mut line = options.skip as u64 + 1;
        let mut separator = options.separator.map(checked_separator).transpose()?;
        // Excel reads and writes a first line that names the separator.
        if let Some(first) = lines.next()
            && let Some(&[named]) =
                first.trim_end_matches('\n').trim_matches('"').strip_prefix("sep=").map(str::as_bytes)
        {
            separator = separator.or(Some(checked_separator(named as char)?));
            offset += first.len();
            line += 1;
        }
        let mut dialect = dialect::guess(&text[offset..], separator);
        let mut report = Report::default();
        dialect.comments = match options.comments {
            Some(true) => Comments::All,
            Some(false) => Comments::None,
            None => dialect::settle_comments(text, dialect, &mut report),
        };
        Ok(Self { report, ..Self::sampled(text, dialect, Rows::from(text, dialect, offset, line)) })
    }

    /// A table of columns in memory, whose titles are its header.
    pub fn of_columns(columns: &'a Columns) -> Parsed<Self> {
        if columns.is_empty() || !have_length(columns, columns[0].1.len()) {
            return Err(fault!["a table needs columns, all of one length"]);
        }
        let mut table = Self::sampled("", Dialect::without_comments(b','), Rows::of_columns(columns));
        table.take_header(0);
        Ok(table)
    }

    fn sampled(text: &'a str, dialect: Dialect, top: Rows<'a>) -> Self {
        let (sample, (header, header_row, profiles, report)) = (top.clone().sample(SAMPLE_ROWS), Default::default());
        Self { text, dialect, sample, first: 0, header, header_row, profiles, report, top }
    }

    pub(super) fn columns_in_memory(&self) -> Option<&'a [(String, Column)]> {
        self.top.columns.map(Vec::as_slice)
    }

    pub fn is_in_memory(&self) -> bool {
        self.columns_in_memory().is_some()
    }

    /// Profiles the columns. Call it once the header is found.
    pub fn profile_columns(&mut self) {
        self.profiles = profiles(self.body());
    }

    /// The sampled rows of data.
    pub fn body(&self) -> &[Row<'a>] {
        &self.sample[self.first..]
    }

    /// Whether the sample is the whole table. The top of a long sorted table has few of the names in its first column.
    pub(super) fn is_sampled_whole(&self) -> bool {
        self.rows_from(self.sample.len().saturating_sub(1)).sample(2).len() < 2
    }

    /// All rows from the one numbered `index` in the sample.
    pub fn rows_from(&self, index: usize) -> Rows<'a> {
        match self.sample.get(index) {
            Some(row) => self.top.starting_at(row),
            None => {
                let mut rows = self.top.clone();
                self.sample.iter().for_each(|_| _ = rows.read(&mut Row::default()));
                rows
            }
        }
    }

    /// All rows of data.
    pub fn rows(&self) -> Rows<'a> {
        self.rows_from(self.first)
    }

    /// The usual number of cells in a row of data, without empty ones at its end.
    pub fn width(&self) -> usize {
        dialect::mode(self.body().iter().map(Row::extent))
    }

    pub fn has_rows_of_many_lengths(&self) -> bool {
        let (rows, extents) = (self.body(), self.body().iter().map(Row::extent).filter(|&extent| extent > 1));
        extents.collect::<HashSet<_>>().len() > 3 && rows.iter().any(|row| row.cells.len() != rows[0].cells.len())
    }

    /// The rows above the data, other than the header.
    pub fn title_count(&self) -> usize {
        self.first - usize::from(self.header_row.is_some())
    }

    /// The column whose header is the earliest of `names`, which are in lower case without punctuation.
    pub fn column_called(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.header.iter().position(|header| plain(header) == *name))
    }

    /// A column's header, which is empty if it has none.
    pub fn title(&self, column: usize) -> &str {
        self.header.get(column).map_or("", String::as_str)
    }

    /// A column's header, or else its number, as a flag takes it.
    pub fn column_name(&self, column: usize) -> String {
        if self.title(column).is_empty() { (column + 1).to_string() } else { self.title(column).into() }
    }

    /// A column's header, or else its number, for a message.
    pub fn column_title(&self, column: usize) -> String {
        if self.title(column).is_empty() { self.column_name(column) } else { quoted(self.title(column)) }
    }

    /// The column that the user has named, or numbered, after `flag`.
    pub(super) fn stated_column(&self, wanted: &str, flag: &'static str) -> Parsed<usize> {
        let width = self.body().iter().map(|row| row.cells.len()).max().unwrap_or(0).max(self.header.len());
        let numbered = wanted.parse::<usize>().ok().filter(|number| (1..=width).contains(number));
        let named = || self.header.iter().position(|header| header == wanted);
        let column = numbered.map(|number| number - 1).or_else(named);
        column.or_else(|| self.column_called(&[&plain(wanted)])).ok_or_else(|| {
            let titles: Vec<String> = (0..self.header.len().min(20)).map(|column| self.column_title(column)).collect();
            let choice = if titles.is_empty() { String::new() } else { format!(", or one of {}", titles.join(", ")) };
            let line = self.sample.get(self.header_row.unwrap_or(self.first)).map_or(1, |row| row.line);
            fault!["there is no column ", quoted(wanted);
                "give ", flag_named(flag), " numbers from 1 to {width}{choice}"]
            .on_line(line)
        })
    }

    /// The columns that the user asked for.
    pub(super) fn stated_ends(&self, stated: &[String; 2]) -> Parsed<[usize; 2]> {
        let ends = [self.stated_column(&stated[0], "columns")?, self.stated_column(&stated[1], "columns")?];
        if ends[0] == ends[1] { Err(fault![flag_named("columns"), " names the same column twice"]) } else { Ok(ends) }
    }
}

fn checked_separator(separator: char) -> Parsed<u8> {
    let usable = separator.is_ascii() && !separator.is_ascii_alphanumeric() && !"\"\n\r".contains(separator);
    let complaint = || fault!["{separator:?} cannot be a separator"; "use ASCII punctuation, tab or space"];
    usable.then_some(separator as u8).ok_or_else(complaint)
}
