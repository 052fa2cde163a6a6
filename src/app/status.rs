//! The line at the foot of the window, and the banner of an error.

use egui::{Frame, Margin, Ui};

use super::command::{Command, Outbox};
use super::services::Services;
use super::task::{Steering, Task};
use super::widgets::sides;

/// Also shows the progress of the reading or writing that `busy` does.
pub(super) fn show<N: Send + 'static>(ui: &mut Ui, outbox: &Outbox, services: &Services, busy: &Task<N>) {
    let frame = Frame::new().fill(ui.visuals().panel_fill).inner_margin(Margin::symmetric(14, 2));
    egui::Panel::bottom("status").resizable(false).frame(frame).show(ui, |ui| {
        let note = |ui: &mut Ui| drop(ui.label(egui::RichText::new(&services.note).small().weak()));
        sides(ui, note, |ui| {
            let Some(((stage, fraction), job)) = busy.progress().zip(busy.handle()) else { return };
            if ui.small_button("Stop").clicked() {
                outbox.send(Command::Steer(job, Steering::Cancel));
            }
            ui.add(egui::ProgressBar::new(fraction).desired_width(140.0).desired_height(5.0));
            ui.small(stage);
        });
    });
    if let Some(error) = services.error.clone() {
        let colour = ui.visuals().error_fg_color;
        let frame = frame
            .fill(ui.visuals().panel_fill.blend(colour.gamma_multiply(0.14)))
            .inner_margin(Margin::symmetric(14, 8));
        egui::Panel::bottom("error").resizable(false).frame(frame).show(ui, |ui| {
            let message =
                |ui: &mut Ui| drop(ui.add(egui::Label::new(egui::RichText::new(error).color(colour)).selectable(true)));
            if egui::Sides::new().shrink_left().wrap().show(ui, message, |ui| ui.button("Dismiss")).1.clicked() {
                outbox.send(Command::DismissError);
            }
        });
    }
}

/// Veils the window while a file is dragged over it.
pub(super) fn drop_hint(ui: &Ui) {
    if ui.input(|input| !input.raw.hovered_files.is_empty()) {
        let painter = ui.ctx().layer_painter(egui::LayerId::new(egui::Order::Foreground, egui::Id::unique("drop")));
        let (window, visuals) = (ui.ctx().content_rect(), ui.visuals());
        painter.rect_filled(window, 0, visuals.panel_fill.gamma_multiply(0.85));
        painter.text(
            window.center(),
            egui::Align2::CENTER_CENTER,
            "Drop to open",
            super::theme::bold(22.0),
            visuals.text_color(),
        );
    }
}
