//! Draws random hyperbolic graphs (RHGs).
//!
//! Every random choice belongs to a node or a pair, not to a position in one long stream. So with the
//! seed fixed, a graph changes gradually with its parameters, which the Lab's sliders rely on.

mod distances;
mod links;
mod radii;

use std::f64::consts::TAU;

use hyperlens_graph::random::{mix, pair_uniform, stream};
use hyperlens_graph::{Graph, Link, Part, Point, Progress, Result, advance, require, require_memory, wrap_angle};
use rand::RngExt;

use super::roles::{NEVER, Roles, SHIFT_RANGE};
use super::{Map, Model};
pub use distances::PairDistances;
use radii::RadialRanks;

const MAX_NODES: usize = 20_000_000;
const MAX_LINKS: f64 = 200e6;
const MIN_MEAN_DEGREE: f64 = 0.01;

/// Each is mixed with the seed, to give independent random streams.
enum Salt {
    Angles = 0x6e0,
    Radii,
    Links,
    Removal,
    Noise,
    Roles,
}

/// What kind of RHG to draw. Start from `RhgSettings::default()`.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct RhgSettings {
    /// N, lone nodes included.
    pub nodes: usize,
    /// The expected mean degree before any link is removed.
    pub mean_degree: f64,
    /// The exponent of the degree distribution, above 2.
    pub gamma: f64,
    /// T, in [0, 1). Clustering falls as it rises.
    pub temperature: f64,
    /// The share of the links that are seen, in (0, 1].
    pub q: f64,
    /// From 0 to 1. Above 0 each node has one of two roles, and links to its own role become rarer by this share, while
    /// those to the other become commoner. At 1 only unlike nodes link.
    pub unlike: f64,
    /// With one seed, a node keeps its angle and radial rank whatever the other settings are,
    /// and lowering `q` only removes links.
    pub seed: u64,
}

impl Default for RhgSettings {
    fn default() -> Self {
        Self { nodes: 2000, mean_degree: 10.0, gamma: 2.5, temperature: 0.5, q: 0.9, unlike: 0.0, seed: 1 }
    }
}

#[doc(hidden)]
impl RhgSettings {
    /// Fails, with the valid range, if a value is impossible. Only [`generate`] finds a degree too high for the disk.
    pub fn check(&self) -> Result<()> {
        let Self { nodes, mean_degree, gamma, temperature, q, unlike, .. } = *self;
        require((2..=MAX_NODES).contains(&nodes), || {
            format!("the number of nodes is {nodes}, but must be from 2 to {MAX_NODES}")
        })?;
        require(gamma > 2.0 && gamma.is_finite(), || format!("gamma is {gamma}, but must be a number above 2"))?;
        require((0.0..1.0).contains(&temperature), || {
            format!("the temperature is {temperature}, but must be at least 0 and below 1")
        })?;
        require(q > 0.0 && q <= 1.0, || format!("q is {q}, but must be above 0 and at most 1"))?;
        require((0.0..=1.0).contains(&unlike), || format!("unlike is {unlike}, but must be from 0 to 1"))?;
        require(mean_degree >= MIN_MEAN_DEGREE, || {
            format!("the mean degree is {mean_degree}, but must be from {MIN_MEAN_DEGREE} to about half the nodes")
        })?;
        let highest = 2.0 * MAX_LINKS / nodes as f64;
        // A degree beyond the number of nodes gets the disk's own, tighter range later.
        require(mean_degree.min(nodes as f64) <= highest, || {
            let range = format!("from {MIN_MEAN_DEGREE} to {}, for the limit of {MAX_LINKS} links", highest.floor());
            format!("the mean degree is {mean_degree}, but with {nodes} nodes it must be {range}")
        })
    }
}

/// The peak memory of generating and writing a graph, with some to spare.
const BYTES_PER_NODE: f64 = 80.0;
const BYTES_PER_LINK: f64 = 28.0;

/// An RHG, of which some links are removed.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Rhg {
    /// The true coordinates of all nodes, and the model with its solved R.
    pub map: Map,
    /// The links that are left. Lone nodes are kept.
    pub seen: Graph,
    /// The removed links, ascending, each with its lower end first.
    pub removed: Vec<Link>,
}

/// Draws an RHG exactly, in time near linear in its nodes and links.
///
/// R is solved for the radii that were drawn, so the mean degree comes out even where a few hubs hold most links.
///
/// ```
/// # mod hyperlens { pub use {hyperlens_engine::model::generator::*, hyperlens_graph::*}; }
/// let mut settings = hyperlens::RhgSettings::default();
/// (settings.nodes, settings.mean_degree) = (1000, 8.0);
/// let rhg = hyperlens::generate(&settings, &hyperlens::Silent)?;
/// assert!((3700..4300).contains(&(rhg.seen.link_count() + rhg.removed.len())));
/// # Ok::<(), hyperlens::Error>(())
/// ```
pub fn generate(settings: &RhgSettings, progress: &dyn Progress) -> Result<Rhg> {
    settings.check()?;
    advance(progress, "Placing nodes", 0.0)?;
    let RhgSettings { nodes, mean_degree, gamma, temperature, q, unlike, seed } = *settings;
    let bytes = nodes as f64 * (BYTES_PER_NODE + BYTES_PER_LINK * mean_degree.min(nodes as f64) / 2.0);
    require_memory(bytes, "this graph", || "ask for fewer nodes or a lower degree")?;
    let ranks = RadialRanks::draw(nodes, gamma, stream(seed, Salt::Radii as u64));
    let roles = two_roles(nodes, unlike, seed);
    let radius = ranks.solve_radius(mean_degree, temperature, &roles)?;
    let mut angles = stream(seed, Salt::Angles as u64);
    let points = ranks.radii(radius).map(|r| Point { r, theta: angles.random_range(0.0..TAU) }).collect();
    let map = Map { roles, ..Map::new(points, Model { radius, temperature, gamma, q }) };
    let (seen, removed) = redraw(&map, seed, progress)?;
    Ok(Rhg { map, seen, removed })
}

/// The roles of [`RhgSettings::unlike`], which are equally likely.
fn two_roles(nodes: usize, unlike: f64, seed: u64) -> Roles {
    if unlike == 0.0 {
        return Roles::default();
    }
    let mut random = stream(seed, Salt::Roles as u64);
    let of_node = (0..nodes).map(|_| random.random_range(0..2)).collect();
    let mut roles = Roles { of_node, groups: vec![0; 2], ..Roles::default() };
    for (a, b) in roles.pairs() {
        let shift = (1.0 + if a == b { -unlike } else { unlike }).log2() as f32;
        roles.set_shift(a, b, if shift < SHIFT_RANGE.0 { NEVER } else { shift });
    }
    roles
}

/// Draws links between the nodes of any map, by its model: the seen graph, and the removed links.
pub(crate) fn redraw(map: &Map, seed: u64, progress: &dyn Progress) -> Result<(Graph, Vec<Link>)> {
    let mut seen = links::draw(map, mix(seed, Salt::Links as u64), &Part::new(progress, 0.0, 0.8))?;
    advance(progress, "Building the graph", 0.8)?;
    let removal = mix(seed, Salt::Removal as u64);
    let mut removed: Vec<Link> =
        seen.extract_if(.., |&mut (a, b)| pair_uniform(removal, a, b) >= map.model.q).collect();
    removed.sort_unstable();
    Ok((Graph::from_links(map.points.len(), &seen), removed))
}

/// Turns each point by `amplitude` times a number from U(-1/2, 1/2), which depends only on the seed and the node.
pub fn with_angular_noise(points: &[Point], amplitude: f64, seed: u64) -> Vec<Point> {
    let mut random = stream(seed, Salt::Noise as u64);
    let mut turned = |theta: f64| wrap_angle(theta + amplitude * random.random_range(-0.5..0.5));
    points.iter().map(|point| Point { r: point.r, theta: turned(point.theta) }).collect()
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::{Silent, angle_between};

    use super::*;

    fn draw(settings: RhgSettings) -> Rhg {
        generate(&settings, &Silent).unwrap()
    }

    #[test]
    fn the_mean_degree_asked_for_comes_out() {
        for (nodes, mean_degree, gamma, temperature) in [
            (2000, 10.0, 2.5, 0.5),
            (2000, 10.0, 2.01, 0.0),
            (2000, 10.0, 2.1, 0.99),
            (300, 100.0, 2.5, 0.9),
            (300, 100.0, 3.0, 0.1),
            (20_000, 2.0, 500.0, 0.3),
            (20_000, 6.0, 2.2, 0.8),
        ] {
            let rhg = draw(RhgSettings { nodes, mean_degree, gamma, temperature, q: 1.0, unlike: 0.0, seed: 3 });
            let got = rhg.seen.mean_degree();
            assert!((got / mean_degree - 1.0).abs() < 0.03, "{got} for {nodes} nodes, gamma {gamma}, T {temperature}");
            assert!(rhg.removed.is_empty());
        }
    }

    #[test]
    fn radii_follow_their_density() {
        let Map { points, model, .. } = draw(RhgSettings { nodes: 20_000, ..Default::default() }).map;
        for depth in [0.0, 0.5, 2.0, 5.0] {
            let r = model.radius - depth;
            let expected = ((0.75 * r).cosh() - 1.0) / ((0.75 * model.radius).cosh() - 1.0);
            let share = points.iter().filter(|point| point.r <= r).count() as f64 / 20_000.0;
            assert!((share - expected).abs() < 0.01, "{share} against {expected}");
        }
    }

    #[test]
    fn nodes_keep_their_angle_and_radial_rank() {
        let before = draw(RhgSettings { nodes: 300, ..Default::default() }).map.points;
        let changed =
            RhgSettings { nodes: 500, mean_degree: 4.0, gamma: 2.9, temperature: 0.1, q: 0.3, unlike: 0.7, seed: 1 };
        let after = draw(changed).map.points;
        let mut both: Vec<(Point, Point)> = before.into_iter().zip(after).collect();
        both.sort_by(|a, b| a.0.r.total_cmp(&b.0.r));
        assert!(both.iter().all(|(before, after)| before.theta == after.theta));
        assert!(both.is_sorted_by_key(|(_, after)| after.r));
    }

    #[test]
    fn lowering_q_only_removes_links() {
        for nodes in [500, 8000] {
            let [more, fewer] = [0.8, 0.4].map(|q| draw(RhgSettings { nodes, q, ..Default::default() }));
            assert!(fewer.seen.links().all(|(a, b)| more.seen.has_link(a, b)));
            let all = more.seen.link_count() + more.removed.len();
            assert_eq!(fewer.seen.link_count() + fewer.removed.len(), all);
            assert!((fewer.seen.link_count() as f64 / all as f64 - 0.4).abs() < 0.03);
        }
    }

    #[test]
    fn a_small_step_changes_few_links() {
        let base = RhgSettings { nodes: 1000, ..Default::default() };
        let before = draw(base).seen;
        for step in [
            RhgSettings { temperature: 0.51, ..base },
            RhgSettings { gamma: 2.51, ..base },
            RhgSettings { unlike: 0.01, ..base },
            RhgSettings { mean_degree: 10.1, ..base },
            RhgSettings { nodes: 1010, ..base },
        ] {
            let after = draw(step).seen;
            let kept = before.links().filter(|&(a, b)| after.has_link(a, b)).count();
            assert!(kept as f64 > 0.97 * before.link_count() as f64);
        }
    }

    #[test]
    fn impossible_settings_get_their_range() {
        let base = RhgSettings::default();
        for (settings, range) in [
            (RhgSettings { nodes: 1, ..base }, "from 2 to 20000000"),
            (RhgSettings { gamma: 2.0, ..base }, "above 2"),
            (RhgSettings { gamma: f64::NAN, ..base }, "above 2"),
            (RhgSettings { temperature: 1.0, ..base }, "at least 0 and below 1"),
            (RhgSettings { unlike: 1.5, ..base }, "from 0 to 1"),
            (RhgSettings { q: 0.0, ..base }, "above 0 and at most 1"),
            (RhgSettings { mean_degree: -1.0, ..base }, "from 0.01"),
            (RhgSettings { mean_degree: f64::INFINITY, ..base }, "from 0.01 to "),
            (RhgSettings { nodes: 20, mean_degree: 19.0, ..base }, "from 0.01 to 9."),
            (RhgSettings { nodes: 20_000_000, mean_degree: 21.0, ..base }, "from 0.01 to 20,"),
        ] {
            let message = generate(&settings, &Silent).unwrap_err().to_string();
            assert!(message.contains(range), "{message}");
        }
    }

    #[test]
    fn noise_scales_with_its_amplitude() {
        let points = vec![Point { r: 3.0, theta: 0.0 }; 1000];
        let turns = |amplitude| -> Vec<f64> {
            with_angular_noise(&points, amplitude, 5).iter().map(|point| angle_between(0.0, point.theta)).collect()
        };
        let (small, large) = (turns(0.1), turns(1.0));
        assert!(small.iter().zip(&large).all(|(small, large)| (10.0 * small - large).abs() < 1e-9));
        assert!((0.49..=0.5).contains(&large.iter().fold(0.0, |most: f64, turn| most.max(turn.abs()))));
    }
}
