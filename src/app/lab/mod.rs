//! The Lab workspace: sliders on a random hyperbolic graph, and the paper's experiments.
//!
//! The `Lab` is the state, with one tab shown. The first is `Sliders`, which keeps a `GeneratedGraph` and its
//! `Measurements` in step with the sliders, and embeds it in `recovery.rs`. Both have `scores.rs` for their rankings.
//! `sliders_panel.rs` draws it, and offers the `scenes.rs`. Each other tab is an
//! `ExperimentRun` of one `Experiment` request, drawn by `experiment_controls.rs` and `experiment_results.rs`.

mod experiment_controls;
mod experiment_results;
mod experiment_run;
mod generated;
mod recovery;
mod scenes;
mod scores;
mod sliders;
mod sliders_panel;

use egui::{Frame, Margin, Ui};
use hyperlens_study::{CommandLine, Experiment};

use super::command::{Command, Outbox};
use super::export::PendingExport;
use super::map::Document;
use super::preferences::Preferences;
use super::services::Services;
use super::widgets::{self, hint, tabs};
use experiment_run::{ExperimentChoices, ExperimentRun};
pub(super) use generated::{GeneratedGraph, Measurements, SliderValues};
use scores::CutOff;
pub(super) use sliders::Sliders;
pub(super) use sliders_panel::SlidersPanel;

/// The sliders come first, and then each experiment.
const TABS: [(usize, &str, &str); 6] = [
    (0, "Sliders", "A random hyperbolic graph: nodes are scattered in the disk, and close ones tend to link."),
    (1, "Noise", "How much error in the angles can prediction by distance bear?"),
    (2, "Temperature", "How predictable are links as T rises, if the true coordinates are known?"),
    (3, "Missing", "How does each method fare as ever more of the links are missing?"),
    (4, "Grid", "Which of two methods wins at each gamma and T, if coordinates must be inferred?"),
    (5, "Theory", "Do the paper's formulas match what is measured?"),
];

pub(super) enum LabCommand {
    ShowTab(usize),
    Slide(SliderValues),
    CutOff(CutOff),
    ShowTrueCoordinates,
    /// Change the choices of the experiment that is shown.
    Choose(Box<ExperimentChoices>),
}

pub(super) struct Lab {
    pub sliders: Sliders,
    experiments: [ExperimentRun; 5],
    tab: usize,
}

impl Default for Lab {
    fn default() -> Self {
        let experiments = [
            Experiment::Noise(Default::default()),
            Experiment::Temperature(Default::default()),
            Experiment::Missing(Default::default(), Box::default()),
            Experiment::Grid(Default::default()),
            Experiment::Theory(Default::default()),
        ];
        Self { sliders: Sliders::default(), experiments: experiments.map(ExperimentRun::new), tab: 0 }
    }
}

impl Lab {
    pub fn shows_sliders(&self) -> bool {
        self.experiment().is_none()
    }

    fn experiment(&self) -> Option<&ExperimentRun> {
        self.experiments.get(self.tab.checked_sub(1)?)
    }

    fn experiment_mut(&mut self) -> Option<&mut ExperimentRun> {
        self.experiments.get_mut(self.tab.checked_sub(1)?)
    }

    pub fn poll(&mut self, services: &mut Services) {
        self.sliders.poll(services);
        self.experiments.iter_mut().for_each(|experiment| experiment.poll(services));
    }

    pub fn apply(&mut self, command: LabCommand) {
        match command {
            LabCommand::ShowTab(tab) => self.tab = tab,
            LabCommand::Slide(values) => self.sliders.values = values,
            LabCommand::CutOff(cut_off) => self.sliders.cut_off = cut_off,
            LabCommand::ShowTrueCoordinates => self.sliders.stop_embedding(),
            LabCommand::Choose(choices) => {
                if let Some(run) = self.experiment_mut() {
                    run.choices = *choices;
                }
            }
        }
    }

    pub fn run(&mut self, services: &mut Services, document: Option<&Document>) {
        services.error = None;
        match self.experiment_mut() {
            Some(experiment) => experiment.start(services, document),
            None => self.sliders.embed(services),
        }
    }

    pub fn export(&self) -> Option<PendingExport> {
        self.experiment().map_or_else(|| self.sliders.export(), ExperimentRun::export)
    }

    pub fn command_line(&self, document: Option<&Document>) -> CommandLine {
        self.experiment().map_or_else(|| self.sliders.command_line(), |run| run.command_line(document))
    }

    pub fn show(
        &self,
        ui: &mut Ui,
        outbox: &Outbox,
        preferences: &Preferences,
        open: Option<&Document>,
        panel: &mut SlidersPanel,
    ) {
        let frame = Frame::new().fill(ui.visuals().panel_fill).inner_margin(Margin::symmetric(10, 4));
        egui::Panel::top("experiments").frame(frame).show(ui, |ui| {
            ui.horizontal(|ui| {
                outbox.edit(&self.tab, |tab| Command::Lab(LabCommand::ShowTab(tab)), |tab| tabs(ui, tab, &TABS));
                ui.add_space(10.0);
                hint(ui, TABS[self.tab].2);
            });
        });
        let Some(run) = self.experiment() else { return panel.show(ui, outbox, preferences, &self.sliders) };
        let choose = |choices| Command::Lab(LabCommand::Choose(Box::new(choices)));
        outbox.edit(&run.choices, choose, |choices| {
            widgets::controls_panel(ui, "experiment", |ui| {
                experiment_controls::show(ui, outbox, run, open, &mut choices.draft)
            });
            widgets::chart_panel(ui, |ui| experiment_results::show(ui, outbox, run, open, choices));
        });
    }
}
