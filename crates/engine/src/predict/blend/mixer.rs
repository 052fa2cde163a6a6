//! Weighs the model of structure against the geometry: a logistic regression on their two answers.
//!
//! It has few weights, so a few folds with chains of their own are enough, while the structure learns from many cheap ones.

use serde::{Deserialize, Serialize};

use super::examples::Example;

const TERM_COUNT: usize = 7;
/// The places of the two intercepts among the terms, and of the two slopes of structure and of geometry.
const INTERCEPTS: [usize; 2] = [0, 5];
const STRUCTURE: [usize; 2] = [1, 2];
const GEOMETRY: [usize; 2] = [3, 4];
type Vector = [f64; TERM_COUNT];

/// What the two models say of a pair, each as the log-odds of a hidden link.
#[derive(Debug, Clone, Copy)]
pub(super) struct Opinions {
    pub structure: f32,
    pub geometry: f32,
    /// The map knows nothing of a pair across components, nor of the reverse of a link that it was made from.
    pub is_off_the_map: bool,
}

impl Opinions {
    /// Each opinion has one slope among the likely pairs, and another among the rest.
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
    pub fn log_odds(&self, opinions: Opinions) -> f32 {
        self.knee + opinions.terms(self.knee).iter().zip(self.weights).map(|(term, weight)| term * weight).sum::<f32>()
    }

    /// A tiny network keeps about the first weights. The numbers of chains are those of a fold, and of the whole network.
    pub fn fit(cases: &[(Example, Opinions)], [fold_chains, chains]: [usize; 2]) -> Self {
        /// Fewer leave a fold noisy, even if the whole network has no more.
        const AMPLE_CHAINS: usize = 24;
        let mut of_hidden: Vec<f32> =
            cases.iter().filter(|case| case.0.is_hidden).map(|case| case.1.structure).collect();
        of_hidden.sort_by(f32::total_cmp);
        let knee = of_hidden.get(of_hidden.len() * 35 / 100).copied().unwrap_or(0.0);
        let mut ridges = [30.0; TERM_COUNT];
        INTERCEPTS.iter().for_each(|&term| ridges[term] = 1.0);
        let mut mixer = Self { knee, weights: [0.0, 0.75, 0.75, 0.25, 0.25, 0.0, 1.0] }.improved(cases, ridges);
        // Where geometry leads, structure mostly makes up for the noise of a fold's few chains, and would only blur the final
        // answer. So it is cut back, and the rest is fitted again.
        let shortfall = (1.0 - fold_chains as f32 / chains.max(AMPLE_CHAINS) as f32).max(0.0);
        let cut = 2.25 * shortfall * mixer.weights[GEOMETRY[0]].max(0.0).powi(3);
        for term in STRUCTURE {
            mixer.weights[term] -= cut.min(0.85 * mixer.weights[term].max(0.0));
            ridges[term] = 1e7;
        }
        mixer.improved(cases, ridges)
    }

    /// Newton's method, halving any step that makes the loss worse. `ridges` pull the weights towards the present ones.
    fn improved(&self, cases: &[(Example, Opinions)], ridges: Vector) -> Self {
        const MOST_STEPS: usize = 25;
        let (knee, prior) = (self.knee, (self, ridges));
        let (mut best, mut slope, mut length) = (self.clone(), self.slope(cases, prior), 1.0);
        for _ in 0..MOST_STEPS {
            let step = solve(slope.hessian, slope.gradient);
            let trial =
                Self { knee, weights: std::array::from_fn(|term| best.weights[term] - (length * step[term]) as f32) };
            let trial_slope = trial.slope(cases, prior);
            let gain = slope.loss - trial_slope.loss;
            if gain > 0.0 {
                (best, slope, length) = (trial, trial_slope, 1.0);
            } else {
                length /= 2.0;
            }
            if gain.abs() < 0.01 {
                break;
            }
        }
        best
    }

    fn slope(&self, cases: &[(Example, Opinions)], (prior, ridges): (&Self, Vector)) -> Slope {
        let mut slope = Slope { loss: 0.0, gradient: [0.0; TERM_COUNT], hessian: [[0.0; TERM_COUNT]; TERM_COUNT] };
        for (example, opinions) in cases {
            let (terms, log_odds) = (opinions.terms(self.knee).map(f64::from), self.log_odds(*opinions));
            let chance = f64::from(example.sampled_chance(log_odds));
            slope.loss += example.loss(log_odds);
            add_scaled(&mut slope.gradient, &terms, chance - f64::from(u8::from(example.is_hidden)));
            slope
                .hessian
                .iter_mut()
                .zip(terms)
                .for_each(|(row, term)| add_scaled(row, &terms, chance * (1.0 - chance) * term));
        }
        for (term, (weight, prior)) in self.weights.iter().zip(prior.weights).enumerate() {
            let (offset, ridge) = (f64::from(weight - prior), ridges[term]);
            slope.loss += ridge * offset * offset / 2.0;
            slope.gradient[term] += ridge * offset;
            slope.hessian[term][term] += ridge;
        }
        slope
    }
}

/// The penalised loss at some weights, and its first two derivatives.
struct Slope {
    loss: f64,
    gradient: Vector,
    hessian: [Vector; TERM_COUNT],
}

#[inline]
fn add_scaled(sum: &mut Vector, vector: &Vector, scale: f64) {
    sum.iter_mut().zip(vector).for_each(|(sum, value)| *sum += scale * value);
}

/// Gauss-Jordan elimination. The matrix is positive definite, so it needs no pivoting.
fn solve(mut matrix: [Vector; TERM_COUNT], mut right: Vector) -> Vector {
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
