//! When each arc was first seen, and the graph as it stood at an earlier moment.
//!
//! Times are plain numbers here, and only their order counts. A `Clock` says what they mean.

use super::{ABSENT, Graph, Link, NodeId};

/// A change to the weight of an arc, after its first time.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Reweighing {
    pub arc: Link,
    pub time: f64,
    /// What the arc weighed before that time.
    pub before: f64,
}

/// A time at which arcs arrived, with the total number of arcs up to and including it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Moment {
    pub time: f64,
    pub arcs: usize,
}

impl Graph {
    /// The weight changes within a subgraph. `renamed` gives each node's number there, or [`ABSENT`].
    pub(super) fn reweighings_among(&self, renamed: &[NodeId]) -> Vec<Reweighing> {
        let rename = |change: &Reweighing| {
            let arc = (renamed[change.arc.0 as usize], renamed[change.arc.1 as usize]);
            (arc.0 != ABSENT && arc.1 != ABSENT).then_some(Reweighing { arc, ..*change })
        };
        self.reweighings().iter().filter_map(rename).collect()
    }

    /// Whether links have times.
    pub fn is_dated(&self) -> bool {
        !self.extras.times.is_empty()
    }

    /// When the link from `a` to `b` was first seen, if there is one and the graph has times.
    /// A date is in seconds since 1970, and a release is its number from 0.
    #[inline]
    pub fn time(&self, a: NodeId, b: NodeId) -> Option<f64> {
        self.extras.times.get(self.slot(a, b)?).copied().filter(|time| time.is_finite())
    }
}

#[doc(hidden)]
impl Graph {
    /// Gives each arc the earliest of its entries in `times`. Every arc needs one, and directions must be set first.
    pub fn with_times(mut self, times: impl IntoIterator<Item = (Link, f64)>) -> Self {
        let mut first = vec![f64::INFINITY; 2 * self.link_count()];
        for (arc, time) in times {
            self.slots_of_arc(arc).for_each(|slot| first[slot] = first[slot].min(time));
        }
        self.extras.times = first;
        self
    }

    /// Records how the weights changed over time, so that [`Graph::until`] can undo the later changes.
    pub fn with_reweighings(mut self, mut changes: Vec<Reweighing>) -> Self {
        changes.retain(|Reweighing { arc: (a, b), .. }| self.has_arc(*a, *b));
        changes.sort_by(|a, b| a.time.total_cmp(&b.time).then(a.arc.cmp(&b.arc)));
        self.extras.reweighings = changes;
        self
    }

    /// The changes to the weights, earliest first.
    pub fn reweighings(&self) -> &[Reweighing] {
        &self.extras.reweighings
    }

    /// The graph without its times and weight changes.
    pub fn undated(mut self) -> Self {
        (self.extras.times, self.extras.reweighings) = Default::default();
        self
    }

    /// For each node, the time of its first link, or infinity if it has none.
    pub fn arrivals(&self) -> Vec<f64> {
        let mut first = vec![f64::INFINITY; self.node_count()];
        for (end, time) in self.dated_arcs().flat_map(|((a, b), time)| [(a, time), (b, time)]) {
            first[end as usize] = time.min(first[end as usize]);
        }
        first
    }

    /// Every arc with its time. It is empty if the graph has no times.
    pub fn dated_arcs(&self) -> impl Iterator<Item = (Link, f64)> + '_ {
        self.arcs().map_while(|(a, b)| Some(((a, b), self.time(a, b)?)))
    }

    /// The distinct times at which arcs arrived, earliest first.
    pub fn moments(&self) -> Vec<Moment> {
        let mut times: Vec<f64> = self.dated_arcs().map(|(_, time)| time).collect();
        times.sort_unstable_by(f64::total_cmp);
        let count = |arcs: &mut usize, same: &[f64]| {
            *arcs += same.len();
            Some(Moment { time: same[0], arcs: *arcs })
        };
        times.chunk_by(|a, b| a == b).scan(0, count).collect()
    }

    /// The graph as it was at `time`, and the arcs that came later. Nodes that came later are kept, without links.
    pub fn until(&self, time: f64) -> (Self, Vec<Link>) {
        let (mut then, later) = self.divided(|(a, b)| self.time(a, b).is_some_and(|first| first <= time));
        while let Some(change) = then.extras.reweighings.pop_if(|change| change.time > time) {
            then.slots_of_arc(change.arc).for_each(|slot| then.extras.weights[slot] = change.before);
        }
        (then, later)
    }
}

/// What each arc weighed before each of its later rows. A row is an arc, a time and a weight.
pub fn reweighings(mut rows: Vec<(Link, f64, f64)>) -> Vec<Reweighing> {
    rows.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)).then(a.2.total_cmp(&b.2)));
    let mut changes = Vec::new();
    for of_arc in rows.chunk_by(|a, b| a.0 == b.0) {
        let mut before = 0.0;
        for (earlier, &(arc, time, _)) in of_arc.iter().zip(&of_arc[1..]) {
            before = (before + earlier.2).clamp(f64::MIN, f64::MAX);
            changes.extend((time > earlier.1).then_some(Reweighing { arc, time, before }));
        }
    }
    changes
}

/// Of all moments but the last, the one whose number of arcs is nearest to `arcs` by ratio.
pub fn moment_nearest(moments: &[Moment], arcs: f64) -> Option<Moment> {
    let distance = |moment: &Moment| (moment.arcs as f64 / arcs).ln().abs();
    moments.split_last()?.1.iter().copied().min_by(|a, b| distance(a).total_cmp(&distance(b)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_earlier_state_has_neither_the_later_arcs_nor_the_later_weight() {
        let rows = [((0, 1), 1.0, 2.0), ((1, 0), 5.0, 30.0), ((1, 2), 3.0, 4.0), ((2, 3), 5.0, 1.0)];
        let graph = Graph::from_links(4, &rows.map(|row| row.0))
            .with_times(rows.map(|row| (row.0, row.1)))
            .with_weights(rows.map(|row| (row.0, row.2)))
            .with_reweighings(vec![Reweighing { arc: (0, 1), time: 5.0, before: 2.0 }]);
        assert_eq!((graph.time(1, 0), graph.weight(0, 1)), (Some(1.0), Some(32.0)));
        assert_eq!(graph.moments().iter().map(|moment| moment.arcs).collect::<Vec<_>>(), [1, 2, 3]);
        let (then, later) = graph.until(3.0);
        assert_eq!((then.weight(0, 1), then.time(2, 1), later), (Some(2.0), Some(3.0), vec![(2, 3)]));
        assert_eq!(graph.subgraph(&[1, 0]).until(4.0).0.weight(0, 1), Some(2.0));
    }
}
