//! Charts of the paper's formulas beside measurements.

use hyperlens_engine::evaluate::Spread;
use hyperlens_engine::evaluate::sweep::{RateCurve, Source, TheoryReport};

use super::{Explained, with_spread};
use crate::chart::{Axis, Chart, Series, Style};

pub fn theory(report: &TheoryReport) -> Vec<Explained> {
    let against_distance = |title: &str, y: Axis, rate: fn(&RateCurve) -> &Vec<(f64, Spread)>| {
        let series = report.curves.iter().map(|curve| {
            let (name, values) = (curve.source.name(), rate(curve).iter().copied());
            let means = values.clone().map(|(x, y)| [x, y.mean]);
            match curve.source {
                Source::Measured => with_spread(name, 0, Style::Dots, values),
                Source::Formula => Series::new(name, 1, Style::Line, means),
                Source::FiniteSize => Series::new(name, 2, Style::Dashed, means),
            }
        });
        Chart::new(title, Axis::linear("distance x"), y, series.collect())
    };
    let true_positive = against_distance("True positive rate", Axis::share("tpr(x)"), |curve| &curve.true_positive);
    let false_positive = against_distance("False positive rate", Axis::share("fpr(x)"), |curve| &curve.false_positive);
    let precision = against_distance("Precision", Axis::share("pr(x)"), |curve| &curve.precision);
    let lengths = against_distance("Link lengths", Axis::linear("n(x)p(x)"), |curve| &curve.link_density);
    vec![
        (true_positive, "The share of the hidden links that lie within x."),
        (false_positive, "The share of the non-links that lie within x."),
        (precision, "The share of the unlinked pairs within x that are hidden links."),
        (lengths, "How many pairs are linked at each distance."),
        noise_law(report),
    ]
}

fn noise_law(report: &TheoryReport) -> Explained {
    let law = report.scaling.map(|law| {
        Series::new("the paper's law, fitted", 1, Style::Line, report.noise.iter().map(|&(a, _)| [a, law.aupr(a)]))
    });
    let series = [with_spread("measured", 0, Style::Dots, report.noise.iter().copied())].into_iter().chain(law);
    let chart = Chart::new("AUPR with noise", Axis::log("noise amplitude a"), Axis::log("AUPR"), series.collect());
    (chart, "The paper gives the form of this curve, and leaves two constants open, which are fitted here.")
}
