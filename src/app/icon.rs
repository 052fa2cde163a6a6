//! The window's icon: a few geodesics, drawn by the code that draws the disk.

use std::f64::consts::TAU;

use hyperlens_graph::Point;
use hyperlens_scene::canvas::{Area, Pen, Pos, Surface, pos};
use hyperlens_scene::colour::Theme;
use hyperlens_scene::disk::{Extent, Lens, Projection, View};
use hyperlens_scene::raster::Raster;

const SIDE: u32 = 128;
const CORNERS: u32 = 6;

pub(super) fn icon() -> egui::IconData {
    let area = Area::new(Pos::default(), pos(SIDE as f32, SIDE as f32));
    let lens = Lens::new(&View::default(), Projection { spread: 0.0, native: false }, area, Extent::of(&[]));
    let mut raster = Raster::new(area, 1.0, Theme::Dark.disk());
    let mut path = Vec::new();
    for (corner, reach) in (0..CORNERS).map(|corner| (corner, 1)).chain([(0, 2), (2, 2), (4, 2)]) {
        let [from, to] = [corner, corner + reach].map(|at| TAU * (f64::from(at) / f64::from(CORNERS) + 0.25));
        let spot = |theta| lens.spot(Point { r: 10.0, theta });
        lens.trace(&spot(from), &spot(to), 0.02, &mut path);
        for &at in &path {
            raster.dot(at, 3.0, Theme::Dark.of_angle((from + to) / 2.0));
        }
        raster.line(&path, Pen::solid(6.0, Theme::Dark.of_angle((from + to) / 2.0)));
    }
    let mut rgba = raster.rgba();
    for (index, pixel) in rgba.chunks_exact_mut(4).enumerate() {
        let at = pos((index as u32 % SIDE) as f32 + 0.5, (index as u32 / SIDE) as f32 + 0.5);
        pixel[3] = ((lens.radius - (at - lens.centre).length()).clamp(0.0, 1.0) * 255.0) as u8;
    }
    egui::IconData { rgba, width: SIDE, height: SIDE }
}
