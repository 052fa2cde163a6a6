//! Hides links, and measures how well each method finds them again.
//!
//! A `Split` divides a network, and gives a predictor only its training part. `measure.rs` counts the non-links that
//! outscore each hidden link, and `Accuracy` turns the counts into metrics and curves. Where links have kinds, `Ranks`
//! are measured too. An `Evaluation` holds those for one method, and a `Summary` their mean over repeats. `sweep/`
//! repeats such measurements over generated graphs, and `model_check.rs` asks whether a network looks like one of
//! those.

mod accuracy;
mod evaluation;
mod measure;
mod metric;
pub mod model_check;
mod ranks;
mod split;
mod summary;
pub mod sweep;
#[cfg(test)]
mod tests;

pub use accuracy::{Accuracy, CurvePoint};
pub use evaluation::{CalibrationBin, Evaluation, evaluate, evaluate_split};
pub use measure::{measure, top_pairs};
pub use metric::Metric;
pub use ranks::Ranks;
pub use split::Split;
pub use summary::{Metrics, Spread, Summary, summarise};
