//! Greedy routing: each node hands a message to its neighbour that is nearest to the goal on the map.

use hyperlens_graph::paths::follow;
use hyperlens_graph::random::stream;
use hyperlens_graph::{Components, Graph, NodeId, Point, PreparedPoint, Progress, Result, Steps};
use rand::seq::IndexedRandom;
use rayon::prelude::*;

const GOALS: usize = 100;
const STARTS_PER_GOAL: usize = 100;

/// The nodes that a message passes. It ends at `goal`, or where it would return to a node that it has visited.
pub fn greedy_route(graph: &Graph, points: &[Point], start: NodeId, goal: NodeId) -> Vec<NodeId> {
    let target = PreparedPoint::new(points[goal as usize]);
    let distance =
        |node: NodeId| if node == goal { -1.0 } else { target.distance(&PreparedPoint::new(points[node as usize])) };
    route(graph, start, goal, distance)
}

fn route(graph: &Graph, start: NodeId, goal: NodeId, distance: impl Fn(NodeId) -> f64) -> Vec<NodeId> {
    let (mut route, mut here) = (vec![start], start);
    while here != goal {
        let nearest =
            graph.neighbours(here).iter().map(|&node| (distance(node), node)).min_by(|a, b| a.0.total_cmp(&b.0));
        let Some((_, next)) = nearest.filter(|(_, next)| !route.contains(next)) else { break };
        route.push(next);
        here = next;
    }
    route
}

/// How greedy routes fare between random nodes of the largest component.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Navigability {
    pub routes: usize,
    /// The share of the routes that arrive.
    pub success: f64,
    /// For the routes that arrive, the mean ratio of their hops to those of a shortest path.
    pub stretch: f64,
}

impl Navigability {
    /// The graph must have a link.
    pub fn measure(graph: &Graph, points: &[Point], seed: u64, progress: &dyn Progress) -> Result<Self> {
        let (nodes, steps) = (Components::new(graph).largest(), Steps::new(progress, "Routing greedily", GOALS));
        let prepared: Vec<PreparedPoint> = points.iter().copied().map(PreparedPoint::new).collect();
        let stretches_to = |number: usize| -> Result<Vec<Option<f64>>> {
            let mut random = stream(seed, number as u64);
            let mut draw = || nodes.choose(&mut random).copied().unwrap_or_default();
            let goal = draw();
            let next = graph.steps_towards(goal, |_, _| false);
            let distance = |node: NodeId| {
                if node == goal { -1.0 } else { prepared[goal as usize].distance(&prepared[node as usize]) }
            };
            let stretch = |start: NodeId| {
                let (greedy, shortest) = (route(graph, start, goal, distance), follow(&next, start)?);
                greedy.ends_with(&[goal]).then(|| (greedy.len() - 1) as f64 / (shortest.len() - 1) as f64)
            };
            let stretches = (0..STARTS_PER_GOAL).map(|_| draw()).filter(|&start| start != goal).map(stretch).collect();
            steps.step().map(|()| stretches)
        };
        let all = (0..GOALS).into_par_iter().map(stretches_to).collect::<Result<Vec<_>>>()?.concat();
        let arrived = all.iter().flatten().count() as f64;
        let stretch = all.iter().flatten().sum::<f64>() / arrived;
        Ok(Self { routes: all.len(), success: arrived / all.len() as f64, stretch })
    }

    pub fn sentence(&self) -> String {
        let (routes, percent) = (self.routes, 100.0 * self.success);
        let detour = format!(", with {:.2} times the hops of a shortest path", self.stretch);
        let detour = if self.success > 0.0 { &detour } else { "" };
        format!(
            "Of {routes} greedy routes between random nodes of the largest component, {percent:.1}% arrive{detour}."
        )
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;

    use super::*;
    use crate::model::example_rhg;

    #[test]
    fn routes_arrive_on_the_true_map_and_get_stuck_on_a_scrambled_one() {
        let rhg = example_rhg(800, 0.1, 1.0);
        let measure = |points: &[Point]| Navigability::measure(&rhg.seen, points, 1, &Silent).unwrap();
        let (good, scrambled) = (measure(&rhg.map.points), rhg.map.points.iter().rev().copied().collect::<Vec<_>>());
        assert!(good.success > 0.9 && (1.0..1.1).contains(&good.stretch), "{good:?}");
        assert!(measure(&scrambled).success < 0.3);
        let path = Graph::from_links(4, &[(0, 1), (0, 2), (2, 3)]);
        let points = [0.0, 0.9, -1.0, 1.0].map(|theta| Point { r: 5.0, theta });
        assert_eq!(greedy_route(&path, &points, 0, 3), [0, 1]);
        assert_eq!(greedy_route(&path, &points, 3, 0), [3, 2, 0]);
    }
}
