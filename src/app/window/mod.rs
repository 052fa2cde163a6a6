//! The whole window, and the steps of each frame.
//!
//! `State` is all that the window knows, and `Panels` only how it is being looked at: a camera, a sort order, a
//! half-typed path. In each frame, the state first takes in the news of its jobs (`state.rs`). Then the panels
//! draw it and fill an outbox (`panels.rs`). Last, those commands are carried out and their jobs are started
//! (`commands.rs`, `actions.rs`). `saving.rs` writes files, and asks before unsaved work is lost.

mod actions;
mod commands;
mod panels;
mod saving;
mod state;

use std::path::PathBuf;

use egui::{Ui, ViewportCommand};
use hyperlens_read::SAMPLES;
use hyperlens_study::Source;

use super::action::Action;
use super::chooser::pasted_file;
use super::command::{Command, Outbox};
use super::map::Pick;
use super::platform::Desktop;
use super::preferences::{Preferences, Workspace};
use super::services::Services;
use super::theme;
use panels::Panels;
pub(super) use saving::SaveChoice;
pub(super) use state::State;

/// How the window is started.
pub(super) struct Launch {
    pub file: Option<PathBuf>,
    pub threads: Option<usize>,
    pub desktop: Desktop,
}

pub(super) struct Window {
    pub state: State,
    panels: Panels,
    outbox: Outbox,
    may_close: bool,
}

impl Window {
    pub fn new(context: egui::Context, mut preferences: Preferences, launch: Launch) -> Self {
        theme::install(&context);
        if launch.file.is_some() {
            preferences.workspace = Workspace::Map;
        }
        let services = Services { context, preferences, threads: launch.threads, ..Services::default() };
        let mut state = State::new(services, launch.desktop);
        state.opening.open(&mut state.services, Source::new(launch.file.unwrap_or(SAMPLES[0].path.into())));
        Self { state, panels: Panels::default(), outbox: Outbox::default(), may_close: false }
    }

    /// Takes in the news of every job, and starts those that are called for.
    fn update(&mut self) {
        let state = &mut self.state;
        match state.opening.poll(&mut state.services) {
            Some(loaded) if loaded.choices.is_some() => state.opening.ready = Some(loaded),
            Some(reread) => state.show_loaded(reread),
            None => {}
        }
        // An open question or file dialog is about the old network, so the new one waits for its answer.
        if state.saving.is_idle() && !state.chooser.is_open() {
            self.act(Action::ShowOpened);
        }
        let state = &mut self.state;
        state.update(&self.outbox);
        let is_embedding = state.is_embedding();
        if let Some(disk) = self.panels.disk(state) {
            disk.update(&mut state.services, is_embedding);
        }
    }

    fn take_input(&self, context: &egui::Context) {
        if context.input(|input| input.viewport().close_requested()) && !self.may_close {
            if self.state.has_unsaved_work() || self.state.saving.task.is_running() {
                context.send_viewport_cmd(ViewportCommand::CancelClose);
            }
            self.outbox.send(Action::Quit);
        }
        if context.memory(|memory| memory.top_modal_layer().is_none()) {
            let dropped = context.input(|input| input.raw.dropped_files.first().map(|file| file.path().to_owned()));
            let pasted = pasted_text(context);
            let file = dropped.or_else(|| pasted_file(pasted.as_ref()?));
            if let Some(names) = pasted.filter(|_| file.is_none() && self.state.workspace() == Workspace::Map) {
                self.outbox.send(Command::pick(Pick::List(names), false));
            }
            Action::pressed(context)
                .into_iter()
                .chain(file.map(Action::Open))
                .for_each(|action| self.outbox.send(action));
        }
    }
}

/// What is pasted while no text is being edited: a file's path, or the names of nodes.
fn pasted_text(context: &egui::Context) -> Option<String> {
    let text = |event: &egui::Event| if let egui::Event::Paste(text) = event { Some(text.clone()) } else { None };
    (!context.text_edit_focused()).then(|| context.input(|input| input.events.iter().find_map(text)))?
}

impl eframe::App for Window {
    fn logic(&mut self, context: &egui::Context, _: &mut eframe::Frame) {
        self.update();
        self.take_input(context);
    }

    fn ui(&mut self, ui: &mut Ui, _: &mut eframe::Frame) {
        let speed = self.state.services.preferences.playback_speed;
        self.state.timeline_mut().into_iter().for_each(|timeline| timeline.advance(ui.ctx(), speed));
        self.panels.show(ui, &self.outbox, &self.state);
        for command in self.outbox.take() {
            ui.ctx().request_repaint();
            self.apply(command);
        }
        self.update();
    }

    /// Finishes writing any file, because the system can end the program unasked, as Quit in the macOS Dock does.
    fn on_exit(&mut self, _: Option<&eframe::glow::Context>) {
        self.state.saving.task.wait();
    }

    fn save(&mut self, storage: &mut dyn eframe::Storage) {
        eframe::set_value(storage, eframe::APP_KEY, &self.state.services.preferences);
    }
}
