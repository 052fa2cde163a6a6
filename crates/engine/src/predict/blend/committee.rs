//! The model of structure: the mean of a few perceptrons, with early stopping on held-out pairs.
//!
//! They are smooth, so they need few examples, and what they learn in a fold carries over to the slightly larger counts
//! of the whole network.

use foldhash::HashSet;
use hyperlens_graph::random::{pair_uniform, stream};
use hyperlens_graph::{Link, Progress, Result, advance, proceed};
use pulp::Simd;
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::examples::{Example, Examples};
use super::features::kinds::LEAD;
use super::features::sink::Feature;
use super::perceptron::{Perceptron, PerceptronTrainer, TrainingSet, TrainingSteps};
use super::scales::{ScaleInPlace, Scales};

/// How much work to put into training.
#[derive(Debug, Clone, Copy)]
pub(super) struct Effort {
    pub members: usize,
    pub max_steps: usize,
    pub learning_rate: f32,
    /// The strength of the L2 penalty, before it is divided by the number of hidden links.
    pub weight_decay: f32,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Committee {
    scales: Scales,
    /// The log-odds of a pair about which nothing is known.
    prior: f32,
    members: Vec<Perceptron>,
    /// The feature that is added to the log-odds as it is. With few links to learn from, the members add little to it.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    lead: Option<usize>,
}

/// The member that holds this pair out of its training, in every fold and direction.
fn held_out_by((a, b): Link, members: usize) -> usize {
    (pair_uniform(0xA51DE, a, b) * members.max(4) as f64) as usize
}

impl Committee {
    pub fn fit(
        mut examples: Examples,
        features: &[Feature],
        effort: Effort,
        seed: u64,
        progress: &dyn Progress,
    ) -> Result<Self> {
        const CHECKS: usize = 12;
        /// This many pairs are enough to tell whether a member still improves.
        const MAX_VALIDATION: usize = 2500;
        let (width, lead) = (features.len(), features.iter().position(|feature| feature.name == LEAD));
        let scales = Scales::new(&examples, width);
        for (example, own) in examples.list.iter_mut().zip(examples.features.chunks(width)) {
            // Adding to a pair's log-odds has the same effect among the examples as sampling it less often.
            example.chance *= example.stress * lead.map_or(1.0, |lead| (-own[lead].to_f32()).exp());
        }
        pulp::Arch::new().dispatch(ScaleInPlace { scales: &scales, features: &mut examples.features });
        let list = &examples.list;
        let prior = list.iter().map(|example| example.chance.ln()).sum::<f32>() / (list.len() + 1) as f32 - 2.0;
        let links: HashSet<Link> =
            list.iter().filter(|example| example.is_hidden).map(|example| example.pair).collect();
        // A fixed prior on the weights counts for more against fewer links. The members range from weak decay to
        // strong, as no one strength suits all networks.
        let decay =
            |member: usize| effort.weight_decay * 2.5f32.powf((member % 4) as f32 - 1.5) / (links.len() as f32 + 10.0);
        let mean_copies = list.iter().map(Example::copies).sum::<f32>() / list.len().max(1) as f32;
        let set = TrainingSet { examples: list, inputs: &examples.features, features: width, prior, mean_copies };
        let held_out: Vec<u8> = list.iter().map(|example| held_out_by(example.pair, effort.members) as u8).collect();
        let trainer = |member: usize| {
            let (validation, training): (Vec<u32>, _) =
                (0..list.len() as u32).partition(|&at| usize::from(held_out[at as usize]) == member);
            let validation = validation.iter().copied().step_by(validation.len() / MAX_VALIDATION + 1).collect();
            let random = stream(seed, member as u64);
            PerceptronTrainer::new(
                scales.input_count(),
                [effort.learning_rate, decay(member)],
                training,
                validation,
                random,
            )
        };
        let mut trainers: Vec<PerceptronTrainer> = (0..effort.members).map(trainer).collect();
        let (mut least_loss, mut best_check, mut members) = (f64::INFINITY, 0, Vec::new());
        for check in 0..CHECKS {
            advance(progress, "Training", check as f64 / CHECKS as f64)?;
            let train = |trainer: &mut PerceptronTrainer| {
                proceed(progress)?;
                Ok(pulp::Arch::new().dispatch(TrainingSteps { trainer, set: &set, steps: effort.max_steps / CHECKS }))
            };
            let loss: f64 = trainers.par_iter_mut().map(train).collect::<Result<Vec<f64>>>()?.iter().sum();
            // The mean of the members keeps improving for a while after each has stopped, so a slightly higher loss
            // passes.
            if check == 0 || loss < least_loss * 1.005 {
                (least_loss, best_check) = (loss.min(least_loss), check);
                members = trainers.iter().map(|trainer| trainer.averaged.clone()).collect();
            } else if check >= best_check + 2 {
                break;
            }
        }
        Ok(Self { scales, prior, members, lead })
    }

    /// Whether a committee that was read from a file can be used with this number of features.
    pub fn is_sound(&self, features: usize) -> bool {
        let are_sound = self.members.iter().all(|member| member.is_sound(self.scales.input_count()));
        let has_its_lead = self.lead.is_none_or(|lead| lead < features);
        self.scales.is_sound(features)
            && are_sound
            && has_its_lead
            && !self.members.is_empty()
            && self.prior.abs() < 1e4
    }

    /// The log-odds that each pair is a hidden link, from their features side by side.
    pub fn log_odds(&self, features: &[f32]) -> Vec<f32> {
        pulp::Arch::new().dispatch(Vote { committee: self, members: &self.members, features })
    }

    /// The log-odds of one pair, from the one member that has never trained on it.
    pub fn held_out_log_odds(&self, pair: Link, features: &[f32]) -> f32 {
        let member = &self.members[held_out_by(pair, self.members.len()) % self.members.len()];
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
        let Committee { scales, prior, lead, .. } = self.committee;
        let (count, mut inputs) = (scales.features, vec![0.0; 2 * scales.input_count()]);
        let (first, second) = inputs.split_at_mut(scales.input_count());
        let mut answers = Vec::with_capacity(self.features.len() / count);
        for two in self.features.chunks(2 * count) {
            scales.apply(simd, &two[..count], first);
            scales.apply(simd, &two[two.len() - count..], second);
            let mut sums = [0.0; 2];
            for member in self.members {
                // The inputs after the first constant one only fill a vector.
                let [one, other] = member.forward(simd, [&first[..=count], &second[..=count]]).1;
                sums = [sums[0] + one, sums[1] + other];
            }
            answers.extend(sums[..two.len() / count].iter().map(|sum| prior + sum / self.members.len() as f32));
        }
        if let Some(lead) = *lead {
            answers.iter_mut().zip(self.features.chunks(count)).for_each(|(answer, own)| *answer += own[lead]);
        }
        answers
    }
}
