//! Tables: delimited text, a workbook's sheet, or columns in memory.
//!
//! `dialect.rs` finds the separator, quotes and comments, by which `Rows` splits a text. A `Table` holds a sample of
//! the rows, in which `header.rs` and `count_line.rs` find where the data starts. Each column then gets one `Profile`
//! of what its cells are, and `words.rs` knows what its title says.
//!
//! Every layout in `readings/` scores itself on those profiles, and the best is read. `links.rs` hands its links to the
//! builder, with their values (`fields.rs`) and sides (`sides.rs`), and `plausibility.rs` checks the names.
//! `number_pairs.rs` is a short cut for arrays.
//!
//! Facts about nodes come from a `node_table.rs`, by its `fact_columns.rs`, or from a `similarity.rs`. Both find and
//! add their nodes through a `Roster`.

mod count_line;
mod dialect;
mod fact_columns;
mod fields;
mod header;
mod layout;
mod links;
pub(crate) mod node_table;
mod number_pairs;
mod plausibility;
mod profile;
pub(crate) mod readings;
mod reshape;
pub(crate) mod roster;
mod rows;
mod sides;
pub(crate) mod sieve;
pub(crate) mod similarity;
mod words;

pub(super) use layout::Table;
pub(super) use links::{read_table, read_text};
pub(super) use reshape::reshaped;
pub use rows::needs_quotes;
pub(super) use rows::{Dialect, Row, Rows};
pub(super) use words::{label_columns, likeliest_ends, name_points, names_ends};
