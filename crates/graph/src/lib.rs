//! Networks, and the few things that every other crate of hyperlens needs.
//!
//! A [`Graph`] knows only numbered nodes and their sorted neighbours, with any sides, directions, weights and times. It
//! is all that the algorithms see. A [`Network`] adds what people call the nodes and the times: [`Names`], labels, each
//! [`Attribute`] and [`Similarity`], and a [`Clock`]. It may have [`LinkKinds`] and [`NodeKinds`] too, which `typed.rs`
//! explains, and what `tested.rs` makes of the results of tests. [`Components`], `paths` and `statistics` describe a graph.
//!
//! Work that can fail gives an [`Error`], whose [`Message`] the user reads. Long work reports to a [`Progress`]. `flag`
//! says how a value is spelled on the command line, and `random` gives seeded streams.

mod adjacency;
mod arcs;
mod attribute;
mod clock;
mod components;
mod error;
pub mod flag;
mod history;
mod link_kinds;
mod memory;
mod message;
mod names;
mod network;
mod node_kinds;
mod node_set;
pub mod paths;
mod point;
mod progress;
pub mod random;
mod references;
mod similarity;
pub mod statistics;
mod tested;
pub mod testing;
mod typed;
mod wording;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use adjacency::{ABSENT, Graph, Link, NodeId, PARALLEL_NODES, positions_in};
pub use attribute::{Attribute, Form};
pub use clock::Clock;
pub use components::Components;
pub use error::{Error, Result, catch_panic, require};
pub use history::{Moment, Reweighing, moment_nearest, reweighings};
pub use link_kinds::{Kind, LinkKinds, MAX_KINDS, TypedLink};
pub use memory::{LAST_RESORT, affordable_threads, fits_in_memory, memory_in_words, own_memory, require_memory};
pub use message::{Message, Reference, flag_named, flag_set};
pub use names::Names;
pub use network::{Network, Terms, qualified};
pub use node_kinds::{MAX_NODE_KINDS, NodeKinds};
pub use node_set::NodeSet;
pub use point::{Point, PreparedPoint, angle_between, wrap_angle};
pub use progress::{Frame, Part, Phase, Progress, Silent, Steps, advance, proceed};
pub use references::References;
pub use similarity::Similarity;
pub use tested::{Outcome, Tested};
pub use wording::{counted, grouped, printable, quoted};

/// Takes a lock even if a thread panicked while it held it. The window and Python go on after a panic.
pub fn locked<T>(value: &Mutex<T>) -> MutexGuard<'_, T> {
    value.lock().unwrap_or_else(PoisonError::into_inner)
}

/// A value with some fields changed: `with!(settings, q = 0.5)`.
///
/// It stands in for `Settings { q: 0.5, ..settings }`, which no other crate may write for a `#[non_exhaustive]` struct.
#[macro_export]
macro_rules! with {
    ($base:expr, $($field:ident = $value:expr),+ $(,)?) => {{
        let mut changed = $base;
        $(changed.$field = $value;)+
        changed
    }};
}
