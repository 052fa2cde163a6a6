//! Scores the pairs of the whole network by the committee alone, which needs no map.

use std::sync::OnceLock;

use hyperlens_graph::random::stream;
use hyperlens_graph::{Graph, NodeId, Part, Result, proceed};
use rand::RngExt;

use super::committee::Committee;
use super::features::FeatureExtractor;
use super::screen::Hints;
use crate::predict::candidates::{CommonNeighbourFinder, Finders, Listed, QuickL3Finder, STAGE, Search, WeightProduct};
use crate::predict::paths::Paths;
use crate::predict::rows::{Row, directions, visit_rows};
use crate::predict::scorer::Scorer;

pub struct StructureScorer {
    pub(super) committee: Committee,
    pub(super) extractor: FeatureExtractor,
    seed: u64,
    /// It is kept because it is costly to work out.
    popularity: OnceLock<Vec<f32>>,
}

impl StructureScorer {
    pub(super) fn new(committee: Committee, extractor: FeatureExtractor, seed: u64) -> Self {
        Self { committee, extractor, seed, popularity: OnceLock::new() }
    }

    /// A few nodes of all degrees to score the others against, each with the side that it can link to.
    fn reference_nodes(&self, graph: &Graph) -> Vec<(NodeId, usize)> {
        let count = if graph.node_count() > 30_000 { 2 } else { 4 };
        let (by_degree, mut random, mut reference_nodes) =
            (graph.nodes_by_degree(), stream(self.seed, 0xA99E), Vec::new());
        for side in 0..=usize::from(graph.is_two_mode()) {
            let can_link =
                |node: &NodeId| (!graph.is_two_mode() || graph.side(*node) != side) && graph.is_possible_end(*node);
            let others: Vec<NodeId> = by_degree.iter().copied().filter(can_link).collect();
            for number in 0..count {
                let rank = (others.len() as f32).powf((number as f32 + random.random::<f32>()) / count as f32) as usize;
                reference_nodes.extend(others.get(rank.saturating_sub(1)).map(|&node| (node, side)));
            }
        }
        reference_nodes
    }

    /// For each node, the geometric mean of its odds with the reference nodes. The best pairs that no short path joins,
    /// such as a small component and a hub, are those of two nodes that are popular by this measure.
    fn popularity(&self, search: &Search) -> Result<&[f32]> {
        // The work stays outside `get_or_init`, where a thread of the pool could come to wait for itself.
        let found = if self.popularity.get().is_none() { self.find_popularity(search)? } else { Vec::new() };
        Ok(self.popularity.get_or_init(|| found))
    }

    fn find_popularity(&self, Search { index, progress, .. }: &Search) -> Result<Vec<f32>> {
        const PIECE: usize = 256;
        let (graph, progress) = (&*index.graph, Part::new(*progress, 0.0, 0.0));
        // By node: the sum of the logs of the odds, and how many there are.
        let mut sums = vec![[0.0f32; 2]; graph.node_count()];
        for (reference, side) in self.reference_nodes(graph) {
            let score_piece = |found: &mut Vec<(NodeId, f32)>, row: &mut Row, piece: usize| {
                let first = found.len();
                for &is_backward in directions(graph) {
                    row.start(reference, is_backward);
                    let nodes = graph.nodes().skip(piece * PIECE).take(PIECE);
                    row.targets.extend(nodes.filter(|&node| graph.side(node) == side && graph.is_possible_end(node)));
                    self.score(row);
                    found.resize(first + row.targets.len(), (0, 0.0));
                    for (found, (&node, score)) in found[first..].iter_mut().zip(row.targets.iter().zip(&row.scores)) {
                        *found = (node, found.1 + score.clamp(-30.0, 0.0).exp() as f32);
                    }
                }
                Ok(())
            };
            let pieces = graph.node_count().div_ceil(PIECE);
            for (node, odds) in visit_rows(index, pieces, (&progress, STAGE), Vec::new, score_piece)?.concat() {
                let [logs, count] = &mut sums[node as usize];
                (*logs, *count) = (*logs + odds.ln(), *count + 1.0);
            }
        }
        let unscored = f32::from(!graph.is_layer());
        let typical: Vec<f32> =
            sums.iter().map(|&[logs, count]| if count > 0.0 { (logs / count).exp() } else { unscored }).collect();
        let greatest = typical.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
        Ok(typical.iter().map(|odds| odds / greatest).collect())
    }
}

impl Scorer for StructureScorer {
    fn score_row(&self, paths: &mut Paths, targets: &[NodeId], scores: &mut Vec<f64>) {
        self.extractor.describe_in_batches(paths, targets, 64, &mut Vec::<f32>::new(), &mut |features| {
            scores.extend(self.committee.log_odds(features).into_iter().map(f64::from));
            features.clear();
        });
    }

    fn candidate_finders(&self, search: &Search) -> Result<Finders> {
        let popularity = WeightProduct::new(self.popularity(search)?.to_vec(), 1e9).without_ties();
        proceed(search.progress)?;
        let vicinity = Listed(self.extractor.vicinity(&search.index.graph, search.pairs));
        let by_facts = self.extractor.suggested_by_facts(&search.index.graph, search.pairs, search.progress)?;
        let two_steps = CommonNeighbourFinder::above_threshold(search.index);
        let mut finders: Finders =
            vec![Box::new(two_steps), Box::new(QuickL3Finder), Box::new(vicinity), Box::new(popularity)];
        by_facts.into_iter().for_each(|pairs| finders.push(Box::new(pairs)));
        self.extractor.typed_paths().into_iter().for_each(|paths| finders.push(Box::new(paths.clone())));
        Ok(finders)
    }

    fn hints(&self, search: &Search) -> Result<Option<Hints>> {
        let of_node = |(node, popularity): (NodeId, &f32)| self.extractor.hints(node, popularity.sqrt());
        let of_nodes = (0..).zip(self.popularity(search)?).map(of_node).collect();
        Ok(Some(Hints { of_nodes, geometry: None, are_complete: self.extractor.has_only_plain_links() }))
    }

    // This scorer has many finders and a high cost for each pair, so it asks each finder for fewer.
    fn min_candidates(&self, nodes: usize) -> usize {
        (8 * nodes).min(20_000).max(nodes / 20)
    }

    fn max_nodes_for_all_pairs(&self) -> usize {
        800
    }
}
