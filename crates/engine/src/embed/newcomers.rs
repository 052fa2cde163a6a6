//! Places new nodes on a map whose other nodes stay where they are.

use std::collections::VecDeque;

use hyperlens_graph::{Graph, Link, NodeId, Point, Progress, Result, advance, wrap_angle};

use super::chain::Chain;
use super::moves::Sweep;
use super::sampler::{LAST_HEAT, OUTWARD_BIAS};

const GOLDEN_ANGLE: f64 = 2.399_963_229_728_653;
/// A new node's first angle is chosen among the angles of at most this many of its neighbours.
const NEIGHBOURS_TRIED: usize = 64;
const SAMPLING_SWEEPS: usize = 40;
const COOLING_SWEEPS: usize = 25;
/// The old nodes were placed without a new one's links, so its angle is in more doubt than on a fresh map.
const NEWCOMER_OUTWARD_BIAS: f32 = 3.0 * OUTWARD_BIAS;

/// A point for every node. A new one gets the radius of old nodes of its degree, and the angle of one of its
/// neighbours.
pub(super) fn first_guesses(graph: &Graph, given: &[Option<Point>]) -> Vec<Point> {
    let old = graph.nodes().filter_map(|node| Some((graph.degree(node), given[node as usize]?.r)));
    let mut radii: Vec<(usize, f64)> = if given.contains(&None) { old.collect() } else { Vec::new() };
    radii.sort_unstable_by(|a, b| a.0.cmp(&b.0).then(b.1.total_cmp(&a.1)));
    let radius = |degree: usize| {
        let alike = radii.partition_point(|old| old.0 < degree)..radii.partition_point(|old| old.0 <= degree);
        let place = if degree == 0 { 0 } else { (alike.start + alike.end) / 2 };
        radii.get(place).or(radii.last()).map_or(1.0, |old| old.1)
    };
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
        let (r, neighbours) = (radius(graph.degree(node)), graph.neighbours(node));
        let placed = neighbours.iter().filter_map(|&other| points[other as usize]);
        let placed: Vec<Point> = placed.take(NEIGHBOURS_TRIED).collect();
        // The node goes about as far aside as a link reaches, so that a hub's new leaves do not crowd together.
        let spread = f64::from(node + 1) * GOLDEN_ANGLE;
        let beside = |other: &Point| Point {
            r,
            theta: wrap_angle(other.theta + (2.0 * ((usual_length - r - other.r) / 2.0).exp()).min(3.0) * spread.sin()),
        };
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
