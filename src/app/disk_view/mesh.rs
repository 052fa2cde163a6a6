//! The draft as triangles. Two small textures give smooth edges and dashes, with two vertices for each point.

use egui::epaint::{Mesh, Vertex};
use egui::{Color32, ColorImage, Shape, TextureFilter, TextureHandle, TextureOptions, pos2};
use hyperlens_scene::canvas::{DASH_PERIOD, DASH_SHARE, Pen, Pos, Surface, pos};
use hyperlens_scene::colour::Colour;

use crate::app::painter::pos2_of;
use crate::app::theme::color32;

const DOT_TEXELS: usize = 64;
/// The share of its texture that the dot spans. The rest is room for its blurred edge.
const DOT_SHARE: f32 = 0.75;
const DASH_TEXELS: usize = 8;

pub(super) struct Textures {
    line: TextureHandle,
    dot: TextureHandle,
}

impl Textures {
    pub fn new(context: &egui::Context) -> Self {
        let image = |[width, height]: [usize; 2], ink: &dyn Fn(f32, f32) -> f32| {
            let texel = |at: usize| ink((at % width) as f32 + 0.5, (at / width) as f32 + 0.5).clamp(0.0, 1.0);
            let texels = (0..width * height).map(|at| Color32::from_white_alpha((texel(at) * 255.0) as u8));
            ColorImage::new([width, height], texels.collect())
        };
        // Across the line, the rows are clear, opaque and clear, which filtering turns into soft edges. Along
        // it, there is one dash and one gap.
        let line = image([DASH_TEXELS, 3], &|x, y| f32::from(y == 1.5 && x < DASH_TEXELS as f32 * DASH_SHARE));
        let middle = DOT_TEXELS as f32 / 2.0;
        let dot = image([DOT_TEXELS; 2], &|x, y| middle * DOT_SHARE + 0.5 - (x - middle).hypot(y - middle));
        let shrinkable = TextureOptions::LINEAR.with_mipmap_mode(Some(TextureFilter::Linear));
        Self {
            line: context.load_texture("line", line, TextureOptions::LINEAR_REPEAT),
            dot: context.load_texture("dot", dot, shrinkable),
        }
    }
}

/// A surface on which all dots lie over all lines.
pub(super) struct Meshes {
    lines: Mesh,
    dots: Mesh,
    pixel: f32,
}

impl Meshes {
    pub fn new(textures: &Textures, pixels_per_point: f32) -> Self {
        let [lines, dots] = [&textures.line, &textures.dot].map(|texture| Mesh::with_texture(texture.id()));
        Self { lines, dots, pixel: pixels_per_point.recip() }
    }

    /// Adds a square that shows the middle `share` of the dot's texture. At 0, the square is solid.
    #[inline]
    fn stamp(&mut self, centre: Pos, side: f32, share: f32, fill: Colour) {
        let color = color32(fill);
        let uv = |offset: Pos| pos2_of(pos(0.5, 0.5) + offset * share);
        let corner = |offset: Pos| Vertex { pos: pos2_of(centre + offset * side), uv: uv(offset), color };
        self.dots.indices.extend(quad(self.dots.vertices.len() as u32));
        self.dots.vertices.extend([pos(-0.5, -0.5), pos(-0.5, 0.5), pos(0.5, -0.5), pos(0.5, 0.5)].map(corner));
    }

    pub fn into_shapes(self) -> [Shape; 2] {
        [self.lines, self.dots].map(Shape::mesh)
    }
}

impl Surface for Meshes {
    fn line(&mut self, points: &[Pos], pen: Pen) {
        let reach = pen.width.max(self.pixel);
        let color = color32(pen.colour.faded(pen.width / reach));
        let first = self.lines.vertices.len() as u32;
        let mut along = DASH_SHARE / 2.0;
        for (index, &at) in points.iter().enumerate() {
            let (before, after) = (points[index.saturating_sub(1)], points[(index + 1).min(points.len() - 1)]);
            let tangent = after - before;
            let aside = pos(-tangent.y, tangent.x) * (reach / tangent.length().max(1e-6));
            if pen.dashed {
                along += (at - before).length() / DASH_PERIOD;
            }
            let vertex = |at: Pos, across: f32| Vertex { pos: pos2_of(at), uv: pos2(along, across), color };
            self.lines.vertices.extend([vertex(at + aside, 1.0 / 6.0), vertex(at - aside, 5.0 / 6.0)]);
        }
        for corner in (first..self.lines.vertices.len() as u32 - 2).step_by(2) {
            self.lines.indices.extend(quad(corner));
        }
    }

    fn dot(&mut self, centre: Pos, radius: f32, fill: Colour) {
        self.stamp(centre, 2.0 * radius / DOT_SHARE, 1.0, fill);
    }

    fn square(&mut self, centre: Pos, reach: f32, fill: Colour) {
        self.stamp(centre, 2.0 * reach, 0.0, fill);
    }

    fn polygon(&mut self, centre: Pos, radius: f32, corners: &[Pos], fill: Colour) {
        let (first, color) = (self.dots.vertices.len() as u32, color32(fill));
        let vertex = |&corner: &Pos| Vertex { pos: pos2_of(centre + corner * radius), uv: pos2(0.5, 0.5), color };
        self.dots.vertices.extend(corners.iter().map(vertex));
        self.dots.indices.extend((2..corners.len() as u32).flat_map(|last| [first, first + last - 1, first + last]));
    }
}

#[inline]
fn quad(first: u32) -> [u32; 6] {
    [first, first + 1, first + 2, first + 1, first + 3, first + 2]
}
