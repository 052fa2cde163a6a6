//! The cards of the selected node, with its neighbours, and of the selected region, with its nodes.

use egui::Ui;
use hyperlens_graph::{Network, NodeId, counted, grouped};
use hyperlens_scene::text::{full_name, long_label};

use super::{Document, Focus};
use crate::app::action::Action;
use crate::app::command::{Command, Outbox};
use crate::app::disk_view::facts;
use crate::app::widgets::{card, hint, sides, strong};

const MOST_NEIGHBOURS: usize = 200;

pub(super) fn show(ui: &mut Ui, outbox: &Outbox, document: &Document) {
    let network = document.study().network();
    if let Some(region) = document.region() {
        card(ui, ui.visuals().weak_text_color(), |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            heading(ui, outbox, &format!("Region: {}", region.name));
            hint(
                ui,
                format!("{}, hubs first. The predictions are those among them.", counted(region.nodes.len(), "node")),
            );
            listing(ui, &region.name, |ui| names(ui, outbox, network, None, &region.nodes));
        });
    }
    let Some(node) = document.focus.node else { return };
    let neighbours = network.graph().neighbours(node);
    card(ui, ui.visuals().weak_text_color(), |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        heading(ui, outbox, &full_name(network, node));
        let place = document.embedding.map.as_ref().map(|map| map.points[node as usize]);
        let place = place.map(|point| format!("At radius {:.1} and angle {:.0}°. ", point.r, point.theta.to_degrees()));
        let graph = network.graph();
        let those =
            |test: &dyn Fn(NodeId) -> bool| neighbours.iter().copied().filter(|&other| test(other)).collect::<Vec<_>>();
        let ways = graph
            .is_directed()
            .then(|| [those(&|other| graph.has_arc(node, other)), those(&|other| graph.has_arc(other, node))]);
        let counts =
            ways.as_ref().map(|[out, back]| format!(": {} out, {} in", grouped(out.len()), grouped(back.len())));
        hint(
            ui,
            format!(
                "{}{}{}",
                place.unwrap_or_default(),
                counted(neighbours.len(), "neighbour"),
                counts.unwrap_or_default()
            ),
        );
        let facts: Vec<String> = facts(network, node).collect();
        if !facts.is_empty() {
            hint(ui, facts.join(", "));
        }
        listing(ui, network.name(node), |ui| {
            let Some([out, back]) = &ways else { return names(ui, outbox, network, None, neighbours) };
            names(ui, outbox, network, Some("Out"), out);
            names(ui, outbox, network, Some("In"), back);
        });
        let (focus, help) = (document.focus, "See the evidence for a link between this node and any other.");
        if focus.is_pairing {
            ui.label(strong("Now click the other node, or find it by name."));
        } else if ui.link("Ask about a link to…").on_hover_text(help).clicked() {
            outbox.send(Command::Focus(Focus { is_pairing: true, ..focus }));
            outbox.send(Action::Find);
        }
    });
}

fn heading(ui: &mut Ui, outbox: &Outbox, title: &str) {
    if sides(ui, |ui| drop(ui.label(strong(title))), |ui| ui.small_button("Show all nodes")).clicked() {
        outbox.send(Command::Select(None));
    }
}

/// A few lines, and the rest by scrolling.
fn listing(ui: &mut Ui, of: &str, contents: impl FnOnce(&mut Ui)) {
    egui::ScrollArea::vertical().id_salt(of).max_height(58.0).min_scrolled_height(0.0).show(ui, |ui| {
        ui.spacing_mut().interact_size.y = 16.0;
        contents(ui);
    });
}

fn names(ui: &mut Ui, outbox: &Outbox, network: &Network, heading: Option<&str>, nodes: &[NodeId]) {
    ui.horizontal_wrapped(|ui| {
        heading.iter().for_each(|heading| drop(ui.label(strong(*heading))));
        for &node in nodes.iter().take(MOST_NEIGHBOURS) {
            if ui
                .add(
                    egui::Button::new(
                        egui::RichText::new(long_label(network, node)).color(ui.visuals().hyperlink_color),
                    )
                    .frame(false),
                )
                .clicked()
            {
                outbox.send(Command::Select(Some(node)));
            }
        }
        if nodes.len() > MOST_NEIGHBOURS {
            ui.weak(format!("and {} more", grouped(nodes.len() - MOST_NEIGHBOURS)));
        }
    });
}
