//! The names of the formats. Each has its reader in `formats/`.

use hyperlens_graph::flag::{Choice, Listed, choices};

choices! {
    /// A format that a network can be read from.
    #[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
    #[non_exhaustive]
    pub enum Format: Choice {
        /// One link on each row: an edge list, CSV or TSV.
        #[default]
        Table => Choice::new("edge-list", "edge list").also(&["edgelist", "edges", "table", "csv", "tsv", "txt"]),
        /// A node and its neighbours on each row.
        AdjacencyList => Choice::new("adjacency-list", "adjacency list").also(&["adjlist"]),
        /// An adjacency matrix.
        Matrix => Choice::new("matrix", "adjacency matrix"),
        /// A workbook: .xlsx, .xls or .ods.
        Workbook => Choice::new("xlsx", "Excel workbook").also(&["xls", "ods"]),
        /// GraphML.
        Graphml => Choice::new("graphml", "GraphML"),
        /// GEXF.
        Gexf => Choice::new("gexf", "GEXF"),
        /// GML.
        Gml => Choice::new("gml", "GML"),
        /// Pajek.
        Pajek => Choice::new("pajek", "Pajek").also(&["net"]),
        /// Matrix Market.
        MatrixMarket => Choice::new("mtx", "Matrix Market").also(&["matrix-market"]),
        /// METIS.
        Metis => Choice::new("metis", "METIS"),
        /// Cytoscape's simple interaction format.
        Sif => Choice::new("sif", "SIF"),
        /// Graphviz DOT.
        Dot => Choice::new("dot", "DOT").also(&["gv"]),
        /// Node-link or Cytoscape JSON.
        Json => Choice::new("json", "JSON").also(&["cyjs", "jsonl", "cx2"]),
        /// A saved hyperlens project.
        Project => Choice::new("hyperlens", "hyperlens project").also(&["project"]),
    }
}

#[doc(hidden)]
impl Format {
    /// What messages call the format.
    pub fn description(self) -> &'static str {
        self.choice().help
    }

    /// Whether it is a table with the ends of a link in each row.
    pub(crate) fn lists_links(self) -> bool {
        matches!(self, Self::Table | Self::Workbook)
    }
}
