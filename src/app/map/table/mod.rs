//! The tables, which can be sorted, filtered and exported.
//!
//! `links.rs` lists pairs: `column.rs` says what each of its columns holds, and `cells.rs` draws it. `nodes.rs` lists
//! nodes, and `parts.rs` has what the two share.

mod cells;
mod column;
mod links;
pub(super) mod nodes;
mod parts;

pub(super) use links::{LinkTable, width_for_names};
