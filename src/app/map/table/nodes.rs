//! The table of nodes. Its ticks are the selection.

use egui::{RichText, Ui};
use hyperlens_graph::{NodeId, counted};
use hyperlens_scene::text::{rounded, shortened, width_of};
use hyperlens_study::write::{NodeColumn, NodeTable, Value};

use super::parts::{self, HEADER_HEIGHT, NAME_SIZE, ROW_HEIGHT};
use crate::app::command::{Command, Outbox};
use crate::app::map::details::NodeRows;
use crate::app::map::{Document, NodeListing, Pick};
use crate::app::widgets::{empty_state, sides};

/// The number of rows at the top that set the widths of the columns.
const MEASURED_ROWS: usize = 30;
const WIDEST_COLUMN: f32 = 210.0;

/// A column as the window shows it.
struct Shown {
    column: NodeColumn,
    /// Its title in a file, by which a request names it.
    key: String,
    title: String,
    is_number: bool,
}

/// The columns in the order in which a person looks for them.
fn shown_columns(table: &NodeTable) -> Vec<Shown> {
    let shown = |(column, key): (NodeColumn, String)| {
        let (place, title, is_number) = match column {
            NodeColumn::Name => (0, "Node", false),
            NodeColumn::Label => (1, "Label", false),
            NodeColumn::Side => (2, "Kind", false),
            NodeColumn::Degree => (3, "Degree", true),
            NodeColumn::Region => (4, "Region", false),
            NodeColumn::Role => (4, "Role", true),
            NodeColumn::Radius => (5, "Radius", true),
            NodeColumn::Angle => (6, "Angle", true),
            NodeColumn::Attribute(place) => (7, &*key, table.network.attributes[place].numbers.is_some()),
        };
        (place, Shown { column, title: shortened(title, 24).into(), key, is_number })
    };
    let mut columns = Vec::from_iter(table.columns(true).into_iter().map(shown));
    columns.sort_by_key(|(place, _)| *place);
    columns.into_iter().map(|(_, shown)| shown).collect()
}

fn text_of(table: &NodeTable, node: NodeId, column: NodeColumn) -> String {
    match (column, table.value(node, column)) {
        (NodeColumn::Angle, Value::Number(angle)) => format!("{:.0}°", angle.to_degrees()),
        (NodeColumn::Radius, Value::Number(radius)) => format!("{radius:.1}"),
        (_, Value::Number(number)) => rounded(number),
        (_, Value::Count(count)) => count.to_string(),
        (_, Value::Text(text) | Value::Node(_, text)) => shortened(text, 200).into(),
        (_, Value::Empty) => String::new(),
    }
}

pub(in crate::app::map) fn show(
    ui: &mut Ui,
    outbox: &Outbox,
    document: &Document,
    listed: &NodeRows,
    fills_window: &mut bool,
) {
    let (embedding, NodeRows { rows, .. }) = (&document.embedding, listed);
    let Some(map) = &embedding.map else { return };
    let roles = embedding.roles.as_ref().map(|summary| &summary.roles);
    let table = NodeTable { roles, ..NodeTable::new(document.study().network(), map, embedding.regions.as_deref()) };
    outbox.edit(&document.node_listing, Command::ListNodes, |listing| {
        sides(
            ui,
            |ui| ui.weak(counted(rows.len(), "node")),
            |ui| {
                if !document.filter.trim().is_empty() && !rows.is_empty() {
                    outbox.on_click(ui.button("Select these"), Command::pick(Pick::Nodes(rows.clone()), false));
                }
                if document.selection().is_some() {
                    ui.checkbox(&mut listing.only_selected, "Only the selection");
                }
            },
        );
        parts::toolbar(ui, outbox, &document.filter, fills_window, |_| {});
        if rows.is_empty() {
            return empty_state(ui, "No rows", "No name or attribute matches the filter.", |_| {});
        }
        // A floating bar would not show that there are more columns.
        ui.spacing_mut().scroll = egui::style::ScrollStyle::thin();
        egui::ScrollArea::horizontal().show(ui, |ui| grid(ui, outbox, document, &table, rows, listing));
    });
}

fn grid(
    ui: &mut Ui,
    outbox: &Outbox,
    document: &Document,
    table: &NodeTable,
    rows: &[NodeId],
    listing: &mut NodeListing,
) {
    let columns = shown_columns(table);
    let mut builder = parts::builder(ui, ("nodes", columns.len())).column(egui_extras::Column::exact(18.0));
    for Shown { column, title, .. } in &columns {
        let widths = rows.iter().take(MEASURED_ROWS).map(|&node| width_of(&text_of(table, node, *column), NAME_SIZE));
        let width = widths.fold(width_of(title, 11.0) + 12.0, f32::max).min(WIDEST_COLUMN) + 6.0;
        builder = builder.column(egui_extras::Column::initial(width).at_least(24.0).resizable(true).clip(true));
    }
    let builder = builder.header(HEADER_HEIGHT, |mut header| {
        header.col(|_| {});
        for Shown { key, title, is_number, .. } in &columns {
            header.col(|ui| {
                let descending = (listing.sorted_by == *key).then_some(listing.descending);
                if parts::heading(ui, title, descending, !is_number)
                    .accessible_name(format!("Sort by {title}"))
                    .clicked()
                {
                    (listing.sorted_by, listing.descending) = (key.clone(), descending.map_or(*is_number, |old| !old));
                }
            });
        }
    });
    builder.body(|body| {
        body.rows(ROW_HEIGHT, rows.len(), |mut line| {
            let (node, mut is_clicked) = (rows[line.index()], false);
            let mut is_selected = document.selection().is_some_and(|selection| selection.part.nodes.contains(node));
            line.set_selected(document.focus.node == Some(node));
            line.col(|ui| {
                let tick =
                    ui.checkbox(&mut is_selected, "").accessible_name(format!("Select {}", table.network.name(node)));
                outbox.on_click(tick, Command::Pick(Pick::Toggle(node)));
            });
            for &Shown { column, is_number, .. } in &columns {
                line.col(|ui| match text_of(table, node, column) {
                    text if text.is_empty() || !ui.is_rect_visible(ui.max_rect()) => {}
                    text if is_number => parts::number(ui, RichText::new(text)),
                    text => is_clicked |= parts::name(ui, text.clone(), false).on_hover_text(text).clicked(),
                });
            }
            if is_clicked || line.response().clicked() {
                outbox.send(Command::Select(Some(node).filter(|_| document.focus.node != Some(node))));
            }
        });
    });
}
