//! Why a pair is predicted, and how far to trust a list.
//!
//! An [`Explanation`] gathers the evidence for one pair. `reasons.rs` puts it in a sentence, `examples.rs` names the
//! facts behind it, `patterns.rs` words the paths over other kinds of link, and `text.rs` lays it out as a page or as
//! JSON. [`Trust`] says what a whole list's chances mean.

mod examples;
mod patterns;
mod reasons;
mod text;
mod trust;

use std::sync::Arc;

use hyperlens_engine::model::routes::greedy_route;
use hyperlens_engine::predict::{Evidence, Method, Prediction, TypedPath};
use hyperlens_graph::paths::follow;
use hyperlens_graph::{Graph, Link, Network, NodeId, NodeSet, Part, Progress, Result, counted, require, with};
use hyperlens_scene::disk::Marks;
use hyperlens_scene::text::{long_label, rounded, shortened};

use crate::study::Study;

pub use patterns::{PatternRow, best_patterns};
pub(crate) use trust::only_hubs_warning;
pub use trust::{Tally, Trust};

/// The most paths of two or three links that an explanation shows.
const MOST_PATHS: usize = 5;
/// The most references that are spelled out for one link.
const MOST_REFERENCES: usize = 4;
/// How many paths over other kinds of link the reasons put in sentences.
const TOLD_PATHS: usize = 2;

#[derive(Debug, Clone)]
pub struct Explanation {
    /// It has the links of all kinds.
    pub network: Arc<Network>,
    /// Whether the pair has the link already, and whether it could be predicted.
    pub is_linked: bool,
    pub is_open: bool,
    pub method: Method,
    /// The two nodes in the order that the user gave them. Every path runs from the first to the second.
    pub ends: [NodeId; 2],
    pub row: Prediction,
    /// The roles of the two on the map, counted from 0.
    pub roles: [usize; 2],
    /// The log-odds that each kind of evidence adds, largest first. Empty unless `blend` could predict the pair.
    pub contributions: Vec<(Evidence, f64)>,
    /// Why the pair has its score, in a sentence or two.
    pub reasons: String,
    pub paths: Vec<Vec<NodeId>>,
    /// If one kind of link is asked about: the patterns of `paths`, unless none speaks for the pair.
    pub typed_paths: Vec<TypedPath>,
    pub greedy: Vec<NodeId>,
    pub shortest: Option<Vec<NodeId>>,
}

impl Explanation {
    /// If the pair has one of the `new` nodes, it is scored as the link of a node that has not been studied.
    pub fn new(
        study: &Study,
        method: Method,
        pair @ (a, b): Link,
        new: &NodeSet,
        progress: &dyn Progress,
    ) -> Result<Self> {
        require(a != b, || "give two different nodes")?;
        let map = study.map(&Part::new(progress, 0.0, 0.05))?;
        // The scores of one kind come from a map of that kind alone.
        let scoring_map = study.analysis.map(&Part::new(progress, 0.05, 0.1))?;
        let (network, asked) = (study.whole().network().clone(), study.network().graph());
        let (graph, new) = (network.graph(), if new.touches(pair) { new.nodes() } else { &[] });
        let predictor = study.analysis.predictor_for_new(method, new, &Part::new(progress, 0.1, 0.95))?;
        let row = predictor.pairs(&[pair], &Part::new(progress, 0.95, 1.0))?[0];
        let row = with!(row, distance = Some(scoring_map.points[a as usize].distance(scoring_map.points[b as usize])));
        let (is_linked, is_open) = (asked.has_arc(a, b), asked.is_open(pair));
        let contributions = if is_open { predictor.contributions(pair) } else { Vec::new() };
        let mut reasons = reasons::in_words(study, &row, &contributions, scoring_map.model.radius);
        let patterns = study.analysis.typed_paths(&Part::new(progress, 1.0, 1.0))?.filter(|_| asked.can_lead(pair));
        let typed_paths = Vec::from_iter(patterns.iter().flat_map(|known| known.paths(pair)).take(MOST_PATHS));
        for (path, kind) in typed_paths.iter().take(TOLD_PATHS).rev().zip(study.network().asked_kind().iter().cycle()) {
            reasons = format!("{} {reasons}", patterns::sentence(&network, kind, path));
        }
        if reasons::raises(&contributions, Evidence::Attributes) {
            let look_alikes = study.analysis.look_alikes(&Part::new(progress, 1.0, 1.0))?;
            let examples =
                examples::of_facts(study.network(), study.analysis.cache.survey(), look_alikes.as_deref(), pair);
            examples.iter().for_each(|example| reasons += &format!(" {example}"));
        }
        // The roles of the drawn map are about all kinds of link together.
        if let Some(roles) = study.roles(progress)?.filter(|_| study.kind().is_none() && asked.can_link(a, b)) {
            reasons += &format!(" {}", roles.sentence_for(pair));
        }
        let paths = match typed_paths.is_empty() {
            true => supporting_paths(graph, pair),
            false => typed_paths.iter().map(|path| path.pattern.nodes.clone()).collect(),
        };
        let shortest = follow(&graph.steps_towards(b, |_, _| false), a);
        let greedy = greedy_route(graph, &map.points, a, b);
        let ends = [a, b];
        Ok(Self {
            network,
            is_linked,
            is_open,
            method,
            ends,
            row,
            roles: ends.map(|end| map.role(end)),
            contributions,
            reasons,
            paths,
            typed_paths,
            greedy,
            shortest,
        })
    }

    /// How many times a contribution raises or lowers the odds.
    pub fn factor(log_odds: f64) -> String {
        let times = log_odds.abs().exp();
        let sign = if log_odds < 0.0 { '÷' } else { '×' };
        if times < 9.95 { format!("{sign}{times:.1}") } else { format!("{sign}{}", rounded(times.round())) }
    }

    /// A path's names, with arrows if its links have directions, and with any kinds that they have.
    pub fn spell(&self, path: &[NodeId]) -> String {
        let label = |node| long_label(&self.network, node).into_owned();
        let steps = path.windows(2).map(|step| format!(" {} {}", self.arrow(step[0], step[1]), label(step[1])));
        label(path[0]) + &steps.collect::<String>()
    }

    /// Each of `paths` in words, with the record of its pattern if it has one.
    pub fn spelled_paths(&self) -> Vec<String> {
        let typed = |TypedPath { pattern, .. }: &TypedPath| {
            format!("{} ({})", patterns::spelled(&self.network, pattern), patterns::record(pattern))
        };
        match self.typed_paths.is_empty() {
            true => self.paths.iter().map(|path| self.spell(path)).collect(),
            false => self.typed_paths.iter().map(typed).collect(),
        }
    }

    /// The pair's own link and those along `paths`, as far as they have references, each once.
    fn links_with_references(&self) -> Vec<Link> {
        let (steps, mut links) = (self.paths.iter().flat_map(|path| path.windows(2)), Vec::new());
        for (a, b) in [&self.ends[..]].into_iter().chain(steps).map(|step| (step[0], step[1])) {
            let is_new = !links.contains(&(a, b)) && !links.contains(&(b, a));
            links.extend(self.network.references.of((a, b)).next().filter(|_| is_new).map(|_| (a, b)));
        }
        links
    }

    /// Each of those links in words, with its first few references.
    pub fn cited_links(&self) -> Vec<String> {
        let cite = |(a, b): Link| {
            let all = Vec::from_iter(self.network.references.of((a, b)));
            let shown = Vec::from_iter(all.iter().take(MOST_REFERENCES).map(|text| shortened(text, 200))).join(", ");
            let more = (all.len() > MOST_REFERENCES).then(|| format!(" and {} more", all.len() - MOST_REFERENCES));
            format!("{}: {shown}{}", self.spell(&[a, b]), more.unwrap_or_default())
        };
        self.links_with_references().into_iter().map(cite).collect()
    }

    fn arrow(&self, from: NodeId, to: NodeId) -> String {
        let ways = [self.network.graph().has_arc(from, to), self.network.graph().has_arc(to, from)];
        let kinds = self.network.kinds_in_words(if ways[0] { (from, to) } else { (to, from) });
        match (ways, kinds.as_deref().map(|kinds| shortened(kinds, 40))) {
            ([true, false], None) => "→".into(),
            ([false, true], None) => "←".into(),
            (_, None) => "–".into(),
            ([false, _], Some(kinds)) => format!("←{kinds}–"),
            (_, Some(kinds)) => format!("–{kinds}{}", if self.network.graph().is_directed() { '→' } else { '–' }),
        }
    }

    pub fn routes_sentence(&self) -> String {
        let hops = |path: &[NodeId]| counted(path.len() - 1, "hop");
        let Some(shortest) = &self.shortest else { return "No path joins the two.".into() };
        let outcome = if self.greedy.ends_with(&self.ends[1..]) { "arrives in" } else { "gets stuck after" };
        format!("The greedy route {outcome} {}. A shortest path has {}.", hops(&self.greedy), hops(shortest))
    }

    /// Puts the pair in `marks`, with its evidence or else its routes.
    pub fn mark(&self, marks: &mut Marks, shows_routes: bool) {
        marks.pair = Some((self.ends[0], self.ends[1]));
        if shows_routes {
            marks.routes = [self.shortest.clone().unwrap_or_default(), self.greedy.clone()];
        } else {
            marks.evidence.clone_from(&self.paths);
        }
    }
}

/// The strongest paths. If none passes the similar node that the reasons may name, one that does replaces the last.
fn supporting_paths(graph: &Graph, (a, b): Link) -> Vec<Vec<NodeId>> {
    let mut paths = graph.strongest_paths(a, b, MOST_PATHS);
    if let Some([end, twin, other]) = reasons::most_similar_neighbour(graph, a, b)
        && !paths.iter().any(|path| path.contains(&twin))
        && let Some(partner) =
            graph.common_neighbours(end, twin).filter(|&node| node != other).min_by_key(|&node| graph.degree(node))
    {
        paths.pop();
        paths.push(if end == a { vec![a, partner, twin, b] } else { vec![a, twin, partner, b] });
    }
    paths
}
