//! Merges communities greedily, by the weight of the links between them over the product of their degrees.
//!
//! Merging goes in rounds, in each of which a community may take in many others. One merge at a time
//! would scan a hub's links again for each of its leaves.

use hyperlens_graph::random::pair_uniform;
use hyperlens_graph::{ABSENT, Graph, NodeId, PARALLEL_NODES, Progress, Result, proceed};
use rayon::prelude::*;

use super::tree::{Branch, Tree};

/// What each common neighbour adds to a link's weight of 1.
const WEIGHT_PER_TRIANGLE: f32 = 0.3;
/// Weights are multiplied by up to 1 plus this, by the seed, so that chains start differently.
const JITTER: f32 = 3.0;
/// A community absorbs neighbours whose affinity is at least this share of its highest one.
const TOLERANCE: f32 = 0.4;

/// A community and its weighted links to others.
#[derive(Clone, Copy)]
struct Community {
    branch: Branch,
    volume: f32,
    /// Its links are `links[index / PARALLEL_NODES][first_link..end_link]`.
    first_link: u32,
    end_link: u32,
}

type WeightedLink = (u32, f32);

struct Communities {
    list: Vec<Community>,
    /// The links are stored by chunk of communities, as the threads wrote them.
    links: Vec<Vec<WeightedLink>>,
}

/// The tree of merges, and its roots: one for each component that has a link.
pub(super) fn merge_communities(
    graph: &Graph,
    triangles: &[u32],
    strength_exponent: f32,
    seed: u64,
    progress: &dyn Progress,
) -> Result<(Tree, Vec<Branch>)> {
    let mut tree = Tree::new(graph.node_count());
    let mut roots = Vec::new();
    proceed(progress)?;
    let mut communities = Communities::of_single_nodes(graph, triangles, strength_exponent, seed);
    let mut tolerance = TOLERANCE;
    while !communities.list.is_empty() {
        proceed(progress)?;
        let anchors = communities.choose_anchors(tolerance);
        proceed(progress)?;
        let mut members: Vec<u32> = Vec::with_capacity(anchors.len());
        for (index, community) in communities.list.iter().enumerate() {
            if !communities.links_of(index).is_empty() {
                members.push(index as u32);
            } else if tree.size(community.branch) > 1 {
                roots.push(community.branch);
            }
        }
        members
            .par_sort_unstable_by_key(|&member| (anchors[member as usize], anchors[member as usize] != member, member));
        let groups: Vec<&[u32]> = members.chunk_by(|&a, &b| anchors[a as usize] == anchors[b as usize]).collect();
        // Each round must merge a fair share, or the rounds would add up to quadratic work.
        let too_few = (members.len() - groups.len()) * 12 < members.len();
        tolerance = if too_few { tolerance * 0.6 } else { (tolerance / 0.6).min(TOLERANCE) };
        communities = communities.contract(&groups, &mut tree, progress)?;
    }
    Ok((tree, roots))
}

impl Communities {
    fn of_single_nodes(graph: &Graph, triangles: &[u32], strength_exponent: f32, seed: u64) -> Self {
        let chunk = |first: usize| {
            let (mut list, mut links) = (Vec::new(), Vec::new());
            for node in first as NodeId..graph.node_count().min(first + PARALLEL_NODES) as NodeId {
                let first_link = links.len() as u32;
                let jitter = |other: NodeId| 1.0 + JITTER * pair_uniform(seed, node, other) as f32;
                let weights = triangles[graph.slots(node)].iter().map(|&n| 1.0 + WEIGHT_PER_TRIANGLE * n as f32);
                links.extend(graph.neighbours(node).iter().zip(weights).map(|(&to, weight)| (to, weight * jitter(to))));
                let strength: f32 = links[first_link as usize..].iter().map(|link| link.1).sum();
                let volume =
                    strength.powf(strength_exponent) * (graph.degree(node) as f32).powf(1.0 - strength_exponent);
                list.push(Community { branch: node, volume, first_link, end_link: links.len() as u32 });
            }
            (list, links)
        };
        Self::from_chunks((0..graph.node_count()).into_par_iter().step_by(PARALLEL_NODES).map(chunk).collect())
    }

    fn from_chunks(chunks: Vec<(Vec<Community>, Vec<WeightedLink>)>) -> Self {
        let (lists, links): (Vec<Vec<Community>>, _) = chunks.into_iter().unzip();
        Self { list: lists.concat(), links }
    }

    fn links_of(&self, index: usize) -> &[WeightedLink] {
        &self.links[index / PARALLEL_NODES][self.list[index].first_link as usize..self.list[index].end_link as usize]
    }

    /// For each community, the one that it joins in this round, or itself. A community joins its
    /// closest neighbour if that has no partner closer by more than the factor `tolerance`.
    fn choose_anchors(&self, tolerance: f32) -> Vec<u32> {
        let mut volumes: Vec<f32> = self.list.iter().map(|community| community.volume).collect();
        let closest_to = |index: usize| {
            let links = self.links_of(index).iter();
            let affinities = links.map(|&(other, weight)| (other, weight / (volumes[index] * volumes[other as usize])));
            affinities.fold((ABSENT, 0.0), |best, next| if next.1 > best.1 { next } else { best })
        };
        let closest: Vec<(u32, f32)> =
            (0..self.list.len()).into_par_iter().with_min_len(PARALLEL_NODES).map(closest_to).collect();
        let mut queue: Vec<(std::cmp::Reverse<u32>, u32)> = (0..)
            .zip(&closest)
            .filter(|&(_, &(other, affinity))| other != ABSENT && affinity >= tolerance * closest[other as usize].1)
            .map(|(index, (_, affinity))| (std::cmp::Reverse(affinity.to_bits()), index))
            .collect();
        queue.par_sort_unstable();
        let mut anchors = vec![ABSENT; self.list.len()];
        for (_, index) in queue {
            let (anchor, affinity) = closest[index as usize];
            let diluted = affinity * (self.list[anchor as usize].volume / volumes[anchor as usize]);
            let free = anchors[index as usize] == ABSENT && [ABSENT, anchor].contains(&anchors[anchor as usize]);
            if free && diluted >= tolerance * closest[anchor as usize].1 {
                (anchors[index as usize], anchors[anchor as usize]) = (anchor, anchor);
                volumes[anchor as usize] += volumes[index as usize];
            }
        }
        (0..).zip(anchors).map(|(index, anchor)| if anchor == ABSENT { index } else { anchor }).collect()
    }

    /// Makes one community of each group, whose first member is its anchor.
    fn contract(&self, groups: &[&[u32]], tree: &mut Tree, progress: &dyn Progress) -> Result<Self> {
        let mut group_of = vec![ABSENT; self.list.len()];
        let mut branches: Vec<Branch> = Vec::with_capacity(groups.len());
        let mut joining: Vec<Branch> = Vec::new();
        for (group, members) in (0..).zip(groups) {
            members.iter().for_each(|&member| group_of[member as usize] = group);
            joining.clear();
            joining.extend(members.iter().map(|&member| self.list[member as usize].branch));
            // The other members are joined in two halves, so that they can lie on either side of the anchor.
            let mut branch = joining[0];
            for half in joining[1..].chunks((joining.len() / 2).max(1)) {
                branch = tree.join_all(half).map_or(branch, |half| tree.join(branch, half));
            }
            branches.push(branch);
        }
        let chunks = groups.par_chunks(PARALLEL_NODES).zip(branches.par_chunks(PARALLEL_NODES)).map_init(
            || vec![0u32; groups.len()],
            |slot_of, (groups, branches)| {
                proceed(progress)?;
                let (mut list, mut links) = (Vec::with_capacity(groups.len()), Vec::<WeightedLink>::new());
                for (members, &branch) in groups.iter().zip(branches) {
                    let (own, first_link) = (group_of[members[0] as usize], links.len());
                    for &(other, weight) in members.iter().flat_map(|&member| self.links_of(member as usize)) {
                        let other = group_of[other as usize];
                        let slot = slot_of[other as usize] as usize;
                        if slot >= first_link && links.get(slot).is_some_and(|link| link.0 == other) {
                            links[slot].1 += weight;
                        } else if other != own {
                            slot_of[other as usize] = links.len() as u32;
                            links.push((other, weight));
                        }
                    }
                    let volume = members.iter().map(|&member| self.list[member as usize].volume).sum();
                    let (first_link, end_link) = (first_link as u32, links.len() as u32);
                    list.push(Community { branch, volume, first_link, end_link });
                }
                Ok((list, links))
            },
        );
        Ok(Self::from_chunks(chunks.collect::<Result<_>>()?))
    }
}
