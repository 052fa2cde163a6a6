//! Names beside the most important nodes, never on top of each other.

use hyperlens_graph::NodeId;

use super::{Disk, DrawnNode, Lens};
use crate::canvas::{Anchor, Area, Canvas, Pos, TextStyle, pos};
use crate::colour::Colour;
use crate::text::{long_label, short_label, shortened, width_of};

/// Nodes further down a list than this are not tried.
const MOST_TRIED: usize = 300;
const LONGEST_REGION_NAME: usize = 24;
/// Labels take up no more than this share of the picture, so that long names leave it in sight.
const MOST_COVER: f32 = 0.16;
/// The room on the canvas that each label is given, in units of the text size squared.
const ROOM_PER_LABEL: f32 = 90.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Emphasis {
    Plain,
    /// A node on a path of the evidence, which is named in full.
    Evidence,
    /// A selected or hovered node, which is named in full even where there is no room.
    Stressed,
}

/// Places labels first come, first served.
pub(super) struct Labeller<'a> {
    disk: &'a Disk,
    lens: &'a Lens,
    size: f32,
    /// The areas to keep clear. The first `dots` of them are nodes, and the rest are the labels so far.
    taken: Vec<Area>,
    dots: usize,
    named: Vec<NodeId>,
}

impl<'a> Labeller<'a> {
    pub fn new<'d>(disk: &'a Disk, lens: &'a Lens, keep_clear: impl Iterator<Item = &'d DrawnNode>) -> Self {
        let taken: Vec<Area> = keep_clear.map(|dot| Area::around(dot.at, pos(1.6, 1.6) * dot.radius)).collect();
        Self { disk, lens, size: (11.0 * lens.scale()).max(10.0), dots: taken.len(), taken, named: Vec::new() }
    }

    /// Labels those of `nodes` for which there is room, in order.
    pub fn label(&mut self, canvas: &mut dyn Canvas, nodes: &[DrawnNode], emphasis: Emphasis) {
        let side = self.lens.area.size().x.min(self.lens.area.size().y);
        let most = (side * side / (ROOM_PER_LABEL * self.size * self.size)) as usize;
        let (bold, theme) = (emphasis == Emphasis::Stressed, self.disk.theme);
        let size = if bold { 1.15 * self.size } else { self.size };
        for dot in nodes.iter().take(MOST_TRIED) {
            let cover: f32 = self.taken[self.dots..].iter().map(|area| area.size().x * area.size().y).sum();
            if (self.named.len() >= most.max(4) || cover > MOST_COVER * side * side) && emphasis == Emphasis::Plain {
                return;
            }
            if self.named.contains(&dot.node) {
                continue;
            }
            let text =
                if emphasis == Emphasis::Plain { short_label } else { long_label }(&self.disk.atlas.network, dot.node);
            let places = self.places_beside(dot, width_of(&text, size) + 0.5 * size, 1.3 * size);
            let is_clear = |area: &&Area, of: &[Area]| !of.iter().any(|other| other.overlaps(area));
            let free = places.iter().find(|area| self.inside(**area) == **area && is_clear(area, &self.taken));
            let moved = places.map(|area| self.inside(area));
            let forced = || moved.iter().find(|area| is_clear(area, &self.taken[self.dots..])).or(moved.first());
            let Some(&area) = free.or_else(|| forced().filter(|_| bold && self.lens.area.contains(dot.at))) else {
                continue;
            };
            canvas.rectangle(
                area,
                0.3 * size,
                theme.disk().faded(if emphasis == Emphasis::Plain { 0.66 } else { 0.9 }),
            );
            canvas.text(area.centre(), &text, TextStyle { bold, ..TextStyle::new(size, theme.ink(), Anchor::Middle) });
            self.taken.push(Area::around(area.centre(), area.size() + pos(0.6, 0.4) * size));
            self.named.push(dot.node);
        }
    }

    /// Writes a region's name on a patch of its colour at a place on the rim, if there is room.
    pub fn label_region(&mut self, canvas: &mut dyn Canvas, at: Pos, name: &str, colour: Colour) -> Option<Area> {
        // A region is named after two hubs. If that is too long, only the first is kept.
        let name =
            if name.chars().count() > LONGEST_REGION_NAME { name.split(", ").next().unwrap_or(name) } else { name };
        let (text, size) = (shortened(name, LONGEST_REGION_NAME), self.size);
        let area = self.inside(Area::around(at, pos(width_of(&text, size) + size, 1.45 * size)));
        if !self.lens.area.contains(at) || self.taken.iter().any(|other| other.overlaps(&area)) {
            return None;
        }
        canvas.rectangle(area, 0.7 * size, self.disk.theme.page().mixed(colour, 0.3));
        canvas.text(area.centre(), &text, TextStyle::new(size, self.disk.theme.ink(), Anchor::Middle));
        self.taken.push(Area::around(area.centre(), area.size() + pos(0.4, 0.3) * size));
        Some(area)
    }

    /// `area`, moved as little as brings it into the picture.
    fn inside(&self, area: Area) -> Area {
        let Area { min, max } = self.lens.area;
        let shift = |low: f32, high: f32| low.max(0.0) + high.min(0.0);
        let step = pos(shift(min.x - area.min.x, max.x - area.max.x), shift(min.y - area.min.y, max.y - area.max.y));
        Area { min: area.min + step, max: area.max + step }
    }

    /// The four places for a label beside `dot`. The outer ones come first, as fewer links run there.
    fn places_beside(&self, dot: &DrawnNode, width: f32, height: f32) -> [Area; 4] {
        let outwards = dot.at - self.lens.centre;
        let across = pos((width / 2.0 + dot.radius + 1.0).copysign(outwards.x), 0.0);
        let down = pos(0.0, (height / 2.0 + dot.radius + 1.0).copysign(outwards.y));
        [across, down, across * -1.0, down * -1.0].map(|step| Area::around(dot.at + step, pos(width, height)))
    }
}
