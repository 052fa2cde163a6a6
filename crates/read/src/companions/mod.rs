//! The files that are read against a network: coordinates, pairs, groups of nodes, new nodes, other releases and
//! the results of tests.
//!
//! All of them find the nodes that they name through a `Lookup`.

pub(crate) mod coordinates;
pub(crate) mod group;
pub(crate) mod lookup;
pub(crate) mod name_list;
pub(crate) mod new_node;
pub(crate) mod pairs;
pub(crate) mod previous;
pub(crate) mod releases;
pub(crate) mod tested;

use hyperlens_graph::Network;

use crate::options::InMemoryFiles;
use crate::report::ColumnRole;

/// The network that a file goes with, and what helps to read that file.
#[derive(Clone, Copy)]
pub struct NetworkContext<'a> {
    pub network: &'a Network,
    /// The columns of the table that the network was read from. A file with the same header takes the same ends.
    pub columns: &'a [ColumnRole],
    pub in_memory: &'a InMemoryFiles,
}

impl<'a> From<&'a Network> for NetworkContext<'a> {
    fn from(network: &'a Network) -> Self {
        static NO_FILES: InMemoryFiles = Vec::new();
        Self { network, columns: &[], in_memory: &NO_FILES }
    }
}
