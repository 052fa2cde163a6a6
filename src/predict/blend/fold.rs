//! One fold: its hidden links, and a weighted sample of the pairs that are no links, as training examples.

use std::sync::Arc;

use rand::RngExt;

use super::example::{Example, HIDDEN_SHARE, STAGE};
use super::features::Describer;
use super::logistic::Logistic;
use crate::embed::{Starts, sample_posterior};
use crate::error::Result;
use crate::graph::{Components, Graph, Link, NodeId};
use crate::model::{Model, Settings};
use crate::predict::candidates::Candidates;
use crate::predict::paths::PathIndex;
use crate::predict::rows::{Row, visit_rows};
use crate::progress::{Part, Progress, proceed};
use crate::random::{mix, pair_uniform, stream};

/// A fold that hides more links than this is read in part.
const MOST_HIDDEN: f64 = 20_000.0;
/// A non-link is kept with this many times the probability that the guide gives it.
const KEPT_PER_EXPECTED: f64 = 5.0;

/// The network with some links hidden, embedded afresh so that no feature has seen them.
pub(super) struct Fold {
    index: PathIndex,
    hidden: Graph,
    components: Components,
    describer: Describer,
    candidates: Candidates,
    seed: u64,
}

impl Fold {
    pub fn new(
        graph: &Graph,
        number: usize,
        model: &Model,
        settings: &Settings,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let split_seed = mix(settings.seed, 0xB1E4D);
        let (hidden, kept): (Vec<Link>, Vec<Link>) =
            graph.links().partition(|&(a, b)| (pair_uniform(split_seed, a, b) / HIDDEN_SHARE) as usize == number);
        let index = PathIndex::new(Arc::new(Graph::from_links(graph.node_count(), &kept)));
        let seed = mix(split_seed, number as u64);
        let fold_settings = Settings { q: settings.q * (1.0 - HIDDEN_SHARE), seed, ..*settings };
        let samples = sample_posterior(&index.graph, model, Starts::Afresh, &fold_settings, progress)?;
        let describer = Describer::new(&index.graph, Arc::new(samples), settings.q, 1.0 - HIDDEN_SHARE as f32);
        proceed(progress)?;
        let quiet = Part::new(progress, 1.0, 1.0);
        let candidates =
            Candidates::new(describer.candidate_finders(&index), &index, 2 * graph.link_count(), false, &quiet)?;
        let (hidden, components) = (Graph::from_links(graph.node_count(), &hidden), Components::new(&index.graph));
        Ok(Self { index, hidden, components, describer, candidates, seed })
    }

    /// The hidden links, and non-links from among the candidates and from all pairs. With a `guide`,
    /// the non-links that it takes for links are favoured: they decide the top of the ranking.
    pub fn examples(&self, guide: Option<&Logistic>, progress: &dyn Progress) -> Result<Vec<Example>> {
        let graph = &self.index.graph;
        let hidden_count = self.hidden.link_count().max(1) as f64;
        let row_share = MOST_HIDDEN / hidden_count;
        let rates = Rates {
            anywhere: (3.0 * hidden_count / graph.unlinked_pair_count().max(1) as f64).min(1.0),
            candidate: if guide.is_some() { 0.003 } else { 0.03 },
        };
        let rows = visit_rows(&self.index, graph.node_count(), (progress, STAGE), Vec::new, |rows, row, source| {
            if pair_uniform(self.seed, source as NodeId, source as NodeId) < row_share {
                rows.push((source, self.row_examples(row, source as NodeId, rates, guide)));
            }
        })?;
        let mut rows: Vec<(usize, Vec<Example>)> = rows.into_iter().flatten().collect();
        rows.sort_unstable_by_key(|row| row.0);
        Ok(rows.into_iter().flat_map(|row| row.1).collect())
    }

    fn row_examples(&self, row: &mut Row, source: NodeId, rates: Rates, guide: Option<&Logistic>) -> Vec<Example> {
        let (graph, mut random) = (&self.index.graph, stream(self.seed, source.into()));
        // Hiding splits components, and pieces that were one are far likelier linked than true components are.
        let open = |target: NodeId| {
            target > source && self.components.of_node[target as usize] == self.components.of_node[source as usize]
        };
        let non_link = |target: NodeId| open(target) && !self.hidden.has_link(source, target);
        row.start(source);
        self.candidates.fill(row);
        row.targets.retain(|&target| non_link(target));
        row.targets.iter().for_each(|&target| row.paths.scratch[target as usize] = 1.0);
        let others: Vec<NodeId> = crate::random::thinned(source + 1..graph.nodes().end, rates.anywhere, &mut random)
            .filter(|&target| {
                row.paths.scratch[target as usize] == 0.0 && non_link(target) && !graph.has_link(source, target)
            })
            .collect();
        row.targets.iter().for_each(|&target| row.paths.scratch[target as usize] = 0.0);
        let least = rates.candidate.max(rates.anywhere);
        if guide.is_none() {
            row.targets.retain(|_| random.random::<f64>() < least);
        }
        let candidate_count = row.targets.len();
        row.targets.extend(others);
        let non_link_count = row.targets.len();
        row.targets.extend(self.hidden.neighbours(source).iter().filter(|&&target| open(target)));

        let mut examples = Vec::new();
        self.describer.describe_row(&mut row.paths, &row.targets, |at, features| {
            let chance = match guide {
                _ if at >= non_link_count => 1.0,
                _ if at >= candidate_count => rates.anywhere,
                None => least,
                Some(guide) => {
                    let chance = (least + KEPT_PER_EXPECTED * f64::from(guide.log_odds(features).exp())).min(1.0);
                    if random.random::<f64>() >= chance {
                        return;
                    }
                    chance
                }
            };
            let aside_draw = pair_uniform(0, source, row.targets[at]) as f32;
            examples.push(Example {
                features: *features,
                hidden: at >= non_link_count,
                weight: chance.recip() as f32,
                aside_draw,
            });
        });
        examples
    }
}

/// The least probabilities with which non-links are kept.
#[derive(Clone, Copy)]
struct Rates {
    anywhere: f64,
    candidate: f64,
}
