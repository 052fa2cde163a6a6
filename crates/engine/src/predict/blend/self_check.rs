//! A forecast checks its top pairs at an earlier cut against the links that came, and is corrected by the difference.
//!
//! The models learn from thinned links, and from one horizon, which may be a random part of one year's links. So a pair
//! that is sure to link within the year can pass for an even bet. Only the links up to today show that.

use std::collections::BTreeMap;

use hyperlens_graph::{Link, Moment, NodeId};
use serde::{Deserialize, Serialize};

use super::folds::HORIZON;
use super::forecast::{Forecast, wait};
use crate::model::finite_size::bisect;

/// The most pairs that are checked, and the fewest that a large network's sample of rows is cut to.
const MOST_PAIRS: f64 = 1000.0;
const FEWEST_IN_A_SAMPLE: f64 = 300.0;
/// The correction sets in this far below the log-odds of the last checked pair.
const RUN_UP: f64 = 1.0;
/// About how far the log of came over said moves from one cut to the next, even with many links.
const DRIFT: f64 = 0.35;
/// The same for what the links beyond the horizon add. That comes from how the dates are kept, and so changes less.
const LATER_DRIFT: f64 = 0.15;

/// What a forecast would have said of its top pairs at the latest cut with a whole horizon, and how many have
/// been linked since.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct ForecastCheck {
    /// The time of the cut.
    pub time: f64,
    pub pairs: usize,
    /// The sum of the pairs' chances, before the correction.
    pub said: f64,
    pub came: usize,
}

impl ForecastCheck {
    pub(super) fn is_sound(&self) -> bool {
        self.time.is_finite() && self.came <= self.pairs && (0.0..=self.pairs as f64).contains(&self.said)
    }
}

/// An extra slope of the log-odds among the likeliest pairs. It is above -1, so the ranking stays.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Correction {
    knee: f64,
    /// The slope for a wait of up to one horizon.
    lift: f64,
    /// What is added to the slope as the log of the wait rises from 0 to `log_span`, which is that of the check.
    later_lift: f64,
    log_span: f64,
}

impl Correction {
    pub fn is_sound(&self) -> bool {
        self.knee.abs() < 1e4
            && (-0.9..=10.0).contains(&self.lift)
            && (0.0..=10.0).contains(&self.later_lift)
            && self.log_span.abs() < 1e3
    }

    /// What is added to the log-odds, for a wait in horizons.
    pub fn gain(&self, log_odds: f64, wait: f64) -> f64 {
        let lateness = if self.log_span > 0.0 { (wait.ln() / self.log_span).clamp(0.0, 1.0) } else { 0.0 };
        (self.lift + lateness * self.later_lift) * (log_odds - self.knee).max(0.0)
    }
}

/// A pair at the cut, which may stand for several that stayed unlinked.
#[derive(Clone, Copy)]
pub(super) struct Outcome {
    pub pair: Link,
    pub weight: f64,
    /// From a neural network that has not trained on the pair.
    pub log_odds: f64,
    /// Whether it was linked within the horizon, and whether by today.
    pub came_soon: bool,
    pub came: bool,
}

/// The `outcomes` are of `row_share` of the rows at `cut`, since when the network has grown by `growth`. The forecast
/// is told how many links came within the horizon, as today's is told the growth. `None` if none came.
pub(super) fn check(
    mut outcomes: Vec<Outcome>,
    (cut, growth): (Moment, f64),
    wait_exponent: f64,
    row_share: f64,
) -> Option<(ForecastCheck, Correction)> {
    let soon = growth.min(HORIZON);
    let [links_soon, links] = [came_soon, came].map(|test| outcomes.iter().filter(|outcome| test(outcome)).count());
    outcomes.sort_by(|a, b| b.log_odds.total_cmp(&a.log_odds));
    let pairs = ((MOST_PAIRS * row_share).clamp(FEWEST_IN_A_SAMPLE, MOST_PAIRS) as usize).min(links);
    let top = &top(&outcomes, pairs);
    let knee = top.last().filter(|_| links_soon > 0)?.log_odds - RUN_UP;
    let mut forecast = Forecast::unshifted(wait_exponent, Correction { knee, ..Correction::default() });
    forecast.shift =
        bisect(-6.0, 6.0, |shift| said(&outcomes, &Forecast { shift, ..forecast }, soon) > links_soon as f64);
    let (said_of_top, came_of_top) = (said(top, &forecast, growth), top.iter().filter(|outcome| outcome.came).count());
    let check =
        ForecastCheck { time: cut.time, pairs, said: said_of_top.min(pairs as f64), came: came_of_top.min(pairs) };

    let target = trusted_links(top, &forecast, (soon, came_soon), DRIFT);
    // What the top gains within the horizon, the rest must lose, so the lift and the shift are found in turns.
    for _ in 0..6 {
        let with = |lift| Forecast { correction: Correction { lift, ..forecast.correction }, ..forecast };
        forecast = with(bisect(-0.6, 2.0, |lift| said(top, &with(lift), soon) > target));
        forecast.shift += (links_soon as f64 / said(&outcomes, &forecast, soon)).ln();
    }
    // This lift is never negative, since a chance must not fall as the wait grows.
    let (target, log_span) = (trusted_links(top, &forecast, (growth, came), LATER_DRIFT), wait(growth).ln());
    let with = |later_lift| Correction { later_lift, log_span, ..forecast.correction };
    let is_too_high = |lift| said(top, &Forecast { correction: with(lift), ..forecast }, growth) >= target;
    Some((check, with(if log_span > 0.0 { bisect(0.0, 4.0, is_too_high) } else { 0.0 })))
}

fn came_soon(outcome: &Outcome) -> bool {
    outcome.came_soon
}

fn came(outcome: &Outcome) -> bool {
    outcome.came
}

/// The first of the `ranked` outcomes, which together stand for `pairs` pairs.
fn top(ranked: &[Outcome], pairs: usize) -> Vec<Outcome> {
    let take = |left: &mut f64, outcome: &Outcome| {
        let weight = outcome.weight.min(*left);
        *left -= weight;
        (weight > 0.0).then_some(Outcome { weight, ..*outcome })
    };
    ranked.iter().scan(pairs as f64, take).collect()
}

fn said(outcomes: &[Outcome], forecast: &Forecast, growth: f64) -> f64 {
    outcomes.iter().map(|outcome| outcome.weight * forecast.probability(outcome.log_odds, growth)).sum()
}

/// The number of links to expect among pairs like `top`. It moves from what was said to what came, as far as noise
/// cannot explain the difference.
fn trusted_links(
    top: &[Outcome],
    forecast: &Forecast,
    (growth, is_link): (f64, fn(&Outcome) -> bool),
    drift: f64,
) -> f64 {
    // Links come in teams and bursts, so surprises are added up by node, and one node's many links count as one event.
    let mut surprises: BTreeMap<NodeId, f64> = BTreeMap::new();
    for outcome in top {
        let surprise = f64::from(is_link(outcome)) - said(&[*outcome], forecast, growth);
        for end in <[NodeId; 2]>::from(outcome.pair) {
            *surprises.entry(end).or_default() += surprise;
        }
    }
    let (said, came) = (said(top, forecast, growth), top.iter().filter(|outcome| is_link(outcome)).count() as f64);
    let variance = surprises.values().map(|surprise| surprise * surprise).sum::<f64>();
    let noise = variance / ((said + 1.0) * (came + 1.0)) + drift * drift;
    let error = ((came + 1.0) / (said + 1.0)).ln();
    said * (error * (1.0 - noise / (error * error)).max(0.0)).exp()
}
