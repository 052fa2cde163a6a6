//! A place in the disk for every node, and the parameters that turn a distance into a probability.

use hyperlens_graph::Point;

/// The parameters of a random hyperbolic graph of which a share of the links is seen.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct Model {
    /// R: the distance at which a link is as likely as not.
    pub radius: f64,
    /// T, in [0, 1): how gradually the link probability falls around R.
    pub temperature: f64,
    /// The exponent of the degree distribution.
    pub gamma: f64,
    /// The share of the true links that are seen, in (0, 1].
    pub q: f64,
}

impl Model {
    /// p(x): the probability that two nodes at this distance are linked, seen or not.
    pub fn link_probability(&self, distance: f64) -> f64 {
        if self.temperature == 0.0 {
            return if distance < self.radius { 1.0 } else { 0.0 };
        }
        1.0 / (1.0 + ((distance - self.radius) / (2.0 * self.temperature)).exp())
    }

    /// The probability that two nodes at this distance, with no seen link, have an unseen one.
    /// `None` at q = 1, where nothing is missing.
    pub fn missing_probability(&self, distance: f64) -> Option<f64> {
        let linked = self.link_probability(distance);
        (self.q < 1.0).then(|| (1.0 - self.q) * linked / (1.0 - self.q * linked))
    }
}

#[doc(hidden)]
impl Model {
    pub fn new(radius: f64, temperature: f64, gamma: f64, q: f64) -> Self {
        Self { radius, temperature, gamma, q }
    }
}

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
