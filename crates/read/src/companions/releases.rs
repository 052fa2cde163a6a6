//! Other releases of a network: earlier ones give it a history, and a later one or another source confirms predictions.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use hyperlens_graph::{
    Clock, Error, Graph, Link, Message, Network, NodeId, Progress, Result, Reweighing, counted, flag_named, message,
};

use super::lookup::Lookup;
use super::pairs::read_hidden_links;
use crate::build::builder::Builder;
use crate::bytes::source::display_name;
use crate::content::{Content, load};
use crate::fault::{Fault, Parsed};
use crate::options::ReadOptions;
use crate::report::Report;

/// Links that are known from elsewhere. No predictor sees them.
#[derive(Debug, Clone, PartialEq)]
pub struct Confirmations {
    /// What to call the source.
    pub title: String,
    /// Among the network's nodes, and without its own links.
    pub links: Graph,
}

impl Confirmations {
    pub fn new(title: String, mut links: Vec<Link>, graph: &Graph) -> Self {
        links.retain(|&pair| graph.is_open(pair));
        Self { title, links: graph.alike(&links) }
    }

    /// The file is read as the network's own was, if that took any choices, and else as a list of pairs.
    pub fn read(
        path: &Path,
        network: &Network,
        options: &ReadOptions,
        report: &mut Report,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let options = ReadOptions { weight: None, time: None, ..options.of_the_file() };
        let has_choices = ReadOptions { directed: false, two_mode: None, held: Vec::new(), ..options.clone() }
            != ReadOptions::default();
        let release = has_choices.then(|| Release::read(path, network, &options, progress).ok()).flatten();
        let links = match release.filter(|release| !release.arcs.is_empty()) {
            Some(release) => release.arcs.into_iter().map(|(arc, _)| arc).collect(),
            None => {
                let pairs = read_hidden_links(path, network, progress)?;
                report.warnings.extend(pairs.doubts.iter().map(|doubt| message![file_name(path), ": ", doubt]));
                pairs.links
            }
        };
        let known = Self::new(file_name(path), links, network.graph());
        if known.links.link_count() == 0 {
            report
                .warnings
                .push(message![&known.title, " has no new link between this network's nodes, so it confirms nothing"]);
        }
        Ok(known)
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().map_or_else(|| display_name(path), |name| name.to_string_lossy().into())
}

/// Another release, in the numbering of this one.
struct Release {
    /// Those between nodes that both have, each with any weight.
    arcs: Vec<(Link, Option<f64>)>,
    arc_count: usize,
    cautions: Vec<Message>,
}

impl Release {
    fn read(path: &Path, network: &Network, options: &ReadOptions, progress: &dyn Progress) -> Parsed<Self> {
        let options = ReadOptions { two_mode: Some(network.graph().is_two_mode()), ..options.clone() };
        let mut builder = Builder::new(progress);
        let content = load(path, &options, &mut builder.report, progress)?;
        content.read(
            &if matches!(content, Content::Project(_)) { ReadOptions::default() } else { options },
            &mut builder,
        )?;
        let (other, report) = builder.finish()?;
        let (graph, here) = (other.graph(), same_nodes(&other, network));
        let renamed = |(a, b): Link| Some(((here[a as usize]?, here[b as usize]?), graph.weight(a, b)));
        Ok(Self {
            arcs: graph.arcs().filter_map(renamed).collect(),
            arc_count: graph.arc_count(),
            cautions: report.doubts,
        })
    }
}

/// For each node of `other`, the one of `network` that it is.
pub fn same_nodes(other: &Network, network: &Network) -> Vec<Option<NodeId>> {
    let lookup = Lookup::new(network);
    // Labels and spellings must not make two of its nodes one.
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

/// Dates each link of `network` by the first of the `earlier` releases that has it. The last release is its own.
pub(crate) fn date_by_releases(
    network: Network,
    (earlier, own): (&[PathBuf], &Path),
    options: &ReadOptions,
    report: &mut Report,
    progress: &dyn Progress,
) -> Result<Network> {
    let graph = network.graph();
    let mut times: Vec<(Link, f64)> = graph.arcs().map(|arc| (arc, earlier.len() as f64)).collect();
    let (mut reweighings, mut sizes) = (Vec::new(), Vec::new());
    for (number, path) in (0..).map(f64::from).zip(earlier) {
        let blame = |fault: Fault| -> Error { fault.in_file(&display_name(path)) };
        let (mut release, name) =
            (Release::read(path, &network, &options.of_the_file(), progress).map_err(blame)?, file_name(path));
        release.arcs.retain(|&((a, b), _)| graph.has_arc(a, b));
        if release.arcs.is_empty() {
            return Err(blame(Fault::new(
                message!["none of its links is in the network"; "check that the two files go together"],
            )));
        }
        let gone = release.arc_count.saturating_sub(release.arcs.len());
        report.warnings.extend(release.cautions.iter().map(|caution| message!["{name}: ", caution]));
        report.warnings.extend(
            (gone > 0).then(|| message!["left out ", counted(gone, "link"), " of {name} that the network lacks"]),
        );
        sizes.push(release.arcs.len());
        for (arc, weight) in release.arcs {
            times.push((arc, number));
            // A release without weights says only that the link was there.
            reweighings.extend(graph.is_weighted().then_some(Reweighing {
                arc,
                time: number + 1.0,
                before: weight.unwrap_or(1.0),
            }));
        }
    }
    if !sizes.is_sorted() {
        report
            .warnings
            .push(message!["a release has fewer links than the one before it"; "give ", flag_named("earlier"), " the oldest first"]);
    }
    let names = earlier.iter().map(PathBuf::as_path).chain([own]).map(file_name).collect();
    report.reading.push(format!("after {}", counted(earlier.len(), "earlier release")));
    let graph = Arc::unwrap_or_clone(network.graph).with_times(times).with_reweighings(reweighings);
    let mut network = Network { graph: graph.into(), ..network };
    network.terms.clock = Clock::Releases(names);
    Ok(network)
}
