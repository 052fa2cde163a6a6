//! Writing files, and asking before unsaved work is lost.

use std::path::PathBuf;

use egui::Ui;
use hyperlens_graph::Progress;
use hyperlens_scene::colour::Theme;
use hyperlens_scene::text::shortened;
use hyperlens_study::Export;
use hyperlens_study::write::Output;

use crate::app::action::Action;
use crate::app::command::{Command, Outbox};
use crate::app::export::PendingExport;
use crate::app::services::Services;
use crate::app::task::Task;
use crate::app::widgets::{dialog, dialog_buttons, main_button};

/// What is to become of unsaved work.
#[derive(Debug, Clone, Copy)]
pub(in crate::app) enum SaveChoice {
    Save,
    Discard,
    Stay,
}

#[derive(Default)]
pub(super) struct Saving {
    /// An export whose path the user is about to be asked for.
    pub needs_path: Option<PendingExport>,
    pub task: Task<(PathBuf, Export)>,
    /// An action that would lose unsaved work, and that the user is being asked about.
    pub in_question: Option<Action>,
    /// An action that waits for the project to be saved, and is dropped if it is not.
    pub after_save: Option<Action>,
    /// An action that came while a file was being written, and is tried again afterwards.
    pub after_write: Option<Action>,
}

impl Saving {
    pub fn is_idle(&self) -> bool {
        self.needs_path.is_none() && self.in_question.is_none() && !self.task.is_running()
    }

    pub fn write(&mut self, services: &mut Services, mut export: PendingExport, path: PathBuf, inputs: Vec<PathBuf>) {
        if let (Export::Chart(_, theme), true) = (&mut export.content, services.preferences.white_figures) {
            *theme = Theme::Light;
        }
        let path = export.completed(&path);
        services.error = None;
        self.task.start(services, move |reporter| {
            reporter.report("Saving", 0.0);
            let output = Output::new(Some(&path), &inputs);
            output.check(export.extensions)?;
            export.content.write(&output, reporter).map(|()| (path, export.content))
        });
    }

    /// What has just been written.
    pub fn poll(&mut self, services: &mut Services) -> Option<Export> {
        let (path, written) = self.task.poll(services).pop()?;
        services.note = format!("Saved {}", path.display());
        Some(written)
    }
}

/// Asks whether to save the work on the network called `name`.
pub(super) fn ask_about_unsaved_work(ui: &Ui, outbox: &Outbox, name: &str) {
    let dismissed = dialog(ui, "Save this work first?", 400.0, |ui| {
        let loss = "will have to be embedded again, and any new marks and names are lost";
        ui.label(format!("Unless it is saved as a project, {} {loss}.", shortened(name, 60)));
        dialog_buttons(ui, |ui| {
            let first = ui.add(main_button("Save project"));
            if ui.memory(|memory| memory.focused().is_none()) {
                first.request_focus();
            }
            outbox.on_click(first, Command::Decide(SaveChoice::Save));
            outbox.on_click(ui.button("Don't save"), Command::Decide(SaveChoice::Discard));
            outbox.on_click(ui.button("Cancel"), Command::Decide(SaveChoice::Stay));
        });
    });
    if dismissed {
        outbox.send(Command::Decide(SaveChoice::Stay));
    }
}
