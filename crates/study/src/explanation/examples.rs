//! Sentences that name the facts behind a prediction: which nodes like one end are linked with the other.

use std::collections::BTreeMap;

use hyperlens_engine::predict::{LookAlikes, Origin, Survey};
use hyperlens_graph::{Attribute, Form, Link, Network, NodeId, Similarity, counted, grouped};
use hyperlens_scene::text::{long_label, shortened};

/// A sentence about a node's nearest looks at this many of them.
const NEAREST: usize = 10;
/// Only facts that make a link at least this many times likelier are named.
const LEAST_LIFT: f64 = 1.3;

/// A sentence, and how telling it is.
type Example = (f64, String);

/// One end of a pair, whose look-alikes may be linked with the `other`.
struct End<'a> {
    network: &'a Network,
    node: NodeId,
    other: NodeId,
    is_source: bool,
    /// The share of all linked nodes of this kind that are linked with the other end.
    usual_share: f64,
}

/// The most telling sentence about each end that has one, and about any tags that the two share.
pub(super) fn of_facts(
    network: &Network,
    survey: &Survey,
    look_alikes: Option<&LookAlikes>,
    (a, b): Link,
) -> Vec<String> {
    let best_for = |end: End| {
        let of_fact = |origin: &Origin| match origin {
            Origin::Attributes(block) => end.by_terms(&network.attributes[block.start]),
            Origin::Similarity(place) => end.by_similarity(&network.similarities[*place]),
        };
        let named = survey.used().filter_map(|finding| of_fact(&finding.origin));
        named.chain(end.by_look_alikes(survey, look_alikes)).max_by(|x, y| x.0.total_cmp(&y.0))
    };
    let mut examples = Vec::from_iter(
        [End::new(network, a, b, true), End::new(network, b, a, false)].into_iter().filter_map(best_for),
    );
    examples.sort_by(|x, y| y.0.total_cmp(&x.0));
    examples.into_iter().map(|example| example.1).chain(shared_terms(network, survey, (a, b))).collect()
}

/// The attributes that are used, each by itself.
pub(super) fn used_attributes<'n>(network: &'n Network, survey: &Survey) -> impl Iterator<Item = &'n Attribute> {
    let blocks = survey.used().map(|finding| &network.attributes[finding.origin.attributes()]);
    blocks.filter(|block| block.len() == 1).flatten()
}

fn shared_terms(network: &Network, survey: &Survey, (a, b): Link) -> Option<String> {
    let mut listing = used_attributes(network, survey).filter(|own| matches!(own.form, Form::Tags(_) | Form::Text));
    listing.find_map(|attribute| {
        let [mut shared, of_other] = [a, b].map(|end| attribute.terms(end as usize));
        shared.retain(|term| of_other.contains(term));
        let shown = Vec::from_iter(shared.iter().take(4).map(|term| shortened(term, 24))).join(", ");
        let more = if shared.len() > 4 { format!(" and {} more", shared.len() - 4) } else { String::new() };
        (!shared.is_empty()).then(|| format!("In {}, both have {shown}{more}.", shortened(&attribute.name, 24)))
    })
}

impl<'a> End<'a> {
    fn new(network: &'a Network, node: NodeId, other: NodeId, is_source: bool) -> Self {
        let end = Self { network, node, other, is_source, usual_share: 0.0 };
        let [hits, all] = end.count(end.peers());
        Self { usual_share: hits as f64 / all.max(1) as f64, ..end }
    }

    fn is_peer(&self, node: NodeId) -> bool {
        let graph = self.network.graph();
        node != self.node && graph.degree(node) > 0 && graph.can_link(node, self.other)
    }

    /// The other linked nodes that could stand in this end's place.
    fn peers(&self) -> impl Iterator<Item = NodeId> {
        self.network.graph().nodes().filter(|&node| self.is_peer(node))
    }

    fn has_the_link(&self, peer: NodeId) -> bool {
        let (from, to) = if self.is_source { (peer, self.other) } else { (self.other, peer) };
        self.network.graph().has_arc(from, to)
    }

    /// How many of `peers` have the link, and how many there are.
    fn count(&self, peers: impl Iterator<Item = NodeId>) -> [usize; 2] {
        peers.fold([0, 0], |[hits, all], peer| [hits + usize::from(self.has_the_link(peer)), all + 1])
    }

    /// How telling it is that `hits` of `all` have the link. It favours a high share over a large number.
    fn strength(&self, [hits, all]: [usize; 2]) -> Option<f64> {
        let share = hits as f64 / (all + 1) as f64;
        (hits > 0 && share >= LEAST_LIFT * self.usual_share)
            .then(|| share * (hits as f64).sqrt() * (share / self.usual_share).ln())
    }

    fn name(&self, node: NodeId) -> String {
        long_label(self.network, node).into()
    }

    /// The end of a sentence about `count` peers.
    fn have_the_link(&self, count: usize) -> String {
        let verbs = match (self.network.graph().is_directed(), self.is_source) {
            (false, _) => ["is linked with", "are linked with"],
            (true, true) => ["links to", "link to"],
            (true, false) => ["is linked from", "are linked from"],
        };
        format!("{} {}", verbs[usize::from(count != 1)], self.name(self.other))
    }

    /// The category, tag or word of this end whose other holders most often have the link.
    fn by_terms(&self, attribute: &Attribute) -> Option<Example> {
        let own = attribute.terms(self.node as usize).into_iter().filter(|_| attribute.width() == 0);
        let mut counts: BTreeMap<_, [usize; 2]> = own.map(|term| (term, [0; 2])).collect();
        for peer in self.peers().take(if counts.is_empty() { 0 } else { usize::MAX }) {
            let terms = attribute.terms(peer as usize);
            for (_, [hits, all]) in counts.iter_mut().filter(|(term, _)| terms.contains(term)) {
                (*hits, *all) = (*hits + usize::from(self.has_the_link(peer)), *all + 1);
            }
        }
        let telling = counts.into_iter().filter_map(|(term, counts)| Some((self.strength(counts)?, term, counts)));
        let (strength, term, [hits, all]) = telling.max_by(|x, y| x.0.total_cmp(&y.0))?;
        let which = match (hits, all) {
            (_, 1) => "The one other node".into(),
            (2, 2) => "Both other nodes".into(),
            _ if hits == all => format!("All {} other nodes", grouped(all)),
            _ => format!("{} of the {} other nodes", grouped(hits), grouped(all)),
        };
        let (title, term) = (shortened(&attribute.name, 24), shortened(&term, 40));
        Some((strength, format!("{which} with {title} {term} {}.", self.have_the_link(hits))))
    }

    /// The nearest node by a given similarity that has the link.
    fn by_similarity(&self, similarity: &Similarity) -> Option<Example> {
        let nearest =
            || similarity.nearest[self.node as usize].iter().filter(|near| self.is_peer(near.0)).take(NEAREST);
        let &(peer, value) = nearest().find(|near| self.has_the_link(near.0))?;
        // Nodes that are equally close share a place.
        let place = nearest().take_while(|near| near.1 != value).count();
        let counts @ [hits, all] = self.count(nearest().map(|near| near.0));
        let strength = self.strength(counts).into_iter().chain(self.strength([1, place + 1])).reduce(f64::max)?;
        let side = self.network.side_names().map(|sides| sides[self.network.graph().side(self.node)]);
        let kind =
            side.filter(|side| !["left", "right"].contains(side)).map_or("node".into(), |side| shortened(side, 24));
        let rank =
            ["", "second ", "third ", "fourth ", "fifth ", "sixth ", "seventh ", "eighth ", "ninth ", "tenth "][place];
        let digits = (1.0 - value.abs().max(1e-6).log10().floor()).max(0.0) as usize;
        let closest =
            format!("The {rank}closest {kind} to {}, {} at {value:.digits$}", self.name(self.node), self.name(peer));
        let others = if hits > 1 { format!(" That holds for {hits} of its {all} closest.") } else { String::new() };
        // This names a node and a number, so it is preferred to the same finding among the look-alikes.
        Some((2.0 * strength, format!("{closest}, {}.{others}", self.have_the_link(1))))
    }

    /// The nodes that are most like this end in all facts together, which covers numbers and vectors.
    fn by_look_alikes(&self, survey: &Survey, look_alikes: Option<&LookAlikes>) -> Option<Example> {
        let nearest = Vec::from_iter(look_alikes?.of(self.node).filter(|&node| self.is_peer(node)).take(NEAREST));
        let counts @ [hits, all] = self.count(nearest.iter().copied());
        let (first, side) =
            (*nearest.iter().find(|&&peer| self.has_the_link(peer))?, self.network.graph().side(self.node));
        let mut facts =
            Vec::from_iter(survey.used().map(|finding| &finding.usage).filter(|usage| usage.weights[side] > 0.0));
        facts.sort_by(|x, y| y.weights[side].total_cmp(&x.weights[side]));
        let names = Vec::from_iter(facts.iter().take(3).map(|usage| shortened(&usage.name, 32))).join(", ");
        let (nodes, more) = (counted(all, "node"), if facts.len() > 3 { " and more" } else { "" });
        let which = format!("{hits} of the {nodes} most like {} in {names}{more}", self.name(self.node));
        let example = format!("{} {}", if hits > 1 { ", such as" } else { ":" }, self.name(first));
        // A category is easier to check than a mixture of facts, so it wins unless this is far more telling.
        Some((0.3 * self.strength(counts)?, format!("{which} {}{example}.", self.have_the_link(hits))))
    }
}
