//! The links and nodes under the marks: a quick draft while they change, then a full image made by a job.

use std::time::Duration;

use egui::{Color32, ColorImage, Painter, Rect, Shape, TextureHandle, TextureOptions, pos2};
use hyperlens_graph::Silent;
use hyperlens_scene::canvas::Surface;
use hyperlens_scene::disk::{Detail, Disk, Lens, NodeIndex};
use hyperlens_scene::raster::Raster;

use super::mesh::{Meshes, Textures};
use crate::app::painter::{pos2_of, rect_of};
use crate::app::services::Services;
use crate::app::task::Task;
use crate::app::theme::color32;

/// A picture must rest this long before it is worth drawing in full.
const REST_SECONDS: f64 = 0.12;

pub(super) struct BaseLayer {
    pub disk: Disk,
    pub lens: Lens,
    pub index: NodeIndex,
    pixels_per_point: f32,
    paint: Paint,
    /// When to start drawing the full image. `None` once it has been started.
    due: Option<f64>,
    task: Task<(ColorImage, NodeIndex)>,
}

enum Paint {
    Draft([Shape; 2]),
    Image(TextureHandle),
}

impl BaseLayer {
    pub fn draft(disk: Disk, lens: Lens, textures: &Textures, context: &egui::Context) -> Self {
        let (pixels_per_point, now) = (context.pixels_per_point(), context.input(|input| input.time));
        let nodes = disk.visible_nodes(&lens, Detail::Draft);
        let mut meshes = Meshes::new(textures, pixels_per_point);
        // Only a cancellation can fail, and `Silent` asks for none.
        let _ = disk.draw_bulk(&mut meshes, &lens, &nodes, Detail::Draft, &Silent);
        let (index, paint) = (NodeIndex::new(nodes, lens.area), Paint::Draft(meshes.into_shapes()));
        Self { disk, lens, index, pixels_per_point, paint, due: Some(now + REST_SECONDS), task: Task::default() }
    }

    pub fn shows(&self, disk: &Disk, lens: &Lens, pixels_per_point: f32) -> bool {
        self.disk == *disk && self.lens.area == lens.area && self.pixels_per_point == pixels_per_point
    }

    /// Starts the full image once the picture has rested, and shows it when it is ready.
    pub fn refine(&mut self, services: &mut Services) {
        if let Some((image, index)) = self.task.poll(services).pop() {
            self.paint = Paint::Image(services.context.load_texture("disk", image, TextureOptions::NEAREST));
            self.index = index;
        }
        let Some(due) = self.due else { return };
        if services.now() < due {
            return services.context.request_repaint_after(Duration::from_secs_f64(due - services.now()));
        }
        self.due = None;
        let (disk, lens) = (self.disk.clone(), self.lens.clone());
        let longest_side = services.context.input(|input| input.max_texture_side) as f32;
        let scale = self.pixels_per_point.min(longest_side / rect_of(lens.area).size().max_elem());
        self.task.start(services, move |progress| {
            let mut raster = Raster::new(lens.area, scale, disk.theme.page());
            raster.dot(lens.centre, lens.radius, disk.theme.disk());
            let nodes = disk.visible_nodes(&lens, Detail::Screen);
            disk.draw_bulk(&mut raster, &lens, &nodes, Detail::Screen, progress)?;
            let image = ColorImage::from_rgba_premultiplied([raster.width, raster.height], &raster.rgba());
            Ok((image, NodeIndex::new(nodes, lens.area)))
        });
    }

    pub fn paint(&self, painter: &Painter) {
        match &self.paint {
            Paint::Draft(shapes) => {
                painter.circle_filled(pos2_of(self.lens.centre), self.lens.radius, color32(self.disk.theme.disk()));
                painter.extend(shapes.clone());
            }
            Paint::Image(texture) => {
                let whole = Rect::from_min_max(pos2(0.0, 0.0), pos2(1.0, 1.0));
                painter.image(texture.id(), rect_of(self.lens.area), whole, Color32::WHITE);
            }
        }
    }
}
