//! The few shapes that every picture is made of, and the surfaces that take them.

use std::ops::{Add, Mul, Sub};

use super::colour::Colour;

/// A place on a canvas, or a step across it, in points. y runs downwards.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Pos {
    pub x: f32,
    pub y: f32,
}

pub const fn pos(x: f32, y: f32) -> Pos {
    Pos { x, y }
}

impl Pos {
    #[inline]
    pub fn dot(self, other: Self) -> f32 {
        self.x * other.x + self.y * other.y
    }

    #[inline]
    pub fn length(self) -> f32 {
        self.dot(self).sqrt()
    }
}

impl Add for Pos {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        pos(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Pos {
    type Output = Self;
    #[inline]
    fn sub(self, other: Self) -> Self {
        pos(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f32> for Pos {
    type Output = Self;
    #[inline]
    fn mul(self, factor: f32) -> Self {
        pos(self.x * factor, self.y * factor)
    }
}

/// An upright rectangle.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Area {
    pub min: Pos,
    pub max: Pos,
}

impl Area {
    pub fn new(min: Pos, size: Pos) -> Self {
        Self { min, max: min + size }
    }

    pub fn around(centre: Pos, size: Pos) -> Self {
        Self::new(centre - size * 0.5, size)
    }

    /// The smallest area that holds all of `places`, if there are any.
    pub fn spanning(places: impl Iterator<Item = Pos>) -> Option<Self> {
        places.map(|at| Self { min: at, max: at }).reduce(|a, b| Self {
            min: pos(a.min.x.min(b.min.x), a.min.y.min(b.min.y)),
            max: pos(a.max.x.max(b.max.x), a.max.y.max(b.max.y)),
        })
    }

    pub fn size(&self) -> Pos {
        self.max - self.min
    }

    pub fn centre(&self) -> Pos {
        (self.min + self.max) * 0.5
    }

    #[inline]
    pub fn contains(&self, at: Pos) -> bool {
        (self.min.x..=self.max.x).contains(&at.x) && (self.min.y..=self.max.y).contains(&at.y)
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        self.min.x < other.max.x && other.min.x < self.max.x && self.min.y < other.max.y && other.min.y < self.max.y
    }

    /// Whether the straight line between two places passes through.
    pub fn is_crossed_by(&self, [from, to]: [Pos; 2]) -> bool {
        let (normal, reach) = (pos(from.y - to.y, to.x - from.x), self.size() * 0.5);
        let is_near_line = (self.centre() - from).dot(normal).abs() < reach.dot(pos(normal.x.abs(), normal.y.abs()));
        is_near_line && Self::spanning([from, to].into_iter()).is_some_and(|bounds| bounds.overlaps(self))
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Circle {
    pub centre: Pos,
    pub radius: f32,
}

impl Circle {
    /// The place at an angle, which is counted anticlockwise from the right.
    pub fn at(&self, angle: f32) -> Pos {
        self.centre + pos(angle.cos(), -angle.sin()) * self.radius
    }

    /// The sign of the change of angle along a text that is centred at `angle`, such that it is not upside down.
    pub fn reading_direction(angle: f32) -> f32 {
        -angle.sin().signum()
    }
}

/// The length of a dash together with its gap, and the share of it that is ink.
pub const DASH_PERIOD: f32 = 8.0;
pub const DASH_SHARE: f32 = 0.625;

/// How a line is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Pen {
    pub width: f32,
    pub colour: Colour,
    pub dashed: bool,
}

impl Pen {
    pub fn solid(width: f32, colour: Colour) -> Self {
        Self { width, colour, dashed: false }
    }

    pub fn dashed(width: f32, colour: Colour) -> Self {
        Self { width, colour, dashed: true }
    }
}

/// Which part of a text stands at its position. It is always centred across its line.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// Centred, and reading from the bottom up.
    Upwards,
}

/// How a text is drawn.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct TextStyle {
    pub size: f32,
    pub colour: Colour,
    pub anchor: Anchor,
    pub bold: bool,
}

impl TextStyle {
    pub fn new(size: f32, colour: Colour, anchor: Anchor) -> Self {
        Self { size, colour, anchor, bold: false }
    }
}

/// The shapes of nodes after the dot and the square.
const POLYGONS: [&[Pos]; 7] = [
    &[pos(0.0, -1.5), pos(1.3, 0.85), pos(-1.3, 0.85)],
    &[pos(0.0, -1.3), pos(1.3, 0.0), pos(0.0, 1.3), pos(-1.3, 0.0)],
    &[pos(0.0, 1.5), pos(-1.3, -0.85), pos(1.3, -0.85)],
    &[pos(-1.4, -0.55), pos(1.4, -0.55), pos(1.4, 0.55), pos(-1.4, 0.55)],
    &[pos(-0.55, -1.4), pos(0.55, -1.4), pos(0.55, 1.4), pos(-0.55, 1.4)],
    &[pos(1.5, 0.0), pos(-0.85, 1.3), pos(-0.85, -1.3)],
    &[pos(-1.5, 0.0), pos(0.85, -1.3), pos(0.85, 1.3)],
];
pub const SHAPES: usize = 2 + POLYGONS.len();

/// A surface for lines and dots, of which there may be millions.
pub trait Surface {
    fn line(&mut self, points: &[Pos], pen: Pen);
    fn dot(&mut self, centre: Pos, radius: f32, fill: Colour);
    /// An upright square whose sides are `reach` from its centre.
    fn square(&mut self, centre: Pos, reach: f32, fill: Colour);
    /// A convex shape. Its `corners` go clockwise, as steps from the centre in units of `radius`.
    fn polygon(&mut self, centre: Pos, radius: f32, corners: &[Pos], fill: Colour);

    /// A node in the shape with this number, below [`SHAPES`]: a dot, or another of about its area.
    #[inline]
    fn node(&mut self, shape: usize, centre: Pos, radius: f32, fill: Colour) {
        match shape {
            0 => self.dot(centre, radius, fill),
            1 => self.square(centre, 0.92 * radius, fill),
            _ => self.polygon(centre, radius, POLYGONS[shape - 2], fill),
        }
    }
}

/// A surface that also takes rings, rectangles and text, of which there are few.
pub trait Canvas: Surface {
    fn ring(&mut self, centre: Pos, radius: f32, width: f32, colour: Colour);
    fn rectangle(&mut self, area: Area, rounding: f32, fill: Colour);
    fn text(&mut self, at: Pos, text: &str, style: TextStyle);
    /// Writes `text` along `circle`, with its middle at `angle`.
    fn curved_text(&mut self, circle: Circle, angle: f32, text: &str, style: TextStyle);
    /// Until the next call, nothing is drawn outside `area`.
    fn clip(&mut self, area: Area);
}
