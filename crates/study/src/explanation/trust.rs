//! What the chances of a ranking mean, and how far they can be trusted.

use hyperlens_engine::predict::{Chances, ForecastCheck, Method, Prediction, Ranking};
use hyperlens_graph::{NodeSet, Progress, Result, Silent, counted, grouped};
use hyperlens_scene::text::{long_label, shortened};

use crate::annotations::{Mark, Shortlist, expected_in_words};
use crate::study::Study;

const SHORT_HISTORY: &str = "The history is too short to learn from: few links came later between nodes that were \
                             already there. So blend hides links at random instead.";

/// The notes and warnings that go with one ranking.
#[derive(Debug, Clone, Default)]
pub struct Trust {
    /// What the chances mean. `None` if the ranking has no chances.
    pub meaning: Option<String>,
    /// The links have no history to learn from, and the chances would be better with one.
    pub wants_history: bool,
    pub warnings: Vec<String>,
    /// Whether the data refutes the q that the chances assume.
    pub is_refuted: bool,
    /// How the chances have been checked or corrected, in sentences.
    pub checks: Vec<String>,
}

impl Trust {
    pub fn of(study: &Study, ranking: &Ranking) -> Self {
        let (network, settings) = (study.network(), study.settings());
        let (graph, mut trust) = (network.graph(), Self::default());
        if !ranking.new.is_empty() {
            return Self::of_new_nodes(study, ranking);
        }
        let chances = study.analysis.chances(ranking.method);
        if chances.is_some() && settings.scale != 1.0 {
            trust.checks.push(format!("The odds of every chance are scaled by {}.", settings.scale));
        }
        if chances.as_ref().is_some_and(Chances::is_forecast) {
            let deadline = network.terms.clock.deadline(&study.history().moments, settings.growth).unwrap_or_default();
            let growth = percent(settings.growth);
            trust.meaning = Some(format!(
                "Each chance is that the link comes {deadline}, when at its recent pace the network will have \
                 {growth} more links."
            ));
            trust.checks.extend(chances.and_then(|own| own.forecast_check()).map(|own| said_and_came(study, &own)));
            return trust;
        }
        let can_learn = study.history().is_long_enough;
        if graph.is_dated() && !can_learn && ranking.method == Method::Blend {
            trust.warnings.push(SHORT_HISTORY.into());
        }
        let Some(chances) = chances.filter(|_| ranking.predictions.iter().any(|row| row.probability.is_some())) else {
            return trust;
        };
        let (q, least) = (chances.assumed_q(), study.analysis.least_round_q().unwrap_or(0.0));
        let is_withheld_sample = study.input.source.sample().is_some_and(|sample| sample.purpose.is_some());
        trust.meaning = Some(format!(
            "The chances assume that {} of all links are missing at random{} found later usually come true \
             several times less often.{}",
            percent(1.0 - q),
            if is_withheld_sample { ", as here. In real data, links" } else { ". Links" },
            if can_learn { " Only blend learns from the history." } else { "" }
        ));
        trust.wants_history = !graph.is_dated() && !is_withheld_sample;
        let cause = format!("the surest pairs are seen so often that q is at least {least:.2}");
        trust.is_refuted = q < least;
        if trust.is_refuted {
            trust.warnings.push(format!("The data refutes q = {q}: {cause}. The chances are too high."));
        } else if q != settings.assumed_q() {
            trust.checks.push(format!(
                "No q was given, and {cause}. So the chances start from that, and not from {}.",
                settings.q
            ));
        }
        trust
    }

    fn of_new_nodes(study: &Study, ranking: &Ranking) -> Self {
        let (method, which) = (ranking.method, if ranking.new.len() == 1 { "node has" } else { "nodes have" });
        let meaning =
            format!("Each chance is that the link is seen once the new {which} been studied like the others.");
        let warning = match method.is_trained() {
            // The look-alikes were found for the ranking, so nothing is computed here.
            true => only_hubs_warning(study, &ranking.new, &Silent).unwrap_or_default(),
            false => {
                Some(format!("{method} knows a node only by its links, so it can say little of a new one; use blend."))
            }
        };
        let has_chances = ranking.predictions.iter().any(|row| row.probability.is_some());
        Self { meaning: has_chances.then_some(meaning), warnings: Vec::from_iter(warning), ..Self::default() }
    }
}

/// How many of some predictions are expected to be real, and how many another source confirms.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Tally {
    /// It leaves out the pairs that have been rejected or tested.
    pub rows: usize,
    rejected: usize,
    /// If the other source says what it has tested, this is about just those rows.
    pub expected: Option<f64>,
    pub confirmed: Option<usize>,
    /// How many of the rows the other source has a verdict on.
    judged: usize,
}

impl Tally {
    pub fn of<'a>(study: &Study, list: &Shortlist, rows: impl Iterator<Item = &'a Prediction>) -> Self {
        let (remark_of, source) = (list.finder(study.network()), study.opened.confirmations.as_ref());
        let mut tally = Self { confirmed: source.map(|_| 0), ..Self::default() };
        for &Prediction { source: a, target: b, probability, .. } in rows {
            match remark_of((a, b)) {
                Some(remark) if remark.test_of(study.network().asked_kind()).is_some() => continue,
                Some(remark) if remark.mark == Some(Mark::Rejected) => tally.rejected += 1,
                _ => {
                    tally.rows += 1;
                    let Some(is_confirmed) = source.map_or(Some(false), |known| known.verdict((a, b))) else {
                        continue;
                    };
                    tally.judged += 1;
                    tally.confirmed.iter_mut().for_each(|count| *count += usize::from(is_confirmed));
                    probability.into_iter().for_each(|chance| *tally.expected.get_or_insert(0.0) += chance);
                }
            }
        }
        tally
    }

    pub fn sentence(&self, study: &Study, trust: &Trust) -> Option<String> {
        let (rows, expected) = (counted(self.rows, "prediction"), self.expected.map(expected_in_words));
        let rejected =
            (self.rejected > 0).then(|| format!(" That leaves out {}.", counted(self.rejected, "rejected pair")));
        let rejected = rejected.unwrap_or_default();
        let Some((confirmed, source)) = self.confirmed.zip(study.opened.confirmations.as_ref()) else {
            let opening = if trust.is_refuted { "By this q, you would expect" } else { "Expect" };
            return expected.map(|expected| format!("{opening} about {expected} of the {rows} to be real.{rejected}"));
        };
        let against = expected.map_or(String::new(), |expected| format!(", against {expected} expected"));
        let (confirmed, source) =
            (grouped(confirmed) + if confirmed == 1 { " is" } else { " are" }, shortened(&source.title, 40));
        Some(match self.judged == self.rows {
            true => format!("Of the {rows}, {confirmed} confirmed by {source}{against}.{rejected}"),
            false => format!(
                "Of the {rows}, {source} has tested {}, and {confirmed} confirmed{against}.{rejected}",
                grouped(self.judged)
            ),
        })
    }
}

fn said_and_came(study: &Study, &ForecastCheck { time, pairs, said, came }: &ForecastCheck) -> String {
    let span = study.history().moments.last().map_or(0.0, |latest| latest.time - time);
    format!(
        "The forecast checked itself at {}: of its top {} it said {}, and {} came. The chances are corrected for \
         as much of the gap as luck cannot explain.",
        study.network().terms.clock.spell(time, span),
        grouped(pairs),
        expected_in_words(said),
        grouped(came)
    )
}

/// Warns if nothing that `blend` can use is known about some of `nodes`.
pub(crate) fn only_hubs_warning(study: &Study, nodes: &NodeSet, progress: &dyn Progress) -> Result<Option<String>> {
    let unknown = study.unknown_among(nodes, progress)?;
    Ok(unknown.first().map(|&first| match (long_label(study.network(), first), unknown.len()) {
        (name, 1) => format!("{name} has no link and no usable fact, so its list is only the best-linked nodes."),
        (name, count) => format!(
            "{}, such as {name}, have no link and no usable fact, so their lists are only the best-linked nodes.",
            counted(count, "node")
        ),
    }))
}

fn percent(share: f64) -> String {
    format!("{}%", (1000.0 * share).round() / 10.0)
}
