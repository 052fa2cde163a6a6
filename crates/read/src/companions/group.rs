//! A group of nodes that the user describes in a few words.

use std::path::Path;

use hyperlens_graph::{Error, Network, NodeId, Progress, Result, flag_named, message, quoted};

use super::lookup::Lookup;
use crate::bytes::source::display_name;
use crate::content::load_table;
use crate::fault::{Fault, Parsed};
use crate::report::Report;
use crate::text::cells::is_missing;

/// The nodes that `group` means: `@FILE` with a name on each line, a side's name, `ATTRIBUTE=VALUE`, or names with
/// commas between them. A name that both sides have means the node on `side`. `warn` hears of names that are left out.
pub fn read_group(
    group: &str,
    side: usize,
    network: &Network,
    warn: &dyn Fn(&str),
    progress: &dyn Progress,
) -> Result<Vec<NodeId>> {
    let (graph, lookup, group) = (network.graph(), Lookup::new(network), group.trim());
    let find = |name: &str| lookup.find_on(side, name).or_else(|| lookup.find(name));
    let is = |text: &str, wanted: &str| text.to_lowercase() == wanted.trim().to_lowercase();
    if let Some(node) = find(group) {
        return Ok(vec![node]);
    }
    if let Some(side) = network.side_names().and_then(|sides| sides.iter().position(|side| is(side, group))) {
        return Ok(graph.nodes().filter(|&node| graph.side(node) == side).collect());
    }
    let listed = |names: Vec<&str>| -> Parsed<Vec<NodeId>> {
        let names: Vec<&str> =
            names.into_iter().map(|name| name.trim().trim_matches('"')).filter(|name| !name.is_empty()).collect();
        let nodes: Vec<NodeId> = names.iter().filter_map(|name| find(name)).collect();
        let complaint = names.iter().find(|name| find(name).is_none()).map(|name| lookup.complaint(name));
        match complaint {
            _ if nodes.is_empty() => {
                return Err(Fault::new(complaint.unwrap_or("the group has no names in it".into())));
            }
            Some(complaint) => warn(&format!(
                "Left out {} of the group's {} names, as {complaint}.",
                names.len() - nodes.len(),
                names.len()
            )),
            None => {}
        }
        Ok(nodes)
    };
    if let Some(path) = group_file(group) {
        let text = load_table(path, &mut Report::default(), progress);
        // A line of a table stands for its first cell.
        let names = |text: &'_ str| -> Vec<String> {
            let name = |line: &str| {
                if find(line.trim().trim_matches('"')).is_some() {
                    line.into()
                } else {
                    line.split([',', '\t']).next().unwrap_or_default().into()
                }
            };
            text.lines().filter(|line| !line.starts_with("# ")).map(name).collect()
        };
        return text
            .and_then(|text| listed(names(&text).iter().map(String::as_str).collect()))
            .map_err(|fault| fault.in_file(&display_name(path)));
    }
    let Some((name, value)) = group.split_once('=') else {
        return listed(group.split([',', '\n']).collect()).map_err(|fault| Error::invalid(*fault.cause));
    };
    let Some(attribute) = network.attributes.iter().find(|attribute| is(&attribute.name, name)) else {
        let known: Vec<String> = network.attributes.iter().map(|attribute| quoted(&attribute.name)).collect();
        let remedy = if known.is_empty() {
            message!["give attributes with ", flag_named("nodes")]
        } else {
            message!["they have ", known.join(", ")]
        };
        return Err(Error::invalid(message!["the nodes have no attribute ", quoted(name.trim()); remedy]));
    };
    // Reading has emptied the missing values.
    let means = |own: &str, value: &str| is(own, value) || (own.is_empty() && is_missing(value.trim()));
    let has_value = |own: &str| means(own, value) || value.split(',').any(|value| means(own, value));
    let nodes: Vec<NodeId> = graph.nodes().filter(|&node| has_value(&attribute.values[node as usize])).collect();
    if nodes.is_empty() {
        let example = attribute.values.iter().find(|value| !value.is_empty()).map_or("", String::as_str);
        return Err(Error::Invalid(format!("no node has {}; the values are like {}", quoted(group), quoted(example))));
    }
    Ok(nodes)
}

/// The file that `group` names, if it names one.
pub fn group_file(group: &str) -> Option<&Path> {
    group.trim().strip_prefix('@').map(Path::new)
}
