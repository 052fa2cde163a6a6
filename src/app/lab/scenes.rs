//! Places of the sliders that each show one lesson about the model.

use egui::{Button, RichText, Ui};
use hyperlens_engine::model::generator::RhgSettings;
use hyperlens_graph::with;

use super::LabCommand;
use super::generated::SliderValues;
use super::scores::CutOff;
use crate::app::command::{Command, Outbox};
use crate::app::widgets::{card, section};

struct Scene {
    name: &'static str,
    /// T, gamma, q, the noise and the unlike links.
    sliders: [f64; 5],
    cut_off: u64,
    notice: &'static str,
}

const SCENES: [Scene; 6] = [
    Scene {
        name: "T near 0",
        sliders: [0.02, 2.5, 0.9, 0.0, 0.0],
        cut_off: 0,
        notice: "Only close nodes link, so the link probability is a step and triangles abound. The true map finds nearly every \
                 removed link: its AUPR is close to 1.",
    },
    Scene {
        name: "T near 1",
        sliders: [0.95, 2.5, 0.9, 0.0, 0.0],
        cut_off: 0,
        notice: "Links cross the disk by chance, and the clustering sinks. Even the true map now has a low AUPR, \
                 and no method can beat it.",
    },
    Scene {
        name: "Hubs",
        sliders: [0.5, 2.1, 0.9, 0.0, 0.0],
        cut_off: 0,
        notice: "A few nodes sit near the centre, which is close to everything. They hold many of the links, and \
                 give the degree distribution a long tail.",
    },
    Scene {
        name: "Half missing",
        sliders: [0.5, 2.5, 0.5, 0.0, 0.0],
        cut_off: 300,
        notice: "Shared neighbours vanish with the links, so the ROC curve with no map sags. The true map does not \
                 need them. Embed this graph to see what a real map keeps.",
    },
    Scene {
        name: "A little noise",
        sliders: [0.1, 2.5, 0.9, 0.1, 0.0],
        cut_off: 300,
        notice: "No node has moved by 3°, and AUC hardly changes: far pairs stay far. But the closest pairs are \
                 shuffled, so false alarms reach the top of the list and AUPR falls.",
    },
    Scene {
        name: "Like with unlike",
        sliders: [0.3, 2.5, 0.8, 0.0, 0.95],
        cut_off: 0,
        notice: "Near nodes link only if their roles differ, so triangles vanish and shared neighbours mislead. Embed \
                 this graph: a map without roles fails too, and one with roles recovers.",
    },
];

impl Scene {
    fn values(&self) -> SliderValues {
        let [temperature, gamma, q, noise, unlike] = self.sliders;
        SliderValues {
            rhg: with!(RhgSettings::default(), temperature = temperature, gamma = gamma, q = q, unlike = unlike),
            noise,
        }
    }
}

/// A button for each scene, and what to notice in the one that the sliders are at.
pub(super) fn show(ui: &mut Ui, outbox: &Outbox, values: SliderValues) {
    section(ui, "Scenes to try");
    ui.horizontal_wrapped(|ui| {
        ui.spacing_mut().item_spacing = egui::vec2(4.0, 4.0);
        for scene in &SCENES {
            if ui
                .add(Button::new(scene.name).selected(scene.values() == values).wrap_mode(egui::TextWrapMode::Extend))
                .clicked()
            {
                let cut_off = CutOff { rank: scene.cut_off, ..CutOff::default() };
                let commands =
                    [LabCommand::ShowTrueCoordinates, LabCommand::Slide(scene.values()), LabCommand::CutOff(cut_off)];
                commands.into_iter().for_each(|command| outbox.send(Command::Lab(command)));
            }
        }
    });
    if let Some(scene) = SCENES.iter().find(|scene| scene.values() == values) {
        card(ui, ui.visuals().hyperlink_color, |ui| ui.label(RichText::new(scene.notice).size(11.5)));
    }
}
