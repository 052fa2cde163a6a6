//! Merges communities greedily, by the weight of the links between them over the product of their degrees.
//!
//! Merging goes in rounds, in each of which a community may take in many others. One merge at a time
//! would scan a hub's links again for each of its leaves.

use hyperlens_graph::random::pair_uniform;
use hyperlens_graph::{ABSENT, Graph, NodeId, PARALLEL_NODES, Progress, Result, proceed};
use rayon::prelude::*;

use super::Recipe;
use super::tree::{Branch, Tree};
use crate::sparse_sums::SparseSums;

/// What each common neighbour adds to a link's weight of 1.
const WEIGHT_PER_TRIANGLE: f32 = 0.3;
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
    recipe: Recipe,
    seed: u64,
    progress: &dyn Progress,
) -> Result<(Tree, Vec<Branch>)> {
    let mut tree = Tree::new(graph.node_count());
    let mut roots = Vec::new();
    let mut communities = Communities::of_single_nodes(graph, triangles, recipe, seed, progress)?;
    let mut tolerance = TOLERANCE;
    while !communities.list.is_empty() {
        proceed(progress)?;
        let anchors = communities.choose_anchors(tolerance);
        proceed(progress)?;
        // Each is an anchor and one of its members, packed so that they sort quickly and the anchor itself first.
        let mut keys: Vec<u64> = Vec::with_capacity(anchors.len());
        for (index, community) in communities.list.iter().enumerate() {
            if !communities.links_of(index).is_empty() {
                let anchor = u64::from(anchors[index]);
                keys.push(anchor << 33 | u64::from(anchor != index as u64) << 32 | index as u64);
            } else if tree.size(community.branch) > 1 {
                roots.push(community.branch);
            }
        }
        keys.sort_unstable();
        let members: Vec<u32> = keys.into_iter().map(|key| key as u32).collect();
        let groups: Vec<&[u32]> = members.chunk_by(|&a, &b| anchors[a as usize] == anchors[b as usize]).collect();
        // Each round must merge a fair share, or the rounds would add up to quadratic work.
        let too_few = (members.len() - groups.len()) * 12 < members.len();
        tolerance = if too_few { tolerance * 0.6 } else { (tolerance / 0.6).min(TOLERANCE) };
        communities = communities.contract(&groups, &mut tree, progress)?;
    }
    Ok((tree, roots))
}

impl Communities {
    fn of_single_nodes(
        graph: &Graph,
        triangles: &[u32],
        recipe: Recipe,
        seed: u64,
        progress: &dyn Progress,
    ) -> Result<Self> {
        let chunk = |first: usize| {
            let nodes = first as NodeId..graph.node_count().min(first + PARALLEL_NODES) as NodeId;
            let slots = graph.slots(nodes.end - 1).end - graph.slots(nodes.start).start;
            let (mut list, mut links) = (Vec::with_capacity(nodes.len()), Vec::with_capacity(slots));
            for node in nodes {
                let first_link = links.len() as u32;
                let jitter = |other: NodeId| 1.0 + recipe.jitter * pair_uniform(seed, node, other) as f32;
                let weights = triangles[graph.slots(node)].iter().map(|&n| 1.0 + WEIGHT_PER_TRIANGLE * n as f32);
                links.extend(graph.neighbours(node).iter().zip(weights).map(|(&to, weight)| (to, weight * jitter(to))));
                let strength: f32 = links[first_link as usize..].iter().map(|link| link.1).sum();
                let degree = graph.degree(node) as f32;
                let volume = degree * (strength / degree.max(1.0)).powf(recipe.strength_exponent);
                list.push(Community { branch: node, volume, first_link, end_link: links.len() as u32 });
            }
            proceed(progress).map(|()| (list, links))
        };
        (0..graph.node_count())
            .into_par_iter()
            .step_by(PARALLEL_NODES)
            .map(chunk)
            .collect::<Result<_>>()
            .map(Self::from_chunks)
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
            // Packed into one number, the greatest is found without a branch. Of equals, the lowest node wins.
            let packed = affinities.map(|(other, affinity)| u64::from(affinity.to_bits()) << 32 | u64::from(!other));
            let best = packed.fold(0, u64::max);
            (!best as u32, f32::from_bits((best >> 32) as u32))
        };
        let closest: Vec<(u32, f32)> =
            (0..self.list.len()).into_par_iter().with_min_len(PARALLEL_NODES).map(closest_to).collect();
        let mut queue: Vec<u64> = (0..)
            .zip(&closest)
            .filter(|&(_, &(other, affinity))| other != ABSENT && affinity >= tolerance * closest[other as usize].1)
            .map(|(index, (_, affinity))| u64::from(!affinity.to_bits()) << 32 | index)
            .collect();
        queue.sort_unstable();
        let mut anchors = vec![ABSENT; self.list.len()];
        for index in queue.into_iter().map(|key| key as u32) {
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
            || SparseSums::new(groups.len()),
            |sums, (groups, branches)| {
                proceed(progress)?;
                let (mut list, mut links) = (Vec::with_capacity(groups.len()), Vec::<WeightedLink>::new());
                for (members, &branch) in groups.iter().zip(branches) {
                    let (own, first_link) = (group_of[members[0] as usize], links.len());
                    for &member in *members {
                        let of_member = self.links_of(member as usize).iter();
                        sums.add_each(of_member.map(|&(other, weight)| (group_of[other as usize], weight)));
                    }
                    sums.drain(|other, weight| links.extend((other != own).then_some((other, weight))));
                    let volume = members.iter().map(|&member| self.list[member as usize].volume).sum();
                    let (first_link, end_link) = (first_link as u32, links.len() as u32);
                    list.push(Community { branch, volume, first_link, end_link });
                }
                links.shrink_to_fit();
                Ok((list, links))
            },
        );
        Ok(Self::from_chunks(chunks.collect::<Result<_>>()?))
    }
}
