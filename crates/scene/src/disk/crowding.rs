//! How much ink falls on each part of a picture, so that dense parts can be given less and keep their structure.

use crate::canvas::{Area, Pos};

const CELLS: usize = 40;

/// A coarse grid over the picture. Each cell holds its ink, as a share of its area.
pub(super) struct Crowding {
    origin: Pos,
    cells_per_point: f32,
    cover: Vec<f32>,
}

impl Crowding {
    pub fn new(area: Area) -> Self {
        let cells_per_point = CELLS as f32 / area.size().x.max(area.size().y);
        Self { origin: area.min, cells_per_point, cover: vec![0.0; CELLS * CELLS] }
    }

    #[inline]
    fn cell(&self, at: Pos) -> Option<usize> {
        let Pos { x, y } = (at - self.origin) * self.cells_per_point;
        ([x, y].iter().all(|place| (0.0..CELLS as f32).contains(place))).then(|| y as usize * CELLS + x as usize)
    }

    /// `ink` is an area, in square points.
    #[inline]
    pub fn add(&mut self, at: Pos, ink: f32) {
        if let Some(cell) = self.cell(at) {
            self.cover[cell] += ink * self.cells_per_point * self.cells_per_point;
        }
    }

    pub fn add_line(&mut self, path: &[Pos], width: f32) {
        for ends in path.windows(2) {
            let (step, length) = (ends[1] - ends[0], (ends[1] - ends[0]).length());
            let pieces = (length * self.cells_per_point).ceil().clamp(1.0, 4.0 * CELLS as f32);
            (0..pieces as u32)
                .for_each(|piece| self.add(ends[0] + step * ((piece as f32 + 0.5) / pieces), width * length / pieces));
        }
    }

    #[inline]
    pub fn at(&self, at: Pos) -> f32 {
        self.cell(at).map_or(0.0, |cell| self.cover[cell])
    }

    /// The upper quartile of the cover, among the cells that have any ink.
    pub fn upper_quartile(mut self) -> f32 {
        self.cover.retain(|&cover| cover > 0.0);
        self.cover.sort_unstable_by(f32::total_cmp);
        self.cover.get(self.cover.len() * 3 / 4).copied().unwrap_or(0.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::canvas::pos;

    #[test]
    fn a_line_covers_its_share_of_each_cell_and_nothing_outside() {
        let mut crowding = Crowding::new(Area::new(pos(0.0, 0.0), pos(400.0, 400.0)));
        crowding.add_line(&[pos(-100.0, 55.0), pos(200.0, 55.0)], 2.0);
        assert!((crowding.at(pos(105.0, 52.0)) - 0.2).abs() < 1e-5 && crowding.at(pos(305.0, 52.0)) == 0.0);
        assert!((crowding.upper_quartile() - 0.2).abs() < 1e-5);
    }
}
