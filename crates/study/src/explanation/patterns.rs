//! Puts paths over several kinds of link into words, each with the record of its pattern.

use std::fmt::{self, Display, Formatter};

use hyperlens_engine::predict::{Pattern, PatternStep, TypedPath};
use hyperlens_graph::{Network, NodeId, Progress, Result, counted, grouped};
use hyperlens_scene::text::{long_label, shortened};

use crate::study::Study;

const LONGEST_KIND: usize = 32;

/// A pattern that predicts one kind of link.
#[derive(Debug, Clone, PartialEq)]
pub struct PatternRow {
    /// Such as `Compound –binds– Gene –associates– Disease`.
    pub words: String,
    /// A link of the network that it joins, with the path.
    pub example: String,
    pub pattern: Pattern,
}

impl Display for PatternRow {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        write!(out, "{}: {} have the link.", self.words, record(&self.pattern))
    }
}

/// The patterns that predict the kind of `study`, the surest first. There are none unless it is about one kind.
pub fn best_patterns(study: &Study, progress: &dyn Progress) -> Result<Vec<PatternRow>> {
    let (network, node_kinds) = (study.network(), study.network().node_kinds());
    let Some(paths) = study.analysis.typed_paths(progress)? else { return Ok(Vec::new()) };
    let row = |pattern: Pattern| {
        let stand_in = |place: usize| match node_kinds.as_ref().and_then(|kinds| kinds.name_of(pattern.nodes[place])) {
            Some(kind) => shortened(kind, LONGEST_KIND).into(),
            None if place == pattern.steps.len() => "B".into(),
            None => ["A", "x", "y", "z", "w"][place].into(),
        };
        PatternRow { words: chain(network, &pattern, stand_in), example: spelled(network, &pattern), pattern }
    };
    Ok(paths.patterns(|pair| network.graph().oriented(pair)).into_iter().map(row).collect())
}

/// The pattern's path, by the names of its nodes.
pub(super) fn spelled(network: &Network, pattern: &Pattern) -> String {
    chain(network, pattern, |place| long_label(network, pattern.nodes[place]).into())
}

/// The kinds of a pattern's links, between what `name` calls the node at each place.
fn chain(network: &Network, pattern: &Pattern, name: impl Fn(usize) -> String) -> String {
    let step = |(place, step): (usize, &PatternStep)| {
        let (before, after) = match (network.graph().is_directed(), step.is_against) {
            (false, _) => ('–', '–'),
            (_, false) => ('–', '→'),
            (_, true) => ('←', '–'),
        };
        format!(" {before}{}{after} {}", kind_of(network, step), name(place + 1))
    };
    name(0) + &String::from_iter(pattern.steps.iter().enumerate().map(step))
}

fn kind_of(network: &Network, step: &PatternStep) -> String {
    shortened(network.kind_name(step.kind), LONGEST_KIND).into()
}

/// Such as "18% of the 1,204 pairs".
pub(super) fn record(pattern: &Pattern) -> String {
    let percent = 100.0 * pattern.share();
    let digits = if percent < 0.95 { (-percent.log10().floor()) as usize } else { 0 };
    format!("{percent:.digits$}% of the {} pairs", grouped(pattern.pairs.round() as usize))
}

/// Whether a kind's name can stand between two nodes in a sentence, as "binds" or "is part of" can.
fn is_a_verb(kind: &str) -> bool {
    let first = kind.split([' ', '_']).next().unwrap_or_default();
    first.chars().all(char::is_lowercase) && first.ends_with('s') && !first.ends_with("ss")
}

/// A sentence on one path and its record. `whole` has the links of all kinds.
pub(super) fn sentence(whole: &Network, asked: &str, TypedPath { pattern, count }: &TypedPath) -> String {
    let clause = |(step, ends): (&PatternStep, &[NodeId])| {
        let pair = if step.is_against { (ends[1], ends[0]) } else { (ends[0], ends[1]) };
        let ((a, b), verb) = (whole.kinds.as_ref()?.as_given(step.kind, whole.graph(), pair)?, kind_of(whole, step));
        is_a_verb(&verb)
            .then(|| format!("{} {} {}", long_label(whole, a), verb.replace('_', " "), long_label(whole, b)))
    };
    let clauses: Option<Vec<String>> = pattern.steps.iter().zip(pattern.nodes.windows(2)).map(clause).collect();
    let path = match clauses.as_deref() {
        Some([only]) => only.clone(),
        Some([some @ .., last]) => format!("{}, and {last}", some.join(", ")),
        _ => spelled(whole, pattern),
    };
    let more = if *count > 1 { format!(" ({} like it)", counted(count - 1, "more path")) } else { String::new() };
    format!("{path}{more}; {} joined that way have the link “{}”.", record(pattern), shortened(asked, LONGEST_KIND))
}
