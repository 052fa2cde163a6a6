//! The paper's check of the model: does a network look like the RHGs drawn from its own map?

mod histogram;

use hyperlens_graph::random::mix;
use hyperlens_graph::statistics::local_clustering;
use hyperlens_graph::{Graph, Network, NodeId, Part, Progress, Result, Steps};

use super::Spread;
use super::sweep::{Cell, Table};
use crate::model::generator::redraw;
use crate::model::roles::{RoleSummary, Roles};
use crate::model::routes::Navigability;
use crate::model::{Map, Model};
pub(super) use histogram::{BIN_WIDTH, PairHistogram, count_by_distance};
use histogram::{seen_probability, with_expected_links};

/// The number of RHGs to draw is this divided by the number of links, kept within `REDRAWN_GRAPHS`.
const REDRAWN_LINKS: usize = 1_000_000;
const REDRAWN_GRAPHS: (usize, usize) = (3, 20);
const WITHOUT_ROLES: &str = "without_roles";

/// A property of the nodes of one degree.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum DegreeProperty {
    /// P(k): their share of the nodes that have a link.
    Share,
    /// The mean degree of their neighbours.
    NeighbourDegree,
    /// Their mean local clustering, from degree 2 up.
    Clustering,
}

impl DegreeProperty {
    pub const ALL: [Self; 3] = [Self::Share, Self::NeighbourDegree, Self::Clustering];

    pub fn name(self) -> &'static str {
        match self {
            Self::Share => "degree_share",
            Self::NeighbourDegree => "neighbour_degree",
            Self::Clustering => "clustering",
        }
    }
}

/// The nodes of a graph in bins of degree that widen geometrically, for log axes.
#[derive(Debug, Clone, PartialEq)]
pub struct DegreeProfile {
    /// For each bin: its number of nodes, and the sums of their mean neighbour degrees and of their clustering.
    bins: Vec<(usize, f64, f64)>,
    edges: Vec<usize>,
    linked_nodes: usize,
}

impl DegreeProfile {
    pub fn new(graph: &Graph) -> Self {
        let top = graph.max_degree();
        let edges: Vec<usize> =
            std::iter::successors(Some(1), |&edge| (edge <= top).then(|| (edge + 1).max(edge * 7 / 5))).collect();
        let mut bins = vec![(0, 0.0, 0.0); edges.len() - 1];
        let degree = |node: &NodeId| graph.degree(*node);
        for (node, clustering) in graph.nodes().zip(local_clustering(graph)).filter(|(node, _)| degree(node) > 0) {
            let bin = &mut bins[edges.partition_point(|&edge| edge <= degree(&node)) - 1];
            bin.0 += 1;
            bin.1 += graph.neighbours(node).iter().map(degree).sum::<usize>() as f64 / degree(&node) as f64;
            bin.2 += clustering;
        }
        Self { linked_nodes: bins.iter().map(|bin| bin.0).sum(), bins, edges }
    }

    /// Each bin's degree and value, where it has nodes.
    pub fn curve(&self, property: DegreeProperty) -> Vec<(f64, f64)> {
        let filled = (0..self.bins.len()).filter(|&bin| self.bins[bin].0 > 0);
        filled.filter_map(|bin| Some((self.degree(bin), self.value(bin, property)?))).collect()
    }

    fn degree(&self, bin: usize) -> f64 {
        (self.edges[bin] as f64 * (self.edges[bin + 1] - 1) as f64).sqrt()
    }

    /// An empty bin has a share of zero, and no other property.
    fn value(&self, bin: usize, property: DegreeProperty) -> Option<f64> {
        let Some(&(nodes, neighbour_degree, clustering)) = self.bins.get(bin).filter(|bin| bin.0 > 0) else {
            return (property == DegreeProperty::Share).then_some(0.0);
        };
        match property {
            DegreeProperty::Share => {
                Some(nodes as f64 / self.linked_nodes as f64 / (self.edges[bin + 1] - self.edges[bin]) as f64)
            }
            DegreeProperty::NeighbourDegree => Some(neighbour_degree / nodes as f64),
            DegreeProperty::Clustering => (bin > 0).then(|| clustering / nodes as f64),
        }
    }
}

/// The pairs at about one distance.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DistanceBin {
    pub distance: f64,
    /// The number of pairs, which is estimated on a large network.
    pub pairs: f64,
    /// The share of the pairs that have a seen link.
    pub observed: f64,
    /// q p(x), the share that the model expects.
    pub modelled: f64,
}

/// Observed against modelled link probability, by distance. Near linear: a large network's unlinked pairs are sampled.
pub fn link_probability_by_distance(
    graph: &Graph,
    map: &Map,
    seed: u64,
    progress: &dyn Progress,
) -> Result<Vec<DistanceBin>> {
    Ok(distance_bins(&PairHistogram::new(graph, map, seed, progress)?, &map.model))
}

fn distance_bins(histogram: &PairHistogram, model: &Model) -> Vec<DistanceBin> {
    const MERGED: usize = 2;
    let fine: Vec<(f64, f64)> = histogram.pairs().collect();
    let bins = fine.chunks(MERGED).zip(histogram.links.chunks(MERGED)).map(|(fine, links)| {
        let pairs: f64 = fine.iter().map(|bin| bin.1).sum();
        let expected: f64 = fine.iter().map(|&(distance, pairs)| pairs * seen_probability(model, distance)).sum();
        let distance = (fine[0].0 + fine[fine.len() - 1].0) / 2.0;
        DistanceBin { distance, pairs, observed: links.iter().sum::<f64>() / pairs, modelled: expected / pairs }
    });
    bins.filter(|bin| bin.pairs > 0.0).collect()
}

/// The graphs that one model draws from a map.
#[derive(Debug, Clone, PartialEq)]
pub struct Redrawn {
    profiles: Vec<DegreeProfile>,
    /// For each graph, the share of its links that join two different roles of the map.
    unlike_shares: Vec<f64>,
}

impl Redrawn {
    /// As in the paper, the graphs get the R that gives them the network's number of links, since inferred angles are
    /// not uniform. `histogram` must be that of `map`, and `roles` are those by which links count as unlike.
    fn new(
        (graph, histogram): (&Graph, &PairHistogram),
        map: &Map,
        roles: &Roles,
        seed: u64,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let matched =
            Map { model: with_expected_links(map.model, histogram, graph.link_count() as f64), ..map.clone() };
        let graphs = (REDRAWN_LINKS / graph.link_count().max(1)).clamp(REDRAWN_GRAPHS.0, REDRAWN_GRAPHS.1);
        let steps = Steps::new(progress, "Drawing graphs from the map", graphs);
        let measured = |number: usize| {
            let (seen, _) = redraw(&matched, mix(seed, number as u64), &steps)?;
            let (seen, _) = seen.divided(|(a, b)| graph.can_link(a, b));
            steps.step().map(|()| (DegreeProfile::new(&seen), unlike_share(&seen, roles)))
        };
        let (profiles, unlike_shares) = (0..graphs).map(measured).collect::<Result<_>>()?;
        Ok(Self { profiles, unlike_shares })
    }

    /// Each bin's degree, with the mean and spread over the graphs, where any of them has nodes.
    pub fn curve(&self, property: DegreeProperty) -> Vec<(f64, Spread)> {
        let Some(widest) = self.profiles.iter().max_by_key(|profile| profile.bins.len()) else { return Vec::new() };
        let filled =
            |&bin: &usize| self.profiles.iter().any(|profile| profile.bins.get(bin).is_some_and(|bin| bin.0 > 0));
        let point = |bin: usize| {
            let spread = Spread::of(self.profiles.iter().filter_map(|profile| profile.value(bin, property)))?;
            Some((widest.degree(bin), spread))
        };
        (0..widest.bins.len()).filter(filled).filter_map(point).collect()
    }

    fn unlike_share(&self) -> Option<Spread> {
        Spread::of(self.unlike_shares.iter().copied())
    }
}

/// The share of the links that join two different roles.
fn unlike_share(graph: &Graph, roles: &Roles) -> f64 {
    graph.links().filter(|&(a, b)| roles.of(a) != roles.of(b)).count() as f64 / graph.link_count().max(1) as f64
}

/// A network beside RHGs drawn from its map.
#[derive(Debug, Clone, PartialEq)]
pub struct ModelCheck {
    pub network: DegreeProfile,
    pub redrawn: Redrawn,
    /// If the map has a table of roles: what the same coordinates draw without it.
    pub without_roles: Option<Redrawn>,
    pub by_distance: Vec<DistanceBin>,
    pub navigability: Navigability,
    roles: Option<RoleSummary>,
    unlike_share: f64,
}

/// Compares `network` with the model of `map`. The link probabilities use the map's own R.
pub fn check_model(network: &Network, map: &Map, seed: u64, progress: &dyn Progress) -> Result<ModelCheck> {
    let graph = network.graph();
    let count_and_redraw = |own: &Map, progress: &dyn Progress| {
        let histogram = PairHistogram::new(graph, own, seed, &Part::named(progress, "Counting pairs", 0.0, 0.4))?;
        let redrawn = Redrawn::new((graph, &histogram), own, &map.roles, seed, &Part::new(progress, 0.4, 1.0))?;
        Ok((histogram, redrawn))
    };
    let middle = if map.roles.have_a_table() { 0.4 } else { 0.8 };
    let (histogram, redrawn) = count_and_redraw(map, &Part::new(progress, 0.0, middle))?;
    let without_roles = map.roles.have_a_table().then(|| {
        let plain = Map::new(map.points.clone(), map.plain_model());
        count_and_redraw(&plain, &Part::new(progress, middle, 0.8)).map(|(_, redrawn)| redrawn)
    });
    Ok(ModelCheck {
        network: DegreeProfile::new(graph),
        redrawn,
        without_roles: without_roles.transpose()?,
        by_distance: distance_bins(&histogram, &map.model),
        navigability: Navigability::measure(graph, &map.points, seed, &Part::new(progress, 0.8, 1.0))?,
        roles: RoleSummary::new(network, map),
        unlike_share: unlike_share(graph, &map.roles),
    })
}

impl ModelCheck {
    /// What the routes, and any roles, say of the map.
    pub fn sentences(&self) -> Vec<String> {
        let roles = self.unlike_shares().map(|[model, plain]| {
            let [own, model, plain] = [self.unlike_share, model.mean, plain.mean].map(|share| 100.0 * share);
            format!(
                "{own:.0}% of the links join unlike roles. The model gives {model:.0}%, and {plain:.0}% without roles."
            )
        });
        [self.navigability.sentence()].into_iter().chain(roles).collect()
    }

    /// In the redrawn graphs, with roles and without.
    fn unlike_shares(&self) -> Option<[Spread; 2]> {
        Some([self.redrawn.unlike_share()?, self.without_roles.as_ref()?.unlike_share()?])
    }

    /// All curves as one table. `x` is a degree, a distance for `link_probability`, the number of greedy routes, the
    /// number of roles for `unlike_links`, or for `role_factor` the links between the two roles.
    pub fn table(&self) -> Table {
        let mut rows = Vec::new();
        let mut add = |quantity: &str, source: &str, x: f64, value: f64, spread: Option<f64>| {
            rows.push(vec![Cell::from(quantity), source.into(), x.into(), value.into(), spread.into()]);
        };
        for property in DegreeProperty::ALL {
            for (degree, value) in self.network.curve(property) {
                add(property.name(), "network", degree, value, None);
            }
            for (degree, value) in self.redrawn.curve(property) {
                add(property.name(), "model", degree, value.mean, Some(value.deviation));
            }
        }
        for bin in &self.by_distance {
            add("link_probability", "network", bin.distance, bin.observed, None);
            add("link_probability", "model", bin.distance, bin.modelled, None);
        }
        let Navigability { routes, success, stretch } = self.navigability;
        for (quantity, value) in [("greedy_success", success), ("greedy_stretch", stretch)] {
            // There may be no route to try, or none that arrives.
            if value.is_finite() {
                add(quantity, "network", routes as f64, value, None);
            }
        }
        if let (Some(roles), Some(plain), Some(shares)) = (&self.roles, &self.without_roles, self.unlike_shares()) {
            let count = roles.sizes.len() as f64;
            for property in DegreeProperty::ALL {
                for (degree, value) in plain.curve(property) {
                    add(property.name(), WITHOUT_ROLES, degree, value.mean, Some(value.deviation));
                }
            }
            add("unlike_links", "network", count, self.unlike_share, None);
            for (source, share) in ["model", WITHOUT_ROLES].into_iter().zip(shares) {
                add("unlike_links", source, count, share.mean, Some(share.deviation));
            }
            for (a, b) in roles.roles.pairs() {
                let pair = format!("{} with {}", a + 1, b + 1);
                add("role_factor", &pair, roles.links[a][b] as f64, roles.factor(a, b), None);
            }
        }
        Table::new(&["quantity", "source", "x", "value", "spread"], rows)
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::{Point, Silent};

    use super::*;
    use crate::model::generator::{RhgSettings, generate};

    #[test]
    fn a_triangle_with_a_tail_has_the_profile_worked_out_by_hand() {
        let profile = DegreeProfile::new(&Graph::from_links(5, &[(0, 1), (1, 2), (0, 2), (2, 3)]));
        assert_eq!(profile.curve(DegreeProperty::Share), [(1.0, 0.25), (2.0, 0.5), (3.0, 0.25)]);
        assert_eq!(profile.curve(DegreeProperty::NeighbourDegree), [(1.0, 3.0), (2.0, 2.5), (3.0, 5.0 / 3.0)]);
        assert_eq!(profile.curve(DegreeProperty::Clustering), [(2.0, 1.0), (3.0, 1.0 / 3.0)]);
    }

    #[test]
    fn an_rhg_passes_the_check_of_its_own_map_and_fails_a_hotter_one() {
        let rhg =
            generate(&RhgSettings { nodes: 1500, temperature: 0.3, q: 0.7, ..Default::default() }, &Silent).unwrap();
        let check = check_model(&Network::numbered(rhg.seen.clone()), &rhg.map, 1, &Silent).unwrap();
        for property in DegreeProperty::ALL {
            for (own, redrawn) in check.network.curve(property).into_iter().zip(check.redrawn.curve(property)).take(8) {
                assert_eq!(own.0, redrawn.0);
                assert!((own.1 - redrawn.1.mean).abs() < 4.0 * redrawn.1.deviation, "{property:?} at {}", own.0);
            }
        }
        assert!(check.by_distance.len() > 20);
        for bin in &check.by_distance {
            assert!((bin.observed - bin.modelled).abs() < 4.0 * (bin.modelled / bin.pairs).sqrt() + 2.0 / bin.pairs);
        }
        let hotter = Map { model: Model { temperature: 0.9, ..rhg.map.model }, ..rhg.map };
        let check = check_model(&Network::numbered(rhg.seen), &hotter, 1, &Silent).unwrap();
        let clustering = DegreeProperty::Clustering;
        assert!(check.redrawn.curve(clustering)[3].1.mean < 0.7 * check.network.curve(clustering)[3].1);
    }

    #[test]
    fn tiny_and_linkless_networks_give_finite_tables() {
        let map = Map::new(vec![Point::default(); 3], Model { radius: 1.0, temperature: 0.5, gamma: 2.5, q: 0.9 });
        for links in [&[][..], &[(0, 1)], &[(0, 1), (1, 2), (0, 2)]] {
            let table = check_model(&Network::numbered(Graph::from_links(3, links)), &map, 1, &Silent).unwrap().table();
            assert!(!table.rows.is_empty() && table.rows.iter().all(|row| row[3].is_number()));
        }
    }
}
