//! Asks a trained blend about the seen links, each in folds that hide it.

use std::sync::Arc;

use hyperlens_graph::random::mix;
use hyperlens_graph::{Link, Part, Progress, Result, proceed};

use super::features::{Extras, FeatureExtractor};
use super::folds::{FOLDS_PER_ROUND, Fold};
use super::scoring::{Geometry, Trained, is_off_the_map};
use crate::embed::{Starts, sample_posterior};
use crate::model::{Model, Settings};
use crate::predict::Analysis;
use crate::predict::paths::PathIndex;
use crate::predict::rows::answer_pairs;

/// Geometry's share of the log-odds. It is small, since a wrong link can draw its end to the wrong place on the map.
const GEOMETRY: f32 = 0.25;
/// This divided by the lower degree is added to the log-odds, since where a node's two links disagree, only one is
/// wrong.
const BENEFIT_OF_FEW_LINKS: f64 = 3.0;

/// A seen link, and how much it surprises a model that has not seen it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Doubt {
    pub link: Link,
    /// About minus the log of the link's chance. It is 0 for a bridge, which nothing else in the network can judge.
    pub score: f64,
}

/// Every arc, the most doubtful first. Each is judged by features and chains that lack it, and by the member of the
/// committee that has never trained on its pair.
pub fn doubts(trained: &Trained, analysis: &Analysis, model: &Model, progress: &dyn Progress) -> Result<Vec<Doubt>> {
    let (graph, extras) = (analysis.network().graph(), &analysis.extras(trained, &Part::new(progress, 0.0, 0.0))?);
    // A true link looks wrong in a fold that also hides its support, so it is judged in up to three folds.
    let folds = FOLDS_PER_ROUND * (100_000 / graph.arc_count().max(1)).clamp(1, 3);
    // By slot: the sum of the odds, and the number of folds that gave any.
    let mut odds = vec![(0.0, 0.0); 2 * graph.link_count()];
    for number in 0..folds {
        let done = |number: usize| number as f64 / folds as f64;
        let progress = &Part::named(progress, "Hiding each link in turn", done(number), done(number + 1));
        let fold = Fold::random(graph, number, mix(trained.seed, 0xD0B7), progress)?;
        for ((a, b), log_odds) in judge(trained, fold, extras, (model, analysis.settings()), progress)? {
            if let Some((slot, log_odds)) = graph.slot(a, b).zip(log_odds) {
                odds[slot] = (odds[slot].0 + f64::from(log_odds).exp(), odds[slot].1 + 1.0);
            }
        }
    }
    let doubt = |link @ (a, b): Link| {
        let (sum, count) = graph.slot(a, b).map_or((0.0, 0.0), |slot| odds[slot]);
        let benefit = (BENEFIT_OF_FEW_LINKS / graph.degree(a).min(graph.degree(b)) as f64).exp();
        Doubt { link, score: (count / (benefit * sum).max(1e-300)).ln_1p() }
    };
    let mut doubts: Vec<Doubt> = graph.arcs().map(doubt).collect();
    proceed(progress)?;
    doubts.sort_by(|a, b| b.score.total_cmp(&a.score));
    Ok(doubts)
}

/// Each hidden arc, with its log-odds if a path still joins its ends.
fn judge(
    trained: &Trained,
    Fold { kept, hidden, seed, .. }: Fold,
    extras: &Extras,
    (model, settings): (&Model, &Settings),
    progress: &dyn Progress,
) -> Result<Vec<(Link, Option<f32>)>> {
    let (index, quiet) = (PathIndex::new(Arc::new(kept)), &Part::new(progress, 1.0, 1.0));
    proceed(progress)?;
    let settings = Settings { q: settings.q * (1.0 - 1.0 / FOLDS_PER_ROUND as f64), seed, ..*settings };
    let starts = Starts::Afresh { max_chains: 2 };
    let samples = sample_posterior((&index.graph, &index.triangles), (model, None), starts, &settings, progress)?;
    let (geometry, extras) =
        (Geometry::new(Arc::new(samples), settings.q, trained.radius), extras.in_fold(&index, None, None, quiet)?);
    let extractor = FeatureExtractor::new(&index, &extras, seed, quiet)?;
    let answers = answer_pairs(&index, &hidden, (quiet, ""), |row| {
        let mut features = Vec::<f32>::new();
        extractor.describe_row(&mut row.paths, &row.targets, &mut features);
        let answer = |(&target, features): (_, &[f32])| {
            let pair @ (a, b) = row.paths.pair(target);
            let structure = trained.structure.held_out_log_odds(pair, features);
            let share = if is_off_the_map(&index.graph, &extractor, pair) { 0.0 } else { GEOMETRY };
            // Links of other kinds can speak for a link that nothing of its own kind does.
            (extras.typed_paths.is_some() || !extractor.are_apart(a, b))
                .then(|| structure + share * (geometry.of_pair(a, b) - structure))
        };
        row.targets.iter().zip(features.chunks(trained.features.len())).map(answer).collect()
    })?;
    Ok(hidden.into_iter().zip(answers).collect())
}
