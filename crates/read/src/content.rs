//! Loads what a path holds, and hands it to the reader of its format.

use std::path::Path;
use std::sync::Arc;

use hyperlens_graph::Reference::File;
use hyperlens_graph::{Network, Progress, flag_named, message};

use crate::build::builder::Builder;
use crate::bytes::decode::decode;
use crate::bytes::source::{Plan, Source, StreamCheck};
use crate::fault::{Fault, FaultKind, Parsed, count_line_ends, display_name, fault};
use crate::formats::{project, samples, workbook};
use crate::limits;
use crate::options::{Format, InMemoryFile, InMemoryFiles, ReadOptions};
use crate::report::Report;
use crate::table::node_table::read_node_table;
use crate::table::readings::{self, Context, network_score};
use crate::table::sieve::{SPARED_BYTES, Sieve};
use crate::table::{self, Table};

/// What a path holds, unpacked and decoded.
pub enum Content {
    /// Text, with the format that it came in. A workbook's sheet has become tab-separated text.
    Text(String, Format),
    Sample(&'static samples::Sample),
    Project(Vec<u8>),
    InMemory(Arc<InMemoryFile>),
}

pub fn load(path: &Path, options: &ReadOptions, report: &mut Report, progress: &dyn Progress) -> Parsed<Content> {
    if let Some((_, file)) = options.in_memory.iter().find(|(name, _)| name == path) {
        return Ok(Content::InMemory(file.clone()));
    }
    if let Some(sample) = samples::find(path)? {
        return Ok(Content::Sample(sample));
    }
    load_source(open_source(path, options, report, progress)?, options, report, progress)
}

pub fn open_source(path: &Path, options: &ReadOptions, report: &mut Report, progress: &dyn Progress) -> Parsed<Source> {
    Source::open(path, options.member.as_deref(), score_head, report, progress)
}

/// How much the top of a file looks like a network, in the points of a table's readings.
fn score_head(head: &[u8], extension: &str) -> f64 {
    let options = ReadOptions::default();
    match head_as_text(head, extension, &options) {
        Ok(Some((text, Format::Table))) => network_score(&text, &options),
        // A workbook or JSON may hold anything, but the other formats are made for networks.
        Ok(None | Some((_, Format::Json))) => 4.0,
        Ok(Some(_)) => 16.0,
        Err(_) => -16.0,
    }
}

pub fn load_source(
    mut source: Source,
    options: &ReadOptions,
    report: &mut Report,
    progress: &dyn Progress,
) -> Parsed<Content> {
    let extension = source.extension.clone();
    let bytes = source.load(|head| inspect_head(head, &extension, options, progress), report, progress)?;
    Content::new(bytes, &extension, options, report, progress)
}

/// Loads a file that goes with a network, which is a table or a project. Its warnings get the file's name.
pub(crate) fn load_companion(
    path: &Path,
    in_memory: &InMemoryFiles,
    report: &mut Report,
    progress: &dyn Progress,
) -> Parsed<Content> {
    let options = ReadOptions { format: Some(Format::Table), in_memory: in_memory.clone(), ..ReadOptions::default() };
    let mut own = Report::default();
    let content = load(path, &options, &mut own, progress)?;
    report.warnings.extend(own.warnings.iter().map(|warning| message![File(display_name(path)), ": ", warning]));
    Ok(content)
}

/// The top of a large file as roughly decoded text, with its format. `None` if the file is not text.
pub fn head_as_text(head: &[u8], extension: &str, options: &ReadOptions) -> Parsed<Option<(String, Format)>> {
    if Format::of_bytes(head)?.is_some() {
        return Ok(None);
    }
    let text = String::from_utf8_lossy(&head[..head.len().min(SPARED_BYTES)]).replace(['\0', '\u{feff}'], "");
    let format = options.format.map_or_else(|| Format::of_text(&text, extension), Ok)?;
    Ok(Some((text, format)))
}

/// Parses the beginning of a large file, so that one past a limit is refused before the rest is loaded. Returns what to
/// check in the rest, and the filter for its rows if `--where` can be applied as it streams.
fn inspect_head(head: &[u8], extension: &str, options: &ReadOptions, progress: &dyn Progress) -> Parsed<Plan> {
    let Some((text, format)) = head_as_text(head, extension, options)? else { return Ok((StreamCheck::Size, None)) };
    let mut table = Table::new(&text, options).ok().filter(|_| format == Format::Table);
    let reading = table.as_mut().and_then(|table| readings::choose(table, Context::of(options)).ok());
    let list = table.as_ref().zip(reading.as_ref().and_then(|reading| reading.as_list()));
    let top = &head[..head.len().min(SPARED_BYTES)];
    let can_filter = top.contains(&b'\n') && !top.contains(&0);
    let sieve = list.filter(|_| can_filter).map_or(Ok(None), |(table, list)| Sieve::new(table, list.ends, options))?;
    let check = match list.filter(|(_, list)| list.ends == [0, 1]) {
        Some((table, _)) => StreamCheck::Links(table.dialect.separator),
        None if format.is_by_line() => StreamCheck::Lines,
        None => StreamCheck::Names,
    };
    match Content::Text(text, format).read(options, &mut Builder::new(progress)) {
        Err(fault) if fault.kind != FaultKind::Content => Err(fault),
        _ => Ok((check, sieve)),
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
                limits::check_room(limits::COPIES_OF_CONTENT * text.len() as f64)?;
                let format = options.format.filter(|format| format.is_tabular()).unwrap_or(Format::Workbook);
                Self::of_text(text, format, options, report)
            }
            stated => {
                let text = decode(bytes, options.encoding.as_deref(), report)?;
                if text.trim_start().is_empty() {
                    return Err(Fault::new("the file is empty, so it holds no links"));
                }
                let must_be_table = stated.is_none() && (options.columns.is_some() || options.separator.is_some());
                match stated.map_or_else(|| Format::of_text(&text, extension), Ok)? {
                    Format::Metis | Format::Sif if must_be_table => Ok(Self::Text(text, Format::Table)),
                    format => Self::of_text(text, format, options, report),
                }
            }
        }
    }

    /// Reshapes a table into a plain list of links, unless the user has said that it is one.
    fn of_text(text: String, format: Format, options: &ReadOptions, report: &mut Report) -> Parsed<Self> {
        let may_reshape = format.lists_links() && options.format != Some(Format::Table);
        let text = if may_reshape { table::reshaped(text, &options.for_format(format), report)? } else { text };
        Ok(Self::Text(text, format))
    }

    /// Gives the network to `builder`. For a project, it returns the other sections.
    pub fn read(&self, options: &ReadOptions, builder: &mut Builder) -> Parsed<Option<project::Sections>> {
        builder.configure(options)?;
        if matches!(self, Self::Project(_)) && !options.earlier.is_empty() {
            return Err(fault!["a project keeps its links as they were first read";
                "give ", flag_named("earlier"), " with the network's own file"]);
        }
        if matches!(self, Self::Project(_)) && options.previous.is_some() {
            return Err(fault!["this is a project, and not a new release"; "give the network's own file"]);
        }
        let (text, format) = match self {
            Self::Text(text, format) => (text.as_str(), *format),
            Self::Sample(sample) => {
                table::read_text(&sample.links(), &ReadOptions::default(), builder)?;
                builder.report.reading = vec!["built-in sample".to_owned()];
                builder.settle_sides()?;
                let nodes = sample.node_table(|name| builder.find(name).is_some());
                let read = |nodes: String| {
                    read_node_table(Table::new(&nodes, &ReadOptions::default())?, "the sample", false, builder)
                };
                return nodes.map_or(Ok(()), read).map(|()| None);
            }
            Self::InMemory(file) => return file.read(options, builder).map(|()| None),
            Self::Project(bytes) => return project::read(bytes, builder).map(Some),
        };
        let options = &options.for_format(format);
        builder.report.format = format;
        builder.expected_steps = 3 * count_line_ends(text.as_bytes()) as usize;
        let lists_links = format.lists_links();
        let misplaced = [
            ("columns", options.columns.is_some() && !format.is_tabular() && format != Format::Json),
            ("split", options.split.is_some() && !lists_links),
            ("ignore", !options.ignored.is_empty() && !format.is_tabular()),
        ];
        for (flag, _) in misplaced.into_iter().filter(|flag| flag.1) {
            builder.report.warn(message![flag_named(flag), " does not apply to ", format.description()]);
        }
        (format.reader().read)(text, options, builder)?;
        builder.settle_sides().map(|()| None)
    }

    /// Its rows and columns, if it has any, and the options as they apply to those.
    pub fn table(&self, options: &ReadOptions) -> Parsed<Option<(Table<'_>, ReadOptions)>> {
        Ok(match self {
            Self::Text(text, format) if format.is_tabular() => {
                let options = options.for_format(*format);
                Some((Table::new(text, &options)?, options))
            }
            Self::InMemory(file) => match &**file {
                InMemoryFile::Table(columns) => Some((Table::of_columns(columns)?, options.clone())),
                InMemoryFile::Listing(_) => None,
            },
            _ => None,
        })
    }

    /// The table that a file beside a network has to be.
    pub fn companion_table(&self) -> Parsed<Table<'_>> {
        Ok(self.table(&ReadOptions::default())?.ok_or_else(|| Fault::new("a table is needed here"))?.0)
    }

    pub fn network(&self, options: &ReadOptions, progress: &dyn Progress) -> Parsed<Network> {
        let mut builder = Builder::new(progress);
        self.read(options, &mut builder)?;
        Ok(builder.finish()?.0)
    }
}
