//! What the table of links and the table of nodes have in common.

use egui::text::{LayoutJob, TextWrapping};
use egui::{Align, Button, Color32, FontId, Layout, Response, RichText, Sense, Ui};
use egui_extras::TableBuilder;

use crate::app::command::{Command, Outbox};
use crate::app::theme;
use crate::app::widgets::text_field;

pub(super) const ROW_HEIGHT: f32 = 22.0;
/// The height of a row in which a name may take two lines.
pub(super) const TALL_ROW_HEIGHT: f32 = 32.0;
pub(super) const HEADER_HEIGHT: f32 = 24.0;
pub(super) const GAP: f32 = 5.0;
/// Names are measured a little below their real size, because `width_of` overestimates.
pub(super) const NAME_SIZE: f32 = 12.2;

/// The line above a table: its filter, what `more` adds from the right, and the button that widens it.
pub(super) fn toolbar(
    ui: &mut Ui,
    outbox: &Outbox,
    filter: &String,
    fills_window: &mut bool,
    more: impl FnOnce(&mut Ui),
) {
    let line = egui::vec2(ui.available_width(), ui.spacing().interact_size.y);
    ui.allocate_ui_with_layout(line, Layout::right_to_left(Align::Center), |ui| {
        let name = if *fills_window { "Show the disk" } else { "Widen" };
        *fills_window ^= ui.button(name).on_hover_text("The table can take the whole window.").clicked();
        more(ui);
        outbox.edit(filter, Command::Filter, |filter| ui.add(text_field(filter, "Filter")).accessible_name("Filter"));
    });
}

/// A striped table whose rows can be clicked. The user's own widths last for as long as `salt` is the same.
pub(super) fn builder(ui: &mut Ui, salt: impl std::hash::Hash + std::fmt::Debug) -> TableBuilder<'_> {
    ui.spacing_mut().item_spacing = egui::vec2(GAP, 0.0);
    ui.spacing_mut().button_padding.x = 0.0;
    ui.visuals_mut().widgets.noninteractive.bg_stroke.color = ui.visuals().faint_bg_color;
    let table = TableBuilder::new(ui).id_salt(salt).striped(true).sense(Sense::CLICK);
    table.auto_shrink(false).min_scrolled_height(0.0).cell_layout(Layout::left_to_right(Align::Center))
}

/// A column's heading. `descending` is known for the column that the rows are sorted by.
pub(super) fn heading(ui: &mut Ui, name: &str, descending: Option<bool>, is_left: bool) -> Response {
    let arrow = descending.map_or("", |descending| if descending { "↓" } else { "↑" });
    let text = RichText::new(format!("{name}{arrow}")).font(theme::bold(11.0)).weak();
    let layout = if is_left { *ui.layout() } else { Layout::right_to_left(Align::Center) };
    ui.with_layout(layout, |ui| ui.add(Button::new(text).frame(false))).inner
}

pub(super) fn number(ui: &mut Ui, text: RichText) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.add_space(3.0);
        ui.label(text);
    });
}

/// A name, on two lines if it needs them and the row is tall.
pub(super) fn name(ui: &mut Ui, text: String, is_struck: bool) -> Response {
    let is_tall = ui.available_height() > ROW_HEIGHT + 4.0;
    let colour = if is_struck { ui.visuals().weak_text_color() } else { Color32::PLACEHOLDER };
    let mut job = LayoutJob::simple_singleline(text, FontId::proportional(if is_tall { 11.5 } else { 12.5 }), colour);
    job.sections[0].format.strikethrough = (f32::from(is_struck), colour).into();
    let max_rows = 1 + usize::from(is_tall);
    job.wrap =
        TextWrapping { max_width: ui.available_width(), max_rows, break_anywhere: !is_tall, ..Default::default() };
    let lines = ui.painter().layout_job(job);
    ui.add(egui::Label::new(lines).show_tooltip_when_elided(false).sense(Sense::CLICK))
}
