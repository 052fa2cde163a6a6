//! The links of a graph, grouped by the join of the tree at which their two ends meet.

use hyperlens_graph::{Graph, Link, Progress, Result, positions_in, proceed};

use super::tree::{OrderedTree, Span};

const CHUNK: usize = 1024;

pub(super) struct JoinedLinks {
    /// By split: where the links of its join start. One more entry says where the last end.
    starts: Vec<u32>,
    /// Each is between two leaves, the lower first.
    links: Vec<Link>,
}

impl JoinedLinks {
    pub fn new(graph: &Graph, tree: &OrderedTree, progress: &dyn Progress) -> Result<Self> {
        let leaf_of = positions_in(&tree.leaves, graph.node_count());
        // Two leaves meet at the largest join whose split lies between them. `above` has the splits so far that no later
        // one exceeds, each with its size.
        let mut above: Vec<(u32, u32)> = Vec::new();
        let (mut found, mut starts) = (Vec::with_capacity(graph.link_count()), vec![0u32; tree.leaves.len() + 1]);
        let (mut others, mut counts) = (Vec::new(), Vec::new());
        for (first, nodes) in (0..).step_by(CHUNK).zip(tree.leaves.chunks(CHUNK)) {
            proceed(progress)?;
            // The neighbours are fetched in a loop of their own, in which the processor can wait for many at once.
            counts.clear();
            counts.extend(nodes.iter().map(|&node| graph.degree(node)));
            others.clear();
            nodes.iter().for_each(|&node| others.extend_from_slice(graph.neighbours(node)));
            others.iter_mut().for_each(|other| *other = leaf_of[*other as usize]);
            let mut rest = others.iter().copied();
            for (leaf, &count) in (first..).zip(&counts) {
                let size = tree.sizes[leaf as usize];
                above.truncate(above.partition_point(|earlier| earlier.1 > size));
                above.push((leaf, size));
                for other in rest.by_ref().take(count).filter(|&other| other < leaf) {
                    let split = above[above.partition_point(|earlier| earlier.0 <= other)].0;
                    starts[split as usize] += 1;
                    found.push((split, (other, leaf)));
                }
            }
        }
        (1..starts.len()).for_each(|split| starts[split] += starts[split - 1]);
        let mut links = vec![(0, 0); found.len()];
        for (split, link) in found {
            starts[split as usize] -= 1;
            links[starts[split as usize] as usize] = link;
        }
        Ok(Self { starts, links })
    }

    /// The links between the two children of `join`.
    #[inline]
    pub fn of(&self, join: Span) -> &[Link] {
        &self.links[self.starts[join.split as usize] as usize..self.starts[join.split as usize + 1] as usize]
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;

    use super::super::Recipe;
    use super::super::merge::merge_communities;
    use super::*;
    use crate::model::example_rhg;

    #[test]
    fn every_link_is_with_the_one_join_whose_children_hold_its_ends() {
        let graph = example_rhg(400, 0.6, 0.4).seen;
        let (tree, roots) =
            merge_communities(&graph, &vec![0; 2 * graph.link_count()], Recipe::BEST, 1, &Silent).unwrap();
        let tree = tree.ordered(&roots);
        let (joined, mut pending, mut all) =
            (JoinedLinks::new(&graph, &tree, &Silent).unwrap(), tree.roots.clone(), Vec::new());
        while let Some(join) = pending.pop() {
            let Some(children) = tree.children(join) else { continue };
            let [first, second] = children.map(|child| child.first..child.end);
            assert!(joined.of(join).iter().all(|(a, b)| first.contains(a) && second.contains(b)));
            all.extend(joined.of(join).iter().map(|&(a, b)| (tree.leaves[a as usize], tree.leaves[b as usize])));
            pending.extend(children);
        }
        assert!(roots.len() > 1 && all.len() == graph.link_count());
        assert_eq!(Graph::from_links(graph.node_count(), &all), graph);
    }
}
