//! The card above the table: how many rows should be real, what their chances mean, and how to get better ones.

use egui::Ui;
use hyperlens_graph::Graph;
use hyperlens_study::{Record, Tally};

use super::Document;
use super::rankings::Listing;
use crate::app::action::{Action, FileKind};
use crate::app::command::{Command, Outbox};
use crate::app::preferences::Choices;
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
    let (sentence, record) = (tally.sentence(study, &listing.trust), study.record(&document.annotations.shortlist));
    if sentence.is_some() || record.is_some() {
        card(ui, ui.visuals().hyperlink_color, |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            purpose.iter().for_each(|purpose| drop(ui.label(*purpose)));
            let sentence = sentence.map(|sentence| ui.label(strong(sentence)));
            if let Some((sentence, meaning)) =
                sentence.zip(listing.trust.meaning.as_ref()).filter(|_| is_brief && !is_stand_in)
            {
                sentence.on_hover_text(meaning);
            }
            study.confirmed().iter().for_each(|links| confirmation_bars(ui, listing, links));
            let explained = listing.trust.meaning.iter().chain(&listing.trust.checks);
            explained.filter(|_| !is_brief).for_each(|sentence| drop(hint(ui, sentence)));
            if listing.trust.wants_history && study.can_be_read_differently() && !is_brief {
                let (offer, action) = match study.opened.report.unused_time() {
                    Some(_) => ("For real chances, use the links' times…", Action::ReadAgain),
                    None => ("For real chances, add an earlier release…", Action::Choose(FileKind::EarlierRelease)),
                };
                outbox.on_click(ui.link(egui::RichText::new(offer).small()), action);
            }
            record.iter().for_each(|record| drop(ui.label(strong(record.sentence()))));
            offer_to_scale(ui, outbox, document, record.as_ref());
        });
    }
    listing.trust.warnings.iter().filter(|_| !is_stand_in).for_each(|warning| warning_card(ui, warning));
}

fn offer_to_scale(ui: &mut Ui, outbox: &Outbox, document: &Document, record: Option<&Record>) {
    let help = "Multiplies the odds of every chance. A short record moves them only part of the way.";
    outbox.edit(&document.choices, Command::ChooseOnMap, |Choices { settings, .. }| {
        let better = record.and_then(|record| record.better_scale(settings.scale));
        let better = better.map(|scale| (scale, format!("Scale the chances by this record (odds × {scale})")));
        let undo = (settings.scale != 1.0).then(|| (1.0, "Stop scaling the chances".into()));
        for (scale, offer) in better.into_iter().chain(undo) {
            if ui.link(egui::RichText::new(offer).small()).on_hover_text(help).clicked() {
                settings.scale = scale;
            }
        }
    });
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
        let (height, colour) = match confirmed.has_arc(row.source, row.target) {
            true => (bar.height(), color32(theme.hit())),
            false if listing.study.is_refuted_elsewhere((row.source, row.target)) => {
                (6.0, color32(theme.false_alarm()))
            }
            false => (3.0, ui.visuals().weak_text_color()),
        };
        ui.painter().rect_filled(bar.with_min_y(bar.max.y - height), 0, colour);
    }
    let key = "A tall bar is confirmed, and a grey one is a pair that the other source says nothing of.";
    response.on_hover_text(format!("The first {} of the ranking, from the left. {key}", rows.len()));
}
