//! The state of the sliders: the graph and the curves that follow them.

use std::sync::Arc;

use hyperlens_graph::NodeId;
use hyperlens_scene::disk::Positions;
use hyperlens_study::{CommandLine, Export, Generate};

use super::generated::{GeneratedGraph, Measurements, SliderValues};
use super::recovery::Recovering;
use crate::app::export::PendingExport;
use crate::app::history::{Direction, History, is_mid_change};
use crate::app::services::Services;
use crate::app::task::Task;

#[derive(Default)]
pub(in crate::app) struct Sliders {
    pub values: SliderValues,
    pub selected: Option<NodeId>,
    pub history: History<SliderValues>,
    pub generated: Option<Arc<GeneratedGraph>>,
    pub measurements: Option<Measurements>,
    pub recovering: Option<Recovering>,
    /// The values as the history last saw them.
    recorded: SliderValues,
    /// What each task was last started for.
    drawing: (Option<SliderValues>, Task<Arc<GeneratedGraph>>),
    measuring: (Option<SliderValues>, Task<Measurements>),
    /// Where the nodes come from, and when they set out.
    pub(super) morph: Option<(Arc<Positions>, f64)>,
}

/// Whether to start on `wanted`. A quick job is left to finish, or a moving slider would never show anything.
fn is_due<N: Send + 'static>((asked, task): &mut (Option<SliderValues>, Task<N>), wanted: SliderValues) -> bool {
    (!task.is_running() || task.is_slow()) && asked.replace(wanted) != Some(wanted)
}

impl Sliders {
    pub fn poll(&mut self, services: &mut Services) {
        if let Some(generated) = self.drawing.1.poll(services).pop() {
            let old = self.generated.replace(generated.clone());
            let same_nodes = old.filter(|old| old.values.rhg.nodes == generated.values.rhg.nodes);
            // Under a moving slider the graphs come close enough together to need no steps between.
            self.morph = same_nodes
                .filter(|_| !is_mid_change(&services.context))
                .map(|old| (old.positions.clone(), services.now()));
            services.error = None;
            self.stop_embedding();
        }
        self.measurements = self.measuring.1.poll(services).pop().or(self.measurements.take());
        self.recovering.iter_mut().for_each(|recovering| recovering.poll(services));
        if self.values != self.recorded && !is_mid_change(&services.context) {
            self.history.record(std::mem::replace(&mut self.recorded, self.values));
        }
    }

    /// Starts whatever the sliders call for, now that the user looks at them.
    pub fn follow(&mut self, services: &mut Services) {
        let values = self.values;
        if is_due(&mut self.drawing, values) {
            self.drawing.1.start(services, move |progress| GeneratedGraph::new(values, progress).map(Arc::new));
        }
        if let Some(generated) =
            self.generated.clone().filter(|generated| is_due(&mut self.measuring, generated.values))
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
            (self.recovering, self.selected) = (Some(Recovering::start(services, generated.clone())), None);
        }
    }

    pub fn stop_embedding(&mut self) {
        self.selected.take_if(|_| self.recovering.is_some());
        self.recovering = None;
    }

    /// Whether the curves are noticeably behind the sliders.
    pub fn lags(&self) -> bool {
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
