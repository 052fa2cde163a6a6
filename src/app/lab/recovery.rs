//! Embedding the Lab's graph from its links alone, and comparing the result with the truth.

use std::sync::Arc;

use egui::Ui;
use hyperlens_engine::embed::embed;
use hyperlens_engine::evaluate::sweep::Recovered;
use hyperlens_engine::model::recovery::Recovery;
use hyperlens_engine::model::roles::{RoleSummary, share_of_right_roles};
use hyperlens_engine::model::{Model, Settings};
use hyperlens_graph::{Components, NodeId, Part, Result, with};
use hyperlens_scene::disk::{Atlas, ColourBy, Positions, Shading};
use hyperlens_scene::result_charts::{self, Explained};

use super::generated::GeneratedGraph;
use super::scores::{CutOff, OtherMaps, Scores};
use crate::app::command::Outbox;
use crate::app::services::Services;
use crate::app::task::{Reporter, Task};
use crate::app::timeline::{Recorder, Step, Timeline};
use crate::app::widgets::{self, figures, hint};
use crate::app::{help, plot, role_grid};

/// A node with fewer links says too little about its role to be counted.
const WELL_LINKED: usize = 5;

pub(in crate::app) enum News {
    Started(Arc<Atlas>),
    Step(Step),
    Done(Arc<Positions>, Box<Comparison>),
}

pub(in crate::app) struct Comparison {
    pub recovery: Recovery,
    pub scores: Scores,
    inferred: Model,
    roles: Option<RoleSummary>,
    /// Where there are true roles: the share of the well-linked nodes that get theirs.
    pub right_roles: Option<f64>,
    charts: Vec<Explained>,
}

pub(in crate::app) struct RecoveryRun {
    /// The largest component, since the others cannot be placed.
    pub atlas: Option<Arc<Atlas>>,
    pub comparison: Option<Box<Comparison>>,
    truth: Model,
    pub task: Task<News>,
    pub timeline: Timeline,
}

impl RecoveryRun {
    /// Colours each node by its true angle, so that a good map looks like a colour wheel.
    pub const TRUE_ANGLE: ColourBy = ColourBy::Shading(0);

    pub fn start(services: &mut Services, generated: Arc<GeneratedGraph>) -> Self {
        let (truth, mut task) = (generated.truth.model, Task::default());
        task.start(services, move |reporter| recover(&generated, reporter));
        Self { atlas: None, comparison: None, truth, task, timeline: Timeline::default() }
    }

    pub fn poll(&mut self, services: &mut Services) {
        for news in self.task.poll(services) {
            match news {
                News::Started(atlas) => self.atlas = Some(atlas),
                News::Step(step) => self.timeline.push(step),
                News::Done(positions, comparison) => {
                    self.timeline.finish(positions);
                    self.comparison = Some(comparison);
                }
            }
        }
    }

    pub fn show_results(&self, ui: &mut Ui, outbox: &Outbox, cut_off: &mut CutOff) {
        ui.heading("Inferred against true");
        let about = "The map is inferred from the seen links of the largest connected piece alone, and turned to \
                     match the true one. Nodes have the colour of their true angle, until roles are found.";
        hint(ui, about);
        widgets::progress(ui, outbox, &self.task);
        let likelihood = (self.timeline.likelihood_chart(), help::LIKELIHOOD);
        let Some(Comparison { recovery, scores, inferred, roles, right_roles, charts }) = self.comparison.as_deref()
        else {
            return plot::show(ui, outbox, &likelihood, 220.0);
        };
        let help = "Fisher and Lee's circular rank correlation: \
                    1 if the nodes come round the disk in their true order, 0 if by chance.";
        let error = format!("{:.1}°", recovery.median_angle_error.to_degrees());
        let [temperature, gamma] = [("T", self.truth.temperature), ("gamma", self.truth.gamma)]
            .map(|(name, truth)| format!("{name}, truly {truth:.2}"));
        let summary = [
            ("same order", format!("{:.3}", recovery.rank_correlation), help),
            ("median error", error, "Half of the angles are closer than this to the truth."),
            (
                &temperature,
                format!("{:.2}", self.timeline.step().map_or(inferred.temperature, |step| step.temperature)),
                help::TEMPERATURE,
            ),
            (&gamma, format!("{:.2}", inferred.gamma), help::GAMMA),
        ];
        figures(ui, &summary);
        ui.columns(1 + usize::from(right_roles.is_some() || roles.is_some()), |columns| {
            scores.show_table(&mut columns[0], cut_off);
            columns
                .get_mut(1)
                .into_iter()
                .for_each(|ui| _ = ui.vertical(|ui| show_roles(ui, roles.as_ref(), *right_roles)));
        });
        plot::grid(ui, outbox, &[&scores.charts(*cut_off)[..], &[likelihood], charts].concat(), 2, |_| {});
    }
}

fn show_roles(ui: &mut Ui, found: Option<&RoleSummary>, right_share: Option<f64>) {
    let Some(found) = found else { return drop(hint(ui, "The roles are too weak to be found.")) };
    role_grid::show(ui, found, false);
    if let Some(share) = right_share {
        hint(ui, format!("{:.0}% of the nodes with {WELL_LINKED} links or more get their true role.", 100.0 * share));
    }
}

fn recover(generated: &GeneratedGraph, reporter: &Reporter<News>) -> Result<News> {
    let kept = Components::new(generated.atlas.network.graph()).largest();
    let network = Arc::new(generated.atlas.network.part(&kept));
    let points = kept.iter().map(|&node| generated.truth.points[node as usize]).collect();
    let truth = with!(generated.truth.clone(), points = points, roles = generated.truth.roles.among(kept.clone()));
    let shading = Shading::of_angles("true angle", &truth.points);
    let renumbered = |node| kept.binary_search(&node).ok().map(|place| place as NodeId);
    let removed = generated.atlas.removed.iter().filter_map(|&(a, b)| renumbered(a).zip(renumbered(b))).collect();
    let atlas = Atlas::new(network.clone(), removed, Some(shading));
    reporter.send(News::Started(atlas.clone()));

    let (graph, rhg) = (network.graph(), &generated.values.rhg);
    let recorder = Recorder::new(reporter, News::Step, &atlas, Some(&truth.points));
    let recovered = Recovered::new(graph, truth.points.clone(), rhg, &recorder)?;
    let (charts, Recovered { recovery, map, .. }) = (result_charts::recovery::recovery(&recovered), recovered);
    let roles = RoleSummary::new(&network, &map);
    let positions = Positions::finished(&recovery.aligned, None, roles.as_ref());
    let one_role = with!(Settings::default(), q = rhg.q, seed = rhg.seed, roles = Some(1));
    let plain =
        roles.as_ref().map(|_| embed(graph, &one_role, &Part::named(reporter, "Embedding without roles", 0.0, 1.0)));
    let plain = plain.transpose()?;
    let others = OtherMaps { shown: Some(("inferred map", &map)), plain: plain.as_ref() };
    let scores = Scores::new(&atlas, &truth, others, rhg.seed, reporter)?;
    let well_linked = graph.nodes().filter(|&node| graph.degree(node) >= WELL_LINKED);
    let right_roles = (truth.role_count() > 1).then(|| share_of_right_roles(&truth.roles, &map.roles, well_linked));
    Ok(News::Done(
        positions,
        Box::new(Comparison { recovery, scores, inferred: map.model, roles, right_roles, charts }),
    ))
}
