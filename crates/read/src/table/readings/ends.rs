//! Scores each pair of columns as the two ends of a list of links.

use hyperlens_graph::{Message, flag_named, flag_set, message};

use super::{Context, HOPELESS, List, Scored};
use crate::fault::{Fault, Parsed, fault};
use crate::table::layout::Table;
use crate::table::profile::{Content, Profile};
use crate::table::rows::Row;
use crate::table::words::{self, Confidence, Subject};
use crate::text::cells::number;
use crate::text::times::is_year;
use crate::text::titles::plain;

/// In a wide table, only this many columns are paired with each other, besides those that the header pairs.
const PAIRED_COLUMNS: usize = 12;
/// What it costs to take an end from a column that plainly holds something else.
const RULED_OUT: f64 = -6.0;
/// Kinds, classes and relations seldom have this many names in each of two columns.
const MANY_NAMES: usize = 10;

/// A column as a possible end.
struct End<'t> {
    column: usize,
    title: &'t str,
    profile: &'t Profile,
    /// What speaks against it, whichever column the other end is.
    points: f64,
    /// It repeats far fewer values than two other columns have, as a relation, a layer or a rating does.
    has_few_values: bool,
    /// Its title names an amount, and two other columns could be the ends.
    is_a_count: bool,
    /// How many columns to its left could be ends.
    rank: usize,
}

/// The points that a column's title and its kind of content give it.
fn points_by_kind(table: &Table, column: usize) -> f64 {
    let (profile, subject) = (&table.profiles[column], words::subject_of(table.title(column)));
    // Untitled words beside columns of numbers are the labels of a matrix, and no index of a list.
    let has_names_beside = || table.profiles.iter().filter(|other| other.content == Content::Names).count() > 2;
    let is_index = profile.is_unique()
        && table.header.len() > 2
        && (profile.is_whole() || !table.title(column).is_empty() || has_names_beside());
    // Names such as 0704.0001 look like measures, but then the first two columns share them.
    let are_names =
        column < 2 && matches!(&table.profiles[..], [a, b, ..] if a.content == b.content && a.shared(b) > 0);
    match (subject, profile.content) {
        (Some(Subject::Value | Subject::Time), _) => RULED_OUT,
        (Some(Subject::RowNumbers), _) if is_index => RULED_OUT,
        (Some(Subject::Port), Content::Wholes) => RULED_OUT,
        // A column under a year holds that year's amounts.
        (_, Content::Wholes) if number(table.title(column)).is_some_and(is_year) => RULED_OUT,
        (_, Content::Dates | Content::Measures) if !are_names => RULED_OUT,
        _ => 0.0,
    }
}

fn possible_ends<'t>(table: &'t Table, context: Context) -> Vec<End<'t>> {
    let kind_column = context.kind_column(table);
    let is_free = |&column: &usize| table.profiles[column].content != Content::Empty && Some(column) != kind_column;
    let filled = (0..table.profiles.len()).filter(is_free);
    let kinds: Vec<(usize, f64)> = filled.map(|column| (column, points_by_kind(table, column))).collect();
    let plausible = || kinds.iter().filter(|kind| kind.1 == 0.0).map(|kind| kind.0);
    let is_full_of_names = |profile: &&Profile| profile.content == Content::Names && profile.missing_share() == 0.0;
    let columns_full_of_names = plausible().map(|column| &table.profiles[column]).filter(is_full_of_names).count();
    let end = |&(column, mut points): &(usize, f64)| {
        let (profile, rank) = (&table.profiles[column], plausible().filter(|&other| other < column).count());
        // Two columns that share many names are no relations, however many amounts stand beside them.
        let shares_many = |other: usize| other != column && table.profiles[other].shared(profile) >= MANY_NAMES;
        let are_nodes = profile.content == Content::Names && plausible().any(shares_many);
        let is_larger = |&other: &usize| {
            let theirs = &table.profiles[other];
            let may_be_amounts = theirs.is_whole() && are_nodes && other > column;
            theirs.values.len() >= 2 * profile.values.len() && (other < 3 || !theirs.is_unique()) && !may_be_amounts
        };
        // The top of a sorted list has few names in its first column, and so has a list of a few hubs' links.
        let is_sorted_source = (rank == 0 && (!table.is_sampled_whole() || (profile.is_whole() && kinds.len() <= 3)))
            || (column == 1 && profile.ascends && table.profiles[0].is_row_numbers());
        let repeats = 2 * profile.values.len() <= profile.filled && !is_sorted_source;
        let has_few_values = repeats && plausible().filter(is_larger).count() >= 2;
        points -= match has_few_values {
            true if profile.values.len() == 1 || profile.is_yes_or_no => 4.0,
            true => 2.0,
            false if profile.is_row_numbers() => 2.0,
            false => 0.0,
        };
        let is_amount =
            |column: usize| table.profiles[column].is_whole() && words::names_an_amount(table.title(column));
        if is_amount(column) {
            points -= 3.0;
        }
        let is_a_count = is_amount(column) && plausible().filter(|&other| !is_amount(other)).count() >= 2;
        // A report gives each name of one column once, and leaves the cells below it blank. Such an end needs a warning
        // about those rows, and no other column should quietly take its place. That column is mostly the first.
        let may_be_an_end = rank == 0 || columns_full_of_names == 1;
        let heads_groups = may_be_an_end && profile.content == Content::Names && profile.cells[0].is_some();
        if profile.missing_share() > 0.0 {
            points -= 0.5 + if heads_groups && profile.is_unique() { 0.0 } else { 8.0 * profile.missing_share() };
        }
        if let Some(is_node) = context.is_node {
            let strangers = table.body().iter().filter(|row| !is_node(row.name(column))).count();
            points -= 4.0 * strangers as f64 / table.body().len() as f64;
        }
        End { column, title: table.title(column), profile, points, has_few_values, is_a_count, rank }
    };
    kinds.iter().map(end).collect()
}

/// How far the two columns draw on one stock of names, from 0 to 1.
fn overlap(a: &End, b: &End, are_titled_as_ends: bool) -> f64 {
    let (shared, sizes) = (a.profile.shared(b.profile), [a, b].map(|end| end.profile.values.len()));
    let share = if a.profile.is_row_numbers() && !are_titled_as_ends {
        // Row numbers hold any small numbers that stand beside them.
        0.0
    } else if a.profile.is_whole() && !are_titled_as_ends {
        // Any two columns of small numbers share some, so these must share most.
        (1.2 * (shared as f64 - 0.5) / sizes[0].max(sizes[1]) as f64).clamp(0.0, 0.75)
    } else if 20 * shared >= sizes[0].min(sizes[1]) {
        1.0
    } else {
        0.5 * shared.min(1) as f64
    };
    if a.has_few_values || b.has_few_values { share / 2.0 } else { share }
}

/// Whether the two columns are the years in which something began and ended, beside two columns of names.
fn are_a_period(a: &End, b: &End, table: &Table) -> bool {
    let years = |row: &Row| number(row.get(a.column)).zip(number(row.get(b.column)));
    let is_period = |(from, to): (f64, f64)| is_year(from) && is_year(to) && from <= to;
    let names = table.profiles.iter().filter(|column| column.content == Content::Names).count();
    names >= 2 && a.profile.is_whole() && b.profile.is_whole() && table.body().iter().filter_map(years).all(is_period)
}

fn header_points(a: &End, b: &End, confidence: Option<Confidence>, table: &Table) -> f64 {
    // A `source` that names no node says where each fact came from.
    let is_provenance = |source: &End, other: &End| {
        let goes_with = |title: &String| {
            title != source.title
                && (words::name_different_kinds([title, other.title]) || words::names_ends([title, other.title]))
        };
        let is_apart = plain(source.title) == "source" && source.has_few_values && a.profile.shared(b.profile) == 0;
        is_apart && table.header.iter().take(table.profiles.len()).any(goes_with)
    };
    // Beside the names of its rows, a matrix may have columns such as x and y.
    let may_be_entries =
        b.profile.content != Content::Names && table.title(0).is_empty() && table.profiles[0].content == Content::Names;
    let points = match confidence {
        Some(_) if is_provenance(a, b) || is_provenance(b, a) || are_a_period(a, b, table) => 2.0,
        Some(Confidence::Certain) => 11.0,
        Some(Confidence::Likely) => 8.0,
        Some(Confidence::Possible) if may_be_entries => 0.0,
        Some(Confidence::Possible) => 4.0,
        None if words::name_different_kinds([a.title, b.title]) => 5.0,
        None => f64::from(words::names_an_end(a.title) || words::names_an_end(b.title)),
    };
    // Of ids and the symbols beside them, the ids are the ends.
    points + f64::from(points > 0.0 && words::label_columns(&table.header, [a.column, b.column]).is_some())
}

/// What the order of the columns says. The ends mostly come first, or on both sides of a relation.
fn position_points(a: &End, b: &End, ends: &[End], table: &Table, header_tells: bool) -> f64 {
    let is_plausible = |end: &&End| end.points > RULED_OUT && !end.is_a_count;
    let before = || ends.iter().filter(is_plausible).filter(|end| end.column < b.column && end.column != a.column);
    let are_numbers = a.profile.is_whole() && b.profile.is_whole();
    let points = match (before().next(), before().count()) {
        _ if !is_plausible(&a) || !is_plausible(&b) => 0.0,
        // Programs that write numbers nearly always start with the ends, unless with an index or a time.
        (None, _) if are_numbers && !header_tells && !a.profile.is_row_numbers() => {
            if a.profile.ascends && a.profile.values.len() > 1 && a.profile.shared(b.profile) == 0 {
                2.75
            } else {
                4.25
            }
        }
        (None, _) if table.header.is_empty() && a.profile.shared(b.profile) > 0 => 2.0,
        (None, _) => 1.5,
        (Some(first), 1)
            if first.column < a.column && (first.profile.counts_rows || (first.has_few_values && are_numbers)) =>
        {
            1.5
        }
        (Some(middle), 1) if middle.column > a.column && middle.has_few_values && table.header.is_empty() => {
            if middle.profile.is_whole() { 0.5 } else { 2.5 }
        }
        _ => 0.0,
    };
    points - 0.4 * ((a.rank + b.rank).max(1) as f64).ln()
}

/// What speaks against the network that the two columns would make.
fn network_points(a: &Profile, b: &Profile) -> f64 {
    let (pairs, sizes) = (a.pairs(b), [a.values.len(), b.values.len()]);
    let loops = a.cells.iter().zip(&b.cells).filter(|(a, b)| a.is_some() && a == b).count();
    let unlike = match (a.content, b.content) {
        (first, second) if first == second => 0.0,
        (Content::UnixTimes, _) | (_, Content::UnixTimes) => -4.0,
        _ => -2.0,
    };
    // If one column follows from the other, the links are only separate stars or separate pairs.
    let are_stars = pairs.len() <= sizes[0].max(sizes[1]) && a.filled >= 4 && (a.is_whole() || a.shared(b) == 0);
    let stars = match are_stars {
        true if sizes[0] == sizes[1] && a.shared(b) == 0 => -4.5,
        true if 5 * pairs.len() <= 4 * a.filled.min(b.filled) => -3.0,
        true => -1.0,
        false => 0.0,
    };
    let are_answers = a.is_yes_or_no && b.is_yes_or_no && a.filled > 2 && sizes[0].max(sizes[1]) <= 2;
    let are_loops = 4 * loops > 3 * a.filled;
    // Two columns of yes and no share all their values, which must not make up for their being no nodes.
    unlike + stars + if are_answers { 2.0 * RULED_OUT } else { RULED_OUT * f64::from(are_loops) }
}

pub(super) fn candidates(table: &Table, context: Context) -> Vec<Scored> {
    let (ends, titled) = (possible_ends(table, context), words::end_pairs(table.header.iter().map(String::as_str)));
    let mut likeliest: Vec<&End> = ends.iter().collect();
    likeliest.sort_by(|a, b| b.points.round().total_cmp(&a.points.round()));
    let is_paired = |end: &End| likeliest.iter().take(PAIRED_COLUMNS).any(|other| other.column == end.column);
    let pairs = ends.iter().enumerate().flat_map(|(at, a)| ends[at + 1..].iter().map(move |b| (a, b)));
    let are_kinds = |(a, b): (&End, &End)| words::name_different_kinds([a.title, b.title]);
    let header_tells = !titled.is_empty() || pairs.clone().filter(|(a, b)| is_paired(a) && is_paired(b)).any(are_kinds);
    let is_name =
        |end: &&End| end.points > RULED_OUT && end.profile.content == Content::Names && end.profile.values.len() > 1;
    let has_many_names = ends.iter().filter(is_name).count() > 4;
    let candidate = |(a, b): (&End, &End)| {
        let columns = [a.column, b.column];
        let confidence = titled.iter().take(4 * PAIRED_COLUMNS).find(|pair| pair.1 == columns).map(|pair| pair.0);
        let score = (confidence.is_some() || (is_paired(a) && is_paired(b))).then(|| {
            let by_header = header_points(a, b, confidence, table);
            let overlap = overlap(a, b, by_header >= 4.0);
            // Among many columns of names, two that nothing marks as the ends are a mere guess.
            let is_a_guess = has_many_names && by_header < 4.0 && overlap < 1.0;
            let by_content = 4.0 * overlap + network_points(a.profile, b.profile) - 5.0 * f64::from(is_a_guess);
            a.points + b.points + by_header + by_content + position_points(a, b, &ends, table, header_tells)
        })?;
        let is_value = |end: &End| words::names_a_value(end.title) && end.profile.content != Content::Names;
        (!is_value(a) && !is_value(b)).then_some((columns, score))
    };
    let scores: Vec<([usize; 2], f64)> = pairs.filter_map(candidate).collect();
    let best = scores.iter().map(|pair| pair.1).fold(f64::MIN, f64::max);
    // The usual place of the ends is the first two columns, or both sides of a relation in words.
    let has_relation = ends.iter().any(|end| end.column == 1 && end.has_few_values && is_name(&end));
    let usual = [0, if has_relation && !table.profiles[0].is_row_numbers() { 2 } else { 1 }];
    let holds_numbers = |&column: &usize| table.profiles.get(column).is_some_and(|one| one.content == Content::Wholes);
    let least = |columns: [usize; 2]| match columns {
        // Two columns leave no choice.
        _ if ends.len() == 2 => HOPELESS,
        // Bare numbers cannot prove that the usual place of the ends holds something else.
        _ if columns == usual && table.header.is_empty() && usual.iter().all(holds_numbers) => best - 1.5,
        _ => f64::MIN,
    };
    scores.into_iter().map(|(columns, score)| List::between(columns).scored(table, score.max(least(columns)))).collect()
}

fn ask_for_the_ends() -> Message {
    message!["name the two that hold the ends with ", flag_set("columns", "A,B")]
}

/// Why a table has no reading.
pub(super) fn no_ends(table: &Table) -> Fault {
    if table.profiles.len() >= 2 {
        return fault!["fewer than two columns look like names of nodes"; ask_for_the_ends()];
    }
    fault!["a link needs two names on a line"; "name what separates them with ", flag_named("separator")]
        .on_line(table.body()[0].line)
}

/// Refuses what has two columns too, and would read as nonsense. `list` is its best reading.
pub(super) fn refuse_other_tables(table: &Table, list: Option<&List>) -> Parsed<()> {
    let (rows, has) = (table.body(), |names: &[&str]| table.column_called(names).is_some());
    let titles = list.map_or([""; 2], |list| list.ends.map(|end| table.title(end)));
    let opens =
        |row: &Row| !row.cells[0].quoted && row.get(0).starts_with(['(', '[']) && !row.get(0).contains([')', ']']);
    Err(if words::names_ends(titles) || words::name_different_kinds(titles) {
        return Ok(());
    } else if rows.iter().all(opens) {
        fault!["the pairs stand in brackets"; "remove those, or pass ", flag_set("columns", "1,2"), " to keep them"]
            .on_line(rows[0].line)
    } else if table.has_rows_of_many_lengths() && table.header_row.is_none() {
        fault!["the rows differ in length";
            "pass ", flag_set("format", "adjacency-list"), " if each lists a node and its neighbours, ",
            flag_set("format", "sif"), " or metis if it is such a file, or ", flag_set("columns", "1,2"),
            " if each row is one link"]
    } else if has(&["r"]) && has(&["theta"]) {
        fault!["this is a table of coordinates"; "open its network, and give this file with ", flag_named("coords")]
    } else if has(&["id", "node"]) && has(&["label", "name"]) && !list.is_some_and(|list| list.is_one_stock(table)) {
        fault!["this looks like a table of nodes";
            "open the links and give this file with ", flag_named("nodes"), ", or ", ask_for_the_ends()]
    } else {
        return Ok(());
    })
}
