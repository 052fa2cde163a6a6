//! Cytoscape's simple interaction format: a node, a type of interaction, and the nodes it reaches.

use hyperlens_graph::flag_set;

use super::definition::{Definition, Layout};
use crate::build::builder::Builder;
use crate::fault::{Parsed, fault};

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
    for (line, number) in text.lines().zip(1..).filter(|(line, _)| !line.starts_with("# ")) {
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
        builder.link_with(node, target, &[("interaction", interaction.unwrap_or_default())])
    })
}
