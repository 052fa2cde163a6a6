//! The window as a canvas for the scene.

use std::f32::consts::FRAC_PI_2;
use std::sync::Arc;

use egui::epaint::TextShape;
use egui::{Align2, FontId, Galley, Pos2, Rect, Shape, Stroke, vec2};
use hyperlens_scene::canvas::{
    Anchor, Area, Canvas, Circle, DASH_PERIOD, DASH_SHARE, Pen, Pos, Surface, TextStyle, pos,
};
use hyperlens_scene::colour::Colour;

use super::theme::{self, color32};

#[inline]
pub(super) fn pos2_of(at: Pos) -> Pos2 {
    Pos2::new(at.x, at.y)
}

pub(super) fn pos_of(at: Pos2) -> Pos {
    pos(at.x, at.y)
}

pub(super) fn rect_of(area: Area) -> Rect {
    Rect::from_min_max(pos2_of(area.min), pos2_of(area.max))
}

pub(super) fn area_of(rect: Rect) -> Area {
    Area { min: pos_of(rect.min), max: pos_of(rect.max) }
}

pub(super) struct PainterCanvas(pub egui::Painter);

impl PainterCanvas {
    fn laid_out(&self, text: &str, TextStyle { size, colour, bold, .. }: TextStyle) -> Arc<Galley> {
        // Each size takes room in the glyph atlas, so a resized window must not bring endless new ones.
        let size = (size * 2.0).floor() / 2.0;
        let font = if bold { theme::bold(size) } else { FontId::proportional(size) };
        self.0.layout_no_wrap(text.to_owned(), font, color32(colour))
    }
}

impl Surface for PainterCanvas {
    fn line(&mut self, points: &[Pos], pen: Pen) {
        let stroke = Stroke::new(pen.width, color32(pen.colour));
        let points: Vec<Pos2> = points.iter().copied().map(pos2_of).collect();
        // Zoomed far in, most of a line is out of sight, and its dashes would be countless.
        let near = self.0.clip_rect().expand(DASH_PERIOD);
        for run in points.chunk_by(|&a, &b| Rect::from_two_pos(a, b).intersects(near)).filter(|run| run.len() > 1) {
            if pen.dashed {
                let dash = DASH_PERIOD * DASH_SHARE;
                self.0.extend(Shape::dashed_line(run, stroke, dash, DASH_PERIOD - dash));
            } else {
                self.0.line(run.to_vec(), stroke);
            }
        }
    }

    fn dot(&mut self, centre: Pos, radius: f32, fill: Colour) {
        self.0.circle_filled(pos2_of(centre), radius, color32(fill));
    }

    fn square(&mut self, centre: Pos, reach: f32, fill: Colour) {
        self.rectangle(Area::around(centre, pos(reach, reach) * 2.0), 0.0, fill);
    }

    fn polygon(&mut self, centre: Pos, radius: f32, corners: &[Pos], fill: Colour) {
        let corners = corners.iter().map(|&corner| pos2_of(centre + corner * radius)).collect();
        self.0.add(Shape::convex_polygon(corners, color32(fill), Stroke::NONE));
    }
}

impl Canvas for PainterCanvas {
    fn ring(&mut self, centre: Pos, radius: f32, width: f32, colour: Colour) {
        self.0.circle_stroke(pos2_of(centre), radius - width / 2.0, Stroke::new(width, color32(colour)));
    }

    fn rectangle(&mut self, area: Area, rounding: f32, fill: Colour) {
        self.0.rect_filled(rect_of(area), rounding, color32(fill));
    }

    fn text(&mut self, at: Pos, text: &str, style @ TextStyle { colour, anchor, .. }: TextStyle) {
        let galley = self.laid_out(text, style);
        let (at, size) = (pos2_of(at), galley.size());
        let (corner, angle) = match anchor {
            Anchor::Start => (Align2::LEFT_CENTER.anchor_size(at, size).min, 0.0),
            Anchor::Middle => (at - size / 2.0, 0.0),
            Anchor::End => (Align2::RIGHT_CENTER.anchor_size(at, size).min, 0.0),
            Anchor::Upwards => (at + vec2(-size.y, size.x) / 2.0, -FRAC_PI_2),
        };
        self.0.add(TextShape::new(corner, galley, color32(colour)).with_angle(angle));
    }

    fn curved_text(&mut self, circle: Circle, angle: f32, text: &str, style: TextStyle) {
        // The line is laid out straight, and then the corners of its letters are bent around the circle.
        let mut galley = Galley::clone(&self.laid_out(text, style));
        let (middle, direction) = (galley.rect.center(), Circle::reading_direction(angle));
        let Some(line) = galley.rows.first_mut() else { return };
        let visuals = &mut Arc::make_mut(&mut line.row).visuals;
        for corner in &mut visuals.mesh.vertices {
            let offset = direction * (corner.pos - middle);
            let through_corner = Circle { radius: circle.radius + offset.y, ..circle };
            corner.pos = pos2_of(through_corner.at(angle + offset.x / circle.radius));
        }
        visuals.mesh_bounds = visuals.mesh.calc_bounds();
        galley.mesh_bounds = visuals.mesh_bounds;
        self.0.galley(Pos2::ZERO, galley.into(), color32(style.colour));
    }

    fn clip(&mut self, area: Area) {
        self.0.set_clip_rect(rect_of(area));
    }
}
