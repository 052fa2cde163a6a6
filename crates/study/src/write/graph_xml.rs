//! The network with its coordinates and predicted links, as GraphML or GEXF.

use std::fmt::{self, Display};
use std::io::{self, Write};

use hyperlens_graph::NodeId;
use hyperlens_read::{OWN_PREFIX, PREDICTED, PREDICTED_TITLE, REGION, ROLE, TRUE_WEIGHT};

use super::graph::{GraphExport, SCORE_TITLES};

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

/// The id, the title and the type of an attribute.
type Key<'a> = (String, &'a str, &'a str);

/// Writes one value of an attribute, given the attribute's id.
type Put = fn(&mut dyn Write, &dyn Display, &dyn Display) -> io::Result<()>;

/// The key of a number that hyperlens adds. The prefix of its id sets it apart from the network's own attributes.
fn own_key(title: &str) -> Key<'_> {
    (format!("{OWN_PREFIX}{title}"), title, "double")
}

impl GraphExport<'_> {
    fn name(&self, node: NodeId) -> Escaped<'_> {
        Escaped(self.network.name(node))
    }

    fn edge_type(&self) -> &'static str {
        if self.network.graph().is_directed() { "directed" } else { "undirected" }
    }

    fn node_keys(&self) -> impl Iterator<Item = Key<'_>> {
        let region = self.regions.map(|_| (format!("{OWN_PREFIX}region"), REGION, "string"));
        let role = self.roles.map(|_| (format!("{OWN_PREFIX}role"), ROLE, "long"));
        let columns = self.columns.iter().enumerate().map(|(at, one)| (format!("a{at}"), &*one.title, one.kind));
        self.position_titles.map(own_key).into_iter().chain(region).chain(columns).chain(role)
    }

    /// GEXF has a place of its own for weights, so only GraphML needs a key for them.
    fn link_keys(&self, has_weight: bool) -> impl Iterator<Item = Key<'static>> {
        let others = has_weight.then_some(("weight", "double")).into_iter().chain(self.extras());
        let own = [(PREDICTED.into(), PREDICTED_TITLE, "boolean")].into_iter().chain(SCORE_TITLES.map(own_key));
        own.chain(others.map(|(name, kind)| (name.into(), name, kind)))
    }

    /// Writes a node's coordinates, attributes, region and role. Gives its x and y.
    fn write_node_values(&self, out: &mut dyn Write, node: NodeId, put: Put) -> io::Result<[f64; 2]> {
        let position @ [_, _, x, y, _] = self.position(node);
        write_own(out, self.position_titles.into_iter().zip(position), put)?;
        let values = self.columns.iter().map(|column| &column.values[node as usize]).enumerate();
        for (at, value) in values.filter(|(_, value)| !value.is_empty()) {
            put(out, &format_args!("a{at}"), &Escaped(value))?;
        }
        if let Some(region) = self.regions.and_then(|regions| regions.name_at(node)) {
            put(out, &format_args!("{OWN_PREFIX}region"), &Escaped(region))?;
        }
        if let Some(roles) = self.roles {
            put(out, &format_args!("{OWN_PREFIX}role"), &(roles.of(node) + 1))?;
        }
        Ok([x, y])
    }

    pub(super) fn write_graphml(&self, out: &mut dyn Write) -> io::Result<()> {
        let graph = self.network.graph();
        let put: Put = |out, id, value| write!(out, r#"<data key="{id}">{value}</data>"#);
        writeln!(out, "{DECLARATION}\n<graphml xmlns=\"http://graphml.graphdrawing.org/xmlns\">")?;
        let mut declare = |owner: &str, (id, title, kind): Key| {
            writeln!(out, r#"  <key id="{id}" for="{owner}" attr.name="{}" attr.type="{kind}"/>"#, Escaped(title))
        };
        declare("node", ("label".into(), "label", "string"))?;
        self.node_keys().try_for_each(|key| declare("node", key))?;
        self.link_keys(graph.is_weighted()).try_for_each(|key| declare("edge", key))?;
        writeln!(out, r#"  <graph edgedefault="{}">"#, self.edge_type())?;
        for node in graph.nodes() {
            write!(out, r#"    <node id="{}">"#, self.name(node))?;
            put(out, &"label", &Escaped(self.network.label(node)))?;
            self.write_node_values(out, node, put)?;
            writeln!(out, "</node>")?;
        }
        for link in self.links() {
            let (a, b) = link.ends;
            write!(out, r#"    <edge source="{}" target="{}">"#, self.name(a), self.name(b))?;
            put(out, &PREDICTED, &link.prediction.is_some())?;
            write_own(out, link.scores(), put)?;
            link.weight.iter().try_for_each(|weight| put(out, &"weight", &format_args!("{weight:?}")))?;
            self.extras_of(&link).try_for_each(|(name, value)| put(out, &name, &Escaped(&value)))?;
            writeln!(out, "</edge>")?;
        }
        writeln!(out, "  </graph>\n</graphml>")
    }

    /// Writes version 1.2, which every reader of GEXF knows.
    pub(super) fn write_gexf(&self, out: &mut dyn Write) -> io::Result<()> {
        const SPACE: &str = "http://www.gexf.net/1.2draft";
        let put: Put = |out, id, value| write!(out, r#"<attvalue for="{id}" value="{value}"/>"#);
        let declare = |out: &mut dyn Write, (id, title, kind): Key| {
            writeln!(out, r#"      <attribute id="{id}" title="{}" type="{kind}"/>"#, Escaped(title))
        };
        writeln!(out, "{DECLARATION}\n<gexf xmlns=\"{SPACE}\" xmlns:viz=\"{SPACE}/viz\" version=\"1.2\">")?;
        writeln!(out, r#"  <graph defaultedgetype="{}" mode="static">"#, self.edge_type())?;
        writeln!(out, r#"    <attributes class="node">"#)?;
        self.node_keys().try_for_each(|key| declare(out, key))?;
        writeln!(out, "    </attributes>\n    <attributes class=\"edge\">")?;
        self.link_keys(false).try_for_each(|key| declare(out, key))?;
        // Gephi drops a link whose weight is 0. It gets a small one, and its own goes into an attribute.
        let weights = || self.links().filter_map(|link| link.weight);
        let small = weights().filter(|&weight| weight > 0.0).fold(1.0, f64::min) / 1000.0;
        if weights().any(|weight| weight == 0.0) {
            declare(out, (TRUE_WEIGHT.into(), TRUE_WEIGHT, "double"))?;
        }
        writeln!(out, "    </attributes>\n    <nodes>")?;
        for node in self.network.graph().nodes() {
            let label = Escaped(self.network.label(node));
            write!(out, r#"      <node id="{}" label="{label}"><attvalues>"#, self.name(node))?;
            let [x, y] = self.write_node_values(out, node, put)?;
            writeln!(out, r#"</attvalues><viz:position x="{x:?}" y="{y:?}" z="0.0"/></node>"#)?;
        }
        writeln!(out, "    </nodes>\n    <edges>")?;
        for (number, link) in self.links().enumerate() {
            let (a, b) = link.ends;
            write!(out, r#"      <edge id="{number}" source="{}" target="{}""#, self.name(a), self.name(b))?;
            // Gephi merges the links of one pair unless their `kind` tells them apart.
            self.kind_name(&link).iter().try_for_each(|kind| write!(out, r#" kind="{}""#, Escaped(kind)))?;
            let weight = link.weight;
            let written = weight.map(|weight| if weight == 0.0 { small } else { weight });
            written.iter().try_for_each(|weight| write!(out, r#" weight="{weight:?}""#))?;
            write!(out, "><attvalues>")?;
            if written != weight {
                put(out, &TRUE_WEIGHT, &0)?;
            }
            put(out, &PREDICTED, &link.prediction.is_some())?;
            write_own(out, link.scores(), put)?;
            self.extras_of(&link).try_for_each(|(name, value)| put(out, &name, &Escaped(&value)))?;
            writeln!(out, "</attvalues></edge>")?;
        }
        writeln!(out, "    </edges>\n  </graph>\n</gexf>")
    }
}

fn write_own(out: &mut dyn Write, mut values: impl Iterator<Item = (&'static str, f64)>, put: Put) -> io::Result<()> {
    values.try_for_each(|(name, value)| put(out, &format_args!("{OWN_PREFIX}{name}"), &format_args!("{value:?}")))
}
