//! The paper's formulas beside measurements on RHGs with known coordinates.

use hyperlens_graph::{Graph, Link, Progress, Result};

use super::{Cell, Ensemble, Metric, Table, Trial, by_distance, nth_part, over_repeats, repeat_seed};
use crate::evaluate::model_check::{BIN_WIDTH, PairHistogram, count_by_distance};
use crate::evaluate::{Metrics, Spread};
use crate::model::Model;
use crate::model::generator::Rhg;
use crate::model::theory::{DistanceRanking, NoiseScaling, PairShares, Rates};

/// The noise law is tested at this many amplitudes.
const AMPLITUDES: usize = 6;

/// Where a curve comes from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Source {
    /// The paper's integrals, with its n(x) for large N.
    Formula,
    /// The paper's integrals, with the exact n(x) of each graph's radii.
    FiniteSize,
    Measured,
}

impl Source {
    pub fn name(self) -> &'static str {
        match self {
            Self::Formula => "formula",
            Self::FiniteSize => "finite-size",
            Self::Measured => "measured",
        }
    }
}

/// The four curves of the paper's Section III from one source, each as pairs of distance and value.
#[derive(Debug, Clone, PartialEq)]
pub struct RateCurve {
    pub source: Source,
    /// tpr(x).
    pub true_positive: Vec<(f64, Spread)>,
    /// fpr(x).
    pub false_positive: Vec<(f64, Spread)>,
    /// pr(x).
    pub precision: Vec<(f64, Spread)>,
    /// n(x)p(x).
    pub link_density: Vec<(f64, Spread)>,
    pub metrics: Metrics,
}

/// What the experiment has found so far.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct TheoryReport {
    /// The mean R of the graphs.
    pub radius: f64,
    pub curves: Vec<RateCurve>,
    /// Each amplitude of noise, and the AUPR measured with it.
    pub noise: Vec<(f64, Spread)>,
    /// The paper's law, fitted to `noise`.
    pub scaling: Option<NoiseScaling>,
}

#[derive(Debug, Clone, PartialEq, Default)]
pub struct TheorySweep {
    pub ensemble: Ensemble,
}

impl TheorySweep {
    /// Emits the whole report each time it grows.
    pub fn run(&self, emit: &mut dyn FnMut(TheoryReport), progress: &dyn Progress) -> Result<()> {
        let Ensemble { rhg: base, repeats } = self.ensemble;
        self.ensemble.check(&[base.gamma], &[base.temperature])?;
        let part = |stage, number| nth_part(progress, stage, number, AMPLITUDES + 3);
        let rhgs = self.ensemble.draw(base.temperature, &part("Drawing graphs", 0))?;
        let trials = Trial::known(&rhgs);
        let measured = by_distance(&trials, 0.0, base.seed, &part("Measuring", 1))?;

        let radius = mean(rhgs.iter().map(|rhg| rhg.map.model.radius)).mean;
        let mut report = TheoryReport { radius, ..Default::default() };
        let counted = over_repeats(repeats, &part("Counting pairs", 2), |repeat, progress| {
            count_pairs(&rhgs[repeat], repeat_seed(base.seed, repeat), progress)
        })?;
        report.curves.push(RateCurve { metrics: measured, ..RateCurve::new(Source::Measured, &counted, radius) });
        let by_formula: Vec<_> = rhgs.iter().map(|rhg| DistanceRanking::by_formula(&rhg.map.model)).collect();
        report.curves.push(RateCurve::new(Source::Formula, &by_formula, radius));
        let by_radii: Vec<_> = rhgs.iter().map(|rhg| DistanceRanking::by_radii(&rhg.map)).collect();
        report.curves.push(RateCurve::new(Source::FiniteSize, &by_radii, radius));
        emit(report.clone());

        // The law holds from a dozen times the angle over which rim nodes link, to a radian.
        let least = (25.0 * (-radius / 2.0).exp()).min(0.25);
        for number in 0..AMPLITUDES {
            let amplitude = least.powf(1.0 - number as f64 / (AMPLITUDES - 1) as f64);
            let metrics = by_distance(&trials, amplitude, base.seed, &part("Adding noise", number + 3))?;
            report.noise.push((amplitude, metrics.aupr));
            let means: Vec<(f64, f64)> = report.noise.iter().map(|(amplitude, aupr)| (*amplitude, aupr.mean)).collect();
            report.scaling = NoiseScaling::fit(&Model { radius, ..rhgs[0].map.model }, &means);
            emit(report.clone());
        }
        Ok(())
    }
}

fn mean(values: impl Iterator<Item = f64>) -> Spread {
    Spread::of(values).unwrap_or_default()
}

fn count_pairs(rhg: &Rhg, seed: u64, progress: &dyn Progress) -> Result<DistanceRanking> {
    let (points, links) = (&rhg.map.points, rhg.seen.links().chain(rhg.removed.iter().copied()).collect::<Vec<Link>>());
    let histogram = PairHistogram::new(&Graph::from_links(points.len(), &links), &rhg.map, seed, progress)?;
    let hidden = count_by_distance(&rhg.map, rhg.removed.iter().copied());
    let pairs = points.len() as f64 * (points.len() - 1) as f64 / 2.0;
    let bins = hidden.iter().enumerate().map(|(bin, hidden)| PairShares {
        seen: (histogram.links[bin] - hidden) / pairs,
        hidden: hidden / pairs,
        non_links: histogram.unlinked[bin] / pairs,
    });
    Ok(DistanceRanking::from_bins(BIN_WIDTH, bins))
}

impl RateCurve {
    fn new(source: Source, rankings: &[DistanceRanking], radius: f64) -> Self {
        let curve = |rate: fn(Rates) -> Option<f64>| {
            let distances = (1..=(radius / BIN_WIDTH).ceil() as u32).map(|step| f64::from(step) * 2.0 * BIN_WIDTH);
            let at = |x: f64| Spread::of(rankings.iter().filter_map(|ranking| rate(ranking.rates(x, BIN_WIDTH))));
            distances.filter_map(|x| Some((x, at(x)?))).collect()
        };
        let over = |metric: fn(&DistanceRanking) -> f64| mean(rankings.iter().map(metric));
        Self {
            source,
            true_positive: curve(|rates| Some(rates.true_positive)),
            false_positive: curve(|rates| Some(rates.false_positive)),
            precision: curve(|rates| rates.precision),
            link_density: curve(|rates| Some(rates.link_density)),
            metrics: Metrics {
                auc: over(DistanceRanking::auc),
                aupr: over(DistanceRanking::aupr),
                precision: over(DistanceRanking::precision),
            },
        }
    }
}

impl TheoryReport {
    /// One row for each value. `x` is a distance, or an amplitude for `aupr_with_noise`.
    pub fn table(&self) -> Table {
        let mut rows = Vec::new();
        let mut add = |quantity: &str, source: Source, x: Option<f64>, Spread { mean, deviation }: Spread| {
            rows.push(vec![Cell::from(quantity), source.name().into(), x.into(), mean.into(), deviation.into()]);
        };
        for metric in Metric::ALL {
            let quantity = metric.name().to_lowercase();
            self.curves.iter().for_each(|curve| add(&quantity, curve.source, None, metric.of(&curve.metrics)));
        }
        for &(amplitude, aupr) in &self.noise {
            add("aupr_with_noise", Source::Measured, Some(amplitude), aupr);
            if let Some(law) = self.scaling {
                let predicted = Spread { mean: law.aupr(amplitude), deviation: 0.0 };
                add("aupr_with_noise", Source::Formula, Some(amplitude), predicted);
            }
        }
        for curve in &self.curves {
            let rates = [&curve.true_positive, &curve.false_positive, &curve.precision, &curve.link_density];
            for (quantity, points) in ["tpr", "fpr", "pr", "link_density"].into_iter().zip(rates) {
                points.iter().for_each(|&(distance, value)| add(quantity, curve.source, Some(distance), value));
            }
        }
        Table::new(&["quantity", "source", "x", "value", "spread"], rows)
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;

    use super::*;
    use crate::evaluate::sweep::small;

    #[test]
    fn the_theory_predicts_what_is_measured() {
        let mut report = TheoryReport::default();
        TheorySweep { ensemble: small(1000, 2) }.run(&mut |grown| report = grown, &Silent).unwrap();
        let [measured, formula, finite] = &report.curves[..] else { panic!("three sources") };
        for metric in Metric::ALL {
            let miss = |curve: &RateCurve| (metric.of(&curve.metrics).mean - metric.of(&measured.metrics).mean).abs();
            assert!(miss(finite) < 0.025 && miss(formula) < 0.06, "{metric:?}: {} and {}", miss(finite), miss(formula));
        }
        let rates = |curve: &RateCurve| [&curve.true_positive[..], &curve.false_positive].concat();
        assert!(rates(measured).len() > 20 && report.noise.len() == AMPLITUDES);
        assert!(
            rates(measured).iter().zip(rates(finite)).all(|(a, b)| a.0 == b.0 && (a.1.mean - b.1.mean).abs() < 0.03)
        );
        let law = report.scaling.unwrap();
        assert!(report.noise.iter().all(|(amplitude, aupr)| (law.aupr(*amplitude) / aupr.mean - 1.0).abs() < 0.15));
    }
}
