//! Why a pair is predicted, and how far to trust a list.
//!
//! An [`Explanation`] gathers the evidence for one pair. `reasons.rs` puts it in a sentence, `examples.rs` names the
//! facts behind it, and `text.rs` lays it out as a page or as JSON. [`Trust`] says what a whole list's chances mean.

mod examples;
mod reasons;
mod text;
mod trust;

use std::sync::Arc;

use hyperlens_engine::model::routes::greedy_route;
use hyperlens_engine::predict::{Evidence, Method, Prediction};
use hyperlens_graph::paths::follow;
use hyperlens_graph::{Graph, Link, Network, NodeId, NodeSet, Part, Progress, Result, counted, require, with};
use hyperlens_scene::disk::Marks;
use hyperlens_scene::text::{long_label, rounded};

use crate::study::Study;

pub(crate) use trust::only_hubs_warning;
pub use trust::{Tally, Trust};

/// The most paths of two or three links that an explanation shows.
const MOST_PATHS: usize = 5;

#[derive(Debug, Clone)]
pub struct Explanation {
    pub network: Arc<Network>,
    pub method: Method,
    /// The two nodes in the order that the user gave them. Every path runs from the first to the second.
    pub ends: [NodeId; 2],
    pub row: Prediction,
    /// The log-odds that each kind of evidence adds, largest first. Empty unless `blend` could predict the pair.
    pub contributions: Vec<(Evidence, f64)>,
    /// Why the pair has its score, in a sentence or two.
    pub reasons: String,
    pub paths: Vec<Vec<NodeId>>,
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
        let (network, map) = (study.network().clone(), study.analysis.map(&Part::new(progress, 0.0, 0.1))?);
        let (graph, new) = (network.graph(), if new.touches(pair) { new.nodes() } else { &[] });
        let predictor = study.analysis.predictor_for_new(method, new, &Part::new(progress, 0.1, 0.95))?;
        let row = predictor.pairs(&[pair], &Part::new(progress, 0.95, 1.0))?[0];
        let row = with!(row, distance = Some(map.points[a as usize].distance(map.points[b as usize])));
        let contributions = if graph.is_open(pair) { predictor.contributions(pair) } else { Vec::new() };
        let mut reasons = reasons::in_words(study, &row, &contributions, map.model.radius);
        if reasons::raises(&contributions, Evidence::Attributes) {
            let look_alikes = study.analysis.look_alikes(&Part::new(progress, 1.0, 1.0))?;
            let examples = examples::of_facts(&network, study.analysis.cache.survey(), look_alikes.as_deref(), pair);
            examples.iter().for_each(|example| reasons += &format!(" {example}"));
        }
        let (paths, shortest) = (supporting_paths(graph, pair), follow(&graph.steps_towards(b, |_, _| false), a));
        let greedy = greedy_route(graph, &map.points, a, b);
        Ok(Self { network, method, ends: [a, b], row, contributions, reasons, paths, greedy, shortest })
    }

    /// How many times a contribution raises or lowers the odds.
    pub fn factor(log_odds: f64) -> String {
        let times = log_odds.abs().exp();
        let sign = if log_odds < 0.0 { '÷' } else { '×' };
        if times < 9.95 { format!("{sign}{times:.1}") } else { format!("{sign}{}", rounded(times.round())) }
    }

    /// A path's names, with arrows if its links have directions.
    pub fn spell(&self, path: &[NodeId]) -> String {
        let label = |node| long_label(&self.network, node).into_owned();
        let steps = path.windows(2).map(|step| format!(" {} {}", self.arrow(step[0], step[1]), label(step[1])));
        label(path[0]) + &steps.collect::<String>()
    }

    fn arrow(&self, from: NodeId, to: NodeId) -> &'static str {
        match [self.network.graph().has_arc(from, to), self.network.graph().has_arc(to, from)] {
            [true, false] => "→",
            [false, true] => "←",
            _ => "–",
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
