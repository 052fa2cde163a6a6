//! Weighs the model of structure against the geometry: a logistic regression on their two answers.
//!
//! It has few weights, so a few folds with chains of their own are enough, while the structure learns from many cheap
//! ones.

use faer::linalg::solvers::Solve;
use faer::{Mat, Side};
use serde::{Deserialize, Serialize};

use super::examples::Example;

const TERM_COUNT: usize = 7;
/// The indices, among the terms, of the two intercepts, the two slopes of structure and the two of geometry.
const INTERCEPTS: [usize; 2] = [0, 5];
const STRUCTURE: [usize; 2] = [1, 2];
const GEOMETRY: [usize; 2] = [3, 4];
/// How hard the two slopes of each score are pulled together. Few links lie above the knee, so the slope there is noisy.
const POOLING: f64 = 300.0;
type Vector = [f64; TERM_COUNT];

/// What the two models say of a pair, each as the log-odds of a hidden link.
#[derive(Debug, Clone, Copy)]
pub(super) struct ModelScores {
    pub structure: f32,
    pub geometry: f32,
    /// The map knows nothing of a pair across components, nor of the reverse of a link that it was made from.
    pub is_off_the_map: bool,
}

impl ModelScores {
    /// Each score has one slope above the knee, among the likely pairs, and another below it.
    #[inline(always)]
    fn terms(&self, knee: f32) -> [f32; TERM_COUNT] {
        let (structure, geometry) = (self.structure - knee, (self.geometry - knee).max(-15.0));
        match self.is_off_the_map {
            true => [0.0, 0.0, 0.0, 0.0, 0.0, 1.0, structure],
            false => [1.0, structure.max(0.0), structure.min(0.0), geometry.max(0.0), geometry.min(0.0), 0.0, 0.0],
        }
    }
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(super) struct Mixer {
    /// The log-odds at which the slopes change.
    knee: f32,
    weights: [f32; TERM_COUNT],
}

impl Mixer {
    pub fn is_sound(&self) -> bool {
        self.weights.iter().chain([&self.knee]).all(|weight| weight.abs() < 1e4)
    }

    #[inline(always)]
    pub fn log_odds(&self, scores: ModelScores) -> f32 {
        self.knee + scores.terms(self.knee).iter().zip(self.weights).map(|(term, weight)| term * weight).sum::<f32>()
    }

    /// The chain counts are those of a fold and of the whole network. A tiny network stays near the starting weights.
    pub fn fit(cases: &[(Example, ModelScores)], [fold_chains, chains]: [usize; 2]) -> Self {
        /// A fold with fewer chains than this counts as noisy, even if the whole network has no more.
        const AMPLE_CHAINS: usize = 24;
        let (mut mixer, mut ridges) = Self::first_fit(cases);
        // Where geometry leads, structure mostly makes up for the noise of a fold's few chains, and would only blur the
        // final answer. So it is cut back, and the rest is fitted again.
        let shortfall = (1.0 - fold_chains as f32 / chains.max(AMPLE_CHAINS) as f32).max(0.0);
        let cut = 1.7 * shortfall * mixer.weights[GEOMETRY[0]].max(0.0).powi(3);
        for term in STRUCTURE {
            mixer.weights[term] -= cut.min(0.85 * mixer.weights[term].max(0.0));
            ridges[term] = 1e7;
        }
        mixer.optimised(cases, ridges)
    }

    /// Only shifts and scales the log-odds of structure. All `cases` must be off the map.
    pub fn without_geometry(cases: &[(Example, ModelScores)]) -> Self {
        Self::first_fit(cases).0
    }

    /// The weights before any are cut back, and the ridges that they were fitted with.
    fn first_fit(cases: &[(Example, ModelScores)]) -> (Self, Vector) {
        let mut of_hidden: Vec<f32> =
            cases.iter().filter(|case| case.0.is_hidden).map(|case| case.1.structure).collect();
        of_hidden.sort_by(f32::total_cmp);
        let knee = of_hidden.get(of_hidden.len() * 35 / 100).copied().unwrap_or(0.0);
        let mut ridges = [60.0; TERM_COUNT];
        INTERCEPTS.iter().for_each(|&term| ridges[term] = 1.0);
        (Self { knee, weights: [0.0, 0.75, 0.75, 0.25, 0.25, 0.0, 1.0] }.optimised(cases, ridges), ridges)
    }

    /// Newton's method, halving any step that makes the loss worse. `ridges` pull the weights towards the present ones.
    fn optimised(&self, cases: &[(Example, ModelScores)], ridges: Vector) -> Self {
        const MAX_STEPS: usize = 25;
        let (knee, prior) = (self.knee, (self, ridges));
        let (mut best, mut derivatives, mut length) = (self.clone(), self.derivatives(cases, prior), 1.0);
        for _ in 0..MAX_STEPS {
            let Some(step) = derivatives.newton_step() else { break };
            let trial =
                Self { knee, weights: std::array::from_fn(|term| best.weights[term] - (length * step[term]) as f32) };
            let at_trial = trial.derivatives(cases, prior);
            let gain = derivatives.loss - at_trial.loss;
            if gain > 0.0 {
                (best, derivatives, length) = (trial, at_trial, 1.0);
            } else {
                length /= 2.0;
            }
            if gain.abs() < 0.01 {
                break;
            }
        }
        best
    }

    fn derivatives(&self, cases: &[(Example, ModelScores)], (prior, ridges): (&Self, Vector)) -> Derivatives {
        let mut derivatives =
            Derivatives { loss: 0.0, gradient: [0.0; TERM_COUNT], hessian: [[0.0; TERM_COUNT]; TERM_COUNT] };
        for (example, scores) in cases {
            let (terms, log_odds) = (scores.terms(self.knee).map(f64::from), self.log_odds(*scores));
            let chance = f64::from(example.sampled_chance(log_odds));
            derivatives.loss += example.loss(log_odds);
            add_scaled(&mut derivatives.gradient, &terms, chance - f64::from(u8::from(example.is_hidden)));
            for (row, term) in derivatives.hessian.iter_mut().zip(terms) {
                add_scaled(row, &terms, chance * (1.0 - chance) * term);
            }
        }
        for (term, (weight, prior)) in self.weights.iter().zip(prior.weights).enumerate() {
            let (offset, ridge) = (f64::from(weight - prior), ridges[term]);
            derivatives.loss += ridge * offset * offset / 2.0;
            derivatives.gradient[term] += ridge * offset;
            derivatives.hessian[term][term] += ridge;
        }
        for (term, other) in [STRUCTURE, GEOMETRY].into_iter().flat_map(|[one, other]| [(one, other), (other, one)]) {
            let gap = f64::from(self.weights[term] - self.weights[other]);
            derivatives.loss += POOLING * gap * gap / 4.0;
            derivatives.gradient[term] += POOLING * gap;
            derivatives.hessian[term][term] += POOLING;
            derivatives.hessian[term][other] -= POOLING;
        }
        derivatives
    }
}

/// The penalised loss at some weights, and its first two derivatives.
struct Derivatives {
    loss: f64,
    gradient: Vector,
    hessian: [Vector; TERM_COUNT],
}

impl Derivatives {
    /// Solves `hessian * step = gradient` by the f32 eigendecomposition, which the crate compiles in any case.
    fn newton_step(&self) -> Option<Vector> {
        // The ridges span seven orders of magnitude, so the matrix is scaled to a unit diagonal to suit an f32.
        let scales: Vector = std::array::from_fn(|term| self.hessian[term][term].sqrt().recip());
        let matrix = Mat::from_fn(TERM_COUNT, TERM_COUNT, |a, b| (scales[a] * self.hessian[a][b] * scales[b]) as f32);
        let mut step = Mat::from_fn(TERM_COUNT, 1, |term, _| (scales[term] * self.gradient[term]) as f32);
        matrix.self_adjoint_eigen(Side::Lower).ok()?.solve_in_place(&mut step);
        Some(std::array::from_fn(|term| scales[term] * f64::from(step[(term, 0)])))
    }
}

#[inline]
fn add_scaled(sum: &mut Vector, vector: &Vector, scale: f64) {
    sum.iter_mut().zip(vector).for_each(|(sum, value)| *sum += scale * value);
}
