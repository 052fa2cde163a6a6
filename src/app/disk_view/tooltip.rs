//! What is said of the node under the pointer.

use egui::Ui;
use hyperlens_graph::{Network, NodeId, grouped};
use hyperlens_scene::text::{full_name, short_label, shortened};

use crate::app::widgets::{hint, strong};

const MOST_NEIGHBOURS: usize = 8;

/// The first few of a node's attributes.
pub(in crate::app) fn attribute_lines(network: &Network, node: NodeId) -> impl Iterator<Item = String> {
    let known = network.attributes.iter().filter(move |column| !column.values[node as usize].is_empty()).take(6);
    known
        .map(move |column| format!("{}: {}", shortened(&column.name, 24), shortened(&column.values[node as usize], 60)))
}

pub(super) fn show(ui: &Ui, network: &Network, node: NodeId) {
    let tooltip =
        egui::Tooltip::always_open(ui.ctx().clone(), ui.layer_id(), ui.scope_id(), egui::PopupAnchor::Pointer);
    tooltip.gap(18.0).show(|ui| {
        ui.set_max_width(260.0);
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.label(strong(shortened(&full_name(network, node), 120)));
        attribute_lines(network, node).for_each(|fact| drop(hint(ui, fact)));
        let neighbours = network.graph().neighbours(node);
        let named: Vec<_> = neighbours.iter().take(MOST_NEIGHBOURS).map(|&other| short_label(network, other)).collect();
        ui.label(match neighbours.len() - named.len() {
            _ if named.is_empty() => "No links".into(),
            0 => format!("Linked to {}", named.join(", ")),
            more => format!("Linked to {} and {} more", named.join(", "), grouped(more)),
        });
    });
}
