//! A result that stays in memory, for a program to take.

use hyperlens_graph::NodeId;

use super::Value;

/// One column of a table.
#[derive(Debug, Clone, PartialEq)]
pub enum Cells {
    /// Nodes, by their numbers in the network.
    Nodes(Vec<NodeId>),
    /// Whole numbers.
    Counts(Vec<u64>),
    /// NaN is an empty cell. Every column starts as this kind, and its first other value changes that.
    Numbers(Vec<f64>),
    /// `None` is an empty cell.
    Texts(Vec<Option<String>>),
}

impl Cells {
    /// Adds a cell. A column of nodes must have no empty cells, and one of counts turns into numbers if it has any.
    pub(super) fn push(&mut self, value: Value) {
        match (&mut *self, value) {
            (Self::Nodes(cells), Value::Node(node, _)) => cells.push(node),
            (Self::Counts(cells), Value::Count(count)) => cells.push(count),
            (Self::Texts(cells), Value::Text(text)) => cells.push(Some(text.into())),
            (Self::Texts(cells), Value::Empty) => cells.push(None),
            (Self::Numbers(cells), Value::Number(number)) if number.is_finite() => cells.push(number),
            (Self::Numbers(cells), Value::Number(_) | Value::Empty) => cells.push(f64::NAN),
            (Self::Numbers(cells), Value::Node(node, _)) if cells.is_empty() => *self = Self::Nodes(vec![node]),
            (Self::Numbers(cells), Value::Count(count)) if cells.is_empty() => *self = Self::Counts(vec![count]),
            (Self::Numbers(cells), Value::Count(count)) => cells.push(count as f64),
            (Self::Counts(cells), Value::Empty) => {
                *self = Self::Numbers(cells.iter().map(|&count| count as f64).chain([f64::NAN]).collect())
            }
            (Self::Numbers(cells), Value::Text(text)) => {
                *self = Self::Texts(cells.iter().map(|_| None).chain([Some(text.into())]).collect())
            }
            _ => unreachable!("a column holds values of one kind"),
        }
    }
}

/// What was written to an output in memory: a table, or else bytes.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Captured {
    pub columns: Vec<(String, Cells)>,
    pub bytes: Vec<u8>,
}
