//! The form that limits the predictions to links between two groups of nodes.

use egui::{Key, TextEdit, Ui};
use hyperlens_graph::Network;
use hyperlens_scene::text::shortened;

use super::Document;
use super::table::end_titles;
use crate::app::command::{Command, Outbox};
use crate::app::widgets::{card, hint, main_button, menu_item, sides};

/// An attribute with more different values than this is not offered as a list.
const MOST_VALUES: usize = 80;
const SAMPLED_NODES: usize = 20_000;

/// The groups as they are being typed; `None` while the form is closed.
#[derive(Default)]
pub(super) struct GroupForm(Option<[String; 2]>);

impl GroupForm {
    pub fn show_link(&mut self, ui: &mut Ui, document: &Document) {
        let help = "Predict only links between two groups of nodes, such as a few genes and all drugs.";
        if self.0.is_none() && ui.link("Between groups…").on_hover_text(help).clicked() {
            self.0 = Some(document.groups.clone());
        }
    }

    pub fn show(&mut self, ui: &mut Ui, outbox: &Outbox, document: &Document) {
        if document.groups != <[String; 2]>::default() {
            self.0.get_or_insert_with(|| document.groups.clone());
        }
        let Some(typed) = &mut self.0 else { return };
        let network = document.study().network();
        let titles = end_titles(network).unwrap_or(["One end", "Other end"]);
        let closes = card(ui, ui.visuals().weak_text_color(), |ui| {
            let mut applies = false;
            for (title, group) in titles.into_iter().zip(typed.iter_mut()) {
                applies |= row(ui, title, group, network);
            }
            let advice = |ui: &mut Ui| hint(ui, "Names, attribute=value or @file");
            let closes = sides(ui, advice, |ui| {
                applies |= ui.add_enabled(*typed != document.groups, main_button("Apply")).clicked();
                ui.button("All pairs").clicked()
            });
            if applies {
                outbox.send(Command::ChooseGroups(typed.clone().map(|group| group.trim().into())));
            }
            closes
        });
        if closes {
            self.0 = None;
            outbox.send(Command::ChooseGroups(Default::default()));
        }
    }
}

/// Shows the field of one group. Returns whether the user has confirmed it.
fn row(ui: &mut Ui, title: &str, group: &mut String, network: &Network) -> bool {
    let line = ui.horizontal(|ui| {
        ui.add_sized([64.0, 20.0], egui::Label::new(title).truncate());
        let has_attributes = !network.attributes.is_empty();
        let picked = has_attributes.then(|| ui.menu_button("By…", |ui| attribute_menu(ui, network)).inner?).flatten();
        // A column pasted from a spreadsheet has a name on each line, which a one-line field would run together.
        let id = ui.make_persistent_id(("group", title));
        let has_focus = ui.memory(|memory| memory.has_focus(id));
        ui.input_mut(|input| {
            for event in input.events.iter_mut().filter(|_| has_focus) {
                if let egui::Event::Paste(text) = event {
                    *text = text.lines().collect::<Vec<_>>().join(", ");
                }
            }
        });
        let edit = TextEdit::singleline(group).id(id).hint_text("all nodes").margin(egui::Margin::symmetric(6, 4));
        let edit = ui.add(edit.desired_width(f32::INFINITY)).accessible_name(format!("Group: {title}"));
        picked.map(|picked| *group = picked).is_some()
            || (edit.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter)))
    });
    line.inner
}

fn attribute_menu(ui: &mut Ui, network: &Network) -> Option<String> {
    let mut picked = None;
    for attribute in &network.attributes {
        ui.menu_button(shortened(&attribute.name, 30), |ui| {
            let values = attribute.values.iter().take(SAMPLED_NODES).filter(|value| !value.is_empty());
            let values: std::collections::BTreeSet<&String> = values.collect();
            if values.len() > MOST_VALUES {
                hint(ui, format!("Too many values to list. Type {}=…", attribute.name));
                return;
            }
            egui::ScrollArea::vertical().max_height(320.0).show(ui, |ui| {
                for value in values {
                    if menu_item(ui, egui::Button::new(shortened(value, 40))).clicked() {
                        picked = Some(format!("{}={value}", attribute.name));
                    }
                }
            });
        });
    }
    picked
}
