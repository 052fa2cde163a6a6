//! Works out a table's separator, quotes and comment style.

use hashbrown::{HashMap, HashSet};
use hyperlens_graph::Reference::Line;
use hyperlens_graph::{flag_named, message, quoted};

use super::rows::{COMMENT_MARKS, Comments, Dialect, Row, Rows, after_comment_mark};
use super::words;
use crate::question::{Answer, Question};
use crate::report::Report;
use crate::text::cells::{is_null_marker, is_number};

const SAMPLE_ROWS: usize = 300;
const SAMPLE_BYTES: usize = 1 << 20;

/// The most common value, and of two equally common the larger.
pub(super) fn mode(values: impl Iterator<Item = usize>) -> usize {
    let mut counts: HashMap<usize, usize> = HashMap::new();
    values.for_each(|value| *counts.entry(value).or_default() += 1);
    counts.into_iter().max_by_key(|&(value, count)| (count, value)).map_or(0, |(value, _)| value)
}

fn most<T>(items: &[T], test: impl Fn(&T) -> bool) -> bool {
    2 * items.iter().filter(|item| test(item)).count() > items.len()
}

/// The dialect that fits `text` best, with `separator` if that is known.
pub(super) fn guess(text: &str, separator: Option<u8>) -> Dialect {
    let head = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    // A list of hashtags may have no line without a mark.
    let unmarked = Rows::new(head, Dialect::SPACES).sample(2).len() == 2;
    let comments = if unmarked { Comments::All } else { Comments::Spaced };
    let lines = head.lines().map(str::trim).filter(|line| !line.is_empty() && after_comment_mark(line).is_none());
    let lines: Vec<&str> = lines.take(SAMPLE_ROWS).collect();
    let single_quoted = |line: &&str| {
        let closed = ["',", "';", "'\t", "' "].iter().any(|end| line.get(1..).is_some_and(|rest| rest.contains(end)));
        line.starts_with('\'') && closed && !line.contains('"')
    };
    let quote = if most(&lines, single_quoted) { b'\'' } else { b'"' };
    let with = |separator| Dialect { separator, quote, comments };
    with(separator.unwrap_or_else(|| best_separator(|separator| Rows::new(head, with(separator)).sample(SAMPLE_ROWS))))
}

/// How well one separator splits the sample.
struct Fit<'a> {
    separator: u8,
    /// The sample from the first row that is split at all, as titles may stand above it.
    rows: Vec<Row<'a>>,
    width: usize,
    /// The share of the rows that have this width.
    evenness: f64,
    has_known_header: bool,
}

impl<'a> Fit<'a> {
    fn new(separator: u8, mut rows: Vec<Row<'a>>) -> Option<Self> {
        let cuts_a_quote = |row: &Row| {
            let stray = |text: &str| text.starts_with('"') || text.matches('"').count() % 2 == 1;
            // Tab-separated text is often written with no regard to quotes, but it would not cut a pair in two.
            let strays = row.cells.iter().filter(|cell| !cell.quoted && stray(&cell.text)).count();
            strays > usize::from(separator == b'\t')
        };
        let splits = |row: &Row| row.cells.len() >= 2 && !cuts_a_quote(row);
        let has_known_header = rows.iter().take(30).any(|row| splits(row) && words::has_usual_ends(row));
        let (split, all) = (rows.iter().filter(|row| splits(row)).count(), rows.len());
        rows.drain(..rows.iter().position(splits)?);
        let width = mode(rows.iter().filter(|row| splits(row)).map(|row| row.cells.len()));
        let evenness = rows.iter().filter(|row| row.cells.len() == width).count() as f64 / all as f64;
        let enough = 2 * split >= all || (has_known_header && split > 1);
        enough.then_some(Self { separator, rows, width, evenness, has_known_header })
    }

    /// Whether the separator looks like the comma in "Smith, J" or "0,5" on most rows.
    fn is_punctuation(&self, rival: &Fit) -> bool {
        let within_text = |cell: &str| !cell.contains(',') || cell.contains(", ") || is_number(cell);
        self.separator == b',' && most(&rival.rows, |row| row.texts().all(within_text))
    }

    fn beats(&self, earlier: &Fit) -> bool {
        if self.has_known_header != earlier.has_known_header {
            return self.has_known_header;
        }
        if (self.evenness - earlier.evenness).abs() > 0.05 {
            return self.evenness > earlier.evenness;
        }
        earlier.separator == b';' && self.width > earlier.width && !self.is_punctuation(earlier)
    }
}

fn best_separator<'a>(sample: impl Fn(u8) -> Vec<Row<'a>>) -> u8 {
    let fit = |separator| Fit::new(separator, sample(separator));
    let fits = [b'\t', b';', b',', b'|'].into_iter().filter_map(fit);
    let by_spaces = sample(b' ');
    match fits.reduce(|best, next| if next.beats(&best) { next } else { best }) {
        Some(best) if !spaces_fit_better(&best, &by_spaces) => best.separator,
        None if most(&by_spaces, |row| row.cells.len() < 2) && fit(b':').is_some() => b':',
        _ => b' ',
    }
}

fn spaces_fit_better(fit: &Fit, by_spaces: &[Row]) -> bool {
    let bare_word = |text: &str| !text.contains(fit.separator as char);
    let tuple = |text: &str| text.starts_with('(') && text.ends_with(')');
    let link_then_values = |row: &Row| {
        let value = |text: &str| text.starts_with('{') || is_number(text);
        let ends = [row.get(0), row.get(1)];
        let plain = row.cells.len() > 2 && ends.into_iter().all(bare_word);
        ends.into_iter().all(tuple) || (plain && (row.texts().skip(2).all(value) || ends.into_iter().all(is_number)))
    };
    if fit.separator != b'\t' {
        // A mark that splits the rows unevenly, where spaces split them all alike, stands inside the cells.
        let are_even = by_spaces.iter().all(|row| row.cells.len() == by_spaces[0].cells.len() && row.cells.len() > 1);
        return !fit.has_known_header && ((are_even && fit.evenness < 0.8) || most(by_spaces, link_then_values));
    }
    // Tabs and spaces mixed, as when a file is typed or aligned by hand.
    let two_numbers = |text: &str| text.contains(' ') && text.split_whitespace().all(is_number);
    let spaced_numbers = fit.rows.iter().any(|row| row.cells.iter().take(2).any(|c| !c.quoted && two_numbers(&c.text)));
    let filled = mode(fit.rows.iter().map(|row| row.filled().count()));
    let uneven = fit.evenness < 1.0;
    let numeric = most(by_spaces, |row| row.texts().take(2).all(is_number));
    (spaced_numbers && numeric) || (uneven && by_spaces.iter().all(|row| row.cells.len() == filled))
}

/// Decides whether lines such as `#tag,oak` are comments or links, and says so if it cannot be sure.
pub(super) fn settle_comments(text: &str, dialect: Dialect, report: &mut Report) -> Comments {
    let plain = Rows::new(text, Dialect { comments: Comments::All, ..dialect }).sample(SAMPLE_ROWS);
    let spaced = Dialect { comments: Comments::Spaced, ..dialect };
    let tagged = |name: &str| after_comment_mark(name).is_some() && !spaced.is_comment(name) && !is_null_marker(name);
    // Most large files have no mark below their top, and so need not be cut into lines for this.
    let [a, b, c] = COMMENT_MARKS.map(|mark| mark.as_bytes()[0]);
    let last_mark = memchr::memrchr3(a, b, c, text.as_bytes()).unwrap_or(0);
    let top = &text[..text[last_mark..].find('\n').map_or(text.len(), |length| last_mark + length)];
    let lines = top.lines().zip(1..).filter(|(line, _)| tagged(line)).take(SAMPLE_ROWS);
    let marked = lines.filter_map(|(line, number)| Rows::from(line, spaced, 0, number).sample(1).pop());
    let width = mode(plain.iter().map(|row| row.cells.len()));
    let marked: Vec<Row> = marked.filter(|row| row.cells.len() == width || plain.is_empty()).collect();
    let tagged_end = |row: &Row| !row.cells.get(1).is_none_or(|cell| cell.quoted || !tagged(&cell.text));
    if marked.iter().any(tagged_end) || (!marked.is_empty() && plain.iter().any(tagged_end)) {
        return Comments::Spaced;
    }
    let names: HashSet<&str> = plain.iter().flat_map(|row| row.texts().take(2)).collect();
    let first_plain = plain.first().map_or(0, |row| row.line);
    let numbered = most(&plain, |row| is_number(row.get(0)));
    let suspect = marked.iter().find(|row| {
        let unmarked = after_comment_mark(row.get(0)).unwrap_or_default();
        let among_links = row.line > first_plain || names.contains(row.get(1));
        let two_ends = row.filled().count() >= 2 && !is_null_marker(row.get(0));
        among_links && two_ends && !numbered && !is_number(unmarked) && !names.contains(unmarked)
    });
    let Some(row) = suspect else { return Comments::All };
    let (line, name) = (row.line, quoted(row.get(0)));
    let comment = Answer::new("take such lines as comments", [flag_named("comments")]);
    let data = Answer::new("read such lines as links", [flag_named("no-comments")]);
    if dialect.is_spaces() {
        report.ask(Question::open(
            message![Line(line), " was taken as a comment, though {name} may be a node"],
            [comment, data],
        ));
        Comments::All
    } else {
        report.ask(Question::open(message!["{name} on ", Line(line), " was taken as a node"], [data, comment]));
        Comments::Spaced
    }
}
