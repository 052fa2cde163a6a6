//! What the links of other kinds say: about each end, and through the patterns that join the two.

use std::sync::Arc;

use foldhash::HashMap;
use hyperlens_graph::{Graph, NodeId};

use super::sink::{Evidence, Sink};
use crate::predict::patterns::{Label, Support, TypedPaths};

/// The name of the feature that the committee's log-odds start from.
pub(in crate::predict::blend) const LEAD: &str = "log-odds by the records";
/// The records alone are too sure of themselves, so only this share of their log-odds is taken.
const LEAD_SLOPE: f32 = 0.6;
/// The number of links is a feature for at most this many labels.
const COUNTED_LABELS: usize = 8;

/// A node's links of the other kinds.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd, Default)]
pub(super) struct Profile {
    links: f32,
    /// For each end of the asked kind: how many such links the other nodes with this one's labels have, as a mean over
    /// its labels, and for its likeliest and its least likely one.
    usual_links: [[f32; 3]; 2],
    counts: [f32; COUNTED_LABELS],
}

pub(super) struct KindFeatures {
    pub paths: Arc<TypedPaths>,
    pub profiles: Vec<Profile>,
    counted_labels: usize,
}

impl KindFeatures {
    pub fn new(paths: Arc<TypedPaths>, graph: &Graph) -> Self {
        let steps = &paths.steps;
        let others = |node: NodeId| steps.others(node);
        let own_links = |node: NodeId| graph.arcs_at(node).map(|count| count as f32);
        // By side and label: the number of nodes that have it, and their links of the asked kind at each end.
        let mut holders: HashMap<(usize, Label), [f32; 3]> = HashMap::default();
        for (node, [out, back]) in graph.possible_nodes().map(|node| (node, own_links(node))) {
            for sums in others(node).map(|group| (graph.side(node), group.label)) {
                let sums = holders.entry(sums).or_default();
                *sums = [sums[0] + 1.0, sums[1] + out, sums[2] + back];
            }
        }
        let counted = paths.common_labels(COUNTED_LABELS);
        let mut profiles = vec![Profile::default(); graph.node_count()];
        for node in graph.possible_nodes().filter(|&node| others(node).next().is_some()) {
            let (links, own) = (others(node).map(|group| group.size as f32).sum(), own_links(node));
            let usual_links = [0, 1].map(|end| {
                let rates = others(node).map(|group| {
                    let sums = holders[&(graph.side(node), group.label)];
                    (group.size as f32, (sums[1 + end] - own[end]) / (sums[0] + 1.0))
                });
                let with = |[mean, most, least]: [f32; 3], (size, rate): (f32, f32)| {
                    [mean + rate * size / links, most.max(rate), least.min(rate)]
                };
                rates.fold([0.0, 0.0, f32::MAX], with)
            });
            let counts = std::array::from_fn(|at| counted.get(at).map_or(0.0, |&label| steps.fan(node, label) as f32));
            profiles[node as usize] = Profile { links, usual_links, counts };
        }
        Self { counted_labels: counted.len(), paths, profiles }
    }

    #[inline(always)]
    pub fn describe(&self, pair: [NodeId; 2], support: &Support, sink: &mut impl Sink) {
        let mut put = |name, values: &[f32]| values.iter().for_each(|&value| sink.put(Evidence::Patterns, name, value));
        put(LEAD, &[LEAD_SLOPE * (1.0 + support.odds() / self.paths.base_odds).ln()]);
        put("odds by the best patterns", &support.best);
        put("odds by the best pattern of each length", &support.best_by_length);
        put("all patterns", &[support.total, support.patterns]);
        put("strength of one pattern", &support.strengths[..self.paths.singled_out()]);
        for (end, node) in pair.into_iter().enumerate() {
            let Profile { links, usual_links, counts } = &self.profiles[node as usize];
            let mut put =
                |name, values: &[f32]| values.iter().for_each(|&value| sink.put(Evidence::OtherKinds, name, value));
            put("links of other kinds", &[*links]);
            put("links of the nodes that have those kinds", &usual_links[end]);
            put("links of one other kind", &counts[..self.counted_labels]);
        }
    }
}
