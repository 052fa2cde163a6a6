//! Which facts the links follow, and how much each should count.
//!
//! A fact is followed if nodes that are related in the network are more alike in it than when its values are dealt out
//! at random. A fact that is not followed reaches no predictor, so a useless one changes nothing.

use std::collections::BTreeSet;

use hyperlens_graph::random::{mix, stream};
use hyperlens_graph::{Attribute, Graph, Link, Network, NodeId, Similarity};
use rand::seq::{IndexedRandom, SliceRandom};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::fact::{Fact, Origin};
use super::sparse::SparseRows;
use crate::embed::lanes::dot;
use crate::predict::blend::worth_comparing;

/// The most pairs of each relation that are compared on each side.
const SAMPLED_PAIRS: usize = 4000;
const SHUFFLES: u64 = 32;
const MIN_Z_SCORE: f64 = 4.0;
/// With fewer linked nodes that have a fact, nothing can be told about it.
const MIN_HOLDERS: usize = 10;
/// The most facts that are weighed against each other.
const MAX_FACTS: usize = 24;
/// The ridge on the weights, as a share of each fact's variance. It spreads the weight over facts that say the same.
const RIDGE: f64 = 0.3;
/// A fact with a smaller share of the likeness is left out of it.
const MIN_SHARE: f64 = 0.03;

/// Whether a fact is used, or else why not.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Verdict {
    Used,
    NotFollowed,
    /// The links follow it, but it adds nothing to the other facts.
    Redundant,
    Constant,
    AllDistinct,
    TooRare,
}

impl Verdict {
    pub const UNUSED: [Self; 5] =
        [Self::NotFollowed, Self::Redundant, Self::Constant, Self::AllDistinct, Self::TooRare];

    /// Why a fact is not used, in words that suit one fact or several. `None` if it is used.
    pub fn reason(self) -> Option<&'static str> {
        Some(match self {
            Self::Used => return None,
            Self::NotFollowed => "no clear tie to the links",
            Self::Redundant => "nothing that the other facts do not tell",
            Self::Constant => "the same for all nodes",
            Self::AllDistinct => "hardly any two nodes alike",
            Self::TooRare => "known for too few linked nodes",
        })
    }
}

/// How a fact is used. Projects save this with the blend.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct FactWeights {
    pub name: String,
    /// Its weight in the likeness of two nodes, on each side.
    pub weights: [f32; 2],
    /// Whether it tells how many links a node has.
    pub tells_degree: bool,
}

#[derive(Debug, Clone)]
pub struct Finding {
    pub origin: Origin,
    pub verdict: Verdict,
    pub usage: FactWeights,
}

/// What has been found out about each fact of a network.
#[derive(Debug, Clone, Default)]
pub struct Survey {
    pub findings: Vec<Finding>,
    /// The attributes whose values at the two ends of a pair are compared directly, the clearest first.
    pub(in crate::predict) compared: Vec<usize>,
}

/// Samples of the pairs that are related in the network, for the nodes of one side.
struct Relations {
    linked: Vec<Link>,
    sharing_a_partner: Vec<Link>,
}

impl Relations {
    /// `nodes` are the linked nodes of one side.
    fn new(graph: &Graph, nodes: &[NodeId]) -> Self {
        let (mut random, mut lists) = (stream(0, 0xFAC7), [const { Vec::new() }; 2]);
        for _ in 0..SAMPLED_PAIRS {
            let Some(&node) = nodes.choose(&mut random) else { break };
            let partner = graph.neighbours(node).choose(&mut random).copied();
            let peer = partner.and_then(|partner| graph.neighbours(partner).choose(&mut random).copied());
            for (list, other) in lists.iter_mut().zip([partner, peer]) {
                list.extend(other.filter(|&other| other != node).map(|other| (node.min(other), node.max(other))));
            }
        }
        let [linked, sharing_a_partner] = lists.map(|mut list| {
            list.sort_unstable();
            list.dedup();
            list
        });
        Self { linked, sharing_a_partner }
    }
}

/// The pair with each end replaced by one of `stand_ins` from its side. A node keeps its stand-in throughout a `round`.
fn shuffled(graph: &Graph, stand_ins: &[Vec<NodeId>; 2], round: u64, (a, b): Link) -> Option<Link> {
    let [a, b] = [a, b].map(|node| {
        let own_side = &stand_ins[graph.side(node)];
        own_side[mix(round, node.into()) as usize % own_side.len()]
    });
    (a != b).then_some((a, b))
}

/// By how many standard deviations `seen` lies above the figures of the shuffles. `floor` is the least deviation.
fn z_score(seen: f64, by_chance: impl FnMut(u64) -> f64, floor: f64) -> f64 {
    let by_chance: Vec<f64> = (0..SHUFFLES).map(by_chance).collect();
    let usual = by_chance.iter().sum::<f64>() / SHUFFLES as f64;
    let variance = by_chance.iter().map(|figure| (figure - usual).powi(2)).sum::<f64>() / (SHUFFLES - 1) as f64;
    (seen - usual) / (variance + floor * floor).sqrt()
}

/// The z-score of how alike `pairs` are, against the fact being shuffled among its `holders`.
fn lead_in_likeness(graph: &Graph, fact: &Fact, holders: &[Vec<NodeId>; 2], pairs: &[Link]) -> f64 {
    let pairs: Vec<Link> = pairs.iter().copied().filter(|&(a, b)| fact.covers(a) && fact.covers(b)).collect();
    let mean = |pairs: &mut dyn Iterator<Item = Link>| {
        let (count, sum) = pairs.fold((0.0, 0.0), |(count, sum), (a, b)| (count + 1.0, sum + fact.between(a, b)));
        f64::from(sum / f32::max(count, 1.0))
    };
    let by_chance = |round| mean(&mut pairs.iter().filter_map(|&pair| shuffled(graph, holders, round, pair)));
    // Where matches are rare, no shuffle may have one. A match or two must not pass for a rule then.
    z_score(mean(&mut pairs.iter().copied()), by_chance, 1.0 / pairs.len().max(1) as f64)
}

/// The z-score of how far the degrees of each term's holders lie from the usual one. `holders` are on one side.
fn lead_in_degree(graph: &Graph, terms: &SparseRows, holders: &[NodeId]) -> f64 {
    let holders = Vec::from_iter(holders.iter().copied().step_by(holders.len() / (4 * SAMPLED_PAIRS) + 1));
    let mut logs: Vec<f32> = holders.iter().map(|&node| (graph.degree(node) as f32).ln()).collect();
    let usual = logs.iter().sum::<f32>() / logs.len() as f32;
    let length_of_sums = |logs: &[f32]| {
        let sums = terms.summed(holders.iter().copied().zip(logs.iter().map(|log| log - usual)));
        f64::from(dot(&sums, &sums)).sqrt()
    };
    let seen = length_of_sums(&logs);
    let by_chance = |round: u64| {
        logs.shuffle(&mut stream(0, round));
        length_of_sums(&logs)
    };
    z_score(seen, by_chance, 0.01)
}

/// Why nothing can be learnt from a fact that has this many `holders` among the linked nodes, if that is so.
fn flaw(network: &Network, origin: &Origin, holders: usize) -> Option<Verdict> {
    let too_rare = (holders < MIN_HOLDERS).then_some(Verdict::TooRare);
    let [Attribute { values, .. }] = &network.attributes[origin.attributes()] else { return too_rare };
    let given = network.graph().linked_nodes().map(|node| &values[node as usize]).filter(|value| !value.is_empty());
    match &Vec::from_iter(given)[..] {
        all if all.len() < MIN_HOLDERS => Some(Verdict::TooRare),
        all if all.iter().all(|value| *value == all[0]) => Some(Verdict::Constant),
        _ => too_rare.map(|_| Verdict::AllDistinct),
    }
}

/// The weights, none negative, with which the facts best tell the `related` pairs from shuffled ones. They add up to 1.
fn weigh(graph: &Graph, facts: &[&Fact], related: &[Link], linked: &[Vec<NodeId>; 2]) -> Vec<f64> {
    let cases = related.iter().filter_map(|&pair| Some([pair, shuffled(graph, linked, 0, pair)?]));
    let cases: Vec<Link> = cases.flatten().collect();
    let centred = |fact: &&Fact| {
        let values: Vec<f64> = cases.iter().map(|&(a, b)| fact.between(a, b).into()).collect();
        let mean = values.iter().sum::<f64>() / values.len() as f64;
        values.into_iter().map(|value| value - mean).collect()
    };
    let columns: Vec<Vec<f64>> = facts.iter().map(centred).collect();
    let product = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let (mut weights, mut errors) = (vec![0.0; facts.len()], [1.0, -1.0].repeat(cases.len() / 2));
    for _ in 0..30 {
        for (column, weight) in columns.iter().zip(&mut weights) {
            let square = product(column, column).max(1e-12);
            let fitted = ((product(column, &errors) + square * *weight) / (square * (1.0 + RIDGE))).max(0.0);
            errors.iter_mut().zip(column).for_each(|(error, value)| *error -= (fitted - *weight) * value);
            *weight = fitted;
        }
    }
    let effects: Vec<f64> =
        columns.iter().zip(&weights).map(|(own, weight)| weight * product(own, own).sqrt()).collect();
    let least = MIN_SHARE * effects.iter().sum::<f64>();
    weights.iter_mut().zip(effects).filter(|(_, effect)| *effect < least).for_each(|(weight, _)| *weight = 0.0);
    let total = weights.iter().sum::<f64>().max(1e-12);
    weights.iter().map(|weight| weight / total).collect()
}

/// One fact after its test.
struct Tested<'a> {
    finding: Finding,
    /// For each side, the z-score by which related nodes are more alike than by chance.
    leads: [f64; 2],
    /// The fact itself, which is kept only if the links follow it.
    followed: Option<Fact<'a>>,
}

impl<'a> Tested<'a> {
    /// `linked` and `relations` are by side.
    fn new(network: &'a Network, origin: Origin, linked: &[Vec<NodeId>; 2], relations: &[Relations; 2]) -> Self {
        let (graph, fact) = (network.graph(), origin.fact(network));
        let holders =
            linked.each_ref().map(|all| Vec::from_iter(all.iter().copied().filter(|&node| fact.covers(node))));
        let mut usage = FactWeights { name: origin.name(network), weights: [0.0; 2], tells_degree: false };
        if let Some(verdict) = flaw(network, &origin, holders[0].len() + holders[1].len()) {
            return Self { finding: Finding { origin, verdict, usage }, leads: [0.0; 2], followed: None };
        }
        let lead = |pairs: &[Link]| lead_in_likeness(graph, &fact, &holders, pairs);
        let leads = relations.each_ref().map(|of_side| lead(&of_side.linked).max(lead(&of_side.sharing_a_partner)));
        if let Fact::Terms(terms) = &fact {
            usage.tells_degree = holders.iter().any(|of_side| lead_in_degree(graph, terms, of_side) > MIN_Z_SCORE);
        }
        let followed = leads.iter().any(|&lead| lead > MIN_Z_SCORE).then_some(fact);
        // Whether a followed fact is used is known only once all are weighed.
        let verdict = if followed.is_some() { Verdict::Redundant } else { Verdict::NotFollowed };
        Self { finding: Finding { origin, verdict, usage }, leads, followed }
    }
}

impl Survey {
    pub fn new(network: &Network) -> Self {
        if !network.has_facts() {
            return Self::default();
        }
        let graph = network.graph();
        let linked = [0, 1].map(|side| Vec::from_iter(graph.linked_nodes().filter(|&node| graph.side(node) == side)));
        let relations = linked.each_ref().map(|nodes| Relations::new(graph, nodes));
        let test = |origin: Origin| Tested::new(network, origin, &linked, &relations);
        // The kinds of node decide which pairs are open, and have no more to say than that.
        let is_a_fact = |origin: &Origin| origin.name(network) != network.terms.node_kind;
        let mut tested: Vec<Tested> = Origin::all(network).into_par_iter().filter(is_a_fact).map(test).collect();
        for (side, of_side) in relations.iter().enumerate() {
            let mut clearest = Vec::from_iter(tested.iter_mut().filter(|one| one.leads[side] > MIN_Z_SCORE));
            clearest.sort_by(|a, b| b.leads[side].total_cmp(&a.leads[side]));
            let facts = Vec::from_iter(clearest.iter().take(MAX_FACTS).filter_map(|one| one.followed.as_ref()));
            let weights = weigh(graph, &facts, &[&of_side.sharing_a_partner[..], &of_side.linked].concat(), &linked);
            for (one, weight) in clearest.into_iter().zip(weights) {
                one.finding.usage.weights[side] = weight as f32;
            }
        }
        let followed =
            tested.iter().filter(|one| one.followed.is_some()).flat_map(|one| one.finding.origin.attributes());
        let compared = worth_comparing(network, BTreeSet::from_iter(followed).into_iter());
        let mut findings: Vec<Finding> = tested.into_iter().map(|one| one.finding).collect();
        for finding in &mut findings {
            if finding.usage.counts() || finding.origin.attributes().any(|place| compared.contains(&place)) {
                finding.verdict = Verdict::Used;
            }
        }
        Self { findings, compared }
    }

    pub fn used(&self) -> impl Iterator<Item = &Finding> {
        self.findings.iter().filter(|finding| finding.verdict == Verdict::Used)
    }

    /// The facts that make nodes look alike, or tell their degrees.
    pub(in crate::predict) fn weights(&self) -> Vec<FactWeights> {
        self.used().map(|finding| finding.usage.clone()).filter(FactWeights::counts).collect()
    }

    /// All of `network` that a predictor learns from, besides the links.
    pub(in crate::predict) fn inputs<'n>(&self, network: &'n Network) -> (Vec<&'n [Attribute]>, Vec<&'n Similarity>) {
        let mut inputs = (Vec::new(), Vec::new());
        self.used().for_each(|finding| match &finding.origin {
            Origin::Attributes(block) => inputs.0.push(&network.attributes[block.clone()]),
            Origin::Similarity(place) => inputs.1.push(&network.similarities[*place]),
        });
        inputs
    }
}

impl FactWeights {
    fn counts(&self) -> bool {
        self.tells_degree || self.weights != [0.0; 2]
    }

    /// Whether weights that were read from a file can be used.
    pub fn is_sound(&self) -> bool {
        self.weights.iter().all(|weight| (0.0..=1.0).contains(weight))
    }
}
