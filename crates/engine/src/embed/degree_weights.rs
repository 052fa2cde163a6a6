//! The starting weights, which give every node its degree when the angles are random.

use std::f64::consts::FRAC_PI_2;

use hyperlens_graph::Graph;

/// Degrees are pooled into classes, this many to each doubling.
const CLASSES_PER_DOUBLING: f64 = 4.0;
/// [`link_share`] is tabulated at this step, between the values of log2(w w') in `TABLE_RANGE`.
const TABLE_STEP: f64 = 0.5;
const TABLE_RANGE: (f64, f64) = (-40.0, 12.0);
const ROUNDS: usize = 30;

/// The probability of a link between two nodes at a random angle, given log2(w w').
pub(super) fn link_share(log_weights: f64, temperature: f64) -> f64 {
    // Steps are even in the logarithm of the angle, from well inside the reach of the pair.
    const STEP: f64 = 0.25;
    let steps = ((6.0 - log_weights.min(0.0)) / STEP) as usize;
    let outer = |step: usize| FRAC_PI_2 * (-STEP * step as f64).exp2();
    let linked = |angle: f64| 1.0 / (1.0 + ((angle.sin().log2() - log_weights) / temperature).exp2());
    let rings = (0..steps).map(|step| (outer(step) - outer(step + 1)) * linked((outer(step) * outer(step + 1)).sqrt()));
    (rings.sum::<f64>() + outer(steps)) / FRAC_PI_2
}

/// The log-weight as a function of the expected seen degree. It holds for dense networks and for any
/// gamma, where the closed formulas fail.
pub(super) struct DegreeWeights {
    /// (log2 of the degree, log-weight), ascending.
    classes: Vec<(f64, f64)>,
}

impl DegreeWeights {
    /// The graph must have a link.
    pub fn new(graph: &Graph, temperature: f64, q: f64) -> Self {
        let mut pooled = vec![(0.0, 0.0); (32.0 * CLASSES_PER_DOUBLING) as usize];
        for degree in graph.nodes().map(|node| graph.degree(node) as f64).filter(|&degree| degree > 0.0) {
            let (count, sum) = &mut pooled[(degree.log2() * CLASSES_PER_DOUBLING) as usize];
            (*count, *sum) = (*count + 1.0, *sum + degree);
        }
        pooled.retain(|&(count, _)| count > 0.0);
        let nodes: f64 = pooled.iter().map(|(count, _)| count).sum();
        let share = ShareTable::new(temperature);
        // In a two-mode graph a node can link only to the other side, which has half of all link ends.
        let linkable_share = if graph.is_two_mode() { 0.5 } else { 1.0 };
        let scale = (2.0 * graph.link_count() as f64 * q).sqrt();
        let mut log_weights: Vec<f64> = pooled.iter().map(|(count, sum)| (sum / count / scale).log2()).collect();
        for _ in 0..ROUNDS {
            let improved = pooled.iter().zip(&log_weights).map(|(&(count, sum), &own)| {
                let others = pooled.iter().zip(&log_weights).map(|((count, _), other)| count * share.at(own + other));
                let expected = q * linkable_share * (others.sum::<f64>() - share.at(2.0 * own));
                // No weight gives a node more than q (N - 1) seen links on average.
                let wanted = (sum / count).min(0.9 * q * (nodes - 1.0));
                own + 0.5 * (wanted / expected.max(1e-12)).log2().clamp(-2.0, 2.0)
            });
            log_weights = improved.collect();
        }
        Self { classes: pooled.iter().map(|(count, sum)| (sum / count).log2()).zip(log_weights).collect() }
    }

    pub fn log_weight(&self, degree: f64) -> f32 {
        let log_degree = degree.log2();
        let after = self.classes.partition_point(|&(class, _)| class <= log_degree);
        let low = self.classes[after.saturating_sub(1)];
        let slope = match self.classes.get(after) {
            Some(high) if after > 0 => (high.1 - low.1) / (high.0 - low.0),
            _ => 1.0,
        };
        (low.1 + slope * (log_degree - low.0)) as f32
    }
}

/// log2 of [`link_share`], tabulated.
struct ShareTable(Vec<f64>);

impl ShareTable {
    fn new(temperature: f64) -> Self {
        let steps = ((TABLE_RANGE.1 - TABLE_RANGE.0) / TABLE_STEP) as usize + 1;
        Self((0..=steps).map(|step| link_share(TABLE_RANGE.0 + step as f64 * TABLE_STEP, temperature).log2()).collect())
    }

    fn at(&self, log_weights: f64) -> f64 {
        let position = (log_weights.clamp(TABLE_RANGE.0, TABLE_RANGE.1) - TABLE_RANGE.0) / TABLE_STEP;
        let (low, high) = (self.0[position as usize], self.0[position as usize + 1]);
        (low + (high - low) * position.fract()).exp2()
    }
}
