//! The disk and its legend, as a figure for a paper or a talk.

use hyperlens_graph::{Progress, Result};

use super::{Detail, Disk, DrawnNode, Lens, Marks};
use crate::canvas::{Area, Canvas, Pos, Surface, pos};
use crate::colour::Theme;
use crate::figure::Figure;
use crate::legend::Legend;

const SIDE: f32 = 1000.0;
const MARGIN: f32 = 12.0;

pub struct DiskFigure {
    disk: Disk,
    marks: Marks,
    lens: Lens,
    nodes: Vec<DrawnNode>,
    legend: Legend,
}

impl DiskFigure {
    pub fn new(disk: Disk, marks: Marks) -> Self {
        let lens = disk.lens(Area::new(Pos::default(), pos(SIDE, SIDE)));
        let nodes = disk.visible_nodes(&lens, Detail::Everything);
        let legend = Legend::new(disk.legend(&marks), SIDE - 2.0 * MARGIN, 16.0);
        Self { disk, marks, lens, nodes, legend }
    }
}

impl Figure for DiskFigure {
    fn size(&self) -> Pos {
        pos(SIDE, (SIDE + self.legend.height() + MARGIN).round())
    }

    fn theme(&self) -> Theme {
        self.disk.theme
    }

    fn draw_bulk(&self, surface: &mut dyn Surface, progress: &dyn Progress) -> Result<()> {
        surface.dot(self.lens.centre, self.lens.radius, self.theme().disk());
        self.disk.draw_bulk(surface, &self.lens, &self.nodes, Detail::Everything, progress)
    }

    fn draw_detail(&self, canvas: &mut dyn Canvas) {
        self.disk.draw_marks(canvas, &self.lens, &self.nodes, &self.marks);
        // A zoomed disk reaches under the legend.
        canvas.rectangle(Area { min: pos(0.0, SIDE), max: self.size() }, 0.0, self.theme().page());
        self.legend.draw(canvas, pos(SIDE / 2.0, SIDE), self.theme());
    }
}
