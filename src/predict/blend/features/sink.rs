//! How features are handed over: each by name, in a group that users can be told about.

use serde::{Deserialize, Serialize};

/// A kind of evidence that `blend` can lean on.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
#[non_exhaustive]
pub enum Evidence {
    /// Closeness in the hyperbolic disk.
    Geometry,
    /// Each end's degree, clustering, core and neighbours' degrees.
    Degrees,
    /// Paths of two links.
    SharedNeighbours,
    /// Paths of three links, and how alike one end is to the other's neighbours.
    Likeness,
    /// Longer walks, the shortest path, and components.
    Walks,
    /// The leading eigenvectors.
    Spectrum,
    /// Which way links point.
    Directions,
    /// How strong links are.
    Weights,
    /// The nodes' own attributes.
    Attributes,
    /// How lately links came.
    Recency,
}

impl Evidence {
    /// What to call it for people.
    pub fn name(self) -> &'static str {
        match self {
            Self::Geometry => "geometry",
            Self::Degrees => "degrees",
            Self::SharedNeighbours => "shared neighbours",
            Self::Likeness => "alike neighbours",
            Self::Walks => "longer paths",
            Self::Spectrum => "the spectrum",
            Self::Directions => "directions",
            Self::Weights => "weights",
            Self::Attributes => "attributes",
            Self::Recency => "recency",
        }
    }
}

/// Takes the features of one pair. They come in the same order for every pair of a network.
pub(in crate::predict::blend) trait Sink {
    fn put(&mut self, evidence: Evidence, name: &'static str, value: f32);

    /// One for each end, or each way round.
    #[inline(always)]
    fn put_both(&mut self, evidence: Evidence, name: &'static str, values: [f32; 2]) {
        values.into_iter().for_each(|value| self.put(evidence, name, value));
    }
}

impl Sink for Vec<f32> {
    #[inline(always)]
    fn put(&mut self, _: Evidence, _: &'static str, value: f32) {
        self.push(value);
    }
}

/// One place among the features.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(in crate::predict::blend) struct Feature {
    pub evidence: Evidence,
    pub name: String,
}

impl Sink for Vec<Feature> {
    fn put(&mut self, evidence: Evidence, name: &'static str, _: f32) {
        self.push(Feature { evidence, name: name.into() });
    }
}
