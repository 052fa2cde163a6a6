//! Weighted logistic regression on the features and some of their products.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::example::{Example, HIDDEN_SHARE};
use super::features::{FEATURE_COUNT, Features};
use crate::error::Result;
use crate::progress::{Progress, proceed};

const TERM_COUNT: usize = FEATURE_COUNT + 12;
/// The first of the products is 1.
const CONSTANT_TERM: usize = FEATURE_COUNT;
const MOST_STEPS: usize = 30;
/// How strongly the weights are pulled towards [`Logistic::prior`].
const RIDGE: f64 = 50.0;

type Terms = [f32; TERM_COUNT];
type Vector = [f64; TERM_COUNT];

#[inline]
fn terms(features: &Features) -> Terms {
    let Features { posterior, low_degree: low, high_degree: high, common, resource, l3, is_local: local, .. } =
        *features;
    // Centred, so that shrinking a product's weight leaves the simple terms as they are.
    let (near, degrees) = ((posterior.max(-12.0) + 4.0) / 4.0, (low + high - 4.0) / 2.0);
    let products = [
        1.0,
        (posterior + 3.0).max(0.0),
        (posterior + 8.0).min(0.0),
        near * resource,
        near * l3,
        near * degrees,
        near * local,
        l3 * degrees,
        resource * degrees,
        l3.min(1.0),
        l3 * resource / 3.0,
        common * low / 2.0,
    ];
    let features = features.in_order();
    std::array::from_fn(|term| if term < FEATURE_COUNT { features[term] } else { products[term - FEATURE_COUNT] })
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Logistic {
    weights: Terms,
}

/// The penalised loss at some weights, and its first two derivatives.
struct Slope {
    loss: f64,
    gradient: Vector,
    hessian: Vec<Vector>,
}

pub(super) fn sigmoid(log_odds: f32) -> f32 {
    1.0 / (1.0 + (-log_odds).exp())
}

/// Minus the log-likelihood of one example.
pub(super) fn loss(example: &Example, log_odds: f32) -> f64 {
    let against = if example.hidden { -log_odds } else { log_odds };
    f64::from(example.weight * (against.max(0.0) + (-against.abs()).exp().ln_1p()))
}

impl Logistic {
    /// What the geometry alone says. Weights are shrunk towards it, so it is what a tiny network gets.
    fn prior() -> Self {
        let mut weights = [0.0; TERM_COUNT];
        weights[..FEATURE_COUNT].copy_from_slice(&Features { posterior: 1.0, ..Features::default() }.in_order());
        weights[CONSTANT_TERM] = HIDDEN_SHARE.ln() as f32;
        Self { weights }
    }

    pub fn is_sound(&self) -> bool {
        self.weights.iter().all(|weight| weight.abs() < 1e6)
    }

    #[inline]
    pub fn log_odds(&self, features: &Features) -> f32 {
        let terms = terms(features);
        // Four sums side by side, which the compiler makes one vector.
        let mut sums = [0.0; 4];
        for (terms, weights) in terms.chunks_exact(4).zip(self.weights.chunks_exact(4)) {
            (0..4).for_each(|lane| sums[lane] += terms[lane] * weights[lane]);
        }
        sums.iter().sum()
    }

    /// Newton's method, halving any step that makes the loss worse.
    pub fn fit(examples: &[Example], progress: &dyn Progress) -> Result<Self> {
        proceed(progress)?;
        let mut model = Self::prior();
        let mut slope = model.slope(examples);
        let mut length = 1.0;
        for _ in 0..MOST_STEPS {
            proceed(progress)?;
            let step = solve(slope.hessian.clone(), slope.gradient);
            let trial =
                Self { weights: std::array::from_fn(|term| model.weights[term] - (length * step[term]) as f32) };
            let trial_slope = trial.slope(examples);
            let gain = slope.loss - trial_slope.loss;
            if gain > 0.0 {
                (model, slope, length) = (trial, trial_slope, (2.0 * length).min(1.0));
            } else {
                length /= 2.0;
            }
            if gain.abs() < 0.01 {
                break;
            }
        }
        Ok(model)
    }

    fn slope(&self, examples: &[Example]) -> Slope {
        let zero = || Slope { loss: 0.0, gradient: [0.0; TERM_COUNT], hessian: vec![[0.0; TERM_COUNT]; TERM_COUNT] };
        let of_chunk = |examples: &[Example]| {
            let mut slope = zero();
            for example in examples {
                let (terms, log_odds) = (terms(&example.features).map(f64::from), self.log_odds(&example.features));
                let (chance, weight) = (f64::from(sigmoid(log_odds)), f64::from(example.weight));
                slope.loss += loss(example, log_odds);
                add_scaled(&mut slope.gradient, &terms, weight * (chance - f64::from(u8::from(example.hidden))));
                for (row, term) in slope.hessian.iter_mut().zip(terms) {
                    add_scaled(row, &terms, weight * chance * (1.0 - chance) * term);
                }
            }
            slope
        };
        let mut total = zero();
        for chunk in examples.par_chunks(8192).map(of_chunk).collect::<Vec<Slope>>() {
            total.loss += chunk.loss;
            add_scaled(&mut total.gradient, &chunk.gradient, 1.0);
            total.hessian.iter_mut().zip(&chunk.hessian).for_each(|(row, part)| add_scaled(row, part, 1.0));
        }
        for (term, (weight, prior)) in self.weights.iter().zip(Self::prior().weights).enumerate() {
            let offset = f64::from(weight - prior);
            total.loss += RIDGE * offset * offset / 2.0;
            total.gradient[term] += RIDGE * offset;
            total.hessian[term][term] += RIDGE;
        }
        total
    }
}

#[inline]
fn add_scaled(sum: &mut Vector, vector: &Vector, scale: f64) {
    sum.iter_mut().zip(vector).for_each(|(sum, value)| *sum += scale * value);
}

/// Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivoting.
fn solve(mut matrix: Vec<Vector>, mut right: Vector) -> Vector {
    for pivot in 0..TERM_COUNT {
        let pivot_row = matrix[pivot];
        for row in (0..TERM_COUNT).filter(|&row| row != pivot) {
            let factor = matrix[row][pivot] / pivot_row[pivot];
            add_scaled(&mut matrix[row], &pivot_row, -factor);
            right[row] -= factor * right[pivot];
        }
    }
    std::array::from_fn(|row| right[row] / matrix[row][row])
}
