//! What a graph may know besides who is linked: each node's side, which nodes a link can join, and each link's
//! direction, weight and time.
//!
//! An *arc* is a link as the data gives it: an ordered pair in a directed graph, and otherwise the link itself. A pair
//! is *open* if it could be an arc, is not one, and has not been refuted by a test. So the open pairs are those that
//! can be predicted.

use std::hash::{Hash, Hasher};
use std::sync::Arc;

use super::history::Reweighing;
use super::{ABSENT, Graph, Link, NodeId};
use crate::node_kinds::PairRule;
use crate::random::pair_uniform;

/// The optional data of a graph. A list is empty if the graph does not have that kind of data.
#[derive(Debug, Clone, PartialEq, Default)]
pub(super) struct Extras {
    /// The side of each node, 0 or 1.
    sides: Vec<u8>,
    /// Which pairs can be linked, where nodes have kinds.
    rule: Option<Arc<PairRule>>,
    /// Whether the links are those of one kind among several.
    is_layer: bool,
    is_directed: bool,
    /// For each slot, whether an arc goes to that neighbour, and whether one comes from it.
    ways: Vec<[bool; 2]>,
    /// A subgraph of a weighted graph is weighted even if it has no link, so that it gets the same features.
    is_weighted: bool,
    /// For each slot, the weight of the arc that goes to the neighbour. All are finite.
    pub weights: Vec<f64>,
    /// For each slot, when the arc to the neighbour was first seen, or infinity if there is no such arc.
    pub times: Vec<f64>,
    pub reweighings: Vec<Reweighing>,
    /// The pairs that a test has shown to be no arcs, as [`Graph::canonical`] pairs in order.
    refuted: Vec<Link>,
}

impl Eq for Extras {}

impl Hash for Extras {
    fn hash<H: Hasher>(&self, state: &mut H) {
        let Self { sides, rule, is_layer, is_directed, ways, is_weighted, weights, times, reweighings, refuted } = self;
        (sides, rule, is_layer, is_directed, ways, is_weighted, times.len(), refuted).hash(state);
        reweighings.iter().for_each(|change| change.arc.hash(state));
        let changes = reweighings.iter().flat_map(|change| [&change.time, &change.before]);
        // Adding zero makes -0 and 0, which are equal, hash alike.
        weights.iter().chain(times).chain(changes).for_each(|number| (number + 0.0).to_bits().hash(state));
    }
}

impl Graph {
    /// The slots that hold an arc's weight and time: at both ends, or only at its start if it has a direction.
    pub(super) fn slots_of_arc(&self, (a, b): Link) -> impl Iterator<Item = usize> + use<> {
        self.slot(a, b).into_iter().chain(self.slot(b, a).filter(|_| !self.is_directed()))
    }

    /// The data for the subgraph `part`. `original` maps its nodes to this graph's, and `renamed` maps them back.
    pub(super) fn extras_for(&self, part: &Self, original: impl Fn(NodeId) -> NodeId, renamed: &[NodeId]) -> Extras {
        let Extras { sides, rule, is_layer, is_directed, ways, weights, times, .. } = &self.extras;
        let mut slots = Vec::new();
        if *is_directed || self.is_weighted() || self.is_dated() {
            let ends = part.nodes().flat_map(|a| part.neighbours(a).iter().map(move |&b| (a, b)));
            slots.extend(ends.filter_map(|(a, b)| self.slot(original(a), original(b))));
        }
        let rename = |&(a, b): &Link| self.canonical((renamed[a as usize], renamed[b as usize]));
        let mut refuted: Vec<Link> = self.refuted().iter().map(rename).filter(|&(a, b)| a.max(b) != ABSENT).collect();
        refuted.sort_unstable();
        Extras {
            refuted,
            sides: part.nodes().map_while(|node| sides.get(original(node) as usize).copied()).collect(),
            rule: rule.as_ref().map(|rule| Arc::new(rule.among(part.nodes().map(&original)))),
            is_layer: *is_layer,
            is_directed: *is_directed,
            is_weighted: self.is_weighted(),
            ways: slots.iter().map_while(|&slot| ways.get(slot).copied()).collect(),
            weights: slots.iter().map_while(|&slot| weights.get(slot).copied()).collect(),
            times: slots.iter().map_while(|&slot| times.get(slot).copied()).collect(),
            reweighings: self.reweighings_among(renamed),
        }
    }

    /// Whether the nodes are of two kinds, and links only join one kind to the other.
    #[inline]
    pub fn is_two_mode(&self) -> bool {
        !self.extras.sides.is_empty()
    }

    /// Whether links have directions.
    #[inline]
    pub fn is_directed(&self) -> bool {
        self.extras.is_directed
    }

    /// Whether links have weights.
    #[inline]
    pub fn is_weighted(&self) -> bool {
        self.extras.is_weighted
    }

    /// 1 for a node on the second side of a two-mode graph, and otherwise 0.
    #[inline]
    pub fn side(&self, node: NodeId) -> usize {
        self.extras.sides.get(node as usize).map_or(0, |&side| side.into())
    }

    /// Whether a link leads from `a` to `b`. Without directions, it is [`Graph::has_link`].
    #[inline]
    pub fn has_arc(&self, a: NodeId, b: NodeId) -> bool {
        self.slot(a, b).is_some_and(|slot| self.ways(slot)[0])
    }

    /// The weight of the link from `a` to `b`, if there is one and the graph has weights.
    #[inline]
    pub fn weight(&self, a: NodeId, b: NodeId) -> Option<f64> {
        self.extras.weights.get(self.slot(a, b).filter(|&slot| self.ways(slot)[0])?).copied()
    }

    /// Every link in each direction that it has. Without directions each comes once, from the first side if there are
    /// two, and else from its lower end.
    pub fn arcs(&self) -> impl Iterator<Item = Link> + '_ {
        self.nodes().flat_map(move |a| {
            let leaves =
                move |&(slot, &b): &(usize, &NodeId)| if self.is_directed() { self.ways(slot)[0] } else { a < b };
            self.slots(a).zip(self.neighbours(a)).filter(leaves).map(move |(_, &b)| self.oriented((a, b)))
        })
    }

    /// The number of [`Graph::arcs`].
    pub fn arc_count(&self) -> usize {
        if self.is_directed() { self.extras.ways.iter().filter(|ways| ways[0]).count() } else { self.link_count() }
    }
}

#[doc(hidden)]
impl Graph {
    /// Makes the graph two-mode, with the side of each node. Every link must join the two sides.
    pub fn with_sides(mut self, sides: Vec<u8>) -> Self {
        self.extras.sides = sides;
        self
    }

    pub(crate) fn with_rule(mut self, rule: Option<PairRule>) -> Self {
        self.extras.rule = rule.map(Arc::new);
        self
    }

    pub(crate) fn into_layer(mut self) -> Self {
        self.extras.is_layer = true;
        self
    }

    /// Whether the links are those of one kind among several.
    pub fn is_layer(&self) -> bool {
        self.extras.is_layer
    }

    /// Makes the graph directed. `arcs` must be its links, each in one or both of its directions.
    pub fn with_directions(mut self, arcs: &[Link]) -> Self {
        let mut ways = vec![[false; 2]; 2 * self.link_count()];
        for (out, back) in arcs.iter().filter_map(|&(a, b)| self.slot(a, b).zip(self.slot(b, a))) {
            (ways[out][0], ways[back][1]) = (true, true);
        }
        (self.extras.is_directed, self.extras.ways) = (true, ways);
        self
    }

    /// Gives each arc the sum of its entries in `weights`. Directions must be set first.
    pub fn with_weights(mut self, weights: impl IntoIterator<Item = (Link, f64)>) -> Self {
        let mut sums = vec![0.0; 2 * self.link_count()];
        for (arc, weight) in weights {
            for slot in self.slots_of_arc(arc) {
                sums[slot] = (sums[slot] + weight).clamp(f64::MIN, f64::MAX);
            }
        }
        (self.extras.is_weighted, self.extras.weights, self.extras.reweighings) = (true, sums, Vec::new());
        self
    }

    /// A graph of other arcs among the same nodes. It has the same open pairs otherwise, and is directed if this one
    /// is, but has no weights or times.
    pub fn alike(&self, arcs: &[Link]) -> Self {
        let mut graph = Self::from_links(self.node_count(), arcs).with_sides(self.extras.sides.clone());
        (graph.extras.rule, graph.extras.is_layer) = (self.extras.rule.clone(), self.extras.is_layer);
        let graph = if self.is_directed() { graph.with_directions(arcs) } else { graph };
        graph.with_refuted(self.refuted().iter().copied())
    }

    /// The graph in which just these pairs are refuted, as far as they could be arcs and are not.
    pub fn with_refuted(mut self, pairs: impl IntoIterator<Item = Link>) -> Self {
        let unlinked = pairs.into_iter().filter(|&(a, b)| self.can_lead((a, b)) && !self.has_arc(a, b));
        let mut refuted: Vec<Link> = unlinked.map(|pair| self.canonical(pair)).collect();
        refuted.sort_unstable();
        refuted.dedup();
        self.extras.refuted = refuted;
        self
    }

    /// The pairs that a test has shown to be no arcs.
    #[inline]
    pub fn refuted(&self) -> &[Link] {
        &self.extras.refuted
    }

    #[inline]
    pub fn is_refuted(&self, pair: Link) -> bool {
        !self.refuted().is_empty() && self.refuted().binary_search(&self.canonical(pair)).is_ok()
    }

    /// The graph of the arcs that `keeps` picks, with their weights and times, and the other arcs.
    pub fn divided(&self, keeps: impl Fn(Link) -> bool) -> (Self, Vec<Link>) {
        let (kept, others): (Vec<Link>, Vec<Link>) = self.arcs().partition(|&arc| keeps(arc));
        let mut graph = self.alike(&kept);
        if self.is_dated() {
            graph = graph.with_times(kept.iter().filter_map(|&(a, b)| Some(((a, b), self.time(a, b)?))));
        }
        if self.is_weighted() {
            graph = graph.with_weights(kept.iter().filter_map(|&(a, b)| Some(((a, b), self.weight(a, b)?))));
        }
        (graph.with_reweighings(self.reweighings().to_vec()), others)
    }

    /// This graph with `more` arcs, which are new and distinct, and get the median weight and the latest time. With a
    /// `new_side`, it gains a node there. The kinds of node no longer limit its pairs.
    pub(crate) fn with_more(&self, new_side: Option<usize>, more: &[Link]) -> Self {
        let arcs: Vec<Link> = self.arcs().chain(more.iter().copied()).collect();
        let mut graph = Self::from_links(self.node_count() + usize::from(new_side.is_some()), &arcs);
        if self.is_two_mode() {
            graph.extras.sides.clone_from(&self.extras.sides);
            graph.extras.sides.extend(new_side.map(|side| side as u8));
        }
        if self.is_directed() {
            graph = graph.with_directions(&arcs);
        }
        let or_else = |value: &dyn Fn(NodeId, NodeId) -> Option<f64>, usual: f64| -> Vec<(Link, f64)> {
            let old = self.arcs().map(|(a, b)| ((a, b), value(a, b).unwrap_or(usual)));
            old.chain(more.iter().map(|&arc| (arc, usual))).collect()
        };
        if let Some(latest) = self.moments().last() {
            graph = graph.with_times(or_else(&|a, b| self.time(a, b), latest.time));
        }
        if self.is_weighted() {
            let mut weights: Vec<f64> = self.arcs().filter_map(|(a, b)| self.weight(a, b)).collect();
            weights.sort_unstable_by(f64::total_cmp);
            let median = weights.get(weights.len() / 2).copied().unwrap_or(1.0);
            graph = graph.with_weights(or_else(&|a, b| self.weight(a, b), median));
        }
        graph.with_reweighings(self.reweighings().to_vec())
    }

    /// For the neighbour in `slot`: whether an arc leaves for it, and whether one comes from it.
    #[inline]
    pub fn ways(&self, slot: usize) -> [bool; 2] {
        self.extras.ways.get(slot).copied().unwrap_or([true; 2])
    }

    /// The pair as it is written: from the first side, unless its order is a direction.
    #[inline]
    pub fn oriented(&self, (a, b): Link) -> Link {
        if self.side(a) > self.side(b) && !self.is_directed() { (b, a) } else { (a, b) }
    }

    /// The pair in a standard order, so that `(a, b)` equals `(b, a)` unless the graph is directed.
    #[inline]
    pub fn canonical(&self, (a, b): Link) -> Link {
        if self.is_directed() { (a, b) } else { (a.min(b), a.max(b)) }
    }

    /// The neighbours that an arc from `node` leads to, or with `is_backward` those whose arcs lead to it, ascending.
    #[inline]
    pub fn partners(&self, node: NodeId, is_backward: bool) -> impl Iterator<Item = NodeId> {
        let slots = self.slots(node).zip(self.neighbours(node));
        slots.filter(move |&(slot, _)| self.ways(slot)[usize::from(is_backward)]).map(|(_, &partner)| partner)
    }

    /// How many arcs leave `node`, and how many arrive at it. Without directions, both are its degree.
    pub fn arcs_at(&self, node: NodeId) -> [usize; 2] {
        [false, true].map(|is_backward| self.partners(node, is_backward).count())
    }

    /// Whether the two nodes are of the kinds that an arc can lead from and to.
    #[inline]
    pub fn can_lead(&self, (a, b): Link) -> bool {
        let are_across = !self.is_two_mode() || self.side(a) != self.side(b);
        a != b && are_across && self.extras.rule.as_ref().is_none_or(|rule| rule.allows((a, b)))
    }

    /// Whether an arc could join the two nodes in either direction.
    #[inline]
    pub fn can_link(&self, a: NodeId, b: NodeId) -> bool {
        self.can_lead((a, b)) || self.can_lead((b, a))
    }

    /// Whether an arc can leave `node`, and whether one can arrive at it.
    #[inline]
    pub fn possible_ends(&self, node: NodeId) -> [bool; 2] {
        self.extras.rule.as_ref().map_or([true; 2], |rule| rule.ends_of(node))
    }

    /// Whether `node` can be at some end of a link.
    #[inline]
    pub fn is_possible_end(&self, node: NodeId) -> bool {
        self.possible_ends(node) != [false; 2]
    }

    /// The nodes that can be at some end of a link.
    pub fn possible_nodes(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.nodes().filter(|&node| self.is_possible_end(node))
    }

    /// The number of the kind of `node`, or 0 if nodes have no kinds. With its side, that settles whom it can link to.
    pub fn node_kind(&self, node: NodeId) -> usize {
        self.extras.rule.as_ref().map_or(0, |rule| rule.kind(node))
    }

    /// Whether some pairs of two nodes cannot be linked.
    #[inline]
    pub fn rules_out_pairs(&self) -> bool {
        self.is_two_mode() || self.extras.rule.is_some()
    }

    /// Whether neither the kinds of the two nodes nor a test rule an arc out.
    #[inline]
    pub fn may_be_arc(&self, pair: Link) -> bool {
        self.can_lead(pair) && !self.is_refuted(pair)
    }

    #[inline]
    pub fn is_open(&self, (a, b): Link) -> bool {
        self.may_be_arc((a, b)) && !self.has_arc(a, b)
    }

    pub fn side_sizes(&self) -> [usize; 2] {
        let second = self.extras.sides.iter().filter(|&&side| side == 1).count();
        [self.node_count() - second, second]
    }

    /// The number of ordered pairs that an arc could lead along.
    fn ordered_pair_count(&self) -> u64 {
        let [first, second] = self.side_sizes().map(|size| size as u64);
        match &self.extras.rule {
            Some(rule) => rule.ordered_pair_count(&self.extras.sides),
            None if self.is_two_mode() => 2 * first * second,
            None => first * first.saturating_sub(1),
        }
    }

    /// The number of unordered pairs that a link could join. A pair that only one direction can join counts half.
    pub fn possible_link_count(&self) -> u64 {
        self.ordered_pair_count() / 2
    }

    pub fn open_pair_count(&self) -> u64 {
        (self.ordered_pair_count() >> u8::from(!self.is_directed())) - (self.arc_count() + self.refuted().len()) as u64
    }

    /// A random number in [0, 1) that depends only on the seed and the arc. Two opposite arcs get different ones.
    #[inline]
    pub fn draw_for(&self, seed: u64, (a, b): Link) -> f64 {
        pair_uniform(if self.is_directed() && a > b { !seed } else { seed }, a, b)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const ARCS: [Link; 4] = [(0, 1), (1, 0), (2, 1), (2, 1)];

    #[test]
    fn directions_and_weights_survive_a_part_and_a_division() {
        let graph =
            Graph::from_links(4, &ARCS).with_directions(&ARCS).with_weights(ARCS.into_iter().zip([1.0, 2.0, 3.0, 4.0]));
        assert_eq!((graph.link_count(), graph.arc_count(), graph.open_pair_count()), (2, 3, 9));
        assert_eq!([graph.weight(1, 0), graph.weight(2, 1), graph.weight(1, 2)], [Some(2.0), Some(7.0), None]);
        assert!(graph.is_open((1, 2)) && !graph.is_open((2, 1)));
        let part = graph.subgraph(&[2, 1]);
        assert_eq!((part.arcs().collect::<Vec<_>>(), part.weight(0, 1)), (vec![(0, 1)], Some(7.0)));
        let (kept, others) = graph.divided(|arc| arc != (0, 1));
        assert_eq!((others, kept.weight(1, 0), kept.has_arc(0, 1)), (vec![(0, 1)], Some(2.0), false));
    }

    #[test]
    fn only_pairs_across_the_sides_are_open() {
        let graph = Graph::from_links(4, &ARCS).with_sides(vec![1, 0, 1, 0]).with_weights(ARCS.map(|arc| (arc, 1.5)));
        assert_eq!((graph.arcs().collect::<Vec<_>>(), graph.open_pair_count()), (vec![(1, 0), (1, 2)], 2));
        assert!(graph.is_open((3, 0)) && !graph.is_open((0, 2)) && graph.weight(0, 1) == Some(3.0));
        assert_eq!(graph.subgraph(&[3, 2]).side_sizes(), [1, 1]);
    }
}
