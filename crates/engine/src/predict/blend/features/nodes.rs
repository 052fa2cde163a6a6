//! What is worked out for each node from the links alone. It is nearly all the work of describing a network.

use hyperlens_graph::{Components, Graph, Part, Progress, Result};

use super::ends::{self, End};
use super::similarity;
use super::spectrum::{Matrix, Spectrum};
use super::walks::Walks;
use crate::predict::paths::PathIndex;
use crate::predict::rows::visit_nodes;

/// From this many nodes on, the time and the memory for each are cut, and a project saves the features.
const LARGE_NODES: usize = 30_000;

/// The size of a ball, and the rank of a spectrum.
pub(in crate::predict) fn detail(graph: &Graph) -> usize {
    match graph.node_count() {
        ..2500 => 48,
        2500..LARGE_NODES => 32,
        _ => 12,
    }
}

#[derive(Debug, PartialEq)]
pub struct NodeFeatures {
    /// See [`START`](super::START).
    pub(in crate::predict::blend) seed: u64,
    pub(super) ends: Vec<End>,
    pub(super) total_similarity: Vec<f32>,
    /// The spectra of the adjacency matrix, and of one in which hubs count less.
    pub(super) spectra: [Spectrum; 2],
    pub(super) walks: Walks,
}

impl NodeFeatures {
    pub(in crate::predict::blend) fn new(index: &PathIndex, seed: u64, progress: &dyn Progress) -> Result<Self> {
        let (graph, progress) = (&*index.graph, &Part::new(progress, 0.0, 0.0));
        let (components, mean_degree) = (Components::new(graph), graph.mean_degree().max(1.0) as f32);
        let damped = graph.nodes().map(|node| (graph.degree(node) as f32 + mean_degree).sqrt().recip()).collect();
        let spectrum = |scales| Spectrum::new(graph, &Matrix { scales, weights: None }, detail(graph), seed, progress);
        let (plain, damped) = rayon::join(|| spectrum(vec![1.0; graph.node_count()]), || spectrum(damped));
        Ok(Self {
            seed,
            spectra: [plain?, damped?],
            ends: ends::ends(graph, index.triangles.by_slot(graph, progress)?, &components, progress)?,
            total_similarity: total_similarity(index, progress)?,
            walks: Walks::new(graph, &components, detail(graph), seed, progress)?,
        })
    }

    /// Whether they would take long to work out again.
    pub fn are_worth_saving(&self) -> bool {
        self.ends.len() >= LARGE_NODES
    }

    /// Hands `put` the features as 32-bit words, in the order of docs/formats.md.
    pub fn to_words(&self, put: &mut impl FnMut(u32)) {
        [self.seed as u32, (self.seed >> 32) as u32].into_iter().for_each(&mut *put);
        self.ends
            .iter()
            .flat_map(|end| end.to_numbers())
            .chain(self.total_similarity.iter().copied())
            .for_each(|number| put(number.to_bits()));
        self.spectra.iter().for_each(|spectrum| spectrum.to_words(put));
        self.walks.to_words(put);
    }

    /// `None` unless `words` are the features of a network of the size of `graph`.
    pub fn from_words(graph: &Graph, words: &[[u8; 4]]) -> Option<Self> {
        let (nodes, words) = (graph.node_count(), &mut Words(words));
        let seed = u64::from(words.next()?) | u64::from(words.next()?) << 32;
        let ends = words.numbers(End::NUMBERS * nodes)?.as_chunks().0.iter().map(End::from_numbers).collect();
        let total_similarity = words.numbers(nodes)?;
        let [plain, damped] = [(); 2].map(|()| Spectrum::from_words(nodes, detail(graph), words));
        let walks = Walks::from_words(nodes, words)?;
        words.0.is_empty().then_some(Self { seed, ends, total_similarity, spectra: [plain?, damped?], walks })
    }
}

/// The little-endian words that are still to be read.
pub(super) struct Words<'a>(&'a [[u8; 4]]);

impl<'a> Words<'a> {
    #[inline]
    pub fn take(&mut self, count: usize) -> Option<&'a [[u8; 4]]> {
        self.0.split_off(..count)
    }

    #[inline]
    pub fn next(&mut self) -> Option<u32> {
        self.0.split_off_first().copied().map(u32::from_le_bytes)
    }

    /// `None` unless all are of a size that a feature can have.
    pub fn numbers(&mut self, count: usize) -> Option<Vec<f32>> {
        let numbers: Vec<f32> = self.take(count)?.iter().copied().map(f32::from_le_bytes).collect();
        numbers.iter().fold(true, |all, number| all & (number.abs() < 1e9)).then_some(numbers)
    }
}

fn total_similarity(index: &PathIndex, progress: &dyn Progress) -> Result<Vec<f32>> {
    let tallies = visit_nodes(index, (progress, "Comparing neighbourhoods"), Vec::new, |totals, row, node| {
        row.start(node, false);
        totals.push((node, similarity::total_similarity(&mut row.paths)));
        Ok(())
    })?;
    let mut totals = vec![0.0; index.graph.node_count()];
    tallies.into_iter().flatten().for_each(|(node, total)| totals[node as usize] = total);
    Ok(totals)
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;

    use super::*;
    use crate::model::example_rhg;

    #[test]
    fn saved_features_come_back_the_same_and_damaged_ones_are_refused() {
        let index = PathIndex::new(example_rhg(1500, 0.5, 0.8).seen.into());
        let (features, mut words) = (NodeFeatures::new(&index, 7 << 40, &Silent).unwrap(), Vec::new());
        features.to_words(&mut |word| words.push(word.to_le_bytes()));
        assert!(NodeFeatures::from_words(&index.graph, &words) == Some(features));
        assert!(NodeFeatures::from_words(&index.graph, &words[1..]).is_none());
        for at in (2..words.len()).step_by(4999).chain(words.len() - 3..words.len()) {
            let kept = std::mem::replace(&mut words[at], [255; 4]);
            assert!(NodeFeatures::from_words(&index.graph, &words).is_none(), "{at}");
            words[at] = kept;
        }
    }
}
