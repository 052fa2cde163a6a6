//! The charts of an experiment, with the words that help to read them.

use egui::Ui;
use hyperlens_engine::evaluate::sweep::TheoryReport;
use hyperlens_engine::evaluate::{Metric, Spread};
use hyperlens_study::{Experiment, Findings};

use super::experiment_run::{ExperimentChoices, ExperimentRun};
use crate::app::action::Action;
use crate::app::command::Outbox;
use crate::app::map::Document;
use crate::app::widgets::{choice, empty_state, hint, main_button, note, out_of_date, strong};
use crate::app::{help, plot};

pub(super) fn show(
    ui: &mut Ui,
    outbox: &Outbox,
    run: &ExperimentRun,
    document: Option<&Document>,
    choices: &mut ExperimentChoices,
) {
    let Some(ran) = &run.ran else {
        let title = format!("The {} experiment", choices.draft.name());
        return empty_state(ui, &title, introduction(&choices.draft), |ui| {
            outbox.on_click(ui.add(main_button("Run the experiment")), Action::Run);
        });
    };
    if *ran != run.wanted(document) {
        out_of_date(ui, "These results are for earlier choices. Run the experiment for the present ones");
    }
    let nothing_yet = Findings::default();
    let findings = run.findings.as_ref().unwrap_or(&nothing_yet);
    let charts = ran.charts(findings, choices.metric, choices.nonlocal);
    match ran {
        Experiment::Noise(_) | Experiment::MapNoise(..) => {
            ui.horizontal(|ui| {
                let reading = "Dashed lines are RA, which needs no map. \
                    The largest tolerable noise is where a curve sinks below its line, in";
                ui.weak(reading);
                metric_choice(ui, &mut choices.metric);
            });
            plot::grid(ui, outbox, &charts, 2, |_| {});
        }
        Experiment::Temperature(_) => {
            let reading = "The higher T is, the less distance decides a link, and the less any method can know. \
                The grey curve knows the true coordinates, so it is the ceiling. The gap below it is what a perfect \
                map would gain over methods that see only the links.";
            plot::grid(ui, outbox, &charts, 2, |ui| note(ui, reading));
        }
        Experiment::Missing(..) => {
            let reading = "Shared neighbours vanish as links go missing, so the local methods lose AUC first. \
                AUPR can rise all the same, since there are more links to find. Only the largest component of what \
                is left is measured, and a share that leaves too little has no point.";
            plot::grid(ui, outbox, &charts, 2, |ui| note(ui, reading));
        }
        Experiment::Grid(grid) => plot::grid(ui, outbox, &charts, 2, |ui| {
            let [first, second] = grid.methods;
            let colours = format!("In the difference, orange is where {first} wins and blue is where {second} does.");
            note(ui, &format!("{colours} The exported table has the spreads."));
            ui.horizontal(|ui| {
                metric_choice(ui, &mut choices.metric);
                ui.checkbox(&mut choices.nonlocal, "Unobvious links only").on_hover_text(help::NONLOCAL);
            });
        }),
        Experiment::Theory(_) => plot::grid(ui, outbox, &charts, 3, |ui| theory_summary(ui, &findings.theory)),
        Experiment::Recovery(_) => plot::grid(ui, outbox, &charts, 2, |_| {}),
    }
}

/// What a newcomer should know before pressing Run.
fn introduction(experiment: &Experiment) -> &'static str {
    match experiment {
        Experiment::Noise(_) | Experiment::MapNoise(..) => {
            "Each angle is moved at random by up to half the amplitude a, and links are then predicted by distance. \
             The paper finds that AUC hardly suffers, while AUPR collapses."
        }
        Experiment::Temperature(_) => {
            "Ranking by the true distances is the best that any method can do on these graphs. It is shown against T, \
             beside methods that see only the links."
        }
        Experiment::Missing(..) => {
            "Ever more links are hidden, the rest are embedded from scratch, and each method looks for the hidden \
             ones. This is the paper's main question. It takes a minute or so."
        }
        Experiment::Grid(_) => {
            "Every cell draws graphs of one gamma and T, hides links, and embeds the rest from scratch. It takes a \
             minute or so. If you cancel, the finished cells stay and you can go on later."
        }
        Experiment::Theory(_) => {
            "Predict every unlinked pair closer than x. The paper has formulas for how well that goes, and for how \
             AUPR falls with noise. Here they stand beside measurements."
        }
        Experiment::Recovery(_) => "Graphs are embedded from their links alone, and compared with the truth.",
    }
}

fn metric_choice(ui: &mut Ui, metric: &mut Metric) {
    choice(ui, "Metric", metric, Metric::ALL.map(|metric| (metric, metric.name(), metric.description())));
}

fn theory_summary(ui: &mut Ui, report: &TheoryReport) {
    ui.label(strong("Predicted and measured"));
    egui::Grid::new("theory").striped(true).show(ui, |ui| {
        ui.label("");
        Metric::ALL.into_iter().for_each(|metric| drop(ui.weak(metric.name()).on_hover_text(metric.description())));
        ui.end_row();
        for curve in &report.curves {
            ui.label(curve.source.name());
            for Spread { mean, deviation } in Metric::ALL.map(|metric| metric.of(&curve.metrics)) {
                ui.label(format!("{mean:.3}")).on_hover_text(format!("Standard deviation {deviation:.3}"));
            }
            ui.end_row();
        }
    });
    hint(ui, "The formula holds for very large graphs. Finite-size is the same integral over these graphs' own radii.");
}
