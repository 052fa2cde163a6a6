//! What `info` prints: lines for people, or JSON.

use std::io::{self, Write};

use hyperlens_graph::counted;
use hyperlens_study::{Description, Info};
use serde_json::json;

pub(super) fn print(out: &mut dyn Write, info: &Info, description: &Description) -> io::Result<()> {
    let Description { opened, component_sizes: sizes, clustering, tail } = description;
    let (graph, report) = (opened.network.graph(), &opened.report);
    let lone_nodes = sizes.iter().filter(|&&size| size == 1).count();
    let attributes: Vec<&str> = opened.network.attributes.iter().map(|attribute| attribute.name.as_str()).collect();
    let moments = graph.moments();
    let span = moments.first().zip(moments.last()).map(|(first, last)| [first.time, last.time]);
    let times = span.map(|span| span.map(|time| opened.network.terms.clock.exact(time)));
    if info.json {
        let side = |(name, nodes): &(String, usize)| json!({ "name": name, "nodes": nodes });
        let facts = json!({
            "nodes": graph.node_count(),
            "links": graph.arc_count(),
            "components": sizes.len(),
            "largest_component": sizes[0],
            "lone_nodes": lone_nodes,
            "mean_degree": graph.mean_degree(),
            "max_degree": graph.max_degree(),
            "clustering": clustering,
            "gamma": tail.as_ref().map(|tail| tail.gamma),
            "gamma_min_degree": tail.as_ref().map(|tail| tail.min_degree),
            "labels": !opened.network.labels.is_empty(),
            "attributes": attributes,
            "format": report.format.description(),
            "reading": report.reading,
            "self_loops_dropped": report.loops,
            "repeats_merged": report.repeats,
            "rows_skipped": report.skipped_rows,
            "directions_dropped": report.drops_directions(),
            "link_values_dropped": report.drops_values(),
            "warnings": report.cautions().map(|caution| &**caution).collect::<Vec<_>>(),
            "sides": report.sides.as_ref().map(|sides| sides.each_ref().map(side)),
            "directed": graph.is_directed(),
            "weight": report.weight,
            "rows_filtered": report.filtered,
            "notes": report.notes().iter().map(|note| &**note).collect::<Vec<_>>(),
            "times": times,
        });
        return writeln!(out, "{facts:#}");
    }
    if let Some(sample) = info.source.sample() {
        writeln!(out, "{}. {}.", sample.title, sample.credit)?;
    }
    [report.summary()].iter().chain(&report.notes()).try_for_each(|line| writeln!(out, "{line}"))?;
    writeln!(out, "\nnodes        {}", graph.node_count())?;
    writeln!(out, "links        {}", graph.arc_count())?;
    write!(out, "components   {}", sizes.len())?;
    if sizes.len() > 1 {
        write!(out, " (the largest has {}; {})", counted(sizes[0], "node"), counted(lone_nodes, "lone node"))?;
    }
    writeln!(out, "\nmean degree  {:.2} (the highest is {})", graph.mean_degree(), graph.max_degree())?;
    writeln!(out, "clustering   {clustering:.3}")?;
    match tail {
        Some(tail) => writeln!(out, "gamma        {:.2} (fitted from degree {} up)", tail.gamma, tail.min_degree)?,
        None => writeln!(out, "gamma        unknown (too few different degrees)")?,
    }
    times.iter().try_for_each(|[first, last]| writeln!(out, "times        {first} to {last}"))?;
    if attributes.is_empty() { Ok(()) } else { writeln!(out, "attributes   {}", attributes.join(", ")) }
}
