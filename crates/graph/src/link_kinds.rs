//! The kind of each link, in a network that has several.

use crate::history::reweighings;
use crate::{ABSENT, Graph, Link, NodeId};

/// The number of a kind of link, in the order of [`LinkKinds::names`].
pub type Kind = u16;

/// The most kinds of link that a network can have.
pub const MAX_KINDS: usize = 10_000;

/// One link of one kind. Its ends are in the order that the data gives, even if links have no direction.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TypedLink {
    pub kind: Kind,
    pub link: Link,
    /// 1 if the network has no weights.
    pub weight: f64,
    /// 0 if the network has no times.
    pub time: f64,
}

impl TypedLink {
    /// The arc of `graph` as a link of `kind`, with its whole weight and its first time.
    pub(crate) fn of_arc(kind: Kind, link @ (a, b): Link, graph: &Graph) -> Self {
        Self { kind, link, weight: graph.weight(a, b).unwrap_or(1.0), time: graph.time(a, b).unwrap_or(0.0) }
    }
}

/// The links of a network by kind. A pair may have links of several kinds, which its [`Graph`] merges into one.
#[derive(Debug, Clone, PartialEq)]
pub struct LinkKinds {
    /// The most common kind comes first.
    pub names: Vec<String>,
    /// Sorted by kind. A link comes more than once only if it gained weight at several times.
    links: Vec<TypedLink>,
    /// In the network of one kind: that kind. Its links are the network's graph, and are not among `links`.
    pub asked: Option<Kind>,
}

impl std::hash::Hash for LinkKinds {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (&self.names, self.asked).hash(state);
        self.links.iter().for_each(|own| (own.kind, own.link, own.weight.to_bits(), own.time.to_bits()).hash(state));
    }
}

impl LinkKinds {
    /// Drops loops, merges repeats and numbers the kinds anew. `rows` must be the links of `graph`.
    pub fn new(names: Vec<String>, mut rows: Vec<TypedLink>, graph: &Graph) -> Self {
        rows.retain(|row| row.link.0 != row.link.1);
        let identity = |row: &TypedLink| (row.kind, graph.canonical(row.link));
        // Repeats are put in order too, so that neither their sum nor the way round that is kept depends on the file's.
        let among_repeats = |a: &TypedLink, b: &TypedLink| {
            a.time.total_cmp(&b.time).then(a.weight.total_cmp(&b.weight)).then(a.link.cmp(&b.link))
        };
        rows.sort_by(|a, b| identity(a).cmp(&identity(b)).then_with(|| among_repeats(a, b)));
        rows.dedup_by(|later, kept| {
            let is_repeat = identity(later) == identity(kept) && (!graph.is_weighted() || later.time == kept.time);
            if is_repeat && graph.is_weighted() {
                kept.weight = (kept.weight + later.weight).clamp(f64::MIN, f64::MAX);
            }
            is_repeat
        });
        let mut groups: Vec<&[TypedLink]> = rows.chunk_by(|a, b| a.kind == b.kind).collect();
        let name_of = |group: &[TypedLink]| &names[usize::from(group[0].kind)];
        groups.sort_by_key(|group| (std::cmp::Reverse(group.len()), name_of(group)));
        let renumbered =
            (0..).zip(&groups).flat_map(|(kind, group)| group.iter().map(move |row| TypedLink { kind, ..*row }));
        Self {
            names: groups.iter().map(|group| name_of(group).clone()).collect(),
            links: renumbered.collect(),
            asked: None,
        }
    }

    pub fn name(&self, kind: Kind) -> &str {
        &self.names[usize::from(kind)]
    }

    /// The kind with this name. Case counts only where two names differ in nothing else.
    pub fn find(&self, name: &str) -> Option<Kind> {
        let exact = self.names.iter().position(|own| own == name);
        exact.or_else(|| self.names.iter().position(|own| own.eq_ignore_ascii_case(name))).map(|kind| kind as Kind)
    }

    /// Every row, with those that only add weight to an earlier one.
    pub fn rows(&self) -> &[TypedLink] {
        &self.links
    }

    pub fn rows_of(&self, kind: Kind) -> &[TypedLink] {
        let start_of = |kind: Kind| self.links.partition_point(|own| own.kind < kind);
        &self.links[start_of(kind)..start_of(kind + 1)]
    }

    /// Each link of each kind once, with its first time and its whole weight.
    pub fn links<'a>(&'a self, graph: &'a Graph) -> impl Iterator<Item = TypedLink> + 'a {
        let is_same =
            |a: &TypedLink, b: &TypedLink| a.kind == b.kind && graph.canonical(a.link) == graph.canonical(b.link);
        let total = |rows: &[TypedLink]| rows.iter().map(|row| row.weight).sum::<f64>().clamp(f64::MIN, f64::MAX);
        self.links.chunk_by(is_same).map(move |rows| TypedLink { weight: total(rows), ..rows[0] })
    }

    /// The kinds of the links from `a` to `b`, or without directions between them.
    pub fn between(&self, graph: &Graph, pair: Link) -> impl Iterator<Item = Kind> {
        (0..self.names.len() as Kind).filter(move |&kind| self.as_given(kind, graph, pair).is_some())
    }

    /// The link of `kind` that `pair` has, with its ends in the order of the data.
    pub fn as_given(&self, kind: Kind, graph: &Graph, pair: Link) -> Option<Link> {
        let rows = self.rows_of(kind);
        rows.binary_search_by_key(&graph.canonical(pair), |row| graph.canonical(row.link)).ok().map(|at| rows[at].link)
    }

    /// The same kinds with only the rows that `keeps` picks.
    pub fn filtered(&self, keeps: impl Fn(&TypedLink) -> bool) -> Self {
        Self { names: self.names.clone(), links: self.links.iter().copied().filter(keeps).collect(), asked: self.asked }
    }

    /// The links of the subgraph `part`. `renamed` gives each node's number there, or [`ABSENT`].
    pub(crate) fn among(&self, renamed: &[NodeId], part: &Graph) -> Self {
        let mut kinds =
            self.filtered(|row| renamed[row.link.0 as usize] != ABSENT && renamed[row.link.1 as usize] != ABSENT);
        kinds.links.iter_mut().for_each(|row| row.link = (renamed[row.link.0 as usize], renamed[row.link.1 as usize]));
        kinds.links.sort_by_key(|row| (row.kind, part.canonical(row.link)));
        kinds
    }

    /// These links and `more`, which `graph` has already. Each gets the latest time, and one without a kind gets the
    /// kind that its second end has most often.
    pub(crate) fn with_more(&self, more: &[(Option<Kind>, Link)], graph: &Graph) -> Self {
        let (mut kinds, time) = (self.clone(), self.links.iter().map(|row| row.time).reduce(f64::max).unwrap_or(0.0));
        for &(kind, link @ (_, partner)) in more {
            let has_partner =
                |row: &&TypedLink| row.link.1 == partner || (row.link.0 == partner && !graph.is_directed());
            let count = |&kind: &Kind| self.rows_of(kind).iter().filter(has_partner).count();
            let kind = kind.or_else(|| (0..self.names.len() as Kind).rev().max_by_key(count)).unwrap_or(0);
            kinds.links.push(TypedLink { time, ..TypedLink::of_arc(kind, link, graph) });
        }
        kinds.links.sort_by_key(|row| (row.kind, graph.canonical(row.link)));
        kinds.links.dedup();
        kinds
    }

    /// The graph of one kind's links. It has the nodes and the sides of `whole`, and directions, weights and times if
    /// that has them.
    pub fn graph_of(&self, kind: Kind, whole: &Graph) -> Graph {
        let rows = self.rows_of(kind);
        let mut graph = whole.alike(&Vec::from_iter(rows.iter().map(|row| row.link)));
        if whole.is_dated() {
            graph = graph.with_times(rows.iter().map(|row| (row.link, row.time)));
        }
        if whole.is_weighted() {
            let changes =
                reweighings(rows.iter().map(|row| (whole.canonical(row.link), row.time, row.weight)).collect());
            graph = graph.with_weights(rows.iter().map(|row| (row.link, row.weight))).with_reweighings(changes);
        }
        graph
    }
}
