//! Reads tables with links on each row, and adjacency lists.

use hyperlens_graph::{counted, flag_named, message};

use super::fields::FieldColumns;
use super::layout::Table;
use super::link_table::LinkTable;
use super::matrix::read_matrix;
use super::non_links::NonLinkColumn;
use super::rows::Row;
use super::{plausibility, words};
use crate::build::builder::Builder;
use crate::fault::{Parsed, fault};
use crate::options::{Format, ReadOptions};
use crate::text::cells::is_missing;

const KONECT_SIDES: [&str; 2] = ["left", "right"];

/// Reads a list of links, or a matrix if that is what the table is.
pub(crate) fn read_links(text: &str, options: &ReadOptions, builder: &mut Builder) -> Parsed<()> {
    let mut table = Table::new(text, options)?;
    if table.reads_as_matrix(options)? {
        return read_matrix(&table, options, builder);
    }
    let links = LinkTable::new(&mut table, options, true)?;
    // KONECT numbers both sides of a bipartite network from 1.
    let two_sided = text.strip_prefix('%').is_some_and(|rest| rest.trim_start().starts_with("bip "));
    let (ends, is_numbered) = (links.ends, links.numbered);
    if two_sided {
        builder.sides.declare(KONECT_SIDES);
    } else {
        links.table.prepare_sides(ends, is_numbered, builder);
    }
    builder.report.directed |= text.starts_with("% asym") || text.starts_with("# Directed graph");
    let columns = FieldColumns::new(links.table, ends, &builder.values)?;
    let titles: Vec<&str> = links.table.header.iter().map(String::as_str).collect();
    let labels = words::label_columns(&titles, ends).filter(|_| links.has_one_link_a_row());
    let node = |builder: &mut Builder, row: &Row, side: usize, name: &str| {
        let known = builder.node_count();
        let node = match two_sided {
            true => builder.node_on(side, &format!("{} {name}", KONECT_SIDES[side])),
            false => builder.node_on(side, name),
        }?;
        let label = labels.filter(|_| node as usize == known).map(|columns| row.name(columns[side]));
        label.filter(|label| !is_missing(label)).map_or(Ok(node), |label| builder.label(node, label).map(|()| node))
    };
    let non_links = NonLinkColumn::find(links.table, &links.columns(), options);
    let (mut marked, mut rows) = (0, 0);
    let noticed = links.for_each(|row, ends| match ends {
        [Some(a), Some(b)] => {
            let marking = non_links.filter(|column| column.marks(row));
            (marked, rows) = (marked + usize::from(marking.is_some()), rows + 1);
            if marking.is_some_and(|column| column.is_sure()) {
                // The pair is not a link, but its nodes exist, as they would in a matrix.
                return node(builder, row, 0, a).and_then(|_| node(builder, row, 1, b)).map(drop);
            }
            // The row is tested first, so that one that is left out costs no memory and adds no node.
            let Some(kept) = columns.accept(row, &mut builder.values)? else { return builder.step() };
            let (a, b) = (node(builder, row, 0, a)?, node(builder, row, 1, b)?);
            builder.accepted_link(a, b, kept)
        }
        [a, b] => node(builder, row, usize::from(a.is_none()), a.or(b).unwrap_or_default()).map(drop),
    })?;
    if marked > 0 && builder.links.rows.is_empty() && builder.values.are_unused() {
        return Err(fault!["every row says that its pair is no link";
            "to read them as links, pass ", flag_named("all-rows")]);
    }
    non_links.iter().for_each(|column| column.add_doubt(&table, marked, rows, &mut builder.report));
    if !two_sided {
        table.judge_sides(ends, is_numbered, builder);
    }
    if options.columns.is_none() {
        table.doubt_a_table_of_nodes(ends, builder);
    }
    plausibility::check(builder);
    if !is_numbered {
        builder.check_look_alikes()?;
    }
    // SNAP states the number of rows, which shows a download that was cut short.
    let stated = text.lines().take(10).find_map(|line| line.strip_prefix("# Nodes: ")?.split_once("Edges: "));
    let found = builder.links.rows.len();
    if let Some(stated) =
        stated.and_then(|(_, count)| count.trim().parse().ok()).filter(|&n| n > found && options.conditions.is_empty())
    {
        let stated = counted(stated, "link");
        builder.report.warn(message!["the file announces {stated} and holds {found}"; "it may be cut short"]);
    }
    let report = &mut builder.report;
    if report.format == Format::Table && report.kind.is_none() {
        report.reading.push(table.dialect.description());
    }
    if !table.header.is_empty() || ends != [0, 1] {
        report.reading.push(format!("columns {} and {}", table.column_title(ends[0]), table.column_title(ends[1])));
    }
    report.end_columns = Some(ends);
    report.skipped_rows += noticed.skipped_rows;
    report.link_values |= noticed.link_values;
    let is_time = |&column: &usize| !ends.contains(&column) && words::names_a_time(&table.header[column]);
    report.likely_time = (0..table.header.len()).find(is_time).map(|column| table.header[column].clone());
    report.add_cautions(noticed);
    report.add_cautions(table.report);
    Ok(())
}

/// Reads an adjacency list, in which each row is a node and then its neighbours.
pub(crate) fn read_adjacency_list(text: &str, options: &ReadOptions, builder: &mut Builder) -> Parsed<()> {
    if text.contains(" {}\n") || text.contains(" {'") {
        return Err(fault!["this is a multi-line adjacency list, which is not read"; "save it with write_edgelist"]);
    }
    let table = Table::new(text, options)?;
    let is_ignored = |name: &str| options.ignored.iter().any(|ignored| ignored == name);
    table.rows_from(usize::from(options.header == Some(true))).for_each(|row| {
        let name = row.name(0);
        if is_ignored(name) {
            return Ok(());
        }
        // The node may be followed by a colon, as in `fir: oak elm`.
        let node = builder.node(name.strip_suffix(':').filter(|_| table.dialect.is_spaces()).unwrap_or(name))?;
        (1..row.cells.len())
            .map(|column| row.name(column))
            .filter(|name| !name.is_empty() && !is_ignored(name))
            .try_for_each(|name| {
                let neighbour = builder.node(name)?;
                builder.link(node, neighbour)
            })
    })?;
    plausibility::check(builder);
    Ok(())
}
