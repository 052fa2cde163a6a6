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
use crate::options::{Format, InMemoryFile, ReadOptions};
use crate::report::Report;
use crate::table::node_table::read_node_table;
use crate::table::sieve::{SPARED_BYTES, Sieve};
use crate::table::{self, LinkTable, Table};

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
    load_source(Source::open(path, options.member.as_deref(), report, progress)?, options, report, progress)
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

/// Loads the text of a table that goes with a network, such as a node table.
pub(crate) fn load_table(path: &Path, report: &mut Report, progress: &dyn Progress) -> Parsed<String> {
    match load_companion(path, report, progress)? {
        Content::Text(text, _) => Ok(text),
        _ => Err(Fault::new("a table is needed here")),
    }
}

/// Loads a file that goes with a network, which is a table or a project. Its warnings get the file's name.
pub(crate) fn load_companion(path: &Path, report: &mut Report, progress: &dyn Progress) -> Parsed<Content> {
    let (options, mut own) = (ReadOptions { format: Some(Format::Table), ..ReadOptions::default() }, Report::default());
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
    let is_list = table.as_ref().is_some_and(|table| table.reads_as_matrix(options) == Ok(false));
    let links = table.as_mut().and_then(|table| LinkTable::new(table, options, false).ok());
    let top = &head[..head.len().min(SPARED_BYTES)];
    let can_filter = is_list && top.contains(&b'\n') && !top.contains(&0);
    let sieve = links.as_ref().filter(|_| can_filter).map_or(Ok(None), |links| Sieve::new(links, options))?;
    let check = match links.filter(|links| links.ends == [0, 1]) {
        Some(links) => StreamCheck::Links(links.table.dialect.separator),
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
        let (text, format) = match self {
            Self::Text(text, format) => (text.as_str(), *format),
            Self::Sample(sample) => {
                table::read_links(&sample.links(), &ReadOptions::default(), builder)?;
                builder.report.reading = vec!["built-in sample".to_owned()];
                builder.settle_sides()?;
                let nodes = sample.node_table(|name| builder.find(name).is_some());
                return nodes.map_or(Ok(()), |nodes| read_node_table(&nodes, builder)).map(|()| None);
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
            ("ignore", !options.ignored.is_empty() && !lists_links && format != Format::AdjacencyList),
        ];
        for (flag, _) in misplaced.into_iter().filter(|flag| flag.1) {
            builder.report.warn(message![flag_named(flag), " does not apply to ", format.description()]);
        }
        (format.reader().read)(text, options, builder)?;
        builder.settle_sides().map(|()| None)
    }

    /// The text, if it is a table with the ends of a link in each row.
    pub fn link_table(&self) -> Option<&str> {
        if let Self::Text(text, format) = self { format.lists_links().then_some(text) } else { None }
    }

    pub fn into_network(self, options: &ReadOptions, progress: &dyn Progress) -> Parsed<Network> {
        let mut builder = Builder::new(progress);
        self.read(options, &mut builder)?;
        Ok(builder.finish()?.0)
    }
}
