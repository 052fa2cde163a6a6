//! GEXF 1.0 to 1.3, with hierarchies flattened and time ignored.

use hashbrown::HashMap;

use super::definition::{Definition, Layout};
use super::xml::{self, Element, OWN_PREFIX, PREDICTED, Visitor};
use crate::flag::Choice;
use crate::graph::{Link, NodeId};
use crate::io::builder::Builder;
use crate::io::fault::Parsed;

pub(super) const FORMAT: Definition = Definition {
    has_signature: |clues| clues.xml_root == Some("gexf"),
    extensions: &["gexf"],
    ..Definition::new(Choice::new("gexf", "GEXF"), Layout::Free, |text, _, builder| read(text, builder))
};

fn read(text: &str, builder: &mut Builder) -> Parsed<()> {
    xml::walk(text, "gexf", &mut Reader::default(), builder)
}

#[derive(Default)]
struct Reader {
    /// The title of each node attribute, by its id.
    titles: HashMap<String, String>,
    defaults: Vec<(String, String)>,
    in_node_attributes: bool,
    /// The title of the open `<attribute>`.
    title: String,
    nodes: Vec<NodeId>,
    edge: Option<Link>,
    predicted: bool,
}

impl Visitor for Reader {
    fn open(&mut self, element: &Element, parent: &str, builder: &mut Builder) -> Parsed<()> {
        match (parent, element.name) {
            (_, "graph") => builder.report.directed |= element.get("defaultedgetype") == Some("directed"),
            (_, "attributes") => self.in_node_attributes = element.get("class") != Some("edge"),
            ("attributes", "attribute") if self.in_node_attributes => {
                let id = element.require("id")?;
                element.get("title").unwrap_or(id).clone_into(&mut self.title);
                if !id.starts_with(OWN_PREFIX) {
                    self.titles.insert(id.to_owned(), self.title.clone());
                }
            }
            (_, "node") => {
                let node = builder.declare(element.require("id")?)?;
                builder.label(node, element.get("label").unwrap_or_default().trim())?;
                self.defaults.iter().for_each(|(title, value)| builder.attribute(node, title, value));
                self.nodes.push(node);
            }
            (_, "edge") => {
                self.edge =
                    Some((builder.node(element.require("source")?)?, builder.node(element.require("target")?)?));
                builder.report.directed |= element.get("type") == Some("directed");
                builder.report.link_values |= element.get("weight").is_some();
            }
            (_, "attvalue") => {
                // GEXF 1.0 says `id` where later versions say `for`.
                let id = element.get("for").or(element.get("id")).unwrap_or_default();
                let value = element.get("value").unwrap_or_default();
                match (self.edge, self.nodes.last(), self.titles.get(id)) {
                    (Some(_), ..) if id == PREDICTED => self.predicted = value == "true",
                    (Some(_), ..) => builder.report.link_values |= !id.starts_with(OWN_PREFIX),
                    (None, Some(&node), Some(title)) => builder.attribute(node, title, value.trim()),
                    _ => {}
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn close(&mut self, name: &str, parent: &str, text: &str, builder: &mut Builder) -> Parsed<()> {
        match (parent, name) {
            ("attribute", "default") if self.in_node_attributes && Builder::keeps_default(&self.defaults, text) => {
                self.defaults.push((self.title.clone(), text.to_owned()));
            }
            (_, "node") => _ = self.nodes.pop(),
            (_, "edge") => match self.edge.take() {
                _ if std::mem::take(&mut self.predicted) => builder.report.predicted_links += 1,
                Some((a, b)) => builder.link(a, b)?,
                None => {}
            },
            _ => {}
        }
        Ok(())
    }
}
