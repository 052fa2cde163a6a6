//! What each kind of evidence adds to one pair's score.
//!
//! These are Shapley values: the pair's evidence replaces that of an ordinary pair one kind at a time, and each kind's
//! effect is averaged over all orders. So they add up to the pair's lead over ordinary pairs.

use super::features::sink::{Evidence, kinds_of};
use super::mixer::ModelScores;
use super::scoring::Trained;

/// All that the model is told about a pair.
pub(super) struct PairInputs {
    pub features: Vec<f32>,
    pub geometry: f32,
    pub is_off_the_map: bool,
}

/// The contribution of each kind of evidence to the pair's log-odds, the largest first.
pub(super) fn contributions(model: &Trained, pair: &PairInputs, ordinary: &[PairInputs]) -> Vec<(Evidence, f64)> {
    let kinds = kinds_of(&model.features);
    let bit_of = |evidence: Evidence| 1usize << kinds.iter().position(|&kind| kind == evidence).unwrap_or(0);
    let bits: Vec<usize> = model.features.iter().map(|feature| bit_of(feature.evidence)).collect();
    // The mean score when the kinds in the bit set `own` come from the pair, and the rest from an ordinary pair.
    let score_with = |own: usize| {
        let source = |other, bit: usize| -> &PairInputs { if own & bit == 0 { other } else { pair } };
        let mix = |other| bits.iter().enumerate().map(move |(at, &bit)| source(other, bit).features[at]);
        let structure_scores = model.structure.log_odds(&ordinary.iter().flat_map(mix).collect::<Vec<f32>>());
        let scores = structure_scores.into_iter().zip(ordinary).map(|(structure, other)| {
            let PairInputs { geometry, is_off_the_map, .. } = *source(other, bit_of(Evidence::Geometry));
            f64::from(model.mixer.log_odds(ModelScores { structure, geometry, is_off_the_map }))
        });
        scores.sum::<f64>() / ordinary.len().max(1) as f64
    };
    let scores: Vec<f64> = (0..1 << kinds.len()).map(score_with).collect();
    let factorial = |count: usize| (1..=count).product::<usize>() as f64;
    let value = |&kind: &Evidence| {
        let effect = |others: usize| {
            let before = others.count_ones() as usize;
            factorial(before) * factorial(kinds.len() - 1 - before) * (scores[others | bit_of(kind)] - scores[others])
        };
        let total: f64 = (0..scores.len()).filter(|others| others & bit_of(kind) == 0).map(effect).sum();
        (kind, total / factorial(kinds.len()))
    };
    let mut values: Vec<(Evidence, f64)> = kinds.iter().map(value).collect();
    values.sort_by(|a, b| b.1.total_cmp(&a.1));
    values
}
