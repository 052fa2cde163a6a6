//! The Map workspace: the open network, its embedding and its predicted links.
//!
//! The `Document` is the state. It runs the embedder, and keeps the undo history and the shortlist. Once there
//! is a map, its `Rankings` and `Details` follow the user's choices and `Focus`. The `MapPanel` draws
//! `controls.rs` on the left (or `why.rs` while a pair is picked), the disk in the middle, and `results.rs`
//! with the `table/` on the right. `exports.rs` turns what is shown into files and a command.

mod cards;
mod controls;
mod details;
mod document;
mod exports;
mod focus;
mod groups;
mod rankings;
mod results;
mod table;
mod trust;
mod why;

use egui::Ui;
use hyperlens_graph::Link;
use hyperlens_scene::disk::{Guess, Marks};

use super::command::Outbox;
use super::disk_view::DiskView;
use super::preferences::Preferences;
use super::widgets::{self, empty_state};
pub(super) use document::{Document, Snapshot, Tab};
pub(super) use focus::Focus;
use table::Table;

#[derive(Default)]
pub(super) struct MapPanel {
    pub disk: DiskView,
    table: Table,
    groups: groups::GroupForm,
    /// The pair that the disk last zoomed in on, and whether its routes were shown.
    framed: Option<(Link, bool)>,
}

impl MapPanel {
    pub fn show(&mut self, ui: &mut Ui, outbox: &Outbox, preferences: &Preferences, document: &Document) {
        let fills_window = self.table.fills_window;
        if let Some(pair) = document.focus.pair {
            widgets::controls_panel(ui, "why", |ui| why::show(ui, outbox, document, pair));
        } else if !fills_window {
            widgets::controls_panel(ui, "map", |ui| controls::show(ui, outbox, preferences, document, &mut self.disk));
        }
        // Long names start with a wider panel.
        let share =
            (table::width_for_names(&document.embedding.atlas) / ui.ctx().content_rect().width()).clamp(0.32, 0.46);
        let results = |ui: &mut Ui| results::show(ui, outbox, document, &mut self.groups, &mut self.table);
        if fills_window {
            return widgets::chart_panel(ui, results);
        }
        widgets::results_panel(ui, &format!("predictions {:.0}", 30.0 * share), share, results);
        widgets::middle_panel(ui, |ui| self.middle_panel(ui, outbox, preferences, document));
    }

    fn middle_panel(&mut self, ui: &mut Ui, outbox: &Outbox, preferences: &Preferences, document: &Document) {
        let (timeline, focus) = (&document.embedding.timeline, document.focus);
        timeline.show(ui, outbox);
        let Some(pose) = timeline.pose() else {
            let (title, advice) = match document.embedder.is_running() {
                true => ("Finding the communities", "The hubs appear first, and the other nodes follow in layers."),
                false => ("No map yet", "Press Embed, on the left."),
            };
            return empty_state(ui, title, advice, |_| {});
        };
        let mut marks = Marks { selected: focus.node, region: focus.region, ..Marks::default() };
        if let Some(listing) = document.listed().filter(|_| timeline.shows_result()) {
            let guess = |row| match listing.study.guess(row) {
                (link, _) if document.tab == Tab::Doubted => (link, Guess::Doubted),
                guess => guess,
            };
            marks.guesses = self.table.rows(listing, document).take(preferences.drawn_predictions).map(guess).collect();
            marks.cloud = listing.cloud.clone();
        }
        if timeline.shows_result() {
            marks.pair = focus.pair.or(self.table.pointed_at);
            let explanation = document.details.explanation_of(focus.pair);
            explanation.iter().for_each(|explanation| explanation.mark(&mut marks, focus.shows_routes));
            let wanted = focus.pair.map(|pair| (pair, focus.shows_routes));
            if wanted != self.framed && explanation.is_some() {
                self.disk.frame_marks();
                self.framed = wanted;
            } else if self.framed.take_if(|_| wanted.is_none()).is_some() {
                self.disk.zoom_out();
            }
        }
        self.disk.show(ui, outbox, preferences.look, &document.embedding.atlas, pose, marks);
    }
}
