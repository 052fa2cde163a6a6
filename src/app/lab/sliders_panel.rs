//! The sliders, the disk and the curves, as they are drawn.

use egui::{Button, Ui};
use hyperlens_graph::grouped;
use hyperlens_scene::disk::{ColourBy, Disk, Marks, Pose};

use super::generated::SliderValues;
use super::recovery::RecoveryRun;
use super::scores::CutOff;
use super::sliders::Sliders;
use super::{LabCommand, scenes};
use crate::app::action::Action;
use crate::app::command::{Command, Outbox};
use crate::app::disk_view::DiskView;
use crate::app::preferences::Preferences;
use crate::app::timeline::Timeline;
use crate::app::widgets::{self, SliderRow, figures, main_button, wide_button};
use crate::app::{help, plot};

const MORPH_SECONDS: f64 = 0.15;

pub(in crate::app) struct SlidersPanel {
    true_disk: DiskView,
    inferred_disk: DiskView,
}

impl Default for SlidersPanel {
    fn default() -> Self {
        Self { true_disk: DiskView::default().without_labels(), inferred_disk: DiskView::default().without_labels() }
    }
}

impl SlidersPanel {
    /// The disk that is shown: the inferred one during a recovery, and otherwise the true one.
    pub fn disk(&mut self, sliders: &Sliders) -> &mut DiskView {
        if sliders.recovering.is_some() { &mut self.inferred_disk } else { &mut self.true_disk }
    }

    pub fn show(&mut self, ui: &mut Ui, outbox: &Outbox, preferences: &Preferences, sliders: &Sliders) {
        let (view, look, timeline) =
            (self.disk(sliders), preferences.look, sliders.recovering.as_ref().map(|run| &run.timeline));
        let (atlas, pose) = match (&sliders.recovering, &sliders.generated) {
            (Some(recovering), _) => (recovering.atlas.as_ref(), recovering.timeline.pose()),
            (None, generated) => (generated.as_ref().map(|generated| &generated.atlas), morphing_pose(ui, sliders)),
        };
        widgets::controls_panel(ui, "sliders", |ui| {
            controls(ui, outbox, sliders);
            atlas.iter().for_each(|atlas| view.controls(ui, outbox, look, atlas, |_| {}));
            scenes::show(ui, outbox, sliders.values);
        });
        outbox.edit(
            &sliders.cut_off,
            |cut_off| Command::Lab(LabCommand::CutOff(cut_off)),
            |cut_off| {
                widgets::results_panel(ui, "measurements", 0.36, |ui| match &sliders.recovering {
                    Some(recovering) => recovering.show_results(ui, outbox, cut_off),
                    None => results(ui, outbox, sliders, cut_off),
                });
                widgets::middle_panel(ui, |ui| {
                    timeline.iter().for_each(|timeline| timeline.show(ui, outbox, preferences.playback_speed));
                    // While the curves catch up with the disk, the last ones keep the slider in its place.
                    let compared = sliders.recovering.as_ref().and_then(|run| run.comparison.as_deref());
                    let latest = compared
                        .map(|compared| &compared.scores)
                        .or(sliders.measurements.as_ref().map(|measured| &measured.scores));
                    let (current, mut marks) =
                        (sliders.scores_of_disk(), Marks { selected: sliders.selected, ..Marks::default() });
                    let guesses = current
                        .or(latest)
                        .and_then(|scores| scores.shown(*cut_off))
                        .map(|ranking| ranking.show_cut_off(ui, &mut cut_off.rank));
                    marks.guesses = guesses.filter(|_| current.is_some()).unwrap_or_default();
                    let is_muted = cut_off.rank > 0
                        && timeline.is_none_or(Timeline::is_at_end)
                        && !atlas.is_some_and(|atlas| atlas.removed.is_empty());
                    if let Some((atlas, pose)) = atlas.zip(pose) {
                        let mut disk = Disk { look, is_muted, ..Disk::new(atlas.clone(), pose) };
                        if timeline.is_some() && disk.colour_by != ColourBy::Role {
                            disk.colour_by = RecoveryRun::TRUE_ANGLE;
                        }
                        view.show(ui, outbox, disk, marks, timeline.and_then(Timeline::caption));
                    }
                });
            },
        );
    }
}

/// The nodes on their way from the last graph to this one.
fn morphing_pose(ui: &Ui, sliders: &Sliders) -> Option<Pose> {
    let (to, now) = (&sliders.generated.as_ref()?.positions, ui.input(|input| input.time));
    let (from, share) = sliders.morph.as_ref().map_or((to, 1.0), |(from, began)| (from, (now - began) / MORPH_SECONDS));
    if share < 1.0 {
        ui.ctx().request_repaint();
    }
    Some(Pose::between(from, to, 1.0 - (1.0 - share.min(1.0)).powi(2)))
}

fn controls(ui: &mut Ui, outbox: &Outbox, sliders: &Sliders) {
    let slide = |values| Command::Lab(LabCommand::Slide(values));
    outbox.edit(&sliders.values, slide, |values| slider_rows(ui, values));
    ui.add_space(2.0);
    if sliders.recovering.is_none() {
        let help = "Forget the coordinates, infer them from the seen links alone, and compare.";
        outbox.on_click(wide_button(ui, main_button("Embed this graph")).on_hover_text(help), Action::Run);
    } else if wide_button(ui, Button::new("Back to the true coordinates")).clicked() {
        outbox.send(Command::Lab(LabCommand::ShowTrueCoordinates));
    }
}

fn slider_rows(ui: &mut Ui, SliderValues { rhg, noise }: &mut SliderValues) {
    let row = |name, line| SliderRow::new(name, line).explained();
    row("Temperature T", "Higher: more long links, fewer triangles.").show(ui, &mut rhg.temperature, 0.0..=0.99);
    row("Exponent gamma", "Lower: bigger hubs, nearer the centre.").show(ui, &mut rhg.gamma, 2.05..=4.0);
    row("Share seen, q", "The rest are removed, to be predicted.").show(ui, &mut rhg.q, 0.05..=1.0);
    row("Unlike links", "At 0 like links to like, and at 1 to unlike.").show(ui, &mut rhg.unlike, 0.0..=1.0);
    let line = "Blurs the angles, as a poor map would.";
    row("Noise amplitude a", line).decimals(4).logarithmic().show(ui, noise, 0.0..=6.0);
    ui.collapsing("Size and seed", |ui| {
        row("Nodes N", "More nodes make a wider disk.").logarithmic().show(ui, &mut rhg.nodes, 100..=50_000);
        let line = "Links per node, before any is removed.";
        row("Mean degree", line).decimals(1).logarithmic().show(ui, &mut rhg.mean_degree, 2.0..=40.0);
        row("Seed", "Another draw of the same kind of graph.").show(ui, &mut rhg.seed, 1..=100);
    });
}

fn results(ui: &mut Ui, outbox: &Outbox, sliders: &Sliders, cut_off: &mut CutOff) {
    let (Some(measured), Some(generated)) = (&sliders.measurements, &sliders.generated) else { return };
    if sliders.is_lagging() {
        ui.multiply_opacity(0.5);
    }
    plot::grid(ui, outbox, &measured.charts(*cut_off), 2, |ui| {
        ui.add_space(4.0);
        let links =
            ("links seen", grouped(generated.atlas.network.graph().link_count()), "The links that are not removed.");
        let clustering =
            ("clustering", format!("{:.2}", measured.clustering), "How often two neighbours of a node are linked.");
        figures(ui, &[links, clustering, ("R", format!("{:.1}", generated.truth.model.radius), help::RADIUS)]);
        measured.scores.show_table(ui, cut_off);
    });
}
