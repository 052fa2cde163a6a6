//! Where each hidden link stands in the list of one of its ends. Work on knowledge graphs reports these ranks.

use hyperlens_graph::{Graph, NodeId, Part, Progress, Result};

use crate::predict::{Predictor, Query};

/// A link that stands lower than this counts as not found, which lowers the mean reciprocal rank by under 0.01.
const DEEPEST_RANK: usize = 100;
/// The K of each Hits@K.
pub const HITS_AT: [usize; 3] = [1, 3, 10];

/// Filtered ranks: neither a seen link nor another hidden one stands in a link's way. Each link is asked for from both
/// of its ends.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Ranks {
    /// The mean of one over the rank.
    pub mrr: f64,
    /// The share of the ranks that are at most each of [`HITS_AT`].
    pub hits: [f64; 3],
    /// How many ranks those are the means of.
    pub count: usize,
}

impl Ranks {
    fn of_one(rank: f64) -> Self {
        let is_within = |limit: usize| f64::from(rank <= limit as f64);
        Self { mrr: is_within(DEEPEST_RANK) / rank, hits: HITS_AT.map(is_within), count: 1 }
    }

    /// The means over all ranks of `parts`. `None` if they have none.
    pub fn pooled(parts: impl Iterator<Item = Self> + Clone) -> Option<Self> {
        let count: usize = parts.clone().map(|part| part.count).sum();
        let mean = |value: &dyn Fn(Self) -> f64| {
            parts.clone().map(|part| value(part) * part.count as f64).sum::<f64>() / count as f64
        };
        (count > 0).then(|| Self {
            mrr: mean(&|part| part.mrr),
            hits: [0, 1, 2].map(|at| mean(&|part| part.hits[at])),
            count,
        })
    }

    /// The names of [`Ranks::values`] in a file, and for people.
    pub const COLUMNS: [&str; 4] = ["mrr", "hits_at_1", "hits_at_3", "hits_at_10"];
    pub const TITLES: [&str; 4] = ["MRR", "Hits@1", "Hits@3", "Hits@10"];

    pub fn values(&self) -> [f64; 4] {
        [self.mrr, self.hits[0], self.hits[1], self.hits[2]]
    }

    /// `None` if no link is `hidden`.
    pub(super) fn measure(predictor: &Predictor, hidden: &Graph, progress: &dyn Progress) -> Result<Option<Self>> {
        let (all, mut ranks) = (Vec::from_iter(hidden.nodes()), Vec::new());
        let ways = if hidden.is_directed() { 2 } else { 1 };
        for way in 0..ways {
            let wanted = |node: NodeId| hidden.arcs_at(node)[way];
            let asked = Vec::from_iter(hidden.nodes().filter(|&node| wanted(node) > 0));
            let query = Query::top(DEEPEST_RANK + asked.iter().map(|&node| wanted(node)).max().unwrap_or(0));
            let progress = Part::new(progress, way as f64 / ways as f64, (way + 1) as f64 / ways as f64);
            for (list, &node) in predictor.lists(&asked, &all, way == 1, &query, &progress)?.iter().zip(&asked) {
                let found =
                    filtered_ranks(list.iter().map(|pair| (pair.score, hidden.has_arc(pair.source, pair.target))));
                ranks.extend(found.into_iter().chain(std::iter::repeat(f64::INFINITY)).take(wanted(node)));
            }
        }
        Ok(Self::pooled(ranks.into_iter().map(Self::of_one)))
    }
}

/// The rank of each hidden link of a list among its non-links. A tie with a non-link costs half a place.
fn filtered_ranks(list: impl Iterator<Item = (f64, bool)>) -> Vec<f64> {
    let (mut above, mut ranks) = (0.0, Vec::new());
    for tied in Vec::from_iter(list).chunk_by(|a, b| a.0 == b.0) {
        let links = tied.iter().filter(|pair| pair.1).count();
        let non_links = (tied.len() - links) as f64;
        ranks.extend(std::iter::repeat_n(1.0 + above + non_links / 2.0, links));
        above += non_links;
    }
    ranks
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn other_hidden_links_are_filtered_out_and_ties_cost_half_a_place() {
        let list = [(9.0, true), (8.0, true), (7.0, false), (5.0, false), (5.0, true), (1.0, true)];
        let ranks = filtered_ranks(list.into_iter());
        assert_eq!(ranks, [1.0, 1.0, 2.5, 3.0]);
        let pooled = Ranks::pooled(ranks.into_iter().chain([f64::INFINITY]).map(Ranks::of_one)).unwrap();
        assert!((pooled.mrr - (2.0 + 0.4 + 1.0 / 3.0) / 5.0).abs() < 1e-12);
        assert_eq!((pooled.hits, pooled.count), ([0.4, 0.8, 0.8], 5));
    }
}
