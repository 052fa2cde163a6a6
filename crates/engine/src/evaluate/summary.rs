//! Means and spreads over repeated evaluations.

use std::sync::Arc;

use super::{Accuracy, Evaluation, Metric, Ranks};
use crate::predict::Method;

/// The mean of some values, and their standard deviation: 0 for a single one.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Spread {
    pub mean: f64,
    pub deviation: f64,
}

impl Spread {
    /// `None` if there are no values.
    pub fn of(values: impl IntoIterator<Item = f64>) -> Option<Self> {
        let values: Vec<f64> = values.into_iter().collect();
        let count = values.len() as f64;
        let mean = values.iter().sum::<f64>() / count;
        let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
        (!values.is_empty()).then(|| Self { mean, deviation: (squares / (count - 1.0).max(1.0)).sqrt() })
    }
}

/// The three metrics over repeats.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Metrics {
    pub auc: Spread,
    pub aupr: Spread,
    pub precision: Spread,
}

impl Metrics {
    /// `None` if there are no repeats.
    pub fn of<'a>(repeats: impl IntoIterator<Item = &'a Accuracy>) -> Option<Self> {
        let repeats: Vec<&Accuracy> = repeats.into_iter().collect();
        Self::from_fn(|metric| Spread::of(repeats.iter().map(|accuracy| metric.of_one(accuracy))))
    }

    pub(super) fn from_fn(spread: impl Fn(Metric) -> Option<Spread>) -> Option<Self> {
        Some(Self { auc: spread(Metric::Auc)?, aupr: spread(Metric::Aupr)?, precision: spread(Metric::Precision)? })
    }
}

/// One method over all repeats.
#[derive(Debug, Clone, PartialEq)]
pub struct Summary {
    pub method: Method,
    pub repeats: usize,
    pub all: Metrics,
    /// The metrics over those repeats that hid a nonlocal link.
    pub nonlocal: Option<Metrics>,
    /// The mean time of one repeat.
    pub seconds: f64,
    pub sampled: bool,
    /// The mean AUPR among all pairs without the facts about the nodes, if that was measured.
    pub aupr_without_facts: Option<f64>,
    /// The filtered ranks of all repeats' hidden links, where links have kinds.
    pub ranks: Option<Ranks>,
}

impl Summary {
    /// One sentence on what the facts about the nodes have added, if that was measured.
    pub fn gain_from_facts(&self) -> Option<String> {
        let (with, without, method) = (self.all.aupr.mean, self.aupr_without_facts?, self.method);
        Some(format!(
            "With the facts about the nodes, {method} has an AUPR of {with:.3}, and without them {without:.3}."
        ))
    }
}

/// One summary for each method, in the order they first come.
pub fn summarise(evaluations: &[Arc<Evaluation>]) -> Vec<Summary> {
    let summary = |(at, first): (usize, &Arc<Evaluation>)| {
        let same = |other: &&Arc<Evaluation>| other.method == first.method;
        if evaluations[..at].iter().any(|earlier| same(&earlier)) {
            return None;
        }
        let repeats = || evaluations.iter().filter(same);
        Some(Summary {
            method: first.method,
            repeats: repeats().count(),
            all: Metrics::of(repeats().map(|one| &one.all))?,
            nonlocal: Metrics::of(repeats().filter_map(|one| one.nonlocal.as_ref())),
            seconds: Spread::of(repeats().map(|one| one.seconds))?.mean,
            sampled: repeats().any(|one| one.sampled),
            // A repeat that found no use for the facts is the same without them.
            aupr_without_facts: Spread::of(repeats().map(|one| one.without_facts.as_ref().unwrap_or(&one.all).aupr))
                .filter(|_| repeats().any(|one| one.without_facts.is_some()))
                .map(|spread| spread.mean),
            ranks: Ranks::pooled(repeats().filter_map(|one| one.ranks)),
        })
    };
    evaluations.iter().enumerate().filter_map(summary).collect()
}
