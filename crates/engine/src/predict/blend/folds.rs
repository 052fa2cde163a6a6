//! The lessons that a network can give: each is a part of its links, and others that are to be found from those.
//!
//! Without a history a fold hides a tenth of the links at random. With one, it is the network at an earlier moment, and
//! hides the links that came next.

use hyperlens_graph::random::mix;
use hyperlens_graph::{Graph, Link, Moment, moment_nearest};

use super::examples::HIDDEN_SHARE;

/// So many random folds hide every link once.
pub(super) const FOLDS_PER_ROUND: usize = (1.0 / HIDDEN_SHARE) as usize;
/// A fold of a history hides the links that came while the network grew by this share.
pub(super) const HORIZON: f64 = 0.25;
/// The cuts, as shares of today's links. The first is the latest with a whole horizon after it.
const CUTS: [f64; 9] = [1.0 / (1.0 + HORIZON), 0.9, 0.85, 0.74, 0.95, 0.68, 0.62, 0.57, 0.53];
/// So many nodes of a fold have their hidden links thinned to the number that the next one has.
const BURSTING_NODES: usize = 5;
/// A history must have shown so many links between nodes that were there before them.
const LEAST_ARRIVALS: usize = 30;

pub(super) struct Fold {
    pub kept: Graph,
    pub hidden: Vec<Link>,
    /// The part of the horizon that `hidden` covers. It is below 1 where the history ends sooner.
    pub exposure: f64,
    pub seed: u64,
}

impl Fold {
    /// The hidden share is exact, since the probabilities scale with it.
    pub fn random(graph: &Graph, number: usize, seed: u64) -> Self {
        let (seed, place) = (mix(seed, (number / FOLDS_PER_ROUND) as u64), number % FOLDS_PER_ROUND);
        let mut draws: Vec<f64> = graph.arcs().map(|arc| graph.draw_for(seed, arc)).chain([1.0]).collect();
        let mut bound = |folds: usize| {
            *draws.select_nth_unstable_by((folds * graph.arc_count()).div_ceil(FOLDS_PER_ROUND), f64::total_cmp).1
        };
        let hidden = bound(place)..bound(place + 1);
        let (kept, hidden) = graph.divided(|arc| !hidden.contains(&graph.draw_for(seed, arc)));
        Self { kept, hidden, exposure: 1.0, seed: mix(seed, number as u64) }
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
        Self { kept, hidden, exposure, seed }
    }
}

/// How many arcs make up the horizon after `cut`.
fn horizon(cut: Moment) -> usize {
    (HORIZON * cut.arcs as f64).ceil() as usize
}

/// The arcs that came within the horizon after `cut`, in order. Those of one time are put in a random one.
pub(super) fn next_arcs(graph: &Graph, cut: Moment, seed: u64) -> Vec<Link> {
    let later = graph.dated_arcs().filter(|&(_, time)| time > cut.time);
    let mut later: Vec<(f64, f64, Link)> = later.map(|(arc, time)| (time, graph.draw_for(seed, arc), arc)).collect();
    later.sort_unstable_by(|a, b| a.0.total_cmp(&b.0).then(a.1.total_cmp(&b.1)));
    later.into_iter().take(horizon(cut)).map(|(.., arc)| arc).collect()
}

/// The earlier moments that a network's growth can be learnt from.
#[derive(Debug, Clone, PartialEq)]
pub struct Cuts {
    /// The most telling first.
    pub(super) moments: Vec<Moment>,
    /// Links had different ages at each of them, so it can be learnt what age means.
    pub(super) has_recency: bool,
}

impl Cuts {
    /// `None` if the graph has no history, or one too short to learn from.
    pub fn new(graph: &Graph) -> Option<Self> {
        let (all, arcs) = (graph.moments(), graph.arc_count() as f64);
        let mut moments: Vec<Moment> = Vec::new();
        for cut in CUTS.into_iter().filter_map(|share| moment_nearest(&all, share * arcs)) {
            // A network of a fifth of the size is too unlike this one.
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
        let arrivals = graph.dated_arcs().filter(teaches).take(LEAST_ARRIVALS).count();
        (arrivals == LEAST_ARRIVALS).then_some(Self { moments, has_recency })
    }
}
