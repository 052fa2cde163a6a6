//! A network that a program holds in memory, and hands over in place of a file.

use std::borrow::Cow;
use std::fmt::Write;
use std::path::PathBuf;
use std::sync::Arc;

use hyperlens_graph::Link;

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

    /// Replaces `text` with the value of `row`. A number is spelled as in a file, in the space that `text` already has.
    #[inline]
    pub(crate) fn spell<'a>(&'a self, row: usize, text: &mut Cow<'a, str>) {
        let (integer, number) = match self {
            Self::Wholes(values) => (Some(values[row]), f64::NAN),
            Self::Numbers(values) => (as_integer(values[row]), values[row]),
            Self::Texts(texts, indices) => {
                let own = usize::try_from(indices[row]).ok().and_then(|at| texts.get(at));
                return *text = Cow::Borrowed(own.map_or("", String::as_str));
            }
        };
        let text = text.to_mut();
        text.clear();
        if let Some(integer) = integer {
            text.push_str(itoa::Buffer::new().format(integer));
        } else if !number.is_nan() {
            _ = write!(text, "{number:?}");
        }
    }
}

/// Columns, each with its title.
pub type Columns = Vec<(String, Column)>;

pub(crate) fn have_length(columns: &Columns, length: usize) -> bool {
    columns.iter().all(|(_, column)| column.len() == length)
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
    /// A table, whose layout is found as a file's is.
    Table(Columns),
    Listing(Listing),
}

/// Files in memory, each with the path that stands for it.
pub type InMemoryFiles = Vec<(PathBuf, Arc<InMemoryFile>)>;
