//! Draws one cell of the table.

use std::f32::consts::TAU;

use egui::{Button, Label, Response, RichText, Sense, Shape, Stroke, Ui, Vec2};
use hyperlens_scene::text::full_name;
use hyperlens_study::{Mark, Remark};

use super::column::{Column, Row};
use super::parts;
use crate::app::command::{Command, Outbox};
use crate::app::theme;

/// Keeps a result clear of the chance before it, which stands at the right of its cell.
pub(super) const RESULT_INDENT: f32 = 6.0;

/// What the user does to a row through one of its cells.
#[derive(Default)]
pub(super) struct RowInput {
    pub is_clicked: bool,
    pub has_focus: bool,
}

/// With `in_full`, a node gets both its label and its name.
pub(super) fn show(ui: &mut Ui, outbox: &Outbox, row: Row, column: Column, in_full: bool, input: &mut RowInput) {
    let (network, text) = (row.listing.study.network(), row.text(column));
    match (column, row.node(column)) {
        (_, Some(node)) => {
            let in_full = in_full && column != Column::Partner;
            let text = if in_full { full_name(network, node) } else { text.into() };
            let name =
                parts::name(ui, text, row.mark() == Some(Mark::Rejected)).on_hover_text(full_name(network, node));
            if name.double_clicked() {
                outbox.send(Command::Select(Some(node)));
            } else {
                input.is_clicked |= name.clicked();
            }
        }
        (Column::Rank, _) => {
            let button = ui.add(Button::new(RichText::new(text).small().weak()).frame(false));
            (input.is_clicked, input.has_focus) = (button.clicked(), button.has_focus());
            button.accessible_name(format!("Prediction {}", row.rank + 1));
        }
        (Column::Star, _) => star(ui, outbox, row),
        (Column::Confirmed, _) if row.number(column) == Some(1.0) => tick(ui),
        (Column::Confirmed, _) if row.listing.study.is_refuted_elsewhere(row.link()) => drop(ui.weak("×")),
        (Column::Confirmed, _) => {}
        (Column::Result, _) => {
            let colour =
                if row.number(column) == Some(1.0) { theme::of(ui).hit() } else { theme::of(ui).false_alarm() };
            ui.add_space(RESULT_INDENT);
            ui.add(Label::new(RichText::new(text).color(theme::color32(colour))).selectable(false));
        }
        (Column::Note | Column::Kind, _) => {
            drop(ui.add(Label::new(RichText::new(text).weak()).truncate().selectable(false)))
        }
        _ => {
            if let Some(chance) = row.number(column).filter(|_| column == Column::Probability) {
                let bar = egui::Rect::from_center_size(ui.max_rect().center(), egui::vec2(ui.max_rect().width(), 16.0));
                let bar = bar.with_min_x(bar.max.x - bar.width() * chance as f32);
                ui.painter().rect_filled(bar, 3, ui.visuals().hyperlink_color.gamma_multiply(0.25));
            }
            parts::number(ui, RichText::new(text));
        }
    }
}

fn star(ui: &mut Ui, outbox: &Outbox, row: Row) {
    if mark_button(ui, row.mark()).accessible_name(format!("Star {}", row.rank + 1)).clicked() {
        let mark = row.mark().is_none().then_some(Mark::Starred);
        outbox.send(Command::Remark(row.link(), Remark { mark, ..row.remark().cloned().unwrap_or_default() }));
    }
}

/// The star is painted, since the bundled font has none.
pub(super) fn mark_button(ui: &mut Ui, mark: Option<Mark>) -> Response {
    let sign = if mark == Some(Mark::Rejected) { "×" } else { "" };
    let button = ui.add(Button::new(RichText::new(sign).weak()).frame(false).min_size(Vec2::splat(14.0)));
    let centre = button.rect.center();
    let corner = |step: usize| centre + Vec2::angled(TAU * (step as f32 / 10.0 - 0.25)) * [6.0, 2.6][step % 2];
    let colour = match mark {
        Some(Mark::Rejected) => return button,
        Some(Mark::Starred) => ui.visuals().warn_fg_color,
        None if button.hovered() || button.has_focus() => ui.visuals().text_color(),
        None => ui.visuals().weak_text_color().gamma_multiply(0.6),
    };
    for step in (1..10).step_by(2).filter(|_| mark.is_some()) {
        let point = vec![centre, corner(step), corner(step + 1), corner(step + 2)];
        ui.painter().add(Shape::convex_polygon(point, colour, Stroke::NONE));
    }
    ui.painter().add(Shape::closed_line((0..10).map(corner).collect(), (1.0, colour)));
    button
}

fn tick(ui: &mut Ui) {
    let (room, response) = ui.allocate_exact_size(ui.available_size(), Sense::hover());
    let corners = [(-5.0, 0.0), (-1.5, 3.5), (5.0, -4.0)].map(|(x, y)| room.center() + egui::vec2(x, y));
    ui.painter().line(corners.into(), (2.2, theme::color32(theme::of(ui).hit())));
    response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Label, true, "Confirmed"));
}
