//! The groups of features that users are told about.

use serde::{Deserialize, Serialize};

/// A kind of evidence that `blend` can use.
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
    /// What is known about the nodes: their attributes, and how similar they are.
    Attributes,
    /// How lately links came.
    Recency,
    /// Paths over links of all kinds, and the record of each such pattern.
    Patterns,
    /// How many links of other kinds each end has.
    OtherKinds,
}

impl Evidence {
    /// A name that needs no knowledge of the method, for sentences and labels.
    #[doc(hidden)]
    pub fn title(self) -> &'static str {
        match self {
            Self::Geometry => "closeness on the map",
            Self::Degrees => "numbers of links",
            Self::Likeness => "similar neighbours",
            Self::Spectrum => "overall link pattern",
            Self::Attributes => "facts about nodes",
            Self::Recency => "recent links",
            Self::Patterns => "paths of all kinds",
            Self::OtherKinds => "other kinds of link",
            other => other.name(),
        }
    }

    /// Its name in JSON and in Python, which never changes.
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
            Self::Patterns => "typed paths",
            Self::OtherKinds => "other kinds",
        }
    }
}
