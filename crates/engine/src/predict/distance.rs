//! `distance`: the paper's ranking. The score is minus the hyperbolic distance.

use hyperlens_graph::{NodeId, Point, PreparedPoint, Result};

use super::candidates::{Finders, NearOnMap, Nearby, Search};
use super::paths::Paths;
use super::scorer::Scorer;
use crate::embed::site::Site;
use crate::model::Map;
use crate::model::roles::Roles;

pub struct DistanceScorer {
    points: Vec<Point>,
    prepared: Vec<PreparedPoint>,
    radius: f64,
    roles: Roles,
}

impl DistanceScorer {
    pub fn new(points: &[Point]) -> Self {
        let prepared = points.iter().copied().map(PreparedPoint::new).collect();
        let radius = points.iter().map(|point| point.r).fold(0.0, f64::max);
        Self { points: points.to_vec(), prepared, radius, roles: Roles::default() }
    }

    /// Ranks by the whole model of `map`, in which roles make a pair count as nearer or further than it lies.
    pub fn with_roles_of(map: &Map) -> Self {
        Self { roles: map.roles.clone(), ..Self::new(&map.points) }
    }

    pub(super) fn of_map(map: &Map) -> Self {
        Self { radius: map.model.radius, ..Self::new(&map.points) }
    }
}

impl Scorer for DistanceScorer {
    fn score_row(&self, paths: &mut Paths, targets: &[NodeId], scores: &mut Vec<f64>) {
        let source = self.prepared[paths.source() as usize];
        let lead = |target: NodeId| self.roles.lead((paths.source(), target));
        scores.extend(targets.iter().map(|&target| lead(target) - source.distance(&self.prepared[target as usize])));
    }

    fn candidate_finders(&self, _: &Search) -> Result<Finders> {
        let sites = Site::from_points(&self.points, self.radius);
        Ok(vec![Box::new(Nearby(vec![NearOnMap::new(sites, self.roles.clone())]))])
    }
}
