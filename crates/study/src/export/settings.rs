//! How a result was made, for a workbook's second sheet and for the report.

use hyperlens_engine::model::{GivenSettings, Model};
use hyperlens_engine::predict::Method;
use hyperlens_graph::grouped;

use crate::study::Study;

pub(crate) const VERSION: &str = env!("CARGO_PKG_VERSION");

/// Names and values. The settings have the names of their flags.
pub(crate) fn settings_of(study: &Study, method: Option<Method>) -> Vec<[String; 2]> {
    let (graph, origin, mut settings) = (study.whole().network().graph(), &study.opened.origin, *study.settings());
    let chances = method.and_then(|method| study.analysis.chances(method));
    settings.is_q_open = false;
    settings.assume = chances.map(|chances| chances.assumed_q()).or(settings.assume).filter(|&q| q != settings.q);
    let mut given = GivenSettings::all_of(settings);
    given.assume.take_if(|assumed| assumed.is_none());
    given.scale.take_if(|scale| *scale == 1.0);
    given.growth.take_if(|_| !graph.is_dated());
    let row = |name: &str, value: &str| [name.to_owned(), value.to_owned()];
    let mut rows = vec![row("hyperlens", VERSION), row("network", &origin.name)];
    rows.extend(origin.flags.iter().map(|(flag, words)| row(flag, &words.join(", "))));
    rows.extend([row("nodes", &grouped(graph.node_count())), row("links", &grouped(graph.arc_count()))]);
    rows.extend(study.network().asked_kind().map(|kind| row("type", kind)));
    rows.extend(method.map(|method| row("method", method.name())));
    rows.extend(
        given.flags().iter().map(|flag| row(flag.name, &flag.field.words().concat())).filter(|row| !row[1].is_empty()),
    );
    if let Some(map) = study.whole().analysis.computed().map {
        let Model { temperature, gamma, radius, .. } = map.model;
        rows.push(row("fitted model", &format!("T = {temperature:.2}, gamma = {gamma:.2}, R = {radius:.1}")));
    }
    rows
}
