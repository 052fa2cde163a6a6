//! Finding a node by a part of its name, label or attributes.

use std::sync::Arc;

use egui::{Key, Ui};
use hyperlens_graph::{Network, NodeId};
use hyperlens_scene::text::{full_name, shortened};

use crate::app::services::Services;
use crate::app::task::Task;
use crate::app::widgets::text_field;

const MOST_HITS: usize = 8;

pub(super) enum Found {
    Node(NodeId),
    /// A text that is no node's name, and may be a list of them.
    List(String),
}

#[derive(Default)]
pub(super) struct Search {
    text: String,
    /// The text and the network of the latest search.
    asked: Option<(String, Arc<Network>)>,
    hits: Vec<NodeId>,
    task: Task<Vec<NodeId>>,
    /// Enter was pressed, so the best hit is picked as soon as the hits are there.
    picks_best: bool,
    pub wants_focus: bool,
}

impl Search {
    fn has_asked(&self, network: &Arc<Network>) -> bool {
        self.asked.as_ref().is_some_and(|(text, known)| *text == self.text && Arc::ptr_eq(known, network))
    }

    /// Keeps the hits in step with the text.
    pub fn update(&mut self, services: &mut Services, network: &Arc<Network>) {
        if self.text.trim().is_empty() {
            (self.asked, self.hits) = (None, Vec::new());
            self.task.cancel();
        } else if !self.has_asked(network) {
            let (text, network) = self.asked.insert((self.text.clone(), network.clone())).clone();
            self.task.start(services, move |_| Ok(best_hits(&network, &text)));
        }
        self.task.poll(services).into_iter().for_each(|hits| self.hits = hits);
    }

    /// Returns what the user picks.
    pub fn show(&mut self, ui: &mut Ui, network: &Arc<Network>, takes_lists: bool) -> Option<Found> {
        let edit = text_field(&mut self.text, "Find a node").desired_width(104.0);
        let edit = ui.add(edit.background_color(ui.visuals().faint_bg_color)).accessible_name("Find a node");
        if std::mem::take(&mut self.wants_focus) {
            edit.request_focus();
        }
        if self.asked.as_ref().is_some_and(|(_, known)| !Arc::ptr_eq(known, network)) {
            self.hits.clear();
        }
        self.picks_best |= edit.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if edit.lost_focus() && ui.input(|input| input.key_pressed(Key::Escape)) {
            self.text.clear();
        }
        if self.text.trim().is_empty() {
            self.picks_best = false;
            return None;
        }
        let settled = self.has_asked(network) && !self.task.is_running();
        let picks_now = settled && std::mem::take(&mut self.picks_best);
        let mut picked = self.hits.first().copied().filter(|_| picks_now).map(Found::Node);
        let is_list =
            takes_lists && self.text.trim().contains(|letter: char| letter.is_whitespace() || ",;|".contains(letter));
        egui::Frame::menu(ui.style()).show(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 0.0;
            for &node in &self.hits {
                let hit = egui::Button::new(shortened(&full_name(network, node), 44)).frame_when_inactive(false);
                if ui.add(hit).clicked() {
                    picked = Some(Found::Node(node));
                }
            }
            if self.hits.is_empty() && settled && is_list {
                picked =
                    (ui.button("Select these names").clicked() || picks_now).then(|| Found::List(self.text.clone()));
            } else if self.hits.is_empty() {
                ui.weak(if settled { "No node matches" } else { "Searching" });
            }
        });
        picked.inspect(|_| self.text.clear())
    }
}

/// Exact names come first, then prefixes, other parts of names, and attributes. Ties go to the higher degree.
fn best_hits(network: &Network, text: &str) -> Vec<NodeId> {
    let wanted = text.trim().to_lowercase();
    let closeness = |text: &str| {
        let text = text.to_lowercase();
        text.find(&wanted).map(|at| if text == wanted { 0 } else { 1 + at.min(1) })
    };
    let graph = network.graph();
    let hits = graph.nodes().filter_map(|node| {
        let named = [network.name(node), network.label(node)].into_iter().filter_map(closeness).min();
        let described = || network.attributes.iter().find_map(|column| closeness(&column.values[node as usize]));
        Some((named.or_else(|| described().map(|_| 3))?, std::cmp::Reverse(graph.degree(node)), node))
    });
    let mut hits: Vec<_> = hits.collect();
    hits.sort_unstable();
    hits.into_iter().take(MOST_HITS).map(|(.., node)| node).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_whole_name_beats_a_hub_that_only_starts_with_it() {
        let network = Network::from_links([("TP53BP1", "xTP53"), ("TP53BP1", "TP53"), ("TP53BP1", "MDM2")]);
        assert_eq!(best_hits(&network, " tp53"), [2, 0, 1]);
    }
}
