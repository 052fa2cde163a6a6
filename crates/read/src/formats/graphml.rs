//! GraphML, with nested graphs flattened and yEd's labels.

use hashbrown::HashMap;
use hyperlens_graph::{NodeId, message};

use super::definition::{Definition, Layout};
use super::xml::{self, EdgeValues, Element, Visitor, add_default};
use crate::build::builder::Builder;
use crate::fault::Parsed;
use crate::text::titles::OWN_PREFIX;

pub(super) const FORMAT: Definition = Definition {
    has_signature: |clues| clues.xml_root == Some("graphml"),
    extensions: &["graphml"],
    ..Definition::new(Layout::Free, |text, _, builder| read(text, builder))
};

fn read(text: &str, builder: &mut Builder) -> Parsed<()> {
    let mut reader = Reader::default();
    xml::walk(text, "graphml", &mut reader, builder)?;
    builder.report.note_graph_count(reader.graphs);
    builder.report.warn_of(reader.hyperedges, "hyperedge", |edges| message!["dropped {edges} not of two ends"]);
    // igraph numbers its nodes n0, n1, ... and keeps what the user called them in `name`.
    let serial = (0..builder.node_count() as NodeId).all(|node| builder.name(node) == format!("n{node}"));
    if serial && reader.label_key() == "name" {
        builder.name_nodes_by_label();
    } else if serial {
        builder.name_nodes_by("name");
    }
    Ok(())
}

#[derive(Default)]
struct Reader {
    /// The name of each key that nodes can have, by its id.
    keys: HashMap<String, String>,
    has_label_key: bool,
    defaults: Vec<(String, String)>,
    /// The id of the open `<key>` or `<data>`.
    key: String,
    /// The open nodes, and whether yEd has labelled each.
    nodes: Vec<(NodeId, bool)>,
    /// The ends of the open edge or hyperedge.
    ends: Vec<NodeId>,
    values: EdgeValues,
    is_directed: bool,
    graphs: usize,
    hyperedges: usize,
}

impl Reader {
    fn label_key(&self) -> &'static str {
        if self.has_label_key { "label" } else { "name" }
    }

    fn set(&self, node: NodeId, key: &str, value: &str, builder: &mut Builder) -> Parsed<()> {
        match self.keys.get(key) {
            Some(name) if name.eq_ignore_ascii_case(self.label_key()) => builder.label(node, value)?,
            Some(name) => builder.attribute(node, name, value),
            None => {}
        }
        Ok(())
    }
}

impl Visitor for Reader {
    fn open(&mut self, element: &Element, parent: &str, builder: &mut Builder) -> Parsed<()> {
        self.graphs += usize::from(element.name == "graph" && parent.eq_ignore_ascii_case("graphml"));
        match (parent, element.name) {
            _ if self.graphs > 1 => {}
            (_, "key") => {
                element.require("id")?.clone_into(&mut self.key);
                let name = element.get("attr.name").unwrap_or(&self.key);
                if matches!(element.get("for"), None | Some("edge" | "all")) {
                    self.values.titles.insert(self.key.clone(), name.to_owned());
                }
                if matches!(element.get("for"), None | Some("node" | "all")) && !self.key.starts_with(OWN_PREFIX) {
                    self.has_label_key |= name.eq_ignore_ascii_case("label");
                    self.keys.insert(self.key.clone(), name.to_owned());
                }
            }
            (_, "graph") => {
                self.is_directed = element.get("edgedefault").map_or(self.is_directed, |kind| kind == "directed");
                builder.report.directed |= self.is_directed;
            }
            ("graph", "node") => {
                let node = builder.declare(element.require("id")?)?;
                self.defaults.iter().try_for_each(|(key, value)| self.set(node, key, value, builder))?;
                self.nodes.push((node, false));
            }
            ("graph", "edge") => {
                let is_directed = element.get("directed").map_or(self.is_directed, |word| word == "true");
                self.ends = <[NodeId; 2]>::from(element.edge(is_directed, builder)?).into();
            }
            ("hyperedge", "endpoint") => self.ends.push(builder.node(element.require("node")?)?),
            (_, "data") => element.get("key").unwrap_or_default().clone_into(&mut self.key),
            _ => {}
        }
        // An edge may hold a graph of its own, whose edges would replace its ends.
        if let ("edge", "graph", &[a, b]) = (parent, element.name, &self.ends[..]) {
            self.ends.clear();
            self.values.link((a, b), builder)?;
        }
        Ok(())
    }

    fn close(&mut self, name: &str, parent: &str, text: &str, builder: &mut Builder) -> Parsed<()> {
        match (parent, name, self.nodes.last_mut()) {
            _ if self.graphs > 1 => {}
            ("key", "default", _) => {
                if self.keys.contains_key(&self.key) {
                    add_default(&mut self.defaults, &self.key, text);
                }
                if let Some(title) = self.values.titles.get(&self.key) {
                    add_default(&mut self.values.defaults, title, text);
                }
            }
            ("node", "data", Some(&mut (node, _))) => self.set(node, &self.key, text, builder)?,
            ("edge", "data", _) => self.values.set(&self.key, text, builder),
            (_, "NodeLabel", Some((node, labelled))) if !*labelled && !text.is_empty() => {
                *labelled = true;
                builder.label(*node, text)?;
            }
            ("graph", "node", _) => _ = self.nodes.pop(),
            ("graph", "edge" | "hyperedge", _) => {
                match self.ends[..] {
                    [a, b] => self.values.link((a, b), builder)?,
                    _ => self.hyperedges += usize::from(name == "hyperedge"),
                }
                self.values.forget();
                self.ends.clear();
            }
            _ => {}
        }
        Ok(())
    }
}
