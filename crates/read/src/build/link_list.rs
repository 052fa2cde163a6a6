//! The links as a file lists them, and the graph that they make.

use hyperlens_graph::random::mix;
use hyperlens_graph::{Graph, Link, Reweighing, flag_named, message};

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
    pub keeps_directions: bool,
    /// The file declares the next links to be undirected. In a directed network, such a link leads both ways.
    pub next_are_mutual: bool,
    mutual_rows: Vec<usize>,
    /// The format lists each link at both of its ends, which does not count as a repeat.
    pub are_listed_twice: bool,
}

impl LinkList {
    pub fn push(&mut self, link: Link, KeptValues { weight, time }: KeptValues) -> Parsed<()> {
        limits::check_links(self.rows.len() as u64 + 1)?;
        if self.keeps_directions && self.next_are_mutual {
            self.mutual_rows.push(self.rows.len());
        }
        limits::reserve(&mut self.rows, 1)?;
        self.rows.push(link);
        self.stamps.iter_mut().try_for_each(|stamps| limits::reserve(stamps, 1).map(|()| stamps.push(time)))?;
        self.weights.iter_mut().try_for_each(|weights| limits::reserve(weights, 1).map(|()| weights.push(weight)))
    }

    pub fn without_loops(&self) -> impl Iterator<Item = Link> {
        self.rows.iter().copied().filter(|(a, b)| a != b)
    }

    pub fn into_graph(mut self, nodes: usize, report: &mut Report) -> Graph {
        let mut listed = self.without_loops().count();
        report.loops += self.rows.len() - listed;
        for &row in self.mutual_rows.iter().filter(|_| report.directed) {
            let (a, b) = self.rows[row];
            listed += usize::from(a != b);
            self.rows.push((b, a));
            self.weights.iter_mut().for_each(|weights| weights.push(weights[row]));
            self.times.extend(self.times.get(row).copied());
        }
        let mut graph = Graph::from_links(nodes, &self.rows);
        if self.keeps_directions {
            graph = graph.with_directions(&self.rows);
        }
        let listings = 1 + usize::from(self.are_listed_twice && !self.keeps_directions);
        report.repeats += (listed / listings).saturating_sub(graph.arc_count());
        if !self.times.is_empty() {
            graph = self.dated(graph, report);
        }
        let Some(weights) = self.weights else { return graph };
        let negative = weights.iter().filter(|&&weight| weight < 0.0).count();
        report.warn_of(negative, "link", |links| {
            message!["kept {links} of negative weight as the weakest";
                "use ", flag_named("where"), " to leave such links out"]
        });
        // A symmetric matrix, or a list that gives every link from both ends, does not double the weights.
        let weighted = || self.rows.iter().copied().zip(weights.iter().copied());
        let asymmetries = weighted().map(|((a, b), weight)| asymmetry(a.into(), b.into(), weight.to_bits()));
        let is_mirrored = !self.keeps_directions && asymmetries.fold(0, u64::wrapping_add) == 0;
        let counts = |&(a, b): &Link| a != b && (!is_mirrored || a < b);
        let graph = graph.with_weights(weighted().filter(|row| counts(&row.0)));
        let dated = weighted().zip(self.times).filter(|((link, _), _)| counts(link));
        let rows = dated.map(|((link, weight), time)| (graph.canonical(link), time, weight)).collect();
        self.reweighings.extend(reweighings(rows));
        graph.with_reweighings(self.reweighings)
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

/// What each arc weighed before each of its later rows. A row is an arc, a time and a weight.
fn reweighings(mut rows: Vec<(Link, f64, f64)>) -> Vec<Reweighing> {
    rows.sort_by(|a, b| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
    let mut changes = Vec::new();
    for of_arc in rows.chunk_by(|a, b| a.0 == b.0) {
        let mut before = 0.0;
        for (earlier, &(arc, time, _)) in of_arc.iter().zip(&of_arc[1..]) {
            before = (before + earlier.2).clamp(f64::MIN, f64::MAX);
            changes.extend((time > earlier.1).then_some(Reweighing { arc, time, before }));
        }
    }
    changes
}
