//! Rows that hold several links: a list of names in one cell, or several columns of targets.

use hashbrown::{HashMap, HashSet};

use super::layout::Table;
use super::words;
use crate::text::cells::{is_fraction, is_missing, is_number};
use crate::text::titles::{listed, words};

const SEPARATORS: [&str; 3] = [";", "|", ","];
/// Usual titles of numbered columns of targets, for when their content does not show what they are.
const TARGETS: &str =
    "friend target neighbor neighbour choice nominee nomination contact alter link follower citation reference";

/// The names in a cell, also if it is written as a list in Python or JSON.
pub(super) fn pieces<'c>(cell: &'c str, separator: &'c str) -> impl Iterator<Item = &'c str> {
    let list = cell.strip_prefix(['[', '{']).and_then(|rest| rest.strip_suffix([']', '}']));
    let marks: &[char] = if list.is_some() { &['\'', '"'] } else { &[] };
    list.unwrap_or(cell)
        .split(separator)
        .map(move |piece| piece.trim().trim_matches(marks))
        .filter(|piece| !piece.is_empty())
}

impl Table<'_> {
    /// What stands between the names in the cells of `ends`, if their pieces behave as names do.
    pub(super) fn list_separator(&self, ends: [usize; 2]) -> Option<&'static str> {
        let cells: HashSet<&str> = self.body().iter().flat_map(|row| ends.map(|end| row.get(end))).collect();
        SEPARATORS.into_iter().find(|separator| {
            let (mut whole, mut listed, mut lengths) = (HashSet::new(), HashMap::<&str, usize>::new(), Vec::new());
            for cell in cells.iter().filter(|cell| !cell.starts_with('(')) {
                match pieces(cell, separator).collect::<Vec<_>>()[..] {
                    [] => {}
                    [name] => _ = whole.insert(name),
                    ref names => {
                        lengths.push(names.len());
                        names.iter().for_each(|name| *listed.entry(name).or_default() += 1);
                    }
                }
            }
            let are_many = lengths.len() >= 2 && 50 * lengths.len() >= cells.len();
            let known = listed.keys().filter(|name| whole.contains(**name)).count();
            // The parts of "Paris, Texas" recur too, so commas need more than that.
            let recurring = listed.values().filter(|&&count| count > 1).count();
            let vary = *separator != "," && lengths.iter().any(|&length| length != lengths[0]);
            let are_tagged = listed.keys().all(|name| name.contains(':'));
            let in_brackets =
                self.body().iter().all(|row| row.get(ends[1]).starts_with('[') && row.get(ends[1]).ends_with(']'));
            are_many
                && !are_tagged
                && (3 * known >= listed.len()
                    || (vary && 3 * recurring >= listed.len())
                    || (in_brackets && !self.body()[0].get(ends[0]).starts_with('[')))
        })
    }

    /// The column of sources, and then two or more of targets, as in `name, friend 1, friend 2`.
    pub(super) fn target_columns(&self) -> Option<Vec<usize>> {
        let rows = self.body();
        let width = self.header.len().min(64);
        let cells = |column: usize| rows.iter().map(move |row| row.get(column)).filter(|cell| !is_missing(cell));
        let stem = |column: usize| {
            let mut words = words(&self.header[column]);
            words.retain(|word| !is_number(word));
            words.concat()
        };
        let is_numbered = |column: usize| self.header[column].contains(char::is_numeric);
        let is_target =
            |column: usize| is_numbered(column) && words(&self.header[column]).iter().any(|word| listed(TARGETS, word));
        let with_source = |source: usize| {
            let names: HashSet<&str> = cells(source).collect();
            let holds_names = |&column: &usize| {
                let (all, known) = (cells(column).count(), cells(column).filter(|cell| names.contains(cell)).count());
                let in_series =
                    is_numbered(column) && (0..width).filter(|&other| stem(other) == stem(column)).count() >= 3;
                let are_words = !cells(column).any(is_number);
                let is_same = rows.iter().all(|row| row.get(column) == row.get(source));
                let fits = is_target(column) || (are_words && all > 0 && (3 * known > all || (in_series && known > 0)));
                fits && !is_same && !cells(column).any(is_fraction) && stem(column) != stem(source)
            };
            let targets: Vec<usize> = (0..width).filter(|&column| column != source).filter(holds_names).collect();
            let has_a_row_each = 10 * names.len() >= 9 * rows.len() && rows.len() >= 3;
            (targets.len() >= 2 && (has_a_row_each || targets.iter().all(|&column| is_target(column))))
                .then(|| [vec![source], targets].concat())
        };
        let names_ends = self.header_row.is_some_and(|index| {
            words::end_pairs(self.sample[index].texts()).iter().any(|pair| pair.0 < words::Confidence::Possible)
        });
        // Of an id and a name, the source is the one that the targets use.
        let overlap = |columns: &Vec<usize>| {
            let names: HashSet<&str> = cells(columns[0]).collect();
            cells(columns[1]).filter(|cell| names.contains(cell)).count()
        };
        (0..width.min(8)).rev().filter(|_| !names_ends).filter_map(with_source).max_by_key(overlap)
    }
}
