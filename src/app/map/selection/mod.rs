//! The selected part of the network.
//!
//! The user's `Pick`s wait in the `Selector`, whose job turns them into a `Selection`: that can take as long as a pass
//! over the network. `menu.rs` offers the picks that need no pointer, and `card.rs` describes what is selected.

pub(super) mod card;
pub(super) mod menu;
mod pick;

use std::sync::Arc;

use hyperlens_engine::model::regions::Regions;
use hyperlens_graph::{Network, NodeId, counted};
use hyperlens_read::NameList;
use hyperlens_scene::census::Census;
use hyperlens_scene::disk::{Atlas, Highlight};
use hyperlens_study::{Listener, Scope, Study};

use super::embedding::Embedding;
use crate::app::services::Services;
use crate::app::task::Task;
pub(in crate::app) use pick::Pick;
use pick::Picked;

/// Which predictions the table lists while a part is selected.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::app) enum Limit {
    To(Scope),
    Anywhere,
}

pub(in crate::app) struct Selection {
    picked: Picked,
    pub part: Arc<Highlight>,
    /// The words for these nodes in a request.
    pub group: String,
    pub usual_scope: Scope,
    /// Sentences on its size and what it is made of.
    description: Vec<String>,
    /// Unless it is a region itself: the one that holds more of it than chance would, and how many of its nodes that has.
    main_region: Option<(usize, usize)>,
}

#[derive(Default)]
pub(in crate::app) struct Selector {
    pub selection: Option<Arc<Selection>>,
    waiting: Vec<Pick>,
    task: Task<Option<Arc<Selection>>>,
}

impl Selector {
    pub fn pick(&mut self, pick: Pick) {
        self.waiting.push(pick);
    }

    /// Selects the nodes of the same names in the next network. A region lasts only as long as its map.
    pub fn carry_over(&mut self, old: &Network, keeps_map: bool) {
        let again = |selection: Arc<Selection>| match selection.region().filter(|_| keeps_map) {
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
            let before = before.map(|selection| selection.picked.clone()).unwrap_or_default();
            let picked =
                picks.into_iter().try_fold(before, |picked, pick| picked.after(pick, &study, &atlas, reporter))?;
            Ok((!picked.nodes.is_empty()).then(|| Arc::new(Selection::new(picked, &study, &atlas, reporter))))
        });
    }
}

impl Selection {
    fn new(picked: Picked, study: &Study, atlas: &Atlas, listener: &dyn Listener) -> Self {
        let (network, nodes) = (study.network(), picked.nodes.nodes());
        // A node or an attribute of an unlucky name could give the short words another meaning.
        let means_them =
            |group: &String| study.group(group, 0, &Vec::new(), listener).is_ok_and(|meant| meant == picked.nodes);
        let group =
            picked.group.clone().filter(means_them).unwrap_or_else(|| NameList::spell(picked.nodes.iter(), network));
        let (usual_scope, part) =
            (Scope::usual(&picked.nodes, network.graph()), Highlight::new(atlas, picked.nodes.clone()));
        let links = counted(part.inner_links, "link");
        let among = if part.inner_links > 0 { format!(", with {links} among them") } else { String::new() };
        let mut description = vec![format!("{}{among}.", Census::size(network, nodes))];
        if !picked.is_of_one_value {
            description.extend(atlas.census.make_up(network, nodes));
        }
        let has_map = study.analysis.computed().map.is_some();
        let regions = (has_map && picked.region.is_none()).then(|| study.found_regions(listener).ok()).flatten();
        let main_region = regions.and_then(|regions| main_region(nodes, &regions));
        Self { picked, part, group, usual_scope, description, main_region }
    }

    /// The number of the region, if it is exactly one.
    pub fn region(&self) -> Option<usize> {
        self.picked.region
    }

    /// The nodes that the disk names in any case.
    pub fn core(&self) -> &[NodeId] {
        &self.picked.core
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
