//! Finds the patterns that join the asked kind's links, and keeps the best that the time allows.

use foldhash::{HashMap, HashSet};
use hyperlens_graph::random::{mix, pair_uniform};
use hyperlens_graph::{Graph, Link, NodeId, Progress, Result, proceed};

use super::between::{Path, paths_between};
use super::steps::{Label, Labels, MAX_LENGTH, Steps};
use super::walk::{Trie, is_passable};
use super::{MAX_SINGLED_OUT, STAGE};
use crate::predict::paths::PathIndex;
use crate::predict::rows::{Row, visit_rows};

const SAMPLED_LINKS: usize = 4000;
/// Walks are counted from about this many of the nodes that they have reached so far.
const SAMPLED_ENDS: f64 = 1000.0;
/// The cost is estimated for this many of the most common patterns, and at most `MAX_PATTERNS` are kept.
const MAX_CANDIDATES: usize = 3000;
const MAX_PATTERNS: usize = 1000;
/// A smaller network gets the time of one with this many links.
const LEAST_LINKS: usize = 15_000;
/// For each link of any kind: the steps that the search for patterns may take, and the paths that all folds may follow.
const SEARCH_PER_LINK: usize = 400;
const PATHS_PER_LINK: f64 = 4000.0;
/// A pattern is singled out for about every so many links of the asked kind.
const LINKS_PER_SINGLED_OUT: usize = 10;
/// How many times more a pattern promises if it passes to a look-alike.
const LOOK_ALIKE_BONUS: f64 = 5.0;

/// The patterns that are worth following, the most promising first.
pub(super) struct Mined {
    /// Each pattern, with a path that has it.
    pub patterns: Vec<(Labels, Path)>,
    /// This many of the first are each a feature by themselves.
    pub singled_out: usize,
    /// The patterns as they are followed from a pair's first end, and from its second.
    pub tries: [Trie; 2],
    /// The labels of other kinds, with the one that most possible ends have first. A kind with few links has few here.
    pub common_labels: Vec<Label>,
}

struct Candidate {
    labels: Labels,
    /// How many of the sampled links it joins.
    support: usize,
    /// By how many paths it joins those.
    paths: usize,
    example: Path,
}

/// A candidate as one thread has met it, with the numbers of the first and the last link that it joined.
struct Sightings {
    candidate: Candidate,
    first_link: usize,
    last_link: usize,
}

impl Sightings {
    /// The example stays that of the first link, so that it does not depend on the threads.
    fn merge(&mut self, other: &Self) {
        self.candidate.support += other.candidate.support;
        self.candidate.paths += other.candidate.paths;
        if other.first_link < self.first_link {
            (self.first_link, self.candidate.example) = (other.first_link, other.candidate.example);
        }
    }
}

impl Mined {
    pub fn new(index: &PathIndex, steps: &Steps, progress: &dyn Progress) -> Result<Self> {
        let (graph, all_links) = (&*index.graph, (steps.count() / 2).max(LEAST_LINKS));
        let mut candidates = common_patterns(index, steps, all_links * SEARCH_PER_LINK, progress)?;
        let walks_from = |end: usize| {
            let patterns = candidates.iter().map(|own| own.labels.both_ways(steps.is_directed)[end]);
            walk_counts(graph, steps, end, patterns.collect(), progress)
        };
        let walks = [walks_from(0)?, walks_from(1)?];
        // A pattern promises more if it joins many links, and few of its paths lead anywhere else.
        let promise = |own: &Candidate| {
            let bonus = if passes_to_a_look_alike(own.labels, steps) { LOOK_ALIKE_BONUS } else { 1.0 };
            bonus * own.support as f64 * (own.paths as f64 / (walks[0][&own.labels] + 10.0)).sqrt()
        };
        candidates.sort_by_cached_key(|own| std::cmp::Reverse(promise(own).to_bits()));

        // The records, the candidates and the ranking each follow the patterns, and so does every fold. A kind with few
        // links has many folds.
        let passes = (60_000.0 / graph.arc_count().max(1) as f64).clamp(14.0, 33.0);
        let kept = affordable(candidates, &walks, steps, PATHS_PER_LINK * all_links as f64 / passes);
        let patterns: Vec<(Labels, Path)> = kept.take(MAX_PATTERNS).map(|own| (own.labels, own.example)).collect();
        let singled_out = (graph.arc_count() / LINKS_PER_SINGLED_OUT).min(MAX_SINGLED_OUT).min(patterns.len());
        let trie = |is_backward| Trie::new(patterns.iter().map(|own| own.0), steps.is_directed, is_backward);
        let (tries, mut common_labels) = ([trie(false), trie(true)], common_labels(graph, steps));
        common_labels.truncate(singled_out);
        Ok(Self { patterns, singled_out, tries, common_labels })
    }
}

/// Takes the `candidates` in turn, as far as their `walks` from both ends fit into `budget`. A beginning that several
/// share is paid for once.
fn affordable(
    candidates: Vec<Candidate>,
    walks: &[HashMap<Labels, f64>; 2],
    steps: &Steps,
    mut budget: f64,
) -> impl Iterator<Item = Candidate> {
    let mut paid = HashSet::default();
    candidates.into_iter().filter(move |own| {
        let beginnings = |(end, labels): (usize, Labels)| {
            (1..=labels.len()).map(move |length| (end, Labels::from_iter(labels[..length].iter().copied())))
        };
        let all = own.labels.both_ways(steps.is_directed).into_iter().enumerate().flat_map(beginnings);
        let unpaid = Vec::from_iter(all.filter(|part| !paid.contains(part)));
        let cost: f64 = unpaid.iter().map(|(end, labels)| walks[*end][labels]).sum();
        // No one pattern may crowd out all that come after it.
        let fits = cost <= budget / 3.0;
        if fits {
            budget -= cost;
            paid.extend(unpaid);
        }
        fits
    })
}

/// Whether a pattern joins a node to the partners of one that shares a neighbour with it. Those are the paths by which
/// recommenders work, and in a dense network they tell far more than their counts suggest.
fn passes_to_a_look_alike(labels: Labels, steps: &Steps) -> bool {
    let is_asked = |label: Label| steps.is_along_asked(label);
    let turns_back = |out: Label, back: Label| back == out.reversed(steps.is_directed);
    matches!(labels[..], [a, b, c] if (turns_back(a, b) && is_asked(c)) || (is_asked(a) && turns_back(b, c)))
}

fn common_labels(graph: &Graph, steps: &Steps) -> Vec<Label> {
    let mut holders: HashMap<Label, usize> = HashMap::default();
    for group in graph.possible_nodes().flat_map(|node| steps.others(node)) {
        *holders.entry(group.label).or_default() += 1;
    }
    let mut labels: Vec<Label> = holders.keys().copied().collect();
    labels.sort_by_key(|label| (std::cmp::Reverse(holders[label]), *label));
    labels
}

/// The patterns that join most of a sample of the links, the most common first. The search takes about `work` steps.
fn common_patterns(index: &PathIndex, steps: &Steps, work: usize, progress: &dyn Progress) -> Result<Vec<Candidate>> {
    let mut links: Vec<Link> = index.graph.arcs().collect();
    links.sort_by_cached_key(|&(a, b)| mix(a.into(), b.into()));
    links.truncate(SAMPLED_LINKS);
    let is_directed = steps.is_directed;
    let generalised = |labels: Labels| {
        Labels::from_iter(
            labels.iter().map(|&label| if label.kind() == steps.asked { label } else { Label::ANY_OTHER }),
        )
    };
    let search = |found: &mut HashMap<Labels, Sightings>, _: &mut Row, link: usize| {
        paths_between(steps, links[link], MAX_LENGTH, work / links.len(), &mut |path| {
            let is_the_link = path.labels.len() == 1 && steps.is_along_asked(path.labels[0]);
            let general = steps.has_any_other.then(|| generalised(path.labels));
            for labels in [path.labels].into_iter().chain(general).filter(|_| !is_the_link) {
                let canonical = labels.canonical(is_directed);
                let known = found.entry(canonical).or_insert_with(|| {
                    let example = if canonical == labels { *path } else { path.reversed(is_directed) };
                    let candidate = Candidate { labels: canonical, support: 1, paths: 0, example };
                    Sightings { candidate, first_link: link, last_link: link }
                });
                known.candidate.support += usize::from(std::mem::replace(&mut known.last_link, link) != link);
                known.candidate.paths += 1;
            }
        });
        Ok(())
    };
    let mut by_thread = visit_rows(index, links.len(), (progress, STAGE), HashMap::default, search)?.into_iter();
    let mut all = by_thread.next().unwrap_or_default();
    for (labels, other) in by_thread.flatten() {
        all.entry(labels).and_modify(|known| known.merge(&other)).or_insert(other);
    }
    // Long patterns are so many that some join a few links by chance.
    let is_common = |own: &Candidate| {
        own.support >= own.labels.len().max(2) - 1 && own.support * 20 > links.len().min(20 * (own.labels.len() - 1))
    };
    let candidates = all.into_values().map(|own| own.candidate);
    let mut candidates: Vec<Candidate> = candidates.filter(is_common).collect();
    // A short pattern is cheap and seldom a fluke, so it goes before a longer one with somewhat more support.
    candidates.sort_by_key(|own| (std::cmp::Reverse(own.support << (2 * (MAX_LENGTH - own.labels.len()))), own.labels));
    candidates.truncate(MAX_CANDIDATES);
    Ok(candidates)
}

/// About how many walks each beginning of `patterns` has, from the nodes that can be at this `end` of a link.
fn walk_counts(
    graph: &Graph,
    steps: &Steps,
    end: usize,
    mut patterns: Vec<Labels>,
    progress: &dyn Progress,
) -> Result<HashMap<Labels, f64>> {
    let sources = graph.nodes().filter(|&node| graph.possible_ends(node)[end]);
    // The beginnings of the last pattern, each with the number of its walks that end at each node.
    let mut stack = vec![(Labels::default(), thinned(sources.map(|node| (node, 1.0)).collect(), 0))];
    let (mut counts, mut sums) = (HashMap::default(), vec![0.0; graph.node_count()]);
    patterns.sort_unstable_by(|a, b| a[..].cmp(b));
    for pattern in patterns {
        proceed(progress)?;
        stack.retain(|(beginning, _)| pattern.starts_with(beginning));
        while let Some((beginning, ends)) = stack.last().filter(|top| top.0 != pattern) {
            let (label, mut reached) = (pattern[beginning.len()], Vec::new());
            let back = beginning.last().map(|last| last.reversed(steps.is_directed));
            for &(node, walks) in ends {
                let is_open = |size: u32| back.is_none_or(|back| is_passable(steps.fan(node, back), size));
                let group = steps.group(node, label).filter(|group| is_open(group.size));
                for step in group.into_iter().flat_map(|group| steps.of(group)) {
                    reached.extend((sums[step.to as usize] == 0.0).then_some(step.to));
                    sums[step.to as usize] += walks;
                }
            }
            let ends = Vec::from_iter(reached.into_iter().map(|node| (node, std::mem::take(&mut sums[node as usize]))));
            counts.insert(beginning.then(label), ends.iter().map(|end| end.1).sum());
            stack.push((beginning.then(label), thinned(ends, stack.len() as u64)));
        }
    }
    Ok(counts)
}

/// A sample of `ends` that is expected to have the same walks. It keeps every node at which many of them end.
fn thinned(mut ends: Vec<(NodeId, f64)>, seed: u64) -> Vec<(NodeId, f64)> {
    let least = ends.iter().map(|end| end.1).sum::<f64>() / SAMPLED_ENDS;
    ends.retain(|&(node, walks)| pair_uniform(seed, node, node) * least < walks);
    ends.into_iter().map(|(node, walks)| (node, walks.max(least))).collect()
}
