//! A separate table of labels and attributes, with one row for each node.

use hyperlens_graph::{NodeId, flag_named, message, qualified, quoted};

use super::layout::Table;
use super::rows::Row;
use crate::build::builder::Builder;
use crate::fault::{Parsed, fault};
use crate::options::ReadOptions;
use crate::text::cells::whole_number;
use crate::text::titles::plain;

const ID_HEADERS: &[&str] = &["id", "node", "nodeid", "vertex", "name", "sharedname"];
const LABEL_HEADERS: &[&str] = &["label", "displayname", "preferredname", "name", "title"];

/// Adds the table's labels and attributes to the nodes. A row for a node without links adds that node.
pub(crate) fn read_node_table(text: &str, builder: &mut Builder) -> Parsed<()> {
    let mut table = Table::new(text, &ReadOptions::default())?;
    let sides = builder.side_of(0).map(|_| builder.terms.sides.each_ref().map(|side| plain(side)));
    let side_called = |text: &str| sides.as_ref()?.iter().position(|side| *side == plain(text));
    let is_id_header = |text: &str| ID_HEADERS.contains(&plain(text).as_str()) || side_called(text).is_some();
    table.find_header(None, |row| row.texts().any(is_id_header));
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

    // The ids are in the column that names the most nodes.
    let mut matches = vec![0usize; table.body().iter().map(Row::extent).max().unwrap_or(0).min(64)];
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
    let titled = table.column_called(&ID_HEADERS[..4]);
    let best = (0..matches.len()).rev().max_by_key(|&column| (matches[column], Some(column) == titled));
    let Some(id) = best.filter(|&column| matches[column] > 0) else {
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
        if row.name(id).is_empty() {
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
