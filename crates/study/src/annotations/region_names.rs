//! The names that a user has given to regions of the map.

use std::sync::Arc;

use hyperlens_engine::model::regions::Regions;
use hyperlens_graph::Network;

/// A name is tied to this many of its region's hubs. On another map it goes to the region that has most of them.
const ANCHORS: usize = 9;

/// Each name, with the names of the hubs that it is tied to. Of two that come to one region, the later counts.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct RegionNames(pub Vec<(String, Vec<String>)>);

/// The region that holds more than half of the `anchors` that the network still has.
fn region_of(anchors: &[String], network: &Network, regions: &Regions) -> Option<usize> {
    let homes: Vec<u16> = anchors.iter().filter_map(|name| regions.of_node[network.find(name)? as usize]).collect();
    let has_most = |home: &&u16| 2 * homes.iter().filter(|other| other == home).count() > homes.len();
    homes.iter().find(has_most).map(|&home| home.into())
}

impl RegionNames {
    /// Names the region with this number. An empty name brings back the one that it was found with.
    pub fn set(&mut self, network: &Network, regions: &Regions, number: usize, name: &str) {
        let name = name.trim();
        self.0.retain(|(_, anchors)| region_of(anchors, network, regions) != Some(number));
        let anchors = regions.list[number].nodes.iter().take(ANCHORS).map(|&node| network.name(node).into());
        self.0.extend((!name.is_empty()).then(|| (name.into(), anchors.collect())));
    }

    /// `found` with these names. One that another region has already gets a number, so that all stay distinct.
    pub fn applied_to(&self, found: Arc<Regions>, network: &Network) -> Arc<Regions> {
        let mut regions = found;
        for (name, anchors) in &self.0 {
            let Some(number) = region_of(anchors, network, &regions) else { continue };
            let list = &mut Arc::make_mut(&mut regions).list;
            let is_free =
                |name: &String| list.iter().enumerate().all(|(at, other)| at == number || other.name != *name);
            let numbered = (2..).map(|count| format!("{name} #{count}"));
            list[number].name = [name.clone()].into_iter().chain(numbered).find(is_free).unwrap_or_default();
        }
        regions
    }

    /// Adds the names of `other`, which give way to these.
    pub(crate) fn merge(&mut self, other: &Self) {
        let new: Vec<_> = other.0.iter().filter(|named| !self.0.contains(named)).cloned().collect();
        self.0.splice(..0, new);
    }
}
