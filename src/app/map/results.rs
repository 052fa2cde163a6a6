//! The Map workspace's right panel: the question, how its answer is coming on, and the table.

use egui::{DragValue, Ui};
use hyperlens_graph::counted;
use hyperlens_scene::text::shortened;
use hyperlens_study::{Mark, Scope, Test};

use super::table::{LinkTable, nodes};
use super::{Document, Limit, Tab, kinds, trust};
use crate::app::action::{Action, FileKind};
use crate::app::command::{Command, Outbox};
use crate::app::help;
use crate::app::methods::method_choice;
use crate::app::widgets::{self, card, hint, main_button, sides, tabs};

const MOST_LISTED: usize = 10_000;
const MOST_STRAYS: usize = 8;

pub(super) fn show(ui: &mut Ui, outbox: &Outbox, document: &Document, table: &mut LinkTable, fills_window: &mut bool) {
    let (listing, node_rows) = (document.listed(), document.details.nodes.answer.as_ref());
    let has_rows = if document.tab == Tab::Nodes { node_rows.is_some() } else { listing.is_some() };
    tabs_and_export(ui, outbox, document, has_rows);
    if document.tab != Tab::Nodes {
        kinds::show(ui, outbox, document);
    }
    match document.tab {
        Tab::Predicted => {
            ui.horizontal(|ui| question(ui, outbox, document));
            limit_tabs(ui, outbox, document);
            ranking_state(ui, outbox, document);
            let warnings = document.rankings.of_all().into_iter().flat_map(|listing| &listing.warnings);
            warnings.for_each(|warning| widgets::warning_card(ui, warning));
        }
        Tab::Doubted => {
            ui.horizontal(|ui| question(ui, outbox, document));
            doubt_state(ui, outbox, document);
        }
        Tab::Shortlist => shortlist_state(ui, outbox, document),
        Tab::Nodes => node_rows.into_iter().for_each(|rows| nodes::show(ui, outbox, document, rows, fills_window)),
    }
    match listing {
        _ if document.embedding.map.is_none() => {
            *fills_window = false;
            widgets::empty_state(ui, "Nothing yet", "The tables follow the map.", |_| {});
        }
        _ if document.tab == Tab::Nodes => {}
        Some(listing) => {
            if document.tab != Tab::Doubted {
                trust::show(ui, outbox, document, listing, table.tally(listing, document));
            }
            table.show(ui, outbox, listing, document, fills_window);
        }
        None if document.rankings.narrowed.task.is_slow() => {
            widgets::progress(ui, outbox, &document.rankings.narrowed.task)
        }
        None => {}
    }
}

fn tabs_and_export(ui: &mut Ui, outbox: &Outbox, document: &Document, has_rows: bool) {
    let marked = document.annotations.shortlist.0.len();
    let shortlist = format!("Shortlist {marked}");
    let mut lists = vec![
        (Tab::Predicted, "Predicted", "The links that are probably missing."),
        (Tab::Doubted, "Doubted", "The seen links that are probably wrong."),
        (Tab::Nodes, "Nodes", "Every node, with its place on the map and what is known about it."),
    ];
    if marked > 0 || document.tab == Tab::Shortlist {
        lists.push((
            Tab::Shortlist,
            &shortlist,
            "The pairs that you have starred, rejected, tested or written a note on.",
        ));
    }
    let lists = |ui: &mut Ui| {
        ui.spacing_mut().button_padding.x = 7.0;
        outbox.edit(&document.tab, Command::ShowList, |tab| tabs(ui, tab, &lists))
    };
    let export = sides(ui, lists, |ui| ui.add_enabled(has_rows, main_button("Export…")));
    outbox.on_click(
        export.on_hover_text("Save the rows of this table as CSV, TSV, JSON or a workbook."),
        Action::ExportResult,
    );
}

fn question(ui: &mut Ui, outbox: &Outbox, document: &Document) {
    let (predicts, graph) = (document.tab == Tab::Predicted, document.asked_study().network().graph());
    outbox.edit(&document.choices, Command::ChooseOnMap, |choices| {
        if predicts {
            method_choice(ui, "Method", &mut choices.method, Some(graph)).on_hover_text(choices.method.description());
        }
        // A project may list more than can be asked for here.
        let top = DragValue::new(&mut choices.top).range(1..=MOST_LISTED).clamp_existing_to_range(false);
        let top = ui.add(top.update_while_editing(false).prefix("Top "));
        top.accessible_name("Top").on_hover_text("How many links to list.");
        // Nodes on different sides never share a neighbour.
        if predicts && !graph.is_two_mode() {
            ui.checkbox(&mut choices.nonlocal, "Unobvious").on_hover_text(help::NONLOCAL);
        }
    });
}

/// The choice of which of the selection's pairs to list.
fn limit_tabs(ui: &mut Ui, outbox: &Outbox, document: &Document) {
    let Some(selection) = document.selection().filter(|_| document.focus.node.is_none()) else { return };
    let has_pairs = selection.usual_scope == Scope::Inside;
    let leaving = if has_pairs { "Leaving it" } else { "Leaving the selection" };
    let limits = [
        (Limit::To(Scope::Inside), "Inside the selection", "Links between two selected nodes."),
        (Limit::To(Scope::Leaving), leaving, "Links between a selected node and one of the rest."),
        (Limit::Anywhere, "Anywhere", "The whole network's list."),
    ];
    let possible = &limits[usize::from(!has_pairs)..];
    outbox
        .edit(&document.scope().map_or(Limit::Anywhere, Limit::To), Command::Limit, |limit| tabs(ui, limit, possible));
}

/// Says how results come back, and names the pairs that the table cannot show, as a node of theirs is gone.
fn shortlist_state(ui: &mut Ui, outbox: &Outbox, document: &Document) {
    let help = "The export has an empty result column. Write found or not found in it, and read it back.";
    let offer = ui.link("Add results of tests from a file…").on_hover_text(help);
    outbox.on_click(offer, Action::Choose(FileKind::TestResults));
    let strays = || document.annotations.shortlist.strays(document.study().network());
    let count = strays().count();
    if count == 0 {
        return;
    }
    let title = egui::RichText::new(format!("{} with a node that is gone", counted(count, "pair")));
    egui::CollapsingHeader::new(title.color(ui.visuals().warn_fg_color)).id_salt("strays").show(ui, |ui| {
        for ([a, b], remark) in strays().take(MOST_STRAYS) {
            let said = [remark.mark.map(Mark::name), remark.test_of(None).map(Test::result), Some(&*remark.note)];
            let said = Vec::from_iter(said.into_iter().flatten().filter(|words| !words.is_empty())).join(", ");
            hint(ui, shortened(&format!("{a} – {b}: {said}"), 140));
        }
        (count > MOST_STRAYS).then(|| hint(ui, "The export lists them all."));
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

fn ranking_state(ui: &mut Ui, outbox: &Outbox, document: &Document) {
    let (wanted, job) = (document.choices.method, &document.rankings.overall);
    let shown = document.rankings.of_all().map(|listing| listing.question.method);
    let is_narrowed = document.focus.node.is_some() || document.scope().is_some();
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
        outbox.on_click(ui.link("How far can I trust these?"), Action::EvaluateMap);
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
