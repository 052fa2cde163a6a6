//! A table as an Excel workbook. Names are written as text, so none becomes a formula or a date.

use std::io::{self, Write};

use rust_xlsxwriter::{Format, FormatAlign, Workbook, Worksheet, XlsxError};

use super::Value;

/// In pixels. Longer text wraps.
const WIDEST_COLUMN: u32 = 460;

pub(super) struct Sheet {
    sheet: Worksheet,
    rows: u32,
    /// That of the heading, and that of the other rows.
    formats: [Format; 2],
}

fn failure(error: XlsxError) -> io::Error {
    io::Error::other(format!("it does not fit a workbook ({error}); write .csv instead"))
}

impl Sheet {
    pub fn new() -> Self {
        let formats = [Format::new().set_bold(), Format::new().set_text_wrap().set_align(FormatAlign::Top)];
        Self { sheet: Worksheet::new(), rows: 0, formats }
    }

    /// The first row is the heading.
    pub fn row(&mut self, values: &[Value]) -> io::Result<()> {
        let (row, format) = (self.rows, &self.formats[usize::from(self.rows > 0)]);
        for (column, &value) in (0..).zip(values) {
            match value {
                Value::Text(text) | Value::Node(_, text) => {
                    self.sheet.write_string_with_format(row, column, text, format)
                }
                Value::Number(number) if number.is_finite() => {
                    self.sheet.write_number_with_format(row, column, number, format)
                }
                Value::Count(count) => self.sheet.write_number_with_format(row, column, count as f64, format),
                Value::Number(_) | Value::Empty => continue,
            }
            .map_err(failure)?;
        }
        self.rows += 1;
        Ok(())
    }

    pub fn finish(mut self, out: &mut dyn Write) -> io::Result<()> {
        self.sheet.set_freeze_panes(1, 0).map_err(failure)?.set_autofit_max_width(WIDEST_COLUMN).autofit();
        let mut book = Workbook::new();
        // Today's date would make two runs differ.
        let properties = rust_xlsxwriter::DocProperties::new();
        book.set_properties(
            &properties.set_creation_datetime(&rust_xlsxwriter::ExcelDateTime::from_ymd(2000, 1, 1).map_err(failure)?),
        );
        book.push_worksheet(self.sheet);
        out.write_all(&book.save_to_buffer().map_err(failure)?)
    }
}
