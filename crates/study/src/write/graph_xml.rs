//! The network with its coordinates and predicted links, as GraphML or GEXF.

use std::fmt::{self, Display};
use std::io::{self, Write};

use hyperlens_graph::NodeId;
use hyperlens_read::{OWN_PREFIX, PREDICTED, PREDICTED_TITLE, REGION};

use super::graph::{GraphExport, REASONS};

const DECLARATION: &str = r#"<?xml version="1.0" encoding="UTF-8"?>"#;

/// Text as it must stand in an element or attribute.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            '\t' | '\n' | '\r' => write!(out, "&#{};", letter as u32),
            // XML has no way to hold these, so each control character becomes its picture.
            '\0'..' ' => char::from_u32(0x2400 + letter as u32).unwrap_or('\u{fffd}').fmt(out),
            '\u{fffe}' | '\u{ffff}' => '\u{fffd}'.fmt(out),
            _ => letter.fmt(out),
        })
    }
}

impl<'a> GraphExport<'a> {
    fn region(&self, node: NodeId) -> Option<Escaped<'a>> {
        self.regions?.name_at(node).map(Escaped)
    }

    fn name(&self, node: NodeId) -> Escaped<'a> {
        Escaped(self.network.name(node))
    }

    /// The number and value of each attribute that `node` has.
    fn facts(&self, node: NodeId) -> impl Iterator<Item = (usize, Escaped<'_>)> {
        let values = self.columns.iter().map(move |column| column.values[node as usize].as_str());
        values.enumerate().filter(|(_, value)| !value.is_empty()).map(|(number, value)| (number, Escaped(value)))
    }

    fn edge_type(&self) -> &'static str {
        if self.network.graph().is_directed() { "directed" } else { "undirected" }
    }

    pub fn write_graphml(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "{DECLARATION}\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">")?;
        let mut key = |id: &str, owner: &str, title: &str, kind: &str| {
            writeln!(out, r#"  <key id="{id}" for="{owner}" attr.name="{}" attr.type="{kind}"/>"#, Escaped(title))
        };
        key("label", "node", "label", "string")?;
        self.places.iter().try_for_each(|name| key(&format!("{OWN_PREFIX}{name}"), "node", name, "double"))?;
        self.regions.iter().try_for_each(|_| key(&format!("{OWN_PREFIX}region"), "node", REGION, "string"))?;
        for (number, column) in self.columns.iter().enumerate() {
            key(&format!("a{number}"), "node", &column.title, column.kind)?;
        }
        key(PREDICTED, "edge", PREDICTED_TITLE, "boolean")?;
        REASONS.iter().try_for_each(|name| key(&format!("{OWN_PREFIX}{name}"), "edge", name, "double"))?;
        if self.network.graph().is_weighted() {
            key("weight", "edge", "weight", "double")?;
        }
        self.extras().try_for_each(|(name, kind)| key(name, "edge", name, kind))?;
        writeln!(out, r#"  <graph edgedefault="{}">"#, self.edge_type())?;
        for node in self.network.graph().nodes() {
            let label = Escaped(self.network.label(node));
            write!(out, r#"    <node id="{}"><data key="label">{label}</data>"#, self.name(node))?;
            for (name, value) in self.places.iter().zip(self.position(node)?) {
                write!(out, r#"<data key="{OWN_PREFIX}{name}">{value:?}</data>"#)?;
            }
            self.facts(node).try_for_each(|(number, value)| write!(out, r#"<data key="a{number}">{value}</data>"#))?;
            self.region(node)
                .iter()
                .try_for_each(|name| write!(out, r#"<data key="{OWN_PREFIX}region">{name}</data>"#))?;
            writeln!(out, "</node>")?;
        }
        for (number, ((a, b), predicted, mut reasons)) in self.links().enumerate() {
            self.check_stop(number)?;
            let (source, target) = (self.name(a), self.name(b));
            write!(out, r#"    <edge source="{source}" target="{target}"><data key="{PREDICTED}">{predicted}</data>"#)?;
            reasons.try_for_each(|(name, value)| write!(out, r#"<data key="{OWN_PREFIX}{name}">{value:?}</data>"#))?;
            self.network
                .graph()
                .weight(a, b)
                .iter()
                .try_for_each(|weight| write!(out, r#"<data key="weight">{weight:?}</data>"#))?;
            self.extras_of((a, b), predicted)
                .try_for_each(|(name, value)| write!(out, r#"<data key="{name}">{value}</data>"#))?;
            writeln!(out, "</edge>")?;
        }
        writeln!(out, "  </graph>\n</graphml>")
    }

    /// Version 1.2, which every reader of GEXF knows.
    pub fn write_gexf(&self, out: &mut dyn Write) -> io::Result<()> {
        const SPACE: &str = "http://www.gexf.net/1.2draft";
        writeln!(out, "{DECLARATION}\n<gexf xmlns=\"{SPACE}\" xmlns:viz=\"{SPACE}/viz\" version=\"1.2\">")?;
        writeln!(
            out,
            "  <graph defaultedgetype=\"{}\" mode=\"static\">\n    <attributes class=\"node\">",
            self.edge_type()
        )?;
        let declare = |out: &mut dyn Write, id: &str, title: &str, kind: &str| {
            writeln!(out, r#"      <attribute id="{id}" title="{}" type="{kind}"/>"#, Escaped(title))
        };
        self.places.iter().try_for_each(|name| declare(out, &format!("{OWN_PREFIX}{name}"), name, "double"))?;
        self.regions.iter().try_for_each(|_| declare(out, &format!("{OWN_PREFIX}region"), REGION, "string"))?;
        for (number, column) in self.columns.iter().enumerate() {
            declare(out, &format!("a{number}"), &column.title, column.kind)?;
        }
        writeln!(out, "    </attributes>\n    <attributes class=\"edge\">")?;
        declare(out, PREDICTED, PREDICTED_TITLE, "boolean")?;
        REASONS.iter().try_for_each(|name| declare(out, &format!("{OWN_PREFIX}{name}"), name, "double"))?;
        self.extras().try_for_each(|(name, kind)| declare(out, name, name, kind))?;
        writeln!(out, "    </attributes>\n    <nodes>")?;
        for node in self.network.graph().nodes() {
            let (label, position @ [_, _, x, y, _]) = (Escaped(self.network.label(node)), self.position(node)?);
            write!(out, r#"      <node id="{}" label="{label}"><attvalues>"#, self.name(node))?;
            for (name, value) in self.places.iter().zip(position) {
                write!(out, r#"<attvalue for="{OWN_PREFIX}{name}" value="{value:?}"/>"#)?;
            }
            self.facts(node)
                .try_for_each(|(number, value)| write!(out, r#"<attvalue for="a{number}" value="{value}"/>"#))?;
            self.region(node)
                .iter()
                .try_for_each(|name| write!(out, r#"<attvalue for="{OWN_PREFIX}region" value="{name}"/>"#))?;
            writeln!(out, r#"</attvalues><viz:position x="{x:?}" y="{y:?}" z="0.0"/></node>"#)?;
        }
        writeln!(out, "    </nodes>\n    <edges>")?;
        for (number, ((a, b), predicted, mut reasons)) in self.links().enumerate() {
            self.check_stop(number)?;
            write!(out, r#"      <edge id="{number}" source="{}" target="{}""#, self.name(a), self.name(b))?;
            self.network.graph().weight(a, b).iter().try_for_each(|weight| write!(out, r#" weight="{weight:?}""#))?;
            write!(out, r#"><attvalues><attvalue for="{PREDICTED}" value="{predicted}"/>"#)?;
            reasons.try_for_each(|(name, value)| {
                write!(out, r#"<attvalue for="{OWN_PREFIX}{name}" value="{value:?}"/>"#)
            })?;
            self.extras_of((a, b), predicted)
                .try_for_each(|(name, value)| write!(out, r#"<attvalue for="{name}" value="{value}"/>"#))?;
            writeln!(out, "</attvalues></edge>")?;
        }
        writeln!(out, "    </edges>\n  </graph>\n</gexf>")
    }
}
