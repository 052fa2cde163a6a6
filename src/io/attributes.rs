//! The nodes' attributes while a file is read. Only the values that are given take memory until the end.

use hashbrown::HashMap;

use super::fault::Parsed;
use super::{Report, counted, limits};
use crate::graph::{Attribute, NodeId};

pub(super) const MAX_ATTRIBUTES: usize = 256;
/// A finished attribute has a cell for every node. A network may have so many, and so many more for each given value.
const FREE_CELLS: usize = 8 << 20;
const CELLS_PER_VALUE: usize = 16;

#[derive(Debug, Default)]
pub(super) struct Attributes {
    /// Each name with its values. A later value of a node replaces an earlier one.
    columns: Vec<(String, Vec<(NodeId, String)>)>,
    numbers: HashMap<String, usize>,
    were_too_many: bool,
    /// The file itself spends bytes on every cell, as a project does.
    pub are_all_kept: bool,
}

impl Attributes {
    pub fn set(&mut self, node: NodeId, name: &str, value: &str) {
        let number = match self.numbers.get(name) {
            Some(&number) => number,
            None if self.columns.len() == MAX_ATTRIBUTES => return self.were_too_many = true,
            None => {
                self.numbers.insert(name.to_owned(), self.columns.len());
                self.columns.push((name.to_owned(), Vec::new()));
                self.columns.len() - 1
            }
        };
        self.columns[number].1.push((node, value.to_owned()));
    }

    pub fn has(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }

    /// Removes an attribute, and returns its values.
    pub fn take(&mut self, name: &str) -> Vec<(NodeId, String)> {
        self.numbers.remove(name).map(|number| std::mem::take(&mut self.columns[number].1)).unwrap_or_default()
    }

    /// The first attribute that has this name in any case, if all of the `nodes` may have a value.
    pub fn full(&self, name: &str, nodes: usize) -> Option<Attribute> {
        let (name, given) = self.columns.iter().find(|column| column.0.eq_ignore_ascii_case(name))?;
        (given.len() >= nodes).then(|| spread(name.clone(), given.clone(), nodes).ok()).flatten()
    }

    /// Leaves out the emptiest, with a warning, if a small file would otherwise fill the memory.
    pub fn finish(mut self, nodes: usize, report: &mut Report) -> Parsed<Vec<Attribute>> {
        if self.were_too_many {
            report.warnings.push(format!("only the first {MAX_ATTRIBUTES} node attributes were kept"));
        }
        self.columns.retain(|column| !column.1.is_empty());
        let given: usize = self.columns.iter().map(|column| column.1.len()).sum();
        let affordable = (FREE_CELLS + CELLS_PER_VALUE * given) / nodes.max(1);
        let surplus = if self.are_all_kept { 0 } else { self.columns.len().saturating_sub(affordable) };
        for _ in 0..surplus {
            let emptiest = (0..self.columns.len()).rev().min_by_key(|&number| self.columns[number].1.len());
            self.columns.remove(emptiest.unwrap_or(0));
        }
        if surplus > 0 {
            report.warnings.push(format!("left out {} that very few nodes have", counted(surplus, "attribute")));
        }
        self.columns.into_iter().map(|(name, given)| spread(name, given, nodes)).collect()
    }
}

fn spread(name: String, given: Vec<(NodeId, String)>, nodes: usize) -> Parsed<Attribute> {
    let mut values = Vec::new();
    limits::reserve(&mut values, nodes)?;
    values.resize(nodes, String::new());
    given.into_iter().for_each(|(node, value)| values[node as usize] = value);
    Ok(Attribute { name, values })
}
