//! Ranks unlinked pairs by how likely they are to be missing links.
//!
//! An `Analysis` fits one of the `methods/` on the results of `groundwork.rs`: the map, the samples and the blend's
//! model, which its `Cache` keeps for all methods. The fit gives a `Scorer`, which scores a row at a time: one source
//! against many targets, with the `Paths` from that source walked once. `rows.rs` spreads rows over the threads, and
//! `ranking.rs` keeps the best, from all pairs or from those that the scorer's `CandidateFinder`s propose. A
//! `Predictor` puts the `Chances` and the reasons beside each score. `each.rs` ranks node by node, and `newcomers.rs`
//! fits a method for nodes that have not been studied yet. `facts/` finds the nodes that look alike, and
//! `patterns/` the paths over other kinds of link.

mod analysis;
mod blend;
mod cache;
pub(crate) mod candidates;
mod chances;
mod distance;
mod each;
mod evidence;
mod facts;
mod groundwork;
mod mapping;
mod memory;
mod methods;
mod neighbour_links;
mod newcomers;
pub(crate) mod paths;
mod patterns;
mod posterior;
mod predictor;
pub(crate) mod ranking;
pub(crate) mod rows;
mod scorer;
#[cfg(test)]
pub(crate) mod tests;

pub use analysis::Analysis;
pub use blend::{BlendModel, Cuts, Doubt, ForecastCheck, NodeFeatures, weight_rank};
pub use cache::{Cache, Ingredient, Reusable};
pub use chances::{Chances, with_odds_times};
pub use distance::DistanceScorer;
pub use evidence::Evidence;
pub use facts::{Finding, LookAlikes, Origin, Survey, Verdict};
pub use groundwork::Computed;
pub use methods::{Method, RESOURCE_ALLOCATION};
pub use patterns::{Pattern, PatternStep, TypedPath, TypedPaths};
pub use predictor::{Prediction, Predictor, Ranking};
pub use ranking::{Groups, Query};
pub use scorer::Scorer;
