//! The reader of each format.
//!
//! A format has a [`Definition`] beside its reader, which says how to recognise it, and `detect.rs` goes through those.
//! Every reader hands its nodes and links to one `Builder`, which applies the limits. So do the built-in networks
//! (`samples.rs`) and those that a program holds in memory (`in_memory.rs`).

pub(super) mod definition;
mod detect;
mod dot;
mod dot_tokens;
mod gexf;
mod gml;
mod graphml;
mod in_memory;
pub(crate) mod json;
mod json_elements;
mod matrix_market;
mod metis;
mod pajek;
pub mod project;
pub(crate) mod samples;
mod sheets;
mod sif;
mod tables;
pub(super) mod workbook;
mod xml;

use crate::options::Format;
use definition::{Definition, Layout};

impl Format {
    pub(crate) fn reader(self) -> Definition {
        match self {
            Self::Table | Self::Matrix | Self::Workbook => tables::CELLS,
            Self::AdjacencyList => tables::ADJACENCY_LIST,
            Self::Graphml => graphml::FORMAT,
            Self::Gexf => gexf::FORMAT,
            Self::Gml => gml::FORMAT,
            Self::Pajek => pajek::FORMAT,
            Self::MatrixMarket => matrix_market::FORMAT,
            Self::Metis => metis::FORMAT,
            Self::Sif => sif::FORMAT,
            Self::Dot => dot::FORMAT,
            Self::Json => json::FORMAT,
            Self::Project => project::FORMAT,
        }
    }

    /// Whether it is rows and columns, to which a separator, a header and the like apply.
    pub(crate) fn is_tabular(self) -> bool {
        self.reader().layout == Layout::Cells
    }

    /// Whether each link takes a line, or shares one.
    pub(crate) fn is_by_line(self) -> bool {
        self.reader().layout != Layout::Free
    }
}
