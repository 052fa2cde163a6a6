//! Reads a network that a program holds in memory.

use std::borrow::Cow;

use hyperlens_graph::{Link, NodeId, quoted};

use crate::build::builder::Builder;
use crate::build::values::Field;
use crate::fault::{Fault, Parsed, fault};
use crate::options::ReadOptions;
use crate::options::in_memory::{InMemoryFile, Listing, have_length};
use crate::table::{Table, read_table};

impl Listing {
    fn read(&self, builder: &mut Builder) -> Parsed<()> {
        let is_listed = |&(a, b): &Link| (a.max(b) as usize) < self.names.len();
        let fit = have_length(&self.values, self.links.len()) && have_length(&self.attributes, self.names.len());
        if !fit || !self.links.iter().all(is_listed) {
            return Err(Fault::new("its links and values do not match its nodes"));
        }
        builder.report.kind = Some(self.kind.clone());
        (builder.report.directed, builder.report.link_values) = (self.is_directed, !self.values.is_empty());
        builder.expected_steps = self.names.len() + self.links.len();
        self.read_nodes(builder)?;
        let values = if builder.values.are_unused() { &[] } else { &self.values[..] };
        let mut texts = vec![Cow::default(); values.len()];
        for (row, &(a, b)) in self.links.iter().enumerate() {
            values.iter().zip(&mut texts).for_each(|((_, column), text)| column.spell(row, text));
            let fields = values.iter().zip(&texts).map(|((title, _), text)| (title.as_str(), &**text));
            builder.link_with(a, b, &fields.filter(|field| !field.1.is_empty()).collect::<Vec<Field>>())?;
        }
        builder.settle_sides()
    }

    fn read_nodes(&self, builder: &mut Builder) -> Parsed<()> {
        if self.rows.is_some() {
            builder.sides.declare(["row", "column"]);
            builder.sides.are_kept_apart = true;
        }
        let mut text = Cow::default();
        for (place, name) in self.names.iter().enumerate() {
            let node = match self.rows {
                Some(rows) => builder.node_on(usize::from(place >= rows), name),
                None => builder.node(name),
            }?;
            if node != place as NodeId {
                return Err(fault!["two nodes are called ", quoted(name)]);
            }
            for (title, column) in &self.attributes {
                column.spell(place, &mut text);
                match title.eq_ignore_ascii_case("label") {
                    true => builder.label(node, &text)?,
                    false => builder.attribute(node, title, &text),
                }
            }
        }
        Ok(())
    }
}

impl InMemoryFile {
    pub fn read(&self, options: &ReadOptions, builder: &mut Builder) -> Parsed<()> {
        let columns = match self {
            Self::Table(columns) => columns,
            Self::Listing(listing) => return listing.read(builder),
        };
        builder.report.kind = Some("table".into());
        builder.expected_steps = 3 * columns.first().map_or(0, |(_, column)| column.len());
        read_table(Table::of_columns(columns)?, options, builder)?;
        builder.settle_sides()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use hyperlens_graph::{Network, Result};

    use super::*;
    use crate::testing::outline;
    use crate::{Column, read_network};

    fn read(listing: Listing, options: ReadOptions) -> Result<Network> {
        let in_memory = vec![("graph".into(), Arc::new(InMemoryFile::Listing(listing)))];
        read_network("graph", &ReadOptions { in_memory, ..options })
    }

    fn listing(names: &[&str], links: &[Link]) -> Listing {
        Listing { names: names.iter().map(|&name| name.into()).collect(), links: links.into(), ..Listing::default() }
    }

    #[test]
    fn a_table_is_read_from_its_typed_columns_as_its_file_would_be() {
        let read = |columns| {
            let in_memory = vec![("table".into(), Arc::new(InMemoryFile::Table(columns)))];
            read_network("table", &ReadOptions { in_memory, weight: Some("w".into()), ..ReadOptions::default() })
        };
        let mut columns = vec![
            ("w".into(), Column::Numbers(vec![0.5, 2.0, 1e-300])),
            ("a,".into(), Column::Wholes(vec![1, 2, 3])),
            ("b".into(), Column::Texts(vec!["x \"y\"".into(), " #z".into()], vec![0, 1, -1])),
        ];
        assert_eq!(outline(&read(columns.clone()).unwrap()), "#z-2=2 1-x \"y\"=0.5 3");
        columns.push(("d".into(), Column::Wholes(vec![])));
        assert!(read(columns).unwrap_err().to_string().contains("all of one length"));
    }

    #[test]
    fn a_listing_keeps_its_order_its_lone_nodes_and_its_values() {
        let mut graph = listing(&["NA", " b", "lone", "c"], &[(3, 0), (0, 1)]);
        graph.values = vec![("w".into(), Column::Numbers(vec![2.5, f64::NAN]))];
        let network = read(graph, ReadOptions { weight: Some("w".into()), ..ReadOptions::default() }).unwrap();
        let nodes = Vec::from_iter(network.nodes_in_file_order());
        assert_eq!([0, 1, 2, 3].map(|place| network.name(nodes[place])), ["NA", " b", "lone", "c"]);
        assert_eq!([3, 1].map(|place| network.graph().weight(nodes[0], nodes[place])), [Some(2.5), Some(1.0)]);
    }

    #[test]
    fn rows_and_columns_may_share_a_name_and_two_nodes_of_one_side_may_not() {
        let graph = listing(&["0", "1", "0"], &[(0, 2), (1, 2)]);
        let network = read(Listing { rows: Some(2), ..graph.clone() }, ReadOptions::default()).unwrap();
        let last = network.nodes_in_file_order().last().unwrap();
        assert_eq!((network.name(last), network.plain_name(last)), ("column:0", "0"));
        assert!(read(graph, ReadOptions::default()).unwrap_err().to_string().contains("two nodes are called"));
        assert!(read(listing(&["a"], &[(0, 1)]), ReadOptions::default()).is_err());
    }
}
