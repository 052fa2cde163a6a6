//! What `blend` knows about a pair, apart from geometry.
//!
//! A `FeatureExtractor` prepares, in near-linear time, what each file here needs of one graph. It then hands a pair's
//! features to a `Sink` by name. They are raw counts and sums, which the model scales for itself, and they do not
//! depend on which end is the source of the row.

pub(super) mod arcs;
pub(super) mod attributes;
mod ends;
pub(super) mod kinds;
mod look_alikes;
pub(in crate::predict) mod nodes;
mod recency;
mod similarity;
pub(super) mod sink;
mod spectrum;
mod walks;

use std::sync::{Arc, Mutex};

use hyperlens_graph::{Components, Graph, NodeId, NodeSet, Part, Progress, Result, TypedLink, locked};

use super::screen::NodeHints;
use crate::predict::candidates::Listed;
use crate::predict::facts::LookAlikes;
use crate::predict::paths::{PathIndex, Paths};
use crate::predict::patterns::{Reached, TypedPaths};
use arcs::{Channels, PathSums};
use attributes::Column;
use kinds::KindFeatures;
use look_alikes::{LookAlikeLinks, SourceFacts};
use nodes::{NodeFeatures, detail};
use recency::Recency;
use similarity::NeighbourSample;
use sink::{Evidence, Feature, Sink};
use spectrum::Spectrum;
use walks::SourceBall;

/// Picks the first vector of the Lanczos steps, and the landmarks. Any choice is as good as another, so it is the same
/// for every seed and fold, and what is learnt in the folds fits the whole network. A saved blend may have another.
pub(super) const START: u64 = 1;

pub(super) struct FeatureExtractor {
    pub components: Components,
    nodes: Arc<NodeFeatures>,
    /// The spectra of any matrices by weight and by recency.
    spectra: Vec<(Spectrum, Evidence)>,
    directions: Option<Channels>,
    weights: Option<Channels>,
    recency: Option<Recency>,
    columns: Arc<[Column]>,
    affinities: Vec<Vec<f32>>,
    look_alikes: Option<LookAlikeLinks>,
    kinds: Option<KindFeatures>,
    pub new: Option<Arc<NodeSet>>,
    /// Working memory, of which each thread borrows one for a row.
    scratch: Mutex<Vec<RowScratch>>,
}

struct RowScratch {
    sample: NeighbourSample,
    ball: SourceBall,
    /// One for each of [`FeatureExtractor::channels`].
    sums: Vec<PathSums>,
    facts: Option<SourceFacts>,
}

/// The optional inputs of the features.
#[derive(Clone, Default)]
pub(super) struct Extras {
    pub columns: Arc<[Column]>,
    pub look_alikes: Option<Arc<LookAlikes>>,
    /// The paths over all kinds of link, if one kind among several is predicted. They belong to one graph.
    pub typed_paths: Option<Arc<TypedPaths>>,
    /// The nodes that have not been studied yet, if the pairs of those are what is asked about.
    pub new: Option<Arc<NodeSet>>,
    pub has_recency: bool,
}

impl Extras {
    /// These inputs as the fold of `index` knows them. It may stand at an earlier time, or have `hidden_nodes`.
    pub fn in_fold(
        &self,
        index: &PathIndex,
        until: Option<f64>,
        hidden_nodes: Option<NodeSet>,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let mut extras = Self { new: hidden_nodes.map(Arc::new), ..self.clone() };
        if until.is_some() || extras.new.is_some() {
            extras.columns = extras.columns.iter().map(|column| column.as_of(&index.graph)).collect();
        }
        if let Some(whole) = &self.typed_paths {
            // The hidden nodes keep their links of other kinds only if the new nodes have such links too.
            let has_others = |node: NodeId| whole.steps.others(node).next().is_some();
            let bare = extras.new.as_ref().filter(|_| !self.new.iter().flat_map(|new| new.iter()).any(has_others));
            let keeps = |row: &TypedLink| {
                until.is_none_or(|until| row.time <= until) && bare.is_none_or(|nodes| !nodes.touches(row.link))
            };
            extras.typed_paths = Some(Arc::new(whole.in_fold(index, keeps, progress)?));
        }
        Ok(extras)
    }
}

impl FeatureExtractor {
    /// The features of a fold.
    pub fn new(index: &PathIndex, extras: &Extras, seed: u64, progress: &dyn Progress) -> Result<Self> {
        Self::with_nodes(&index.graph, Arc::new(NodeFeatures::new(index, seed, progress)?), extras, progress)
    }

    pub fn with_nodes(
        graph: &Graph,
        nodes: Arc<NodeFeatures>,
        extras: &Extras,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let (progress, weights) =
            (&Part::new(progress, 0.0, 0.0), graph.is_weighted().then(|| Channels::of_weights(graph)));
        let (columns, recency) = (extras.columns.clone(), extras.has_recency.then(|| Recency::new(graph)));
        let matrices = weights.iter().map(|weights| (weights.matrix(), Evidence::Weights));
        let matrices = matrices.chain(recency.iter().map(|recency| (recency.channels.matrix(), Evidence::Recency)));
        let spectra = matrices.map(|(matrix, evidence)| {
            Ok((Spectrum::new(graph, &matrix, detail(graph), nodes.seed, progress)?, evidence))
        });
        Ok(Self {
            spectra: spectra.collect::<Result<_>>()?,
            nodes,
            directions: graph.is_directed().then(|| Channels::of_directions(graph)),
            weights,
            recency,
            affinities: columns.iter().map(|column| column.affinities(graph)).collect(),
            columns,
            look_alikes: extras
                .look_alikes
                .clone()
                .map(|known| LookAlikeLinks::new(known, graph, progress))
                .transpose()?,
            kinds: extras.typed_paths.clone().map(|paths| KindFeatures::new(paths, graph)),
            new: extras.new.clone(),
            components: Components::new(graph),
            scratch: Mutex::default(),
        })
    }

    /// The features, in the order that they are described in. The graph must have a node.
    pub fn features(&self, index: &PathIndex) -> Vec<Feature> {
        let mut features = Vec::new();
        self.describe_row(&mut Paths::new(index), &[0], &mut features);
        features
    }

    /// About `pairs` unlinked pairs: those that a short walk most likely joins.
    pub fn vicinity(&self, graph: &Graph, pairs: usize) -> Graph {
        Graph::from_links(graph.node_count(), &self.nodes.walks.closest_pairs(graph, pairs))
    }

    /// About `pairs` pairs that the facts speak for, if there are facts. With new nodes, only pairs of those.
    pub fn suggested_by_facts(&self, graph: &Graph, pairs: usize, progress: &dyn Progress) -> Result<Option<Listed>> {
        let Some(look_alikes) = &self.look_alikes else { return Ok(None) };
        let (sources, least) = match &self.new {
            Some(new) => (new.nodes().to_vec(), 40),
            None => (graph.nodes().collect(), 2),
        };
        let count = (2 * pairs).div_ceil(graph.node_count()).max(least);
        let pairs = look_alikes.likely_pairs(graph, &sources, count, progress)?;
        Ok(Some(Listed(Graph::from_links(graph.node_count(), &pairs))))
    }

    /// What a screen knows of `node`.
    pub fn hints(&self, node: NodeId, popularity: f32) -> NodeHints {
        let (end, similarity) = (self.nodes.ends[node as usize], self.nodes.total_similarity[node as usize]);
        let [neighbours, clustering, core] = end.surroundings();
        [end.degree, popularity, neighbours, clustering, core, similarity]
    }

    /// Whether there are no directions, weights, times, facts or kinds.
    pub fn has_only_plain_links(&self) -> bool {
        self.channels().next().is_none()
            && self.columns.is_empty()
            && self.look_alikes.is_none()
            && self.kinds.is_none()
    }

    pub fn typed_paths(&self) -> Option<&Arc<TypedPaths>> {
        self.kinds.as_ref().map(|kinds| &kinds.paths)
    }

    pub fn are_apart(&self, a: NodeId, b: NodeId) -> bool {
        self.components.of_node[a as usize] != self.components.of_node[b as usize]
    }

    /// Hands `sink` the features of each target's pair in turn.
    pub fn describe_row(&self, paths: &mut Paths, targets: &[NodeId], sink: &mut impl Sink) {
        self.describe_in_batches(paths, targets, usize::MAX, sink, &mut |_| {});
    }

    /// Hands `sink` the features of each target's pair, and calls `receive` after every `batch` targets.
    /// `receive` is not generic, so that the large inlined body is compiled only once for each kind of sink.
    pub fn describe_in_batches<S: Sink>(
        &self,
        paths: &mut Paths,
        targets: &[NodeId],
        batch: usize,
        sink: &mut S,
        receive: &mut dyn FnMut(&mut S),
    ) {
        if targets.is_empty() {
            return;
        }
        let scratch = || locked(&self.scratch);
        let (graph, source) = (paths.graph(), paths.source());
        let known = scratch().pop();
        let mut memory = known.unwrap_or_else(|| RowScratch {
            sample: NeighbourSample::new(graph),
            ball: self.nodes.walks.blank_ball(),
            sums: self.channels().map(Channels::blank).collect(),
            facts: self.look_alikes.as_ref().map(LookAlikeLinks::blank),
        });
        memory.sample.start(graph, source);
        self.nodes.walks.start(&mut memory.ball, source);
        self.channels().zip(&mut memory.sums).for_each(|(channels, sums)| channels.start(graph, sums, source));
        if let Some((look_alikes, facts)) = self.look_alikes.as_ref().zip(memory.facts.as_mut()) {
            look_alikes.start(graph, facts, source, paths.is_backward);
        }
        let reached = self.typed_paths().map(|typed| typed.reached(paths));
        for targets in targets.chunks(batch) {
            targets.iter().for_each(|&target| self.describe(paths, &mut memory, reached.as_ref(), target, sink));
            receive(sink);
        }
        self.typed_paths().zip(reached).into_iter().for_each(|(typed, reached)| typed.release(reached));
        scratch().push(memory);
    }

    #[inline(always)]
    fn channels(&self) -> impl Iterator<Item = &Channels> {
        self.directions.iter().chain(&self.weights).chain(self.recency.iter().map(|recency| &recency.channels))
    }

    #[inline(always)]
    fn describe(
        &self,
        paths: &mut Paths,
        memory: &mut RowScratch,
        reached: Option<&Reached>,
        target: NodeId,
        sink: &mut impl Sink,
    ) {
        let (graph, source) = (paths.graph(), paths.source());
        let mut three_steps = memory.sample.three_steps(paths, target);
        let strength = |node: NodeId| {
            let activity = self.recency.as_ref().map(|recency| &recency.ends[node as usize]);
            (self.weights.as_ref().map(|weights| weights.totals[node as usize]), activity)
        };
        let total_similarity = |node: NodeId| self.nodes.total_similarity[node as usize];
        let is_new = |node: NodeId| self.new.as_ref().is_some_and(|new| new.contains(node));
        let order_key = |node: NodeId, similarity| {
            let by_facts = self.look_alikes.as_ref().map(|look_alikes| look_alikes.order_key(node));
            let kind = (graph.side(node), !is_new(node));
            let by_kinds = self.kinds.as_ref().map(|kinds| &kinds.profiles[node as usize]);
            (
                kind,
                self.nodes.ends[node as usize],
                total_similarity(node),
                similarity,
                strength(node),
                by_facts,
                by_kinds,
            )
        };
        let is_turned = match graph.is_directed() {
            true => paths.is_backward,
            false => order_key(source, three_steps.similarity[0]) > order_key(target, three_steps.similarity[1]),
        };
        let pair = if is_turned { [target, source] } else { [source, target] };
        if is_turned {
            three_steps.similarity.reverse();
        }
        let ends = pair.map(|node| &self.nodes.ends[node as usize]);
        ends::describe(ends, sink);

        let shared = paths.shared(target);
        let mut put = |name, value| sink.put(Evidence::SharedNeighbours, name, value);
        put("common neighbours", shared.count);
        put("resource allocation", shared.resource);
        put("Cannistraci's resource allocation", paths.cra(target));
        put("Jaccard's index", paths.jaccard(target));
        let shares = ends.map(|end| shared.count / end.degree.max(1.0));
        sink.put_both(Evidence::SharedNeighbours, "shared part of the neighbours", shares);

        similarity::describe(&three_steps, paths.l3(target), pair.map(total_similarity), sink);
        let mut meeting = (!self.are_apart(source, target)).then(|| self.nodes.walks.meeting(&memory.ball, target));
        if let Some(meeting) = &mut meeting {
            // Balls leave hubs out, but the two shortest kinds of path have been counted in full.
            if shared.count > 0.0 || three_steps.count > 0.0 {
                meeting.length = meeting.length.min(if shared.count > 0.0 { 2 } else { 3 });
            }
        }
        walks::describe(meeting, ends[0].degree * ends[1].degree, sink);
        for spectrum in &self.nodes.spectra {
            spectrum.describe(source, target, Evidence::Spectrum, sink);
        }
        for (spectrum, evidence) in &self.spectra {
            spectrum.describe(source, target, *evidence, sink);
        }

        for (channels, sums) in self.channels().zip(&memory.sums) {
            channels.describe(graph, sums, [source, target], is_turned, sink);
        }
        self.recency.iter().for_each(|recency| recency.describe(pair, graph.is_directed(), sink));
        for (column, affinities) in self.columns.iter().zip(&self.affinities) {
            column.describe(affinities, pair, sink);
        }
        if let Some((look_alikes, facts)) = self.look_alikes.as_ref().zip(memory.facts.as_ref()) {
            look_alikes.describe(graph, facts, target, is_turned, sink);
        }
        if let Some((kinds, reached)) = self.kinds.as_ref().zip(reached) {
            kinds.describe(pair, reached.support(target), sink);
        }
        if self.new.is_some() {
            sink.put_both(Evidence::Degrees, "is new", pair.map(|node| is_new(node).into()));
        }
    }
}
