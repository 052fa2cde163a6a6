//! What is known of each end by itself.

use hyperlens_graph::statistics::{clustering_from, core_numbers};
use hyperlens_graph::{Components, Graph, NodeId, Progress, Result, proceed};

use super::sink::{Evidence, Sink};

/// The fields stand in the order that decides which end of an undirected pair comes first.
#[derive(Debug, Clone, Copy, PartialEq, PartialOrd)]
pub struct End {
    pub degree: f32,
    component_size: f32,
    /// The mean, the least and the greatest degree of the neighbours.
    neighbour_degrees: [f32; 3],
    clustering: f32,
    core: f32,
}

impl End {
    pub const NUMBERS: usize = 7;

    /// The mean degree of the neighbours, the clustering and the core.
    pub fn surroundings(&self) -> [f32; 3] {
        [self.neighbour_degrees[0], self.clustering, self.core]
    }

    pub fn to_numbers(self) -> [f32; Self::NUMBERS] {
        let Self { degree, component_size, neighbour_degrees: [mean, least, greatest], clustering, core } = self;
        [degree, component_size, mean, least, greatest, clustering, core]
    }

    pub fn from_numbers(
        &[degree, component_size, mean, least, greatest, clustering, core]: &[f32; Self::NUMBERS],
    ) -> Self {
        Self { degree, component_size, neighbour_degrees: [mean, least, greatest], clustering, core }
    }
}

pub fn ends(graph: &Graph, triangles: &[u32], components: &Components, progress: &dyn Progress) -> Result<Vec<End>> {
    proceed(progress)?;
    let (clustering, cores) = (clustering_from(graph, triangles), core_numbers(graph));
    proceed(progress)?;
    let end = |node: NodeId| {
        let degrees = || graph.neighbours(node).iter().map(|&other| graph.degree(other));
        let mean = degrees().sum::<usize>() as f32 / graph.degree(node).max(1) as f32;
        End {
            degree: graph.degree(node) as f32,
            component_size: components.sizes[components.of_node[node as usize] as usize] as f32,
            neighbour_degrees: [mean, degrees().min().unwrap_or(0) as f32, degrees().max().unwrap_or(0) as f32],
            clustering: clustering[node as usize] as f32,
            core: cores[node as usize] as f32,
        }
    };
    Ok(graph.nodes().map(end).collect())
}

#[inline(always)]
pub(super) fn describe(ends: [&End; 2], sink: &mut impl Sink) {
    let mut put =
        |name, value: fn(&End) -> f32| sink.put_both(Evidence::Degrees, name, [value(ends[0]), value(ends[1])]);
    put("degree", |end| end.degree);
    put("is a leaf", |end| f32::from(end.degree == 1.0));
    put("mean degree of the neighbours", |end| end.neighbour_degrees[0]);
    put("least degree of a neighbour", |end| end.neighbour_degrees[1]);
    put("greatest degree of a neighbour", |end| end.neighbour_degrees[2]);
    put("clustering", |end| end.clustering);
    put("core", |end| end.core);
    sink.put_both(Evidence::Walks, "size of the component", [ends[0].component_size, ends[1].component_size]);
}
