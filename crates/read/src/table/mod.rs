//! Delimited text: finding its dialect, header and columns, and reading links from it.
//!
//! `dialect.rs` finds the separator, quotes and comments, by which `Rows` splits the text, and `reshape.rs` makes a
//! plain table of other shapes. A `Table` holds a sample of the rows, in which `header.rs` and `count_line.rs` find
//! where the data starts, and `columns.rs` and `several.rs` where the ends are. That makes a `LinkTable`. `fields.rs`
//! finds the values beside the ends, `non_links.rs` the rows that are no links, and `kinds.rs` whether there are two
//! kinds of node. `links.rs` or `matrix.rs` then reads every row. A guess that could be wrong is kept as a doubt.

mod columns;
mod count_line;
mod dialect;
mod fields;
mod header;
mod kinds;
mod layout;
mod link_table;
mod links;
mod matrix;
pub(crate) mod node_table;
mod non_links;
mod plausibility;
mod reshape;
mod rows;
mod several;
pub(crate) mod sieve;
mod words;

pub(super) use layout::Table;
pub(super) use link_table::LinkTable;
pub(super) use links::{read_adjacency_list, read_links};
pub(super) use matrix::read_matrix;
pub(super) use non_links::NonLinkColumn;
pub(super) use reshape::reshaped;
pub use rows::needs_quotes;
pub(super) use rows::{Dialect, Row, Rows};
pub(super) use words::{has_usual_ends, label_columns, likeliest_ends};
