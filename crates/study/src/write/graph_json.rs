//! The network with its map as Cytoscape's JSON, the format from which Cytoscape takes positions.

use std::io::{self, Write};

use hyperlens_graph::NodeId;
use hyperlens_read::{PREDICTED_TITLE, REGION, ROLE};
use serde_json::{Map, Value, json};

use super::graph::{Column, GraphExport, free_title};

const RESERVED: [&str; 7] = ["name", "shared name", "source", "target", "parent", "SUID", "selected"];

/// A value of an attribute that is declared as `kind`.
fn typed(text: &str, kind: &str) -> Value {
    let parsed = match kind {
        "long" => text.parse::<i64>().ok().map(Value::from),
        "double" => text.parse::<f64>().ok().map(Value::from),
        "boolean" => text.parse::<bool>().ok().map(Value::from),
        _ => None,
    };
    parsed.unwrap_or_else(|| text.into())
}

impl GraphExport<'_> {
    /// The title of each of the columns, apart from those that Cytoscape reserves.
    fn cytoscape_titles(&self) -> Vec<String> {
        let others = |own: usize| {
            self.columns.iter().enumerate().filter(move |other| other.0 != own).map(|other| &*other.1.title)
        };
        let title = |(at, column): (usize, &Column)| free_title(&column.title, RESERVED.into_iter().chain(others(at)));
        self.columns.iter().enumerate().map(title).collect()
    }

    fn node_element(&self, node: NodeId, titles: &[String]) -> Value {
        let position @ [_, _, x, y, _] = self.position(node);
        // Cytoscape shows the `name`.
        let names = [("id", self.network.name(node)), ("name", self.network.label(node))];
        let mut data = Map::from_iter(names.map(|(key, text)| (key.into(), text.into())));
        data.extend(self.position_titles.iter().zip(position).map(|(&title, value)| (title.into(), value.into())));
        for (column, title) in
            self.columns.iter().zip(titles).filter(|(column, _)| !column.values[node as usize].is_empty())
        {
            data.insert(title.clone(), typed(&column.values[node as usize], column.kind));
        }
        data.extend(self.regions.and_then(|regions| regions.name_at(node)).map(|name| (REGION.into(), name.into())));
        data.extend(self.roles.map(|roles| (ROLE.into(), (roles.of(node) + 1).into())));
        // Cytoscape's y runs downwards.
        json!({ "data": data, "position": { "x": x, "y": -y } })
    }

    pub(super) fn write_cyjs(&self, out: &mut dyn Write) -> io::Result<()> {
        let graph = self.network.graph();
        let put = |out: &mut dyn Write, number: usize, element: Value| {
            write!(out, "{}\n{element}", if number == 0 { "" } else { "," })
        };
        let about = r#""format_version":"1.0","generated_by":"hyperlens","data":{"name":"hyperlens map"}"#;
        write!(out, r#"{{{about},"directed":{},"elements":{{"nodes":["#, graph.is_directed())?;
        let titles = self.cytoscape_titles();
        graph.nodes().try_for_each(|node| put(out, node as usize, self.node_element(node, &titles)))?;
        write!(out, "\n],\"edges\":[")?;
        for (number, link) in self.links().enumerate() {
            let ((a, b), predicted) = (link.ends, link.prediction.is_some());
            let mut data =
                json!({ "source": self.network.name(a), "target": self.network.name(b), PREDICTED_TITLE: predicted });
            for (name, value) in link.scores().chain(link.weight.map(|weight| ("weight", weight))) {
                data[name] = value.into();
            }
            for (name, value) in self.extras_of(&link) {
                data[name] = typed(&value, self.extras().find(|extra| extra.0 == name).map_or("", |extra| extra.1));
            }
            put(out, number, json!({ "data": data }))?;
        }
        writeln!(out, "\n]}}}}")
    }
}
