//! Fits a model to coordinates that were made elsewhere.

use std::f64::consts::LN_2;

use super::chain::Chain;
use super::problem::Problem;
use super::site::Site;
use crate::error::{Result, require};
use crate::geometry::Point;
use crate::graph::Graph;
use crate::model::{Map, Model, Settings};
use crate::progress::{Progress, advance};

const NEWTON_STEPS: usize = 16;
/// Beyond this radius, sinh r sinh r' no longer fits in a float.
const LARGEST_RADIUS: f64 = 300.0;

/// The map of these points, one for each node, with the R and T that best explain the links.
pub(crate) fn map_from_points(
    graph: &Graph,
    points: Vec<Point>,
    settings: &Settings,
    progress: &dyn Progress,
) -> Result<Map> {
    require(points.len() == graph.node_count(), || {
        format!("there are {} points for {} nodes", points.len(), graph.node_count())
    })?;
    require(points.iter().all(|point| (0.0..=LARGEST_RADIUS).contains(&point.r) && point.theta.is_finite()), || {
        format!("every radius must lie between 0 and {LARGEST_RADIUS}, and every angle must be finite")
    })?;
    let gamma = super::gamma_for(graph, settings);
    let mut lengths: Vec<f64> = graph.links().map(|(a, b)| points[a as usize].distance(points[b as usize])).collect();
    let mut model = Model { radius: 1.0, temperature: settings.temperature.unwrap_or(0.5), gamma, q: settings.q };
    if !lengths.is_empty() {
        // At middling T, about half of all links are shorter than R.
        let middle = lengths.len() / 2;
        model.radius = *lengths.select_nth_unstable_by(middle, f64::total_cmp).1;
        let sites: Vec<Site> = points.iter().map(|&point| Site::from_point(point, model.radius)).collect();
        let mut chain = Chain::from_sites(
            &Problem::new(graph, settings.q, model.temperature, gamma, progress)?,
            &sites,
            settings.seed,
        );
        let mut log_weights: Vec<f32> = chain.sites.iter().map(|site| site.log_weight).collect();
        let light = log_weights.len() / 10;
        let edge = *log_weights.select_nth_unstable_by(light, f32::total_cmp).1;
        chain.prior.edge = edge;
        for step in 0..NEWTON_STEPS {
            advance(progress, "Fitting R and T to the coordinates", step as f64 / NEWTON_STEPS as f64)?;
            chain.fit(if settings.temperature.is_some() { 0.0 } else { 1.0 }, progress)?;
        }
        model.temperature = chain.temperature;
        model.radius = (model.radius + 4.0 * LN_2 * f64::from(chain.prior.edge - edge)).max(0.1);
    }
    Ok(Map { points, model })
}
