//! The line at the foot of the window, and the banner of an error.

use egui::{Frame, Margin, Ui};

use super::command::{Command, Outbox};
use super::services::Services;
use super::task::{JobControl, Task};
use super::widgets::{sides, small};

/// Shows the note and any error, and the progress of `busy`, which reads or writes a file.
pub(super) fn show<N: Send + 'static>(ui: &mut Ui, outbox: &Outbox, services: &Services, busy: &Task<N>) {
    let frame = Frame::new().fill(ui.visuals().panel_fill).inner_margin(Margin::symmetric(14, 2));
    egui::Panel::bottom("status").resizable(false).frame(frame).show(ui, |ui| {
        let note = |ui: &mut Ui| ui.label(small(&services.note));
        sides(ui, note, |ui| {
            let Some((stage, fraction, job)) = busy.progress() else { return };
            outbox.on_click(ui.small_button("Stop"), Command::ControlJob(job, JobControl::Cancel));
            ui.add(egui::ProgressBar::new(fraction).desired_width(140.0).desired_height(5.0));
            ui.small(stage);
        });
    });
    if let Some(error) = services.error.clone() {
        let colour = ui.visuals().error_fg_color;
        let frame = frame.fill(frame.fill.blend(colour.gamma_multiply(0.14))).inner_margin(Margin::symmetric(14, 8));
        egui::Panel::bottom("error").resizable(false).frame(frame).show(ui, |ui| {
            let message = egui::Label::new(egui::RichText::new(error).color(colour)).selectable(true);
            let line = egui::Sides::new().shrink_left().wrap();
            outbox.on_click(line.show(ui, |ui| ui.add(message), |ui| ui.button("Dismiss")).1, Command::DismissError);
        });
    }
}

/// Veils the window while a file is dragged over it.
pub(super) fn drop_hint(ui: &Ui) {
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        let painter = ui.ctx().layer_painter(egui::LayerId::new(egui::Order::Foreground, egui::Id::unique("drop")));
        let (window, visuals) = (ui.ctx().content_rect(), ui.visuals());
        painter.rect_filled(window, 0, visuals.panel_fill.gamma_multiply(0.85));
        let font = super::theme::bold(22.0);
        painter.text(window.center(), egui::Align2::CENTER_CENTER, "Drop to open", font, visuals.text_color());
    }
}
