//! What the Python package calls, in plain Rust. `python/src/lib.rs` only converts the values.
//!
//! It is no part of the library's interface. A caller names flags in words, as the command line does, and gets tables
//! in memory with the command line's columns. A [`Session`] keeps one study for many questions, and a [`Watch`] runs
//! each on other threads while the caller waits, shows the progress and may stop it.

mod given;
mod session;
mod watch;

pub use given::{Given, flags_of};
pub use session::{Session, Table, generate, sweep};
pub use watch::Watch;

pub use hyperlens_graph::{Message, Reference};
pub use hyperlens_read::{Column, Columns, InMemoryFile, InMemoryFiles, Listing, MAX_NODES};
pub use hyperlens_study::{Severity, write::Cells};
