//! The card above the table: how many rows should be real, what their chances mean, and how to get better ones.

use egui::Ui;
use hyperlens_graph::Graph;
use hyperlens_study::Tally;

use super::Document;
use super::rankings::Listing;
use crate::app::action::{Action, FileKind};
use crate::app::command::Outbox;
use crate::app::theme::{self, color32};
use crate::app::widgets::{card, hint, strong, warning_card};

pub(super) fn show(ui: &mut Ui, outbox: &Outbox, document: &Document, listing: &Listing, mut tally: Tally) {
    let (study, is_stand_in) = (&listing.study, document.is_stand_in(listing));
    tally.expected.take_if(|_| is_stand_in);
    // The full explanation is shown only with the whole network's list, where the user begins.
    let is_overall = document.rankings.of_all().is_some_and(|overall| std::ptr::eq(&**overall, listing));
    // The chances of a new node mean something else, so they are explained too.
    let is_brief = is_stand_in || (!is_overall && listing.ranking.new.is_empty());
    let purpose = study.input.source.sample().and_then(|sample| sample.purpose).filter(|_| is_overall || is_stand_in);
    if let Some(sentence) = tally.sentence(study, &listing.trust) {
        card(ui, ui.visuals().hyperlink_color, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            purpose.iter().for_each(|purpose| drop(ui.label(*purpose)));
            let sentence = ui.label(strong(sentence));
            if let Some(meaning) = listing.trust.meaning.as_ref().filter(|_| is_brief && !is_stand_in) {
                sentence.on_hover_text(meaning);
            }
            study.confirmed().iter().for_each(|links| confirmation_bars(ui, listing, links));
            listing.trust.meaning.iter().filter(|_| !is_brief).for_each(|meaning| drop(hint(ui, meaning)));
            if listing.trust.wants_history && study.can_be_read_differently() && !is_brief {
                let (offer, action) = match study.opened.report.unused_time() {
                    Some(_) => ("For real chances, use the links' times…", Action::ReadAgain),
                    None => ("For real chances, add an earlier release…", Action::Choose(FileKind::EarlierRelease)),
                };
                outbox.on_click(ui.link(egui::RichText::new(offer).small()), action);
            }
        });
    }
    listing.trust.warnings.iter().filter(|_| !is_stand_in).for_each(|warning| warning_card(ui, warning));
}

/// A bar for each of the first predictions, so that those which are not confirmed show without scrolling.
fn confirmation_bars(ui: &mut Ui, listing: &Listing, confirmed: &Graph) {
    const MOST_BARS: usize = 100;
    let rows = &listing.ranking.predictions[..listing.ranking.predictions.len().min(MOST_BARS)];
    let (room, response) = ui.allocate_exact_size(egui::vec2(ui.available_width(), 14.0), egui::Sense::hover());
    let (step, theme) = (room.width() / rows.len().max(40) as f32, theme::of(ui));
    for (place, row) in rows.iter().enumerate() {
        let bar =
            egui::Rect::from_min_size(room.min + egui::vec2(step * place as f32, 1.0), egui::vec2(step - 1.0, 12.0));
        match confirmed.has_arc(row.source, row.target) {
            true => ui.painter().rect_filled(bar, 0, color32(theme.hit())),
            false => ui.painter().rect_filled(bar.with_min_y(bar.max.y - 4.0), 0, color32(theme.false_alarm())),
        };
    }
    response.on_hover_text(format!("The first {} of the ranking, from the left. A tall bar is confirmed.", rows.len()));
}
