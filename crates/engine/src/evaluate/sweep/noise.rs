//! Accuracy against noise in the angles, beside that of RA, which needs no coordinates.

use hyperlens_graph::{Network, Part, Progress, Result, require};

use super::table::{METRIC_COLUMNS, metric_cells};
use super::{
    Cell, Ensemble, Metric, Table, Trial, by_distance, check_repeats, mean_metrics, nth_part, over_repeats, repeat_seed,
};
use crate::evaluate::{Metrics, Split, Spread, measure};
use crate::model::Settings;
use crate::predict::{Method, RESOURCE_ALLOCATION};

const AMPLITUDES: [f64; 9] = [0.0003, 0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1.0, 3.0];

/// One point of a noise curve, or the level of RA to compare the curve with.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct NoisePoint {
    /// The T of the RHGs, or for a given network the mean T of its maps.
    pub temperature: f64,
    /// `None` for RA.
    pub amplitude: Option<f64>,
    pub metrics: Metrics,
}

/// Noise on the true coordinates of RHGs.
#[derive(Debug, Clone, PartialEq)]
pub struct NoiseSweep {
    pub ensemble: Ensemble,
    pub temperatures: Vec<f64>,
    /// The amplitudes in radians. Each angle moves by up to half the amplitude either way.
    pub amplitudes: Vec<f64>,
}

impl Default for NoiseSweep {
    fn default() -> Self {
        let temperatures = vec![0.1, 0.3, 0.5, 0.7, 0.9];
        Self { ensemble: Ensemble::default(), temperatures, amplitudes: AMPLITUDES.into() }
    }
}

impl NoiseSweep {
    /// For each temperature, RA comes first and then each amplitude.
    pub fn run(&self, emit: &mut dyn FnMut(NoisePoint), progress: &dyn Progress) -> Result<()> {
        self.ensemble.check(&[self.ensemble.rhg.gamma], &self.temperatures)?;
        check_amplitudes(&self.amplitudes)?;
        for (number, &temperature) in self.temperatures.iter().enumerate() {
            let stage = format!("Adding noise at T = {temperature}");
            let part = nth_part(progress, &stage, number, self.temperatures.len());
            let rhgs = self.ensemble.draw(temperature, &Part::new(&part, 0.0, 0.0))?;
            curve(&Trial::known(&rhgs), temperature, &self.amplitudes, self.ensemble.rhg.seed, emit, &part)?;
        }
        Ok(())
    }
}

/// Noise on the inferred map of a network. Each repeat hides links and embeds the rest, since
/// a map of the whole network has seen the links that it would be asked to find.
#[derive(Debug, Clone, PartialEq)]
pub struct MapNoiseSweep {
    pub repeats: usize,
    pub amplitudes: Vec<f64>,
}

impl Default for MapNoiseSweep {
    fn default() -> Self {
        Self { repeats: Ensemble::default().repeats, amplitudes: AMPLITUDES.into() }
    }
}

impl MapNoiseSweep {
    /// The q of `settings` is the share of the links that are kept.
    pub fn run(
        &self,
        network: &Network,
        settings: &Settings,
        emit: &mut dyn FnMut(NoisePoint),
        progress: &dyn Progress,
    ) -> Result<()> {
        check_repeats(self.repeats)?;
        check_amplitudes(&self.amplitudes)?;
        let embedding = Part::named(progress, "Embedding the links that are kept", 0.0, 0.4);
        let embedded = over_repeats(self.repeats, &embedding, |repeat, progress| {
            let seed = repeat_seed(settings.seed, repeat);
            let split = Split::random(network, settings.q, seed)?;
            let map = split.analysis(&Settings { seed, ..*settings })?.map(progress)?;
            Ok((split, map))
        })?;
        let temperature = Spread::of(embedded.iter().map(|(_, map)| map.model.temperature)).unwrap_or_default().mean;
        let trials: Vec<Trial> = embedded
            .iter()
            .map(|(split, map)| Trial { seen: split.train.graph(), hidden: &split.hidden, points: &map.points })
            .collect();
        let adding = Part::named(progress, "Adding noise", 0.4, 1.0);
        curve(&trials, temperature, &self.amplitudes, settings.seed, emit, &adding)
    }
}

fn check_amplitudes(amplitudes: &[f64]) -> Result<()> {
    require(!amplitudes.is_empty(), || "give at least one amplitude")?;
    amplitudes.iter().try_for_each(|amplitude| {
        require((0.0..=100.0).contains(amplitude), || format!("an amplitude is {amplitude}, but must be from 0 to 100"))
    })
}

fn curve(
    trials: &[Trial],
    temperature: f64,
    amplitudes: &[f64],
    seed: u64,
    emit: &mut dyn FnMut(NoisePoint),
    progress: &dyn Progress,
) -> Result<()> {
    let part = |number: usize| nth_part(progress, "Measuring", number, amplitudes.len() + 1);
    let repeats = over_repeats(trials.len(), &part(0), |repeat, progress| {
        let Trial { seen, hidden, .. } = trials[repeat];
        Ok(measure(seen, hidden, &RESOURCE_ALLOCATION, repeat_seed(seed, repeat), progress)?.all)
    })?;
    emit(NoisePoint { temperature, amplitude: None, metrics: mean_metrics(&repeats)? });
    for (number, &amplitude) in amplitudes.iter().enumerate() {
        let metrics = by_distance(trials, amplitude, seed, &part(number + 1))?;
        emit(NoisePoint { temperature, amplitude: Some(amplitude), metrics });
    }
    Ok(())
}

/// Each temperature whose curve falls through the level of RA, and the amplitude at which it first does.
pub fn tolerable_amplitudes(points: &[NoisePoint], metric: Metric) -> Vec<(f64, f64)> {
    let levels = points.iter().filter(|point| point.amplitude.is_none());
    levels.filter_map(|ra| Some((ra.temperature, crossing(points, ra, metric)?))).collect()
}

/// The amplitude at which a curve falls below `ra`. It is interpolated on log axes, where curves are nearly straight.
fn crossing(points: &[NoisePoint], ra: &NoisePoint, metric: Metric) -> Option<f64> {
    let lead = |point: &NoisePoint| (metric.of(&point.metrics).mean / metric.of(&ra.metrics).mean).ln();
    let same_curve = points.iter().filter(|point| point.temperature == ra.temperature);
    let mut leads: Vec<(f64, f64)> =
        same_curve.filter_map(|point| Some((point.amplitude.filter(|&a| a > 0.0)?.ln(), lead(point)))).collect();
    leads.sort_by(|a, b| a.0.total_cmp(&b.0));
    let behind = leads.iter().position(|point| point.1 < 0.0)?;
    let (before, after) = (leads[behind.checked_sub(1)?], leads[behind]);
    Some((before.0 + (after.0 - before.0) * before.1 / (before.1 - after.1)).exp()).filter(|a| a.is_finite())
}

/// One row for each point. The rows of RA also hold the largest tolerable amplitudes.
pub fn noise_table(points: &[NoisePoint]) -> Table {
    let row = |point: &NoisePoint| {
        let is_ra = point.amplitude.is_none();
        let method = if is_ra { Method::Ra } else { Method::Distance };
        let tolerable = Metric::ALL.map(|metric| Cell::from(crossing(points, point, metric).filter(|_| is_ra)));
        let place = vec![point.temperature.into(), method.name().into(), point.amplitude.into()];
        [place, metric_cells(&point.metrics), tolerable.into()].concat()
    };
    let tolerable = ["tolerable_for_auc", "tolerable_for_aupr", "tolerable_for_precision"];
    let columns = [&["temperature", "method", "amplitude"][..], &METRIC_COLUMNS, &tolerable].concat();
    Table::new(&columns, points.iter().map(row))
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;

    use super::*;
    use crate::evaluate::sweep::small;
    use crate::model::generator::{RhgSettings, generate};

    #[test]
    fn noise_ruins_aupr_before_auc_and_hot_graphs_tolerate_more() {
        let sweep =
            NoiseSweep { ensemble: small(600, 2), temperatures: vec![0.1, 0.8], amplitudes: vec![1e-3, 0.1, 0.5, 3.0] };
        let mut points = Vec::new();
        sweep.run(&mut |point| points.push(point), &Silent).unwrap();
        let (clean, noisy) = (points[1].metrics, points[3].metrics);
        assert!(clean.aupr.mean > 0.9 && noisy.aupr.mean < 0.35 && noisy.auc.mean > 0.93 && noisy.aupr.deviation > 0.0);
        let tolerable = tolerable_amplitudes(&points, Metric::Aupr);
        assert!(tolerable.len() == 2 && tolerable[0].1 < tolerable[1].1, "{tolerable:?}");
        assert_eq!(noise_table(&points).rows[0][10], tolerable[0].1);
    }

    #[test]
    fn a_crossing_is_interpolated_and_never_extrapolated() {
        let point = |amplitude, mean| {
            let metrics = Metrics::from_fn(|_| Spread::of([mean])).unwrap();
            NoisePoint { temperature: 0.5, amplitude, metrics }
        };
        let at = |level| {
            tolerable_amplitudes(&[point(None, level), point(Some(1.0), 0.1), point(Some(0.01), 0.4)], Metric::Auc)
        };
        assert!((at(0.2)[0].1 - 0.1).abs() < 1e-12);
        assert!(at(0.5).is_empty() && at(0.05).is_empty());
    }

    #[test]
    fn noise_harms_an_inferred_map_too() {
        let rhg = generate(&RhgSettings { nodes: 300, temperature: 0.2, ..Default::default() }, &Silent).unwrap();
        let sweep = MapNoiseSweep { repeats: 1, amplitudes: vec![0.0, 3.0] };
        let (network, mut points) = (Network::numbered(rhg.seen), Vec::new());
        sweep.run(&network, &Settings::default(), &mut |point| points.push(point), &Silent).unwrap();
        assert!(points[1].metrics.aupr.mean > 3.0 * points[2].metrics.aupr.mean);
    }
}
