//! The ways to pick nodes, and what each makes of those picked so far.

use std::sync::Arc;

use hyperlens_graph::{Error, NodeId, NodeSet, Result};
use hyperlens_read::NameList;
use hyperlens_scene::canvas::Pos;
use hyperlens_scene::disk::{Atlas, Disk, Lens};
use hyperlens_study::{Listener, NEIGHBOURS, Study, region_group, role_group};

use crate::app::wording::not_found;

/// Up to this many picked nodes are all named on the disk.
const MOST_NAMED: usize = 30;

/// A change to the selection. Most add nodes to it.
pub(in crate::app) enum Pick {
    Nodes(Arc<[NodeId]>),
    /// The nodes inside a loop that is drawn on this disk.
    Within(Box<(Disk, Lens)>, Vec<Pos>),
    Region(usize),
    Role(usize),
    /// The nodes with one value of an attribute, both by their places in the atlas's census.
    Value(usize, usize),
    /// Typed or pasted names.
    List(String),
    Neighbours,
    /// Adds a node, or takes it out if it is selected.
    Toggle(NodeId),
    /// Another pick, in place of the selection so far.
    Only(Box<Pick>),
    Clear,
}

/// Some nodes, and what is known of how they were picked.
#[derive(Clone, Default)]
pub(super) struct Picked {
    pub nodes: NodeSet,
    /// The nodes before any neighbours were added, if they are few.
    pub core: Vec<NodeId>,
    pub title: Option<String>,
    pub region: Option<usize>,
    /// They all have one value of an attribute, which the title gives.
    pub is_of_one_value: bool,
    /// Words that may mean the same nodes on the command line, and are shorter than their list.
    pub group: Option<String>,
    pub unknown_names: Vec<String>,
}

impl Picked {
    fn of(nodes: impl IntoIterator<Item = NodeId>) -> Self {
        let nodes = NodeSet::from_iter(nodes);
        Self { core: Vec::from_iter(nodes.iter().filter(|_| nodes.len() <= MOST_NAMED)), nodes, ..Self::default() }
    }

    pub fn after(self, pick: Pick, study: &Study, atlas: &Atlas, listener: &dyn Listener) -> Result<Self> {
        let network = study.network();
        let added = match pick {
            Pick::Clear => return Ok(Self::default()),
            Pick::Only(pick) => return Self::default().after(*pick, study, atlas, listener),
            Pick::Toggle(node) if self.nodes.contains(node) => {
                return Ok(Self::of(self.nodes.iter().filter(|&other| other != node)));
            }
            Pick::Neighbours => {
                let group = self.group.unwrap_or_else(|| NameList::spell(self.nodes.iter(), network)) + NEIGHBOURS;
                let title = self
                    .title
                    .filter(|title| !title.ends_with(" and neighbours"))
                    .map(|title| title + " and neighbours");
                let nodes = self.nodes.with_neighbours(network.graph());
                return Ok(Self { nodes, title, region: None, is_of_one_value: false, group: Some(group), ..self });
            }
            Pick::Toggle(node) => Self::of([node]),
            Pick::Nodes(nodes) => Self::of(nodes.iter().copied()),
            Pick::Within(seen, corners) => Self::of(seen.0.nodes_within(&seen.1, &corners)),
            Pick::Region(number) => {
                let nodes = &study.found_regions(listener)?.list[number].nodes;
                // Its hub stands for it, as that holds whatever the region is called.
                let group = Some(region_group(network.name(nodes[0])));
                Self { region: Some(number), group, ..Self::of(nodes.iter().copied()) }
            }
            Pick::Role(role) => {
                let group = role_group(network, role);
                let nodes = study.group(&group, 0, &Vec::new(), listener)?;
                let title = study.roles(listener)?.map(|roles| format!("Role {}", roles.label(role)));
                Self { title, group: Some(group), ..Self::of(nodes.iter()) }
            }
            Pick::Value(attribute, value) => {
                let categories = &atlas.census.0[attribute];
                let (name, text) = (&network.attributes[categories.attribute].name, &categories.values[value].0);
                let (title, group) = (Some(text.clone()), Some(format!("{name}={text}")));
                Self { title, group, is_of_one_value: true, ..Self::of(categories.nodes_with(value)) }
            }
            Pick::List(text) => {
                let NameList { nodes, unknown } = NameList::read(&text, 0, network);
                if nodes.is_empty() {
                    return Err(Error::Invalid(not_found(&unknown).unwrap_or("The list has no names in it.".into())));
                }
                Self { title: Some("Your list".into()), unknown_names: unknown, ..Self::of(nodes) }
            }
        };
        if self.nodes.is_empty() {
            return Ok(added);
        }
        Ok(Self { unknown_names: added.unknown_names, ..Self::of(self.nodes.iter().chain(added.nodes.iter())) })
    }
}
