//! The model of structure: the mean of a few perceptrons, each stopped by pairs that it has not seen.
//!
//! They are smooth, so they need few examples, and what they learn in a fold carries over to the slightly larger counts
//! of the whole network.

use std::collections::HashSet;

use half::slice::HalfFloatSliceExt;
use hyperlens_graph::random::{pair_uniform, stream};
use hyperlens_graph::{Link, Progress, Result, advance, proceed};
use pulp::Simd;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::examples::Examples;
use super::perceptron::{Course, Perceptron, Pupil, Study};
use super::scales::Scales;

/// How much work to put into training.
#[derive(Debug, Clone, Copy)]
pub(super) struct Effort {
    pub members: usize,
    pub most_steps: usize,
    /// How strongly small weights are preferred.
    pub caution: f32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Committee {
    scales: Scales,
    /// The log-odds of a pair about which nothing is known.
    prior: f32,
    members: Vec<Perceptron>,
}

/// The member that does not learn from this pair, in any fold or direction.
fn stranger_to((a, b): Link, members: usize) -> usize {
    (pair_uniform(0xA51DE, a, b) * members.max(4) as f64) as usize
}

impl Committee {
    /// Each example has so many `features`.
    pub fn fit(
        mut examples: Examples,
        features: usize,
        effort: Effort,
        seed: u64,
        progress: &dyn Progress,
    ) -> Result<Self> {
        const CHECKS: usize = 12;
        /// So many pairs are enough to tell whether a member still gains.
        const MOST_SET_ASIDE: usize = 4000;
        let scales = Scales::new(&examples, features);
        let mut inputs = vec![0.0; scales.input_count()];
        for example in 0..examples.list.len() {
            scales.apply(pulp::Scalar, &examples.features_of(example), &mut inputs);
            examples.features[example * features..][..features].convert_from_f32_slice(&inputs[..features]);
        }
        let list = &examples.list;
        let prior = list.iter().map(|example| example.chance.ln()).sum::<f32>() / (list.len() + 1) as f32 - 2.0;
        let links: HashSet<Link> =
            list.iter().filter(|example| example.is_hidden).map(|example| example.pair).collect();
        // The same belief in small weights counts for more against fewer links. The members differ in it, from bold to
        // cautious, as no one strength suits all networks.
        let decay = |member: usize| effort.caution * 2.5f32.powf(member as f32 - 1.5) / (links.len() as f32 + 10.0);
        let course = Course { examples: list, inputs: &examples.features, features, prior };
        let pupil = |member: usize| {
            let (set_aside, lessons): (Vec<usize>, _) =
                (0..list.len()).partition(|&at| stranger_to(list[at].pair, effort.members) == member);
            let set_aside = set_aside.iter().copied().step_by(set_aside.len() / MOST_SET_ASIDE + 1).collect();
            Pupil::new(scales.input_count(), decay(member), lessons, set_aside, stream(seed, member as u64))
        };
        let mut pupils: Vec<Pupil> = (0..effort.members).map(pupil).collect();
        let (mut least_loss, mut best_check, mut members) = (f64::INFINITY, 0, Vec::new());
        for check in 0..CHECKS {
            advance(progress, "Training", check as f64 / CHECKS as f64)?;
            let study = |pupil: &mut Pupil| {
                proceed(progress).map(|()| {
                    pulp::Arch::new().dispatch(Study { pupil, course: &course, steps: effort.most_steps / CHECKS })
                })
            };
            let loss: f64 = pupils.par_iter_mut().map(study).collect::<Result<Vec<f64>>>()?.iter().sum();
            // The mean of the members gains from their differences for a while after each has stopped gaining.
            if check == 0 || loss < least_loss * 1.005 {
                (least_loss, best_check) = (loss.min(least_loss), check);
                members = pupils.iter().map(|pupil| pupil.steady.clone()).collect();
            } else if check >= best_check + 2 {
                break;
            }
        }
        Ok(Self { scales, prior, members })
    }

    /// Whether it can be used on so many features. For one read from a file.
    pub fn is_sound(&self, features: usize) -> bool {
        let are_sound = self.members.iter().all(|member| member.is_sound(self.scales.input_count()));
        self.scales.is_sound(features) && are_sound && !self.members.is_empty() && self.prior.abs() < 1e4
    }

    /// The log-odds that each pair is a hidden link, from their features side by side.
    pub fn log_odds(&self, features: &[f32]) -> Vec<f32> {
        pulp::Arch::new().dispatch(Vote { committee: self, members: &self.members, features })
    }

    /// The same for one pair, from the one member that has never seen it.
    pub fn unbiased_log_odds(&self, pair: Link, features: &[f32]) -> f32 {
        let member = &self.members[stranger_to(pair, self.members.len()) % self.members.len()];
        pulp::Arch::new().dispatch(Vote { committee: self, members: std::slice::from_ref(member), features })[0]
    }
}

struct Vote<'a> {
    committee: &'a Committee,
    members: &'a [Perceptron],
    features: &'a [f32],
}

impl pulp::WithSimd for Vote<'_> {
    type Output = Vec<f32>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> Vec<f32> {
        let Committee { scales, prior, .. } = self.committee;
        let (count, mut inputs) = (scales.feature_count(), vec![0.0; 2 * scales.input_count()]);
        let (first, second) = inputs.split_at_mut(scales.input_count());
        let mut answers = Vec::with_capacity(self.features.len() / count);
        for two in self.features.chunks(2 * count) {
            scales.apply(simd, &two[..count], first);
            scales.apply(simd, &two[two.len() - count..], second);
            let mut sums = [0.0; 2];
            for member in self.members {
                // The inputs after the first constant one only fill a vector.
                let [one, other] = member.think(simd, [&first[..=count], &second[..=count]]).1;
                sums = [sums[0] + one, sums[1] + other];
            }
            answers.extend(sums[..two.len() / count].iter().map(|sum| prior + sum / self.members.len() as f32));
        }
        answers
    }
}
