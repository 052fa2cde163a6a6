//! A network that a program holds in memory, and hands over in place of a file.

use std::fmt::Write;

use hyperlens_graph::{Error, Link, Result, require};

use crate::text::cells::as_integer;

/// One value for each row, link or node.
#[derive(Debug, Clone, PartialEq)]
pub enum Column {
    Wholes(Vec<i64>),
    /// NaN stands for a missing value.
    Numbers(Vec<f64>),
    /// The distinct texts, and for each row the index of its text. An index out of range is a missing value.
    Texts(Vec<String>, Vec<i64>),
}

impl Column {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Wholes(values) | Self::Texts(_, values) => values.len(),
            Self::Numbers(values) => values.len(),
        }
    }

    /// Replaces `text` with the value of `row`, written as in a file.
    pub(crate) fn spell(&self, row: usize, text: &mut String) {
        text.clear();
        _ = match self {
            Self::Wholes(values) => write!(text, "{}", values[row]),
            Self::Numbers(values) if values[row].is_nan() => Ok(()),
            Self::Numbers(values) => match as_integer(values[row]) {
                Some(integer) => write!(text, "{integer}"),
                None => write!(text, "{:?}", values[row]),
            },
            Self::Texts(texts, indices) => usize::try_from(indices[row])
                .ok()
                .and_then(|at| texts.get(at))
                .map_or(Ok(()), |own| text.write_str(own)),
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
    /// The names of the nodes, which must be distinct within each side.
    pub names: Vec<String>,
    /// For a matrix whose rows and columns are different nodes, the number of rows. Their names come first.
    pub rows: Option<usize>,
    /// The links, as indices into `names`.
    pub links: Vec<Link>,
    /// The values of the links, such as weights.
    pub values: Columns,
    /// The attributes of the nodes. One that is called `label` gives their labels.
    pub attributes: Columns,
    /// Whether its links have a direction.
    pub is_directed: bool,
}

/// A network in memory that is read in place of a file.
#[derive(Debug, Clone, PartialEq)]
pub enum InMemoryFile {
    /// A list of links, which is read as its CSV file would be.
    Table(Columns),
    Listing(Listing),
}
