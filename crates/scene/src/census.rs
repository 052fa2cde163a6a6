//! What a set of nodes is made of, compared with the whole network.

use std::collections::HashMap;

use hyperlens_graph::{Attribute, Network, NodeId, counted, grouped};

use crate::text::{plural, shortened};

/// The code of a node that has no value.
const MISSING: u32 = u32::MAX;
/// A value is worth telling if its share in the set makes the set e^this times likelier than its overall share does.
const LEAST_SURPRISE: f64 = 4.0;
/// An attribute with no more numbers than this holds categories.
const MOST_NUMBERED_CATEGORIES: usize = 7;

/// An attribute whose values put the nodes into groups.
#[derive(Debug)]
pub struct Categories {
    /// Its place among the network's attributes.
    pub attribute: usize,
    /// Each value, with how many nodes of each side have it. The commonest come first.
    pub values: Vec<(String, [usize; 2])>,
    /// For each node, an index into `values`.
    codes: Vec<u32>,
}

impl Categories {
    /// `None` for measures, and for an attribute in which hardly any value repeats.
    fn new(network: &Network, attribute: usize) -> Option<Self> {
        let Attribute { values: of_node, numbers, .. } = &network.attributes[attribute];
        let mut counts: HashMap<&str, [usize; 2]> = HashMap::new();
        for (node, value) in (0..).zip(of_node).filter(|(_, value)| !value.is_empty()) {
            counts.entry(value).or_default()[network.graph().side(node)] += 1;
        }
        let has_a_group = counts.values().any(|[first, second]| first + second > 1);
        if !has_a_group || (numbers.is_some() && counts.len() > MOST_NUMBERED_CATEGORIES) {
            return None;
        }
        let mut values = Vec::from_iter(counts);
        values.sort_unstable_by_key(|&(value, [first, second])| (std::cmp::Reverse(first + second), value));
        let code_of: HashMap<&str, u32> = values.iter().map(|value| value.0).zip(0..).collect();
        let codes = of_node.iter().map(|value| code_of.get(value.as_str()).copied().unwrap_or(MISSING)).collect();
        Some(Self {
            attribute,
            values: values.into_iter().map(|(value, counts)| (value.into(), counts)).collect(),
            codes,
        })
    }

    /// The nodes that have the value with this index.
    pub fn nodes_with(&self, value: usize) -> impl Iterator<Item = NodeId> + '_ {
        (0..).zip(&self.codes).filter(move |(_, code)| **code as usize == value).map(|(node, _)| node)
    }
}

/// How many nodes have each value of each attribute.
#[derive(Debug)]
pub struct Census(pub Vec<Categories>);

impl Census {
    pub fn new(network: &Network) -> Self {
        Self((0..network.attributes.len()).filter_map(|attribute| Categories::new(network, attribute)).collect())
    }

    /// The size of `nodes`, as in "31 viruses and 52 hosts".
    pub fn size(network: &Network, nodes: &[NodeId]) -> String {
        let Some(sides) = network.side_names() else { return counted(nodes.len(), "node") };
        let count = |side: usize| nodes.iter().filter(|&&node| network.graph().side(node) == side).count();
        let sizes = [0, 1].map(|side| (count(side), sides[side])).into_iter().filter(|size| size.0 > 0);
        let sizes = sizes.map(|(count, side)| format!("{} {}", grouped(count), plural(side, count)));
        sizes.collect::<Vec<_>>().join(" and ")
    }

    /// For each side, a sentence on the value that most sets `nodes` apart, if one does.
    pub fn make_up(&self, network: &Network, nodes: &[NodeId]) -> Vec<String> {
        (0..2).filter_map(|side| self.most_telling(network, nodes, side)).collect()
    }

    fn most_telling(&self, network: &Network, nodes: &[NodeId], side: usize) -> Option<String> {
        let graph = network.graph();
        let own: Vec<NodeId> = nodes.iter().copied().filter(|&node| graph.side(node) == side).collect();
        let all = if graph.is_two_mode() { graph.side_sizes()[side] } else { graph.node_count() };
        let (mut best, mut most_surprise) = (None, LEAST_SURPRISE);
        for categories in self.0.iter().filter(|_| !own.is_empty()) {
            let mut counts = vec![0usize; categories.values.len()];
            own.iter().for_each(|&node| {
                counts.get_mut(categories.codes[node as usize] as usize).into_iter().for_each(|count| *count += 1)
            });
            for (count, (value, totals)) in counts.into_iter().zip(&categories.values).filter(|found| found.0 > 2) {
                let (share, overall) = (count as f64 / own.len() as f64, totals[side] as f64 / all as f64);
                let surprise = own.len() as f64 * divergence(share, overall);
                if share > overall && surprise > most_surprise {
                    (best, most_surprise) = (Some((count, value, categories.attribute, overall)), surprise);
                }
            }
        }
        let (count, value, attribute, overall) = best?;
        let kind = plural(network.side_names().map_or("node", |sides| sides[side]), own.len());
        let (size, title) = (grouped(own.len()), shortened(&network.attributes[attribute].name, 24));
        let how_many = if count == own.len() { "All".into() } else { format!("{} of", grouped(count)) };
        let overall = if overall < 0.0095 { "under 1%".into() } else { format!("{:.0}%", 100.0 * overall) };
        Some(format!("{how_many} its {size} {kind} have {title} {}, against {overall} overall.", shortened(value, 40)))
    }
}

/// The Kullback-Leibler divergence of one share from another.
fn divergence(share: f64, overall: f64) -> f64 {
    let term = |own: f64, usual: f64| if own > 0.0 { own * (own / usual).ln() } else { 0.0 };
    term(share, overall) + term(1.0 - share, 1.0 - overall)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_set_is_told_by_the_value_that_sets_it_apart_and_not_by_its_commonest() {
        let links = (0..50).map(|host| (format!("v{}", host / 10), format!("h{host}")));
        let mut network = Network::from_two_mode_links(["virus", "host"], links).unwrap();
        let of_hosts = |value: fn(u32) -> &'static str| {
            let number = |node| network.name(node).strip_prefix('h').map(|number| number.parse().unwrap());
            network.graph().nodes().map(|node| number(node).map_or("", value).to_owned()).collect()
        };
        let (lives, order) = (of_hosts(|_| "on land"), of_hosts(|host| if host % 42 < 8 { "bats" } else { "mice" }));
        network.attributes = vec![Attribute::new("lives".into(), lives), Attribute::new("order".into(), order)];
        let (census, first): (_, Vec<NodeId>) = (Census::new(&network), (0..11).collect());
        assert_eq!(Census::size(&network, &first), "1 virus and 10 hosts");
        assert_eq!(census.make_up(&network, &first), ["8 of its 10 hosts have order bats, against 32% overall."]);
        assert!(census.make_up(&network, &[1, 2, 3, 12, 13, 14, 15]).is_empty());
    }
}
