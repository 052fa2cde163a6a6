//! Places new nodes on a map whose other nodes stay where they are.

use std::collections::VecDeque;

use hyperlens_graph::random::stream;
use hyperlens_graph::{Graph, Link, NodeId, Point, Progress, Result, advance, angle_between, wrap_angle};
use rand::RngExt;

use super::chain::Chain;
use super::moves::Sweep;
use super::sampler::LAST_HEAT;
use crate::model::{Map, Model};

const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
/// A new node's first angle is chosen among the angles of at most this many of its neighbours.
const NEIGHBOURS_TRIED: usize = 64;
const SAMPLING_SWEEPS: usize = 40;
const COOLING_SWEEPS: usize = 25;
/// The old nodes were placed without a new one's links, so its angle is in more doubt than on a fresh map.
const NEWCOMER_OUTWARD_BIAS: f32 = 1.5;

/// The degrees and radii of placed nodes, from the rim inwards.
struct Radii(Vec<(usize, f64)>);

impl Radii {
    fn new(placed: impl Iterator<Item = (usize, f64)>) -> Self {
        let mut radii: Vec<(usize, f64)> = placed.collect();
        radii.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
        Self(radii)
    }

    /// The median radius of the nodes with this degree. A node without links goes to the rim.
    fn of_degree(&self, degree: usize) -> f64 {
        let alike = self.0.partition_point(|old| old.0 < degree)..self.0.partition_point(|old| old.0 <= degree);
        let place = if degree == 0 { 0 } else { (alike.start + alike.end) / 2 };
        self.0.get(place).or(self.0.last()).map_or(1.0, |old| old.1)
    }
}

/// A point at radius `r` beside `other`. With `aside` at 1 or -1, it is as far aside as a link of `length` reaches.
fn beside(other: Point, r: f64, length: f64, aside: f64) -> Point {
    Point { r, theta: wrap_angle(other.theta + (2.0 * ((length - r - other.r) / 2.0).exp()).min(3.0) * aside) }
}

/// A point for every node. A new one gets the radius of old nodes of its degree, and the angle of one of its
/// neighbours.
pub(crate) fn first_guesses(graph: &Graph, given: &[Option<Point>]) -> Vec<Point> {
    if let Some(all) = given.iter().copied().collect() {
        return all;
    }
    let radii = Radii::new(graph.nodes().filter_map(|node| Some((graph.degree(node), given[node as usize]?.r))));
    let length = |(a, b): Link| Some(given[a as usize]?.distance(given[b as usize]?));
    let mut lengths: Vec<f64> = graph.links().step_by(graph.link_count() / 2000 + 1).filter_map(length).collect();
    lengths.sort_unstable_by(f64::total_cmp);
    let usual_length = lengths.get(lengths.len() / 2).copied().unwrap_or(0.0);
    let mut points = given.to_vec();
    let new: Vec<NodeId> = graph.nodes_by_degree().into_iter().filter(|&node| given[node as usize].is_none()).collect();
    let has_old_neighbour =
        |node: &NodeId| graph.neighbours(*node).iter().any(|&other| given[other as usize].is_some());
    let (mut waiting, mut unattached): (VecDeque<NodeId>, VecDeque<NodeId>) =
        new.into_iter().partition(has_old_neighbour);
    while let Some(node) = waiting.pop_front().or_else(|| unattached.pop_front()) {
        if points[node as usize].is_some() {
            continue;
        }
        let (r, neighbours) = (radii.of_degree(graph.degree(node)), graph.neighbours(node));
        let placed = neighbours.iter().filter_map(|&other| points[other as usize]);
        let placed: Vec<Point> = placed.take(NEIGHBOURS_TRIED).collect();
        // The node goes about as far aside as a link reaches, so that a hub's new leaves do not crowd together.
        let spread = f64::from(node + 1) * GOLDEN_ANGLE;
        let beside = |&other: &Point| beside(other, r, usual_length, spread.sin());
        let with_length = |point: Point| (placed.iter().map(|&other| point.distance(other)).sum::<f64>(), point);
        let best = placed.iter().map(beside).map(with_length).min_by(|a, b| a.0.total_cmp(&b.0));
        points[node as usize] = Some(best.map_or(Point { r, theta: wrap_angle(spread) }, |best| best.1));
        waiting.extend(neighbours.iter().filter(|&&other| points[other as usize].is_none()));
    }
    points.into_iter().flatten().collect()
}

/// Moves the new nodes of `chain` to where they most likely lie.
pub(super) fn place(chain: &mut Chain, is_new: impl Fn(NodeId) -> bool, progress: &dyn Progress) -> Result<()> {
    chain.put_in_first_layer(is_new);
    for sweep in 0..SAMPLING_SWEEPS + COOLING_SWEEPS {
        advance(progress, "Placing the new nodes", sweep as f64 / (SAMPLING_SWEEPS + COOLING_SWEEPS) as f64)?;
        let cooled = (sweep + 1).saturating_sub(SAMPLING_SWEEPS) as f32 / COOLING_SWEEPS as f32;
        chain.sweep(Sweep { heat: LAST_HEAT.powf(cooled), last_layer: 0, is_exact: true }, progress)?;
    }
    chain.move_leaves_outwards(NEWCOMER_OUTWARD_BIAS);
    Ok(())
}

/// Where a node that has not been studied probably belongs.
#[derive(Debug, Clone, PartialEq)]
pub struct Whereabouts {
    pub point: Point,
    /// Other places where it could be, each for one draw of its partners.
    pub cloud: Vec<Point>,
}

/// Draws partners for `node` by their `chances`, adds its known ones, and places it among each such set.
pub fn whereabouts(graph: &Graph, map: &Map, node: NodeId, chances: &[(NodeId, f64)]) -> Whereabouts {
    const DRAWS: usize = 96;
    /// Places further apart than this angle do not back each other up.
    const NEAR: f64 = 0.3;
    let (point_of, mut random) = (|node: NodeId| map.points[node as usize], stream(0, node.into()));
    let radii = Radii::new(graph.linked_nodes().map(|node| (graph.degree(node), point_of(node).r)));
    let mut draw = || {
        let drawn = chances.iter().filter(|(_, chance)| random.random::<f64>() < *chance).map(|partner| partner.0);
        let mut partners: Vec<Point> = graph.neighbours(node).iter().copied().chain(drawn).map(point_of).collect();
        // A node that is studied at all has a link.
        if partners.is_empty() {
            let waits = chances.iter().map(|&(partner, chance)| (-random.random::<f64>().ln() / chance, partner));
            partners.push(point_of(waits.min_by(|a, b| a.0.total_cmp(&b.0))?.1));
        }
        let Model { radius, temperature, .. } = map.model;
        let r = radii.of_degree(partners.len());
        let mut weighed = |other: &Point| {
            let point = beside(*other, r, radius, random.random_range(-1.0..1.0));
            let unlikeliness = |other: &Point| ((point.distance(*other) - radius) / (2.0 * temperature)).exp().ln_1p();
            // With Gumbel noise added, the best place is a draw in proportion to the likelihood.
            (partners.iter().map(unlikeliness).sum::<f64>() + (-random.random::<f64>().ln()).ln(), point)
        };
        partners.iter().take(NEIGHBOURS_TRIED).map(&mut weighed).min_by(|a, b| a.0.total_cmp(&b.0)).map(|best| best.1)
    };
    let cloud: Vec<Point> = (0..DRAWS).filter_map(|_| draw()).collect();
    let isolation = |point: &Point| -> f64 {
        cloud
            .iter()
            .map(|other| angle_between(point.theta, other.theta).abs().min(NEAR) + 0.05 * (point.r - other.r).abs())
            .sum()
    };
    let point =
        cloud.iter().min_by(|a, b| isolation(a).total_cmp(&isolation(b))).map_or(point_of(node), |point| *point);
    Whereabouts { point, cloud }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::example_rhg;

    #[test]
    fn a_new_node_goes_to_its_likely_partners_and_its_cloud_also_to_the_unlikely_ones() {
        let rhg = example_rhg(800, 0.3, 1.0);
        let node = rhg.seen.nodes().find(|&node| rhg.seen.degree(node) == 0).unwrap();
        let around = |theta: f64, chance: f64| {
            let is_near = |&other: &NodeId| angle_between(rhg.map.points[other as usize].theta, theta).abs() < 0.1;
            Vec::from_iter(rhg.seen.linked_nodes().filter(is_near).take(8).map(|other| (other, chance)))
        };
        for (likely, unlikely) in [(1.0, 3.0), (3.0, 1.0)] {
            let found = whereabouts(&rhg.seen, &rhg.map, node, &[around(likely, 0.2), around(unlikely, 0.06)].concat());
            let is_near = |point: &Point, theta: f64| angle_between(point.theta, theta).abs() < 0.3;
            let astray = found.cloud.iter().filter(|point| is_near(point, unlikely)).count();
            assert!(is_near(&found.point, likely) && (3..40).contains(&astray), "{astray} {:?}", found.point);
        }
    }
}
