//! From a path to text, within the limits.
//!
//! A `Source` reads a file or standard input, and `packing.rs` unpacks it. `census.rs` refuses a file with too many
//! nodes before it is loaded. `decode.rs` turns the bytes into UTF-8.

mod census;
pub(crate) mod decode;
pub(crate) mod packing;
pub(crate) mod source;
