//! Reading networks from the files people have, and writing results they can use. Nothing here computes a result.
//!
//! `open.rs` leads a file through `source.rs` and `packing.rs` (bytes, within the limits), `decode.rs` (text) and
//! `detect.rs` to a reader in `formats/` or `table/`. Every reader feeds one `Builder`, which makes the `Network` and a
//! `Report` of what was merged, dropped or guessed. In it, `values.rs` tests, weighs and dates each link, and
//! `sides.rs` tells two kinds of node apart. `plausibility.rs` then asks whether the result can be what was meant. Node
//! tables, coordinates, pairs, groups and other `releases.rs` are read against that network. `project/` reads and
//! writes our own format, and `write/` all others. `held.rs` stands in for a file that a program has in memory.

mod attributes;
mod builder;
mod census;
mod condition;
mod coordinates;
mod dates;
mod decode;
mod detect;
mod fault;
mod formats;
mod group;
mod guard;
mod held;
mod limits;
mod link_list;
mod lookup;
mod node_table;
mod open;
mod options;
mod packing;
mod pairs;
mod plausibility;
#[cfg(any(feature = "gui", test))]
mod preview;
mod project;
mod releases;
mod remedy;
mod report;
mod rows;
mod samples;
mod shortlist;
mod sides;
mod sieve;
mod source;
mod table;
mod times;
mod values;
mod write;

pub use formats::Format;
pub(crate) use group::{group_file, read_group};
#[cfg(feature = "gui")]
pub(crate) use guard::guarded;
pub use held::{Column, Columns, Held, Listing, tabulate};
pub use limits::MAX_NODES;
pub(crate) use lookup::Lookup;
pub use open::read_network;
pub(crate) use open::{Opened, open};
pub use options::ReadOptions;
pub(crate) use pairs::{read_hidden_links, read_pairs};
#[cfg(feature = "gui")]
pub(crate) use preview::{LinkColumn, Preview, preview};
pub(crate) use project::{Saved, write_project};
pub(crate) use report::{Report, counted};
pub(crate) use rows::{read_rows, write_rows};
pub(crate) use samples::{SAMPLES, Sample};
pub(crate) use shortlist::{Mark, Remark, Shortlist};
#[cfg(feature = "gui")]
pub(crate) use times::ORDER_FLAGS;
pub(crate) use times::time_on;
pub use write::Cells;
pub(crate) use write::*;

#[cfg(test)]
mod tests;
