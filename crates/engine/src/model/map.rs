//! A place in the disk for every node.

use hyperlens_graph::Point;

use super::Model;

/// The coordinates of a network's nodes, and the model that goes with them.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Map {
    /// One for each node, all finite.
    pub points: Vec<Point>,
    /// What a distance on this map means.
    pub model: Model,
}

#[doc(hidden)]
impl Map {
    pub fn new(points: Vec<Point>, model: Model) -> Self {
        Self { points, model }
    }
}
