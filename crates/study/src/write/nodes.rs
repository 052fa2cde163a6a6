//! The table of nodes: where each lies, and what is known about it.

use std::cmp::Ordering;

use hyperlens_engine::model::Map;
use hyperlens_engine::model::regions::Regions;
use hyperlens_engine::model::roles::{Roles, role_title};
use hyperlens_graph::{Network, NodeId, Point, Result};

use super::graph::free_title;
use super::{Output, Value, write_table};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum NodeColumn {
    Name,
    Radius,
    Angle,
    Degree,
    Label,
    Side,
    Region,
    /// The attribute at this place among the network's.
    Attribute(usize),
    Role,
}

/// The columns that a file has of itself, in their order and with their titles.
const OWN_COLUMNS: [(NodeColumn, &str); 7] = [
    (NodeColumn::Name, "node"),
    (NodeColumn::Radius, "r"),
    (NodeColumn::Angle, "theta"),
    (NodeColumn::Degree, "degree"),
    (NodeColumn::Label, "label"),
    (NodeColumn::Side, "side"),
    (NodeColumn::Region, "region"),
];

#[derive(Clone, Copy)]
pub struct NodeTable<'a> {
    pub network: &'a Network,
    pub points: &'a [Point],
    pub regions: Option<&'a Regions>,
    pub roles: Option<&'a Roles>,
}

impl<'a> NodeTable<'a> {
    pub fn new(network: &'a Network, map: &'a Map, regions: Option<&'a Regions>) -> Self {
        Self { network, points: &map.points, regions, roles: Some(&map.roles) }
    }

    /// The columns that this network has, each with its title in a file.
    pub fn columns(&self, with_attributes: bool) -> Vec<(NodeColumn, String)> {
        let is_there = |(column, _): &(NodeColumn, &str)| match column {
            NodeColumn::Label => !self.network.labels.is_empty(),
            NodeColumn::Side => self.network.graph().is_two_mode(),
            NodeColumn::Region => self.regions.is_some(),
            _ => true,
        };
        let mut columns =
            Vec::from_iter(OWN_COLUMNS.into_iter().filter(is_there).map(|(own, title)| (own, title.into())));
        for (place, attribute) in self.network.attributes.iter().enumerate().filter(|_| with_attributes) {
            let title = free_title(&attribute.name, columns.iter().map(|(_, title): &(_, String)| title.as_str()));
            columns.push((NodeColumn::Attribute(place), title));
        }
        let role = if with_attributes { role_title(self.network) } else { "role" };
        let role = free_title(role, columns.iter().map(|(_, title)| title.as_str()));
        columns.extend(self.roles.map(|_| (NodeColumn::Role, role)));
        columns
    }

    pub fn value(&self, node: NodeId, column: NodeColumn) -> Value<'a> {
        let (network, graph, at) = (self.network, self.network.graph(), node as usize);
        match column {
            NodeColumn::Name => Value::node(network, node),
            NodeColumn::Radius => self.points[at].r.into(),
            NodeColumn::Angle => self.points[at].theta.into(),
            NodeColumn::Degree => graph.degree(node).into(),
            NodeColumn::Label => network.label(node).into(),
            NodeColumn::Side => network.side_names().map(|sides| sides[graph.side(node)]).into(),
            NodeColumn::Region => self.regions.and_then(|regions| regions.name_at(node)).into(),
            NodeColumn::Role => self.roles.map(|roles| roles.of(node) + 1).into(),
            NodeColumn::Attribute(place) => match &network.attributes[place] {
                attribute if attribute.values[at].is_empty() => Value::Empty,
                attribute => {
                    attribute.numbers.as_ref().map_or(Value::Text(&attribute.values[at]), |all| all[at].into())
                }
            },
        }
    }

    /// Keeps the rows with `text` in a name, a label or a category, ignoring case.
    pub fn filter(&self, rows: &mut Vec<NodeId>, text: &str) {
        let (wanted, columns) = (text.trim().to_lowercase(), self.columns(true));
        let has_it = |node: NodeId, column: NodeColumn| match self.value(node, column) {
            // Regions are named after nodes, so a node's name would match all that lie near it.
            Value::Text(own) | Value::Node(_, own) => {
                column != NodeColumn::Region && own.to_lowercase().contains(&wanted)
            }
            _ => false,
        };
        rows.retain(|&node| wanted.is_empty() || columns.iter().any(|column| has_it(node, column.0)));
    }

    /// Sorts by the column, with numbers before words. Rows without a value come last either way.
    pub fn sort(&self, rows: &mut Vec<NodeId>, column: NodeColumn, descending: bool) {
        let key = |node: NodeId| match self.value(node, column) {
            Value::Number(number) => Some((number, String::new())),
            Value::Count(count) => Some((count as f64, String::new())),
            Value::Text(text) | Value::Node(_, text) => {
                let number = text.parse().ok().filter(|number: &f64| number.is_finite());
                Some((number.unwrap_or(f64::INFINITY), text.to_lowercase()))
            }
            Value::Empty => None,
        };
        let directed = |order: Ordering| if descending { order.reverse() } else { order };
        let mut keyed: Vec<_> = rows.iter().map(|&node| (key(node), node)).collect();
        keyed.sort_by(|(a, _), (b, _)| match (a, b) {
            (Some(a), Some(b)) => directed(a.0.total_cmp(&b.0).then_with(|| a.1.cmp(&b.1))),
            _ => a.is_none().cmp(&b.is_none()),
        });
        *rows = keyed.into_iter().map(|(_, node)| node).collect();
    }

    pub(crate) fn write(
        &self,
        output: &Output,
        rows: impl IntoIterator<Item = NodeId>,
        with_attributes: bool,
    ) -> Result<()> {
        let (columns, mut values) = (self.columns(with_attributes), Vec::new());
        write_table(output, &Vec::from_iter(columns.iter().map(|(_, title)| title.as_str())), |table| {
            rows.into_iter().try_for_each(|node| {
                values.clear();
                values.extend(columns.iter().map(|column| self.value(node, column.0)));
                table.row(&values)
            })
        })
    }
}
