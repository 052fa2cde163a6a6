//! Charts of inferred coordinates against the true ones.

use std::f64::consts::TAU;

use hyperlens_engine::evaluate::sweep::Recovered;
use hyperlens_graph::Point;

use super::Explained;
use crate::chart::{Axis, Chart, Series, Style};

/// A scatter plot shows about this many nodes at most.
const MOST_DOTS: usize = 5000;

pub fn recovery(Recovered { truth, recovery, .. }: &Recovered) -> Vec<Explained> {
    let scatter = |title: &str, what: &str, part: fn(&Point) -> f64, (low, high): (f64, f64)| {
        let pairs = truth.iter().zip(&recovery.aligned).step_by(truth.len() / MOST_DOTS + 1);
        let dots = Series::new("nodes", 0, Style::Cloud, pairs.map(|(truth, inferred)| [part(truth), part(inferred)]));
        let series = vec![dots.unlisted(), Series::baseline("equal", [[low, low], [high, high]]).unlisted()];
        Chart::new(title, Axis::linear(format!("true {what}")), Axis::linear(format!("inferred {what}")), series)
    };
    let radii = truth.iter().fold((f64::MAX, 0.0), |(low, high), point| (point.r.min(low), point.r.max(high)));
    let bars = recovery.error_distribution(20).into_iter().flat_map(|bin| [[bin.from, bin.share], [bin.to, bin.share]]);
    let errors = vec![Series::new("nodes", 0, Style::Line, bars).unlisted()];
    let angles = scatter("Angles", "angle", |point| point.theta, (0.0, TAU));
    let radii = scatter("Radii", "radius", |point| point.r, radii);
    let errors = Chart::new("Angular errors", Axis::log("error in radians"), Axis::linear("share of nodes"), errors);
    vec![
        (angles, "After the best rotation and reflection, which no embedder can know."),
        (radii, "Hubs have small radii. A node with few links gives little to go on."),
        (errors, "How far the inferred angles lie from the true ones."),
    ]
}
