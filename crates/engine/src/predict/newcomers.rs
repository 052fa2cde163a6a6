//! Predictions for nodes that have not been studied yet.

use std::sync::Arc;

use hyperlens_graph::{Link, NodeId, NodeSet, Progress, Result, require};

use super::Analysis;
use super::candidates::{Finders, Search};
use super::chances::Chances;
use super::evidence::Evidence;
use super::methods::Method;
use super::paths::{PathIndex, Paths};
use super::predictor::{Predictor, check_nodes};
use super::scorer::Scorer;

/// Another scorer, which is asked only about the pairs that have a new node.
struct OfNewNodes {
    scorer: Arc<dyn Scorer>,
    nodes: Arc<NodeSet>,
}

impl Scorer for OfNewNodes {
    fn score_row(&self, paths: &mut Paths, targets: &[NodeId], scores: &mut Vec<f64>) {
        self.scorer.score_row(paths, targets, scores);
    }

    fn candidate_finders(&self, search: &Search) -> Result<Finders> {
        self.scorer.candidate_finders(search)
    }

    fn quick_candidate_finders(&self, search: &Search) -> Result<Finders> {
        self.scorer.quick_candidate_finders(search)
    }

    fn contributions(&self, index: &PathIndex, pair: Link) -> Vec<(Evidence, f64)> {
        self.scorer.contributions(index, pair)
    }

    fn new_nodes(&self) -> Option<&NodeSet> {
        Some(&self.nodes)
    }
}

impl Analysis {
    /// Fits `method` for the `new` nodes, which have not been studied yet, and may have a few links or none.
    ///
    /// The predictor lists only pairs with one of them. [`Method::Blend`] learns by hiding whole nodes, and its
    /// probability is that the link is seen once they have been studied like the others. No other method gives one.
    /// Without any new node, this is [`Analysis::predictor`].
    pub fn predictor_for_new(&self, method: Method, new: &[NodeId], progress: &dyn Progress) -> Result<Predictor> {
        if new.is_empty() {
            return self.predictor(method, progress);
        }
        let graph = self.network().graph();
        check_nodes(graph, new.iter().copied())?;
        let nodes = Arc::new(NodeSet::from_iter(new.iter().copied()));
        require(
            graph.links().any(|link| !nodes.touches(link)),
            || "every link has a new node, which leaves none to learn from; call fewer nodes new",
        )?;
        let predictor = match method.is_trained() {
            true => {
                self.check_size(Method::Structure)?;
                let (scorer, index) = (self.blend_for_new(&nodes, progress)?.scorer.clone(), self.paths()?);
                let chances = (method == Method::Blend).then(Chances::of_log_odds);
                let kind = self.kinds_of_links(progress)?;
                Predictor { method, index, scorer, chances, map: None, posterior: None, kind }
            }
            false => Predictor { chances: None, ..self.predictor(method, progress)? },
        };
        Ok(Predictor { scorer: Arc::new(OfNewNodes { scorer: predictor.scorer, nodes }), ..predictor })
    }
}
