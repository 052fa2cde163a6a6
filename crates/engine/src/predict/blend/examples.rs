//! What the blend learns from: hidden links, and a sample of the pairs that are no links.

use half::bf16;
use hyperlens_graph::Link;

/// The share of the links that one fold hides.
pub(super) const HIDDEN_SHARE: f64 = 0.1;

/// An open pair of one fold.
#[derive(Debug, Clone, Copy)]
pub(super) struct Example {
    pub pair: Link,
    pub is_hidden: bool,
    /// The chance with which this pair is sampled if it is not a hidden link. Those are all taken, so among the
    /// examples the odds of one are its true odds over this. It is raised in a fold that ends before its horizon.
    pub chance: f32,
}

impl Example {
    /// How many pairs it stands for.
    pub fn weight(&self) -> f32 {
        if self.is_hidden { 1.0 } else { self.chance.recip() }
    }

    /// The odds against a hidden link among the examples, given the log-odds for one among all pairs.
    #[inline(always)]
    fn odds_against(&self, log_odds: f32) -> f32 {
        self.chance * (-log_odds.clamp(-60.0, 40.0)).exp()
    }

    /// The chance of a hidden link among the examples, given the same.
    #[inline(always)]
    pub fn sampled_chance(&self, log_odds: f32) -> f32 {
        1.0 / (1.0 + self.odds_against(log_odds))
    }

    /// Minus the log-likelihood, given the same.
    pub fn loss(&self, log_odds: f32) -> f64 {
        let against = f64::from(self.odds_against(log_odds)).max(1e-300);
        (1.0 + if self.is_hidden { against } else { against.recip() }).ln()
    }
}

/// Examples with their features.
#[derive(Debug, Clone, Default)]
pub(super) struct Examples {
    pub list: Vec<Example>,
    /// Equally many for each example, one example after the other. Two bytes are precise enough to learn from.
    pub features: Vec<bf16>,
}

impl Examples {
    pub fn push(&mut self, example: Example, features: &[f32]) {
        self.list.push(example);
        self.features.extend(features.iter().copied().map(bf16::from_f32));
    }

    pub fn features_of(&self, example: usize) -> Vec<f32> {
        let width = self.features.len() / self.list.len();
        self.features[example * width..][..width].iter().map(|feature| feature.to_f32()).collect()
    }

    pub fn append(&mut self, other: &Self) {
        self.list.extend(&other.list);
        self.features.extend(&other.features);
    }
}
