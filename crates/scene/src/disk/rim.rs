//! The regions, as arcs around the rim with their names.

use hyperlens_engine::model::regions::Regions;
use hyperlens_graph::Point;

use super::labels::Labeller;
use super::{ColourBy, Disk, Lens};
use crate::canvas::{Area, Canvas, Pen, Pos};
use crate::colour::{CATEGORIES, Colour, Theme};

/// The areas of the canvas that select a region when clicked, each with the region's number.
pub type RegionAreas = Vec<(Area, usize)>;

/// Two regions side by side never share a colour, not even the last and the first.
pub(super) fn colour_of(regions: &Regions, number: usize, theme: Theme) -> Colour {
    let closes_on_first = number > 0 && number + 1 == regions.list.len() && number.is_multiple_of(CATEGORIES);
    theme.category(if closes_on_first { 3 } else { number % CATEGORIES })
}

impl Disk {
    /// The regions to draw. There are none unless the view is near the origin, from where the rim shows true angles.
    fn regions_on_rim(&self) -> Option<&Regions> {
        let is_shown =
            |regions: &&Regions| self.look.regions && regions.list.len() > 1 && self.view.isometry.centre.r < 0.3;
        self.pose.regions().map(AsRef::as_ref).filter(is_shown)
    }

    fn on_rim(&self, lens: &Lens, theta: f64) -> Pos {
        let outwards = lens.spot(Point { r: self.pose.extent().outer, theta }).at - lens.centre;
        lens.centre + outwards * (lens.radius / outwards.length().max(1e-6))
    }

    /// Draws an arc for each region, and stresses the `chosen` one.
    pub(super) fn draw_arcs(&self, canvas: &mut dyn Canvas, lens: &Lens, chosen: Option<usize>) -> RegionAreas {
        let (Some(regions), mut handles) = (self.regions_on_rim(), Vec::new()) else { return Vec::new() };
        for (number, region) in regions.list.iter().enumerate() {
            let gap = (2.0 / f64::from(lens.radius)).min(region.span / 4.0);
            let pieces = (region.span * 60.0).ceil().max(1.0);
            let angle = |piece: u32| region.start + gap + (region.span - 2.0 * gap) * f64::from(piece) / pieces;
            let arc: Vec<Pos> = (0..=pieces as u32).map(|piece| self.on_rim(lens, angle(piece))).collect();
            let width = if chosen == Some(number) { 7.0 } else { 3.5 } * lens.scale();
            let strength = if chosen.is_none_or(|chosen| chosen == number) { 0.9 } else { 0.35 };
            canvas.line(&arc, Pen::solid(width, self.region_colour(regions, number).faded(strength)));
            handles.extend(arc.iter().map(|&at| (Area::around(at, Pos { x: 14.0, y: 14.0 }), number)));
        }
        handles
    }

    fn region_colour(&self, regions: &Regions, number: usize) -> Colour {
        let region = &regions.list[number];
        match self.colour_by {
            ColourBy::Region => colour_of(regions, number, self.theme),
            ColourBy::Angle => self.theme.of_angle(region.middle),
            ColourBy::Shading(_) | ColourBy::Nothing => self.theme.muted(),
        }
    }

    /// Names the largest regions for which there is room, or only the `chosen` one. Gives each name's place.
    pub(super) fn name_regions(
        &self,
        canvas: &mut dyn Canvas,
        lens: &Lens,
        labeller: &mut Labeller,
        chosen: Option<usize>,
    ) -> RegionAreas {
        let Some(regions) = self.regions_on_rim() else { return Vec::new() };
        let mut numbers: Vec<usize> =
            (0..regions.list.len()).filter(|&number| chosen.is_none_or(|chosen| chosen == number)).collect();
        numbers.sort_by_key(|&number| std::cmp::Reverse(regions.list[number].nodes.len()));
        let name = |number: usize| {
            let region = &regions.list[number];
            let at = self.on_rim(lens, region.middle);
            Some((labeller.label_region(canvas, at, &region.name, self.region_colour(regions, number))?, number))
        };
        numbers.into_iter().take(16).filter_map(name).collect()
    }
}
