//! Carries a study over to a new release of its network, and says what has changed.

use std::sync::Arc;

use hyperlens_engine::model::GivenSettings;
use hyperlens_engine::predict::{Prediction, Ranking};
use hyperlens_graph::{
    Clock, Error, Link, Network, NodeId, Part, Progress, Result, counted, flag_named, grouped, message, with,
};
use hyperlens_read::{Confirmations, KnownLinks, PreviousRelease, ReadOptions, same_nodes};
use hyperlens_scene::text::long_label;

use crate::annotations::{Annotations, Mark, Remark, Shortlist, expected_in_words};
use crate::input::{Input, Source};
use crate::listener::Listener;
use crate::project::Opened;
use crate::study::Study;

/// A sentence names this many nodes or pairs.
const NAMED: usize = 5;

impl Study {
    /// The study of the release at `source`, with this one's annotations, facts and settings, and a map that starts from
    /// this one's. The `settings` that are given replace the old ones.
    pub fn updated(&self, source: &Source, settings: &GivenSettings, listener: &dyn Listener) -> Result<Self> {
        let (old, origin) = (&self.opened.untested, &self.opened.origin);
        let quiet = &Part::new(listener, 0.0, 0.0);
        let (points, annotations) = (Some(self.map(quiet)?.points.clone()), self.completed_annotations(quiet)?);
        let previous = Some(PreviousRelease { name: origin.name.clone(), network: old.clone(), points });
        let given = with!(source.options.clone(), previous = previous);
        let (options, mut opened) = self.read_release(source, given, quiet)?;
        let mut carried = annotations.carried_over(old, &opened.untested);
        carried.shortlist.take_changes(&opened.untested, &Shortlist::default(), &opened.annotations.shortlist);
        // Results that come with the release are of pairs that the old one predicted.
        carried.shortlist = self.with_chances_for(carried.shortlist, quiet)?;
        opened.annotations = Arc::new(carried);
        let confirmations = self.whole().opened.confirmations.as_ref();
        let confirmations = confirmations.map(|known| Arc::new(carried_confirmations(known, old, &opened.untested)));
        opened.confirmations = opened.confirmations.or(confirmations);
        let opened = opened.clone().with_tests_of(&opened.annotations.shortlist);
        opened.tell(listener);
        let input = Input { source: Source { options, ..source.clone() }, ..Input::default() };
        let study = Self::new(input.with_settings(settings.over(*self.settings())?, &opened), opened.into())?;
        let kind = self.network().asked_kind().filter(|name| study.network().find_kind(name).is_ok());
        study.for_kind(kind)
    }

    /// Reads the release as the old one was read, as far as `given` leaves that open and the file allows it.
    fn read_release(
        &self,
        source: &Source,
        mut given: ReadOptions,
        progress: &dyn Progress,
    ) -> Result<(ReadOptions, Opened)> {
        let Network { graph, terms, .. } = &*self.opened.untested;
        let read = |options: ReadOptions| {
            let opened = Source { options: options.clone(), ..source.clone() }.open(None, progress);
            opened.map(|opened| (options, opened))
        };
        given.directed |= graph.is_directed();
        given.two_mode.get_or_insert(graph.is_two_mode());
        let mut inherited = given.clone().completed_by(&self.opened.origin.flags);
        // A project of format version 1 or 2 has kept no flags, but knows what its links mean.
        let named = |name: &String| Some(name.clone()).filter(|name| !name.is_empty());
        inherited.weight = inherited.weight.or_else(|| named(&terms.weight));
        inherited.types = inherited.types.or_else(|| named(&terms.kind));
        let mut found = match read(inherited.clone()) {
            Err(error @ Error::Input { .. }) if inherited != given && source.can_be_read_again() => {
                let (cause, mut found) = (error.message().without_flag_remedy(), read(given).map_err(|_| error)?);
                found
                    .1
                    .report
                    .warnings
                    .push(message!["the release is not read as the old one was, because of ", cause]);
                found
            }
            other => other?,
        };
        if graph.is_dated() && !matches!(terms.clock, Clock::Releases(_)) && found.0.time.is_none() {
            let time = found.1.report.likely_time.clone().filter(|_| source.can_be_read_again());
            match time.and_then(|column| read(with!(found.0.clone(), time = Some(column))).ok()) {
                Some(dated) => found = dated,
                None => {
                    found.1.report.warnings.push(message!["the release has no times, so all old links count as one \
                    release"; "if a column has them, name it with ", flag_named("time")])
                }
            }
        }
        Ok(found)
    }

    /// Sentences on what is new in this study's release, and on which of the `predictions` of `old` have come true.
    pub fn changes_since(&self, old: &Self, predictions: Option<&Ranking>) -> Vec<String> {
        let [before, now] = [old, self].map(|study| &*study.opened.untested);
        let (forward, backward) = (same_nodes(before, now), same_nodes(now, before));
        let kind = self.kind();
        let mut sentences = vec![
            came_and_went("Nodes", [lacking_nodes(now, &backward), lacking_nodes(before, &forward)]),
            came_and_went("Links", [lacking_links(now, before, &backward), lacking_links(before, now, &forward)]),
        ];
        let is_linked_now = |pair: Link| renamed(&forward, pair).is_some_and(|pair| now.has_link_of(kind, pair));
        if let Some(rows) = predictions.map(|ranking| &ranking.predictions).filter(|rows| !rows.is_empty()) {
            let pairs = rows.iter().map(|row: &Prediction| (row.source, row.target));
            let hits =
                Listed::of(pairs.filter(|&pair| is_linked_now(pair) && !before.has_link_of(old.kind(), pair)), before);
            let expected = rows.iter().filter_map(|row| row.probability).reduce(|a, b| a + b).map(expected_in_words);
            let expected = expected.map(|sum| format!(" About {sum} were expected to be real.")).unwrap_or_default();
            let (count, rows) = (grouped(hits.count), counted(rows.len(), "prediction"));
            sentences.push(format!("Of the {rows}, {count} came true{}.{expected}", hits.examples()));
        }
        let Annotations { shortlist, .. } = &*self.annotations;
        let was_linked = |pair: Link| renamed(&backward, pair).is_some_and(|pair| before.has_link_of(old.kind(), pair));
        let came_true = |is_meant: &dyn Fn(&Remark) -> bool| {
            let pairs = shortlist.remarks(now).filter(|(_, remark)| is_meant(remark)).map(|(pair, _)| pair);
            Listed::of(pairs.filter(|&pair| now.has_link_of(kind, pair) && !was_linked(pair)), now)
        };
        let is_starred = |remark: &Remark| remark.mark == Some(Mark::Starred);
        let (stars, hits) = (shortlist.0.values().filter(|remark| is_starred(remark)).count(), came_true(&is_starred));
        if stars > 0 {
            sentences.push(format!(
                "Of the {}, {} came true{}.",
                counted(stars, "star"),
                grouped(hits.count),
                hits.examples()
            ));
        }
        let asked = self.network().asked_kind();
        let denied = came_true(&|remark| remark.test_of(asked).is_some_and(|test| !test.is_found));
        if denied.count > 0 {
            let pairs = counted(denied.count, "pair");
            sentences.push(format!("The release links {pairs} that a test did not find{}.", denied.examples()));
        }
        let strays = Listed::named(shortlist.strays(now).map(|([a, b], _)| format!("{a} – {b}")));
        if strays.count > 0 {
            let pairs = counted(strays.count, "pair");
            sentences.push(format!("The shortlist keeps and flags {pairs} whose node is gone{}.", strays.examples()));
        }
        sentences
    }
}

fn renamed(same: &[Option<NodeId>], (a, b): Link) -> Option<Link> {
    same[a as usize].zip(same[b as usize])
}

fn carried_confirmations(known: &Confirmations, old: &Network, new: &Network) -> Confirmations {
    let same = same_nodes(old, new);
    let [links, non_links] =
        [&known.links, &known.refuted].map(|graph| graph.arcs().filter_map(|pair| renamed(&same, pair)).collect());
    let typed = |&(kind, pair): &_| Some((new.kinds.as_ref()?.find(old.kind_name(kind))?, renamed(&same, pair)?));
    let by_kind = known.by_kind.iter().filter_map(typed).collect();
    Confirmations::new(KnownLinks { title: known.title.clone(), links, by_kind, non_links }, new.graph())
}

/// Some nodes or pairs: how many there are, and the first few in words.
struct Listed {
    count: usize,
    first: Vec<String>,
}

impl Listed {
    fn named(mut names: impl Iterator<Item = String>) -> Self {
        let first = Vec::from_iter(names.by_ref().take(NAMED));
        Self { count: first.len() + names.count(), first }
    }

    fn of(mut pairs: impl Iterator<Item = Link>, network: &Network) -> Self {
        let words = |(a, b): Link| format!("{} – {}", long_label(network, a), long_label(network, b));
        let first = Vec::from_iter(pairs.by_ref().take(NAMED).map(words));
        Self { count: first.len() + pairs.count(), first }
    }

    /// The end of a sentence that has given the count.
    fn examples(&self) -> String {
        match (self.count, self.first.join(", ")) {
            _ if self.first.is_empty() => String::new(),
            (1..=NAMED, all) => format!(" ({all})"),
            (count, first) => format!(" ({first} and {} more)", grouped(count - NAMED)),
        }
    }
}

/// The nodes of `network` that have no `same` one in the other release, the best linked first.
fn lacking_nodes(network: &Network, same: &[Option<NodeId>]) -> Listed {
    let nodes = network.graph().nodes_by_degree().into_iter().filter(|&node| same[node as usize].is_none());
    Listed::named(nodes.map(|node| long_label(network, node).into()))
}

/// The links of `network`, each once for each of its kinds, that `other` lacks. They are only counted.
fn lacking_links(network: &Network, other: &Network, same: &[Option<NodeId>]) -> Listed {
    let has = |kind, link: Link| renamed(same, link).is_some_and(|link| other.has_link_of(kind, link));
    let count = match network.kinds.as_ref().zip(other.kinds.as_ref()) {
        Some((own, theirs)) => {
            let same_kinds = Vec::from_iter(own.names.iter().map(|name| theirs.find(name)));
            let stays = |kind: Option<_>, link| kind.is_some() && has(kind, link);
            own.links(network.graph()).filter(|row| !stays(same_kinds[usize::from(row.kind)], row.link)).count()
        }
        None => network.graph().arcs().filter(|&link| !has(None, link)).count(),
    };
    Listed { count, first: Vec::new() }
}

fn came_and_went(what: &str, [came, went]: [Listed; 2]) -> String {
    format!(
        "{what}: {} came{}, and {} went{}.",
        grouped(came.count),
        came.examples(),
        grouped(went.count),
        went.examples()
    )
}
