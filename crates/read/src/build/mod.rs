//! Collects what a reader finds, and makes the network.
//!
//! Every reader feeds one `Builder`. It keeps the links in a `LinkList` and the facts about nodes in `Attributes`.
//! `values.rs` tests, weighs and dates each link, and `sides.rs` tells two kinds of node apart.

pub(crate) mod attributes;
pub(crate) mod builder;
pub(crate) mod kinds;
pub(crate) mod link_list;
pub(crate) mod references;
pub(crate) mod sides;
pub(crate) mod values;
