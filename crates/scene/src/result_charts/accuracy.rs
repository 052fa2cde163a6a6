//! Charts of how well a ranking finds hidden links.

use hyperlens_engine::evaluate::{Accuracy, CurvePoint, Evaluation};
use hyperlens_engine::predict::Method;

use super::{Explained, hue_of, share_axis};
use crate::chart::{Axis, Chart, Series, Style};

/// The results of one ranking.
pub struct Curve<'a> {
    pub name: &'a str,
    pub hue: usize,
    pub accuracy: &'a Accuracy,
    /// A place on the curve to mark with a dot.
    pub cut: Option<CurvePoint>,
}

impl<'a> Curve<'a> {
    pub fn of(method: Method, accuracy: &'a Accuracy, cut: Option<CurvePoint>) -> Self {
        Self { name: method.name(), hue: hue_of(method), accuracy, cut }
    }
}

/// The PR and the ROC chart. `nonlocal` only marks their titles.
pub fn both_curves(curves: &[Curve], log: bool, nonlocal: bool) -> [Explained; 2] {
    let mut charts = [precision_recall(curves, log), roc(curves, log)];
    charts.iter_mut().filter(|_| nonlocal).for_each(|(chart, _)| chart.title += ", nonlocal");
    charts
}

fn series_of(curves: &[Curve], place: impl Fn(&Accuracy, &CurvePoint) -> [f64; 2]) -> Vec<Series> {
    let lines = curves.iter().map(|&Curve { name, hue, accuracy, .. }| {
        let points = accuracy.curve.iter().map(|point| place(accuracy, point));
        Series::new(name, hue, Style::Line, points)
    });
    let cuts = curves.iter().filter_map(|curve| {
        Some(Series::new("cut-off", curve.hue, Style::Mark, [place(curve.accuracy, &curve.cut?)]).unlisted())
    });
    lines.chain(cuts).collect()
}

fn roc(curves: &[Curve], log: bool) -> Explained {
    let mut series = series_of(curves, |all, at| [at.false_alarms / all.non_links, at.hits / all.hidden]);
    let start = if log { curves.first().map_or(0.01, |curve| curve.accuracy.hidden.recip()) } else { 0.0 };
    series.push(Series::baseline("random", [[start, start], [1.0, 1.0]]));
    let (x, y) = (share_axis("false positive rate", log), share_axis("true positive rate", log));
    let help = "Going down the ranking: the share of hidden links found, against the share of non-links let in. \
                Higher is better.";
    (Chart::new("ROC curve", x, y, series), help)
}

fn precision_recall(curves: &[Curve], log: bool) -> Explained {
    let mut series = series_of(curves, |all, at| [at.hits / all.hidden, at.hits / (at.hits + at.false_alarms)]);
    series.extend(curves.first().map(|Curve { accuracy, .. }| {
        Series::baseline("random", [accuracy.hidden.recip(), 1.0].map(|recall| [recall, accuracy.chance()]))
    }));
    let help = "Going down the ranking: the share of the predictions that are right, \
                against the share of hidden links found. Higher is better.";
    (Chart::new("Precision-recall curve", share_axis("recall", log), share_axis("precision", log), series), help)
}

pub fn calibration<'a>(evaluations: impl IntoIterator<Item = &'a Evaluation>) -> Explained {
    let calibrated = evaluations.into_iter().filter(|evaluation| !evaluation.calibration.is_empty());
    let curves = calibrated.map(|evaluation| {
        let points = evaluation.calibration.iter().map(|bin| [bin.predicted, bin.observed]);
        Series::new(evaluation.method.name(), hue_of(evaluation.method), Style::LineAndDots, points)
    });
    let mut series: Vec<Series> = curves.collect();
    let top = series.iter().flat_map(|series| series.points.as_flattened()).copied().fold(0.05, f64::max);
    series.push(Series::baseline("ideal", [[0.0, 0.0], [top, top]]));
    let (x, y) = (Axis::linear("predicted probability"), Axis::linear("share that are hits"));
    let help = "Whether the probabilities can be taken at their word, among all pairs. \
                Only the geometric methods give any.";
    (Chart::new("Calibration", x, y, series), help)
}
