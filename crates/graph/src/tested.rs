//! What the results of tests make of a network.
//!
//! A pair that was found becomes a link. One that was not found is *refuted*: it is known to be no link, so it is no
//! longer open. Rankings then need no case for either.

use std::sync::Arc;

use crate::{Graph, Kind, Link, Network};

/// The result of testing one pair.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Outcome {
    pub link: Link,
    /// The kind of link that was looked for. `None` stands for any.
    pub kind: Option<Kind>,
    pub is_found: bool,
}

/// The tests that a network has taken in.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Tested {
    pub outcomes: Vec<Outcome>,
    /// The arcs that only a test has found, as [`Graph::canonical`] pairs in order.
    pub new_arcs: Vec<Link>,
}

impl Tested {
    /// Whether only a test has found this arc of `graph`.
    pub fn has_added(&self, graph: &Graph, arc: Link) -> bool {
        self.new_arcs.binary_search(&graph.canonical(arc)).is_ok()
    }

    /// The pairs that were not found to have `kind`, or with `None` whichever kind was looked for.
    pub(crate) fn refuted(&self, kind: Option<Kind>) -> impl Iterator<Item = Link> {
        let applies = move |outcome: &&Outcome| outcome.kind.zip(kind).is_none_or(|(own, asked)| own == asked);
        self.outcomes.iter().filter(|outcome| !outcome.is_found).filter(applies).map(|outcome| outcome.link)
    }
}

#[doc(hidden)]
impl Network {
    /// Whether the pair has a link of `kind`, or with `None` of any kind.
    pub fn has_link_of(&self, kind: Option<Kind>, link @ (a, b): Link) -> bool {
        let of_kind = |(kinds, kind): (&Arc<crate::LinkKinds>, _)| kinds.as_given(kind, &self.graph, link).is_some();
        self.kinds.as_ref().zip(kind).map_or_else(|| self.graph.has_arc(a, b), of_kind)
    }

    /// This network, which has had no test, after these. A link that it has stays, even if a test did not find it.
    pub fn with_outcomes(&self, outcomes: Vec<Outcome>) -> Self {
        let is_news = |outcome: &&Outcome| outcome.is_found && !self.has_link_of(outcome.kind, outcome.link);
        let found: Vec<_> = outcomes.iter().filter(is_news).map(|outcome| (outcome.kind, outcome.link)).collect();
        let absent = found.iter().map(|own| self.graph.canonical(own.1)).filter(|&(a, b)| !self.graph.has_arc(a, b));
        let mut new_arcs: Vec<Link> = absent.collect();
        new_arcs.sort_unstable();
        new_arcs.dedup();
        let mut network = self.clone();
        network.graph = self.graph.with_more(None, &new_arcs).into();
        network.kinds = self.kinds.as_ref().map(|kinds| Arc::new(kinds.with_more(&found, &network.graph)));
        network.apply_node_kinds();
        network.tested = Arc::new(Tested { outcomes, new_arcs });
        network.graph = Arc::unwrap_or_clone(network.graph).with_refuted(network.tested.refuted(None)).into();
        network
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_result_closes_its_pair_only_for_its_own_kind() {
        let kinds = [((0, 1), "binds"), ((1, 2), "binds"), ((2, 3), "binds"), ((0, 3), "blocks"), ((1, 4), "blocks")];
        let plain = Network::numbered(Graph::from_links(5, &kinds.map(|own| own.0))).with_kinds(&kinds).unwrap();
        let outcome = |link, kind, is_found| Outcome { link, kind, is_found };
        let outcomes = vec![
            outcome((2, 0), Some(1), true),
            outcome((0, 1), Some(1), true),
            outcome((3, 1), Some(0), false),
            outcome((2, 4), None, false),
            outcome((1, 2), None, false),
        ];
        let tested = plain.with_outcomes(outcomes);
        let [binds, blocks] = ["binds", "blocks"].map(|kind| tested.of_kind(kind).unwrap().graph);
        assert_eq!((&tested.tested.new_arcs[..], tested.graph().refuted()), (&[(0, 2)][..], &[(1, 3), (2, 4)][..]));
        assert_eq!(tested.graph().open_pair_count(), plain.graph().open_pair_count() - 3);
        assert!(blocks.has_arc(0, 2) && blocks.has_arc(0, 1) && binds.is_open((0, 2)) && binds.has_arc(1, 2));
        assert!(!binds.is_open((1, 3)) && blocks.is_open((1, 3)) && !blocks.is_open((4, 2)));
        assert!(!tested.graph().subgraph(&[4, 0, 2]).is_open((0, 2)));
    }
}
