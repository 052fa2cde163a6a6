//! The roles of a map as a person reads them: their names, and which link to which.

use std::collections::HashMap;

use hyperlens_graph::{Link, Network, NodeId};

use super::{MAX_ROLES, Roles};
use crate::model::Map;

/// A value names a role if it is commoner inside the role than outside by this share of the nodes.
const LEAST_LEAD: f64 = 0.5;
/// A role's favourite partner must take this share of its links, so that a handful of links makes no rule.
const LEAST_SHARE_OF_LINKS: f64 = 0.1;
/// Beyond this factor a table says only that such links are all but absent.
const LARGEST_FACTOR: f64 = 100.0;

/// What the map's roles are called among the attributes of `network`, which keep their own names.
pub fn role_title(network: &Network) -> &'static str {
    let is_taken = network.attributes.iter().any(|attribute| attribute.name.eq_ignore_ascii_case("role"));
    if is_taken { "map_role" } else { "role" }
}

#[derive(Debug, Clone, PartialEq)]
pub struct RoleSummary {
    pub roles: Roles,
    /// For each role, the attribute's value or the side that describes its nodes, if one does.
    titles: Vec<Option<String>>,
    /// The number of linked nodes of each role.
    pub sizes: Vec<usize>,
    /// The number of links between each two roles.
    pub links: [[usize; MAX_ROLES]; MAX_ROLES],
    temperature: f64,
}

impl RoleSummary {
    /// `None` if the map has one role, or just two sides.
    pub fn new(network: &Network, map: &Map) -> Option<Self> {
        let (graph, roles) = (network.graph(), map.roles.have_a_table().then(|| map.roles.clone())?);
        let mut members = vec![Vec::new(); roles.count()];
        graph.linked_nodes().for_each(|node| members[roles.of(node)].push(node));
        let mut links = [[0; MAX_ROLES]; MAX_ROLES];
        for (a, b) in graph.links().map(|(a, b)| (roles.of(a), roles.of(b))) {
            links[a][b] += 1;
            links[b][a] = links[a][b];
        }
        let titles = titles(network, &roles, &members);
        let sizes = members.iter().map(Vec::len).collect();
        Some(Self { roles, titles, sizes, links, temperature: map.model.temperature })
    }

    /// What a role is called in a legend: its number, which counts from 1, and any title.
    pub fn label(&self, role: usize) -> String {
        self.titles[role].as_ref().map_or(format!("{}", role + 1), |title| format!("{}: {title}", role + 1))
    }

    /// What a role is called in a sentence.
    pub fn name(&self, role: usize) -> String {
        let title = self.titles[role].as_ref().map(|title| format!(" ({title})"));
        format!("role {}{}", role + 1, title.unwrap_or_default())
    }

    /// How many times the roles raise the odds of a link, at any distance. It is zero where they cannot link.
    pub fn factor(&self, a: usize, b: usize) -> f64 {
        (f64::from(self.roles.shifts[a][b]) / self.temperature).exp2()
    }

    /// Says which roles link to which.
    pub fn sentence(&self) -> String {
        let count = self.roles.count();
        if count == 2 && self.roles.can_link(0, 1) {
            // This ratio is the same however the table is shared out between itself and the weights.
            let unlike = self.factor(0, 1) / (self.factor(0, 0) * self.factor(1, 1)).sqrt();
            let (more, less) = ("to each other", "among themselves");
            let (times, more, less) = if unlike >= 1.0 { (unlike, more, less) } else { (unlike.recip(), less, more) };
            let (first, second, times) = (self.name(0), self.name(1), in_times(times));
            return format!("At equal distance, {first} and {second} link {more} {times} as readily as {less}.");
        }
        let favourite = |role: usize| {
            let least = LEAST_SHARE_OF_LINKS * self.links[role].iter().sum::<usize>() as f64;
            let partners = (0..count).filter(|&other| self.links[role][other] as f64 > least);
            let best = partners.max_by(|&a, &b| self.factor(role, a).total_cmp(&self.factor(role, b)))?;
            Some((role.min(best), role.max(best)))
        };
        let mut pairs: Vec<(usize, usize)> = (0..count).filter_map(favourite).collect();
        pairs.sort_by_key(|&(a, b)| (std::cmp::Reverse(self.links[a][b]), a, b));
        pairs.dedup();
        let phrase = |&(a, b): &(usize, usize)| match a == b {
            true => format!("within {}", self.name(a)),
            false => format!("between {} and {}", self.name(a), self.name(b)),
        };
        let phrases: Vec<String> = pairs.iter().take(3).map(phrase).collect();
        format!("At equal distance, links form most readily {}.", phrases.join(", and "))
    }

    /// Says what the roles of a pair do to its odds on the map.
    pub fn sentence_for(&self, (a, b): Link) -> String {
        let (a, b) = (self.roles.of(a), self.roles.of(b));
        let who = match a == b {
            true => format!("Both have {}", self.name(a)),
            false => format!("They have {} and {}", self.name(a), self.name(b)),
        };
        let how = match self.factor(a, b) {
            factor if factor >= 1.25 => format!("{} as readily as", in_times(factor)),
            factor if factor <= 0.8 => format!("{} less readily than", in_times(factor.recip())),
            _ => "about as readily as".into(),
        };
        format!("{who}, and such pairs link {how} others at their distance.")
    }
}

fn in_times(factor: f64) -> String {
    match factor {
        _ if factor > LARGEST_FACTOR => format!("over {LARGEST_FACTOR} times"),
        _ if factor < 9.95 => format!("{factor:.1} times"),
        _ => format!("{factor:.0} times"),
    }
}

/// For each role, the value that best sets its `members` apart from the other roles of its group. A role that has no
/// such value is called after its group, if that is a side or one kind of node.
fn titles(network: &Network, roles: &Roles, members: &[Vec<NodeId>]) -> Vec<Option<String>> {
    let mut best: Vec<(f64, Option<&str>)> = vec![(LEAST_LEAD, None); members.len()];
    let categories = network.attributes.iter().filter(|attribute| attribute.numbers.is_none());
    for attribute in categories.filter(|_| roles.are_inferred()) {
        let mut counts: HashMap<&str, [usize; MAX_ROLES]> = HashMap::new();
        for &node in members.iter().flatten().filter(|&&node| !attribute.values[node as usize].is_empty()) {
            counts.entry(&attribute.values[node as usize]).or_default()[roles.of(node)] += 1;
        }
        for ((&value, counts), role) in
            counts.iter().flat_map(|entry| (0..members.len()).map(move |role| (entry, role)))
        {
            let others = || roles.of_group(roles.groups[role]).filter(move |&other| other != role);
            let outside = others().map(|other| counts[other]).sum::<usize>() as f64;
            let outside = outside / others().map(|other| members[other].len()).sum::<usize>() as f64;
            let lead = counts[role] as f64 / members[role].len() as f64 - outside;
            if counts[role] > 2 && (lead, Some(value)) > best[role] {
                best[role] = (lead, Some(value));
            }
        }
    }
    let kinds = network.node_kinds();
    let group_name = |nodes: &[NodeId]| {
        let side = network.side_names().zip(nodes.first()).map(|(sides, &node)| sides[network.graph().side(node)]);
        let kind = kinds.as_ref().filter(|_| roles.groups.last() > Some(&0)).and_then(|kinds| {
            let name = kinds.name_of(*nodes.first()?);
            name.filter(|_| nodes.iter().all(|&node| kinds.name_of(node) == name))
        });
        kind.or(side)
    };
    best.iter().zip(members).map(|(best, nodes)| best.1.or_else(|| group_name(nodes)).map(String::from)).collect()
}
