//! Paths of two and three links from one node to others.

mod order;
mod quick;

use std::sync::Arc;

use hyperlens_graph::{ABSENT, Graph, Link, NodeId};

use super::neighbour_links::NeighbourLinks;
use crate::embed::Triangles;
use crate::sparse_sums::SparseSums;
use quick::{Thinning, neighbours_after};

/// A node with more neighbours than this is a *giant*. Walking through it once for each of them would be quadratic.
pub(super) const GIANT_DEGREE: usize = 4096;
/// Each giant costs five bytes a node.
const MAX_GIANTS: usize = 32;

/// Sums over the common neighbours of a pair.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct Shared {
    pub count: f32,
    /// The sum of 1/k.
    pub resource: f32,
    /// The sum of 1/ln k.
    pub adamic_adar: f32,
    /// The sum of 1/sqrt k.
    pub root: f32,
}

impl std::ops::AddAssign for Shared {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        self.count += other.count;
        self.resource += other.resource;
        self.adamic_adar += other.adamic_adar;
        self.root += other.root;
    }
}

/// A hub whose paths are tabulated once instead of being walked.
struct Giant {
    node: NodeId,
    linked: Vec<bool>,
    /// For each node, [`Shared::root`] with the giant.
    shared_root: Vec<f32>,
}

/// A graph, made ready for [`Paths`].
pub struct PathIndex {
    pub graph: Arc<Graph>,
    pub(crate) triangles: Triangles,
    /// What each node adds as a common neighbour.
    as_shared: Vec<Shared>,
    giants: Vec<Giant>,
    thinning: Thinning,
    /// The order in which to visit the rows of all nodes.
    pub(crate) order: Vec<NodeId>,
}

impl PathIndex {
    pub fn new(graph: Arc<Graph>) -> Self {
        Self::with_giants_above(graph, GIANT_DEGREE)
    }

    pub(super) fn with_giants_above(graph: Arc<Graph>, giant_degree: usize) -> Self {
        let share = |node: NodeId| {
            let degree = graph.degree(node).max(1) as f32;
            let adamic_adar = degree.max(2.0).ln().recip();
            Shared { count: 1.0, resource: degree.recip(), adamic_adar, root: degree.sqrt().recip() }
        };
        let as_shared: Vec<Shared> = graph.nodes().map(share).collect();
        let mut hubs: Vec<NodeId> = graph.nodes().filter(|&node| graph.degree(node) > giant_degree).collect();
        hubs.sort_by_key(|&node| std::cmp::Reverse(graph.degree(node)));
        let giant = |&node: &NodeId| {
            let mut giant =
                Giant { node, linked: vec![false; graph.node_count()], shared_root: vec![0.0; graph.node_count()] };
            for &middle in graph.neighbours(node) {
                giant.linked[middle as usize] = true;
                for &end in graph.neighbours(middle) {
                    giant.shared_root[end as usize] += as_shared[middle as usize].root;
                }
            }
            giant
        };
        let giants = hubs.iter().take(MAX_GIANTS).map(giant).collect();
        Self {
            thinning: Thinning::new(&graph, giant_degree),
            order: order::walking_order(&graph, giant_degree),
            graph,
            triangles: Triangles::default(),
            as_shared,
            giants,
        }
    }

    #[inline]
    fn giant(&self, node: NodeId) -> Option<&Giant> {
        let large = self.giants.last().is_some_and(|least| self.graph.degree(node) >= self.graph.degree(least.node));
        if large { self.giants.iter().find(|giant| giant.node == node) } else { None }
    }

    pub fn giant_nodes(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.giants.iter().map(|giant| giant.node)
    }
}

/// The paths from one source at a time. They are walked when first asked for.
pub struct Paths<'a> {
    index: &'a PathIndex,
    source: NodeId,
    /// In a directed graph, the pairs of this row lead from the targets to the source.
    pub is_backward: bool,
    walked: bool,
    /// By node: the sums over the paths that pass no giant. They are zero outside `reached`.
    shared: Vec<Shared>,
    /// By node: `shared.root` over the root of the node's own degree.
    onward: Vec<f32>,
    reached: Vec<NodeId>,
    giant_neighbours: Vec<&'a Giant>,
    /// By node: its position among the source's neighbours, or [`ABSENT`].
    position: Vec<u32>,
    neighbour_links: NeighbourLinks,
    /// A zero for each node, as working memory for a caller that leaves it zero.
    pub scratch: Vec<f32>,
    /// Working memory, which is empty between uses.
    tallies: [SparseSums; 2],
}

impl<'a> Paths<'a> {
    pub fn new(index: &'a PathIndex) -> Self {
        let nodes = index.graph.node_count();
        Self {
            index,
            source: 0,
            is_backward: false,
            walked: false,
            shared: Vec::new(),
            onward: vec![0.0; nodes],
            reached: Vec::new(),
            giant_neighbours: Vec::new(),
            position: Vec::new(),
            neighbour_links: NeighbourLinks::default(),
            scratch: vec![0.0; nodes],
            tallies: [SparseSums::new(nodes), SparseSums::new(nodes)],
        }
    }

    pub fn graph(&self) -> &'a Graph {
        &self.index.graph
    }

    pub fn source(&self) -> NodeId {
        self.source
    }

    /// The pair of the source and `target`, in this row's direction.
    #[inline]
    pub fn pair(&self, target: NodeId) -> Link {
        if self.is_backward { (target, self.source) } else { (self.source, target) }
    }

    pub fn start(&mut self, source: NodeId) {
        if source != self.source && std::mem::take(&mut self.walked) {
            for node in self.reached.drain(..) {
                (self.shared[node as usize], self.onward[node as usize]) = Default::default();
            }
            self.graph().neighbours(self.source).iter().for_each(|&node| self.position[node as usize] = ABSENT);
            self.giant_neighbours.clear();
            self.neighbour_links.clear();
        }
        self.source = source;
    }

    #[inline]
    fn ensure_walked(&mut self) {
        if !self.walked {
            self.walk();
        }
    }

    fn walk(&mut self) {
        let (index, graph) = (self.index, self.graph());
        self.walked = true;
        self.shared.resize(graph.node_count(), Shared::default());
        self.position.resize(graph.node_count(), ABSENT);
        for (position, &middle) in (0..).zip(graph.neighbours(self.source)) {
            self.position[middle as usize] = position;
            if let Some(giant) = index.giant(middle) {
                self.giant_neighbours.push(giant);
                continue;
            }
            let share = index.as_shared[middle as usize];
            let (ends, mut count) = (graph.neighbours(middle), self.reached.len());
            self.reached.extend(ends);
            let (reached, all_shared) = (&mut self.reached[..], &mut self.shared[..]);
            for &end in ends {
                let shared = &mut all_shared[end as usize];
                reached[count] = end;
                count += usize::from(shared.count.to_bits() == 0);
                *shared += share;
            }
            self.reached.truncate(count);
        }
        for &node in &self.reached {
            self.onward[node as usize] = self.shared[node as usize].root * index.as_shared[node as usize].root;
        }
    }

    /// Takes the `unwanted` nodes out of `nodes`.
    pub fn remove_from(&mut self, nodes: &mut Vec<NodeId>, unwanted: &[NodeId]) {
        unwanted.iter().for_each(|&node| self.scratch[node as usize] = 1.0);
        nodes.retain(|&node| self.scratch[node as usize] == 0.0);
        unwanted.iter().for_each(|&node| self.scratch[node as usize] = 0.0);
    }

    /// The nodes that two links lead to without passing a giant, the source among them.
    pub fn reached(&mut self) -> &[NodeId] {
        self.ensure_walked();
        &self.reached
    }

    /// Walks the paths now, if that is quicker than asking [`Self::is_nonlocal`] about so many `targets` one by one.
    pub fn prepare_for(&mut self, targets: usize) {
        const PATHS_PER_SEARCH: usize = 8;
        let (graph, neighbours) = (self.graph(), self.graph().neighbours(self.source));
        let paths = || neighbours.iter().map(|&middle| graph.degree(middle).min(GIANT_DEGREE)).sum::<usize>();
        if !self.walked && targets > 0 && PATHS_PER_SEARCH * targets * neighbours.len().min(8) > paths() {
            self.walk();
        }
    }

    /// Whether `target` shares no neighbour with the source.
    #[inline]
    pub fn is_nonlocal(&mut self, target: NodeId) -> bool {
        match self.walked {
            true => self.shared(target).count == 0.0,
            false => self.graph().common_neighbours(self.source, target).next().is_none(),
        }
    }

    /// The sum of 1/sqrt(k k') over the paths of two links to `last`, with its own degree as k'.
    #[inline]
    pub fn onward(&mut self, last: NodeId) -> f32 {
        self.ensure_walked();
        self.onward[last as usize]
    }

    #[inline]
    pub fn shared(&mut self, target: NodeId) -> Shared {
        self.ensure_walked();
        let mut shared = self.shared[target as usize];
        for giant in self.giant_neighbours.iter().filter(|giant| giant.linked[target as usize]) {
            shared += self.index.as_shared[giant.node as usize];
        }
        shared
    }

    /// The indices of those `nodes` that share a neighbour with the source. `room` is working memory.
    #[inline]
    pub fn places_within_two_steps<'r>(
        &mut self,
        nodes: &[NodeId],
        room: &'r mut Vec<u32>,
    ) -> impl Iterator<Item = usize> + use<'r> {
        self.ensure_walked();
        if room.len() < nodes.len() {
            room.resize(nodes.len(), 0);
        }
        let (places, onward, mut count) = (&mut room[..nodes.len()], &self.onward[..], 0);
        for (at, &node) in (0..).zip(nodes) {
            // This is written without a branch, which would be mispredicted.
            places[count] = at;
            let passes_giant = self.giant_neighbours.iter().any(|giant| giant.linked[node as usize]);
            count += usize::from((onward[node as usize].to_bits() != 0) | passes_giant);
        }
        room[..count].iter().map(|&at| at as usize)
    }

    /// The common neighbours, as a share of all the neighbours of either end.
    #[inline]
    pub fn jaccard(&mut self, target: NodeId) -> f32 {
        let shared = self.shared(target).count;
        let ends = self.graph().degree(self.source) + self.graph().degree(target);
        shared / (ends as f32 - shared).max(1.0)
    }

    /// The sum of 1/sqrt(k k') over the two inner nodes of each walk of three links to `target`.
    #[inline]
    pub fn l3(&mut self, target: NodeId) -> f32 {
        self.ensure_walked();
        let (index, graph) = (self.index, self.graph());
        let by_way_of = |middle: NodeId, giant: &Giant, end: NodeId| {
            f64::from(index.as_shared[middle as usize].root * giant.shared_root[end as usize])
        };
        if let Some(giant) = index.giant(target) {
            return graph.neighbours(self.source).iter().map(|&first| by_way_of(first, giant, first)).sum::<f64>()
                as f32;
        }
        let walked: f32 = graph.neighbours(target).iter().fold(0.0, |sum, &last| sum + self.onward[last as usize]);
        walked + self.giant_neighbours.iter().fold(0.0, |sum, giant| sum + by_way_of(giant.node, giant, target)) as f32
    }

    /// Appends each later node whose [`Paths::l3`], without the paths through giants, is at least `least`.
    pub fn later_nodes_by_l3(&mut self, least: f32, found: &mut Vec<NodeId>) {
        self.ensure_walked();
        let (graph, source, ends) = (self.graph(), self.source, &mut self.tallies[0]);
        for &last in self.reached.iter().filter(|&&last| last != source && self.index.giant(last).is_none()) {
            ends.add(neighbours_after(graph, last, source), self.onward[last as usize]);
        }
        ends.drain(|end, l3| found.extend((l3 >= least).then_some(end)));
    }

    /// The sum, over common neighbours, of the share of their links that lead to other common neighbours.
    pub fn cra(&mut self, target: NodeId) -> f32 {
        if self.shared(target).count < 2.0 {
            return 0.0;
        }
        let (graph, neighbour_links) = (self.graph(), &mut self.neighbour_links);
        let neighbours = graph.neighbours(self.source);
        let list_shared = |other: NodeId, positions: &mut Vec<u32>| {
            if graph.degree(other) > 16 * neighbours.len() {
                let linked = (0..).zip(neighbours).filter(|&(_, &node)| graph.has_link(node, other));
                positions.extend(linked.map(|(position, _)| position));
            } else {
                let mut count = positions.len();
                positions.resize(count + graph.degree(other), 0);
                let (room, position) = (&mut positions[..], &self.position[..]);
                for &node in graph.neighbours(other) {
                    // This is written without a branch, which would be mispredicted.
                    let at = position[node as usize];
                    room[count] = at;
                    count += usize::from(at != ABSENT);
                }
                positions.truncate(count);
            }
        };
        let mut sum = 0.0;
        neighbour_links.count_inner_links(neighbours, target, list_shared, |node, inner| {
            sum += inner as f32 * self.index.as_shared[node as usize].resource;
        });
        sum
    }
}
