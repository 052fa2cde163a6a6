//! The Map workspace: the open network, its embedding and its predicted links.
//!
//! The `Document` is the state. It runs the embedder, keeps the history, and has `Rankings` answer the user's choices
//! once there is a map. The `MapPanel` draws it: `controls.rs` on the left, the disk in the middle, and `results.rs`
//! with the groups, the `trust.rs` card, the node's card and the table on the right. `exports.rs` turns what is on show
//! into files and a command.

mod controls;
mod document;
mod exports;
mod groups;
mod node_card;
mod rankings;
mod results;
mod table;
mod trust;

use egui::Ui;

use super::command::Outbox;
use super::disk_view::DiskView;
use super::preferences::Preferences;
use super::widgets::{self, empty_state};
use crate::scene::disk::Marks;
pub(super) use document::Document;
use table::Table;

#[derive(Default)]
pub(super) struct MapPanel {
    pub disk: DiskView,
    table: Table,
    groups: groups::GroupForm,
}

impl MapPanel {
    pub fn show(&mut self, ui: &mut Ui, outbox: &Outbox, preferences: &Preferences, document: &Document) {
        widgets::controls_panel(ui, |ui| controls::show(ui, outbox, preferences, document, &mut self.disk));
        widgets::results_panel(ui, "predictions", 0.32, |ui| {
            results::show(ui, outbox, document, &mut self.groups, &mut self.table)
        });
        widgets::stage(ui, |ui| self.stage(ui, outbox, preferences, document));
    }

    fn stage(&mut self, ui: &mut Ui, outbox: &Outbox, preferences: &Preferences, document: &Document) {
        let timeline = &document.embedding.timeline;
        timeline.show(ui, outbox);
        let Some(pose) = timeline.pose() else {
            let (title, advice) = match document.embedder.is_running() {
                true => ("Finding the communities", "The hubs appear first, and the other nodes follow in layers."),
                false => ("No map yet", "Press Embed, on the left."),
            };
            return empty_state(ui, title, advice, |_| {});
        };
        let mut marks = Marks { selected: document.selected, ..Marks::default() };
        if let Some(listing) = document.listed().filter(|_| timeline.shows_result()) {
            let rows = self.table.rows(listing, document).take(preferences.drawn_predictions);
            marks.guesses = rows.map(|row| listing.study.guess(row)).collect();
            marks.pair = self.table.pointed_at.or(self.table.chosen);
            marks.cloud = listing.cloud.clone();
        }
        if self.disk.show(ui, outbox, preferences.look, &document.embedding.atlas, pose, marks) {
            self.table.chosen = None;
        }
    }
}
