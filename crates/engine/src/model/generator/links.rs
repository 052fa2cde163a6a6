//! Links each pair of nodes independently with its probability p(x). Both ways of doing so are exact.

use std::f64::consts::{PI, TAU};

use hyperlens_graph::random::{Random, pair_uniform, stream};
use hyperlens_graph::{Link, NodeId, PreparedPoint, Progress, Result, Steps, wrap_angle};
use rand::RngExt;
use rayon::prelude::*;

use crate::model::Map;

const STAGE: &str = "Drawing links";

/// Up to this many nodes every pair has a random number of its own, so links change gradually with the model.
const ALL_PAIRS_NODES: usize = 5000;

/// The true links of `map`, each with its lower end first, in an order that does not depend on threads.
pub(super) fn draw(map: &Map, seed: u64, progress: &dyn Progress) -> Result<Vec<Link>> {
    if map.points.len() <= ALL_PAIRS_NODES {
        pair_by_pair(map, seed, progress)
    } else {
        by_skipping(map, seed, progress)
    }
}

/// Tests every pair against its own random number.
fn pair_by_pair(map: &Map, seed: u64, progress: &dyn Progress) -> Result<Vec<Link>> {
    const ROWS: usize = 64;
    // Pairs beyond `far` are linked with less than this probability, so most need no logarithm.
    const RARE: f64 = 1.0 / 128.0;
    let longest_reach = map.model.radius + map.roles.longest_lead();
    let far = ((longest_reach - 2.0 * map.model.temperature * RARE.ln()) / 2.0 + 1e-9).sinh().powi(2);
    let points: Vec<PreparedPoint> = map.points.iter().copied().map(PreparedPoint::new).collect();
    let steps = Steps::new(progress, STAGE, points.len().div_ceil(ROWS));
    let parts = points.par_chunks(ROWS).enumerate().map(|(part, rows)| {
        let mut links = Vec::new();
        for (b, point) in (part * ROWS..).zip(rows) {
            for (a, other) in points[..b].iter().enumerate() {
                let draw = pair_uniform(seed, a as NodeId, b as NodeId);
                let is_possible = draw < RARE || point.separation(other) < far;
                if is_possible && draw < map.link_probability_at((a as NodeId, b as NodeId), point.distance(other)) {
                    links.push((a as NodeId, b as NodeId));
                }
            }
        }
        steps.step().map(|()| links)
    });
    Ok(parts.collect::<Result<Vec<_>>>()?.concat())
}

/// A node in a band.
struct Member {
    node: NodeId,
    theta: f64,
    point: PreparedPoint,
}

/// The nodes of one unit of radius, by angle.
struct Band {
    members: Vec<Member>,
    /// The sinh of the smallest radius.
    inner_sinh: f64,
}

fn bands(map: &Map) -> Vec<Band> {
    let mut places: Vec<(u32, f64, NodeId)> =
        map.points.iter().zip(0..).map(|(point, node)| (point.r as u32, wrap_angle(point.theta), node)).collect();
    // The bits of a number that is not negative sort as the number does.
    places.par_sort_unstable_by_key(|&(band, theta, node)| (band, theta.abs().to_bits(), node));
    let band = |places: &[(u32, f64, NodeId)]| {
        let point = |node: NodeId| map.points[node as usize];
        let member =
            |&(_, theta, node): &(u32, f64, NodeId)| Member { node, theta, point: PreparedPoint::new(point(node)) };
        let inner = places.iter().map(|place| point(place.2).r).fold(f64::INFINITY, f64::min);
        Band { members: places.par_iter().map(member).collect(), inner_sinh: inner.sinh() }
    };
    places.chunk_by(|a, b| a.0 == b.0).map(band).collect()
}

/// Each node draws its links to its own band and those outside it. Nodes crowd the outer bands, so that is O(N) walks.
fn by_skipping(map: &Map, seed: u64, progress: &dyn Progress) -> Result<Vec<Link>> {
    let (bands, longest_lead) = (bands(map), map.roles.longest_lead());
    let mut tasks = Vec::new();
    for (home, band) in bands.iter().enumerate() {
        // Bands hold similar numbers of links, so the few nodes of an inner band are cut into small tasks.
        let (count, size) = (band.members.len(), (band.members.len() / 64).clamp(1, 4096));
        tasks.extend((0..count).step_by(size).map(|first| (home, first..count.min(first + size))));
    }
    let steps = Steps::new(progress, STAGE, tasks.len());
    let parts = tasks.into_par_iter().map(|(home, range)| {
        let mut links = Vec::new();
        for at in range {
            let from = &bands[home].members[at];
            let sinh_r = map.points[from.node as usize].r.sinh();
            let random = stream(seed, from.node.into());
            let mut walker = Walker { map, longest_lead, from, sinh_r, random, links: &mut links };
            walker.link_to_arc(&bands[home], at + 1, bands[home].members.len() - at - 1);
            for band in &bands[home + 1..] {
                let first = band.members.partition_point(|member| member.theta < from.theta);
                walker.link_to_arc(band, first, band.members.len());
            }
        }
        steps.step().map(|()| links)
    });
    Ok(parts.collect::<Result<Vec<_>>>()?.concat())
}

/// Draws the links of one node.
struct Walker<'a> {
    map: &'a Map,
    longest_lead: f64,
    from: &'a Member,
    sinh_r: f64,
    random: Random,
    links: &'a mut Vec<Link>,
}

impl Walker<'_> {
    /// Draws links to `count` members from `first` on, wrapping round, by walking away from the node in both
    /// directions.
    fn link_to_arc(&mut self, band: &Band, first: usize, count: usize) {
        let (members, theta) = (&band.members, self.from.theta);
        let ahead = |step: usize| match members.get(first + step) {
            Some(member) => (member, member.theta - theta),
            None => {
                let member = &members[first + step - members.len()];
                (member, member.theta - theta + TAU)
            }
        };
        self.walk(band, |step| (step < count).then(|| ahead(step)).filter(|&(_, turn)| turn <= PI));
        let behind = |step: usize| (step < count).then(|| ahead(count - 1 - step)).filter(|&(_, turn)| turn > PI);
        self.walk(band, |step| behind(step).map(|(to, turn)| (to, TAU - turn)));
    }

    /// `partner` gives members and their angles from the node, ascending. The last angle met bounds the
    /// probability of all later members, so a geometric jump passes over those that would fail the bound.
    fn walk<'b>(&mut self, band: &Band, partner: impl Fn(usize) -> Option<(&'b Member, f64)>) {
        let Some((_, nearest)) = partner(0) else { return };
        let (mut step, mut angle) = (0usize, nearest);
        loop {
            let least_sinh = (self.sinh_r * band.inner_sinh).sqrt() * (angle / 2.0).sin();
            let least_distance = 2.0 * (least_sinh + (least_sinh * least_sinh + 1.0).sqrt()).ln();
            let bound = self.map.model.link_probability(least_distance - self.longest_lead);
            if bound <= 0.0 || bound.is_nan() {
                return;
            }
            if bound < 1.0 {
                let jump = (1.0 - self.random.random::<f64>()).ln() / (-bound).ln_1p();
                step = step.saturating_add(jump as usize);
            }
            let Some((to, reached)) = partner(step) else { return };
            let chance = self.map.link_probability_at((self.from.node, to.node), self.from.point.distance(&to.point));
            if self.random.random::<f64>() * bound < chance {
                self.links.push((self.from.node.min(to.node), self.from.node.max(to.node)));
            }
            (step, angle) = (step + 1, reached);
        }
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;

    use super::*;
    use crate::model::generator::{RhgSettings, generate};

    /// An RHG's map, and one with two roles whose angles are crowded into a few repeated values around zero.
    fn maps(temperature: f64) -> [Map; 2] {
        let map = |unlike| generate(&RhgSettings { nodes: 250, temperature, unlike, ..Default::default() }, &Silent);
        let [uniform, mut crowded] = [0.0, 0.8].map(|unlike| map(unlike).unwrap().map);
        crowded.points.iter_mut().for_each(|point| point.theta = ((point.theta - PI).powi(3)).round() / 10.0);
        [uniform, crowded]
    }

    fn pairs(map: &Map) -> impl Iterator<Item = (Link, f64)> + '_ {
        (0..map.points.len() as NodeId).flat_map(move |b| (0..b).map(move |a| ((a, b), map.link_probability(a, b))))
    }

    #[test]
    fn the_shortcut_of_pair_by_pair_changes_nothing() {
        for map in [0.0, 0.3, 0.9].into_iter().flat_map(maps) {
            let plain: Vec<Link> =
                pairs(&map).filter(|&((a, b), p)| pair_uniform(7, a, b) < p).map(|pair| pair.0).collect();
            assert_eq!(pair_by_pair(&map, 7, &Silent).unwrap(), plain);
        }
    }

    #[test]
    fn at_zero_temperature_skipping_finds_the_same_links() {
        for map in maps(0.0) {
            let mut links = by_skipping(&map, 1, &Silent).unwrap();
            links.sort_by_key(|&(a, b)| (b, a));
            assert_eq!(links, pair_by_pair(&map, 1, &Silent).unwrap());
        }
    }

    #[test]
    fn skipping_links_each_pair_with_its_probability() {
        const DRAWS: u64 = 200;
        for map in [0.2, 0.6, 0.95].into_iter().flat_map(maps) {
            let mut counts = vec![[0.0; 250]; 250];
            for (a, b) in (0..DRAWS).flat_map(|seed| by_skipping(&map, seed, &Silent).unwrap()) {
                counts[a as usize][b as usize] += 1.0;
            }
            // The excess of links and its variance, for pairs grouped by the size of their probability.
            let mut groups = [(0.0, 0.0); 12];
            for ((a, b), p) in pairs(&map) {
                let (excess, variance) =
                    (counts[a as usize][b as usize] - DRAWS as f64 * p, DRAWS as f64 * p * (1.0 - p));
                assert!(excess.abs() < 5.0 * variance.sqrt() + 3.0, "pair {a}, {b} with probability {p}");
                let group = &mut groups[(-p.log2() as usize).min(11)];
                *group = (group.0 + excess, group.1 + variance);
            }
            assert!(groups.iter().all(|(excess, variance)| excess.abs() <= 4.0 * variance.sqrt()), "{groups:?}");
        }
    }
}
