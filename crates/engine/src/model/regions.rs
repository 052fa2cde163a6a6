//! The map's angular communities: the division of the circle into arcs that has the highest modularity.

use std::collections::HashMap;
use std::f64::consts::TAU;

use hyperlens_graph::{Attribute, Graph, Network, NodeId, Point, Progress, Result, proceed, wrap_angle};

/// Arcs are made of whole bins. There are at most this many, each with equally many nodes.
const MAX_BINS: usize = 720;
/// The modularity that an arc must add. Without it, every tiny component would be a region.
const MIN_GAIN: f64 = 0.0005;
/// An attribute's value names a region if the two overlap this much, by Dice's measure.
const MIN_OVERLAP: f64 = 0.5;

#[derive(Debug, Clone, PartialEq)]
pub struct Region {
    /// The region's nodes, those with most links inside it first.
    pub nodes: Vec<NodeId>,
    /// The angle at which it starts, and how far it runs from there.
    pub start: f64,
    pub span: f64,
    /// The angle of its median node.
    pub middle: f64,
    /// A name that is unique among the regions.
    pub name: String,
}

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Regions {
    /// The regions in their order around the circle.
    pub list: Vec<Region>,
    /// The region of each node. A lone node is in none.
    pub of_node: Vec<Option<u16>>,
}

impl Regions {
    /// Takes time linear in the links. `short_name` gives what to call a hub in the name of a region.
    pub fn find(
        network: &Network,
        points: &[Point],
        short_name: impl Fn(NodeId) -> String,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let (graph, angle) = (network.graph(), |node: NodeId| wrap_angle(points[node as usize].theta));
        let mut order: Vec<NodeId> = graph.nodes().filter(|&node| graph.degree(node) > 0).collect();
        order.sort_by_cached_key(|&node| angle(node).abs().to_bits());
        let mut regions = Self { list: Vec::new(), of_node: vec![None; graph.node_count()] };
        if order.is_empty() {
            return Ok(regions);
        }
        // The circle has to be opened somewhere. A border in the middle of a first division is a good place.
        let first = borders(graph, &order, progress)?;
        order.rotate_left(first[(first.len() - 1) / 2]);
        let border_before = |place: usize| {
            let [last, next] = [place + order.len() - 1, place].map(|place| angle(order[place % order.len()]));
            wrap_angle(last + wrap_angle(next - last) / 2.0)
        };
        for (number, ends) in (0..).zip(borders(graph, &order, progress)?.windows(2)) {
            proceed(progress)?;
            let (mut nodes, start) = (order[ends[0]..ends[1]].to_vec(), border_before(ends[0]));
            let middle = angle(nodes[nodes.len() / 2]);
            nodes.iter().for_each(|&node| regions.of_node[node as usize] = Some(number));
            let inner_links = |node: NodeId| {
                graph.neighbours(node).iter().filter(|&&other| regions.of_node[other as usize] == Some(number)).count()
            };
            nodes.sort_by_cached_key(|&node| (std::cmp::Reverse(inner_links(node)), node));
            let span = if nodes.len() == order.len() { TAU } else { wrap_angle(border_before(ends[1]) - start) };
            regions.list.push(Region { nodes, start, span, middle, name: String::new() });
        }
        regions.name(network, short_name);
        Ok(regions)
    }

    fn name(&mut self, network: &Network, short_name: impl Fn(NodeId) -> String) {
        let mut best = vec![(MIN_OVERLAP, ""); self.list.len()];
        let is_given = |value: &&str| !value.is_empty();
        let graph = network.graph();
        for Attribute { values, .. } in network.attributes.iter().filter(|attribute| attribute.numbers.is_none()) {
            let value_of = |node: NodeId| values[node as usize].as_str();
            // An attribute of the hosts says nothing about the viruses, so those do not count against it.
            let describes =
                [0, 1].map(|side| graph.nodes().any(|node| graph.side(node) == side && is_given(&value_of(node))));
            let counts = |node: &NodeId| describes[graph.side(*node)] && graph.degree(*node) > 0;
            let (all, totals) =
                (graph.nodes().filter(counts).count(), tally(graph.nodes().filter(counts).map(value_of)));
            for (region, best) in self.list.iter().zip(&mut best) {
                let inside = Vec::from_iter(region.nodes.iter().copied().filter(counts).map(value_of));
                for (value, count) in tally(inside.iter().copied().filter(is_given)) {
                    let overlap = 2.0 * count as f64 / (totals[value] + inside.len()) as f64;
                    // A value that most nodes have tells no region from the others.
                    if count > 2 && 2 * totals[value] <= all + 1 && (overlap, value) > *best {
                        *best = (overlap, value);
                    }
                }
            }
        }
        let (uses, mut taken) = (tally(best.iter().map(|best| best.1)), HashMap::<String, usize>::new());
        for (region, (_, value)) in self.list.iter_mut().zip(&best) {
            let hubs = region.nodes.iter().take(2).map(|&hub| short_name(hub));
            let name = match value {
                &"" => hubs.collect::<Vec<_>>().join(", "),
                value if uses[value] > 1 => format!("{value} ({})", short_name(region.nodes[0])),
                value => (*value).into(),
            };
            let count = *taken.entry(name.clone()).and_modify(|count| *count += 1).or_insert(1);
            region.name = if count == 1 { name } else { format!("{name} #{count}") };
        }
    }

    pub fn name_at(&self, node: NodeId) -> Option<&str> {
        self.of_node[node as usize].map(|number| self.list[usize::from(number)].name.as_str())
    }
}

fn tally<'a>(values: impl Iterator<Item = &'a str>) -> HashMap<&'a str, usize> {
    let mut counts = HashMap::new();
    values.for_each(|value| *counts.entry(value).or_default() += 1);
    counts
}

/// The places in `order` at which regions start, and then its length. Exact for the bins, by dynamic programming.
fn borders(graph: &Graph, order: &[NodeId], progress: &dyn Progress) -> Result<Vec<usize>> {
    proceed(progress)?;
    let bins = order.len().min(MAX_BINS);
    let mut bin_of = vec![0; graph.node_count()];
    order.iter().enumerate().for_each(|(place, &node)| bin_of[node as usize] = (place * bins / order.len()) as u16);
    // The links from each bin back to each earlier one, and each bin's link ends on either side.
    let (mut back, mut ends) = (vec![0.0; bins * bins], vec![[0.0; 2]; bins]);
    for (a, b) in graph.links() {
        let [one, other] = [a, b].map(|node| usize::from(bin_of[node as usize]));
        back[one.max(other) * bins + one.min(other)] += 1.0;
        [(one, a), (other, b)].into_iter().for_each(|(bin, node)| ends[bin][graph.side(node)] += 1.0);
    }
    let links = graph.link_count() as f64;
    // With two sides, chance only ever links across them (Barber's modularity).
    let by_chance = |[first, second]: [f64; 2]| {
        if graph.is_two_mode() { first * second / links } else { first * first / links / 4.0 }
    };
    // `inside[first]` counts the links within the bins from `first` to `last`. `best[end]` is the highest modularity of
    // the bins before `end`, and the bin at which its last arc starts.
    let (mut inside, mut best) = (vec![0.0; bins], vec![(0.0, 0); bins + 1]);
    for last in 0..bins {
        let (mut new_links, mut totals) = (0.0, [0.0; 2]);
        best[last + 1].0 = f64::MIN;
        for first in (0..=last).rev() {
            new_links += back[last * bins + first];
            inside[first] += new_links;
            totals = [0, 1].map(|side| totals[side] + ends[first][side]);
            let modularity = best[first].0 + (inside[first] - by_chance(totals)) / links - MIN_GAIN;
            if modularity > best[last + 1].0 {
                best[last + 1] = (modularity, first);
            }
        }
    }
    let starts = std::iter::successors(Some(bins), |&bin| (bin > 0).then(|| best[bin].1));
    let mut places: Vec<usize> = starts.map(|bin| (bin * order.len()).div_ceil(bins)).collect();
    places.reverse();
    Ok(places)
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::random::pair_uniform;
    use hyperlens_graph::{Link, Silent};

    use super::*;

    #[test]
    fn planted_arcs_are_found_across_the_zero_angle_and_named() {
        let pairs = (0..120).flat_map(|a| (0..a).map(move |b| (a, b)));
        let links: Vec<Link> =
            pairs.filter(|&(a, b)| pair_uniform(1, a, b) < if a / 30 == b / 30 { 0.4 } else { 0.02 }).collect();
        let mut network = Network::numbered(Graph::from_links(121, &links));
        let values = (0..121).map(|node| if node < 25 { "north" } else { "other" }.into()).collect();
        network.attributes.push(Attribute::new("land".into(), values));
        let points: Vec<Point> =
            (0..121).map(|node| Point { r: 9.0, theta: f64::from(node) / 120.0 * TAU + 1.0 }).collect();
        let regions = Regions::find(&network, &points, |node| format!("n{node}"), &Silent).unwrap();
        assert_eq!((regions.list.len(), regions.of_node[120]), (4, None));
        assert!((0..120).all(|node| regions.of_node[node] == regions.of_node[node / 30 * 30]));
        assert!((regions.list.iter().map(|region| region.span).sum::<f64>() - TAU).abs() < 1e-9);
        assert!(regions.name_at(29) == Some("north") && regions.name_at(30).unwrap().contains(", n"));
    }

    #[test]
    fn an_attribute_of_one_side_can_name_a_region_that_is_mostly_of_the_other() {
        let links = (0..40).flat_map(|virus| (0..4).map(move |host| (virus, virus / 20 * 4 + host)));
        let links = links.map(|(virus, host)| (format!("v{virus}"), format!("h{host}")));
        let mut network = Network::from_two_mode_links(["virus", "host"], links).unwrap();
        let order = |node: NodeId| match node {
            _ if network.graph().side(node) == 0 => "",
            0..24 => "bats",
            _ => "mice",
        };
        network.attributes = vec![Attribute::new("order".into(), (0..48).map(|node| order(node).into()).collect())];
        let points = Vec::from_iter((0..48).map(|node| Point { r: 9.0, theta: f64::from(node) / 48.0 * TAU }));
        let regions = Regions::find(&network, &points, |node| format!("n{node}"), &Silent).unwrap();
        assert_eq!([0, 47].map(|node| regions.name_at(node)), [Some("bats"), Some("mice")]);
    }
}
