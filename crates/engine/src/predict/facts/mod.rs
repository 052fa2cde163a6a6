//! What is known about the nodes besides their links, and which nodes that makes alike.
//!
//! `fact.rs` turns each attribute, block of columns and similarity into a `Fact`, which says how alike any two nodes
//! are. `survey.rs` finds the facts that the links follow, and weighs them. `look_alikes.rs` joins those into one
//! likeness, and finds each node's nearest with an inverted index and, for vectors, a `forest.rs`. `blend` then asks
//! whether nodes like this one link to that one.

mod fact;
mod forest;
mod look_alikes;
mod sparse;
mod survey;
#[cfg(test)]
mod tests;

pub use fact::Origin;
pub(super) use look_alikes::LARGE_NODES;
pub use look_alikes::LookAlikes;
pub(super) use sparse::SparseRows;
pub(super) use survey::FactWeights;
pub use survey::{Finding, Survey, Verdict};
