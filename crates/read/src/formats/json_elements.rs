//! What the nodes and links of a JSON document mean, whatever their keys are called.

use std::borrow::Cow;

use hyperlens_graph::{Link, Names, NodeId, flag_set, quoted};
use serde_json::{Map, Value};

use crate::build::builder::Builder;
use crate::build::values::{KeptValues, UNNAMED};
use crate::fault::{Fault, Parsed, fault, quoted_list};
use crate::limits::{self, declared_count};
use crate::table::{label_columns, likeliest_ends};
use crate::text::cells::whole_number;
use crate::text::titles::PREDICTED_TITLE;

/// The keys under which an element keeps its attributes. CX2 has `v`.
const NESTING_KEYS: &[&str] = &["attributes", "metadata", "data", "properties", "v"];
const USUAL_ENDS: [[&str; 2]; 5] =
    [["source", "target"], ["from", "to"], ["src", "dst"], ["_outV", "_inV"], ["s", "t"]];

/// What the value at some place in the document holds.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    /// A list of networks, as in JGF.
    Graphs,
    /// A list of objects that each hold a part of the network, as in CX.
    Aspects,
    /// An object with nodes and links, or one list of both.
    Graph,
    Nodes,
    Links,
    Adjacency,
}

/// The nodes and links of a document so far.
pub(super) struct Elements<'b, 'p> {
    pub builder: &'b mut Builder<'p>,
    /// The nodes in the order of the file, since links may refer to them by position.
    pub nodes: Vec<NodeId>,
    /// The ends as they are written. Whether they are ids or positions is known only once all nodes are read.
    ends: Names,
    /// Each link, numbered as in `ends`, with its weight and time, or `None` if it is left out.
    links: Vec<(Link, Option<KeptValues>)>,
    /// The places in `links` of those that have a value called `predicted`, and that value.
    marked: Vec<(usize, String)>,
    /// The keys of the ends, if they are not the usual ones.
    end_keys: Option<[String; 2]>,
    /// The keys of the ends' labels, once the first link has been seen.
    label_keys: Option<Option<[String; 2]>>,
    /// The labels that links give their ends, numbered as in `ends`.
    labels: Vec<(NodeId, String)>,
    is_cx: bool,
    has_ids: bool,
    ids_are_serial: bool,
    ends_are_numbers: bool,
    adjacency_rows: usize,
    /// A node's position, the end it is linked to, and the weight.
    adjacency: Vec<(usize, NodeId, Option<KeptValues>)>,
    pub fault: Option<Fault>,
}

fn text_of(value: &Value) -> Option<Cow<'_, str>> {
    match value {
        Value::Null | Value::Object(_) => None,
        Value::String(text) => Some(Cow::Borrowed(text)),
        other => Some(other.to_string()).map(|text| Cow::Owned(whole_number(&text).unwrap_or(text))),
    }
}

/// The first of `keys` that `fields` has exactly, or else in any case, and its value.
fn field<'v>(fields: &'v Map<String, Value>, keys: &[&str]) -> Option<(&'v String, &'v Value)> {
    let is_given = |(_, value): &(&String, &Value)| !value.is_null();
    let exact = keys.iter().find_map(|&key| fields.get_key_value(key).filter(is_given));
    exact.or_else(|| {
        keys.iter().find_map(|key| fields.iter().filter(is_given).find(|(name, _)| name.eq_ignore_ascii_case(key)))
    })
}

/// Cytoscape wraps an element's fields in `data`.
fn fields_of(element: &Value) -> Option<&Map<String, Value>> {
    let outer = element.as_object()?;
    let wrapped = field(outer, &["id", "key", "source", "from"]).is_none();
    Some(outer.get("data").and_then(Value::as_object).filter(|_| wrapped).unwrap_or(outer))
}

impl<'b, 'p> Elements<'b, 'p> {
    /// `end_keys` are the keys of the ends, if the user gave them.
    pub fn new(builder: &'b mut Builder<'p>, end_keys: Option<[String; 2]>, is_cx: bool) -> Self {
        Self {
            builder,
            nodes: Vec::new(),
            ends: Names::default(),
            links: Vec::new(),
            marked: Vec::new(),
            end_keys,
            label_keys: None,
            labels: Vec::new(),
            is_cx,
            has_ids: false,
            ids_are_serial: is_cx,
            ends_are_numbers: true,
            adjacency_rows: 0,
            adjacency: Vec::new(),
            fault: None,
        }
    }

    pub fn has_links(&self) -> bool {
        !self.links.is_empty()
    }

    fn ends_of<'v>(&self, element: &'v Value) -> Option<[&'v Value; 2]> {
        if let Some(items) = element.as_array() {
            let places = self.end_keys.as_ref().and_then(|[a, b]| Some([a.parse::<usize>().ok()?, b.parse().ok()?]));
            let [a, b] = places.unwrap_or([1, 2]).map(|place| items.get(place.checked_sub(1)?));
            return Some([a?, b?]);
        }
        let fields = fields_of(element)?;
        let exact = |[a, b]: [&str; 2]| {
            Some([fields.get(a)?, fields.get(b)?]).filter(|ends| !ends.iter().any(|end| end.is_null()))
        };
        let any_case = |[a, b]: [&str; 2]| Some([field(fields, &[a])?.1, field(fields, &[b])?.1]);
        if let Some([a, b]) = &self.end_keys {
            return any_case([a, b]);
        }
        // In Neo4j's export these keys hold nodes. In other files they are two times.
        let nodes = || exact(["start", "end"]).filter(|ends| ends.iter().all(|end| end.is_object()));
        let in_any_case = || USUAL_ENDS[..4].iter().copied().find_map(any_case);
        USUAL_ENDS.into_iter().find_map(exact).or_else(in_any_case).or_else(nodes)
    }

    /// Takes the keys of the ends, and of their labels, from what must be the first link.
    fn learn_keys(&mut self, link: &Value) {
        let Some(fields) = fields_of(link) else { return };
        let keys: Vec<&str> = fields.keys().map(String::as_str).collect();
        if self.end_keys.is_none() && self.ends_of(link).is_none() {
            let are_names = |ends: &[usize; 2]| ends.iter().all(|&end| keys[end] != "x" && !fields[keys[end]].is_f64());
            self.end_keys =
                likeliest_ends(keys.iter().copied()).filter(are_names).map(|ends| ends.map(|end| keys[end].into()));
            let detail = self.end_keys.as_ref().map(|keys| format!("ends in {}", quoted_list(keys, " and ")));
            self.builder.report.reading.extend(detail);
        }
        let place = |end: &Value| fields.values().position(|value| std::ptr::eq(value, end));
        let ends = self.ends_of(link).and_then(|[a, b]| Some([place(a)?, place(b)?]));
        self.label_keys =
            Some(ends.and_then(|ends| label_columns(&keys, ends)).map(|labels| labels.map(|at| keys[at].into())));
    }

    /// Notes the labels of the ends that are new with `link`, and whether it is marked as predicted.
    fn note_labels_and_mark(&mut self, link: &Value, ends: Link, known: usize) {
        let Some(fields) = fields_of(link) else { return };
        for (key, end) in self.label_keys.iter().flatten().flatten().zip([ends.0, ends.1]) {
            let label = fields.get(key).and_then(text_of).filter(|_| end as usize >= known);
            self.labels.extend(label.map(|label| (end, label.into_owned())));
        }
        let mark = fields.get(PREDICTED_TITLE).or_else(|| field(fields, NESTING_KEYS)?.1.get(PREDICTED_TITLE));
        self.marked.extend(mark.and_then(text_of).map(|mark| (self.links.len(), mark.into_owned())));
    }

    pub fn element(&mut self, place: Place, key: Option<&str>, element: &Value) -> Parsed<()> {
        self.builder.step()?;
        let may_be_a_node = !self.nodes.is_empty() || element.get("data").is_some() || element["type"] == "node";
        if self.label_keys.is_none() && (place == Place::Links || (place == Place::Graph && !may_be_a_node)) {
            self.learn_keys(element);
        }
        match (place, self.ends_of(element)) {
            (Place::Adjacency, _) => {
                for neighbour in element.as_array().into_iter().flatten() {
                    let end = self.end(neighbour)?;
                    let kept = self.accept(neighbour)?;
                    self.adjacency.push((self.adjacency_rows, end, kept));
                }
                self.adjacency_rows += 1;
            }
            (Place::Links | Place::Graph, Some([a, b])) => {
                let known = self.ends.len();
                let link = (self.end(a)?, self.end(b)?);
                self.note_labels_and_mark(element, link, known);
                limits::check_links(self.links.len() as u64 + 1)?;
                let kept = self.accept(element)?;
                self.links.push((link, kept));
            }
            (Place::Graph, None)
                if !self.has_other_keys(element)
                    && fields_of(element).is_none_or(|fields| field(fields, &["source", "target"]).is_none()) =>
            {
                self.node(key, element)?;
            }
            (Place::Nodes, _) => self.node(key, element)?,
            _ => {
                let [a, b] = self.end_keys.as_ref().map_or(USUAL_ENDS[0], |[a, b]| [a, b]).map(quoted);
                return Err(fault!["a link needs a {a} and a {b}";
                    "if its keys are others, pass ", flag_set("columns", "A,B")]);
            }
        }
        Ok(())
    }

    /// Whether `element` has the key of one end, where those are not the usual ones.
    fn has_other_keys(&self, element: &Value) -> bool {
        self.end_keys.iter().flatten().any(|key| element.get(key).is_some())
    }

    fn accept(&mut self, link: &Value) -> Parsed<Option<KeptValues>> {
        const NO_VALUES: [&str; 9] = ["source", "target", "from", "to", "src", "dst", "_outV", "_inV", "id"];
        // In `[a, b, c]`, the third is a weight or all values.
        let third = link.as_array().and_then(|items| items.get(2));
        let own = fields_of(third.unwrap_or(link));
        let nested = own.and_then(|own| field(own, NESTING_KEYS)?.1.as_object());
        let named = own.into_iter().chain(nested).flatten().map(|(name, value)| (name.as_str(), value));
        let values = named.filter(|(name, _)| !NO_VALUES.contains(name)).chain(third.map(|value| (UNNAMED, value)));
        self.builder.report.link_values |=
            values.clone().any(|(name, _)| ["weight", "value"].iter().any(|usual| name.eq_ignore_ascii_case(usual)));
        // Of values that are not used, only a text can be offered as the kind.
        let used = values.filter(|(_, value)| value.is_string() || !self.builder.values.are_unused());
        let texts: Vec<_> = used.filter_map(|(name, value)| Some((name, text_of(value)?))).collect();
        self.builder.values.accept(&texts.iter().map(|(name, text)| (*name, &**text)).collect::<Vec<_>>())
    }

    /// Numbers one end of a link. After a simulation, D3 writes the whole node in place of its id.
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
        let id = field(fields, &["id", "key", "_id", "@id"]);
        let name = id.map_or(text_of(element), |(_, id)| text_of(id)).or(key.map(Cow::Borrowed));
        self.has_ids |= name.is_some();
        self.ids_are_serial |= name.is_none() || fields.contains_key("SUID");
        let node = self.builder.declare(&name.unwrap_or_else(|| self.nodes.len().to_string().into()))?;
        self.nodes.push(node);
        let nested = field(fields, NESTING_KEYS).and_then(|(_, v)| v.as_object());
        let labels: &[&str] = match id {
            _ if self.is_cx => &["name", "n"],
            Some(_) => &["label", "name"],
            None => &["name", "label"],
        };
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

    pub fn finish(self) -> Parsed<()> {
        let Self { builder, nodes, ends, mut links, adjacency, .. } = self;
        if links.is_empty() && adjacency.is_empty() {
            return Err(fault!["the file holds no links";
                "JSON needs a list called \"links\", \"edges\" or \"elements\", and ", flag_set("columns", "A,B"),
                " names the keys of their ends"]);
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
                return Err(fault!["a link points past the ", nodes.len(), " nodes, which count from 0"]);
            }
            _ => names().map(|name| builder.node(name)).collect::<Parsed<_>>()?,
        };
        self.labels.iter().try_for_each(|(end, label)| builder.label(resolved[*end as usize], label))?;
        for (place, mark) in &self.marked {
            if builder.marks_a_prediction(PREDICTED_TITLE, mark) {
                links[*place].1 = None;
                builder.report.predicted_links += 1;
            }
        }
        for ((a, b), kept) in links {
            kept.map_or(Ok(()), |kept| builder.accepted_link(resolved[a as usize], resolved[b as usize], kept))?;
        }
        builder.links.are_listed_twice = !adjacency.is_empty() && !builder.report.directed;
        for (position, end, kept) in adjacency {
            let node =
                nodes.get(position).ok_or_else(|| Fault::new("\"adjacency\" has more rows than there are nodes"))?;
            kept.map_or(Ok(()), |kept| builder.accepted_link(*node, resolved[end as usize], kept))?;
        }
        if self.ids_are_serial {
            builder.name_nodes_by_label();
        }
        Ok(())
    }
}
