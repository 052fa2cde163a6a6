//! The table of predicted links, which can be sorted and filtered.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::sync::Arc;

use egui::{Align, Button, Layout, RichText, Sense, Ui};
use egui_extras::TableBuilder;

use super::Document;
use super::rankings::Listing;
use crate::app::command::{Command, Outbox};
use crate::app::theme;
use crate::app::widgets::empty_state;
use crate::graph::{Link, Network, NodeId};
use crate::predict::Prediction;
use crate::request::{Tally, names_match};
use crate::scene::text::{full_name, rounded, short_label, shortened};

const ROW_HEIGHT: f32 = 22.0;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
enum Column {
    #[default]
    Rank,
    Confirmed,
    Source,
    Target,
    Score,
    Probability,
    Distance,
    Shared,
    Agreement,
}

impl Column {
    /// The heading, its explanation, and the width; 0 shares the room that is left.
    fn describe(self) -> (&'static str, &'static str, f32) {
        match self {
            Self::Rank => ("#", "The place in the ranking.", 28.0),
            Self::Confirmed => {
                ("Real", "A tick marks a link that the other source has. One without may still be real.", 30.0)
            }
            Self::Source => ("Node", "One end of the link. Click a name to select that node.", 0.0),
            Self::Target => ("Partner", "The other end of the link.", 0.0),
            Self::Score => ("Score", "Higher is likelier, on the method's own scale.", 58.0),
            Self::Probability => ("Chance", "The probability of this link. The card above says what it assumes.", 58.0),
            Self::Distance => {
                ("Dist.", "The hyperbolic distance on the map. Below R, a link is likelier than not.", 38.0)
            }
            Self::Shared => ("Shared", "How many neighbours the two have in common.", 50.0),
            Self::Agreement => ("Agree", "How many of several independent maps also put the two close.", 46.0),
        }
    }

    fn title(self, network: &Network) -> Cow<'_, str> {
        let ends = network.side_names().or(network.graph().is_directed().then_some(["From", "To"]));
        match (self, ends) {
            (Self::Source, Some([name, _])) | (Self::Target, Some([_, name])) => shortened(name, 16),
            _ => self.describe().0.into(),
        }
    }

    fn number(self, rank: usize, listing: &Listing) -> Option<f64> {
        let row = &listing.ranking.predictions[rank];
        match self {
            Self::Confirmed => listing.study.confirmed().map(|links| links.has_arc(row.source, row.target).into()),
            Self::Rank => Some(rank as f64 + 1.0),
            Self::Source | Self::Target => None,
            Self::Score => Some(row.score),
            Self::Probability => row.probability,
            Self::Distance => row.distance,
            Self::Shared => Some(row.common_neighbours.into()),
            Self::Agreement => row.agreement,
        }
    }

    fn node(self, row: &Prediction) -> Option<NodeId> {
        match self {
            Self::Source => Some(row.source),
            Self::Target => Some(row.target),
            _ => None,
        }
    }

    fn text(self, number: f64) -> String {
        match self {
            Self::Probability if number < 0.0095 => "<1%".into(),
            Self::Probability if number > 0.99 => ">99%".into(),
            Self::Probability | Self::Agreement => format!("{:.0}%", 100.0 * number),
            Self::Distance => format!("{number:.1}"),
            _ => rounded(number),
        }
    }
}

#[derive(Clone, PartialEq, Default)]
struct Arrangement {
    filter: String,
    sorted_by: Column,
    descending: bool,
}

#[derive(Default)]
pub(super) struct Table {
    /// The row that was clicked, and the one that has the keyboard's focus.
    pub chosen: Option<Link>,
    pub pointed_at: Option<Link>,
    arrangement: Arrangement,
    /// The ranks of the rows on show, and what they were worked out from.
    order: Vec<usize>,
    tally: Tally,
    ordered: Option<(Arc<Listing>, Arrangement)>,
}

impl Table {
    fn arrange(&mut self, listing: &Arc<Listing>, document: &Document) {
        let (rows, network) = (&listing.ranking.predictions, document.study().network());
        self.arrangement.filter.clone_from(&document.filter);
        let same_ranking = self.ordered.as_ref().is_some_and(|(known, _)| Arc::ptr_eq(known, listing));
        if same_ranking && self.ordered.as_ref().is_some_and(|(_, arrangement)| *arrangement == self.arrangement) {
            return;
        }
        let Arrangement { sorted_by: column, descending, .. } = self.arrangement;
        let key = |rank: usize| {
            let name = column.node(&rows[rank]).map(|node| short_label(network, node).to_lowercase());
            let number = name.as_ref().and_then(|name| name.parse().ok());
            (number.or(column.number(rank, listing)).unwrap_or(f64::INFINITY), name, rank)
        };
        let passes = names_match(&document.filter, network);
        let mut keys: Vec<_> = (0..rows.len()).filter(|&rank| passes(&rows[rank])).map(key).collect();
        let turned = |order: Ordering| if descending { order.reverse() } else { order };
        keys.sort_by(|a, b| turned(a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1))));
        self.order = keys.into_iter().map(|(.., rank)| rank).collect();
        self.tally = Tally::of(&listing.study, self.order.iter().map(|&rank| &rows[rank]));
        self.chosen = self.chosen.filter(|&link| self.order.iter().any(|&rank| link_of(&rows[rank]) == link));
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

    pub fn show(&mut self, ui: &mut Ui, outbox: &Outbox, listing: &Arc<Listing>, document: &Document) {
        let (rows, network) = (&listing.ranking.predictions, document.study().network());
        self.arrange(listing, document);
        self.pointed_at = None;
        let Some(first) = self.order.first().map(|&rank| &rows[rank]) else {
            let advice = if rows.is_empty() {
                "No unlinked pair is left to predict."
            } else {
                "No listed name matches the filter."
            };
            return empty_state(ui, "No rows", advice, |_| {});
        };
        let strength = if first.probability.is_some() { Column::Probability } else { Column::Score };
        let mut columns = vec![Column::Rank];
        columns.extend(listing.study.confirmed().map(|_| Column::Confirmed));
        columns.extend([Column::Source, Column::Target]);
        columns.extend((!document.is_stand_in(listing)).then_some(strength).into_iter().chain([Column::Distance]));
        // Nodes on different sides never share a neighbour.
        columns.extend((!network.graph().is_two_mode()).then_some(Column::Shared));
        columns.extend(first.agreement.map(|_| Column::Agreement));

        ui.spacing_mut().item_spacing = egui::vec2(4.0, 0.0);
        ui.spacing_mut().button_padding.x = 0.0;
        let fixed: f32 = columns.iter().map(|column| column.describe().2 + 4.0).sum();
        let name_width = (ui.available_width() - fixed - 4.0) / 2.0;
        let table = TableBuilder::new(ui).striped(true).sense(Sense::CLICK).auto_shrink(false).min_scrolled_height(0.0);
        let table = columns.iter().fold(table.cell_layout(Layout::left_to_right(Align::Center)), |table, column| {
            let width = column.describe().2;
            table.column(egui_extras::Column::exact(if width > 0.0 { width } else { name_width }).clip(true))
        });
        let table = table.header(ROW_HEIGHT + 2.0, |mut header| {
            columns.iter().for_each(|&column| drop(header.col(|ui| self.heading(ui, column, network))));
        });
        table.body(|body| {
            body.rows(ROW_HEIGHT, self.order.len(), |mut line| {
                let rank = self.order[line.index()];
                let (row, mut clicked) = (&rows[rank], false);
                line.set_selected(self.chosen == Some(link_of(row)));
                for &column in &columns {
                    line.col(|ui| match (column.node(row), column) {
                        (Some(node), _) => name_cell(ui, outbox, network, node),
                        (_, Column::Rank) => {
                            let button =
                                ui.add(Button::new(RichText::new((rank + 1).to_string()).small().weak()).frame(false));
                            clicked = button.clicked();
                            self.pointed_at = self.pointed_at.or(button.has_focus().then(|| link_of(row)));
                            button.accessible_name(format!("Prediction {}", rank + 1));
                        }
                        (_, Column::Confirmed) if column.number(rank, listing) == Some(1.0) => tick(ui),
                        (_, Column::Confirmed) => {}
                        (_, Column::Probability) if listing.trust.is_impossible(row) => impossible_chance(ui),
                        _ => number_cell(ui, column, column.number(rank, listing)),
                    });
                }
                if clicked || line.response().clicked() {
                    self.chosen = Some(link_of(row)).filter(|&link| self.chosen != Some(link));
                }
            });
        });
    }

    fn heading(&mut self, ui: &mut Ui, column: Column, network: &Network) {
        let (name, (_, help, width)) = (column.title(network), column.describe());
        let Arrangement { sorted_by, descending, .. } = &mut self.arrangement;
        let arrow = if *sorted_by != column {
            ""
        } else if *descending {
            "↓"
        } else {
            "↑"
        };
        let text = RichText::new(format!("{name}{arrow}")).font(theme::bold(11.0)).weak();
        let layout = if width > 0.0 && !matches!(column, Column::Rank | Column::Confirmed) {
            Layout::right_to_left(Align::Center)
        } else {
            *ui.layout()
        };
        let button = ui.with_layout(layout, |ui| ui.add(Button::new(text).frame(false))).inner;
        if button.accessible_name(format!("Sort by {name}")).on_hover_text(help).clicked() {
            let best_is_highest = !matches!(column, Column::Rank | Column::Source | Column::Target | Column::Distance);
            *descending = if *sorted_by == column { !*descending } else { best_is_highest };
            *sorted_by = column;
            ui.ctx().request_repaint();
        }
    }
}

fn link_of(row: &Prediction) -> Link {
    (row.source, row.target)
}

fn name_cell(ui: &mut Ui, outbox: &Outbox, network: &Network, node: NodeId) {
    let name = ui.add(Button::new(short_label(network, node)).frame(false).truncate());
    if name.on_hover_cursor(egui::CursorIcon::PointingHand).on_hover_text(full_name(network, node)).clicked() {
        outbox.send(Command::Select(Some(node)));
    }
}

fn tick(ui: &mut Ui) {
    let (room, response) = ui.allocate_exact_size(egui::vec2(22.0, ROW_HEIGHT), Sense::hover());
    let corners = [(-5.0, 0.0), (-1.5, 3.5), (5.0, -4.0)].map(|(x, y)| room.center() + egui::vec2(x, y));
    ui.painter().line(corners.into(), (2.2, theme::color32(theme::of(ui).hit())));
    response.widget_info(|| egui::WidgetInfo::labeled(egui::accesskit::Role::Label, true, "Confirmed"));
}

fn impossible_chance(ui: &mut Ui) {
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.add_space(3.0);
        let text = RichText::new(">100%").color(ui.visuals().warn_fg_color);
        ui.label(text).on_hover_text("More links would have to be missing here than there are pairs, so q is too low.");
    });
}

fn number_cell(ui: &mut Ui, column: Column, number: Option<f64>) {
    let Some(number) = number else { return };
    if column == Column::Probability {
        let bar = ui.max_rect().shrink2(egui::vec2(0.0, 3.0));
        let bar = bar.with_min_x(bar.max.x - bar.width() * number as f32);
        ui.painter().rect_filled(bar, 3, ui.visuals().hyperlink_color.gamma_multiply(0.25));
    }
    ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
        ui.add_space(3.0);
        ui.label(column.text(number));
    });
}
