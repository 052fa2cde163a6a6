//! A table as an Excel workbook. Names are written as text, so none becomes a formula or a date.

use std::io::{self, Write};

use hyperlens_read::SETTINGS_SHEET;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, FormatAlign, Workbook, Worksheet, XlsxError};

use super::Value;

/// The width in pixels beyond which text wraps.
const WIDEST_COLUMN: u32 = 460;
/// A number that would need more decimals than this is shown with an exponent.
const MOST_DECIMALS: usize = 5;
/// Another seed changes the third digit of these columns, if not the second.
const ROUGH_COLUMNS: [&str; 2] = ["probability", "agreement"];

pub(super) struct Sheet {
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
    /// Its width in letters, if it holds numbers.
    width: usize,
    has_numbers: bool,
}

fn failure(error: XlsxError) -> io::Error {
    io::Error::other(format!("it does not fit a workbook ({error}); write .csv instead"))
}

impl Sheet {
    pub fn new(titles: &[&str]) -> Self {
        let formats = [Format::new().set_bold(), Format::new().set_text_wrap().set_align(FormatAlign::Top)];
        let plain = (0..=MOST_DECIMALS).map(|decimals| format!("{:.decimals$}", 0.0));
        let number_formats = plain.chain(["0.0E+00".into()]).map(|code| formats[1].clone().set_num_format(code));
        let column = |title: &&str| Column {
            digits: if ROUGH_COLUMNS.contains(title) { 2.0 } else { 3.0 },
            width: title.chars().count().max(8) + 2,
            has_numbers: false,
        };
        let (number_formats, columns) = (number_formats.collect(), titles.iter().map(column).collect());
        Self { sheet: Worksheet::new(), rows: 0, formats, number_formats, columns }
    }

    /// The first row is the heading.
    pub fn row(&mut self, values: &[Value]) -> io::Result<()> {
        let (sheet, row, format) = (&mut self.sheet, self.rows, &self.formats[usize::from(self.rows > 0)]);
        for ((place, &value), column) in (0..).zip(values).zip(&mut self.columns) {
            match value {
                Value::Text(text) | Value::Node(_, text) => sheet.write_string_with_format(row, place, text, format),
                Value::Number(number) if number.is_finite() => {
                    let decimals = if number == 0.0 { 0.0 } else { column.digits - 1.0 - number.abs().log10().floor() };
                    let format = &self.number_formats[(decimals as usize).min(MOST_DECIMALS + 1)];
                    column.has_numbers = true;
                    sheet.write_number_with_format(row, place, number, format)
                }
                Value::Count(count) => sheet.write_number_with_format(row, place, count as f64, format),
                Value::Number(_) | Value::Empty => continue,
            }
            .map_err(failure)?;
        }
        self.rows += 1;
        Ok(())
    }

    fn fitted(mut self) -> io::Result<Worksheet> {
        self.sheet.set_freeze_panes(1, 0).map_err(failure)?.set_autofit_max_width(WIDEST_COLUMN).autofit();
        // The fit goes by all the digits that a number has, and not by those that it shows.
        for (place, column) in (0..).zip(&self.columns).filter(|(_, column)| column.has_numbers) {
            self.sheet.set_column_width(place, column.width as f64).map_err(failure)?;
        }
        Ok(self.sheet)
    }

    /// Writes the workbook, with a second sheet if there are `settings`.
    pub fn finish(self, out: &mut dyn Write, settings: &[[String; 2]]) -> io::Result<()> {
        let mut book = Workbook::new();
        // Today's date would make two runs differ.
        let created = ExcelDateTime::from_ymd(2000, 1, 1).map_err(failure)?;
        book.set_properties(&DocProperties::new().set_creation_datetime(&created));
        book.push_worksheet(self.fitted()?);
        if !settings.is_empty() {
            let titles = ["setting", "value"];
            let mut second = Self::new(&titles);
            let rows = settings.iter().map(|row| row.each_ref().map(String::as_str));
            [titles].into_iter().chain(rows).try_for_each(|row| second.row(&row.map(Value::Text)))?;
            second.sheet.set_name(SETTINGS_SHEET).map_err(failure)?;
            book.push_worksheet(second.fitted()?);
        }
        out.write_all(&book.save_to_buffer().map_err(failure)?)
    }
}
