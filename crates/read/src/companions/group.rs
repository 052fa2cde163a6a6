//! A group of nodes that the user describes in a few words.

use std::path::Path;

use hyperlens_graph::{Error, Form, NodeId, Progress, Result, flag_named, message, quoted};

use super::NetworkContext;
use super::lookup::Lookup;
use super::name_list::NameList;
use crate::content::load_companion;
use crate::fault::{Fault, Parsed, quoted_list};
use crate::options::InMemoryFiles;
use crate::report::Report;
use crate::table::{Dialect, Rows};
use crate::text::cells::is_missing;

/// The nodes that `group` means: `@FILE` with a name on each line, a side or a kind of node, `ATTRIBUTE=VALUE`,
/// or a [`NameList`]. A name that both sides have means the node on `side`. `warn` is told of unknown names.
pub fn read_group(
    group: &str,
    side: usize,
    NetworkContext { network, in_memory, .. }: NetworkContext,
    warn: &dyn Fn(&str),
    progress: &dyn Progress,
) -> Result<Vec<NodeId>> {
    let (graph, lookup, group) = (network.graph(), Lookup::new(network), group.trim());
    let find = |name: &str| lookup.find_typed(side, name);
    let is = |text: &str, wanted: &str| text.to_lowercase() == wanted.trim().to_lowercase();
    if let Some(node) = lookup.find_on(side, group).or_else(|| lookup.find(group)) {
        return Ok(vec![node]);
    }
    if let Some(kinds) = network.node_kinds()
        && let Some(kind) = kinds.names.iter().position(|kind| is(kind, group))
    {
        return Ok(graph.nodes().filter(|&node| kinds.of(node) == Some(kind)).collect());
    }
    if let Some(side) = network.side_names().and_then(|sides| sides.iter().position(|side| is(side, group))) {
        return Ok(graph.nodes().filter(|&node| graph.side(node) == side).collect());
    }
    let found = |NameList { nodes, unknown }: NameList| -> Parsed<Vec<NodeId>> {
        let complaint = unknown.first().map(|name| lookup.complaint(name));
        if nodes.is_empty() {
            return Err(Fault::new(complaint.unwrap_or("the group has no names in it".into())));
        }
        let (lost, all) = (unknown.len(), unknown.len() + nodes.len());
        complaint.inspect(|complaint| warn(&format!("Left out {lost} of the group's {all} names, as {complaint}.")));
        Ok(nodes)
    };
    if let Some(path) = group_file(group) {
        let names = names_in_file(path, in_memory, |name| find(unquoted(name)).is_some(), progress);
        let listed = |names: Vec<String>| NameList::of_names(names.iter().map(|name| unquoted(name)), &find);
        return names.map(listed).and_then(found).map_err(|fault| fault.in_path(path));
    }
    let Some((name, value)) = group.split_once('=').filter(|(name, _)| !name.contains('"')) else {
        return found(NameList::read(group, side, network)).map_err(|fault| Error::invalid(fault.into_message()));
    };
    let Some(attribute) = network.attributes.iter().find(|attribute| is(&attribute.name, name)) else {
        let known = quoted_list(network.attributes.iter().map(|attribute| &attribute.name), ", ");
        let remedy = if known.is_empty() {
            message!["give attributes with ", flag_named("nodes")]
        } else {
            message!["they have {known}"]
        };
        return Err(Error::invalid(message!["the nodes have no attribute ", quoted(name.trim()); remedy]));
    };
    // Missing values are stored as empty, so `NA` has to match those.
    let means = |own: &str, value: &str| is(own, value) || (own.is_empty() && is_missing(value.trim()));
    let has_value = |own: &str| means(own, value) || value.split(',').any(|value| means(own, value));
    let has_tag =
        |node: usize| matches!(attribute.form, Form::Tags(_)) && attribute.terms(node).iter().any(|tag| has_value(tag));
    let is_meant = |&node: &NodeId| has_value(&attribute.values[node as usize]) || has_tag(node as usize);
    let nodes: Vec<NodeId> = graph.nodes().filter(is_meant).collect();
    if nodes.is_empty() {
        let example = attribute.values.iter().find(|value| !value.is_empty()).map_or("", String::as_str);
        return Err(Error::Invalid(format!("no node has {}; the values are like {}", quoted(group), quoted(example))));
    }
    Ok(nodes)
}

fn unquoted(name: &str) -> &str {
    name.trim().trim_matches('"')
}

/// The name on each line of a file: the whole line if that is a node, and otherwise its first cell.
fn names_in_file(
    path: &Path,
    in_memory: &InMemoryFiles,
    is_node: impl Fn(&str) -> bool,
    progress: &dyn Progress,
) -> Parsed<Vec<String>> {
    let content = load_companion(path, in_memory, &mut Report::default(), progress)?;
    let table = content.companion_table()?;
    if table.is_in_memory() {
        return Ok(table.rows().sample(usize::MAX).iter().map(|row| row.get(0).into()).collect());
    }
    let name = |line: &str| {
        let dialect = Dialect::without_comments(if line.contains('\t') { b'\t' } else { b',' });
        let row = Rows::new(line, dialect).sample(1).pop().filter(|_| !is_node(line));
        row.map_or(line.into(), |row| row.name(0).into())
    };
    Ok(table.text.lines().filter(|line| !line.starts_with("# ")).map(name).collect())
}

/// The file that `group` names, if it names one.
pub fn group_file(group: &str) -> Option<&Path> {
    group.trim().strip_prefix('@').map(Path::new)
}
