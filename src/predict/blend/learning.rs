//! Trains a blend on the network itself.

use std::sync::Arc;

use super::calibration::Calibration;
use super::committee::{Committee, Effort};
use super::examples::{Example, Examples, HIDDEN_SHARE};
use super::features::attributes::Column;
use super::features::sink::Feature;
use super::features::{Describer, Extras};
use super::folds::{Cuts, Fold};
use super::forecast::Forecast;
use super::least_q::least_q;
use super::mixer::{Mixer, Opinions};
use super::plan::Plan;
use super::reliance::reliance;
use super::sampling::{Sampler, Scope};
use super::scoring::{Geometry, Trained, is_off_the_map};
use crate::embed::{Samples, Starts, sample_posterior};
use crate::error::Result;
use crate::graph::{Graph, Network};
use crate::model::{Model, Settings};
use crate::predict::paths::PathIndex;
use crate::progress::{Part, Progress};
use crate::random::mix;

/// The examples of a fold that was embedded, with what its own chains say of each.
#[derive(Default)]
struct Embedded {
    examples: Examples,
    geometry: Vec<(f32, bool)>,
}

impl Embedded {
    fn opinions(&self, structure: &Committee) -> Vec<(Example, Opinions)> {
        let case = |(at, (example, &(geometry, is_off_the_map))): (usize, (&Example, _))| {
            let structure = structure.unbiased_log_odds(example.pair, &self.examples.features_of(at));
            (*example, Opinions { structure, geometry, is_off_the_map })
        };
        self.examples.list.iter().zip(&self.geometry).enumerate().map(case).collect()
    }

    fn add(&mut self, examples: Examples, graph: &Graph, describer: &Describer, geometry: &Geometry) {
        let of = |&Example { pair: (a, b), .. }: &Example| {
            (geometry.of_pair(a, b), is_off_the_map(graph, describer, (a, b)))
        };
        self.geometry.extend(examples.list.iter().map(of));
        if self.examples.list.is_empty() { self.examples = examples } else { self.examples.append(&examples) }
    }
}

/// What the folds have given.
#[derive(Default)]
struct Lessons {
    all: Examples,
    embedded: Embedded,
    features: Vec<Feature>,
    /// A rough model, which picks the pairs that are worth learning from.
    guide: Option<Committee>,
}

/// What the folds and the whole network have in common.
struct School<'a> {
    graph: &'a Graph,
    /// It gives the T and gamma to sample at.
    model: &'a Model,
    settings: &'a Settings,
    plan: Plan,
    cuts: Option<Cuts>,
    extras: Extras,
    scope: Scope,
    seed: u64,
}

impl School<'_> {
    fn fold(&self, number: usize) -> Fold {
        match &self.cuts {
            Some(cuts) => Fold::at(self.graph, cuts.moments[number], self.seed),
            None => Fold::random(self.graph, number, self.seed),
        }
    }

    fn study(&self, number: usize, lessons: &mut Lessons, progress: &dyn Progress) -> Result<()> {
        let Self { graph, model, settings, plan, scope, .. } = self;
        let (Fold { kept, hidden, exposure, seed }, quiet) = (self.fold(number), &Part::new(progress, 0.0, 0.0));
        let (index, hidden) = (&PathIndex::new(Arc::new(kept)), &graph.alike(&hidden));
        let q = if self.cuts.is_some() { settings.q } else { settings.q * (1.0 - HIDDEN_SHARE) };
        // Afresh, so that the chains have not seen the hidden links.
        let starts = Starts::Afresh { most_chains: plan.chains_per_fold };
        let sample = || sample_posterior(&index.graph, model, starts, &Settings { q, seed, ..**settings }, progress);
        let samples = (number < plan.embedded_folds).then(sample).transpose()?;
        let mut extras = self.extras.clone();
        if self.cuts.is_some() {
            extras.columns = extras.columns.iter().map(|column| column.as_of(&index.graph)).collect();
        }
        let describer = &Describer::new(index, &extras, seed, quiet)?;
        let sampler =
            Sampler { index, describer, hidden, scope, row_share: plan.row_share, exposure, guide: None, seed };
        // A rough model is soon made, and is made again once there is more to learn from.
        if number == 0 || number == 3 {
            lessons.features = describer.features(index);
            let known = match number {
                0 => Sampler { row_share: plan.row_share / 3.0, ..sampler }.examples(quiet)?,
                _ => lessons.all.clone(),
            };
            let effort = Effort { members: 1, most_steps: 360, ..plan.effort };
            lessons.guide = Some(Committee::fit(known, lessons.features.len(), effort, seed, quiet)?);
        }
        let examples = Sampler { guide: lessons.guide.as_ref(), ..sampler }.examples(quiet)?;
        lessons.all.append(&examples);
        if let Some(samples) = samples {
            lessons.embedded.add(examples, &index.graph, describer, &Geometry::new(Arc::new(samples), settings.q));
        }
        Ok(())
    }
}

/// `model` gives the T and gamma to sample at, and `samples` are of the whole network, whose describer is given back too.
pub(super) fn learn(
    network: &Network,
    index: &PathIndex,
    (model, samples): (&Model, &Arc<Samples>),
    settings: &Settings,
    progress: &dyn Progress,
) -> Result<(Trained, Describer)> {
    let (graph, seed) = (network.graph(), mix(settings.seed, 0xB1E4D));
    let cuts = Cuts::new(graph);
    let stage = if cuts.is_some() { "Learning from the history" } else { "Learning from hidden links" };
    let part = |from: f64, to: f64| Part::named(progress, stage, from, to);
    let has_recency = cuts.as_ref().is_some_and(|cuts| cuts.has_recency);
    let school = School {
        graph,
        model,
        settings,
        plan: Plan::new(graph, cuts.as_ref(), settings.preset),
        extras: Extras { columns: Column::telling(network).into(), has_recency },
        scope: Scope::new(index, cuts.is_some(), mix(seed, u64::MAX), &part(0.0, 0.0))?,
        cuts,
        seed,
    };
    let (School { plan, extras, scope, .. }, mut lessons) = (&school, Lessons::default());
    let work = |folds: usize| (folds + 8 * folds.min(plan.embedded_folds)) as f64;
    let done = |folds: usize| 0.8 * work(folds) / work(plan.folds);
    (0..plan.folds).try_for_each(|number| school.study(number, &mut lessons, &part(done(number), done(number + 1))))?;

    let Lessons { all, embedded, features, guide } = lessons;
    let structure = Committee::fit(all, features.len(), plan.effort, seed, &part(0.8, 0.9))?;
    let cases = embedded.opinions(&structure);
    let mixer = Mixer::fit(&cases);
    let mixed = |cases: Vec<(Example, Opinions)>| -> Vec<(Example, f32)> {
        cases.into_iter().map(|(example, opinions)| (example, mixer.log_odds(opinions))).collect()
    };
    let reliance = reliance(&embedded.examples, &cases, &features, &structure, &mixer);
    drop(embedded);

    let (progress, in_folds) = (part(0.9, 1.0), mixed(cases));
    let describer = Describer::new(index, extras, seed, &progress)?;
    let in_whole = || -> Result<Vec<(Example, f32)>> {
        let (hidden, mut whole) = (&graph.alike(&[]), Embedded::default());
        let (describer, row_share, guide) = (&describer, plan.row_share, guide.as_ref());
        let sampler = Sampler { index, describer, hidden, scope, row_share, exposure: 1.0, guide, seed };
        whole.add(sampler.examples(&progress)?, graph, describer, &Geometry::new(samples.clone(), settings.q));
        Ok(mixed(whole.opinions(&structure)))
    };
    let (mut calibration, mut forecast) = (None, None);
    if let Some(cuts) = &school.cuts {
        forecast = Some(Forecast::fit(graph, cuts.moments[0], [&in_folds, &in_whole()?], plan.row_share, seed));
    } else if settings.q < 1.0 {
        let fitted = Calibration::fit(&in_folds, settings.q);
        let links = fitted.expected_links(&in_folds) / plan.embedded_folds as f64;
        calibration = Some(fitted.adding_up_to(links, &in_whole()?));
    }
    let least_q = school.cuts.is_none().then(|| least_q(&in_folds)).flatten();
    let attributes = extras.columns.iter().map(|column| column.name.clone()).collect();
    Ok((Trained { features, attributes, structure, mixer, calibration, forecast, least_q, reliance, seed }, describer))
}
