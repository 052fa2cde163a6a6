//! The top rows of a table, with a menu of roles above each column.

use egui::{RichText, Ui};
use hyperlens_read::{Preview, ReadOptions, Role};
use hyperlens_scene::text::shortened;

use crate::app::widgets::{choice, hint, strong};

const SHOWN_ROWS: usize = 5;
/// A matrix may have thousands of columns, which all look alike.
const SHOWN_COLUMNS: usize = 40;

/// What the options call a column: its header, or else its number.
fn name_of(preview: &Preview, column: usize) -> String {
    let title = preview.header.get(column).filter(|title| !title.is_empty());
    title.cloned().unwrap_or((column + 1).to_string())
}

/// Whether every value of the links has a column, so that the menus of roles can pick the weight and the time.
pub(super) fn hold_all_values(preview: &Preview) -> bool {
    let count = preview
        .report
        .as_ref()
        .filter(|report| report.end_columns().is_some())
        .map_or(0, |report| report.columns.len());
    let has_a_column = |name: &String| (0..count.min(SHOWN_COLUMNS)).any(|column| name_of(preview, column) == *name);
    count > 0 && preview.time_columns.iter().all(has_a_column)
}

/// The columns of the ends: those that were chosen here, or else those that were read.
fn ends(preview: &Preview, options: &ReadOptions) -> Option<[usize; 2]> {
    let index = |column: &str| column.parse::<usize>().ok()?.checked_sub(1);
    let chosen = options.columns.as_ref().and_then(|[a, b]| Some([index(a)?, index(b)?]));
    chosen.or_else(|| preview.report.as_ref()?.end_columns())
}

/// The options come first, so that a menu shows a choice before the new preview is ready.
fn role_of(preview: &Preview, options: &ReadOptions, column: usize) -> Role {
    let (name, ends) = (Some(name_of(preview, column)), ends(preview, options));
    let read = preview.report.as_ref().and_then(|report| report.columns.get(column));
    match read.map_or(Role::Unused, |read| read.role) {
        _ if ends.is_some_and(|ends| ends[0] == column) => Role::FirstEnd,
        _ if ends.is_some_and(|ends| ends[1] == column) => Role::SecondEnd,
        _ if options.weight == name => Role::Weight,
        _ if options.time == name => Role::Time,
        _ if options.types == name => Role::Kind,
        role => role,
    }
}

/// The roles that a column can be given. An end is given up only by making another column that end.
fn offered(preview: &Preview, options: &ReadOptions, column: usize, role: Role) -> Vec<Role> {
    let name = name_of(preview, column);
    let mut roles = vec![Role::FirstEnd, Role::SecondEnd];
    roles.extend(preview.link_columns.iter().any(|numbers| numbers.name == name).then_some(Role::Weight));
    roles.extend((preview.time_columns.contains(&name) && options.earlier.is_empty()).then_some(Role::Time));
    roles.extend(preview.kind_columns.contains(&name).then_some(Role::Kind));
    roles.extend(
        matches!(role, Role::Weight | Role::Time | Role::Kind | Role::MarksNonLinks | Role::Entries)
            .then_some(Role::Unused),
    );
    roles.extend((!roles.contains(&role)).then_some(role));
    roles
}

fn assign(preview: &Preview, options: &mut ReadOptions, column: usize, [old, new]: [Role; 2]) {
    let name = name_of(preview, column);
    options.weight.take_if(|_| old == Role::Weight);
    options.time.take_if(|_| old == Role::Time);
    options.types.take_if(|_| old == Role::Kind);
    match new {
        Role::FirstEnd | Role::SecondEnd => {
            let (side, mut ends) = (usize::from(new == Role::SecondEnd), ends(preview, options).unwrap_or([0, 1]));
            if ends[1 - side] == column {
                ends.reverse();
            }
            ends[side] = column;
            options.columns = Some(ends.map(|end| (end + 1).to_string()));
            options.format = None;
        }
        Role::Weight => options.weight = Some(name),
        Role::Time => options.time = Some(name),
        Role::Kind => options.types = Some(name),
        _ if old == Role::Entries => options.ignored.push(name),
        _ => options.all_rows |= old == Role::MarksNonLinks,
    }
}

pub(super) fn show(ui: &mut Ui, preview: &Preview, options: &mut ReadOptions) {
    let count = preview.rows.iter().map(Vec::len).max().unwrap_or(0).min(SHOWN_COLUMNS);
    let roles: Vec<Role> = (0..count).map(|column| role_of(preview, options, column)).collect();
    let accent = ui.visuals().hyperlink_color;
    let titles = (0..count).map(|column| match preview.header.get(column).filter(|title| !title.is_empty()) {
        Some(title) => shortened(title, 20).into(),
        None => format!("column {}", column + 1),
    });
    let titles: Vec<String> = titles.collect();
    egui::ScrollArea::horizontal().auto_shrink([false, true]).show(ui, |ui| {
        egui::Grid::new("rows").striped(true).spacing([12.0, 0.0]).min_row_height(18.0).show(ui, |ui| {
            for (column, &role) in roles.iter().enumerate() {
                let mut chosen = role;
                let offers = offered(preview, options, column, role).into_iter();
                let name = format!("Role of {}", titles[column]);
                choice(ui, &name, &mut chosen, offers.map(|role| (role, role.description(), "")));
                if chosen != role {
                    assign(preview, options, column, [role, chosen]);
                }
            }
            ui.end_row();
            for (title, role) in titles.iter().zip(&roles) {
                let is_node = matches!(role, Role::FirstEnd | Role::SecondEnd | Role::RowNames | Role::Entries);
                ui.label(if is_node { strong(title).color(accent) } else { strong(title) });
            }
            ui.end_row();
            for row in preview.rows.iter().skip(preview.first_data_row).take(SHOWN_ROWS) {
                for (cell, role) in row.iter().zip(&roles) {
                    let text = RichText::new(shortened(cell, 22));
                    ui.label(if *role == Role::Unused { text.weak() } else { text });
                }
                ui.end_row();
            }
        });
        // The scroll bar floats, and would cover the last row.
        ui.add_space(6.0);
    });
    if hold_all_values(preview) && count > 2 {
        hint(ui, "The menu above a column makes it an end, or each link's weight, time or kind.");
    }
}
