//! Delimited text: finding its dialect, header and columns, and reading links from it.
//!
//! `dialect.rs` finds the separator, quotes and comments, by which `Rows` splits the text. A `Table` holds a sample of
//! those rows, in which `header.rs` and `count_line.rs` find where the data starts, and `columns.rs` which columns are
//! the ends. `fields.rs` finds the values beside them, and `kinds.rs` whether they are two kinds of node. `links.rs` or
//! `matrix.rs` then reads every row. A guess that could be wrong is kept as a doubt.

mod cells;
mod columns;
mod count_line;
mod dialect;
mod fields;
mod header;
mod kinds;
mod layout;
mod links;
mod matrix;
mod rows;
mod words;

pub(super) use cells::{is_missing, is_number, number, whole_number};
pub(super) use fields::FieldColumns;
pub(super) use layout::Table;
pub(super) use links::{LinkTable, read_adjacency_list, read_links};
pub(super) use matrix::read_matrix;
pub(super) use rows::{Dialect, Row, Rows, needs_quotes};
pub(super) use words::{has_usual_ends, plain};
