//! The regions, as arcs around the rim with their names along the outside.

use std::borrow::Cow;
use std::f32::consts::TAU;

use hyperlens_engine::model::regions::{Region, Regions};
use hyperlens_graph::Point;

use super::{ColourBy, Disk, Lens};
use crate::canvas::{Anchor, Area, Canvas, Circle, Pen, Pos, TextStyle, pos};
use crate::colour::{CATEGORIES, Colour, Theme};
use crate::text::{shortened, width_of};

/// How far inside and outside the rim a click still picks a region, in points.
const REACH: [f32; 2] = [6.0, 22.0];
const LONGEST_NAME: usize = 44;
/// A name that would have to be cut shorter than this is left out.
const SHORTEST_CUT: usize = 9;
/// Bold letters are this much wider than the usual ones.
const BOLD_WIDTH: f32 = 1.04;

/// Two regions side by side never share a colour, not even the last and the first.
pub(super) fn colour_of(regions: &Regions, number: usize, theme: Theme) -> Colour {
    let closes_on_first = number > 0 && number + 1 == regions.list.len() && number.is_multiple_of(CATEGORIES);
    theme.category(if closes_on_first { 3 } else { number % CATEGORIES })
}

/// As much of a region's name as fits into `room`, which is in units of the text size.
fn fitted(name: &str, room: f32) -> Option<Cow<'_, str>> {
    // A region may be named after two hubs, or an attribute's value and a hub. Then the first part will do.
    let first_part = name.split(", ").next().and_then(|part| part.split(" (").next()).unwrap_or(name);
    let whole = [name, first_part].into_iter().filter(|name| name.chars().count() <= LONGEST_NAME).map(Cow::from);
    let cut = (SHORTEST_CUT..LONGEST_NAME).rev().map(|most| shortened(first_part, most));
    whole.chain(cut).find(|text| width_of(text, BOLD_WIDTH) <= room)
}

impl Disk {
    /// The regions to draw. There are none unless the view is near the origin, from where the rim shows true angles.
    fn regions_on_rim(&self) -> Option<&Regions> {
        let is_shown =
            |regions: &&Regions| self.look.regions && regions.list.len() > 1 && self.view.isometry.centre.r < 0.3;
        self.pose.regions().map(AsRef::as_ref).filter(is_shown)
    }

    /// The direction on the canvas, counted as on the map, in which the rim shows the map's angle `theta`.
    fn bearing(&self, lens: &Lens, theta: f64) -> f32 {
        let [x, y] = lens.spot(Point { r: self.pose.extent().outer, theta }).in_disk;
        y.atan2(x) as f32
    }

    /// The bearing at which `region` starts, and how far it runs from there.
    fn arc_of(&self, lens: &Lens, region: &Region) -> (f32, f32) {
        let [start, end] = [region.start, region.start + region.span].map(|theta| self.bearing(lens, theta));
        (start, (end - start).rem_euclid(TAU))
    }

    /// The number of the region whose arc or name is at this place.
    pub fn region_at(&self, lens: &Lens, at: Pos) -> Option<usize> {
        let outwards = at - lens.centre;
        let is_on_rim = (-REACH[0]..=REACH[1]).contains(&(outwards.length() - lens.radius));
        self.regions_on_rim().filter(|_| is_on_rim)?.list.iter().position(|region| {
            let (start, span) = self.arc_of(lens, region);
            ((-outwards.y).atan2(outwards.x) - start).rem_euclid(TAU) < span
        })
    }

    /// Draws each region's arc and name, and stresses the `chosen` one. Returns areas that cover the names.
    pub(super) fn draw_rim(&self, canvas: &mut dyn Canvas, lens: &Lens, chosen: Option<usize>) -> Vec<Area> {
        let mut written = Vec::new();
        let Some(regions) = self.regions_on_rim() else { return written };
        let (size, rim) = (0.95 * self.text_size(lens), Circle { centre: lens.centre, radius: lens.radius });
        let beyond = Circle { radius: rim.radius + 3.5 * lens.scale() + 0.65 * size, ..rim };
        for (number, region) in regions.list.iter().enumerate() {
            let ((start, span), colour) = (self.arc_of(lens, region), self.region_colour(regions, number));
            let (gap, pieces) = ((2.0 / lens.radius).min(span / 4.0), (span * 60.0).ceil().max(1.0));
            let angle = |piece: u32| start + gap + (span - 2.0 * gap) * piece as f32 / pieces;
            let arc: Vec<Pos> = (0..=pieces as u32).map(|piece| rim.at(angle(piece))).collect();
            let (is_chosen, is_eclipsed) = (chosen == Some(number), chosen.is_some_and(|chosen| chosen != number));
            let width = if is_chosen { 6.0 } else { 3.5 } * lens.scale();
            canvas.line(&arc, Pen::solid(width, colour.faded(if is_eclipsed { 0.35 } else { 0.9 })));
            // The chosen region is the only one to be named, so its name may reach past its arc.
            let room = if is_chosen { f32::INFINITY } else { span * beyond.radius / size - 0.6 };
            if let Some(name) = fitted(&region.name, room).filter(|_| !is_eclipsed) {
                let style = TextStyle::new(size, colour.mixed(self.theme.ink(), 0.3), Anchor::Middle);
                canvas.curved_text(beyond, start + span / 2.0, &name, TextStyle { bold: true, ..style });
                let reach = (width_of(&name, BOLD_WIDTH) / 2.0) as i16;
                let along = |sizes: i16| beyond.at(start + span / 2.0 + f32::from(sizes) * size / beyond.radius);
                written.extend((-reach..=reach).map(|sizes| Area::around(along(sizes), pos(size, size))));
            }
        }
        written
    }

    fn region_colour(&self, regions: &Regions, number: usize) -> Colour {
        match self.colour_by {
            ColourBy::Region => colour_of(regions, number, self.theme),
            ColourBy::Angle => self.theme.of_angle(regions.list[number].middle),
            ColourBy::Role | ColourBy::Shading(_) | ColourBy::Kind | ColourBy::Nothing => self.theme.muted(),
        }
    }
}
