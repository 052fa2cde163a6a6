//! Ranks unlinked pairs by how likely they are to be missing links.
//!
//! An `Analysis` fits one of the `methods/` from the `Groundwork`, which computes the map, the samples and the blend's
//! model once for all of them. The fit gives a `Scorer`, which scores a row at a time: one source against many targets,
//! with the `Paths` from that source walked once. `rows.rs` spreads rows over the threads, and `ranking.rs` keeps the
//! best, from all pairs or from those that the scorer's `CandidateFinder`s propose. A `Predictor` puts the `Chances`
//! and the reasons beside each score.

mod analysis;
mod blend;
mod candidates;
mod chances;
mod distance;
mod evidence;
mod groundwork;
mod methods;
mod neighbour_links;
pub(crate) mod paths;
mod posterior;
mod predictor;
pub(crate) mod ranking;
pub(crate) mod rows;
mod scorer;
#[cfg(test)]
mod tests;

pub use analysis::Analysis;
pub(crate) use blend::{BlendModel, Cuts, Doubt};
pub(crate) use chances::Chances;
pub(crate) use distance::DistanceScorer;
pub use evidence::Evidence;
pub(crate) use groundwork::Computed;
pub use methods::Method;
pub(crate) use methods::RESOURCE_ALLOCATION;
pub(crate) use predictor::Ranking;
pub use predictor::{Prediction, Predictor};
pub(crate) use ranking::Groups;
pub use ranking::Query;
pub(crate) use scorer::Scorer;
