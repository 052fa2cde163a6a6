//! Excel workbooks. A sheet becomes tab-separated text, with a line for each row, and is read as any table is.

use std::io::Cursor;

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx};

use super::definition::{Definition, Layout};
use crate::flag::Choice;
use crate::io::fault::{Fault, Parsed, quoted};
use crate::io::source::{self, HEAD_BYTES, Survey};
use crate::io::table::{Table, has_usual_ends, plain, read_links};
use crate::io::{ReadOptions, Report, limits};
use crate::progress::{Progress, proceed};

pub(super) const FORMAT: Definition = Definition::new(Choice::new("xlsx", "Excel workbook"), Layout::Cells, read_links);

type Book<'a> = Xlsx<Cursor<&'a [u8]>>;

/// Excel's own bounds.
const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;
/// A few bytes of a sheet can repeat a long text or skip many cells, so the text needs a bound of its own.
const MAX_TEXT_BYTES: usize = 256 << 20;

fn damaged(error: impl std::fmt::Display) -> Fault {
    Fault::new(format!("the workbook cannot be read ({error}); save it again as .xlsx or .csv"))
}

/// Checks the unpacked size as a stream, since the sizes that an archive declares can lie.
fn check_archive(bytes: &[u8], progress: &dyn Progress) -> Parsed<()> {
    let mut archive = zip::ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
    if archive.index_for_name("xl/workbook.xml").is_none() && archive.index_for_name("_rels/.rels").is_none() {
        return Err(Fault::new("it is a zip archive and no .xlsx workbook; unpack it, or save it as .xlsx or .csv"));
    }
    limits::check_size(archive.decompressed_size().map_or(0, |size| size.try_into().unwrap_or(u64::MAX)))?;
    let mut unpacked = 0;
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let survey = if entry.size() > HEAD_BYTES as u64 { Survey::Names } else { Survey::Size };
        unpacked += source::measure(entry, survey, progress)?.0;
        limits::check_size(unpacked)?;
    }
    Ok(())
}

/// The sheet that `options` names, or else the one that looks most like links. `report` gets the names of all.
pub(in crate::io) fn sheet_as_text(
    bytes: &[u8],
    options: &ReadOptions,
    report: &mut Report,
    progress: &dyn Progress,
) -> Parsed<String> {
    check_archive(bytes, progress)?;
    let mut book: Book = Xlsx::new(Cursor::new(bytes)).map_err(damaged)?;
    let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    let (names, visible): (Vec<String>, Vec<bool>) =
        sheets.map(|sheet| (sheet.name.clone(), sheet.visible == SheetVisible::Visible)).unzip();
    let listed = || names.iter().map(|name| quoted(name)).collect::<Vec<_>>().join(", ");
    let chosen = if let Some(wanted) = &options.sheet {
        let named = names.iter().position(|name| name.to_lowercase() == wanted.to_lowercase());
        let numbered = || wanted.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < names.len());
        let unknown = || Fault::new(format!("there is no sheet {}; --sheet takes one of {}", quoted(wanted), listed()));
        named.or_else(numbered).ok_or_else(unknown)?
    } else {
        let mut promise = Vec::new();
        for (name, &visible) in names.iter().zip(&visible) {
            promise.push(if visible { promise_of(name, &sheet_text(&mut book, name, 40, progress)?)? } else { 0 });
        }
        let best = promise.iter().copied().max().ok_or_else(|| Fault::new("the workbook has no sheet"))?;
        let chosen = promise.iter().position(|&promise| promise == best).unwrap_or(0);
        if promise.iter().filter(|&&other| other > 0 && other >= best.min(2)).count() > 1 {
            report.doubts.push(format!(
                "of the sheets {}, {} was read; pick with --sheet",
                listed(),
                quoted(&names[chosen])
            ));
        }
        chosen
    };
    report.reading.push(format!("sheet {}", quoted(&names[chosen])));
    let text = sheet_text(&mut book, &names[chosen], MAX_ROWS, progress)?;
    report.sheets = names;
    Ok(text)
}

/// 0 for a sheet without two columns, 1 for any table, and more if its header or its name speaks of links.
fn promise_of(name: &str, text: &str) -> Parsed<u8> {
    let table = Table::new(text, &ReadOptions { separator: Some('\t'), ..ReadOptions::default() })?;
    let named = ["edge", "link", "interaction"].iter().any(|word| plain(name).contains(word));
    let is_table = table.sample.iter().any(|row| row.filled().count() >= 2);
    Ok(u8::from(is_table) * (1 + u8::from(named) + 2 * u8::from(table.sample.iter().any(has_usual_ends))))
}

fn sheet_text(book: &mut Book, name: &str, rows: u32, progress: &dyn Progress) -> Parsed<String> {
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    let mut text = String::new();
    let (mut line, mut tabs, mut widest) = (0, 0, 1);
    let mut previous = None;
    while let Some(cell) = cells.next_cell().map_err(damaged)? {
        let (row, column) = cell.get_position();
        if previous.replace((row, column)) >= Some((row, column)) || row >= MAX_ROWS || column >= MAX_COLUMNS {
            return Err(damaged("its cells are out of order"));
        }
        let value = cell_text(cell.get_value());
        if row >= rows {
            break;
        } else if value.is_empty() {
            continue;
        }
        if row > line {
            proceed(progress)?;
            text.extend((tabs..widest).map(|_| '\t').chain((line..row).map(|_| '\n')));
            (line, tabs) = (row, 0);
        }
        text.extend((tabs..column).map(|_| '\t'));
        text.push_str(&value);
        (tabs, widest) = (column, widest.max(column.min(64)));
        if text.len() > MAX_TEXT_BYTES {
            return Err(Fault::limit("the sheet is past the limit of 256 MiB of text; save it as .csv"));
        }
    }
    text.extend((tabs..widest).map(|_| '\t'));
    Ok(text)
}

fn cell_text(value: &DataRef) -> String {
    let text = match value {
        DataRef::Int(number) => return number.to_string(),
        DataRef::Float(number) => return number.to_string(),
        DataRef::Bool(truth) => return truth.to_string().to_uppercase(),
        DataRef::DateTime(moment) => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            return format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}").replace(" 00:00:00", "");
        }
        DataRef::Error(_) => return "#N/A".to_owned(),
        DataRef::Empty => "",
        DataRef::SharedString(text) => text.trim(),
        DataRef::String(text) | DataRef::DateTimeIso(text) | DataRef::DurationIso(text) => text.trim(),
    };
    let special = text.contains(['\t', '\n', '\r', '"']) || text.contains(" # ") || text.starts_with(['{', '\'']);
    if special { format!("\"{}\"", text.replace('"', "\"\"").replace(['\n', '\r'], " ")) } else { text.to_owned() }
}
