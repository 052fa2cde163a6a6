//! The legend's entries for kinds of link, which switch those kinds on and off.

use std::collections::{BTreeSet, HashSet};

use egui::{Sense, Ui, WidgetInfo};
use hyperlens_graph::{Kind, Network};
use hyperlens_scene::canvas::Area;
use hyperlens_scene::legend::Entry;

use crate::app::painter::rect_of;

pub(super) fn kinds_called(names: &[String], network: &Network) -> BTreeSet<Kind> {
    let names: HashSet<&String> = names.iter().collect();
    (0..).zip(network.kind_names()).filter(|kind| names.contains(kind.1)).map(|kind| kind.0).collect()
}

/// Lets each entry for kinds be clicked. `names` are those of all kinds, and `hidden` of those that are off.
pub(super) fn switches<'l>(
    ui: &Ui,
    places: impl Iterator<Item = (&'l Entry, Area)>,
    names: &[String],
    hidden: &mut Vec<String>,
) {
    for (entry, area) in places {
        let Entry::Kinds { title, kinds, is_on, .. } = entry else { continue };
        let switch =
            ui.interact(rect_of(area).expand2(egui::vec2(4.0, 0.0)), ui.scope_id().with(kinds[0]), Sense::click());
        switch.widget_info(|| {
            WidgetInfo::selected(egui::accesskit::Role::CheckBox, true, *is_on, format!("Show {title}"))
        });
        if switch.hovered() || switch.has_focus() {
            ui.painter().rect_stroke(switch.rect, 4, ui.visuals().widgets.hovered.bg_stroke, egui::StrokeKind::Inside);
        }
        let switch = switch.on_hover_cursor(egui::CursorIcon::PointingHand);
        if !switch.on_hover_text("Click to hide or show these links. Shift-click to show them alone.").clicked() {
            continue;
        }
        let own: HashSet<&String> = kinds.iter().map(|&kind| &names[usize::from(kind)]).collect();
        if ui.input(|input| input.modifiers.shift) {
            let others = Vec::from_iter(names.iter().filter(|name| !own.contains(name)).cloned());
            *hidden = if *hidden == others { Vec::new() } else { others };
        } else if *is_on {
            hidden.extend(own.into_iter().cloned());
        } else {
            hidden.retain(|name| !own.contains(name));
        }
        ui.ctx().request_repaint();
    }
}
