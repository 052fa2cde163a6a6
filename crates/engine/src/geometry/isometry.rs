//! Rigid motions of the hyperbolic plane.

use std::f64::consts::PI;

use hyperlens_graph::{Point, angle_between, wrap_angle};

use super::geodesic::Sighting;

/// Slides `centre` straight to the origin, then turns the plane.
///
/// Kept as a point and an angle, because a matrix would lose every digit for a centre near the rim.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Isometry {
    pub centre: Point,
    pub turn: f64,
}

impl Isometry {
    /// The direction, after the motion, in which the centre was travelling away from the old origin.
    pub fn heading(&self) -> f64 {
        self.centre.theta + self.turn
    }

    pub fn prepared(&self) -> PreparedIsometry {
        PreparedIsometry { theta: self.centre.theta, exp_minus_r: (-self.centre.r).exp(), cosh_r: self.centre.r.cosh() }
    }

    pub fn apply(&self, point: Point) -> Point {
        let seen = self.prepared().sight(point);
        Point { r: seen.distance(), theta: wrap_angle(seen.y.atan2(seen.x) + self.heading()) }
    }

    pub fn inverse(&self) -> Self {
        Self { centre: Point { r: self.centre.r, theta: self.heading() + PI }, turn: -self.turn }
    }

    /// This motion, followed by the slide that brings `target`, a point of the moved plane, to the origin.
    pub fn then_centre(&self, target: Point) -> Self {
        let back = self.inverse();
        let slide_back = Self { centre: target, turn: 0.0 }.inverse();
        let unturned = Self { centre: back.apply(target), turn: 0.0 };
        let landmark = back.apply(slide_back.apply(Point { r: 1.0, theta: 0.0 }));
        Self { turn: angle_between(unturned.apply(landmark).theta, 0.0), ..unturned }
    }

    /// The motion a share `t` of the way to `goal`. Like a geodesic, the centre goes inwards, across, and out again.
    pub fn towards(&self, goal: &Self, t: f64) -> Self {
        let (from, to) = (self.centre, goal.centre);
        let sideways = angle_between(from.theta, to.theta);
        let lowest = (2.0 / sideways.abs()).ln().clamp(0.0, from.r.min(to.r));
        let (inwards, across, outwards) = (from.r - lowest, sideways.abs() * lowest.sinh(), to.r - lowest);
        let gone = t * (inwards + across + outwards);
        let centre = if t >= 1.0 {
            to
        } else if gone <= inwards {
            Point { r: from.r - gone, theta: from.theta }
        } else if gone < inwards + across {
            Point { r: lowest, theta: from.theta + sideways * (gone - inwards) / across }
        } else {
            Point { r: lowest + gone - inwards - across, theta: to.theta }
        };
        Self { centre, turn: self.turn + t * angle_between(self.turn, goal.turn) }
    }
}

/// An [`Isometry`] with its hyperbolic functions worked out, for use on many points.
#[derive(Debug, Clone, Copy)]
pub struct PreparedIsometry {
    theta: f64,
    exp_minus_r: f64,
    cosh_r: f64,
}

impl PreparedIsometry {
    /// Where `point` lies from the centre, with the x axis along the heading.
    ///
    /// From a centre near the rim nearly everything lies very close to the -x axis, where y keeps its precision.
    #[inline]
    pub fn sight(&self, point: Point) -> Sighting {
        let (sin_half, cos_half) = ((point.theta - self.theta) / 2.0).sin_cos();
        let exp_r = point.r.exp();
        let twice_sinh_r = exp_r - exp_r.recip();
        let ahead = exp_r * self.exp_minus_r;
        let x = (ahead - ahead.recip()) / 2.0 - twice_sinh_r * self.cosh_r * sin_half * sin_half;
        Sighting::from_hyperboloid(x, twice_sinh_r * sin_half * cos_half)
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::random::{Random, stream};
    use rand::RngExt;

    use super::*;

    fn anywhere(random: &mut Random, reach: f64) -> Point {
        Point { r: random.random_range(0.0..reach), theta: random.random_range(0.0..2.0 * PI) }
    }

    #[test]
    fn distances_are_kept_and_the_inverse_undoes() {
        let mut random = stream(1, 0);
        for _ in 0..500 {
            let [centre, a, b] = [(); 3].map(|()| anywhere(&mut random, 8.0));
            let motion = Isometry { centre, turn: random.random_range(-3.0..3.0) };
            assert!((motion.apply(a).distance(motion.apply(b)) - a.distance(b)).abs() < 1e-6);
            assert!(motion.inverse().apply(motion.apply(a)).distance(a) < 1e-6);
        }
    }

    #[test]
    fn a_rim_node_at_the_centre_sees_its_neighbour_at_the_true_distance() {
        let (node, neighbour) = (Point { r: 30.0, theta: 1.0 }, Point { r: 29.0, theta: 1.0 + 1e-12 });
        let motion = Isometry { centre: node, turn: 0.0 };
        assert!(motion.apply(node).r < 1e-9);
        assert!((motion.apply(neighbour).r - node.distance(neighbour)).abs() < 1e-9);
    }

    #[test]
    fn a_further_slide_composes() {
        let mut random = stream(2, 0);
        for _ in 0..500 {
            let [centre, target, point] = [(); 3].map(|()| anywhere(&mut random, 4.0));
            let motion = Isometry { centre, turn: 0.7 };
            let in_two_steps = Isometry { centre: target, turn: 0.0 }.apply(motion.apply(point));
            assert!(motion.then_centre(target).apply(point).distance(in_two_steps) < 1e-6);
        }
    }

    #[test]
    fn a_glide_makes_no_jump_and_arrives() {
        let from = Isometry { centre: Point { r: 20.0, theta: 1.0 }, turn: 0.5 };
        let to = Isometry { centre: Point { r: 25.0, theta: 1.01 }, turn: 0.5 };
        let at = |step: u32| from.towards(&to, f64::from(step) / 100.0);
        assert!((0..100).all(|step| at(step).centre.distance(at(step + 1).centre) < 0.5));
        assert_eq!((at(0), at(100)), (from, to));
    }
}
