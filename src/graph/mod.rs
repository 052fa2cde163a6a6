//! Undirected networks: adjacency, names, components and statistics.
//!
//! A `Graph` knows only numbered nodes and their sorted neighbours, and is all that the algorithms see. A `Network`
//! adds what people call the nodes: their `Names`, labels and attributes. `Components` and `statistics.rs` describe a
//! graph.

mod adjacency;
mod arcs;
mod components;
#[cfg(test)]
pub(crate) mod examples;
mod names;
mod network;
pub(crate) mod statistics;

pub(crate) use adjacency::{ABSENT, PARALLEL_NODES, positions_in};
pub use adjacency::{Graph, Link, NodeId};
pub(crate) use components::Components;
pub(crate) use names::Names;
pub(crate) use network::Attribute;
pub use network::Network;
pub(crate) use network::{Terms, qualified};
