//! Tells a table's titles and header from its data.

use hashbrown::HashMap;
use hyperlens_graph::Reference::Line;
use hyperlens_graph::{flag_named, flag_set, message, quoted};

use super::layout::Table;
use super::profile::Content;
use super::readings::Context;
use super::rows::{Comments, Dialect, Row, Rows, after_comment_mark};
use super::words::{self, Confidence};
use crate::fault::Parsed;
use crate::question::{Answer, Question};
use crate::text::cells::{is_date, is_missing, is_number, number};
use crate::text::times::is_year;
use crate::text::titles::{plain, words};

/// How many rows of titles may stand above a header.
const SEARCHED_ROWS: usize = 30;

impl<'a> Table<'a> {
    /// Moves past the titles and the header. `stated` is whether the user says that there is a header, and `known`
    /// whether a row holds the expected column names. With neither, a header is found by how it differs from the data.
    pub fn find_header(&mut self, stated: Option<bool>, known: impl Fn(&Row) -> bool) {
        if stated == Some(false) || self.is_in_memory() {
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

    /// Finds where the data of a list of links would start, and profiles its columns.
    pub(super) fn find_link_header(&mut self, Context { options, is_node }: Context) -> Parsed<()> {
        let asked: Vec<&String> = options.columns.iter().flatten().filter(|name| !is_number(name)).collect();
        self.find_header(options.header, |row| {
            let has = |name: &&String| row.texts().any(|text| plain(text) == plain(name));
            let certain = || words::end_pairs(row.texts()).first().is_some_and(|pair| pair.0 == Confidence::Certain);
            let likely = || words::has_usual_ends(row) && !row.texts().any(|text| text.contains(char::is_numeric));
            if asked.is_empty() { certain() || likely() } else { asked.iter().all(has) }
        });
        if options.header.is_none() && self.header.is_empty() {
            self.judge_first_row();
        }
        // Pairs that go with a network have no line of counts.
        if options.header.is_none() && self.header_row.is_none() && is_node.is_none() {
            self.skip_count_line()?;
        }
        self.profile_columns();
        self.align_header();
        Ok(())
    }

    /// R writes no header above its row names, so the header starts at the second column.
    fn align_header(&mut self) {
        let (Some(index), Some(row)) = (self.header_row, self.body().first()) else { return };
        let width = self.header.len() + 1;
        let is_one_short = self.body().iter().all(|row| row.cells.len() == width) && self.width() == width;
        let ([first, second, ..], Some(last), true) = (&self.profiles[..], self.profiles.last(), is_one_short) else {
            return;
        };
        let indented = self.text[self.sample[index].offset..].starts_with([' ', '\t']);
        let stands_apart =
            (row.cells[0].quoted && !row.cells[1].quoted) || second.content == Content::Names || indented;
        let is_sure = first.is_whole() && first.ascends && first.is_unique() && stands_apart;
        let ends_in_a_value = width == 3 && matches!(last.content, Content::Measures | Content::Dates);
        let is_likely = first.counts_rows && !ends_in_a_value && self.body().len() >= 3;
        if is_likely && !is_sure {
            let answer = |action: &str, columns: &str| Answer::new(action, [flag_set("columns", columns)]);
            let answers = [answer("link the next two columns", "2,3"), answer("link the first two columns", "1,2")];
            self.report.ask(Question::open(message!["the first column was taken as row numbers"], answers));
        }
        if is_sure || is_likely {
            self.header.insert(0, String::new());
        }
    }

    /// Decides whether a first row of words is a header or a link.
    fn judge_first_row(&mut self) {
        let [row, rest @ ..] = self.body() else { return };
        // A lone row is one link, unless it is plainly a header with nothing below it.
        if row.cells.len() < 2 || (rest.is_empty() && !words::are_usual_titles(row)) {
            return;
        }
        if self.numbers_the_columns(row) {
            return self.take_header(self.first);
        }
        // A title can be a number, such as a year or the 0 that pandas gives to values, but only after two in words.
        let worded: Vec<&str> = row.filled().filter(|text| !is_number(text)).collect();
        let has_numbers = row.texts().any(is_number);
        if (has_numbers && (worded.len() < 2 || row.filled().take(2).any(is_number))) || self.recurs(self.first) {
            return;
        }
        let named_as_ends = words::end_pairs(worded.iter().copied()).iter().any(|&(confidence, [a, b])| {
            confidence < Confidence::Possible || !rest.iter().any(|other| same_family(worded[a], worded[b], other))
        });
        let has_one_title = words::names_a_key(row.get(0)) || row.texts().any(words::names_an_end);
        if named_as_ends || words::are_usual_titles(row) || (has_one_title && !has_numbers) {
            return self.take_header(self.first);
        }
        let like_the_rest =
            worded.iter().any(|name| rest.iter().flat_map(Row::filled).any(|n| shape(n) == shape(name)));
        let numbers: Vec<f64> = row.texts().filter_map(number).collect();
        let are_years = numbers.len() > 1 && numbers.is_sorted_by(|a, b| is_year(*a) && a + 1.0 == *b);
        if has_numbers && like_the_rest && !are_years {
            return;
        }
        let (line, names) = (row.line, format!("{} and {}", quoted(row.get(0)), quoted(row.get(1))));
        let as_header = Answer::new("take it as a header", [flag_named("header")]);
        let as_link = Answer::new("read it as a link", [flag_named("no-header")]);
        // Spreadsheets mostly have a header, and a link that touches no other is rare unless the network has more.
        if like_the_rest && (self.dialect.is_spaces() || has_isolated_pairs(rest)) {
            let text = message![Line(line), " was read as a link, though {names} occur nowhere else"];
            self.report.ask(Question::open(text, [as_link, as_header]));
        } else {
            let text = message![Line(line), " was taken as a header, though {names} may be nodes"];
            self.report.ask(Question::open(text, [as_header, as_link]));
            self.take_header(self.first);
        }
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
            // A header is narrow too if its last title stands for many columns.
            let heads_ends = words::name_different_kinds([row.get(0), row.get(1)]);
            let narrow = row.extent() + 1 < width && words_only && !heads_ends && !self.recurs(self.first);
            // R and pandas leave the header above their index empty.
            let heads_one_column = width == 2 && row.extent() == 2;
            if self.first == SEARCHED_ROWS || width < 2 || heads_one_column || !(row.filled().count() < 2 || narrow) {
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
            let text = message![
                Line(line),
                " was taken as part of the header, as it has words where the rows below have numbers"
            ];
            let as_link = Answer::new("read it as a link", [flag_set("skip", line - 1), flag_named("no-header")]);
            self.report.ask(Question::open(text, [Answer::new("leave it in the header", []), as_link]));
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

    /// Whether the row has new words at the top of columns of numbers or dates.
    fn stands_above_numbers(&self, index: usize) -> bool {
        let is_value = |text: &str| is_number(text) || is_date(text);
        let Some([row, below @ ..]) = self.sample.get(index..) else { return false };
        let heads_numbers = |(column, text): (usize, &str)| {
            // More rows of words may follow, so the top third of the sample is ignored.
            let values = || below[below.len() / 3..].iter().map(|row| row.get(column)).filter(|v| !is_missing(v));
            let numbers = || values().filter(|value| is_value(value)).count();
            !is_missing(text) && !is_value(text) && !is_float_word(text) && 10 * numbers() > 8 * values().count()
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
        (x, _) => x.len() == 1 && word.len() == 1 && !is_number(word),
    };
    row.filled().take(3).map(words).any(|name| name.len() == a.len() && name.iter().enumerate().all(in_series))
}

/// Whether a name has digits, capitals and small letters.
fn shape(name: &str) -> [bool; 3] {
    [char::is_numeric, char::is_uppercase, char::is_lowercase].map(|kind| name.contains(kind))
}
