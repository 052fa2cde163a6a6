//! METIS: a line of counts, then the neighbours of node 1, of node 2 and so on, a line each.

use hyperlens_graph::Reference::Line;
use hyperlens_graph::{NodeId, message, quoted};

use super::definition::{Definition, Layout};
use crate::build::builder::Builder;
use crate::build::link_list::asymmetry;
use crate::build::values::UNNAMED;
use crate::fault::{Fault, Parsed, count_line_ends, fault};
use crate::limits::{self, declared_count};

pub(super) const FORMAT: Definition = Definition {
    extensions: &["metis", "chaco"],
    has_shape: |clues| (clues.extension == "graph" && has_its_shape(clues.text)) || is_certain(clues.text),
    ..Definition::new(Layout::Lines, |text, _, builder| read(text, builder))
};

/// The first line: `nodes links [format [weights for each node]]`.
struct Header {
    line: u64,
    nodes: u64,
    links: u64,
    /// How many sizes and weights stand before the neighbours.
    leading: usize,
    link_weights: bool,
}

fn lines(text: &str) -> impl Iterator<Item = (&str, u64)> {
    let lines = text.lines().zip(1..).filter(|(line, _)| !line.trim_start().starts_with('%'));
    lines.skip_while(|(line, _)| line.trim().is_empty())
}

fn header(text: &str) -> Option<Header> {
    let (first, line) = lines(text).next()?;
    let counts = first.split_whitespace().take(5).map(declared_count).collect::<Option<Vec<u64>>>()?;
    let (nodes, links, format, weights) = match counts[..] {
        [nodes, links] => (nodes, links, 0, 1),
        [nodes, links, format] => (nodes, links, format, 1),
        [nodes, links, format, weights] if weights < 1000 => (nodes, links, format, weights.max(1)),
        _ => return None,
    };
    let (sizes, node_weights, link_weights) = (format / 100, format / 10 % 10, format % 10);
    let leading = (sizes + node_weights * weights) as usize;
    let header = Header { line, nodes, links, leading, link_weights: link_weights == 1 };
    (sizes.max(node_weights).max(link_weights) <= 1).then_some(header)
}

/// Gives `visit` each node and neighbour, numbered from 0, with their weight, and returns the number of lines of nodes.
fn scan(text: &str, header: &Header, mut visit: impl FnMut(u64, u64, &str) -> Parsed<()>) -> Parsed<u64> {
    let mut node = 0;
    for (line, number) in lines(text).skip(1) {
        if node >= header.nodes && !line.trim().is_empty() {
            return Err(
                Fault::wrong_format(&format!("there are more lines than the {node} nodes declared")).on_line(number)
            );
        }
        let mut words = line.split_whitespace().skip(header.leading);
        while let Some(word) = words.next() {
            let weight = if header.link_weights { words.next().unwrap_or_default() } else { "1" };
            let neighbour = declared_count(word).filter(|neighbour| (1..=header.nodes).contains(neighbour));
            let unknown = || fault![quoted(word), " is not a node"; "METIS numbers them 1 to ", header.nodes];
            let visited = neighbour.ok_or_else(unknown).and_then(|to| visit(node, to - 1, weight));
            visited.map_err(|fault| fault.on_line(number))?;
        }
        node = header.nodes.min(node + 1);
    }
    Ok(node)
}

/// Whether the counts match, and each link stands at both of its ends. No edge list does that by chance.
fn is_certain(text: &str) -> bool {
    let Some(header) = header(text) else { return false };
    let (mut entries, mut balance) = (0u64, 0u64);
    let tally = |a, b, _: &str| {
        entries += 1;
        balance = balance.wrapping_add(asymmetry(a, b, 0));
        Ok(())
    };
    count_line_ends(text.as_bytes()).abs_diff(header.nodes) <= 1000
        && scan(text, &header, tally) == Ok(header.nodes)
        && (entries, balance) == (header.links.saturating_mul(2), 0)
        && entries > 0
}

/// Whether the text is METIS rather than an edge list, given that its extension is used for both.
fn has_its_shape(text: &str) -> bool {
    let widths = || lines(text).skip(1).map(|(line, _)| line.split_whitespace().count()).filter(|&width| width > 0);
    let first = widths().next();
    let past_limit =
        |header: &Header| limits::check_nodes(header.nodes).and(limits::check_links(header.links)).is_err();
    let too_short_to_tell = widths().nth(3).is_none();
    header(text).is_some_and(|header| {
        widths().any(|width| Some(width) != first || width == 1) || (too_short_to_tell && past_limit(&header))
    })
}

fn read(text: &str, builder: &mut Builder) -> Parsed<()> {
    let header = header(text).ok_or_else(|| {
        let line = lines(text).next().map_or(1, |(_, line)| line);
        Fault::wrong_format("METIS starts with the numbers of nodes and links").on_line(line)
    })?;
    let counts = limits::check_nodes(header.nodes).and(limits::check_links(header.links));
    counts.map_err(|fault| fault.on_line(header.line))?;
    let mut entries = 0;
    let found = scan(text, &header, |_, _, _| {
        entries += 1;
        Ok(())
    })?;
    // Blank lines at the end, for lone nodes, are easily lost.
    if found < header.nodes && (entries != 2 * header.links || found + 1000 < header.nodes) {
        return Err(
            Fault::ends_early(&format!(", after {found} of {} nodes", header.nodes)).at_offset(text, text.len())
        );
    }
    builder.numbered_nodes("", 1, header.nodes)?;
    let mut loops = 0;
    scan(text, &header, |a, b, weight| {
        loops += u64::from(a == b);
        builder.link_with(a as NodeId, b as NodeId, &[(UNNAMED, weight)])
    })?;
    if entries != 2 * header.links && entries + loops != 2 * header.links {
        let (line, links) = (header.line, header.links);
        builder.report.warn(message![Line(line), " declares {links} links, but {entries} ends are listed"]);
    }
    builder.report.link_values = header.link_weights;
    builder.links.are_listed_twice = true;
    Ok(())
}
