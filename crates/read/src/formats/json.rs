//! JSON: node-link (NetworkX, D3, vis, graphology, JGF), Cytoscape and CX, NetworkX's adjacency, a bare list of links,
//! or one element on each line.
//!
//! This walks the document, and holds only one node or link at a time as a JSON value. `json_elements.rs` reads those.

use std::borrow::Cow;

use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess};
use serde_json::Value;

use super::definition::{Definition, Layout};
use super::json_elements::{Elements, Place};
use crate::build::builder::Builder;
use crate::fault::{Fault, Parsed, fault};
use crate::limits;
use crate::options::ReadOptions;

pub(super) const FORMAT: Definition = Definition {
    has_signature: |clues| is_json(clues.text.trim_start()),
    extensions: &["json", "cyjs", "jsonl", "ndjson", "cx", "cx2"],
    ..Definition::new(Layout::Free, read)
};

fn is_json(text: &str) -> bool {
    let after = |bracket: char| text.strip_prefix(bracket).map(str::trim_start);
    after('{').is_some_and(|rest| rest.starts_with(['"', '}']))
        || after('[').is_some_and(|rest| rest.starts_with(['{', '[', ']']))
}

/// Whether the first line is a whole element, and more follow.
fn is_by_line(text: &str) -> bool {
    let Some((first, rest)) = text.trim().split_once('\n') else { return false };
    rest.trim_start().starts_with(['{', '[']) && serde_json::from_str::<IgnoredAny>(first).is_ok()
}

fn read(text: &str, options: &ReadOptions, builder: &mut Builder) -> Parsed<()> {
    let mut text = checked(text)?;
    if is_by_line(&text) {
        // The lines become one list. Every element stays on its line, so that messages name the right one.
        let mut is_first = true;
        let listed = text.lines().map(|line| {
            if line.trim().is_empty() || std::mem::take(&mut is_first) { [line, "", "\n"] } else { [",", line, "\n"] }
        });
        text = Cow::Owned(["["].into_iter().chain(listed.flatten()).collect::<String>().trim_end().to_owned() + "]");
    }
    let opening = &text[..text.floor_char_boundary(200)];
    let is_cx = ["\"CXVersion\"", "\"numberVerification\""].iter().any(|key| opening.contains(key));
    let mut found = Elements::new(builder, options.columns.clone(), is_cx);
    let mut parser = serde_json::Deserializer::from_str(&text);
    parser.disable_recursion_limit();
    let place = if is_cx { Place::Aspects } else { Place::Graph };
    if let Err(error) = (Walk { found: &mut found, place }).deserialize(&mut parser).and_then(|()| parser.end()) {
        return Err(found.fault.unwrap_or_else(|| malformed(&error)).on_line(error.line() as u64));
    }
    found.finish()
}

/// Serde's complaint without its line number, which the caller adds as a marked reference.
pub(crate) fn malformed(error: &serde_json::Error) -> Fault {
    let cause = error.to_string().replace(&format!("line {} ", error.line()), "");
    if error.is_eof() { Fault::ends_early("") } else { fault!["the JSON is malformed: {cause}"] }
}

/// Enforces the limit on nesting, and turns the `NaN` and `Infinity` that Python writes into `null`.
fn checked(text: &str) -> Parsed<Cow<'_, str>> {
    const NOT_FINITE: [&str; 3] = ["NaN", "Infinity", "-Infinity"];
    let (mut mended, mut copied) = (String::new(), 0);
    let (mut depth, mut in_string, mut escaped) = (0usize, false, false);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            _ if escaped => escaped = false,
            b'"' => in_string = !in_string,
            _ if in_string => escaped = byte == b'\\',
            b'[' | b'{' => {
                depth += 1;
                limits::check_depth(depth).map_err(|fault| fault.at_offset(text, at))?;
            }
            b']' | b'}' => depth = depth.saturating_sub(1),
            b'N' | b'I' | b'-' if at >= copied => {
                if let Some(word) = NOT_FINITE.iter().find(|word| text[at..].starts_with(**word)) {
                    mended.extend([&text[copied..at], "null"]);
                    copied = at + word.len();
                }
            }
            _ => {}
        }
    }
    Ok(if copied == 0 { Cow::Borrowed(text) } else { Cow::Owned(mended + &text[copied..]) })
}

struct Walk<'f, 'b, 'p> {
    found: &'f mut Elements<'b, 'p>,
    place: Place,
}

impl Walk<'_, '_, '_> {
    /// Reads one node or link. A serde error holds only text, so the fault itself is kept in `found`.
    fn element<E: de::Error>(&mut self, key: Option<&str>, element: &Value) -> Result<(), E> {
        self.found.fault = self.found.element(self.place, key, element).err();
        if self.found.fault.is_some() { Err(E::custom("")) } else { Ok(()) }
    }
}

impl<'de> DeserializeSeed<'de> for Walk<'_, '_, '_> {
    type Value = ();

    fn deserialize<D: de::Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> de::Visitor<'de> for Walk<'_, '_, '_> {
    type Value = ();

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("a list of nodes or links")
    }

    // A graph's own attributes may hold a count called "nodes", or a name called "graph".
    fn visit_u64<E>(self, _: u64) -> Result<(), E> {
        Ok(())
    }

    fn visit_str<E>(self, _: &str) -> Result<(), E> {
        Ok(())
    }

    fn visit_unit<E>(self) -> Result<(), E> {
        Ok(())
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut elements: A) -> Result<(), A::Error> {
        if self.place == Place::Aspects {
            while elements.next_element_seed(Walk { found: &mut *self.found, place: Place::Graph })?.is_some() {}
            return Ok(());
        } else if self.place == Place::Graphs {
            elements.next_element_seed(Walk { found: &mut *self.found, place: Place::Graph })?;
            let mut graphs = 1;
            while elements.next_element::<IgnoredAny>()?.is_some() {
                graphs += 1;
            }
            self.found.builder.report.note_graph_count(graphs);
            return Ok(());
        }
        while let Some(element) = elements.next_element::<Value>()? {
            self.element(None, &element)?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<(), A::Error> {
        let (mut inner_graph, top) = (Value::Null, matches!(self.place, Place::Graph | Place::Aspects));
        while let Some(key) = entries.next_key::<String>()? {
            let place = match key.to_lowercase().as_str() {
                _ if !top => {
                    self.element(Some(&key), &entries.next_value()?)?;
                    continue;
                }
                "nodes" | "vertices" => Place::Nodes,
                "links" | "edges" => Place::Links,
                "relationships" | "interactions" if !self.found.has_links() => Place::Links,
                "graphs" if !self.found.has_links() => Place::Graphs,
                "adjacency" => Place::Adjacency,
                "elements" => Place::Graph,
                "graph" | "network" => {
                    inner_graph = entries.next_value()?;
                    continue;
                }
                "directed" => {
                    self.found.builder.report.directed |= entries.next_value::<Value>()? == Value::Bool(true);
                    continue;
                }
                _ => {
                    entries.next_value::<IgnoredAny>()?;
                    continue;
                }
            };
            entries.next_value_seed(Walk { found: &mut *self.found, place })?;
        }
        // In JGF this is the network; for NetworkX it is only the attributes of one.
        if inner_graph.is_object() && !self.found.has_links() && self.found.nodes.is_empty() {
            self.deserialize(inner_graph).map_err(de::Error::custom)?;
        }
        Ok(())
    }
}
