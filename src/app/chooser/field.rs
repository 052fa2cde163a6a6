//! The window's own dialog, in which a path is typed.

use std::path::PathBuf;

use egui::{Key, Ui};

use super::paths::typed_path;
use super::{Answer, Chooser, Purpose};
use crate::app::command::{Command, Outbox};
use crate::app::widgets::{dialog, dialog_buttons, hint, main_button};

#[derive(Default)]
pub(in crate::app) struct PathField {
    text: String,
    wants_focus: bool,
    /// The suggested path that the text started from. A new suggestion replaces the text.
    suggested: Option<PathBuf>,
}

impl PathField {
    pub fn show(&mut self, ui: &Ui, outbox: &Outbox, chooser: &Chooser) {
        let Some(request) = &chooser.request else { return self.suggested = None };
        let purpose = &request.purpose;
        if chooser.system_dialog.is_running() {
            // The system's dialog can hang or open out of sight, so there is always a way to type instead.
            dialog(ui, &purpose.title(), 340.0, |ui| {
                ui.weak("Choose a file in the system's dialog.");
                outbox.on_click(ui.button("Type a path instead"), Command::Answer(Answer::WillType));
            });
            return;
        }
        if self.suggested.replace(request.suggested.clone()).as_ref() != Some(&request.suggested) {
            (self.text, self.wants_focus) = (request.suggested.to_string_lossy().into(), true);
        }
        let (mut confirmed, mut cancelled) = (false, false);
        let path_of = |text: &str| match purpose {
            Purpose::Read(_) => typed_path(text),
            Purpose::Write(export) => export.completed(&typed_path(text)),
        };
        let dismissed = dialog(ui, &purpose.title(), 520.0, |ui| {
            let edit = egui::TextEdit::singleline(&mut self.text).hint_text("The file's path").margin(6);
            let edit = ui.add(edit.desired_width(f32::INFINITY)).accessible_name("Path");
            confirmed = edit.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
            if confirmed || self.wants_focus {
                edit.request_focus();
                self.wants_focus = !edit.has_focus() || ui.is_sizing_pass();
            }
            let verb = match purpose {
                Purpose::Read(_) => {
                    hint(ui, "Type or paste a path.");
                    "Open"
                }
                Purpose::Write(_) if request.to_replace == Some(path_of(&self.text)) => {
                    ui.colored_label(ui.visuals().warn_fg_color, "There is already a file of this name.");
                    "Replace"
                }
                Purpose::Write(export) => {
                    hint(ui, format!("The ending picks the format: .{}", export.extensions.join(", .")));
                    "Save"
                }
            };
            dialog_buttons(ui, |ui| {
                confirmed |= ui.add(main_button(verb)).clicked();
                cancelled = ui.button("Cancel").clicked();
            });
        });
        if cancelled || dismissed {
            outbox.send(Command::Answer(Answer::Cancelled));
        } else if confirmed && !self.text.trim().is_empty() {
            // The text is read only now, because its last letters can arrive in the same frame as Enter.
            outbox.send(Command::Answer(Answer::Typed(path_of(&self.text))));
        }
    }
}
