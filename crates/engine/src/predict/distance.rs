//! `distance`: the paper's ranking. The score is minus the hyperbolic distance.

use hyperlens_graph::{NodeId, Point, PreparedPoint, Result};

use super::candidates::{Finders, NearOnMap, Nearby, Search};
use super::paths::Paths;
use super::scorer::Scorer;
use crate::embed::site::Site;
use crate::model::Map;

pub struct DistanceScorer {
    points: Vec<Point>,
    prepared: Vec<PreparedPoint>,
    radius: f64,
}

impl DistanceScorer {
    pub fn new(points: &[Point]) -> Self {
        let prepared = points.iter().copied().map(PreparedPoint::new).collect();
        Self { points: points.to_vec(), prepared, radius: points.iter().map(|point| point.r).fold(0.0, f64::max) }
    }

    pub(super) fn of_map(map: &Map) -> Self {
        Self { radius: map.model.radius, ..Self::new(&map.points) }
    }
}

impl Scorer for DistanceScorer {
    fn score_row(&self, paths: &mut Paths, targets: &[NodeId], scores: &mut Vec<f64>) {
        let source = self.prepared[paths.source() as usize];
        scores.extend(targets.iter().map(|&target| -source.distance(&self.prepared[target as usize])));
    }

    fn candidate_finders(&self, _: &Search) -> Result<Finders> {
        Ok(vec![Box::new(Nearby(vec![NearOnMap::new(Site::from_points(&self.points, self.radius))]))])
    }
}
