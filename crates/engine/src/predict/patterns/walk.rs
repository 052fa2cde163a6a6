//! Follows all patterns from one source at once.

use hyperlens_graph::{Graph, NodeId};

use super::steps::{Group, Label, Labels, MAX_LENGTH, Steps};

/// No path passes a node where this many or more could, as that would be quadratic in a hub's degree.
const MOST_PATHS_THROUGH: u64 = 300_000;

/// How strongly the paths of one pattern join a pair: the probability that a random walk with those labels leads from
/// the first end to the second, and that it leads back. A path over hubs counts little in both.
pub(super) type Strength = [f32; 2];

/// Whether a path may pass a node that has this many steps back the way it came, and this many onwards.
#[inline]
pub(super) fn is_passable(back: u32, onward: u32) -> bool {
    u64::from(back) * u64::from(onward) < MOST_PATHS_THROUGH
}

/// Which way round a pattern is walked.
#[derive(Debug, Clone, Copy)]
enum Way {
    Forward,
    Backward,
    /// It reads the same from both ends, and links have no direction.
    Either,
}

#[derive(Debug, Clone, Default)]
struct Branch {
    /// The place of the branch for each label that can come next, in the order of the labels.
    children: Vec<(Label, usize)>,
    /// The number of the pattern that ends here.
    pattern: Option<(usize, Way)>,
}

/// Patterns as a tree, so that a beginning which several share is walked once. The root comes first.
pub(super) struct Trie(Vec<Branch>);

impl Trie {
    /// With `is_backward`, the patterns are walked from their ends. Without directions they are walked both ways.
    pub fn new(patterns: impl Iterator<Item = Labels>, is_directed: bool, is_backward: bool) -> Self {
        let mut trie = Self(vec![Branch::default()]);
        for (number, labels) in patterns.enumerate() {
            let reverse = labels.reversed(is_directed);
            if !is_directed || is_backward {
                trie.insert(reverse, (number, Way::Backward));
            }
            if !is_backward {
                trie.insert(
                    labels,
                    (number, if !is_directed && reverse == labels { Way::Either } else { Way::Forward }),
                );
            }
        }
        trie
    }

    fn insert(&mut self, labels: Labels, pattern: (usize, Way)) {
        let mut at = 0;
        for &label in labels.iter() {
            let (next, children) = (self.0.len(), &mut self.0[at].children);
            at = match children.binary_search_by_key(&label, |child| child.0) {
                Ok(place) => children[place].1,
                Err(place) => {
                    children.insert(place, (label, next));
                    self.0.push(Branch::default());
                    next
                }
            };
        }
        self.0[at].pattern = Some(pattern);
    }
}

/// A path from the source that may go on.
#[derive(Clone, Copy)]
struct Partial {
    /// Its nodes, and then the source in each place that is left.
    nodes: [NodeId; MAX_LENGTH],
    /// How many steps lead back from its end the way it came. It is 0 at the source.
    back: u32,
    strength: Strength,
}

/// The paths of one beginning, and the ways in which they go on: a branch, a path's place and a group of steps.
#[derive(Default)]
struct Level {
    paths: Vec<Partial>,
    continuations: Vec<(u32, u32, Group)>,
}

/// One thread's working memory.
pub(super) struct Walker {
    levels: [Level; MAX_LENGTH],
    /// By node: the strength of the paths of one pattern. It is zero outside `touched`.
    sums: Vec<Strength>,
    touched: Vec<NodeId>,
}

/// Takes a pattern's number, a target and the strength.
type Visit<'v> = &'v mut dyn FnMut(usize, NodeId, Strength);

impl Walker {
    pub fn new(nodes: usize) -> Self {
        Self { levels: Default::default(), sums: vec![[0.0; 2]; nodes], touched: Vec::new() }
    }

    /// Calls `visit` once for each pattern and each target that it joins to the source, if a link could join those.
    /// No path passes a node twice.
    pub fn walk(
        &mut self,
        graph: &Graph,
        steps: &Steps,
        trie: &Trie,
        (source, is_backward): (NodeId, bool),
        visit: Visit,
    ) {
        if graph.possible_ends(source)[usize::from(is_backward)] {
            self.levels[0].paths = vec![Partial { nodes: [source; MAX_LENGTH], back: 0, strength: [1.0; 2] }];
            let mut visit_possible = |pattern: usize, target: NodeId, strength: Strength| {
                if graph.can_lead(if is_backward { (target, source) } else { (source, target) }) {
                    visit(pattern, target, strength);
                }
            };
            self.go_on(steps, trie, &trie.0[0], 0, &mut visit_possible);
        }
    }

    /// Extends the paths of `branch`, which have `length` links, by each label that can come next.
    fn go_on(
        &mut self,
        steps: &Steps,
        trie: &Trie,
        branch: &Branch,
        length: usize,
        visit: &mut impl FnMut(usize, NodeId, Strength),
    ) {
        let Level { paths, mut continuations } = std::mem::take(&mut self.levels[length]);
        continuations.clear();
        for (place, path) in (0..).zip(&paths) {
            for &group in steps.groups(path.nodes[length]).iter().filter(|group| is_passable(path.back, group.size)) {
                if let Ok(child) = branch.children.binary_search_by_key(&group.label, |child| child.0) {
                    continuations.push((branch.children[child].1 as u32, place, group));
                }
            }
        }
        continuations.sort_unstable_by_key(|&(child, place, _)| u64::from(child) << 32 | u64::from(place));
        for of_child in continuations.chunk_by(|a, b| a.0 == b.0) {
            let child = &trie.0[of_child[0].0 as usize];
            let mut longer =
                self.levels.get_mut(length + 1).filter(|_| !child.children.is_empty()).map(|level| &mut level.paths);
            longer.iter_mut().for_each(|paths| paths.clear());
            for &(_, place, group) in of_child {
                let path = &paths[place as usize];
                let forward = path.strength[0] / group.size as f32;
                for step in steps.of(group).iter().filter(|step| !path.nodes.contains(&step.to)) {
                    let strength = [forward, path.strength[1] / step.back as f32];
                    if child.pattern.is_some() {
                        let sum = &mut self.sums[step.to as usize];
                        self.touched.extend((sum[0] == 0.0).then_some(step.to));
                        *sum = [sum[0] + strength[0], sum[1] + strength[1]];
                    }
                    if let Some(longer) = &mut longer {
                        let mut nodes = path.nodes;
                        nodes[length + 1] = step.to;
                        longer.push(Partial { nodes, back: step.back, strength });
                    }
                }
            }
            if let Some((pattern, way)) = child.pattern {
                for target in self.touched.drain(..) {
                    let [out, back] = std::mem::take(&mut self.sums[target as usize]);
                    let strength = match way {
                        Way::Forward => [out, back],
                        Way::Backward => [back, out],
                        Way::Either => [out.max(back), out.min(back)],
                    };
                    visit(pattern, target, strength);
                }
            }
            if !child.children.is_empty() {
                self.go_on(steps, trie, child, length + 1, visit);
            }
        }
        self.levels[length] = Level { paths, continuations };
    }
}
