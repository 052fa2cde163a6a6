//! The table of links. Names get the room that they need first, and optional columns get the rest.

use std::cmp::Ordering;
use std::collections::HashMap;
use std::sync::{Arc, Weak};

use egui::{Button, Ui};
use egui_extras::TableBuilder;
use hyperlens_engine::predict::Prediction;
use hyperlens_graph::Link;
use hyperlens_read::guarded;
use hyperlens_scene::disk::Atlas;
use hyperlens_scene::text::width_of;
use hyperlens_study::{Annotations, Mark, Tally, names_match};

use super::cells;
use super::column::{Column, Row};
use super::parts::{self, GAP, HEADER_HEIGHT, NAME_SIZE, ROW_HEIGHT, TALL_ROW_HEIGHT};
use crate::app::command::{Command, Outbox};
use crate::app::map::rankings::Listing;
use crate::app::map::{Document, Focus, Tab};
use crate::app::widgets::{empty_state, menu_item};

/// The number of rows at the top that set the widths of the columns.
const MEASURED_ROWS: usize = 100;
const NOTE_WIDTH: f32 = 90.0;

/// The width of a panel in which nearly all names of this network fit.
pub(in crate::app::map) fn width_for_names(atlas: &Atlas) -> f32 {
    2.0 * NAME_SIZE * atlas.name_width + 175.0
}

#[derive(Clone, PartialEq, Default)]
struct Arrangement {
    filter: String,
    sorted_by: Column,
    descending: bool,
}

/// The selected row, as it was last drawn.
struct SelectedRow {
    pair: Link,
    /// The y coordinate of its top on the screen.
    height: f32,
    listing: Weak<Listing>,
    geometry: Geometry,
}

/// The columns with their widths, and the height on the screen at which the rows begin.
type Geometry = (Vec<(Column, u32)>, f32);

#[derive(Default)]
pub(in crate::app::map) struct LinkTable {
    /// The row that has the keyboard's focus.
    pub pointed_at: Option<Link>,
    arrangement: Arrangement,
    /// Whether the user has switched a column on or off.
    overrides: HashMap<Column, bool>,
    /// The ranks of the rows shown, and what they were worked out from.
    order: Vec<usize>,
    ordered: Option<(Arc<Listing>, Arrangement, Arc<Annotations>)>,
    tally: Tally,
    measured_widths: HashMap<Column, f32>,
    selected_row: Option<SelectedRow>,
}

impl LinkTable {
    fn arrange(&mut self, listing: &Arc<Listing>, document: &Document) {
        self.arrangement.filter.clone_from(&document.filter);
        let is_unchanged = |(list, order, marks): &(_, Arrangement, _)| {
            Arc::ptr_eq(list, listing) && *order == self.arrangement && Arc::ptr_eq(marks, &document.annotations)
        };
        if self.ordered.as_ref().is_some_and(is_unchanged) {
            return;
        }
        let (Arrangement { sorted_by: column, descending, .. }, predictions) =
            (&self.arrangement, &listing.ranking.predictions);
        let rows = (0..predictions.len()).map(|rank| Row { rank, listing, document });
        let key = |row: Row| {
            let words = column.is_text().then(|| row.text(*column).to_lowercase());
            let number = words.as_ref().and_then(|words| words.parse().ok());
            (number.or(row.number(*column)).unwrap_or(f64::INFINITY), words, row.rank)
        };
        let passes = names_match(&document.filter, listing.study.network());
        let (is_tested, are_predictions) =
            (document.tested_pairs(), matches!(document.tab, Tab::Predicted | Tab::Nodes));
        let is_shown = |row: &Row| passes(row.link()) && !(are_predictions && is_tested(row.link()));
        let mut keys: Vec<_> = rows.clone().filter(is_shown).map(key).collect();
        let directed = |order: Ordering| if *descending { order.reverse() } else { order };
        keys.sort_by(|a, b| directed(a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1))));
        self.order = keys.into_iter().map(|(.., rank)| rank).collect();
        self.tally = Tally::of(
            &listing.study,
            &document.annotations.shortlist,
            self.order.iter().map(|&rank| &predictions[rank]),
        );
        let widest = |column: Column| {
            rows.clone().take(MEASURED_ROWS).map(|row| width_of(&row.text(column), NAME_SIZE)).fold(50.0, f32::max)
        };
        let names =
            [Column::Source, Column::Target, Column::Partner, Column::Kind].map(|column| (column, widest(column)));
        let rank_width = width_of(&predictions.len().to_string(), 11.0).max(Column::Rank.describe().2);
        self.measured_widths = names.into_iter().chain([(Column::Rank, rank_width)]).collect();
        self.ordered = Some((listing.clone(), self.arrangement.clone(), document.annotations.clone()));
    }

    /// The expected and confirmed counts of the rows that pass the filter.
    pub fn tally(&mut self, listing: &Arc<Listing>, document: &Document) -> Tally {
        self.arrange(listing, document);
        self.tally
    }

    /// The rows shown, from the top.
    pub fn rows<'a>(&mut self, listing: &'a Arc<Listing>, document: &Document) -> impl Iterator<Item = &'a Prediction> {
        self.arrange(listing, document);
        self.order.iter().map(|&rank| &listing.ranking.predictions[rank])
    }

    /// The columns among `all` that fit into `room`, with their widths.
    fn layout(&self, all: &[Column], room: f32) -> Vec<(Column, f32)> {
        let need = |column: Column| match self.measured_widths.get(&column) {
            Some(&width) => width,
            None if column.is_text() => NOTE_WIDTH,
            None => column.describe().2,
        };
        let is_required = |column: &Column| self.overrides.get(column).copied().unwrap_or(!column.is_optional());
        let mut spare =
            room - all.iter().filter(|column| is_required(column)).map(|&column| need(column) + GAP).sum::<f32>();
        let mut fits = |column: &Column| {
            let fits = !self.overrides.contains_key(column) && need(*column) + GAP <= spare;
            spare -= if fits { need(*column) + GAP } else { 0.0 };
            fits
        };
        let shown: Vec<Column> = all.iter().copied().filter(|column| is_required(column) || fits(column)).collect();
        let words: f32 = shown.iter().filter(|column| column.is_text()).map(|&column| need(column)).sum();
        let stretch = ((words + spare) / words).max(0.1);
        let width = |column: Column| need(column) * if column.is_text() { stretch } else { 1.0 };
        shown.into_iter().map(|column| (column, width(column))).collect()
    }

    /// The scroll offset that keeps the selected row in place, if the list or its geometry has changed.
    fn offset_to_hold_selection(
        &mut self,
        listing: &Arc<Listing>,
        document: &Document,
        geometry: &Geometry,
        row_height: f32,
    ) -> Option<f32> {
        let SelectedRow { pair, height, listing: old_listing, geometry: old_geometry } = self.selected_row.take()?;
        if document.focus.pair != Some(pair)
            || (old_listing.ptr_eq(&Arc::downgrade(listing)) && old_geometry == *geometry)
        {
            return None;
        }
        let place = self.order.iter().position(|&rank| Row { rank, listing, document }.link() == pair)?;
        Some((place as f32 * row_height - (height - geometry.1)).max(0.0))
    }

    pub fn show(
        &mut self,
        ui: &mut Ui,
        outbox: &Outbox,
        listing: &Arc<Listing>,
        document: &Document,
        fills_window: &mut bool,
    ) {
        self.arrange(listing, document);
        self.pointed_at = None;
        if listing.ranking.predictions.is_empty() {
            let advice = match document.tab {
                Tab::Shortlist => "Star a link in one of the other lists.",
                _ => "No unlinked pair is left to predict here.",
            };
            *fills_window = false;
            return empty_state(ui, "No rows", advice, |_| {});
        }
        let columns = self.layout(&Column::all_of(listing, document), ui.available_width() - 6.0);
        let shown: Vec<Column> = columns.iter().map(|column| column.0).collect();
        parts::toolbar(ui, outbox, &document.filter, fills_window, |ui| {
            ui.menu_button("Columns", |ui| self.columns_menu(ui, &shown, listing, document));
        });
        if self.order.is_empty() {
            return empty_state(ui, "No rows", "No listed name matches the filter.", |_| {});
        }
        let is_cut = |&(column, width): &(Column, f32)| {
            column.is_text() && self.measured_widths.get(&column).is_some_and(|&need| width < 0.9 * need)
        };
        let row_height = if columns.iter().any(is_cut) { TALL_ROW_HEIGHT } else { ROW_HEIGHT };
        let widths = columns.iter().map(|&(column, width)| (column, width as u32)).collect();
        let geometry: Geometry = (widths, ui.cursor().top() + HEADER_HEIGHT);
        let offset = self.offset_to_hold_selection(listing, document, &geometry, row_height);
        let mut table = offset.into_iter().fold(parts::builder(ui, &geometry.0), TableBuilder::vertical_scroll_offset);
        for &(column, width) in &columns {
            let is_fixed = matches!(column, Column::Rank | Column::Star) || Some(&column) == shown.last();
            let sizing = egui_extras::Column::initial(width).at_least(width.min(24.0));
            table = table.column(sizing.resizable(!is_fixed).clip(true));
        }
        let table = table.header(HEADER_HEIGHT, |mut header| {
            shown.iter().for_each(|&column| drop(header.col(|ui| self.heading(ui, column, listing, document))));
        });
        let mut chosen = None;
        let scrolled = table.body(|body| {
            body.rows(row_height, self.order.len(), |mut line| {
                let (row, mut input) =
                    (Row { rank: self.order[line.index()], listing, document }, cells::RowInput::default());
                let is_chosen = document.focus.pair == Some(row.link());
                line.set_selected(is_chosen);
                shown.iter().for_each(|&column| {
                    drop(line.col(|ui| cells::show(ui, outbox, row, column, *fills_window, &mut input)))
                });
                self.pointed_at = self.pointed_at.or(input.has_focus.then(|| row.link()));
                chosen = chosen.or(is_chosen.then(|| (row.link(), line.index())));
                if input.is_clicked || line.response().clicked() {
                    outbox.send(Command::Focus(Focus { pair: (!is_chosen).then(|| row.link()), ..document.focus }));
                }
            });
        });
        // The place is computed, because a row's own response is a frame behind.
        self.selected_row = chosen.map(|(pair, place)| {
            let height = geometry.1 + place as f32 * row_height - scrolled.state.clamped_offset().y;
            SelectedRow { pair, height, listing: Arc::downgrade(listing), geometry }
        });
    }

    fn columns_menu(&mut self, ui: &mut Ui, shown: &[Column], listing: &Listing, document: &Document) {
        ui.spacing_mut().item_spacing.y = 2.0;
        let all = Column::all_of(listing, document);
        let always_shown = [Column::Rank, Column::Source, Column::Target, Column::Partner];
        for &column in all.iter().filter(|column| !always_shown.contains(column)) {
            let mut is_shown = shown.contains(&column);
            if menu_item(ui, egui::Checkbox::new(&mut is_shown, column.title(listing))).changed() {
                self.overrides.insert(column, is_shown);
            }
        }
        ui.separator();
        self.copy_item(ui, "Copy the table", shown, listing, document);
        ui.menu_button("Copy a column", |ui| {
            for &column in &all {
                self.copy_item(ui, &format!("Copy {}", column.title(listing)), &[column], listing, document);
            }
        });
    }

    /// A menu entry that copies `columns` of the listed rows, separated by tabs for a spreadsheet.
    fn copy_item(&self, ui: &mut Ui, name: &str, columns: &[Column], listing: &Listing, document: &Document) {
        if menu_item(ui, Button::new(name)).clicked() {
            let line = |text: &dyn Fn(Column) -> String| {
                columns.iter().map(|&column| guarded(text(column))).collect::<Vec<_>>().join("\t") + "\n"
            };
            let rows =
                self.order.iter().map(|&rank| line(&|column| Row { rank, listing, document }.text(column).into()));
            let heading = (columns.len() > 1).then(|| line(&|column| column.title(listing).into()));
            ui.ctx().copy_text(heading.into_iter().chain(rows).collect());
        }
    }

    fn heading(&mut self, ui: &mut Ui, column: Column, listing: &Listing, document: &Document) {
        let (name, Arrangement { sorted_by, descending, .. }) = (column.title(listing), self.arrangement.clone());
        let is_left =
            column.is_text() || matches!(column, Column::Rank | Column::Star | Column::Confirmed | Column::Result);
        if column == Column::Result {
            ui.add_space(cells::RESULT_INDENT);
        }
        let button = match column {
            Column::Star => cells::mark_button(ui, (sorted_by == column).then_some(Mark::Starred)),
            _ => parts::heading(ui, &name, (sorted_by == column).then_some(descending), is_left),
        };
        let button = button.accessible_name(format!("Sort by {name}")).on_hover_text(column.describe().1);
        button.context_menu(|ui| self.copy_item(ui, "Copy this column", &[column], listing, document));
        if button.clicked() {
            let best_is_highest = !column.is_text() && !matches!(column, Column::Rank | Column::Distance);
            (self.arrangement.sorted_by, self.arrangement.descending) =
                (column, if sorted_by == column { !descending } else { best_is_highest });
            ui.ctx().request_repaint();
        }
    }
}
