//! The column that says where each link is reported.

use std::sync::Arc;

use hyperlens_graph::{Names, References};

use super::link_list::LinkList;
use crate::text::cells::{is_missing, whole_number};
use crate::text::titles::{listed, plain};

/// The value of `--references` that reads none.
pub(crate) const NO_REFERENCES: &str = "none";
const TITLES: &str = "reference references ref refs citation pmid pmids pubmed pubmedid pubmedids doi dois literature \
    publication publications publicationsource publicationidentifier publicationidentifiers";

pub(crate) fn names_references(title: &str) -> bool {
    listed(TITLES, &plain(title))
}

#[derive(Debug, Clone, Default)]
pub struct ReferenceColumn {
    pub name: String,
    /// The distinct cells, as one paper often reports thousands of links.
    cells: Names,
}

impl ReferenceColumn {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), cells: Names::default() }
    }

    /// The number of this cell, unless it is empty.
    pub fn read(&mut self, cell: &str) -> Option<u32> {
        let cell = Some(cell.trim()).filter(|cell| !is_missing(cell))?;
        Some(self.cells.intern(whole_number(cell).as_deref().unwrap_or(cell)))
    }

    pub fn of_links(&self, links: &LinkList) -> References {
        let texts = Vec::from_iter((0..self.cells.len() as u32).map(|cell| Arc::<str>::from(self.cells.get(cell))));
        let cited = links.references.iter().map(|&(row, cell)| (links.rows[row as usize], cell));
        cited.filter(|((a, b), _)| a != b).map(|(link, cell)| (link, texts[cell as usize].clone())).collect()
    }
}
