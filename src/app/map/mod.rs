//! The Map workspace: the open network, its embedding and its predicted links.
//!
//! The `Document` is the state. It runs the embedder for its `Embedding`, and keeps the undo history and the user's
//! annotations. Once there is a map, its `Rankings` and `Details` follow the user's choices, `Focus` and `selection/`.
//! The `MapPanel` draws `controls.rs` on the left (or `why.rs` while a pair is picked), the disk in the middle, and
//! `results.rs` with a `table/` on the right. `exports.rs` turns what is shown into files and a command, `kinds.rs`
//! picks the kind of link to predict, `new_node.rs` is the dialog that adds a node, and `testing.rs` takes in the
//! results of tests.

mod controls;
mod details;
mod document;
mod embedding;
mod exports;
mod focus;
mod kinds;
mod new_node;
mod node_card;
mod rankings;
mod results;
mod selection;
mod table;
mod testing;
mod trust;
mod why;

use egui::Ui;
use hyperlens_graph::Link;
use hyperlens_scene::disk::{Disk, Guess, Marks};

use super::command::Outbox;
use super::disk_view::DiskView;
use super::preferences::Preferences;
use super::widgets::{self, empty_state};
pub(super) use details::NodeListing;
pub(super) use document::{Document, Snapshot};
pub(super) use focus::{Focus, Tab};
pub(super) use new_node::NewNodeDialog;
use selection::card::SelectionCard;
use selection::menu::SelectMenu;
pub(super) use selection::{Limit, Pick};
use table::LinkTable;

/// The share of the window's width that the table starts with: more for long names, but never so much that the disk
/// is left with under two fifths.
const TABLE_SHARES: (f32, f32) = (0.32, 0.38);

pub(super) struct MapPanel {
    pub disk: DiskView,
    table: LinkTable,
    table_fills_window: bool,
    select_menu: SelectMenu,
    selection_card: SelectionCard,
    /// The pair that the disk last zoomed in on, and whether its routes were shown.
    framed: Option<(Link, bool)>,
    had_selection: bool,
}

impl Default for MapPanel {
    fn default() -> Self {
        let (table, table_fills_window, select_menu, selection_card, framed, had_selection) = Default::default();
        let disk = DiskView::selecting_parts();
        Self { disk, table, table_fills_window, select_menu, selection_card, framed, had_selection }
    }
}

impl MapPanel {
    pub fn show(&mut self, ui: &mut Ui, outbox: &Outbox, preferences: &Preferences, document: &Document) {
        let fills_window = self.table_fills_window;
        if let Some(pair) = document.focus.pair {
            widgets::controls_panel(ui, "why", |ui| why::show(ui, outbox, document, pair));
        } else if !fills_window {
            widgets::controls_panel(ui, "map", |ui| self.left_panel(ui, outbox, preferences, document));
        }
        let share = table::width_for_names(&document.embedding.atlas) / ui.ctx().content_rect().width();
        let share = share.clamp(TABLE_SHARES.0, TABLE_SHARES.1);
        let results = |ui: &mut Ui| results::show(ui, outbox, document, &mut self.table, &mut self.table_fills_window);
        if fills_window {
            return widgets::chart_panel(ui, results);
        }
        widgets::results_panel(ui, &format!("predictions {:.0}", 30.0 * share), share, results);
        widgets::middle_panel(ui, |ui| self.middle_panel(ui, outbox, preferences, document));
    }

    fn left_panel(&mut self, ui: &mut Ui, outbox: &Outbox, preferences: &Preferences, document: &Document) {
        controls::network(ui, outbox, document);
        self.select_menu.show(ui, outbox, document);
        if let Some(selection) = document.selection() {
            self.selection_card.show(ui, outbox, document, selection, &mut self.disk);
        }
        document.focus.node.into_iter().for_each(|node| node_card::show(ui, outbox, document, node));
        // Under a card, the controls come and go with it, and would otherwise take over each other's state.
        ui.scope_builder(egui::UiBuilder::new().scope_id(egui::Id::unique("map controls")), |ui| {
            controls::picture(ui, outbox, preferences, document, &mut self.disk);
            controls::roles(ui, outbox, document);
            controls::embedding(ui, outbox, document);
        });
    }

    fn middle_panel(&mut self, ui: &mut Ui, outbox: &Outbox, preferences: &Preferences, document: &Document) {
        let (timeline, focus) = (&document.embedding.timeline, document.focus);
        timeline.show(ui, outbox, preferences.playback_speed);
        let Some(pose) = timeline.pose() else {
            let (title, advice) = match document.embedder.is_running() {
                true => ("Finding the communities", "The hubs appear first, and the other nodes follow in layers."),
                false => ("No map yet", "Press Embed, on the left."),
            };
            return empty_state(ui, title, advice, |_| {});
        };
        let pose = pose.with_moved(document.rankings.placed_new_node());
        let (mut disk, mut marks) = (Disk::new(document.embedding.atlas.clone(), pose), Marks::default());
        (disk.look, disk.kinds.stressed) = (preferences.look, document.choices.kind);
        marks.selected = focus.node.filter(|_| timeline.is_at_end());
        if let Some(selection) = document.selection().filter(|_| timeline.is_at_end()) {
            (disk.highlight, marks.region) = (Some(selection.part.clone()), selection.region());
            if disk.look.labels && focus.node.is_none() && focus.pair.is_none() {
                marks.named = selection.core().into();
            }
        }
        if let Some(listing) = document.listed().filter(|_| timeline.shows_result()) {
            let guess = |row| match listing.study.guess(row) {
                (link, _) if document.tab == Tab::Doubted => (link, Guess::Doubted),
                guess => guess,
            };
            marks.guesses = self.table.rows(listing, document).take(preferences.drawn_predictions).map(guess).collect();
            marks.cloud = listing.cloud.clone();
        }
        if timeline.shows_result() {
            (marks.pair, disk.is_muted) = (focus.pair.or(self.table.pointed_at), focus.pair.is_some());
            let explanation = document.details.explanation_of(focus.pair);
            explanation.iter().for_each(|explanation| explanation.mark(&mut marks, focus.shows_routes));
            self.follow_with_camera(document, explanation.is_some());
        }
        self.disk.show(ui, outbox, disk, marks, timeline.caption());
    }

    /// Zooms in on a pair once it is explained, and out again when it or the selection is gone.
    fn follow_with_camera(&mut self, document: &Document, is_explained: bool) {
        let wanted = document.focus.pair.map(|pair| (pair, document.focus.shows_routes));
        let has_selection = document.selection().is_some();
        let is_cleared = std::mem::replace(&mut self.had_selection, has_selection) && !has_selection;
        if wanted != self.framed && is_explained {
            self.disk.frame_marks();
            self.framed = wanted;
        } else if self.framed.take_if(|_| wanted.is_none()).is_some() || is_cleared {
            self.disk.zoom_out();
        }
    }
}
