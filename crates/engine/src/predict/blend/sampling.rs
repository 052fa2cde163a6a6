//! Picks the examples of one graph: its hidden links, and the open pairs that are most like them.

use std::ops::Range;
use std::sync::Arc;

use hyperlens_graph::random::{pair_uniform, stream, thinned};
use hyperlens_graph::{Components, Graph, Link, NodeId, NodeSet, Progress, Result};
use rand::RngExt;

use super::committee::Committee;
use super::examples::{Example, Examples, HIDDEN_SHARE};
use super::features::FeatureExtractor;
use crate::embed::SMALL_NODES;
use crate::predict::candidates::{
    Candidates, CommonNeighbourFinder, Finders, Hubs, QuickL3Finder, Search, WeightProduct,
};
use crate::predict::paths::PathIndex;
use crate::predict::patterns::TypedPaths;
use crate::predict::rows::{Row, answer_pairs, directions, visit_nodes};

const STAGE: &str = "Sampling pairs";
/// The number of random pairs that the guide scores for each one kept, and the most candidates for each link of a row.
const LOOKED_AT_PER_KEPT: f64 = 7.0;
const CANDIDATES_PER_LINK: usize = 40;
const HUBS_PER_NEW_NODE: usize = 20;

/// How many of the open pairs become examples.
#[derive(Clone, Copy)]
pub(super) struct Quota {
    /// For each hidden link, the number that are kept at random, and of those that the guide takes for links.
    pub uniform: f64,
    pub look_alikes: f64,
    /// Training acts as if this many times as many look-alikes were kept.
    pub stress: f64,
    /// The share of the candidates that the guide looks at.
    pub candidates: f64,
}

/// What the samples of all folds, and of the whole network, have in common.
pub(super) struct Scope {
    /// The kinds of pair that the whole network has. A fold has other kinds too, which would only mislead.
    has_lone_nodes: bool,
    has_several_components: bool,
    is_forecast: bool,
    /// The nodes that have not been studied. That they lack a link says nothing, so they are in no example.
    new: Option<Arc<NodeSet>>,
    /// How far to look for candidates. The folds are so like the whole network that one answer serves them all.
    reaches: Vec<f32>,
    quota: Quota,
    /// Picks the same rows in every sample, so that their sums can be compared.
    row_seed: u64,
}

impl Scope {
    pub fn new(
        index: &PathIndex,
        typed_paths: Option<&Arc<TypedPaths>>,
        is_forecast: bool,
        new: Option<Arc<NodeSet>>,
        quota: Quota,
        row_seed: u64,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let graph = &index.graph;
        let linked_nodes = graph.linked_nodes().count();
        let pairs = candidate_pairs(graph);
        Ok(Self {
            // In a history, a fold's lone nodes are just those that are about to gain links. Where there are other
            // kinds of link, most of them are simply nodes that lack this kind.
            has_lone_nodes: linked_nodes < graph.possible_nodes().count() && (!is_forecast || typed_paths.is_some()),
            is_forecast,
            new,
            has_several_components: Components::new(graph).sizes[0] < linked_nodes,
            reaches: Candidates::new(finders(index, typed_paths), &Search { index, pairs, nonlocal: false, progress })?
                .reaches(),
            quota,
            row_seed,
        })
    }

    /// The pairs of one graph that are most like links.
    pub fn candidates(
        &self,
        index: &PathIndex,
        extractor: &FeatureExtractor,
        progress: &dyn Progress,
    ) -> Result<Candidates> {
        let graph = &index.graph;
        let by_facts = extractor.suggested_by_facts(graph, candidate_pairs(graph), progress)?;
        let by_paths = Candidates::at_reaches(finders(index, extractor.typed_paths()), &self.reaches);
        let candidates = by_facts.into_iter().fold(by_paths, Candidates::with);
        Ok(match extractor.new {
            Some(_) => candidates.with(Hubs::among(graph, graph.nodes(), HUBS_PER_NEW_NODE)).for_whole_rows(),
            None => candidates,
        })
    }
}

/// About how many pairs each finder is to propose.
fn candidate_pairs(graph: &Graph) -> usize {
    (3 * graph.link_count() / 2).max(if graph.node_count() < SMALL_NODES { 10_000 } else { 3000 })
}

pub(super) struct Sampler<'a> {
    pub index: &'a PathIndex,
    pub extractor: &'a FeatureExtractor,
    pub candidates: &'a Candidates,
    /// The hidden links, of which there may be none.
    pub hidden: &'a Graph,
    pub scope: &'a Scope,
    /// Only this share of the rows is read.
    pub row_share: f64,
    /// See [`Fold::exposure`](super::folds::Fold).
    pub exposure: f64,
    /// A rough model. The pairs that it takes for links are favoured, since they decide the top of the ranking.
    pub guide: Option<&'a Committee>,
    pub seed: u64,
}

/// The probabilities that a candidate and any other open pair are scored, and the lowest probability of being kept.
#[derive(Clone, Copy)]
struct Rates {
    candidate: f64,
    other: f64,
    least: f64,
}

/// The examples that one thread has found, with the source and the range of each row's, and its working memory.
#[derive(Default)]
struct SampledRows {
    examples: Examples,
    rows: Vec<(NodeId, Range<usize>)>,
    candidates: Vec<NodeId>,
    hidden: Vec<NodeId>,
    features: Vec<f32>,
}

fn finders(index: &PathIndex, typed_paths: Option<&Arc<TypedPaths>>) -> Finders {
    let hubs = WeightProduct::of_degrees(&index.graph).without_ties();
    let mut finders: Finders =
        vec![Box::new(CommonNeighbourFinder::above_threshold(index)), Box::new(QuickL3Finder), Box::new(hubs)];
    typed_paths.into_iter().for_each(|paths| finders.push(Box::new(paths.clone())));
    finders
}

impl Sampler<'_> {
    pub fn examples(&self, progress: &dyn Progress) -> Result<Examples> {
        let graph = &self.index.graph;
        let least = (self.scope.quota.uniform * self.hidden_per_pair()).min(1.0);
        let rates = match self.guide {
            Some(_) => {
                Rates { candidate: self.scope.quota.candidates, other: (LOOKED_AT_PER_KEPT * least).min(1.0), least }
            }
            None => Rates { candidate: least.max(0.1), other: least, least: 1.0 },
        };
        let sample_source = |sampled: &mut SampledRows, row: &mut Row, source: NodeId| {
            let first = sampled.examples.list.len();
            let has_row = self.extractor.new.as_ref().is_none_or(|new| new.contains(source));
            if has_row && pair_uniform(self.scope.row_seed, source, source) < self.row_share {
                for &is_backward in directions(graph) {
                    row.start(source, is_backward);
                    if row.can_have_targets() {
                        self.candidates.fill(row);
                        self.sample_row(row, rates, sampled);
                    }
                }
                sampled.rows.push((source, first..sampled.examples.list.len()));
            }
            Ok(())
        };
        let by_thread = visit_nodes(self.index, (progress, STAGE), SampledRows::default, sample_source)?;
        let rows =
            by_thread.iter().flat_map(|own| own.rows.iter().map(move |(source, range)| (source, range, &own.examples)));
        let (mut rows, mut examples) = (Vec::from_iter(rows), Examples::default());
        rows.sort_by_key(|row| row.0);
        examples.features.reserve_exact(by_thread.iter().map(|own| own.examples.features.len()).sum());
        rows.into_iter().for_each(|(_, range, own)| examples.append_part(own, range.clone()));
        Ok(examples)
    }

    /// The pairs that tests have refuted, each standing for `weight` open pairs.
    pub fn refuted(&self, weight: f64, progress: &dyn Progress) -> Result<Examples> {
        let is_example = |&(a, b): &Link| self.is_in_scope(a, b);
        let pairs: Vec<Link> = self.index.graph.refuted().iter().copied().filter(is_example).collect();
        let describe = |row: &mut Row| {
            let mut features = Vec::<f32>::new();
            self.extractor.describe_row(&mut row.paths, &row.targets, &mut features);
            features.chunks(features.len() / row.targets.len()).map(<[f32]>::to_vec).collect()
        };
        let mut examples = Examples::default();
        for (&pair, features) in pairs.iter().zip(answer_pairs(self.index, &pairs, (progress, STAGE), describe)?) {
            examples.push(Example { pair, is_hidden: false, chance: weight.recip() as f32, stress: 1.0 }, &features);
        }
        Ok(examples)
    }

    /// About what share of the pairs that examples are drawn from are hidden links.
    fn hidden_per_pair(&self) -> f64 {
        let graph = &self.index.graph;
        let linked = graph.linked_nodes().count() as f64 / graph.node_count() as f64;
        let pairs = graph.open_pair_count() as f64
            * if self.scope.is_forecast && !self.scope.has_lone_nodes { linked * linked } else { 1.0 };
        // Hidden nodes have only a share of the pairs, but all links among those are hidden.
        let share = if self.scope.new.is_some() { 1.0 } else { HIDDEN_SHARE };
        share * graph.arc_count().max(10) as f64 / pairs.max(1.0)
    }

    /// Whether the pair belongs to the row of `source`: that of its lower end, or of its only end that is hidden.
    fn is_in_row(&self, source: NodeId, target: NodeId) -> bool {
        target > source || self.extractor.new.as_ref().is_some_and(|new| !new.contains(target))
    }

    fn is_in_scope(&self, a: NodeId, b: NodeId) -> bool {
        let is_lone = |node: NodeId| self.index.graph.degree(node) == 0;
        if let Some(new) = &self.scope.new {
            !new.touches((a, b))
        } else if is_lone(a) || is_lone(b) {
            self.scope.has_lone_nodes
        } else {
            self.scope.has_several_components || !self.extractor.are_apart(a, b)
        }
    }

    /// The row's targets must be its candidates.
    fn sample_row(&self, row: &mut Row, rates: Rates, sampled: &mut SampledRows) {
        let SampledRows { examples, candidates, hidden, features, .. } = sampled;
        let (graph, source, is_backward) = (&self.index.graph, row.paths.source(), row.paths.is_backward);
        let mut random = stream(self.seed, 2 * u64::from(source) + u64::from(is_backward));
        std::mem::swap(candidates, &mut row.targets);
        row.targets.clear();
        candidates.sort_unstable();
        let is_candidate = |target: &NodeId| candidates.binary_search(target).is_ok();
        // A hub's many candidates say much the same, and looking at all of them would be quadratic.
        let hides_nodes = self.scope.new.is_some();
        let affordable = (CANDIDATES_PER_LINK * (graph.degree(source) + if hides_nodes { 4 } else { 1 })) as f64
            / candidates.len() as f64;
        let rate = rates.candidate.min(affordable).max(rates.other);
        hidden.clear();
        hidden.extend(row.linked(self.hidden));
        row.targets.extend(thinned(0..candidates.len() as u32, rate, &mut random).map(|at| candidates[at as usize]));
        let others = thinned(if hides_nodes { 0 } else { source + 1 }..graph.nodes().end, rates.other, &mut random);
        row.targets.extend(others.filter(|target| !is_candidate(target) && graph.is_open(row.paths.pair(*target))));
        row.targets.retain(|target| hidden.binary_search(target).is_err());
        row.targets.extend(&*hidden);
        row.targets.retain(|&target| self.is_in_row(source, target) && self.is_in_scope(source, target));

        if row.targets.is_empty() {
            return;
        }

        features.clear();
        self.extractor.describe_row(&mut row.paths, &row.targets, features);
        let guessed = self.guide.map(|guide| guide.log_odds(features)).unwrap_or_default();
        let width = features.len() / row.targets.len();
        for (at, &target) in row.targets.iter().enumerate() {
            let looked_at = if is_candidate(&target) { rate } else { rates.other };
            let odds = guessed.get(at).map_or(0.0, |&log_odds| f64::from(log_odds.exp()));
            let (chance, is_hidden) = (
                looked_at.min(rates.least + self.scope.quota.look_alikes * odds),
                hidden.binary_search(&target).is_ok(),
            );
            if is_hidden || random.random::<f64>() * looked_at < chance {
                let pair = if hides_nodes { (source, source) } else { row.paths.pair(target) };
                let stressed =
                    looked_at.min(rates.least + self.scope.quota.stress * self.scope.quota.look_alikes * odds);
                let (chance, stress) = ((chance / self.exposure) as f32, (stressed / chance) as f32);
                examples.push(Example { pair, is_hidden, chance, stress }, &features[at * width..][..width]);
            }
        }
    }
}
