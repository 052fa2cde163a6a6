//! How large each node's dot is.

use hyperlens_graph::{Attribute, NodeId};

use super::{Atlas, Disk, Lens};
use crate::legend::Entry;
use crate::text::{rounded, shortened};

/// Values that span more than this factor are sized by their logarithms, or all but a few dots would be tiny.
const WIDEST_PLAIN_RANGE: f64 = 1000.0;
/// A part with no more nodes than this has its dots enlarged, so that each can be seen.
const FEW_NODES: usize = 2000;

/// What the size of a node tells.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum SizeBy {
    #[default]
    Degree,
    /// One of the atlas's sizings.
    Sizing(usize),
    Nothing,
}

impl SizeBy {
    /// Every choice that this network offers, with its name.
    pub fn choices(atlas: &Atlas) -> impl Iterator<Item = (Self, &str)> {
        let sizings = atlas.sizings.iter().enumerate().map(|(at, sizing)| (Self::Sizing(at), &*sizing.name));
        [(Self::Degree, "degree")].into_iter().chain(sizings).chain([(Self::Nothing, "none")])
    }
}

/// A size for every node, from an attribute that holds numbers.
#[derive(Debug)]
pub(super) struct Sizing {
    name: String,
    /// From 0 for the least value, or none, to 1 for the greatest.
    shares: Vec<f32>,
    range: [f64; 2],
}

impl Sizing {
    /// `None` for categories, and for numbers that are all the same.
    pub fn of_attribute(Attribute { name, numbers, .. }: &Attribute) -> Option<Self> {
        let known = || numbers.iter().flatten().flatten().copied();
        let (low, high) = (known().reduce(f64::min)?, known().reduce(f64::max)?);
        let share = |value: f64| match low > 0.0 && high > WIDEST_PLAIN_RANGE * low {
            true => ((value / low).ln() / (high / low).ln()).powi(2),
            // The area grows with the value.
            false => ((value - low) / (high - low)).sqrt(),
        };
        let shares = numbers.iter().flatten().map(|value| value.map_or(0.0, share) as f32).collect();
        (low < high).then(|| Self { name: name.clone(), shares, range: [low, high] })
    }

    pub fn legend(&self) -> [Entry; 2] {
        let [low, high] = self.range.map(rounded);
        [Entry::Heading(shortened(&self.name, 24).into()), Entry::Sizes { low, high }]
    }
}

/// The radii of the dots in one picture. They shrink in a crowd.
pub(super) struct DotSizes {
    least: f32,
    /// What the largest dot has more than the least.
    most_added: f32,
    top_degree: f32,
    least_if_highlighted: f32,
}

impl DotSizes {
    pub fn new(disk: &Disk, lens: &Lens) -> Self {
        let (graph, scale) = (disk.atlas.network.graph(), lens.scale());
        let top_degree = disk.atlas.hubs_first.first().map_or(1, |&hub| graph.degree(hub)).max(12) as f32;
        let least = (6.0 * (graph.node_count() as f32).powf(-0.2) * lens.zoom.powf(0.4)).min(3.2);
        // A square needs more room than a dot to be known by its shape.
        let least = if graph.is_two_mode() { 1.5 * least } else { least };
        let added = match disk.size_by {
            SizeBy::Degree => (0.9 * top_degree.powf(0.35)).min(9.0) * least.min(1.0),
            SizeBy::Sizing(_) => (3.0 * least).min(7.0),
            SizeBy::Nothing => 0.4 * least,
        };
        let is_few = disk.highlight.as_ref().is_some_and(|part| part.nodes.len() <= FEW_NODES);
        let least_if_highlighted = if is_few { 2.6 * scale } else { 0.0 };
        Self { least: least * scale, most_added: added * scale, top_degree, least_if_highlighted }
    }

    #[inline]
    pub fn of(&self, disk: &Disk, node: NodeId) -> f32 {
        let share = match disk.size_by {
            SizeBy::Degree => (disk.atlas.network.graph().degree(node) as f32 / self.top_degree).sqrt(),
            SizeBy::Sizing(index) => disk.atlas.sizings[index].shares[node as usize],
            SizeBy::Nothing => 1.0,
        };
        let least =
            if disk.is_outside_highlight(node) { self.least } else { self.least.max(self.least_if_highlighted) };
        least + self.most_added * share
    }
}
