//! The small grid of which roles link to which.

use egui::{Align2, Button, FontId, Rect, RichText, Sense, Stroke, StrokeKind, Ui, vec2};
use hyperlens_engine::model::roles::RoleSummary;
use hyperlens_graph::counted;
use hyperlens_scene::text::{shortened, width_of};
use hyperlens_study::Explanation;

use super::help;
use super::theme::{self, color32};

const ROW_HEIGHT: f32 = 19.0;
const NAME_SIZE: f32 = 11.5;
/// The room for a role's dot, before its name.
const DOT_WIDTH: f32 = 11.0;
/// The names take at most this share of the width.
const NAMES_SHARE: f32 = 0.45;
const WIDEST_CELL: f32 = 56.0;
/// A narrower cell has only its shade, and gives its number on hover.
const NARROWEST_NUMBERED_CELL: f32 = 30.0;
/// The factor on the odds that gets the strongest shade. Its inverse gets the faintest.
const STRONGEST_FACTOR: f64 = 8.0;

/// Gives the role whose name is clicked, if they `can_be_selected`.
pub(super) fn show(ui: &mut Ui, summary: &RoleSummary, can_be_selected: bool) -> Option<usize> {
    let (count, theme, width) = (summary.sizes.len(), theme::of(ui), ui.available_width());
    let labels = Vec::from_iter((0..count).map(|role| shortened(&summary.label(role), 60).into_owned()));
    let widest = labels.iter().map(|label| width_of(label, NAME_SIZE)).fold(0.0, f32::max);
    let names_width = (DOT_WIDTH + widest + 12.0).min(NAMES_SHARE * width);
    let cell = vec2(((width - names_width) / count as f32).min(WIDEST_CELL), ROW_HEIGHT);
    let (area, _) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT * (count as f32 + 0.7)), Sense::hover());
    let corner = area.left_bottom() + vec2(names_width, -ROW_HEIGHT * count as f32);
    let place = |row: usize, column: usize| Rect::from_min_size(corner + cell * vec2(column as f32, row as f32), cell);
    let mut clicked = None;
    for (role, label) in labels.into_iter().enumerate() {
        let (colour, row) = (color32(theme.category(role)), place(role, 0).y_range());
        ui.painter().text(place(0, role).center_top(), Align2::CENTER_BOTTOM, role + 1, theme::bold(11.0), colour);
        ui.painter().circle_filled(egui::pos2(area.left() + 4.0, row.center()), 4.0, colour);
        let room = Rect::from_x_y_ranges(area.left() + DOT_WIDTH..=corner.x - 2.0, row);
        let about = format!("{}: {}. {}", summary.name(role), counted(summary.sizes[role], "node"), help::ROLES);
        let name = name_button(ui, room, label, can_be_selected).accessible_name(format!("Role {}", role + 1));
        if name.on_hover_text(about).clicked() {
            clicked = Some(role);
        }
        (0..count).for_each(|other| draw_cell(ui, place(role, other), summary, (role, other)));
    }
    clicked
}

fn name_button(ui: &mut Ui, room: Rect, label: String, can_be_clicked: bool) -> egui::Response {
    let layout = egui::Layout::left_to_right(egui::Align::Center);
    let mut ui = ui.new_child(egui::UiBuilder::new().max_rect(room).layout(layout));
    (ui.spacing_mut().interact_size.y, ui.spacing_mut().button_padding) = (ROW_HEIGHT, vec2(2.0, 0.0));
    let button = Button::new(RichText::new(label).size(NAME_SIZE)).frame_when_inactive(false).truncate();
    ui.add(button.sense(if can_be_clicked { Sense::click() } else { Sense::hover() }))
}

/// The shades are grey, since the colours stand for the roles themselves.
fn draw_cell(ui: &Ui, place: Rect, summary: &RoleSummary, (a, b): (usize, usize)) {
    let (theme, factor, square) = (theme::of(ui), summary.factor(a, b), place.shrink(1.0));
    let strength = 0.5 + 0.5 * factor.log(STRONGEST_FACTOR).clamp(-1.0, 1.0) as f32;
    let text = match summary.roles.can_link(a, b) {
        true if factor < 0.01 => "rare".into(),
        true => Explanation::factor(factor.ln()),
        false => "never".into(),
    };
    if summary.roles.can_link(a, b) {
        ui.painter().rect_filled(square, 2, color32(theme.rule().mixed(theme.ink(), 0.9 * strength * strength)));
    } else {
        ui.painter().rect_stroke(square, 2, Stroke::new(1.0, color32(theme.rule())), StrokeKind::Inside);
    }
    if place.width() >= NARROWEST_NUMBERED_CELL {
        let ink = color32(if strength > 0.68 { theme.page() } else { theme.ink() });
        ui.painter().text(place.center(), Align2::CENTER_CENTER, &text, FontId::proportional(10.5), ink);
    }
    let (names, links) = ([a, b].map(|role| summary.name(role)), counted(summary.links[a][b], "link"));
    let about = format!("Between {} and {}: {links}. Odds at equal distance: {text}.", names[0], names[1]);
    ui.interact(place, ui.scope_id().with(("role cell", a, b)), Sense::hover()).on_hover_text(about);
}
