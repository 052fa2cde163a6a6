//! The blend for nodes that have not been studied yet. It learns from folds that hide whole nodes.
//!
//! The map says little about such a node, so the committee decides alone. Its log-odds are corrected on the nodes that
//! each member has not trained on, and are then those of the link being seen.

use std::sync::Arc;

use hyperlens_graph::{NodeSet, Part, Progress, Result};

use super::examples::Examples;
use super::learning::learn;
use super::mixer::Mixer;
use super::reliance::reliance;
use super::scoring::{BlendScorer, Trained};
use super::weighing::model_scores;
use crate::predict::cache::{FROM_LEARNING, reusable};
use crate::predict::{Analysis, Evidence, Scorer};

pub(in crate::predict) struct NewNodesBlend {
    nodes: Arc<NodeSet>,
    pub scorer: Arc<dyn Scorer>,
    pub reliance: Vec<(Evidence, f32)>,
}

reusable!(NewNodesBlend: FROM_LEARNING);

impl Analysis {
    pub(in crate::predict) fn known_blend_for_new(&self, nodes: &NodeSet) -> Option<Arc<NewNodesBlend>> {
        self.cache.find(|known: &NewNodesBlend| *known.nodes == *nodes).map(|(known, _)| known)
    }

    pub(in crate::predict) fn blend_for_new(
        &self,
        nodes: &Arc<NodeSet>,
        progress: &dyn Progress,
    ) -> Result<Arc<NewNodesBlend>> {
        if let Some(known) = self.known_blend_for_new(nodes) {
            return Ok(known);
        }
        let (structure, results) = learn(self, Some(nodes.clone()), &Part::new(progress, 0.0, 0.95))?;
        let (mut cases, mut examples) = (Vec::new(), Examples::default());
        for unscored in &results.unscored {
            cases.extend(model_scores(unscored, (&structure.committee, None), progress)?);
            examples.append(&unscored.examples);
        }
        let mixer = Mixer::without_geometry(&cases);
        let reliance = reliance(&examples, &cases, &results.features, &structure.committee, &mixer);
        let model = Trained::new(&results, structure.committee.clone(), mixer, reliance.clone());
        let scorer = Arc::new(BlendScorer { model, structure: Arc::new(structure), geometry: None });
        let blend = Arc::new(NewNodesBlend { nodes: nodes.clone(), scorer, reliance });
        self.cache.keep(blend.clone(), 0.0);
        Ok(blend)
    }
}
