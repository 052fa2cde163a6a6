//! A network that a program holds in memory, and hands over in place of a file.

use std::fmt::Write;

use super::builder::Builder;
use super::fault::{Fault, Parsed, quoted};
use super::table::read_links;
use super::values::Field;
use super::{Format, ReadOptions};
use crate::error::{Error, Result, require};
use crate::graph::{Link, NodeId};

/// One value for each row, link or node.
#[derive(Debug, Clone, PartialEq)]
pub enum Column {
    /// Whole numbers.
    Wholes(Vec<i64>),
    /// NaN is no value.
    Numbers(Vec<f64>),
    /// The distinct texts, and the place of each row's among them. Any other place is no value.
    Texts(Vec<String>, Vec<i64>),
}

impl Column {
    fn len(&self) -> usize {
        match self {
            Self::Wholes(values) | Self::Texts(_, values) => values.len(),
            Self::Numbers(values) => values.len(),
        }
    }

    /// Replaces `text` with the value of `row`, as a file would have it.
    fn spell(&self, row: usize, text: &mut String) {
        text.clear();
        _ = match self {
            Self::Wholes(values) => write!(text, "{}", values[row]),
            Self::Numbers(values) if values[row].is_nan() => Ok(()),
            Self::Numbers(values) if values[row].fract() == 0.0 && values[row].abs() < 1e15 => {
                write!(text, "{}", values[row] as i64)
            }
            Self::Numbers(values) => write!(text, "{:?}", values[row]),
            Self::Texts(texts, places) => text.write_str(
                usize::try_from(places[row]).ok().and_then(|place| texts.get(place)).map_or("", |text| text),
            ),
        };
    }
}

/// Columns, each with its title.
pub type Columns = Vec<(String, Column)>;

fn have_length(columns: &Columns, length: usize) -> bool {
    columns.iter().all(|(_, column)| column.len() == length)
}

/// The columns as a CSV file with a header.
pub fn tabulate(columns: &Columns) -> Result<Vec<u8>> {
    let rows = columns.first().map_or(0, |(_, column)| column.len());
    require(have_length(columns, rows), || "the columns differ in length".into())?;
    let write = || -> csv::Result<Vec<u8>> {
        let (mut table, mut text) = (csv::Writer::from_writer(Vec::new()), String::new());
        table.write_record(columns.iter().map(|(title, _)| title))?;
        for row in 0..rows {
            for (_, column) in columns {
                column.spell(row, &mut text);
                table.write_field(&text)?;
            }
            table.write_record(None::<&str>)?;
        }
        Ok(table.into_inner().map_err(|failed| failed.into_error())?)
    };
    write().map_err(|error| Error::Invalid(error.to_string()))
}

/// A graph that lists its nodes. Nothing about it is guessed.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Listing {
    /// What messages call its kind, such as "NetworkX graph".
    pub kind: String,
    /// No two on one side may be the same.
    pub names: Vec<String>,
    /// If it is a matrix with different nodes in its rows and its columns: the number of rows, whose names come first.
    pub rows: Option<usize>,
    /// By their ends' places in `names`.
    pub links: Vec<Link>,
    /// Those of the links.
    pub values: Columns,
    /// Those of the nodes. One that is called `label` gives their labels.
    pub attributes: Columns,
    /// Whether its links have a direction.
    pub is_directed: bool,
}

impl Listing {
    fn read(&self, builder: &mut Builder) -> Parsed<()> {
        let is_listed = |&(a, b): &Link| (a.max(b) as usize) < self.names.len();
        if !(have_length(&self.values, self.links.len())
            && have_length(&self.attributes, self.names.len())
            && self.links.iter().all(is_listed))
        {
            return Err(Fault::new("its links and values do not match its nodes"));
        }
        builder.report.kind = Some(self.kind.clone());
        (builder.report.directed, builder.report.link_values) = (self.is_directed, !self.values.is_empty());
        builder.expected_steps = self.names.len() + self.links.len();
        self.read_nodes(builder)?;
        let values = if builder.values.is_idle() { &[] } else { &self.values[..] };
        let mut texts = vec![String::new(); values.len()];
        for (row, &(a, b)) in self.links.iter().enumerate() {
            values.iter().zip(&mut texts).for_each(|((_, column), text)| column.spell(row, text));
            let fields = values.iter().zip(&texts).map(|((title, _), text)| (title.as_str(), text.as_str()));
            builder.link_with(a, b, &fields.filter(|field| !field.1.is_empty()).collect::<Vec<Field>>())?;
        }
        builder.settle_sides()
    }

    fn read_nodes(&self, builder: &mut Builder) -> Parsed<()> {
        if self.rows.is_some() {
            builder.sides.declare(["row", "column"]);
            builder.sides.are_kept_apart = true;
        }
        let mut text = String::new();
        for (place, name) in self.names.iter().enumerate() {
            let node = match self.rows {
                Some(rows) => builder.node_on(usize::from(place >= rows), name),
                None => builder.node(name),
            }?;
            if node != place as NodeId {
                return Err(Fault::new(format!("two nodes are called {}", quoted(name))));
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

/// What is read in place of a file.
#[derive(Debug, Clone, PartialEq)]
pub enum Held {
    /// A list of links, which is read as its CSV file would be.
    Table(Columns),
    /// A graph.
    Listing(Listing),
}

impl Held {
    pub(super) fn read(&self, options: &ReadOptions, builder: &mut Builder) -> Parsed<()> {
        let columns = match self {
            Self::Table(columns) => columns,
            Self::Listing(listing) => return listing.read(builder),
        };
        let text = String::from_utf8(tabulate(columns)?).map_err(|error| Fault::new(error.to_string()))?;
        let (format, separator, header, comments) = (Some(Format::Table), Some(','), Some(true), Some(false));
        let options = ReadOptions { format, separator, header, comments, skip: 0, ..options.clone() };
        builder.report.kind = Some("table".into());
        builder.expected_steps = 3 * columns.first().map_or(0, |(_, column)| column.len());
        read_links(&text, &options, builder)?;
        builder.settle_sides()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::graph::Network;
    use crate::io::read_network;

    fn read(listing: Listing, options: ReadOptions) -> Result<Network> {
        read_network(
            "graph",
            &ReadOptions { held: vec![("graph".into(), Arc::new(Held::Listing(listing)))], ..options },
        )
    }

    fn listing(names: &[&str], links: &[Link]) -> Listing {
        Listing { names: names.iter().map(|&name| name.into()).collect(), links: links.into(), ..Listing::default() }
    }

    #[test]
    fn a_table_is_spelled_as_a_file_would_have_it() {
        let columns = vec![
            ("a".into(), Column::Wholes(vec![-1, 2, 3])),
            ("b,".into(), Column::Numbers(vec![4.0, f64::NAN, 1e-300])),
            ("c".into(), Column::Texts(vec!["x \"y\"".into()], vec![0, -1, 7])),
        ];
        assert_eq!(tabulate(&columns).unwrap(), b"a,\"b,\",c\n-1,4,\"x \"\"y\"\"\"\n2,,\n3,1e-300,\n");
        assert!(tabulate(&vec![columns[0].clone(), ("d".into(), Column::Wholes(vec![]))]).is_err());
    }

    #[test]
    fn a_listing_keeps_its_order_its_lone_nodes_and_its_values() {
        let mut graph = listing(&["NA", " b", "lone", "c"], &[(3, 0), (0, 1)]);
        graph.values = vec![("w".into(), Column::Numbers(vec![2.5, f64::NAN]))];
        let network = read(graph, ReadOptions { weight: Some("w".into()), ..ReadOptions::default() }).unwrap();
        assert_eq!([0, 1, 2, 3].map(|node| network.name(node)), ["NA", " b", "lone", "c"]);
        assert_eq!([network.graph().weight(0, 3), network.graph().weight(0, 1)], [Some(2.5), Some(1.0)]);
    }

    #[test]
    fn rows_and_columns_may_share_a_name_and_two_nodes_of_one_side_may_not() {
        let graph = listing(&["0", "1", "0"], &[(0, 2), (1, 2)]);
        let network = read(Listing { rows: Some(2), ..graph.clone() }, ReadOptions::default()).unwrap();
        assert_eq!((network.name(2), network.plain_name(2)), ("column:0", "0"));
        assert!(read(graph, ReadOptions::default()).unwrap_err().to_string().contains("two nodes are called"));
        assert!(read(listing(&["a"], &[(0, 1)]), ReadOptions::default()).is_err());
    }
}
