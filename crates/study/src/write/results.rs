//! The tables of links: edge lists, predictions and doubted links.

use hyperlens_engine::predict::{Doubt, Prediction};
use hyperlens_graph::{Kind, Link, Network, Result};
use hyperlens_read::Confirmations;

use super::table::TableWriter;
use super::{Output, Value, write_table};
use crate::annotations::{Mark, Shortlist};

/// The formats of an edge list. The last three are tab-separated and have no header.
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

/// The titles of the columns for the labels of a pair's ends. There are none if the network has no labels.
pub(crate) fn label_columns(network: &Network) -> &'static [&'static str] {
    if network.labels.is_empty() { &[] } else { &["source_label", "target_label"] }
}

/// The title of the column for a link's kind, if the links have kinds.
pub(crate) fn kind_column(network: &Network) -> Option<&'static str> {
    network.kinds.as_ref().map(|_| "type")
}

/// The value for that column, if there is one.
fn kind_value(network: &Network, kind: Option<Kind>) -> Option<Value<'_>> {
    network.kinds.as_ref().map(|kinds| kind.map(|kind| kinds.name(kind)).into())
}

/// Writes one row for each prediction. `list` has the user's marks.
pub(crate) fn write_predictions(
    output: &Output,
    network: &Network,
    predictions: &[Prediction],
    confirmed: Option<&Confirmations>,
    list: &Shortlist,
) -> Result<()> {
    let has_labels = !network.labels.is_empty();
    let mut columns = vec!["source", "target", "score", "probability", "distance", "common_neighbours", "agreement"];
    columns.extend(label_columns(network));
    columns.extend(confirmed.map(|_| "confirmed"));
    columns.extend(kind_column(network));
    let (has_marks, remark_of) = (list.has_marks(), list.finder(network));
    columns.extend(has_marks.then_some("mark"));
    let mut values: Vec<Value> = Vec::new();
    write_table(output, &columns, |table| {
        predictions.iter().try_for_each(|row| {
            let ends = [row.source, row.target];
            values.clear();
            values.extend(ends.map(|end| Value::node(network, end)));
            values.extend([Some(row.score), row.probability, row.distance].map(Value::from));
            values.extend([Value::Count(row.common_neighbours.into()), row.agreement.into()]);
            values.extend(ends.iter().filter(|_| has_labels).map(|&end| Value::from(network.label(end))));
            values.extend(confirmed.map(|known| Value::from(known.verdict(ends.into()).map(usize::from))));
            values.extend(kind_value(network, row.kind));
            values.extend(
                has_marks.then(|| Value::from(remark_of(ends.into()).and_then(|own| own.mark).map(Mark::name))),
            );
            table.row(&values)
        })
    })
}

pub(crate) fn write_doubts(output: &Output, network: &Network, doubts: &[Doubt]) -> Result<()> {
    let plain = [&["source", "target", "score"], label_columns(network)].concat();
    let columns = Vec::from_iter(plain.iter().copied().chain(kind_column(network)));
    write_table(output, &columns, |table| {
        doubts.iter().try_for_each(|&Doubt { link: (a, b), score }| {
            let names = [a, b].map(|end| Value::node(network, end));
            let labels = [a, b].map(|end| Value::Text(network.label(end)));
            let kinds = network.kinds_in_words((a, b));
            let values = [names[0], names[1], score.into(), labels[0], labels[1]].into_iter().take(plain.len());
            table.row(&Vec::from_iter(values.chain(kinds.as_deref().map(Value::Text))))
        })
    })
}
