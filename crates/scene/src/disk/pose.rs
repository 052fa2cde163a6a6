//! Where the nodes stand at one moment, which may lie between two steps of an embedding.

use std::f64::consts::{PI, TAU};
use std::ops::Range;
use std::sync::Arc;

use hyperlens_engine::model::regions::Regions;
use hyperlens_engine::model::roles::RoleSummary;
use hyperlens_graph::{NodeId, Point, angle_between};

use super::{Atlas, Extent, Shading};

const ALL_ARRIVED: Range<usize> = usize::MAX..usize::MAX;

/// The place of every node at one step.
#[derive(Debug)]
pub struct Positions {
    points: Vec<Point>,
    /// The layers that arrive in this step. All before them are there already.
    arriving: Range<usize>,
    extent: Extent,
    regions: Option<Arc<Regions>>,
    roles: Option<Shading>,
}

impl Positions {
    /// One step of an embedding. `roles` is empty until the nodes have any.
    pub fn new(points: Vec<Point>, arriving: Range<usize>, roles: Vec<u8>) -> Arc<Self> {
        let last_role = roles.iter().max().copied();
        let roles = last_role.map(|last| Shading::of_roles(roles, (0..=last).map(|role| (role + 1).to_string())));
        Arc::new(Self { extent: Extent::of(&points), points, arriving, regions: None, roles })
    }

    /// The positions of a finished map, in which all layers have arrived.
    pub fn finished(points: &[Point], regions: Option<Arc<Regions>>, roles: Option<&RoleSummary>) -> Arc<Self> {
        let shading = |summary: &RoleSummary| {
            Shading::of_roles(summary.roles.of_node.clone(), (0..summary.roles.count()).map(|role| summary.label(role)))
        };
        let (extent, points) = (Extent::of(points), points.to_vec());
        Arc::new(Self { extent, points, arriving: ALL_ARRIVED, regions, roles: roles.map(shading) })
    }

    pub fn layers_arrived(&self) -> usize {
        self.arriving.end
    }

    pub fn node_count(&self) -> usize {
        self.points.len()
    }
}

impl Atlas {
    /// How many nodes were there before this step, and how many arrive in it.
    pub fn count_arrivals(&self, step: &Positions) -> [usize; 2] {
        let within =
            |layers: Range<usize>| self.layer_of.iter().filter(|&&layer| layers.contains(&layer.into())).count();
        [0..step.arriving.start, step.arriving.clone()].map(within)
    }

    /// How much the picture changes from one step to the next. It is 1 if every node is new or crosses the disk.
    pub fn change(&self, from: &Positions, to: &Positions) -> f64 {
        let layers = self.layer_of.iter().map(|&layer| usize::from(layer)).enumerate();
        let changes =
            layers.filter(|&(_, layer)| layer < to.arriving.end).map(|(node, layer)| match layer < from.arriving.end {
                true => angle_between(from.points[node].theta, to.points[node].theta) / PI,
                false => 1.0,
            });
        let (count, sum) = changes.fold((0.0, 0.0), |(count, sum), change| (count + 1.0, sum + change));
        sum / f64::max(count, 1.0)
    }
}

/// A share of the way from one step to the next. Only the nodes that are drawn are ever worked out.
#[derive(Debug, Clone)]
pub struct Pose {
    from: Arc<Positions>,
    to: Arc<Positions>,
    share: f64,
    /// Only the nodes and links that had come by this time are there.
    pub(super) until: Option<f64>,
    /// A new node, and where it probably belongs.
    moved: Option<(NodeId, Point)>,
}

impl Pose {
    pub fn at(positions: &Arc<Positions>) -> Self {
        Self::between(positions, positions, 1.0)
    }

    /// Both must be positions of the same nodes.
    pub fn between(from: &Arc<Positions>, to: &Arc<Positions>, share: f64) -> Self {
        Self {
            from: if share < 1.0 { from } else { to }.clone(),
            to: to.clone(),
            share: share.min(1.0),
            until: None,
            moved: None,
        }
    }

    pub fn until(self, until: Option<f64>) -> Self {
        Self { until, ..self }
    }

    /// Shows one node in another place than the map gives it.
    pub fn with_moved(self, moved: Option<(NodeId, Point)>) -> Self {
        Self { moved, ..self }
    }

    /// The regions of a finished map, once the nodes have reached it.
    pub fn regions(&self) -> Option<&Arc<Regions>> {
        self.from.regions.as_ref()
    }

    /// The colours of the roles, once the nodes have any.
    #[inline]
    pub fn roles(&self) -> Option<&Shading> {
        self.to.roles.as_ref()
    }

    pub fn extent(&self) -> Extent {
        self.from.extent.towards(self.to.extent, self.share)
    }

    /// The layers that are arriving at this moment.
    #[inline]
    pub(super) fn arriving(&self) -> &Range<usize> {
        &self.to.arriving
    }

    /// The place of a node of this layer, and how far it has faded in; `None` before it arrives.
    #[inline]
    pub fn place(&self, node: NodeId, layer: u8) -> Option<(Point, f32)> {
        if usize::from(layer) >= self.to.arriving.end {
            return None;
        }
        let to = self.to.points[node as usize];
        if self.share >= 1.0 {
            return Some((self.moved.filter(|moved| moved.0 == node).map_or(to, |moved| moved.1), 1.0));
        }
        if usize::from(layer) >= self.from.arriving.end {
            return Some((to, self.share as f32));
        }
        let from = self.from.points[node as usize];
        let turn = to.theta - from.theta;
        let turn = if turn.abs() > PI { turn - TAU.copysign(turn) } else { turn };
        Some((Point { r: from.r + (to.r - from.r) * self.share, theta: from.theta + turn * self.share }, 1.0))
    }
}

/// Poses are the same when they share their steps, which spares comparing a million points.
impl PartialEq for Pose {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.from, &other.from)
            && Arc::ptr_eq(&self.to, &other.to)
            && (self.share, self.until, self.moved) == (other.share, other.until, other.moved)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn nodes_turn_the_short_way_and_new_layers_fade_in() {
        let step = |theta, layers| Positions::new(vec![Point { r: 5.0, theta }], 0..layers, Vec::new());
        let pose = Pose::between(&step(0.1, 1), &step(TAU - 0.1, 2), 0.5);
        assert!(pose.place(0, 0).unwrap().0.theta.abs() < 1e-12);
        assert_eq!(pose.place(0, 1).unwrap().1, 0.5);
        assert_eq!(pose.place(0, 2), None);
    }
}
