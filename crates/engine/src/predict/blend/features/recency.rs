//! How lately each end has gained links, and paths over recent ones.
//!
//! The *age* of an arc is the share of the arcs that came after it. So it means the same at every stage of a network,
//! whatever the clock and however the pace has changed.

use hyperlens_graph::{Graph, NodeId};

use super::arcs::Channels;
use super::sink::{Evidence, Sink};

/// The ages at which an arc has faded to 1/e, from short to long.
const FADES: [f32; 4] = [0.01, 0.04, 0.15, 0.5];
const PATH_FADES: [f32; 2] = [0.1, 0.5];
const OCCASION_FADES: [f32; 3] = [0.04, 0.2, f32::INFINITY];

pub(super) struct Recency {
    pub ends: Vec<Activity>,
    /// One channel for the latest links, and one for the fairly recent.
    pub channels: Channels,
}

/// The fields stand in the order that decides which end of an undirected pair comes first.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub(super) struct Activity {
    /// The node's arcs, each faded by its age.
    faded: [f32; FADES.len()],
    /// The ages of its first and its last arc.
    ages: [f32; 2],
    /// In a directed graph: the faded arcs that leave it, and those that reach it.
    ways: [f32; 2],
    /// Like `faded`, but all arcs of one time count as one, since a single study can bring hundreds.
    occasions: [f32; OCCASION_FADES.len()],
    /// The mean over its neighbours of their faded arcs.
    around: f32,
}

impl Recency {
    pub fn new(graph: &Graph) -> Self {
        let (moments, arcs) = (graph.moments(), graph.arc_count() as f32);
        let age = |time: f64| {
            let at = moments.partition_point(|moment| moment.time < time);
            let before = at.checked_sub(1).map_or(0, |at| moments[at].arcs);
            1.0 - (before + moments[at].arcs) as f32 / 2.0 / arcs
        };
        let of_link = |a: NodeId, b: NodeId| [graph.time(a, b), graph.time(b, a).filter(|_| graph.is_directed())];
        let times = graph.nodes().flat_map(|a| graph.neighbours(a).iter().map(move |&b| of_link(a, b)));
        let ages: Vec<[Option<f32>; 2]> = times.map(|times| times.map(|time| time.map(age))).collect();
        let faded = |ages: &[[Option<f32>; 2]], ways: std::ops::Range<usize>, fade: f32| -> f32 {
            ages.iter().flat_map(|ages| &ages[ways.clone()]).flatten().map(|age| (-age / fade).exp()).sum()
        };
        let activity = |node: NodeId| {
            let own = &ages[graph.slots(node)];
            let mut times: Vec<f32> = own.iter().flatten().flatten().copied().collect();
            times.sort_unstable_by(f32::total_cmp);
            times.dedup();
            Activity {
                faded: FADES.map(|fade| faded(own, 0..2, fade)),
                ages: [times.last(), times.first()].map(|age| age.copied().unwrap_or(1.0)),
                ways: [0, 1].map(|way| faded(own, way..way + 1, FADES[2])),
                occasions: OCCASION_FADES.map(|fade| times.iter().map(|age| (-age / fade).exp()).sum()),
                around: 0.0,
            }
        };
        let mut ends: Vec<Activity> = graph.nodes().map(activity).collect();
        for node in graph.nodes() {
            let sum: f32 = graph.neighbours(node).iter().map(|&other| ends[other as usize].faded[2]).sum();
            ends[node as usize].around = sum / graph.degree(node).max(1) as f32;
        }
        let strengths = ages.chunks(1).map(|link| PATH_FADES.map(|fade| faded(link, 0..2, fade)));
        Self { ends, channels: Channels::new(graph, Evidence::Recency, strengths.collect()) }
    }

    #[inline(always)]
    pub fn describe(&self, pair: [NodeId; 2], is_directed: bool, sink: &mut impl Sink) {
        let ends = pair.map(|node| &self.ends[node as usize]);
        let mut put = |name, value: &dyn Fn(&Activity) -> f32| sink.put_both(Evidence::Recency, name, ends.map(value));
        put("age of the first link", &|end| end.ages[0]);
        put("age of the last link", &|end| end.ages[1]);
        (0..FADES.len()).for_each(|fade| put("recent links", &|end| end.faded[fade]));
        (0..OCCASION_FADES.len()).for_each(|fade| put("times of gaining links", &|end| end.occasions[fade]));
        put("recent links of the neighbours", &|end| end.around);
        if is_directed {
            put("recent links that leave", &|end| end.ways[0]);
            put("recent links that arrive", &|end| end.ways[1]);
        }
    }
}
