//! The network with its coordinates and predicted links, as GraphML or GEXF.

use std::borrow::Cow;
use std::fmt::{self, Display};
use std::io::{self, Write};

use crate::geometry::Point;
use crate::graph::{Clock, Graph, Link, Network, NodeId};
use crate::io::formats::xml::{OWN_PREFIX, PREDICTED};
use crate::io::sides::BIPARTITE;
use crate::model::regions::Regions;
use crate::predict::Prediction;
use crate::progress::{Progress, proceed};

/// How far from the centre the outermost node is drawn; a size that suits Gephi and Cytoscape.
const DRAWN_RADIUS: f64 = 1000.0;
const POSITION: [&str; 4] = ["r", "theta", "x", "y"];
const REGION: &str = "map_region";
const REASONS: [&str; 3] = ["score", "probability", "distance"];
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

/// A column of node attributes, ready to declare.
struct Column<'a> {
    title: String,
    kind: &'static str,
    values: Cow<'a, [String]>,
}

pub(crate) struct GraphExport<'a> {
    network: &'a Network,
    points: &'a [Point],
    predictions: &'a [Prediction],
    /// The links that are known from elsewhere.
    pub confirmed: Option<&'a Graph>,
    pub regions: Option<&'a Regions>,
    columns: Vec<Column<'a>>,
    scale: f64,
    progress: &'a dyn Progress,
}

/// Numbers are declared as such, so that other programs can sort and colour by them. "007" is no number.
fn kind_of(values: &[String]) -> &'static str {
    let all = |test: fn(&str) -> bool| values.iter().all(|value| value.is_empty() || test(value));
    let padded = |value: &str| value.starts_with('0') && value[1..].starts_with(|next: char| next.is_ascii_digit());
    if values.iter().any(|value| padded(value)) {
        "string"
    } else if all(|value| value.parse::<i64>().is_ok()) {
        "long"
    } else if all(|value| value.parse::<f64>().is_ok_and(f64::is_finite)) {
        "double"
    } else {
        "string"
    }
}

impl<'a> GraphExport<'a> {
    pub fn new(
        network: &'a Network,
        points: &'a [Point],
        predictions: &'a [Prediction],
        progress: &'a dyn Progress,
    ) -> Self {
        let mut columns: Vec<Column> = Vec::new();
        let graph = network.graph();
        if let Some(sides) = network.side_names() {
            let values = |of_side: [&str; 2]| graph.nodes().map(|node| of_side[graph.side(node)].to_owned()).collect();
            columns.push(Column { title: "side".into(), kind: "string", values: values(sides) });
            columns.push(Column { title: BIPARTITE.into(), kind: "long", values: values(["0", "1"]) });
        }
        for attribute in &network.attributes {
            if columns.iter().any(|column| column.title == attribute.name && column.values == attribute.values) {
                continue;
            }
            let mut title = attribute.name.clone();
            let ours = |title: &str| {
                POSITION.iter().chain(&["id", "label", REGION]).any(|name| name.eq_ignore_ascii_case(title))
            };
            while ours(&title) || columns.iter().any(|column| column.title == title) {
                title.insert_str(0, "original_");
            }
            columns.push(Column { title, kind: kind_of(&attribute.values), values: Cow::Borrowed(&attribute.values) });
        }
        let scale = DRAWN_RADIUS / points.iter().map(|point| point.r).fold(1e-9, f64::max);
        Self { network, points, predictions, confirmed: None, regions: None, columns, scale, progress }
    }

    /// The values of [`POSITION`]. The drawn radius is proportional to r: in the Poincaré disk all would be on the rim.
    fn position(&self, node: NodeId) -> io::Result<[f64; 4]> {
        self.check_stop(node as usize)?;
        let Point { r, theta } = self.points[node as usize];
        Ok([r, theta, self.scale * r * theta.cos(), self.scale * r * theta.sin()])
    }

    fn check_stop(&self, step: usize) -> io::Result<()> {
        if step.is_multiple_of(4096) { Ok(proceed(self.progress)?) } else { Ok(()) }
    }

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

    /// The seen links, then the predicted ones that are not among them, each with the [`REASONS`] that it has.
    fn links(&self) -> impl Iterator<Item = (Link, bool, impl Iterator<Item = (&'static str, f64)>)> {
        let graph = self.network.graph();
        let unseen = self.predictions.iter().filter(|row| !graph.has_arc(row.source, row.target));
        let unseen =
            unseen.map(|row| ((row.source, row.target), true, [Some(row.score), row.probability, row.distance]));
        graph.arcs().map(|link| (link, false, [None; 3])).chain(unseen).map(|(link, predicted, values)| {
            (link, predicted, REASONS.into_iter().zip(values).filter_map(|(name, value)| Some((name, value?))))
        })
    }

    /// The name and the type of each value that links have only in some exports.
    fn extras(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let time = ("time", if self.network.terms.clock == Clock::Dates { "string" } else { "double" });
        self.network
            .graph()
            .is_dated()
            .then_some(time)
            .into_iter()
            .chain(self.confirmed.map(|_| ("confirmed", "boolean")))
    }

    fn extras_of(&self, (a, b): Link, is_predicted: bool) -> impl Iterator<Item = (&'static str, String)> {
        let time = self.network.graph().time(a, b).map(|time| ("time", self.network.terms.clock.exact(time)));
        time.into_iter()
            .chain(self.confirmed.filter(|_| is_predicted).map(|links| ("confirmed", links.has_arc(a, b).to_string())))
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
        POSITION.iter().try_for_each(|name| key(&format!("{OWN_PREFIX}{name}"), "node", name, "double"))?;
        self.regions.iter().try_for_each(|_| key(&format!("{OWN_PREFIX}region"), "node", REGION, "string"))?;
        for (number, column) in self.columns.iter().enumerate() {
            key(&format!("a{number}"), "node", &column.title, column.kind)?;
        }
        key(PREDICTED, "edge", "predicted", "boolean")?;
        REASONS.iter().try_for_each(|name| key(&format!("{OWN_PREFIX}{name}"), "edge", name, "double"))?;
        if self.network.graph().is_weighted() {
            key("weight", "edge", "weight", "double")?;
        }
        self.extras().try_for_each(|(name, kind)| key(name, "edge", name, kind))?;
        writeln!(out, r#"  <graph edgedefault="{}">"#, self.edge_type())?;
        for node in self.network.graph().nodes() {
            let label = Escaped(self.network.label(node));
            write!(out, r#"    <node id="{}"><data key="label">{label}</data>"#, self.name(node))?;
            for (name, value) in POSITION.iter().zip(self.position(node)?) {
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
        POSITION.iter().try_for_each(|name| declare(out, &format!("{OWN_PREFIX}{name}"), name, "double"))?;
        self.regions.iter().try_for_each(|_| declare(out, &format!("{OWN_PREFIX}region"), REGION, "string"))?;
        for (number, column) in self.columns.iter().enumerate() {
            declare(out, &format!("a{number}"), &column.title, column.kind)?;
        }
        writeln!(out, "    </attributes>\n    <attributes class=\"edge\">")?;
        declare(out, PREDICTED, "predicted", "boolean")?;
        REASONS.iter().try_for_each(|name| declare(out, &format!("{OWN_PREFIX}{name}"), name, "double"))?;
        self.extras().try_for_each(|(name, kind)| declare(out, name, name, kind))?;
        writeln!(out, "    </attributes>\n    <nodes>")?;
        for node in self.network.graph().nodes() {
            let (label, position @ [.., x, y]) = (Escaped(self.network.label(node)), self.position(node)?);
            write!(out, r#"      <node id="{}" label="{label}"><attvalues>"#, self.name(node))?;
            for (name, value) in POSITION.iter().zip(position) {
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
