//! The Map workspace's right panel: the question, how its answer is coming on, and the table.

use egui::{DragValue, Ui};

use super::groups::GroupForm;
use super::table::Table;
use super::{Document, Tab, cards, trust};
use crate::app::action::Action;
use crate::app::command::{Command, Outbox};
use crate::app::help;
use crate::app::widgets::{self, card, hint, main_button, sides, tabs};

const MOST_LISTED: usize = 10_000;

pub(super) fn show(ui: &mut Ui, outbox: &Outbox, document: &Document, groups: &mut GroupForm, table: &mut Table) {
    let marked = document.shortlist.0.len();
    let shortlist = if marked > 0 { format!("Shortlist {marked}") } else { "Shortlist".into() };
    let lists = [
        (Tab::Predicted, "Predicted", "The links that are probably missing."),
        (Tab::Doubted, "Doubted", "The seen links that are probably wrong."),
        (Tab::Shortlist, &*shortlist, "The pairs that you have starred, rejected or written a note on."),
    ];
    let lists = |ui: &mut Ui| outbox.edit(&document.tab, Command::ShowList, |tab| tabs(ui, tab, &lists));
    let export = sides(ui, lists, |ui| ui.add_enabled(document.listed().is_some(), main_button("Export…")));
    let button = export.on_hover_text("Save the rows of this table as CSV, TSV, JSON or a workbook.");
    outbox.on_click(button, Action::ExportResult);
    if document.tab != Tab::Shortlist {
        ui.horizontal(|ui| question(ui, outbox, document));
    }
    match document.tab {
        Tab::Predicted => {
            ranking_state(ui, outbox, document, groups);
            groups.show(ui, outbox, document);
            let warnings = document.rankings.of_all().into_iter().flat_map(|listing| &listing.warnings);
            warnings.for_each(|warning| widgets::warning_card(ui, warning));
        }
        Tab::Doubted => doubt_state(ui, outbox, document),
        Tab::Shortlist => drop(hint(ui, "The project keeps this list, and its export gives each pair's reasons.")),
    }
    if let Some(listing) = document.listed().filter(|_| document.tab != Tab::Doubted) {
        trust::show(ui, outbox, document, listing, table.tally(listing, document));
    }
    if document.tab == Tab::Predicted {
        cards::show(ui, outbox, document);
    }
    match document.listed() {
        Some(listing) => table.show(ui, outbox, listing, document),
        None if document.rankings.narrowed.task.is_slow() => {
            widgets::progress(ui, outbox, &document.rankings.narrowed.task)
        }
        None if document.embedding.map.is_some() => {}
        None => widgets::empty_state(ui, "Nothing yet", "The likeliest missing links follow the map.", |_| {}),
    }
}

fn question(ui: &mut Ui, outbox: &Outbox, document: &Document) {
    let predicts = document.tab == Tab::Predicted;
    outbox.edit(&document.choices, Command::ChooseOnMap, |choices| {
        if predicts {
            widgets::method_choice(ui, "Method", &mut choices.method).on_hover_text(choices.method.description());
        }
        // A project may list more than can be asked for here.
        let top = DragValue::new(&mut choices.top).range(1..=MOST_LISTED).clamp_existing_to_range(false);
        let top = ui.add(top.update_while_editing(false).prefix("Top "));
        top.accessible_name("Top").on_hover_text("How many links to list.");
        if predicts {
            ui.checkbox(&mut choices.nonlocal, "Nonlocal").on_hover_text(help::NONLOCAL);
        }
    });
}

fn doubt_state(ui: &mut Ui, outbox: &Outbox, document: &Document) {
    let doubts = &document.details.doubts;
    card(ui, ui.visuals().hyperlink_color, |ui| match &doubts.answer {
        Some((_, meaning)) => drop(hint(ui, meaning)),
        None if doubts.task.is_running() => widgets::progress(ui, outbox, &doubts.task),
        None if document.rankings.of_all().is_none() || document.rankings.overall.task.is_running() => {
            hint(ui, "The doubts follow the predictions.");
        }
        None => offer_retry(ui, outbox, "The work did not finish."),
    });
}

fn ranking_state(ui: &mut Ui, outbox: &Outbox, document: &Document, groups: &mut GroupForm) {
    let (wanted, job) = (document.choices.method, &document.rankings.overall);
    let shown = document.rankings.of_all().map(|listing| listing.question.method);
    // A node's or a region's card needs the room.
    let is_narrowed = document.focus.node.is_some() || document.focus.region.is_some();
    let stand_in = shown.filter(|&shown| shown != wanted);
    if job.has_stopped_early() {
        let so_far = stand_in.map_or(String::new(), |shown| format!(" This list is by {shown}."));
        offer_retry(ui, outbox, &format!("Ranking by {wanted} did not finish.{so_far}"));
    } else if job.task.is_running() && (shown != Some(wanted) || job.task.is_slow()) {
        card(ui, ui.visuals().hyperlink_color, |ui| {
            if let Some(shown) = stand_in {
                hint(ui, format!("Listed by {shown} until {wanted} is ready."));
            }
            widgets::progress(ui, outbox, &job.task);
        });
    } else if shown.is_some() {
        let trust = |ui: &mut Ui| outbox.on_click(ui.link("How far can I trust these?"), Action::EvaluateMap);
        sides(ui, trust, |ui| groups.show_link(ui, document));
        let reliance = document.rankings.of_all().and_then(|listing| listing.reliance.as_ref());
        if let Some(reliance) = reliance.filter(|_| !is_narrowed) {
            let help = "How much worse blend finds hidden links without each kind of evidence. \
                        If closeness has a large share, the map explains this network.";
            hint(ui, reliance).on_hover_text(help);
        }
    }
}

fn offer_retry(ui: &mut Ui, outbox: &Outbox, text: &str) {
    outbox.on_click(sides(ui, |ui| hint(ui, text), |ui| ui.small_button("Try again")), Command::Retry);
}
