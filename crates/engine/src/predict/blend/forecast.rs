//! From the log-odds that a link comes within the horizon to the chance that it comes within any growth.

use std::collections::{HashMap, HashSet};

use hyperlens_graph::{Graph, Link, Moment};
use serde::{Deserialize, Serialize};

use super::examples::{Example, Scored};
use super::folds::{HORIZON, horizon, next_arcs};
use super::self_check::{Correction, ForecastCheck, Outcome, check};
use crate::model::finite_size::bisect;

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub(super) struct Forecast {
    /// Added to the log-odds.
    pub shift: f64,
    /// The odds rise with this power of the wait. It is below 1 where likely links come soon or not at all.
    #[serde(rename = "patience")]
    pub wait_exponent: f64,
    /// A forecast that was saved without a check has a correction that changes nothing.
    #[serde(default)]
    pub check: Option<ForecastCheck>,
    #[serde(default)]
    pub correction: Correction,
}

impl Forecast {
    pub fn unshifted(wait_exponent: f64) -> Self {
        Self { shift: 0.0, wait_exponent, check: None, correction: Correction::default() }
    }

    pub fn is_sound(&self) -> bool {
        self.shift.abs() < 1e3
            && (0.0..=2.0).contains(&self.wait_exponent)
            && self.check.iter().all(ForecastCheck::is_sound)
            && self.correction.is_sound()
    }

    pub fn probability(&self, log_odds: f64, growth: f64) -> f64 {
        let wait = wait(growth);
        let log_odds = log_odds + self.correction.gain(log_odds, wait);
        1.0 / (1.0 + (-log_odds - self.shift - self.wait_exponent * wait.ln()).exp())
    }

    /// The sum of the chances of `pairs`.
    pub fn said(&self, pairs: &[Outcome], growth: f64) -> f64 {
        pairs.iter().map(|pair| pair.weight * self.probability(pair.log_odds, growth)).sum()
    }

    pub fn adding_up_to(self, links: f64, pairs: &[Outcome], growth: f64) -> Self {
        Self { shift: bisect(-6.0, 6.0, |shift| Self { shift, ..self }.said(pairs, growth) > links), ..self }
    }

    /// `at_cut` hold the examples at `cut`, with all links that have come since, and `in_whole` stand for today's open
    /// pairs. Both are of `row_share` of the rows.
    pub fn fit(graph: &Graph, cut: Moment, at_cut: &Scored, in_whole: &Scored, row_share: f64, seed: u64) -> Self {
        let (next, arrivals) = (next_arcs(graph, cut, seed), graph.arrivals());
        let among_old = next.iter().filter(|&&(a, b)| arrivals[a as usize].max(arrivals[b as usize]) <= cut.time);
        // New nodes take their share of the growth, as they have lately done. The chances must add up to the rest.
        let links = HORIZON * graph.arc_count() as f64 * among_old.count() as f64 / next.len() as f64;
        let wait_exponent = wait_exponent(graph, &next, cut, at_cut);
        let since = (cut, graph.arc_count() as f64 / cut.arcs as f64 - 1.0);
        let (check, lesson) = check(&outcomes(graph, &next, cut, at_cut), since, wait_exponent, row_share).unzip();
        let open = |&(example, log_odds): &(Example, f32)| Outcome {
            pair: example.pair,
            weight: example.weight().into(),
            log_odds: log_odds.into(),
            came_soon: false,
            came: false,
        };
        let (open, links) = (Vec::from_iter(in_whole.iter().map(open)), links * row_share.min(1.0));
        let plain = Self { check, ..Self::unshifted(wait_exponent) }.adding_up_to(links, &open, HORIZON);
        lesson.map_or(plain, |lesson| lesson.applied_to(plain, &open, links))
    }
}

/// What became of the `cases` at `cut`, whose horizon brought the arcs in `next`.
fn outcomes(graph: &Graph, next: &[Link], cut: Moment, cases: &Scored) -> Vec<Outcome> {
    let exposure = next.len() as f64 / horizon(cut) as f64;
    let next: HashSet<Link> = next.iter().map(|&arc| graph.canonical(arc)).collect();
    let outcome = |&(example, log_odds): &(Example, f32)| Outcome {
        pair: example.pair,
        weight: if example.is_hidden { 1.0 } else { f64::from(example.weight()) / exposure },
        log_odds: log_odds.into(),
        came_soon: next.contains(&example.pair),
        came: example.is_hidden,
    };
    cases.iter().map(outcome).collect()
}

/// The wait for `growth`, in horizons. A larger network spreads its new links over more pairs, so later growth counts
/// for less.
pub(super) fn wait(growth: f64) -> f64 {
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
    // A pair can link only once, so the links of likely pairs come early even where their odds keep an even pace.
    let slope_of_likelihood = |exponent: f64| {
        let of_link = |&(log_odds, share): &(f32, f64)| {
            let odds_by_then =
                f64::from(log_odds.min(10.0)).exp() * (share.powf(exponent) * wait_for(next.len() as f64));
            exponent.recip() + share.ln() * (1.0 - odds_by_then) / (1.0 + odds_by_then)
        };
        came.iter().map(of_link).sum::<f64>() + EVEN_LINKS * (exponent.recip() - 1.0)
    };
    // At the upper end, the odds rise about in step with the growth itself.
    bisect(0.4, 1.2, |exponent| slope_of_likelihood(exponent) < 0.0)
}
