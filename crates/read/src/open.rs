//! From a path to a network.

use std::path::Path;
use std::sync::Arc;

use hyperlens_graph::{Network, Point, Progress, Result, Silent, flag_named, message, require};

use crate::build::builder::Builder;
use crate::build::kinds::settle_node_kinds;
use crate::companions::NetworkContext;
use crate::companions::coordinates::{of_release, read_coordinates};
use crate::companions::new_node::add_node;
use crate::companions::previous::{carry_added_nodes, carry_facts};
use crate::companions::releases::{Confirmations, KnownLinks, date_by_releases};
use crate::content::{Content, load, load_companion};
use crate::fault::{Fault, Parsed, display_name};
use crate::formats::project;
use crate::options::ReadOptions;
use crate::report::Report;
use crate::table::Table;
use crate::table::node_table::read_node_table;
use crate::table::roster::ask_if_swamped;
use crate::table::similarity::read_similarity;

/// A network that has been read, and what came with it.
#[derive(Debug, Clone)]
pub struct Loaded {
    pub network: Arc<Network>,
    pub report: Report,
    /// If the file is a project: its other sections, and its network as it was saved, before anything was added.
    pub project: Option<(project::Sections, Arc<Network>)>,
    /// The imported coordinates of each node that has any.
    pub points: Option<Vec<Option<Point>>>,
    pub confirmations: Option<Arc<Confirmations>>,
}

/// Reads a network from a file in any known format, from standard input (`-`) or from a sample (`sample:NAME`).
///
/// The nodes are numbered by their names, so the order of the file's rows changes no result.
///
/// ```
/// # mod hyperlens { pub use {hyperlens_graph::Error, hyperlens_read::*}; }
/// let network = hyperlens::read_network("sample:us-flights", &hyperlens::ReadOptions::default())?;
/// assert_eq!(network.graph().node_count(), 305);
/// # Ok::<(), hyperlens::Error>(())
/// ```
pub fn read_network(path: impl AsRef<Path>, options: &ReadOptions) -> Result<Network> {
    open(path.as_ref(), options, &Silent).map(|opened| Arc::unwrap_or_clone(opened.network))
}

/// Reads a network as [`read_network`] does, with a report and whatever came with it.
pub fn open(path: &Path, options: &ReadOptions, progress: &dyn Progress) -> Result<Loaded> {
    let in_network = |fault: Fault| fault.in_path(path);
    let lacks_map = options.relax && options.coordinates.is_none();
    require(!lacks_map, || message![flag_named("relax"), " needs a map to start from"; "give ", flag_named("coords")])?;
    let mut builder = Builder::new(progress);
    let content = load(path, options, &mut builder.report, progress).map_err(in_network)?;
    let mut project = content.read(options, &mut builder).map_err(in_network)?;
    let sample = if let Content::Sample(sample) = content { Some(sample) } else { None };
    let is_added_to = project.is_some()
        && (options.all_node_tables().count() + options.similarities.len() + options.added_nodes.len() > 0);
    let as_saved = is_added_to.then(|| content.network(options, progress)).transpose().map_err(in_network)?;
    builder.check_declarations();
    builder.number_by_names().map_err(in_network)?;
    read_facts(options, &mut builder, progress)?;
    let previous = options.previous.as_ref().map(|previous| &*previous.network);
    previous.iter().try_for_each(|old| carry_facts(old, &mut builder)).map_err(in_network)?;
    let (mut network, mut report) = builder.finish().map_err(in_network)?;
    if !options.earlier.is_empty() || (previous.is_some() && !network.graph().is_dated()) {
        network = date_by_releases(network, path, options, &mut report, progress)?;
    }
    settle_node_kinds(&mut network, options.node_types.as_deref()).map_err(in_network)?;
    previous.iter().for_each(|old| carry_added_nodes(old, &mut network));
    options.added_nodes.iter().try_for_each(|text| add_node(&mut network, text))?;
    report.is_dated = network.graph().is_dated();
    report.count_kinds(&network);
    let withheld =
        || sample?.withheld(&network).map(|(title, links)| KnownLinks { title, links, ..Default::default() });
    let own = project.as_mut().and_then(|project| project.confirmed.take()).or_else(withheld);
    let confirmations = match &options.confirm {
        Some(file) => Some(Confirmations::read(file, &network, options, &mut report, progress)?),
        None => own.map(|known| Confirmations::new(known, network.graph())),
    };
    let previous_points = options.previous.as_ref().and_then(|previous| previous.points.as_ref());
    let mut points = previous.zip(previous_points).map(|(old, points)| of_release(old, points, &network).0);
    if let Some(file) = &options.coordinates {
        let context = NetworkContext { in_memory: &options.in_memory, ..(&network).into() };
        points = Some(read_coordinates(file, context, &mut report, progress).map_err(|fault| fault.in_path(file))?);
    }
    let network = Arc::new(network);
    let project = project.map(|sections| (sections, as_saved.map_or_else(|| network.clone(), Arc::new)));
    Ok(Loaded { network, report, project, points, confirmations: confirmations.map(Arc::new) })
}

/// Gives `builder` the node tables and the similarities.
fn read_facts(options: &ReadOptions, builder: &mut Builder, progress: &dyn Progress) -> Result<()> {
    let (own_nodes, linked_only) = (builder.node_count(), options.linked_only);
    let mut read = |path: &Path, take: &dyn Fn(Table, &mut Builder) -> Parsed<()>| {
        let content = load_companion(path, &options.in_memory, &mut builder.report, progress);
        content.and_then(|content| take(content.companion_table()?, builder)).map_err(|fault| fault.in_path(path))
    };
    // A file is called by its name alone, unless another has that name too.
    let name_of = |path: &Path| {
        let is_shared = options.companions().any(|other| other != path && other.file_name() == path.file_name());
        let name = display_name(path.file_name().filter(|_| !is_shared).map_or(path, Path::new));
        // The path that stands for a table in memory is its name in angle brackets.
        name.trim_matches(['<', '>']).to_owned()
    };
    for path in options.all_node_tables() {
        let file = if options.all_node_tables().count() == 1 {
            "the node table".into()
        } else {
            format!("the table {}", name_of(path))
        };
        read(path, &|table, builder| read_node_table(table, &file, linked_only, builder))?;
    }
    for path in &options.similarities {
        read(path, &|table, builder| read_similarity(table, name_of(path), linked_only, builder))?;
    }
    if builder.node_count() > own_nodes {
        ask_if_swamped(builder, own_nodes);
        // A name that is misspelled in one file passes for a node without links.
        builder.check_look_alikes().map_err(|fault| fault.in_file(""))?;
    }
    Ok(())
}
