//! Pixels for millions of faint lines.
//!
//! A general path renderer is far slower at this, and its 8-bit blending rounds such lines away.

use super::canvas::{Area, DASH_PERIOD, DASH_SHARE, Pen, Pos, Surface, pos};
use super::colour::Colour;

/// An opaque image of one area of a canvas.
pub struct Raster {
    pub width: usize,
    pub height: usize,
    origin: Pos,
    pixels_per_point: f32,
    pixels: Vec<[f32; 3]>,
}

impl Raster {
    pub fn new(area: Area, pixels_per_point: f32, background: Colour) -> Self {
        let size = area.size() * pixels_per_point;
        let [width, height] = [size.x, size.y].map(|length| (length.round() as usize).max(1));
        Self { width, height, origin: area.min, pixels_per_point, pixels: vec![background.rgb; width * height] }
    }

    /// Row by row, four bytes a pixel.
    pub fn rgba(&self) -> Vec<u8> {
        let pixels = self.pixels.iter().map(|&rgb| Colour { rgb, opacity: 1.0 }.bytes());
        pixels.map(|[r, g, b]| [r, g, b, 255]).collect::<Vec<_>>().into_flattened()
    }

    #[inline]
    fn blend(&mut self, index: usize, colour: Colour, cover: f32) {
        let (pixel, share) = (&mut self.pixels[index], colour.opacity * cover);
        pixel[0] += (colour.rgb[0] - pixel[0]) * share;
        pixel[1] += (colour.rgb[1] - pixel[1]) * share;
        pixel[2] += (colour.rgb[2] - pixel[2]) * share;
    }

    /// Walks the longer axis, and shares the pen's cross-section among the pixels it covers.
    fn segment(&mut self, from: Pos, to: Pos, pen: Pen, travelled: f32) {
        let steep = (to.y - from.y).abs() > (to.x - from.x).abs();
        let ([u0, v0], [u1, v1], [columns, rows], [u_stride, v_stride]) = if steep {
            ([from.y, from.x], [to.y, to.x], [self.height, self.width], [self.width, 1])
        } else {
            ([from.x, from.y], [to.x, to.y], [self.width, self.height], [1, self.width])
        };
        if u0 == u1 {
            return;
        }
        let slope = (v1 - v0) / (u1 - u0);
        let stretch = (1.0 + slope * slope).sqrt();
        let thickness = pen.width * self.pixels_per_point * stretch;
        let (half, strength) = (thickness.max(1.0) / 2.0, thickness.min(1.0));
        if v0.max(v1) < -half || v0.min(v1) > rows as f32 + half {
            return;
        }
        for u in (u0.min(u1) + 0.5) as usize..((u0.max(u1) + 0.5) as usize).min(columns) {
            let along = u as f32 + 0.5 - u0;
            if pen.dashed {
                let length = (travelled + along.abs() * stretch) / self.pixels_per_point;
                if length % DASH_PERIOD > DASH_PERIOD * DASH_SHARE {
                    continue;
                }
            }
            let (low, high) = (v0 + along * slope - half, v0 + along * slope + half);
            for v in low as usize..((high + 1.0) as usize).min(rows) {
                let cover = high.min(v as f32 + 1.0) - low.max(v as f32);
                self.blend(u * u_stride + v * v_stride, pen.colour, cover * strength);
            }
        }
    }

    /// Fills all that lies within `radius` of `centre`, as `distance` measures it.
    fn fill(&mut self, centre: Pos, radius: f32, fill: Colour, distance: impl Fn(Pos) -> f32) {
        let (centre, reach) = (self.pixel_from_point(centre), radius * self.pixels_per_point + 0.5);
        let span = |middle: f32, size: usize| (middle - reach) as usize..((middle + reach + 1.0) as usize).min(size);
        for y in span(centre.y, self.height) {
            for x in span(centre.x, self.width) {
                let cover = reach - distance(Pos { x: x as f32 + 0.5, y: y as f32 + 0.5 } - centre);
                if cover > 0.0 {
                    self.blend(y * self.width + x, fill, cover.min(1.0));
                }
            }
        }
    }

    #[inline]
    fn pixel_from_point(&self, at: Pos) -> Pos {
        (at - self.origin) * self.pixels_per_point
    }
}

impl Surface for Raster {
    fn line(&mut self, points: &[Pos], pen: Pen) {
        let mut travelled = 0.0;
        for ends in points.windows(2) {
            let (from, to) = (self.pixel_from_point(ends[0]), self.pixel_from_point(ends[1]));
            self.segment(from, to, pen, travelled);
            travelled += (to - from).length();
        }
    }

    fn dot(&mut self, centre: Pos, radius: f32, fill: Colour) {
        self.fill(centre, radius, fill, Pos::length);
    }

    fn square(&mut self, centre: Pos, reach: f32, fill: Colour) {
        self.fill(centre, reach, fill, |offset| offset.x.abs().max(offset.y.abs()));
    }

    fn polygon(&mut self, centre: Pos, radius: f32, corners: &[Pos], fill: Colour) {
        let (reach, pixels) = (1.6 * radius, radius * self.pixels_per_point);
        let sides = || corners.iter().zip(corners.iter().cycle().skip(1));
        let beyond = |offset: Pos, (&from, &to): (&Pos, &Pos)| {
            (offset - from * pixels).dot(pos(to.y - from.y, from.x - to.x)) / (to - from).length()
        };
        let rim = reach * self.pixels_per_point;
        self.fill(centre, reach, fill, |offset| {
            rim + sides().map(|side| beyond(offset, side)).fold(f32::MIN, f32::max)
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canvas::SHAPES;
    use crate::colour::hex;

    fn ink_of(draw: impl FnOnce(&mut Raster)) -> f32 {
        let mut raster = Raster::new(Area::new(pos(0.0, 0.0), pos(100.0, 100.0)), 2.0, hex(0));
        draw(&mut raster);
        raster.pixels.iter().map(|pixel| pixel[0]).sum::<f32>() / 4.0
    }

    #[test]
    fn shapes_lay_as_much_ink_as_their_area() {
        let white = hex(0xffffff);
        for shape in 0..SHAPES {
            let area = ink_of(|raster| raster.node(shape, pos(50.0, 50.0), 10.0, white));
            assert!((290.0..345.0).contains(&area), "{shape} {area}");
        }
        let slanted = [pos(10.0, 10.0), pos(34.0, 42.0), pos(58.0, 74.0)];
        assert!((ink_of(|raster| raster.line(&slanted, Pen::solid(1.5, white))) - 120.0).abs() < 2.0);
        assert!((ink_of(|raster| raster.line(&slanted, Pen::dashed(0.2, white))) - 10.0).abs() < 0.5);
        assert!((ink_of(|raster| raster.dot(pos(50.0, 50.0), 10.0, white)) - 314.2).abs() < 2.0);
        assert!((ink_of(|raster| raster.square(pos(50.3, 50.0), 10.0, white)) - 400.0).abs() < 2.0);
    }

    #[test]
    fn what_lies_outside_is_cut_off() {
        let across = [pos(-1e6, 50.0), pos(1e6, 50.0)];
        assert!((ink_of(|raster| raster.line(&across, Pen::solid(1.0, hex(0xffffff)))) - 100.0).abs() < 1.0);
        assert_eq!(ink_of(|raster| raster.dot(pos(-50.0, 500.0), 10.0, hex(0xffffff))), 0.0);
    }
}
