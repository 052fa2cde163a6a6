//! The state of the sliders: the graph and the curves that follow them.

use std::sync::Arc;

use hyperlens_graph::NodeId;
use hyperlens_scene::disk::Positions;
use hyperlens_study::{CommandLine, Export, Generate};

use super::generated::{GeneratedGraph, Measurements, SliderValues};
use super::recovery::RecoveryRun;
use super::scores::{CutOff, Scores};
use crate::app::export::PendingExport;
use crate::app::history::{Direction, History, is_editing};
use crate::app::services::Services;
use crate::app::task::Task;

#[derive(Default)]
pub(in crate::app) struct Sliders {
    pub values: SliderValues,
    pub selected: Option<NodeId>,
    pub cut_off: CutOff,
    pub history: History<SliderValues>,
    pub generated: Option<Arc<GeneratedGraph>>,
    pub measurements: Option<Measurements>,
    pub recovering: Option<RecoveryRun>,
    /// The values when the undo history last recorded them.
    recorded: SliderValues,
    /// Each task, with the values that it was last started for.
    drawing: (Option<SliderValues>, Task<Arc<GeneratedGraph>>),
    measuring: (Option<SliderValues>, Task<Measurements>),
    /// The previous graph's positions, from which the nodes glide, and the time at which they started.
    pub(super) morph: Option<(Arc<Positions>, f64)>,
}

/// Whether to start on `wanted`. A quick job is left to finish, or a moving slider would never show anything.
fn should_start<N: Send + 'static>((asked, task): &mut (Option<SliderValues>, Task<N>), wanted: SliderValues) -> bool {
    (!task.is_running() || task.is_slow()) && asked.replace(wanted) != Some(wanted)
}

impl Sliders {
    pub fn poll(&mut self, services: &mut Services) {
        if let Some(generated) = self.drawing.1.poll(services).pop() {
            let old = self.generated.replace(generated.clone());
            let same_nodes = old.filter(|old| old.values.rhg.nodes == generated.values.rhg.nodes);
            // While a slider moves, new graphs come so often that the nodes need not glide.
            let old = same_nodes.filter(|_| !is_editing(&services.context));
            self.morph = old.map(|old| (old.positions.clone(), services.now()));
            services.error = None;
            self.stop_embedding();
        }
        self.measurements = self.measuring.1.poll(services).pop().or(self.measurements.take());
        self.recovering.iter_mut().for_each(|recovering| recovering.poll(services));
        if self.values != self.recorded && !is_editing(&services.context) {
            self.history.record(std::mem::replace(&mut self.recorded, self.values));
        }
    }

    /// Starts the jobs that the sliders call for. It is called only while they are shown.
    pub fn follow(&mut self, services: &mut Services) {
        let values = self.values;
        if should_start(&mut self.drawing, values) {
            self.drawing.1.start(services, move |progress| GeneratedGraph::new(values, progress).map(Arc::new));
        }
        if let Some(generated) = self.generated.clone().filter(|graph| should_start(&mut self.measuring, graph.values))
        {
            self.measuring.1.start(services, move |progress| Measurements::new(&generated, progress));
        }
    }

    pub fn go(&mut self, direction: Direction) {
        self.values = self.history.go(direction, self.values).unwrap_or(self.values);
        self.recorded = self.values;
    }

    pub fn embed(&mut self, services: &mut Services) {
        if let Some(generated) = &self.generated {
            (self.recovering, self.selected) = (Some(RecoveryRun::start(services, generated.clone())), None);
        }
    }

    pub fn stop_embedding(&mut self) {
        self.selected.take_if(|_| self.recovering.is_some());
        self.recovering = None;
    }

    /// The rankings on the graph that the disk shows, once they are known.
    pub fn scores_of_disk(&self) -> Option<&Scores> {
        let is_of_disk =
            |measured: &&Measurements| self.generated.as_ref().is_some_and(|graph| graph.values == measured.values);
        match &self.recovering {
            Some(run) => run.comparison.as_ref().filter(|_| run.timeline.is_at_end()).map(|compared| &compared.scores),
            None => self.measurements.as_ref().filter(is_of_disk).map(|measured| &measured.scores),
        }
    }

    /// Whether the curves are noticeably behind the sliders.
    pub fn is_lagging(&self) -> bool {
        let is_behind = self.measurements.as_ref().is_some_and(|measured| measured.values != self.values);
        is_behind && (self.measuring.1.is_slow() || self.drawing.1.is_slow())
    }

    pub fn export(&self) -> Option<PendingExport> {
        let network = self.generated.as_ref()?.atlas.network.clone();
        Some(PendingExport::table("the seen links", "seen", Export::Links(network)))
    }

    pub fn command_line(&self) -> CommandLine {
        let rhg = self.generated.as_ref().map_or(self.values, |generated| generated.values).rhg;
        let [output, coordinates, removed] = ["seen.csv", "truth.csv", "removed.csv"].map(|name| Some(name.into()));
        CommandLine::of(&Generate { rhg, output, coordinates, removed })
    }
}
