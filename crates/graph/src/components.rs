//! Connected components.

use super::{ABSENT, Graph, NodeId};

/// The connected components of a graph, numbered from the largest down. A lone node is a component too.
#[derive(Debug, Clone)]
pub struct Components {
    pub of_node: Vec<u32>,
    pub sizes: Vec<usize>,
}

impl Components {
    pub fn new(graph: &Graph) -> Self {
        let mut of_node = vec![ABSENT; graph.node_count()];
        let (mut sizes, mut pending) = (Vec::<usize>::new(), Vec::new());
        for root in graph.nodes() {
            if of_node[root as usize] != ABSENT {
                continue;
            }
            of_node[root as usize] = sizes.len() as u32;
            pending.push(root);
            let mut size = 0;
            while let Some(node) = pending.pop() {
                size += 1;
                for &neighbour in graph.neighbours(node) {
                    if of_node[neighbour as usize] == ABSENT {
                        of_node[neighbour as usize] = sizes.len() as u32;
                        pending.push(neighbour);
                    }
                }
            }
            sizes.push(size);
        }
        let mut by_size: Vec<u32> = (0..sizes.len() as u32).collect();
        by_size.sort_by_key(|&component| std::cmp::Reverse(sizes[component as usize]));
        let rank = super::positions_in(&by_size, sizes.len());
        of_node.iter_mut().for_each(|component| *component = rank[*component as usize]);
        Self { of_node, sizes: by_size.iter().map(|&component| sizes[component as usize]).collect() }
    }

    /// The nodes of the largest component, ascending.
    pub fn largest(&self) -> Vec<NodeId> {
        (0..self.of_node.len() as NodeId).filter(|&node| self.of_node[node as usize] == 0).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn components_are_numbered_by_size() {
        let components = Components::new(&Graph::from_links(6, &[(0, 1), (3, 4), (4, 5)]));
        assert_eq!(components.sizes, [3, 2, 1]);
        assert_eq!(components.largest(), [3, 4, 5]);
    }
}
