//! How well the removed links are found: by the true map, by a poorer one, and with no map.

use egui::{Button, RichText, Ui};
use hyperlens_engine::evaluate::{Accuracy, Metric, measure, top_pairs};
use hyperlens_engine::model::Map;
use hyperlens_engine::predict::{DistanceScorer, Method, RESOURCE_ALLOCATION, Scorer};
use hyperlens_graph::{Link, Progress, Result};
use hyperlens_scene::disk::Atlas;
use hyperlens_scene::result_charts::accuracy::{Curve, both_curves};
use hyperlens_scene::result_charts::{Explained, hue_of};

use crate::app::cut_off::{MOST_DRAWN, TestedRanking};
use crate::app::theme::{self, color32};
use crate::app::widgets::{hint, small};

/// How far down which ranking the predictions are believed.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub(in crate::app) struct CutOff {
    pub rank: u64,
    /// The name of the ranking. If there is none of that name, it is that of the map on the disk.
    pub of: &'static str,
}

pub(in crate::app) struct Scored {
    pub name: &'static str,
    help: &'static str,
    hue: usize,
    pub accuracy: Accuracy,
    top: Vec<(Link, bool)>,
}

/// The rankings, with that of the map on the disk first. There are none if no link is removed.
pub(in crate::app) struct Scores(pub Vec<Scored>);

/// The maps to set beside the true one.
pub(in crate::app) struct OtherMaps<'a> {
    /// The map on the disk, with its name.
    pub shown: Option<(&'static str, &'a Map)>,
    /// A map that is inferred with one role.
    pub plain: Option<&'a Map>,
}

impl Scores {
    pub fn new(atlas: &Atlas, truth: &Map, others: OtherMaps, seed: u64, progress: &dyn Progress) -> Result<Self> {
        let (graph, mut scores) = (atlas.network.graph(), Vec::new());
        let mut add = |name, help, like: Method, scorer: &dyn Scorer| -> Result<()> {
            if !atlas.removed.is_empty() {
                let accuracy = measure(graph, &atlas.removed, scorer, seed, progress)?.all;
                let top = top_pairs(graph, &atlas.removed, scorer, MOST_DRAWN, progress)?;
                scores.push(Scored { name, help, hue: hue_of(like), accuracy, top });
            }
            Ok(())
        };
        if let Some((name, map)) = others.shown {
            let help = "The closest pairs on this map come first, allowing for any roles.";
            add(name, help, Method::Blend, &DistanceScorer::with_roles_of(map))?;
        }
        if let Some(map) = others.plain {
            let help = "The closest pairs on a map that is inferred without roles, as in the paper.";
            add("without roles", help, Method::Posterior, &DistanceScorer::with_roles_of(map))?;
        }
        add(
            "true map",
            "The truly likeliest pairs come first. No method can do better.",
            Method::Distance,
            &DistanceScorer::with_roles_of(truth),
        )?;
        add(
            "no map",
            "Pairs with many shared neighbours come first, by resource allocation (ra).",
            Method::Ra,
            &RESOURCE_ALLOCATION,
        )?;
        Ok(Self(scores))
    }

    pub fn shown(&self, cut_off: CutOff) -> Option<TestedRanking<'_>> {
        let Scored { name, accuracy, top, .. } = self.0.iter().find(|one| one.name == cut_off.of).or(self.0.first())?;
        Some(TestedRanking { name, accuracy, top: top.clone() })
    }

    /// The PR and the ROC chart, with the cut-off marked.
    pub fn charts(&self, cut_off: CutOff) -> [Explained; 2] {
        let shown = self.shown(cut_off).filter(|_| cut_off.rank > 0);
        let curves = self.0.iter().map(|&Scored { name, hue, ref accuracy, .. }| {
            let cut = shown.as_ref().filter(|shown| shown.name == name).map(|shown| shown.counts(cut_off.rank));
            Curve { name, hue, accuracy, cut }
        });
        both_curves(&Vec::from_iter(curves), false, false)
    }

    /// A row of metrics for each ranking. A click on its name gives it the cut-off.
    pub fn show_table(&self, ui: &mut Ui, cut_off: &mut CutOff) {
        let Some(shown) = self.shown(*cut_off) else {
            return drop(hint(ui, "No link is removed, so there is nothing to predict. Lower q."));
        };
        ui.spacing_mut().button_padding = egui::vec2(4.0, 1.0);
        egui::Grid::new("scores").min_col_width(0.0).spacing([9.0, 2.0]).show(ui, |ui| {
            ui.label(small("Predicted by"));
            let metrics = [Metric::Auc, Metric::Aupr];
            metrics.iter().for_each(|metric| drop(ui.label(small(metric.name())).on_hover_text(metric.description())));
            ui.end_row();
            for one in &self.0 {
                let dot = RichText::new("●").size(9.0).color(color32(theme::of(ui).category(one.hue)));
                let name = ui.add(Button::selectable(shown.name == one.name, (dot, one.name)));
                if name.accessible_name(format!("Show {}", one.name)).on_hover_text(one.help).clicked() {
                    cut_off.of = one.name;
                }
                metrics.iter().for_each(|metric| drop(ui.label(format!("{:.3}", metric.of_one(&one.accuracy)))));
                ui.end_row();
            }
        });
    }
}
