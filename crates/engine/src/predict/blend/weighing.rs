//! Embeds a few folds, to weigh the committee against geometry and to turn the result into probabilities.

use std::sync::Arc;

use hyperlens_graph::{Part, Progress, Result, proceed};

use super::calibration::Calibration;
use super::committee::Committee;
use super::examples::{Example, Examples, HIDDEN_SHARE};
use super::forecast::Forecast;
use super::learning::{FoldResults, UnscoredExamples};
use super::least_q::least_q;
use super::mixer::{Mixer, ModelScores};
use super::reliance::reliance;
use super::sampling::Sampler;
use super::scoring::{Geometry, Trained};
use super::structure::StructureScorer;
use crate::embed::{HIGH_DEGREE, Starts, Triangles, sample_posterior};
use crate::model::Settings;
use crate::predict::Analysis;

/// The scores that the committee and the chains give each example.
pub(super) fn model_scores(
    UnscoredExamples { examples, are_off_the_map }: &UnscoredExamples,
    (committee, geometry): (&Committee, Option<&Geometry>),
    progress: &dyn Progress,
) -> Result<Vec<(Example, ModelScores)>> {
    let case = |(at, (&example, &is_off_the_map)): (usize, (&Example, &bool))| {
        if at.is_multiple_of(4096) {
            proceed(progress)?;
        }
        let structure = committee.held_out_log_odds(example.pair, &examples.features_of(at));
        let geometry = geometry.map_or(0.0, |geometry| geometry.of_pair(example.pair.0, example.pair.1));
        Ok((example, ModelScores { structure, geometry, is_off_the_map }))
    };
    examples.list.iter().zip(are_off_the_map).enumerate().map(case).collect()
}

/// Completes the blend from the map, the samples and the folds' results, which `analysis` should have ready.
pub(super) fn weigh(analysis: &Analysis, progress: &dyn Progress) -> Result<Trained> {
    let quiet = &Part::new(progress, 0.0, 0.0);
    let (structure, results) = analysis.learn_from_folds(quiet)?;
    let (model, samples) = (&analysis.map(quiet)?.plain_model(), analysis.samples(quiet)?);
    let (network, index, settings) = (analysis.network(), &analysis.paths()?, analysis.settings());
    let (graph, StructureScorer { committee, extractor, .. }) = (network.graph(), &*structure);
    let FoldResults { ref plan, ref scope, ref features, seed, .. } = *results;
    let part = |from: f64, to: f64| Part::named(progress, "Weighing the evidence", from, to);
    let (mut cases, mut examples, mut fold_chains) = (Vec::new(), Examples::default(), 0);
    // Only a dense network has so small a disk that the difference of two radii matters.
    let (mut at_first_cut, radius) = (Vec::new(), (graph.mean_degree() > HIGH_DEGREE).then_some(model.radius));
    for (number, unscored) in results.unscored.iter().enumerate() {
        let done = |folds: usize| 0.7 * folds as f64 / plan.weighed_folds as f64;
        // The fold is made again, as keeping it and its triangles would raise the peak memory.
        let (fold, progress) = (results.fold(graph, number, quiet)?, &part(done(number), done(number + 1)));
        let q = if results.cuts.is_some() { settings.q } else { settings.q * (1.0 - HIDDEN_SHARE) };
        // The chains start afresh, so that they have not seen the hidden links.
        let starts = Starts::Afresh { max_chains: plan.chains_per_fold };
        let in_fold = Settings { q, seed: fold.seed, ..*settings };
        let samples = sample_posterior((&fold.kept, &Triangles::default()), (model, None), starts, &in_fold, progress)?;
        fold_chains = samples.chains;
        let models = (committee, Some(&Geometry::new(Arc::new(samples), settings.q, radius)));
        cases.extend(model_scores(unscored, models, progress)?);
        if number == 0 && results.cuts.is_some() {
            let is_as_it_came =
                |(Example { pair, is_hidden, .. }, _): &&(Example, _)| *is_hidden || !graph.has_arc(pair.0, pair.1);
            at_first_cut.extend(cases.iter().filter(is_as_it_came));
            at_first_cut.extend(model_scores(&results.unlearnt, models, progress)?);
        }
        examples.append(&unscored.examples);
    }
    let mixer = Mixer::fit(&cases, [fold_chains, samples.chains]);
    proceed(progress)?;
    let mixed = |cases: Vec<(Example, ModelScores)>| -> Vec<(Example, f32)> {
        cases.into_iter().map(|(example, model_scores)| (example, mixer.log_odds(model_scores))).collect()
    };
    let reliance = reliance(&examples, &cases, features, committee, &mixer);
    drop(examples);

    let (progress, mut in_folds) = (&part(0.7, 1.0), mixed(cases));
    // The chances rest on how often links are seen, and a link that only a test has found was not.
    in_folds.retain(|(example, _)| !network.tested.has_added(graph, example.pair));
    let least_q = results.cuts.is_none().then(|| least_q(&in_folds, plan.weighed_folds)).flatten();
    proceed(progress)?;
    let in_whole = || -> Result<Vec<(Example, f32)>> {
        let (hidden, row_share, guide) = (&graph.alike(&[]), plan.row_share, results.guide.as_ref());
        let candidates = &scope.candidates(index, extractor, progress)?;
        let sampler = Sampler { index, extractor, candidates, hidden, scope, row_share, exposure: 1.0, guide, seed };
        let whole = UnscoredExamples::new(sampler.examples(progress)?, graph, extractor);
        model_scores(&whole, (committee, Some(&Geometry::new(samples.clone(), settings.q, radius))), progress)
            .map(mixed)
    };
    let (mut calibration, mut forecast) = (None, None);
    if let Some(cuts) = &results.cuts {
        forecast =
            Some(Forecast::fit(graph, cuts.moments[0], &mixed(at_first_cut), &in_whole()?, plan.row_share, seed));
    } else if settings.q < 1.0 {
        let fitted = Calibration::fit(&in_folds, settings.q);
        in_folds.retain(|(example, _)| !graph.is_refuted(example.pair));
        let links = fitted.expected_links(&in_folds) / plan.weighed_folds as f64;
        calibration = Some(fitted.adding_up_to(links, &in_whole()?));
    }
    Ok(Trained { calibration, forecast, least_q, radius, ..Trained::new(&results, committee.clone(), mixer, reliance) })
}
