//! A table as an Excel workbook. Names are written as text, so none becomes a formula or a date.

use std::io::{self, Write};

use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, Worksheet, XlsxError};

use super::Value;

/// The width in pixels beyond which text wraps.
const WIDEST_COLUMN: u32 = 460;

pub(super) struct Sheet {
    sheet: Worksheet,
    rows: u32,
    /// The format of the heading, and the format of the other rows.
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
        let (sheet, row, format) = (&mut self.sheet, self.rows, &self.formats[usize::from(self.rows > 0)]);
        for (column, &value) in (0..).zip(values) {
            match value {
                Value::Text(text) | Value::Node(_, text) => sheet.write_string_with_format(row, column, text, format),
                Value::Number(number) if number.is_finite() => {
                    sheet.write_number_with_format(row, column, number, format)
                }
                Value::Count(count) => sheet.write_number_with_format(row, column, count as f64, format),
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
        let created = ExcelDateTime::from_ymd(2000, 1, 1).map_err(failure)?;
        book.set_properties(&DocProperties::new().set_creation_datetime(&created));
        book.push_worksheet(self.sheet);
        out.write_all(&book.save_to_buffer().map_err(failure)?)
    }
}
