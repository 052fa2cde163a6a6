//! From the log-odds that a link comes within the horizon to the chance that it comes within any growth.

use std::collections::HashMap;

use hyperlens_graph::{Graph, Link, Moment};
use serde::{Deserialize, Serialize};

use super::examples::Scored;
use super::folds::{HORIZON, next_arcs};
use crate::model::finite_size::bisect;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Forecast {
    /// Added to the log-odds.
    shift: f64,
    /// The odds rise with this power of the wait. It is below 1 where likely links come soon or not at all.
    #[serde(rename = "patience")]
    wait_exponent: f64,
}

impl Forecast {
    pub fn is_sound(&self) -> bool {
        self.shift.abs() < 1e3 && (0.0..=2.0).contains(&self.wait_exponent)
    }

    pub fn probability(&self, log_odds: f64, growth: f64) -> f64 {
        1.0 / (1.0 + (-log_odds - self.shift - self.wait_exponent * wait(growth).ln()).exp())
    }

    /// `in_folds` hold the examples at `cut`, and `in_whole` stand for the open pairs in `row_share` of today's rows.
    pub fn fit(graph: &Graph, cut: Moment, in_folds: &Scored, in_whole: &Scored, row_share: f64, seed: u64) -> Self {
        let (next, arrivals) = (next_arcs(graph, cut, seed), graph.arrivals());
        let among_old = next.iter().filter(|&&(a, b)| arrivals[a as usize].max(arrivals[b as usize]) <= cut.time);
        // New nodes take their share of the growth, as they have lately done. The chances must add up to the rest.
        let links = HORIZON * graph.arc_count() as f64 * among_old.count() as f64 / next.len() as f64;
        let expected = |shift: f64| -> f64 {
            let chance = |log_odds: f32| Self { shift, wait_exponent: 1.0 }.probability(log_odds.into(), HORIZON);
            in_whole.iter().map(|&(example, log_odds)| f64::from(example.weight()) * chance(log_odds)).sum()
        };
        let shift = bisect(-3.0, 3.0, |shift| expected(shift) > links * row_share.min(1.0));
        Self { shift, wait_exponent: wait_exponent(graph, &next, cut, in_folds) }
    }
}

/// The wait for `growth`, in horizons. A larger network spreads its new links over more pairs, so later growth counts
/// for less.
fn wait(growth: f64) -> f64 {
    growth.ln_1p() / HORIZON.ln_1p()
}

/// The maximum-likelihood exponent of the wait, from when the higher-scoring half of the links in `next` came.
fn wait_exponent(graph: &Graph, next: &[Link], cut: Moment, cases: &Scored) -> f64 {
    /// A prior, as if this many more links had come at an even pace.
    const EVEN_LINKS: f64 = 30.0;
    let wait_for = |arcs: f64| wait(arcs / cut.arcs as f64);
    let share = |place: usize| wait_for(place as f64 + 0.5) / wait_for(next.len() as f64);
    let shares: HashMap<Link, f64> =
        next.iter().enumerate().map(|(at, &arc)| (graph.canonical(arc), share(at))).collect();
    let came = cases.iter().filter(|case| case.0.is_hidden);
    let mut came: Vec<(f32, f64)> = came.filter_map(|case| Some((case.1, *shares.get(&case.0.pair)?))).collect();
    came.sort_by(|a, b| b.0.total_cmp(&a.0));
    came.truncate(came.len() / 2);
    ((came.len() as f64 + EVEN_LINKS) / (EVEN_LINKS - came.iter().map(|case| case.1.ln()).sum::<f64>())).clamp(0.4, 1.0)
}
