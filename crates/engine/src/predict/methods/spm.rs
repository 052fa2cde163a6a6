//! The structural perturbation method: remove a few links, and see what putting them back does to the spectrum.
//!
//! With eigenvectors x of the reduced adjacency matrix and ΔA the removed links, each eigenvalue shifts by
//! xᵀ ΔA x. The matrix rebuilt from the shifted eigenvalues scores the pairs. Time is cubic in the nodes.

use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use faer::linalg::matmul::triangular::{BlockStructure, matmul};
use faer::{Accum, Mat, Par, Side};
use hyperlens_graph::random::stream;
use hyperlens_graph::{Error, Graph, Link, NodeId, Progress, Result, advance, catch_panic, fits_in_memory, require};
use rand::seq::SliceRandom;

use super::definition::{Definition, Family};
use crate::predict::scorer::PairwiseScorer;

pub(super) const SPM: Definition = Definition::new(
    ["spm", "Perturbation"],
    "Structural perturbation of the adjacency matrix; small networks only",
    Family::Global,
    |analysis, progress| {
        let spm = Spm::fit(analysis.network().graph(), analysis.settings().seed, progress)?;
        Ok(Arc::new(PairwiseScorer(move |a, b| spm.score(a, b))))
    },
)
.limited_by(Spm::check_size, |graph| Spm::bytes(graph.node_count(), 1));

const MAX_NODES: usize = 10_000;

/// Each link is removed in exactly one of the perturbations, so each removes a tenth of them.
const PERTURBATIONS: usize = 10;

/// Perturbations run side by side as long as their matrices fit in this, and in the memory that is free.
const MOST_BYTES: f64 = 4.5e9;
const BYTES_PER_ENTRY: f64 = 24.0;
/// What the allocator sets aside for a new thread.
const BYTES_PER_THREAD: f64 = 70e6;

/// Eigenvalues closer than this share of the largest are one degenerate eigenvalue, split by rounding.
const DEGENERATE_GAP: f32 = 2e-6;

/// The mean perturbed adjacency matrix of a graph.
struct Spm {
    /// The lower triangle, column by column.
    scores: Vec<f32>,
    nodes: usize,
}

impl Spm {
    pub fn check_size(graph: &Graph) -> Result<()> {
        let nodes = graph.node_count();
        require(nodes <= MAX_NODES, || {
            format!(
                "spm takes time cubic in the nodes, so its limit is {MAX_NODES} and this network has {nodes}; \
                 choose another method, such as l3 or blend"
            )
        })
    }

    /// The peak memory with this many perturbations running `at_once`.
    fn bytes(nodes: usize, at_once: usize) -> f64 {
        (at_once as f64 * BYTES_PER_ENTRY + 2.0) * (nodes as f64).powi(2) + at_once as f64 * BYTES_PER_THREAD
    }

    pub fn fit(graph: &Graph, seed: u64, progress: &dyn Progress) -> Result<Self> {
        let nodes = graph.node_count();
        let fits =
            |&at_once: &usize| Self::bytes(nodes, at_once) < MOST_BYTES && fits_in_memory(Self::bytes(nodes, at_once));
        let at_once = (2..=rayon::current_num_threads()).take_while(fits).last().unwrap_or(1);
        let mut spm = Self { scores: vec![0.0; nodes * (nodes + 1) / 2], nodes };
        if graph.link_count() == 0 {
            return Ok(spm);
        }
        let mut links: Vec<Link> = graph.links().collect();
        links.shuffle(&mut stream(seed, 0x5b3));
        let mut running = std::collections::VecDeque::new();
        for done in 0..PERTURBATIONS {
            let report = || advance(progress, "Perturbing the spectrum", done as f64 / PERTURBATIONS as f64);
            report()?;
            for next in done + running.len()..PERTURBATIONS.min(done + at_once) {
                running.push_back(start_perturbation(nodes, &links, next)?);
            }
            let Some(result) = running.pop_front() else { break };
            let change = loop {
                match result.recv_timeout(Duration::from_millis(20)) {
                    Err(RecvTimeoutError::Timeout) => report()?,
                    Ok(change) => break change?,
                    Err(RecvTimeoutError::Disconnected) => return Err(Error::Internal("a thread of spm died".into())),
                }
            };
            let triangle = (0..nodes).flat_map(|column| &change.col_as_slice(column)[column..]);
            spm.scores.iter_mut().zip(triangle).for_each(|(score, change)| *score += change / PERTURBATIONS as f32);
        }
        // The reduced matrices themselves are added exactly, so that their rounding cannot drown small scores.
        for (a, b) in links {
            let at = spm.index(a, b);
            spm.scores[at] += 1.0 - 1.0 / PERTURBATIONS as f32;
        }
        Ok(spm)
    }

    #[inline]
    pub fn score(&self, a: NodeId, b: NodeId) -> f64 {
        self.scores[self.index(a, b)].into()
    }

    #[inline]
    fn index(&self, a: NodeId, b: NodeId) -> usize {
        let (column, row) = (a.min(b) as usize, a.max(b) as usize);
        column * self.nodes - column * (column + 1) / 2 + row
    }
}

/// A decomposition cannot be interrupted, so it gets a thread of its own that a cancelled fit need not wait for.
fn start_perturbation(nodes: usize, links: &[Link], number: usize) -> Result<mpsc::Receiver<Result<Mat<f32>>>> {
    let mut kept = links.to_vec();
    let share = |number: usize| number * links.len() / PERTURBATIONS;
    let removed: Vec<Link> = kept.drain(share(number)..share(number + 1)).collect();
    let (sender, receiver) = mpsc::channel();
    let no_convergence = || Error::invalid("spm found no eigenvectors; try another seed or method");
    let work = move || catch_panic(|| first_order_change(nodes, &kept, &removed).ok_or_else(no_convergence));
    std::thread::Builder::new()
        .spawn(move || sender.send(work()).is_ok())
        .map_err(|error| Error::Invalid(format!("cannot start a thread for spm ({error}); use fewer threads")))?;
    Ok(receiver)
}

/// The lower triangle of Σ Δλ x xᵀ, or `None` if the decomposition does not converge.
fn first_order_change(nodes: usize, kept: &[Link], removed: &[Link]) -> Option<Mat<f32>> {
    let mut matrix = Mat::<f32>::zeros(nodes, nodes);
    for &(low, high) in kept {
        matrix[(high as usize, low as usize)] = 1.0;
    }
    let eigen = matrix.self_adjoint_eigen(Side::Lower).ok()?;
    let (values, vectors) = (eigen.S(), eigen.U());
    let shift =
        |k: usize| removed.iter().map(|&(a, b)| 2.0 * vectors[(a as usize, k)] * vectors[(b as usize, k)]).sum();
    let mut shifts: Vec<(f32, f32)> = (0..nodes).map(|k| (values[k], shift(k))).collect();
    // The basis of a degenerate eigenvalue is arbitrary. Only its mean shift is the same in every basis.
    let gap = DEGENERATE_GAP * values[nodes - 1];
    for level in shifts.chunk_by_mut(|lower, upper| upper.0 - lower.0 <= gap) {
        let mean = level.iter().map(|member| member.1).sum::<f32>() / level.len() as f32;
        level.iter_mut().for_each(|member| member.1 = mean);
    }
    let shifted = Mat::from_fn(nodes, nodes, |row, k| vectors[(row, k)] * shifts[k].1);
    let (whole, lower) = (BlockStructure::Rectangular, BlockStructure::TriangularLower);
    matmul(matrix.as_mut(), lower, Accum::Replace, shifted.as_ref(), whole, vectors.transpose(), whole, 1.0, Par::Seq);
    matrix.is_all_finite().then_some(matrix)
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;

    use super::*;

    #[test]
    fn closing_a_triangle_gives_the_change_worked_out_by_hand() {
        // The path's eigenvectors are (1, ±√2, 1)/2 and (1, 0, -1)/√2, with shifts 1/2, 1/2 and -1.
        let change = first_order_change(3, &[(0, 1), (1, 2)], &[(0, 2)]).unwrap();
        for (at, expected) in [((0, 0), -0.25), ((1, 0), 0.0), ((2, 0), 0.75), ((1, 1), 0.5)] {
            assert!((change[at] - expected).abs() < 1e-5, "{at:?}");
        }
    }

    #[test]
    fn degenerate_eigenvalues_do_not_tell_alike_nodes_apart() {
        let star: Vec<Link> = (1..12).map(|leaf| (0, leaf)).collect();
        let change = first_order_change(12, &star, &[(1, 2)]).unwrap();
        for (a, b) in (3..12).flat_map(|a| (3..a).map(move |b| (a, b))) {
            assert!((change[(a, b)] - change[(4, 3)]).abs() < 1e-5);
        }
    }

    #[test]
    fn the_gap_in_a_clique_scores_highest() {
        let pairs = || (0..24).flat_map(|b| (0..b).map(move |a| (a, b)));
        let links: Vec<Link> = pairs().filter(|&(a, b)| a / 8 == b / 8 && (a, b) != (9, 12)).collect();
        let graph = Graph::from_links(24, &links);
        let spm = Spm::fit(&graph, 1, &Silent).unwrap();
        let unlinked = pairs().filter(|&(a, b)| !graph.has_link(a, b));
        assert_eq!(unlinked.max_by(|x, y| spm.score(x.0, x.1).total_cmp(&spm.score(y.0, y.1))), Some((9, 12)));
        assert_eq!(spm.score(9, 12), spm.score(12, 9));
    }

    #[test]
    fn tiny_graphs_get_finite_scores_and_large_ones_the_limit() {
        for links in [&[][..], &[(0, 1)]] {
            assert!(Spm::fit(&Graph::from_links(3, links), 1, &Silent).unwrap().score(0, 2).is_finite());
        }
        let refusal = Spm::check_size(&Graph::from_links(MAX_NODES + 1, &[])).unwrap_err();
        assert!(refusal.to_string().contains("limit is 10000"));
    }
}
