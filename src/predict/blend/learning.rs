//! Trains a blend on the network itself.

use std::sync::Arc;

use super::calibration::Calibration;
use super::committee::{Committee, Effort};
use super::examples::{Example, Examples, HIDDEN_SHARE};
use super::features::Describer;
use super::features::attributes::Column;
use super::features::sink::{Evidence, Feature};
use super::mixer::{Mixer, Opinions};
use super::sampling::{Sampler, Scope};
use super::scoring::{Geometry, Trained, is_off_the_map};
use crate::embed::{Samples, Starts, sample_posterior};
use crate::error::Result;
use crate::graph::{Graph, Link, Network};
use crate::model::{Model, Preset, Settings};
use crate::predict::paths::PathIndex;
use crate::progress::{Part, Progress};
use crate::random::mix;

pub(super) const STAGE: &str = "Learning from hidden links";
/// So many folds hide every link once.
const FOLDS_PER_ROUND: usize = (1.0 / HIDDEN_SHARE) as usize;

/// How much is done for one network.
struct Plan {
    folds: usize,
    /// The first so many folds are also embedded, which costs far more than all else in a fold.
    embedded_folds: usize,
    chains_per_fold: usize,
    /// Of a large network, only this share of the rows gives examples.
    row_share: f64,
    effort: Effort,
}

impl Plan {
    fn new(graph: &Graph, preset: Preset) -> Self {
        let scale = match preset {
            Preset::Fast => 0.4,
            Preset::Default | Preset::Paper => 1.0,
            Preset::Thorough => 4.0,
        };
        // A small network hides few links each time, and can afford to hide them more often.
        let hidden = HIDDEN_SHARE * graph.arc_count().max(1) as f64;
        let folds_for =
            |links: f64, most: f64| ((scale * links / hidden).round() as usize).clamp(1, (scale * most) as usize);
        let (embedded_folds, row_share) = (folds_for(1500.0, 6.0), scale * 7000.0 / hidden);
        // Chains take half of a large network's time, and its many links average out their noise.
        let least_chains = if row_share < 1.0 { 5.0 } else { 8.0 };
        Self {
            folds: folds_for(6000.0, 30.0),
            embedded_folds,
            chains_per_fold: ((scale * 12_000.0 / hidden) as usize / embedded_folds)
                .max((least_chains * scale) as usize),
            row_share,
            effort: Effort { members: 4, most_steps: (scale * 2400.0) as usize },
        }
    }
}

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

/// The kept and the hidden links of one fold of a round. The hidden share is exact, since the probabilities scale with it.
fn fold(graph: &Graph, number: usize, seed: u64) -> (Graph, Vec<Link>) {
    let mut draws: Vec<f64> = graph.arcs().map(|arc| graph.draw_for(seed, arc)).chain([1.0]).collect();
    let mut bound = |folds: usize| {
        *draws.select_nth_unstable_by((folds * graph.arc_count()).div_ceil(FOLDS_PER_ROUND), f64::total_cmp).1
    };
    let hidden = bound(number)..bound(number + 1);
    graph.divided(|arc| !hidden.contains(&graph.draw_for(seed, arc)))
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
    let (plan, columns) = (Plan::new(graph, settings.preset), Arc::<[Column]>::from(Column::telling(network)));
    let (scope, row_share) =
        (&Scope::new(index, mix(seed, u64::MAX), &Part::named(progress, STAGE, 0.0, 0.0))?, plan.row_share);

    let (mut all, mut embedded, mut guide) = (Examples::default(), Embedded::default(), None);
    let mut features = Vec::new();
    let work = |folds: usize| (folds + 8 * folds.min(plan.embedded_folds)) as f64;
    for number in 0..plan.folds {
        let part = Part::named(
            progress,
            STAGE,
            0.8 * work(number) / work(plan.folds),
            0.8 * work(number + 1) / work(plan.folds),
        );
        let (quiet, round_seed) = (Part::new(&part, 0.0, 0.0), mix(seed, (number / FOLDS_PER_ROUND) as u64));
        let (kept, hidden) = fold(graph, number % FOLDS_PER_ROUND, round_seed);
        let (index, hidden, seed) =
            (PathIndex::new(Arc::new(kept)), graph.alike(&hidden), mix(round_seed, number as u64));
        let fold_settings = Settings { q: settings.q * (1.0 - HIDDEN_SHARE), seed, ..*settings };
        // Afresh, so that the chains have not seen the hidden links.
        let sample = || {
            sample_posterior(
                &index.graph,
                model,
                Starts::Afresh { most_chains: plan.chains_per_fold },
                &fold_settings,
                &part,
            )
        };
        let samples = (number < plan.embedded_folds).then(sample).transpose()?;
        let describer = Describer::new(&index, columns.clone(), seed, &quiet)?;
        let mut sampler =
            Sampler { index: &index, describer: &describer, hidden: &hidden, scope, row_share, guide: None, seed };
        // A rough model is soon made, and is made again once there is more to learn from.
        if number == 0 || number == 3 {
            features = describer.features(&index);
            let known = if number == 0 {
                Sampler { row_share: row_share / 3.0, ..sampler }.examples(&quiet)?
            } else {
                all.clone()
            };
            guide = Some(Committee::fit(known, features.len(), Effort { members: 1, most_steps: 360 }, seed, &quiet)?);
        }
        sampler.guide = guide.as_ref();
        let examples = sampler.examples(&quiet)?;
        all.append(&examples);
        if let Some(samples) = samples {
            embedded.add(examples, &index.graph, &describer, &Geometry::new(Arc::new(samples), settings.q));
        }
    }
    let structure = Committee::fit(all, features.len(), plan.effort, seed, &Part::named(progress, STAGE, 0.8, 0.9))?;
    let cases = embedded.opinions(&structure);
    let mixer = Mixer::fit(&cases);
    let mixed = |cases: Vec<(Example, Opinions)>| -> Vec<(Example, f32)> {
        cases.into_iter().map(|(example, opinions)| (example, mixer.log_odds(opinions))).collect()
    };

    let progress = Part::named(progress, STAGE, 0.9, 1.0);
    let reliance = reliance(embedded, &cases, &features, &structure, &mixer);
    let describer = Describer::new(index, columns.clone(), seed, &progress)?;
    let mut calibration = None;
    if settings.q < 1.0 {
        let in_folds = mixed(cases);
        let fitted = Calibration::fit(&in_folds, settings.q);
        let (hidden, mut whole) = (graph.alike(&[]), Embedded::default());
        let sampler =
            Sampler { index, describer: &describer, hidden: &hidden, scope, row_share, guide: guide.as_ref(), seed };
        whole.add(sampler.examples(&progress)?, graph, &describer, &Geometry::new(samples.clone(), settings.q));
        let links = fitted.expected_links(&in_folds) / plan.embedded_folds as f64;
        calibration = Some(fitted.adding_up_to(links, &mixed(whole.opinions(&structure))));
    }
    let attributes = columns.iter().map(|column| column.name.clone()).collect();
    Ok((Trained { features, attributes, structure, mixer, calibration, reliance, seed }, describer))
}

/// For each kind of evidence, the rise in the loss when a pair gets that of another pair, as a share of all such rises.
fn reliance(
    embedded: Embedded,
    cases: &[(Example, Opinions)],
    features: &[Feature],
    structure: &Committee,
    mixer: &Mixer,
) -> Vec<(Evidence, f32)> {
    let mut kinds = vec![Evidence::Geometry];
    features.iter().for_each(|feature| kinds.extend((!kinds.contains(&feature.evidence)).then_some(feature.evidence)));
    let rise = |kind: Evidence| {
        let rise_of = |at: usize| {
            let ((example, opinions), other) = (cases[at], mix(0, at as u64) as usize % cases.len());
            let mut swapped = opinions;
            if kind == Evidence::Geometry {
                swapped.geometry = cases[other].1.geometry;
            } else {
                let rows = [at, other].map(|example| embedded.examples.features_of(example));
                let value = |(place, feature): (usize, &Feature)| rows[usize::from(feature.evidence == kind)][place];
                swapped.structure = structure
                    .unbiased_log_odds(example.pair, &features.iter().enumerate().map(value).collect::<Vec<f32>>());
            }
            example.loss(mixer.log_odds(swapped)) - example.loss(mixer.log_odds(opinions))
        };
        (0..cases.len()).step_by(cases.len() / 10_000 + 1).map(rise_of).sum::<f64>().max(0.0)
    };
    let mut rises: Vec<(Evidence, f64)> =
        kinds.into_iter().map(|kind| (kind, rise(kind))).filter(|&(_, rise)| rise > 0.0).collect();
    rises.sort_by(|a, b| b.1.total_cmp(&a.1));
    let total: f64 = rises.iter().map(|(_, rise)| rise).sum();
    rises.into_iter().map(|(kind, rise)| (kind, (rise / total) as f32)).collect()
}
