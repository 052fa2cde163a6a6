//! The list of the formats that are read.
//!
//! A format is a [`Definition`] in a file of this folder, beside its reader, and one line in [`Format`]. Detection,
//! `--format` and the messages all go by that list. A definition that is not on it is dead code, which does not compile
//! here. Every reader hands its nodes and links to one `Builder`, which applies the limits.

#![deny(dead_code)]

pub(super) mod definition;
mod dot;
mod dot_tokens;
mod gexf;
mod gml;
mod graphml;
mod json;
mod json_elements;
mod matrix_market;
mod metis;
mod pajek;
pub(super) mod sheets;
mod sif;
mod tables;
pub(super) mod workbook;
pub(super) mod xml;

use super::project;
use crate::flag::choices;
use definition::{Definition, Layout};

choices! {
    /// A format that a network can be read from.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
    #[non_exhaustive]
    pub enum Format: Definition [choice] {
        /// One link on each row: an edge list, CSV or TSV.
        #[default]
        Table => tables::EDGE_LIST,
        /// A node and its neighbours on each row.
        AdjacencyList => tables::ADJACENCY_LIST,
        /// An adjacency matrix.
        Matrix => tables::MATRIX,
        /// A workbook: .xlsx, .xls or .ods.
        Workbook => workbook::FORMAT,
        /// GraphML.
        Graphml => graphml::FORMAT,
        /// GEXF.
        Gexf => gexf::FORMAT,
        /// GML.
        Gml => gml::FORMAT,
        /// Pajek.
        Pajek => pajek::FORMAT,
        /// Matrix Market.
        MatrixMarket => matrix_market::FORMAT,
        /// METIS.
        Metis => metis::FORMAT,
        /// Cytoscape's simple interaction format.
        Sif => sif::FORMAT,
        /// Graphviz DOT.
        Dot => dot::FORMAT,
        /// Node-link or Cytoscape JSON.
        Json => json::FORMAT,
        /// A saved hyperlens project.
        Project => project::FORMAT,
    }
}

impl Format {
    pub(crate) fn description(self) -> &'static str {
        self.definition().choice.help
    }

    /// Whether it is rows and columns, to which a separator, a header and the like apply.
    pub(crate) fn is_tabular(self) -> bool {
        self.definition().layout == Layout::Cells
    }

    /// Whether it is a table with the ends of a link in each row.
    pub(super) fn lists_links(self) -> bool {
        matches!(self, Self::Table | Self::Workbook)
    }

    /// Whether each link takes a line, or shares one.
    pub(super) fn is_by_line(self) -> bool {
        self.definition().layout != Layout::Free
    }
}
