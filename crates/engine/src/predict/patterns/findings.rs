//! The patterns and paths that users are shown.

use foldhash::HashMap;
use hyperlens_graph::{Kind, Link, NodeId};

use super::TypedPaths;
use super::between::{Path, paths_between};
use super::steps::{Labels, MAX_LENGTH};

/// The most steps that the search for one pair's paths takes.
const MOST_WORK: usize = 2_000_000;
/// A pattern must join this many links, and make one this many times likelier, to be worth showing.
const LEAST_LINKS: f64 = 2.0;
const LEAST_LIFT: f64 = 1.5;

/// One link of a pattern.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct PatternStep {
    pub kind: Kind,
    /// Whether the pattern follows a directed link from its second end to its first.
    pub is_against: bool,
}

/// A sequence of kinds of link, with its record.
#[derive(Debug, Clone, PartialEq)]
pub struct Pattern {
    pub steps: Vec<PatternStep>,
    /// The nodes of a path that has it, from the first end of a link to the second.
    pub nodes: Vec<NodeId>,
    /// How many pairs it joins, and how many of those have the asked kind. On a large network these are estimates.
    pub pairs: f64,
    pub links: f64,
    /// How many times likelier such a pair is to have that kind than any pair that could.
    pub lift: f64,
}

impl Pattern {
    pub fn share(&self) -> f64 {
        self.links / self.pairs
    }

    /// The lower end of Wilson's interval for the share. It keeps a pattern of a few lucky pairs from the top.
    fn sure_share(&self) -> f64 {
        const Z: f64 = 3.0;
        let spread = Z * (self.links * (1.0 - self.share()) + Z * Z / 4.0).sqrt();
        (self.links + Z * Z / 2.0 - spread) / (self.pairs + Z * Z)
    }
}

/// A pattern that joins one pair. Its nodes are those of its strongest path between the two.
#[derive(Debug, Clone, PartialEq)]
pub struct TypedPath {
    pub pattern: Pattern,
    /// How many paths of that pattern join the pair.
    pub count: usize,
}

impl TypedPaths {
    /// The pattern numbered `number` as `path` has it. `None` if it is not worth showing, or has a step of any kind.
    fn shown(&self, number: usize, path: &Path) -> Option<Pattern> {
        let (record, base) = (&self.records[number], f64::from(self.base_odds / (1.0 + self.base_odds)));
        let lift = record.links / record.pairs / base;
        self.mined.patterns[number].0.iter().try_for_each(|label| label.kind().map(drop))?;
        let steps = path
            .labels
            .iter()
            .filter_map(|label| Some(PatternStep { kind: label.kind()?, is_against: label.is_against() }));
        let pattern = Pattern {
            steps: steps.collect(),
            nodes: path.nodes().to_vec(),
            pairs: record.pairs,
            links: record.links,
            lift,
        };
        (record.links >= LEAST_LINKS && lift >= LEAST_LIFT).then_some(pattern)
    }

    /// The patterns that predict the asked kind, the surest first. `oriented` gives a pair as it is written.
    pub fn patterns(&self, oriented: impl Fn(Link) -> Link) -> Vec<Pattern> {
        let shown = |(number, (_, path)): (usize, &(Labels, Path))| {
            let ends = (path.nodes()[0], path.nodes()[path.labels.len()]);
            self.shown(number, &if oriented(ends) == ends { *path } else { path.reversed(self.steps.is_directed) })
        };
        let mut patterns: Vec<Pattern> = self.mined.patterns.iter().enumerate().filter_map(shown).collect();
        patterns.sort_by(|a, b| b.sure_share().total_cmp(&a.sure_share()));
        patterns
    }

    /// The patterns that join `pair`, other than its own link, with the one that speaks most for it first.
    pub fn paths(&self, pair: Link) -> Vec<TypedPath> {
        let numbers: HashMap<Labels, usize> = self.mined.patterns.iter().map(|own| own.0).zip(0..).collect();
        // By pattern: how many paths it has, and the strongest.
        let mut found: Vec<Option<(usize, f64, Path)>> = vec![None; numbers.len()];
        paths_between(&self.steps, pair, MAX_LENGTH, MOST_WORK, &mut |path| {
            let Some(&number) = numbers.get(&path.labels.canonical(self.steps.is_directed)) else { return };
            let strength = path.nodes().iter().map(|&node| self.steps.degree(node) as f64).product::<f64>().recip();
            let best = found[number].get_or_insert((0, strength, *path));
            *best = if strength > best.1 { (best.0 + 1, strength, *path) } else { (best.0 + 1, best.1, best.2) };
        });
        let shown = |(number, found): (usize, &Option<(usize, f64, Path)>)| {
            let (count, _, path) = found.as_ref()?;
            Some(TypedPath { pattern: self.shown(number, path)?, count: *count })
        };
        let mut paths: Vec<TypedPath> = found.iter().enumerate().filter_map(shown).collect();
        // A longer path is harder to follow, so it must have a clearly better record to come first.
        let merit = |own: &TypedPath| own.pattern.sure_share() / own.pattern.steps.len().pow(2) as f64;
        paths.sort_by(|a, b| merit(b).total_cmp(&merit(a)));
        paths
    }
}
