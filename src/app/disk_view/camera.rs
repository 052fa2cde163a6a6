//! Moving the view: dragging, zooming, gliding and the keyboard.

use egui::{Key, Response, Ui};
use hyperlens_engine::geometry::isometry::Isometry;
use hyperlens_graph::Point;
use hyperlens_scene::canvas::{Pos, pos};
use hyperlens_scene::disk::{Lens, View};

use crate::app::painter::pos_of;

const GLIDE_SECONDS: f64 = 0.7;
const MOST_ZOOM: f32 = 200.0;
/// The hyperbolic distance that a drag of one radius covers; at the centre of the Poincaré disk it is 2.
const DRAG_GAIN: f64 = 2.5;
const KEY_POINTS_PER_SECOND: f32 = 400.0;

#[derive(Default)]
pub(super) struct Camera {
    pub view: View,
    glide: Option<Glide>,
}

struct Glide {
    from: View,
    to: View,
    /// How much of the glide is done, from 0 to 1.
    share: f64,
}

impl Camera {
    pub fn glide_to(&mut self, to: View) {
        self.glide = Some(Glide { from: self.view, to, share: 0.0 });
    }

    /// Glides back to a zoom of 1. It keeps the centre, or the centre that a glide is heading for.
    pub fn zoom_out(&mut self) {
        let goal = self.glide.as_ref().map_or(self.view, |glide| glide.to);
        self.glide_to(View { isometry: goal.isometry, ..View::default() });
    }

    /// Brings `point` to the centre of the disk by an isometry.
    pub fn centre_on(&mut self, point: Point) {
        self.glide_to(View { isometry: Isometry { centre: point, turn: self.view.isometry.turn }, ..View::default() });
    }

    /// Follows the pointer, the keys and any glide. The centre stays within `reach` of the origin.
    pub fn follow_input(&mut self, ui: &Ui, response: &Response, lens: &Lens, reach: f64) {
        let before = self.view;
        let seconds = ui.input(|input| input.stable_dt).min(0.1);
        let mut step = pos_of(response.drag_delta().to_pos2());
        if let Some(pointer) = response.hover_pos() {
            let factor = ui.input(|input| input.zoom_delta() * (input.smooth_scroll_delta.y / 250.0).exp());
            self.zoom(factor, pos_of(pointer), lens);
        }
        if response.has_focus() {
            let arrows = egui::EventFilter { horizontal_arrows: true, vertical_arrows: true, ..Default::default() };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
            let held = |key| ui.input(|input| f32::from(input.key_down(key) && !input.modifiers.command));
            let keys = pos(held(Key::ArrowLeft) - held(Key::ArrowRight), held(Key::ArrowUp) - held(Key::ArrowDown));
            step = step + keys * (KEY_POINTS_PER_SECOND * seconds);
            let closer = held(Key::Plus).max(held(Key::Equals)) - held(Key::Minus);
            self.zoom((2.0 * closer * seconds).exp(), lens.area.centre(), lens);
        }
        if step != Pos::default() {
            // Zoomed in, a drag slides the picture, as on any map. Ctrl gives the other kind of drag.
            let slides = (self.view.zoom > 1.0) != ui.input(|input| input.modifiers.command);
            self.drag(step * lens.radius.recip(), slides, reach);
        }
        if self.view != before {
            self.glide = None;
        }
        self.advance_glide(f64::from(seconds));
        if self.view != before || self.glide.is_some() {
            ui.ctx().request_repaint();
        }
    }

    /// `step` is in radii of the disk.
    fn drag(&mut self, step: Pos, slides: bool, reach: f64) {
        if slides {
            let focus = self.view.focus - step;
            self.view.focus = focus * focus.length().max(1.0).recip();
        } else {
            let target = Point { r: DRAG_GAIN * f64::from(step.length()), theta: f64::from(step.y.atan2(-step.x)) };
            self.view.isometry = self.view.isometry.then_centre(target);
            self.view.isometry.centre.r = self.view.isometry.centre.r.min(reach);
        }
    }

    /// Zooms about `pointer`, except that zooming out always ends with the whole disk in sight.
    fn zoom(&mut self, factor: f32, pointer: Pos, lens: &Lens) {
        let View { zoom, focus, .. } = self.view;
        let new_zoom = (zoom * factor).clamp(1.0, MOST_ZOOM);
        if new_zoom != zoom {
            let focus = focus + (pointer - lens.area.centre()) * ((1.0 - zoom / new_zoom) / lens.radius);
            let farthest = (1.5 * (1.0 - new_zoom.recip())).min(1.0);
            self.view.focus = focus * (farthest / focus.length().max(1e-9)).min(1.0);
            self.view.zoom = new_zoom;
        }
    }

    fn advance_glide(&mut self, seconds: f64) {
        let Some(Glide { from, to, share }) = &mut self.glide else { return };
        *share += seconds / GLIDE_SECONDS;
        if *share >= 1.0 {
            (self.view, self.glide) = (*to, None);
            return;
        }
        let eased = *share * *share * (3.0 - 2.0 * *share);
        self.view = View {
            isometry: from.isometry.towards(&to.isometry, eased),
            zoom: from.zoom * (to.zoom / from.zoom).powf(eased as f32),
            focus: from.focus + (to.focus - from.focus) * eased as f32,
        };
    }
}
