//! The links as a file lists them, and the graph that they make.

use super::fault::Parsed;
use super::{Report, counted, limits};
use crate::graph::{Graph, Link};
use crate::random::mix;

#[derive(Debug, Default)]
pub(super) struct LinkList {
    /// With loops and repeats.
    pub rows: Vec<Link>,
    /// One for each row, if weights are kept.
    pub weights: Option<Vec<f64>>,
    pub keeps_directions: bool,
    /// The links that come next are declared to have no direction. Among directed ones, such a link leads both ways.
    pub next_are_mutual: bool,
    mutual_rows: Vec<usize>,
    /// The format gives each link at both of its ends, which is no repeat.
    pub are_listed_twice: bool,
}

impl LinkList {
    pub fn push(&mut self, link: Link, weight: f64) -> Parsed<()> {
        limits::check_links(self.rows.len() as u64 + 1)?;
        if self.keeps_directions && self.next_are_mutual {
            self.mutual_rows.push(self.rows.len());
        }
        limits::reserve(&mut self.rows, 1)?;
        self.rows.push(link);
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
        }
        let mut graph = Graph::from_links(nodes, &self.rows);
        if self.keeps_directions {
            graph = graph.with_directions(&self.rows);
        }
        let listings = 1 + usize::from(self.are_listed_twice && !self.keeps_directions);
        report.repeats += (listed / listings).saturating_sub(graph.arc_count());
        let Some(weights) = self.weights else { return graph };
        let negative = weights.iter().filter(|&&weight| weight < 0.0).count();
        if negative > 0 {
            let links = counted(negative, "link");
            report
                .warnings
                .push(format!("kept {links} of negative weight as the weakest; use --where to leave such links out"));
        }
        // A symmetric matrix, or a list that gives every link from both ends, does not double the weights.
        let weighted = || self.rows.iter().copied().zip(weights.iter().copied());
        let hash = |a: u32, b: u32, weight: f64| mix(mix(a.into(), b.into()), weight.to_bits());
        let balance = weighted()
            .fold(0u64, |sum, ((a, b), weight)| sum.wrapping_add(hash(a, b, weight)).wrapping_sub(hash(b, a, weight)));
        let is_mirrored = balance == 0 && !self.keeps_directions;
        graph.with_weights(weighted().filter(|&((a, b), _)| !is_mirrored || a < b))
    }
}
