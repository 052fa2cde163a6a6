//! The computing half of hyperlens. It knows nothing of files or pictures.
//!
//! Each module uses only those named before it here. `geometry` is the hyperbolic plane, and `model` is the random
//! hyperbolic graph that lives in it. `embed` fits that model to a network, `predict` ranks the pairs that are not
//! linked, and `evaluate` measures how well a ranking finds hidden links.

pub mod embed;
pub mod evaluate;
pub mod geometry;
pub mod model;
pub mod predict;
mod sparse_sums;
