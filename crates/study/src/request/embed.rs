//! `embed`: a place in the disk for every node.

use std::sync::Arc;

use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{Error, NodeId, Result, flag_named, message, quoted, require};
use hyperlens_scene::census::Census;

use super::Request;
use super::destination::Destination;
use crate::export::{Export, RESULT_EXTENSIONS};
use crate::groups::file_of_group;
use crate::input::Input;
use crate::listener::Listener;
use crate::study::Study;
use crate::write::{NodeTable, SHEET_EXTENSIONS};

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Embed {
    pub input: Input,
    pub nodes: NodeQuery,
    pub output: Destination,
}

/// Which nodes the table lists, in which order, and how much it says of them.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct NodeQuery {
    /// A group; see [`Study::group`].
    pub only: Option<String>,
    pub filter: String,
    /// The title of a column.
    pub sort: Option<String>,
    pub descending: bool,
    pub attributes: bool,
}

impl Request for Embed {
    const NAME: &str = "embed";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { input, nodes: NodeQuery { only, filter, sort, descending, attributes }, output } = self;
        let own = vec![
            Flag::new("only", "GROUP", only, "List only these nodes, and say what they are made of")
                .placed(Placing::AnyText),
            Flag::new("filter", "TEXT", filter, "List only nodes with this text in a name, a label or a category")
                .placed(Placing::AnyText),
            Flag::new("sort", "COLUMN", sort, "Sort the nodes by this column"),
            Flag::switch("descending", descending, "With --sort: the greatest first"),
            Flag::switch("attributes", attributes, "Add a column for each attribute of the nodes"),
        ];
        [input.flags_without_kind(), own, output.flags()].into_iter().flatten().collect()
    }
}

impl Embed {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        let NodeQuery { only, sort, descending, .. } = &self.nodes;
        require(sort.is_some() || !descending, || message![flag_named("descending"), " needs ", flag_named("sort")])?;
        let mut inputs = self.input.source.files_to_spare(self.output.path.as_deref());
        inputs.extend(only.as_deref().and_then(file_of_group));
        // The formats that hold the whole network cannot list some of its nodes.
        let formats = if self.nodes == NodeQuery::default() { RESULT_EXTENSIONS } else { SHEET_EXTENSIONS };
        let output = self.output.checked(inputs, formats)?;
        self.answer(Arc::new(Study::open(&self.input, listener)?), listener)?.write(&output, listener)
    }

    pub fn answer(&self, study: Arc<Study>, listener: &dyn Listener) -> Result<Export> {
        study.analysis.map(listener)?;
        study.describe_map(listener);
        if self.nodes == NodeQuery::default() {
            return Ok(Export::Results(study, None));
        }
        let (network, rows) = (study.network(), self.nodes.rows(&study, listener)?);
        if self.nodes.only.is_some() {
            let make_up = Census::new(network).make_up(network, &rows).join(" ");
            listener.note(format!("The group has {}. {make_up}", Census::size(network, &rows)).trim_end());
        }
        Ok(Export::Nodes { study, rows: rows.into(), with_attributes: self.nodes.attributes })
    }
}

impl NodeQuery {
    pub fn rows(&self, study: &Study, listener: &dyn Listener) -> Result<Vec<NodeId>> {
        let (network, map, regions) = (study.network(), study.analysis.map(listener)?, study.regions(listener)?);
        let table = NodeTable::new(network, &map, Some(&regions));
        let only = self.only.as_ref().map(|group| study.group(group, 0, &Vec::new(), listener)).transpose()?;
        let is_wanted = |&node: &NodeId| only.as_ref().is_none_or(|group| group.contains(node));
        let mut rows = network.nodes_in_file_order().filter(is_wanted).collect();
        table.filter(&mut rows, &self.filter);
        if let Some(wanted) = &self.sort {
            let columns = table.columns(true);
            let (column, _) =
                columns.iter().find(|(_, title)| title.eq_ignore_ascii_case(wanted)).ok_or_else(|| {
                    let titles: Vec<&str> = columns.iter().map(|(_, title)| title.as_str()).collect();
                    Error::Invalid(format!("cannot sort by {}; choose from {}", quoted(wanted), titles.join(", ")))
                })?;
            table.sort(&mut rows, *column, self.descending);
        }
        Ok(rows)
    }
}
