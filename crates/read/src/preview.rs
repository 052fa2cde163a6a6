//! What a file holds and what was guessed about it, for the user to correct.

use std::path::Path;

use hyperlens_graph::{Link, Message, Progress, Result};

use crate::build::builder::Builder;
use crate::bytes::source::HEAD_BYTES;
use crate::content::{Content, head_as_text, load_source, open_source};
use crate::fault::{FaultKind, Parsed};
use crate::formats::samples;
use crate::options::ReadOptions;
use crate::question::Question;
use crate::report::Report;
use crate::table::readings::{self, Context};

const SHOWN_ROWS: usize = 50;
const SHOWN_COLUMNS: usize = 64;

/// A number that the links carry.
#[derive(Debug, Clone, PartialEq)]
pub struct LinkColumn {
    pub name: String,
    /// The greatest value of each link, ascending. A test `>=` keeps as many links as there are values that pass it.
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
    /// The sheets of a workbook.
    pub sheets: Vec<String>,
    /// Why the file cannot be read in this way, if it cannot.
    pub refusal: Option<Message>,
    /// The guesses that may be wrong, or that changed the data.
    pub questions: Vec<Question>,
    /// The report of the reading. If only its weights, times or tests are refused, it is that of a reading without
    /// them.
    pub report: Option<Report>,
    pub link_columns: Vec<LinkColumn>,
    /// The columns that could say when a link was seen.
    pub time_columns: Vec<String>,
    /// The values of the links that could give their kinds.
    pub kind_columns: Vec<String>,
    /// The attributes that the file itself gives its nodes.
    pub node_attributes: Vec<String>,
    /// Only the top of the file was read, because it is large.
    pub is_only_the_top: bool,
}

/// Previews a file, even a table that [`open`](crate::open) refuses. `None` for a project or a pipe.
pub fn preview(path: &Path, options: &ReadOptions, progress: &dyn Progress) -> Result<Option<Preview>> {
    preview_file(path, options, progress).map_err(|fault| fault.in_path(path))
}

fn preview_file(path: &Path, options: &ReadOptions, progress: &dyn Progress) -> Parsed<Option<Preview>> {
    if let Some(sample) = samples::find(path)? {
        return Ok(Some(survey(&Content::Sample(sample), options, progress)?));
    } else if !path.is_file() && (path.exists() || path == Path::new("-")) {
        // A pipe can be read only once.
        return Ok(None);
    }
    let mut report = Report::default();
    let mut source = open_source(path, options, &mut report, progress)?;
    let mut bytes = source.head(progress)?;
    let is_whole = bytes.len() < HEAD_BYTES;
    let is_only_the_top =
        !is_whole && head_as_text(&bytes, &source.extension, options)?.is_some_and(|head| head.1.is_tabular());
    if is_only_the_top {
        // The cut comes at a line end, and in UTF-16 between two code units.
        let end = bytes.iter().rposition(|&byte| byte == b'\n' || byte == b'\r').unwrap_or(0);
        bytes.truncate(if bytes.contains(&0) { end & !1 } else { end });
    }
    let content = match is_whole || is_only_the_top {
        true => Content::new(bytes, &source.extension, options, &mut report, progress)?,
        false => load_source(source, options, &mut report, progress)?,
    };
    if matches!(content, Content::Project(_)) {
        return Ok(None);
    }
    let mut surveyed = Preview { is_only_the_top, ..survey(&content, options, progress)? };
    // The survey keeps every row and uses no value, so the file is read again if the options do.
    if (options.time.is_some() || options.weight.is_some() || options.types.is_some() || !options.conditions.is_empty())
        && surveyed.report.is_some()
    {
        let mut builder = Builder::new(progress);
        match content.read(&options.without_companions(), &mut builder).and_then(|_| builder.finish()) {
            Ok((_, report)) => (surveyed.questions, surveyed.report) = (report.questions.clone(), Some(report)),
            Err(fault) => surveyed.refusal = Some(fault.into_message()),
        }
    }
    surveyed.questions.splice(..0, report.questions);
    let Some((mut table, options)) = content.table(options)? else { return Ok(Some(surveyed)) };
    // Choosing a reading finds the header. If the table is refused, its questions may be what helps.
    _ = readings::choose(&mut table, Context::of(&options));
    surveyed.questions.extend(table.report.questions.into_iter().filter(|_| surveyed.report.is_none()));
    let rows = table.sample.iter().take(table.first + SHOWN_ROWS);
    Ok(Some(Preview {
        rows: rows.map(|row| row.texts().take(SHOWN_COLUMNS).map(str::to_owned).collect()).collect(),
        first_data_row: table.first,
        separator: table.dialect.separator as char,
        sheets: report.sheets,
        header: table.header,
        ..surveyed
    }))
}

/// Reads all links without filtering them, to collect every number that they carry.
fn survey(content: &Content, options: &ReadOptions, progress: &dyn Progress) -> Parsed<Preview> {
    let mut builder = Builder::new(progress);
    builder.values.start_survey(options);
    let read = content
        .read(&ReadOptions { weight: None, time: None, types: None, ..options.without_companions() }, &mut builder);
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
    let kind_columns = builder.values.surveyed().map(|(name, _)| name.clone()).collect();
    let (network, report) = match read.and_then(|_| builder.finish()) {
        Ok(read) => read,
        Err(fault) if fault.kind != FaultKind::Content => return Err(fault),
        Err(fault) => return Ok(Preview { refusal: Some(fault.into_message()), ..Preview::default() }),
    };
    Ok(Preview {
        questions: report.questions.clone(),
        report: Some(report),
        link_columns,
        time_columns,
        kind_columns,
        node_attributes: network.attributes.into_iter().map(|attribute| attribute.name).collect(),
        ..Preview::default()
    })
}
