//! Other releases of a network: earlier ones give it a history, and a later one or another source confirms predictions.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hashbrown::HashMap;
use hyperlens_graph::Reference::File;
use hyperlens_graph::{
    Clock, Graph, Kind, Link, LinkKinds, Message, Network, NodeId, Progress, Result, Reweighing, TypedLink, counted,
    flag_named, message,
};

use super::NetworkContext;
use super::lookup::Lookup;
use super::pairs::read_hidden_links;
use crate::build::builder::Builder;
use crate::content::{Content, load};
use crate::fault::{Parsed, display_name, fault};
use crate::options::ReadOptions;
use crate::question::Question;
use crate::report::Report;

/// Links that are known from elsewhere. No predictor sees them.
#[derive(Debug, Clone, PartialEq)]
pub struct Confirmations {
    /// What to call the source.
    pub title: String,
    /// The links, in the numbering of the network's nodes. Those that the network already has are left out.
    pub links: Graph,
    /// All of the source's links by kind, if it has the network's kinds.
    pub by_kind: Vec<(Kind, Link)>,
}

impl Confirmations {
    pub fn new(title: String, mut links: Vec<Link>, by_kind: Vec<(Kind, Link)>, graph: &Graph) -> Self {
        links.retain(|&pair| graph.is_open(pair));
        Self { title, links: graph.alike(&links), by_kind }
    }

    /// The links that confirm `kind`, whose own links are `graph`. A source without kinds confirms any kind.
    pub fn of_kind(&self, kind: Kind, graph: &Graph) -> Self {
        let links = match self.by_kind.is_empty() {
            true => self.links.arcs().collect(),
            false => self.by_kind.iter().filter(|own| own.0 == kind).map(|own| own.1).collect(),
        };
        Self::new(self.title.clone(), links, Vec::new(), graph)
    }

    /// Reads the file with the network's own options if any were given, and otherwise as a list of pairs.
    pub fn read(
        path: &Path,
        network: &Network,
        options: &ReadOptions,
        report: &mut Report,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let options = ReadOptions { weight: None, time: None, ..options.without_companions() };
        let choices = ReadOptions { directed: false, two_mode: None, in_memory: Vec::new(), ..options.clone() };
        let release = (choices != ReadOptions::default())
            .then(|| Release::read(path, network, &options, progress).ok())
            .flatten();
        let (links, by_kind) = match release.filter(|release| !release.arcs.is_empty()) {
            Some(release) => (release.arcs.into_iter().map(|(arc, _)| arc).collect(), release.by_kind),
            None => {
                let pairs = read_hidden_links(
                    path,
                    NetworkContext { network, columns: &report.columns, in_memory: &options.in_memory },
                    progress,
                )?;
                report.warnings.extend(pairs.doubts.iter().map(|doubt| message![File(file_name(path)), ": ", doubt]));
                (pairs.links, Vec::new())
            }
        };
        let known = Self::new(file_name(path), links, by_kind, network.graph());
        if known.links.link_count() == 0 && known.by_kind.is_empty() {
            let file = File(file_name(path));
            report.warn(message![file, " has no new link between this network's nodes, so it confirms nothing"]);
        }
        Ok(known)
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().map_or_else(|| display_name(path), |name| name.to_string_lossy().into())
}

/// Another release, in the numbering of this one.
struct Release {
    /// The arcs between nodes that both releases have, each with its weight if there is one.
    arcs: Vec<(Link, Option<f64>)>,
    /// Those arcs by kind, as far as both releases have the kind.
    by_kind: Vec<(Kind, Link)>,
    arc_count: usize,
    doubts: Vec<Message>,
}

impl Release {
    fn read(path: &Path, network: &Network, options: &ReadOptions, progress: &dyn Progress) -> Parsed<Self> {
        let options = ReadOptions { two_mode: Some(network.graph().is_two_mode()), ..options.clone() };
        let mut builder = Builder::new(progress);
        let content = load(path, &options, &mut builder.report, progress)?;
        let options = if matches!(content, Content::Project(_)) { ReadOptions::default() } else { options };
        content.read(&options, &mut builder)?;
        let (other, report) = builder.finish()?;
        let (graph, here) = (other.graph(), same_nodes(&other, network));
        let renamed = |(a, b): Link| Some(((here[a as usize]?, here[b as usize]?), graph.weight(a, b)));
        let arcs = graph.arcs().filter_map(renamed).collect();
        let same_kinds: Vec<Option<Kind>> =
            other.kind_names().iter().map(|name| network.kinds.as_ref()?.find(name)).collect();
        let typed = |row: &TypedLink| Some((same_kinds[usize::from(row.kind)]?, renamed(row.link)?.0));
        Ok(Self {
            arcs,
            by_kind: other.kinds.iter().flat_map(|kinds| kinds.rows()).filter_map(typed).collect(),
            arc_count: graph.arc_count(),
            doubts: report.questions.iter().map(Question::warning).collect(),
        })
    }
}

/// For each node of `other`, the same node in `network`, if it is there.
pub fn same_nodes(other: &Network, network: &Network) -> Vec<Option<NodeId>> {
    let lookup = Lookup::new(network);
    // Matching by label or spelling must not map two nodes of `other` to one.
    let mut is_taken: Vec<bool> =
        network.graph().nodes().map(|node| other.find(network.name(node)).is_some()).collect();
    let same = |node: NodeId| {
        network.find(other.name(node)).or_else(|| {
            let found = lookup.find_on(other.graph().side(node), other.plain_name(node))?;
            (!std::mem::replace(&mut is_taken[found as usize], true)).then_some(found)
        })
    };
    other.graph().nodes().map(same).collect()
}

/// Dates each link of `network` by the first earlier release that has it. `own` is the path of the latest one.
pub(crate) fn date_by_releases(
    network: Network,
    own: &Path,
    options: &ReadOptions,
    report: &mut Report,
    progress: &dyn Progress,
) -> Result<Network> {
    let (graph, earlier) = (network.graph(), &options.earlier);
    let mut times: Vec<(Link, f64)> = graph.arcs().map(|arc| (arc, earlier.len() as f64)).collect();
    let (mut reweighings, mut sizes) = (Vec::new(), Vec::new());
    let mut first_release_of_kind: HashMap<(Kind, Link), f64> = HashMap::new();
    for (number, path) in (0..).map(f64::from).zip(earlier) {
        let release = Release::read(path, &network, &options.without_companions(), progress);
        let mut release = release.map_err(|fault| fault.in_path(path))?;
        release.arcs.retain(|&((a, b), _)| graph.has_arc(a, b));
        if release.arcs.is_empty() {
            let fault = fault!["none of its links is in the network"; "check that the two files go together"];
            return Err(fault.in_path(path));
        }
        let (file, gone) = (message![File(file_name(path))], release.arc_count.saturating_sub(release.arcs.len()));
        report.warnings.extend(release.doubts.iter().map(|doubt| message![&file, ": ", doubt]));
        report.warn_of(gone, "link", |links| message!["left out {links} of ", file, " that the network lacks"]);
        sizes.push(release.arcs.len());
        for &(kind, link) in &release.by_kind {
            first_release_of_kind.entry((kind, graph.canonical(link))).or_insert(number);
        }
        for (arc, weight) in release.arcs {
            times.push((arc, number));
            // A release without weights says only that the link was there.
            let before = weight.unwrap_or(1.0);
            reweighings.extend(graph.is_weighted().then_some(Reweighing { arc, time: number + 1.0, before }));
        }
    }
    if !sizes.is_sorted() {
        report.warn(message!["a release has fewer links than the one before it";
            "give ", flag_named("earlier"), " the oldest first"]);
    }
    let names = earlier.iter().map(PathBuf::as_path).chain([own]).map(file_name).collect();
    report.reading.push(format!("after {}", counted(earlier.len(), "earlier release")));
    let graph = Arc::unwrap_or_clone(network.graph).with_times(times).with_reweighings(reweighings);
    let dated = |row: &TypedLink| {
        let first = first_release_of_kind.get(&(row.kind, graph.canonical(row.link)));
        TypedLink { time: first.copied().unwrap_or(earlier.len() as f64), ..*row }
    };
    let kinds = network
        .kinds
        .map(|kinds| LinkKinds::new(kinds.names.clone(), kinds.rows().iter().map(dated).collect(), &graph));
    let mut network = Network { graph: graph.into(), kinds: kinds.map(Arc::new), ..network };
    network.terms.clock = Clock::Releases(names);
    Ok(network)
}
