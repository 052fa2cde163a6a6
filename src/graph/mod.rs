//! Networks: adjacency, names, components and statistics.
//!
//! A `Graph` knows only numbered nodes and their sorted neighbours, with any sides, directions and weights (`arcs.rs`)
//! and times (`history.rs`), and is all that the algorithms see. A `Network` adds what people call the nodes and the
//! times: `Names`, labels, attributes and a `Clock`. `Components` and `statistics.rs` describe a graph.

mod adjacency;
mod arcs;
mod clock;
mod components;
#[cfg(test)]
pub(crate) mod examples;
mod history;
mod names;
mod network;
pub(crate) mod paths;
pub(crate) mod statistics;

pub(crate) use adjacency::{ABSENT, PARALLEL_NODES, positions_in};
pub use adjacency::{Graph, Link, NodeId};
pub(crate) use clock::Clock;
pub(crate) use components::Components;
pub(crate) use history::{Moment, Reweighing, moment_nearest};
pub(crate) use names::Names;
pub(crate) use network::Attribute;
pub use network::Network;
pub(crate) use network::{Terms, qualified};
