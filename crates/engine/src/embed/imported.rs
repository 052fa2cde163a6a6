//! A map from coordinates that were made elsewhere, or for an earlier release of the network.

use std::f64::consts::LN_2;
use std::hash::{Hash, Hasher};

use hyperlens_graph::{Graph, Part, Point, Progress, Result, advance, require, wrap_angle};

use super::chain::Chain;
use super::moves::Sweep;
use super::newcomers;
use super::problem::Problem;
use super::roles::TABLE_NODES;
use super::sampler::settle;
use super::site::Site;
use crate::model::roles::Roles;
use crate::model::{Map, Model, Settings};

const MAX_NEWTON_STEPS: usize = 16;
const SHAKING_SWEEPS: usize = 3;
const ROLE_DRAWS: usize = 8;
/// Beyond this radius, sinh r sinh r' no longer fits in a float.
const LARGEST_RADIUS: f64 = 300.0;

#[derive(Debug, Clone, PartialEq)]
pub struct Imported {
    /// One entry for each node. A node without a point is placed by likelihood.
    pub points: Vec<Option<Point>>,
    /// Whether the given points are only a start, from which all nodes move.
    pub relaxes: bool,
}

impl Hash for Imported {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.relaxes.hash(state);
        self.points.iter().for_each(|point| point.map(|point| [point.r, point.theta].map(f64::to_bits)).hash(state));
    }
}

impl Imported {
    /// Whether the points replace any embedding. Points that may move, or that lack over 2% of the nodes, are taken to
    /// be for an older version of the network.
    pub fn is_final(&self, graph: &Graph) -> bool {
        let new = graph.nodes().filter(|&node| graph.degree(node) > 0 && self.points[node as usize].is_none());
        !self.relaxes && 50 * new.count() <= graph.node_count()
    }

    /// The map, with the R, T and roles that best explain the links.
    pub fn map(&self, graph: &Graph, settings: &Settings, progress: &dyn Progress) -> Result<Map> {
        let (given, nodes) = (self.points.len(), graph.node_count());
        require(given == nodes, || format!("there are {given} points for {nodes} nodes"))?;
        let is_sound = |point: &Point| (0.0..=LARGEST_RADIUS).contains(&point.r) && point.theta.is_finite();
        require(self.points.iter().flatten().all(is_sound), || {
            format!("every radius must lie between 0 and {LARGEST_RADIUS}, and every angle must be finite")
        })?;
        let (gamma, temperature) = (super::gamma_for(graph, settings), settings.temperature.unwrap_or(0.5));
        let mut points = newcomers::first_guesses(graph, &self.points);
        let mut lengths: Vec<f64> =
            graph.links().map(|(a, b)| points[a as usize].distance(points[b as usize])).collect();
        let mut model = Model { radius: 1.0, temperature, gamma, q: settings.q };
        if lengths.is_empty() {
            return Ok(Map { roles: Roles::of_sides(graph), ..Map::new(points, model) });
        }
        // At middling T, about half of all links are shorter than R.
        let middle = lengths.len() / 2;
        model.radius = *lengths.select_nth_unstable_by(middle, f64::total_cmp).1;
        let problem = Problem::new(graph, settings, temperature, gamma);
        let mut chain = Chain::from_sites(&problem, &Site::from_points(&points, model.radius), settings.seed);
        let radius = model.radius + fit(&mut chain, settings, &Part::new(progress, 0.0, 0.3))?;
        (model.temperature, model.radius) = (chain.temperature, radius.max(0.1));
        let rest = &Part::new(progress, 0.3, 1.0);
        if self.relaxes {
            return Ok(self.aligned(settle(&problem, chain, 0, rest)?, graph));
        }
        let is_new = |node: u32| self.points[node as usize].is_none() && graph.degree(node) > 0;
        if graph.nodes().any(is_new) {
            newcomers::place(&mut chain, is_new, rest)?;
            let sites = chain.network_sites(nodes);
            for node in graph.nodes().filter(|&node| is_new(node)) {
                let point = sites[node as usize].to_point(radius);
                points[node as usize] = Point { r: point.r.min(LARGEST_RADIUS), ..point };
            }
        }
        let roles = roles_around(chain, graph, settings, &Part::named(progress, "Looking for roles", 1.0, 1.0))?;
        Ok(Map { roles, ..Map::new(points, model) })
    }

    /// Rotates `map` to match the given points. It started from them, so it is never their mirror image.
    fn aligned(&self, mut map: Map, graph: &Graph) -> Map {
        let moves = graph.nodes().filter_map(|node| {
            let turn = self.points[node as usize]?.theta - map.points[node as usize].theta;
            Some([turn.sin(), turn.cos()].map(|part| part * graph.degree(node) as f64))
        });
        let [sine, cosine] = moves.fold([0.0; 2], |sum, more| [sum[0] + more[0], sum[1] + more[1]]);
        map.points.iter_mut().for_each(|point| point.theta = wrap_angle(point.theta + sine.atan2(cosine)));
        map
    }
}

/// The roles that go with the chain's positions. Those were cooled, and so fit the links better than any sample would,
/// which the search would take for roles. So they are shaken first.
fn roles_around(mut chain: Chain, graph: &Graph, settings: &Settings, progress: &dyn Progress) -> Result<Roles> {
    if settings.role_count() == Some(1) {
        return Ok(Roles::of_sides(graph));
    }
    for _ in 0..SHAKING_SWEEPS {
        chain.sweep(Sweep::of_all(1.0, true), progress)?;
    }
    chain.find_roles(settings.role_count(), progress)?;
    (1..=ROLE_DRAWS).try_for_each(|number| chain.sample_roles(number, TABLE_NODES, progress))?;
    chain.centre_table();
    Ok(chain.network_roles(graph).without_empty())
}

/// Fits T and the scale of the weights to the chain's positions. Returns the change in R that the new scale implies.
fn fit(chain: &mut Chain, settings: &Settings, progress: &dyn Progress) -> Result<f64> {
    let mut log_weights: Vec<f32> = chain.sites.iter().map(|site| site.log_weight).collect();
    let light = log_weights.len() / 10;
    let edge = *log_weights.select_nth_unstable_by(light, f32::total_cmp).1;
    chain.prior.edge = edge;
    for step in 0..MAX_NEWTON_STEPS {
        advance(progress, "Fitting R and T to the coordinates", step as f64 / MAX_NEWTON_STEPS as f64)?;
        let before = (chain.temperature, chain.prior.edge);
        chain.fit(if settings.temperature.is_some() { 0.0 } else { 1.0 }, progress)?;
        if (chain.temperature - before.0).abs() < 0.004 && (chain.prior.edge - before.1).abs() < 0.01 {
            break;
        }
    }
    Ok(4.0 * LN_2 * f64::from(chain.prior.edge - edge))
}
