//! The table of links, which can be sorted, filtered, trimmed and copied.
//!
//! Names get the room that they need first, and the lesser columns give way. `column.rs` says what each column holds, and
//! `cells.rs` draws it.

mod cells;
mod column;

use std::cmp::Ordering;
use std::collections::HashMap;
use std::sync::{Arc, Weak};

use egui::{Align, Button, Layout, RichText, Sense, Ui};
use egui_extras::TableBuilder;
use hyperlens_engine::predict::Prediction;
use hyperlens_graph::Link;
use hyperlens_read::guarded;
use hyperlens_scene::disk::Atlas;
use hyperlens_scene::text::width_of;
use hyperlens_study::{Mark, Tally, names_match};

use super::rankings::Listing;
use super::{Document, Focus, Tab};
use crate::app::command::{Command, Outbox};
use crate::app::theme;
use crate::app::widgets::{empty_state, menu_item};
use column::{Column, Row};
pub(super) use column::{end_titles, percent};

const ROW_HEIGHT: f32 = 22.0;
const HEADER_HEIGHT: f32 = ROW_HEIGHT + 2.0;
const GAP: f32 = 5.0;
/// Names are measured at this size, which makes up for a generous measure.
const NAME_SIZE: f32 = 12.2;
/// The first so many rows set the widths.
const MEASURED_ROWS: usize = 100;
const NOTE_WIDTH: f32 = 90.0;

/// The width of a panel in which nearly all names of this network fit.
pub(super) fn room_for(atlas: &Atlas) -> f32 {
    2.0 * NAME_SIZE * atlas.name_width + 175.0
}

#[derive(Clone, PartialEq, Default)]
struct Arrangement {
    filter: String,
    sorted_by: Column,
    descending: bool,
}

/// The selected row, as it was last drawn.
struct Anchor {
    pair: Link,
    /// On the screen.
    height: f32,
    listing: Weak<Listing>,
    frame: Frame,
}

/// The columns with their widths, and the height on the screen at which the rows begin.
type Frame = (Vec<(Column, u32)>, f32);

#[derive(Default)]
pub(super) struct Table {
    /// The row that has the keyboard's focus.
    pub pointed_at: Option<Link>,
    pub fills_window: bool,
    arrangement: Arrangement,
    /// The user's word on whether a column is shown.
    wishes: HashMap<Column, bool>,
    /// The ranks of the rows on show, and what they were worked out from.
    order: Vec<usize>,
    ordered: Option<(Arc<Listing>, Arrangement)>,
    tally: Tally,
    measured_widths: HashMap<Column, f32>,
    anchor: Option<Anchor>,
}

impl Table {
    fn arrange(&mut self, listing: &Arc<Listing>, document: &Document) {
        self.arrangement.filter.clone_from(&document.filter);
        if self
            .ordered
            .as_ref()
            .is_some_and(|(known, arrangement)| Arc::ptr_eq(known, listing) && *arrangement == self.arrangement)
        {
            return;
        }
        let (Arrangement { sorted_by: column, descending, .. }, predictions) =
            (&self.arrangement, &listing.ranking.predictions);
        let rows = (0..predictions.len()).map(|rank| Row { rank, listing, document });
        let key = |row: Row| {
            let words = column.holds_words().then(|| row.text(*column).to_lowercase());
            let number = words.as_ref().and_then(|words| words.parse().ok());
            (number.or(row.number(*column)).unwrap_or(f64::INFINITY), words, row.rank)
        };
        let passes = names_match(&document.filter, listing.study.network());
        let mut keys: Vec<_> = rows.clone().filter(|row| passes(row.link())).map(key).collect();
        let turned = |order: Ordering| if *descending { order.reverse() } else { order };
        keys.sort_by(|a, b| turned(a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1))));
        self.order = keys.into_iter().map(|(.., rank)| rank).collect();
        self.tally = Tally::of(&listing.study, self.order.iter().map(|&rank| &predictions[rank]));
        let widest = |column: Column| {
            rows.clone().take(MEASURED_ROWS).map(|row| width_of(&row.text(column), NAME_SIZE)).fold(50.0, f32::max)
        };
        self.measured_widths =
            [Column::Source, Column::Target, Column::Partner].map(|column| (column, widest(column))).into();
        self.measured_widths
            .insert(Column::Rank, width_of(&predictions.len().to_string(), 11.0).max(Column::Rank.describe().2));
        self.ordered = Some((listing.clone(), self.arrangement.clone()));
    }

    /// Of the rows on show.
    pub fn tally(&mut self, listing: &Arc<Listing>, document: &Document) -> Tally {
        self.arrange(listing, document);
        self.tally
    }

    /// The rows on show, from the top.
    pub fn rows<'a>(
        &'a mut self,
        listing: &'a Arc<Listing>,
        document: &Document,
    ) -> impl Iterator<Item = &'a Prediction> {
        self.arrange(listing, document);
        self.order.iter().map(|&rank| &listing.ranking.predictions[rank])
    }

    /// Those of `all` that are shown in this much `room`, with their widths.
    fn layout(&self, all: &[Column], room: f32) -> Vec<(Column, f32)> {
        let need = |column: Column| match self.measured_widths.get(&column) {
            Some(&width) => width,
            None if column.holds_words() => NOTE_WIDTH,
            None => column.describe().2,
        };
        let is_sure = |column: &Column| self.wishes.get(column).copied().unwrap_or(!column.gives_way());
        let mut spare =
            room - all.iter().filter(|column| is_sure(column)).map(|&column| need(column) + GAP).sum::<f32>();
        let mut fits = |column: &Column| {
            let fits = !self.wishes.contains_key(column) && need(*column) + GAP <= spare;
            spare -= if fits { need(*column) + GAP } else { 0.0 };
            fits
        };
        let shown: Vec<Column> = all.iter().copied().filter(|column| is_sure(column) || fits(column)).collect();
        let words: f32 = shown.iter().filter(|column| column.holds_words()).map(|&column| need(column)).sum();
        let stretch = ((words + spare) / words).max(0.1);
        shown
            .into_iter()
            .map(|column| (column, need(column) * if column.holds_words() { stretch } else { 1.0 }))
            .collect()
    }

    /// When the list or its frame has changed, the scroll that leaves the selected row where it was.
    fn offset_to_hold_selection(&mut self, listing: &Arc<Listing>, document: &Document, frame: &Frame) -> Option<f32> {
        let Anchor { pair, height, listing: old_listing, frame: old_frame } = self.anchor.take()?;
        if document.focus.pair != Some(pair) || (old_listing.ptr_eq(&Arc::downgrade(listing)) && old_frame == *frame) {
            return None;
        }
        let place = self.order.iter().position(|&rank| Row { rank, listing, document }.link() == pair)?;
        Some((place as f32 * ROW_HEIGHT - (height - frame.1)).max(0.0))
    }

    pub fn show(&mut self, ui: &mut Ui, outbox: &Outbox, listing: &Arc<Listing>, document: &Document) {
        self.arrange(listing, document);
        self.pointed_at = None;
        if listing.ranking.predictions.is_empty() {
            let advice = if document.tab == Tab::Shortlist {
                "Star a link in one of the other lists."
            } else {
                "No unlinked pair is left to predict."
            };
            self.fills_window = false;
            return empty_state(ui, "No rows", advice, |_| {});
        }
        let (all, room) = (Column::all_of(listing, document), ui.available_width() - 6.0);
        let columns = self.layout(&all, room);
        let shown: Vec<Column> = columns.iter().map(|column| column.0).collect();
        self.tools(ui, outbox, (&all, &shown), listing, document);
        if self.order.is_empty() {
            return empty_state(ui, "No rows", "No listed name matches the filter.", |_| {});
        }
        ui.spacing_mut().item_spacing = egui::vec2(GAP, 0.0);
        ui.spacing_mut().button_padding.x = 0.0;
        ui.visuals_mut().widgets.noninteractive.bg_stroke.color = ui.visuals().faint_bg_color;
        let widths = columns.iter().map(|&(column, width)| (column, width as u32)).collect();
        let frame: Frame = (widths, ui.cursor().top() + HEADER_HEIGHT);
        let offset = self.offset_to_hold_selection(listing, document, &frame);
        // The user's own widths last for as long as the same columns have the same room.
        let table = TableBuilder::new(ui).id_salt(&frame.0);
        let table = table.striped(true).sense(Sense::CLICK).auto_shrink(false).min_scrolled_height(0.0);
        let table = offset.into_iter().fold(table, TableBuilder::vertical_scroll_offset);
        let table =
            columns.iter().fold(table.cell_layout(Layout::left_to_right(Align::Center)), |table, &(column, width)| {
                let is_fixed = matches!(column, Column::Rank | Column::Star) || Some(&column) == shown.last();
                table.column(
                    egui_extras::Column::initial(width).at_least(width.min(24.0)).resizable(!is_fixed).clip(true),
                )
            });
        let table = table.header(HEADER_HEIGHT, |mut header| {
            shown.iter().for_each(|&column| drop(header.col(|ui| self.heading(ui, column, listing, document))));
        });
        let mut chosen = None;
        let scrolled = table.body(|body| {
            body.rows(ROW_HEIGHT, self.order.len(), |mut line| {
                let (row, mut touch) =
                    (Row { rank: self.order[line.index()], listing, document }, cells::Touch::default());
                let is_chosen = document.focus.pair == Some(row.link());
                line.set_selected(is_chosen);
                shown.iter().for_each(|&column| {
                    drop(line.col(|ui| cells::show(ui, outbox, row, column, self.fills_window, &mut touch)))
                });
                self.pointed_at = self.pointed_at.or(touch.has_focus.then(|| row.link()));
                chosen = chosen.or(is_chosen.then(|| (row.link(), line.index())));
                if touch.is_clicked || line.response().clicked() {
                    outbox.send(Command::Focus(Focus { pair: (!is_chosen).then(|| row.link()), ..document.focus }));
                }
            });
        });
        // A row's own response tells where it was a frame ago.
        self.anchor = chosen.map(|(pair, place)| {
            let height = frame.1 + place as f32 * ROW_HEIGHT - scrolled.state.clamped_offset().y;
            Anchor { pair, height, listing: Arc::downgrade(listing), frame }
        });
    }

    /// The line above the table.
    fn tools(
        &mut self,
        ui: &mut Ui,
        outbox: &Outbox,
        (all, shown): (&[Column], &[Column]),
        listing: &Listing,
        document: &Document,
    ) {
        let line = egui::vec2(ui.available_width(), ui.spacing().interact_size.y);
        ui.allocate_ui_with_layout(line, Layout::right_to_left(Align::Center), |ui| {
            let name = if self.fills_window { "Show the disk" } else { "Widen" };
            self.fills_window ^= ui.button(name).on_hover_text("The table can take the whole window.").clicked();
            ui.menu_button("Columns", |ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                for &column in all.iter().filter(|column| {
                    !matches!(column, Column::Rank | Column::Source | Column::Target | Column::Partner)
                }) {
                    let mut is_shown = shown.contains(&column);
                    if menu_item(ui, egui::Checkbox::new(&mut is_shown, column.title(listing))).changed() {
                        self.wishes.insert(column, is_shown);
                    }
                }
                ui.separator();
                self.copier(ui, "Copy the table", shown, listing, document);
                ui.menu_button("Copy a column", |ui| {
                    all.iter().for_each(|&column| {
                        self.copier(ui, &format!("Copy {}", column.title(listing)), &[column], listing, document)
                    });
                });
            });
            outbox.edit(&document.filter, Command::Filter, |filter| {
                let edit = egui::TextEdit::singleline(filter).hint_text("Filter by name");
                ui.add(edit.margin(egui::Margin::symmetric(6, 4)).desired_width(f32::INFINITY))
                    .accessible_name("Filter by name");
            });
        });
    }

    /// An entry of a menu that copies `columns` of the rows on show, as a spreadsheet takes them.
    fn copier(&self, ui: &mut Ui, name: &str, columns: &[Column], listing: &Listing, document: &Document) {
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
        let arrow = match (sorted_by == column, descending) {
            (false, _) => "",
            (true, true) => "↓",
            (true, false) => "↑",
        };
        let text = RichText::new(format!("{name}{arrow}")).font(theme::bold(11.0)).weak();
        let is_left = column.holds_words() || matches!(column, Column::Rank | Column::Star | Column::Confirmed);
        let layout = if is_left { *ui.layout() } else { Layout::right_to_left(Align::Center) };
        let button = match column {
            Column::Star => cells::mark_button(ui, (sorted_by == column).then_some(Mark::Starred)),
            _ => ui.with_layout(layout, |ui| ui.add(Button::new(text).frame(false))).inner,
        };
        let button = button.accessible_name(format!("Sort by {name}")).on_hover_text(column.describe().1);
        button.context_menu(|ui| self.copier(ui, "Copy this column", &[column], listing, document));
        if button.clicked() {
            let best_is_highest = !column.holds_words() && !matches!(column, Column::Rank | Column::Distance);
            (self.arrangement.sorted_by, self.arrangement.descending) =
                (column, if sorted_by == column { !descending } else { best_is_highest });
            ui.ctx().request_repaint();
        }
    }
}
