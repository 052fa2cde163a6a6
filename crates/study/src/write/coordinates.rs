//! The table of coordinates.

use hyperlens_engine::model::regions::Regions;
use hyperlens_graph::{Network, Point, Result};

use super::{Output, Value, write_table};

/// Writes `node, r, theta, degree`, then `label` if the network has labels, `side` if it has two, and any `region`.
pub(crate) fn write_coordinates(
    output: &Output,
    network: &Network,
    points: &[Point],
    regions: Option<&Regions>,
) -> Result<()> {
    let (graph, has_labels, sides) = (network.graph(), !network.labels.is_empty(), network.side_names());
    let columns: Vec<&str> = ["node", "r", "theta", "degree"]
        .into_iter()
        .chain(has_labels.then_some("label"))
        .chain(sides.map(|_| "side"))
        .chain(regions.map(|_| "region"))
        .collect();
    write_table(output, &columns, |table| {
        graph.nodes().zip(points).try_for_each(|(node, point)| {
            let mut row: Vec<Value> =
                vec![Value::node(network, node), point.r.into(), point.theta.into(), graph.degree(node).into()];
            row.extend(has_labels.then(|| Value::Text(network.label(node))));
            row.extend(sides.map(|sides| Value::Text(sides[graph.side(node)])));
            row.extend(regions.map(|regions| Value::from(regions.name_at(node))));
            table.row(&row)
        })
    })
}
