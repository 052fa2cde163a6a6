//! Results as plain rows, for the window and the command line to write alike.

use super::Metric;
use crate::evaluate::{Metrics, Spread};

/// Text, a number, or null for an empty cell.
pub type Cell = serde_json::Value;

/// Named columns, and rows with one cell for each.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Table {
    pub columns: Vec<String>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    pub fn new(columns: &[&str], rows: impl IntoIterator<Item = Vec<Cell>>) -> Self {
        Self { columns: columns.iter().map(|&name| name.to_owned()).collect(), rows: rows.into_iter().collect() }
    }
}

/// The column names of [`metric_cells`].
pub(super) const METRIC_COLUMNS: [&str; 6] =
    ["auc", "auc_spread", "aupr", "aupr_spread", "precision", "precision_spread"];

pub(super) fn metric_cells(metrics: &Metrics) -> Vec<Cell> {
    let spreads = Metric::ALL.map(|metric| metric.of(metrics));
    spreads.iter().flat_map(|spread| [spread.mean.into(), spread.deviation.into()]).collect()
}

/// The reverse of [`metric_cells`].
pub(super) fn metrics_from_cells(cells: &[Cell]) -> Option<Metrics> {
    let spread = |at: usize| Some(Spread { mean: cells.get(at)?.as_f64()?, deviation: cells.get(at + 1)?.as_f64()? });
    Some(Metrics { auc: spread(0)?, aupr: spread(2)?, precision: spread(4)? })
}
