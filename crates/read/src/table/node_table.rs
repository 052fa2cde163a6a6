//! A separate table of labels and attributes, with one row for each node.

use hyperlens_graph::{NodeId, flag_named, message, quoted};

use super::fact_columns::{FactColumn, fact_columns, title_of};
use super::layout::Table;
use super::profile::Content;
use super::roster::{Roster, SideTally, find};
use super::rows::Row;
use super::words::{self, Subject};
use crate::build::builder::Builder;
use crate::fault::{Parsed, fault};
use crate::question::{Answer, Candidate, best_of};
use crate::report::Report;
use crate::text::titles::plain;

const ID_HEADERS: &[&str] = &["id", "node", "nodeid", "vertex", "name", "sharedname"];
const LABEL_HEADERS: &[&str] = &["label", "displayname", "preferredname", "name", "title"];

/// The column that says which node each row is about. `matches` has the number of nodes that each column names.
fn key_column(table: &Table, matches: &[usize], report: &mut Report) -> Option<usize> {
    let most = matches.iter().copied().max()? as f64;
    let candidate = |column: usize| {
        let (title, profile) = (table.title(column), &table.profiles[column]);
        let by_title = match words::subject_of(title) {
            _ if ID_HEADERS[..4].contains(&plain(title).as_str()) => 3.0,
            _ if words::names_an_identifier(title) => 2.0,
            // R and pandas number the rows, and such numbers name nodes by chance.
            Some(Subject::RowNumbers) if profile.counts_rows && !table.header.is_empty() => -2.5,
            _ if column == 0 => 2.0,
            _ if !profile.is_unique() => -3.0,
            _ => 0.0,
        };
        let answer = Answer::new(table.column_title(column), []);
        Candidate { value: column, score: 8.0 * matches[column] as f64 / most + by_title, answer }
    };
    let candidates = (0..matches.len()).filter(|&column| matches[column] > 0).map(candidate).collect();
    let (best, rivals) = best_of(candidates, |&a, &b| table.profiles[a].cells != table.profiles[b].cells)?;
    if let Some(rival) = rivals.first() {
        report.warn(message!["the node table's names were taken from column ", best.answer.action, ", though column ",
            &rival.action, " has them too"; "head the right one id"]);
    }
    Some(best.value)
}

/// Adds the table's labels and attributes to the nodes. A row for a node without links adds that node, unless
/// `linked_only`. `file` is what messages call the table.
pub(crate) fn read_node_table(mut table: Table, file: &str, linked_only: bool, builder: &mut Builder) -> Parsed<()> {
    let sides = builder.side_of(0).map(|_| builder.terms.sides.each_ref().map(|side| plain(side)));
    let side_called = |text: &str| sides.as_ref()?.iter().position(|side| *side == plain(text));
    let is_id_header = |text: &str| ID_HEADERS.contains(&plain(text).as_str()) || side_called(text).is_some();
    let is_known_title = |text: &str| is_id_header(text) || builder.attributes.has(text);
    table.find_header(None, |row| row.texts().any(is_known_title));
    table.profile_columns();
    // On a two-mode network, a row's side is in a column of its own, or heads the column of ids.
    let (headers, side_column) = (table.header.clone(), table.column_called(&["side"]));
    let stated_side = |row: &Row, column: usize| {
        side_column.and_then(|at| side_called(row.name(at))).or_else(|| side_called(headers.get(column)?))
    };
    // Where the sides share names and nothing tells which is meant, either will do to find the column of names.
    let node_in = |builder: &Builder, row: &Row, column: usize| match stated_side(row, column) {
        None if builder.terms.names_are_qualified => {
            (0..2).find_map(|side| find(builder, Some(side), row.name(column)))
        }
        side => find(builder, side, row.name(column)),
    };

    let mut matches = vec![0usize; table.profiles.len()];
    let mut seen = vec![0u64; builder.node_count()];
    table.rows().for_each(|row| {
        for (column, count) in matches.iter_mut().enumerate() {
            if let Some(node) = node_in(builder, row, column) {
                *count += usize::from(seen[node as usize] & 1 << column == 0);
                seen[node as usize] |= 1 << column;
            }
        }
        builder.step()
    })?;
    // A table of new nodes alone is known by having the columns of the nodes that there are.
    let peer = headers.iter().skip(1).find_map(|title| builder.attributes.a_holder_of(title));
    let id = key_column(&table, &matches, &mut builder.report).or(peer.map(|_| 0)).ok_or_else(
        || fault!["no column holds the names of the network's nodes"; flag_named("nodes"), " needs one that does"],
    )?;
    if table.header.is_empty() && node_in(builder, &table.body()[0], id).is_none() {
        table.take_header(table.first);
    }
    let mut tally = SideTally::default();
    if sides.is_some() {
        table.rows().for_each(|row| builder.step().map(|()| tally.add(builder, row.name(id))))?;
    }
    let by_peer = || builder.side_of(peer.filter(|_| matches.get(id).is_none_or(|&found| found == 0))?);
    let side = side_called(table.title(id)).or(tally.side(builder)).or_else(by_peer);
    let is_found = |row: &Row| find(builder, stated_side(row, id).or(side), row.name(id)).is_some();
    if builder.terms.names_are_qualified && side.is_none() && !table.rows().any(is_found) {
        let [first, second] = builder.terms.sides.each_ref().map(|side| quoted(side));
        return Err(fault!["it is not clear which side's nodes these are"; "head their column {first} or {second}"]);
    }

    let (expected, mut roster) = (builder.nodes_on(side), Roster::new(builder, side, linked_only));
    let rows_by_node = read_rows(&table, id, builder, |builder, row| {
        let (side, name) = (stated_side(row, id), row.name(id));
        let is_no_node = name.is_empty() || (words::names_a_sum(name) && node_in(builder, row, id).is_none());
        if is_no_node { Ok(None) } else { roster.node(builder, side, name) }
    })?;
    roster.report(builder, file, "give the node table a column \"side\" to add them");
    let described = rows_by_node.iter().take(seen.len()).filter(|&&rows| rows > 0).count();
    let absent = if described == 0 { 0 } else { expected.saturating_sub(described) };
    builder.report.warn_of(absent, "node", |nodes| message!["{file} has no row for {nodes}"]);
    builder.report.warn_of(rows_by_node.iter().filter(|&&rows| rows > 1).count(), "node", |nodes| {
        message!["{file} has several rows for {nodes}, so their categories became tags, and the last number counts"]
    });
    Ok(())
}

/// Gives each row's label and attributes to the node that `node_of` finds. Returns how many rows each node has.
fn read_rows(
    table: &Table,
    id: usize,
    builder: &mut Builder,
    mut node_of: impl FnMut(&mut Builder, &Row) -> Parsed<Option<NodeId>>,
) -> Parsed<Vec<u8>> {
    let holds_measures = table.profiles.get(1).is_some_and(|second| second.content == Content::Measures);
    let headerless_label = (table.header.is_empty() && id == 0 && !holds_measures).then_some(1);
    let label = LABEL_HEADERS.iter().filter_map(|name| table.column_called(&[name])).find(|&column| column != id);
    let label = label.or(headerless_label);
    // The words of a paper's or a film's title say what it is about, so that label is a fact too.
    let mere_label = label.filter(|&column| plain(table.title(column)) != "title");
    let (facts, mut rows_by_node) = (fact_columns(table, &[id, mere_label.unwrap_or(id)]), Vec::<u8>::new());
    // The columns of a vector must stay side by side, even if the first row lacks one of them.
    facts.iter().for_each(|fact| _ = builder.attributes.declare(&fact.title));
    let width = facts.last().map_or(0, FactColumn::end).max(1 + id.max(label.unwrap_or(0)));
    table.rows().for_each(|row| {
        let Some(node) = node_of(builder, row)? else { return builder.step() };
        if !table.header.is_empty() && row.extent() > table.header.len() {
            return Err(fault!["the row has more cells than the header"; "quote any text that holds the separator"]);
        }
        rows_by_node.resize(rows_by_node.len().max(node as usize + 1), 0);
        let rows = &mut rows_by_node[node as usize];
        *rows = rows.saturating_add(1);
        label.iter().try_for_each(|&column| builder.label(node, row.name(column)))?;
        let mut give = |title: &str, value: &str| match *rows {
            1 => builder.attribute(node, title, value),
            _ => builder.attributes.add(node, title, value),
        };
        facts.iter().try_for_each(|fact| fact.value(table, row).map(|value| give(&fact.title, &value)))?;
        // Without a header, a late row may be longer than all that were sampled.
        (width..row.extent()).for_each(|column| give(&title_of(table, column), row.name(column)));
        builder.step()
    })?;
    Ok(rows_by_node)
}
