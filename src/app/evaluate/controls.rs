//! The Evaluate workspace's choices.

use egui::{Button, DragValue, Ui};
use hyperlens_scene::text::shortened;

use super::state::Tab;
use super::{EvaluateChoices, EvaluateState};
use crate::app::action::{Action, FileKind};
use crate::app::command::{Command, Outbox};
use crate::app::help;
use crate::app::map::Document;
use crate::app::methods::method_boxes;
use crate::app::widgets::{self, SliderRow, field, hint, main_button, section, sides, wide_button};

pub(super) fn show(
    ui: &mut Ui,
    outbox: &Outbox,
    state: &EvaluateState,
    document: &Document,
    choices: &mut EvaluateChoices,
) {
    ui.heading("Hide and seek");
    let links = match document.asked_study().network().asked_kind() {
        Some(kind) => format!("the links of the kind “{}”, as chosen on the Map", shortened(kind, 32)),
        None => "the network's links".into(),
    };
    hint(ui, format!("Hide some of {links}, and see which method finds them again."));
    if choices.test.is_none() && (choices.hides_nodes || document.study().network().has_facts()) {
        let nodes = (true, "Whole nodes", "Hide all links of some nodes, to see what their facts alone can tell.");
        widgets::tabs(ui, &mut choices.hides_nodes, &[(false, "Single links", "Hide links one by one."), nodes]);
    }
    let is_dated = document.asked_study().history().moments.len() > 1 && !choices.hides_nodes;
    if is_dated && choices.test.is_none() {
        let latest =
            (false, "The latest links", "Learn from the network as it stood earlier, and look for what came next.");
        widgets::tabs(ui, &mut choices.at_random, &[latest, (true, "At random", "Hide links of any age.")]);
    }
    let hides_latest = is_dated && !choices.at_random;
    if let Some(test) = choices.test.clone() {
        let name = |ui: &mut Ui| ui.label(test.file_name().unwrap_or_default().to_string_lossy());
        let remove = sides(ui, name, |ui| ui.small_button("Remove")).on_hover_text("Hide links at random again.");
        choices.test.take_if(|_| remove.clicked());
        hint(ui, "These are the links to find. The methods learn from the whole network.");
    } else if hides_latest {
        let period = state.first_split().and_then(|split| Some(format!("{} ", split.period.as_ref()?)));
        hint(ui, period.unwrap_or_default() + "The Map's growth sets how many are hidden.");
    } else {
        let help = "Each link is kept for the methods to learn from with this probability, and hidden otherwise. \
                    Until you move it, this is the Map's q: the share of the true links that you think your data holds.";
        let before = state.settings(document).q;
        let mut q = before;
        let (name, help) = match choices.hides_nodes {
            true => ("Share of nodes kept", "Each node keeps its links with this probability, and else loses all."),
            false => ("Share of links kept, q", help),
        };
        SliderRow::new(name, help).show(ui, &mut q, 0.05..=0.99);
        if q != before {
            choices.q = Some(q);
        }
    }
    section(ui, "Methods");
    let graph = document.asked_study().network().graph();
    method_boxes(ui, &mut choices.methods, Some(graph));
    ui.collapsing("More choices", |ui| {
        let help = "Repeat with other seeds, for a mean and a standard deviation. The curves show the first repeat.";
        field(ui, "Repeats", help, |ui| ui.add(DragValue::new(&mut choices.repeats).range(1..=100).speed(0.1)));
        if choices.test.is_none() && !hides_latest && !choices.hides_nodes {
            let help = "Hiding links can break the network into pieces. \
                        The paper keeps only the largest; real files keep all.";
            ui.checkbox(&mut choices.all_components, "Keep all pieces").on_hover_text(help);
        }
        let help = "A file of links that the network lacks, such as those found since it was made.";
        let button = wide_button(ui, Button::new("Use my own hidden links…")).on_hover_text(help);
        outbox.on_click(button, Action::Choose(FileKind::HiddenLinks));
    });
    let button =
        if state.is_current(document) { Button::new("Evaluate again") } else { main_button("Run the evaluation") };
    if wide_button(ui, button).clicked() {
        run(outbox, choices);
    }
    state.run.iter().for_each(|run| widgets::progress(ui, outbox, &run.task));

    section(ui, "Results");
    if !graph.is_two_mode() {
        ui.checkbox(&mut choices.nonlocal, "Unobvious links only").on_hover_text(help::NONLOCAL);
    }
    ui.checkbox(&mut choices.log_axes, "Magnify the top").on_hover_text("Puts the curves on logarithmic axes.");
}

/// Runs the evaluation, even while the tab of the model check is shown.
pub(super) fn run(outbox: &Outbox, choices: &EvaluateChoices) {
    outbox.send(Command::ChooseInEvaluate(EvaluateChoices { tab: Tab::Accuracy, ..choices.clone() }));
    outbox.send(Action::Run);
}
