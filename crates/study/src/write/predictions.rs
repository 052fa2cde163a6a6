//! The tables of predictions and of doubted links.

use hyperlens_engine::predict::{Doubt, Prediction};
use hyperlens_graph::{Graph, Network, Result};

use super::{Output, Value, write_table};

/// `confirmed` holds the links that are known from elsewhere.
pub(crate) fn write_predictions(
    output: &Output,
    network: &Network,
    predictions: &[Prediction],
    confirmed: Option<&Graph>,
) -> Result<()> {
    let has_labels = !network.labels.is_empty();
    let mut columns = vec!["source", "target", "score", "probability", "distance", "common_neighbours", "agreement"];
    columns.extend(["source_label", "target_label"].into_iter().filter(|_| has_labels));
    columns.extend(confirmed.map(|_| "confirmed"));
    let mut values: Vec<Value> = Vec::new();
    write_table(output, &columns, |table| {
        predictions.iter().try_for_each(|row| {
            let ends = [row.source, row.target];
            values.clear();
            values.extend(ends.map(|end| Value::node(network, end)));
            values.extend([Some(row.score), row.probability, row.distance].map(Value::from));
            values.extend([Value::Count(row.common_neighbours.into()), row.agreement.into()]);
            values.extend(ends.iter().filter(|_| has_labels).map(|&end| Value::from(network.label(end))));
            values.extend(confirmed.map(|links| Value::Count(links.has_arc(row.source, row.target).into())));
            table.row(&values)
        })
    })
}

pub(crate) fn write_doubts(output: &Output, network: &Network, doubts: &[Doubt]) -> Result<()> {
    let width = if network.labels.is_empty() { 3 } else { 5 };
    write_table(output, &["source", "target", "score", "source_label", "target_label"][..width], |table| {
        doubts.iter().try_for_each(|&Doubt { link: (a, b), score }| {
            let names = [a, b].map(|end| Value::node(network, end));
            let labels = [a, b].map(|end| Value::Text(network.label(end)));
            table.row(&[names[0], names[1], score.into(), labels[0], labels[1]][..width])
        })
    })
}
