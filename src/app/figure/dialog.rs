//! The dialog for a figure: its preview on the left, and its choices on the right.

use egui::{DragValue, TextEdit, Ui, vec2};
use hyperlens_graph::counted;
use hyperlens_scene::colour::Theme;
use hyperlens_scene::disk::{Disk, TEXT_SCALES};
use hyperlens_scene::figure::PNG_WIDTHS;
use hyperlens_study::Export;

use super::{FigureCommand, FigureMaker, FigureStyle, Naming, Preview, Subject};
use crate::app::action::Action;
use crate::app::command::{Command, Outbox};
use crate::app::disk_view::size_choice;
use crate::app::export::PendingExport;
use crate::app::widgets::{
    SliderRow, choice, dialog, dialog_buttons, field, hint, main_button, section, text_field, warning_card,
};
use crate::app::wording::not_found;

const CONTROLS_WIDTH: f32 = 250.0;

impl FigureMaker {
    pub fn show(&self, ui: &Ui, outbox: &Outbox, is_on_white: bool) {
        let Some(subject) = &self.subject else { return };
        let (window, preview) = (ui.ctx().content_rect().size(), subject.preview.answer.as_ref());
        let side = (window.y - 150.0).min(window.x - CONTROLS_WIDTH - 100.0).clamp(200.0, 900.0);
        let mut closes = false;
        let dismissed = dialog(ui, "Save a picture", side + CONTROLS_WIDTH + 8.0, |ui| {
            ui.horizontal_top(|ui| {
                show_preview(ui, preview, side);
                ui.vertical(|ui| {
                    let scrolled = egui::ScrollArea::vertical().max_height(side).min_scrolled_height(side);
                    scrolled.show(ui, |ui| self.controls(ui, outbox, subject, is_on_white));
                });
            });
            dialog_buttons(ui, |ui| {
                let ready = preview.filter(|_| !subject.preview.task.is_running());
                let save = ui.add_enabled(ready.is_some(), main_button("Save…"));
                let save = save.on_hover_text("The file's ending picks PNG or SVG.");
                if let Some(Preview { figure, .. }) = ready.filter(|_| save.clicked()) {
                    let content = Export::Disk(figure.clone(), self.png_width);
                    outbox.send(Command::Save(PendingExport::picture("the picture", &subject.name, content)));
                }
                closes = ui.button("Cancel").clicked() || save.clicked();
            });
        });
        if closes || dismissed {
            outbox.send(Command::Figure(FigureCommand::Close));
        }
    }

    fn controls(&self, ui: &mut Ui, outbox: &Outbox, Subject { disk, preview, .. }: &Subject, mut is_on_white: bool) {
        ui.spacing_mut().item_spacing.y = 6.0;
        let restyle = |style| Command::Figure(FigureCommand::Restyle(style));
        outbox.edit(&self.style, restyle, |style| {
            naming_controls(ui, disk, style, preview.answer.as_ref());
            size_choice(ui, &disk.atlas, &mut style.size_by);
            SliderRow::new("Text size", "Smaller text leaves room for more names.").show(
                ui,
                &mut style.text_scale,
                TEXT_SCALES,
            );
            outbox.edit(
                &self.png_width,
                |width| Command::Figure(FigureCommand::SetWidth(width)),
                |width| {
                    let help = "The width of a PNG. An SVG is sharp at any size.";
                    field(ui, "Width in pixels", help, |ui| ui.add(DragValue::new(width).range(PNG_WIDTHS).speed(10)));
                },
            );
            if disk.theme == Theme::Dark && ui.checkbox(&mut is_on_white, "White page").changed() {
                outbox.send(Action::ToggleWhiteFigures);
            }
            section(ui, "Legend");
            for [old, new] in &mut style.titles {
                ui.add(text_field(new, "left out")).accessible_name(format!("Title for {old}"));
            }
        });
    }
}

fn show_preview(ui: &mut Ui, preview: Option<&Preview>, side: f32) {
    let (_, room) = ui.allocate_space(vec2(side, side));
    let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(room));
    ui.centered_and_justified(|ui| match preview {
        Some(preview) => ui.add(egui::Image::new(&preview.texture).max_size(room.size()).alt_text("Preview")),
        None => ui.weak("Drawing the preview"),
    });
}

fn naming_controls(ui: &mut Ui, disk: &Disk, style: &mut FigureStyle, preview: Option<&Preview>) {
    let choices = [
        (Naming::Important, "main ones", "Hubs and the ends of the best predictions, as far as there is room."),
        (Naming::Selected, "selected", ""),
        (Naming::Listed, "listed", ""),
        (Naming::Nobody, "none", ""),
    ];
    let choices = choices.into_iter().filter(|choice| choice.0 != Naming::Selected || disk.highlight.is_some());
    field(ui, "Nodes to name", "Which nodes get their names.", |ui| {
        choice(ui, "Nodes to name", &mut style.naming, choices)
    });
    if style.naming == Naming::Listed {
        let names = TextEdit::multiline(&mut style.list).hint_text("Type or paste names").desired_rows(3);
        egui::ScrollArea::vertical().max_height(90.0).show(ui, |ui| ui.add(names).accessible_name("Names"));
    }
    let Some(Preview { names_left_out, unknown_names, .. }) = preview else { return };
    not_found(unknown_names).iter().for_each(|sentence| warning_card(ui, sentence));
    if *names_left_out > 0 {
        hint(ui, format!("There is no room for {}. Smaller text fits more.", counted(*names_left_out, "name")));
    }
}
