//! What an export of the whole network holds: its attributes, its coordinates and its predicted links.

use std::borrow::Cow;
use std::io::{self, Write};

use hyperlens_engine::model::regions::Regions;
use hyperlens_engine::model::roles::Roles;
use hyperlens_engine::predict::Prediction;
use hyperlens_graph::{Attribute, Clock, Kind, Link, Network, NodeId, Point};
use hyperlens_read::{BIPARTITE, Confirmations, POSITION, RADIUS, REGION, ROLE, SECOND_RADIUS};

use super::kind_column;
use crate::annotations::Shortlist;

/// How far from the centre the outermost node is drawn; a size that suits Gephi and Cytoscape.
const DRAWN_RADIUS: f64 = 1000.0;
/// The values that a predicted link has.
pub(super) const SCORE_TITLES: [&str; 3] = ["score", "probability", "distance"];

/// A column of node attributes, ready to declare.
pub(super) struct Column<'a> {
    pub(super) title: String,
    pub(super) kind: &'static str,
    pub(super) values: Cow<'a, [String]>,
}

pub struct GraphExport<'a> {
    pub(super) network: &'a Network,
    points: &'a [Point],
    predictions: &'a [Prediction],
    /// What another source says of the predictions.
    pub confirmed: Option<&'a Confirmations>,
    /// The shortlist, if it marks any pair.
    pub marks: Option<&'a Shortlist>,
    pub regions: Option<&'a Regions>,
    pub roles: Option<&'a Roles>,
    pub(super) columns: Vec<Column<'a>>,
    /// The titles of the values of [`GraphExport::position`].
    pub(super) position_titles: [&'static str; 5],
    scale: f64,
}

/// The type to declare, so that other programs can sort and colour by numbers. A value like "007" stays text.
fn kind_of(Attribute { values, numbers, .. }: &Attribute) -> &'static str {
    let padded = |value: &str| value.starts_with('0') && value[1..].starts_with(|next: char| next.is_ascii_digit());
    match numbers.is_some() && !values.iter().any(|value| padded(value)) {
        true if values.iter().all(|value| value.is_empty() || value.parse::<i64>().is_ok()) => "long",
        true => "double",
        false => "string",
    }
}

/// `title`, with a prefix if it is `taken`. Cytoscape and Gephi ignore the case of titles.
pub(super) fn free_title<'t>(title: &str, taken: impl Iterator<Item = &'t str> + Clone) -> String {
    let mut title = title.to_owned();
    while taken.clone().any(|other| other.to_lowercase() == title.to_lowercase()) {
        title.insert_str(0, "original_");
    }
    title
}

impl<'a> GraphExport<'a> {
    pub fn new(network: &'a Network, points: &'a [Point], predictions: &'a [Prediction]) -> Self {
        let mut columns: Vec<Column> = Vec::new();
        let graph = network.graph();
        if let Some(sides) = network.side_names() {
            let values = |of_side: [&str; 2]| graph.nodes().map(|node| of_side[graph.side(node)].to_owned()).collect();
            columns.push(Column { title: "side".into(), kind: "string", values: values(sides) });
            columns.push(Column { title: BIPARTITE.into(), kind: "long", values: values(["0", "1"]) });
        }
        let has_radius = network.attributes.iter().any(|attribute| attribute.name.eq_ignore_ascii_case(RADIUS));
        let [r, theta, x, y] = POSITION;
        let position_titles = [r, theta, x, y, if has_radius { SECOND_RADIUS } else { RADIUS }];
        for attribute in &network.attributes {
            if columns.iter().any(|column| column.title == attribute.name && column.values == attribute.values) {
                continue;
            }
            let reserved = position_titles.into_iter().chain(["id", "label", REGION, ROLE]);
            let title = free_title(&attribute.name, reserved.chain(columns.iter().map(|column| &*column.title)));
            columns.push(Column { title, kind: kind_of(attribute), values: Cow::Borrowed(&attribute.values) });
        }
        let scale = DRAWN_RADIUS / points.iter().map(|point| point.r).fold(1e-9, f64::max);
        let (confirmed, marks, regions, roles) = Default::default();
        Self { network, points, predictions, confirmed, marks, regions, roles, columns, position_titles, scale }
    }

    /// Writes the format with this extension: `gexf`, `cyjs`, or else GraphML.
    pub fn write(&self, out: &mut dyn Write, format: &str) -> io::Result<()> {
        match format {
            "gexf" => self.write_gexf(out),
            "cyjs" => self.write_cyjs(out),
            _ => self.write_graphml(out),
        }
    }

    /// A node's r, theta, x, y and r again. x and y are proportional to r, as in the Poincaré disk all lie on the rim.
    pub(super) fn position(&self, node: NodeId) -> [f64; 5] {
        let Point { r, theta } = self.points[node as usize];
        [r, theta, self.scale * r * theta.cos(), self.scale * r * theta.sin(), r]
    }

    /// The seen links, each once for each of its kinds, then the predicted ones that are not among them.
    pub(super) fn links(&self) -> impl Iterator<Item = ExportedLink> {
        let (graph, kinds) = (self.network.graph(), self.network.kinds.as_deref());
        let blank = |ends: Link, kind| ExportedLink { ends, kind, weight: None, time: None, prediction: None };
        let plain = graph.arcs().take_while(move |_| kinds.is_none()).map(move |(a, b)| ExportedLink {
            weight: graph.weight(a, b),
            time: graph.time(a, b),
            ..blank((a, b), None)
        });
        let typed = kinds.into_iter().flat_map(|kinds| kinds.links(graph)).map(move |own| ExportedLink {
            weight: graph.is_weighted().then_some(own.weight),
            time: graph.is_dated().then_some(own.time),
            ..blank(own.link, Some(own.kind))
        });
        let is_seen = move |row: &Prediction| match kinds.zip(row.kind) {
            Some((kinds, kind)) => kinds.as_given(kind, graph, (row.source, row.target)).is_some(),
            None => graph.has_arc(row.source, row.target),
        };
        let unseen = self.predictions.iter().filter(move |row| !is_seen(row));
        let predicted =
            unseen.map(move |row| ExportedLink { prediction: Some(*row), ..blank((row.source, row.target), row.kind) });
        plain.chain(typed).chain(predicted)
    }

    /// The name and the type of the links' times, confirmations, kinds and marks, if this export has them.
    pub(super) fn extras(&self) -> impl Iterator<Item = (&'static str, &'static str)> {
        let time = ("time", if self.network.terms.clock == Clock::Dates { "string" } else { "double" });
        let time = self.network.graph().is_dated().then_some(time);
        let kind = kind_column(self.network).map(|title| (title, "string"));
        [time, self.confirmed.map(|_| ("confirmed", "boolean")), kind, self.marks.map(|_| ("mark", "string"))]
            .into_iter()
            .flatten()
    }

    pub(super) fn extras_of(&self, link: &ExportedLink) -> impl Iterator<Item = (&'static str, String)> {
        let time = link.time.map(|time| ("time", self.network.terms.clock.exact(time)));
        let confirmed = link.prediction.and(self.confirmed).and_then(|known| known.verdict(link.ends));
        let mark = link.prediction.and(self.marks).and_then(|list| list.get(self.network, link.ends)?.mark);
        let mark = mark.map(|mark| ("mark", mark.name().into()));
        let kind = kind_column(self.network).zip(self.kind_name(link).map(String::from));
        [time, confirmed.map(|is_confirmed| ("confirmed", is_confirmed.to_string())), kind, mark].into_iter().flatten()
    }

    pub(super) fn kind_name(&self, link: &ExportedLink) -> Option<&str> {
        Some(self.network.kinds.as_ref()?.name(link.kind?))
    }
}

/// A link that is seen or predicted.
pub(super) struct ExportedLink {
    pub ends: Link,
    kind: Option<Kind>,
    pub weight: Option<f64>,
    time: Option<f64>,
    pub prediction: Option<Prediction>,
}

impl ExportedLink {
    /// Those of the [`SCORE_TITLES`] that it has.
    pub fn scores(&self) -> impl Iterator<Item = (&'static str, f64)> + use<> {
        let values = self.prediction.map_or([None; 3], |row| [Some(row.score), row.probability, row.distance]);
        SCORE_TITLES.into_iter().zip(values).filter_map(|(name, value)| Some((name, value?)))
    }
}
