//! JSON: node-link (NetworkX, D3, vis, graphology, JGF), Cytoscape, NetworkX's adjacency, or a bare list of links.
//!
//! Only one node or link at a time is held as a JSON value.

use std::borrow::Cow;

use serde::de::{self, DeserializeSeed, IgnoredAny, MapAccess, SeqAccess};
use serde_json::{Map, Value};

use super::definition::{Definition, Layout};
use crate::flag::Choice;
use crate::graph::{Link, Names, NodeId};
use crate::io::builder::Builder;
use crate::io::fault::{Fault, Parsed};
use crate::io::limits::{self, declared_count};
use crate::io::table::whole_number;
use crate::io::values::{Carried, UNNAMED};

pub(super) const FORMAT: Definition = Definition {
    has_signature: |clues| is_json(clues.text.trim_start()),
    extensions: &["json", "cyjs"],
    ..Definition::new(Choice::new("json", "JSON").also(&["cyjs"]), Layout::Free, |text, _, builder| read(text, builder))
};

fn is_json(text: &str) -> bool {
    let after = |bracket: char| text.strip_prefix(bracket).map(str::trim_start);
    after('{').is_some_and(|rest| rest.starts_with(['"', '}']))
        || after('[').is_some_and(|rest| rest.starts_with(['{', '[', ']']))
}

fn read(text: &str, builder: &mut Builder) -> Parsed<()> {
    let text = checked(text)?;
    let mut found = Found {
        builder,
        nodes: Vec::new(),
        ends: Names::default(),
        links: Vec::new(),
        has_ids: false,
        ids_are_serial: false,
        ends_are_numbers: true,
        adjacency_rows: 0,
        adjacency: Vec::new(),
        fault: None,
    };
    let mut parser = serde_json::Deserializer::from_str(&text);
    parser.disable_recursion_limit();
    if let Err(error) =
        (Walk { found: &mut found, place: Place::Graph }).deserialize(&mut parser).and_then(|()| parser.end())
    {
        let cause = error.to_string();
        let cause = match error.classify() {
            serde_json::error::Category::Eof => "the file ends early; copy or export it again".to_owned(),
            _ => format!("the JSON is malformed: {}", cause.replace(&format!("line {} ", error.line()), "")),
        };
        return Err(found.fault.unwrap_or_else(|| Fault::new(cause)).on_line(error.line() as u64));
    }
    found.finish()
}

/// Enforces the limit on nesting, and turns the `NaN` and `Infinity` that Python writes into `null`.
fn checked(text: &str) -> Parsed<Cow<'_, str>> {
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
                if let Some(word) = ["NaN", "Infinity", "-Infinity"].iter().find(|word| text[at..].starts_with(**word))
                {
                    mended.extend([&text[copied..at], "null"]);
                    copied = at + word.len();
                }
            }
            _ => {}
        }
    }
    Ok(if copied == 0 { Cow::Borrowed(text) } else { Cow::Owned(mended + &text[copied..]) })
}

/// What the value at some place in the document holds.
#[derive(Clone, Copy, PartialEq)]
enum Place {
    /// An object with nodes and links, or one list of both.
    Graph,
    Nodes,
    Links,
    Adjacency,
}

struct Found<'b, 'p> {
    builder: &'b mut Builder<'p>,
    /// In the order of the file, since links may refer to nodes by position.
    nodes: Vec<NodeId>,
    /// The ends as written; what they mean is known only when all nodes are.
    ends: Names,
    /// Each with its weight, or `None` if it is left out.
    links: Vec<(Link, Option<Carried>)>,
    has_ids: bool,
    ids_are_serial: bool,
    ends_are_numbers: bool,
    adjacency_rows: usize,
    /// A node's position, the end it is linked to, and the weight.
    adjacency: Vec<(usize, NodeId, Option<Carried>)>,
    fault: Option<Fault>,
}

fn text_of(value: &Value) -> Option<Cow<'_, str>> {
    match value {
        Value::Null | Value::Object(_) => None,
        Value::String(text) => Some(Cow::Borrowed(text)),
        other => Some(other.to_string()).map(|text| Cow::Owned(whole_number(&text).unwrap_or(text))),
    }
}

/// The first of `keys` that `fields` has, in any case, and its value.
fn field<'v>(fields: &'v Map<String, Value>, keys: &[&str]) -> Option<(&'v String, &'v Value)> {
    keys.iter().find_map(|key| fields.iter().find(|(name, value)| name.eq_ignore_ascii_case(key) && !value.is_null()))
}

/// Cytoscape wraps an element's fields in `data`.
fn fields_of(element: &Value) -> Option<&Map<String, Value>> {
    let outer = element.as_object()?;
    let wrapped = field(outer, &["id", "key", "source", "from"]).is_none();
    Some(outer.get("data").and_then(Value::as_object).filter(|_| wrapped).unwrap_or(outer))
}

fn ends_of(element: &Value) -> Option<[&Value; 2]> {
    if let Some([a, b, ..]) = element.as_array().map(Vec::as_slice) {
        return Some([a, b]);
    }
    let fields = fields_of(element)?;
    let pairs = [["source", "target"], ["from", "to"], ["src", "dst"], ["_outV", "_inV"]];
    pairs.iter().find_map(|[a, b]| Some([field(fields, &[a])?.1, field(fields, &[b])?.1]))
}

impl Found<'_, '_> {
    fn element(&mut self, place: Place, key: Option<&str>, element: &Value) -> Parsed<()> {
        self.builder.step()?;
        match (place, ends_of(element)) {
            (Place::Adjacency, _) => {
                for neighbour in element.as_array().into_iter().flatten() {
                    let end = self.end(neighbour)?;
                    let carried = self.judge(neighbour)?;
                    self.adjacency.push((self.adjacency_rows, end, carried));
                }
                self.adjacency_rows += 1;
            }
            (Place::Links | Place::Graph, Some([a, b])) => {
                let link = (self.end(a)?, self.end(b)?);
                limits::check_links(self.links.len() as u64 + 1)?;
                let carried = self.judge(element)?;
                self.links.push((link, carried));
            }
            (Place::Graph, None)
                if fields_of(element).is_none_or(|fields| field(fields, &["source", "target"]).is_none()) =>
            {
                self.node(key, element)?;
            }
            (Place::Nodes, _) => self.node(key, element)?,
            _ => return Err(Fault::new("a link needs a \"source\" and a \"target\"")),
        }
        Ok(())
    }

    fn judge(&mut self, link: &Value) -> Parsed<Option<Carried>> {
        const NO_VALUES: [&str; 10] = ["source", "target", "from", "to", "src", "dst", "_outV", "_inV", "id", "key"];
        // In `[a, b, c]`, the third is a weight or all values.
        let third = link.as_array().and_then(|items| items.get(2));
        let own = fields_of(third.unwrap_or(link));
        let nested = own.and_then(|own| field(own, &["attributes", "metadata", "data", "properties"])?.1.as_object());
        let named = own.into_iter().chain(nested).flatten().map(|(name, value)| (name.as_str(), value));
        let values = named.filter(|(name, _)| !NO_VALUES.contains(name)).chain(third.map(|value| (UNNAMED, value)));
        self.builder.report.link_values |=
            values.clone().any(|(name, _)| ["weight", "value"].iter().any(|usual| name.eq_ignore_ascii_case(usual)));
        let texts: Vec<_> = values
            .filter(|_| !self.builder.values.is_idle())
            .filter_map(|(name, value)| Some((name, text_of(value)?)))
            .collect();
        self.builder.values.judge(&texts.iter().map(|(name, text)| (*name, &**text)).collect::<Vec<_>>())
    }

    /// After a simulation, D3 has the whole node in place of its id.
    fn end(&mut self, end: &Value) -> Parsed<NodeId> {
        let end = end.as_object().and_then(|node| field(node, &["id", "index", "name"])).map_or(end, |(_, id)| id);
        self.ends_are_numbers &= end.is_number();
        let name =
            text_of(end).filter(|name| !name.is_empty()).ok_or_else(|| Fault::new("an end of a link is empty"))?;
        limits::check_name(name.len())?;
        limits::check_nodes(self.ends.len() as u64)?;
        Ok(self.ends.intern(&name))
    }

    fn node(&mut self, key: Option<&str>, element: &Value) -> Parsed<()> {
        let empty = Map::new();
        let fields = fields_of(element).unwrap_or(&empty);
        let id = field(fields, &["id", "key", "_id"]);
        let name = id.map_or(text_of(element), |(_, id)| text_of(id)).or(key.map(Cow::Borrowed));
        self.has_ids |= name.is_some();
        self.ids_are_serial |= name.is_none() || fields.contains_key("SUID");
        let node = self.builder.declare(&name.unwrap_or_else(|| self.nodes.len().to_string().into()))?;
        self.nodes.push(node);
        let nested = field(fields, &["attributes", "metadata", "data", "properties"]).and_then(|(_, v)| v.as_object());
        let labels: &[&str] = if id.is_some() { &["label", "name"] } else { &["name", "label"] };
        let label = field(fields, labels).or_else(|| field(nested?, labels)).map(|(name, _)| name);
        for (name, value) in fields.iter().chain(nested.into_iter().flatten()) {
            match text_of(value) {
                Some(text) if Some(name) == label => self.builder.label(node, text.trim())?,
                Some(text) if Some(name) != id.map(|(name, _)| name) => self.builder.attribute(node, name, &text),
                _ => {}
            }
        }
        Ok(())
    }

    fn finish(self) -> Parsed<()> {
        let Self { builder, nodes, ends, links, adjacency, .. } = self;
        if links.is_empty() && adjacency.is_empty() {
            return Err(Fault::new(
                "the file holds no links; JSON needs a list called \"links\", \"edges\" or \"elements\"",
            ));
        }
        let names = || (0..ends.len() as NodeId).map(|end| ends.get(end));
        let by_position = |name: &str| nodes.get(usize::try_from(declared_count(name)?).ok()?).copied();
        let positions = names().map(by_position).collect::<Option<Vec<NodeId>>>().filter(|_| self.ends_are_numbers);
        if !self.has_ids {
            builder.name_nodes_by_label();
        }
        let resolved = match positions {
            Some(positions) if !self.has_ids || names().any(|name| builder.find(name).is_none()) => {
                builder.report.reading.push("links by the positions of their nodes".into());
                positions
            }
            None if !self.has_ids && self.ends_are_numbers && !nodes.is_empty() => {
                return Err(Fault::new(format!("a link points past the {} nodes, which count from 0", nodes.len())));
            }
            _ => names().map(|name| builder.node(name)).collect::<Parsed<_>>()?,
        };
        for ((a, b), carried) in links {
            carried
                .map_or(Ok(()), |carried| builder.judged_link(resolved[a as usize], resolved[b as usize], carried))?;
        }
        builder.links.are_listed_twice = !adjacency.is_empty() && !builder.report.directed;
        for (position, end, carried) in adjacency {
            let node =
                nodes.get(position).ok_or_else(|| Fault::new("\"adjacency\" has more rows than there are nodes"))?;
            carried.map_or(Ok(()), |carried| builder.judged_link(*node, resolved[end as usize], carried))?;
        }
        if self.ids_are_serial {
            builder.name_nodes_by_label();
        }
        Ok(())
    }
}

struct Walk<'f, 'b, 'p> {
    found: &'f mut Found<'b, 'p>,
    place: Place,
}

impl Walk<'_, '_, '_> {
    /// Serde carries only text, so a fault waits in `found`.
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
        while let Some(element) = elements.next_element::<Value>()? {
            self.element(None, &element)?;
        }
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut entries: A) -> Result<(), A::Error> {
        let (mut inner_graph, top) = (Value::Null, self.place == Place::Graph);
        while let Some(key) = entries.next_key::<String>()? {
            let place = match key.to_lowercase().as_str() {
                _ if !top => {
                    self.element(Some(&key), &entries.next_value()?)?;
                    continue;
                }
                "nodes" | "vertices" => Place::Nodes,
                "links" | "edges" => Place::Links,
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
        if inner_graph.is_object() && self.found.links.is_empty() && self.found.nodes.is_empty() {
            self.deserialize(inner_graph).map_err(de::Error::custom)?;
        }
        Ok(())
    }
}
