//! How far down one method's ranking to believe it: the hits and misses above that line.

use std::sync::Arc;

use egui::Ui;
use hyperlens_engine::evaluate::{CurvePoint, Evaluation};
use hyperlens_engine::predict::{Method, Query};
use hyperlens_graph::{Link, grouped, with};
use hyperlens_scene::disk::Guess;

use super::Evaluating;
use super::run::EvaluationRun;
use crate::app::services::Services;
use crate::app::task::Task;
use crate::app::widgets::{Dial, figures, footer, hint};

/// More predictions than this would bury the disk, and slow it.
const MOST_DRAWN: usize = 500;

/// The head of one method's ranking of nonlocal pairs, which is only worked out if the user looks.
#[derive(Default)]
pub(super) struct NonlocalHead {
    method: Option<Method>,
    /// Each with whether it is a hidden link.
    pairs: Vec<(Link, bool)>,
    task: Task<Vec<(Link, bool)>>,
}

impl NonlocalHead {
    pub fn follow(&mut self, services: &mut Services, run: &EvaluationRun, shown: Method) {
        let (Some(mapped), Some(&Evaluation { method, .. })) =
            (&run.mapped, run.evaluation_near(shown).map(Arc::as_ref))
        else {
            return;
        };
        if self.method.replace(method) != Some(method) {
            let (analysis, hidden) = (Arc::clone(&mapped.analysis), Arc::clone(&mapped.hidden));
            self.pairs.clear();
            self.task.start(services, move |progress| {
                let top = analysis
                    .predictor(method, progress)?
                    .top(&with!(Query::top(MOST_DRAWN), nonlocal = true), progress)?;
                let hidden = analysis.network().graph().alike(&hidden);
                Ok(top
                    .iter()
                    .map(|pair| ((pair.source, pair.target), hidden.has_arc(pair.source, pair.target)))
                    .collect())
            });
        }
        self.pairs.extend(self.task.poll(services).into_iter().flatten());
    }
}

/// The pairs above the line, as far as they are listed, and whether each is a hidden link.
fn head(state: &Evaluating, evaluation: &Evaluation) -> Vec<(Link, bool)> {
    let (rank, nonlocal) = (state.choices.cut_off as usize, &state.nonlocal_head);
    if !state.choices.nonlocal || evaluation.is_among_given {
        let listed = evaluation.top.iter().filter(|(pair, _)| !state.choices.nonlocal || pair.common_neighbours == 0);
        return listed.take(rank).map(|(pair, hit)| ((pair.source, pair.target), *hit)).collect();
    }
    nonlocal.pairs.iter().filter(|_| nonlocal.method == Some(evaluation.method)).take(rank).copied().collect()
}

/// Counted in the list where that is long enough, so that it agrees with the disk.
pub(super) fn counts(state: &Evaluating, evaluation: &Evaluation) -> Option<CurvePoint> {
    let (accuracy, head) = (evaluation.accuracy(state.choices.nonlocal)?, head(state, evaluation));
    let hits = head.iter().filter(|(_, hit)| *hit).count() as f64;
    let (listed, rank) =
        (with!(CurvePoint::default(), hits = hits, false_alarms = head.len() as f64 - hits), state.choices.cut_off);
    Some(if head.len() as u64 == rank { listed } else { accuracy.at_rank(rank as f64) })
}

/// Shows the slider and its counts along the bottom of the stage. Returns the links to mark on the disk.
pub(super) fn show(ui: &mut Ui, state: &Evaluating, rank: &mut u64) -> Vec<(Link, Guess)> {
    let Some(evaluation) = state.run.as_ref().and_then(|run| run.evaluation_near(state.choices.shown)) else {
        return Vec::new();
    };
    let Some(accuracy) = evaluation.accuracy(state.choices.nonlocal) else { return Vec::new() };
    let pairs = (accuracy.hidden + accuracy.non_links) as u64;
    *rank = pairs.min(*rank);
    footer(ui, "cut-off", |ui| {
        let name = format!("Cut-off: the top predictions of {}", evaluation.method);
        let help = "Believe this many predictions. Click a method in the table to see its own.";
        Dial::new(&name, help).logarithmic().show(ui, rank, 1..=pairs);
        let CurvePoint { hits, false_alarms, .. } = counts(state, evaluation).unwrap_or_default();
        let count = |count: f64| grouped(count.round() as usize);
        let confusion = [
            ("hits", count(hits), "True positives: predicted, and among the hidden links."),
            ("misses", count(false_alarms), "False positives: predicted, but no link as far as the data knows."),
            ("not found", count(accuracy.hidden - hits), "False negatives: hidden links below the cut-off."),
            (
                "rightly left",
                count(accuracy.non_links - false_alarms),
                "True negatives: other pairs below the cut-off.",
            ),
        ];
        figures(ui, &confusion);
        let beyond = *rank as usize > MOST_DRAWN;
        hint(ui, if beyond { format!("The disk shows the first {MOST_DRAWN}.") } else { String::new() });
    });
    let head = head(state, evaluation).into_iter().take(MOST_DRAWN);
    head.map(|(link, hit)| (link, if hit { Guess::Hit } else { Guess::Miss })).collect()
}
