//! What a user has added by hand. It is kept by the names of nodes, so it outlasts every result.
//!
//! The `Shortlist` has a `Remark` for each pair: a mark, a note, and each `Test` of it. A `Record` sums the tests up.

mod record;
mod region_names;
mod shortlist;

use hyperlens_graph::Network;
use hyperlens_read::same_nodes;

pub(crate) use record::expected_in_words;
pub use record::{Record, Test};
pub use region_names::RegionNames;
pub use shortlist::{Mark, Remark, Shortlist};

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Annotations {
    pub shortlist: Shortlist,
    pub region_names: RegionNames,
}

impl Annotations {
    /// These annotations of `old` for its `new` release, which may spell a name in another way. A name that is gone
    /// stays as it is.
    pub(crate) fn carried_over(&self, old: &Network, new: &Network) -> Self {
        let same = same_nodes(old, new);
        let renamed = |name: &String| {
            old.find(name).and_then(|node| same[node as usize]).map_or(&**name, |node| new.name(node)).to_owned()
        };
        let pairs = self.shortlist.0.iter().map(|(names, remark)| (names.each_ref().map(renamed), remark.clone()));
        let regions = self.region_names.0.iter().map(|(name, hubs)| (name.clone(), hubs.iter().map(renamed).collect()));
        Self { shortlist: Shortlist(pairs.collect()), region_names: RegionNames(regions.collect()) }
    }
}
