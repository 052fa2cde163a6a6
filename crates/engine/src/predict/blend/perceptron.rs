//! One small neural network with a single hidden layer, and its training by Adam.

use half::bf16;
use hyperlens_graph::random::Random;
use pulp::Simd;
use rand::RngExt;
use rand::seq::SliceRandom;
use serde::{Deserialize, Serialize};

use super::examples::{Example, widened};

/// The first hidden unit is linear, and is by itself a logistic regression. The others are rectified.
const UNITS: usize = 32;
type Units = [f32; UNITS];
const BATCH: usize = 64;

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Perceptron {
    /// One row for each input, with its weight in each unit. The last row has each unit's weight in the output.
    rows: Vec<Units>,
}

/// Two weighted sums of `rows` at once, which keeps the processor's multipliers busy. `factors` has two for each row.
#[inline(always)]
fn weighted_sums<S: Simd>(simd: S, rows: &[Units], factors: impl Iterator<Item = [f32; 2]>) -> [Units; 2] {
    let mut sums = [[0.0; UNITS]; 2];
    let [first, second] = &mut sums;
    let (first, second) = (S::as_mut_simd_f32s(first).0, S::as_mut_simd_f32s(second).0);
    for (row, [one, two]) in rows.iter().zip(factors) {
        let (row, one, two) = (S::as_simd_f32s(row).0, simd.splat_f32s(one), simd.splat_f32s(two));
        for at in 0..UNITS / S::F32_LANES {
            first[at] = simd.mul_add_e_f32s(row[at], one, first[at]);
            second[at] = simd.mul_add_e_f32s(row[at], two, second[at]);
        }
    }
    sums
}

impl Perceptron {
    fn random(inputs: usize, random: &mut Random) -> Self {
        let mut row = |spread: f32| {
            std::array::from_fn(|unit| if unit == 0 { 0.0 } else { random.random_range(-spread..spread) })
        };
        let mut rows: Vec<Units> = (0..inputs).map(|_| row((inputs as f32).sqrt().recip())).collect();
        rows.push(row(0.1));
        rows[inputs][0] = 1.0;
        Self { rows }
    }

    pub fn is_sound(&self, inputs: usize) -> bool {
        self.rows.len() == inputs + 1 && self.rows.as_flattened().iter().all(|weight| weight.abs() < 1e4)
    }

    fn outputs(&self) -> &Units {
        &self.rows[self.rows.len() - 1]
    }

    /// The forward pass for two pairs at once: each unit's value, and the output.
    #[inline(always)]
    pub fn forward<S: Simd>(&self, simd: S, [first, second]: [&[f32]; 2]) -> ([Units; 2], [f32; 2]) {
        let mut both =
            weighted_sums(simd, &self.rows, first.iter().zip(second).map(|(&first, &second)| [first, second]));
        let mut results = [0.0; 2];
        for (units, output) in both.iter_mut().zip(&mut results) {
            let (linear, mut sum) = (units[0], simd.splat_f32s(0.0));
            for (units, &outputs) in S::as_mut_simd_f32s(units).0.iter_mut().zip(S::as_simd_f32s(self.outputs()).0) {
                *units = simd.max_f32s(*units, simd.splat_f32s(0.0));
                sum = simd.mul_add_e_f32s(*units, outputs, sum);
            }
            *output = simd.reduce_sum_f32s(sum) + linear.min(0.0) * self.outputs()[0];
        }
        (both, results)
    }
}

/// Examples with their scaled features.
pub(super) struct TrainingSet<'a> {
    pub examples: &'a [Example],
    /// The scaled features of one example after another, `features` for each.
    pub inputs: &'a [bf16],
    pub features: usize,
    /// The log-odds that a perceptron's output is added to.
    pub prior: f32,
    /// The mean of [`Example::copies`].
    pub mean_copies: f32,
}

impl TrainingSet<'_> {
    #[inline(always)]
    fn stored(&self, example: usize) -> &[bf16] {
        &self.inputs[example * self.features..][..self.features]
    }

    /// Copies the features of each of `examples` into a row of `inputs`. The constant inputs after them stay.
    #[inline(always)]
    fn fetch(&self, examples: &[u32], inputs: &mut [Vec<f32>]) {
        for (row, &at) in inputs.iter_mut().zip(examples) {
            for (input, stored) in row.iter_mut().zip(self.stored(at as usize)) {
                *input = widened(stored);
            }
        }
    }
}

pub(super) struct PerceptronTrainer {
    current: Perceptron,
    /// A mean of the weights over all steps, in which late ones count most. It is less noisy than the current ones.
    pub averaged: Perceptron,
    /// The running mean and mean square of the gradient.
    moments: Vec<[Units; 2]>,
    steps: usize,
    learning_rate: f32,
    /// How hard the weights are pulled towards zero.
    decay: f32,
    training: Vec<u32>,
    validation: Vec<u32>,
    random: Random,
}

/// Takes `steps` steps of Adam, and returns the loss on the validation examples.
pub(super) struct TrainingSteps<'a> {
    pub trainer: &'a mut PerceptronTrainer,
    pub set: &'a TrainingSet<'a>,
    pub steps: usize,
}

impl pulp::WithSimd for TrainingSteps<'_> {
    type Output = f64;

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) -> f64 {
        let Self { trainer, set, steps } = self;
        let width = trainer.current.rows.len() - 1;
        // The inputs after the first constant one are zero.
        let used = (set.features + 1).next_multiple_of(2);
        let mut inputs = vec![(0..used).map(|input| f32::from(input == set.features)).collect::<Vec<f32>>(); BATCH];
        let mut gradient = vec![[0.0; UNITS]; width + 1];
        for _ in 0..if trainer.training.is_empty() { 0 } else { steps } {
            let batch = trainer.next_batch();
            // Touching the whole batch in one tight loop lets its cache misses overlap.
            let examples = batch.map(|at| {
                let stored = set.stored(at as usize);
                std::hint::black_box([stored[0], stored[stored.len() / 2], stored[stored.len() - 1]]);
                set.examples[at as usize]
            });
            set.fetch(&batch, &mut inputs);
            let (mut deltas, mut results) = ([[0.0; UNITS]; BATCH], [0.0; BATCH]);
            for first in (0..BATCH).step_by(2) {
                let (units, two) = trainer.current.forward(simd, [&inputs[first], &inputs[first + 1]]);
                deltas[first..first + 2].copy_from_slice(&units);
                results[first..first + 2].copy_from_slice(&two);
            }
            let (outputs, mut of_outputs) = (*trainer.current.outputs(), [0.0; UNITS]);
            for ((units, example), output) in deltas.iter_mut().zip(examples).zip(results) {
                let error = example.sampled_chance(set.prior + output) - f32::from(example.is_hidden);
                let error = error * example.copies() / (set.mean_copies * BATCH as f32);
                let (errors, zeros) = (simd.splat_f32s(error), simd.splat_f32s(0.0));
                let lanes = S::as_mut_simd_f32s(units).0.iter_mut().zip(S::as_simd_f32s(&outputs).0);
                for ((units, &outputs), sums) in lanes.zip(S::as_mut_simd_f32s(&mut of_outputs).0) {
                    *sums = simd.mul_add_e_f32s(errors, *units, *sums);
                    *units =
                        simd.select_f32s(simd.greater_than_f32s(*units, zeros), simd.mul_f32s(errors, outputs), zeros);
                }
                units[0] = error;
            }
            gradient[width] = of_outputs;
            for input in (0..used).step_by(2) {
                let sums = weighted_sums(simd, &deltas, inputs.iter().map(|inputs| [inputs[input], inputs[input + 1]]));
                gradient[input..input + 2].copy_from_slice(&sums);
            }
            trainer.adam_step(&gradient);
        }
        let mut loss = 0.0;
        for two in trainer.validation.as_chunks::<2>().0 {
            set.fetch(two, &mut inputs);
            let results = trainer.averaged.forward(simd, [&inputs[0], &inputs[1]]).1;
            for (example, output) in two.iter().map(|&at| set.examples[at as usize]).zip(results) {
                loss += f64::from(example.copies()) * example.loss(set.prior + output);
            }
        }
        loss
    }
}

impl PerceptronTrainer {
    pub fn new(
        inputs: usize,
        [learning_rate, decay]: [f32; 2],
        training: Vec<u32>,
        validation: Vec<u32>,
        mut random: Random,
    ) -> Self {
        let current = Perceptron::random(inputs, &mut random);
        let moments = vec![[[0.0; UNITS]; 2]; inputs + 1];
        Self {
            averaged: current.clone(),
            current,
            moments,
            steps: 0,
            learning_rate,
            decay,
            training,
            validation,
            random,
        }
    }

    fn next_batch(&mut self) -> [u32; BATCH] {
        std::array::from_fn(|number| {
            let at = (self.steps * BATCH + number) % self.training.len();
            if at == 0 {
                self.training.shuffle(&mut self.random);
            }
            self.training[at]
        })
    }

    #[inline(always)]
    fn adam_step(&mut self, gradient: &[Units]) {
        // Numbers that fade to nothing would turn subnormal, which is slow.
        let flushed = |number: f32| (number + 1e-7) - 1e-7;
        self.steps += 1;
        let rate = self.learning_rate * (1.0 - 0.99f32.powi(self.steps as i32)).sqrt()
            / (1.0 - 0.9f32.powi(self.steps as i32));
        let renewal = 4.0 / (self.steps + 3) as f32;
        let rows = self.current.rows.iter_mut().zip(&mut self.averaged.rows).zip(&mut self.moments);
        for (((weights, averaged), [mean, square]), gradient) in rows.zip(gradient) {
            for unit in 0..UNITS {
                let slope = gradient[unit] + self.decay * weights[unit];
                mean[unit] = flushed(mean[unit] + 0.1 * (slope - mean[unit]));
                square[unit] += 0.01 * (slope * slope + 1e-12 - square[unit]);
                weights[unit] = flushed(weights[unit] - rate * mean[unit] / square[unit].sqrt());
                averaged[unit] = flushed(averaged[unit] + renewal * (weights[unit] - averaged[unit]));
            }
        }
        let last = gradient.len() - 1;
        (self.current.rows[last][0], self.averaged.rows[last][0]) = (1.0, 1.0);
    }
}
