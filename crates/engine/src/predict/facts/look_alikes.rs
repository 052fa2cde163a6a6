//! Joins the facts into one likeness, and finds the linked nodes that are most like each node.

use hyperlens_graph::random::mix;
use hyperlens_graph::{Graph, Network, NodeId, Progress, Result, advance};
use rayon::prelude::*;

use super::fact::{Fact, Origin};
use super::forest::Forest;
use super::sparse::{Entry, SparseRows, normalised};
use super::survey::FactWeights;

const STAGE: &str = "Comparing the nodes' facts";
/// From this many nodes on, the time and the memory for each are cut.
pub(in crate::predict) const LARGE_NODES: usize = 30_000;
/// Up to this many linked nodes on a side, each node is compared with all of them.
const EXACT_NODES: usize = 1000;
/// The most entries of the inverted index that are read for one node. Its rarest terms are read in full.
const INDEX_BUDGET: usize = 5000;
/// A fact that has no terms gets this many of a node's nearest in their place.
const NEAREST_AS_TERMS: usize = 12;

pub struct LookAlikes {
    pub(in crate::predict) facts: Vec<FactWeights>,
    /// The most look-alikes that a node has.
    pub(in crate::predict) most: usize,
    /// For each node, the linked nodes of its side that are most like it, nearest first, each with its likeness.
    pub(in crate::predict) nearest: SparseRows,
    /// Rows whose products are about the likeness. Unlike a likeness, they can be summed over a node's partners.
    pub(in crate::predict) terms: SparseRows,
    /// The terms of the facts that tell a node's degree.
    pub(in crate::predict) degree_terms: SparseRows,
}

/// The likeness of any two nodes: a weighted sum over the facts.
struct Likeness<'a> {
    graph: &'a Graph,
    terms: SparseRows,
    /// The facts that have no terms, with their weights on each side.
    others: Vec<(Fact<'a>, [f32; 2])>,
}

/// What proposes look-alikes among the linked nodes of one side.
struct SideIndex<'a> {
    linked: Vec<NodeId>,
    holders_by_term: SparseRows,
    forests: Vec<(&'a Fact<'a>, Forest<'a>)>,
}

/// One thread's working memory. Its sums are zero between nodes.
struct Scratch {
    by_node: Vec<f32>,
    by_term: Vec<f32>,
}

impl LookAlikes {
    /// Any of `facts` that the network lacks is passed over.
    pub(in crate::predict) fn find(network: &Network, facts: &[FactWeights], progress: &dyn Progress) -> Result<Self> {
        Self::find_exactly_up_to(EXACT_NODES, network, facts, progress)
    }

    pub(super) fn find_exactly_up_to(
        exact_nodes: usize,
        network: &Network,
        facts: &[FactWeights],
        progress: &dyn Progress,
    ) -> Result<Self> {
        advance(progress, STAGE, 0.0)?;
        let (graph, nodes, origins) = (network.graph(), network.graph().node_count(), Origin::all(network));
        let (mut with_terms, mut others) = (Vec::new(), Vec::new());
        for usage in facts {
            match origins.iter().find(|origin| origin.name(network) == usage.name).map(|origin| origin.fact(network)) {
                Some(Fact::Terms(terms)) => with_terms.push((terms, usage)),
                other => others.extend(other.map(|fact| (fact, usage.weights))),
            }
        }
        let joined = |scale: &dyn Fn(&FactWeights, usize) -> f32| {
            let matrices = Vec::from_iter(with_terms.iter().map(|fact| &fact.0));
            SparseRows::joined(&matrices, nodes, |fact, node| scale(with_terms[fact].1, graph.side(node)))
        };
        let degree_terms = joined(&|usage, _| usage.tells_degree.into());
        let likeness = Likeness { graph, terms: joined(&|usage, side| usage.weights[side].sqrt()), others };
        drop(with_terms);
        let most = if nodes < LARGE_NODES { 32 } else { 16 };
        let nearest = likeness.all_nearest(most, exact_nodes, progress)?;
        Ok(Self { facts: facts.to_vec(), most, terms: likeness.into_terms(&nearest), nearest, degree_terms })
    }

    /// The linked nodes that are most like `node`, nearest first. Empty if no fact that is used likens it to any.
    pub fn of(&self, node: NodeId) -> impl Iterator<Item = NodeId> {
        self.nearest.row(node).iter().map(|near| near.0)
    }
}

impl Likeness<'_> {
    fn all_nearest(&self, most: usize, exact_nodes: usize, progress: &dyn Progress) -> Result<SparseRows> {
        const BLOCK: usize = 256;
        let (graph, nodes) = (self.graph, self.graph.node_count());
        let indices = [self.index_of_side(0, exact_nodes, progress)?, self.index_of_side(1, exact_nodes, progress)?];
        let blank = || Scratch { by_node: vec![0.0; nodes], by_term: vec![0.0; self.terms.width] };
        let block = |scratch: &mut Scratch, first: usize| -> Result<SparseRows> {
            advance(progress, STAGE, first as f64 / nodes as f64)?;
            let row = |node: NodeId| {
                let index = &indices[graph.side(node)];
                let candidates = match index.linked.len() <= exact_nodes {
                    true => index.linked.clone(),
                    false => self.candidates(node, index, 2 * most, &mut scratch.by_node),
                };
                self.nearest(node, candidates, most, &mut scratch.by_term)
            };
            Ok(graph.nodes().skip(first).take(BLOCK).map(row).collect())
        };
        let firsts = (0..nodes).into_par_iter().step_by(BLOCK).with_min_len(nodes / BLOCK / 16);
        let blocks: Vec<SparseRows> = firsts.map_init(blank, block).collect::<Result<_>>()?;
        Ok(graph.nodes().map(|node| blocks[node as usize / BLOCK].row(node % BLOCK as u32).iter().copied()).collect())
    }

    fn index_of_side(&self, side: usize, exact_nodes: usize, progress: &dyn Progress) -> Result<SideIndex<'_>> {
        let linked: Vec<NodeId> = self.graph.linked_nodes().filter(|&node| self.graph.side(node) == side).collect();
        let mut forests = Vec::new();
        for (fact, weights) in self.others.iter().filter(|_| linked.len() > exact_nodes) {
            if let (Fact::Vectors(vectors), true) = (fact, weights[side] > 0.0) {
                let holders = Vec::from_iter(linked.iter().copied().filter(|&node| fact.covers(node)));
                forests.push((fact, Forest::new(vectors, &holders, progress)?));
            }
        }
        Ok(SideIndex { holders_by_term: self.terms.transposed(&linked), linked, forests })
    }

    /// The `count` nodes that share the most terms with `node`, and those that each other fact proposes.
    fn candidates(&self, node: NodeId, index: &SideIndex, count: usize, sums: &mut [f32]) -> Vec<NodeId> {
        let holders = |&(term, weight): &Entry| (index.holders_by_term.row(term), weight);
        let mut lists: Vec<(&[Entry], f32)> = self.terms.row(node).iter().map(holders).collect();
        lists.sort_by_key(|list| list.0.len());
        let (mut budget, mut touched) = (INDEX_BUDGET, Vec::new());
        for (done, &(all, weight)) in lists.iter().enumerate() {
            let length = all.len().min((budget / (lists.len() - done)).max(1));
            let read = &all[mix(0, node.into()) as usize % (all.len() - length + 1)..][..length];
            budget = budget.saturating_sub(length);
            read.iter().for_each(|&(other, value)| sums[other as usize] += weight * value);
            touched.push(read);
        }
        // Taking a sum clears it, so a node that is met again has nothing to offer.
        let scored =
            touched.into_iter().flatten().map(|&(other, _)| (other, std::mem::take(&mut sums[other as usize])));
        let mut found: Vec<NodeId> = best(node, scored, count).into_iter().map(|near| near.0).collect();
        index
            .forests
            .iter()
            .filter(|forest| forest.0.covers(node))
            .for_each(|forest| forest.1.propose(node, &mut found));
        for (fact, _) in &self.others {
            if let Fact::Given(similarity) = fact {
                let given = similarity.nearest[node as usize].iter().map(|near| near.0);
                found.extend(given.filter(|other| index.linked.binary_search(other).is_ok()));
            }
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    fn nearest(&self, node: NodeId, candidates: Vec<NodeId>, most: usize, by_term: &mut [f32]) -> Vec<Entry> {
        let (own, side) = (self.terms.row(node), self.graph.side(node));
        own.iter().for_each(|&(term, value)| by_term[term as usize] = value);
        let others =
            Vec::from_iter(self.others.iter().filter(|(fact, weights)| weights[side] > 0.0 && fact.covers(node)));
        let likeness = |other: NodeId| {
            let by_others: f32 = others.iter().map(|(fact, weights)| weights[side] * fact.between(node, other)).sum();
            (other, self.terms.times(other, by_term) + by_others)
        };
        let nearest = best(node, candidates.into_iter().map(likeness), most);
        own.iter().for_each(|&(term, _)| by_term[term as usize] = 0.0);
        nearest
    }

    /// The terms, with a node's nearest standing in for the facts that have none.
    fn into_terms(self, nearest: &SparseRows) -> SparseRows {
        if self.others.is_empty() {
            return self.terms;
        }
        let row = |node: NodeId| {
            let near = nearest.row(node);
            let floor = near.get(NEAREST_AS_TERMS).map_or(0.0, |next| 0.99 * next.1);
            let itself = near.first().map(|first| (node, first.1));
            let above = near.iter().take(NEAREST_AS_TERMS).copied().chain(itself);
            normalised(above.map(|(other, likeness)| (other, likeness - floor)).collect())
        };
        let (graph, as_terms) = (self.graph, self.graph.nodes().map(row).collect());
        let shares = [0, 1].map(|side| self.others.iter().map(|fact| fact.1[side]).sum::<f32>().sqrt());
        let scale = |matrix: usize, node: NodeId| if matrix == 0 { 1.0 } else { shares[graph.side(node)] };
        SparseRows::joined(&[&self.terms, &as_terms], graph.node_count(), scale)
    }
}

/// The `count` nodes with the highest scores above 0, best first, without `node`. Ties fall in a scrambled order.
fn best(node: NodeId, scored: impl Iterator<Item = Entry>, count: usize) -> Vec<Entry> {
    let scrambled = |entry: &Entry| mix(node.into(), entry.0.into());
    let order = |a: &Entry, b: &Entry| b.1.total_cmp(&a.1).then_with(|| scrambled(a).cmp(&scrambled(b)));
    let (mut kept, mut least) = (Vec::with_capacity(4 * count), f32::MIN_POSITIVE);
    for entry in scored {
        if entry.1 >= least && entry.0 != node {
            kept.push(entry);
            if kept.len() == 4 * count {
                least = kept.select_nth_unstable_by(count - 1, order).1.1;
                kept.truncate(count);
            }
        }
    }
    kept.sort_unstable_by(order);
    kept.truncate(count);
    kept
}
