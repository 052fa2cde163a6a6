//! Groups of nodes, which may be told by a region or a role on the map, or grown by their neighbours.

use hyperlens_engine::model::regions::Regions;
use hyperlens_engine::model::roles::role_title;
use hyperlens_graph::{Error, Network, NodeSet, Part, Result, counted, flag_named, message, quoted};
use hyperlens_read::{InMemoryFiles, read_group};

use crate::listener::Listener;
use crate::study::Study;

const REGION: &str = "region";
/// After a group, this adds the neighbours of its nodes.
pub const NEIGHBOURS: &str = "+neighbours";

/// The words for the region that is called `name`, or holds that node.
pub fn region_group(name: &str) -> String {
    format!("{REGION}={name}")
}

/// The words for the nodes of `role`, which is counted from 0.
pub fn role_group(network: &Network, role: usize) -> String {
    format!("{}={}", role_title(network), role + 1)
}

/// `group` without the last of its endings that add neighbours, if it has one.
fn ungrown(group: &str) -> Option<&str> {
    [NEIGHBOURS, "+neighbors"].iter().find_map(|ending| group.trim_end().strip_suffix(ending))
}

/// The file that `group` reads, if it reads one.
pub(crate) fn file_of_group(group: &str) -> Option<std::path::PathBuf> {
    ungrown(group).map_or_else(|| hyperlens_read::group_file(group).map(Into::into), file_of_group)
}

impl Study {
    /// The nodes that `group` means: a region, a role, or whatever [`read_group`] takes, and then perhaps their
    /// neighbours.
    pub fn group(&self, group: &str, side: usize, files: &InMemoryFiles, listener: &dyn Listener) -> Result<NodeSet> {
        let network = self.network();
        let is_a_node = network.find(group).is_some();
        if let Some(core) = ungrown(group).filter(|_| !is_a_node) {
            return Ok(self.group(core, side, files, listener)?.with_neighbours(self.whole().network().graph()));
        }
        let role = group.trim().strip_prefix(role_title(network)).and_then(|rest| rest.strip_prefix('='));
        if let Some(number) = role.filter(|_| !is_a_node) {
            return self.role_nodes(number.trim(), listener);
        }
        // The network's own attributes and names come before the map's regions.
        let is_an_attribute = network.attributes.iter().any(|attribute| attribute.name.eq_ignore_ascii_case(REGION));
        match group.trim().strip_prefix(&region_group("")).filter(|_| !is_an_attribute && !is_a_node) {
            Some(name) => self.region_nodes(name, listener),
            None => read_group(group, side, self.opened.context(files), &|text| listener.warn(text), listener)
                .map(NodeSet::from_iter),
        }
    }

    fn role_nodes(&self, number: &str, listener: &dyn Listener) -> Result<NodeSet> {
        let map = self.map(&Part::new(listener, 0.0, 0.1))?;
        let role = (0..map.role_count()).find(|role| (role + 1).to_string() == number).ok_or_else(|| {
            let cause = message!["the map has ", counted(map.role_count(), "role"), ", and none is ", quoted(number)];
            Error::invalid(message![cause; "the role column of `embed` has their numbers"])
        })?;
        Ok(self.whole().network().graph().linked_nodes().filter(|&node| map.role(node) == role).collect())
    }

    pub(crate) fn region_nodes(&self, name: &str, listener: &dyn Listener) -> Result<NodeSet> {
        let regions = self.regions(&Part::new(listener, 0.0, 0.1))?;
        Ok(regions.list[self.find_region(&regions, name)?].nodes.iter().copied().collect())
    }

    /// The number of the region that is called `name`, or holds that node.
    pub(crate) fn find_region(&self, regions: &Regions, name: &str) -> Result<usize> {
        let by_node = || regions.of_node[self.find_node(name).ok()? as usize].map(usize::from);
        regions.list.iter().position(|region| region.name == name).or_else(by_node).ok_or_else(|| {
            let cause = message!["no region is called ", quoted(name), " or holds such a node"];
            Error::invalid(message![cause; "the region column of `embed` has their names"])
        })
    }

    /// The number and the new name of the region in a text such as `OLD=NEW`. Either part may hold a `=` too.
    pub(crate) fn find_renamed_region<'t>(&self, regions: &Regions, text: &'t str) -> Result<(usize, &'t str)> {
        let split_at = |(at, _): (usize, _)| Ok((self.find_region(regions, text[..at].trim())?, &text[at + 1..]));
        let complaint = || message![flag_named("name-region"), " cannot use ", quoted(text); "write it as OLD=NEW"];
        text.match_indices('=').map(split_at).reduce(Result::or).ok_or_else(|| Error::invalid(complaint()))?
    }
}
