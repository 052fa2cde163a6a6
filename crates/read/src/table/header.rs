//! Tells a table's titles and header from its data.

use hashbrown::HashMap;
use hyperlens_graph::Reference::Line;
use hyperlens_graph::{flag_named, flag_set, message, quoted};

use super::kinds::is_a_kind_of_node;
use super::layout::Table;
use super::rows::{Comments, Dialect, Row, Rows, after_comment_mark};
use super::words::{self, Confidence};
use crate::text::cells::{is_missing, is_number};
use crate::text::titles::words;

/// How many rows of titles may stand above a header.
const SEARCHED_ROWS: usize = 30;

impl<'a> Table<'a> {
    /// Moves past the titles and the header. `stated` is whether the user says that there is a header, and `known`
    /// whether a row holds the expected column names. With neither, a header is found by how it differs from the data.
    pub fn find_header(&mut self, stated: Option<bool>, known: impl Fn(&Row) -> bool) {
        if stated == Some(false) {
            return;
        }
        if let Some(index) = self.known_header(&known) {
            self.take_header(index);
            return self.skip_second_header();
        }
        self.skip_titles();
        if let Some(header) = self.header_in_comment(&known) {
            self.header = header;
        } else if !self.body().is_empty() && (stated == Some(true) || self.stands_above_numbers(self.first)) {
            while stated.is_none() && self.first < SEARCHED_ROWS && self.stands_above_numbers(self.first + 1) {
                self.first += 1;
            }
            self.take_header(self.first);
        }
    }

    /// Finds the header of a table of links, where a first row of words can be either a header or a link.
    pub(super) fn find_link_header(&mut self, stated: Option<bool>, known: impl Fn(&Row) -> bool) {
        self.find_header(stated, known);
        let [row, rest @ ..] = self.body() else { return };
        if stated.is_some() || !self.header.is_empty() || rest.is_empty() || row.cells.len() < 2 {
            return;
        }
        if self.numbers_the_columns(row) {
            return self.take_header(self.first);
        }
        if row.texts().any(is_number) || self.recurs(self.first) {
            return;
        }
        let named_as_ends = words::end_pairs(row.texts()).iter().any(|&(confidence, [a, b])| {
            confidence < Confidence::Possible || !rest.iter().any(|other| same_family(row.get(a), row.get(b), other))
        });
        let is_titled = named_as_ends || words::names_a_key(row.get(0));
        if is_titled || row.texts().any(words::names_an_end) || row.texts().take(2).all(is_a_kind_of_node) {
            return self.take_header(self.first);
        }
        let like_the_rest = row.filled().any(|name| rest.iter().flat_map(Row::filled).any(|n| shape(n) == shape(name)));
        let (line, names) = (row.line, format!("{} and {}", quoted(row.get(0)), quoted(row.get(1))));
        // Spreadsheets mostly have a header, and a link that touches no other is rare unless the network has more.
        if like_the_rest && (self.dialect.is_spaces() || has_isolated_pairs(rest)) {
            self.report.doubts.push(message![Line(line), " was read as a link, though {names} occur nowhere else";
                "if it is a header, pass ", flag_named("header")]);
        } else {
            self.report.doubts.push(message![Line(line), " was taken as a header";
                "if {names} are nodes, pass ", flag_named("no-header")]);
            self.take_header(self.first);
        }
    }

    pub fn header_names_ends(&self) -> bool {
        !words::end_pairs(self.header.iter().map(String::as_str)).is_empty()
    }

    /// Whether the headers of `ends` are like `target` and `source`, in that order.
    pub fn is_target_first(&self, ends: [usize; 2]) -> bool {
        self.header
            .get(ends[0])
            .zip(self.header.get(ends[1]))
            .is_some_and(|(first, second)| words::leads_to(second, first))
    }

    pub fn take_header(&mut self, index: usize) {
        let row = &self.sample[index];
        self.header = (0..row.extent()).map(|column| row.name(column).trim().to_owned()).collect();
        (self.header_row, self.first) = (Some(index), index + 1);
    }

    /// The first row with the expected names, unless data stands above it. Then it is a link between nodes so named.
    fn known_header(&self, known: &impl Fn(&Row) -> bool) -> Option<usize> {
        let index = self.sample.iter().take(SEARCHED_ROWS).position(known)?;
        let is_data = |above: usize| {
            let row = &self.sample[above];
            let numbers = row.texts().take(2).all(is_number);
            row.extent() >= 2 && row.extent() == self.sample[index].extent() && (numbers || self.recurs(above))
        };
        (!(0..index).any(is_data)).then_some(index)
    }

    /// Passes over rows at the top that are narrower than the data, and are words that do not occur in it.
    fn skip_titles(&mut self) {
        let width = self.width();
        while let [row, _, ..] = self.body() {
            let words_only = !row.filled().take(2).any(is_number);
            let narrow = row.extent() + 1 < width && words_only && !self.recurs(self.first);
            if self.first == SEARCHED_ROWS || width < 2 || !(row.filled().count() < 2 || narrow) {
                break;
            }
            self.first += 1;
        }
    }

    /// Moves past a row of units, or the lower half of a header.
    fn skip_second_header(&mut self) {
        let all_words = matches!(self.body(), [row, _, _, ..] if row.extent() > 2 && !row.texts().any(is_number));
        if all_words && self.stands_above_numbers(self.first) {
            let line = self.body()[0].line;
            self.report.doubts.push(message![Line(line),
                " was taken as part of the header, as it has words where the rows below have numbers";
                "if it is a link, pass ", flag_set("skip", line - 1), " ", flag_named("no-header")]);
            self.first += 1;
        }
    }

    /// SNAP, STRING and BioGRID put the header in the last comment above the data.
    fn header_in_comment(&self, known: &impl Fn(&Row) -> bool) -> Option<Vec<String>> {
        let first = self.sample.first().filter(|_| self.dialect.comments != Comments::None)?;
        let comment = after_comment_mark(self.text[..first.offset].trim_end().lines().next_back()?)?;
        let row = Rows::new(comment, Dialect { comments: Comments::None, ..self.dialect }).sample(1).pop()?;
        let names_ends = known(&row) || (row.extent() > 2 && !words::end_pairs(row.texts()).is_empty());
        // A sentence splits at spaces too, so there it takes the expected names.
        let convincing = if self.dialect.is_spaces() { known(&row) } else { names_ends };
        (convincing && row.extent() == first.extent() && !self.stands_above_numbers(0))
            .then(|| row.texts().map(str::to_owned).collect())
    }

    /// Whether the row has new words at the top of columns of numbers.
    fn stands_above_numbers(&self, index: usize) -> bool {
        let Some([row, below @ ..]) = self.sample.get(index..) else { return false };
        let heads_numbers = |(column, text): (usize, &str)| {
            // More rows of words may follow, so the top third of the sample is ignored.
            let values = || below[below.len() / 3..].iter().map(|row| row.get(column)).filter(|v| !is_missing(v));
            let numbers = || values().filter(|value| is_number(value)).count();
            !is_missing(text) && !is_number(text) && !is_float_word(text) && 10 * numbers() > 8 * values().count()
        };
        let starts_with_words = !row.filled().take(2).any(is_number);
        starts_with_words && row.texts().take(64).enumerate().any(heads_numbers) && !self.recurs(index)
    }

    /// Whether `row` is what pandas writes for unnamed columns: `,0,1`, or `0,1` above names.
    fn numbers_the_columns(&self, row: &Row) -> bool {
        let counts = row.filled().zip(0..).all(|(text, column): (_, usize)| text == column.to_string());
        let above_words = !self.body()[1..].iter().any(|row| is_number(row.get(0)) || is_number(row.get(1)));
        counts && (row.get(0).is_empty() || above_words)
    }

    /// Whether one of the row's first words is also a cell of a later row, as a node's name would be.
    fn recurs(&self, index: usize) -> bool {
        let (row, Some(next)) = (&self.sample[index], self.sample.get(index + 1)) else { return false };
        let later = &self.text[next.offset..];
        let names = row.filled().take(3).filter(|name| !is_number(name));
        let names: Vec<&str> = names.filter(|name| name.contains('"') || later.contains(name)).collect();
        let repeats_header = |other: &Row| other.texts().eq(row.texts());
        let shares_a_name = |other: &Row| other.filled().any(|cell| names.contains(&cell)) && !repeats_header(other);
        !names.is_empty() && self.rows_from(index + 1).any(shares_a_name)
    }
}

/// Whether more than one row in twenty shares no name with another.
fn has_isolated_pairs(rows: &[Row]) -> bool {
    let mut uses: HashMap<&str, usize> = HashMap::new();
    rows.iter().flat_map(|row| row.texts().take(2)).for_each(|name| *uses.entry(name).or_default() += 1);
    20 * rows.iter().filter(|row| row.texts().take(2).all(|name| uses[name] == 1)).count() > rows.len()
}

fn is_float_word(text: &str) -> bool {
    text.parse::<f64>().is_ok()
}

/// Whether a cell of `row` continues the series of `a` and `b`, as P3 does for P1 and P2.
fn same_family(a: &str, b: &str, row: &Row) -> bool {
    let (a, b) = (words(a), words(b));
    let in_series = |(at, word): (usize, &String)| match (&a[at], b.get(at)) {
        (x, Some(y)) if x == y => word == x,
        (x, _) if is_number(x) => is_number(word),
        (x, _) => x.len() == 1 && word.len() == 1,
    };
    row.filled().take(3).map(words).any(|name| name.len() == a.len() && name.iter().enumerate().all(in_series))
}

/// Whether a name has digits, capitals and small letters.
fn shape(name: &str) -> [bool; 3] {
    [char::is_numeric, char::is_uppercase, char::is_lowercase].map(|kind| name.contains(kind))
}
