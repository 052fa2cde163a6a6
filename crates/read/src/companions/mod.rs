//! The files that are read against a network: coordinates, pairs, groups of nodes, and other releases.
//!
//! All of them find the nodes that they name through a `Lookup`.

pub(crate) mod coordinates;
pub(crate) mod group;
pub(crate) mod lookup;
pub(crate) mod pairs;
pub(crate) mod releases;
