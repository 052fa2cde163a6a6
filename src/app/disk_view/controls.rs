//! The controls for how the disk looks.

use egui::Ui;
use hyperlens_scene::disk::{Atlas, ColourBy, Look, SizeBy};

use super::DiskView;
use crate::app::command::{Command, Outbox};
use crate::app::widgets::{SliderRow, choice, field};

impl DiskView {
    /// Shows the choice of colours, and the rarer controls folded away. `more` adds to those.
    pub fn controls(&mut self, ui: &mut Ui, outbox: &Outbox, look: Look, atlas: &Atlas, more: impl FnOnce(&mut Ui)) {
        let pose = self.base.as_ref().map(|base| &base.disk.pose);
        let has_regions = self.colour_by == Some(ColourBy::Region) || pose.is_some_and(|pose| pose.regions().is_some());
        let has_roles = self.colour_by == Some(ColourBy::Role) || pose.is_some_and(|pose| pose.roles().is_some());
        let choices = ColourBy::choices(atlas, has_regions, has_roles).map(|(by, name)| (by, name, ""));
        let (help, mut colour_by) =
            ("What the colours tell. The legend is under the disk.", self.colour_by.unwrap_or(self.usual_colour_by));
        field(ui, "Colour by", help, |ui| choice(ui, "Colour by", &mut colour_by, choices));
        self.colour_by = Some(colour_by).filter(|&by| self.colour_by.is_some() || by != self.usual_colour_by);
        ui.collapsing("More about the picture", |ui| {
            size_choice(ui, atlas, &mut self.size_by);
            outbox.edit(&look, Command::SetLook, |look| self.look_controls(ui, look, has_regions));
            more(ui);
        });
    }

    fn look_controls(&self, ui: &mut Ui, look: &mut Look, has_regions: bool) {
        ui.horizontal_wrapped(|ui| {
            ui.checkbox(&mut look.links, "Links").on_hover_text("Draw the links.");
            if !self.unlabelled {
                ui.checkbox(&mut look.labels, "Names").on_hover_text("Name the most important nodes.");
            }
            if has_regions {
                ui.checkbox(&mut look.regions, "Regions")
                    .on_hover_text("Mark and name the communities around the rim.");
            }
        });
        let help = "At 0 this is the true Poincaré disk, in which nearly every node lies on the rim. \
                    Sliding right pulls them in until the map can be read.";
        ui.add_enabled_ui(!look.projection.native, |ui| {
            SliderRow::new("Spread", help).show(ui, &mut look.projection.spread, 0.0..=1.0);
        });
        let help = "A node's distance from the centre is drawn to scale.";
        ui.checkbox(&mut look.projection.native, "As in the paper").on_hover_text(help);
    }
}

pub(in crate::app) fn size_choice(ui: &mut Ui, atlas: &Atlas, size_by: &mut SizeBy) {
    let help = "What the size of a node tells. Its degree is its number of links.";
    field(ui, "Size by", help, |ui| {
        choice(ui, "Size by", size_by, SizeBy::choices(atlas).map(|(by, name)| (by, name, "")))
    });
}
