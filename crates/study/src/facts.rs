//! What a study says about the facts of its nodes, and about a node that has not been studied yet.

use hyperlens_engine::embed::{Whereabouts, whereabouts};
use hyperlens_engine::predict::{Method, Query, Survey, Verdict};
use hyperlens_graph::{NodeId, NodeSet, Part, Progress, Result, grouped};
use hyperlens_scene::text::shortened;

use crate::study::Study;

/// A sentence names at most this many facts for one verdict.
const MOST_NAMED: usize = 12;
/// A new node is placed by this many of its likeliest partners.
const PARTNERS_TO_PLACE_BY: usize = 200;

/// A sentence on the facts that `blend` uses, and one on those that it does not, with the reasons.
pub fn facts_in_words(survey: &Survey) -> Vec<String> {
    let names = |verdict: Verdict| {
        let found = survey.findings.iter().filter(|finding| finding.verdict == verdict);
        let mut names: Vec<String> = found.map(|finding| shortened(&finding.usage.name, 40).into()).collect();
        let more = names.drain(names.len().min(MOST_NAMED)..).count();
        names.extend((more > 0).then(|| format!("and {} more", grouped(more))));
        (!names.is_empty()).then(|| names.join(", "))
    };
    let unused =
        Verdict::UNUSED.iter().filter_map(|&verdict| Some(format!("{} ({})", names(verdict)?, verdict.reason()?)));
    let unused = unused.reduce(|some, next| format!("{some}; {next}")).map(|all| format!("Facts not used: {all}."));
    names(Verdict::Used).map(|used| format!("Facts used: {used}.")).into_iter().chain(unused).collect()
}

impl Study {
    /// Those of `nodes` of which `blend` knows nothing: they have no link, and no fact likens them to another node.
    pub(crate) fn unknown_among(&self, nodes: &NodeSet, progress: &dyn Progress) -> Result<Vec<NodeId>> {
        let (graph, look_alikes) = (self.whole().network().graph(), self.analysis.look_alikes(progress)?);
        let has_look_alike = |node: NodeId| look_alikes.as_ref().is_some_and(|known| known.of(node).next().is_some());
        Ok(nodes.iter().filter(|&node| graph.degree(node) == 0 && !has_look_alike(node)).collect())
    }

    /// Where on the map `node` probably belongs, going by its known and its predicted partners. `None` unless it is
    /// new.
    pub fn whereabouts_if_new(&self, node: NodeId, progress: &dyn Progress) -> Result<Option<Whereabouts>> {
        if !self.whole().network().is_new(node) {
            return Ok(None);
        }
        let predictor = self.analysis.predictor_for_new(Method::Blend, &[node], &Part::new(progress, 0.0, 0.9))?;
        let rows =
            predictor.top(&Query::new(PARTNERS_TO_PLACE_BY, Some(node), false), &Part::new(progress, 0.9, 1.0))?;
        let chances = rows
            .iter()
            .filter_map(|row| Some((if row.source == node { row.target } else { row.source }, row.probability?)));
        let map = self.map(&Part::new(progress, 1.0, 1.0))?;
        Ok(Some(whereabouts(self.whole().network().graph(), &map, node, &Vec::from_iter(chances))))
    }
}
