//! The sheets of .xlsx, .xls and .ods files, each as tab-separated text with a line for each row.

use std::collections::BTreeMap;
use std::io::{BufReader, Cursor, Read};

use calamine::{Data, Dimensions, Ods, Range, Reader, SheetType, SheetVisible, Xls, XlsOptions, Xlsx};
use hashbrown::HashMap;
use hyperlens_graph::{Progress, message, proceed, require_memory};
use quick_xml::events::Event;
use zip::ZipArchive;

use crate::bytes::packing::{is_open_document, is_workbook};
use crate::bytes::source::{self, HEAD_BYTES, StreamCheck};
use crate::fault::{Fault, Parsed, fault};
use crate::limits::{self, declared_count};

pub(crate) const XLS_MAGIC: &[u8] = b"\xd0\xcf\x11\xe0";
/// Excel's own bounds.
pub(super) const MAX_ROWS: u32 = 1 << 20;
const MAX_COLUMNS: u32 = 1 << 14;
/// A few bytes of a sheet can repeat a long text or skip many cells, so the text needs a bound of its own.
const MAX_TEXT_BYTES: usize = 256 << 20;
/// The most cells in an .xls or .ods file. These are held whole, so the empty cells among the filled ones count.
const MAX_CELLS: u64 = 10_000_000;
/// The memory for one such cell. Its value is copied as the sheet is put together, in lists that grow by doubling.
const BYTES_PER_CELL: u64 = 200;

pub(super) fn damaged(error: impl std::fmt::Display) -> Fault {
    fault!["the workbook cannot be read ({error})"; "save it again as .xlsx or .csv, with no password"]
}

fn too_much_text() -> Fault {
    Fault::limit(message!["the workbook is past the limit of 256 MiB of text"; "save it as .csv"])
}

pub(super) enum Book<'a> {
    Xlsx(Box<Xlsx<Cursor<&'a [u8]>>>),
    Whole(Vec<Sheet>),
}

pub(super) struct Sheet {
    name: String,
    is_visible: bool,
    cells: Range<Data>,
    merged: Vec<Dimensions>,
}

impl<'a> Book<'a> {
    pub fn open(bytes: &'a [u8], progress: &dyn Progress) -> Parsed<Self> {
        if bytes.starts_with(XLS_MAGIC) {
            // A cell takes ten bytes or more in the file.
            limits::check_room((BYTES_PER_CELL * MAX_CELLS.min(bytes.len() as u64 / 10)) as f64)?;
            let mut options = XlsOptions::default();
            options.max_cells = MAX_CELLS as usize;
            let book = Xls::new_with_options(Cursor::new(bytes), options).map_err(damaged)?;
            return Self::whole(book, |book, name| book.merge_cells_by_sheet_name(name).unwrap_or_default());
        }
        let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(damaged)?;
        if !is_workbook(&archive) {
            return Err(fault!["it is a zip archive that has been packed again"; "unpack it once"]);
        }
        check_archive(&mut archive, progress)?;
        if is_open_document(&archive) {
            let merged = survey_open_document(archive.by_name("content.xml").map_err(damaged)?, progress)?;
            let of_sheet = |name: &str| merged.iter().filter(|range| range.0 == name).map(|range| range.1).collect();
            return Self::whole(Ods::new(Cursor::new(bytes)).map_err(damaged)?, |_, name| of_sheet(name));
        }
        Ok(Self::Xlsx(Box::new(Xlsx::new(Cursor::new(bytes)).map_err(damaged)?)))
    }

    fn whole<R: Reader<Cursor<&'a [u8]>, Error: std::fmt::Display>>(
        mut book: R,
        merged: impl Fn(&R, &str) -> Vec<Dimensions>,
    ) -> Parsed<Self> {
        let read = worksheets(&book).into_iter().map(|(name, is_visible)| {
            book.worksheet_range(&name).map(|cells| Sheet { merged: merged(&book, &name), name, is_visible, cells })
        });
        read.collect::<Result<_, _>>().map(Self::Whole).map_err(damaged)
    }

    /// The name of each sheet, and whether it is visible.
    pub fn sheets(&self) -> Vec<(String, bool)> {
        match self {
            Self::Xlsx(book) => worksheets(&**book),
            Self::Whole(sheets) => sheets.iter().map(|sheet| (sheet.name.clone(), sheet.is_visible)).collect(),
        }
    }

    /// The first `rows` of a sheet.
    pub fn text(&mut self, name: &str, rows: u32, progress: &dyn Progress) -> Parsed<String> {
        let (text, merged, spanned) = Default::default();
        let mut lines = Lines { text, line: 0, tabs: 0, widest: 1, previous: None, merged, spanned, progress };
        match self {
            Self::Xlsx(book) => {
                if rows == MAX_ROWS {
                    lines.set_merged(&book.merge_cells_by_sheet_name(name).map_err(damaged)?);
                }
                let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
                while let Some((cell, style)) = cells.next_cell_with_style_id().map_err(damaged)? {
                    if cell.get_position().0 >= rows && rows < MAX_ROWS {
                        break;
                    }
                    let format = cells.styles().get(style).and_then(|style| style.number_format.as_ref());
                    let text = cell_text(&cell.get_value().clone().into());
                    lines.add(cell.get_position(), &padded(text, format.map_or("", |format| &format.format_code)))?;
                }
            }
            Self::Whole(sheets) => {
                for Sheet { cells, merged, .. } in sheets.iter().filter(|sheet| sheet.name == name).take(1) {
                    lines.set_merged(merged);
                    let (top, left) = cells.start().unwrap_or_default();
                    let is_wanted = |row: usize| top + (row as u32) < rows || rows == MAX_ROWS;
                    for (row, column, value) in cells.used_cells().take_while(|cell| is_wanted(cell.0)) {
                        lines.add((top + row as u32, left + column as u32), &cell_text(value))?;
                    }
                }
            }
        }
        lines.put_spanned_before((lines.line + 1, 0))?;
        lines.text.extend((lines.tabs..lines.widest).map(|_| '\t'));
        Ok(lines.text)
    }
}

fn worksheets<'a>(book: &impl Reader<Cursor<&'a [u8]>>) -> Vec<(String, bool)> {
    let sheets = book.sheets_metadata().iter().filter(|sheet| sheet.typ == SheetType::WorkSheet);
    sheets.map(|sheet| (sheet.name.clone(), sheet.visible == SheetVisible::Visible)).collect()
}

/// Checks the unpacked size as a stream, since the sizes that an archive declares can lie.
fn check_archive(archive: &mut ZipArchive<Cursor<&[u8]>>, progress: &dyn Progress) -> Parsed<()> {
    limits::check_size(archive.decompressed_size().map_or(0, |size| size.try_into().unwrap_or(u64::MAX)))?;
    let (mut unpacked, mut held) = (0, 0);
    for index in 0..archive.len() {
        let entry = archive.by_index(index).map_err(damaged)?;
        let name = entry.name_raw().to_ascii_lowercase();
        // The sheets are streamed, and pictures are not read.
        let is_held = name.ends_with(b"sharedstrings.xml") || name.ends_with(b"styles.xml");
        let check = if entry.size() > HEAD_BYTES as u64 { StreamCheck::Names } else { StreamCheck::Size };
        let most = if is_held { MAX_TEXT_BYTES as u64 + 1 } else { u64::MAX };
        let length = source::measure(entry.take(most), check, progress)?.0;
        (unpacked, held) = (unpacked + length, held + if is_held { length } else { 0 });
        limits::check_size(unpacked)?;
        if held > MAX_TEXT_BYTES as u64 {
            return Err(too_much_text());
        }
    }
    // The five bytes of an empty text become a string of 24, in a list that grows by doubling.
    Ok(require_memory(10.0 * held as f64, "the text of this workbook", || "save it as .csv")?)
}

/// Checks the size of an .ods file before it is loaded, as it can repeat a row or a cell a million times.
/// Returns its merged cells, each with the name of its sheet, which the crate that loads it leaves out.
fn survey_open_document(content: impl Read, progress: &dyn Progress) -> Parsed<Vec<(String, Dimensions)>> {
    let (mut reader, mut buffer) = (quick_xml::Reader::from_reader(BufReader::new(content)), Vec::new());
    reader.config_mut().expand_empty_elements = true;
    // Where the open row and cell end, how often each is repeated, and the corner of the sheet's filled cells.
    let (mut end, mut repeats, mut corner) = ([0u64; 2], [1u64; 2], [0u64; 2]);
    let (mut earlier_cells, mut bytes, mut sheet, mut merged) = (0u64, 0u64, String::new(), Vec::new());
    loop {
        buffer.clear();
        let event = reader.read_event_into(&mut buffer).map_err(damaged)?;
        let mut length = 0;
        match &event {
            Event::Eof => {
                let cells = corner[0] * corner[1] + earlier_cells;
                return limits::check_room((BYTES_PER_CELL * cells + 2 * bytes) as f64).map(|()| merged);
            }
            Event::Text(text) => length = text.len() as u64,
            Event::Start(tag) => {
                let value =
                    |key: &str| tag.attributes().flatten().find(|found| found.key.0 == key).map(|found| found.value);
                let count = |key: &str| value(key).and_then(|text| declared_count(&text)).unwrap_or(1);
                match tag.name().0 {
                    "table:table" => {
                        sheet = value("table:name").unwrap_or_default().into_owned();
                        (earlier_cells, end, corner) = (earlier_cells + corner[0] * corner[1], [0; 2], [0; 2])
                    }
                    "table:table-row" => {
                        proceed(progress)?;
                        repeats = [count("table:number-rows-repeated"), 1];
                        end = [end[0].saturating_add(repeats[0]), 0];
                    }
                    "table:table-cell" | "table:covered-table-cell" => {
                        let (start, rows) =
                            ((end[0].saturating_sub(1) as u32, end[1] as u32), count("table:number-rows-spanned"));
                        if rows > 1 && merged.len() < MAX_ROWS as usize {
                            merged.push((
                                sheet.clone(),
                                Dimensions::new(start, (start.0.saturating_add(rows as u32 - 1), start.1)),
                            ));
                        }
                        repeats[1] = count("table:number-columns-repeated");
                        end[1] = end[1].saturating_add(repeats[1]);
                        let is_content = |key: &str| key.starts_with("office:") || key == "table:formula";
                        if tag.attributes().flatten().any(|found| is_content(found.key.0)) {
                            (corner, length) = ([end[0], corner[1].max(end[1])], tag.len() as u64 / 4);
                        }
                    }
                    "text:s" => length = count("text:c"),
                    _ => {}
                }
            }
            _ => {}
        }
        bytes = bytes.saturating_add(length.saturating_mul(repeats[0]).saturating_mul(repeats[1]));
        if corner[0].saturating_mul(corner[1]).saturating_add(earlier_cells) > MAX_CELLS {
            return Err(Fault::limit(message!["the workbook is past the limit of 10 million cells";
                "save it as .xlsx or .csv"]));
        } else if bytes > MAX_TEXT_BYTES as u64 {
            return Err(too_much_text());
        }
    }
}

/// A sheet's text so far.
struct Lines<'p> {
    text: String,
    line: u32,
    tabs: u32,
    widest: u32,
    previous: Option<(u32, u32)>,
    /// The last row of each merged cell that spans rows, by the row and the column that it starts in.
    merged: HashMap<(u32, u32), u32>,
    /// For each merged cell that is under way, by the next place that it covers: its text and its last row.
    spanned: BTreeMap<(u32, u32), (String, u32)>,
    progress: &'p dyn Progress,
}

impl Lines<'_> {
    fn set_merged(&mut self, ranges: &[Dimensions]) {
        self.merged =
            ranges.iter().filter(|range| range.end.0 > range.start.0).map(|range| (range.start, range.end.0)).collect();
    }

    /// Repeats each merged cell on the rows that it spans, up to `place`.
    fn put_spanned_before(&mut self, place: (u32, u32)) -> Parsed<()> {
        while let Some(next) = self.spanned.first_entry().filter(|next| *next.key() < place) {
            let ((row, column), (value, last_row)) = next.remove_entry();
            self.put((row, column), &value)?;
            self.spanned.extend((row < last_row).then_some(((row + 1, column), (value, last_row))));
        }
        Ok(())
    }

    fn add(&mut self, (row, column): (u32, u32), value: &str) -> Parsed<()> {
        if self.previous.replace((row, column)) >= Some((row, column)) || row >= MAX_ROWS || column >= MAX_COLUMNS {
            return Err(damaged("its cells are out of order"));
        } else if value.is_empty() {
            return Ok(());
        }
        self.put_spanned_before((row, column))?;
        // Some programs keep a hidden value under a merged cell. It takes the place of the repeated one.
        self.spanned.remove(&(row, column));
        if let Some(&last_row) = self.merged.get(&(row, column)) {
            self.spanned.insert((row + 1, column), (value.into(), last_row));
        }
        self.put((row, column), value)
    }

    fn put(&mut self, (row, column): (u32, u32), value: &str) -> Parsed<()> {
        let needed = (row - self.line + self.widest + column) as usize + value.len();
        if needed > self.text.capacity() - self.text.len() {
            limits::check_room(self.text.capacity().max(needed) as f64)?;
        }
        if row > self.line {
            proceed(self.progress)?;
            self.text.extend((self.tabs..self.widest).map(|_| '\t').chain((self.line..row).map(|_| '\n')));
            (self.line, self.tabs) = (row, 0);
        }
        self.text.extend((self.tabs..column).map(|_| '\t'));
        self.text.push_str(value);
        (self.tabs, self.widest) = (column, self.widest.max(column.min(64)));
        if self.text.len() > MAX_TEXT_BYTES { Err(too_much_text()) } else { Ok(()) }
    }
}

/// A whole number under a format such as `00000` is an id, and keeps the zeros that the sheet shows.
fn padded(text: String, format: &str) -> String {
    let pads = format.len() <= 32 && format.bytes().all(|byte| byte == b'0');
    let is_whole = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    if pads && is_whole { format!("{text:0>width$}", width = format.len()) } else { text }
}

fn cell_text(value: &Data) -> String {
    let text = match value {
        Data::Int(number) => return number.to_string(),
        Data::Float(number) => return number.to_string(),
        Data::Bool(truth) => return truth.to_string().to_uppercase(),
        Data::DateTime(moment) => {
            let (year, month, day, hour, minute, second, _) = moment.to_ymd_hms_milli();
            return format!("{year}-{month:02}-{day:02} {hour:02}:{minute:02}:{second:02}").replace(" 00:00:00", "");
        }
        Data::Error(_) => return "#N/A".to_owned(),
        Data::Empty => "",
        Data::String(text) | Data::DateTimeIso(text) | Data::DurationIso(text) => text.trim(),
    };
    let special = text.contains(['\t', '\n', '\r', '"']) || text.contains(" # ") || text.starts_with(['{', '\'']);
    if special { format!("\"{}\"", text.replace('"', "\"\"").replace(['\n', '\r'], " ")) } else { text.to_owned() }
}
