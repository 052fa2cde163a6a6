//! The exponent gamma of the degree distribution's tail.

use hyperlens_graph::Graph;

/// A tail must hold this many nodes and this share of all, or the top few hubs would decide alone.
const MIN_NODES: usize = 50;
const MIN_SHARE: f64 = 0.03;
const SHIFT_ROUNDS: usize = 5;

/// A power law fitted to the largest degrees.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct DegreeTail {
    pub gamma: f64,
    /// The cut-off: the lowest degree that counts as tail.
    pub min_degree: usize,
    /// How many nodes the tail holds.
    pub nodes: usize,
}

/// Fits gamma by maximum likelihood above each cut-off, and keeps the fit with the least
/// Kolmogorov-Smirnov distance. `None` if the degrees take fewer than three values.
pub fn estimate_gamma(graph: &Graph) -> Option<DegreeTail> {
    let mut degrees: Vec<usize> = graph.nodes().map(|node| graph.degree(node)).filter(|&degree| degree > 0).collect();
    degrees.sort_unstable();
    let classes: Vec<(usize, usize)> = degrees.chunk_by(|a, b| a == b).map(|run| (run[0], run.len())).collect();
    let least = MIN_NODES.max((MIN_SHARE * degrees.len() as f64) as usize).min(degrees.len() / 2);
    (0..classes.len().saturating_sub(2))
        .map(|first| fit_tail(&classes[first..]))
        .take_while(|(tail, _)| tail.nodes >= least)
        .min_by(|a, b| a.1.total_cmp(&b.1))
        .map(|(tail, _)| tail)
}

/// The fit to these ascending (degree, count) classes, and its distance from them.
///
/// In an RHG the expected degrees follow the power law, and the degrees scatter around them. That gives
/// P(k) ~ (k - (gamma - 1)/2)^-gamma, on which a plain power law would find a gamma 0.1 to 0.2 too high.
fn fit_tail(classes: &[(usize, usize)]) -> (DegreeTail, f64) {
    let min_degree = classes[0].0;
    let nodes: usize = classes.iter().map(|&(_, count)| count).sum();
    // The half is the continuity correction for a sum over whole numbers.
    let lowest = min_degree as f64 - 0.5;
    let (mut gamma, mut shift) = (1.0, 0.0);
    for _ in 0..SHIFT_ROUNDS {
        // The form holds only for degrees well above the shift.
        shift = f64::min((gamma - 1.0) / 2.0, lowest / 4.0);
        let logs =
            classes.iter().map(|&(degree, count)| count as f64 * ((degree as f64 - shift) / (lowest - shift)).ln());
        gamma = 1.0 + nodes as f64 / logs.sum::<f64>();
    }
    let (mut above, mut distance) = (nodes, 0.0f64);
    for &(degree, count) in classes {
        let modelled = ((degree as f64 - 0.5 - shift) / (lowest - shift)).powf(1.0 - gamma);
        distance = distance.max((above as f64 / nodes as f64 - modelled).abs());
        above -= count;
    }
    (DegreeTail { gamma, min_degree, nodes }, distance)
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::{Link, NodeId};
    use rand::RngExt;

    use super::*;

    #[test]
    fn a_planted_exponent_is_found_above_a_bulk_of_leaves() {
        let (hubs, mut links) = (4000, Vec::<Link>::new());
        let mut random = hyperlens_graph::random::stream(1, 0);
        for hub in 0..hubs {
            let expected = 4.0 * ((f64::from(hub) + 0.5) / f64::from(hubs)).powf(-1.0 / 1.5);
            // Exponential waits between the links make the degree a Poisson count.
            let mut time = -random.random::<f64>().ln();
            while time < expected {
                links.push((hub, hubs + links.len() as NodeId));
                time -= random.random::<f64>().ln();
            }
        }
        let tail = estimate_gamma(&Graph::from_links(hubs as usize + links.len(), &links)).unwrap();
        assert!((tail.gamma - 2.5).abs() < 0.07 && tail.min_degree >= 4, "{tail:?}");
    }

    #[test]
    fn a_ring_has_no_tail() {
        assert_eq!(estimate_gamma(&Graph::from_links(3, &[(0, 1), (1, 2), (2, 0)])), None);
    }
}
