//! Other releases of a network: earlier ones give it a history, and a later one or another source confirms predictions.

use std::path::Path;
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
use super::tested::read_tests;
use crate::build::builder::Builder;
use crate::content::{Content, load};
use crate::fault::{Parsed, display_name, fault};
use crate::options::{PreviousRelease, ReadOptions};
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
    /// The open pairs that the source says are no links. If it has any, it says nothing of the pairs that it lacks.
    pub refuted: Graph,
}

/// What another source says, as lists.
#[derive(Debug, Clone, Default)]
pub struct KnownLinks {
    pub title: String,
    pub links: Vec<Link>,
    pub by_kind: Vec<(Kind, Link)>,
    pub non_links: Vec<Link>,
}

impl Confirmations {
    pub fn new(KnownLinks { title, links, by_kind, non_links }: KnownLinks, graph: &Graph) -> Self {
        let [links, refuted] = [links, non_links].map(|mut pairs| {
            pairs.retain(|&pair| graph.is_open(pair));
            graph.alike(&pairs)
        });
        Self { title, links, by_kind, refuted }
    }

    /// The links that confirm `kind`, whose own links are `graph`. A source without kinds confirms any kind.
    pub fn of_kind(&self, kind: Kind, graph: &Graph) -> Self {
        let links = match self.by_kind.is_empty() {
            true => self.links.arcs().collect(),
            false => self.by_kind.iter().filter(|own| own.0 == kind).map(|own| own.1).collect(),
        };
        let (title, non_links) = (self.title.clone(), self.refuted.arcs().collect());
        Self::new(KnownLinks { title, links, by_kind: Vec::new(), non_links }, graph)
    }

    /// Whether the source has the pair as a link. `None` if it tells what was tested, and this pair was not.
    pub fn verdict(&self, (a, b): Link) -> Option<bool> {
        let is_confirmed = self.links.has_arc(a, b);
        (is_confirmed || self.refuted.link_count() == 0 || self.refuted.has_arc(a, b)).then_some(is_confirmed)
    }

    /// Reads the file with the network's own options if any were given, and otherwise as a list of pairs.
    pub fn read(
        path: &Path,
        network: &Network,
        options: &ReadOptions,
        report: &mut Report,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let options = ReadOptions { weight: None, time: None, references: None, ..options.without_companions() };
        let choices = ReadOptions { directed: false, two_mode: None, in_memory: Vec::new(), ..options.clone() };
        let context = NetworkContext { network, columns: &report.columns, in_memory: &options.in_memory };
        let (mut known, mut doubts) = (KnownLinks { title: file_name(path), ..KnownLinks::default() }, Vec::new());
        // A pipe can be read only once, so it is left to the reader that takes any list of pairs.
        let can_try = path.is_file() || options.in_memory.iter().any(|(name, _)| name == path);
        let tests = can_try.then(|| read_tests(path, context, progress).ok()).flatten();
        let release = || {
            let release = (choices != ReadOptions::default()).then(|| Release::read(path, network, &options, progress));
            release?.ok().filter(|release| !release.arcs.is_empty())
        };
        if let Some(tests) = tests.filter(|tests| tests.has_result_title && options.conditions.is_empty()) {
            for (outcome, link) in tests.rows.iter().filter_map(|row| Some((row.outcome(network)?, row.pair?))) {
                if outcome.is_found { &mut known.links } else { &mut known.non_links }.push(link);
                known.by_kind.extend(outcome.kind.filter(|_| outcome.is_found).map(|kind| (kind, link)));
            }
            doubts = tests.warnings;
        } else if let Some(release) = release() {
            (known.links, known.by_kind) = (release.arcs.into_iter().map(|(arc, _)| arc).collect(), release.by_kind);
        } else {
            let pairs = read_hidden_links(path, context, progress)?;
            (known.links, known.non_links, doubts) = (pairs.links, pairs.non_links, pairs.doubts);
        }
        report.warnings.extend(doubts.iter().map(|doubt| message![File(file_name(path)), ": ", doubt]));
        let known = Self::new(known, network.graph());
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
        Ok(Self { doubts: report.questions.iter().map(Question::warning).collect(), ..Self::of(&other, network) })
    }

    /// Each release that a project knows, with its name, the oldest first.
    fn all_of(PreviousRelease { name, network: old, .. }: &PreviousRelease, network: &Network) -> Vec<(String, Self)> {
        let Clock::Releases(names) = &old.terms.clock else { return vec![(name.clone(), Self::of(old, network))] };
        let at = |time: f64| Self::of(&old.keeping(old.graph().until(time).0, time), network);
        names.iter().cloned().zip((0..).map(f64::from).map(at)).collect()
    }

    fn of(other: &Network, network: &Network) -> Self {
        let (graph, here) = (other.graph(), same_nodes(other, network));
        let renamed = |(a, b): Link| Some(((here[a as usize]?, here[b as usize]?), graph.weight(a, b)));
        let arcs = graph.arcs().filter_map(renamed).collect();
        let same_kinds: Vec<Option<Kind>> =
            other.kind_names().iter().map(|name| network.kinds.as_ref()?.find(name)).collect();
        let typed = |row: &TypedLink| Some((same_kinds[usize::from(row.kind)]?, renamed(row.link)?.0));
        Self {
            arcs,
            by_kind: other.kinds.iter().flat_map(|kinds| kinds.rows()).filter_map(typed).collect(),
            arc_count: graph.arc_count(),
            doubts: Vec::new(),
        }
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

/// Dates each link of `network` by the first release that has it: an earlier file, or one that a project knows.
/// `own` is the path of the latest one.
pub(crate) fn date_by_releases(
    network: Network,
    own: &Path,
    options: &ReadOptions,
    report: &mut Report,
    progress: &dyn Progress,
) -> Result<Network> {
    let (graph, mut earlier) = (network.graph(), Vec::new());
    let keep_shared = |release: &mut Release, path: &Path| {
        release.arcs.retain(|&((a, b), _)| graph.has_arc(a, b));
        let fault = || fault!["none of its links is in the network"; "check that the two files go together"];
        if release.arcs.is_empty() { Err(fault().in_path(path)) } else { Ok(()) }
    };
    for path in &options.earlier {
        let release = Release::read(path, &network, &options.without_companions(), progress);
        let mut release = release.map_err(|fault| fault.in_path(path))?;
        keep_shared(&mut release, path)?;
        let (file, gone) = (message![File(file_name(path))], release.arc_count.saturating_sub(release.arcs.len()));
        report.warnings.extend(release.doubts.iter().map(|doubt| message![&file, ": ", doubt]));
        report.warn_of(gone, "link", |links| message!["left out {links} of ", file, " that the network lacks"]);
        earlier.push((file_name(path), release));
    }
    for (name, mut release) in options.previous.iter().flat_map(|previous| Release::all_of(previous, &network)) {
        keep_shared(&mut release, own)?;
        earlier.push((name, release));
    }
    let (mut names, earlier): (Vec<String>, Vec<Release>) = earlier.into_iter().unzip();
    let latest = earlier.len() as f64;
    let mut times: Vec<(Link, f64)> = graph.arcs().map(|arc| (arc, latest)).collect();
    let (mut reweighings, mut sizes, mut first_release_of_kind) = (Vec::new(), Vec::new(), HashMap::new());
    for (number, release) in (0..).map(f64::from).zip(earlier) {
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
    if !sizes[..options.earlier.len()].is_sorted() {
        report.warn(message!["a release has fewer links than the one before it";
            "give ", flag_named("earlier"), " the oldest first"]);
    }
    report.reading.push(format!("after {}", counted(names.len(), "earlier release")));
    names.push(file_name(own));
    let graph = Arc::unwrap_or_clone(network.graph).with_times(times).with_reweighings(reweighings);
    let dated = |row: &TypedLink| {
        let first = first_release_of_kind.get(&(row.kind, graph.canonical(row.link)));
        TypedLink { time: first.copied().unwrap_or(latest), ..*row }
    };
    let kinds = network
        .kinds
        .map(|kinds| LinkKinds::new(kinds.names.clone(), kinds.rows().iter().map(dated).collect(), &graph));
    let mut network = Network { graph: graph.into(), kinds: kinds.map(Arc::new), ..network };
    network.terms.clock = Clock::Releases(names);
    Ok(network)
}
