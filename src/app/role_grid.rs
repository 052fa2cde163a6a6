//! The small grid of which roles link to which, with the same in words.

use egui::{Align2, Button, FontId, Rect, RichText, Sense, Ui, vec2};
use hyperlens_engine::model::roles::RoleSummary;
use hyperlens_graph::counted;
use hyperlens_scene::colour::Ramp;
use hyperlens_scene::text::shortened;
use hyperlens_study::Explanation;

use super::help;
use super::theme::{self, color32};
use super::widgets::{hint, section};

const ROW_HEIGHT: f32 = 19.0;
const WIDEST_CELL: f32 = 46.0;
/// A narrower cell has only its colour, and gives its number on hover.
const NARROWEST_NUMBERED_CELL: f32 = 30.0;
/// The grid takes at most this share of the width, and the roles' names the rest.
const GRID_SHARE: f32 = 0.58;
/// The factor on the odds that gets the strongest colour.
const STRONGEST_FACTOR: f64 = 16.0;

/// Gives the role whose name is clicked, if they `can_be_selected`.
pub(super) fn show(ui: &mut Ui, summary: &RoleSummary, can_be_selected: bool) -> Option<usize> {
    let (count, theme, width) = (summary.sizes.len(), theme::of(ui), ui.available_width());
    section(ui, "Roles");
    let cell = vec2((GRID_SHARE * width / count as f32).min(WIDEST_CELL), ROW_HEIGHT);
    let (area, _) = ui.allocate_exact_size(vec2(width, ROW_HEIGHT * (count as f32 + 0.8)), Sense::hover());
    let corner = area.right_bottom() - cell * count as f32;
    let place = |row: usize, column: usize| Rect::from_min_size(corner + cell * vec2(column as f32, row as f32), cell);
    let mut clicked = None;
    for role in 0..count {
        let (colour, above) = (color32(theme.category(role)), place(0, role).center_top() - vec2(0.0, 1.0));
        ui.painter().text(above, Align2::CENTER_BOTTOM, role + 1, theme::bold(11.0), colour);
        let room = Rect::from_x_y_ranges(area.left()..=corner.x - 2.0, place(role, 0).y_range());
        let layout = egui::UiBuilder::new().max_rect(room).layout(egui::Layout::left_to_right(egui::Align::Center));
        let mut row = ui.new_child(layout);
        (row.spacing_mut().interact_size.y, row.spacing_mut().button_padding) = (ROW_HEIGHT, vec2(2.0, 0.0));
        let label = RichText::new(shortened(&summary.label(role), 60)).size(11.5);
        let name =
            Button::new((RichText::new("●").size(9.0).color(colour), label)).frame_when_inactive(false).truncate();
        let sense = if can_be_selected { Sense::click() } else { Sense::hover() };
        let about = format!("{}: {}. {}", summary.name(role), counted(summary.sizes[role], "node"), help::ROLES);
        if row.add(name.sense(sense)).accessible_name(format!("Role {}", role + 1)).on_hover_text(about).clicked() {
            clicked = Some(role);
        }
        (0..count).for_each(|other| draw_cell(ui, place(role, other), summary, (role, other)));
    }
    hint(ui, summary.sentence());
    clicked
}

fn draw_cell(ui: &Ui, place: Rect, summary: &RoleSummary, (a, b): (usize, usize)) {
    let (theme, factor) = (theme::of(ui), summary.factor(a, b));
    let strength = factor.log(STRONGEST_FACTOR).clamp(-1.0, 1.0) as f32;
    let (fill, text) = match summary.roles.can_link(a, b) {
        true if factor < 0.01 => (theme.along(Ramp::Diverging, 0.0), "rare".into()),
        true => (theme.along(Ramp::Diverging, 0.5 + strength / 2.0), Explanation::factor(factor.ln())),
        false => (theme.disk(), "never".into()),
    };
    ui.painter().rect_filled(place.shrink(1.0), 2, color32(fill));
    if place.width() >= NARROWEST_NUMBERED_CELL {
        let is_strong = summary.roles.can_link(a, b) && strength.abs() > 0.7;
        let ink = color32(if is_strong { theme.page() } else { theme.ink() });
        ui.painter().text(place.center(), Align2::CENTER_CENTER, &text, FontId::proportional(10.5), ink);
    }
    let (names, links) = ([a, b].map(|role| summary.name(role)), counted(summary.links[a][b], "link"));
    let about = format!("Between {} and {}: {links}. Odds at equal distance: {text}.", names[0], names[1]);
    ui.interact(place, ui.scope_id().with(("role cell", a, b)), Sense::hover()).on_hover_text(about);
}
