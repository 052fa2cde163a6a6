//! A network that a program holds in memory, and hands over in place of a file.

use std::fmt::Write;

use hyperlens_graph::{Link, Result, require};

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
    let (mut table, mut text) = (String::new(), String::new());
    let mut put = |place: usize, cell: &str| {
        // An empty line would be no row at all.
        let is_quoted = cell.contains([',', '"', '\n', '\r']) || (cell.is_empty() && columns.len() == 1);
        if is_quoted {
            table += &format!("\"{}\"", cell.replace('"', "\"\""))
        } else {
            table += cell
        }
        table.push(if place + 1 < columns.len() { ',' } else { '\n' });
    };
    columns.iter().enumerate().for_each(|(place, (title, _))| put(place, title));
    for row in 0..rows {
        for (place, (_, column)) in columns.iter().enumerate() {
            column.spell(row, &mut text);
            put(place, &text);
        }
    }
    Ok(table.into_bytes())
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
