//! GEXF 1.0 to 1.3, with hierarchies flattened. Of its dynamics, only when each link starts and ends is kept.

use hashbrown::HashMap;
use hyperlens_graph::{Link, NodeId};

use super::definition::{Definition, Layout};
use super::xml::{self, EdgeValues, Element, Visitor, add_default};
use crate::build::builder::Builder;
use crate::fault::Parsed;
use crate::text::titles::OWN_PREFIX;

pub(super) const FORMAT: Definition = Definition {
    has_signature: |clues| clues.xml_root == Some("gexf"),
    extensions: &["gexf"],
    ..Definition::new(Layout::Free, |text, _, builder| read(text, builder))
};

fn read(text: &str, builder: &mut Builder) -> Parsed<()> {
    let mut reader = Reader::default();
    reader.values.implied = Some(("weight", "1"));
    xml::walk(text, "gexf", &mut reader, builder)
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
    values: EdgeValues,
    is_directed: bool,
    /// The open link has been given the time at which it starts.
    has_start: bool,
}

impl Reader {
    /// Gives the open link the start of its first spell, and the end of its last.
    fn read_times(&mut self, element: &Element, builder: &mut Builder) {
        let listed = element.get("timestamps").and_then(|all| all.trim_matches(['<', '[', ']', '>']).split(',').next());
        let start = ["start", "startopen", "timestamp"].iter().find_map(|key| element.get(key)).or(listed);
        if let Some(start) = start.filter(|_| !self.has_start) {
            self.values.set("start", start.trim(), builder);
            builder.report.likely_time.get_or_insert_with(|| "start".into());
            self.has_start = true;
        }
        element.get("end").iter().for_each(|end| self.values.set("end", end, builder));
    }
}

impl Visitor for Reader {
    fn open(&mut self, element: &Element, parent: &str, builder: &mut Builder) -> Parsed<()> {
        match (parent, element.name) {
            (_, "graph") => {
                self.is_directed = element.get("defaultedgetype") == Some("directed");
                builder.report.directed |= self.is_directed;
            }
            (_, "attributes") => self.in_node_attributes = element.get("class") != Some("edge"),
            ("attributes", "attribute") => {
                let id = element.require("id")?;
                element.get("title").unwrap_or(id).clone_into(&mut self.title);
                if !id.starts_with(OWN_PREFIX) {
                    let titles = if self.in_node_attributes { &mut self.titles } else { &mut self.values.titles };
                    titles.insert(id.to_owned(), self.title.clone());
                }
            }
            (_, "node") => {
                let node = builder.declare(element.require("id")?)?;
                builder.label(node, element.get("label").unwrap_or_default().trim())?;
                self.defaults.iter().for_each(|(title, value)| builder.attribute(node, title, value));
                self.nodes.push(node);
            }
            (_, "edge") => {
                let is_directed = element.get("type").map_or(self.is_directed, |kind| kind == "directed");
                self.edge = Some(element.edge(is_directed, builder)?);
                self.values.forget();
                self.has_start = false;
                self.values.set("weight", element.get("weight").unwrap_or_default(), builder);
                ["kind", "label"]
                    .iter()
                    .for_each(|key| self.values.name(key, element.get(key).unwrap_or_default(), builder));
                self.read_times(element, builder);
            }
            ("spells" | "slices", "spell" | "slice") if self.edge.is_some() => self.read_times(element, builder),
            (_, "attvalue") => {
                // GEXF 1.0 says `id` where later versions say `for`.
                let id = element.get("for").or(element.get("id")).unwrap_or_default();
                let value = element.get("value").unwrap_or_default();
                match (self.edge, self.nodes.last(), self.titles.get(id)) {
                    (Some(_), ..) => self.values.set(id, value.trim(), builder),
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
            ("attribute", "default") => {
                let defaults = if self.in_node_attributes { &mut self.defaults } else { &mut self.values.defaults };
                add_default(defaults, &self.title, text);
            }
            (_, "node") => _ = self.nodes.pop(),
            (_, "edge") => self.edge.take().map_or(Ok(()), |link| self.values.link(link, builder))?,
            _ => {}
        }
        Ok(())
    }
}
