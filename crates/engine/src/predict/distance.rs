//! `distance`: the paper's ranking. The score is minus the hyperbolic distance.

use hyperlens_graph::{NodeId, Point, PreparedPoint, Result};

use super::candidates::{Finders, NearOnMap, Nearby, Search};
use super::paths::Paths;
use super::scorer::Scorer;
use crate::embed::site::Site;
use crate::model::{Map, Model};

pub struct DistanceScorer {
    points: Vec<Point>,
    prepared: Vec<PreparedPoint>,
    model: Option<Model>,
}

impl DistanceScorer {
    pub fn new(points: &[Point]) -> Self {
        Self {
            points: points.to_vec(),
            prepared: points.iter().copied().map(PreparedPoint::new).collect(),
            model: None,
        }
    }

    pub fn of_map(map: &Map) -> Self {
        Self { model: Some(map.model), ..Self::new(&map.points) }
    }
}

impl Scorer for DistanceScorer {
    fn score_row(&self, paths: &mut Paths, targets: &[NodeId], scores: &mut Vec<f64>) {
        let source = self.prepared[paths.source() as usize];
        scores.extend(targets.iter().map(|&target| -source.distance(&self.prepared[target as usize])));
    }

    fn candidate_finders(&self, _: &Search) -> Result<Finders> {
        let outermost = || self.points.iter().map(|point| point.r).fold(0.0, f64::max);
        let radius = self.model.map_or_else(outermost, |model| model.radius);
        let sites = self.points.iter().map(|&point| Site::from_point(point, radius)).collect();
        Ok(vec![Box::new(Nearby(vec![NearOnMap::new(sites)]))])
    }
}
