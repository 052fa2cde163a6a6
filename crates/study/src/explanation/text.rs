//! An explanation as lines for people, or as JSON.

use std::fmt::{self, Display, Formatter};

use hyperlens_engine::predict::{Evidence, TypedPath};
use hyperlens_graph::{Link, NodeId};
use hyperlens_scene::text::{chance_in_words, full_name, shortened};
use serde_json::{Value, json};

use super::Explanation;

impl Display for Explanation {
    fn fmt(&self, out: &mut Formatter) -> fmt::Result {
        let Self { network, ends, row, paths, .. } = self;
        let [a, b] = ends.map(|end| shortened(&full_name(network, end), 200).into_owned());
        write!(out, "{a} {} {b}: ", if network.graph().is_directed() { "to" } else { "and" })?;
        self.kind().iter().try_for_each(|kind| write!(out, "{}, ", shortened(kind, 200)))?;
        row.probability.iter().try_for_each(|chance| write!(out, "chance {}, ", chance_in_words(*chance)))?;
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
        self.spelled_paths().iter().try_for_each(|path| writeln!(out, "  {path}"))?;
        let cited = self.cited_links();
        if !cited.is_empty() {
            writeln!(out, "\nReferences")?;
        }
        cited.iter().try_for_each(|link| writeln!(out, "  {link}"))?;
        writeln!(out, "\n{}", self.routes_sentence())?;
        writeln!(out, "  greedy    {}", self.spell(&self.greedy))?;
        self.shortest.iter().try_for_each(|path| writeln!(out, "  shortest  {}", self.spell(path)))
    }
}

impl Explanation {
    /// The kind of link that is asked about, or else the likeliest. `None` if links have no kinds.
    pub fn kind(&self) -> Option<&str> {
        Some(self.network.kinds.as_ref()?.name(self.row.kind?))
    }

    /// The explanation as JSON, in which `name` gives the value for each node.
    pub fn facts(&self, name: impl Fn(NodeId) -> Value) -> Value {
        let Self { network, ends: [a, b], row, .. } = self;
        let names = |nodes: &[NodeId]| nodes.iter().map(|&node| name(node)).collect::<Vec<_>>();
        let entry = |&(kind, log_odds): &(Evidence, f64)| json!({ "evidence": kind.name(), "log_odds": log_odds });
        let typed = |TypedPath { pattern, count }: &TypedPath| {
            let kinds = pattern.steps.iter().map(|step| network.kind_name(step.kind));
            json!({
                "nodes": names(&pattern.nodes),
                "types": Vec::from_iter(kinds),
                "reversed": Vec::from_iter(pattern.steps.iter().map(|step| step.is_against)),
                "paths": count,
                "pairs": pattern.pairs.round() as u64,
                "share": pattern.share(),
            })
        };
        let cited = |(a, b): Link| json!({ "source": name(a), "target": name(b), "references": Vec::from_iter(network.references.of((a, b))) });
        json!({
            "source": name(*a),
            "target": name(*b),
            "method": self.method.name(),
            "linked": self.is_linked,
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
            "type": self.kind(),
            "typed_paths": Vec::from_iter(self.typed_paths.iter().map(typed)),
            "roles": self.roles.map(|role| role + 1),
            "references": Vec::from_iter(self.links_with_references().into_iter().map(cited)),
        })
    }
}
