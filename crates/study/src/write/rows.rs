//! The table of an experiment, to a file and back.

use std::io::Read;
use std::path::Path;

use flate2::read::GzDecoder;
use hyperlens_engine::evaluate::sweep::{Cell, Table};
use hyperlens_graph::Result;

use super::output::is_gzipped;
use super::{Output, TABLE_EXTENSIONS, Value, write_table};

/// The most that is read back. No grid's table comes near this size.
const MAX_BYTES: u64 = 64 << 20;

pub(crate) fn write_rows(output: &Output, table: &Table) -> Result<()> {
    let columns: Vec<&str> = table.columns.iter().map(String::as_str).collect();
    write_table(output, &columns, |writer| {
        table.rows.iter().try_for_each(|row| writer.row(&row.iter().map(value).collect::<Vec<Value>>()))
    })
}

fn value(cell: &Cell) -> Value<'_> {
    let number = cell.as_u64().map(Value::Count).or(cell.as_f64().map(Value::Number));
    number.or(cell.as_str().map(Value::Text)).unwrap_or(Value::Empty)
}

/// The table that [`write_rows`] left at `path`; `None` if it cannot be read as one.
pub(crate) fn read_rows(path: &Path) -> Option<Table> {
    let file = std::fs::File::open(path).ok()?;
    let reader: Box<dyn Read> = if is_gzipped(path) { Box::new(GzDecoder::new(file)) } else { Box::new(file) };
    let text = std::io::read_to_string(reader.take(MAX_BYTES)).ok()?;
    let format = Output::new(Some(path), &[]).format(TABLE_EXTENSIONS).ok()?;
    if format == "json" {
        let objects: Vec<serde_json::Map<String, Cell>> = serde_json::from_str(&text).ok()?;
        let columns = objects.first()?.keys().cloned().collect();
        let rows = objects.into_iter().map(|object| object.into_values().collect()).collect();
        return Some(Table { columns, rows });
    }
    let mut reader =
        csv::ReaderBuilder::new().delimiter(if format == "csv" { b',' } else { b'\t' }).from_reader(text.as_bytes());
    let columns = reader.headers().ok()?.iter().map(str::to_owned).collect();
    let cell = |text: &str| text.parse().map_or_else(|_| text.into(), Cell::Number);
    let rows = reader.records().map(|record| Some(record.ok()?.iter().map(cell).collect())).collect::<Option<_>>()?;
    Some(Table { columns, rows })
}
