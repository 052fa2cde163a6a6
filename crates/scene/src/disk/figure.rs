//! The disk and its legend, as a figure for a paper or a talk.

use hyperlens_graph::{Progress, Result};

use super::{Detail, Disk, DrawnNode, Lens, Marks};
use crate::canvas::{Area, Canvas, Pos, Surface, pos};
use crate::colour::Theme;
use crate::figure::Figure;
use crate::legend::{Entry, Legend};
use crate::svg::Svg;

const SIDE: f32 = 1000.0;
const MARGIN: f32 = 12.0;
/// Larger text would not leave the regions' names room beside the rim.
pub const TEXT_SCALES: std::ops::RangeInclusive<f64> = 0.4..=1.8;

pub struct DiskFigure {
    disk: Disk,
    marks: Marks,
    lens: Lens,
    nodes: Vec<DrawnNode>,
    /// The width of the square that holds the disk.
    side: f32,
    legend: Option<Legend>,
}

impl DiskFigure {
    /// Each of `retitled` is a title in the legend and the words that replace it. With none, its entry is left out.
    pub fn new(disk: Disk, marks: Marks, retitled: &[[String; 2]]) -> Self {
        let mut entries = disk.legend(&marks);
        entries.retain(|entry| !matches!(entry, Entry::Kinds { is_on: false, .. }));
        for title in entries.iter_mut().filter_map(Entry::title) {
            retitled.iter().find(|[old, _]| old == title).inspect(|[_, new]| title.clone_from(new));
        }
        entries.retain_mut(|entry| entry.title().is_none_or(|title| !title.trim().is_empty()));
        // The legend has room of its own, so it need not shrink with the names.
        let legend = Legend::new(entries, SIDE - 2.0 * MARGIN, 16.0 * disk.text_scale.max(1.0));
        Self { legend: Some(legend), ..Self::without_legend(disk, marks, SIDE) }
    }

    /// The disk alone. Names keep their size, so they are legible even if `side` is small.
    pub fn without_legend(disk: Disk, marks: Marks, side: f32) -> Self {
        let lens = disk.lens(Area::new(Pos::default(), pos(side, side)));
        let nodes = disk.visible_nodes(&lens, Detail::Everything);
        Self { disk, marks, lens, nodes, side, legend: None }
    }

    /// The titles in the legend that can be replaced.
    pub fn titles(disk: &Disk, marks: &Marks) -> Vec<String> {
        disk.legend(marks).iter_mut().filter_map(|entry| entry.title().cloned()).collect()
    }

    /// How many of the nodes to be named are out of sight, or have no room for their names.
    pub fn names_left_out(&self) -> usize {
        self.disk.draw_marks(&mut Svg::new(self.size()), &self.lens, &self.nodes, &self.marks)
    }
}

impl Figure for DiskFigure {
    fn size(&self) -> Pos {
        pos(self.side, (self.side + self.legend.as_ref().map_or(0.0, |legend| legend.height() + MARGIN)).round())
    }

    fn theme(&self) -> Theme {
        self.disk.theme
    }

    fn draw_bulk(&self, surface: &mut dyn Surface, progress: &dyn Progress) -> Result<()> {
        surface.dot(self.lens.centre, self.lens.radius, self.theme().disk());
        self.disk.draw_bulk(surface, &self.lens, &self.nodes, Detail::Everything, progress)
    }

    fn bulk_count(&self) -> usize {
        self.nodes.len() + if self.disk.look.links { self.disk.atlas.network.graph().link_count() } else { 0 }
    }

    fn draw_detail(&self, canvas: &mut dyn Canvas) {
        self.disk.draw_marks(canvas, &self.lens, &self.nodes, &self.marks);
        let Some(legend) = &self.legend else { return };
        // A zoomed disk reaches under the legend.
        canvas.rectangle(Area { min: pos(0.0, SIDE), max: self.size() }, 0.0, self.theme().page());
        legend.draw(canvas, pos(SIDE / 2.0, SIDE), self.theme());
    }
}
