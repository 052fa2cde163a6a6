//! Boosted trees that correct the logistic model, for as long as that helps on pairs set aside.

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::example::{Example, STAGE};
use super::features::{FEATURE_COUNT, Features};
use super::logistic::{Logistic, loss, sigmoid};
use crate::error::Result;
use crate::progress::{Progress, advance, proceed};

/// Every node at one depth asks the same question, so a pair finds its leaf without a branch.
const DEPTH: usize = 4;
const MOST_TREES: usize = 120;
/// Boosting ends after this many trees without a gain on the pairs set aside.
const PATIENCE: usize = 15;
const SET_ASIDE: f32 = 0.2;
const LEARNING_RATE: f32 = 0.15;
/// A leaf needs about this many expected links to be believed by half.
const RIDGE: f32 = 60.0;
/// The whole network is not quite like the folds, so the trees' correction is applied only in part.
const TRUST: f32 = 0.75;
const BINS: usize = 32;
/// The trees fade in over this much log-odds above the floor, so that scores have no step.
const FADE: f32 = 1.0;
/// The trees see the features and the logistic model's own answer.
const INPUT_COUNT: usize = FEATURE_COUNT + 1;

type Inputs = [f32; INPUT_COUNT];

fn inputs(features: &Features, log_odds: f32) -> Inputs {
    let features = features.in_order();
    std::array::from_fn(|input| features.get(input).copied().unwrap_or(log_odds))
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
struct Tree {
    /// An input and the value that it must exceed.
    questions: [(usize, f32); DEPTH],
    leaves: [f32; 1 << DEPTH],
}

impl Tree {
    #[inline]
    fn value(&self, inputs: &Inputs) -> f32 {
        self.leaves
            [self.questions.iter().fold(0, |leaf, &(input, above)| 2 * leaf + usize::from(inputs[input] > above))]
    }
}

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
pub(super) struct Forest {
    /// Pairs below this log-odds, which are nearly all, skip the trees.
    floor: f32,
    trees: Vec<Tree>,
}

/// An example as the trees see it.
struct Case<'a> {
    example: &'a Example,
    inputs: Inputs,
    log_odds: f32,
}

impl<'a> Case<'a> {
    fn new(example: &'a Example, logistic: &Logistic) -> Self {
        let log_odds = logistic.log_odds(&example.features);
        Self { example, inputs: inputs(&example.features, log_odds), log_odds }
    }
}

impl Forest {
    pub fn is_sound(&self) -> bool {
        let sound = |tree: &Tree| {
            tree.questions.iter().all(|&(input, _)| input < INPUT_COUNT)
                && tree.leaves.iter().all(|leaf| leaf.abs() < 1e6)
        };
        self.floor.is_finite() && self.trees.len() <= MOST_TREES && self.trees.iter().all(sound)
    }

    #[inline]
    pub fn correction(&self, features: &Features, log_odds: f32) -> f32 {
        if log_odds <= self.floor {
            return 0.0;
        }
        let inputs = inputs(features, log_odds);
        ((log_odds - self.floor) / FADE).min(1.0) * self.trees.iter().map(|tree| tree.value(&inputs)).sum::<f32>()
    }

    pub fn fit(examples: &[Example], logistic: &Logistic, progress: &dyn Progress) -> Result<Self> {
        let mut cases: Vec<Case> = examples.iter().map(|example| Case::new(example, logistic)).collect();
        let mut of_hidden: Vec<f32> =
            cases.iter().filter(|case| case.example.hidden).map(|case| case.log_odds).collect();
        if of_hidden.len() < 200 {
            return Ok(Self::default());
        }
        of_hidden.sort_by(f32::total_cmp);
        let floor = of_hidden[of_hidden.len() / 5] - FADE;
        cases.retain(|case| case.log_odds > floor);
        let (mut aside, mut cases): (Vec<Case>, Vec<Case>) =
            cases.into_iter().partition(|case| case.example.aside_draw < SET_ASIDE);
        let column = |input: usize| proceed(progress).map(|()| Column::new(&cases, input));
        let columns: Vec<Column> = (0..INPUT_COUNT).map(column).collect::<Result<_>>()?;
        let loss_of = |cases: &[Case]| cases.iter().map(|case| loss(case.example, case.log_odds)).sum::<f64>();
        let (mut trees, mut best) = (Vec::new(), (0, loss_of(&aside)));
        while trees.len() < MOST_TREES.min(best.0 + PATIENCE) {
            advance(progress, STAGE, trees.len() as f64 / MOST_TREES as f64)?;
            let tree = grow(&cases, &columns);
            cases.iter_mut().chain(&mut aside).for_each(|case| case.log_odds += tree.value(&case.inputs));
            trees.push(tree);
            let loss = loss_of(&aside);
            if loss < best.1 {
                best = (trees.len(), loss);
            }
        }
        trees.truncate(best.0);
        trees.iter_mut().flat_map(|tree| &mut tree.leaves).for_each(|leaf| *leaf *= TRUST);
        Ok(Self { floor, trees })
    }
}

/// One input, cut at its quantiles.
struct Column {
    cuts: Vec<f32>,
    /// For each case, how many cuts it exceeds.
    bins: Vec<u8>,
}

impl Column {
    fn new(cases: &[Case], input: usize) -> Self {
        let mut values: Vec<f32> =
            cases.iter().filter(|case| case.example.hidden).map(|case| case.inputs[input]).collect();
        values.sort_by(f32::total_cmp);
        let mut cuts: Vec<f32> = (1..BINS).filter_map(|bin| values.get(bin * values.len() / BINS).copied()).collect();
        cuts.dedup();
        // Halfway to the next value, since the whole network's counts fall between those of a fold.
        for cut in &mut cuts {
            *cut = values.get(values.partition_point(|value| value <= cut)).map_or(*cut, |next| (*cut + next) / 2.0);
        }
        Self {
            bins: cases.iter().map(|case| cuts.partition_point(|&cut| case.inputs[input] > cut) as u8).collect(),
            cuts,
        }
    }

    /// The greatest gain from one cut through every leaf, and that cut's number.
    fn best_cut(&self, slopes: &[[f32; 2]], leaves: &[u8], leaf_count: usize) -> (f32, usize) {
        let mut sums = vec![[[0.0f32; 2]; BINS]; leaf_count];
        for ((slope, &leaf), &bin) in slopes.iter().zip(leaves).zip(&self.bins) {
            add(&mut sums[usize::from(leaf)][usize::from(bin)], *slope);
        }
        let worth = |[gradient, curvature]: [f32; 2]| gradient * gradient / (curvature + RIDGE);
        let mut gains = vec![0.0; self.cuts.len()];
        for bins in &sums {
            let (mut below, mut all) = ([0.0; 2], [0.0; 2]);
            bins.iter().for_each(|&bin| add(&mut all, bin));
            for (gain, &bin) in gains.iter_mut().zip(bins) {
                add(&mut below, bin);
                *gain += worth(below) + worth([all[0] - below[0], all[1] - below[1]]);
            }
        }
        gains.into_iter().zip(0..).fold((f32::MIN, 0), |best, next| if next.0 > best.0 { next } else { best })
    }
}

fn add(sum: &mut [f32; 2], slope: [f32; 2]) {
    *sum = [sum[0] + slope[0], sum[1] + slope[1]];
}

/// One Newton step on the loss, in the form of a tree.
fn grow(cases: &[Case], columns: &[Column]) -> Tree {
    let slope = |case: &Case| {
        let (chance, weight) = (sigmoid(case.log_odds), case.example.weight);
        [weight * (f32::from(u8::from(case.example.hidden)) - chance), weight * chance * (1.0 - chance)]
    };
    let slopes: Vec<[f32; 2]> = cases.iter().map(slope).collect();
    let mut leaves = vec![0u8; cases.len()];
    let questions = std::array::from_fn(|depth| {
        let cuts: Vec<(f32, usize)> =
            columns.par_iter().map(|column| column.best_cut(&slopes, &leaves, 1 << depth)).collect();
        let input = (0..INPUT_COUNT).fold(0, |best, input| if cuts[input].0 > cuts[best].0 { input } else { best });
        let (column, cut) = (&columns[input], cuts[input].1);
        leaves
            .iter_mut()
            .zip(&column.bins)
            .for_each(|(leaf, &bin)| *leaf = 2 * *leaf + u8::from(usize::from(bin) > cut));
        (input, column.cuts.get(cut).copied().unwrap_or(f32::MAX))
    });
    let mut sums = [[0.0; 2]; 1 << DEPTH];
    slopes.iter().zip(&leaves).for_each(|(&slope, &leaf)| add(&mut sums[usize::from(leaf)], slope));
    Tree { questions, leaves: sums.map(|[gradient, curvature]| LEARNING_RATE * gradient / (curvature + RIDGE)) }
}
