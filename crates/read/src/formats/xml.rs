//! What GraphML and GEXF share: a walk through well-formed XML.

use std::borrow::Cow;

use hashbrown::HashMap;
use hyperlens_graph::{Link, quoted};
use quick_xml::events::{BytesStart, Event};
use quick_xml::{Reader, XmlVersion};

use crate::build::attributes::MAX_ATTRIBUTES;
use crate::build::builder::Builder;
use crate::build::values::Field;
use crate::fault::{Fault, Parsed, fault};
use crate::limits;
use crate::text::titles::{OWN_PREFIX, PREDICTED, TRUE_WEIGHT};

/// A start tag, with its attributes unescaped.
pub(super) struct Element<'a> {
    pub name: &'a str,
    attributes: Vec<(&'a str, Cow<'a, str>)>,
}

impl<'a> Element<'a> {
    fn new(tag: &'a BytesStart) -> Parsed<Self> {
        let attributes = tag.attributes().map(|attribute| {
            let attribute = attribute.map_err(malformed)?;
            Ok((attribute.key.0, attribute.normalized_value(XmlVersion::Explicit1_0).map_err(malformed)?))
        });
        Ok(Self { name: tag.local_name().into_inner(), attributes: attributes.collect::<Parsed<_>>()? })
    }

    pub fn get(&self, key: &str) -> Option<&str> {
        self.attributes.iter().find(|(name, _)| *name == key).map(|(_, value)| &**value)
    }

    pub fn require(&self, key: &str) -> Parsed<&str> {
        self.get(key).ok_or_else(|| fault!["<", self.name, "> lacks its {key} attribute"])
    }

    /// Adds the ends of an `<edge>` as nodes, notes whether it has a direction, and returns them.
    pub fn edge(&self, is_directed: bool, builder: &mut Builder) -> Parsed<Link> {
        builder.report.directed |= is_directed;
        builder.links.next_are_mutual = !is_directed;
        Ok((builder.node(self.require("source")?)?, builder.node(self.require("target")?)?))
    }
}

/// Keeps an attribute's default value. Every node or link gets a copy, so the defaults must be few and short.
pub(super) fn add_default(defaults: &mut Vec<(String, String)>, key: &str, value: &str) {
    defaults.extend((defaults.len() < MAX_ATTRIBUTES && value.len() <= 256).then(|| (key.into(), value.into())));
}

/// Receives the elements of a document. `parent` is the name of the enclosing one.
pub(super) trait Visitor {
    fn open(&mut self, element: &Element, parent: &str, builder: &mut Builder) -> Parsed<()>;

    /// `text` is what stood directly inside the element, trimmed.
    fn close(&mut self, name: &str, parent: &str, text: &str, builder: &mut Builder) -> Parsed<()>;
}

fn malformed(error: impl std::fmt::Display) -> Fault {
    fault!["the XML is malformed: {error}"]
}

/// Walks a document whose outermost element is `root`.
pub(super) fn walk(text: &str, root: &str, visitor: &mut impl Visitor, builder: &mut Builder) -> Parsed<()> {
    let mut reader = Reader::from_str(text);
    reader.config_mut().expand_empty_elements = true;
    let mut walk = Walk { root, open: Vec::new(), finished: false };
    loop {
        let at = reader.buffer_position() as usize;
        let outcome = match reader.read_event() {
            Ok(Event::Eof) if walk.finished => return Ok(()),
            Ok(Event::Eof) | Err(quick_xml::Error::Syntax(_)) => Err(walk.cut_off()),
            Ok(event) => walk.step(event, visitor, builder),
            Err(error) => Err(malformed(error)),
        };
        outcome.map_err(|fault| fault.at_offset(text, at))?;
    }
}

struct Walk<'a> {
    root: &'a str,
    /// The name and the text so far of each open element.
    open: Vec<(String, String)>,
    finished: bool,
}

impl Walk<'_> {
    fn parent(&self) -> &str {
        self.open.last().map_or("", |(name, _)| name)
    }

    fn cut_off(&self) -> Fault {
        match self.open.last() {
            Some((name, _)) => Fault::ends_early(&format!(", inside <{name}>")),
            None => Fault::wrong_format(&format!("there is no whole <{}> element", self.root)),
        }
    }

    fn add_text(&mut self, more: &str) {
        if let Some((_, text)) = self.open.last_mut() {
            text.push_str(if text.is_empty() { more.trim_start() } else { more });
        }
    }

    fn step(&mut self, event: Event, visitor: &mut impl Visitor, builder: &mut Builder) -> Parsed<()> {
        match event {
            Event::Start(tag) => {
                let element = Element::new(&tag)?;
                if self.open.is_empty() && (self.finished || !element.name.eq_ignore_ascii_case(self.root)) {
                    return Err(fault![quoted(element.name), " stands outside <", self.root, ">"]);
                }
                limits::check_depth(self.open.len() + 1)?;
                visitor.open(&element, self.parent(), builder)?;
                self.open.push((element.name.to_owned(), String::new()));
            }
            Event::End(_) => {
                let (name, text) = self.open.pop().unwrap_or_default();
                visitor.close(&name, self.parent(), text.trim_end(), builder)?;
                self.finished = self.open.is_empty();
            }
            Event::Text(text) => self.add_text(&text),
            Event::CData(text) => self.add_text(&text),
            // Entities that a document defines itself are refused, so none can expand without bound.
            Event::GeneralRef(name) => {
                self.add_text(&quick_xml::escape::unescape(&format!("&{};", &*name)).map_err(malformed)?);
            }
            _ => {}
        }
        builder.step()
    }
}

/// The name of the outermost element in lower case, if `text` starts as XML does.
pub(crate) fn root_of(text: &str) -> Option<String> {
    if !text.starts_with('<') {
        return None;
    }
    let (mut reader, is_declared) = (Reader::from_str(text), text.starts_with("<?xml"));
    loop {
        match reader.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) => return Some(tag.local_name().into_inner().to_lowercase()),
            // The XML is broken. It goes to the GraphML reader, which will say where.
            Ok(Event::Eof) | Err(_) => return is_declared.then(|| "graphml".into()),
            Ok(_) => {}
        }
    }
}

/// The values of the open edge.
#[derive(Default)]
pub(super) struct EdgeValues {
    /// The title of each attribute that edges can have, by its id.
    pub titles: HashMap<String, String>,
    /// The default values, each with the title of its attribute.
    pub defaults: Vec<(String, String)>,
    /// The value that the format itself gives an edge that lacks it.
    pub implied: Option<Field<'static>>,
    given: Vec<(String, String)>,
    is_predicted: bool,
}

impl EdgeValues {
    pub fn set(&mut self, id: &str, value: &str, builder: &mut Builder) {
        let title = self.titles.get(id).map_or(id, String::as_str);
        self.is_predicted |= builder.marks_a_prediction(title, value) || (id == PREDICTED && value == "true");
        if value.is_empty() || id.starts_with(OWN_PREFIX) {
            return;
        }
        builder.report.link_values = true;
        builder.values.kind_spotter.notice(title, value);
        if title == TRUE_WEIGHT {
            // Of two values with one title, the first counts.
            self.given.insert(0, ("weight".into(), value.into()));
        } else if !builder.values.are_unused() {
            self.given.push((title.into(), value.into()));
        }
    }

    /// Notes what the format itself calls the edge. That can give its kind, but is no value that could be dropped.
    pub fn name(&mut self, title: &str, value: &str, builder: &mut Builder) {
        let had_values = builder.report.link_values;
        self.set(title, value.trim(), builder);
        builder.report.link_values = had_values;
    }

    /// Adds the edge, and is then ready for the next.
    pub fn link(&mut self, (a, b): Link, builder: &mut Builder) -> Parsed<()> {
        let given = std::mem::take(&mut self.given);
        if std::mem::take(&mut self.is_predicted) {
            builder.report.predicted_links += 1;
            return Ok(());
        }
        let fields = given.iter().chain(&self.defaults).map(|(title, value)| (title.as_str(), value.as_str()));
        builder.link_with(a, b, &fields.chain(self.implied).collect::<Vec<_>>())
    }

    pub fn forget(&mut self) {
        self.given.clear();
        self.is_predicted = false;
    }
}
