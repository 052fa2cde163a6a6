//! The network with its map as Cytoscape's JSON, the format from which Cytoscape takes positions.

use std::io::{self, Write};

use hyperlens_graph::NodeId;
use hyperlens_read::{PREDICTED_TITLE, REGION};
use serde_json::{Map, Value, json};

use super::graph::GraphExport;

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
    fn node_element(&self, node: NodeId) -> io::Result<Value> {
        let position @ [_, _, x, y, _] = self.position(node)?;
        // Cytoscape shows the `name`.
        let names = [("id", self.network.name(node)), ("name", self.network.label(node))];
        let mut data = Map::from_iter(names.map(|(key, text)| (key.into(), text.into())));
        data.extend(self.position_titles.iter().zip(position).map(|(&title, value)| (title.into(), value.into())));
        for column in self.columns.iter().filter(|column| !column.values[node as usize].is_empty()) {
            // Cytoscape reserves these keys.
            let is_taken = ["name", "source", "target", "parent", "SUID"].contains(&&*column.title);
            let title = if is_taken { format!("original_{}", column.title) } else { column.title.clone() };
            data.insert(title, typed(&column.values[node as usize], column.kind));
        }
        data.extend(self.regions.and_then(|regions| regions.name_at(node)).map(|name| (REGION.into(), name.into())));
        // Cytoscape's y runs downwards.
        Ok(json!({ "data": data, "position": { "x": x, "y": -y } }))
    }

    pub(super) fn write_cyjs(&self, out: &mut dyn Write) -> io::Result<()> {
        let graph = self.network.graph();
        let put = |out: &mut dyn Write, number: usize, element: Value| {
            write!(out, "{}\n{element}", if number == 0 { "" } else { "," })
        };
        let about = r#""format_version":"1.0","generated_by":"hyperlens","data":{"name":"hyperlens map"}"#;
        write!(out, r#"{{{about},"directed":{},"elements":{{"nodes":["#, graph.is_directed())?;
        graph.nodes().try_for_each(|node| put(out, node as usize, self.node_element(node)?))?;
        write!(out, "\n],\"edges\":[")?;
        for (number, ((a, b), predicted, scores)) in self.links().enumerate() {
            self.check_stop(number)?;
            let mut data =
                json!({ "source": self.network.name(a), "target": self.network.name(b), PREDICTED_TITLE: predicted });
            for (name, value) in scores.chain(graph.weight(a, b).map(|weight| ("weight", weight))) {
                data[name] = value.into();
            }
            for (name, value) in self.extras_of((a, b), predicted) {
                data[name] = typed(&value, self.extras().find(|extra| extra.0 == name).map_or("", |extra| extra.1));
            }
            put(out, number, json!({ "data": data }))?;
        }
        writeln!(out, "\n]}}}}")
    }
}
