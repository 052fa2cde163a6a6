//! Splits text into rows and cells, and gives columns in memory the same shape.
//!
//! A CSV library will not do: it has no runs of spaces as separators, and lets an unclosed quote swallow the file.

use std::borrow::Cow;

use crate::fault::{Fault, Parsed, count_line_ends, fault};
use crate::limits;
use crate::options::in_memory::Columns;
use crate::text::cells::{MISSING_WORDS, is_null_marker, is_number, whole_number};
use crate::text::guard;

const MAX_CELLS: usize = 1 << 22;
pub(super) const COMMENT_MARKS: [&str; 3] = ["#", "%", "//"];

/// Which lines are comments.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Comments {
    /// Every line that starts with a comment mark.
    All,
    /// Only lines whose mark is set apart from the next word, so that `#tag` is a name.
    Spaced,
    None,
}

/// How a table is written.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Dialect {
    /// An ASCII character. A space stands for any run of spaces and tabs.
    pub separator: u8,
    pub quote: u8,
    pub comments: Comments,
}

impl Dialect {
    pub const SPACES: Self = Self { separator: b' ', quote: b'"', comments: Comments::All };

    pub fn without_comments(separator: u8) -> Self {
        Self { separator, quote: b'"', comments: Comments::None }
    }

    pub fn is_spaces(self) -> bool {
        self.separator == b' '
    }

    pub fn description(self) -> String {
        match self.separator {
            b' ' => "space-separated".to_owned(),
            b'\t' => "tab-separated".to_owned(),
            b',' => "comma-separated".to_owned(),
            b';' => "semicolon-separated".to_owned(),
            other => format!("separated by {:?}", other as char),
        }
    }

    pub fn is_comment(self, line: &str) -> bool {
        match (self.comments, after_comment_mark(line)) {
            (Comments::None, _) | (_, None) => false,
            (Comments::All, _) => true,
            (Comments::Spaced, Some(rest)) => !rest.starts_with(char::is_alphanumeric),
        }
    }
}

pub(super) fn after_comment_mark(line: &str) -> Option<&str> {
    COMMENT_MARKS.iter().find_map(|mark| line.strip_prefix(mark))
}

/// Whether `name`, written bare, could be read back as something else: in any table, or `between_tabs`.
pub fn needs_quotes(name: &str, between_tabs: bool) -> bool {
    let plain = |byte: u8| byte.is_ascii_alphanumeric() || b"_-.=@+".contains(&byte) || !byte.is_ascii();
    let respelled = whole_number(name).is_some() || MISSING_WORDS.contains(&name) || name.starts_with("--");
    let upsets_tabs = || {
        let is_ruled = name.contains("---") && !name.contains(char::is_alphanumeric);
        let is_numbers = name.contains(' ') && name.split_whitespace().all(is_number);
        let is_remark = after_comment_mark(name).is_some() || name.contains(" #");
        let has_marks =
            name.contains(|letter: char| letter == '"' || letter.is_control()) || name.starts_with(['\'', '{']);
        let opens_a_pair = name.starts_with(['(', '[']) && !name.contains([')', ']']);
        has_marks || opens_a_pair || is_ruled || is_numbers || is_remark || is_null_marker(name)
    };
    (!name.bytes().all(plain) && (!between_tabs || upsets_tabs())) || trim(name) != name || respelled
}

#[derive(Debug, Clone, Default)]
pub struct Cell<'a> {
    pub text: Cow<'a, str>,
    pub quoted: bool,
}

#[derive(Debug, Clone, Default)]
pub struct Row<'a> {
    /// Counted from 1.
    pub line: u64,
    /// Where the row starts in the text. For columns in memory it is the row's number, with 0 for their titles.
    pub offset: usize,
    pub cells: Vec<Cell<'a>>,
}

impl Row<'_> {
    /// The text in `column`, which is empty past the end of the row.
    pub fn get(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", |cell| &cell.text)
    }

    /// The text in `column` as a name, without the apostrophe that guards a formula.
    pub fn name(&self, column: usize) -> &str {
        guard::unguarded(self.get(column))
    }

    pub fn texts(&self) -> impl Iterator<Item = &str> {
        self.cells.iter().map(|cell| &*cell.text)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> {
        self.texts().filter(|text| !text.is_empty())
    }

    /// The number of cells up to the last that holds something.
    pub fn extent(&self) -> usize {
        self.cells.iter().rposition(|cell| !cell.text.is_empty()).map_or(0, |last| last + 1)
    }

    /// Whether the row is empty, or a ruled line such as `---|---`.
    fn is_blank(&self) -> bool {
        let ruled = |cell: &Cell| cell.text.bytes().all(|byte| b"-=+:".contains(&byte)) && cell.text.contains("---");
        self.cells.iter().all(|cell| cell.text.is_empty() || (!cell.quoted && ruled(cell)))
    }
}

fn trim(text: &str) -> &str {
    let graphic = |end: Option<&u8>| end.is_some_and(u8::is_ascii_graphic);
    if graphic(text.as_bytes().first()) && graphic(text.as_bytes().last()) {
        return text;
    }
    text.trim_matches(|letter: char| letter.is_whitespace() || letter == '\u{feff}')
}

/// A cursor over the rows of a text, which passes over comments and blank rows.
#[derive(Debug, Clone)]
pub struct Rows<'a> {
    text: &'a str,
    dialect: Dialect,
    at: usize,
    line: u64,
    /// The columns in memory that stand in for the text.
    pub(super) columns: Option<&'a Columns>,
}

impl<'a> Rows<'a> {
    pub fn new(text: &'a str, dialect: Dialect) -> Self {
        Self::from(text, dialect, 0, 1)
    }

    /// Starts at `offset`, which is the beginning of `line`.
    pub fn from(text: &'a str, dialect: Dialect, offset: usize, line: u64) -> Self {
        Self { text, dialect, at: offset, line, columns: None }
    }

    /// The titles of `columns`, and then their rows.
    pub fn of_columns(columns: &'a Columns) -> Self {
        Self { columns: Some(columns), ..Self::new("", Dialect::without_comments(b',')) }
    }

    /// A cursor that reads `row` again, and then those after it.
    pub fn starting_at(&self, row: &Row) -> Self {
        Self { at: row.offset, line: row.line, ..self.clone() }
    }

    fn read_from_memory(&mut self, columns: &'a Columns, row: &mut Row<'a>) -> bool {
        row.cells.resize(columns.len(), Cell::default());
        while self.at <= columns[0].1.len() {
            for (cell, (title, column)) in row.cells.iter_mut().zip(columns) {
                match self.at.checked_sub(1) {
                    Some(number) => column.spell(number, &mut cell.text),
                    None => cell.text = Cow::Borrowed(title),
                }
                if let Cow::Borrowed(text) = &mut cell.text {
                    *text = trim(text);
                }
            }
            (row.offset, row.line, self.at) = (self.at, self.at as u64 + 1, self.at + 1);
            if row.offset == 0 || row.filled().next().is_some() {
                return true;
            }
        }
        false
    }

    /// Fills `row` with the next one; `false` at the end.
    pub fn read(&mut self, row: &mut Row<'a>) -> Parsed<bool> {
        if let Some(columns) = self.columns {
            return Ok(self.read_from_memory(columns, row));
        }
        while self.at < self.text.len() {
            (row.line, row.offset) = (self.line, self.at);
            row.cells.clear();
            self.skip_padding();
            if self.dialect.is_comment(&self.text[self.at..]) {
                self.at = self.line_end();
            } else {
                self.read_cells(&mut row.cells).map_err(|fault| fault.on_line(row.line))?;
            }
            self.at += 1;
            self.line += 1;
            if !row.is_blank() {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// The next rows, up to `count` or the first that is malformed, and fewer if they are very wide.
    pub fn sample(&mut self, count: usize) -> Vec<Row<'a>> {
        let (mut rows, mut cells, mut row) = (Vec::new(), 0, Row::default());
        while rows.len() < count && (cells / 200 < count || rows.len() < 4) && self.read(&mut row) == Ok(true) {
            cells += row.cells.len();
            rows.push(std::mem::take(&mut row));
        }
        rows
    }

    /// Calls `visit` with each remaining row, and blames that row's line for a fault.
    pub fn for_each(mut self, mut visit: impl FnMut(&Row<'a>) -> Parsed<()>) -> Parsed<()> {
        let mut row = Row::default();
        while self.read(&mut row)? {
            visit(&row).map_err(|fault| fault.on_line(row.line))?;
        }
        Ok(())
    }

    /// Whether any remaining row passes `test`.
    pub fn any(mut self, mut test: impl FnMut(&Row<'a>) -> bool) -> bool {
        let mut row = Row::default();
        while self.read(&mut row) == Ok(true) {
            if test(&row) {
                return true;
            }
        }
        false
    }

    fn byte(&self, at: usize) -> u8 {
        self.text.as_bytes().get(at).copied().unwrap_or(b'\n')
    }

    fn line_end(&self) -> usize {
        memchr::memchr(b'\n', &self.text.as_bytes()[self.at..]).map_or(self.text.len(), |length| self.at + length)
    }

    fn is_padding(&self, byte: u8) -> bool {
        byte == b' ' || (byte == b'\t' && self.dialect.separator != b'\t')
    }

    fn skip_padding(&mut self) {
        while self.is_padding(self.byte(self.at)) {
            self.at += 1;
        }
    }

    fn ends_cell(&self, byte: u8) -> bool {
        byte == b'\n' || byte == self.dialect.separator || (byte == b'\t' && self.dialect.is_spaces())
    }

    /// Reads up to the end of the row, and stops on it.
    fn read_cells(&mut self, cells: &mut Vec<Cell<'a>>) -> Parsed<()> {
        loop {
            if cells.len() == MAX_CELLS {
                return Err(Fault::limit("a row is past the limit of 4 million cells"));
            }
            let quoted = if self.byte(self.at) == self.dialect.quote { self.quoted_cell(cells.len())? } else { None };
            cells.push(quoted.unwrap_or_else(|| self.bare_cell(cells.len())));
            if self.dialect.is_spaces() {
                self.skip_padding();
                if self.starts_remark(self.at) {
                    self.at = self.line_end();
                }
            }
            if self.byte(self.at) == b'\n' {
                return Ok(());
            }
            if !self.dialect.is_spaces() {
                self.at += 1;
                self.skip_padding();
            }
        }
    }

    /// Whether there is a `#` with a space after it, which starts a comment at the end of a row.
    fn starts_remark(&self, at: usize) -> bool {
        self.byte(at) == b'#' && self.byte(at + 1) == b' ' && self.dialect.comments != Comments::None
    }

    fn bare_cell(&mut self, column: usize) -> Cell<'a> {
        let start = self.at;
        self.skip_python_value(column);
        while !self.ends_cell(self.byte(self.at)) {
            self.at += 1;
        }
        let mut text = &self.text[start..self.at];
        if column > 0 && !self.dialect.is_spaces() && self.byte(self.at) == b'\n' && text.len() > 3 {
            let remark = |&at: &usize| self.byte(start + at - 1) == b' ' && self.starts_remark(start + at);
            text = &text[..memchr::memchr_iter(b'#', text.as_bytes()).find(remark).unwrap_or(text.len())];
        }
        Cell { text: Cow::Borrowed(trim(text)), quoted: false }
    }

    /// NetworkX writes a link's data as `{'a': 1, 'b': 2}` and a grid's nodes as `(0, 1)`. Each is one cell.
    fn skip_python_value(&mut self, column: usize) {
        match self.byte(self.at) {
            b'{' if column >= 2 && matches!(self.byte(self.at + 1), b'\'' | b'}') => self.at = self.line_end(),
            b'(' if self.dialect.is_spaces() => {
                let ahead = self.text.as_bytes()[self.at..].iter().take(100);
                let inside = ahead.take_while(|byte| !b")\n".contains(byte)).count();
                if self.byte(self.at + inside) == b')' {
                    self.at += inside;
                }
            }
            _ => {}
        }
    }

    /// Reads a quoted cell. `None` if the quote turns out to be part of the text, as in `"Weird Al" Yankovic`.
    fn quoted_cell(&mut self, column: usize) -> Parsed<Option<Cell<'a>>> {
        let (start, quote) = (self.at + 1, self.dialect.quote as char);
        // Most programs double a quote inside a cell; R puts a backslash before it.
        for escape in [self.dialect.quote, b'\\'] {
            let Some(close) = self.closing_quote(start, escape) else { continue };
            let mut after = close + 1;
            while !self.dialect.is_spaces() && self.is_padding(self.byte(after)) {
                after += 1;
            }
            if self.ends_cell(self.byte(after)) {
                let inside = &self.text[start..close];
                // A name may contain a line end, so in the end columns the quotes are doubted only around a whole row.
                let has_a_row =
                    || inside.lines().nth(2).is_some() && inside.lines().all(|line| !line.trim().is_empty());
                if inside.contains('\n') && (column >= 2 || has_a_row()) && self.are_whole_rows(close) {
                    return Ok(None);
                }
                self.line += count_line_ends(inside.as_bytes());
                self.at = after;
                let unescaped = || inside.replace(&format!("{}{quote}", escape as char), &quote.to_string());
                let text = if inside.contains(quote) { Cow::Owned(unescaped()) } else { Cow::Borrowed(inside) };
                return Ok(Some(Cell { text, quoted: true }));
            }
        }
        match self.closing_quote(start, self.dialect.quote) {
            Some(close) if !self.text[start..close].contains('\n') => Ok(None),
            // Tab-separated text is often written with no regard to quotes.
            _ if self.dialect.separator == b'\t' && column >= 2 && self.are_whole_rows(start) => Ok(None),
            _ => {
                limits::check_name(self.line_end() - start)?;
                Err(fault!["a quote is opened and not closed"; "close it or remove it"])
            }
        }
    }

    /// Whether every line from this one to that of `end` has as many separators as the line above. If so, the quotes
    /// would swallow whole rows, and are more likely two stray ones, such as marks for inches.
    fn are_whole_rows(&self, end: usize) -> bool {
        let Some(above_ends) = self.text[..self.at].rfind('\n').filter(|_| !self.dialect.is_spaces()) else {
            return false;
        };
        let top = self.text[..above_ends].rfind('\n').map_or(0, |at| at + 1);
        let bottom = self.text[end..].find('\n').map_or(self.text.len(), |length| end + length);
        let mut counts =
            self.text[top..bottom].split('\n').map(|line| line.matches(self.dialect.separator as char).count());
        let first = counts.next().unwrap_or(0);
        first > 0 && counts.all(|count| count == first)
    }

    fn closing_quote(&self, mut at: usize, escape: u8) -> Option<usize> {
        let quote = self.dialect.quote;
        loop {
            at += memchr::memchr2(quote, escape, self.text.as_bytes().get(at..)?)?;
            if self.byte(at) == escape && self.byte(at + 1) == quote {
                at += 2;
            } else if self.byte(at) == quote {
                return Some(at);
            } else {
                at += 1;
            }
        }
    }
}
