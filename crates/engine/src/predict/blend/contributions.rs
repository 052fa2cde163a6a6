//! What each kind of evidence adds to one pair's score.
//!
//! These are Shapley values: the pair's evidence replaces that of an ordinary pair one kind at a time, and each kind's
//! effect is averaged over all orders. So they add up to the pair's lead over ordinary pairs.

use super::committee::Committee;
use super::features::sink::{Evidence, Feature};
use super::mixer::{Mixer, Opinions};

/// All that the model is told about a pair.
pub(super) struct Inputs {
    pub features: Vec<f32>,
    pub geometry: f32,
    pub is_off_the_map: bool,
}

/// The parts of a trained blend that make a score.
pub(super) struct Explained<'a> {
    pub kinds: Vec<Evidence>,
    pub features: &'a [Feature],
    pub structure: &'a Committee,
    pub mixer: &'a Mixer,
}

/// In log-odds, the largest first.
pub(super) fn contributions(model: &Explained, pair: &Inputs, ordinary: &[Inputs]) -> Vec<(Evidence, f64)> {
    let kinds = &model.kinds;
    let bit_of = |evidence: Evidence| 1usize << kinds.iter().position(|&kind| kind == evidence).unwrap_or(0);
    let bits: Vec<usize> = model.features.iter().map(|feature| bit_of(feature.evidence)).collect();
    let score_with = |own: usize| {
        let source = |other, bit: usize| -> &Inputs { if own & bit == 0 { other } else { pair } };
        let mixed = ordinary
            .iter()
            .flat_map(|other| bits.iter().enumerate().map(move |(at, &bit)| source(other, bit).features[at]));
        let scores = model.structure.log_odds(&mixed.collect::<Vec<f32>>()).into_iter().zip(ordinary).map(
            |(structure, other)| {
                let Inputs { geometry, is_off_the_map, .. } = *source(other, bit_of(Evidence::Geometry));
                f64::from(model.mixer.log_odds(Opinions { structure, geometry, is_off_the_map }))
            },
        );
        scores.sum::<f64>() / ordinary.len().max(1) as f64
    };
    let scores: Vec<f64> = (0..1 << kinds.len()).map(score_with).collect();
    let factorial = |count: usize| (1..=count).product::<usize>() as f64;
    let value = |&kind: &Evidence| {
        let effect = |others: usize| {
            let before = others.count_ones() as usize;
            factorial(before) * factorial(kinds.len() - 1 - before) * (scores[others | bit_of(kind)] - scores[others])
        };
        (
            kind,
            (0..scores.len()).filter(|others| others & bit_of(kind) == 0).map(effect).sum::<f64>()
                / factorial(kinds.len()),
        )
    };
    let mut values: Vec<(Evidence, f64)> = kinds.iter().map(value).collect();
    values.sort_by(|a, b| b.1.total_cmp(&a.1));
    values
}
