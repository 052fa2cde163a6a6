//! The tables of an evaluation.

use std::sync::Arc;

use hyperlens_engine::evaluate::{Evaluation, Metrics, Summary};
use hyperlens_graph::Result;

use super::{Output, Value, write_table};

/// One row for each method and kind of link. Times are left out, so that a rerun gives the same bytes.
pub(crate) fn write_summaries(output: &Output, summaries: &[Summary]) -> Result<()> {
    let columns =
        ["method", "links", "auc", "aupr", "precision", "auc_sd", "aupr_sd", "precision_sd", "repeats", "counting"];
    write_table(output, &columns, |table| {
        for summary in summaries {
            for (links, metrics) in [("all", Some(summary.all)), ("nonlocal", summary.nonlocal)] {
                let Some(Metrics { auc, aupr, precision }) = metrics else { continue };
                let mut row: Vec<Value> = vec![summary.method.name().into(), links.into()];
                row.extend([auc, aupr, precision].map(|metric| Value::from(metric.mean)));
                row.extend(
                    [auc, aupr, precision].map(|metric| Value::from((summary.repeats > 1).then_some(metric.deviation))),
                );
                row.extend([summary.repeats.into(), Value::from(if summary.sampled { "sampled" } else { "exact" })]);
                table.row(&row)?;
            }
        }
        Ok(())
    })
}

/// Each evaluation with the number, from 1, of its method's repeat.
fn numbered(evaluations: &[Arc<Evaluation>]) -> impl Iterator<Item = (usize, &Evaluation)> {
    let repeat = |at: usize| evaluations[..=at].iter().filter(|other| other.method == evaluations[at].method).count();
    evaluations.iter().enumerate().map(move |(at, evaluation)| (repeat(at), &**evaluation))
}

/// The points of the ROC curves (fpr, tpr) and of the PR curves (tpr, precision).
pub(crate) fn write_curves(output: &Output, evaluations: &[Arc<Evaluation>]) -> Result<()> {
    write_table(output, &["method", "links", "repeat", "rank", "fpr", "tpr", "precision"], |table| {
        for (repeat, evaluation) in numbered(evaluations) {
            for (links, accuracy) in [("all", Some(&evaluation.all)), ("nonlocal", evaluation.nonlocal.as_ref())] {
                let Some(accuracy) = accuracy else { continue };
                for point in &accuracy.curve {
                    let rank = point.hits + point.false_alarms;
                    let mut row: Vec<Value> = vec![evaluation.method.name().into(), links.into(), repeat.into()];
                    row.extend(
                        [
                            rank,
                            point.false_alarms / accuracy.non_links,
                            point.hits / accuracy.hidden,
                            point.hits / rank,
                        ]
                        .map(Value::from),
                    );
                    table.row(&row)?;
                }
            }
        }
        Ok(())
    })
}

pub(crate) fn write_calibration(output: &Output, evaluations: &[Arc<Evaluation>]) -> Result<()> {
    write_table(output, &["method", "repeat", "pairs", "predicted", "observed"], |table| {
        for (repeat, evaluation) in numbered(evaluations) {
            for bin in &evaluation.calibration {
                table.row(&[
                    evaluation.method.name().into(),
                    repeat.into(),
                    bin.pairs.into(),
                    bin.predicted.into(),
                    bin.observed.into(),
                ])?;
            }
        }
        Ok(())
    })
}
