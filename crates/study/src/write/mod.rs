//! Output: whole files or none, in the format that the extension names.
//!
//! An [`Output`] is checked before the work, and written under a temporary name (`staging`) or to memory (`in_memory`).
//! `table` streams rows to it, and `nodes`, `results`, `evaluations` and `rows` say which columns each result has.
//! `graph` gathers the whole network for the writers of XML and of Cytoscape's JSON.

mod evaluations;
mod graph;
mod graph_json;
mod graph_xml;
mod in_memory;
mod nodes;
mod output;
mod picture;
mod results;
mod rows;
mod sheet;
mod staging;
mod stoppable;
mod table;
mod terminal;

pub(crate) use evaluations::{write_calibration, write_curves, write_summaries};
pub(crate) use graph::GraphExport;
pub use in_memory::Cells;
pub use nodes::{NodeColumn, NodeTable};
pub use output::Output;
pub(crate) use output::is_named_as_project;
pub(crate) use picture::write_figure;
pub(crate) use results::{LINK_EXTENSIONS, kind_column, label_columns, write_doubts, write_links, write_predictions};
pub(crate) use rows::{read_rows, write_rows};
pub(crate) use staging::folder_of;
pub use staging::tidy_up_if_interrupted;
pub use table::Value;
pub(crate) use table::{SHEET_EXTENSIONS, TABLE_EXTENSIONS, write_table};
