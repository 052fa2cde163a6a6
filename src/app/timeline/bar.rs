//! The playback controls under the disk.

use egui::{Button, DragValue, Ui};

use super::{Motion, Playback, Timeline};
use crate::app::action::Action;
use crate::app::command::{Command, Outbox};
use crate::app::widgets::footer;

/// The room after the slider. It is the same whatever it holds, so that the slider never moves under the pointer.
const ROOM_AFTER: f32 = 184.0;

impl Timeline {
    pub fn show(&self, ui: &mut Ui, outbox: &Outbox, speed: f64) {
        let growth = self.growth.as_ref().filter(|_| self.is_at_end());
        if self.steps.is_empty() && growth.is_none() {
            return;
        }
        let toggle = Command::Play(Playback::Toggle);
        let (name, help, command) = match growth {
            Some(growth) if growth.is_playing => ("Hold", "Stop at this time.", toggle),
            Some(_) => ("Play", "Watch the network grow.", toggle),
            None if self.is_at_end() => ("Replay", "Watch the embedding again.", Action::Replay.into()),
            None if self.motion == Motion::Held => ("Play", "Go on from here.", toggle),
            None => ("Hold", "Stop the picture here. The work goes on.", toggle),
        };
        let (mut playhead, end, slider_name, slider_help) = match growth {
            Some(growth) => (growth.playhead, 1.0, "Time", "Drag to see the network as it stood at an earlier time."),
            None => (self.playhead, self.end(), "Timeline", "Drag to go through the embedding."),
        };
        footer(ui, "timeline", |ui| {
            ui.horizontal(|ui| {
                outbox.on_click(ui.add_sized([62.0, 22.0], Button::new(name)).on_hover_text(help), command);
                ui.scope(|ui| {
                    ui.spacing_mut().slider_width = (ui.available_width() - ROOM_AFTER).max(40.0);
                    ui.spacing_mut().interact_size.y = 15.0;
                    let slider = egui::Slider::new(&mut playhead, 0.0..=end).show_value(false).smart_aim(false);
                    if ui.add(slider).accessible_name(slider_name).on_hover_text(slider_help).changed() {
                        outbox.send(Command::Play(Playback::Seek(playhead)));
                    }
                });
                if self.is_at_end() {
                    let text = growth.map_or("Finished".into(), |growth| growth.caption());
                    ui.add(egui::Label::new(egui::RichText::new(text).weak()).truncate());
                } else {
                    pacing_controls(ui, outbox, speed);
                }
            });
        });
    }
}

fn pacing_controls(ui: &mut Ui, outbox: &Outbox, speed: f64) {
    (ui.spacing_mut().item_spacing.x, ui.spacing_mut().button_padding.x) = (4.0, 7.0);
    for (arrow, name, is_forwards) in [("←", "Previous step", false), ("→", "Next step", true)] {
        let button = ui.button(arrow).accessible_name(name).on_hover_text(name);
        outbox.on_click(button, Command::Play(Playback::Step(is_forwards)));
    }
    outbox.edit(&speed, Command::SetPlaybackSpeed, |speed| {
        let number = DragValue::new(speed).range(0.2..=8.0).speed(0.02).fixed_decimals(1).suffix("×");
        ui.add(number).accessible_name("Speed").on_hover_text("The speed of the playback. Drag it, or type one.");
    });
    outbox.on_click(ui.button("Skip").on_hover_text("Go to the finished map."), Command::Play(Playback::Skip));
}
