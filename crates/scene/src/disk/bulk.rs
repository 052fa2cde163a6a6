//! The bulk of the picture: every link and node, or as many as there is time for.

use hyperlens_graph::{Link, NodeId, Point, Progress, Result, advance};

use super::crowding::Crowding;
use super::{ColourBy, Disk, Lens};
use crate::canvas::{Pen, Pos, Surface};
use crate::colour::Theme;

/// More links than this add nothing that a screen can show.
const SCREEN_LINKS: f32 = 200_000.0;
const LINK_WIDTH: f32 = 0.75;
const LINKS_PER_BATCH: usize = 2048;
/// Where they are dense, links and small dots are faded until their ink covers this share of the page.
const LINK_COVER: f32 = 0.55;
const DOT_COVER: f32 = 0.15;
/// This many of the largest nodes are never faded.
const OPAQUE_NODES: usize = 600;
/// The size of the sample from which the density of the links is estimated.
const SAMPLED_LINKS: usize = 4000;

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
pub struct DrawnNode {
    pub node: NodeId,
    pub at: Pos,
    pub radius: f32,
}

/// A link from its end of lower degree, which gives it its colour.
struct PlacedLink {
    leaf: NodeId,
    from: Point,
    to: Point,
    fade_in: f32,
    width_factor: f32,
    removed: bool,
}

impl PlacedLink {
    /// Fills `path`, and returns a factor on the link's opacity. Long links are faded, and more so in a large
    /// network, because they would outshine the many short ones that make up a community.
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
        let top = (0.9 * top_degree.powf(0.35)).min(9.0) * least.min(1.0);
        Self { least: least * lens.scale(), per_root_degree: top * lens.scale() / top_degree.sqrt() }
    }

    #[inline]
    pub fn of(&self, disk: &Disk, node: NodeId) -> f32 {
        self.least + self.per_root_degree * (disk.atlas.network.graph().degree(node) as f32).sqrt()
    }
}

impl Disk {
    /// The nodes inside the lens's area, hubs first.
    pub fn visible_nodes(&self, lens: &Lens, detail: Detail) -> Vec<DrawnNode> {
        let nodes = if detail == Detail::Draft { &self.atlas.draft_nodes } else { &self.atlas.hubs_first };
        let sizes = DotSizes::new(self, lens);
        // Fetching comes first, in a loop of its own, so that the cache misses of a large network overlap.
        let fetched: Vec<(NodeId, (Point, f32), f32)> =
            nodes.iter().filter_map(|&node| Some((node, self.place(node)?, sizes.of(self, node)))).collect();
        let drawn = fetched.into_iter().filter_map(|(node, (point, fade_in), size)| {
            let at = lens.spot(point).at;
            lens.area.contains(at).then_some(DrawnNode { node, at, radius: size * fade_in })
        });
        drawn.collect()
    }

    /// Draws the links, then `nodes`, on a disk that is already filled.
    pub fn draw_bulk(
        &self,
        surface: &mut (impl Surface + ?Sized),
        lens: &Lens,
        nodes: &[DrawnNode],
        detail: Detail,
        progress: &dyn Progress,
    ) -> Result<()> {
        if self.look.links {
            self.draw_links(surface, lens, detail, progress)?;
        }
        let mut crowding = Crowding::new(lens.area);
        nodes.iter().for_each(|dot| crowding.add(dot.at, std::f32::consts::PI * dot.radius * dot.radius));
        let scale = lens.scale();
        for (rank, &DrawnNode { node, at, radius }) in nodes.iter().enumerate().rev() {
            let Some((point, _)) = self.place(node) else { continue };
            let side = self.atlas.network.graph().side(node);
            let strength = if rank < OPAQUE_NODES { 1.0 } else { (DOT_COVER / crowding.at(at)).min(1.0) };
            if radius > 2.4 * scale.max(1.0) && strength == 1.0 {
                surface.node(side, at, radius + 0.8, self.theme.disk().faded(0.85));
            }
            // Smaller as well as fainter, so that the dots stay apart.
            let (radius, opacity) =
                (radius * strength.powf(0.3), strength.powf(0.4) * if radius < 1.0 { 0.6 } else { 1.0 });
            surface.node(side, at, radius, self.dot_colour(node, point).faded(opacity));
        }
        Ok(())
    }

    /// The more links there are, the fainter each is, so that where they gather still shows.
    fn link_opacity(&self, lens: &Lens, count: usize) -> f32 {
        let ink = if self.theme == Theme::Dark { 14.0 } else { 12.0 };
        (ink * (lens.zoom.min(30.0) / count.max(1) as f32).sqrt()).min(0.6)
    }

    /// The opacity from `link_opacity`, lowered further if the links would still merge into a solid area.
    fn thinned_opacity(&self, lens: &Lens, count: usize) -> f32 {
        let (mut crowding, mut path, sampled) = (Crowding::new(lens.area), Vec::new(), count.min(SAMPLED_LINKS));
        for link in self.atlas.links(sampled).filter_map(|(link, removed)| self.placed_link(link, removed)) {
            let fading = link.trace(lens, 2.0, count, &mut path);
            crowding.add_line(
                &path,
                LINK_WIDTH * lens.scale() * link.width_factor * fading * count as f32 / sampled as f32,
            );
        }
        self.link_opacity(lens, count).min(LINK_COVER / crowding.upper_quartile())
    }

    fn draw_links<S>(&self, surface: &mut S, lens: &Lens, detail: Detail, progress: &dyn Progress) -> Result<()>
    where
        S: Surface + ?Sized,
    {
        let (atlas, is_draft) = (&self.atlas, detail == Detail::Draft);
        let most = if detail == Detail::Screen { (SCREEN_LINKS * lens.zoom) as usize } else { usize::MAX };
        let count = if is_draft { atlas.draft_links.len() } else { atlas.link_count().min(most) };
        let (links, opacity, tolerance): (&mut dyn Iterator<Item = (Link, bool)>, _, _) = match is_draft {
            true => (&mut atlas.draft_links.iter().copied(), self.link_opacity(lens, count), 0.5),
            false => (&mut atlas.links(most), self.thinned_opacity(lens, count), 0.08),
        };
        let opacity = if self.colour_by == ColourBy::Nothing { 0.45 * opacity } else { opacity };
        let width = LINK_WIDTH * lens.scale();
        let mut path = Vec::new();
        let mut links = links.filter_map(|(link, removed)| self.placed_link(link, removed));
        for done in (0..).step_by(LINKS_PER_BATCH) {
            advance(progress, "Drawing the links", done as f64 / count.max(1) as f64)?;
            // A batch is fetched before it is drawn, so that its cache misses overlap.
            let batch: Vec<PlacedLink> = links.by_ref().take(LINKS_PER_BATCH).collect();
            for link @ &PlacedLink { leaf, from, fade_in, width_factor, removed, .. } in &batch {
                let opacity = opacity * link.trace(lens, tolerance, count, &mut path);
                let colour = if removed { self.theme.muted() } else { self.colour(leaf, from) };
                let colour = colour.faded(opacity * fade_in);
                surface.line(&path, Pen { width: width * width_factor, colour, dashed: removed });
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
        if self.is_in_future((a, b)) && self.is_in_future((b, a)) {
            return None;
        }
        let ends = [self.place(a)?, self.place(b)?];
        let leaf = usize::from(graph.degree(a) > graph.degree(b));
        let ((from, fade_in), (to, _)) = (ends[leaf], ends[1 - leaf]);
        Some(PlacedLink {
            leaf: [a, b][leaf],
            from,
            to,
            fade_in,
            width_factor: self.atlas.width_factor((a, b)),
            removed,
        })
    }
}
