//! Names beside the most important nodes, never on top of each other.

use hyperlens_graph::NodeId;

use super::{Disk, Drawn, Lens};
use crate::canvas::{Anchor, Area, Canvas, Lettering, Pos, pos};
use crate::colour::Colour;
use crate::text::{long_label, short_label, shortened, width_of};

/// Nodes further down a list than this are not tried.
const MOST_TRIED: usize = 300;
const LONGEST_TAG: usize = 24;
/// Labels take up no more than this share of the picture, so that long names leave it in sight.
const MOST_COVER: f32 = 0.16;
/// The room on the canvas that each label is given, in units of the text size squared.
const ROOM_PER_LABEL: f32 = 90.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Weight {
    Plain,
    /// Named in full.
    Evidence,
    /// Named in full, even where there is no room.
    Stressed,
}

/// Places labels first come, first served.
pub(super) struct Labeller<'a> {
    disk: &'a Disk,
    lens: &'a Lens,
    size: f32,
    /// So many `dots` that must stay in sight, and then the labels so far.
    taken: Vec<Area>,
    dots: usize,
    named: Vec<NodeId>,
}

impl<'a> Labeller<'a> {
    pub fn new<'d>(disk: &'a Disk, lens: &'a Lens, keep_clear: impl Iterator<Item = &'d Drawn>) -> Self {
        let taken: Vec<Area> = keep_clear.map(|dot| Area::around(dot.at, pos(1.6, 1.6) * dot.radius)).collect();
        Self { disk, lens, size: (11.0 * lens.scale()).max(10.0), dots: taken.len(), taken, named: Vec::new() }
    }

    /// Labels those of `nodes` for which there is room, in order.
    pub fn offer(&mut self, canvas: &mut dyn Canvas, nodes: &[Drawn], weight: Weight) {
        let side = self.lens.area.size().x.min(self.lens.area.size().y);
        let most = (side * side / (ROOM_PER_LABEL * self.size * self.size)) as usize;
        let (bold, theme) = (weight == Weight::Stressed, self.disk.theme);
        let size = if bold { 1.15 * self.size } else { self.size };
        for dot in nodes.iter().take(MOST_TRIED) {
            let cover: f32 = self.taken[self.dots..].iter().map(|plate| plate.size().x * plate.size().y).sum();
            if (self.named.len() >= most.max(4) || cover > MOST_COVER * side * side) && weight == Weight::Plain {
                return;
            }
            if self.named.contains(&dot.node) {
                continue;
            }
            let text =
                if weight == Weight::Plain { short_label } else { long_label }(&self.disk.atlas.network, dot.node);
            let plates = self.plates_beside(dot, width_of(&text, size) + 0.5 * size, 1.3 * size);
            let is_clear = |plate: &&Area, of: &[Area]| !of.iter().any(|other| other.overlaps(plate));
            let free = plates.iter().find(|plate| self.inside(**plate) == **plate && is_clear(plate, &self.taken));
            let moved = plates.map(|plate| self.inside(plate));
            let forced = || moved.iter().find(|plate| is_clear(plate, &self.taken[self.dots..])).or(moved.first());
            let Some(&plate) = free.or_else(|| forced().filter(|_| bold && self.lens.area.contains(dot.at))) else {
                continue;
            };
            canvas.rectangle(plate, 0.3 * size, theme.disk().faded(if weight == Weight::Plain { 0.66 } else { 0.9 }));
            canvas.text(plate.centre(), &text, Lettering { bold, ..Lettering::new(size, theme.ink(), Anchor::Middle) });
            self.taken.push(Area::around(plate.centre(), plate.size() + pos(0.6, 0.4) * size));
            self.named.push(dot.node);
        }
    }

    /// Writes a region's name on a plate of its colour at a place on the rim, if there is room.
    pub fn tag(&mut self, canvas: &mut dyn Canvas, at: Pos, name: &str, colour: Colour) -> Option<Area> {
        // Of two long names of hubs, the first must do.
        let name = if name.chars().count() > LONGEST_TAG { name.split(", ").next().unwrap_or(name) } else { name };
        let (text, size) = (shortened(name, LONGEST_TAG), self.size);
        let plate = self.inside(Area::around(at, pos(width_of(&text, size) + size, 1.45 * size)));
        if !self.lens.area.contains(at) || self.taken.iter().any(|other| other.overlaps(&plate)) {
            return None;
        }
        canvas.rectangle(plate, 0.7 * size, self.disk.theme.page().mixed(colour, 0.3));
        canvas.text(plate.centre(), &text, Lettering::new(size, self.disk.theme.ink(), Anchor::Middle));
        self.taken.push(Area::around(plate.centre(), plate.size() + pos(0.4, 0.3) * size));
        Some(plate)
    }

    /// `plate`, moved as little as brings it into the picture.
    fn inside(&self, plate: Area) -> Area {
        let Area { min, max } = self.lens.area;
        let shift = |low: f32, high: f32| low.max(0.0) + high.min(0.0);
        let step =
            pos(shift(min.x - plate.min.x, max.x - plate.max.x), shift(min.y - plate.min.y, max.y - plate.max.y));
        Area { min: plate.min + step, max: plate.max + step }
    }

    /// The side away from the centre comes first, as there are fewer links.
    fn plates_beside(&self, dot: &Drawn, width: f32, height: f32) -> [Area; 4] {
        let outwards = dot.at - self.lens.centre;
        let across = pos((width / 2.0 + dot.radius + 1.0).copysign(outwards.x), 0.0);
        let down = pos(0.0, (height / 2.0 + dot.radius + 1.0).copysign(outwards.y));
        [across, down, across * -1.0, down * -1.0].map(|step| Area::around(dot.at + step, pos(width, height)))
    }
}
