//! The dialog that asks about a new node: its name, its facts and any known partners.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use egui::{Button, RichText, Ui};
use hyperlens_engine::predict::Origin;
use hyperlens_graph::{Attribute, Form, Network, NodeId};
use hyperlens_read::NewNode;
use hyperlens_scene::text::shortened;
use hyperlens_study::Study;

use crate::app::command::{Command, Outbox};
use crate::app::widgets::{dialog, dialog_buttons, hint, main_button, tabs, text_field, warning_card};
use crate::app::wording::worded;

/// The height of all but the fields, which stays in view while those scroll.
const FRAME_HEIGHT: f32 = 260.0;
const NAME_WIDTH: f32 = 140.0;
const MOST_SUGGESTED: usize = 6;
/// A vector with more columns is not asked for column by column.
const MOST_COLUMNS: usize = 3;
const PARTNERS: &str = "Known partners";

/// One line of the dialog.
struct Field {
    title: String,
    hint: String,
    /// The values to suggest. `None` for numbers and text.
    known: Option<BTreeSet<String>>,
    is_list: bool,
    /// Whether the predictions use it.
    is_used: bool,
}

/// What has been typed. It outlasts the dialog, so that a slip can be undone and mended.
#[derive(Default)]
pub(in crate::app) struct NewNodeDialog {
    name: String,
    side: Option<usize>,
    /// By side and title.
    texts: BTreeMap<(usize, String), String>,
    /// The fields, with the network and the side that they are for.
    fields: Option<(Arc<Network>, usize, Vec<Field>)>,
    /// The title of the field that was last typed in, and the values that complete it.
    suggestions: (String, Vec<String>),
    complaint: Option<String>,
}

fn fields(study: &Study, side: usize) -> Vec<Field> {
    let (network, survey) = (study.network(), study.analysis.cache.survey());
    let graph = network.graph();
    let names_on = |side: usize| {
        let nodes = graph.linked_nodes().filter(|&node| graph.side(node) == side);
        Some(nodes.map(|node| network.plain_name(node).into()).collect())
    };
    let of_attribute = |attribute: &Attribute, is_used: bool| {
        let holders = || graph.nodes().filter(|&node| graph.side(node) == side).map(|node: NodeId| node as usize);
        let example = holders().map(|node| &attribute.values[node]).find(|value| !value.is_empty())?;
        let is_list = matches!(attribute.form, Form::Tags(';'));
        let terms = || holders().flat_map(|node| attribute.terms(node)).map(String::from).collect();
        let (title, hint) = (attribute.name.clone(), format!("such as {}", shortened(example, 40)));
        Some(Field { title, hint, known: (is_list || attribute.form == Form::Category).then(terms), is_list, is_used })
    };
    let mut fields: Vec<Field> = Vec::new();
    for finding in &survey.findings {
        let is_used = finding.verdict.reason().is_none();
        match &finding.origin {
            Origin::Attributes(block) if block.len() > MOST_COLUMNS => {}
            Origin::Attributes(block) => {
                fields.extend(network.attributes[block.clone()].iter().filter_map(|own| of_attribute(own, is_used)));
            }
            Origin::Similarity(_) => {
                let (title, hint) =
                    (finding.usage.name.clone(), "the nodes most like it, as A;B or A:0.8;B:0.5".into());
                let is_of_side = network.facts_of_side(side).any(|name| name == title);
                fields.extend(is_of_side.then(|| Field { title, hint, known: names_on(side), is_list: true, is_used }));
            }
        }
    }
    let (known, hint) =
        (names_on(if graph.is_two_mode() { 1 - side } else { 0 }), "if any, with ; between them".into());
    fields.push(Field { title: PARTNERS.into(), hint, known, is_list: true, is_used: true });
    fields
}

impl Field {
    /// The entries of `text` that are finished, and the one that is being typed.
    fn split<'t>(&self, text: &'t str) -> (&'t str, &'t str) {
        text.split_at(text.rfind(';').filter(|_| self.is_list).map_or(0, |at| at + 1))
    }

    fn completions(&self, text: &str) -> Vec<String> {
        let loose = |text: &str| text.trim().to_lowercase().replace('_', " ");
        let typed = loose(self.split(text).1);
        let known = self.known.iter().flatten().filter(|_| !typed.is_empty());
        let matching: Vec<&String> = known.filter(|value| loose(value).contains(&typed)).take(MOST_SUGGESTED).collect();
        let is_complete = matches!(matching[..], [only] if loose(only) == typed);
        matching.into_iter().filter(|_| !is_complete).cloned().collect()
    }
}

impl NewNodeDialog {
    pub fn show(&mut self, ui: &Ui, outbox: &Outbox, study: &Study) {
        let network = study.network();
        // Where only one side has facts, that is the one to begin with.
        let mut side =
            self.side.unwrap_or_else(|| (0..2).find(|&side| network.facts_of_side(side).next().is_some()).unwrap_or(0));
        let dismissed = dialog(ui, "Ask about a new node", 480.0, |ui| {
            hint(ui, "Fill in what you know, and leave the rest empty. The map stays as it is.");
            if let Some([first, second]) = network.side_names().map(|names| names.map(|name| shortened(name, 28))) {
                tabs(ui, &mut side, &[(0, &*first, "The kind of node."), (1, &*second, "The kind of node.")]);
            }
            let name = labelled(ui, "Name", &mut self.name, "");
            if self.name.is_empty() && ui.memory(|memory| memory.focused().is_none()) {
                name.request_focus();
            }
            self.side = Some(side);
            let known = self.fields.take().filter(|known| Arc::ptr_eq(&known.0, network) && known.1 == side);
            let fields = known.map_or_else(|| fields(study, side), |known| known.2);
            let room = ui.ctx().content_rect().height() - FRAME_HEIGHT;
            egui::ScrollArea::vertical().max_height(room).min_scrolled_height(room).show(ui, |ui| {
                ui.spacing_mut().item_spacing.y = 5.0;
                fields.iter().filter(|field| field.is_used).for_each(|field| self.field(ui, side, field));
                if fields.iter().any(|field| !field.is_used) {
                    ui.collapsing("Facts that the predictions do not use", |ui| {
                        fields.iter().filter(|field| !field.is_used).for_each(|field| self.field(ui, side, field));
                    });
                }
            });
            self.complaint.iter().for_each(|complaint| warning_card(ui, complaint));
            dialog_buttons(ui, |ui| {
                if ui.add_enabled(!self.name.trim().is_empty(), main_button("Predict its links")).clicked() {
                    let node = self.node(network, side, &fields);
                    self.complaint = node.complaint(network).as_ref().map(worded);
                    self.complaint.is_none().then(|| outbox.send(Command::AddNode(Some(node))));
                }
                outbox.on_click(ui.button("Cancel"), Command::AddNode(None));
            });
            self.fields = Some((network.clone(), side, fields));
        });
        if dismissed {
            outbox.send(Command::AddNode(None));
        }
    }

    fn field(&mut self, ui: &mut Ui, side: usize, field: &Field) {
        let text = self.texts.entry((side, field.title.clone())).or_default();
        if labelled(ui, &field.title, text, &field.hint).changed() {
            self.suggestions = (field.title.clone(), field.completions(text));
        }
        if self.suggestions.0 != field.title || self.suggestions.1.is_empty() {
            return;
        }
        let suggest = |ui: &mut Ui| {
            let mut picked = None;
            for value in &self.suggestions.1 {
                let button =
                    Button::new(RichText::new(shortened(value, 40)).size(11.5)).wrap_mode(egui::TextWrapMode::Extend);
                picked = ui.add(button).clicked().then_some(value).or(picked);
            }
            picked.cloned()
        };
        let picked = ui.horizontal(|ui| {
            ui.add_space(NAME_WIDTH + ui.spacing().item_spacing.x);
            ui.vertical(|ui| ui.horizontal_wrapped(suggest).inner).inner
        });
        if let Some(value) = picked.inner {
            (*text, self.suggestions) = (format!("{}{value}", field.split(text).0), Default::default());
        }
    }

    fn node(&self, network: &Network, side: usize, fields: &[Field]) -> NewNode {
        let text_of = |title: &str| self.texts.get(&(side, title.into())).map_or("", |text| text.trim());
        let given =
            fields.iter().map(|field| &*field.title).filter(|&title| title != PARTNERS && !text_of(title).is_empty());
        NewNode {
            name: self.name.trim().into(),
            side: network.side_names().map(|sides| sides[side].into()),
            facts: given.map(|title| (title.into(), text_of(title).into())).collect(),
            partners: text_of(PARTNERS)
                .split(';')
                .map(str::trim)
                .filter(|name| !name.is_empty())
                .map(String::from)
                .collect(),
        }
    }
}

fn labelled(ui: &mut Ui, title: &str, text: &mut String, hint: &str) -> egui::Response {
    let line = ui.horizontal(|ui| {
        let layout = egui::Layout::left_to_right(egui::Align::Center);
        ui.allocate_ui_with_layout(egui::vec2(NAME_WIDTH, 24.0), layout, |ui| {
            ui.set_width(NAME_WIDTH);
            ui.add(egui::Label::new(title).truncate());
        });
        ui.add(text_field(text, hint).id_salt(title)).accessible_name(title)
    });
    line.inner
}
