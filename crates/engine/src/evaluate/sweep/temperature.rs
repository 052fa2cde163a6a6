//! Accuracy against T with known coordinates, beside methods that see only the links.

use hyperlens_graph::{Network, Part, Progress, Result};

use super::table::{METRIC_COLUMNS, metric_cells};
use super::{Ensemble, Table, Trial, by_distance, mean_metrics, nth_part, over_repeats, repeat_seed};
use crate::evaluate::{Metrics, evaluate};
use crate::model::Settings;
use crate::predict::{Analysis, Method};

/// One method at one temperature.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TemperaturePoint {
    pub temperature: f64,
    /// `None` for ranking by the true distances.
    pub method: Option<Method>,
    pub metrics: Metrics,
}

/// Every method is measured over all nodes of the same graphs.
#[derive(Debug, Clone, PartialEq)]
pub struct TemperatureSweep {
    pub ensemble: Ensemble,
    pub temperatures: Vec<f64>,
    /// The methods to compare with the true distances. One that needs a map infers its own.
    pub methods: Vec<Method>,
}

impl Default for TemperatureSweep {
    fn default() -> Self {
        Self {
            ensemble: Ensemble::default(),
            temperatures: (0..10).map(|tenth| f64::from(tenth) / 10.0).collect(),
            methods: vec![Method::Cn, Method::Jc, Method::Aa, Method::Ra, Method::Cra, Method::L3],
        }
    }
}

impl TemperatureSweep {
    pub fn run(&self, emit: &mut dyn FnMut(TemperaturePoint), progress: &dyn Progress) -> Result<()> {
        let Ensemble { rhg: base, repeats } = self.ensemble;
        self.ensemble.check(&[base.gamma], &self.temperatures)?;
        for (number, &temperature) in self.temperatures.iter().enumerate() {
            let stage = format!("Measuring at T = {temperature}");
            let whole = nth_part(progress, &stage, number, self.temperatures.len());
            let part = |number: usize| nth_part(&whole, &stage, number, self.methods.len() + 1);
            let quiet = Part::new(&whole, 0.0, 0.0);
            let rhgs = self.ensemble.draw(temperature, &quiet)?;
            let analyses = over_repeats(repeats, &quiet, |repeat, _| {
                let settings = Settings { q: base.q, seed: repeat_seed(base.seed, repeat), ..Settings::default() };
                let analysis = Analysis::new(Network::numbered(rhgs[repeat].seen.clone()), settings)?;
                self.methods.iter().try_for_each(|&method| analysis.check_size(method))?;
                Ok(analysis)
            })?;
            let metrics = by_distance(&Trial::known(&rhgs), 0.0, base.seed, &part(0))?;
            emit(TemperaturePoint { temperature, method: None, metrics });
            for (number, &method) in self.methods.iter().enumerate() {
                let accuracies = over_repeats(repeats, &part(number + 1), |repeat, progress| {
                    Ok(evaluate(&analyses[repeat], &rhgs[repeat].removed, method, progress)?.all)
                })?;
                emit(TemperaturePoint { temperature, method: Some(method), metrics: mean_metrics(&accuracies)? });
            }
        }
        Ok(())
    }

    pub fn table(points: &[TemperaturePoint]) -> Table {
        let row = |point: &TemperaturePoint| {
            let method = point.method.map_or("true-distance", Method::name);
            [vec![point.temperature.into(), method.into()], metric_cells(&point.metrics)].concat()
        };
        Table::new(&[&["temperature", "method"][..], &METRIC_COLUMNS].concat(), points.iter().map(row))
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;

    use super::*;
    use crate::evaluate::sweep::small;

    #[test]
    fn true_distances_are_perfect_when_cold_and_always_lead() {
        let sweep =
            TemperatureSweep { ensemble: small(500, 2), temperatures: vec![0.0, 0.7], methods: vec![Method::Ra] };
        let mut aupr = Vec::new();
        sweep.run(&mut |point| aupr.push(point.metrics.aupr.mean), &Silent).unwrap();
        assert!((aupr[0] - 1.0).abs() < 1e-9 && aupr[1] < 0.8 && aupr[2] < 0.6 && aupr[3] < aupr[2], "{aupr:?}");
    }

    #[test]
    fn a_bad_setting_or_a_limit_stops_the_sweep_before_its_first_point() {
        let base = TemperatureSweep::default();
        for (sweep, complaint) in [
            (TemperatureSweep { temperatures: vec![0.5, 1.0], ..base.clone() }, "below 1"),
            (TemperatureSweep { ensemble: small(100, 0), ..base.clone() }, "from 1 to 100"),
            (TemperatureSweep { ensemble: small(10_001, 1), methods: vec![Method::Spm], ..base }, "limit"),
        ] {
            let error = sweep.run(&mut |point| panic!("{point:?}"), &Silent).unwrap_err();
            assert!(error.to_string().contains(complaint), "{error}");
        }
    }
}
