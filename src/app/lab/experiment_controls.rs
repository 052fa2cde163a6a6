//! The left panel of an experiment.

use egui::{Button, DragValue, Ui};
use hyperlens_engine::evaluate::sweep::{Ensemble, MapNoiseSweep};
use hyperlens_engine::model::generator::RhgSettings;
use hyperlens_scene::text::shortened;
use hyperlens_study::{Experiment, Source};

use super::experiment_run::ExperimentRun;
use crate::app::action::Action;
use crate::app::command::Outbox;
use crate::app::help;
use crate::app::map::Document;
use crate::app::methods::{method_boxes, method_choice};
use crate::app::widgets::{self, SliderRow, field, hint, main_button, section, wide_button};

pub(super) fn show(
    ui: &mut Ui,
    outbox: &Outbox,
    run: &ExperimentRun,
    document: Option<&Document>,
    draft: &mut Experiment,
) {
    if matches!(draft, Experiment::Noise(_) | Experiment::MapNoise(..)) {
        choose_coordinates(ui, document, draft);
    }
    own_controls(ui, document, draft);
    ui.add_space(4.0);
    if run.task.is_running() {
        widgets::progress(ui, outbox, &run.task);
    } else if wide_button(ui, main_button(if run.can_resume(&run.wanted(document)) { "Go on" } else { "Run" }))
        .clicked()
    {
        outbox.send(Action::Run);
    }
    let export = Button::new(if run.is_finished { "Export the table…" } else { "Export the table so far…" });
    if run.findings.is_some() && wide_button(ui, export).clicked() {
        outbox.send(Action::ExportResult);
    }
}

/// Noise can be added to the true coordinates of generated graphs, or to the open network's map.
fn choose_coordinates(ui: &mut Ui, document: Option<&Document>, draft: &mut Experiment) {
    section(ui, "Add noise to");
    let mut on_map = draft.input().is_some();
    ui.radio_value(&mut on_map, false, "Generated graphs").on_hover_text("Their true coordinates, at several T.");
    if let Some(document) = document {
        let name = format!("The map of {}", shortened(&document.study().input.source.name(), 18));
        ui.radio_value(&mut on_map, true, name).on_hover_text("Some links are hidden, and the rest embedded afresh.");
    }
    if on_map != draft.input().is_some() {
        *draft =
            if on_map { Experiment::MapNoise(MapNoiseSweep::default(), Box::default()) } else { Experiment::default() };
    }
}

fn own_controls(ui: &mut Ui, document: Option<&Document>, draft: &mut Experiment) {
    match draft {
        Experiment::Noise(sweep) => ensemble_controls(ui, &mut sweep.ensemble, true),
        Experiment::MapNoise(sweep, input) => {
            let of_map = document.map(Document::settings_for_hiding_links).unwrap_or_default();
            let mut settings = input.settings.over(of_map).unwrap_or(of_map);
            sampling_controls(ui, &mut settings.q, &mut sweep.repeats, &mut settings.seed);
            input.settings.q = Some(settings.q).filter(|&q| q != of_map.q);
            input.settings.seed = Some(settings.seed).filter(|&seed| seed != of_map.seed);
            hint(ui, "The other settings are the Map's.");
        }
        Experiment::Temperature(sweep) => {
            ensemble_controls(ui, &mut sweep.ensemble, true);
            ui.collapsing("Rivals", |ui| method_boxes(ui, &mut sweep.methods, None));
        }
        Experiment::Missing(sweep, input) => {
            let mut is_on_file = !input.source.path.as_os_str().is_empty();
            section(ui, "Hide links of");
            ui.radio_value(&mut is_on_file, false, "Generated graphs");
            if let Some(source) = document.map(|document| &document.study().input.source) {
                ui.radio_value(&mut is_on_file, true, shortened(&source.name(), 28));
                input.source = if is_on_file { source.clone() } else { Source::default() };
            }
            let Ensemble { rhg, repeats } = &mut sweep.ensemble;
            ui.collapsing(if is_on_file { "Repeats and seed" } else { "Graphs, repeats and seed" }, |ui| {
                if !is_on_file {
                    graph_controls(ui, rhg, true);
                    SliderRow::new("Temperature T", help::TEMPERATURE).show(ui, &mut rhg.temperature, 0.0..=0.99);
                }
                repeat_controls(ui, repeats, &mut rhg.seed);
            });
            section(ui, "Methods");
            method_boxes(
                ui,
                &mut sweep.methods,
                document.filter(|_| is_on_file).map(|open| open.study().network().graph()),
            );
        }
        Experiment::Grid(grid) => {
            ensemble_controls(ui, &mut grid.ensemble, false);
            section(ui, "Methods");
            for (name, method) in ["First method", "Second method"].into_iter().zip(&mut grid.methods) {
                method_choice(ui, name, method, None).on_hover_text(method.description());
            }
        }
        Experiment::Theory(sweep) => {
            ensemble_controls(ui, &mut sweep.ensemble, true);
            SliderRow::new("Temperature T", help::TEMPERATURE).show(
                ui,
                &mut sweep.ensemble.rhg.temperature,
                0.0..=0.99,
            );
        }
        Experiment::Recovery(sweep) => ensemble_controls(ui, &mut sweep.ensemble, false),
    }
}

/// The controls of an experiment's generated graphs. T is left out, and so is gamma where the experiment varies it.
fn ensemble_controls(ui: &mut Ui, Ensemble { rhg, repeats }: &mut Ensemble, with_gamma: bool) {
    section(ui, "Graphs");
    graph_controls(ui, rhg, with_gamma);
    sampling_controls(ui, &mut rhg.q, repeats, &mut rhg.seed);
}

fn graph_controls(ui: &mut Ui, rhg: &mut RhgSettings, with_gamma: bool) {
    let help = "The size of each graph. The paper has 10,000, which takes about 25 times as long as 2,000.";
    SliderRow::new("Nodes N", help).logarithmic().show(ui, &mut rhg.nodes, 100..=50_000);
    let help = "Links per node, before any is hidden.";
    SliderRow::new("Mean degree", help).decimals(1).show(ui, &mut rhg.mean_degree, 2.0..=40.0);
    if with_gamma {
        SliderRow::new("Exponent gamma", help::GAMMA).show(ui, &mut rhg.gamma, 2.05..=4.0);
    }
}

fn sampling_controls(ui: &mut Ui, q: &mut f64, repeats: &mut usize, seed: &mut u64) {
    SliderRow::new("Share seen, q", "The other links are hidden, to be predicted.").show(ui, q, 0.05..=0.99);
    repeat_controls(ui, repeats, seed);
}

fn repeat_controls(ui: &mut Ui, repeats: &mut usize, seed: &mut u64) {
    let help = "How many runs each point is averaged over. An error bar is their standard deviation.";
    field(ui, "Repeats", help, |ui| ui.add(DragValue::new(repeats).range(1..=100).speed(0.1)));
    field(ui, "Seed", help::SEED, |ui| ui.add(DragValue::new(seed).speed(0.1)));
}
