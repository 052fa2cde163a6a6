//! From a path to a network.

use std::path::Path;
use std::sync::Arc;

use super::builder::Builder;
use super::coordinates::read_coordinates;
use super::decode::decode;
use super::fault::{Fault, FaultKind, Parsed, count_line_ends};
use super::formats::workbook;
use super::node_table::read_node_table;
use super::releases::{Confirmations, date_by_releases};
use super::sieve::{SPARED_BYTES, Sieve};
use super::source::{Source, Survey, display_name};
use super::table::{self, LinkTable, Table};
use super::{Format, Held, ReadOptions, Report, Saved, project, samples};
use crate::error::{Result, require};
use crate::geometry::Point;
use crate::graph::Network;
use crate::progress::{Progress, Silent};

/// A network that has been read, and what came with it.
#[derive(Debug, Clone)]
pub(crate) struct Opened {
    pub network: Arc<Network>,
    pub report: Report,
    /// Present if the file is a project.
    pub saved: Option<Saved>,
    /// The imported coordinates of each node that has any.
    pub points: Option<Vec<Option<Point>>>,
    pub confirmations: Option<Arc<Confirmations>>,
}

/// Reads a network from a file in any known format, from standard input (`-`) or from a sample (`sample:NAME`).
///
/// ```
/// let network = hyperlens::read_network("sample:us-flights", &hyperlens::ReadOptions::default())?;
/// assert_eq!(network.graph().node_count(), 305);
/// # Ok::<(), hyperlens::Error>(())
/// ```
pub fn read_network(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Network> {
    open(path.as_ref(), options, &Silent).map(|opened| Arc::unwrap_or_clone(opened.network))
}

/// Reads a network as [`read_network`] does, with an account of the reading.
pub(crate) fn open(path: &Path, options: &ReadOptions, progress: &dyn Progress) -> Result<Opened> {
    let blame = |path: &Path, fault: Fault| fault.in_file(&display_name(path));
    require(options.coordinates.is_some() || !options.relax, || {
        "--relax needs a map to start from; give --coords".into()
    })?;
    let mut builder = Builder::new(progress);
    let content = load(path, options, &mut builder.report, progress).map_err(|fault| blame(path, fault))?;
    let mut saved = content.read(options, &mut builder).map_err(|fault| blame(path, fault))?;
    let sample = if let Content::Sample(sample) = content { Some(sample) } else { None };
    drop(content);
    builder.check_declarations();
    let own_nodes = builder.node_count();
    if let Some(nodes) = &options.nodes {
        let text = load_table(nodes, &mut builder.report, progress);
        text.and_then(|text| read_node_table(&text, &mut builder)).map_err(|fault| blame(nodes, fault))?;
    }
    let (mut network, mut report) = builder.finish().map_err(|fault| blame(path, fault))?;
    if !options.earlier.is_empty() {
        network = date_by_releases(network, (&options.earlier, path), options, &mut report, progress)?;
    }
    report.is_dated = network.graph().is_dated();
    let own = saved.as_mut().and_then(|saved| saved.confirmed.take()).or_else(|| sample?.withheld(&network));
    let confirmations = match &options.confirm {
        Some(file) => Some(Confirmations::read(file, &network, options, &mut report, progress)?),
        None => own.map(|(title, links)| Confirmations::new(title, links, network.graph())),
    };
    if let Some(saved) = saved.as_mut().filter(|_| report.nodes > own_nodes) {
        *saved = Saved {
            settings: saved.settings,
            asked: saved.asked,
            shortlist: saved.shortlist.clone(),
            ..Saved::default()
        };
        report.warnings.push("the project's results do not cover the added nodes, and were set aside".into());
    }
    let mut points = None;
    if let Some(file) = &options.coordinates {
        points = Some(read_coordinates(file, &network, &mut report, progress).map_err(|fault| blame(file, fault))?);
    }
    Ok(Opened { network: Arc::new(network), report, saved, points, confirmations: confirmations.map(Arc::new) })
}

/// What a path holds, unpacked and decoded.
pub(super) enum Content {
    /// A workbook's sheet has become tab-separated text.
    Text(String, Format),
    Sample(&'static samples::Sample),
    Project(Vec<u8>),
    Held(Arc<Held>),
}

pub(super) fn load(
    path: &Path,
    options: &ReadOptions,
    report: &mut Report,
    progress: &dyn Progress,
) -> Parsed<Content> {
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
pub(super) fn load_table(path: &Path, report: &mut Report, progress: &dyn Progress) -> Parsed<String> {
    match load_companion(path, report, progress)? {
        Content::Text(text, _) => Ok(text),
        _ => Err(Fault::new("a table is needed here")),
    }
}

/// The same, but it may be a project.
pub(super) fn load_companion(path: &Path, report: &mut Report, progress: &dyn Progress) -> Parsed<Content> {
    let (options, mut own) = (ReadOptions { format: Some(Format::Table), ..ReadOptions::default() }, Report::default());
    let content = load(path, &options, &mut own, progress)?;
    report.warnings.extend(own.warnings.iter().map(|warning| format!("{}: {warning}", display_name(path))));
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
    pub fn read(&self, options: &ReadOptions, builder: &mut Builder) -> Parsed<Option<Saved>> {
        builder.heed(options)?;
        if matches!(self, Self::Project(_)) && !options.earlier.is_empty() {
            return Err(Fault::new(
                "a project keeps its links as they were first read; give --earlier with the network's own file",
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
            ("--columns", options.columns.is_some() && !format.is_tabular() && format != Format::Json),
            ("--split", options.split.is_some() && !lists_links),
            ("--ignore", !options.ignored.is_empty() && !lists_links && format != Format::AdjacencyList),
        ];
        for (flag, _) in misplaced.into_iter().filter(|flag| flag.1) {
            builder.report.warnings.push(format!("{flag} does not apply to {}", format.description()));
        }
        (format.definition().read)(text, options, builder)?;
        builder.settle_sides().map(|()| None)
    }

    pub fn into_network(self, options: &ReadOptions, progress: &dyn Progress) -> Parsed<Network> {
        let mut builder = Builder::new(progress);
        self.read(options, &mut builder)?;
        Ok(builder.finish()?.0)
    }
}
