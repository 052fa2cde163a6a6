//! The card of one pair: why it scores as it does, its routes, and the user's own mark and note.

use egui::{Button, Rect, RichText, Sense, TextEdit, Ui, vec2};
use hyperlens_engine::predict::Method;
use hyperlens_graph::{Link, NodeId};
use hyperlens_scene::text::{chance_in_words, full_name, long_label, rounded, shortened};
use hyperlens_study::{Explanation, Mark, Remark, Status};

use super::{Document, Focus};
use crate::app::command::{Command, Outbox};
use crate::app::theme::{self, color32};
use crate::app::widgets::{self, hint, section, sides, strong, tabs};

pub(super) fn show(ui: &mut Ui, outbox: &Outbox, document: &Document, pair @ (a, b): Link) {
    let (network, focus) = (document.asked_study().network(), document.focus);
    let (is_seen, is_tested) = (Status::of(document.asked_study(), pair).is_some(), document.tested_pairs()(pair));
    let title = |ui: &mut Ui| ui.heading(if is_seen { "This seen link" } else { "Why this link?" });
    outbox.on_click(sides(ui, title, |ui| ui.button("Close")), Command::Focus(Focus { pair: None, ..focus }));
    ui.scope(|ui| {
        ui.spacing_mut().item_spacing.y = 2.0;
        for (end, opening) in [(a, ""), (b, if network.graph().is_directed() { "to " } else { "and " })] {
            let name = ui.link(strong(format!("{opening}{}", full_name(network, end))));
            outbox.on_click(name.on_hover_text("Select this node."), Command::Select(Some(end)));
        }
    });
    remark_controls(ui, outbox, document, pair);
    let Some(explanation) = document.details.explanation_of(Some(pair)) else {
        return widgets::progress(ui, outbox, &document.details.why.task);
    };
    ui.add_space(4.0);
    if network.graph().is_open(pair) && !is_tested {
        ui.label(strong(chance_or_score(document, explanation)));
    }
    ui.label(&explanation.reasons);
    if !explanation.contributions.is_empty() {
        section(ui, "What raises and lowers its odds");
        evidence_bars(ui, explanation);
    }
    ui.add_space(6.0);
    let routes = "The greedy route, which always steps to the neighbour nearest to the goal, beside a shortest path.";
    let views = [(false, "Evidence", "The short paths between the two that avoid hubs."), (true, "Routes", routes)];
    outbox.edit(&focus, Command::Focus, |focus| tabs(ui, &mut focus.shows_routes, &views));
    // A path may take two lines, so it needs a gap after it.
    ui.spacing_mut().item_spacing.y = 6.0;
    if focus.shows_routes {
        ui.label(explanation.routes_sentence());
        hint(ui, format!("Greedy: {}", explanation.spell(&explanation.greedy)));
        explanation.shortest.iter().for_each(|path| drop(hint(ui, format!("Shortest: {}", explanation.spell(path)))));
    } else if explanation.paths.is_empty() {
        hint(ui, "No other path joins the two.");
    } else {
        let paths = match explanation.kind() {
            Some(_) => explanation.spelled_paths(),
            None => explanation.paths.iter().map(|path| via(explanation, path)).collect(),
        };
        paths.into_iter().for_each(|path| drop(ui.label(RichText::new(path).size(11.5))));
    }
    let references = explanation.cited_links();
    if !references.is_empty() && !focus.shows_routes {
        ui.collapsing("References", |ui| references.into_iter().for_each(|line| drop(hint(ui, line))));
    }
}

fn chance_or_score(document: &Document, explanation @ Explanation { row, method, .. }: &Explanation) -> String {
    match row.probability {
        _ if *method == Method::Distance && document.choices.method != *method => {
            "The map's answer, until a better one is ready".into()
        }
        Some(chance) => match (explanation.kind(), document.choices.kind) {
            (Some(kind), Some(_)) => format!("Chance of “{}”: {}", shortened(kind, 32), chance_in_words(chance)),
            (Some(kind), None) => {
                format!("Chance: {}, likeliest as “{}”", chance_in_words(chance), shortened(kind, 32))
            }
            (None, _) => format!("Chance: {}", chance_in_words(chance)),
        },
        None => format!("Score by {method}: {}", rounded(row.score)),
    }
}

/// A path without its two ends, which the card has named.
fn via(explanation: &Explanation, path: &[NodeId]) -> String {
    let inner = &path[1..path.len() - 1];
    match explanation.network.graph().is_directed() {
        true => explanation.spell(path),
        false if inner.len() == 1 => format!("via {}", long_label(&explanation.network, inner[0])),
        false => format!("via {}", explanation.spell(inner)),
    }
}

fn remark_controls(ui: &mut Ui, outbox: &Outbox, document: &Document, pair: Link) {
    let remark = document.annotations.shortlist.get(document.study().network(), pair).cloned().unwrap_or_default();
    let change = |remark| Command::Remark(pair, remark);
    outbox.edit(&remark, change, |remark| {
        ui.horizontal(|ui| {
            for (mark, name) in [(Mark::Starred, "Star"), (Mark::Rejected, "Reject")] {
                let button = ui.add(Button::new(name).selected(remark.mark == Some(mark)));
                if button.on_hover_text("Puts the pair on the shortlist, which the project keeps.").clicked() {
                    remark.mark = Some(mark).filter(|_| remark.mark != Some(mark));
                }
            }
        });
        test_controls(ui, document, pair, remark);
        let note = TextEdit::multiline(&mut remark.note).id_salt(pair).hint_text("Add a note").desired_rows(1);
        ui.add(note.margin(egui::Margin::symmetric(6, 4)).desired_width(f32::INFINITY)).accessible_name("Note");
    });
}

/// The two buttons for the result of a test, and then its date. A link that the data has needs no test.
fn test_controls(ui: &mut Ui, document: &Document, pair: Link, remark: &mut Remark) {
    let network = document.asked_study().network();
    let (asked, test) = (network.asked_kind(), remark.test_of(network.asked_kind()).cloned());
    if test.is_none() && !network.graph().is_open(pair) {
        return;
    }
    let found = "A test has found this link. It joins the network, and the predictions learn from it.";
    let not_found = "A test has not found this link. It leaves the list, and counts as known to be no link.";
    ui.horizontal(|ui| {
        for (is_found, name, help) in [(true, "Found", found), (false, "Not found", not_found)] {
            let is_chosen = test.as_ref().is_some_and(|test| test.is_found == is_found);
            if ui.add(Button::new(name).selected(is_chosen)).on_hover_text(help).clicked() {
                // A link must have a kind, and the card names the likeliest.
                let likeliest = document.details.explanation_of(Some(pair)).and_then(Explanation::kind);
                let kind = test.as_ref().map_or(asked.or(likeliest.filter(|_| is_found)), |test| test.kind.as_deref());
                remark.record(kind, (!is_chosen).then_some(is_found));
            }
        }
    });
    let Some(test) = test.and_then(|shown| remark.tests.iter_mut().find(|own| own.kind == shown.kind)) else { return };
    ui.horizontal(|ui| {
        hint(ui, "Tested on");
        ui.add(TextEdit::singleline(&mut test.date).id_salt(pair).desired_width(90.0))
            .accessible_name("Date of the test");
    });
    test.chance
        .iter()
        .for_each(|&chance| drop(hint(ui, format!("Its chance before was {}.", chance_in_words(chance)))));
}

/// One line for each kind of evidence, with a bar to the right if it raises the odds.
fn evidence_bars(ui: &mut Ui, explanation: &Explanation) {
    let (theme, parts) = (theme::of(ui), || explanation.contributions.iter().filter(|part| part.1.abs() > 0.05));
    let (low, high) = parts().fold((0.0f64, 0.1f64), |(low, high), part| (low.min(part.1), high.max(part.1)));
    ui.scope(|ui| {
        (ui.spacing_mut().item_spacing.y, ui.spacing_mut().interact_size.y) = (0.0, 16.0);
        for &(evidence, log_odds) in parts() {
            ui.horizontal(|ui| {
                let start = ui.cursor().left();
                ui.label(RichText::new(evidence.title()).size(11.5));
                ui.add_space((start + 128.0 - ui.cursor().left()).max(0.0));
                let (room, _) =
                    ui.allocate_exact_size(vec2((ui.available_width() - 46.0).max(20.0), 9.0), Sense::hover());
                let x = |value: f64| egui::lerp(room.x_range(), ((value - low) / (high - low)) as f32);
                let bar = Rect::from_x_y_ranges(x(log_odds.min(0.0))..=x(log_odds.max(0.0)), room.y_range());
                ui.painter().rect_filled(
                    bar,
                    1,
                    color32(if log_odds > 0.0 { theme.hit() } else { theme.false_alarm() }),
                );
                ui.label(RichText::new(Explanation::factor(log_odds)).size(11.5).weak());
            });
        }
    });
}
