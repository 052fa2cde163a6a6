//! The selected part of the network.
//!
//! The user's `Pick`s wait in the `Selector`, whose job turns them into a `Selection`: that can take as long as a pass
//! over the network. `menu.rs` offers the picks that need no pointer, and `card.rs` describes what is selected.

pub(super) mod card;
pub(super) mod menu;

use std::sync::Arc;

use hyperlens_engine::model::regions::Regions;
use hyperlens_graph::{Error, Network, NodeId, NodeSet, Result, counted};
use hyperlens_read::NameList;
use hyperlens_scene::canvas::Pos;
use hyperlens_scene::census::Census;
use hyperlens_scene::disk::{Atlas, Disk, Highlight, Lens};
use hyperlens_study::{Listener, NEIGHBOURS, Scope, Study, region_group};

use super::embedding::Embedding;
use crate::app::services::Services;
use crate::app::task::Task;
use crate::app::wording::not_found;

/// A change to the selection. Most add nodes to it.
pub(in crate::app) enum Pick {
    Nodes(Arc<[NodeId]>),
    /// The nodes inside a loop that is drawn on this disk.
    Within(Box<(Disk, Lens)>, Vec<Pos>),
    Region(usize),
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

/// Which predictions the table lists while a part is selected.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::app) enum Limit {
    To(Scope),
    Anywhere,
}

/// Some nodes, and what is known of how they were picked.
#[derive(Clone, Default)]
struct Picked {
    nodes: NodeSet,
    title: Option<String>,
    region: Option<usize>,
    /// They all have one value of an attribute, which the title gives.
    is_of_one_value: bool,
    /// Words that may mean the same nodes on the command line, and are shorter than their list.
    group: Option<String>,
    unknown_names: Vec<String>,
}

pub(in crate::app) struct Selection {
    pub part: Arc<Highlight>,
    /// The words for these nodes in a request.
    pub group: String,
    /// The number of the region, if it is exactly one.
    pub region: Option<usize>,
    /// Otherwise, the region that holds more of it than chance would, and how many of its nodes that has.
    main_region: Option<(usize, usize)>,
    /// What to call it, if it is no region.
    title: Option<String>,
    /// Sentences on its size and what it is made of.
    description: Vec<String>,
    unknown_names: Vec<String>,
    pub usual_scope: Scope,
}

#[derive(Default)]
pub(in crate::app) struct Selector {
    pub selection: Option<Arc<Selection>>,
    waiting: Vec<Pick>,
    task: Task<Option<Arc<Selection>>>,
}

impl Selector {
    pub fn pick(&mut self, pick: Pick) {
        match pick {
            Pick::Clear => *self = Self::default(),
            pick => self.waiting.push(pick),
        }
    }

    /// Selects the nodes of the same names in the next network. A region lasts only as long as its map.
    pub fn carry_over(&mut self, old: &Network, keeps_map: bool) {
        let again = |selection: Arc<Selection>| match selection.region.filter(|_| keeps_map) {
            Some(number) => Pick::Region(number),
            None => Pick::List(NameList::spell(selection.part.nodes.iter(), old)),
        };
        *self = Self { waiting: Vec::from_iter(self.selection.take().map(again)), ..Self::default() };
    }

    pub fn update(&mut self, services: &mut Services, Embedding { study, atlas, .. }: &Embedding) {
        self.task.poll(services).into_iter().for_each(|selection| self.selection = selection);
        if self.task.is_running() || self.waiting.is_empty() {
            return;
        }
        let (study, atlas) = (study.clone(), atlas.clone());
        let (before, picks) = (self.selection.clone(), std::mem::take(&mut self.waiting));
        self.task.start(services, move |reporter| {
            let before = before.map(|selection| selection.as_picked()).unwrap_or_default();
            let picked =
                picks.into_iter().try_fold(before, |picked, pick| picked.after(pick, &study, &atlas, reporter))?;
            Ok((!picked.nodes.is_empty()).then(|| Arc::new(Selection::new(picked, &study, &atlas, reporter))))
        });
    }
}

impl Picked {
    fn of(nodes: impl IntoIterator<Item = NodeId>) -> Self {
        Self { nodes: nodes.into_iter().collect(), ..Self::default() }
    }

    fn after(self, pick: Pick, study: &Study, atlas: &Atlas, listener: &dyn Listener) -> Result<Self> {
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
                let listed = Self::of(nodes);
                Self { title: Some(counted(listed.nodes.len(), "listed node")), unknown_names: unknown, ..listed }
            }
        };
        if self.nodes.is_empty() {
            return Ok(added);
        }
        Ok(Self { unknown_names: added.unknown_names, ..Self::of(self.nodes.iter().chain(added.nodes.iter())) })
    }
}

impl Selection {
    fn new(
        Picked { nodes, title, region, is_of_one_value, group, unknown_names }: Picked,
        study: &Study,
        atlas: &Atlas,
        listener: &dyn Listener,
    ) -> Self {
        let network = study.network();
        // A node or an attribute of an unlucky name could give the short words another meaning.
        let means_them =
            |group: &String| study.group(group, 0, &Vec::new(), listener).is_ok_and(|meant| meant == nodes);
        let group = group.filter(means_them).unwrap_or_else(|| NameList::spell(nodes.iter(), network));
        let (usual_scope, part) = (Scope::usual(&nodes, network.graph()), Highlight::new(atlas, nodes));
        let (nodes, links) = (part.nodes.nodes(), counted(part.inner_links, "link"));
        let among = if part.inner_links > 0 { format!(", with {links} among them") } else { String::new() };
        let size = format!("{}{among}.", Census::size(network, nodes));
        let make_up = if is_of_one_value { Vec::new() } else { atlas.census.make_up(network, nodes) };
        let description = [size].into_iter().chain(make_up).collect();
        let has_map = study.analysis.computed().map.is_some();
        let regions = (has_map && region.is_none()).then(|| study.found_regions(listener).ok()).flatten();
        let main_region = regions.and_then(|regions| main_region(nodes, &regions));
        Self { part, group, region, main_region, title, description, unknown_names, usual_scope }
    }

    fn as_picked(&self) -> Picked {
        let (nodes, title, unknown_names) = (self.part.nodes.clone(), self.title.clone(), self.unknown_names.clone());
        Picked {
            nodes,
            title,
            region: self.region,
            is_of_one_value: false,
            group: Some(self.group.clone()),
            unknown_names,
        }
    }
}

/// The region with the most of `nodes`, and how many those are, if that is twice its share of the whole map or more.
fn main_region(nodes: &[NodeId], regions: &Regions) -> Option<(usize, usize)> {
    let mut counts = vec![0; regions.list.len()];
    nodes.iter().filter_map(|&node| regions.of_node[node as usize]).for_each(|number| counts[usize::from(number)] += 1);
    let (number, count) = counts.into_iter().enumerate().max_by_key(|&(_, count)| count)?;
    let is_notable = count >= 3 && count * regions.of_node.len() >= 2 * nodes.len() * regions.list[number].nodes.len();
    is_notable.then_some((number, count))
}
