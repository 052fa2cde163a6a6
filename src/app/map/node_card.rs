//! The card of one node, with its attributes and its neighbours.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use egui::{Button, RichText, Ui};
use hyperlens_graph::{Graph, Kind, LinkKinds, Network, NodeId, counted, grouped};
use hyperlens_scene::text::{full_name, long_label, shortened};

use super::{Document, Focus, Pick};
use crate::app::action::Action;
use crate::app::command::{Command, Outbox};
use crate::app::disk_view::attribute_lines;
use crate::app::widgets::{card, hint, strong};

const MOST_NEIGHBOURS: usize = 200;
/// The links of a hub are sorted by kind in every frame, so only this many are.
const MOST_SORTED: usize = 1000;

pub(super) fn show(ui: &mut Ui, outbox: &Outbox, document: &Document, node: NodeId) {
    let network = document.study().network();
    let (graph, neighbours) = (network.graph(), network.graph().neighbours(node));
    let those = |test: &dyn Fn(NodeId) -> bool| Vec::from_iter(neighbours.iter().copied().filter(|&other| test(other)));
    let lists = match (&network.kinds, graph.is_directed()) {
        (Some(kinds), _) => by_kind(graph, kinds, node),
        (_, true) => vec![
            ("Links to".into(), those(&|other| graph.has_arc(node, other))),
            ("Linked from".into(), those(&|other| graph.has_arc(other, node))),
        ],
        (_, false) => vec![("Linked to".into(), neighbours.to_vec())],
    };
    card(ui, ui.visuals().weak_text_color(), |ui| {
        ui.spacing_mut().item_spacing = egui::vec2(5.0, 4.0);
        ui.label(strong(shortened(&full_name(network, node), 120)));
        attribute_lines(network, node).for_each(|fact| drop(hint(ui, fact)));
        egui::ScrollArea::vertical().id_salt(node).max_height(110.0).min_scrolled_height(0.0).show(ui, |ui| {
            lists.iter().for_each(|(heading, nodes)| names(ui, outbox, network, heading, nodes));
        });
        let (focus, help) = (document.focus, "See the evidence for a link between this node and any other.");
        if focus.is_pairing {
            ui.label(strong("Now click the other node, or find it by name."));
        } else if ui.link("Ask about a link to…").on_hover_text(help).clicked() {
            outbox.send(Command::Focus(Focus { is_pairing: true, ..focus }));
            outbox.send(Action::Find);
        }
        ui.horizontal_wrapped(|ui| {
            if ui.button("Select with neighbours").clicked() {
                outbox.send(Command::pick(Pick::Toggle(node), false));
                outbox.send(Command::Pick(Pick::Neighbours));
            }
            outbox.on_click(ui.button("Close").accessible_name("Close this node"), Command::Select(None));
        });
    });
}

/// The neighbours of `node` under a heading for each kind and direction, the rarest kind first.
fn by_kind(graph: &Graph, kinds: &LinkKinds, node: NodeId) -> Vec<(String, Vec<NodeId>)> {
    let mut lists: BTreeMap<(Reverse<Kind>, bool), Vec<NodeId>> = BTreeMap::new();
    let ways: &[bool] = if graph.is_directed() { &[false, true] } else { &[false] };
    for &other in graph.neighbours(node).iter().take(MOST_SORTED) {
        for &is_incoming in ways {
            let own = kinds.between(graph, if is_incoming { (other, node) } else { (node, other) });
            own.for_each(|kind| lists.entry((Reverse(kind), is_incoming)).or_default().push(other));
        }
    }
    let at_least = if graph.degree(node) > MOST_SORTED { " at least" } else { "" };
    let heading = |(Reverse(kind), is_incoming): (Reverse<Kind>, bool)| {
        let way = [": ", ", to ", ", from "][usize::from(graph.is_directed()) + usize::from(is_incoming)].trim_end();
        format!("{}{way}{at_least}", shortened(kinds.name(kind), 24))
    };
    lists.into_iter().map(|(key, nodes)| (heading(key), nodes)).collect()
}

fn names(ui: &mut Ui, outbox: &Outbox, network: &Network, heading: &str, nodes: &[NodeId]) {
    (ui.spacing_mut().interact_size.y, ui.spacing_mut().item_spacing) = (15.0, egui::vec2(8.0, 1.0));
    hint(ui, format!("{heading} {}", counted(nodes.len(), "node")));
    ui.horizontal_wrapped(|ui| {
        for &node in nodes.iter().take(MOST_NEIGHBOURS) {
            let name =
                RichText::new(shortened(&long_label(network, node), 32)).size(11.5).color(ui.visuals().hyperlink_color);
            let name = Button::new(name).frame(false).wrap_mode(egui::TextWrapMode::Extend);
            outbox.on_click(ui.add(name), Command::Select(Some(node)));
        }
        if nodes.len() > MOST_NEIGHBOURS {
            ui.weak(format!("and {} more", grouped(nodes.len() - MOST_NEIGHBOURS)));
        }
    });
}
