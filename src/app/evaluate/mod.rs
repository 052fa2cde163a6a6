//! The Evaluate workspace: hides a share of the links, and compares methods at finding them again.
//!
//! From its own choices and the Map's settings, `EvaluateState` makes a `Comparison`, which an `EvaluationRun`
//! carries out. The results are out of date as soon as the choices ask for another one. The `EvaluatePanel`
//! draws `controls.rs` on the left, the disk with the `top_pairs.rs` in the middle, and `results.rs` or
//! `model_check.rs` on the right.

mod controls;
mod model_check;
mod results;
mod run;
mod state;
mod top_pairs;

use egui::Ui;
use hyperlens_scene::disk::{ColourBy, Disk, Look, Marks, Pose};

use super::command::{Command, Outbox};
use super::disk_view::DiskView;
use super::map::Document;
use super::widgets::{self, empty_state, main_button};
use state::Tab;
pub(super) use state::{EvaluateChoices, EvaluateState};

const TABS: [(Tab, &str, &str); 2] = [
    (Tab::Accuracy, "Accuracy", "How well each method finds the hidden links."),
    (Tab::ModelCheck, "Model check", "Whether this network looks like a hyperbolic one."),
];

pub(super) struct EvaluatePanel {
    pub disk: DiskView,
}

impl Default for EvaluatePanel {
    fn default() -> Self {
        Self { disk: DiskView::coloured(ColourBy::Nothing) }
    }
}

impl EvaluatePanel {
    pub fn show(&mut self, ui: &mut Ui, outbox: &Outbox, look: Look, state: &EvaluateState, document: &Document) {
        outbox.edit(&state.choices, Command::ChooseInEvaluate, |choices| {
            widgets::controls_panel(ui, "evaluate", |ui| {
                controls::show(ui, outbox, state, document, choices);
                if let Some(split) = state.first_split() {
                    widgets::section(ui, "Picture");
                    self.disk.controls(ui, outbox, look, &split.atlas, |_| {});
                }
            });
            widgets::results_panel(ui, "accuracy", 0.46, |ui| {
                widgets::tabs(ui, &mut choices.tab, &TABS);
                match state.choices.tab {
                    Tab::Accuracy => results::show(ui, outbox, state, document, &mut choices.shown),
                    Tab::ModelCheck => state.model_check.show(ui, outbox, document),
                }
            });
            widgets::middle_panel(ui, |ui| self.middle_panel(ui, outbox, look, state, &mut choices.cut_off));
        });
    }

    fn middle_panel(&mut self, ui: &mut Ui, outbox: &Outbox, look: Look, state: &EvaluateState, cut_off: &mut u64) {
        let Some(split) = state.first_split() else {
            let running = state.run.as_ref().is_some_and(|run| run.task.is_running());
            let title = if running { "Embedding what is left" } else { "How far can you trust it?" };
            let advice =
                "Some links are hidden, the rest are embedded afresh, and each method tries to find the hidden ones.";
            return empty_state(ui, title, advice, |ui| {
                if !running && ui.add(main_button("Evaluate now")).clicked() {
                    controls::run(outbox, &state.choices);
                }
            });
        };
        let guesses = state.shown_ranking().map(|ranking| ranking.show_cut_off(ui, cut_off)).unwrap_or_default();
        let disk = Disk { look, ..Disk::new(split.atlas.clone(), Pose::at(&split.positions)) };
        self.disk.show(ui, outbox, disk, Marks { guesses, selected: state.selected, ..Marks::default() }, None);
    }
}
