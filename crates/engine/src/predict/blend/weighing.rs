//! Embeds a few folds, to weigh the committee against geometry and to turn the result into probabilities.

use std::sync::Arc;

use hyperlens_graph::{Part, Progress, Result, proceed};

use super::calibration::Calibration;
use super::committee::Committee;
use super::examples::{Example, Examples, HIDDEN_SHARE};
use super::forecast::Forecast;
use super::learning::{Awaiting, School};
use super::least_q::least_q;
use super::mixer::{Mixer, Opinions};
use super::reliance::reliance;
use super::sampling::Sampler;
use super::scoring::{Geometry, Trained};
use super::structure::StructureScorer;
use crate::embed::{Samples, Starts, sample_posterior};
use crate::model::{Model, Settings};
use crate::predict::Analysis;

/// What the committee and the chains say of each example.
fn opinions(
    Awaiting { examples, are_off_the_map }: &Awaiting,
    (committee, geometry): (&Committee, &Geometry),
    progress: &dyn Progress,
) -> Result<Vec<(Example, Opinions)>> {
    let case = |(at, (&example, &is_off_the_map)): (usize, (&Example, &bool))| {
        if at.is_multiple_of(4096) {
            proceed(progress)?;
        }
        let structure = committee.unbiased_log_odds(example.pair, &examples.features_of(at));
        Ok((
            example,
            Opinions { structure, geometry: geometry.of_pair(example.pair.0, example.pair.1), is_off_the_map },
        ))
    };
    examples.list.iter().zip(are_off_the_map).enumerate().map(case).collect()
}

/// `model` gives the T and gamma to sample at, and `samples` are of the whole network.
pub(super) fn weigh(
    analysis: &Analysis,
    (structure, school): (&StructureScorer, &School),
    (model, samples): (&Model, &Arc<Samples>),
    progress: &dyn Progress,
) -> Result<Trained> {
    let (network, index, settings) = (analysis.network(), &analysis.paths()?, analysis.settings());
    let (graph, StructureScorer { committee, describer, .. }) = (network.graph(), structure);
    let &School { ref plan, ref scope, ref features, seed, .. } = school;
    let part = |from: f64, to: f64| Part::named(progress, "Weighing the evidence", from, to);
    let (mut cases, mut examples, mut fold_chains) = (Vec::new(), Examples::default(), 0);
    for (number, awaiting) in school.awaiting.iter().enumerate() {
        let done = |folds: usize| 0.7 * folds as f64 / plan.embedded_folds as f64;
        let (fold, progress) = (school.fold(graph, number), &part(done(number), done(number + 1)));
        let q = if school.cuts.is_some() { settings.q } else { settings.q * (1.0 - HIDDEN_SHARE) };
        // Afresh, so that the chains have not seen the hidden links.
        let starts = Starts::Afresh { most_chains: plan.chains_per_fold };
        let samples =
            sample_posterior(&fold.kept, model, starts, &Settings { q, seed: fold.seed, ..*settings }, progress)?;
        fold_chains = samples.chains;
        cases.extend(opinions(awaiting, (committee, &Geometry::new(Arc::new(samples), settings.q)), progress)?);
        examples.append(&awaiting.examples);
    }
    let mixer = Mixer::fit(&cases, [fold_chains, samples.chains]);
    proceed(progress)?;
    let mixed = |cases: Vec<(Example, Opinions)>| -> Vec<(Example, f32)> {
        cases.into_iter().map(|(example, opinions)| (example, mixer.log_odds(opinions))).collect()
    };
    let reliance = reliance(&examples, &cases, features, committee, &mixer);
    drop(examples);

    let (progress, in_folds) = (&part(0.7, 1.0), mixed(cases));
    proceed(progress)?;
    let in_whole = || -> Result<Vec<(Example, f32)>> {
        let (hidden, row_share, guide) = (&graph.alike(&[]), plan.row_share, school.guide.as_ref());
        let sampler = Sampler { index, describer, hidden, scope, row_share, exposure: 1.0, guide, seed };
        let whole = Awaiting::new(sampler.examples(progress)?, graph, describer);
        opinions(&whole, (committee, &Geometry::new(samples.clone(), settings.q)), progress).map(mixed)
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
    let attributes = school.extras.columns.iter().map(|column| column.name.clone()).collect();
    let (features, structure) = (features.clone(), committee.clone());
    Ok(Trained { features, attributes, structure, mixer, calibration, forecast, least_q, reliance, seed })
}
