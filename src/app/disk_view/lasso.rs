//! The loop that the user draws around some nodes, by dragging with Shift.

use egui::{Painter, Response, Shape, Ui};
use hyperlens_scene::canvas::Pos;

use crate::app::painter::{pos_of, pos2_of};

/// The pointer must move this many points before the loop gets another corner.
const SHORTEST_SIDE: f32 = 3.0;

#[derive(Default)]
pub(super) struct Lasso {
    corners: Vec<Pos>,
}

impl Lasso {
    pub fn is_being_drawn(&self) -> bool {
        !self.corners.is_empty()
    }

    /// Follows the pointer. Returns the loop's corners once the user lets go.
    pub fn follow_input(&mut self, ui: &Ui, response: &Response) -> Option<Vec<Pos>> {
        if response.drag_started() {
            let start = ui.input(|input| input.pointer.press_origin().filter(|_| input.modifiers.shift));
            self.corners = Vec::from_iter(start.map(pos_of));
        }
        let last = *self.corners.last()?;
        self.corners
            .extend(response.interact_pointer_pos().map(pos_of).filter(|&at| (at - last).length() > SHORTEST_SIDE));
        (!response.dragged()).then(|| std::mem::take(&mut self.corners))
    }

    pub fn paint(&self, painter: &Painter, colour: egui::Color32) {
        if self.is_being_drawn() {
            painter.add(Shape::closed_line(self.corners.iter().copied().map(pos2_of).collect(), (2.5, colour)));
        }
    }
}
