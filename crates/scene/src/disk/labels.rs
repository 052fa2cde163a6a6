//! Names beside nodes, never on top of each other.

use std::f32::consts::PI;

use hyperlens_graph::NodeId;

use super::{Disk, DrawnNode, Lens};
use crate::canvas::{Anchor, Area, Canvas, Pen, Pos, TextStyle, pos};
use crate::text::{long_label, short_label, width_of};

/// Nodes further down a list than this are not tried.
const MOST_TRIED: usize = 400;
/// Plain labels take up no more than this share of the picture, so that long names leave it in sight.
const MOST_COVER: f32 = 0.16;
/// The room on the canvas that each plain label is given, in units of the text size squared.
const ROOM_PER_LABEL: f32 = 90.0;
/// The lengths of the lines that may lead from a node to its name, in units of the text size.
const LEADER_LENGTHS: [f32; 11] = [1.2, 2.2, 3.4, 4.8, 6.4, 8.2, 10.5, 13.0, 16.0, 20.0, 25.0];
const LEADER_DIRECTIONS: u32 = 24;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Emphasis {
    /// A node that is named, in short, if there is room beside it.
    Plain,
    /// A node that is named in full. Where there is no room beside it, a line leads to its name.
    Wanted,
    /// A selected or hovered node, which is named like a wanted one but in bold.
    Stressed,
}

struct Label {
    node: NodeId,
    text: String,
    area: Area,
    emphasis: Emphasis,
    leader: Option<[Pos; 2]>,
}

/// Places labels first come, first served.
pub(super) struct Labeller<'a> {
    disk: &'a Disk,
    lens: &'a Lens,
    size: f32,
    /// The areas to keep clear: the regions' names, some nodes, and the labels so far with their margins.
    taken: Vec<Area>,
    labels: Vec<Label>,
}

impl<'a> Labeller<'a> {
    pub fn new<'d>(
        disk: &'a Disk,
        lens: &'a Lens,
        mut taken: Vec<Area>,
        keep_clear: impl Iterator<Item = &'d DrawnNode>,
    ) -> Self {
        taken.extend(keep_clear.map(|dot| Area::around(dot.at, pos(1.8, 1.8) * dot.radius)));
        Self { disk, lens, size: disk.text_size(lens), taken, labels: Vec::new() }
    }

    pub fn has_named(&self, node: NodeId) -> bool {
        self.labels.iter().any(|label| label.node == node)
    }

    fn size_of(&self, emphasis: Emphasis) -> f32 {
        if emphasis == Emphasis::Stressed { 1.15 * self.size } else { self.size }
    }

    fn is_full(&self) -> bool {
        let side = self.lens.area.size().x.min(self.lens.area.size().y);
        let most = (side * side / (ROOM_PER_LABEL * self.size * self.size)) as usize;
        let cover: f32 = self.labels.iter().map(|label| label.area.size().x * label.area.size().y).sum();
        self.labels.len() >= most.max(4) || 1.4 * cover > MOST_COVER * side * side
    }

    /// Finds a place for the name of each of `nodes` for which there is room, in order.
    pub fn label<'d>(&mut self, nodes: impl IntoIterator<Item = &'d DrawnNode>, emphasis: Emphasis) {
        let (size, is_plain) = (self.size_of(emphasis), emphasis == Emphasis::Plain);
        for dot in nodes.into_iter().take(MOST_TRIED) {
            if is_plain && self.is_full() {
                return;
            } else if self.has_named(dot.node) || !self.lens.area.contains(dot.at) {
                continue;
            }
            let text = if is_plain { short_label } else { long_label }(&self.disk.atlas.network, dot.node).into_owned();
            let extent = pos(width_of(&text, size) + 0.3 * size, 1.25 * size);
            let beside = self.places_beside(dot, extent).into_iter().find(|area| self.is_free(area));
            let further = || (!is_plain).then(|| self.place_with_leader(dot, extent))?;
            if let Some((area, leader)) = beside.map(|area| (area, None)).or_else(further) {
                let margin = if is_plain { pos(0.8, 0.45) } else { pos(0.3, 0.05) };
                self.taken.push(Area::around(area.centre(), area.size() + margin * size));
                self.labels.push(Label { node: dot.node, text, area, emphasis, leader });
            }
        }
    }

    pub fn draw(&self, canvas: &mut dyn Canvas) {
        let theme = self.disk.theme;
        for leader in self.labels.iter().filter_map(|label| label.leader) {
            canvas.line(&leader, Pen::solid(0.6 * self.lens.scale(), theme.ink().faded(0.6)));
        }
        for &Label { ref text, area, emphasis, .. } in &self.labels {
            let (size, bold) = (self.size_of(emphasis), emphasis == Emphasis::Stressed);
            let backing = theme.disk().faded(if emphasis == Emphasis::Plain { 0.66 } else { 0.85 });
            canvas.rectangle(area, 0.3 * size, backing);
            canvas.text(area.centre(), text, TextStyle { bold, ..TextStyle::new(size, theme.ink(), Anchor::Middle) });
        }
    }

    fn is_free(&self, area: &Area) -> bool {
        let is_inside = self.lens.area.contains(area.min) && self.lens.area.contains(area.max);
        is_inside && !self.taken.iter().any(|other| other.overlaps(area))
    }

    /// The four places for a label beside `dot`. The outer ones come first, as fewer links run there.
    fn places_beside(&self, dot: &DrawnNode, extent: Pos) -> [Area; 4] {
        let outwards = dot.at - self.lens.centre;
        let across = pos((extent.x / 2.0 + dot.radius + 1.0).copysign(outwards.x), 0.0);
        let down = pos(0.0, (extent.y / 2.0 + dot.radius + 1.0).copysign(outwards.y));
        [across, down, across * -1.0, down * -1.0].map(|step| Area::around(dot.at + step, extent))
    }

    /// A free place away from `dot`, and the line to it. Short lines are best, and those that cross few other names.
    fn place_with_leader(&self, dot: &DrawnNode, extent: Pos) -> Option<(Area, Option<[Pos; 2]>)> {
        let mut best: Option<(f32, Area, [Pos; 2])> = None;
        for length in LEADER_LENGTHS {
            if best.is_some_and(|best| best.0 <= length) {
                break;
            }
            for turn in 0..LEADER_DIRECTIONS {
                let (sin, cos) = (2.0 * PI * turn as f32 / LEADER_DIRECTIONS as f32).sin_cos();
                let leader = [0.0, length * self.size].map(|along| dot.at + pos(cos, sin) * (dot.radius + along));
                // The line meets the nearer end of the name, or its middle if it comes from straight above or below.
                let offset = pos((4.0 * cos).clamp(-1.0, 1.0) * extent.x, sin.powi(9) * extent.y) * 0.5;
                let area = Area::around(leader[1] + offset, extent);
                if self.is_free(&area) {
                    let crossed = self.labels.iter().filter(|label| label.area.is_crossed_by(leader)).count();
                    let cost = length + 4.0 * crossed as f32;
                    best = best.filter(|best| best.0 <= cost).or(Some((cost, area, leader)));
                }
            }
        }
        best.map(|(_, area, leader)| (area, Some(leader)))
    }
}
