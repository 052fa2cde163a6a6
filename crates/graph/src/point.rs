//! Points in polar form, and the distance between them.

use std::f64::consts::{PI, TAU};

/// A point of the hyperbolic plane. Polar form keeps rim nodes apart, which disk coordinates do not.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Point {
    /// The hyperbolic distance from the origin, at curvature -1.
    pub r: f64,
    /// The angle in radians.
    pub theta: f64,
}

impl Point {
    /// The hyperbolic distance to `other`.
    ///
    /// ```
    /// # use hyperlens_graph as hyperlens;
    /// use hyperlens::Point;
    /// let (a, b) = (Point { r: 30.0, theta: 1.0 }, Point { r: 28.0, theta: 1.0 });
    /// assert!((a.distance(b) - 2.0).abs() < 1e-12);
    /// ```
    #[inline]
    pub fn distance(self, other: Point) -> f64 {
        // This form is a sum of squares. The usual law of cosines loses all precision at large r.
        let radial = ((self.r - other.r) / 2.0).sinh();
        let chord = ((self.theta - other.theta) / 2.0).sin();
        2.0 * (radial * radial + self.r.sinh() * other.r.sinh() * chord * chord).sqrt().asinh()
    }
}

/// A point with its transcendental functions worked out, for loops over many pairs.
#[derive(Debug, Clone, Copy)]
pub struct PreparedPoint {
    exp_half_r: f64,
    exp_minus_half_r: f64,
    sinh_r: f64,
    sin_half_theta: f64,
    cos_half_theta: f64,
}

impl PreparedPoint {
    #[inline]
    pub fn new(point: Point) -> Self {
        let (sin_half_theta, cos_half_theta) = (point.theta / 2.0).sin_cos();
        let (exp_half_r, sinh_r) = ((point.r / 2.0).exp(), point.r.sinh());
        Self { exp_half_r, exp_minus_half_r: exp_half_r.recip(), sinh_r, sin_half_theta, cos_half_theta }
    }

    /// sinh²(x/2) for the distance x. It grows with x and needs no logarithm.
    #[inline]
    pub fn separation(&self, other: &Self) -> f64 {
        let radial = (self.exp_half_r * other.exp_minus_half_r - other.exp_half_r * self.exp_minus_half_r) / 2.0;
        let chord = self.sin_half_theta * other.cos_half_theta - self.cos_half_theta * other.sin_half_theta;
        radial * radial + self.sinh_r * other.sinh_r * (chord * chord)
    }

    #[inline]
    pub fn distance(&self, other: &Self) -> f64 {
        let separation = self.separation(other);
        2.0 * (separation.sqrt() + (separation + 1.0).sqrt()).ln()
    }
}

/// The angle `theta`, wrapped into [0, 2π).
#[inline]
pub fn wrap_angle(theta: f64) -> f64 {
    let wrapped = theta.rem_euclid(TAU);
    if wrapped < TAU { wrapped } else { 0.0 }
}

/// The turn from `from` to `to`, in [-π, π).
#[inline]
pub fn angle_between(from: f64, to: f64) -> f64 {
    wrap_angle(to - from + PI) - PI
}

#[cfg(test)]
mod tests {
    use rand::RngExt;

    use super::*;
    use crate::random::stream;

    #[test]
    fn rim_neighbours_keep_their_distance() {
        let (a, b) = (Point { r: 30.0, theta: 0.0 }, Point { r: 30.0, theta: 1e-13 });
        let expected = 2.0 * (30f64.sinh() * 0.5e-13).asinh();
        assert!((a.distance(b) - expected).abs() < 1e-12);
        assert_eq!(a.distance(a), 0.0);
    }

    #[test]
    fn both_forms_match_the_law_of_cosines_and_are_symmetric() {
        let mut random = stream(1, 0);
        for _ in 0..1000 {
            let [a, b] =
                [(); 2].map(|()| Point { r: random.random_range(0.0..6.0), theta: random.random_range(0.0..TAU) });
            let plain = (a.r.cosh() * b.r.cosh() - a.r.sinh() * b.r.sinh() * (a.theta - b.theta).cos()).acosh();
            let (fast_a, fast_b) = (PreparedPoint::new(a), PreparedPoint::new(b));
            assert!((a.distance(b) - plain).abs() < 1e-8);
            assert!((fast_a.distance(&fast_b) - plain).abs() < 1e-8);
            assert_eq!(fast_a.distance(&fast_b), fast_b.distance(&fast_a));
        }
    }

    #[test]
    fn angles_wrap_the_short_way() {
        assert!((angle_between(0.1, TAU - 0.1) + 0.2).abs() < 1e-12);
        assert_eq!(wrap_angle(-1e-20), 0.0);
    }
}
