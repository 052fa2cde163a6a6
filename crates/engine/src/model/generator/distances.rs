//! The distribution of the distance between two nodes with given radii and uniform angles.

use std::collections::BTreeMap;
use std::f64::consts::FRAC_2_PI;

/// Nodes this close in radius count as one ring.
const RING_WIDTH: f64 = 0.3;

/// Groups radii into rings, each at the radius that keeps its expected degree, which goes as exp(-r/2).
pub(super) fn rings(radii: impl Iterator<Item = f64>) -> Vec<(f64, usize)> {
    let mut rings: BTreeMap<i32, (f64, usize)> = BTreeMap::new();
    for r in radii {
        let (weight, count) = rings.entry((r / RING_WIDTH) as i32).or_default();
        *weight += (-r / 2.0).exp();
        *count += 1;
    }
    rings.into_values().map(|(weight, count)| (-2.0 * (weight / count as f64).ln(), count)).collect()
}

/// The exact distance distribution of a set of rings of nodes, at any size of disk.
pub struct PairDistances {
    ring_pairs: Vec<RingPair>,
    diameter: f64,
}

/// For two rings, sinh²(x/2) = `radial` + sin²(Δθ/2) / `inverse_sweep`.
struct RingPair {
    radial: f64,
    inverse_sweep: f64,
    /// The share of all pairs of nodes that lie on these two rings.
    share: f64,
}

impl PairDistances {
    /// There must be at least two nodes.
    pub fn of_radii(radii: impl Iterator<Item = f64>) -> Self {
        Self::of_rings(&rings(radii))
    }

    /// Each ring is a radius and its number of nodes.
    pub(super) fn of_rings(rings: &[(f64, usize)]) -> Self {
        let nodes = rings.iter().map(|ring| ring.1).sum::<usize>() as f64;
        let mut ring_pairs = Vec::new();
        for (at, &(r, count)) in rings.iter().enumerate() {
            for (step, &(other_r, other_count)) in rings[at..].iter().enumerate() {
                let partners = if step == 0 { count.saturating_sub(1) } else { 2 * other_count };
                ring_pairs.push(RingPair {
                    radial: ((r - other_r) / 2.0).sinh().powi(2),
                    inverse_sweep: (r.sinh() * other_r.sinh()).max(f64::MIN_POSITIVE).recip(),
                    share: count as f64 * partners as f64 / (nodes * (nodes - 1.0)),
                });
            }
        }
        Self { ring_pairs, diameter: 2.0 * rings.iter().fold(0.0, |most, ring| ring.0.max(most)) }
    }

    /// The expected share of pairs that are closer than `distance`.
    pub fn share_within(&self, distance: f64) -> f64 {
        if distance <= 0.0 {
            return 0.0;
        }
        if distance >= self.diameter {
            return 1.0;
        }
        let separation = (distance / 2.0).sinh().powi(2);
        let half_angle = |pair: &RingPair| {
            let sine = ((separation - pair.radial) * pair.inverse_sweep).clamp(0.0, 1.0).sqrt();
            if sine < 0.01 { sine } else { sine.asin() }
        };
        FRAC_2_PI * self.ring_pairs.iter().map(|pair| pair.share * half_angle(pair)).sum::<f64>()
    }

    /// The expected share of pairs that are linked.
    ///
    /// A pair is linked when it is closer than R + 2Tt, for a logistic t. The trapezoid rule averages over t.
    pub fn share_linked(&self, radius: f64, temperature: f64) -> f64 {
        const STEP: f64 = 0.5;
        let term = |t: f64| self.share_within(radius + 2.0 * temperature * t) / (2.0 + 2.0 * t.cosh());
        (-20..80).map(|step| STEP * term(f64::from(step) * STEP)).sum()
    }
}
