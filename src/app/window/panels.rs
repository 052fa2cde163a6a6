//! Draws the state.

use egui::Ui;
use hyperlens_read::SAMPLES;

use super::State;
use super::saving::ask_about_unsaved_work;
use crate::app::action::{Action, FileKind};
use crate::app::chooser::PathField;
use crate::app::command::Outbox;
use crate::app::disk_view::DiskView;
use crate::app::evaluate::EvaluatePanel;
use crate::app::lab::SlidersPanel;
use crate::app::map::{MapPanel, NewNodeDialog};
use crate::app::preferences::Workspace;
use crate::app::widgets::{self, empty_state, main_button};
use crate::app::{help, menu, opening, status};

/// How the state is being looked at. Nothing here changes a result.
#[derive(Default)]
pub(super) struct Panels {
    map: MapPanel,
    evaluate: EvaluatePanel,
    sliders: SlidersPanel,
    path_field: PathField,
    new_node: NewNodeDialog,
}

impl Panels {
    pub fn forget_network(&mut self) {
        (self.map, self.evaluate, self.new_node) = Default::default();
    }

    /// The disk of the current workspace, if it shows one.
    pub fn disk(&mut self, state: &State) -> Option<&mut DiskView> {
        match state.workspace() {
            Workspace::Map => Some(&mut self.map.disk),
            Workspace::Evaluate => Some(&mut self.evaluate.disk),
            Workspace::Lab => state.lab.shows_sliders().then(|| self.sliders.disk(&state.lab.sliders)),
        }
    }

    pub fn show(&mut self, ui: &mut Ui, outbox: &Outbox, state: &State) {
        let (services, document) = (&state.services, state.document.as_ref());
        let preferences = &services.preferences;
        menu::show(ui, outbox, preferences, &|action| state.is_possible(action));
        if state.saving.task.is_running() {
            status::show(ui, outbox, services, &state.saving.task);
        } else {
            status::show(ui, outbox, services, &state.opening.task);
        }
        match (state.workspace(), document) {
            (Workspace::Lab, _) => state.lab.show(ui, outbox, preferences, document, &mut self.sliders),
            (Workspace::Map, Some(document)) => self.map.show(ui, outbox, preferences, document),
            (Workspace::Evaluate, Some(document)) => {
                self.evaluate.show(ui, outbox, preferences.look, &state.evaluating, document)
            }
            (_, None) => widgets::middle_panel(ui, |ui| welcome(ui, outbox, state)),
        }
        status::drop_hint(ui);
        state.opening.dialog.iter().for_each(|dialog| dialog.show(ui, outbox));
        if let Some(document) = document.filter(|_| state.saving.in_question.is_some()) {
            ask_about_unsaved_work(ui, outbox, &document.study().input.source.name());
        }
        if let Some(document) = document.filter(|_| state.asks_about_new_node) {
            self.new_node.show(ui, outbox, document.study());
        }
        state.changes.iter().for_each(|changes| opening::show_changes(ui, outbox, changes));
        state.figure.show(ui, outbox, preferences.white_figures);
        if state.shows_help {
            help::show_sheet(ui, outbox);
        }
        self.path_field.show(ui, outbox, &state.chooser);
    }
}

fn welcome(ui: &mut Ui, outbox: &Outbox, state: &State) {
    if state.opening.task.is_running() {
        return empty_state(ui, "Reading the network", "", |_| {});
    }
    let invitation = state.chooser.desktop.invitation();
    let advice = format!("{invitation}: an edge list, a spreadsheet of pairs, GraphML, GEXF, GML, Pajek and more.");
    empty_state(ui, "Open a network", &advice, |ui| {
        outbox.on_click(ui.add(main_button("Open a file…")), Action::Choose(FileKind::Network));
        outbox.on_click(ui.button("Try the sample"), Action::Open(SAMPLES[0].path.into()));
    });
}
