//! `predict`: the links that are probably missing.

use std::path::PathBuf;
use std::sync::Arc;

use super::destination::Destination;
use super::{Export, Input, Listener, Request, Study};
use crate::error::Result;
use crate::flag::{Flag, Placing};
use crate::graph::{Link, Network};
use crate::io::read_pairs;
use crate::predict::{Method, Prediction, Query, Ranking};
use crate::scene::text::full_name;

#[derive(Debug, Clone, PartialEq, Default)]
pub(crate) struct Predict {
    pub input: Input,
    pub question: Question,
    pub output: Destination,
}

/// Which predictions are wanted.
#[derive(Debug, Clone, PartialEq)]
pub(crate) struct Question {
    pub method: Method,
    pub top: usize,
    /// A file of pairs to score instead of the best.
    pub pairs: Option<PathBuf>,
    pub node: Option<String>,
    pub nonlocal: bool,
    /// Thins out the finished list; see [`names_match`].
    pub filter: String,
    /// Embed even for a method that needs no map.
    pub distances: bool,
}

impl Default for Question {
    fn default() -> Self {
        let (method, filter) = Default::default();
        Self { method, top: 100, pairs: None, node: None, nonlocal: false, filter, distances: false }
    }
}

impl Request for Predict {
    fn command(&self) -> Vec<&'static str> {
        vec!["predict"]
    }

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { input, question, output } = self;
        let Question { method, top, pairs, node, nonlocal, filter, distances } = question;
        let own = vec![
            Flag::new("method", "M", method, "How to rank the pairs"),
            Flag::new("top", "K", top, "How many pairs to list; all unlinked ones if there are fewer")
                .within(1..=u64::MAX),
            Flag::new("pairs", "FILE", pairs, "Score the pairs in this file instead of listing the best")
                .excluding("top"),
            Flag::new("node", "NAME", node, "Only pairs with this node").placed(Placing::AnyText),
            Flag::switch("nonlocal", nonlocal, "Only pairs with no common neighbour"),
            Flag::new("filter", "TEXT", filter, "Of the listed pairs, keep those with this text in a name or a label"),
            Flag::switch(
                "distances",
                distances,
                "Give each pair's distance on the map, even if the method needs no map",
            ),
        ];
        [input.flags(), own, output.flags()].into_iter().flatten().collect()
    }
}

impl Predict {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        let output = self.output.checked(self.input.source.files().into_iter().chain(self.question.pairs.clone()))?;
        let study = Arc::new(self.input.open(listener)?);
        let ranking = self.question.answer(&study, listener)?;
        if self.question.method.is_geometric() || self.question.distances {
            study.describe_map(listener);
        }
        if ranking.predictions.is_empty() {
            listener.warn("No unlinked pair fits the request, so the list is empty.");
        }
        listener.make_room();
        Export::Results(study, Some(ranking)).write(&output, listener)
    }
}

impl Question {
    pub fn answer(&self, study: &Study, listener: &dyn Listener) -> Result<Ranking> {
        let node = self.node.as_deref().map(|name| study.find_node(name)).transpose()?;
        let (method, query) = (self.method, Query { top: self.top, node, nonlocal: self.nonlocal });
        let mut ranking = match &self.pairs {
            None => study.ranking(method, query, listener)?,
            Some(path) => {
                let pairs = read_pairs(path, study.network(), listener)?;
                pairs.warnings.iter().for_each(|warning| listener.warn(warning));
                let pairs = narrow(pairs.links, &query, study.network(), listener);
                let mut predictions = study.predictor(method, listener)?.pairs(&pairs, listener)?;
                predictions.sort_by(|a, b| b.score.total_cmp(&a.score));
                Ranking { method, query: None, predictions: Arc::new(predictions) }
            }
        };
        if self.distances && ranking.predictions.iter().any(|row| row.distance.is_none()) {
            let points = &study.analysis.map(listener)?.points;
            for row in Arc::make_mut(&mut ranking.predictions) {
                let [low, high] = [row.source.min(row.target), row.source.max(row.target)];
                row.distance = Some(points[low as usize].distance(points[high as usize]));
            }
        }
        Ok(self.filtered(ranking, study.network()))
    }

    /// The rows of `ranking` that pass the filter.
    pub fn filtered(&self, mut ranking: Ranking, network: &Network) -> Ranking {
        if !self.filter.trim().is_empty() {
            Arc::make_mut(&mut ranking.predictions).retain(names_match(&self.filter, network));
            // A project must not take these for the whole answer.
            ranking.query = None;
        }
        ranking
    }
}

/// Tells whether the name or the label of either end holds `filter`, in any case.
pub(crate) fn names_match(filter: &str, network: &Network) -> impl Fn(&Prediction) -> bool {
    let wanted = filter.trim().to_lowercase();
    let matches = move |node| wanted.is_empty() || full_name(network, node).to_lowercase().contains(&wanted);
    move |row| matches(row.source) || matches(row.target)
}

/// The asked pairs that `--node` and `--nonlocal` let through.
fn narrow(mut pairs: Vec<Link>, query: &Query, network: &Network, listener: &dyn Listener) -> Vec<Link> {
    let (graph, asked) = (network.graph(), pairs.len());
    pairs.retain(|&(a, b)| query.node.is_none_or(|node| node == a || node == b));
    pairs.retain(|&(a, b)| !query.nonlocal || graph.common_neighbours(a, b).next().is_none());
    if pairs.len() < asked {
        listener.note(&format!("{} of the {asked} pairs pass --node and --nonlocal.", pairs.len()));
    }
    let linked = pairs.iter().filter(|&&(a, b)| graph.has_link(a, b)).count();
    if linked > 0 {
        listener.warn(&format!(
            "Pairs that are linked already get a score but no probability: {linked} of {}.",
            pairs.len()
        ));
    }
    pairs
}
