//! A separate table of labels and attributes, with one row for each node.

use hyperlens_graph::{NodeId, flag_named, message, qualified, quoted};

use super::layout::Table;
use super::rows::Row;
use super::words::{self, Subject};
use crate::build::builder::Builder;
use crate::fault::{Parsed, fault};
use crate::question::{Answer, Candidate, best_of};
use crate::report::Report;
use crate::text::cells::whole_number;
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

/// Adds the table's labels and attributes to the nodes. A row for a node without links adds that node.
pub(crate) fn read_node_table(mut table: Table, builder: &mut Builder) -> Parsed<()> {
    let sides = builder.side_of(0).map(|_| builder.terms.sides.each_ref().map(|side| plain(side)));
    let side_called = |text: &str| sides.as_ref()?.iter().position(|side| *side == plain(text));
    let is_id_header = |text: &str| ID_HEADERS.contains(&plain(text).as_str()) || side_called(text).is_some();
    table.find_header(None, |row| row.texts().any(is_id_header));
    table.profile_columns();
    // On a two-mode network, a row's side is in a column of its own, or heads the column of ids.
    let (headers, side_column) = (table.header.clone(), table.column_called(&["side"]));
    let stated_side = |row: &Row, column: usize| {
        side_column.and_then(|at| side_called(row.name(at))).or_else(|| side_called(headers.get(column)?))
    };
    let find = |builder: &Builder, row: &Row, column: usize| {
        let side = stated_side(row, column).filter(|_| builder.terms.names_are_qualified);
        let called =
            |name: &str| builder.find(name).or_else(|| builder.find(&qualified(&builder.terms.sides[side?], name)));
        called(row.name(column)).or_else(|| called(&whole_number(row.name(column))?))
    };

    let mut matches = vec![0usize; table.profiles.len()];
    let mut seen = vec![0u64; builder.node_count()];
    table.rows().for_each(|row| {
        for (column, count) in matches.iter_mut().enumerate() {
            if let Some(node) = find(builder, row, column) {
                *count += usize::from(seen[node as usize] & 1 << column == 0);
                seen[node as usize] |= 1 << column;
            }
        }
        builder.step()
    })?;
    let Some(id) = key_column(&table, &matches, &mut builder.report) else {
        if builder.terms.names_are_qualified {
            let [first, second] = builder.terms.sides.each_ref().map(|side| quoted(side));
            return Err(fault!["it is not clear which side's nodes these are";
                "head their column {first} or {second}"]);
        }
        return Err(fault!["no column holds the names of the network's nodes";
            flag_named("nodes"), " needs one that does"]);
    };
    if table.header.is_empty() && find(builder, &table.body()[0], id).is_none() {
        table.take_header(table.first);
    }
    let headerless_label = (table.header.is_empty() && id == 0).then_some(1);
    let label = LABEL_HEADERS.iter().filter_map(|name| table.column_called(&[name])).find(|&column| column != id);
    let label = label.or(headerless_label);

    let linked = builder.node_count();
    let is_listed = |side: &usize| {
        (0..linked).any(|node| seen[node] & 1 << id != 0 && builder.side_of(node as NodeId) == Some(*side))
    };
    let listed_sides: Vec<usize> = (0..2).filter(is_listed).collect();
    let only_side = listed_sides.first().copied().filter(|_| listed_sides.len() == 1);
    let expected =
        (0..linked as NodeId).filter(|&node| only_side.is_none_or(|side| builder.side_of(node) == Some(side))).count();
    let mut sideless = 0;
    table.rows().for_each(|row| {
        if row.name(id).is_empty() || (words::names_a_sum(row.name(id)) && find(builder, row, id).is_none()) {
            return Ok(());
        }
        if !table.header.is_empty() && row.extent() > table.header.len() {
            return Err(fault!["the row has more cells than the header"; "quote any text that holds the separator"]);
        }
        let node = match (find(builder, row, id), stated_side(row, id).or(only_side)) {
            (Some(node), _) => node,
            (None, _) if sides.is_none() => builder.node(row.name(id))?,
            (None, Some(side)) => builder.node_on(side, row.name(id))?,
            (None, None) => {
                sideless += 1;
                return Ok(());
            }
        };
        for column in (0..row.cells.len()).filter(|&column| column != id) {
            match table.header.get(column) {
                _ if Some(column) == label => builder.label(node, row.name(column))?,
                Some(header) => builder.attribute(node, header, row.name(column)),
                None => builder.attribute(node, &format!("column {}", column + 1), row.name(column)),
            }
        }
        builder.step()
    })?;
    let (added, absent) = (builder.node_count() - linked, expected - matches[id]);
    let report = &mut builder.report;
    report.warn_of(
        sideless,
        "node",
        |nodes| message!["left out {nodes} without links"; "give the node table a column \"side\" to add them"],
    );
    report.warn_of(added, "node", |nodes| message!["the node table added {nodes} without links"]);
    report.warn_of(absent, "node", |nodes| message!["the node table has no row for {nodes}"]);
    Ok(())
}
