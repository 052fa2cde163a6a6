//! What `evaluate` prints: a table for people, or JSON.

use std::io::{self, Write};

use hyperlens_engine::evaluate::{Metrics, Ranks, Spread, Summary};
use serde_json::{Value, json};

pub(super) fn print_table(out: &mut dyn Write, summaries: &[Summary]) -> io::Result<()> {
    let repeated = summaries.iter().any(|summary| summary.repeats > 1);
    let width = if repeated { 16 } else { 10 };
    let line = |first: &str, cells: &[String]| {
        let cells: String = cells.iter().map(|cell| format!(" {cell:<width$}")).collect();
        format!("{first:<10}{}", cells.trim_end())
    };
    let cell = |Spread { mean, deviation }| {
        if repeated { format!("{mean:.4} ± {deviation:.4}") } else { format!("{mean:.4}") }
    };
    let cells = |metrics: Option<Metrics>| match metrics {
        Some(Metrics { auc, aupr, precision }) => [auc, aupr, precision].map(cell),
        None => ["-"; 3].map(String::from),
    };
    writeln!(out, "{:<10} {:<span$} nonlocal links", "", "all links", span = 3 * width + 2)?;
    writeln!(out, "{}", line("method", &["AUC", "AUPR", "Precision", "AUC", "AUPR", "Precision"].map(String::from)))?;
    for summary in summaries {
        let both = [cells(Some(summary.all)), cells(summary.nonlocal)].concat();
        writeln!(out, "{}", line(summary.method.name(), &both))?;
    }
    if summaries.iter().any(|summary| summary.ranks.is_some()) {
        writeln!(out, "\n{:<10} filtered ranks\n{}", "", line("method", &Ranks::TITLES.map(String::from)))?;
    }
    for (method, ranks) in summaries.iter().filter_map(|summary| Some((summary.method, summary.ranks?))) {
        writeln!(out, "{}", line(method.name(), &ranks.values().map(|value| format!("{value:.4}"))))?;
    }
    if summaries.iter().any(|summary| summary.sampled) {
        let how = "the top of each ranking is counted, and the rest estimated from random pairs";
        writeln!(out, "These figures are sampled: {how}.")?;
    }
    Ok(())
}

pub(super) fn print_json(out: &mut dyn Write, summaries: &[Summary]) -> io::Result<()> {
    let as_json = |Metrics { auc, aupr, precision }: &Metrics| {
        json!({
            "auc": auc.mean, "aupr": aupr.mean, "precision": precision.mean,
            "auc_sd": auc.deviation, "aupr_sd": aupr.deviation, "precision_sd": precision.deviation,
        })
    };
    let object = |summary: &Summary| {
        let mut object = as_json(&summary.all);
        object["method"] = summary.method.name().into();
        object["nonlocal"] = summary.nonlocal.as_ref().map(as_json).into();
        object["repeats"] = summary.repeats.into();
        object["sampled"] = summary.sampled.into();
        object["aupr_without_facts"] = summary.aupr_without_facts.into();
        for (column, value) in Ranks::COLUMNS.into_iter().zip(summary.ranks.iter().flat_map(Ranks::values)) {
            object[column] = value.into();
        }
        object
    };
    writeln!(out, "{:#}", summaries.iter().map(object).collect::<Value>())
}
