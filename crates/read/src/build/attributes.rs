//! The nodes' attributes while a file is read. Only the values that are given take memory until the end.

use hashbrown::{HashMap, HashSet};
use hyperlens_graph::{Attribute, NodeId, message};

use crate::fault::Parsed;
use crate::limits;
use crate::report::Report;
use crate::text::attribute_values::normalise;
use crate::text::cells::{is_missing, is_number};

pub(crate) const MAX_ATTRIBUTES: usize = 256;
/// A finished attribute has a cell for every node. A network may have `FREE_CELLS` of them, and `CELLS_PER_VALUE` more
/// for each value that the file gives.
const FREE_CELLS: usize = 8 << 20;
const CELLS_PER_VALUE: usize = 16;

/// A node and its value, with whether that adds to an earlier one. Otherwise it replaces it.
type Given = (NodeId, String, bool);

#[derive(Debug)]
struct Column {
    name: String,
    given: Vec<Given>,
    /// All its values come from a project. They stay as they are, because its results were computed from them.
    is_saved: bool,
}

#[derive(Debug, Default)]
pub struct Attributes {
    columns: Vec<Column>,
    indices: HashMap<String, usize>,
    were_too_many: bool,
    /// A project stores every cell, so it cannot be small and yet fill the memory. All its attributes are kept.
    are_all_kept: bool,
}

impl Attributes {
    pub fn set(&mut self, node: NodeId, name: &str, value: &str) {
        self.give(name, (node, value.to_owned(), false));
    }

    /// Gives the node one more tag. Only a number replaces the one before it.
    pub fn add(&mut self, node: NodeId, name: &str, value: &str) {
        if !name.is_empty() && !is_missing(value) {
            self.give(name, (node, value.to_owned(), true));
        }
    }

    /// The place of the attribute called `name`, which comes next if it is new. `None` if there are too many.
    pub fn declare(&mut self, name: &str) -> Option<usize> {
        if let Some(&index) = self.indices.get(name) {
            return Some(index);
        }
        self.were_too_many |= self.columns.len() == MAX_ATTRIBUTES;
        (!self.were_too_many).then(|| {
            self.indices.insert(name.to_owned(), self.columns.len());
            self.columns.push(Column { name: name.to_owned(), given: Vec::new(), is_saved: false });
            self.columns.len() - 1
        })
    }

    fn give(&mut self, name: &str, given: Given) {
        let Some(index) = self.declare(name) else { return };
        self.columns[index].given.push(given);
        self.columns[index].is_saved = false;
    }

    /// Gives the nodes that have no value of `attribute` the one that it has for them. `same` has the node here of each
    /// of its own.
    pub fn fill_from(&mut self, attribute: &Attribute, same: &[Option<NodeId>]) {
        let Some(index) = self.declare(&attribute.name) else { return };
        let column = &mut self.columns[index];
        let described: HashSet<NodeId> = column.given.iter().map(|given| given.0).collect();
        let filled = same.iter().zip(&attribute.values).filter(|(_, value)| !value.is_empty());
        let lacking = filled.filter_map(|(node, value)| Some((node.filter(|node| !described.contains(node))?, value)));
        column.given.extend(lacking.map(|(node, value)| (node, value.clone(), false)));
        (column.is_saved, self.are_all_kept) = (described.is_empty(), true);
    }

    /// The node of every value, so that the nodes can be numbered anew.
    pub fn nodes_mut(&mut self) -> impl Iterator<Item = &mut NodeId> {
        self.columns.iter_mut().flat_map(|column| &mut column.given).map(|given| &mut given.0)
    }

    /// Notes that the values so far come from a project.
    pub fn mark_as_saved(&mut self) {
        self.are_all_kept = true;
        self.columns.iter_mut().for_each(|column| column.is_saved = true);
    }

    pub fn has(&self, name: &str) -> bool {
        self.indices.contains_key(name)
    }

    /// Some node that has the attribute called `name`.
    pub fn a_holder_of(&self, name: &str) -> Option<NodeId> {
        self.columns[*self.indices.get(name)?].given.first().map(|given| given.0)
    }

    /// Removes an attribute, and returns its values.
    pub fn take(&mut self, name: &str) -> Vec<(NodeId, String)> {
        let given = self.indices.remove(name).map(|index| std::mem::take(&mut self.columns[index].given));
        given.into_iter().flatten().map(|(node, value, _)| (node, value)).collect()
    }

    /// The title and values of the attribute called `name` in any case, unless it has fewer values than nodes.
    pub fn complete(&self, name: &str, nodes: usize) -> Option<(String, Vec<String>)> {
        let Column { name, given, .. } = self.columns.iter().find(|column| column.name.eq_ignore_ascii_case(name))?;
        (given.len() >= nodes).then(|| Some((name.clone(), spread(given.clone(), nodes).ok()?))).flatten()
    }

    /// Types the attributes. It leaves out the sparsest, with a warning, if a small file would otherwise fill the
    /// memory.
    pub fn finish(mut self, nodes: usize, report: &mut Report) -> Parsed<Vec<Attribute>> {
        if self.were_too_many {
            report.warn(message!["only the first {MAX_ATTRIBUTES} node attributes were kept"]);
        }
        self.columns.retain(|column| !column.given.is_empty());
        let given: usize = self.columns.iter().map(|column| column.given.len()).sum();
        let affordable = (FREE_CELLS + CELLS_PER_VALUE * given) / nodes.max(1);
        let surplus = if self.are_all_kept { 0 } else { self.columns.len().saturating_sub(affordable) };
        for _ in 0..surplus {
            let emptiest = (0..self.columns.len()).rev().min_by_key(|&index| self.columns[index].given.len());
            self.columns.remove(emptiest.unwrap_or(0));
        }
        report.warn_of(surplus, "attribute", |attributes| message!["left out {attributes} that very few nodes have"]);
        let mut attributes = Vec::new();
        for Column { name, given, is_saved } in self.columns {
            let mut values = spread(given, nodes)?;
            if !is_saved {
                report.warnings.extend(normalise(&name, &mut values));
            }
            // A column of nothing but NA is dropped, as an empty one is.
            attributes.extend(values.iter().any(|value| !value.is_empty()).then(|| Attribute::new(name, values)));
        }
        Ok(attributes)
    }
}

/// One value for each node, which is empty if none is given.
fn spread(given: Vec<Given>, nodes: usize) -> Parsed<Vec<String>> {
    let mut values = Vec::new();
    limits::reserve(&mut values, nodes)?;
    values.resize(nodes, String::new());
    for (node, value, adds) in given {
        let own = &mut values[node as usize];
        if !adds || is_missing(own) || (is_number(own) && is_number(&value)) {
            *own = value;
        } else if !own.split(';').any(|tag| tag == value) {
            *own += &format!(";{value}");
        }
    }
    Ok(values)
}
