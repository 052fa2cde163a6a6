//! Walks over only some of the paths, for uses in which a rough sum will do. The walks from all nodes together take
//! time linear in the links. On a small network they leave no path of two links out.

use hyperlens_graph::{Graph, NodeId};

use super::{Paths, Shared};

/// The budget of two-link paths: this many for each link, but at least `MIN_PATHS` in all.
const PATHS_PER_LINK: usize = 50;
const MIN_PATHS: usize = 10_000_000;
/// A path of three links is followed if its first two give this share of the threshold, or at least `FAINT`.
const FAINT_SHARE: f32 = 0.05;
const FAINT: f32 = 0.15;

/// Which middle nodes a quick walk passes.
pub(super) struct Thinning {
    /// A middle node with more neighbours than this is skipped.
    max_degree: usize,
    /// The step between the middle nodes that are used. It is above 1 only in a dense network.
    stride: usize,
}

impl Thinning {
    pub fn new(graph: &Graph, giant_degree: usize) -> Self {
        let mut paths_through = vec![0; graph.max_degree().min(giant_degree) + 1];
        for degree in graph.nodes().map(|node| graph.degree(node)).filter(|&degree| degree <= giant_degree) {
            paths_through[degree] += degree * degree;
        }
        let (budget, ordinary) = ((PATHS_PER_LINK * graph.link_count()).max(MIN_PATHS), 4.0 * graph.mean_degree());
        let (mut max_degree, mut paths) = (0, 0);
        while let Some(more) =
            paths_through.get(max_degree + 1).filter(|&more| paths + more <= budget || (max_degree as f64) < ordinary)
        {
            (max_degree, paths) = (max_degree + 1, paths + more);
        }
        Self { max_degree, stride: (paths / (2 * budget)).max(1) }
    }
}

pub(super) fn neighbours_after(graph: &Graph, node: NodeId, source: NodeId) -> impl Iterator<Item = &NodeId> {
    graph.neighbours(node).iter().rev().take_while(move |&&end| end > source)
}

impl<'a> Paths<'a> {
    /// The neighbours that the walk passes, with the `part` of what each adds as a common neighbour.
    fn middles(&self, part: fn(&Shared) -> f32) -> impl Iterator<Item = (NodeId, f32)> + use<'a> {
        let (index, Thinning { max_degree, stride }) = (self.index, &self.index.thinning);
        let middles = index.graph.neighbours(self.source).iter().step_by(*stride);
        let narrow = middles.filter(move |&&node| index.graph.degree(node) <= *max_degree);
        narrow.map(move |&node| (node, *stride as f32 * part(&index.as_shared[node as usize])))
    }

    /// Calls `receive` with each node that two links lead to, and the number of such paths.
    pub fn count_quickly(&mut self, receive: impl FnMut(NodeId, f32)) {
        let graph = self.graph();
        self.middles(|share| share.count)
            .for_each(|(middle, count)| self.tallies[0].add(graph.neighbours(middle), count));
        self.tallies[0].drain(receive);
    }

    /// Appends each later node whose resource allocation is at least `least`.
    pub fn later_nodes_by_quick_resource(&mut self, least: f32, found: &mut Vec<NodeId>) {
        let (graph, source) = (self.graph(), self.source);
        if self.middles(|share| share.resource).map(|(_, resource)| resource).sum::<f32>() >= least {
            for (middle, resource) in self.middles(|share| share.resource) {
                self.tallies[0].add(neighbours_after(graph, middle, source), resource);
            }
            self.tallies[0].drain(|end, resource| found.extend((resource >= least).then_some(end)));
        }
    }

    /// Appends each later node whose L3 is at least `least`. The many paths that add little are left out.
    pub fn later_nodes_by_quick_l3(&mut self, least: f32, found: &mut Vec<NodeId>) {
        let (index, graph, source) = (self.index, self.graph(), self.source);
        let (Thinning { max_degree, stride }, faint) = (&index.thinning, (FAINT_SHARE * least).min(FAINT));
        self.middles(|share| share.root).for_each(|(middle, root)| self.tallies[0].add(graph.neighbours(middle), root));
        let [lasts, ends] = &mut self.tallies;
        lasts.drain(|last, root| {
            let onward = root * index.as_shared[last as usize].root;
            let is_followed = || graph.degree(last) <= *max_degree && (last as usize).is_multiple_of(*stride);
            if onward >= faint && last != source && is_followed() {
                ends.add(neighbours_after(graph, last, source), *stride as f32 * onward);
            }
        });
        ends.drain(|end, l3| found.extend((l3 >= least).then_some(end)));
    }
}
