//! What the chances of a ranking mean, and how far they can be trusted.

use hyperlens_engine::predict::{Chances, Method, Prediction, Ranking};
use hyperlens_graph::{NodeSet, Progress, Result, Silent, counted, grouped};
use hyperlens_scene::text::{long_label, shortened};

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
    /// The chances, if the data refutes the q that they assume.
    refuted: Option<Chances>,
}

impl Trust {
    pub fn of(study: &Study, ranking: &Ranking) -> Self {
        let (network, settings) = (study.network(), study.settings());
        let (graph, mut trust) = (network.graph(), Self::default());
        if !ranking.new.is_empty() {
            return Self::of_new_nodes(study, ranking);
        }
        let chances = study.analysis.chances(ranking.method);
        if chances.as_ref().is_some_and(Chances::is_forecast) {
            let deadline = network.terms.clock.deadline(&study.history().moments, settings.growth).unwrap_or_default();
            let growth = percent(settings.growth);
            trust.meaning = Some(format!(
                "Each chance is that the link comes {deadline}, when at its recent pace the network will have \
                 {growth} more links."
            ));
            return trust;
        }
        let can_learn = study.history().is_long_enough;
        if graph.is_dated() && !can_learn && ranking.method == Method::Blend {
            trust.warnings.push(SHORT_HISTORY.into());
        }
        let Some(chances) = chances.filter(|_| ranking.predictions.iter().any(|row| row.probability.is_some())) else {
            return trust;
        };
        let (q, least) = (settings.assumed_q(), study.least_q().unwrap_or(0.0));
        let is_withheld_sample = study.input.source.sample().is_some_and(|sample| sample.purpose.is_some());
        trust.meaning = Some(format!(
            "The chances assume that {} of all links are missing at random{} found later usually come true \
             several times less often.{}",
            percent(1.0 - q),
            if is_withheld_sample { ", as here. In real data, links" } else { ". Links" },
            if can_learn { " Only blend learns from the history." } else { "" }
        ));
        trust.wants_history = !graph.is_dated() && !is_withheld_sample;
        if q < least {
            let beyond = ranking.predictions.iter().filter(|row| chances.is_beyond_certainty(row.score)).count();
            let beyond = (beyond > 0).then(|| format!(", and for {} would pass 100%", counted(beyond, "listed pair")));
            let cause = format!("the surest pairs are seen so often that q is at least {least:.2}");
            let effect = format!("The chances are too high{}", beyond.unwrap_or_default());
            trust.warnings.push(format!("The data refutes q = {q}: {cause}. {effect}."));
            trust.refuted = Some(chances);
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

    pub fn is_refuted(&self) -> bool {
        self.refuted.is_some()
    }

    /// Whether the refuted q would give this row a chance above 100%, were chances not capped.
    pub fn is_impossible(&self, row: &Prediction) -> bool {
        self.refuted.as_ref().is_some_and(|chances| chances.is_beyond_certainty(row.score))
    }
}

/// How many of some predictions are expected to be real, and how many another source confirms.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Tally {
    pub rows: usize,
    pub expected: Option<f64>,
    pub confirmed: Option<usize>,
}

impl Tally {
    pub fn of<'a>(study: &Study, rows: impl Iterator<Item = &'a Prediction> + Clone) -> Self {
        let confirmed =
            study.confirmed().map(|links| rows.clone().filter(|row| links.has_arc(row.source, row.target)).count());
        let expected = rows.clone().filter_map(|row| row.probability).reduce(|a, b| a + b);
        Self { rows: rows.count(), expected, confirmed }
    }

    pub fn sentence(&self, study: &Study, trust: &Trust) -> Option<String> {
        let rows = counted(self.rows, "prediction");
        let expected =
            self.expected.map(|sum| if sum < 9.95 { format!("{sum:.1}") } else { grouped(sum.round() as usize) });
        let Some((confirmed, source)) = self.confirmed.zip(study.opened.confirmations.as_ref()) else {
            let opening = if trust.is_refuted() { "By this q, you would expect" } else { "Expect" };
            return expected.map(|expected| format!("{opening} about {expected} of the {rows} to be real."));
        };
        let against = expected.map_or(String::new(), |expected| format!(", against {expected} expected"));
        let confirmed = grouped(confirmed) + if confirmed == 1 { " is" } else { " are" };
        Some(format!("Of the {rows}, {confirmed} confirmed by {}{against}.", shortened(&source.title, 40)))
    }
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
