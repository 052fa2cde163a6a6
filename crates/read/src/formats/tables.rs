//! The formats that are rows of cells. The `table` module reads them.

use super::definition::{Definition, Layout};
use crate::table::read_text;

/// A list of links or a matrix. The reader tells them apart, unless `--format` does.
pub(super) const CELLS: Definition = Definition::new(Layout::Cells, read_text);

pub(super) const ADJACENCY_LIST: Definition = Definition {
    extensions: &["adjlist"],
    // NetworkX starts its lists with the time.
    has_shape: |clues| clues.text.lines().take(3).any(|line| line.starts_with("# GMT ")),
    ..CELLS
};
