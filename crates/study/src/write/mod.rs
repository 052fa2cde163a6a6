//! Output: whole files or none, in the format that the extension names.
//!
//! An `Output` is a place that is checked before the work, and written under a temporary name. `table.rs` streams rows
//! to it as TSV, CSV or JSON, and the other files here say which columns each result has. `graph.rs` holds the
//! whole network instead, for the writers of XML and Cytoscape's JSON. An output in memory has its result `kept.rs`.

mod coordinates;
mod evaluations;
mod graph;
mod graph_json;
mod graph_xml;
mod kept;
mod links;
mod output;
mod picture;
mod predictions;
mod rows;
mod sheet;
mod staging;
mod table;
mod terminal;

pub(crate) use coordinates::write_coordinates;
pub(crate) use evaluations::{write_calibration, write_curves, write_summaries};
pub(crate) use graph::GraphExport;
pub use kept::Cells;
pub(crate) use links::{LINK_EXTENSIONS, write_links};
pub use output::Output;
pub(crate) use output::is_named_as_project;
pub(crate) use picture::write_figure;
pub(crate) use predictions::{write_doubts, write_predictions};
pub(crate) use rows::{read_rows, write_rows};
pub use staging::tidy_up_if_interrupted;
use table::TableWriter;
pub(crate) use table::{SHEET_EXTENSIONS, TABLE_EXTENSIONS, Value, write_table};
