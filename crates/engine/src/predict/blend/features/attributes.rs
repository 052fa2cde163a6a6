//! The nodes' own attributes: the same category, the difference of two numbers, and how often two classes link.

use std::collections::HashMap;

use hyperlens_graph::{Attribute, Form, Graph, Network, NodeId};

use super::sink::{Evidence, Sink};

const MAX_ATTRIBUTES: usize = 6;
/// The number of classes: one for each of the commonest categories, or equal quantiles of a number.
const CATEGORY_CLASSES: usize = 24;
const NUMBER_CLASSES: usize = 8;
/// An attribute is compared only if links follow it by this many standard deviations more than chance would.
const MIN_Z_SCORE: f64 = 5.0;

/// One attribute, as numbers. A missing value is NaN, and has the last class.
#[derive(Clone)]
pub(in crate::predict::blend) struct Column {
    pub name: String,
    is_number: bool,
    /// By node: the numeric value, or the index of the category.
    values: Vec<f32>,
    /// By node: how rare its category is, as the log of 1 over its share of the link ends.
    rarity: Vec<f32>,
    classes: Vec<u8>,
}

fn rarity(link_ends: usize, graph: &Graph) -> f32 {
    (2.0 * graph.link_count() as f32 / (link_ends + 1) as f32).ln_1p()
}

/// Those of the attributes at `places` whose values at the two ends clearly go together, the clearest first.
pub(in crate::predict) fn worth_comparing(network: &Network, places: impl Iterator<Item = usize>) -> Vec<usize> {
    let z_score =
        |place: usize| (Column::new(&network.attributes[place], network.graph()).z_score(network.graph()), place);
    let plain = places.filter(|&place| matches!(network.attributes[place].form, Form::Number | Form::Category));
    let mut places: Vec<(f64, usize)> = plain.map(z_score).filter(|(z_score, _)| *z_score > MIN_Z_SCORE).collect();
    places.sort_by(|a, b| b.0.total_cmp(&a.0));
    places.into_iter().take(MAX_ATTRIBUTES).map(|(_, place)| place).collect()
}

impl Column {
    pub fn new(Attribute { name, values, numbers, .. }: &Attribute, graph: &Graph) -> Self {
        let mut ends: HashMap<&str, usize> = HashMap::new();
        for (node, value) in graph.nodes().zip(values).filter(|(_, value)| !value.is_empty()) {
            *ends.entry(value).or_default() += graph.degree(node);
        }
        // A column of only a few different numbers holds codes, and the squares of huge numbers would overflow.
        let are_usable = |numbers: &&Vec<Option<f64>>| numbers.iter().flatten().all(|number| number.abs() < 1e18);
        let numbers = numbers.as_ref().filter(|_| ends.len() > NUMBER_CLASSES).filter(are_usable);
        let is_number = numbers.is_some();
        let mut categories: Vec<&str> = ends.keys().copied().collect();
        categories.sort_by_key(|&category| (std::cmp::Reverse(ends[category]), category));
        let places: HashMap<&str, usize> = categories.into_iter().zip(0..).collect();
        let coded = |node: usize| match numbers {
            Some(numbers) => numbers[node].map(|number| number as f32),
            None => places.get(&*values[node]).map(|&place| place as f32),
        };
        let rarity = |value: &String| ends.get(&**value).map_or(0.0, |&ends| rarity(ends, graph));
        let (rarity, values): (_, Vec<f32>) =
            values.iter().enumerate().map(|(node, value)| (rarity(value), coded(node).unwrap_or(f32::NAN))).unzip();
        let mut sorted: Vec<f32> = values.iter().copied().filter(|value| is_number && !value.is_nan()).collect();
        sorted.sort_by(f32::total_cmp);
        let class = |&value: &f32| match value {
            _ if value.is_nan() => CATEGORY_CLASSES,
            _ if is_number => sorted.partition_point(|&other| other < value) * NUMBER_CLASSES / sorted.len(),
            _ => (value as usize).min(CATEGORY_CLASSES),
        } as u8;
        Self { name: name.clone(), is_number, classes: values.iter().map(class).collect(), values, rarity }
    }

    /// This column, with the rarities that its categories have in `graph`, an earlier state of the network.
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
        for (cell, [_, expected]) in table.iter_mut().enumerate() {
            *expected = totals[0][cell / WIDTH] * totals[1][cell % WIDTH] / all.max(1.0);
        }
        table
    }

    #[inline(always)]
    fn cell(&self, a: NodeId, b: NodeId) -> usize {
        usize::from(self.classes[a as usize]) * (CATEGORY_CLASSES + 1) + usize::from(self.classes[b as usize])
    }

    /// The z-score of the links' departure from chance, either between classes or within the many small categories.
    fn z_score(&self, graph: &Graph) -> f64 {
        let cells: Vec<[f64; 2]> = self.mixing(graph).into_iter().filter(|&[_, expected]| expected >= 2.0).collect();
        let squares: f64 = cells.iter().map(|[seen, expected]| (seen - expected).powi(2) / expected).sum();
        // Without an order each link is counted twice, which doubles the variance.
        let between = (squares - cells.len() as f64) / (4.0 * cells.len().max(1) as f64).sqrt();
        let same = graph.links().filter(|&(a, b)| self.values[a as usize] == self.values[b as usize]).count() as f64;
        let share = |node: NodeId| {
            let (value, rarity) = (self.values[node as usize], f64::from(self.rarity[node as usize]));
            if value.is_nan() { 0.0 } else { rarity.exp_m1().recip() }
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
