//! A frame of the disk and a move of the Lab's sliders, set up for the benchmarks.

use std::hint::black_box;
use std::sync::Arc;

use egui::{Event, PointerButton, RawInput, Rect, pos2, vec2};
use hyperlens_engine::model::Map;
use hyperlens_engine::model::generator::Rhg;
use hyperlens_graph::{Network, NodeId, Result, Silent};
use hyperlens_scene::disk::{Atlas, Disk, Guess, Highlight, Marks, Pose, Positions};

use super::command::Outbox;
use super::disk_view::DiskView;
use super::lab::{GeneratedGraph, Measurements, SliderValues};
use super::theme;

pub(crate) fn offer(large: Rhg, time: &mut dyn FnMut(&str, &mut dyn FnMut())) -> Result<()> {
    let name = format!("frame while dragging {}k nodes", large.seen.node_count() / 1000);
    let mut disk = DraggedDisk::new(Network::numbered(large.seen), &large.map);
    time(&name, &mut || _ = black_box(disk.frame()));
    disk.select_one_in(6);
    time(&format!("{name}, a sixth selected"), &mut || _ = black_box(disk.frame()));
    disk.selected = None;

    let draw = || GeneratedGraph::new(SliderValues::default(), &Silent);
    let generated = draw()?;
    time("slider at 2k nodes/picture", &mut || _ = black_box(draw().map(|new| disk.showing(new).frame())));
    let curves = || Measurements::new(&generated, &Silent).map(|new| new.charts(Default::default()));
    time("slider at 2k nodes/curves", &mut || _ = black_box(curves()));
    Ok(())
}

/// A disk of 1000 by 1000 points under a pointer that circles with its button down.
struct DraggedDisk {
    context: egui::Context,
    view: DiskView,
    atlas: Arc<Atlas>,
    pose: Pose,
    selected: Option<Arc<Highlight>>,
    frames: u32,
}

impl DraggedDisk {
    /// The nodes stand between two steps, as while they embed, which is the slower case.
    fn new(network: Network, map: &Map) -> Self {
        let context = egui::Context::default();
        theme::install(&context);
        let positions = || Positions::finished(&map.points, None, None);
        let pose = Pose::between(&positions(), &positions(), 0.5);
        let atlas = Atlas::new(network.into(), Vec::new(), None);
        Self { context, view: DiskView::default(), atlas, pose, selected: None, frames: 0 }
    }

    fn select_one_in(&mut self, count: usize) {
        let nodes = (0..self.atlas.network.graph().node_count() as NodeId).step_by(count);
        self.selected = Some(Highlight::new(&self.atlas, nodes.collect()));
    }

    fn showing(&mut self, generated: GeneratedGraph) -> &mut Self {
        (self.atlas, self.pose) = (generated.atlas, Pose::at(&generated.positions));
        self
    }

    /// Runs one frame, from the pointer's move to the triangles for the graphics driver, and counts those.
    fn frame(&mut self) -> usize {
        let pos = pos2(500.0, 500.0) + 100.0 * egui::Vec2::angled(self.frames as f32 / 10.0);
        let press =
            Event::PointerButton { pos, button: PointerButton::Primary, pressed: true, modifiers: Default::default() };
        let input = RawInput {
            screen_rect: Some(Rect::from_min_size(pos2(0.0, 0.0), vec2(1000.0, 1000.0))),
            events: vec![if self.frames == 1 { press } else { Event::PointerMoved(pos) }],
            ..Default::default()
        };
        self.frames += 1;
        let guesses: Vec<_> = self.atlas.network.graph().links().take(20).map(|link| (link, Guess::Open)).collect();
        let context = self.context.clone();
        let mut output = context.run_ui(input, |ui| {
            let marks = Marks { guesses: guesses.clone(), ..Marks::default() };
            let disk = Disk { highlight: self.selected.clone(), ..Disk::new(self.atlas.clone(), self.pose.clone()) };
            self.view.show(ui, &Outbox::default(), disk, marks, None);
        });
        output.textures_delta.clear();
        let triangles =
            context.tessellate(output.shapes, output.pixels_per_point).into_iter().map(|part| match part.primitive {
                egui::epaint::Primitive::Mesh(mesh) => mesh.indices.len() / 3,
                egui::epaint::Primitive::Callback(_) => 0,
            });
        triangles.sum()
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_engine::model::generator::{RhgSettings, generate};
    use hyperlens_graph::with;

    use super::*;

    #[test]
    fn a_frame_has_no_more_triangles_for_a_larger_network() {
        let triangles = |nodes| {
            let rhg = generate(&with!(RhgSettings::default(), nodes = nodes), &Silent).unwrap();
            let mut disk = DraggedDisk::new(Network::numbered(rhg.seen), &rhg.map);
            let whole = (0..4).map(|_| disk.frame()).max().unwrap();
            disk.select_one_in(2);
            [whole, disk.frame()]
        };
        let (small, large) = (triangles(8_000), triangles(40_000));
        assert!((0..2).all(|kind| small[kind] > 20_000 && large[kind] < small[kind] * 5 / 4), "{small:?} {large:?}");
    }
}
