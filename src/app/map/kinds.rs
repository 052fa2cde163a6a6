//! The menu that picks the kind of link to predict, and the patterns that predict it.

use egui::{RichText, Ui};
use hyperlens_graph::grouped;
use hyperlens_scene::text::shortened;
use hyperlens_study::{Export, PatternRow};

use super::Document;
use crate::app::command::{Command, Outbox};
use crate::app::export::PendingExport;
use crate::app::widgets::{drop_down, hint, menu_item, small, strong};

const ANY_KIND: &str = "any kind of link";
const SHOWN_PATTERNS: usize = 10;

/// Shows nothing for a network whose links are all of one kind.
pub(super) fn show(ui: &mut Ui, outbox: &Outbox, document: &Document) {
    let kinds = &document.study().opened.report.link_kinds;
    if kinds.len() < 2 {
        return;
    }
    ui.horizontal(|ui| {
        let help = "Pairs that lack this kind of link are ranked, even if they have another. All kinds are evidence.";
        ui.label("Kind").on_hover_text(help);
        let current = document.asked_study().network().asked_kind().unwrap_or(ANY_KIND);
        let width = (ui.available_width() - 96.0).clamp(110.0, 240.0);
        outbox.edit(&document.choices, Command::ChooseOnMap, |choices| {
            drop_down(ui, "Kind to predict", current, width, |ui| {
                let counted =
                    |(name, links): &(String, usize)| format!("{} ({})", shortened(name, 40), grouped(*links));
                let entries = (0..).map(Some).zip(kinds.iter().map(counted));
                for (kind, name) in [(None, ANY_KIND.into())].into_iter().chain(entries) {
                    if menu_item(ui, egui::Button::selectable(choices.kind == kind, name)).clicked() {
                        choices.kind = kind;
                    }
                }
            })
            .on_hover_text(help)
        });
        if let Some(rows) = &document.details.patterns.answer {
            let button = ui.menu_button("Patterns", |ui| patterns(ui, outbox, document, rows, current)).response;
            button.on_hover_text("The paths over all kinds of link that predict this kind best.");
        }
    });
}

fn patterns(ui: &mut Ui, outbox: &Outbox, document: &Document, rows: &[PatternRow], kind: &str) {
    ui.set_max_width(620.0);
    if rows.is_empty() {
        hint(ui, "No path over the other kinds makes this kind of link clearly likelier.");
        return;
    }
    ui.label(strong(format!("How often pairs that are joined like this have the link “{}”", shortened(kind, 32))));
    egui::Grid::new("patterns").striped(true).spacing([14.0, 3.0]).min_row_height(18.0).show(ui, |ui| {
        ["Pattern", "Linked", "Pairs"].into_iter().for_each(|title| drop(ui.label(small(title))));
        ui.end_row();
        for PatternRow { words, example, pattern } in rows.iter().take(SHOWN_PATTERNS) {
            let words = egui::Label::new(RichText::new(shortened(words, 110)).size(11.5)).extend();
            ui.add(words).on_hover_text(format!("For example: {example}"));
            ui.label(format!("{:.0}%", 100.0 * pattern.share()))
                .on_hover_text(format!("{:.0} times the usual share.", pattern.lift));
            ui.weak(grouped(pattern.pairs.round() as usize));
            ui.end_row();
        }
    });
    if ui.button(format!("Export all {}…", grouped(rows.len()))).clicked() {
        let name = format!("{} patterns", document.study().input.source.stem());
        outbox.send(Command::Save(PendingExport::sheet(
            "the patterns",
            &name,
            Export::Patterns(document.asked_study().clone(), rows.to_vec()),
        )));
    }
}
