//! The least q that the data allows.
//!
//! No pair is seen more often than q. So where a model that has not seen the answers picks pairs of which a share s
//! turn out to be seen, q is at least s.

use std::collections::HashMap;

use hyperlens_graph::Link;

use super::examples::{Example, HIDDEN_SHARE, Scored};

/// The bound is lowered by this many standard errors, as it is the best of several.
const MARGIN: f64 = 2.0;
/// The bound is first tried on the top pairs that hold this many hidden links, and then on 1.5 times as many each time.
const FIRST_LIST: f64 = 12.0;

/// `cases` are of this many random `folds`. `None` if they hold too few hidden links to say.
pub(super) fn least_q(cases: &Scored, folds: usize) -> Option<f64> {
    let mut ranked: Vec<&(Example, f32)> = cases.iter().collect();
    ranked.sort_by(|a, b| b.1.total_cmp(&a.1));
    // The counts start at one non-link, in every fold, for a pair that the model may have ranked too low.
    let (mut hidden, mut open, mut squares) = (0.0, folds as f64, folds.pow(2) as f64);
    // A non-link can occur in every fold, but is still only one piece of evidence.
    let mut weights: HashMap<Link, f64> = HashMap::new();
    let (mut due, mut best) = (FIRST_LIST, None);
    for (example, _) in ranked {
        if example.is_hidden {
            hidden += 1.0;
        } else {
            let (sum, weight) = (weights.entry(example.pair).or_default(), f64::from(example.weight()));
            (open, squares) = (open + weight, squares + weight * (weight + 2.0 * *sum));
            *sum += weight;
        }
        if hidden >= due {
            let error = f64::sqrt(1.0 / hidden + squares / (open * open));
            let odds = hidden / HIDDEN_SHARE / open * (-MARGIN * error).exp();
            (due, best) = (1.5 * due, Some(f64::max(best.unwrap_or(0.0), odds / (1.0 + odds))));
        }
    }
    best
}
