//! The menu that selects a region, an attribute's value or a list of names.

use egui::{Atom, Button, TextEdit, Ui};
use hyperlens_graph::grouped;
use hyperlens_scene::text::shortened;

use super::Pick;
use crate::app::command::{Command, Outbox};
use crate::app::map::Document;
use crate::app::widgets::{dialog, dialog_buttons, hint, main_button, menu_item, small};

/// Of an attribute's values, this many of the commonest are offered. The table of nodes finds the others.
const MOST_VALUES: usize = 300;

#[derive(Default)]
pub(in crate::app::map) struct SelectMenu {
    /// The names as they are being typed, while their dialog is open.
    list: Option<String>,
}

impl SelectMenu {
    pub fn show(&mut self, ui: &mut Ui, outbox: &Outbox, document: &Document) {
        let button = Button::new((Atom::grow(), "Select a part…", Atom::grow()))
            .min_size(egui::vec2(ui.available_width(), 24.0));
        egui::containers::menu::MenuButton::from_button(button).ui(ui, |ui| {
            ui.spacing_mut().item_spacing.y = 2.0;
            if menu_item(ui, Button::new("From a list of names…")).clicked() {
                self.list = Some(String::new());
            }
            if let Some(regions) = document.embedding.regions.as_ref().filter(|regions| regions.list.len() > 1) {
                let entries = regions.list.iter().enumerate();
                let entries = entries.map(|(number, region)| (&*region.name, region.nodes.len(), Pick::Region(number)));
                submenu(ui, outbox, "A region", entries);
            }
            for (place, categories) in document.embedding.atlas.census.0.iter().enumerate() {
                let name = &document.study().network().attributes[categories.attribute].name;
                let values = categories.values.iter().take(MOST_VALUES).enumerate();
                let entries =
                    values.map(|(value, (text, sizes))| (&**text, sizes[0] + sizes[1], Pick::Value(place, value)));
                submenu(ui, outbox, &format!("By {}", shortened(name, 30)), entries);
            }
            ui.separator();
            ui.label(small("On the disk: hold Shift, and click or drag."));
        });
        self.ask_for_list(ui, outbox);
    }

    fn ask_for_list(&mut self, ui: &Ui, outbox: &Outbox) {
        let Some(list) = &mut self.list else { return };
        let mut closes = false;
        let dismissed = dialog(ui, "Select by name", 420.0, |ui| {
            hint(ui, "Type or paste names, with commas, spaces or line breaks between them.");
            egui::ScrollArea::vertical().max_height(220.0).show(ui, |ui| {
                let field = ui.add(TextEdit::multiline(list).desired_rows(8).desired_width(f32::INFINITY));
                if ui.memory(|memory| memory.focused().is_none()) {
                    field.request_focus();
                }
                field.accessible_name("Names");
            });
            dialog_buttons(ui, |ui| {
                let select = ui.add_enabled(!list.trim().is_empty(), main_button("Select"));
                closes = select.clicked() | ui.button("Cancel").clicked();
                outbox.on_click(select, Command::pick(Pick::List(list.clone()), false));
            });
        });
        self.list.take_if(|_| closes || dismissed);
    }
}

/// Each entry has a name, a number of nodes and a pick. With Shift, it adds to the selection.
fn submenu<'a>(ui: &mut Ui, outbox: &Outbox, title: &str, entries: impl Iterator<Item = (&'a str, usize, Pick)>) {
    let menu = ui.menu_button(title, |ui| {
        (ui.spacing_mut().item_spacing.y, ui.style_mut().wrap_mode) = (2.0, Some(egui::TextWrapMode::Extend));
        egui::ScrollArea::vertical().max_height(380.0).show(ui, |ui| {
            for (name, size, pick) in entries {
                let name = shortened(name, 56);
                let entry = menu_item(ui, Button::new(&*name).shortcut_text(grouped(size))).accessible_name(&*name);
                outbox.on_click(entry, Command::pick(pick, ui.input(|input| input.modifiers.shift)));
            }
        });
    });
    menu.response.accessible_name(title);
}
