//! A place in the disk for every node, and the parameters that turn a distance into a probability.

use hyperlens_graph::{Link, NodeId, Point};

use super::roles::Roles;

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

/// The coordinates and the roles of a network's nodes, and the model that goes with them.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Map {
    /// One for each node, all finite.
    pub points: Vec<Point>,
    /// What a distance on this map means, for two nodes of average roles.
    pub model: Model,
    #[doc(hidden)]
    pub roles: Roles,
    /// The T that fits the links in the paper's model, which has no roles but sides.
    #[doc(hidden)]
    pub plain_temperature: f64,
}

impl Map {
    /// The number of roles. It is 1 where distance alone explains the links, and at least 2 with two sides.
    pub fn role_count(&self) -> usize {
        self.roles.count()
    }

    /// The role of `node`, counted from 0.
    pub fn role(&self, node: NodeId) -> usize {
        self.roles.of(node)
    }

    /// The probability that two nodes are linked, seen or not, by their distance and their roles.
    pub fn link_probability(&self, a: NodeId, b: NodeId) -> f64 {
        self.link_probability_at((a, b), self.points[a as usize].distance(self.points[b as usize]))
    }

    #[inline]
    pub(crate) fn link_probability_at(&self, pair: Link, distance: f64) -> f64 {
        self.model.link_probability(distance - self.roles.lead(pair))
    }
}

#[doc(hidden)]
impl Map {
    /// A map with one role.
    pub fn new(points: Vec<Point>, model: Model) -> Self {
        Self { points, model, roles: Roles::default(), plain_temperature: model.temperature }
    }

    /// The model for samples that have no roles but sides.
    pub fn plain_model(&self) -> Model {
        Model { temperature: self.plain_temperature, ..self.model }
    }
}
