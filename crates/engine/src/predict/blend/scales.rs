//! Turns raw features into the inputs of a perceptron.

use half::bf16;
use pulp::Simd;
use serde::{Deserialize, Serialize};

use super::examples::{Examples, narrowed, widened};
use crate::embed::lanes::log2;

/// Puts each feature on a log scale, with mean 0 and deviation 1 among the examples. Constant inputs follow, for the
/// units' biases and to fill the last vector.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Scales {
    pub features: usize,
    /// For each feature, the scale of its logarithm. Values below about 1/gain count linearly.
    gains: Vec<f32>,
    factors: Vec<f32>,
    offsets: Vec<f32>,
}

fn input_count(features: usize) -> usize {
    (features + 1).next_multiple_of(16)
}

impl Scales {
    pub fn new(examples: &Examples, features: usize) -> Self {
        let sampled = (0..examples.list.len()).step_by(examples.list.len() / 4000 + 1);
        let sample: Vec<Vec<f32>> = sampled.map(|example| examples.features_of(example)).collect();
        let zeros = || vec![0.0; input_count(features)];
        let mut scales = Self { features, gains: zeros(), factors: zeros(), offsets: zeros() };
        scales.offsets[features] = 1.0;
        for feature in (0..features).filter(|_| !sample.is_empty()) {
            let mut sizes: Vec<f32> =
                sample.iter().map(|features| features[feature].abs()).filter(|&size| size > 1e-9).collect();
            sizes.sort_unstable_by_key(|size| size.to_bits());
            // Sums that should cancel leave rounding errors, which must not set the scale.
            let (small, large) = (sizes.len() / 4, sizes.len() * 99 / 100);
            let gain = sizes.get(small).map_or(1.0, |small| small.max(1e-3 * sizes[large]).recip());
            let values: Vec<f32> =
                sample.iter().map(|features| signed_log(pulp::Scalar, features[feature], gain)).collect();
            let mean = values.iter().sum::<f32>() / sample.len() as f32;
            let deviation =
                (values.iter().map(|value| (value - mean).powi(2)).sum::<f32>() / sample.len() as f32).sqrt();
            // A feature that hardly varies must not be blown up, and one that never does says nothing.
            let factor = if deviation < 1e-3 { 0.0 } else { deviation.max(0.25).recip() };
            (scales.gains[feature], scales.factors[feature], scales.offsets[feature]) = (gain, factor, -mean * factor);
        }
        scales
    }

    pub fn is_sound(&self, features: usize) -> bool {
        self.features == features
            && [&self.gains, &self.factors, &self.offsets].iter().all(|list| list.len() == input_count(features))
            && self.gains.iter().all(|gain| (0.0..1e10).contains(gain))
            && self.factors.iter().chain(&self.offsets).all(|number| number.abs() < 1e4)
    }

    pub fn input_count(&self) -> usize {
        self.gains.len()
    }

    #[inline(always)]
    pub fn apply<S: Simd>(&self, simd: S, features: &[f32], inputs: &mut [f32]) {
        inputs[..features.len()].copy_from_slice(features);
        let [gains, factors, offsets] = [&self.gains, &self.factors, &self.offsets].map(|list| S::as_simd_f32s(list).0);
        for (at, input) in S::as_mut_simd_f32s(inputs).0.iter_mut().enumerate() {
            *input = simd.mul_add_e_f32s(signed_log(simd, *input, gains[at]), factors[at], offsets[at]);
        }
    }
}

/// Scales the stored `features` of one example after another.
pub(super) struct ScaleInPlace<'a> {
    pub scales: &'a Scales,
    pub features: &'a mut [bf16],
}

impl pulp::WithSimd for ScaleInPlace<'_> {
    type Output = ();

    #[inline(always)]
    fn with_simd<S: Simd>(self, simd: S) {
        let (mut raw, mut inputs) = (vec![0.0; self.scales.features], vec![0.0; self.scales.input_count()]);
        for own in self.features.chunks_mut(self.scales.features) {
            raw.iter_mut().zip(&*own).for_each(|(raw, stored)| *raw = widened(stored));
            self.scales.apply(simd, &raw, &mut inputs);
            own.iter_mut().zip(&inputs).for_each(|(stored, &input)| *stored = narrowed(input));
        }
    }
}

/// log2(1 + gain |x|), with the sign of x.
#[inline(always)]
fn signed_log<S: Simd>(simd: S, values: S::f32s, gains: S::f32s) -> S::f32s {
    let sizes = log2(simd, simd.mul_add_e_f32s(simd.abs_f32s(values), gains, simd.splat_f32s(1.0)));
    simd.or_f32s(sizes, simd.and_f32s(values, simd.splat_f32s(-0.0)))
}
