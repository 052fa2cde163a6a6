//! Whether the other kinds say anything about the asked one. If they do not, their features would only add noise.

use hyperlens_graph::{Graph, NodeId};

use super::TypedPaths;

/// Fewer links than this cannot show that the other kinds say nothing.
const AMPLE_LINKS: usize = 1000;
/// The patterns are picked from very many for joining links, so one must be this surprising to count.
const LEAST_SURPRISE: f64 = 15.0;
/// How many standard errors the degrees' correlation must have.
const LEAST_DEVIATIONS: f64 = 4.0;

impl TypedPaths {
    /// `graph` has the links of the asked kind.
    pub(super) fn may_tell_about(&self, graph: &Graph) -> bool {
        let mut records = self.mined.patterns.iter().zip(&self.records);
        graph.arc_count() < AMPLE_LINKS
            || records.any(|((labels, _), record)| {
                labels.iter().any(|label| label.kind() != self.steps.asked) && record.surprise() > LEAST_SURPRISE
            })
            || self.degrees_go_together(graph)
    }

    /// Whether a node's number of links of one of the common other kinds tells how many it has of the asked kind.
    fn degrees_go_together(&self, graph: &Graph) -> bool {
        let centred = |count: &dyn Fn(NodeId) -> usize| {
            let logs = Vec::from_iter(graph.possible_nodes().map(|node| (count(node) as f64).ln_1p()));
            let mean = logs.iter().sum::<f64>() / logs.len() as f64;
            Vec::from_iter(logs.into_iter().map(|log| log - mean))
        };
        let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
        let own = centred(&|node| graph.degree(node));
        self.mined.common_labels.iter().any(|&label| {
            let other = centred(&|node| self.steps.fan(node, label) as usize);
            own.len() as f64 * dot(&own, &other).powi(2)
                > LEAST_DEVIATIONS.powi(2) * dot(&own, &own) * dot(&other, &other)
        })
    }
}
