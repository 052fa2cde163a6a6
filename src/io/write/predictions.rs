//! The table of predictions.

use super::{Output, Value, write_table};
use crate::error::Result;
use crate::graph::Network;
use crate::predict::Prediction;

pub(crate) fn write_predictions(output: &Output, network: &Network, predictions: &[Prediction]) -> Result<()> {
    const COLUMNS: [&str; 9] = [
        "source",
        "target",
        "score",
        "probability",
        "distance",
        "common_neighbours",
        "agreement",
        "source_label",
        "target_label",
    ];
    let width = if network.labels.is_empty() { 7 } else { 9 };
    write_table(output, &COLUMNS[..width], |table| {
        predictions.iter().try_for_each(|row| {
            let values = [
                network.plain_name(row.source).into(),
                network.plain_name(row.target).into(),
                row.score.into(),
                row.probability.into(),
                row.distance.into(),
                Value::Count(row.common_neighbours.into()),
                row.agreement.into(),
                network.label(row.source).into(),
                network.label(row.target).into(),
            ];
            table.row(&values[..width])
        })
    })
}
