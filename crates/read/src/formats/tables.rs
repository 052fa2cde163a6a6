//! The three ways in which delimited text can hold a network. The `table` module reads them.

use super::definition::{Definition, Layout};
use crate::table::{Table, read_adjacency_list, read_links, read_matrix};

pub(super) const EDGE_LIST: Definition = Definition::new(Layout::Cells, read_links);

pub(super) const ADJACENCY_LIST: Definition = Definition {
    extensions: &["adjlist"],
    // NetworkX starts its lists with the time.
    has_shape: |clues| clues.text.lines().take(3).any(|line| line.starts_with("# GMT ")),
    ..Definition::new(Layout::Cells, read_adjacency_list)
};

pub(super) const MATRIX: Definition =
    Definition::new(Layout::Cells, |text, options, builder| read_matrix(&Table::new(text, options)?, options, builder));
