//! The body of the picture: every link and node, or as many as there is time for.

use hyperlens_graph::{Link, NodeId, Point, Progress, Result, advance};

use super::crowding::Crowding;
use super::{ColourBy, Disk, Lens};
use crate::canvas::{Pen, Pos, Surface};
use crate::colour::Theme;

/// More links than this add nothing that a screen can show.
const SCREEN_LINKS: f32 = 200_000.0;
const LINK_WIDTH: f32 = 0.75;
const LINKS_PER_BATCH: usize = 2048;
/// In a crowd, links and small dots are made so faint that their ink would cover the page this many times.
const LINK_COVER: f32 = 0.55;
const DOT_COVER: f32 = 0.15;
/// So many of the largest nodes are never made fainter.
const CLEAR_NODES: usize = 600;
/// The links' ink is estimated from so many.
const SURVEYED_LINKS: usize = 4000;

/// How much of a network to draw.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Detail {
    /// A few milliseconds' worth, however large the network, for a picture in motion.
    Draft,
    /// Every node, for a picture at rest.
    Screen,
    /// Every node and link, for export.
    Everything,
}

/// A node on the canvas.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Drawn {
    pub node: NodeId,
    pub at: Pos,
    pub radius: f32,
}

/// A link from its end of lower degree, which gives it its colour.
struct PlacedLink {
    leaf: NodeId,
    from: Point,
    to: Point,
    presence: f32,
    heft: f32,
    removed: bool,
}

impl PlacedLink {
    /// Fills `path`, and gives the link's strength. A long link would otherwise outshine the many short ones that make up
    /// a community, and the more so the more links there are.
    #[inline]
    fn trace(&self, lens: &Lens, tolerance: f32, count: usize, path: &mut Vec<Pos>) -> f32 {
        let ends = (lens.spot(self.from), lens.spot(self.to));
        lens.trace(&ends.0, &ends.1, tolerance, path);
        let shortness = 0.45 / ((ends.0.at - ends.1.at).length() / lens.radius + 0.1);
        if count > 30_000 { shortness.min(2.0) } else { shortness.sqrt().min(1.5) }
    }
}

/// The radius of a node's dot, which grows with its degree and shrinks in a crowd.
pub(super) struct DotSizes {
    least: f32,
    per_root_degree: f32,
}

impl DotSizes {
    pub fn new(disk: &Disk, lens: &Lens) -> Self {
        let graph = disk.atlas.network.graph();
        let top_degree = disk.atlas.hubs_first.first().map_or(1, |&hub| graph.degree(hub)).max(12) as f32;
        let least = (6.0 * (graph.node_count() as f32).powf(-0.2) * lens.zoom.powf(0.4)).min(3.2);
        // A square needs more room than a dot to be known by its shape.
        let least = if graph.is_two_mode() { 1.5 * least } else { least };
        let top = (0.9 * top_degree.powf(0.35)).min(9.0) * (least / 1.0).min(1.0);
        Self { least: least * lens.scale(), per_root_degree: top * lens.scale() / top_degree.sqrt() }
    }

    #[inline]
    pub fn of(&self, disk: &Disk, node: NodeId) -> f32 {
        self.least + self.per_root_degree * (disk.atlas.network.graph().degree(node) as f32).sqrt()
    }
}

impl Disk {
    /// The nodes inside the lens's area, hubs first.
    pub fn visible_nodes(&self, lens: &Lens, detail: Detail) -> Vec<Drawn> {
        let nodes = if detail == Detail::Draft { &self.atlas.draft_nodes } else { &self.atlas.hubs_first };
        let sizes = DotSizes::new(self, lens);
        // Fetching comes first, in a loop of its own, so that the cache misses of a large network overlap.
        let fetched: Vec<(NodeId, (Point, f32), f32)> =
            nodes.iter().filter_map(|&node| Some((node, self.place(node)?, sizes.of(self, node)))).collect();
        let drawn = fetched.into_iter().filter_map(|(node, (point, presence), size)| {
            let at = lens.spot(point).at;
            lens.area.contains(at).then_some(Drawn { node, at, radius: size * presence })
        });
        drawn.collect()
    }

    /// Draws the links, then `nodes`, on a disk that is already filled.
    pub fn draw_bulk(
        &self,
        surface: &mut (impl Surface + ?Sized),
        lens: &Lens,
        nodes: &[Drawn],
        detail: Detail,
        progress: &dyn Progress,
    ) -> Result<()> {
        if self.look.links {
            let atlas = &self.atlas;
            let most = if detail == Detail::Screen { (SCREEN_LINKS * lens.zoom) as usize } else { usize::MAX };
            if detail == Detail::Draft {
                let links = atlas.draft_links.iter().copied();
                let count = atlas.draft_links.len();
                self.draw_links(surface, lens, links, (count, self.link_opacity(lens, count)), 0.5, progress)?;
            } else {
                let count = atlas.link_count().min(most);
                self.draw_links(
                    surface,
                    lens,
                    atlas.links(most),
                    (count, self.thinned_opacity(lens, count)),
                    0.08,
                    progress,
                )?;
            }
        }
        let mut crowding = Crowding::new(lens.area);
        nodes.iter().for_each(|dot| crowding.add(dot.at, std::f32::consts::PI * dot.radius * dot.radius));
        let scale = lens.scale();
        for (rank, &Drawn { node, at, radius }) in nodes.iter().enumerate().rev() {
            let Some((point, _)) = self.place(node) else { continue };
            let side = self.atlas.network.graph().side(node);
            let faintness = if rank < CLEAR_NODES { 1.0 } else { (DOT_COVER / crowding.at(at)).min(1.0) };
            if radius > 2.4 * scale.max(1.0) && faintness == 1.0 {
                surface.node(side, at, radius + 0.8, self.theme.disk().faded(0.85));
            }
            // Smaller as well as fainter, so that the dots stay apart.
            let (radius, opacity) =
                (radius * faintness.powf(0.3), faintness.powf(0.4) * if radius < 1.0 { 0.6 } else { 1.0 });
            surface.node(side, at, radius, self.dot_colour(node, point).faded(opacity));
        }
        Ok(())
    }

    /// The more links there are, the fainter each is, so that where they gather still shows.
    fn link_opacity(&self, lens: &Lens, count: usize) -> f32 {
        let ink = if self.theme == Theme::Dark { 14.0 } else { 12.0 };
        (ink * (lens.zoom.min(30.0) / count.max(1) as f32).sqrt()).min(0.6)
    }

    /// The same, but lower where the links would still run together into one wash.
    fn thinned_opacity(&self, lens: &Lens, count: usize) -> f32 {
        let (mut crowding, mut path, surveyed) = (Crowding::new(lens.area), Vec::new(), count.min(SURVEYED_LINKS));
        for link in self.atlas.links(surveyed).filter_map(|(link, removed)| self.placed_link(link, removed)) {
            let stress = link.trace(lens, 2.0, count, &mut path);
            crowding.add_line(&path, LINK_WIDTH * lens.scale() * link.heft * stress * count as f32 / surveyed as f32);
        }
        self.link_opacity(lens, count).min(LINK_COVER / crowding.high())
    }

    fn draw_links(
        &self,
        surface: &mut (impl Surface + ?Sized),
        lens: &Lens,
        links: impl Iterator<Item = (Link, bool)>,
        (count, opacity): (usize, f32),
        tolerance: f32,
        progress: &dyn Progress,
    ) -> Result<()> {
        let opacity = if self.colour_by == ColourBy::Nothing { 0.45 * opacity } else { opacity };
        let width = LINK_WIDTH * lens.scale();
        let mut path = Vec::new();
        let mut links = links.filter_map(|(link, removed)| self.placed_link(link, removed));
        for done in (0..).step_by(LINKS_PER_BATCH) {
            advance(progress, "Drawing the links", done as f64 / count.max(1) as f64)?;
            // Fetched together, as the nodes are.
            let batch: Vec<PlacedLink> = links.by_ref().take(LINKS_PER_BATCH).collect();
            for link @ &PlacedLink { leaf, from, presence, heft, removed, .. } in &batch {
                let opacity = opacity * link.trace(lens, tolerance, count, &mut path);
                let colour = if removed { self.theme.muted() } else { self.colour(leaf, from) };
                surface.line(
                    &path,
                    Pen { width: width * heft, colour: colour.faded(opacity * presence), dashed: removed },
                );
            }
            if batch.len() < LINKS_PER_BATCH {
                break;
            }
        }
        Ok(())
    }

    /// `None` until both ends have arrived.
    #[inline]
    fn placed_link(&self, (a, b): Link, removed: bool) -> Option<PlacedLink> {
        let graph = self.atlas.network.graph();
        if self.is_to_come((a, b)) && self.is_to_come((b, a)) {
            return None;
        }
        let ends = [self.place(a)?, self.place(b)?];
        let leaf = usize::from(graph.degree(a) > graph.degree(b));
        let (from, presence) = ends[leaf];
        Some(PlacedLink {
            leaf: [a, b][leaf],
            from,
            to: ends[1 - leaf].0,
            presence,
            heft: self.atlas.heft((a, b)),
            removed,
        })
    }
}
