//! Triangles, clustering and cores.

use rayon::prelude::*;

use super::{Graph, NodeId, PARALLEL_NODES};
use crate::{Progress, Result, Silent, proceed};

/// The number of common neighbours of the ends of each link, indexed by [`Graph::slots`].
/// Each link costs the degree of its smaller end, so hubs cause no stall.
pub fn triangles_by_slot(graph: &Graph, progress: &dyn Progress) -> Result<Vec<u32>> {
    if 16.0 * graph.mean_degree() > graph.node_count() as f64 {
        return triangles_from_bits(graph, progress);
    }
    let outranks = |a: NodeId, b: NodeId| (graph.degree(a), a) > (graph.degree(b), b);
    let mut counts = vec![0u32; 2 * graph.link_count()];
    graph.split_by_node(&mut counts).into_par_iter().enumerate().with_min_len(PARALLEL_NODES).try_for_each_init(
        || vec![0u8; graph.node_count()],
        |marked, (node, counts)| {
            let neighbours = graph.neighbours(node as NodeId);
            neighbours.iter().for_each(|&neighbour| marked[neighbour as usize] = 1);
            for (count, &neighbour) in counts.iter_mut().zip(neighbours) {
                if outranks(node as NodeId, neighbour) {
                    *count = graph.neighbours(neighbour).iter().map(|&third| u32::from(marked[third as usize])).sum();
                }
            }
            neighbours.iter().for_each(|&neighbour| marked[neighbour as usize] = 0);
            if node.is_multiple_of(64) { proceed(progress) } else { Ok(()) }
        },
    )?;
    // Each count is copied to the link's other end. As the lists are sorted, that slot is the next unvisited one there.
    let mut mirrors: Vec<usize> = graph.nodes().map(|node| graph.slots(node).start).collect();
    for node in graph.nodes() {
        for (slot, &neighbour) in graph.slots(node).zip(graph.neighbours(node)).filter(|&(_, &other)| other > node) {
            let mirror = mirrors[neighbour as usize];
            mirrors[neighbour as usize] += 1;
            counts[slot] += counts[mirror];
            counts[mirror] = counts[slot];
        }
    }
    Ok(counts)
}

/// [`triangles_by_slot`] for a graph so dense that a node's neighbours take less room as a bit set than as a list.
fn triangles_from_bits(graph: &Graph, progress: &dyn Progress) -> Result<Vec<u32>> {
    let words = graph.node_count().div_ceil(64);
    let mut bits = vec![0u64; words * graph.node_count()];
    for (node, set) in graph.nodes().zip(bits.chunks_mut(words)) {
        graph.neighbours(node).iter().for_each(|&other| set[other as usize / 64] |= 1 << (other % 64));
    }
    let set_of = |node: NodeId| &bits[node as usize * words..][..words];
    let mut counts = vec![0u32; 2 * graph.link_count()];
    graph.split_by_node(&mut counts).into_par_iter().enumerate().try_for_each(|(node, counts)| {
        for (count, &other) in counts.iter_mut().zip(graph.neighbours(node as NodeId)) {
            *count = set_of(node as NodeId).iter().zip(set_of(other)).map(|(a, b)| (a & b).count_ones()).sum();
        }
        if node.is_multiple_of(64) { proceed(progress) } else { Ok(()) }
    })?;
    Ok(counts)
}

/// For each node, the share of the pairs of its neighbours that are linked; 0 below degree 2.
pub fn local_clustering(graph: &Graph) -> Vec<f64> {
    // Counting fails only on a cancel, and `Silent` never asks for one.
    clustering_from(graph, &triangles_by_slot(graph, &Silent).unwrap_or_default())
}

/// [`local_clustering`] from the result of [`triangles_by_slot`].
pub fn clustering_from(graph: &Graph, triangles: &[u32]) -> Vec<f64> {
    let clustering = |node: NodeId| {
        let degree = graph.degree(node) as f64;
        let closed: f64 = triangles[graph.slots(node)].iter().map(|&count| f64::from(count)).sum();
        if degree < 2.0 { 0.0 } else { closed / (degree * (degree - 1.0)) }
    };
    graph.nodes().map(clustering).collect()
}

/// The mean of [`local_clustering`] over the nodes of degree 2 or more; 0 if there are none.
pub fn mean_clustering(graph: &Graph) -> f64 {
    mean_of_clustering(graph, &local_clustering(graph))
}

/// [`mean_clustering`] from the `local` values.
pub fn mean_of_clustering(graph: &Graph, local: &[f64]) -> f64 {
    let counted = graph.nodes().filter(|&node| graph.degree(node) > 1).count();
    local.iter().sum::<f64>() / counted.max(1) as f64
}

/// For each node, the largest k for which it lies in a subgraph whose nodes all have k neighbours there.
pub fn core_numbers(graph: &Graph) -> Vec<u32> {
    let mut cores: Vec<u32> = graph.nodes().map(|node| graph.degree(node) as u32).collect();
    // A node is added to a lower bucket each time it loses a neighbour, and only its latest entry counts.
    let mut by_degree: Vec<Vec<NodeId>> = vec![Vec::new(); graph.max_degree() + 1];
    graph.nodes().for_each(|node| by_degree[graph.degree(node)].push(node));
    for level in 0..by_degree.len() as u32 {
        while let Some(node) = by_degree[level as usize].pop() {
            if cores[node as usize] != level {
                continue;
            }
            for &other in graph.neighbours(node) {
                if cores[other as usize] > level {
                    cores[other as usize] -= 1;
                    by_degree[cores[other as usize] as usize].push(other);
                }
            }
        }
    }
    cores
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::random_graph;

    #[test]
    fn a_triangle_with_a_tail() {
        let graph = Graph::from_links(4, &[(0, 1), (1, 2), (2, 0), (2, 3)]);
        assert_eq!(local_clustering(&graph), [1.0, 1.0, 1.0 / 3.0, 0.0]);
        assert!((mean_clustering(&graph) - 7.0 / 9.0).abs() < 1e-12);
    }

    #[test]
    fn core_numbers_match_plain_peeling() {
        let graph = random_graph(80, 200, 1);
        let cores = core_numbers(&graph);
        for level in 1..6 {
            let mut inside: Vec<NodeId> = graph.nodes().collect();
            let has_few =
                |inside: &[NodeId], node| inside.iter().filter(|&&other| graph.has_link(node, other)).count() < level;
            while let Some(at) = inside.iter().position(|&node| has_few(&inside, node)) {
                inside.remove(at);
            }
            assert!(graph.nodes().filter(|&node| cores[node as usize] as usize >= level).eq(inside), "{level}");
        }
    }

    #[test]
    fn triangle_counts_match_the_plain_intersection_in_sparse_and_dense_graphs() {
        for graph in [random_graph(200, 1000, 1), random_graph(150, 3000, 1)] {
            let plain = graph.nodes().flat_map(|a| graph.neighbours(a).iter().map(move |&b| (a, b)));
            let plain: Vec<u32> = plain.map(|(a, b)| graph.common_neighbours(a, b).count() as u32).collect();
            assert_eq!(triangles_by_slot(&graph, &Silent).unwrap(), plain);
        }
    }
}
