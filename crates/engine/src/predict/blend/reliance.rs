//! Which kinds of evidence a trained blend leans on.

use hyperlens_graph::random::mix;

use super::committee::Committee;
use super::examples::{Example, Examples};
use super::features::sink::{Evidence, Feature, kinds_of};
use super::mixer::{Mixer, ModelScores};

/// Permutation importance: the rise in the loss when pairs swap one kind of evidence, as a share of all such rises.
pub(super) fn reliance(
    examples: &Examples,
    cases: &[(Example, ModelScores)],
    features: &[Feature],
    structure: &Committee,
    mixer: &Mixer,
) -> Vec<(Evidence, f32)> {
    let rise = |kind: Evidence| {
        let rise_of = |at: usize| {
            let ((example, both), other) = (cases[at], mix(0, at as u64) as usize % cases.len());
            let mut swapped = both;
            if kind == Evidence::Geometry {
                swapped.geometry = cases[other].1.geometry;
            } else {
                let rows = [at, other].map(|example| examples.features_of(example));
                let value = |(place, feature): (usize, &Feature)| rows[usize::from(feature.evidence == kind)][place];
                let mixed: Vec<f32> = features.iter().enumerate().map(value).collect();
                swapped.structure = structure.held_out_log_odds(example.pair, &mixed);
            }
            example.loss(mixer.log_odds(swapped)) - example.loss(mixer.log_odds(both))
        };
        (0..cases.len()).step_by(cases.len() / 10_000 + 1).map(rise_of).sum::<f64>().max(0.0)
    };
    let mut rises: Vec<(Evidence, f64)> =
        kinds_of(features).into_iter().map(|kind| (kind, rise(kind))).filter(|&(_, rise)| rise > 0.0).collect();
    rises.sort_by(|a, b| b.1.total_cmp(&a.1));
    let total: f64 = rises.iter().map(|(_, rise)| rise).sum();
    rises.into_iter().map(|(kind, rise)| (kind, (rise / total) as f32)).collect()
}
