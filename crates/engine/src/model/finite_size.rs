//! The finite-size corrections of the paper's Appendix F.

use std::f64::consts::PI;

use hyperlens_graph::Graph;

/// The corrections need alpha above 1/2, and say little about narrow degree distributions.
const GAMMA_RANGE: (f64, f64) = (2.05, 5.0);

/// The RHG that, with its lone nodes and unseen links taken away, looks like a given network.
#[derive(Debug, Clone, Copy)]
pub struct FiniteSize {
    /// The gamma that the corrections used, after clamping.
    pub gamma: f64,
    /// N, with the nodes of degree zero that no edge list shows.
    pub nodes: f64,
    /// The mean degree in the limit of large N, with every link seen.
    pub mean_degree: f64,
    /// Tau: the expected seen degree of a node at radius R.
    pub rim_degree: f64,
}

impl FiniteSize {
    /// Solves the appendix's five equations, which reduce to one in tau. The graph must have a link.
    pub fn new(graph: &Graph, gamma: f64, q: f64) -> Self {
        let gamma = gamma.clamp(GAMMA_RANGE.0, GAMMA_RANGE.1);
        let seen_nodes = graph.nodes().filter(|&node| graph.degree(node) > 0).count() as f64;
        let seen_mean = 2.0 * graph.link_count() as f64 / seen_nodes;
        // Without hubs, the largest degree says nothing about the innermost radius.
        let largest = (graph.max_degree() as f64).max(4.0 * seen_mean);
        let mean_over_rim = (gamma - 1.0) / (gamma - 2.0);
        let lambda = |tau: f64| 1.0 - (tau / largest).powf(gamma - 2.0);
        let rim_degree = bisect(0.05, seen_mean, |tau| {
            lambda(tau) * tau * mean_over_rim > seen_mean * (1.0 - lone_share(tau, gamma))
        });
        Self {
            gamma,
            nodes: seen_nodes / (1.0 - lone_share(rim_degree, gamma)),
            mean_degree: rim_degree * mean_over_rim / (q * lambda(rim_degree)),
            rim_degree,
        }
    }

    /// R, from the mean degree of Appendix C.
    pub fn radius(&self, temperature: f64) -> f64 {
        let mean_over_rim = (self.gamma - 1.0) / (self.gamma - 2.0);
        let reach = 2.0 * self.nodes * mean_over_rim.powi(2) * temperature / (PI * temperature).sin();
        2.0 * (reach / self.mean_degree).ln().max(0.5)
    }

    /// The likeliest radius of a node with this many seen links.
    pub fn node_radius(&self, degree: usize, temperature: f64) -> f64 {
        let radius = self.radius(temperature);
        // The paper adds this term. But most nodes lie near the rim, so the prior pulls outwards.
        let expected = (degree as f64 - (self.gamma - 1.0) * temperature).max(self.rim_degree);
        (radius - 2.0 * (expected / self.rim_degree).ln()).clamp(0.0, radius)
    }
}

/// P(0): the mean of exp(-expected degree) over the power law that starts at `rim_degree`.
fn lone_share(rim_degree: f64, gamma: f64) -> f64 {
    const STEPS: usize = 200;
    let degree_at = |step: usize| rim_degree * ((step as f64 + 0.5) / STEPS as f64).powf(-1.0 / (gamma - 1.0));
    (0..STEPS).map(|step| (-degree_at(step)).exp()).sum::<f64>() / STEPS as f64
}

/// Where `too_high` turns true between `low` and `high`, or the nearer end if it never turns.
pub fn bisect(mut low: f64, mut high: f64, mut too_high: impl FnMut(f64) -> bool) -> f64 {
    for _ in 0..24 {
        let middle = (low + high) / 2.0;
        if too_high(middle) { high = middle } else { low = middle }
    }
    (low + high) / 2.0
}
