//! The card of the selection: what it is made of, and what can be done with it.

use egui::{Key, RichText, Ui};
use hyperlens_graph::grouped;
use hyperlens_scene::text::shortened;

use super::{Pick, Selection};
use crate::app::command::{Command, Outbox};
use crate::app::disk_view::DiskView;
use crate::app::map::Document;
use crate::app::widgets::{card, strong, text_field, warning_card};
use crate::app::wording::not_found;

#[derive(Default)]
pub(in crate::app::map) struct SelectionCard {
    /// The number of the region that is being renamed, and its name as far as it is typed.
    renaming: Option<(usize, String)>,
}

impl SelectionCard {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        outbox: &Outbox,
        document: &Document,
        selection: &Selection,
        disk: &mut DiskView,
    ) {
        card(ui, ui.visuals().hyperlink_color, |ui| {
            ui.spacing_mut().item_spacing = egui::vec2(5.0, 5.0);
            self.heading(ui, outbox, document, selection);
            selection.description.iter().for_each(|sentence| drop(ui.label(RichText::new(sentence).size(11.5))));
            if let Some(((number, count), regions)) = selection.main_region.zip(document.embedding.regions.as_ref()) {
                let name = shortened(&regions.list[number].name, 60);
                let link = ui.link(RichText::new(format!("{} lie in the region {name}", grouped(count))).size(11.5));
                outbox.on_click(link.on_hover_text("Select that region."), Command::pick(Pick::Region(number), false));
            }
            not_found(&selection.picked.unknown_names).iter().for_each(|sentence| warning_card(ui, sentence));
            ui.horizontal_wrapped(|ui| {
                let grow = ui.button("Add neighbours").on_hover_text("Also select every node that these link to.");
                outbox.on_click(grow, Command::Pick(Pick::Neighbours));
                if ui.button("Zoom to fit").on_hover_text("Come as close as the selected nodes allow.").clicked() {
                    disk.frame_marks();
                }
                if ui.checkbox(&mut disk.hides_rest, "Hide the rest").changed() && disk.hides_rest {
                    disk.frame_marks();
                }
                outbox.on_click(ui.button("Clear").accessible_name("Clear the selection"), Command::Pick(Pick::Clear));
            });
        });
    }

    fn heading(&mut self, ui: &mut Ui, outbox: &Outbox, document: &Document, selection: &Selection) {
        self.renaming.take_if(|(number, _)| Some(*number) != selection.region());
        let Some((number, regions)) = selection.region().zip(document.embedding.regions.as_ref()) else {
            return drop(ui.label(strong(shortened(selection.picked.title.as_deref().unwrap_or("Selection"), 80))));
        };
        let Some((_, name)) = &mut self.renaming else {
            let name = &regions.list[number].name;
            ui.label(strong(format!("Region: {}", shortened(name, 80))));
            if ui.link(RichText::new("Rename").small()).on_hover_text("The project keeps the name.").clicked() {
                self.renaming = Some((number, String::new()));
            }
            return;
        };
        let field = ui.add(text_field(name, "New name; empty for the first one")).accessible_name("Name of the region");
        if !field.lost_focus() {
            return field.request_focus();
        }
        // An empty name takes the given one back, which a click elsewhere must not do.
        let [enter, escape] = [Key::Enter, Key::Escape].map(|key| ui.input(|input| input.key_pressed(key)));
        if enter || !(escape || name.is_empty()) {
            outbox.send(Command::RenameRegion(number, name.clone()));
        }
        self.renaming = None;
    }
}
