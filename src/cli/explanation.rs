//! What `explain` prints: lines for people, or JSON.

use std::io::{self, Write};

use serde_json::json;

use crate::graph::NodeId;
use crate::request::Explanation;
use crate::scene::text::{full_name, shortened};

pub(super) fn print(out: &mut dyn Write, explanation: &Explanation) -> io::Result<()> {
    let Explanation { network, ends, row, paths, .. } = explanation;
    let [a, b] = ends.map(|end| shortened(&full_name(network, end), 200).into_owned());
    write!(out, "{a} {} {b}: ", if network.graph().is_directed() { "to" } else { "and" })?;
    row.probability.iter().try_for_each(|chance| write!(out, "chance {:.1}%, ", 100.0 * chance))?;
    writeln!(out, "score {:.3} by {}\n\n{}", row.score, explanation.method, explanation.reasons)?;
    if !explanation.contributions.is_empty() {
        writeln!(out, "\nOdds against an ordinary pair")?;
    }
    for &(evidence, log_odds) in &explanation.contributions {
        writeln!(out, "  {:<18} {}", evidence.name(), Explanation::factor(log_odds))?;
    }
    if !paths.is_empty() {
        writeln!(out, "\nStrongest paths")?;
    }
    paths.iter().try_for_each(|path| writeln!(out, "  {}", explanation.spell(path)))?;
    writeln!(out, "\n{}", explanation.routes_sentence())?;
    writeln!(out, "  greedy    {}", explanation.spell(&explanation.greedy))?;
    explanation.shortest.iter().try_for_each(|path| writeln!(out, "  shortest  {}", explanation.spell(path)))
}

pub(super) fn print_json(out: &mut dyn Write, explanation: &Explanation) -> io::Result<()> {
    let Explanation { network, ends: [a, b], row, .. } = explanation;
    let names = |nodes: &[NodeId]| nodes.iter().map(|&node| network.plain_name(node)).collect::<Vec<_>>();
    let contributions = explanation
        .contributions
        .iter()
        .map(|(evidence, log_odds)| json!({ "evidence": evidence.name(), "log_odds": log_odds }));
    let facts = json!({
        "source": network.plain_name(*a),
        "target": network.plain_name(*b),
        "method": explanation.method.name(),
        "linked": network.graph().has_arc(*a, *b),
        "score": row.score,
        "probability": row.probability,
        "distance": row.distance,
        "reasons": explanation.reasons,
        "contributions": contributions.collect::<Vec<_>>(),
        "common_neighbours": names(&network.graph().common_neighbours(*a, *b).collect::<Vec<_>>()),
        "paths": explanation.paths.iter().map(|path| names(path)).collect::<Vec<_>>(),
        "greedy_route": names(&explanation.greedy),
        "greedy_arrives": explanation.greedy.ends_with(&[*b]),
        "shortest_path": explanation.shortest.as_deref().map(names),
    });
    writeln!(out, "{facts:#}")
}
