//! The verdict, the table of metrics, and the curves.

use std::sync::Arc;

use egui::{RichText, Ui};
use hyperlens_engine::evaluate::{Metric, Ranks, Spread, Summary};
use hyperlens_engine::model::Settings;
use hyperlens_engine::predict::Method;
use hyperlens_graph::counted;
use hyperlens_scene::result_charts::accuracy::{Curve, both_curves, calibration};
use hyperlens_scene::result_charts::hue_of;

use super::EvaluateState;
use super::run::EvaluationRun;
use crate::app::action::Action;
use crate::app::command::Outbox;
use crate::app::map::Document;
use crate::app::plot;
use crate::app::theme::{self, color32};
use crate::app::widgets::{card, empty_state, hint, out_of_date, small, strong, warning_card};

/// `picked` becomes the method that the user clicks.
pub(super) fn show(ui: &mut Ui, outbox: &Outbox, state: &EvaluateState, document: &Document, picked: &mut Method) {
    let Some((run, split)) = state.run.as_ref().zip(state.first_split()) else {
        return empty_state(ui, "No results yet", "Each method's curves appear here as it finishes.", |_| {});
    };
    if !state.is_current(document) {
        let Settings { q, preset, seed, temperature, gamma, .. } = *split.analysis.settings();
        let fixed = [("T", temperature), ("gamma", gamma)].map(|(name, value)| Some(format!(", {name} {}", value?)));
        let (preset, fixed) = (preset.name(), fixed.into_iter().flatten().collect::<String>());
        let earlier = format!("These results are for earlier choices (q {q:.2}, seed {seed}, preset {preset}{fixed})");
        out_of_date(ui, &format!("{earlier}. Run the evaluation for the present ones"));
    }
    run.warnings.iter().for_each(|warning| warning_card(ui, warning));
    let (nonlocal, shown) = (state.choices.nonlocal, run.evaluation_or_first(state.choices.shown));
    card(ui, ui.visuals().hyperlink_color, |ui| {
        let waiting = if run.task.is_running() { "The first method is at work." } else { "No method has finished." };
        ui.label(shown.map_or(waiting.into(), |evaluation| evaluation.verdict()));
        run.summaries.iter().filter_map(Summary::gain_from_facts).for_each(|gain| drop(hint(ui, gain)));
    });
    let curves = run.first_repeat().iter().filter_map(|evaluation| {
        let is_shown = shown.is_some_and(|shown| Arc::ptr_eq(shown, evaluation));
        let cut = is_shown.then(|| Some(state.shown_ranking()?.counts(state.choices.cut_off))).flatten();
        Some(Curve::of(evaluation.method, evaluation.accuracy(nonlocal)?, cut))
    });
    let charts = both_curves(&Vec::from_iter(curves), state.choices.log_axes, nonlocal);
    let calibration = calibration(run.first_repeat().iter().map(Arc::as_ref));

    let height = ((ui.available_height() - 12.0) / 2.0).clamp(200.0, 0.6 * ui.available_width().max(400.0));
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        ui.spacing_mut().item_spacing.x = 16.0;
        ui.columns(2, |cells| {
            cells.iter_mut().zip(&charts).for_each(|(ui, chart)| plot::show(ui, outbox, chart, height))
        });
        let mut table = |ui: &mut Ui| metrics_table(ui, outbox, state, run, picked);
        if ui.available_width() >= 500.0 {
            ui.columns_const(|[left, right]| {
                table(left);
                plot::show(right, outbox, &calibration, height);
            });
        } else {
            table(ui);
            plot::show(ui, outbox, &calibration, height);
        }
    });
}

fn metrics_table(ui: &mut Ui, outbox: &Outbox, state: &EvaluateState, run: &EvaluationRun, picked: &mut Method) {
    let (nonlocal, theme) = (state.choices.nonlocal, theme::of(ui));
    let shown = run.evaluation_or_first(state.choices.shown).map(|evaluation| evaluation.method);
    let spread =
        |summary: &Summary, metric: Metric| Some(metric.of(&if nonlocal { summary.nonlocal? } else { summary.all }));
    let repeats = run.summaries.first().map_or(0, |summary| summary.repeats);
    let title = if nonlocal { "Scores, unobvious links" } else { "Scores" };
    outbox.on_click(plot::title_with_save_button(ui, title, "The best of each column is bold."), Action::ExportResult);
    ui.spacing_mut().button_padding = egui::vec2(4.0, 1.0);
    let gap = ((ui.available_width() - 234.0) / 4.0).clamp(4.0, 30.0);
    egui::Grid::new("metrics").striped(true).min_col_width(0.0).spacing([gap, 2.0]).show(ui, |ui| {
        let heading = |ui: &mut Ui, name: &str, help: &str| drop(ui.label(small(name)).on_hover_text(help));
        heading(ui, "Method", "Click one to see its hits and false alarms on the disk.");
        Metric::ALL.iter().for_each(|metric| heading(ui, metric.name(), metric.description()));
        heading(ui, "Time", "To fit the method and list its top pairs, with any embedding that it needs.");
        ui.end_row();
        for &method in &run.comparison.methods {
            let dot = RichText::new("●").size(9.0).color(color32(theme.category(hue_of(method))));
            let name = ui.add(egui::Button::selectable(shown == Some(method), (dot, method.name())));
            let name = name.accessible_name(format!("Show {method}")).on_hover_text(method.description());
            if name.clicked() {
                *picked = method;
            }
            let summary = run.summaries.iter().find(|summary| summary.method == method);
            for metric in Metric::ALL {
                let Some(Spread { mean, deviation }) = summary.and_then(|summary| spread(summary, metric)) else {
                    ui.weak(if summary.is_none() && run.task.is_running() { "…" } else { "–" });
                    continue;
                };
                let is_best =
                    run.summaries.iter().filter_map(|other| spread(other, metric)).all(|other| other.mean <= mean);
                let text = format!("{mean:.3}");
                let label = ui.label(if is_best { strong(text) } else { RichText::new(text) });
                if repeats > 1 {
                    label.on_hover_text(format!("Standard deviation {deviation:.3}"));
                }
            }
            ui.weak(summary.map_or(String::new(), |summary| seconds(summary.seconds)));
            ui.end_row();
        }
    });
    let ranks = run.summaries.iter().find(|summary| Some(summary.method) == shown && !nonlocal);
    if let Some((method, ranks)) = ranks.and_then(|summary| Some((summary.method, summary.ranks?))) {
        let values = Ranks::TITLES.iter().zip(ranks.values()).map(|(title, value)| format!("{title} {value:.3}"));
        let help = "Where a hidden link stands in the list of either of its ends, with other true links left out. \
                    MRR is the mean of one over that rank, and Hits@K the share among the first K.";
        ui.label(RichText::new(format!("{method}: {}", Vec::from_iter(values).join(", "))).size(11.5))
            .on_hover_text(help);
    }
    hint(ui, footnote(run, nonlocal, repeats));
}

/// Says which links, pairs and repeats the metrics were measured on.
fn footnote(run: &EvaluationRun, nonlocal: bool, repeats: usize) -> String {
    let mut sentences = Vec::new();
    if let Some(accuracy) = run.first_repeat().iter().find_map(|evaluation| evaluation.accuracy(nonlocal)) {
        let [hidden, pairs] = [accuracy.hidden, accuracy.hidden + accuracy.non_links].map(|count| count as usize);
        sentences.push(format!("{} hidden among {}.", counted(hidden, "link"), counted(pairs, "pair")));
    } else if repeats > 0 {
        sentences.push("Every hidden link joins two nodes with a partner in common.".into());
    }
    if repeats > 1 {
        sentences.push(format!("Means of {repeats} repeats; the curves show the first."));
    }
    if run.summaries.iter().any(|summary| summary.sampled) {
        sentences.push("The lower part of each ranking is sampled.".into());
    }
    if !run.is_finished && !run.task.is_running() {
        sentences.push("The evaluation stopped before its end.".into());
    }
    sentences.join(" ")
}

fn seconds(seconds: f64) -> String {
    format!("{seconds:.*} s", if seconds < 1.0 { 2 } else { usize::from(seconds < 10.0) })
}
