//! The hyperbolic plane at curvature -1, in forms that stay accurate at the rim.
//!
//! A `Point` is polar, since disk coordinates would lose the nodes near the rim. An `Isometry` moves points so that
//! another lies at the centre, which is how the view travels. `geodesic.rs` gives the places along the shortest line
//! between two points, which is how links are drawn.

pub mod geodesic;
pub mod isometry;
