//! From a path to text, within the limits.
//!
//! A `Source` reads a file or standard input, and `packing.rs` unpacks it. `node_counter.rs` finds a file with too
//! many nodes before it is loaded. `decode.rs` turns the bytes into UTF-8.

pub(crate) mod decode;
mod node_counter;
pub(crate) mod packing;
pub(crate) mod source;
