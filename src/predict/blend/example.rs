//! What the blend learns from.

use super::features::Features;

pub(super) const STAGE: &str = "Learning from hidden links";
/// The share of the links that one fold hides. Folds hide different links.
pub(super) const HIDDEN_SHARE: f64 = 0.15;

/// A pair that a fold leaves unlinked.
#[derive(Debug, Clone, Copy)]
pub(super) struct Example {
    pub features: Features,
    pub hidden: bool,
    /// How many pairs it stands for.
    pub weight: f32,
    /// A number in [0, 1) that is the same for a pair in every fold, to set pairs aside by.
    pub aside_draw: f32,
}
