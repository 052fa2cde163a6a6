//! The paths that join two nodes. They ignore directions.

use super::{ABSENT, Graph, NodeId};

/// The search for paths of three links stops after this many steps. Only a pair of hubs gets that far.
const MOST_STEPS: usize = 2_000_000;

#[doc(hidden)]
impl Graph {
    /// For each node, the next one on a shortest path to `goal`, or [`ABSENT`]. No step that `skips` picks is taken.
    pub fn steps_towards(&self, goal: NodeId, skips: impl Fn(NodeId, NodeId) -> bool) -> Vec<NodeId> {
        let (mut next, mut reached, mut done) = (vec![ABSENT; self.node_count()], vec![goal], 0);
        next[goal as usize] = goal;
        while let Some(&node) = reached.get(done) {
            for &other in self.neighbours(node) {
                if next[other as usize] == ABSENT && !skips(other, node) {
                    next[other as usize] = node;
                    reached.push(other);
                }
            }
            done += 1;
        }
        next
    }

    /// Up to `most` paths of two links from `a` to `b`, and then up to `most` of three. Paths that avoid hubs come
    /// first. If there are none, it gives one shortest path other than a direct link.
    pub fn strongest_paths(&self, a: NodeId, b: NodeId, most: usize) -> Vec<Vec<NodeId>> {
        let mut common: Vec<NodeId> = self.common_neighbours(a, b).collect();
        common.sort_by_key(|&node| self.degree(node));
        let mut paths: Vec<Vec<NodeId>> = common.iter().take(most).map(|&middle| vec![a, middle, b]).collect();
        let mut firsts: Vec<NodeId> = self.neighbours(a).iter().copied().filter(|&node| node != b).collect();
        firsts.sort_by_key(|&node| self.degree(node));
        let (mut threes, mut steps) = (Vec::new(), 0);
        for first in firsts {
            steps += self.degree(first).min(self.degree(b));
            let seconds = self.common_neighbours(first, b).filter(|&second| second != a);
            threes.extend(seconds.map(|second| (self.degree(first) * self.degree(second), first, second)));
            if steps > MOST_STEPS {
                break;
            }
        }
        threes.sort_unstable();
        paths.extend(threes.into_iter().take(most).map(|(_, first, second)| vec![a, first, second, b]));
        if paths.is_empty() {
            paths.extend(follow(&self.steps_towards(b, |from, to| (from, to) == (a, b)), a));
        }
        paths
    }
}

/// The path from `start` along the result of [`Graph::steps_towards`].
pub fn follow(next: &[NodeId], start: NodeId) -> Option<Vec<NodeId>> {
    let onward = |&node: &NodeId| Some(next[node as usize]).filter(|&further| further != node);
    (next[start as usize] != ABSENT).then(|| std::iter::successors(Some(start), onward).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn short_paths_avoid_hubs_and_a_long_one_is_the_last_resort() {
        let graph = Graph::from_links(7, &[(0, 2), (2, 1), (0, 3), (3, 1), (2, 4), (4, 1), (2, 5), (0, 1)]);
        assert_eq!(graph.strongest_paths(0, 1, 5), [vec![0, 3, 1], vec![0, 2, 1], vec![0, 2, 4, 1]]);
        assert!(graph.strongest_paths(0, 6, 5).is_empty() && graph.strongest_paths(5, 2, 5).is_empty());
        let ring = Graph::from_links(5, &[(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)]);
        assert_eq!(ring.strongest_paths(0, 1, 5), [[0, 4, 3, 2, 1]]);
    }
}
