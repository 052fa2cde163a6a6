//! A table as an Excel workbook. Names are written as text, so none becomes a formula or a date.
//!
//! The rows wait in a temporary file, since a million of them would take gigabytes of memory.

use std::io::{self, Write};
use std::panic::{AssertUnwindSafe, catch_unwind};

use hyperlens_read::SETTINGS_SHEET;
use rust_xlsxwriter::{
    DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, Worksheet, XlsxError, cell_autofit_width,
};

use super::Value;
use super::output::Sink;

/// The width in pixels beyond which text wraps.
const WIDEST_COLUMN: u32 = 460;
/// The width in pixels that has room for ten digits.
const NUMBER_WIDTH: u32 = 75;
/// A number that would need more decimals than this is shown with an exponent.
const MOST_DECIMALS: usize = 5;
/// Another seed changes the third digit of these columns, if not the second.
const ROUGH_COLUMNS: [&str; 2] = ["probability", "agreement"];

pub(super) struct Sheet {
    book: Workbook,
    sheet: Worksheet,
    rows: u32,
    /// The format of the heading, and the format of text in the other rows.
    formats: [Format; 2],
    /// The format of a number by its decimals, and last that with an exponent. Each cell keeps its exact value.
    number_formats: Vec<Format>,
    columns: Vec<Column>,
}

struct Column {
    /// How many significant digits its numbers show.
    digits: f64,
    /// The width in pixels that its cells so far need.
    width: u32,
}

impl Column {
    fn new(title: &&str) -> Self {
        // The title is bold, and so wider than plain text.
        Self { digits: if ROUGH_COLUMNS.contains(title) { 2.0 } else { 3.0 }, width: cell_autofit_width(title) * 9 / 8 }
    }
}

fn failure(error: XlsxError) -> io::Error {
    match error {
        XlsxError::IoError(error) => error,
        XlsxError::ZipError(error) => error.into(),
        _ => io::Error::other(format!("it does not fit a workbook ({error}); write .csv instead")),
    }
}

/// The crate that writes workbooks panics when it cannot write to its temporary file.
fn guarded(work: impl FnOnce() -> Result<(), XlsxError>) -> io::Result<()> {
    let no_room = |_| io::Error::other("the folder for temporary files is full; make room, or write .csv instead");
    catch_unwind(AssertUnwindSafe(work)).map_err(no_room)?.map_err(failure)
}

/// Keeps the first error, and then takes all bytes in silence. An archive that is given up tries to finish itself, and
/// would print a second error of its own.
struct FailsOnce<W> {
    sink: W,
    outcome: io::Result<()>,
}

impl<W: Write> Write for FailsOnce<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if self.outcome.is_ok() {
            self.outcome = self.sink.write_all(bytes);
            self.outcome.as_ref().map_err(io::Error::kind)?;
        }
        Ok(bytes.len())
    }

    /// The owner of the sink flushes it.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Sheet {
    pub fn new(titles: &[&str]) -> Self {
        let formats = [Format::new().set_bold(), Format::new().set_text_wrap().set_align(FormatAlign::Top)];
        let plain = (0..=MOST_DECIMALS).map(|decimals| format!("{:.decimals$}", 0.0));
        let number_formats = plain.chain(["0.0E+00".into()]).map(|code| formats[1].clone().set_num_format(code));
        let (number_formats, columns) = (number_formats.collect(), titles.iter().map(Column::new).collect());
        let mut book = Workbook::new();
        // Where no temporary file can be made, the rows are held in memory.
        let sheet = book.new_worksheet_with_constant_memory().unwrap_or_default();
        Self { book, sheet, rows: 0, formats, number_formats, columns }
    }

    /// The first row is the heading.
    pub fn row(&mut self, values: &[Value]) -> io::Result<()> {
        guarded(|| self.write_row(values))
    }

    fn write_row(&mut self, values: &[Value]) -> Result<(), XlsxError> {
        let (sheet, row, format) = (&mut self.sheet, self.rows, &self.formats[usize::from(self.rows > 0)]);
        for ((place, &value), column) in (0..).zip(values).zip(&mut self.columns) {
            let (_, width) = match value {
                Value::Text(text) | Value::Node(_, text) => {
                    let width = text.lines().map(cell_autofit_width).max().unwrap_or(0);
                    (sheet.write_string_with_format(row, place, text, format)?, width)
                }
                Value::Number(number) if number.is_finite() => {
                    let decimals = if number == 0.0 { 0.0 } else { column.digits - 1.0 - number.abs().log10().floor() };
                    let format = &self.number_formats[(decimals as usize).min(MOST_DECIMALS + 1)];
                    (sheet.write_number_with_format(row, place, number, format)?, NUMBER_WIDTH)
                }
                Value::Count(count) => {
                    (sheet.write_number_with_format(row, place, count as f64, format)?, NUMBER_WIDTH)
                }
                Value::Number(_) | Value::Empty => continue,
            };
            column.width = column.width.max(width);
        }
        self.rows += 1;
        Ok(())
    }

    /// Writes the workbook, with a second sheet if there are `settings`.
    pub fn finish(mut self, out: &mut Sink, settings: &[[String; 2]]) -> io::Result<()> {
        let mut out = FailsOnce { sink: out, outcome: Ok(()) };
        let saved = guarded(|| {
            // Today's date would make two runs differ.
            let created = ExcelDateTime::from_ymd(2000, 1, 1)?;
            self.book.set_properties(&DocProperties::new().set_creation_datetime(&created));
            self.close_sheet()?;
            if !settings.is_empty() {
                let titles = ["setting", "value"];
                (self.rows, self.columns) = (0, titles.iter().map(Column::new).collect());
                let rows = settings.iter().map(|row| row.each_ref().map(String::as_str));
                [titles].into_iter().chain(rows).try_for_each(|row| self.write_row(&row.map(Value::Text)))?;
                self.sheet.set_name(SETTINGS_SHEET)?;
                self.close_sheet()?;
            }
            self.book.save_to_writer(&mut out)
        });
        out.outcome.and(saved)
    }

    /// Fits the columns, adds the sheet to the workbook, and starts an empty one.
    fn close_sheet(&mut self) -> Result<(), XlsxError> {
        self.sheet.set_freeze_panes(1, 0)?;
        for (place, column) in (0..).zip(&self.columns) {
            self.sheet.set_column_width_pixels(place, column.width.min(WIDEST_COLUMN))?;
        }
        self.book.push_worksheet(std::mem::take(&mut self.sheet));
        Ok(())
    }
}
