//! A network that a program holds in memory, and hands over in place of a file.

use std::fmt::Write;

use hyperlens_graph::{Error, Link, Result, require};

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
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Wholes(values) | Self::Texts(_, values) => values.len(),
            Self::Numbers(values) => values.len(),
        }
    }

    /// Replaces `text` with the value of `row`, as a file would have it.
    pub(crate) fn spell(&self, row: usize, text: &mut String) {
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

pub(crate) fn have_length(columns: &Columns, length: usize) -> bool {
    columns.iter().all(|(_, column)| column.len() == length)
}

/// The columns as a CSV file with a header.
pub fn tabulate(columns: &Columns) -> Result<Vec<u8>> {
    let rows = columns.first().map_or(0, |(_, column)| column.len());
    require(have_length(columns, rows), || "the columns differ in length")?;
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

/// What is read in place of a file.
#[derive(Debug, Clone, PartialEq)]
pub enum Held {
    /// A list of links, which is read as its CSV file would be.
    Table(Columns),
    /// A graph.
    Listing(Listing),
}
