//! The record that defines a prediction method.

use std::sync::Arc;

use hyperlens_graph::flag::Choice;
use hyperlens_graph::{Graph, Progress, Result};

use crate::predict::Analysis;
use crate::predict::groundwork::Stage;
use crate::predict::scorer::Scorer;

type Fit = fn(&Analysis, &dyn Progress) -> Result<Arc<dyn Scorer>>;

/// All that the program knows about one method.
pub struct Definition {
    /// Its name, and what it does in one plain line.
    pub choice: Choice,
    /// Its name in two or three plain words.
    pub title: &'static str,
    pub family: Family,
    /// Fails, before any work is done, on a network that is too large.
    pub check_size: fn(&Graph) -> Result<()>,
    /// The memory that a method of [`Family::Global`] takes at least.
    pub bytes: fn(&Graph) -> f64,
    /// Whether the score is zero for a pair with no common neighbour.
    pub needs_common_neighbours: bool,
    pub fit: Fit,
}

/// What a method rests on, from the quickest to fit to the slowest.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Family {
    /// A pair's surroundings.
    Local,
    /// The part of `blend` that needs no map.
    Learnt,
    /// The shared groundwork, up to this stage.
    Geometric(Stage),
    /// A model of its own, of the whole network.
    Global,
}

impl Definition {
    /// A method that takes a network of any size.
    pub const fn new([name, title]: [&'static str; 2], description: &'static str, family: Family, fit: Fit) -> Self {
        let choice = Choice::new(name, description);
        Self { choice, title, family, check_size: |_| Ok(()), bytes: |_| 0.0, needs_common_neighbours: false, fit }
    }

    pub const fn of_common_neighbours(self) -> Self {
        Self { needs_common_neighbours: true, ..self }
    }

    pub const fn limited_by(self, check_size: fn(&Graph) -> Result<()>, bytes: fn(&Graph) -> f64) -> Self {
        Self { check_size, bytes, ..self }
    }
}
