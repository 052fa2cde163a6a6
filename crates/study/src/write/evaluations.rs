//! The tables of an evaluation.

use std::sync::Arc;

use hyperlens_engine::evaluate::{CurvePoint, Evaluation, Metrics, Ranks, Summary};
use hyperlens_graph::Result;

use super::{Output, Value, write_table};

/// One row for each method and kind of link. Times are left out, so that a rerun gives the same bytes.
pub(crate) fn write_summaries(output: &Output, summaries: &[Summary]) -> Result<()> {
    let columns = [
        "method",
        "links",
        "auc",
        "aupr",
        "precision",
        "auc_sd",
        "aupr_sd",
        "precision_sd",
        "repeats",
        "counting",
        "aupr_without_facts",
    ];
    let has_ranks = summaries.iter().any(|summary| summary.ranks.is_some());
    let columns = &[&columns[..], if has_ranks { &Ranks::COLUMNS } else { &[] }].concat();
    write_table(output, columns, |table| {
        for summary in summaries {
            for (links, metrics) in [("all", Some(summary.all)), ("nonlocal", summary.nonlocal)] {
                let Some(Metrics { auc, aupr, precision }) = metrics else { continue };
                let mut row: Vec<Value> = vec![summary.method.name().into(), links.into()];
                let metrics = [auc, aupr, precision];
                row.extend(metrics.map(|metric| Value::from(metric.mean)));
                row.extend(metrics.map(|metric| Value::from((summary.repeats > 1).then_some(metric.deviation))));
                row.extend([summary.repeats.into(), Value::from(if summary.sampled { "sampled" } else { "exact" })]);
                row.push(summary.aupr_without_facts.filter(|_| links == "all").into());
                row.extend(
                    summary
                        .ranks
                        .filter(|_| links == "all")
                        .into_iter()
                        .flat_map(|ranks| ranks.values().map(Value::from)),
                );
                row.resize(columns.len(), Value::Empty);
                table.row(&row)?;
            }
        }
        Ok(())
    })
}

/// Each evaluation with the number of its repeat, counted from 1.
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
                for &CurvePoint { hits, false_alarms, .. } in &accuracy.curve {
                    let rank = hits + false_alarms;
                    let (fpr, tpr) = (false_alarms / accuracy.non_links, hits / accuracy.hidden);
                    let mut row: Vec<Value> = vec![evaluation.method.name().into(), links.into(), repeat.into()];
                    row.extend([rank, fpr, tpr, hits / rank].map(Value::from));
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
            let method = evaluation.method.name().into();
            for bin in &evaluation.calibration {
                table.row(&[method, repeat.into(), bin.pairs.into(), bin.predicted.into(), bin.observed.into()])?;
            }
        }
        Ok(())
    })
}
