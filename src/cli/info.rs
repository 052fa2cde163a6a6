//! What `info` prints: lines for people, or JSON.

use std::io::{self, Write};

use hyperlens_engine::predict::Finding;
use hyperlens_graph::{counted, printable};
use hyperlens_read::{Answer, ColumnRole, Question, Report};
use hyperlens_scene::text::shortened;
use hyperlens_study::{Description, Info, facts_in_words};
use serde_json::json;

const SHOWN_COLUMNS: usize = 16;

pub(super) fn print(out: &mut dyn Write, info: &Info, description: &Description) -> io::Result<()> {
    let Description { opened, component_sizes: sizes, clustering, tail, facts } = description;
    let (graph, report) = (opened.network.graph(), &opened.report);
    let lone_nodes = sizes.iter().filter(|&&size| size == 1).count();
    let attributes: Vec<&str> = opened.network.attributes.iter().map(|attribute| attribute.name.as_str()).collect();
    let moments = graph.moments();
    let span = moments.first().zip(moments.last()).map(|(first, last)| [first.time, last.time]);
    let times = span.map(|span| span.map(|time| opened.network.terms.clock.exact(time)));
    if info.json {
        let side = |(name, nodes): &(String, usize)| json!({ "name": name, "nodes": nodes });
        let question = |Question { text, answers, .. }: &Question| json!({ "text": &**text, "answers": answers.iter().map(Answer::words).collect::<Vec<_>>() });
        let column = |ColumnRole { title, role, holds }: &ColumnRole| json!({ "title": title, "role": role.description(), "holds": holds });
        let kind = |(name, links): &(String, usize)| json!({ "name": name, "links": links });
        let fact = |Finding { verdict, usage, .. }: &Finding| {
            let reason = verdict.reason();
            json!({ "name": usage.name, "used": reason.is_none(), "reason": reason })
        };
        let all = json!({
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
            "warnings": report.cautions().map(|caution| caution.to_string()).collect::<Vec<_>>(),
            "sides": report.sides.as_ref().map(|sides| sides.each_ref().map(side)),
            "directed": graph.is_directed(),
            "weight": report.weight,
            "rows_filtered": report.filtered,
            "notes": report.notes().iter().map(|note| &**note).collect::<Vec<_>>(),
            "times": times,
            "first_links": report.first_links,
            "questions": report.questions.iter().filter(|asked| asked.is_open).map(question).collect::<Vec<_>>(),
            "columns": report.columns.iter().map(column).collect::<Vec<_>>(),
            "facts": facts.findings.iter().map(fact).collect::<Vec<_>>(),
            "types": Vec::from_iter(report.link_kinds.iter().map(kind)),
            "node_types": Vec::from_iter(report.node_kinds.iter().map(side)),
        });
        return writeln!(out, "{all:#}");
    }
    if let Some(sample) = info.source.sample() {
        writeln!(out, "{}. {}.", sample.title, sample.credit)?;
    }
    [report.summary()].iter().chain(&report.notes()).try_for_each(|line| writeln!(out, "{line}"))?;
    facts_in_words(facts).iter().try_for_each(|line| writeln!(out, "{}", printable(line)))?;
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
    if !attributes.is_empty() {
        writeln!(out, "attributes   {}", attributes.join(", "))?;
    }
    print_reading(out, report)
}

/// The first links and the role of each column, in which a misreading shows at once.
fn print_reading(out: &mut dyn Write, report: &Report) -> io::Result<()> {
    let mut print = |heading: &str, lines: Vec<String>| {
        let headings = [heading].into_iter().chain(std::iter::repeat(""));
        lines.iter().take(1).try_for_each(|_| writeln!(out))?;
        headings.zip(lines).try_for_each(|(heading, line)| writeln!(out, "{heading:13}{}", line.trim_end()))
    };
    print("first links", report.first_links.iter().map(|link| report.worded_link(link)).collect())?;
    let shown = &report.columns[..report.columns.len().min(SHOWN_COLUMNS)];
    let titles: Vec<String> =
        shown.iter().map(|column| printable(&shortened(&column.title, 30)).replace(['\n', '\t'], " ")).collect();
    let width = titles.iter().map(|title| title.chars().count()).max().unwrap_or(0);
    let line = |((column, title), number): ((&ColumnRole, &String), usize)| {
        format!("{number:<2} {title:width$}  {:17}  {}", column.role.description(), column.holds)
    };
    let more = (shown.len() < report.columns.len()).then(|| "and more".into());
    print("columns", shown.iter().zip(&titles).zip(1..).map(line).chain(more).collect())
}
