//! The links as a file lists them, and the graph that they make.

use hyperlens_graph::random::mix;
use hyperlens_graph::{Graph, Kind, Link, LinkKinds, Reweighing, TypedLink, flag_named, message, reweighings};

use super::values::KeptValues;
use crate::fault::Parsed;
use crate::limits;
use crate::report::Report;
use crate::text::dates::Timestamp;

#[derive(Debug, Default)]
pub struct LinkList {
    /// The links in the order of the file, with loops and repeats.
    pub rows: Vec<Link>,
    /// The weight of each row, if weights are kept.
    pub weights: Option<Vec<f64>>,
    /// The time of each row as it is written, if times are kept.
    pub stamps: Option<Vec<Option<Timestamp>>>,
    /// The time of each row once the clock is known, or none at all. A missing time is infinity.
    pub times: Vec<f64>,
    /// The earlier weights that a project has saved. Its rows hold only the last ones.
    pub reweighings: Vec<Reweighing>,
    /// The kind of each row, if kinds are kept.
    pub kinds: Option<Vec<Kind>>,
    /// The rows that have a reference, each with the number of its cell.
    pub references: Vec<(u32, u32)>,
    /// The links by kind that a project has saved. Its rows merge them.
    pub saved_kinds: Option<Vec<TypedLink>>,
    pub kind_names: Vec<String>,
    pub keeps_directions: bool,
    /// The file declares the next links to be undirected. In a directed network, such a link leads both ways.
    pub next_are_mutual: bool,
    mutual_rows: Vec<usize>,
    /// The format lists each link at both of its ends, which does not count as a repeat.
    pub are_listed_twice: bool,
}

impl LinkList {
    pub fn push(&mut self, link: Link, KeptValues { weight, time, kind, reference }: KeptValues) -> Parsed<()> {
        limits::check_links(self.rows.len() as u64 + 1)?;
        if self.keeps_directions && self.next_are_mutual {
            self.mutual_rows.push(self.rows.len());
        }
        if let Some(cell) = reference {
            limits::reserve(&mut self.references, 1)?;
            self.references.push((self.rows.len() as u32, cell));
        }
        limits::reserve(&mut self.rows, 1)?;
        self.rows.push(link);
        self.kinds.iter_mut().try_for_each(|kinds| limits::reserve(kinds, 1).map(|()| kinds.push(kind)))?;
        self.stamps.iter_mut().try_for_each(|stamps| limits::reserve(stamps, 1).map(|()| stamps.push(time)))?;
        self.weights.iter_mut().try_for_each(|weights| limits::reserve(weights, 1).map(|()| weights.push(weight)))
    }

    pub fn without_loops(&self) -> impl Iterator<Item = Link> {
        self.rows.iter().copied().filter(|(a, b)| a != b)
    }

    /// About the memory that [`Self::into_graph`] takes.
    pub fn bytes_to_finish(&self, nodes: usize) -> f64 {
        let is_dated = self.stamps.is_some() || !self.times.is_empty();
        let has_kinds = self.kinds.is_some() || self.saved_kinds.is_some();
        let values = usize::from(self.weights.is_some()) + usize::from(is_dated) + 2 * usize::from(has_kinds);
        (32 * nodes + (12 + 50 * values) * self.rows.len()) as f64
    }

    pub fn into_graph(mut self, nodes: usize, report: &mut Report) -> (Graph, Option<LinkKinds>) {
        let mut listed = self.without_loops().count();
        report.loops += self.rows.len() - listed;
        for &row in self.mutual_rows.iter().filter(|_| report.directed) {
            let (a, b) = self.rows[row];
            listed += usize::from(a != b);
            self.rows.push((b, a));
            self.weights.iter_mut().for_each(|weights| weights.push(weights[row]));
            self.kinds.iter_mut().for_each(|kinds| kinds.push(kinds[row]));
            self.times.extend(self.times.get(row).copied());
        }
        let mut graph = Graph::from_links(nodes, &self.rows);
        if self.keeps_directions {
            graph = graph.with_directions(&self.rows);
        }
        if !self.times.is_empty() {
            graph = self.dated(graph, report);
        }
        let is_mirrored = self.is_mirrored();
        let counts = |&row: &usize| {
            self.rows[row].0 != self.rows[row].1 && (!is_mirrored || self.rows[row].0 < self.rows[row].1)
        };
        let counted_rows = || (0..self.rows.len()).filter(counts).map(|row| self.row(row));
        if let Some(weights) = &self.weights {
            let negative = weights.iter().filter(|&&weight| weight < 0.0).count();
            report.warn_of(negative, "link", |links| {
                message!["kept {links} of negative weight as the weakest";
                    "use ", flag_named("where"), " to leave such links out"]
            });
            let mut weighed = Vec::from_iter(counted_rows().map(|row| (row.link, row.weight)));
            if weighed.len() > graph.arc_count() {
                // The rounding of a sum depends on the order of its terms, which must not be that of the file.
                weighed.sort_unstable_by(|a, b| a.1.total_cmp(&b.1));
            }
            graph = graph.with_weights(weighed);
            let dated = counted_rows().take_while(|_| graph.is_dated());
            let changes = reweighings(dated.map(|row| (graph.canonical(row.link), row.time, row.weight)).collect());
            graph = graph.with_reweighings([&self.reweighings[..], &changes].concat());
        }
        let typed = self.kinds.as_ref().map(|_| counted_rows().collect());
        let kinds = typed.or(self.saved_kinds).map(|rows| LinkKinds::new(self.kind_names, rows, &graph));
        let listings = 1 + usize::from(self.are_listed_twice && !self.keeps_directions);
        let distinct = kinds.as_ref().map_or(graph.arc_count(), |kinds| kinds.links(&graph).count());
        report.repeats += (listed / listings).saturating_sub(distinct);
        (graph, kinds)
    }

    fn row(&self, row: usize) -> TypedLink {
        let (kind, weight) =
            (self.kinds.as_ref().map_or(0, |all| all[row]), self.weights.as_ref().map_or(1.0, |all| all[row]));
        TypedLink { kind, link: self.rows[row], weight, time: self.times.get(row).copied().unwrap_or(0.0) }
    }

    /// Whether the rows give every weight from both ends, as a symmetric matrix does. That must not double the weights.
    fn is_mirrored(&self) -> bool {
        let of_row = |TypedLink { kind, link: (a, b), weight, .. }| {
            asymmetry(a.into(), b.into(), mix(weight.to_bits(), kind.into()))
        };
        let asymmetries = (0..self.rows.len()).map(|row| of_row(self.row(row)));
        self.weights.is_some() && !self.keeps_directions && asymmetries.fold(0, u64::wrapping_add) == 0
    }

    /// Gives `graph` the times. A link with no time on any of its rows counts among the oldest.
    fn dated(&mut self, graph: Graph, report: &mut Report) -> Graph {
        let graph = graph.with_times(self.rows.iter().copied().zip(self.times.iter().copied()));
        if !self.times.contains(&f64::INFINITY) {
            return graph;
        }
        let oldest = self.times.iter().copied().fold(f64::INFINITY, f64::min);
        for (&(a, b), time) in self.rows.iter().zip(&mut self.times).filter(|(_, time)| time.is_infinite()) {
            *time = graph.time(a, b).unwrap_or(oldest);
        }
        let undated = graph.arcs().filter(|&(a, b)| graph.time(a, b).is_none()).count();
        report.warn_of(undated, "link", |links| message!["counted {links} without a time among the oldest"]);
        graph.with_times(self.rows.iter().copied().zip(self.times.iter().copied()))
    }
}

/// A hash that changes its sign when `a` and `b` swap. Its wrapping sum over a list of links is 0 if each is listed in
/// both directions with the same `value`, and almost never otherwise.
pub fn asymmetry(a: u64, b: u64, value: u64) -> u64 {
    mix(mix(a, b), value).wrapping_sub(mix(mix(b, a), value))
}
