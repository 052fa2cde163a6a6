//! A fitted method, ready for questions.

use std::sync::Arc;

use hyperlens_graph::{Graph, Kind, Link, NodeId, NodeSet, Part, Progress, Result, require};

use super::chances::Chances;
use super::each::Rows;
use super::evidence::Evidence;
use super::methods::Method;
use super::paths::PathIndex;
use super::patterns::KindGuesser;
use super::posterior::PosteriorScorer;
use super::ranking::{Groups, Query, Ranked, Ranker};
use super::rows::answer_pairs;
use super::scorer::Scorer;
use crate::model::Map;

/// A pair of nodes, its score, and the reasons for it.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Prediction {
    /// One end: that on the first side, or the one that a directed link leaves.
    pub source: NodeId,
    /// The other end.
    pub target: NodeId,
    /// Higher is likelier. Its scale is the method's own.
    pub score: f64,
    /// The probability of an unseen link. Only the geometric methods give one, at q below 1, for unlinked pairs;
    /// for a directed link, only `blend`. Where `blend` has a history to learn from, it is the probability that the
    /// link comes within [`Settings::growth`](crate::model::Settings::growth). For new nodes, see
    /// [`Analysis::predictor_for_new`](super::Analysis::predictor_for_new).
    pub probability: Option<f64>,
    /// The hyperbolic distance on the map, if there is a map.
    pub distance: Option<f64>,
    /// How many neighbours the two share.
    pub common_neighbours: u32,
    /// The share of the chains that give the pair at least half of its `posterior` score.
    pub agreement: Option<f64>,
    /// Where links have kinds: the place in `Network::kind_names` of the one that is asked for, or else of the
    /// likeliest.
    pub kind: Option<Kind>,
}

#[doc(hidden)]
impl Prediction {
    /// A row without a probability, a distance, an agreement or a kind.
    pub fn new((source, target): Link, common_neighbours: u32, score: f64) -> Self {
        let (probability, distance, agreement, kind) = Default::default();
        Self { source, target, score, probability, distance, common_neighbours, agreement, kind }
    }
}

/// Predictions, and the question that they answer.
#[derive(Debug, Clone, PartialEq)]
pub struct Ranking {
    pub method: Method,
    /// `None` for pairs that were picked by name.
    pub query: Option<Query>,
    /// Best first.
    pub predictions: Arc<Vec<Prediction>>,
    /// The nodes that were taken to be new. If there are any, the scores and the chances are on a scale of their own.
    pub new: Arc<NodeSet>,
}

impl Ranking {
    /// Rows that answer no query in full.
    pub fn of_rows(method: Method, predictions: Vec<Prediction>) -> Self {
        Self { method, query: None, predictions: Arc::new(predictions), new: Arc::default() }
    }
}

/// What gives a prediction its kind.
#[derive(Clone)]
pub(super) enum KindOfLink {
    Fixed(Option<Kind>),
    Likeliest(Arc<KindGuesser>),
}

/// Scores and ranks pairs by one method. It comes from [`Analysis::predictor`](super::Analysis::predictor).
#[derive(Clone)]
pub struct Predictor {
    pub(super) method: Method,
    #[doc(hidden)]
    pub index: Arc<PathIndex>,
    #[doc(hidden)]
    pub scorer: Arc<dyn Scorer>,
    #[doc(hidden)]
    pub chances: Option<Chances>,
    pub(super) map: Option<Arc<Map>>,
    pub(super) posterior: Option<Arc<PosteriorScorer>>,
    pub(super) kind: KindOfLink,
}

impl std::fmt::Debug for Predictor {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_struct("Predictor").field("method", &self.method).finish_non_exhaustive()
    }
}

impl Predictor {
    /// The method behind the scores.
    pub fn method(&self) -> Method {
        self.method
    }

    /// The likeliest missing links, best first. On a large network, only promising pairs are scored. Where most nodes
    /// have no link, those come up only if the query names one.
    pub fn top(&self, query: &Query, progress: &dyn Progress) -> Result<Vec<Prediction>> {
        check_nodes(&self.index.graph, query.node)?;
        self.explain_top(self.ranker(query).rank(&Part::new(progress, 0.0, 0.95))?, progress)
    }

    /// The rows of a list that no group gives a direction, so each is turned the way of its likeliest kind.
    fn explain_top(&self, ranked: Vec<Ranked>, progress: &dyn Progress) -> Result<Vec<Prediction>> {
        let mut rows = self.explain_ranked(ranked, progress)?;
        if let (KindOfLink::Likeliest(guesser), false) = (&self.kind, self.index.graph.is_two_mode()) {
            for (kind, row) in rows.iter_mut().filter_map(|row| Some((row.kind?, row))) {
                (row.source, row.target) = guesser.oriented(kind, (row.source, row.target));
            }
        }
        Ok(rows)
    }

    /// Nearly the best `count` pairs of the whole network, found far sooner if that is large.
    pub(crate) fn rough_top(&self, count: usize, progress: &dyn Progress) -> Result<Vec<Prediction>> {
        const LARGE_NODES: usize = 25_000;
        if self.index.graph.node_count() < LARGE_NODES || self.scorer.new_nodes().is_some() {
            return self.top(&Query::top(count), progress);
        }
        self.explain_top(self.ranker(&Query::top(count)).rank_roughly(&Part::new(progress, 0.0, 0.95))?, progress)
    }

    /// Like [`Predictor::top`], among the pairs that join one of `from` to one of `to`, in that direction if links have
    /// one.
    pub fn top_between(
        &self,
        from: &[NodeId],
        to: &[NodeId],
        query: &Query,
        progress: &dyn Progress,
    ) -> Result<Vec<Prediction>> {
        check_nodes(&self.index.graph, from.iter().chain(to).copied().chain(query.node))?;
        let (groups, part) = (Groups::new(from, to), Part::new(progress, 0.0, 0.95));
        self.explain_ranked(self.ranker(query).rank_between(&groups, &part)?, progress)
    }

    /// The best `query.top` pairs of each of `nodes` in turn, among `partners`. The links lead from the nodes, or with
    /// `is_backward` to them. Where that makes very many pairs, only promising ones are scored.
    pub fn top_each(
        &self,
        nodes: &[NodeId],
        partners: &[NodeId],
        is_backward: bool,
        query: &Query,
        progress: &dyn Progress,
    ) -> Result<Vec<Prediction>> {
        check_nodes(&self.index.graph, nodes.iter().chain(partners).copied().chain(query.node))?;
        let lists = self.lists(nodes, partners, is_backward, query, &Part::new(progress, 0.0, 0.95))?;
        self.explain_ranked(lists.into_iter().flatten().collect(), progress)
    }

    /// The pairs of [`Predictor::top_each`], with one list for each node.
    pub(crate) fn lists(
        &self,
        nodes: &[NodeId],
        partners: &[NodeId],
        is_backward: bool,
        query: &Query,
        progress: &dyn Progress,
    ) -> Result<Vec<Vec<Ranked>>> {
        self.ranker(query)
            .rank_each(&Rows { nodes, partners: &partners.iter().copied().collect(), is_backward }, progress)
    }

    /// What each kind of evidence adds to the score of an open pair, the largest first. Empty for all but `blend`.
    #[doc(hidden)]
    pub fn contributions(&self, pair: Link) -> Vec<(Evidence, f64)> {
        self.scorer.contributions(&self.index, pair)
    }

    pub(super) fn ranker(&self, query: &Query) -> Ranker<'_> {
        Ranker { index: &self.index, scorer: &*self.scorer, query: *query }
    }

    fn explain_ranked(&self, ranked: Vec<Ranked>, progress: &dyn Progress) -> Result<Vec<Prediction>> {
        let pairs: Vec<Link> = ranked.iter().map(|pair| (pair.source, pair.target)).collect();
        let progress = Part::new(progress, 0.95, 1.0);
        let mut predictions = self.explain(&pairs, false, &progress)?;
        for (prediction, pair) in predictions.iter_mut().zip(ranked) {
            prediction.score = pair.score;
            prediction.probability = self.chances.as_ref().and_then(|chances| chances.probability(pair.score));
        }
        Ok(predictions)
    }

    /// One prediction for each of `pairs`, in their order.
    pub fn pairs(&self, pairs: &[Link], progress: &dyn Progress) -> Result<Vec<Prediction>> {
        check_nodes(&self.index.graph, pairs.iter().flat_map(|&(a, b)| [a, b]))?;
        self.explain(pairs, true, progress)
    }

    /// Without `scored`, the scores and probabilities are left for the caller to fill.
    fn explain(&self, pairs: &[Link], scored: bool, progress: &dyn Progress) -> Result<Vec<Prediction>> {
        let mut predictions = answer_pairs(&self.index, pairs, (progress, "Scoring pairs"), |row| {
            if scored {
                self.scorer.score(row);
            }
            let (source, points) = (row.paths.source(), self.map.as_ref().map(|map| &map.points));
            let prediction = |(at, &target): (usize, &NodeId)| {
                let open = scored && self.index.graph.is_open(row.paths.pair(target));
                let score = if scored { row.scores[at] } else { 0.0 };
                Prediction {
                    source,
                    target,
                    score,
                    probability: self.chances.as_ref().filter(|_| open).and_then(|chances| chances.probability(score)),
                    distance: points.map(|points| points[source as usize].distance(points[target as usize])),
                    common_neighbours: row.paths.shared(target).count as u32,
                    agreement: self.posterior.as_ref().map(|posterior| posterior.agreement(source, target)),
                    kind: match &self.kind {
                        KindOfLink::Fixed(kind) => *kind,
                        KindOfLink::Likeliest(guesser) => guesser.likeliest(row.paths.pair(target)),
                    },
                }
            };
            row.targets.iter().enumerate().map(prediction).collect()
        })?;
        for (prediction, &pair) in predictions.iter_mut().zip(pairs) {
            (prediction.source, prediction.target) = self.index.graph.oriented(pair);
        }
        Ok(predictions)
    }
}

pub(super) fn check_nodes(graph: &Graph, nodes: impl IntoIterator<Item = NodeId>) -> Result<()> {
    let count = graph.node_count();
    let check = |node: NodeId| require((node as usize) < count, || format!("there is no node {node} among {count}"));
    nodes.into_iter().try_for_each(check)
}
