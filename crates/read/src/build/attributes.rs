//! The nodes' attributes while a file is read. Only the values that are given take memory until the end.

use hashbrown::HashMap;
use hyperlens_graph::{Attribute, NodeId, counted, message};

use crate::fault::Parsed;
use crate::limits;
use crate::report::Report;
use crate::text::attribute_values::normalise;

pub(crate) const MAX_ATTRIBUTES: usize = 256;
/// A finished attribute has a cell for every node. A network may have so many, and so many more for each given value.
const FREE_CELLS: usize = 8 << 20;
const CELLS_PER_VALUE: usize = 16;

#[derive(Debug)]
struct Column {
    name: String,
    /// A later value of a node replaces an earlier one.
    given: Vec<(NodeId, String)>,
    /// All its values come from a project. They stay as they are, because the project's results were made from them.
    is_saved: bool,
}

#[derive(Debug, Default)]
pub struct Attributes {
    columns: Vec<Column>,
    numbers: HashMap<String, usize>,
    were_too_many: bool,
    /// A project spends bytes on every cell, so none of its attributes is left out to save memory.
    are_all_kept: bool,
}

impl Attributes {
    pub fn set(&mut self, node: NodeId, name: &str, value: &str) {
        let number = match self.numbers.get(name) {
            Some(&number) => number,
            None if self.columns.len() == MAX_ATTRIBUTES => return self.were_too_many = true,
            None => {
                self.numbers.insert(name.to_owned(), self.columns.len());
                self.columns.push(Column { name: name.to_owned(), given: Vec::new(), is_saved: false });
                self.columns.len() - 1
            }
        };
        self.columns[number].given.push((node, value.to_owned()));
        self.columns[number].is_saved = false;
    }

    /// Notes that the values so far come from a project.
    pub fn mark_as_saved(&mut self) {
        self.are_all_kept = true;
        self.columns.iter_mut().for_each(|column| column.is_saved = true);
    }

    pub fn has(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }

    /// Removes an attribute, and returns its values.
    pub fn take(&mut self, name: &str) -> Vec<(NodeId, String)> {
        self.numbers.remove(name).map(|number| std::mem::take(&mut self.columns[number].given)).unwrap_or_default()
    }

    /// The first attribute that has this name in any case, if all of the `nodes` may have a value.
    pub fn full(&self, name: &str, nodes: usize) -> Option<(String, Vec<String>)> {
        let Column { name, given, .. } = self.columns.iter().find(|column| column.name.eq_ignore_ascii_case(name))?;
        (given.len() >= nodes).then(|| Some((name.clone(), spread(given.clone(), nodes).ok()?))).flatten()
    }

    /// Leaves out the emptiest, with a warning, if a small file would otherwise fill the memory.
    pub fn finish(mut self, nodes: usize, report: &mut Report) -> Parsed<Vec<Attribute>> {
        if self.were_too_many {
            report.warnings.push(message!["only the first {MAX_ATTRIBUTES} node attributes were kept"]);
        }
        self.columns.retain(|column| !column.given.is_empty());
        let given: usize = self.columns.iter().map(|column| column.given.len()).sum();
        let affordable = (FREE_CELLS + CELLS_PER_VALUE * given) / nodes.max(1);
        let surplus = if self.are_all_kept { 0 } else { self.columns.len().saturating_sub(affordable) };
        for _ in 0..surplus {
            let emptiest = (0..self.columns.len()).rev().min_by_key(|&number| self.columns[number].given.len());
            self.columns.remove(emptiest.unwrap_or(0));
        }
        if surplus > 0 {
            report.warnings.push(message!["left out ", counted(surplus, "attribute"), " that very few nodes have"]);
        }
        let typed = |Column { name, given, is_saved }| {
            let mut values = spread(given, nodes)?;
            if !is_saved {
                report.warnings.extend(normalise(&name, &mut values));
            }
            Ok(Attribute::new(name, values))
        };
        self.columns.into_iter().map(typed).collect()
    }
}

fn spread(given: Vec<(NodeId, String)>, nodes: usize) -> Parsed<Vec<String>> {
    let mut values = Vec::new();
    limits::reserve(&mut values, nodes)?;
    values.resize(nodes, String::new());
    given.into_iter().for_each(|(node, value)| values[node as usize] = value);
    Ok(values)
}
