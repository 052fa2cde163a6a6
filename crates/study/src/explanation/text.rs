//! An explanation as lines for people, or as JSON.

use std::fmt::{self, Display, Formatter};

use hyperlens_engine::predict::Evidence;
use hyperlens_graph::NodeId;
use hyperlens_scene::text::{full_name, shortened};
use serde_json::{Value, json};

use super::Explanation;

impl Display for Explanation {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Self { network, ends, row, paths, .. } = self;
        let [a, b] = ends.map(|end| shortened(&full_name(network, end), 200).into_owned());
        write!(out, "{a} {} {b}: ", if network.graph().is_directed() { "to" } else { "and" })?;
        row.probability.iter().try_for_each(|chance| write!(out, "chance {:.1}%, ", 100.0 * chance))?;
        writeln!(out, "score {:.3} by {}\n\n{}", row.score, self.method, self.reasons)?;
        if !self.contributions.is_empty() {
            writeln!(out, "\nOdds against an ordinary pair")?;
        }
        for &(evidence, log_odds) in &self.contributions {
            writeln!(out, "  {:<20} {}", evidence.title(), Self::factor(log_odds))?;
        }
        if !paths.is_empty() {
            writeln!(out, "\nStrongest paths")?;
        }
        paths.iter().try_for_each(|path| writeln!(out, "  {}", self.spell(path)))?;
        writeln!(out, "\n{}", self.routes_sentence())?;
        writeln!(out, "  greedy    {}", self.spell(&self.greedy))?;
        self.shortest.iter().try_for_each(|path| writeln!(out, "  shortest  {}", self.spell(path)))
    }
}

impl Explanation {
    /// The explanation as JSON, in which `name` gives the value for each node.
    pub fn facts(&self, name: impl Fn(NodeId) -> Value) -> Value {
        let Self { network, ends: [a, b], row, .. } = self;
        let names = |nodes: &[NodeId]| nodes.iter().map(|&node| name(node)).collect::<Vec<_>>();
        let entry = |&(kind, log_odds): &(Evidence, f64)| json!({ "evidence": kind.name(), "log_odds": log_odds });
        json!({
            "source": name(*a),
            "target": name(*b),
            "method": self.method.name(),
            "linked": network.graph().has_arc(*a, *b),
            "score": row.score,
            "probability": row.probability,
            "distance": row.distance,
            "reasons": self.reasons,
            "contributions": self.contributions.iter().map(entry).collect::<Vec<_>>(),
            "common_neighbours": names(&network.graph().common_neighbours(*a, *b).collect::<Vec<_>>()),
            "paths": self.paths.iter().map(|path| names(path)).collect::<Vec<_>>(),
            "greedy_route": names(&self.greedy),
            "greedy_arrives": self.greedy.ends_with(&[*b]),
            "shortest_path": self.shortest.as_deref().map(names),
        })
    }
}
