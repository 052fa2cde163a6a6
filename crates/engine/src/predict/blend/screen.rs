//! A quick imitation of a trained scorer, which says which of a node's many possible partners are worth scoring.

use hyperlens_graph::random::pair_uniform;
use hyperlens_graph::{NodeId, Progress, Result};

use super::committee::{Committee, Effort};
use super::examples::{Example, Examples};
use super::features::sink::{Evidence, Feature};
use super::plan::QUICK_RATE;
use crate::predict::candidates::Surroundings;
use crate::predict::posterior::PosteriorScorer;
use crate::predict::rows::Row;

/// The hints of a pair: five of its paths, one of its geometry, all of the target's, and the first three of the source's.
const HINTS: usize = 15;
pub(super) type NodeHints = [f32; 6];
/// Of each row that is learnt from, about this many of the best pairs are examples, and as many of the others.
const EXAMPLES_PER_ROW: usize = 50;

/// What can be told of a pair in a constant time.
pub struct Hints {
    pub(super) of_nodes: Vec<NodeHints>,
    pub(super) geometry: Option<PosteriorScorer>,
    /// Whether the scorer has no evidence but the plain links, so that the hints can speak of every pair.
    pub are_complete: bool,
}

/// The scored pairs of some rows, for a [`Screen`] to learn from.
#[derive(Default)]
pub struct ScoredRows(Examples);

impl Hints {
    /// The hints of each of the row's targets in turn. `around` must be of the row's source.
    fn of_row(&self, row: &mut Row, around: &Surroundings) -> Vec<f32> {
        let (Row { paths, targets, scores }, mut hints) = (row, Vec::new());
        scores.clear();
        self.geometry.iter().for_each(|geometry| geometry.score_from(paths.source(), targets, scores));
        scores.resize(targets.len(), 0.0);
        hints.reserve_exact(HINTS * targets.len());
        let [own_degree, own_popularity, own_neighbours, ..] = self.of_nodes[paths.source() as usize];
        for (&target, &geometry) in targets.iter().zip(&*scores) {
            let (shared, [a, b, c, d, e, f]) = (paths.shared(target), self.of_nodes[target as usize]);
            let (by_triangles, by_three_links) = (around.by_triangles.get(target), around.by_three_links.get(target));
            // The root draws the many small chances apart.
            let geometry = (geometry as f32).sqrt();
            let of_pair = [shared.count, shared.resource, shared.root, by_triangles, by_three_links, geometry];
            hints.extend(of_pair);
            hints.extend([a, b, c, d, e, f, own_degree, own_popularity, own_neighbours]);
        }
        hints
    }

    /// The examples of a row that has been scored in full.
    pub fn examples(&self, row: &mut Row, around: &Surroundings) -> ScoredRows {
        let (scores, source, mut examples) = (row.scores.clone(), row.paths.source(), Examples::default());
        let mut sorted = scores.clone();
        sorted.sort_by(|a, b| b.total_cmp(a));
        let (least, rate) = (sorted.get(EXAMPLES_PER_ROW).copied(), EXAMPLES_PER_ROW as f64 / scores.len() as f64);
        let hints = self.of_row(row, around);
        for ((&target, score), hints) in row.targets.iter().zip(scores).zip(hints.chunks(HINTS)) {
            if least.is_none_or(|least| score > least) || pair_uniform(0x5C2EE, source, target) < rate {
                // As a link and as none at once, an example is fitted best by the log-odds that equal its chance's log.
                let chance = score.clamp(-30.0, 30.0).exp() as f32;
                for is_hidden in [false, true] {
                    examples.push(Example { pair: (source, target), is_hidden, chance, stress: 1.0 }, hints);
                }
            }
        }
        ScoredRows(examples)
    }
}

pub struct Screen {
    pub hints: Hints,
    imitation: Committee,
}

impl Screen {
    pub fn fit(hints: Hints, rows: &[ScoredRows], progress: &dyn Progress) -> Result<Self> {
        let mut examples = Examples::default();
        rows.iter().for_each(|row| examples.append(&row.0));
        let features = vec![Feature { evidence: Evidence::Walks, name: "hint".into() }; HINTS];
        let effort = Effort { members: 1, max_steps: 24_000, learning_rate: QUICK_RATE, weight_decay: 0.1 };
        Ok(Self { hints, imitation: Committee::fit(examples, &features, effort, 0, progress)? })
    }

    /// The row's targets, each with a guess at its score. `around` must be of the row's source.
    pub fn guesses(&self, row: &mut Row, around: &Surroundings) -> Vec<(f32, NodeId)> {
        self.imitation.log_odds(&self.hints.of_row(row, around)).into_iter().zip(row.targets.iter().copied()).collect()
    }
}
