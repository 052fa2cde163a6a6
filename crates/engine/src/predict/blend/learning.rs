//! Trains the committee on folds of the network itself. It needs no map.

use std::sync::Arc;

use hyperlens_graph::random::mix;
use hyperlens_graph::{Graph, Part, Progress, Result, advance, proceed};

use super::committee::{Committee, Effort};
use super::examples::Examples;
use super::features::attributes::Column;
use super::features::sink::Feature;
use super::features::{Describer, Extras};
use super::folds::{Cuts, Fold};
use super::plan::Plan;
use super::sampling::{Sampler, Scope};
use super::scoring::is_off_the_map;
use super::structure::StructureScorer;
use crate::predict::Analysis;
use crate::predict::paths::PathIndex;

/// Examples that are yet to be put to some chains.
pub(super) struct Awaiting {
    pub examples: Examples,
    pub are_off_the_map: Vec<bool>,
}

impl Awaiting {
    pub fn new(examples: Examples, graph: &Graph, describer: &Describer) -> Self {
        let are_off_the_map =
            examples.list.iter().map(|example| is_off_the_map(graph, describer, example.pair)).collect();
        Self { examples, are_off_the_map }
    }
}

/// What the folds and the whole network have in common, and what the folds have given.
pub(super) struct School {
    pub plan: Plan,
    pub cuts: Option<Cuts>,
    pub extras: Extras,
    pub scope: Scope,
    pub seed: u64,
    pub features: Vec<Feature>,
    /// A rough model, which picks the pairs that are worth learning from.
    pub guide: Option<Committee>,
    /// Of the folds that are to be embedded.
    pub awaiting: Vec<Awaiting>,
}

impl School {
    pub fn fold(&self, graph: &Graph, number: usize) -> Fold {
        match &self.cuts {
            Some(cuts) => Fold::at(graph, cuts.moments[number], self.seed),
            None => Fold::random(graph, number, self.seed),
        }
    }

    /// Adds a fold's examples to `all`.
    fn study(&mut self, graph: &Graph, number: usize, all: &mut Examples, progress: &dyn Progress) -> Result<()> {
        let Fold { kept, hidden, exposure, seed } = self.fold(graph, number);
        proceed(progress)?;
        let (index, hidden, plan) = (&PathIndex::new(Arc::new(kept)), &graph.alike(&hidden), &self.plan);
        proceed(progress)?;
        let mut extras = self.extras.clone();
        if self.cuts.is_some() {
            extras.columns = extras.columns.iter().map(|column| column.as_of(&index.graph)).collect();
        }
        let describer = &Describer::new(index, &extras, seed, &Part::new(progress, 0.0, 0.4))?;
        let (scope, row_share) = (&self.scope, plan.row_share);
        let sampler = Sampler { index, describer, hidden, scope, row_share, exposure, guide: None, seed };
        // A rough model is soon made, and is made again once there is more to learn from.
        if number == 0 || number == 3 {
            self.features = describer.features(index);
            let quiet = &Part::new(progress, 0.4, 0.4);
            let known = match number {
                0 => Sampler { row_share: row_share / 3.0, ..sampler }.examples(quiet)?,
                _ => all.clone(),
            };
            let effort = Effort { members: 1, most_steps: 360, ..plan.effort };
            self.guide = Some(Committee::fit(known, self.features.len(), effort, seed, quiet)?);
        }
        let examples = Sampler { guide: self.guide.as_ref(), ..sampler }.examples(&Part::new(progress, 0.4, 1.0))?;
        all.append(&examples);
        if number < plan.embedded_folds {
            self.awaiting.push(Awaiting::new(examples, &index.graph, describer));
        }
        Ok(())
    }
}

/// The committee with the whole network's features, and what is needed to weigh it against geometry.
pub(super) fn learn(analysis: &Analysis, progress: &dyn Progress) -> Result<(StructureScorer, School)> {
    let (network, index, settings) = (analysis.network(), &*analysis.paths()?, analysis.settings());
    let (graph, seed) = (network.graph(), mix(settings.seed, 0xB1E4D));
    let cuts = Cuts::new(graph);
    let stage = if cuts.is_some() { "Learning from the history" } else { "Learning from hidden links" };
    advance(progress, stage, 0.0)?;
    let part = |from: f64, to: f64| Part::named(progress, stage, from, to);
    let has_recency = cuts.as_ref().is_some_and(|cuts| cuts.has_recency);
    let mut school = School {
        plan: Plan::new(graph, cuts.as_ref(), settings.preset),
        extras: Extras {
            columns: analysis.cache.informative_attributes().map(|attribute| Column::new(attribute, graph)).collect(),
            has_recency,
        },
        scope: Scope::new(index, cuts.is_some(), mix(seed, u64::MAX), &part(0.0, 0.0))?,
        cuts,
        seed,
        features: Vec::new(),
        guide: None,
        awaiting: Vec::new(),
    };
    let (folds, mut all) = (school.plan.folds, Examples::default());
    // Describing the whole network is nearly half the work of a fold.
    let done = |count: usize| 0.85 * count as f64 / (folds as f64 + 0.4);
    (0..folds).try_for_each(|number| school.study(graph, number, &mut all, &part(done(number), done(number + 1))))?;
    let trained = done(folds) + 0.15;
    let committee = Committee::fit(all, school.features.len(), school.plan.effort, seed, &part(done(folds), trained))?;
    let describer = Describer::new(index, &school.extras, seed, &part(trained, 1.0))?;
    Ok((StructureScorer::new(committee, describer, seed), school))
}
