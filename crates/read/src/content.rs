//! What a path holds, once it is unpacked and decoded, and how that is handed to the reader of its format.

use std::path::Path;
use std::sync::Arc;

use hyperlens_graph::Reference::File;
use hyperlens_graph::{Network, Progress, flag_named, message};

use crate::build::builder::Builder;
use crate::bytes::decode::decode;
use crate::bytes::source::{Source, Survey, display_name};
use crate::fault::{Fault, FaultKind, Parsed, count_line_ends};
use crate::formats::{project, samples, workbook};
use crate::options::{Format, Held, ReadOptions};
use crate::report::Report;
use crate::table::node_table::read_node_table;
use crate::table::sieve::{SPARED_BYTES, Sieve};
use crate::table::{self, LinkTable, Table};

/// What a path holds, unpacked and decoded.
pub enum Content {
    /// A workbook's sheet has become tab-separated text.
    Text(String, Format),
    Sample(&'static samples::Sample),
    Project(Vec<u8>),
    Held(Arc<Held>),
}

pub fn load(path: &Path, options: &ReadOptions, report: &mut Report, progress: &dyn Progress) -> Parsed<Content> {
    if let Some((_, held)) = options.held.iter().find(|(name, _)| name == path) {
        return Ok(Content::Held(held.clone()));
    }
    if let Some(sample) = samples::find(path)? {
        return Ok(Content::Sample(sample));
    }
    let mut source = Source::open(path, options.member.as_deref(), report, progress)?;
    let extension = source.extension.clone();
    let bytes = source.load(|head| vet(head, &extension, options, progress), report, progress)?;
    Content::new(bytes, &extension, options, report, progress)
}

/// The text of a table that goes with a network.
pub(crate) fn load_table(path: &Path, report: &mut Report, progress: &dyn Progress) -> Parsed<String> {
    match load_companion(path, report, progress)? {
        Content::Text(text, _) => Ok(text),
        _ => Err(Fault::new("a table is needed here")),
    }
}

/// The same, but it may be a project.
pub(crate) fn load_companion(path: &Path, report: &mut Report, progress: &dyn Progress) -> Parsed<Content> {
    let (options, mut own) = (ReadOptions { format: Some(Format::Table), ..ReadOptions::default() }, Report::default());
    let content = load(path, &options, &mut own, progress)?;
    report.warnings.extend(own.warnings.iter().map(|warning| message![File(display_name(path)), ": ", warning]));
    Ok(content)
}

/// Reads the beginning of a large file on trial, so that one past a limit is refused before the rest is touched.
fn vet(
    head: &[u8],
    extension: &str,
    options: &ReadOptions,
    progress: &dyn Progress,
) -> Parsed<(Survey, Option<Sieve>)> {
    if Format::of_bytes(head)?.is_some() {
        return Ok((Survey::Size, None));
    }
    let head = &head[..head.len().min(SPARED_BYTES)];
    let text = String::from_utf8_lossy(head).replace(['\0', '\u{feff}'], "");
    let format = options.format.map_or_else(|| Format::of_text(&text, extension), Ok)?;
    let mut table = Table::new(&text, options).ok().filter(|_| format == Format::Table);
    let is_list = table.as_ref().is_some_and(|table| table.reads_as_matrix(options) == Ok(false));
    let links = table.as_mut().and_then(|table| LinkTable::new(table, options, false).ok());
    let has_plain_lines = head.contains(&b'\n') && !head.contains(&0);
    let sieve =
        links.as_ref().filter(|_| is_list && has_plain_lines).map_or(Ok(None), |links| Sieve::new(links, options))?;
    let survey = match links.filter(|links| links.ends == [0, 1]) {
        Some(links) => Survey::Links(links.table.dialect.separator),
        None if format.is_by_line() => Survey::Lines,
        None => Survey::Names,
    };
    match Content::Text(text, format).read(options, &mut Builder::new(progress)) {
        Err(fault) if fault.kind != FaultKind::Content => Err(fault),
        _ => Ok((survey, sieve)),
    }
}

impl Content {
    pub fn new(
        bytes: Vec<u8>,
        extension: &str,
        options: &ReadOptions,
        report: &mut Report,
        progress: &dyn Progress,
    ) -> Parsed<Self> {
        match Format::of_bytes(&bytes)?.or(options.format) {
            Some(Format::Project) => Ok(Self::Project(bytes)),
            Some(Format::Workbook) => {
                let text = workbook::sheet_as_text(&bytes, options, report, progress)?;
                Self::of_text(
                    text,
                    options.format.filter(|format| format.is_tabular()).unwrap_or(Format::Workbook),
                    options,
                    report,
                )
            }
            stated => {
                let text = decode(bytes, options.encoding.as_deref(), report)?;
                if text.trim_start().is_empty() {
                    return Err(Fault::new("the file is empty, so it holds no links"));
                }
                let table_flags = options.columns.is_some() || options.separator.is_some();
                match stated.map_or_else(|| Format::of_text(&text, extension), Ok)? {
                    Format::Metis | Format::Sif if stated.is_none() && table_flags => {
                        Ok(Self::Text(text, Format::Table))
                    }
                    format => Self::of_text(text, format, options, report),
                }
            }
        }
    }

    /// A table that is not stated to be an edge list may have another shape.
    fn of_text(text: String, format: Format, options: &ReadOptions, report: &mut Report) -> Parsed<Self> {
        let is_open = format.lists_links() && options.format != Some(Format::Table);
        Ok(Self::Text(if is_open { table::reshaped(text, &options.for_format(format), report)? } else { text }, format))
    }

    /// Gives the network to `builder`, and returns the results if it is a project.
    pub fn read(&self, options: &ReadOptions, builder: &mut Builder) -> Parsed<Option<project::Sections>> {
        builder.heed(options)?;
        if matches!(self, Self::Project(_)) && !options.earlier.is_empty() {
            return Err(Fault::new(
                message!["a project keeps its links as they were first read"; "give ", flag_named("earlier"), " with the network's own file"],
            ));
        }
        let (text, format) = match self {
            Self::Text(text, format) => (text.as_str(), *format),
            Self::Sample(sample) => {
                table::read_links(&sample.links(), &ReadOptions::default(), builder)?;
                builder.report.reading = vec!["built-in sample".to_owned()];
                builder.settle_sides()?;
                let nodes = sample.node_table(|name| builder.find(name).is_some());
                return nodes.map_or(Ok(()), |nodes| read_node_table(&nodes, builder)).map(|()| None);
            }
            Self::Held(held) => return held.read(options, builder).map(|()| None),
            Self::Project(bytes) => return project::read(bytes, builder).map(Some),
        };
        let options = &options.for_format(format);
        builder.report.format = format;
        builder.expected_steps = 3 * count_line_ends(text.as_bytes()) as usize;
        let lists_links = format.lists_links();
        let misplaced = [
            ("columns", options.columns.is_some() && !format.is_tabular() && format != Format::Json),
            ("split", options.split.is_some() && !lists_links),
            ("ignore", !options.ignored.is_empty() && !lists_links && format != Format::AdjacencyList),
        ];
        for (flag, _) in misplaced.into_iter().filter(|flag| flag.1) {
            builder.report.warnings.push(message![flag_named(flag), " does not apply to ", format.description()]);
        }
        (format.reader().read)(text, options, builder)?;
        builder.settle_sides().map(|()| None)
    }

    pub fn into_network(self, options: &ReadOptions, progress: &dyn Progress) -> Parsed<Network> {
        let mut builder = Builder::new(progress);
        self.read(options, &mut builder)?;
        Ok(builder.finish()?.0)
    }
}
