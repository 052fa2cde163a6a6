//! The first pairs of the ranking that is shown, for its cut-off.

use hyperlens_engine::predict::{Method, Query};
use hyperlens_graph::{Link, with};

use super::EvaluateState;
use super::run::EvaluationRun;
use crate::app::cut_off::{MOST_DRAWN, TestedRanking};
use crate::app::follower::Follower;
use crate::app::services::Services;

/// The top of one method's ranking of nonlocal pairs, each with whether it is a hidden link.
pub(super) type NonlocalTop = Follower<Method, (Method, Vec<(Link, bool)>)>;

/// Ranks the nonlocal pairs by the method shown. This is done only once the user asks for them.
pub(super) fn follow_nonlocal(top: &mut NonlocalTop, services: &mut Services, run: &EvaluationRun, shown: Method) {
    let Some((split, evaluation)) = run.first_split.as_ref().zip(run.evaluation_or_first(shown)) else { return };
    let (analysis, hidden, new) = (split.analysis.clone(), split.hidden.clone(), split.new.clone());
    top.follow(services, evaluation.method, move |method, progress| {
        let query = with!(Query::top(MOST_DRAWN), nonlocal = true);
        let rows = analysis.predictor_for_new(method, &new, progress)?.top(&query, progress)?;
        let hidden = analysis.network().graph().alike(&hidden);
        let pairs = rows.iter().map(|row| ((row.source, row.target), hidden.has_arc(row.source, row.target)));
        Ok((method, pairs.collect()))
    });
}

impl EvaluateState {
    /// The ranking of the method that is shown, as far as its cut-off.
    pub(super) fn shown_ranking(&self) -> Option<TestedRanking<'_>> {
        let (nonlocal, rank) = (self.choices.nonlocal, self.choices.cut_off as usize);
        let evaluation = self.run.as_ref()?.evaluation_or_first(self.choices.shown)?;
        let top = if !nonlocal || evaluation.is_among_given {
            let listed = evaluation.top.iter().filter(|(pair, _)| !nonlocal || pair.common_neighbours == 0);
            listed.take(rank).map(|(pair, hit)| ((pair.source, pair.target), *hit)).collect()
        } else {
            let answer = self.nonlocal_top.answer.iter().filter(|(method, _)| *method == evaluation.method);
            answer.flat_map(|(_, pairs)| pairs).take(rank).copied().collect()
        };
        Some(TestedRanking { name: evaluation.method.name(), accuracy: evaluation.accuracy(nonlocal)?, top })
    }
}
