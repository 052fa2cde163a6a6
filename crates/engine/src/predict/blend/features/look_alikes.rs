//! Whether nodes like one end link to the other, and how alike the ends and their partners are.
//!
//! The look-alikes of a node depend only on facts. Their links are those of the graph at hand, so in a fold no hidden
//! link reaches a feature.

use std::sync::Arc;

use hyperlens_graph::{Graph, Link, NodeId, Progress, Result, proceed};

use super::sink::{Evidence, Sink};
use crate::embed::lanes::{add_scaled, dot};
use crate::predict::facts::{LARGE_NODES, LookAlikes, SparseRows};
use crate::predict::paths::GIANT_DEGREE;
use crate::predict::rows::directions;

/// The ridge of the regression of the log of the degree on the facts.
const DEGREE_RIDGE: f32 = 8.0;

pub(super) struct LookAlikeLinks {
    look_alikes: Arc<LookAlikes>,
    ends: Vec<End>,
}

/// What the facts say of one node by itself.
#[derive(Debug, Clone, Copy, Default)]
struct End {
    /// The likeness of its nearest linked look-alike, and that at which the list was cut.
    top: f32,
    floor: f32,
    /// 1 over the sums of its look-alikes' broad and sharp weights.
    scales: [f32; 2],
    mean_degree: f32,
    suggested_degree: f32,
    /// 1 over the length of its profile, and over the number of partners in that.
    profile_scale: f32,
    partner_scale: f32,
}

impl End {
    /// A look-alike's broad and sharp weight. The sharp one leaves little to any but the nearest few.
    #[inline(always)]
    fn weights(&self, likeness: f32) -> [f32; 2] {
        let broad = 1.0 - 0.9 * ((self.top - likeness) / (self.top - self.floor).max(1e-6)).clamp(0.0, 1.0);
        [broad * self.scales[0], broad.powi(4) * self.scales[1]]
    }
}

/// What the look-alikes of one node say for a partner.
#[derive(Debug, Clone, Copy, Default)]
struct Votes {
    /// The broad and the sharp share of them that link to it.
    shares: [f32; 2],
    /// The share of their links that lead to it.
    of_links: f32,
    /// The greatest likeness among those that link to it.
    nearest: f32,
    /// Its own weight as a look-alike.
    as_look_alike: f32,
}

impl Votes {
    #[inline(always)]
    fn add(&mut self, weights: [f32; 2], likeness: f32, degree: usize) {
        self.shares = [self.shares[0] + weights[0], self.shares[1] + weights[1]];
        self.of_links += weights[0] / degree as f32;
        self.nearest = self.nearest.max(likeness);
    }
}

/// One thread's record of a row's source. It is zero outside `touched` and the source's profile.
pub(super) struct SourceFacts {
    source: NodeId,
    votes: Vec<Votes>,
    is_partner: Vec<bool>,
    touched: Vec<NodeId>,
    /// By term: the source's own weight, and that in its profile.
    terms: Vec<[f32; 2]>,
}

/// A giant resembles nobody, and going through its links for each node that it is near would be quadratic.
#[inline(always)]
fn can_vote(graph: &Graph, node: NodeId) -> bool {
    (1..=GIANT_DEGREE).contains(&graph.degree(node))
}

/// The partners whose terms are added to a node's own to make its profile. They are most of a pair's cost, so a large
/// network takes only a few.
#[inline(always)]
fn profiled_partners(graph: &Graph, node: NodeId) -> impl Iterator<Item = NodeId> {
    let most = if graph.node_count() < LARGE_NODES { 32 } else { 6 };
    graph.neighbours(node).iter().copied().step_by(graph.degree(node).div_ceil(most).max(1))
}

impl LookAlikeLinks {
    pub fn new(look_alikes: Arc<LookAlikes>, graph: &Graph, progress: &dyn Progress) -> Result<Self> {
        let LookAlikes { nearest, terms, degree_terms, most, .. } = &*look_alikes;
        let (suggested, mut profile) = (suggested_degrees(degree_terms, graph, progress)?, vec![0.0; terms.width]);
        let end = |node: NodeId| {
            if node.is_multiple_of(1024) {
                proceed(progress)?;
            }
            let voters = || nearest.row(node).iter().filter(|near| can_vote(graph, near.0));
            let (top, floor) = (voters().next(), nearest.row(node).get(most - 1));
            let [top, floor] = [top, floor].map(|near| near.map_or(0.0, |near| near.1));
            let mut end =
                End { top, floor, scales: [1.0; 2], suggested_degree: suggested[node as usize], ..End::default() };
            end.scales =
                [0, 1].map(|kind| voters().map(|near| end.weights(near.1)[kind]).sum::<f32>().max(1e-9).recip());
            end.mean_degree = voters().map(|near| end.weights(near.1)[0] * graph.degree(near.0) as f32).sum();

            let entries = || profiled_partners(graph, node).chain([node]).flat_map(|one| terms.row(one));
            entries().for_each(|&(term, value)| profile[term as usize] += value);
            let square: f32 = entries().map(|&(term, _)| std::mem::take(&mut profile[term as usize]).powi(2)).sum();
            end.profile_scale = square.max(1e-9).sqrt().recip();
            end.partner_scale = (profiled_partners(graph, node).count().max(1) as f32).recip();
            Ok(end)
        };
        Ok(Self { ends: graph.nodes().map(end).collect::<Result<_>>()?, look_alikes })
    }

    pub fn blank(&self) -> SourceFacts {
        let (nodes, terms) = (self.ends.len(), vec![[0.0; 2]; self.look_alikes.terms.width]);
        let (votes, is_partner) = (vec![Votes::default(); nodes], vec![false; nodes]);
        SourceFacts { source: 0, votes, is_partner, touched: Vec::new(), terms }
    }

    /// Breaks a tie in the order of a pair's ends.
    #[inline(always)]
    pub fn order_key(&self, node: NodeId) -> [f32; 3] {
        let end = &self.ends[node as usize];
        [end.mean_degree, end.top, end.profile_scale]
    }

    pub fn start(&self, graph: &Graph, row: &mut SourceFacts, source: NodeId, is_backward: bool) {
        let terms = &self.look_alikes.terms;
        let profile = |node: NodeId| profiled_partners(graph, node).chain([node]).flat_map(|one| terms.row(one));
        profile(row.source).for_each(|&(term, _)| row.terms[term as usize] = [0.0; 2]);
        profile(source).for_each(|&(term, value)| row.terms[term as usize][1] += value);
        terms.row(source).iter().for_each(|&(term, value)| row.terms[term as usize][0] = value);
        graph.neighbours(row.source).iter().for_each(|&node| row.is_partner[node as usize] = false);
        graph.partners(source, is_backward).for_each(|node| row.is_partner[node as usize] = true);
        self.collect_votes(graph, row, source, is_backward);
        row.source = source;
    }

    fn collect_votes(&self, graph: &Graph, row: &mut SourceFacts, source: NodeId, is_backward: bool) {
        row.touched.drain(..).for_each(|node| row.votes[node as usize] = Votes::default());
        for &(voter, likeness) in self.look_alikes.nearest.row(source).iter().filter(|near| can_vote(graph, near.0)) {
            let weights = self.ends[source as usize].weights(likeness);
            row.votes[voter as usize].as_look_alike = weights[0];
            row.touched.push(voter);
            for partner in graph.partners(voter, is_backward) {
                row.votes[partner as usize].add(weights, likeness, graph.degree(voter));
                row.touched.push(partner);
            }
        }
    }

    /// For each of `sources`, the `count` nodes that its look-alikes most speak for, or that are most like it.
    pub fn likely_pairs(
        &self,
        graph: &Graph,
        sources: &[NodeId],
        count: usize,
        progress: &dyn Progress,
    ) -> Result<Vec<Link>> {
        let (mut row, mut pairs, mut scored) = (self.blank(), Vec::new(), Vec::new());
        for (done, &source) in sources.iter().enumerate() {
            if done.is_multiple_of(1024) {
                proceed(progress)?;
            }
            for &is_backward in directions(graph) {
                self.collect_votes(graph, &mut row, source, is_backward);
                for &node in &row.touched {
                    let Votes { shares, as_look_alike, .. } = std::mem::take(&mut row.votes[node as usize]);
                    let score = shares[0] + shares[1] + 4.0 * as_look_alike;
                    scored.extend((score > 0.0 && graph.can_link(source, node)).then_some((score, node)));
                }
                // The source's own partners are among the best, and need room too.
                let count = count + graph.degree(source).min(count);
                if scored.len() > count {
                    scored.select_nth_unstable_by(count, |a: &(f32, NodeId), b| b.0.total_cmp(&a.0));
                }
                pairs.extend(scored.drain(..).take(count).map(|(_, node)| (source, node)));
            }
        }
        Ok(pairs)
    }

    /// With `is_turned`, the target is the first end of the pair.
    #[inline(always)]
    pub fn describe(&self, graph: &Graph, row: &SourceFacts, target: NodeId, is_turned: bool, sink: &mut impl Sink) {
        let (source, LookAlikes { nearest, terms, .. }) = (row.source, &*self.look_alikes);
        let ends = [source, target].map(|node| &self.ends[node as usize]);
        let (mut back, mut of_both) = (Votes::default(), [0.0; 2]);
        for &(voter, likeness) in nearest.row(target).iter().filter(|near| can_vote(graph, near.0)) {
            let (weights, shares) = (ends[1].weights(likeness), row.votes[voter as usize].shares);
            of_both = [of_both[0] + weights[0] * shares[0], of_both[1] + weights[1] * shares[1]];
            if row.is_partner[voter as usize] {
                back.add(weights, likeness, graph.degree(voter));
            } else if voter == source {
                back.as_look_alike = weights[0];
            }
        }
        // The products of a node's terms with the source's own, and with the source's profile.
        let add_products = |sums: [f32; 2], node: NodeId| {
            terms.row(node).iter().fold(sums, |sums, &(term, value)| {
                let [own, profile] = row.terms[term as usize];
                [sums[0] + value * own, sums[1] + value * profile]
            })
        };
        let itself @ [direct, to_source_profile] = add_products([0.0; 2], target);
        let [to_target_profile, of_profiles] = profiled_partners(graph, target).fold(itself, add_products);

        let votes = [row.votes[target as usize], back];
        let mut put = |name, mut values: [f32; 2]| {
            if is_turned {
                values.reverse();
            }
            sink.put_both(Evidence::Attributes, name, values);
        };
        put("share of the look-alikes", votes.map(|votes| votes.shares[0]));
        put("share of the nearest look-alikes", votes.map(|votes| votes.shares[1]));
        put("share of the look-alikes' links", votes.map(|votes| votes.of_links));
        put("nearest look-alike with the link", votes.map(|votes| votes.nearest));
        put("weight as a look-alike", votes.map(|votes| votes.as_look_alike));
        put("likeness of the nearest", ends.map(|end| end.top));
        put("mean degree of the look-alikes", ends.map(|end| end.mean_degree));
        put("degree that the facts suggest", ends.map(|end| end.suggested_degree));
        put(
            "likeness to the profile",
            [to_target_profile * ends[1].profile_scale, to_source_profile * ends[0].profile_scale],
        );
        let to_partners = [
            (to_target_profile - direct) * ends[1].partner_scale,
            (to_source_profile - direct) * ends[0].partner_scale,
        ];
        put("mean likeness to the partners", to_partners);
        let mut put = |name, value| sink.put(Evidence::Attributes, name, value);
        put("links between the look-alikes", of_both[0]);
        put("links between the nearest look-alikes", of_both[1]);
        put("likeness of the ends", direct);
        put("likeness of the profiles", of_profiles * ends[0].profile_scale * ends[1].profile_scale);
    }
}

/// For each node, its degree over the usual one of its side, by a ridge regression on the linked nodes' `terms`.
fn suggested_degrees(terms: &SparseRows, graph: &Graph, progress: &dyn Progress) -> Result<Vec<f32>> {
    const STEPS: usize = 12;
    let log_degree = |node: NodeId| (graph.degree(node) as f32).ln();
    let usual = [0, 1].map(|side| {
        let logs: Vec<f32> = graph.linked_nodes().filter(|&node| graph.side(node) == side).map(log_degree).collect();
        logs.iter().sum::<f32>() / logs.len().max(1) as f32
    });
    let summed_by_term =
        |of_node: &dyn Fn(NodeId) -> f32| terms.summed(graph.linked_nodes().map(|node| (node, of_node(node))));
    // Conjugate gradients, which need no more than products with the sparse rows.
    let mut rest = summed_by_term(&|node| log_degree(node) - usual[graph.side(node)]);
    let (mut weights, mut direction, mut square) = (vec![0.0; terms.width], rest.clone(), dot(&rest, &rest));
    for _ in 0..STEPS {
        if square < 1e-9 {
            break;
        }
        proceed(progress)?;
        let mut product = summed_by_term(&|node| terms.times(node, &direction));
        add_scaled(&mut product, &direction, DEGREE_RIDGE);
        let length = square / dot(&direction, &product);
        add_scaled(&mut weights, &direction, length);
        add_scaled(&mut rest, &product, -length);
        let before = std::mem::replace(&mut square, dot(&rest, &rest));
        direction.iter_mut().zip(&rest).for_each(|(direction, rest)| *direction = rest + square / before * *direction);
    }
    Ok(graph.nodes().map(|node| terms.times(node, &weights).clamp(-10.0, 10.0).exp()).collect())
}
