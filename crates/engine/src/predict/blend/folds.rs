//! The folds that `blend` trains on. Each keeps some of the links, and hides others that are to be found from those.
//!
//! Without a history a fold hides a tenth of the links at random. With one, it is the network at an earlier moment, and
//! hides the links that came next. For new nodes, it hides the links of a tenth of the nodes.

use std::cell::Cell;

use foldhash::HashMap;
use hyperlens_graph::random::mix;
use hyperlens_graph::{Graph, Link, Moment, NodeId, NodeSet, Progress, Result, moment_nearest, proceed};

use super::examples::HIDDEN_SHARE;

/// This many random folds hide every link once.
pub(super) const FOLDS_PER_ROUND: usize = (1.0 / HIDDEN_SHARE) as usize;
/// A fold of a history hides the links that came while the network grew by this share.
pub(super) const HORIZON: f64 = 0.25;
/// The cuts, as shares of today's links. The first has just a whole horizon after it.
const CUTS: [f64; 9] = [1.0 / (1.0 + HORIZON), 0.9, 0.85, 0.74, 0.95, 0.68, 0.62, 0.57, 0.53];
/// The hidden links of this many of a fold's fastest-growing nodes are thinned to the count of the next one.
const BURSTING_NODES: usize = 5;
/// A usable history has at least this many links between nodes that were there before the link.
const MIN_ARRIVALS: usize = 30;

pub(super) struct Fold {
    pub kept: Graph,
    pub hidden: Vec<Link>,
    /// The part of the horizon that `hidden` covers. It is below 1 where the history ends sooner.
    pub exposure: f64,
    /// The nodes that stand in for new ones, if whole nodes are hidden.
    pub hidden_nodes: Option<NodeSet>,
    /// The time that the fold stands at, if it is an earlier moment.
    pub until: Option<f64>,
    pub seed: u64,
}

impl Fold {
    /// The hidden share is exact, since the probabilities scale with it.
    pub fn random(graph: &Graph, number: usize, seed: u64, progress: &dyn Progress) -> Result<Self> {
        let (seed, place) = (mix(seed, (number / FOLDS_PER_ROUND) as u64), number % FOLDS_PER_ROUND);
        let draws: Vec<f64> = graph.arcs().map(|arc| graph.draw_for(seed, arc)).collect();
        let mut ranked = [&draws[..], &[1.0]].concat();
        let rank = |folds: usize| (folds * draws.len()).div_ceil(FOLDS_PER_ROUND);
        let [low, high] = [place, place + 1].map(|folds| *ranked.select_nth_unstable_by(rank(folds), f64::total_cmp).1);
        drop(ranked);
        proceed(progress)?;
        // `divided` asks about each arc once, in the order of `arcs`.
        let next = Cell::new(0);
        let (kept, hidden) = graph.divided(|_| !(low..high).contains(&draws[next.replace(next.get() + 1)]));
        proceed(progress)?;
        Ok(Self { kept, hidden, exposure: 1.0, hidden_nodes: None, until: None, seed: mix(seed, number as u64) })
    }

    /// Makes a tenth of the studied nodes look like the `new` ones: they are on the same sides, and each keeps as many
    /// of its links as one of those has.
    pub fn of_nodes(graph: &Graph, new: &NodeSet, number: usize, seed: u64) -> Self {
        let (seed, place) = (mix(seed, (number / FOLDS_PER_ROUND) as u64), number % FOLDS_PER_ROUND);
        let new_by_side = [0, 1].map(|side| Vec::from_iter(new.iter().filter(|&node| graph.side(node) == side)));
        let can_stand_in = |&node: &NodeId| !new.contains(node) && !new_by_side[graph.side(node)].is_empty();
        let mut studied: Vec<NodeId> = graph.linked_nodes().filter(can_stand_in).collect();
        studied.sort_by_cached_key(|&node| mix(seed, node.into()));
        let known_partners = |node: NodeId| {
            let models = &new_by_side[graph.side(node)];
            let known = graph.degree(models[mix(!seed, node.into()) as usize % models.len()]);
            let mut partners = graph.neighbours(node).to_vec();
            partners.sort_by_cached_key(|&partner| mix(mix(seed, node.into()), partner.into()));
            (partners.len() >= known).then(|| (node, partners[..known].to_vec()))
        };
        let known: HashMap<NodeId, Vec<NodeId>> =
            studied.into_iter().skip(place).step_by(FOLDS_PER_ROUND).filter_map(known_partners).collect();
        let hidden_nodes: NodeSet = known.keys().copied().collect();
        let knows = |node: NodeId, partner: NodeId| known.get(&node).is_some_and(|known| known.contains(&partner));
        let (kept, hidden) = graph.divided(|(a, b)| !hidden_nodes.touches((a, b)) || knows(a, b) || knows(b, a));
        Self {
            kept,
            hidden,
            exposure: 1.0,
            hidden_nodes: Some(hidden_nodes),
            until: None,
            seed: mix(seed, number as u64),
        }
    }

    pub fn at(graph: &Graph, cut: Moment, seed: u64) -> Self {
        let (kept, seed) = (graph.until(cut.time).0, mix(seed, cut.arcs as u64));
        let mut hidden = next_arcs(graph, cut, seed);
        let exposure = hidden.len() as f64 / horizon(cut) as f64;
        hidden.retain(|&(a, b)| kept.degree(a) > 0 && kept.degree(b) > 0);
        // One study can give one node hundreds of links. That is a single event, and must not pass for a rule.
        let gains = graph.alike(&hidden);
        let most = gains.nodes_by_degree().get(BURSTING_NODES).map_or(usize::MAX, |&node| gains.degree(node).max(3));
        hidden.retain(|&(a, b)| {
            graph.draw_for(!seed, (a, b)) * (gains.degree(a).max(gains.degree(b)) as f64) < most as f64
        });
        Self { kept, hidden, exposure, hidden_nodes: None, until: Some(cut.time), seed }
    }
}

/// How many arcs make up the horizon after `cut`.
pub(super) fn horizon(cut: Moment) -> usize {
    (HORIZON * cut.arcs as f64).ceil() as usize
}

/// The arcs that came within the horizon after `cut`, in order of time. Those of one time are shuffled.
pub(super) fn next_arcs(graph: &Graph, cut: Moment, seed: u64) -> Vec<Link> {
    let later = graph.dated_arcs().filter(|&(_, time)| time > cut.time);
    let mut later: Vec<(f64, f64, Link)> = later.map(|(arc, time)| (time, graph.draw_for(seed, arc), arc)).collect();
    later.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    later.into_iter().take(horizon(cut)).map(|(.., arc)| arc).collect()
}

/// The earlier moments that a network's growth can be learnt from.
#[derive(Debug, Clone, PartialEq)]
pub struct Cuts {
    /// The moments, the most informative first.
    pub(super) moments: Vec<Moment>,
    /// Whether the links had different ages at each moment, so that the effect of age can be learnt.
    pub(super) has_recency: bool,
}

impl Cuts {
    /// `None` if the graph has no history, or one too short to learn from.
    pub fn new(graph: &Graph) -> Option<Self> {
        let (all, arcs) = (graph.moments(), graph.arc_count() as f64);
        let mut moments: Vec<Moment> = Vec::new();
        // The forecast is checked at the first cut. The earliest moment cannot be that, as its links have one age.
        let with_whole_horizon = all.iter().skip(1).rfind(|&&cut| cut.arcs + horizon(cut) <= graph.arc_count());
        let nearest = CUTS.into_iter().skip(usize::from(with_whole_horizon.is_some()));
        let nearest = nearest.filter_map(|share| moment_nearest(&all, share * arcs));
        for cut in with_whole_horizon.copied().into_iter().chain(nearest) {
            // Below a fifth of today's size, the network is too different to learn from.
            if !moments.contains(&cut) && cut.arcs as f64 >= 0.2 * arcs {
                moments.push(cut);
            }
        }
        let has_recency = moments.first()?.time > all[0].time;
        moments.retain(|cut| !has_recency || cut.time > all[0].time);
        let first_times = graph.arrivals();
        let teaches = |&((a, b), time): &(Link, f64)| {
            let known = first_times[a as usize].max(first_times[b as usize]);
            moments.iter().any(|cut| known <= cut.time && cut.time < time)
        };
        let arrivals = graph.dated_arcs().filter(teaches).take(MIN_ARRIVALS).count();
        (arrivals == MIN_ARRIVALS).then_some(Self { moments, has_recency })
    }
}
