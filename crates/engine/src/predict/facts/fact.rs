//! One source of likeness among nodes: an attribute, a block of numeric columns, or a given similarity.

use std::borrow::Cow;
use std::ops::Range;

use foldhash::HashMap;
use hyperlens_graph::{Attribute, Form, Network, NodeId, Similarity};

use super::sparse::{Entry, SparseRows, normalised};
use crate::embed::lanes::dot;

/// A number is spread over the two nearest of this many quantiles, from about 1% to 99%. They are evenly spaced in
/// their log-odds, since the few greatest values often matter most.
const KNOTS: u32 = 7;
/// This many numeric columns in a row form a vector whatever their titles. From this width, only its direction counts.
const WIDE: usize = 8;
/// The columns of a vector are also facts by themselves if their titles have no common stem, up to this many.
const MOST_SINGLE_COLUMNS: usize = 32;

/// Where in the network a fact is.
#[derive(Debug, Clone, PartialEq)]
pub enum Origin {
    /// One attribute, or several that form a vector.
    Attributes(Range<usize>),
    Similarity(usize),
}

/// How alike any two nodes are in one respect.
pub(super) enum Fact<'a> {
    /// Categories, tags, words or quantiles, as rows of length 1.
    Terms(SparseRows),
    Vectors(Vectors),
    Given(&'a Similarity),
}

pub(super) struct Vectors {
    width: usize,
    /// The centred vector of one node after another.
    numbers: Vec<f32>,
    is_known: Vec<bool>,
}

/// What the titles of one vector's columns share, as `PC1` and `PC2` do, or a latitude and a longitude.
fn stem(title: &str) -> Option<String> {
    let title = title.to_lowercase();
    let letters = title.trim_end_matches(|letter: char| letter.is_ascii_digit());
    let place = ["latitude", "longitude", "lat", "long", "lon", "lng"].iter().find_map(|end| title.strip_suffix(end));
    match place {
        Some(start) => Some(format!("{start} place")),
        None if ["x", "y", "z"].contains(&letters) && letters == title => Some(" place".into()),
        None => (letters != title).then(|| letters.into()),
    }
}

/// Whether the two may be columns of one vector: both hold numbers, mostly for the same nodes.
fn go_together(one: &Attribute, other: &Attribute) -> bool {
    let Some((one, other)) = one.numbers.as_ref().zip(other.numbers.as_ref()) else { return false };
    let count =
        |test: fn(bool, bool) -> bool| one.iter().zip(other).filter(|(a, b)| test(a.is_some(), b.is_some())).count();
    2 * count(|a, b| a && b) > count(|a, b| a || b)
}

impl Origin {
    /// Every fact of `network`.
    pub(super) fn all(network: &Network) -> Vec<Self> {
        let attributes = &network.attributes;
        let (mut stemmed, mut start) = (Vec::new(), 0);
        let are_siblings = |a: &Attribute, b: &Attribute| {
            stem(&a.name).is_some_and(|own| Some(own) == stem(&b.name)) && go_together(a, b)
        };
        for block in attributes.chunk_by(are_siblings) {
            stemmed.push(start..start + block.len());
            start += block.len();
        }
        let are_in_a_run = |a: &Range<usize>, b: &Range<usize>| {
            a.len() == 1 && b.len() == 1 && go_together(&attributes[a.start], &attributes[b.start])
        };
        let mut blocks = Vec::new();
        for run in stemmed.chunk_by(are_in_a_run) {
            blocks.extend(run.iter().filter(|_| run.len() <= MOST_SINGLE_COLUMNS).cloned());
            blocks.extend((run.len() >= WIDE).then(|| run[0].start..run[0].start + run.len()));
        }
        blocks.into_iter().map(Self::Attributes).chain((0..network.similarities.len()).map(Self::Similarity)).collect()
    }

    /// The places of its attributes. A similarity has none.
    pub fn attributes(&self) -> Range<usize> {
        if let Self::Attributes(block) = self { block.clone() } else { 0..0 }
    }

    /// What users and projects call the fact.
    pub fn name(&self, network: &Network) -> String {
        match self {
            Self::Similarity(place) => network.similarities[*place].name.clone(),
            Self::Attributes(block) => match &network.attributes[block.clone()] {
                [first, second] => format!("{} and {}", first.name, second.name),
                [first, .., last] => format!("{} to {}", first.name, last.name),
                single => single[0].name.clone(),
            },
        }
    }

    pub(super) fn fact<'a>(&self, network: &'a Network) -> Fact<'a> {
        match self {
            Self::Similarity(place) => Fact::Given(&network.similarities[*place]),
            Self::Attributes(block) => match &network.attributes[block.clone()] {
                [Attribute { numbers: Some(numbers), .. }] => Fact::Terms(quantile_terms(numbers)),
                [single] if !matches!(single.form, Form::Vector(_)) => Fact::Terms(weighted_terms(single)),
                columns => Fact::Vectors(Vectors::new(columns)),
            },
        }
    }
}

impl Fact<'_> {
    /// Whether the fact can liken `node` to any other.
    pub fn covers(&self, node: NodeId) -> bool {
        match self {
            Self::Terms(terms) => !terms.row(node).is_empty(),
            Self::Vectors(vectors) => vectors.is_known[node as usize],
            Self::Given(similarity) => !similarity.nearest[node as usize].is_empty(),
        }
    }

    /// How alike the two nodes are, from 0 to 1.
    pub fn between(&self, a: NodeId, b: NodeId) -> f32 {
        match self {
            Self::Terms(terms) => terms.dot(a, b),
            Self::Vectors(vectors) => vectors.between(a, b),
            Self::Given(similarity) => {
                // A pair that was not kept is somewhat less alike than the last that each of its nodes did keep.
                let cut = |node: NodeId| {
                    let kept = &similarity.nearest[node as usize];
                    kept.last()
                        .filter(|_| 2 * kept.len() > Similarity::KEPT)
                        .map_or(0.0, |last| similarity.likeness(last.1))
                };
                similarity.between(a, b).map_or_else(|| 0.8 * cut(a).min(cut(b)), |value| similarity.likeness(value))
            }
        }
    }
}

/// Each node's terms, weighted by their rarity (tf-idf). A term that only one node has can liken it to none.
fn weighted_terms(attribute: &Attribute) -> SparseRows {
    let (mut numbers, mut holders) = (HashMap::<Cow<str>, u32>::default(), Vec::<u32>::new());
    let numbered = |node: usize| {
        let number = |term| {
            let next = numbers.len() as u32;
            *numbers.entry(term).or_insert(next)
        };
        let mut row: Vec<u32> = attribute.terms(node).into_iter().map(number).collect();
        row.sort_unstable();
        row.dedup();
        holders.resize(numbers.len(), 0);
        row.iter().for_each(|&term| holders[term as usize] += 1);
        row.into_iter().map(|term| (term, 1.0))
    };
    let plain: SparseRows = (0..attribute.values.len()).map(numbered).collect();
    let described = attribute.values.iter().filter(|value| !value.is_empty()).count() as f32;
    let weighted = |node: u32| {
        let shared = plain.row(node).iter().filter(|entry| holders[entry.0 as usize] > 1);
        normalised(shared.map(|&(term, _)| (term, ((described + 1.0) / holders[term as usize] as f32).ln())).collect())
    };
    (0..attribute.values.len() as u32).map(weighted).collect()
}

/// Each number as its two nearest quantiles. Whole numbers that recur may be codes, so each is also a term of its own.
fn quantile_terms(numbers: &[Option<f64>]) -> SparseRows {
    let mut sorted: Vec<f64> = numbers.iter().flatten().copied().collect();
    sorted.sort_unstable_by(f64::total_cmp);
    let mut distinct = sorted.clone();
    distinct.dedup();
    let may_be_codes = 4 * distinct.len() <= sorted.len() && distinct.iter().all(|number| number.fract() == 0.0);
    let row = |number: f64| -> Vec<Entry> {
        let ranks = sorted.partition_point(|&other| other < number) + sorted.partition_point(|&other| other <= number);
        let quantile = ranks as f32 / (2 * sorted.len()) as f32;
        let place = (KNOTS - 1) as f32 * ((quantile / (1.0 - quantile)).ln() / 9.0 + 0.5).clamp(0.0, 0.999);
        let knots = [(place as u32, 1.0 - place.fract()), (place as u32 + 1, place.fract())];
        let code = may_be_codes.then(|| (KNOTS + 1 + distinct.partition_point(|&other| other < number) as u32, 1.0));
        normalised(knots.into_iter().chain(code).collect())
    };
    numbers.iter().map(|number| number.map(row).unwrap_or_default()).collect()
}

impl Vectors {
    fn new(columns: &[Attribute]) -> Self {
        let (nodes, width) = (columns[0].values.len(), columns.iter().map(Attribute::width).sum::<usize>());
        let mut numbers = Vec::with_capacity(nodes * width);
        for node in 0..nodes {
            for column in columns {
                let own = column.vector(node).unwrap_or_else(|| vec![f64::NAN; column.width()]);
                numbers.extend(own.into_iter().map(|number| number.clamp(-1e18, 1e18) as f32));
            }
        }
        let is_known: Vec<bool> = numbers.chunks(width).map(|own| own.iter().any(|number| !number.is_nan())).collect();
        // For each column: how many numbers it has, their sum, and the sum of their squares.
        let mut sums = vec![[0.0f64; 3]; width];
        for (at, &number) in numbers.iter().enumerate().filter(|(_, number)| !number.is_nan()) {
            let ([count, sum, squares], number) = (&mut sums[at % width], f64::from(number));
            (*count, *sum, *squares) = (*count + 1.0, *sum + number, *squares + number * number);
        }
        let moments =
            |&[count, sum, squares]: &[f64; 3]| [sum / count, (squares / count - (sum / count).powi(2)).max(0.0)];
        let moments: Vec<[f64; 2]> = sums.iter().map(moments).collect();
        // Columns with a common stem are in one unit, and all others are standardised one by one.
        let are_in_one_unit = columns.len() == 1
            || columns
                .iter()
                .all(|column| stem(&column.name) == stem(&columns[0].name) && stem(&column.name).is_some());
        let total: f64 = moments.iter().map(|[_, variance]| variance).filter(|variance| !variance.is_nan()).sum();
        for (at, number) in numbers.iter_mut().enumerate() {
            let [mean, variance] = moments[at % width];
            let spread = if are_in_one_unit { total } else { variance * width as f64 }.sqrt();
            *number =
                if number.is_nan() || spread == 0.0 { 0.0 } else { ((f64::from(*number) - mean) / spread) as f32 };
        }
        for own in numbers.chunks_mut(width).filter(|_| width >= WIDE) {
            let length = dot(own, own).sqrt().max(1e-9);
            own.iter_mut().for_each(|number| *number /= length);
        }
        Self { width, numbers, is_known }
    }

    pub fn of(&self, node: NodeId) -> &[f32] {
        &self.numbers[node as usize * self.width..][..self.width]
    }

    /// The cosine of wide vectors. For narrow ones, such as places, the likeness falls with the distance.
    fn between(&self, a: NodeId, b: NodeId) -> f32 {
        let (own, other) = (self.of(a), self.of(b));
        match self.is_known[a as usize] && self.is_known[b as usize] {
            false => 0.0,
            true if self.width >= WIDE => dot(own, other).max(0.0),
            true => 1.0 / (1.0 + 3.0 * own.iter().zip(other).map(|(a, b)| (a - b).powi(2)).sum::<f32>().sqrt()),
        }
    }
}
