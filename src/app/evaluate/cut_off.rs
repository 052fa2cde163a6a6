//! The cut-off in one method's ranking, and the hits and misses above it.

use egui::Ui;
use hyperlens_engine::evaluate::{CurvePoint, Evaluation};
use hyperlens_engine::predict::{Method, Query};
use hyperlens_graph::{Link, grouped, with};
use hyperlens_scene::disk::Guess;

use super::EvaluateState;
use super::run::EvaluationRun;
use crate::app::follower::Follower;
use crate::app::services::Services;
use crate::app::widgets::{SliderRow, figures, footer, hint};

/// More predictions than this would bury the disk, and slow it.
const MOST_DRAWN: usize = 500;

/// The top of one method's ranking of nonlocal pairs, each with whether it is a hidden link.
pub(super) type NonlocalTop = Follower<Method, (Method, Vec<(Link, bool)>)>;

/// Ranks the nonlocal pairs by the method shown. This is done only once the user asks for them.
pub(super) fn follow_nonlocal(top: &mut NonlocalTop, services: &mut Services, run: &EvaluationRun, shown: Method) {
    let Some((split, evaluation)) = run.first_split.as_ref().zip(run.evaluation_or_first(shown)) else { return };
    let (analysis, hidden) = (split.analysis.clone(), split.hidden.clone());
    top.follow(services, evaluation.method, move |method, progress| {
        let query = with!(Query::top(MOST_DRAWN), nonlocal = true);
        let rows = analysis.predictor(method, progress)?.top(&query, progress)?;
        let hidden = analysis.network().graph().alike(&hidden);
        let pairs = rows.iter().map(|row| ((row.source, row.target), hidden.has_arc(row.source, row.target)));
        Ok((method, pairs.collect()))
    });
}

/// The listed pairs above the cut-off, each with whether it is a hidden link.
fn top_pairs(state: &EvaluateState, evaluation: &Evaluation) -> Vec<(Link, bool)> {
    let rank = state.choices.cut_off as usize;
    if !state.choices.nonlocal || evaluation.is_among_given {
        let listed = evaluation.top.iter().filter(|(pair, _)| !state.choices.nonlocal || pair.common_neighbours == 0);
        return listed.take(rank).map(|(pair, hit)| ((pair.source, pair.target), *hit)).collect();
    }
    let answer = state.nonlocal_top.answer.iter().filter(|(method, _)| *method == evaluation.method);
    answer.flat_map(|(_, pairs)| pairs).take(rank).copied().collect()
}

/// The hits and misses above the cut-off. They are counted in the list if it is long enough, so that they agree
/// with the disk, and are otherwise read from the curve.
pub(super) fn counts(state: &EvaluateState, evaluation: &Evaluation) -> Option<CurvePoint> {
    let (accuracy, top_pairs) = (evaluation.accuracy(state.choices.nonlocal)?, top_pairs(state, evaluation));
    let hits = top_pairs.iter().filter(|(_, hit)| *hit).count() as f64;
    let (listed, rank) = (
        with!(CurvePoint::default(), hits = hits, false_alarms = top_pairs.len() as f64 - hits),
        state.choices.cut_off,
    );
    Some(if top_pairs.len() as u64 == rank { listed } else { accuracy.at_rank(rank as f64) })
}

/// Shows the slider and its counts under the disk. Returns the links to mark on the disk.
pub(super) fn show(ui: &mut Ui, state: &EvaluateState, rank: &mut u64) -> Vec<(Link, Guess)> {
    let Some(evaluation) = state.run.as_ref().and_then(|run| run.evaluation_or_first(state.choices.shown)) else {
        return Vec::new();
    };
    let Some(accuracy) = evaluation.accuracy(state.choices.nonlocal) else { return Vec::new() };
    let pairs = (accuracy.hidden + accuracy.non_links) as u64;
    *rank = pairs.min(*rank);
    footer(ui, "cut-off", |ui| {
        let name = format!("Cut-off: the top predictions of {}", evaluation.method);
        let help = "Believe this many predictions. Click a method in the table to see its own.";
        SliderRow::new(&name, help).logarithmic().show(ui, rank, 1..=pairs);
        let CurvePoint { hits, false_alarms, .. } = counts(state, evaluation).unwrap_or_default();
        let count = |count: f64| grouped(count.round() as usize);
        let true_negatives = accuracy.non_links - false_alarms;
        let confusion = [
            ("hits", count(hits), "True positives: predicted, and among the hidden links."),
            ("misses", count(false_alarms), "False positives: predicted, but no link as far as the data knows."),
            ("not found", count(accuracy.hidden - hits), "False negatives: hidden links below the cut-off."),
            ("rightly left", count(true_negatives), "True negatives: other pairs below the cut-off."),
        ];
        figures(ui, &confusion);
        let beyond = *rank as usize > MOST_DRAWN;
        hint(ui, if beyond { format!("The disk shows the first {MOST_DRAWN}.") } else { String::new() });
    });
    let top_pairs = top_pairs(state, evaluation).into_iter().take(MOST_DRAWN);
    top_pairs.map(|(link, hit)| (link, if hit { Guess::Hit } else { Guess::Miss })).collect()
}
