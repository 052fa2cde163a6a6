//! The paper's layers: nodes by falling degree, in groups of growing size.

use hyperlens_graph::Graph;

/// The size of the innermost layer, and the number of steps from it to all nodes of degree 2 or more.
const FIRST_CORE: f64 = 20.0;
const STEPS: usize = 20;

/// The layer of each node. Layer 0 holds the hubs, and the last one the nodes of degree 1 or 0.
#[derive(Debug, Clone, PartialEq)]
pub struct Layers {
    pub of_node: Vec<u8>,
    /// The number of layers. None is empty, so a small network has fewer.
    pub count: usize,
}

impl Layers {
    pub fn new(graph: &Graph) -> Self {
        let ranked = graph.nodes_by_degree();
        let branching = ranked.partition_point(|&node| graph.degree(node) > 1);
        let growth = (branching as f64 / FIRST_CORE).max(1.0).powf(1.0 / STEPS as f64);
        let inner_cores = (0..STEPS).map(|step| ((FIRST_CORE * growth.powi(step as i32)) as usize).min(branching));
        let mut layers = Self { of_node: vec![0; ranked.len()], count: 0 };
        let mut placed = 0;
        for core in inner_cores.chain([branching, ranked.len()]) {
            if core > placed {
                ranked[placed..core].iter().for_each(|&node| layers.of_node[node as usize] = layers.count as u8);
                (placed, layers.count) = (core, layers.count + 1);
            }
        }
        layers
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::testing::random_graph;

    use super::*;

    #[test]
    fn hubs_come_first_and_leaves_last() {
        let graph = random_graph(2000, 3000, 1);
        let layers = Layers::new(&graph);
        assert_eq!(layers.count, 22);
        assert_eq!(layers.of_node.iter().filter(|&&layer| layer == 0).count(), 20);
        assert!(graph.nodes().all(|node| (graph.degree(node) <= 1) == (layers.of_node[node as usize] == 21)));
        assert!(graph.nodes_by_degree().iter().map(|&node| layers.of_node[node as usize]).is_sorted());
    }
}
