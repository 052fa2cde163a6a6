//! A table, with its dialect known and a sample of its rows at hand.

use hyperlens_graph::quoted;

use super::dialect;
use super::rows::{Comments, Dialect, Row, Rows};
use crate::fault::{Parsed, fault};
use crate::options::ReadOptions;
use crate::report::Report;
use crate::text::titles::plain;

const SAMPLE_ROWS: usize = 2000;

/// A delimited text. Its titles and header are set aside by the methods in `header.rs`.
#[derive(Debug)]
pub struct Table<'a> {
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
    /// The doubts about the guesses so far.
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
            None => dialect::settle_comments(text, dialect, &mut report.doubts),
        };
        let top = Rows::from(text, dialect, offset, line);
        let sample = top.clone().sample(SAMPLE_ROWS);
        Ok(Self { text, dialect, sample, first: 0, header: Vec::new(), header_row: None, report, top })
    }

    /// The sampled rows of data.
    pub fn body(&self) -> &[Row<'a>] {
        &self.sample[self.first..]
    }

    /// Whether the sample is the whole table. The top of a long sorted table has few of the names in its first column.
    pub(super) fn is_sampled_whole(&self) -> bool {
        self.sample.len() < SAMPLE_ROWS
    }

    /// All rows from the one numbered `index` in the sample.
    pub fn rows_from(&self, index: usize) -> Rows<'a> {
        match self.sample.get(index) {
            Some(row) => Rows::from(self.text, self.dialect, row.offset, row.line),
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

    /// The rows above the data, other than the header.
    pub fn title_count(&self) -> usize {
        self.first - usize::from(self.header_row.is_some())
    }

    /// The column whose header is the earliest of `names`, which are in lower case without punctuation.
    pub fn column_called(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.header.iter().position(|header| plain(header) == *name))
    }

    /// A column's header, or else its number, for a message.
    pub fn column_title(&self, column: usize) -> String {
        let header = self.header.get(column).filter(|header| !header.is_empty());
        header.map_or((column + 1).to_string(), |header| quoted(header))
    }
}

fn checked_separator(separator: char) -> Parsed<u8> {
    let usable = separator.is_ascii() && !separator.is_ascii_alphanumeric() && !"\"\n\r".contains(separator);
    let complaint = || fault!["{separator:?} cannot be a separator"; "use ASCII punctuation, tab or space"];
    usable.then_some(separator as u8).ok_or_else(complaint)
}
