//! Rows that give a node several partners: in one cell, in several columns, or all along the row.

use hashbrown::{HashMap, HashSet};
use hyperlens_graph::{flag_set, message};

use super::{Context, Entry, List, Reading, Scored, Visit, as_format, scored};
use crate::fault::{Parsed, fault};
use crate::options::{Format, NO_SPLIT};
use crate::question::{Answer, Change, Question};
use crate::report::{Report, Role};
use crate::table::layout::Table;
use crate::table::profile::{Content, Profile};
use crate::table::words;
use crate::text::cells::is_number;
use crate::text::titles::words;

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

/// How far the pieces of `cells` behave as names do.
fn evidence_of_lists(cells: &HashSet<&str>, separator: &str, are_in_brackets: bool) -> Change {
    // For each piece of a list, the piece before it in every list that has it.
    let (mut whole, mut listed, mut lengths) = (HashSet::new(), HashMap::<&str, Vec<&str>>::new(), Vec::new());
    for cell in cells.iter().filter(|cell| !cell.starts_with('(')) {
        let names: Vec<&str> = pieces(cell, separator).collect();
        if names.len() < 2 {
            whole.extend(names);
            continue;
        }
        lengths.push(names.len());
        names
            .iter()
            .zip([""].iter().chain(&names))
            .for_each(|(name, before)| listed.entry(name).or_default().push(before));
    }
    let known = listed.keys().filter(|name| whole.contains(**name)).count();
    let recurring: Vec<&Vec<&str>> = listed.values().filter(|before| before.len() > 1).collect();
    // In a path through a hierarchy, each piece always follows the same one. A shared start alone proves little.
    let fixed = recurring.iter().filter(|before| before.iter().all(|name| *name == before[0])).count();
    let has_a_branch = recurring.iter().copied().flatten().any(|before| !before.is_empty());
    // The parts of "Paris, Texas" recur too, so commas need more than that.
    let vary = separator != "," && lengths.iter().any(|&length| length != lengths[0]);
    let (are_known, are_many) = (3 * known >= listed.len(), lengths.len() >= 2);
    let are_paths = has_a_branch && 5 * fixed >= 4 * recurring.len();
    if 50 * lengths.len() < cells.len() || listed.keys().all(|name| name.contains(':')) {
        Change::NO_SIGN
    } else if are_many && (are_known || are_in_brackets) {
        Change::PLAIN
    } else if vary && 3 * recurring.len() >= listed.len() && !are_paths {
        Change::LIKELY
    } else if separator != "," && (known > 0 || vary) && (are_known || !are_paths) {
        Change::POSSIBLE
    } else {
        Change::NO_SIGN
    }
}

/// What stands between several names in the cells of `ends`, if anything does, and what to tell the user.
pub(super) fn separator_in_cells(
    table: &Table,
    ends: [usize; 2],
    context: Context,
) -> (Option<String>, Option<Question>) {
    let rows = table.body();
    let cells: HashSet<&str> = rows.iter().flat_map(|row| ends.map(|end| row.get(end))).collect();
    let are_in_brackets = !rows[0].get(ends[0]).starts_with('[')
        && rows.iter().all(|row| row.get(ends[1]).starts_with('[') && row.get(ends[1]).ends_with(']'));
    let is_possible = |mark: &&str| {
        let mut marked = cells.iter().filter(|cell| cell.contains(mark)).peekable();
        marked.peek().is_some() && !marked.any(|cell| context.is_node.is_some_and(|is_node| is_node(cell)))
    };
    let weighed =
        SEPARATORS.into_iter().filter(is_possible).map(|mark| (mark, evidence_of_lists(&cells, mark, are_in_brackets)));
    let Some((mark, evidence)) = weighed.reduce(|best, next| if next.1 > best.1 { next } else { best }) else {
        return (None, None);
    };
    let split = Answer::new("split those cells", [flag_set("split", mark)]);
    let keep = Answer::new("keep each cell as one name", [flag_set("split", NO_SPLIT)]);
    let text = message![
        "cells with \"{mark}\" were read as ",
        if evidence.is_made() { "lists of nodes" } else { "single names" }
    ];
    (evidence.is_made().then(|| mark.into()), evidence.question(text, split, keep))
}

/// Whether nearly every row is about another node.
fn has_a_row_each(column: &Profile) -> bool {
    10 * column.values.len() >= 9 * column.cells.len() && column.cells.len() >= 3
}

/// A column of sources with two or more of targets, as in `name, friend 1, friend 2`.
pub(super) fn in_several_columns(table: &Table, best_list: f64) -> Option<Scored> {
    let width = table.header.len().min(table.profiles.len());
    let stems: Vec<String> = (0..width)
        .map(|column| words(table.title(column)).into_iter().filter(|word| !is_number(word)).collect())
        .collect();
    let is_numbered = |column: usize| table.title(column).contains(char::is_numeric);
    let is_target = |column: usize| is_numbered(column) && words::has_word(table.title(column), TARGETS);
    let with_source = |source: usize| {
        let names = &table.profiles[source];
        let holds_names = |&column: &usize| {
            let (profile, known) = (&table.profiles[column], table.profiles[column].share_within(names));
            let is_in_series = is_numbered(column) && stems.iter().filter(|stem| **stem == stems[column]).count() >= 3;
            let are_known = profile.content == Content::Names && (3.0 * known > 1.0 || (is_in_series && known > 0.0));
            let is_other = profile.cells != names.cells && stems[column] != stems[source];
            (is_target(column) || are_known) && is_other && profile.content != Content::Measures
        };
        let targets: Vec<usize> = (0..width).filter(holds_names).collect();
        let are_titled = targets.iter().all(|&column| is_target(column));
        let is_likely = targets.len() >= 2 && (has_a_row_each(names) || are_titled);
        is_likely.then(|| (table.profiles[targets[0]].shared(names), source, targets, are_titled))
    };
    if words::has_likely_ends(table.header.iter().map(String::as_str)) {
        return None;
    }
    // Of an id and a name, the source is the one that the targets use.
    let (_, source, targets, are_titled) =
        (0..width.min(8)).rev().filter_map(with_source).max_by_key(|found| found.0)?;
    let mut list = List::between([source, targets[0]]);
    list.more_targets = targets[1..].to_vec();
    let answer = to_each_target(&list, table);
    Some(scored(list, best_list + if are_titled { 3.0 } else { 1.0 }, answer))
}

fn to_each_target(list: &List, table: &Table) -> Answer {
    let targets: Vec<String> = list.columns()[1..].iter().map(|&column| table.column_title(column)).collect();
    Answer::new(format!("link {} to each of {}", table.column_title(list.ends[0]), targets.join(", ")), [])
}

/// Says that several columns were read as targets, unless that has been asked about already.
pub(super) fn tell_of_several_columns(list: &List, table: &mut Table) {
    let answers = [to_each_target(list, table), list.answer(table)];
    if !list.more_targets.is_empty() && !table.report.questions.iter().any(|asked| asked.answers.contains(&answers[0]))
    {
        let text = message!["several columns hold partners, so the table was read to ", &answers[0].action];
        table.report.ask(Question::settled(text, answers));
    }
}

/// An adjacency list, in which each row is a node and then its neighbours.
#[derive(Debug, Default)]
pub(super) struct Neighbours {
    ignored: Vec<String>,
}

/// Without a header nothing tells a further neighbour from a link's value, so this reading never wins clearly.
pub(super) fn along_the_rows(table: &Table, best_list: f64) -> Option<Scored> {
    let (rows, [first, second, further @ ..]) = (table.body(), &table.profiles[..]) else { return None };
    let has_colons =
        table.dialect.is_spaces() && rows.iter().all(|row| !row.cells[0].quoted && row.get(0).ends_with(':'));
    let could_be_lists = first.is_unique()
        && !further.is_empty()
        && further.iter().all(|column| column.content == second.content && column.content != Content::Measures);
    let is_ragged = further.iter().any(|column| column.filled < second.filled);
    let known = |column: &Profile| column.share_within(first).max(column.share_within(second)) * column.filled as f64;
    let known_share = further.iter().map(known).sum::<f64>() / further.iter().map(|one| one.filled as f64).sum::<f64>();
    let are_names = known_share > 0.5;
    let are_as_varied =
        rows.len() >= 6 && further.iter().all(|column| 3 * column.values.len() >= 2 * second.values.len());
    // Small numbers, such as weights, are among the names by chance. Longer ones are not.
    let are_long = rows.iter().flat_map(|row| row.filled().skip(2)).all(|name| name.len() > 3);
    let lead = match could_be_lists {
        _ if has_colons => 1.0,
        true if is_ragged && (are_names || table.has_rows_of_many_lengths()) => 1.0,
        true if is_ragged || (are_names && are_as_varied) || (are_long && known_share > 0.2) => -1.0,
        _ => return None,
    };
    let answer = as_format("read each row as a node and its neighbours", "adjacency-list");
    table.header_row.is_none().then(|| scored(Neighbours::default(), best_list + lead, answer))
}

impl Reading for Neighbours {
    fn settle(&mut self, table: &mut Table, context: Context) -> Parsed<()> {
        if table.text.contains(" {}\n") || table.text.contains(" {'") {
            return Err(
                fault!["this is a multi-line adjacency list, which is not read"; "save it with write_edgelist"],
            );
        }
        table.first = usize::from(context.options.header == Some(true)).min(table.sample.len());
        table.profile_columns();
        self.ignored.clone_from(&context.options.ignored);
        Ok(())
    }

    fn role(&self, column: usize) -> Role {
        if column == 0 { Role::FirstEnd } else { Role::SecondEnd }
    }

    fn for_each(&self, table: &Table, visit: Visit) -> Parsed<Report> {
        let is_node = |name: &&str| !name.is_empty() && !self.ignored.iter().any(|ignored| ignored == name);
        table.rows().for_each(|row| {
            // The node may be followed by a colon, as in `fir: oak elm`.
            let name = row.name(0).strip_suffix(':').filter(|_| table.dialect.is_spaces()).unwrap_or(row.name(0));
            if !name.is_empty() && !is_node(&name) {
                return Ok(());
            }
            visit(Entry::new(row, [Some(name), None]))?;
            let mut neighbours = (1..row.cells.len()).map(|column| row.name(column)).filter(is_node);
            neighbours.try_for_each(|neighbour| visit(Entry::new(row, [Some(name), Some(neighbour)])))
        })?;
        Ok(Report::default())
    }

    fn format(&self) -> Format {
        Format::AdjacencyList
    }
}
