//! The table of coordinates.

use super::{Output, Value, write_table};
use crate::error::Result;
use crate::geometry::Point;
use crate::graph::Network;

/// Writes `node, r, theta, degree`, then `label` if the network has labels, and `side` if it has two.
pub(crate) fn write_coordinates(output: &Output, network: &Network, points: &[Point]) -> Result<()> {
    let (graph, has_labels, sides) = (network.graph(), !network.labels.is_empty(), network.side_names());
    let columns: Vec<&str> = ["node", "r", "theta", "degree"]
        .into_iter()
        .chain(has_labels.then_some("label"))
        .chain(sides.map(|_| "side"))
        .collect();
    write_table(output, &columns, |table| {
        graph.nodes().zip(points).try_for_each(|(node, point)| {
            let mut row: Vec<Value> =
                vec![network.plain_name(node).into(), point.r.into(), point.theta.into(), graph.degree(node).into()];
            row.extend(has_labels.then(|| Value::Text(network.label(node))));
            row.extend(sides.map(|sides| Value::Text(sides[graph.side(node)])));
            table.row(&row)
        })
    })
}
