//! From the hyperbolic plane to the canvas: the exact isometry first, then a spread that makes it readable.

use hyperlens_engine::geometry::geodesic::{DiskArc, Sighting};
use hyperlens_engine::geometry::isometry::{Isometry, PreparedIsometry};
use hyperlens_graph::Point;

use crate::canvas::{Area, Pos, pos};

/// The share of its area's shorter side that the disk fills. The rest is for the regions' names.
const FILL: f32 = 0.935;
/// The drawn radius of the outermost node in the native view, and of `Extent::edge` in the spread one.
const OUTERMOST: f64 = 0.975;
const EDGE: f64 = 0.95;
/// A geodesic is halved at most this often.
const DEEPEST_SPLIT: u32 = 11;

/// How a hyperbolic distance from the centre becomes a radius on the canvas.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Projection {
    /// From 0, the true Poincaré disk with every node on its rim, to 1.
    pub spread: f64,
    /// The paper's view: the radius is proportional to r, and `spread` does not count.
    pub native: bool,
}

impl Default for Projection {
    fn default() -> Self {
        Self { spread: 1.0, native: false }
    }
}

/// Where the viewer stands and how closely they look.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct View {
    pub isometry: Isometry,
    /// 1 fits the disk into its area.
    pub zoom: f32,
    /// The place in the middle of the area, in radii of the disk from its centre.
    pub focus: Pos,
}

impl Default for View {
    fn default() -> Self {
        Self { isometry: Isometry::default(), zoom: 1.0, focus: Pos::default() }
    }
}

/// How far a map's nodes lie from its origin.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Extent {
    /// The largest r.
    pub outer: f64,
    /// The r within which all but a few stragglers lie.
    edge: f64,
    /// Drawn radii go as this power of r: above 1 to thin a crowded rim, and below 1 to thin a crowded centre.
    power: f64,
}

impl Extent {
    pub fn of(points: &[Point]) -> Self {
        let mut radii: Vec<f64> = points.iter().step_by(points.len() / 2000 + 1).map(|point| point.r).collect();
        radii.sort_by(f64::total_cmp);
        let within = |percent: usize| radii.get(radii.len() * percent / 100).map_or(1.0, |r| r.max(1e-3));
        let (core, edge) = (within(20), within(99));
        // If it can be, the inner fifth of the nodes is drawn out to a little over half the radius.
        let power = (0.58f64.ln() / (core / edge).min(0.99).ln()).clamp(0.5, 1.25);
        Self { outer: points.iter().map(|point| point.r).fold(edge, f64::max), edge, power }
    }

    pub fn towards(self, other: Self, share: f64) -> Self {
        let mix = |from: f64, to: f64| from + (to - from) * share;
        let (outer, edge) = (mix(self.outer, other.outer), mix(self.edge, other.edge));
        Self { outer, edge, power: mix(self.power, other.power) }
    }
}

/// A point, and where it is drawn.
#[derive(Debug, Clone, Copy)]
pub struct Projected {
    pub at: Pos,
    /// The drawn place in the unit disk, with y upwards.
    pub in_disk: [f64; 2],
    sighting: Sighting,
}

/// A view fitted to an area and a map.
#[derive(Debug, Clone)]
pub struct Lens {
    pub area: Area,
    /// The disk's centre and radius on the canvas.
    pub centre: Pos,
    pub radius: f32,
    pub zoom: f32,
    isometry: PreparedIsometry,
    heading: (f64, f64),
    projection: Projection,
    /// The map's extent as seen from the centre of the view.
    extent: Extent,
    fan: f64,
}

impl Lens {
    pub fn new(view: &View, projection: Projection, area: Area, extent: Extent) -> Self {
        let radius = area.size().x.min(area.size().y) / 2.0 * FILL * view.zoom;
        // Seen from r away, the whole network lies within an angle of about e^-r, and would be drawn as one
        // line. So the spread widens that angle again. It leaves the first unit of r alone, so that a drag
        // still shows.
        let away = view.isometry.centre.r;
        let fanning = if projection.native { 0.0 } else { (2.0 * projection.spread).min(1.0) };
        Self {
            area,
            centre: area.centre() - view.focus * radius,
            radius,
            zoom: view.zoom,
            isometry: view.isometry.prepared(),
            heading: view.isometry.heading().sin_cos(),
            projection,
            extent: Extent { outer: extent.outer + away, edge: extent.edge + away, ..extent },
            fan: (fanning * (away - away.tanh())).exp(),
        }
    }

    /// How much larger than usual marks are drawn, for this size of disk.
    pub fn scale(&self) -> f32 {
        (self.radius / self.zoom / 320.0).powf(0.7)
    }

    #[inline]
    pub fn spot(&self, point: Point) -> Projected {
        self.spot_of(self.isometry.sight(point))
    }

    #[inline]
    fn spot_of(&self, sighting: Sighting) -> Projected {
        let Sighting { x, y, .. } = sighting;
        let (behind, ahead) = (1.0 - x, if x < 0.0 { y * y / (1.0 - x) } else { 1.0 + x } * self.fan * self.fan);
        let scale = self.unit_radius(&sighting) / (behind + ahead);
        let (x, y) = ((ahead - behind) * scale, 2.0 * self.fan * y * scale);
        let (sin, cos) = self.heading;
        let in_disk = [x * cos - y * sin, x * sin + y * cos];
        Projected { at: self.canvas_from_disk(in_disk), in_disk, sighting }
    }

    #[inline]
    fn canvas_from_disk(&self, [x, y]: [f64; 2]) -> Pos {
        self.centre + pos(x as f32, -y as f32) * self.radius
    }

    #[inline]
    fn unit_radius(&self, sighting: &Sighting) -> f64 {
        let (Projection { spread, native }, Extent { outer, edge, power }) = (self.projection, self.extent);
        if native {
            return OUTERMOST * sighting.distance() / outer;
        }
        let share = sighting.distance() / edge;
        // The few nodes beyond the edge share what room is left.
        let readable = if share < 1.0 { EDGE * share.powf(power) } else { 1.0 - (1.0 - EDGE) / (12.0 * share - 11.0) };
        if spread >= 1.0 { readable } else { spread * readable + (1.0 - spread) * sighting.poincare_radius() }
    }

    /// Fills `path` with the link between two spots, straying from its true course by about `tolerance` at most.
    ///
    /// The spread moves the ends, and the link is the geodesic between where they are drawn. Spreading the
    /// geodesic itself, as the native view must, turns every link into two spokes that cannot be followed.
    pub fn trace(&self, from: &Projected, to: &Projected, tolerance: f32, path: &mut Vec<Pos>) {
        path.clear();
        path.push(from.at);
        if self.projection.native {
            // The last midpoint is kept too, which cuts the measured error to a quarter. So the limit is four
            // times the tolerance.
            return self.split(from, to, 16.0 * tolerance * tolerance, DEEPEST_SPLIT, path);
        }
        let arc = DiskArc::new(from.in_disk, to.in_disk);
        let pieces = (arc.bulge() as f32 * self.radius / tolerance).sqrt() as u32 + 1;
        path.extend((1..pieces).map(|piece| self.canvas_from_disk(arc.at(f64::from(piece) / f64::from(pieces)))));
        path.push(to.at);
    }

    fn split(&self, from: &Projected, to: &Projected, squared_limit: f32, depth: u32, path: &mut Vec<Pos>) {
        if let Some(middle) = from.sighting.midway(&to.sighting) {
            let middle = self.spot_of(middle);
            let (chord, out) = (to.at - from.at, middle.at - from.at);
            let stray = out - chord * (out.dot(chord) / chord.dot(chord).max(1e-12)).clamp(0.0, 1.0);
            if depth > 0 && stray.dot(stray) > squared_limit {
                self.split(from, &middle, squared_limit, depth - 1, path);
                return self.split(&middle, to, squared_limit, depth - 1, path);
            }
            path.push(middle.at);
        }
        path.push(to.at);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const POINCARE: Projection = Projection { spread: 0.0, native: false };

    fn lens(centre: Point, projection: Projection) -> Lens {
        let view = View { isometry: Isometry { centre, turn: 0.0 }, ..View::default() };
        let area = Area::around(Pos::default(), pos(1000.0, 1000.0));
        Lens::new(&view, projection, area, Extent::of(&[Point { r: 24.0, theta: 0.0 }]))
    }

    #[test]
    fn no_spread_is_the_poincare_disk_and_native_is_proportional() {
        let radius = |lens: &Lens, r| lens.spot(Point { r, theta: 1.0 }).at.length() / lens.radius;
        assert!((radius(&lens(Point::default(), POINCARE), 2.0) - 1f32.tanh()).abs() < 1e-6);
        let native = lens(Point::default(), Projection { native: true, ..POINCARE });
        assert!((radius(&native, 18.0) / radius(&native, 6.0) - 3.0).abs() < 1e-5);
    }

    #[test]
    fn a_link_in_the_poincare_disk_is_an_arc_that_meets_the_rim_squarely() {
        let lens = lens(Point::default(), POINCARE);
        let [from, to] = [0.5, -0.5].map(|theta| lens.spot(Point { r: 24.0, theta }));
        let mut path = Vec::new();
        lens.trace(&from, &to, 0.1, &mut path);
        let (centre, radius) = (pos(lens.radius / 0.5f32.cos(), 0.0), lens.radius * 0.5f32.tan());
        let chord_middles = path.windows(2).map(|ends| (ends[0] + ends[1]) * 0.5);
        assert!(path.len() > 2);
        assert!(chord_middles.chain(path.iter().copied()).all(|at| ((at - centre).length() - radius).abs() < 0.25));
    }

    #[test]
    fn with_a_rim_node_at_the_centre_the_others_still_fill_the_disk() {
        let node = Point { r: 24.0, theta: 0.0 };
        let lens = lens(node, Projection::default());
        assert!(lens.spot(node).at.length() < 0.01);
        let [above, below] = [1.0, -1.0].map(|theta| lens.spot(Point { r: 24.0, theta }).at);
        assert!((above - below).length() > lens.radius);
    }
}
