//! The nodes' own attributes: the same category, the difference of two numbers, and how often two classes link.

use std::collections::HashMap;

use super::sink::{Evidence, Sink};
use crate::graph::{Attribute, Graph, Network, NodeId};

const MOST_USED: usize = 6;
/// The commonest categories get a class each, and numbers are cut into so many by rank.
const CATEGORY_CLASSES: usize = 24;
const NUMBER_CLASSES: usize = 8;
/// An attribute is used only if links follow it by this many standard deviations more than chance would.
const LEAST_SURPRISE: f64 = 5.0;

/// One attribute, as numbers. A missing value is NaN, and has the last class.
#[derive(Clone)]
pub(in crate::predict::blend) struct Column {
    pub name: String,
    is_number: bool,
    /// By node: the number, or that of the category.
    values: Vec<f32>,
    /// By node: how rare its category is, as the log of 1 over its share of the link ends.
    rarity: Vec<f32>,
    classes: Vec<u8>,
}

fn rarity(link_ends: usize, graph: &Graph) -> f32 {
    (2.0 * graph.link_count() as f32 / (link_ends + 1) as f32).ln_1p()
}

impl Column {
    /// The attributes that the links of `network` plainly follow, the plainest first. So a useless one changes nothing.
    pub fn telling(network: &Network) -> Vec<Self> {
        let columns = network.attributes.iter().map(|attribute| Self::new(attribute, network.graph()));
        let mut columns: Vec<(f64, Self)> = columns
            .map(|column| (column.surprise(network.graph()), column))
            .filter(|(surprise, _)| *surprise > LEAST_SURPRISE)
            .collect();
        columns.sort_by(|a, b| b.0.total_cmp(&a.0));
        columns.into_iter().take(MOST_USED).map(|(_, column)| column).collect()
    }

    pub fn new(Attribute { name, values }: &Attribute, graph: &Graph) -> Self {
        let mut ends: HashMap<&str, usize> = HashMap::new();
        for (node, value) in graph.nodes().zip(values).filter(|(_, value)| !value.is_empty()) {
            *ends.entry(value).or_default() += graph.degree(node);
        }
        let number = |value: &str| value.parse::<f32>().ok().filter(|number| number.abs() < 1e18);
        // A few different numbers are codes.
        let is_number = ends.len() > NUMBER_CLASSES && ends.keys().all(|value| number(value).is_some());
        let mut categories: Vec<&str> = ends.keys().copied().collect();
        categories.sort_by_key(|&category| (std::cmp::Reverse(ends[category]), category));
        let places: HashMap<&str, usize> = categories.into_iter().zip(0..).collect();
        let coded =
            |value: &String| if is_number { number(value) } else { places.get(&**value).map(|&place| place as f32) };
        let rarity = |value: &String| ends.get(&**value).map_or(0.0, |&ends| rarity(ends, graph));
        let (rarity, values): (_, Vec<f32>) =
            values.iter().map(|value| (rarity(value), coded(value).unwrap_or(f32::NAN))).unzip();
        let mut sorted: Vec<f32> = values.iter().copied().filter(|value| is_number && !value.is_nan()).collect();
        sorted.sort_by(f32::total_cmp);
        let class = |&value: &f32| match value {
            _ if value.is_nan() => CATEGORY_CLASSES,
            _ if is_number => sorted.partition_point(|&other| other < value) * NUMBER_CLASSES / sorted.len(),
            _ => (value as usize).min(CATEGORY_CLASSES),
        } as u8;
        Self { name: name.clone(), is_number, classes: values.iter().map(class).collect(), values, rarity }
    }

    /// With the rarity of each category at an earlier state of the network.
    pub fn as_of(&self, graph: &Graph) -> Self {
        let (mut ends, category) = (HashMap::<u32, usize>::new(), |node: NodeId| self.values[node as usize].to_bits());
        graph.nodes().for_each(|node| *ends.entry(category(node)).or_default() += graph.degree(node));
        let of =
            |node: NodeId| if self.values[node as usize].is_nan() { 0.0 } else { rarity(ends[&category(node)], graph) };
        Self { rarity: graph.nodes().map(of).collect(), ..self.clone() }
    }

    /// For each two classes, the arcs from the one to the other, and how many the degrees alone would give.
    fn mixing(&self, graph: &Graph) -> Vec<[f64; 2]> {
        const WIDTH: usize = CATEGORY_CLASSES + 1;
        let (mut table, mut totals) = (vec![[0.0; 2]; WIDTH * WIDTH], [[0.0; WIDTH]; 2]);
        let is_ordered = graph.is_directed() || graph.is_two_mode();
        for (a, b) in graph.arcs().flat_map(|(a, b)| [Some((a, b)), (!is_ordered).then_some((b, a))]).flatten() {
            table[self.cell(a, b)][0] += 1.0;
            totals[0][usize::from(self.classes[a as usize])] += 1.0;
            totals[1][usize::from(self.classes[b as usize])] += 1.0;
        }
        let all: f64 = totals[0].iter().sum();
        table
            .iter_mut()
            .enumerate()
            .for_each(|(cell, counts)| counts[1] = totals[0][cell / WIDTH] * totals[1][cell % WIDTH] / all.max(1.0));
        table
    }

    #[inline(always)]
    fn cell(&self, a: NodeId, b: NodeId) -> usize {
        usize::from(self.classes[a as usize]) * (CATEGORY_CLASSES + 1) + usize::from(self.classes[b as usize])
    }

    /// By how many standard deviations the links depart from chance: between classes, or within the many small categories.
    fn surprise(&self, graph: &Graph) -> f64 {
        let cells: Vec<[f64; 2]> = self.mixing(graph).into_iter().filter(|&[_, expected]| expected >= 2.0).collect();
        let squares: f64 = cells.iter().map(|[seen, expected]| (seen - expected).powi(2) / expected).sum();
        // Without an order each link is counted twice, which doubles the variance.
        let between = (squares - cells.len() as f64) / (4.0 * cells.len().max(1) as f64).sqrt();
        let same = graph.links().filter(|&(a, b)| self.values[a as usize] == self.values[b as usize]).count() as f64;
        let share = |node: NodeId| {
            if self.values[node as usize].is_nan() {
                0.0
            } else {
                f64::from(self.rarity[node as usize]).exp_m1().recip()
            }
        };
        let expected: f64 = graph.links().map(|(a, b)| (share(a) + share(b)) / 2.0).sum();
        between.max((same - expected) / (expected + 2.0).sqrt())
    }

    /// The log of how many times more often each two classes link in `graph` than their degrees would have it.
    pub(super) fn affinities(&self, graph: &Graph) -> Vec<f32> {
        self.mixing(graph).into_iter().map(|[seen, expected]| ((seen + 2.0) / (expected + 2.0)).ln() as f32).collect()
    }

    #[inline(always)]
    pub(super) fn describe(&self, affinities: &[f32], [a, b]: [NodeId; 2], sink: &mut impl Sink) {
        let difference = (self.values[a as usize] - self.values[b as usize]).abs();
        let mut put = |name, value| sink.put(Evidence::Attributes, name, value);
        put("affinity of the classes", affinities[self.cell(a, b)]);
        put("the same value", if difference == 0.0 { self.rarity[a as usize] } else { 0.0 });
        if self.is_number {
            put("a number is missing", f32::from(difference.is_nan()));
            put("difference", if difference.is_nan() { 0.0 } else { difference });
        }
    }
}
