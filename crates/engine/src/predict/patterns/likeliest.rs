//! The likeliest kind of a link that is predicted without one.
//!
//! Three opinions are multiplied, as in naive Bayes: the kinds of the links that each end has, and the kinds of the
//! seen links that the same short patterns join.

use foldhash::{HashMap, HashSet};
use hyperlens_graph::random::mix;
use hyperlens_graph::{Kind, Link, LinkKinds, Network, NodeId, NodeKinds, Progress, Result, TypedLink, proceed};

use super::between::paths_between;
use super::steps::{Label, Labels, Steps};

const SAMPLED_LINKS: usize = 50_000;
/// The most steps that the search for one pair's patterns takes.
const MOST_WORK: usize = 1000;

/// How many links of each kind have been seen in some situation.
#[derive(Debug, Clone, Default)]
struct Counts(Vec<(Kind, f32)>);

impl Counts {
    /// The kinds must come in ascending order.
    fn add(&mut self, kind: Kind) {
        match self.0.last_mut().filter(|last| last.0 == kind) {
            Some(last) => last.1 += 1.0,
            None => self.0.push((kind, 1.0)),
        }
    }

    fn total(&self) -> f32 {
        self.0.iter().map(|own| own.1).sum()
    }

    fn of(&self, kind: Kind) -> f32 {
        self.0.binary_search_by_key(&kind, |own| own.0).map_or(0.0, |at| self.0[at].1)
    }
}

/// The kinds of a link's two ends.
type Ends = [Option<usize>; 2];

pub(in crate::predict) struct KindGuesser {
    steps: Steps,
    node_kinds: Option<NodeKinds>,
    /// The entry for two unknown kinds counts every link.
    by_node_kinds: HashMap<Ends, Counts>,
    by_pattern: HashMap<Labels, Counts>,
    /// The orders in which the data gives the ends of each kind.
    orders: HashSet<(Kind, Ends)>,
}

impl KindGuesser {
    pub fn new(network: &Network, kinds: &LinkKinds, progress: &dyn Progress) -> Result<Self> {
        let (steps, node_kinds) = (Steps::new(network.graph(), kinds, |_| true), network.node_kinds());
        let (by_node_kinds, by_pattern, orders) = Default::default();
        let mut guesser = Self { steps, node_kinds, by_node_kinds, by_pattern, orders };
        let stride = kinds.rows().len() / SAMPLED_LINKS + 1;
        for TypedLink { kind, link, .. } in kinds.links(network.graph()) {
            guesser.orders.insert((kind, guesser.ends(link)));
            let known_ends = Some(guesser.canonical_ends(link)).filter(|ends| *ends != [None; 2]);
            for ends in known_ends.into_iter().chain([[None; 2]]) {
                guesser.by_node_kinds.entry(ends).or_default().add(kind);
            }
            if (mix(link.0.into(), link.1.into()) as usize).is_multiple_of(stride) {
                proceed(progress)?;
                for labels in guesser.patterns(link) {
                    guesser.by_pattern.entry(labels).or_default().add(kind);
                }
            }
        }
        Ok(guesser)
    }

    fn ends(&self, (a, b): Link) -> Ends {
        [a, b].map(|node| self.node_kinds.as_ref()?.of(node))
    }

    /// Without directions, this is the same whichever end comes first.
    fn canonical_ends(&self, pair: Link) -> Ends {
        let [a, b] = self.ends(pair);
        if self.steps.is_directed { [a, b] } else { [a.min(b), a.max(b)] }
    }

    /// Turns a pair that has no direction so that it reads as the data's links do: a drug treats a disease.
    pub fn oriented(&self, kind: Kind, (a, b): Link) -> Link {
        let is_usual = |pair: Link| self.orders.contains(&(kind, self.ends(pair)));
        if self.steps.is_directed || is_usual((a, b)) || !is_usual((b, a)) { (a, b) } else { (b, a) }
    }

    /// The patterns of two links that join the pair, and the kinds of any link in the other direction.
    fn patterns(&self, pair: Link) -> Vec<Labels> {
        let mut found = Vec::new();
        paths_between(&self.steps, pair, 2, MOST_WORK, &mut |path| {
            let says_something = path.labels.len() > 1 || path.labels[0].is_against();
            found.extend(says_something.then(|| path.labels.canonical(self.steps.is_directed)));
        });
        found.sort_unstable();
        found.dedup();
        found
    }

    pub fn likeliest(&self, pair: Link) -> Option<Kind> {
        let usual = self.by_node_kinds.get(&self.canonical_ends(pair)).or(self.by_node_kinds.get(&[None; 2]))?;
        let known = self.patterns(pair).into_iter().filter_map(|labels| self.by_pattern.get(&labels));
        let (patterns, total) = (Vec::from_iter(known.map(|counts| (counts, counts.total()))), usual.total());
        let score = |&(kind, count): &(Kind, f32)| {
            let prior = count / total;
            // A node's share of that kind, times its number of links, which is the same for all kinds.
            let at_end = |node: NodeId, is_second: bool| {
                self.steps.fan(node, Label::new(kind, is_second && self.steps.is_directed)) as f32 + 0.5 * prior
            };
            // Squares let the patterns that are sure of a kind count most.
            let shares = patterns.iter().map(|(counts, total)| ((counts.of(kind) + prior) / (total + 1.0)).powi(2));
            let by_patterns = if patterns.is_empty() { prior } else { shares.sum::<f32>().sqrt() };
            (at_end(pair.0, false) * at_end(pair.1, true) * by_patterns.powi(2) / prior.powi(2), kind)
        };
        usual.0.iter().map(score).reduce(|best, next| if next.0 > best.0 { next } else { best }).map(|best| best.1)
    }
}
