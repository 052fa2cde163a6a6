//! Finds the two columns that hold the ends of the links.

use hashbrown::HashSet;
use hyperlens_graph::{Message, flag_named, flag_set, message, quoted};

use super::layout::Table;
use super::rows::Row;
use super::words::{self, Confidence};
use crate::fault::{Fault, Parsed, fault};
use crate::text::cells::{is_date, is_fraction, is_missing, is_number, number};
use crate::text::titles::plain;

const PROFILED_COLUMNS: usize = 64;

/// What the sampled cells of one column are like.
struct Profile<'a> {
    column: usize,
    values: HashSet<&'a str>,
    numeric: bool,
    /// The cells are fractions, dates, times or dictionaries, which describe a link and do not name a node.
    holds_values: bool,
    /// The cells count the rows, from 0 or from 1.
    counts_rows: bool,
    /// Whole numbers that only rise, like an index from which rows were removed.
    rises: bool,
    /// Numbers that never fall.
    ascends: bool,
    least: f64,
}

impl<'a> Profile<'a> {
    fn new(rows: &'a [Row], column: usize) -> Self {
        let cells: Vec<&str> = rows.iter().map(|row| row.get(column)).filter(|cell| !is_missing(cell)).collect();
        let share = |test: fn(&str) -> bool| cells.iter().filter(|cell| test(cell)).count() as f64 / cells.len() as f64;
        let numbers: Vec<f64> = cells.iter().filter_map(|cell| number(cell)).collect();
        let numeric = share(is_number) > 0.8;
        let fractions = numeric && share(is_fraction) > 0.1;
        let holds_values = fractions || share(is_date) > 0.8 || share(|cell| cell.starts_with('{')) > 0.8;
        let rises = numeric && !fractions && numbers.is_sorted_by(|a, b| a < b);
        let counts_rows = rises && numbers[0] <= 1.0 && numbers.is_sorted_by(|a, b| a + 1.0 == *b);
        let (ascends, least) = (numeric && numbers.is_sorted(), numbers.iter().copied().fold(f64::INFINITY, f64::min));
        Self { column, values: cells.into_iter().collect(), numeric, holds_values, counts_rows, rises, ascends, least }
    }

    fn shared(&self, other: &Self) -> usize {
        self.values.intersection(&other.values).count()
    }

    /// Whether the two columns share enough names to be the ends of links.
    fn matches(&self, other: &Self) -> bool {
        let shared = self.shared(other);
        let sizes = [self.values.len(), other.values.len()];
        if self.numeric && other.numeric {
            shared >= 2 && 6 * shared >= sizes[0].max(sizes[1])
        } else {
            shared >= 1 && 6 * shared >= sizes[0].min(sizes[1])
        }
    }
}

/// The ends in a multiplex list, `a layer b layer` or `layer a b`, whose layers are far fewer than its nodes.
fn ends_beside_a_layer(candidates: &[&Profile], rows: &[Row]) -> Option<[usize; 2]> {
    let are_ends = |a: &Profile, b: &Profile, layer: &Profile| {
        let (fewer, more) = (a.values.len().min(b.values.len()), a.values.len().max(b.values.len()));
        2 * a.shared(b) >= fewer && 2 * fewer >= more && fewer >= 3 * layer.values.len() && fewer >= 6
    };
    let are_layers = |a: &Profile, b: &Profile| {
        2 * rows.iter().filter(|row| row.get(a.column) == row.get(b.column)).count() > rows.len() && a.values.len() > 1
    };
    match *candidates {
        [a, layer, b, other, ..]
            if are_layers(layer, other) && a.values.len() > layer.values.len() && a.shared(b) > 0 =>
        {
            Some([a.column, b.column])
        }
        [a, layer, b, ..] if are_ends(a, b, layer) => Some([a.column, b.column]),
        [layer, a, b, ..] if are_ends(a, b, layer) && layer.least <= 1.0 && candidates.len() > 3 => {
            Some([a.column, b.column])
        }
        _ => None,
    }
}

/// Rows that start with two numbers nearly always start with the ends, unless the first is an index or a time.
fn choose_among_numbers([first, second, third]: [&Profile; 3], rows: usize) -> Parsed<([usize; 2], bool)> {
    let ends = [first.column, second.column];
    let [a, b, c] = [first, second, third].map(|profile| profile.column + 1);
    let ambiguous = |what: &str| {
        Err(fault!["column {a} may be {what} or an end";
            "pass ", flag_set("columns", format!("{b},{c}")), " if it is {what}, or ",
            flag_set("columns", format!("{a},{b}"))])
    };
    let (shared, size) = (second.shared(third), second.values.len().max(third.values.len()));
    if first.counts_rows && !second.rises && rows >= 8 {
        let third_holds_names = second.matches(third) || third.values.len() > second.values.len();
        return if third_holds_names { ambiguous("an index") } else { Ok((ends, false)) };
    }
    if first.counts_rows && !second.rises && second.matches(third) {
        return Ok((ends, false));
    }
    let apart = first.shared(second) == 0 && first.values.len() > 1;
    let later_ones_match = shared >= 10 && 2 * shared >= size;
    if first.ascends && ((later_ones_match && !first.matches(second)) || (apart && first.least > 1e8 && shared > 0)) {
        return ambiguous("a time");
    }
    Ok((ends, !(apart && second.matches(third))))
}

impl Table<'_> {
    /// The column that the user has named, or numbered, after `flag`.
    pub(super) fn stated_column(&self, wanted: &str, flag: &'static str) -> Parsed<usize> {
        let width = self.body().iter().map(|row| row.cells.len()).max().unwrap_or(0).max(self.header.len());
        let numbered = wanted.parse::<usize>().ok().filter(|number| (1..=width).contains(number));
        let named = || self.header.iter().position(|header| header == wanted);
        let column = numbered.map(|number| number - 1).or_else(named);
        column.or_else(|| self.column_called(&[&plain(wanted)])).ok_or_else(|| {
            let titles = self.titles(0..self.header.len());
            let choice = if titles.is_empty() { String::new() } else { format!(", or one of {titles}") };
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

    fn titles(&self, columns: impl Iterator<Item = usize>) -> String {
        columns.take(20).map(|column| self.column_title(column)).collect::<Vec<_>>().join(", ")
    }

    /// R writes no header above its row names, so the header starts at the second column.
    pub(super) fn align_header(&mut self) {
        let (Some(index), Some(row)) = (self.header_row, self.body().first()) else { return };
        let width = self.header.len() + 1;
        if !self.body().iter().all(|row| row.cells.len() == width) || self.width() != width {
            return;
        }
        let [first, second, last] = [0, 1, width - 1].map(|column| Profile::new(self.body(), column));
        let indented = self.text[self.sample[index].offset..].starts_with([' ', '\t']);
        let sure = first.rises && (row.cells[0].quoted && !row.cells[1].quoted || !second.numeric || indented);
        let likely = first.counts_rows && !(width == 3 && last.holds_values) && self.body().len() >= 3;
        drop([first, second, last]);
        if likely && !sure {
            self.report.doubts.push(message!["the first column was taken as row numbers";
                "if it holds ends, pass ", flag_set("columns", "1,2")]);
        }
        if sure || likely {
            self.header.insert(0, String::new());
        }
    }

    /// Guesses the columns of the ends from the header, or else from what the columns hold.
    pub(super) fn guess_ends(&mut self) -> Parsed<[usize; 2]> {
        let width = self.body().iter().map(Row::extent).max().unwrap_or(0).min(PROFILED_COLUMNS);
        let profiles: Vec<Profile> = (0..width).map(|column| Profile::new(self.body(), column)).collect();
        let (ends, sure) = match self.ends_by_header(&profiles) {
            Some(found) => found,
            None => self.ends_by_content(&profiles)?,
        };
        drop(profiles);
        if !sure {
            let [a, b] = ends.map(|column| self.column_title(column));
            self.report.doubts.push(message!["the ends were taken from columns {a} and {b}";
                "if that is wrong, pass ", flag_set("columns", "A,B")]);
        }
        Ok(ends)
    }

    fn ends_by_header(&self, profiles: &[Profile]) -> Option<([usize; 2], bool)> {
        let leading = profiles.iter().position(|profile| !self.is_row_number(profile)).unwrap_or(0);
        let pairs = words::end_pairs(self.header.iter().map(String::as_str));
        let mut fitting = pairs.into_iter().filter(|&(confidence, [a, b])| {
            let (Some(a), Some(b)) = (profiles.get(a), profiles.get(b)) else {
                return confidence == Confidence::Certain;
            };
            let plausible =
                !a.holds_values && !b.holds_values && (a.column == leading || confidence == Confidence::Likely);
            confidence == Confidence::Certain || plausible || (a.matches(b) && (!a.holds_values || a.column == leading))
        });
        let (confidence, ends) = fitting.next()?;
        let titles: Vec<&str> = self.header.iter().map(String::as_str).collect();
        // Ids that have labels beside them are plainly the ends.
        let are_labelled = words::label_columns(&titles, ends).is_some();
        Some((
            ends,
            are_labelled || confidence < Confidence::Possible || ends[0] == leading || fitting.next().is_none(),
        ))
    }

    fn is_row_number(&self, profile: &Profile) -> bool {
        let titled = self.header.get(profile.column).is_some_and(|header| words::names_row_numbers(header));
        titled && profile.values.len() == self.body().len() && self.header.len() > 2
    }

    fn ends_by_content(&self, profiles: &[Profile]) -> Parsed<([usize; 2], bool)> {
        if let Some(ends) = self
            .columns_of_two_kinds()
            .filter(|ends| ends.iter().all(|&end| profiles.get(end).is_some_and(|end| !end.holds_values)))
            && self.header.iter().any(|header| words::names_an_end(header))
        {
            return Ok((ends, true));
        }
        self.refuse_other_tables()?;
        let filled: Vec<&Profile> = profiles.iter().filter(|profile| !profile.values.is_empty()).collect();
        let titled_value = |p: &Profile| self.header.get(p.column).is_some_and(|header| words::names_a_value(header));
        let mut candidates = filled.clone();
        candidates.retain(|profile| !titled_value(profile) && !self.is_row_number(profile));
        if let [a, b] = candidates[..] {
            let alike = a.holds_values == b.holds_values && (!a.holds_values || a.shared(b) > 0);
            if alike || filled.len() == 2 {
                return Ok(([a.column, b.column], alike));
            }
        }
        // Names such as 0704.0001 look like measurements, but then the first two columns share them.
        let leading_share = matches!(candidates[..], [a, b, ..] if a.holds_values && b.holds_values && a.shared(b) > 0);
        let leading: Vec<usize> = candidates.iter().take(if leading_share { 2 } else { 0 }).map(|p| p.column).collect();
        candidates.retain(|profile| !profile.holds_values || leading.contains(&profile.column));
        match candidates[..] {
            [] | [_] if profiles.len() < 2 => {
                let line = self.body().first().map_or(1, |row| row.line);
                Err(fault!["a link needs two names on a line";
                    "name what separates them with ", flag_named("separator")]
                .on_line(line))
            }
            [] | [_] => Err(fault!["fewer than two columns look like names of nodes"; ask_for_the_ends()]),
            [a, b] => Ok(([a.column, b.column], true)),
            _ => self.choose_among(&candidates),
        }
    }

    /// Chooses the ends among three or more columns that could hold names, and says whether the choice is sure.
    fn choose_among(&self, candidates: &[&Profile]) -> Parsed<([usize; 2], bool)> {
        let (first, second, third) = (candidates[0], candidates[1], candidates[2]);
        let ends = |a: &Profile, b: &Profile| [a.column, b.column];
        let rows = self.body().len();
        if first.rises && !second.numeric && !third.numeric && (first.counts_rows || second.matches(third)) {
            return Ok((ends(second, third), second.matches(third)));
        }
        if first.numeric && second.numeric && third.numeric {
            if let Some(ends) = ends_beside_a_layer(candidates, self.body())
                .filter(|ends| self.is_sampled_whole() || ends[0] == first.column)
            {
                return Ok((ends, false));
            }
            return choose_among_numbers([first, second, third], rows);
        }
        if first.shared(second) > 0 {
            return Ok((ends(first, second), true));
        }
        // The middle column may be a relation, as in `fir -> oak` or `fir binds oak`.
        let relation = !second.numeric && first.numeric == third.numeric;
        if relation && second.values.len() == 1 && rows > 1 {
            let is_arrow = second.values.iter().all(|value| !value.contains(char::is_alphanumeric));
            return Ok((ends(first, third), first.shared(third) > 0 || is_arrow));
        }
        let pairs =
            candidates.iter().enumerate().flat_map(|(at, a)| candidates[at + 1..].iter().map(move |b| (*a, *b)));
        let matching: Vec<(&Profile, &Profile)> = pairs.filter(|(a, b)| a.matches(b)).collect();
        let words_then_numbers = !first.numeric && !second.numeric && candidates[2..].iter().all(|rest| rest.numeric);
        let numbers_then_words = first.numeric && second.numeric && candidates.len() == 3;
        match matching[..] {
            _ if words_then_numbers || numbers_then_words => Ok((ends(first, second), true)),
            [] => Ok((ends(first, second), candidates.len() == 3 && third.values.len() == 1)),
            [(a, b)] if !a.numeric => Ok((ends(a, b), false)),
            _ => {
                let choices = matching
                    .iter()
                    .take(3)
                    .map(|(a, b)| message![flag_set("columns", format!("{},{}", a.column + 1, b.column + 1))]);
                let choices = choices.reduce(|some, next| message![some, " or ", next]).unwrap_or_default();
                Err(fault!["it is not clear which columns hold the ends of the links"; "say so, as in ", choices])
            }
        }
    }

    /// A table of nodes or coordinates has two columns too, and would read as nonsense.
    fn refuse_other_tables(&self) -> Parsed<()> {
        let has = |names: &[&str]| self.column_called(names).is_some();
        let ends = self.header.iter().filter(|header| words::names_an_end(header)).count();
        let cause = if has(&["r"]) && has(&["theta"]) {
            message!["this is a table of coordinates";
                "open its network, and give this file with ", flag_named("coords")]
        } else if has(&["id", "node"]) && has(&["label", "name"]) && ends == 0 {
            message!["this looks like a table of nodes";
                "open the links and give this file with ", flag_named("nodes"), ", or ", ask_for_the_ends()]
        } else if ends == 1 && self.header.len() > 2 {
            message!["only one of the columns ", self.titles(0..self.header.len()), " is named as an end";
                ask_for_the_ends()]
        } else {
            return Ok(());
        };
        Err(Fault::new(cause))
    }
}

fn ask_for_the_ends() -> Message {
    message!["name the two that hold the ends with ", flag_set("columns", "A,B")]
}
