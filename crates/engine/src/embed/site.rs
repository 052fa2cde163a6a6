//! Positions in the form that the likelihood is cheapest in.

use std::f64::consts::{LN_2, TAU};

use hyperlens_graph::{Point, wrap_angle};

/// One full turn, in the units of [`Site::angle`].
pub(crate) const TURN: f64 = 4_294_967_296.0;

/// Turns an angle between sites into half the angle in radians, whose sine is their chord.
pub(crate) const HALF_RADIANS_PER_UNIT: f32 = (std::f64::consts::PI / TURN) as f32;

/// A node's position. Two sites link with probability 1/(1 + chi^(1/T)), where
/// chi = sin(half their angle)/(w w') and w = exp((R/2 - r)/2) is a site's weight.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Site {
    /// A fraction of a turn, so that it wraps for free.
    pub angle: u32,
    /// log2 of the weight.
    pub log_weight: f32,
}

impl Site {
    /// Padding that adds nothing to a sum over links. [`Site::NO_LINK`] does the same for non-links.
    pub const SURE_LINK: Self = Self { angle: 0, log_weight: 1e4 };
    pub const NO_LINK: Self = Self { angle: 0, log_weight: -1e4 };

    pub fn from_point(point: Point, radius: f64) -> Self {
        let angle = (wrap_angle(point.theta) / TAU * TURN) as u32;
        Self { angle, log_weight: ((radius / 2.0 - point.r) / (2.0 * LN_2)) as f32 }
    }

    pub fn from_points(points: &[Point], radius: f64) -> Vec<Self> {
        points.iter().map(|&point| Self::from_point(point, radius)).collect()
    }

    pub fn to_point(self, radius: f64) -> Point {
        let r = radius / 2.0 - 2.0 * LN_2 * f64::from(self.log_weight);
        Point { r: r.max(0.0), theta: f64::from(self.angle) / TURN * TAU }
    }

    /// This site with `shift` added to its log-weight.
    #[inline(always)]
    pub fn shifted(self, shift: f32) -> Self {
        Self { log_weight: self.log_weight + shift, ..self }
    }

    /// ln chi, in full precision.
    pub fn log_chi(self, other: Site) -> f64 {
        let apart = f64::from(self.angle.wrapping_sub(other.angle).cast_signed().unsigned_abs()).max(0.5);
        (apart / TURN * TAU / 2.0).sin().ln() - LN_2 * (f64::from(self.log_weight) + f64::from(other.log_weight))
    }
}

/// The number of spare entries after the last site, so that a vector of any width can be loaded at any site.
const PADDING: usize = 16;

/// Sites as two parallel arrays, for the vector kernels.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct SiteList {
    pub angles: Vec<u32>,
    pub log_weights: Vec<f32>,
    len: usize,
}

impl SiteList {
    /// Sets the length. Entries keep whatever they held.
    #[inline]
    pub fn set_len(&mut self, len: usize) {
        if self.angles.len() < len + PADDING {
            self.angles.resize(len + PADDING, 0);
            self.log_weights.resize(len + PADDING, 0.0);
        }
        self.len = len;
    }

    #[inline(always)]
    pub fn fill(&mut self, len: usize, site: Site) {
        self.set_len(len);
        self.angles[..len].fill(site.angle);
        self.log_weights[..len].fill(site.log_weight);
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.len
    }

    #[inline]
    pub fn get(&self, index: usize) -> Site {
        Site { angle: self.angles[index], log_weight: self.log_weights[index] }
    }

    #[inline]
    pub fn set(&mut self, index: usize, site: Site) {
        self.angles[index] = site.angle;
        self.log_weights[index] = site.log_weight;
    }

    /// Sets one entry for each of `shifts`, from `first` on, to `site` with that shift.
    #[inline(always)]
    pub fn set_shifted(&mut self, first: usize, site: Site, shifts: &[f32]) {
        self.angles[first..first + shifts.len()].fill(site.angle);
        for (log_weight, shift) in self.log_weights[first..first + shifts.len()].iter_mut().zip(shifts) {
            *log_weight = site.log_weight + shift;
        }
    }
}

impl FromIterator<Site> for SiteList {
    fn from_iter<I: IntoIterator<Item = Site>>(sites: I) -> Self {
        let (angles, log_weights): (Vec<u32>, Vec<f32>) =
            sites.into_iter().map(|site| (site.angle, site.log_weight)).unzip();
        let mut list = Self { len: angles.len(), angles, log_weights };
        list.set_len(list.len);
        list
    }
}
