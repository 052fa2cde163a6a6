//! What a file holds and what was guessed about it, for the user to correct.

use std::path::Path;

use hashbrown::HashSet;
use hyperlens_graph::{Link, Message, Progress, Result};

use crate::build::builder::Builder;
use crate::bytes::source::{HEAD_BYTES, Source, display_name};
use crate::content::{Content, load};
use crate::fault::{FaultKind, Parsed};
use crate::formats::samples;
use crate::options::remedy::Remedy;
use crate::options::{Format, ReadOptions};
use crate::report::Report;
use crate::table::{LinkTable, Table};

const SHOWN_ROWS: usize = 50;
const SHOWN_COLUMNS: usize = 64;

/// A number that the links carry.
#[derive(Debug, Clone, PartialEq)]
pub struct LinkColumn {
    pub name: String,
    /// Each link's greatest, ascending. So a test `>=` keeps as many links as there are values that pass it.
    pub values: Vec<f64>,
}

/// How a file reads with some options. Only a table has rows.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Preview {
    /// The first rows, titles and header included, as they are split. They may differ in length.
    pub rows: Vec<Vec<String>>,
    /// Where the data starts in `rows`.
    pub first_data_row: usize,
    /// The name of each column; empty if there is no header.
    pub header: Vec<String>,
    /// A space stands for any run of spaces and tabs.
    pub separator: char,
    /// The columns of the ends, from 0; `None` for a matrix, or if they could not be told.
    pub ends: Option<[usize; 2]>,
    /// The sheets of a workbook.
    pub sheets: Vec<String>,
    /// Why the reading is refused or may be wrong. Empty if it is beyond doubt.
    pub doubts: Vec<Message>,
    pub remedies: Vec<Remedy>,
    /// How it reads before `--where`, if it can be read.
    pub report: Option<Report>,
    pub link_columns: Vec<LinkColumn>,
    /// The columns that could say when a link was seen.
    pub time_columns: Vec<String>,
    /// It is too large to be looked at in full.
    pub is_only_the_top: bool,
}

/// Looks at a file, even a table that [`open`](crate::open) refuses. `None` if there is nothing to choose about it.
pub fn preview(path: &Path, options: &ReadOptions, progress: &dyn Progress) -> Result<Option<Preview>> {
    look(path, options, progress).map_err(|fault| fault.in_file(&display_name(path)))
}

fn look(path: &Path, options: &ReadOptions, progress: &dyn Progress) -> Parsed<Option<Preview>> {
    // A pipe cannot be read twice.
    if let Some(sample) = samples::find(path)? {
        return Ok(Some(survey(&Content::Sample(sample), options, progress)?));
    } else if !path.is_file() && (path.exists() || path == Path::new("-")) {
        return Ok(None);
    }
    let mut report = Report::default();
    let mut source = Source::open(path, options.member.as_deref(), &mut report, progress)?;
    let (mut bytes, extension) = (source.head(progress)?, source.extension);
    let is_lines = |bytes: &[u8]| {
        Format::of_text(&String::from_utf8_lossy(bytes).replace(['\0', '\u{feff}'], ""), &extension)
            .is_ok_and(Format::is_tabular)
    };
    let is_only_the_top =
        bytes.len() >= HEAD_BYTES && Format::of_bytes(&bytes)?.is_none() && is_lines(&bytes[..1 << 20]);
    let content = if is_only_the_top {
        // Cut after a line, and in UTF-16 between two units.
        let end = bytes.iter().rposition(|&byte| byte == b'\n' || byte == b'\r').unwrap_or(0);
        bytes.truncate(if bytes.contains(&0) { end & !1 } else { end });
        Content::new(bytes, &extension, options, &mut report, progress)?
    } else {
        report = Report::default();
        load(path, &ReadOptions { conditions: Vec::new(), ..options.clone() }, &mut report, progress)?
    };
    let mut surveyed = match &content {
        Content::Project(_) | Content::Held(_) => return Ok(None),
        _ => Preview { is_only_the_top, ..survey(&content, options, progress)? },
    };
    if options.time.is_some() && surveyed.report.is_some() {
        let (options, mut builder) = (ReadOptions { weight: None, ..options.of_the_file() }, Builder::new(progress));
        surveyed.doubts.extend(
            content.read(&options, &mut builder).and_then(|_| builder.finish()).err().map(|fault| *fault.cause),
        );
    }
    surveyed.doubts.splice(..0, report.doubts);
    surveyed.remedies.splice(..0, report.remedies);
    let (text, format) = match content {
        Content::Text(text, format) if format.is_tabular() => (text, format),
        _ => return Ok(Some(surveyed)),
    };
    let options = &options.for_format(format);
    let mut table = Table::new(&text, options)?;
    let lists_links = format.lists_links();
    let ends = match table.reads_as_matrix(options) {
        Ok(false) if lists_links => LinkTable::new(&mut table, options, true).map(|links| Some(links.ends)),
        Err(fault) if lists_links => Err(fault),
        _ => Ok(None),
    };
    let refusal = ends.as_ref().err().map(|fault| Message::clone(&fault.cause));
    let mut doubts: Vec<Message> = refusal.into_iter().chain(table.doubts).chain(surveyed.doubts).collect();
    let mut seen = HashSet::new();
    doubts.retain(|doubt| seen.insert(doubt.clone()));
    let rows = table.sample.iter().take(table.first + SHOWN_ROWS);
    Ok(Some(Preview {
        rows: rows.map(|row| row.texts().take(SHOWN_COLUMNS).map(str::to_owned).collect()).collect(),
        first_data_row: table.first,
        separator: table.dialect.separator as char,
        ends: ends.unwrap_or(None),
        sheets: report.sheets,
        doubts,
        header: table.header,
        ..surveyed
    }))
}

/// Reads all links on trial, with every number that they carry.
fn survey(content: &Content, options: &ReadOptions, progress: &dyn Progress) -> Parsed<Preview> {
    let mut builder = Builder::new(progress);
    builder.values.start_survey();
    let read = content.read(&ReadOptions { weight: None, time: None, ..options.of_the_file() }, &mut builder);
    let column = |(name, values): (&String, &Vec<f64>)| {
        let link = |&(a, b): &Link| if options.directed { (a, b) } else { (a.min(b), a.max(b)) };
        let mut valued: Vec<(Link, f64)> = builder.links.rows.iter().map(link).zip(values.iter().copied()).collect();
        valued.retain(|&((a, b), value)| a != b && !value.is_nan());
        let is_mostly_numbers = 2 * valued.len() > builder.links.rows.len();
        valued.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        valued.dedup_by_key(|entry| entry.0);
        let mut values: Vec<f64> = valued.into_iter().map(|entry| entry.1).collect();
        values.sort_unstable_by(f64::total_cmp);
        (is_mostly_numbers && values.first() != values.last()).then(|| LinkColumn { name: name.clone(), values })
    };
    let link_columns: Vec<LinkColumn> = builder.values.surveyed().filter_map(column).collect();
    let numbered = link_columns.iter().map(|column| &column.name).filter(|name| !builder.values.dated.contains(name));
    let time_columns = builder.values.dated.iter().chain(numbered).cloned().collect();
    match read.and_then(|_| builder.finish()) {
        Ok((_, report)) => Ok(Preview {
            doubts: report.doubts.clone(),
            remedies: report.remedies.clone(),
            report: Some(report),
            link_columns,
            time_columns,
            ..Preview::default()
        }),
        Err(fault) if fault.kind == FaultKind::Content => {
            Ok(Preview { doubts: vec![*fault.cause], ..Preview::default() })
        }
        Err(fault) => Err(fault),
    }
}
