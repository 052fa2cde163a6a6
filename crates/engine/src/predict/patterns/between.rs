//! The paths that join one pair, found from both ends at once.

use hyperlens_graph::{Link, NodeId};

use super::steps::{Labels, MAX_LENGTH, Steps};

/// A path that passes no node twice.
#[derive(Debug, Clone, Copy)]
pub(super) struct Path {
    pub labels: Labels,
    nodes: [NodeId; MAX_LENGTH + 1],
}

impl Path {
    pub fn nodes(&self) -> &[NodeId] {
        &self.nodes[..=self.labels.len()]
    }

    fn end(&self) -> NodeId {
        self.nodes[self.labels.len()]
    }

    /// This path, and then `back` in reverse. Both end at one node. `None` if they share another.
    fn joined(mut self, back: &Self, is_directed: bool) -> Option<Self> {
        for (label, &node) in back.labels.iter().zip(back.nodes()).rev() {
            if self.nodes().contains(&node) {
                return None;
            }
            self.labels = self.labels.then(label.reversed(is_directed));
            self.nodes[self.labels.len()] = node;
        }
        Some(self)
    }

    pub fn reversed(&self, is_directed: bool) -> Self {
        let mut nodes = self.nodes;
        nodes[..=self.labels.len()].reverse();
        Self { labels: self.labels.reversed(is_directed), nodes }
    }
}

/// Hands `visit` the paths from `a` to `b` of up to `max_length` links, the shortest first. It stops before a length
/// that would take more than about `work` steps in all.
pub(super) fn paths_between(
    steps: &Steps,
    (a, b): Link,
    max_length: usize,
    mut work: usize,
    visit: &mut dyn FnMut(&Path),
) {
    let mut halves = [a, b].map(|end| vec![Path { labels: Labels::default(), nodes: [end; MAX_LENGTH + 1] }]);
    for _ in 0..max_length {
        let sizes = halves.each_ref().map(|half| half.iter().map(|path| steps.degree(path.end())).sum::<usize>());
        let (side, far_end) = if sizes[0] <= sizes[1] { (0, b) } else { (1, a) };
        let Some(left) = work.checked_sub(sizes[side]) else { return };
        let mut longer = Vec::with_capacity(sizes[side]);
        for path in halves[side].iter().filter(|path| path.end() != far_end) {
            for &group in steps.groups_by_kind(path.end()) {
                for step in steps.of(group).iter().filter(|step| !path.nodes().contains(&step.to)) {
                    let mut next = Path { labels: path.labels.then(group.label), ..*path };
                    next.nodes[next.labels.len()] = step.to;
                    longer.push(next);
                }
            }
        }
        longer.sort_by_key(Path::end);
        halves[side] = longer;

        let meeting = |paths: &[Path]| {
            let start = halves[1].partition_point(|back| back.end() < paths[0].end());
            &halves[1][start..][..halves[1][start..].partition_point(|back| back.end() == paths[0].end())]
        };
        let meetings =
            Vec::from_iter(halves[0].chunk_by(|x, y| x.end() == y.end()).map(|paths| (paths, meeting(paths))));
        let Some(left) = left.checked_sub(meetings.iter().map(|(out, back)| out.len() * back.len()).sum()) else {
            return;
        };
        work = left;
        for (out, back) in meetings {
            let joined = out.iter().flat_map(|out| back.iter().filter_map(|back| out.joined(back, steps.is_directed)));
            joined.for_each(|path| visit(&path));
        }
    }
}
