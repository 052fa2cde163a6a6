//! Hands the links of a table to the builder, whatever its layout.

use hyperlens_graph::{NodeId, counted, message};

use super::fields::FieldColumns;
use super::layout::Table;
use super::number_pairs::NumberPairs;
use super::profile::{Content, PROFILED_COLUMNS, Profile};
use super::readings::{self, Context, Entry, Reading};
use super::{plausibility, sides, words};
use crate::build::builder::Builder;
use crate::build::kinds::names_a_kind;
use crate::build::references::names_references;
use crate::build::values::UNNAMED;
use crate::fault::Parsed;
use crate::options::{Format, ReadOptions};
use crate::report::{ColumnRole, Report, Role};
use crate::text::cells::is_missing;

const KONECT_SIDES: [&str; 2] = ["left", "right"];

pub(crate) fn read_text(text: &str, options: &ReadOptions, builder: &mut Builder) -> Parsed<()> {
    read_table(Table::new(text, options)?, options, builder)
}

pub(crate) fn read_table(mut table: Table, options: &ReadOptions, builder: &mut Builder) -> Parsed<()> {
    let reading = readings::choose(&mut table, Context::of(options))?;
    let (text, list) = (table.text, reading.as_list());
    let known_sides = match is_konect_two_mode(text) {
        true => Some((KONECT_SIDES, false)),
        false => reading.sides().or_else(|| Some((sides::stated(&table, list, builder)?, true))),
    };
    if let Some((names, share_names)) = known_sides {
        builder.sides.declare(names);
        builder.sides.are_kept_apart = share_names;
    }
    if let Some(list) = list.filter(|_| options.references.is_none() && !builder.values.is_surveying()) {
        let is_unused = |title: &&String| builder.values.wanted().all(|(name, _)| !name.eq_ignore_ascii_case(title));
        let others = table.header.iter().enumerate().filter(|(column, _)| list.role(*column) == Role::Unused);
        if let Some(title) = others.map(|(_, title)| title).filter(is_unused).find(|title| names_references(title)) {
            builder.values.keep_references(title);
        }
    }
    let fields = list.map(|list| FieldColumns::new(&table, list.ends, &mut builder.values)).transpose()?;
    let noticed = match list.and_then(|list| NumberPairs::of(&table, list, builder)) {
        Some(pairs) => pairs.add_to(builder).map(|()| Report::default()),
        None => add_rows(&table, &*reading, fields.as_ref(), builder),
    }?;
    let report = &mut builder.report;
    report.skipped_rows += noticed.skipped_rows;
    report.link_values |= noticed.link_values;
    report.directed |= noticed.directed || text.starts_with("% asym") || text.starts_with("# Directed graph");
    report.add_cautions(table.report.clone());
    report.add_cautions(noticed);
    if let Some(list) = list {
        if known_sides.is_none() && builder.sides.asked.is_none() {
            sides::judge(&table, list, builder);
        }
        if options.columns.is_none() {
            sides::suspect_a_table_of_nodes(&table, list, builder);
        }
        if !list.numbered {
            builder.check_look_alikes()?;
        }
    }
    plausibility::check(builder);
    check_stated_size(text, options, builder);
    describe(&table, &*reading, fields.as_ref(), builder);
    Ok(())
}

/// KONECT numbers both sides of a bipartite network from 1.
fn is_konect_two_mode(text: &str) -> bool {
    text.strip_prefix('%').is_some_and(|rest| rest.trim_start().starts_with("bip "))
}

/// Adds the links and nodes of every row, and returns what the reading noticed on the way.
fn add_rows(
    table: &Table,
    reading: &dyn Reading,
    fields: Option<&FieldColumns>,
    builder: &mut Builder,
) -> Parsed<Report> {
    let is_konect_two_mode = is_konect_two_mode(table.text);
    // Where links lead both ways between two sides, a node's column says nothing of its side.
    let leads_both_ways =
        builder.links.keeps_directions && builder.sides.asked == Some(true) && !builder.sides.are_kept_apart;
    let labels = reading.as_list().and_then(|list| list.labels);
    let node = |builder: &mut Builder, entry: &Entry, side: usize, name: &str| -> Parsed<NodeId> {
        let known = builder.node_count();
        let node = match is_konect_two_mode {
            true => builder.node_on(side, &format!("{} {name}", KONECT_SIDES[side])),
            false if leads_both_ways => builder.node(name),
            false => builder.node_on(side, name),
        }?;
        let label = labels.filter(|_| node as usize == known).map(|columns| entry.row.name(columns[side]));
        label.filter(|label| !is_missing(label)).map_or(Ok(node), |label| builder.label(node, label).map(|()| node))
    };
    reading.for_each(table, &mut |entry| match entry.ends {
        [Some(a), Some(b)] if entry.is_link => {
            // The row is tested first, so that one that is left out costs no memory and adds no node.
            let kept = match fields {
                Some(fields) => fields.accept(entry.row, &mut builder.values),
                None => builder.values.accept(entry.value.map(|value| (UNNAMED, value)).as_slice()),
            };
            let Some(kept) = kept? else { return builder.step() };
            let (a, b) = (node(builder, &entry, 0, a)?, node(builder, &entry, 1, b)?);
            builder.accepted_link(a, b, kept)
        }
        // The nodes of a pair that is no link exist all the same, as they would in a matrix.
        ends => {
            (0..2).try_for_each(|side| ends[side].map_or(Ok(()), |name| node(builder, &entry, side, name).map(drop)))
        }
    })
}

/// SNAP states the number of rows, which shows a download that was cut short.
fn check_stated_size(text: &str, options: &ReadOptions, builder: &mut Builder) {
    let stated = text.lines().take(10).find_map(|line| line.strip_prefix("# Nodes: ")?.split_once("Edges: "));
    let (stated, found) = (stated.and_then(|(_, count)| count.trim().parse().ok()), builder.links.rows.len());
    if let Some(stated) = stated.filter(|&stated| stated > found && options.conditions.is_empty()) {
        let stated = counted(stated, "link");
        builder.report.warn(message!["the file announces {stated} and holds {found}"; "it may be cut short"]);
    }
}

/// Reports the layout, and the role of each column.
fn describe(table: &Table, reading: &dyn Reading, fields: Option<&FieldColumns>, builder: &mut Builder) {
    let role = |column: usize| {
        let uses =
            builder.values.wanted().filter(|(name, _)| fields.and_then(|all| all.column_of(name)) == Some(column));
        match uses.last() {
            Some((_, "weight")) => Role::Weight,
            Some((_, "time")) => Role::Time,
            Some((_, "types")) => Role::Kind,
            Some((_, "references")) => Role::References,
            Some(_) => Role::Tested,
            None => Role::Unused,
        }
    };
    let last_end = reading.as_list().map_or(0, |list| list.ends[0].max(list.ends[1]));
    let described = |column: usize| ColumnRole {
        title: table.title(column).into(),
        role: Some(reading.role(column)).filter(|own| *own != Role::Unused).unwrap_or_else(|| role(column)),
        holds: table.profiles.get(column).map_or("", |profile| profile.description()),
    };
    let width = table.profiles.len().max(table.header.len()).min(PROFILED_COLUMNS).max(last_end + 1);
    let report = &mut builder.report;
    report.columns = (0..width).map(described).collect();
    if reading.format() != Format::Table {
        report.format = reading.format();
    } else if report.format == Format::Table && !table.is_in_memory() {
        report.reading.push(table.dialect.description());
    }
    report.reading.extend(table.report.reading.iter().cloned());
    let Some(ends) = reading.as_list().map(|list| list.ends) else { return };
    if !table.header.is_empty() || ends != [0, 1] {
        report.reading.push(format!("columns {} and {}", table.column_title(ends[0]), table.column_title(ends[1])));
    }
    let is_time = |&column: &usize| !ends.contains(&column) && words::names_a_time(table.title(column));
    report.likely_time = (0..table.header.len()).find(is_time).map(|column| table.header[column].clone());
    report.likely_kind = likely_kind_column(table, ends).map(|column| table.column_name(column));
}

/// A column that repeats a few values, under a title such as `relation` or else where triples and layered lists have
/// one.
fn likely_kind_column(table: &Table, ends: [usize; 2]) -> Option<usize> {
    let is_in_place = |column: usize, profile: &Profile| match profile.content {
        _ if !table.header.is_empty() => names_a_kind(table.title(column)),
        Content::Names => column < 3,
        _ => column < ends[0].max(ends[1]),
    };
    let is_kind = |&(column, profile): &(usize, &Profile)| {
        let repeats = profile.values.len() > 1 && (!profile.is_unique() || !table.header.is_empty());
        let may_be_kinds = matches!(profile.content, Content::Names | Content::Wholes);
        // The top of a sorted file may show only one layer.
        let may_go_on = !table.is_sampled_whole() && profile.values.len() == 1;
        !ends.contains(&column) && may_be_kinds && (repeats || may_go_on) && is_in_place(column, profile)
    };
    table.profiles.iter().enumerate().find(is_kind).map(|found| found.0)
}
