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
/// About how far the log of came over said moves from one cut to the next, where fewer and where more came than said.
/// Thinning, weight decay and coarse dates all make a forecast say too little, so a gap that way is likelier to last.
const DRIFTS: [f64; 2] = [0.35, 0.15];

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

/// A pair at the cut or today, which may stand for several that are unlinked.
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

/// What a check has taught about the top `pairs`: the factors by which their odds were too low within the horizon, and
/// within all the `growth` since the cut.
pub(super) struct Lesson {
    pairs: usize,
    growth: f64,
    /// The shift of the forecast that was checked.
    shift: f64,
    factors: [f64; 2],
}

/// The `outcomes` are of `row_share` of the rows at `cut`, since when the network has grown by `growth`. The forecast
/// is told how many links came within the horizon, as today's is told the growth. `None` if none came.
pub(super) fn check(
    outcomes: &[Outcome],
    (cut, growth): (Moment, f64),
    wait_exponent: f64,
    row_share: f64,
) -> Option<(ForecastCheck, Lesson)> {
    let soon = growth.min(HORIZON);
    let [links_soon, links] = [came_soon, came].map(|test| outcomes.iter().filter(|outcome| test(outcome)).count());
    if links_soon == 0 {
        return None;
    }
    let pairs = ((MOST_PAIRS * row_share).clamp(FEWEST_IN_A_SAMPLE, MOST_PAIRS) as usize).min(links);
    let top = &top(outcomes, pairs);
    let forecast = Forecast::unshifted(wait_exponent).adding_up_to(links_soon as f64, outcomes, soon);
    let (said, came_of_top) = (forecast.said(top, growth), top.iter().filter(|outcome| outcome.came).count());
    let check = ForecastCheck { time: cut.time, pairs, said: said.min(pairs as f64), came: came_of_top.min(pairs) };
    let factor = |growth: f64, is_link: fn(&Outcome) -> bool| {
        odds(trusted_links(top, &forecast, growth, is_link), pairs) / odds(forecast.said(top, growth), pairs)
    };
    Some((
        check,
        Lesson { pairs, growth, shift: forecast.shift, factors: [factor(soon, came_soon), factor(growth, came)] },
    ))
}

impl Lesson {
    /// `plain`, with the odds of the top of today's `open` pairs raised by the factors. Its chances within the horizon
    /// still add up to `links`.
    pub fn applied_to(&self, plain: Forecast, open: &[Outcome], links: f64) -> Forecast {
        let (top, waits) = (&top(open, self.pairs), [self.growth.min(HORIZON), self.growth]);
        let Some(last) = top.last() else { return plain };
        // A larger network has more distant pairs to share its links, which lowers today's shift. That takes nothing
        // from the top, so it starts from the shift that was checked.
        let start = Forecast { shift: self.shift, ..plain };
        let odds_of_top = |forecast: Forecast, which: usize| odds(forecast.said(top, waits[which]), self.pairs);
        let targets = [0, 1].map(|which| odds_of_top(start, which) * self.factors[which]);
        let is_too_high = |forecast: Forecast, which: usize| odds_of_top(forecast, which) >= targets[which];
        let (knee, log_span) = (last.log_odds - RUN_UP, wait(self.growth).ln());
        let mut forecast = Forecast { correction: Correction { knee, ..Correction::default() }, ..plain };
        // What the top gains within the horizon, the rest must lose, so the lift and the shift are found in turns.
        for _ in 0..8 {
            let with = |lift| Forecast { correction: Correction { lift, ..forecast.correction }, ..forecast };
            forecast = with(bisect(-0.6, 2.0, |lift| is_too_high(with(lift), 0)));
            forecast.shift += (links / forecast.said(open, HORIZON)).ln().clamp(-1.0, 1.0);
        }
        // This lift is never negative, since a chance must not fall as the wait grows.
        let with = |later_lift| Forecast {
            correction: Correction { later_lift, log_span, ..forecast.correction },
            ..forecast
        };
        with(if log_span > 0.0 { bisect(0.0, 4.0, |lift| is_too_high(with(lift), 1)) } else { 0.0 })
    }
}

fn came_soon(outcome: &Outcome) -> bool {
    outcome.came_soon
}

fn came(outcome: &Outcome) -> bool {
    outcome.came
}

/// The odds of a link among `pairs` that have this many `links`.
fn odds(links: f64, pairs: usize) -> f64 {
    (links + 0.5) / ((pairs as f64 - links).max(0.0) + 0.5)
}

/// The likeliest of the `outcomes`, which together stand for `pairs` pairs.
fn top(outcomes: &[Outcome], pairs: usize) -> Vec<Outcome> {
    let mut ranked = Vec::from_iter(outcomes);
    ranked.sort_by(|a, b| b.log_odds.total_cmp(&a.log_odds));
    let take = |left: &mut f64, outcome: &Outcome| {
        let weight = outcome.weight.min(*left);
        *left -= weight;
        (weight > 0.0).then_some(Outcome { weight, ..*outcome })
    };
    ranked.into_iter().scan(pairs as f64, take).collect()
}

/// The number of links to expect among pairs like `top`. It moves from what was said to what came, as far as noise
/// cannot explain the difference.
fn trusted_links(top: &[Outcome], forecast: &Forecast, growth: f64, is_link: fn(&Outcome) -> bool) -> f64 {
    // Links come in teams and bursts, so surprises are added up by node, and one node's many links count as one event.
    let mut surprises: BTreeMap<NodeId, f64> = BTreeMap::new();
    for outcome in top {
        let surprise = f64::from(is_link(outcome)) - forecast.said(&[*outcome], growth);
        for end in <[NodeId; 2]>::from(outcome.pair) {
            *surprises.entry(end).or_default() += surprise;
        }
    }
    let (said, came) = (forecast.said(top, growth), top.iter().filter(|outcome| is_link(outcome)).count() as f64);
    let variance = surprises.values().map(|surprise| surprise * surprise).sum::<f64>();
    let noise = variance / ((said + 1.0) * (came + 1.0)) + DRIFTS[usize::from(came > said)].powi(2);
    let error = ((came + 1.0) / (said + 1.0)).ln();
    said * (error * (1.0 - noise / (error * error)).max(0.0)).exp()
}
