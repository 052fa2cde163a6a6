//! Converts tables, graphs and messages. Numbers cross as the bytes of NumPy arrays, so none is boxed.

use std::path::PathBuf;
use std::sync::Arc;

use hyperlens::binding::{Cells, Column, Columns, InMemoryFile, InMemoryFiles, Listing, Message, Reference, Table};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyByteArray;

/// Each column has a title, a kind and 64-bit values. For the kind `texts`, the values are indices into its texts.
type PyColumns = Vec<(String, String, PyBackedBytes, Vec<String>)>;

/// Each column has a title, a kind, and a list of texts or else bytes.
pub(crate) type PyTable<'py> = Vec<(String, &'static str, Bound<'py, PyAny>)>;

#[derive(FromPyObject)]
enum PyInMemoryFile {
    Table(PyColumns),
    Listing {
        kind: String,
        names: Vec<String>,
        rows: Option<usize>,
        /// Pairs of 32-bit indices into `names`.
        links: PyBackedBytes,
        values: PyColumns,
        attributes: PyColumns,
        is_directed: bool,
    },
}

fn unpacked<T, const SIZE: usize>(bytes: &[u8], value: fn([u8; SIZE]) -> T) -> Vec<T> {
    bytes.as_chunks().0.iter().copied().map(value).collect()
}

fn columns_of(columns: PyColumns) -> Columns {
    let column = |kind: &str, bytes: &[u8], texts| match kind {
        "wholes" => Column::Wholes(unpacked(bytes, i64::from_ne_bytes)),
        "numbers" => Column::Numbers(unpacked(bytes, f64::from_ne_bytes)),
        _ => Column::Texts(texts, unpacked(bytes, i64::from_ne_bytes)),
    };
    columns.into_iter().map(|(title, kind, bytes, texts)| (title, column(&kind, &bytes, texts))).collect()
}

impl From<PyInMemoryFile> for InMemoryFile {
    fn from(file: PyInMemoryFile) -> Self {
        match file {
            PyInMemoryFile::Table(columns) => Self::Table(columns_of(columns)),
            PyInMemoryFile::Listing { kind, names, rows, links, values, attributes, is_directed } => {
                let links = unpacked(&links, u32::from_ne_bytes).as_chunks().0.iter().map(|&[a, b]| (a, b)).collect();
                let (values, attributes) = (columns_of(values), columns_of(attributes));
                Self::Listing(Listing { kind, names, rows, links, values, attributes, is_directed })
            }
        }
    }
}

/// The tables and graphs that a call has gathered.
pub(crate) fn files_of(call: &Bound<PyAny>) -> PyResult<InMemoryFiles> {
    let files: Vec<(PathBuf, PyInMemoryFile)> = call.getattr("in_memory")?.extract()?;
    Ok(files.into_iter().map(|(path, file)| (path, Arc::new(file.into()))).collect())
}

fn packed<T, const SIZE: usize>(py: Python, values: Vec<T>, bytes: fn(T) -> [u8; SIZE]) -> Bound<PyAny> {
    PyByteArray::new(py, values.into_iter().map(bytes).collect::<Vec<_>>().as_flattened()).into_any()
}

pub(crate) fn table_of(py: Python, table: Table) -> PyResult<PyTable> {
    let column = |(title, cells)| {
        Ok(match cells {
            Cells::Nodes(nodes) => (title, "nodes", packed(py, nodes, u32::to_ne_bytes)),
            Cells::Counts(counts) => (title, "wholes", packed(py, counts, u64::to_ne_bytes)),
            Cells::Numbers(numbers) => (title, "numbers", packed(py, numbers, f64::to_ne_bytes)),
            Cells::Texts(texts) => (title, "texts", texts.into_bound_py_any(py)?),
        })
    };
    table.into_iter().map(column).collect()
}

/// A message as `_messages.py` takes it: each piece's kind, its text, and the value of a flag.
pub(crate) fn pieces_of(message: &Message) -> Vec<(&'static str, String, Option<String>)> {
    let described = |(text, reference): (&str, Option<&Reference>)| match reference {
        None => ("words", text.into(), None),
        Some(Reference::File(file)) => ("file", file.clone(), None),
        Some(Reference::Line(line)) => ("line", line.to_string(), None),
        Some(Reference::Flag(name, value)) => ("flag", (*name).into(), value.clone()),
    };
    message.pieces().into_iter().map(described).collect()
}
