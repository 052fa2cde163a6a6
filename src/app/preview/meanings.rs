//! What the links mean: two sides, directions, weights, times and kinds.

use egui::Ui;
use hyperlens_graph::Message;
use hyperlens_read::{Preview, ReadOptions};
use hyperlens_scene::text::shortened;

use super::{columns, threshold};
use crate::app::widgets::{choice, section};

pub(super) fn show(ui: &mut Ui, preview: &Preview, options: &mut ReadOptions) {
    section(ui, "What the links mean");
    // In a list of links, the menus above the columns pick these.
    let picks_values = !columns::hold_all_values(preview);
    ui.horizontal(|ui| {
        let was_found = preview.report.as_ref().is_some_and(|report| report.sides.is_some());
        let mut is_two_mode = options.two_mode.unwrap_or(was_found && !options.directed);
        let help = "As with drugs and targets. Only links from the one kind to the other are predicted.";
        if ui.checkbox(&mut is_two_mode, "Two kinds of node").on_hover_text(help).changed() {
            options.two_mode = Some(is_two_mode);
        }
        let help = "Each link leads from its first end to its second, and the reverse of a seen link can be predicted.";
        ui.checkbox(&mut options.directed, "Links have a direction").on_hover_text(help);
        if picks_values && (!preview.link_columns.is_empty() || options.weight.is_some()) {
            ui.add_space(12.0);
            ui.label("Weight");
            let columns =
                preview.link_columns.iter().map(|column| (Some(column.name.clone()), column.name.as_str(), ""));
            choice(ui, "Weight", &mut options.weight, [(None, "none", "")].into_iter().chain(columns))
                .on_hover_text("The strength of each link. It informs blend, and strong links are drawn wider.");
        }
    });
    if picks_values && (!preview.time_columns.is_empty() || options.time.is_some()) && options.earlier.is_empty() {
        ui.horizontal(|ui| times(ui, preview, options));
    }
    kinds(ui, preview, options, picks_values);
    let asks_for_order = |refusal: &Message| refusal.flags().any(|flag| flag == "day-first");
    if options.day_first.is_some() || preview.refusal.as_ref().is_some_and(asks_for_order) {
        ui.horizontal(|ui| {
            ui.label("3/4 is");
            ui.radio_value(&mut options.day_first, Some(true), "3 April");
            ui.radio_value(&mut options.day_first, Some(false), "March 4");
        });
    }
    threshold::show(ui, preview, &mut options.conditions);
}

/// Offers the value that seems to hold the links' kinds. Once they have kinds, the nodes can be given some too.
fn kinds(ui: &mut Ui, preview: &Preview, options: &mut ReadOptions, picks_values: bool) {
    let Some(report) = &preview.report else { return };
    let help = "Each kind gets a colour and can be predicted by itself, with all kinds as evidence.";
    let likely = options.types.clone().or(report.likely_kind.clone());
    if likely.is_none() && (!picks_values || preview.kind_columns.is_empty()) {
        return;
    }
    ui.horizontal(|ui| {
        if let Some(column) = likely.filter(|_| !picks_values) {
            let mut is_used = options.types.is_some();
            ui.checkbox(&mut is_used, format!("“{}” gives each link's kind", shortened(&column, 24)))
                .on_hover_text(help);
            options.types = is_used.then_some(column);
        } else {
            ui.label("Kind of each link");
            let columns = preview.kind_columns.iter().map(|name| (Some(name.clone()), name.as_str(), ""));
            choice(ui, "Kind of link", &mut options.types, [(None, "all alike", "")].into_iter().chain(columns))
                .on_hover_text(help);
        }
        if options.types.is_some() {
            ui.add_space(12.0);
            ui.label("Kind of each node");
            let special = [
                (None, "as found", ""),
                (Some("prefix".into()), "name's prefix", "As in Gene::TP53."),
                (Some("none".into()), "all alike", ""),
            ];
            let attributes = preview.node_attributes.iter().map(|name| (Some(name.clone()), name.as_str(), ""));
            choice(ui, "Kind of node", &mut options.node_types, special.into_iter().chain(attributes)).on_hover_text(
                "Each kind gets a shape, and links are predicted only between kinds that some link joins.",
            );
        }
    });
}

fn times(ui: &mut Ui, preview: &Preview, options: &mut ReadOptions) {
    ui.label("When each link was seen");
    let columns = preview.time_columns.iter().map(|name| (Some(name.clone()), name.as_str(), ""));
    choice(ui, "Time", &mut options.time, [(None, "not known", "")].into_iter().chain(columns))
        .on_hover_text("With times, blend learns how links really arrive, and its chances are a forecast.");
}
