//! Points along the shortest path between two points.

/// Keeps the origin itself finite.
const MIN_SINH: f64 = 1e-12;

/// A point as a direction and coth r - 1. In that form a geodesic is linear, and stays accurate at the rim.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Sighting {
    /// `x` and `y` make up the direction, as a unit vector.
    pub x: f64,
    pub y: f64,
    /// coth r - 1.
    nearness: f64,
}

impl Sighting {
    /// The point whose coordinates on the hyperboloid, sinh r times its direction, are `x` and `y`.
    #[inline]
    pub fn from_hyperboloid(x: f64, y: f64) -> Self {
        let sinh = (x * x + y * y).sqrt();
        if sinh < MIN_SINH {
            return Self { x: 1.0, y: 0.0, nearness: MIN_SINH.recip() };
        }
        let cosh = (1.0 + sinh * sinh).sqrt();
        Self { x: x / sinh, y: y / sinh, nearness: (sinh * (cosh + sinh)).recip() }
    }

    /// The hyperbolic distance r from the origin.
    #[inline]
    pub fn distance(&self) -> f64 {
        0.5 * (1.0 + 2.0 / self.nearness).ln()
    }

    /// tanh(r/2), the Euclidean radius in the Poincaré disk.
    #[inline]
    pub fn poincare_radius(&self) -> f64 {
        (1.0 + self.nearness + (self.nearness * (self.nearness + 2.0)).sqrt()).recip()
    }

    /// The point of the geodesic to `other` that lies midway in angle.
    /// `None` if the geodesic runs through the origin, and so is straight in any view.
    #[inline]
    pub fn midway(&self, other: &Self) -> Option<Self> {
        let (sin, cos) = (self.x * other.y - self.y * other.x, self.x * other.x + self.y * other.y);
        if cos < 0.0 && sin.abs() < 1e-9 {
            return None;
        }
        let (x, y) = (self.x + other.x, self.y + other.y);
        let scale = (x * x + y * y).sqrt().recip();
        // coth r mixes as the directions do. This is 2 scale - 1, without the cancellation.
        let one_minus_cos = if cos > 0.0 { sin * sin / (1.0 + cos) } else { 1.0 - cos };
        let dip = 2.0 * scale * scale * one_minus_cos / (2.0 * scale + 1.0);
        Some(Self { x: x * scale, y: y * scale, nearness: scale * (self.nearness + other.nearness) + dip })
    }
}

/// A geodesic of the Poincaré disk: the arc between two points whose circle meets the rim at right angles.
#[derive(Debug, Clone, Copy)]
pub struct DiskArc {
    from: [f64; 2],
    chord: [f64; 2],
    /// The cosine and sine of the turn from the arc's first direction to the chord's.
    turn: [f64; 2],
}

impl DiskArc {
    #[inline]
    pub fn new(from: [f64; 2], to: [f64; 2]) -> Self {
        let (x, y) = (1.0 - from[0] * to[0] - from[1] * to[1], from[1] * to[0] - from[0] * to[1]);
        let size = (x * x + y * y).sqrt();
        let turn = if x > 0.0 { [x / size, y / size] } else { [1.0, 0.0] };
        Self { from, chord: [to[0] - from[0], to[1] - from[1]], turn }
    }

    /// How far the arc strays from its chord.
    #[inline]
    pub fn bulge(&self) -> f64 {
        let [x, y] = self.chord;
        (x * x + y * y).sqrt() / 2.0 * self.turn[1].abs() / (1.0 + self.turn[0])
    }

    /// Runs along the arc, at a nearly even pace, as `t` goes from 0 to 1.
    #[inline]
    pub fn at(&self, t: f64) -> [f64; 2] {
        let (x, y) = (t + (1.0 - t) * self.turn[0], (1.0 - t) * self.turn[1]);
        let ([along, across], scale) = (self.chord, t / (x * x + y * y));
        [self.from[0] + scale * (along * x + across * y), self.from[1] + scale * (across * x - along * y)]
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Point;
    use hyperlens_graph::random::stream;
    use rand::RngExt;

    use super::*;

    fn sighting(point: Point) -> Sighting {
        Sighting::from_hyperboloid(point.r.sinh() * point.theta.cos(), point.r.sinh() * point.theta.sin())
    }

    #[test]
    fn a_point_between_makes_no_detour_even_at_the_rim() {
        let mut random = stream(1, 0);
        for _ in 0..1000 {
            let a = Point { r: random.random_range(0.1..30.0), theta: 0.0 };
            let b = Point { r: random.random_range(0.1..30.0), theta: 10f64.powf(random.random_range(-12.0..0.49)) };
            let found = sighting(a).midway(&sighting(b)).unwrap();
            let middle = Point { r: found.distance(), theta: found.y.atan2(found.x) };
            assert!((a.distance(middle) + middle.distance(b) - a.distance(b)).abs() < 1e-6, "{a:?} {b:?}");
        }
    }

    #[test]
    fn an_arc_makes_no_detour() {
        let mut random = stream(2, 0);
        let point = |[x, y]: [f64; 2]| Point { r: 2.0 * x.hypot(y).atanh(), theta: y.atan2(x) };
        for _ in 0..1000 {
            let [from, to] = [(); 2].map(|()| [(); 2].map(|()| random.random_range(-0.7..0.7)));
            let (a, b, middle) = (point(from), point(to), point(DiskArc::new(from, to).at(random.random())));
            assert!((a.distance(middle) + middle.distance(b) - a.distance(b)).abs() < 1e-9);
        }
    }

    #[test]
    fn the_poincare_radius_is_tanh_of_half_the_distance() {
        for r in [0.0, 0.3, 5.0, 30.0] {
            assert!((sighting(Point { r, theta: 2.0 }).poincare_radius() - (r / 2.0).tanh()).abs() < 1e-11);
        }
    }
}
