//! The best partners of each of many nodes.

use hyperlens_graph::{NodeId, NodeSet, Progress, Result, proceed};

use super::candidates::{Candidates, Hubs, Search};
use super::ranking::{Ranked, Ranker, STAGE, check_length};
use super::rows::{Row, visit_rows};

/// Up to this many pairs, or for so few nodes, every partner is scored. Beyond that, only candidates are.
pub(super) const EXACT_PAIRS: usize = 20_000_000;
const FEW_NODES: usize = 200;
/// Each finder is sized to propose this many partners for each one wanted.
const CANDIDATES_PER_WANTED: usize = 4;

/// Whose partners are wanted, and among which nodes.
pub struct Rows<'a> {
    pub nodes: &'a [NodeId],
    pub partners: &'a NodeSet,
    /// Whether the links lead from the partners to the nodes.
    pub is_backward: bool,
}

impl Ranker<'_> {
    /// The best `query.top` pairs of each node in turn.
    pub fn rank_each(&self, rows: &Rows, progress: &dyn Progress) -> Result<Vec<Vec<Ranked>>> {
        check_length(rows.nodes.len() as u64 * rows.partners.len().min(self.query.top) as u64)?;
        let is_large = rows.nodes.len() > FEW_NODES && rows.nodes.len() * rows.partners.len() > EXACT_PAIRS;
        let few_wanted = self.query.top.saturating_mul(8 * CANDIDATES_PER_WANTED) < rows.partners.len();
        let candidates = if is_large && few_wanted { self.candidates_for_each(rows, progress)? } else { None };
        self.rank_each_among(rows, candidates.as_ref(), progress)
    }

    /// `None` for a method that has no finders.
    pub(super) fn candidates_for_each(&self, rows: &Rows, progress: &dyn Progress) -> Result<Option<Candidates>> {
        let (index, wanted) = (self.index, CANDIDATES_PER_WANTED * self.query.top.max(10));
        let search =
            Search { index, pairs: wanted * index.graph.node_count() / 2, nonlocal: self.query.nonlocal, progress };
        let finders = self.scorer.candidate_finders(&search)?;
        if finders.is_empty() {
            return Ok(None);
        }
        // The finders favour the best pairs of the whole network, so the hubs fill the lists of poorly linked nodes.
        let hubs = Hubs::among(&index.graph, rows.partners.iter(), wanted);
        Ok(Some(Candidates::new(finders, &search)?.with(hubs).for_whole_rows()))
    }

    pub(super) fn rank_each_among(
        &self,
        &Rows { nodes, partners, is_backward }: &Rows,
        candidates: Option<&Candidates>,
        progress: &dyn Progress,
    ) -> Result<Vec<Vec<Ranked>>> {
        let graph = &self.index.graph;
        let rank_row = |lists: &mut Vec<(usize, Vec<Ranked>)>, row: &mut Row, number: usize| {
            let node = nodes[number];
            row.start(node, is_backward && graph.is_directed());
            match candidates {
                Some(candidates) => candidates.fill(row),
                None => row.target_all_open(0),
            }
            let has_node = |target: NodeId| self.query.node.is_none_or(|asked| asked == node || asked == target);
            row.targets.retain(|&target| partners.contains(target) && has_node(target));
            let mut best = self.no_pairs();
            self.score_and_offer(row, &mut best, progress)?;
            let mut best = self.sorted(vec![best]);
            for pair in best.iter_mut().filter(|_| is_backward && !graph.is_directed()) {
                (pair.source, pair.target) = graph.oriented((pair.target, pair.source));
            }
            best.shrink_to_fit();
            lists.push((number, best));
            Ok(())
        };
        let mut lists = visit_rows(self.index, nodes.len(), (progress, STAGE), Vec::new, rank_row)?.concat();
        lists.sort_unstable_by_key(|list| list.0);
        proceed(progress).map(|()| lists.into_iter().map(|list| list.1).collect())
    }
}
