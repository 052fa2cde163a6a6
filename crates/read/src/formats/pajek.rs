//! Pajek networks (.net) and projects (.paj), whose partitions and vectors become attributes.

use hyperlens_graph::{Link, NodeId, quoted};

use super::definition::{Definition, Layout, starts_in_any_case};
use crate::build::builder::Builder;
use crate::build::kinds::UNNAMED_KIND;
use crate::build::values::UNNAMED;
use crate::fault::{Fault, Parsed, fault};
use crate::limits::{self, declared_count};
use crate::table::{Dialect, Row, Rows};
use crate::text::cells::{is_number, number};

pub(super) const FORMAT: Definition = Definition {
    has_signature: |clues| {
        ["*vertices", "*network"].iter().any(|word| starts_in_any_case(clues.first_line, word))
            || start_of(clues.text).is_some()
    },
    ..Definition::new(Layout::Lines, |text, _, builder| read(text, builder))
};

const SHAPES: [&str; 9] = ["ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman"];

#[derive(Debug, PartialEq)]
enum Section {
    Start,
    Vertices,
    /// `*Edges` or `*Arcs`.
    Pairs,
    /// `*Edgeslist` or `*Arcslist`.
    Lists,
    Matrix,
    /// One value for each node, under this name.
    Values(String),
    Ignored,
    /// Everything from the second network on, which is not read.
    Rest,
}

struct Reader<'b, 'p> {
    builder: &'b mut Builder<'p>,
    section: Section,
    count: Option<u64>,
    /// In a two-mode network, how many nodes are of the first kind.
    first_mode: u64,
    /// The number of the first node: 1, though some programs write 0.
    base: u64,
    /// How many entries of the current matrix or list of values have been read.
    entries: u64,
    /// The kind of the links of this section, as in `*Arcs :2 "advises"`.
    relation: Option<String>,
}

/// The offset and the number of the line `*Vertices N`, if at most a few lines of titles stand above it.
fn start_of(text: &str) -> Option<(usize, u64)> {
    let mut offset = 0;
    for (line, number) in text.split_inclusive('\n').zip(1..=20) {
        let is_section = line.strip_prefix('*').is_some_and(|rest| rest.starts_with(char::is_alphabetic));
        let mut words = line.split_whitespace();
        if words.next().is_some_and(|word| word.eq_ignore_ascii_case("*vertices")) {
            return words.next().and_then(declared_count).map(|_| (offset, number));
        } else if is_section && !starts_in_any_case(line, "*network") {
            return None;
        }
        offset += line.len();
    }
    None
}

fn read(text: &str, builder: &mut Builder) -> Parsed<()> {
    let (offset, line) = start_of(text).unwrap_or((0, 1));
    let mut reader =
        Reader { builder, section: Section::Start, count: None, first_mode: 0, base: 1, entries: 0, relation: None };
    Rows::from(text, Dialect::SPACES, offset, line).for_each(|row| match row.get(0).strip_prefix('*') {
        _ if reader.section == Section::Rest => Ok(()),
        Some(keyword) if !row.cells[0].quoted => reader.start_section(&keyword.to_lowercase(), row),
        _ => reader.read_row(row),
    })?;
    reader.end_section().map_err(|fault| fault.at_offset(text, text.len()))?;
    builder.name_nodes_by_label();
    Ok(())
}

impl Reader<'_, '_> {
    fn matrix_size(&self) -> (u64, u64) {
        let count = self.count.unwrap_or(0);
        if self.first_mode > 0 { (self.first_mode, count - self.first_mode) } else { (count, count) }
    }

    fn end_section(&mut self) -> Parsed<()> {
        let ((rows, columns), entries) = (self.matrix_size(), std::mem::take(&mut self.entries));
        if self.section == Section::Matrix && entries < rows * columns {
            return Err(fault!["the matrix ends early, after {entries} of {rows} by {columns} entries"]);
        }
        Ok(())
    }

    fn start_section(&mut self, keyword: &str, row: &Row) -> Parsed<()> {
        self.end_section()?;
        let has_relation = keyword.contains(':') || row.get(1).starts_with(':');
        self.relation =
            row.texts().last().and_then(|word| word.rsplit(':').next()).filter(|_| has_relation).map(String::from);
        let keyword = keyword.split(':').next().unwrap_or_default();
        self.builder.report.directed |= keyword.starts_with("arcs");
        self.builder.links.next_are_mutual = keyword.starts_with("edges");
        self.section = match (keyword, self.count) {
            ("vertices", Some(_)) if matches!(self.section, Section::Values(_) | Section::Ignored) => {
                // A partition of some other network has another length.
                if declared_count(row.get(1)) == self.count { return Ok(()) } else { Section::Ignored }
            }
            ("network" | "vertices", Some(_)) => {
                self.builder.report.warn("only the first of several networks was read".into());
                Section::Rest
            }
            ("network", None) => Section::Start,
            ("vertices", None) => {
                let count =
                    declared_count(row.get(1)).ok_or_else(|| Fault::new("*Vertices needs the number of nodes"))?;
                limits::check_nodes(count)?;
                self.first_mode = declared_count(row.get(2)).filter(|&first| first < count).unwrap_or(0);
                self.count = Some(count);
                Section::Vertices
            }
            (_, None) => return Err(Fault::new("*Vertices and the number of nodes must come first")),
            ("edges" | "arcs" | "links", _) => Section::Pairs,
            ("edgeslist" | "arcslist", _) => Section::Lists,
            ("matrix", _) => Section::Matrix,
            ("partition" | "vector", _) if row.extent() == 1 => Section::Values(keyword.to_owned()),
            ("partition" | "vector", _) => Section::Values(row.texts().skip(1).collect::<Vec<_>>().join(" ")),
            ("permutation" | "cluster" | "hierarchy", _) => Section::Ignored,
            _ => return Err(fault![quoted(row.get(0)), " is not a section of Pajek that is read"]),
        };
        Ok(())
    }

    fn link(&mut self, (a, b): Link, weight: &str) -> Parsed<()> {
        let fields = [(UNNAMED, weight), (UNNAMED_KIND, self.relation.as_deref().unwrap_or_default())];
        self.builder.link_with(a, b, &fields[..1 + usize::from(self.relation.is_some())])
    }

    fn node(&self, word: &str) -> Parsed<NodeId> {
        let (base, count) = (self.base, self.count.unwrap_or(0));
        let number = declared_count(word).filter(|number| (base..base + count).contains(number));
        let unknown = || fault![quoted(word), " is not one of the {count} nodes that *Vertices declares"];
        number.map(|number| (number - base) as NodeId).ok_or_else(unknown)
    }

    fn read_row(&mut self, row: &Row) -> Parsed<()> {
        if let (Some(count), 0) = (self.count, self.builder.node_count()) {
            self.base = u64::from(self.section != Section::Vertices || row.get(0) != "0");
            self.builder.numbered_nodes("", self.base, count)?;
            if self.first_mode > 0 {
                self.builder.sides.declare(["", ""]);
                self.builder.sides.mark_in_order(self.first_mode, count as usize);
            }
        }
        match &self.section {
            Section::Start => Err(Fault::wrong_format("*Vertices is expected here")),
            Section::Vertices => self.read_vertex(row),
            Section::Pairs if row.extent() < 2 => Err(Fault::new("a link needs both of its ends")),
            Section::Pairs => {
                self.builder.report.link_values |= row.extent() > 2;
                let weight = Some(row.get(2)).filter(|word| is_number(word)).unwrap_or("1");
                self.link((self.node(row.get(0))?, self.node(row.get(1))?), weight)
            }
            // A minus sign in a list marks a negative link.
            Section::Lists => row.texts().skip(1).try_for_each(|word| {
                let weight = if word.starts_with('-') { "-1" } else { "1" };
                let (source, target) = (self.node(row.get(0))?, self.node(word.trim_start_matches('-'))?);
                self.link((source, target), weight)
            }),
            Section::Matrix => row.texts().try_for_each(|word| self.read_entry(word)),
            Section::Values(name) => {
                if self.entries < self.builder.node_count() as u64 {
                    self.builder.attribute(self.entries as NodeId, name, row.get(0));
                }
                self.entries += 1;
                Ok(())
            }
            Section::Ignored | Section::Rest => Ok(()),
        }
    }

    /// Reads `number "label" x y z shape key value key value`, which may stop anywhere.
    fn read_vertex(&mut self, row: &Row) -> Parsed<()> {
        let node = self.node(row.get(0))?;
        self.builder.label(node, row.get(1).trim())?;
        let rest = row.texts().skip(2).skip_while(|word| is_number(word)).skip_while(|word| SHAPES.contains(word));
        for [key, value] in rest.collect::<Vec<_>>().as_chunks().0 {
            self.builder.attribute(node, key, value);
        }
        self.builder.step()
    }

    fn read_entry(&mut self, word: &str) -> Parsed<()> {
        let (rows, columns) = self.matrix_size();
        if self.entries == rows * columns {
            return Err(fault!["the matrix has more than {rows} by {columns} entries"]);
        }
        let value = number(word).ok_or_else(|| Fault::not_a_number(word))?;
        let (row, column) = (self.entries / columns, self.first_mode + self.entries % columns);
        self.entries += 1;
        if value == 0.0 { self.builder.step() } else { self.link((row as NodeId, column as NodeId), word) }
    }
}
