//! The cards of the selected node, with its neighbours, and of the selected region, with its nodes.

use egui::Ui;
use hyperlens_graph::{Network, NodeId, counted, grouped};
use hyperlens_scene::text::{full_name, long_label};

use super::{Document, Focus};
use crate::app::action::Action;
use crate::app::command::{Command, Outbox};
use crate::app::disk_view::attribute_lines;
use crate::app::widgets::{card, hint, sides, strong};

const MOST_NEIGHBOURS: usize = 200;

pub(super) fn show(ui: &mut Ui, outbox: &Outbox, document: &Document) {
    let network = document.study().network();
    if let Some(region) = document.region() {
        card(ui, ui.visuals().weak_text_color(), |ui| {
            ui.spacing_mut().item_spacing.y = 3.0;
            heading(ui, outbox, &format!("Region: {}", region.name));
            let size = counted(region.nodes.len(), "node");
            hint(ui, format!("{size}, hubs first. The predictions are those among them."));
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
        let neighbours_where =
            |test: &dyn Fn(NodeId) -> bool| neighbours.iter().copied().filter(|&other| test(other)).collect::<Vec<_>>();
        let out_and_in = || {
            [
                neighbours_where(&|other| graph.has_arc(node, other)),
                neighbours_where(&|other| graph.has_arc(other, node)),
            ]
        };
        let directed = graph.is_directed().then(out_and_in);
        let mut line = place.unwrap_or_default() + &counted(neighbours.len(), "neighbour");
        if let Some([out, back]) = &directed {
            line += &format!(": {} out, {} in", grouped(out.len()), grouped(back.len()));
        }
        hint(ui, line);
        let attribute_lines: Vec<String> = attribute_lines(network, node).collect();
        if !attribute_lines.is_empty() {
            hint(ui, attribute_lines.join(", "));
        }
        listing(ui, network.name(node), |ui| {
            let Some([out, back]) = &directed else { return names(ui, outbox, network, None, neighbours) };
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
    let button = sides(ui, |ui| ui.label(strong(title)), |ui| ui.small_button("Show all nodes"));
    outbox.on_click(button, Command::Select(None));
}

/// Shows a few lines of `contents`, and the rest by scrolling.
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
            let name = egui::RichText::new(long_label(network, node)).color(ui.visuals().hyperlink_color);
            outbox.on_click(ui.add(egui::Button::new(name).frame(false)), Command::Select(Some(node)));
        }
        if nodes.len() > MOST_NEIGHBOURS {
            ui.weak(format!("and {} more", grouped(nodes.len() - MOST_NEIGHBOURS)));
        }
    });
}
