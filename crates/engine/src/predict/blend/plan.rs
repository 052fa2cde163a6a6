//! How much work goes into learning from one network.

use hyperlens_graph::Graph;

use super::committee::Effort;
use super::examples::HIDDEN_SHARE;
use super::folds::{Cuts, FOLDS_PER_ROUND, HORIZON};
use super::sampling::Quota;
use crate::embed::{DENSE_DEGREE, SMALL_NODES};
use crate::model::Preset;

/// The learning rate for a committee that has few examples, or few steps.
pub(super) const QUICK_RATE: f32 = 0.006;

pub(super) struct Plan {
    pub folds: usize,
    /// The number of folds that the committee is weighed on. They are embedded, which costs far more than all else.
    pub weighed_folds: usize,
    pub chains_per_fold: usize,
    /// The share of the rows that give examples. It is below 1 only for a large network.
    pub row_share: f64,
    pub quota: Quota,
    pub effort: Effort,
}

impl Plan {
    pub fn new(graph: &Graph, cuts: Option<&Cuts>, preset: Preset) -> Self {
        let scale = match preset {
            Preset::Fast => 0.4,
            Preset::Default | Preset::Paper => 1.0,
            Preset::Thorough => 4.0,
        };
        let boost = if graph.node_count() < SMALL_NODES { 1.4 } else { 1.0 };
        // About half of a network's growth is between nodes that it has.
        let hidden = if cuts.is_some() { HORIZON / 2.0 } else { HIDDEN_SHARE } * graph.arc_count().max(1) as f64;
        // A small network hides few links each time, and can afford to hide them more often.
        let folds_for =
            |links: f64, most: f64| ((scale * links / hidden).round() as usize).clamp(1, (scale * most) as usize);
        // A history gets far more weight decay: its links arrive in bursts, and the future is not quite like the past.
        let (folds, weighed_folds, weight_decay) = match cuts {
            Some(cuts) => (folds_for(20_000.0, 30.0).max(2).min(cuts.moments.len()), folds_for(3000.0, 2.5), 40.0),
            None => (folds_for(6000.0, 30.0), folds_for(boost * 1000.0, 6.0), 1.5),
        };
        let (weighed_folds, row_share) = (weighed_folds.min(folds), scale * 7000.0 / hidden);
        // Chains take half of a large network's time, and its many links average out their noise.
        let min_chains = if row_share < 1.0 { 4.0 } else { boost * 6.0 };
        // A pair costs as much as its ends have neighbours.
        let row_share = row_share * (DENSE_DEGREE / graph.mean_degree().max(DENSE_DEGREE)).sqrt();
        let affordable_chains = (scale * boost * 8000.0 / hidden) as usize / weighed_folds;
        let chains_per_fold = affordable_chains.max((min_chains * scale) as usize);
        let effort = Effort {
            members: 4,
            max_steps: (scale * boost * 1800.0) as usize,
            learning_rate: QUICK_RATE,
            weight_decay,
        };
        let quota = Quota { uniform: 3.0, look_alikes: 6.0, stress: 1.0, candidates: 1.0 };
        Self { folds, weighed_folds, chains_per_fold, row_share, quota, effort }
    }

    /// Makes the top of the ranking depend less on the seed: more folds with fewer of their easy pairs, more look-alikes,
    /// more members, shorter steps and smaller weights. A small network would lose accuracy by that, so it sets in
    /// gradually from 1,000 to 3,000 links.
    pub fn steadied(self, graph: &Graph) -> Self {
        let share = (graph.arc_count() as f64 / 1000.0).log(3.0).clamp(0.0, 1.0);
        let times = |factor: f64| factor.powf(share);
        // Directions and weights have many features of their own, which a smoother model would make less of.
        let smoothing = |factor: f64| if graph.is_directed() || graph.is_weighted() { 1.0 } else { times(factor) };
        let (Quota { uniform, look_alikes, stress, candidates }, effort) = (self.quota, self.effort);
        // A large network spends its time on describing folds and on scoring pairs, so it gets no more of either.
        let is_affordable = share > 0.5 && self.row_share >= 1.0;
        Self {
            folds: if is_affordable { (5 * self.folds / 2).min(FOLDS_PER_ROUND).max(self.folds) } else { self.folds },
            quota: Quota {
                uniform: uniform * times(0.5),
                look_alikes: look_alikes * smoothing(1.3),
                stress: stress * smoothing(6.0),
                candidates: candidates * times(0.6),
            },
            effort: Effort {
                members: if is_affordable { 2 * effort.members } else { effort.members },
                max_steps: (effort.max_steps as f64 * smoothing(0.42)) as usize,
                learning_rate: effort.learning_rate * smoothing(0.55) as f32,
                weight_decay: effort.weight_decay * smoothing(2.6) as f32,
            },
            ..self
        }
    }

    /// Other kinds of link more than double the features, which then need more steps and smaller weights. A fold of
    /// `graph` costs as much as it has nodes that could be linked, however few its links, so those limit the folds.
    pub fn with_kinds(self, graph: &Graph) -> Self {
        let Effort { max_steps, weight_decay, .. } = self.effort;
        let effort = Effort { max_steps: 3 * max_steps / 2, weight_decay: 3.0 * weight_decay, ..self.effort };
        let affordable = (240_000 / graph.possible_nodes().count().max(1)).max(self.weighed_folds).max(4);
        Self { folds: self.folds.min(affordable), effort, ..self }
    }

    /// No fold is embedded for new nodes, so all can serve to weigh on, and there is time to train for longer. The
    /// weight decay is divided by the hidden nodes here, which are far fewer than their links.
    pub fn for_new_nodes(self) -> Self {
        let effort = Effort { max_steps: 2 * self.effort.max_steps, weight_decay: 0.3, ..self.effort };
        // Among few nodes it matters which are hidden together, and a network that has several rounds is quick.
        let folds = if self.folds >= 2 * FOLDS_PER_ROUND { 2 * self.folds } else { self.folds };
        Self { folds, weighed_folds: folds, effort, ..self }
    }
}
