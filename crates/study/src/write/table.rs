//! Any table, streamed as TSV, CSV or JSON, or gathered into a workbook.

use std::io::{self, Write};

use hyperlens_graph::{Network, NodeId, Progress, Result, proceed};
use hyperlens_read::{needs_guard, needs_quotes};

use super::output::Sink;
use super::sheet::Sheet;
use super::{Cells, Output};

/// The formats of any table. A `.txt` is tab-separated.
pub(crate) const TABLE_EXTENSIONS: &[&str] = &["tsv", "csv", "json", "txt"];

/// The formats of a table that people will also want in a spreadsheet.
pub(crate) const SHEET_EXTENSIONS: &[&str] = &["tsv", "csv", "json", "txt", "xlsx"];

const ROWS_BETWEEN_STOPS: usize = 1024;

/// One cell. Numbers get the fewest digits that read back exactly; one that is not finite is left empty.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Value<'a> {
    Text(&'a str),
    /// A node. A file gets its name, and a table in memory gets its number.
    Node(NodeId, &'a str),
    Number(f64),
    Count(u64),
    Empty,
}

impl<'a> Value<'a> {
    pub fn node(network: &'a Network, node: NodeId) -> Self {
        Self::Node(node, network.plain_name(node))
    }
}

impl<'a> From<&'a str> for Value<'a> {
    fn from(text: &'a str) -> Self {
        Self::Text(text)
    }
}

impl From<f64> for Value<'_> {
    fn from(number: f64) -> Self {
        Self::Number(number)
    }
}

impl From<usize> for Value<'_> {
    fn from(count: usize) -> Self {
        Self::Count(count as u64)
    }
}

impl<'a, T: Into<Value<'a>>> From<Option<T>> for Value<'a> {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// Takes the rows of one table.
pub struct TableWriter<'a> {
    out: &'a mut Sink<'a>,
    columns: &'a [&'a str],
    /// `None` for JSON.
    separator: Option<u8>,
    sheet: Option<Sheet>,
    /// The columns so far, if the output is in memory.
    cells: Option<Vec<Cells>>,
    guard: bool,
    /// A header tells a reader the separator, so fewer names need quotes.
    has_header: bool,
    rows: usize,
    progress: &'a dyn Progress,
    line: Vec<u8>,
}

impl<'a> TableWriter<'a> {
    pub(super) fn new(out: &'a mut Sink<'a>, columns: &'a [&'a str], format: &str, output: &'a Output) -> Self {
        let separator = (format != "json").then_some(if format == "csv" { b',' } else { b'\t' });
        let (sheet, guard) = ((format == "xlsx").then(|| Sheet::new(columns)), !output.raw_names);
        Self {
            out,
            columns,
            separator,
            sheet,
            cells: None,
            guard,
            has_header: false,
            rows: 0,
            progress: output.progress(),
            line: Vec::new(),
        }
    }

    /// Writes one value for each column.
    pub fn row(&mut self, values: &[Value]) -> io::Result<()> {
        assert_eq!(values.len(), self.columns.len());
        self.rows += 1;
        // The rows of a workbook, or of a table in memory, reach no writer that could be stopped.
        if self.rows.is_multiple_of(ROWS_BETWEEN_STOPS) {
            proceed(self.progress)?;
        }
        if let Some(sheet) = &mut self.sheet {
            return sheet.row(values);
        }
        if let Some(cells) = &mut self.cells {
            cells.iter_mut().zip(values).for_each(|(column, &value)| column.push(value));
            return Ok(());
        }
        self.line.clear();
        match self.separator {
            Some(separator) => self.delimited_row(values, separator)?,
            None => self.json_row(values)?,
        }
        self.out.write_all(&self.line)
    }

    fn delimited_row(&mut self, values: &[Value], separator: u8) -> io::Result<()> {
        for (column, &value) in values.iter().enumerate() {
            self.line.extend((column > 0).then_some(separator));
            match value {
                Value::Text(text) | Value::Node(_, text) => {
                    let guard = if self.guard && needs_guard(text) { "'" } else { "" };
                    if needs_quotes(text, separator == b'\t' && self.has_header) {
                        write!(self.line, "\"{guard}{}\"", text.replace('"', "\"\""))?;
                    } else {
                        self.line.extend(guard.bytes().chain(text.bytes()));
                    }
                }
                Value::Number(number) if number.is_finite() => serde_json::to_writer(&mut self.line, &number)?,
                Value::Count(count) => serde_json::to_writer(&mut self.line, &count)?,
                Value::Number(_) | Value::Empty => {}
            }
        }
        self.line.push(b'\n');
        Ok(())
    }

    fn json_row(&mut self, values: &[Value]) -> io::Result<()> {
        self.line.extend(if self.rows > 1 { &b",\n{"[..] } else { b"\n{" });
        for (column, (name, value)) in self.columns.iter().zip(values).enumerate() {
            self.line.extend((column > 0).then_some(b','));
            serde_json::to_writer(&mut self.line, name)?;
            self.line.push(b':');
            match value {
                Value::Text(text) | Value::Node(_, text) => serde_json::to_writer(&mut self.line, text)?,
                Value::Number(number) => serde_json::to_writer(&mut self.line, number)?,
                Value::Count(count) => serde_json::to_writer(&mut self.line, count)?,
                Value::Empty => self.line.extend(b"null"),
            }
        }
        self.line.push(b'}');
        Ok(())
    }
}

/// Writes a header row and the rows that `fill` gives; in JSON, a list with one object for each row.
pub(crate) fn write_table(
    output: &Output,
    columns: &[&str],
    fill: impl FnOnce(&mut TableWriter) -> io::Result<()>,
) -> Result<()> {
    let format = output.format(SHEET_EXTENSIONS)?;
    if let Some(mut captured) = output.captured() {
        let (mut unused, cells) = (io::sink(), Some(vec![Cells::Numbers(Vec::new()); columns.len()]));
        let mut table = TableWriter { cells, ..TableWriter::new(&mut unused, columns, format, output) };
        fill(&mut table).map_err(|error| output.failure(error))?;
        captured.columns = columns.iter().map(|&title| title.into()).zip(table.cells.unwrap_or_default()).collect();
        return Ok(());
    }
    output.write(|out| {
        let mut table = TableWriter::new(out, columns, format, output);
        table.has_header = true;
        if format == "json" {
            table.out.write_all(b"[")?;
            fill(&mut table)?;
            table.out.write_all(b"\n]\n")
        } else {
            table.row(&columns.iter().map(|&name| name.into()).collect::<Vec<_>>())?;
            fill(&mut table)?;
            table.sheet.map_or(Ok(()), |sheet| sheet.finish(table.out, &output.settings))
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(name: &str, raw_names: bool) -> String {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join(name);
        write_table(&Output::new(Some(&path), &[]).raw_names(raw_names), &["name", "x"], |table| {
            table.row(&["=1+1".into(), (0.1 + 0.2).into()])?;
            table.row(&["a \"b\"".into(), f64::NAN.into()])?;
            table.row(&["-3".into(), 1e-300.into()])
        })
        .unwrap();
        std::fs::read_to_string(path).unwrap()
    }

    #[test]
    fn names_are_guarded_and_quoted_and_numbers_are_exact() {
        assert_eq!(written("t.csv", false), "name,x\n'=1+1,0.30000000000000004\n\"a \"\"b\"\"\",\n-3,1e-300\n");
        assert!(written("t.tsv", true).starts_with("name\tx\n=1+1\t0.3"));
        let json: serde_json::Value = serde_json::from_str(&written("t.json", false)).unwrap();
        assert_eq!(json[0], serde_json::json!({"name": "=1+1", "x": 0.1 + 0.2}));
        assert_eq!(json[1], serde_json::json!({"name": "a \"b\"", "x": null}));
    }
}
