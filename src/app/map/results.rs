//! The Map workspace's right panel: the question, how its answer is coming on, and the table.

use egui::{DragValue, Ui};

use super::groups::GroupForm;
use super::table::Table;
use super::{Document, node_card, trust};
use crate::app::action::Action;
use crate::app::command::{Command, Outbox};
use crate::app::help;
use crate::app::widgets::{self, card, hint, main_button, sides};

const MOST_LISTED: usize = 10_000;

pub(super) fn show(ui: &mut Ui, outbox: &Outbox, document: &Document, groups: &mut GroupForm, table: &mut Table) {
    let export = |ui: &mut Ui| ui.add_enabled(document.listed().is_some(), main_button("Export…"));
    let export = sides(ui, |ui| drop(ui.heading("Predicted links")), export);
    if export.on_hover_text("Save the rows of this table as CSV, TSV or JSON.").clicked() {
        outbox.send(Action::ExportResult);
    }
    ui.horizontal(|ui| {
        outbox.edit(&document.choices, Command::ChooseOnMap, |choices| {
            widgets::method_choice(ui, "Method", &mut choices.method).on_hover_text(choices.method.description());
            // A project may list more than can be asked for here.
            let top = DragValue::new(&mut choices.top).range(1..=MOST_LISTED).clamp_existing_to_range(false);
            let top = ui.add(top.update_while_editing(false).prefix("Top "));
            top.accessible_name("Top").on_hover_text("How many predictions to list.");
            ui.checkbox(&mut choices.nonlocal, "Nonlocal").on_hover_text(help::NONLOCAL);
        });
        outbox.edit(&document.filter, Command::Filter, |filter| {
            let edit = egui::TextEdit::singleline(filter).hint_text("Filter by name");
            ui.add(edit.margin(egui::Margin::symmetric(6, 4)).desired_width(f32::INFINITY))
                .accessible_name("Filter by name");
        });
    });
    ranking_state(ui, outbox, document, groups);
    groups.show(ui, outbox, document);
    document
        .rankings
        .of(None)
        .iter()
        .flat_map(|listing| &listing.warnings)
        .for_each(|warning| widgets::caution(ui, warning));
    if let Some(listing) = document.listed() {
        trust::show(ui, outbox, document, listing, table.tally(listing, document));
    }
    node_card::show(ui, outbox, document);
    match document.listed() {
        Some(listing) => table.show(ui, outbox, listing, document),
        None if document.embedding.map.is_some() => {}
        None => widgets::empty_state(ui, "Nothing yet", "The likeliest missing links follow the map.", |_| {}),
    }
}

fn ranking_state(ui: &mut Ui, outbox: &Outbox, document: &Document, groups: &mut GroupForm) {
    let (wanted, job) = (document.choices.method, &document.rankings.overall);
    let shown = document.rankings.of(None).map(|listing| listing.question.method);
    let stand_in = shown.filter(|&shown| shown != wanted);
    if job.was_given_up() {
        let so_far = stand_in.map_or(String::new(), |shown| format!(" This list is by {shown}."));
        let text = |ui: &mut Ui| drop(hint(ui, format!("Ranking by {wanted} did not finish.{so_far}")));
        if sides(ui, text, |ui| ui.small_button("Try again")).clicked() {
            outbox.send(Command::RetryRanking);
        }
    } else if job.task.is_running() && (shown != Some(wanted) || job.task.is_slow()) {
        card(ui, ui.visuals().hyperlink_color, |ui| {
            if let Some(shown) = stand_in {
                hint(ui, format!("Listed by {shown} until {wanted} is ready."));
            }
            widgets::progress(ui, outbox, &job.task);
        });
    } else if shown.is_some() {
        let trust = |ui: &mut Ui| {
            if ui.link("How far can I trust these?").clicked() {
                outbox.send(Action::AskTrust);
            }
        };
        sides(ui, trust, |ui| groups.opener(ui, document));
        if let Some(reliance) = document.rankings.of(None).and_then(|listing| listing.reliance.as_ref()) {
            let help = "How much worse blend finds hidden links without each kind of evidence. \
                        A large share for geometry means that the map explains this network.";
            hint(ui, reliance).on_hover_text(help);
        }
    }
}
