//! Cytoscape's simple interaction format: a node, a type of interaction, and the nodes it reaches.

use hyperlens_graph::flag_set;

use super::definition::{Definition, Layout};
use crate::build::builder::Builder;
use crate::build::kinds::UNNAMED_KIND;
use crate::fault::{Parsed, fault};
use crate::table::names_ends;

pub(super) const FORMAT: Definition = Definition {
    extensions: &["sif"],
    has_shape: |clues| is_sif(clues.text),
    ..Definition::new(Layout::Lines, |text, _, builder| read(text, builder))
};

/// SIF under another name shows by Cytoscape's usual interaction types.
fn is_sif(text: &str) -> bool {
    const TYPES: [&str; 8] = ["pp", "pd", "pr", "rc", "cr", "gl", "pm", "mp"];
    let separators: &[char] = if text.contains('\t') { &['\t'] } else { &[' '] };
    let mut types = text.lines().take(1000).filter_map(|line| line.trim().split(separators).nth(1)).peekable();
    let three_cells = text.lines().take(1000).all(|line| line.trim().split(separators).take(3).count() != 2);
    types.peek().is_some() && three_cells && types.all(|word| TYPES.contains(&word))
}

fn read(text: &str, builder: &mut Builder) -> Parsed<()> {
    // One tab anywhere makes spaces part of the names.
    let separator = if text.lines().any(|line| line.trim().contains('\t')) { '\t' } else { ' ' };
    let mut lines =
        text.lines().zip(1..).filter(|(line, _)| !line.starts_with("# ") && !line.trim().is_empty()).peekable();
    // SIF has no header, but many programs write one. Unlike a link's, its middle word is no type that recurs.
    let is_header = |(line, _): &(&str, u64)| match line.split(separator).map(str::trim).collect::<Vec<_>>()[..] {
        [source, kind, target] => {
            let recurs = text.lines().filter(|other| other.split(separator).nth(1) == Some(kind)).nth(1).is_some();
            names_ends([source, target]) && kind.len() > 2 && !recurs
        }
        _ => false,
    };
    builder.report.skipped_rows += usize::from(lines.next_if(is_header).is_some());
    for (line, number) in lines {
        read_line(line, separator, builder).map_err(|fault| fault.on_line(number))?;
    }
    Ok(())
}

fn read_line(line: &str, separator: char, builder: &mut Builder) -> Parsed<()> {
    let mut cells = line.split(separator).map(str::trim).filter(|cell| !cell.is_empty());
    let Some(first) = cells.next() else { return Ok(()) };
    let node = builder.node(first)?;
    let (interaction, mut targets) = (cells.next(), cells.peekable());
    if interaction.is_some() && targets.peek().is_none() {
        return Err(fault!["a line of SIF needs a node, a type of interaction and another node";
            "for pairs, pass ", flag_set("format", "edge-list")]);
    }
    targets.try_for_each(|name| {
        let target = builder.node(name)?;
        builder.link_with(node, target, &[(UNNAMED_KIND, interaction.unwrap_or_default())])
    })
}
