//! Each node's links, grouped by their kind and their direction.

use hyperlens_graph::{Graph, Kind, LinkKinds, NodeId, TypedLink};

/// The most links in a pattern.
pub(super) const MAX_LENGTH: usize = 5;

/// What a step along a link is: the link's kind, and whether the step goes against its direction.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub(in crate::predict) struct Label(u16);

impl Label {
    /// A link of any kind but the asked one, in either direction. Where kinds are many, each alone is too rare to learn
    /// from.
    pub const ANY_OTHER: Self = Self(u16::MAX);

    pub fn new(kind: Kind, is_against: bool) -> Self {
        Self(2 * kind + u16::from(is_against))
    }

    pub fn kind(self) -> Option<Kind> {
        (self != Self::ANY_OTHER).then_some(self.0 / 2)
    }

    pub fn is_against(self) -> bool {
        self != Self::ANY_OTHER && self.0 % 2 == 1
    }

    /// The same step, taken from its other end.
    #[inline]
    pub fn reversed(self, is_directed: bool) -> Self {
        if is_directed && self != Self::ANY_OTHER { Self(self.0 ^ 1) } else { self }
    }
}

/// The labels along a path. They sort like words, so those with one beginning stand together.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash, Default)]
pub(super) struct Labels {
    list: [Label; MAX_LENGTH],
    length: u8,
}

impl Labels {
    #[inline]
    pub fn then(mut self, label: Label) -> Self {
        self.list[usize::from(self.length)] = label;
        self.length += 1;
        self
    }

    pub fn reversed(&self, is_directed: bool) -> Self {
        self.iter().rev().map(|label| label.reversed(is_directed)).collect()
    }

    /// The labels as they are followed from a pair's first end, and from its second.
    pub fn both_ways(self, is_directed: bool) -> [Self; 2] {
        [self, self.reversed(is_directed)]
    }

    /// Without directions, a pattern and its reverse are one, and this gives the same for both.
    pub fn canonical(self, is_directed: bool) -> Self {
        if is_directed { self } else { self.min(self.reversed(false)) }
    }
}

impl std::ops::Deref for Labels {
    type Target = [Label];

    #[inline]
    fn deref(&self) -> &[Label] {
        &self.list[..usize::from(self.length)]
    }
}

impl FromIterator<Label> for Labels {
    fn from_iter<I: IntoIterator<Item = Label>>(labels: I) -> Self {
        labels.into_iter().fold(Self::default(), Self::then)
    }
}

/// The steps with one label that leave one node.
#[derive(Debug, Clone, Copy)]
pub(in crate::predict) struct Group {
    pub label: Label,
    start: u32,
    pub size: u32,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    pub to: NodeId,
    /// How many steps lead back from there with the reverse label, this one included.
    pub back: u32,
}

pub(in crate::predict) struct Steps {
    /// Node `n` owns `groups[offsets[n]..offsets[n + 1]]`, in the order of their labels.
    offsets: Vec<u32>,
    groups: Vec<Group>,
    steps: Vec<Step>,
    pub is_directed: bool,
    /// The kind of the links of the graph, unless that merges all kinds.
    pub asked: Option<Kind>,
    /// Whether there are steps with [`Label::ANY_OTHER`].
    pub has_any_other: bool,
}

impl Steps {
    /// The links of `kinds` that `keeps` picks, and if a kind is asked for, those of `graph` as that kind.
    pub fn new(graph: &Graph, kinds: &LinkKinds, keeps: impl Fn(&TypedLink) -> bool) -> Self {
        let (is_directed, asked) = (graph.is_directed(), kinds.asked);
        let has_any_other = asked.is_some() && kinds.names.len() > if is_directed { 1 } else { 2 };
        let others = || kinds.rows().iter().filter(|row| keeps(row));
        let own = asked.into_iter().flat_map(|kind| graph.arcs().map(move |arc| (Label::new(kind, false), arc)));
        let merged = others().filter(|_| has_any_other).map(|row| (Label::ANY_OTHER, row.link));
        let links = others().map(|row| (Label::new(row.kind, false), row.link)).chain(own).chain(merged);
        let mut ends: Vec<(NodeId, Label, NodeId)> =
            links.flat_map(|(label, (a, b))| [(a, label, b), (b, label.reversed(is_directed), a)]).collect();
        ends.sort_unstable_by_key(|&(from, label, to)| {
            u128::from(from) << 64 | u128::from(label.0) << 32 | u128::from(to)
        });
        ends.dedup();

        let (mut offsets, mut groups, mut start) = (vec![0; graph.node_count() + 1], Vec::new(), 0);
        for group in ends.chunk_by(|a, b| (a.0, a.1) == (b.0, b.1)) {
            groups.push(Group { label: group[0].1, start, size: group.len() as u32 });
            offsets[group[0].0 as usize + 1] += 1;
            start += group.len() as u32;
        }
        (0..graph.node_count()).for_each(|node| offsets[node + 1] += offsets[node]);
        let mut all = Self { offsets, groups, steps: Vec::new(), is_directed, asked, has_any_other };
        let step =
            |&(_, label, to): &(NodeId, Label, NodeId)| Step { to, back: all.fan(to, label.reversed(is_directed)) };
        all.steps = ends.iter().map(step).collect();
        all
    }

    #[inline]
    pub fn groups(&self, node: NodeId) -> &[Group] {
        &self.groups[self.offsets[node as usize] as usize..self.offsets[node as usize + 1] as usize]
    }

    /// The groups that have a kind. They hold each link of `node` once.
    #[inline]
    pub fn groups_by_kind(&self, node: NodeId) -> &[Group] {
        let groups = self.groups(node);
        groups.split_last().filter(|(last, _)| last.label == Label::ANY_OTHER).map_or(groups, |(_, rest)| rest)
    }

    /// The number of links of all kinds at `node`.
    pub(super) fn degree(&self, node: NodeId) -> usize {
        self.groups_by_kind(node).iter().map(|group| group.size as usize).sum()
    }

    /// Whether `label` is that of a step along a link of the asked kind.
    pub(super) fn is_along_asked(&self, label: Label) -> bool {
        self.asked.is_some_and(|kind| label == Label::new(kind, false))
    }

    /// The groups of `node` that have another kind than the asked one.
    pub fn others(&self, node: NodeId) -> impl Iterator<Item = &Group> {
        self.groups_by_kind(node).iter().filter(|group| group.label.kind() != self.asked)
    }

    #[inline]
    pub fn group(&self, node: NodeId, label: Label) -> Option<Group> {
        let groups = self.groups(node);
        groups.binary_search_by_key(&label, |group| group.label).ok().map(|at| groups[at])
    }

    /// How many steps with `label` leave `node`.
    pub fn fan(&self, node: NodeId, label: Label) -> u32 {
        self.group(node, label).map_or(0, |group| group.size)
    }

    #[inline]
    pub(super) fn of(&self, group: Group) -> &[Step] {
        &self.steps[group.start as usize..][..group.size as usize]
    }

    /// The number of steps that have a kind: two for each link.
    pub(super) fn count(&self) -> usize {
        self.groups.iter().filter(|group| group.label != Label::ANY_OTHER).map(|group| group.size as usize).sum()
    }
}
