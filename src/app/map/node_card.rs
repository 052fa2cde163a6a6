//! The selected node and its neighbours.

use egui::Ui;

use super::Document;
use crate::app::command::{Command, Outbox};
use crate::app::disk_view::facts;
use crate::app::widgets::{card, hint, sides, strong};
use crate::graph::{Network, NodeId};
use crate::io::counted;
use crate::scene::text::{full_name, grouped, short_label};

const MOST_NEIGHBOURS: usize = 200;

pub(super) fn show(ui: &mut Ui, outbox: &Outbox, document: &Document) {
    let Some(node) = document.selected else { return };
    let network = document.study().network();
    let neighbours = network.graph().neighbours(node);
    card(ui, ui.visuals().weak_text_color(), |ui| {
        ui.spacing_mut().item_spacing.y = 3.0;
        let name = |ui: &mut Ui| drop(ui.label(strong(full_name(network, node))));
        if sides(ui, name, |ui| ui.small_button("Show all nodes")).clicked() {
            outbox.send(Command::Select(None));
        }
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
        egui::ScrollArea::vertical().id_salt(node).max_height(58.0).min_scrolled_height(0.0).show(ui, |ui| {
            ui.spacing_mut().interact_size.y = 16.0;
            let Some([out, back]) = &ways else { return names(ui, outbox, network, None, neighbours) };
            names(ui, outbox, network, Some("Out"), out);
            names(ui, outbox, network, Some("In"), back);
        });
    });
}

fn names(ui: &mut Ui, outbox: &Outbox, network: &Network, heading: Option<&str>, nodes: &[NodeId]) {
    ui.horizontal_wrapped(|ui| {
        heading.iter().for_each(|heading| drop(ui.label(strong(*heading))));
        for &node in nodes.iter().take(MOST_NEIGHBOURS) {
            if ui.link(short_label(network, node)).clicked() {
                outbox.send(Command::Select(Some(node)));
            }
        }
        if nodes.len() > MOST_NEIGHBOURS {
            ui.weak(format!("and {} more", grouped(nodes.len() - MOST_NEIGHBOURS)));
        }
    });
}
