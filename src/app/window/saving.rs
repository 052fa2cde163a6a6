//! Writing files, and the question that stands between unsaved work and its loss.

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
pub(in crate::app) enum Verdict {
    Save,
    Discard,
    Stay,
}

#[derive(Default)]
pub(super) struct Saving {
    /// The user is about to be asked where this should go.
    pub waiting: Option<PendingExport>,
    pub task: Task<(PathBuf, Export)>,
    /// Would lose unsaved work, so it waits for a verdict.
    pub questioned: Option<Action>,
    /// Waits for the project to be saved, and is dropped if it is not.
    pub afterwards: Option<Action>,
    /// Came while a file was being written, and is asked for again when that is done.
    pub held_back: Option<Action>,
}

impl Saving {
    pub fn write(&mut self, services: &mut Services, mut export: PendingExport, path: PathBuf, inputs: Vec<PathBuf>) {
        if services.preferences.white_figures {
            match &mut export.content {
                Export::Disk { disk, .. } => disk.theme = Theme::Light,
                Export::Chart(_, theme) => *theme = Theme::Light,
                _ => {}
            }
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

/// `name` is the network's.
pub(super) fn ask_about_unsaved_work(ui: &Ui, outbox: &Outbox, name: &str) {
    let waved_away = dialog(ui, "Save this work first?", 400.0, |ui| {
        ui.label(format!("Unless it is saved as a project, {} will have to be embedded again, and any change to its shortlist is lost.", shortened(name, 60)));
        dialog_buttons(ui, |ui| {
            let first = ui.add(main_button("Save project"));
            if ui.memory(|memory| memory.focused().is_none()) {
                first.request_focus();
            }
            let buttons = [
                (first, Verdict::Save),
                (ui.button("Don't save"), Verdict::Discard),
                (ui.button("Cancel"), Verdict::Stay),
            ];
            for (_, verdict) in buttons.into_iter().filter(|(button, _)| button.clicked()) {
                outbox.send(Command::Decide(verdict));
            }
        });
    });
    if waved_away {
        outbox.send(Command::Decide(Verdict::Stay));
    }
}
