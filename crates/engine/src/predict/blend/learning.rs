//! Trains the committee on folds of the network itself. It needs no map.

use std::sync::Arc;

use hyperlens_graph::random::mix;
use hyperlens_graph::{Graph, Link, Network, NodeSet, Part, Progress, Result, advance, proceed};

use super::committee::{Committee, Effort};
use super::examples::{Example, Examples};
use super::features::attributes::Column;
use super::features::sink::Feature;
use super::features::{Extras, FeatureExtractor, START};
use super::folds::{Cuts, Fold};
use super::plan::{Plan, QUICK_RATE};
use super::sampling::{Sampler, Scope};
use super::scoring::is_off_the_map;
use super::structure::StructureScorer;
use crate::predict::Analysis;
use crate::predict::paths::PathIndex;

/// Examples whose geometric scores are not known yet.
#[derive(Default)]
pub(super) struct UnscoredExamples {
    pub examples: Examples,
    pub are_off_the_map: Vec<bool>,
}

impl UnscoredExamples {
    pub fn new(examples: Examples, graph: &Graph, extractor: &FeatureExtractor) -> Self {
        let is_off = |example: &Example| is_off_the_map(graph, extractor, example.pair);
        let are_off_the_map = examples.list.iter().map(is_off).collect();
        Self { examples, are_off_the_map }
    }
}

/// The setup that the folds share with the whole network, and what the folds have yielded so far.
pub(super) struct FoldResults {
    pub plan: Plan,
    pub cuts: Option<Cuts>,
    pub extras: Extras,
    pub scope: Scope,
    pub seed: u64,
    /// The number of open pairs that a refuted one stands for.
    refuted_weight: f64,
    pub features: Vec<Feature>,
    /// A rough model, which picks the pairs that are worth learning from.
    pub guide: Option<Committee>,
    /// The examples of each fold that the committee is to be weighed on.
    pub unscored: Vec<UnscoredExamples>,
    /// The links that came after the first cut, but in a burst or beyond its horizon. Only a forecast's check has them.
    pub unlearnt: UnscoredExamples,
}

impl FoldResults {
    pub fn fold(&self, graph: &Graph, number: usize, progress: &dyn Progress) -> Result<Fold> {
        match (&self.extras.new, &self.cuts) {
            (Some(new), _) => Ok(Fold::of_nodes(graph, new, number, self.seed)),
            (_, Some(cuts)) => Ok(Fold::at(graph, cuts.moments[number], self.seed)),
            _ => Fold::random(graph, number, self.seed, progress),
        }
    }

    /// Goes through all folds of the plan, and returns their examples.
    fn collect_examples(&mut self, graph: &Graph, progress: &dyn Progress) -> Result<Examples> {
        let (folds, mut all) = (self.plan.folds, Examples::default());
        for number in 0..folds {
            let part = Part::new(progress, number as f64 / folds as f64, (number + 1) as f64 / folds as f64);
            self.add_fold(graph, number, &mut all, &part)?;
        }
        Ok(all)
    }

    /// Adds a fold's examples to `all`.
    fn add_fold(&mut self, graph: &Graph, number: usize, all: &mut Examples, progress: &dyn Progress) -> Result<()> {
        let Fold { kept, hidden, exposure, hidden_nodes, until, seed } = self.fold(graph, number, progress)?;
        proceed(progress)?;
        let (index, hidden, plan) = (&PathIndex::new(Arc::new(kept)), &graph.alike(&hidden), &self.plan);
        proceed(progress)?;
        let extras = self.extras.in_fold(index, until, hidden_nodes, &Part::new(progress, 0.0, 0.0))?;
        let extractor = &FeatureExtractor::new(index, &extras, START, &Part::new(progress, 0.0, 0.4))?;
        let (scope, row_share) = (&self.scope, plan.row_share);
        let candidates = &scope.candidates(index, extractor, progress)?;
        let sampler = Sampler { index, extractor, candidates, hidden, scope, row_share, exposure, guide: None, seed };
        // The guide is trained on the first fold, and again once three folds have given examples.
        if number == 0 || number == 3 {
            self.features = extractor.features(index);
            let quiet = &Part::new(progress, 0.4, 0.4);
            let known = match number {
                0 => Sampler { row_share: row_share / 3.0, ..sampler }.examples(quiet)?,
                _ => all.clone(),
            };
            let effort = Effort { members: 1, max_steps: 360, learning_rate: QUICK_RATE, ..plan.effort };
            self.guide = Some(Committee::fit(known, &self.features, effort, seed, quiet)?);
        }
        let (sampler, rest) = (Sampler { guide: self.guide.as_ref(), ..sampler }, &Part::new(progress, 0.4, 1.0));
        let mut examples = if number == 0 && until.is_some() {
            let is_known = |node| index.graph.degree(node) > 0;
            let is_later = |&(a, b): &Link| is_known(a) && is_known(b) && !index.graph.has_arc(a, b);
            let mut later: Vec<Link> = graph.arcs().filter(is_later).collect();
            let mut examples = Sampler { hidden: &graph.alike(&later), ..sampler }.examples(rest)?;
            later.retain(|&(a, b)| !hidden.has_arc(a, b));
            let unlearnt = examples.take_out(&graph.alike(&later), exposure, mix(seed, 1));
            self.unlearnt = UnscoredExamples::new(unlearnt, &index.graph, extractor);
            examples
        } else {
            sampler.examples(rest)?
        };
        if self.extras.new.is_none() {
            examples.append(&sampler.refuted(self.refuted_weight, &Part::new(progress, 1.0, 1.0))?);
        }
        all.append(&examples);
        if number < plan.weighed_folds {
            self.unscored.push(UnscoredExamples::new(examples, &index.graph, extractor));
        }
        Ok(())
    }
}

/// Tests take the likeliest pairs out of the open ones, which would make those that are left look surer than they are.
/// So the refuted pairs stand for all that were tested.
fn refuted_weight(network: &Network) -> f64 {
    let graph = network.graph();
    let found = network.tested.new_arcs.iter().filter(|&&(a, b)| graph.has_arc(a, b)).count();
    1.0 + found as f64 / graph.refuted().len().max(1) as f64
}

/// Trains the committee. Returns it as a scorer of the whole network, with what is needed to weigh it against geometry.
/// With `new` nodes, it learns to find the links of those.
pub(super) fn learn(
    analysis: &Analysis,
    new: Option<Arc<NodeSet>>,
    progress: &dyn Progress,
) -> Result<(StructureScorer, FoldResults)> {
    let (network, index, settings) = (analysis.network(), &*analysis.paths()?, analysis.settings());
    let (graph, seed) = (network.graph(), mix(settings.seed, 0xB1E4D));
    let (cuts, stage) = match new.is_none().then(|| Cuts::new(graph)) {
        None => (None, "Learning from hidden nodes"),
        Some(None) => (None, "Learning from hidden links"),
        Some(cuts) => (cuts, "Learning from the history"),
    };
    advance(progress, stage, 0.0)?;
    let part = |from: f64, to: f64| Part::named(progress, stage, from, to);
    let has_recency = cuts.as_ref().is_some_and(|cuts| cuts.has_recency);
    let columns =
        analysis.cache.survey().compared.iter().map(|&place| Column::new(&network.attributes[place], graph)).collect();
    let look_alikes = analysis.look_alikes(&Part::new(progress, 0.0, 0.0))?;
    let typed_paths = analysis.typed_paths(&part(0.0, 0.0))?;
    let plan = Plan::new(graph, cuts.as_ref(), settings.preset);
    let plan = if typed_paths.is_some() { plan.with_kinds(graph) } else { plan };
    let plan = match new {
        Some(_) => plan.for_new_nodes(),
        None if cuts.is_none() && typed_paths.is_none() => plan.steadied(graph),
        None => plan,
    };
    let mut results = FoldResults {
        scope: Scope::new(
            index,
            typed_paths.as_ref(),
            cuts.is_some(),
            new.clone(),
            plan.quota,
            mix(seed, u64::MAX),
            &part(0.0, 0.0),
        )?,
        plan,
        extras: Extras { columns, look_alikes, typed_paths, new, has_recency },
        refuted_weight: if cuts.is_some() { 1.0 } else { refuted_weight(network) },
        cuts,
        seed,
        features: Vec::new(),
        guide: None,
        unscored: Vec::new(),
        unlearnt: UnscoredExamples::default(),
    };
    // Describing the whole network is nearly half the work of a fold.
    let sampled = 0.85 * results.plan.folds as f64 / (results.plan.folds as f64 + 0.4);
    let (all, trained) = (results.collect_examples(graph, &part(0.0, sampled))?, sampled + 0.15);
    let committee = Committee::fit(all, &results.features, results.plan.effort, seed, &part(sampled, trained))?;
    let extractor = analysis.extractor(&results.extras, START, &part(trained, 1.0))?;
    Ok((StructureScorer::new(committee, extractor, START), results))
}
