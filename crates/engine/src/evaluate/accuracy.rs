//! AUC, AUPR and Precision, from how many non-links outscore each hidden link.

/// A curve keeps about this many points at even steps, and as many at growing ones for log axes.
const CURVE_STEPS: f64 = 200.0;

/// The counts among the first pairs of a ranking.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
#[non_exhaustive]
pub struct CurvePoint {
    /// Hidden links so far.
    pub hits: f64,
    /// Pairs so far that are no links.
    pub false_alarms: f64,
}

/// How well a ranking finds the hidden links. Tied pairs count as if they came in random order.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Accuracy {
    /// The probability that a hidden link outranks a pair that is no link.
    pub auc: f64,
    /// The area under the precision-recall curve, as average precision.
    pub aupr: f64,
    /// The share of hits among the first m pairs, where m links are hidden.
    pub precision: f64,
    /// The number of hidden links.
    pub hidden: f64,
    /// The number of pairs that are no links.
    pub non_links: f64,
    /// Ascending, from the first hit to the end of the ranking. The ROC and PR curves follow from it.
    pub curve: Vec<CurvePoint>,
}

/// The pairs tied at one hidden link's score, and the non-links between that score and the next higher such score.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Group {
    pub hidden: usize,
    pub tied_non_links: f64,
    pub non_links_above: f64,
}

#[doc(hidden)]
impl Accuracy {
    /// `groups` go from the best score down. `None` without a hidden link or without a non-link.
    pub(super) fn from_groups(groups: &[Group]) -> Option<Self> {
        let hidden = groups.iter().map(|group| group.hidden).sum::<usize>() as f64;
        let non_links: f64 = groups.iter().map(|group| group.non_links_above + group.tied_non_links).sum();
        if hidden == 0.0 || non_links == 0.0 {
            return None;
        }
        let (mut hits, mut passed, mut next_kept) = (0.0, 0.0, 0.0);
        let (mut outranked, mut precisions, mut early_hits) = (0.0, 0.0, 0.0);
        let mut curve = Vec::new();
        for group in groups {
            passed += group.non_links_above;
            for place in 1..=group.hidden {
                hits += 1.0;
                let false_alarms = passed + group.tied_non_links * place as f64 / (group.hidden + 1) as f64;
                outranked += false_alarms;
                precisions += hits / (hits + false_alarms);
                if hits + false_alarms <= hidden {
                    early_hits = hits;
                }
                if hits >= next_kept || hits == hidden {
                    curve.push(CurvePoint { hits, false_alarms });
                    next_kept = hits + (hits.min(hidden - hits) * 8.0).min(hidden) / CURVE_STEPS;
                }
            }
            passed += group.tied_non_links;
        }
        curve.push(CurvePoint { hits, false_alarms: non_links });
        let auc = 1.0 - outranked / hidden / non_links;
        Some(Self { auc, aupr: precisions / hidden, precision: early_hits / hidden, hidden, non_links, curve })
    }

    /// The counts among the first `rank` pairs, interpolated along the curve.
    pub fn at_rank(&self, rank: f64) -> CurvePoint {
        let rank_of = |point: &CurvePoint| point.hits + point.false_alarms;
        let after = self.curve.partition_point(|point| rank_of(point) < rank);
        let low = after.checked_sub(1).map_or_else(CurvePoint::default, |before| self.curve[before]);
        let Some(high) = self.curve.get(after) else { return low };
        let hits = low.hits + (high.hits - low.hits) * (rank - rank_of(&low)) / (rank_of(high) - rank_of(&low));
        CurvePoint { hits, false_alarms: rank - hits }
    }

    /// The precision of a ranking by chance.
    pub fn chance(&self) -> f64 {
        self.hidden / (self.hidden + self.non_links)
    }
}
