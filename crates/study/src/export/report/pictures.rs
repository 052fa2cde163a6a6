//! The report's pictures: the whole map, and a close look at each pair.

use hyperlens_graph::{Progress, Result};
use hyperlens_scene::colour::Theme;
use hyperlens_scene::disk::{Atlas, ColourBy, Disk, DiskFigure, KindChoices, Look, Marks, Pose, Positions};
use hyperlens_scene::figure::small_png_of;
use hyperlens_scene::text::long_label;

use super::html::Html;
use crate::explanation::Explanation;
use crate::export::shortlist::Entry;
use crate::study::Study;

const MAP_PIXELS: u32 = 1600;
/// A pair's picture is laid out at about the size that it is shown at, and drawn finely enough to print.
const PAIR_SIDE: f32 = 300.0;
const PAIR_PIXELS: u32 = 540;
/// More dashed links than this would hide the map.
const MOST_DRAWN: usize = 40;

pub(super) struct Pictures(Disk);

impl Pictures {
    pub fn new(study: &Study, progress: &dyn Progress) -> Result<Self> {
        let (atlas, roles) = (Atlas::new(study.whole().network().clone(), Vec::new(), None), study.roles(progress)?);
        let positions =
            Positions::finished(&study.map(progress)?.points, Some(study.regions(progress)?), roles.as_deref());
        let (colour_by, kinds) = (
            ColourBy::usual(&atlas, roles.is_some()),
            KindChoices { stressed: study.kind(), ..KindChoices::default() },
        );
        Ok(Self(Disk { colour_by, kinds, theme: Theme::Light, ..Disk::new(atlas, Pose::at(&positions)) }))
    }

    /// The map, with those of `entries` that are still predictions.
    pub fn map(&self, study: &Study, entries: &[&Entry], progress: &dyn Progress) -> Result<Html> {
        let rows = entries.iter().filter_map(|entry| entry.row.as_ref()).take(MOST_DRAWN);
        let marks = Marks { guesses: rows.map(|row| study.guess(row)).collect(), ..Marks::default() };
        let png = small_png_of(&DiskFigure::new(self.0.clone(), marks, &[]), MAP_PIXELS, progress)?;
        Ok(Html::picture(&png, "The network in the hyperbolic disk"))
    }

    pub fn pair(&self, explanation: &Explanation, progress: &dyn Progress) -> Result<Html> {
        let look = Look { labels: false, regions: false, ..self.0.look };
        let (mut disk, mut marks) =
            (Disk { look, is_muted: true, text_scale: 0.85, ..self.0.clone() }, Marks::default());
        explanation.mark(&mut marks, false);
        disk.view = disk.framing(&marks);
        let png = small_png_of(&DiskFigure::without_legend(disk, marks, PAIR_SIDE), PAIR_PIXELS, progress)?;
        let [a, b] = explanation.ends.map(|end| long_label(&explanation.network, end));
        Ok(Html::picture(&png, &format!("{a} and {b} on the map, with the paths between them")))
    }
}
