//! Accuracy against the share of the links that are missing, 1 - q, with inferred coordinates: the paper's main
//! question.

use std::borrow::Cow;

use hyperlens_graph::{Network, Part, Progress, Result, require};

use super::table::{METRIC_COLUMNS, metric_cells};
use super::{Ensemble, Table, check_repeats, mean_metrics, nth_part, repeat_seed};
use crate::evaluate::{Metrics, Split, evaluate};
use crate::model::generator::{RhgSettings, generate};
use crate::model::{Preset, Settings};
use crate::predict::Method;

/// One method at one share of missing links.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct MissingPoint {
    pub missing: f64,
    pub method: Method,
    pub metrics: Metrics,
}

/// Each repeat hides ever more links of one network, so that its curve is smooth.
#[derive(Debug, Clone, PartialEq)]
pub struct MissingSweep {
    /// The ensemble's q is not used. With a given network, only its seed and its repeats are.
    pub ensemble: Ensemble,
    pub shares: Vec<f64>,
    pub methods: Vec<Method>,
    pub preset: Preset,
}

impl Default for MissingSweep {
    fn default() -> Self {
        Self {
            ensemble: Ensemble::default(),
            shares: vec![0.1, 0.3, 0.5, 0.7, 0.9],
            methods: vec![Method::Blend, Method::Posterior, Method::Distance, Method::Ra, Method::L3],
            preset: Preset::default(),
        }
    }
}

impl MissingSweep {
    /// Runs on RHGs, unless a network is `given`. A share that leaves too little to measure gets no points.
    pub fn run(
        &self,
        given: Option<&Network>,
        emit: &mut dyn FnMut(MissingPoint),
        progress: &dyn Progress,
    ) -> Result<()> {
        let Ensemble { rhg, repeats } = self.ensemble;
        check_repeats(repeats)?;
        let are_shares = self.shares.iter().all(|&share| share > 0.0 && share < 1.0);
        require(are_shares, || "each missing share must be above 0 and below 1")?;
        let network_of = |seed: u64, progress: &dyn Progress| -> Result<Cow<Network>> {
            Ok(match given {
                Some(network) => Cow::Borrowed(network),
                None => Cow::Owned(Network::numbered(generate(&RhgSettings { q: 1.0, seed, ..rhg }, progress)?.seen)),
            })
        };
        let mut refusals = Vec::new();
        'shares: for (number, &missing) in self.shares.iter().enumerate() {
            let stage = format!("Measuring with {:.0}% of the links missing", 100.0 * missing);
            let (whole, mut found) =
                (nth_part(progress, &stage, number, self.shares.len()), vec![Vec::new(); self.methods.len()]);
            for repeat in 0..repeats {
                let (seed, part) = (repeat_seed(rhg.seed, repeat), nth_part(&whole, &stage, repeat, repeats));
                let split = match Split::random(&*network_of(seed, &Part::new(&part, 0.0, 0.0))?, 1.0 - missing, seed) {
                    Ok(split) => split,
                    Err(error) => {
                        refusals.push(error);
                        continue 'shares;
                    }
                };
                let analysis = split.analysis(&Settings { seed, preset: self.preset, ..Settings::default() })?;
                self.methods.iter().try_for_each(|&method| analysis.check_size(method))?;
                for (place, &method) in self.methods.iter().enumerate() {
                    let progress = nth_part(&part, &stage, place, self.methods.len());
                    found[place].push(evaluate(&analysis, &split.hidden, method, &progress)?.all);
                }
            }
            for (&method, accuracies) in self.methods.iter().zip(&found) {
                emit(MissingPoint { missing, method, metrics: mean_metrics(accuracies)? });
            }
        }
        let is_empty = refusals.len() == self.shares.len();
        refusals.pop().filter(|_| is_empty).map_or(Ok(()), Err)
    }

    pub fn table(points: &[MissingPoint]) -> Table {
        let row = |point: &MissingPoint| {
            [vec![point.missing.into(), point.method.name().into()], metric_cells(&point.metrics)].concat()
        };
        Table::new(&[&["missing", "method"][..], &METRIC_COLUMNS].concat(), points.iter().map(row))
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;

    use super::*;
    use crate::evaluate::sweep::small;

    #[test]
    fn local_indices_lose_more_than_distance_and_a_hopeless_share_is_left_out() {
        let methods = vec![Method::Distance, Method::Ra];
        let sweep =
            MissingSweep { ensemble: small(500, 1), shares: vec![0.1, 0.7, 0.9999], methods, preset: Preset::Fast };
        let mut auc = Vec::new();
        sweep.run(None, &mut |point| auc.push(point.metrics.auc.mean), &Silent).unwrap();
        assert!(auc.len() == 4 && auc[1] - auc[3] > auc[0] - auc[2] && auc[0] > auc[2], "{auc:?}");
        let tiny = Network::from_links([("a", "b")]);
        assert!(sweep.run(Some(&tiny), &mut |_| {}, &Silent).unwrap_err().to_string().contains("too small"));
    }
}
