//! What a user has added by hand. It is kept by the names of nodes, so it outlasts every result.

mod region_names;
mod shortlist;

pub use region_names::RegionNames;
pub use shortlist::{Mark, Remark, Shortlist};

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Annotations {
    pub shortlist: Shortlist,
    pub region_names: RegionNames,
}
