//! What the blend learns from: hidden links, and a sample of the pairs that are no links.

use std::ops::Range;

use half::bf16;
use hyperlens_graph::{Graph, Link};

/// The share of the links that one fold hides.
pub(super) const HIDDEN_SHARE: f64 = 0.1;

/// An open pair of one fold.
#[derive(Debug, Clone, Copy)]
pub(super) struct Example {
    /// Examples of one pair are held out together. Where whole nodes are hidden, this is the hidden node twice.
    pub pair: Link,
    pub is_hidden: bool,
    /// The probability with which this pair is sampled if it is no hidden link. All hidden links are taken, so the odds
    /// among the examples are the true odds divided by this. It is scaled up in a fold that ends before its horizon.
    pub chance: f32,
    /// Training acts as if the chance were this many times as high, and makes up for that by counting a pair that is no
    /// link this often. That gives the top of the ranking more say, without the memory and the time of more examples.
    pub stress: f32,
}

impl Example {
    /// The number of pairs that this example stands for.
    pub fn weight(&self) -> f32 {
        if self.is_hidden { 1.0 } else { self.chance.recip() }
    }

    /// How often it counts in training.
    #[inline(always)]
    pub fn copies(&self) -> f32 {
        if self.is_hidden { 1.0 } else { self.stress }
    }

    /// The odds against a hidden link among the examples, given the log-odds for one among all pairs.
    #[inline(always)]
    fn odds_against(&self, log_odds: f32) -> f32 {
        self.chance * (-log_odds.clamp(-60.0, 40.0)).exp()
    }

    /// The probability of a hidden link among the examples, given the log-odds for one among all pairs.
    #[inline(always)]
    pub fn sampled_chance(&self, log_odds: f32) -> f32 {
        1.0 / (1.0 + self.odds_against(log_odds))
    }

    /// Minus the log-likelihood of this example, given the log-odds for a hidden link among all pairs.
    pub fn loss(&self, log_odds: f32) -> f64 {
        let against = self.odds_against(log_odds).max(1e-30);
        (1.0 + if self.is_hidden { against } else { against.recip() }).ln().into()
    }
}

/// Examples, each with the log-odds that a model gives it.
pub(super) type Scored = [(Example, f32)];

/// Examples with their features.
#[derive(Debug, Clone, Default)]
pub(super) struct Examples {
    pub list: Vec<Example>,
    /// The features of one example after another. Two bytes are precise enough to learn from.
    pub features: Vec<bf16>,
}

/// Unlike those of the crate, these two conversions have no case for NaN, so that loops over them can be vectorised.
#[inline(always)]
pub(super) fn widened(stored: &bf16) -> f32 {
    f32::from_bits(u32::from(stored.to_bits()) << 16)
}

#[inline(always)]
pub(super) fn narrowed(value: f32) -> bf16 {
    bf16::from_bits((value.to_bits().wrapping_add(1 << 15) >> 16) as u16)
}

impl Examples {
    pub fn push(&mut self, example: Example, features: &[f32]) {
        self.list.push(example);
        self.features.extend(features.iter().copied().map(narrowed));
    }

    fn stored(&self, examples: Range<usize>) -> &[bf16] {
        let width = self.features.len() / self.list.len().max(1);
        &self.features[examples.start * width..examples.end * width]
    }

    pub fn features_of(&self, example: usize) -> Vec<f32> {
        self.stored(example..example + 1).iter().map(widened).collect()
    }

    /// Takes the links of `ignored` out, and returns them. Some stay, as if they had been sampled among the open pairs.
    pub fn take_out(&mut self, ignored: &Graph, exposure: f64, seed: u64) -> Self {
        let mut taken = Self::default();
        if ignored.link_count() == 0 {
            return taken;
        }
        let all = std::mem::take(self);
        for (at, &example) in all.list.iter().enumerate() {
            let (features, (a, b)) = (all.features_of(at), example.pair);
            if !ignored.has_arc(a, b) {
                self.push(example, &features);
                continue;
            }
            taken.push(example, &features);
            if ignored.draw_for(seed, (a, b)) < f64::from(example.chance) * exposure {
                self.push(Example { is_hidden: false, ..example }, &features);
            }
        }
        taken
    }

    pub fn append(&mut self, other: &Self) {
        self.append_part(other, 0..other.list.len());
    }

    pub fn append_part(&mut self, other: &Self, examples: Range<usize>) {
        self.list.extend(&other.list[examples.clone()]);
        self.features.extend(other.stored(examples));
    }
}
