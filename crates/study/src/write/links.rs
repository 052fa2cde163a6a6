//! Edge lists.

use hyperlens_graph::{Link, Network, Result};

use super::{Output, TableWriter, Value, write_table};

/// What [`write_links`] writes. The last three are tab-separated and have no header.
pub(crate) const LINK_EXTENSIONS: &[&str] = &["tsv", "csv", "json", "txt", "edges", "edgelist"];

/// Writes `links` by the names of their ends.
pub(crate) fn write_links(output: &Output, network: &Network, links: impl IntoIterator<Item = Link>) -> Result<()> {
    let columns = ["source", "target"];
    let fill = |table: &mut TableWriter| {
        links.into_iter().try_for_each(|(a, b)| table.row(&[a, b].map(|end| Value::node(network, end))))
    };
    match output.format(LINK_EXTENSIONS)? {
        "tsv" | "csv" | "json" => write_table(output, &columns, fill),
        format => output.write(|out| fill(&mut TableWriter::new(out, &columns, format, output))),
    }
}
