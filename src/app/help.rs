//! Plain words for the parameters and metrics that several panels show, and the sheet of gestures.

use super::command::{Command, Outbox};
use super::widgets::{dialog, dialog_buttons, main_button, strong};

pub(super) const TEMPERATURE: &str = "How loosely links follow distance. Near 0, close nodes are always linked and \
    far ones never, so there are many triangles and links are easy to predict. Near 1, links are much more random.";
pub(super) const GAMMA: &str =
    "How unequal the nodes are. Near 2, a few huge hubs hold most links; above 3, hubs are small.";
pub(super) const RADIUS: &str = "The distance at which two nodes are as likely to be linked as not.";
pub(super) const SEED: &str =
    "Fixes the random choices. The same seed gives the same result; another gives a second opinion.";
pub(super) const NONLOCAL: &str = "Only pairs that have no partner in common, which the paper calls nonlocal. \
    They are the least obvious: counting shared neighbours cannot find them.";

pub(super) const LIKELIHOOD: &str = "How well the map explains the links of the nodes that have arrived. \
    Higher is better. It jumps as layers arrive, and climbs as the map cools at the end.";

const GESTURES: [(&str, &str); 13] = [
    ("Drag", "Move through the map; when zoomed in, slide the picture. Ctrl swaps the two"),
    ("Wheel", "Zoom"),
    ("Click", "Select a node, to see its neighbours and its likeliest missing links"),
    ("Double click", "Bring a node to the centre"),
    ("Click on the rim", "Select a region"),
    ("Shift and click", "Add a node or a region to the selection"),
    ("Shift and drag", "Draw a loop around the nodes to select"),
    ("Paste", "Select the nodes whose names were copied"),
    ("Click on a row", "See why that link is predicted; a right click on a heading copies its column"),
    ("Home", "Back to the whole map"),
    ("Tab, Space", "Go to the next control, and press it"),
    ("Arrows, + and -", "On the disk, move and zoom; on a slider, change it"),
    ("Enter", "On the disk, bring the selected node to the centre"),
];

pub(super) fn show_sheet(ui: &egui::Ui, outbox: &Outbox) {
    let mut closed = false;
    let dismissed = dialog(ui, "Mouse and keys", 560.0, |ui| {
        egui::Grid::new("gestures").spacing([18.0, 2.0]).show(ui, |ui| {
            for (gesture, effect) in GESTURES {
                ui.label(strong(gesture));
                ui.label(effect);
                ui.end_row();
            }
        });
        ui.weak(concat!(
            "The menus show the other shortcuts. This is hyperlens ",
            env!("CARGO_PKG_VERSION"),
            ", after Kitsak, Voitalov and Krioukov, “Link prediction with hyperbolic geometry” (2020)."
        ));
        dialog_buttons(ui, |ui| closed = ui.add(main_button("Close")).clicked());
    });
    if closed || dismissed {
        outbox.send(Command::CloseHelp);
    }
}
pub(super) const ROLES: &str = "Nodes of some roles link more readily than others at the same distance, as receptors do to \
    ligands. With one role, distance alone decides, as in the paper.";
