//! The adjacency matrix, rebuilt from its few eigenvalues of largest size. Lanczos steps find them in linear time.

use faer::{Mat, Side};
use hyperlens_graph::random::stream;
use hyperlens_graph::{Graph, NodeId, Progress, Result, proceed};
use rand::RngExt;
use rayon::prelude::*;

use super::nodes::Words;
use super::sink::{Evidence, Sink};
use crate::embed::lanes::{add_scaled, dot, vectorised};

const LANES: usize = 4;
type Lanes = [f32; LANES];
/// The eigenvectors are assembled for this many nodes at a time, so that their part of the basis stays in cache.
const PIECE: usize = 256;

/// A sparse matrix whose entry for a link is `scales[a] * scales[b]`, times the link's entry in `weights`, by slot.
pub(super) struct Matrix {
    pub scales: Vec<f32>,
    pub weights: Option<Vec<f32>>,
}

#[derive(Debug, PartialEq)]
pub(super) struct Spectrum {
    /// The eigenvalues, largest in size first, in groups of [`LANES`]. Missing ones are zero.
    values: Vec<Lanes>,
    /// For each node, its entry in each eigenvector.
    entries: Vec<Lanes>,
    /// For each node, 1 over the length of its row of the rebuilt matrix.
    inverse_norms: Vec<f32>,
}

impl Spectrum {
    /// `rank` is a multiple of [`LANES`].
    pub fn new(graph: &Graph, matrix: &Matrix, rank: usize, seed: u64, progress: &dyn Progress) -> Result<Self> {
        let (basis, tridiagonal) = lanczos(graph, matrix, graph.node_count().min(2 * rank + 8), seed, progress)?;
        let (groups, nodes) = (rank / LANES, graph.node_count());
        let mut values = vec![[0.0; LANES]; groups];
        // For each vector of the basis, its coefficient in each eigenvector.
        let mut coefficients = vec![vec![0.0; rank]; basis.len()];
        if let Ok(eigen) = tridiagonal.self_adjoint_eigen(Side::Lower) {
            let mut order: Vec<usize> = (0..basis.len()).collect();
            order.sort_by(|&a, &b| eigen.S()[b].abs().total_cmp(&eigen.S()[a].abs()));
            for (place, &column) in order.iter().take(rank).enumerate() {
                values.as_flattened_mut()[place] = eigen.S()[column];
                (0..basis.len()).for_each(|row| coefficients[row][place] = eigen.U()[(row, column)]);
            }
        }
        let mut entries = vec![[0.0; LANES]; nodes * groups];
        entries.par_chunks_mut(groups * PIECE).enumerate().try_for_each(|(piece, entries)| {
            let (entries, first) = (entries.as_flattened_mut(), piece * PIECE);
            vectorised(
                #[inline(always)]
                || combine(entries, first, &basis, &coefficients),
            );
            proceed(progress)
        })?;
        Ok(Self::of_vectors(values, entries))
    }

    fn of_vectors(values: Vec<Lanes>, entries: Vec<Lanes>) -> Self {
        let inverse_norm = |own: &[Lanes]| {
            let terms = own.as_flattened().iter().zip(values.as_flattened());
            let squares: f32 = terms.map(|(entry, value)| (entry * value).powi(2)).sum();
            (squares + 1e-6).sqrt().recip()
        };
        let inverse_norms = entries.chunks(values.len()).map(inverse_norm).collect();
        Self { values, entries, inverse_norms }
    }

    pub fn to_words(&self, put: &mut impl FnMut(u32)) {
        [&self.values, &self.entries]
            .into_iter()
            .flat_map(|list| list.as_flattened())
            .for_each(|number| put(number.to_bits()));
    }

    pub fn from_words(nodes: usize, rank: usize, words: &mut Words) -> Option<Self> {
        let [values, entries] = [rank, nodes * rank].map(|count| Some(words.numbers(count)?.as_chunks().0.to_vec()));
        Some(Self::of_vectors(values?, entries?))
    }

    #[inline(always)]
    pub fn describe(&self, a: NodeId, b: NodeId, evidence: Evidence, sink: &mut impl Sink) {
        let groups = self.values.len();
        let [own, other] = [a, b].map(|node| &self.entries[node as usize * groups..][..groups]);
        let (mut rebuilt, mut squared) = ([0.0; LANES], [0.0; LANES]);
        let mut from = 0;
        for (name, to) in [("rebuilt coarsely", 1), ("rebuilt", (groups / 4).max(2)), ("rebuilt finely", groups)] {
            for ((own, other), values) in own[from..to].iter().zip(&other[from..to]).zip(&self.values[from..to]) {
                for lane in 0..LANES {
                    let term = own[lane] * other[lane] * values[lane];
                    rebuilt[lane] += term;
                    squared[lane] += term * values[lane];
                }
            }
            sink.put(evidence, name, rebuilt.iter().sum());
            from = to;
        }
        let scale = self.inverse_norms[a as usize] * self.inverse_norms[b as usize];
        sink.put(evidence, "cosine of the rebuilt rows", squared.iter().sum::<f32>() * scale);
    }
}

/// Fills in the eigenvectors' entries for the nodes from `first` on.
#[inline(always)]
fn combine(entries: &mut [f32], first: usize, basis: &[Vec<f32>], coefficients: &[Vec<f32>]) {
    let rank = coefficients.first().map_or(0, Vec::len);
    for place in 0..rank {
        let mut column = [0.0; PIECE];
        for (vector, of_vector) in basis.iter().zip(coefficients) {
            add_scaled(&mut column, &vector[first..], of_vector[place]);
        }
        for (own, entry) in entries.chunks_mut(rank).zip(column) {
            own[place] = entry;
        }
    }
}

/// Removes from `vector` its components along the basis, and returns the length of the rest. In exact arithmetic the
/// last two basis vectors would do, but rounding would then bring the same eigenvalues up again.
fn orthogonalise(vector: &mut [f32], basis: &[Vec<f32>]) -> f32 {
    vectorised(
        #[inline(always)]
        || {
            for earlier in basis.iter().rev().take(2).chain(basis) {
                let overlap = dot(vector, earlier);
                add_scaled(vector, earlier, -overlap);
            }
            dot(vector, vector).sqrt()
        },
    )
}

/// An orthonormal basis of `steps` vectors, and the lower triangle of the matrix in that basis.
fn lanczos(
    graph: &Graph,
    Matrix { scales, weights }: &Matrix,
    steps: usize,
    seed: u64,
    progress: &dyn Progress,
) -> Result<(Vec<Vec<f32>>, Mat<f32>)> {
    let mut random = stream(seed, 0x1A2C);
    let mut fresh = || -> Vec<f32> { graph.nodes().map(|_| random.random::<f32>() - 0.5).collect() };
    let (mut basis, mut tridiagonal, mut next): (Vec<Vec<f32>>, _, _) = (Vec::new(), Mat::zeros(steps, steps), fresh());

    for step in 0..steps {
        proceed(progress)?;
        let before = dot(&next, &next).sqrt();
        let mut length = orthogonalise(&mut next, &basis);
        if length <= 1e-3 * before {
            // The Krylov space is exhausted, as it soon is among identical components, so start from a new vector.
            next = fresh();
            length = orthogonalise(&mut next, &basis);
        } else if step > 0 {
            tridiagonal[(step, step - 1)] = length;
        }
        next.iter_mut().for_each(|entry| *entry /= length.max(1e-9));
        let scaled: Vec<f32> = next.iter().zip(scales).map(|(entry, scale)| entry * scale).collect();
        let row = |node: NodeId| {
            let entries = graph.neighbours(node).iter().map(|&other| scaled[other as usize]);
            let sum: f32 = match weights {
                Some(weights) => entries.zip(&weights[graph.slots(node)]).map(|(entry, weight)| entry * weight).sum(),
                None => entries.sum(),
            };
            scales[node as usize] * sum
        };
        let product: Vec<f32> = graph.nodes().map(row).collect();
        tridiagonal[(step, step)] = dot(&product, &next);
        basis.push(std::mem::replace(&mut next, product));
    }
    Ok((basis, tridiagonal))
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;
    use hyperlens_graph::testing::{odd_graphs, random_graph};

    use super::*;

    #[test]
    fn the_whole_spectrum_rebuilds_the_matrix() {
        let graphs = odd_graphs().into_iter().filter(|(_, graph)| graph.node_count() <= 64);
        for (name, graph) in graphs.chain([("random", random_graph(60, 200, 1))]) {
            let matrix = Matrix { scales: vec![1.0; graph.node_count()], weights: None };
            let spectrum = Spectrum::new(&graph, &matrix, 64, 1, &Silent).unwrap();
            for (a, b) in graph.nodes().flat_map(|a| (0..a).map(move |b| (a, b))) {
                let mut features: Vec<f32> = Vec::new();
                spectrum.describe(a, b, Evidence::Spectrum, &mut features);
                assert!((features[2] - f32::from(graph.has_link(a, b))).abs() < 0.02, "{name}: {features:?}");
            }
        }
    }
}
