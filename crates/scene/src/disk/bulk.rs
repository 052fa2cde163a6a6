//! The bulk of the picture: every link and node, or as many as there is time for.

use hyperlens_graph::{Kind, Link, NodeId, Point, Progress, Result, advance};

use super::crowding::Crowding;
use super::shading::neutral;
use super::sizes::DotSizes;
use super::{ColourBy, Disk, Highlight, Lens};
use crate::canvas::{Pen, Pos, Surface};
use crate::colour::Theme;

/// More links than this add nothing that a screen can show.
const SCREEN_LINKS: f32 = 200_000.0;
const LINK_WIDTH: f32 = 0.75;
const LINKS_PER_BATCH: usize = 2048;
/// Where they are dense, links and small dots are faded until their ink covers this share of the page.
const LINK_COVER: f32 = 0.55;
const DOT_COVER: f32 = 0.15;
/// The factors on the opacity of what lies outside a highlight.
const GREY_DOT_OPACITY: f32 = 0.4;
const GREY_LINK_OPACITY: f32 = 0.2;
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
    hub: NodeId,
    from: Point,
    to: Point,
    fade_in: f32,
    width_factor: f32,
    removed: bool,
    kind: Option<Kind>,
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

/// The links are drawn in two passes, so that those inside a highlight lie on top.
#[derive(Clone, Copy)]
enum Pass<'a> {
    Whole,
    Inside(&'a Highlight),
}

impl Disk {
    /// The nodes inside the lens's area: those of any highlight first, and among each kind the hubs first.
    pub fn visible_nodes(&self, lens: &Lens, detail: Detail) -> Vec<DrawnNode> {
        let (is_draft, sizes) = (detail == Detail::Draft, DotSizes::new(self, lens));
        let highlighted =
            self.highlight.iter().flat_map(|part| if is_draft { &part.draft.nodes } else { &part.hubs_first });
        let all = if is_draft { &self.atlas.draft.nodes } else { self.atlas.drawn_nodes() };
        let is_of_the_rest = |&&node: &&NodeId| self.highlight.is_none() || self.is_outside_highlight(node);
        let nodes = highlighted.chain(if self.is_rest_hidden() { &[] } else { all }.iter().filter(is_of_the_rest));
        // Fetching comes first, in a loop of its own, so that the cache misses of a large network overlap.
        let fetched: Vec<(NodeId, (Point, f32), f32)> =
            nodes.filter_map(|&node| Some((node, self.place(node)?, sizes.of(self, node)))).collect();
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
        let passes = [(!self.is_rest_hidden()).then_some(Pass::Whole), self.highlight.as_deref().map(Pass::Inside)];
        for pass in passes.into_iter().flatten().filter(|_| self.look.links) {
            self.draw_links(surface, lens, detail, pass, progress)?;
        }
        let mut crowding = Crowding::new(lens.area);
        nodes.iter().for_each(|dot| crowding.add(dot.at, std::f32::consts::PI * dot.radius * dot.radius));
        let scale = lens.scale();
        for (rank, &DrawnNode { node, at, radius }) in nodes.iter().enumerate().rev() {
            let Some((point, _)) = self.place(node) else { continue };
            let shape = self.atlas.shapes.of(node);
            let strength = if rank < OPAQUE_NODES { 1.0 } else { (DOT_COVER / crowding.at(at)).min(1.0) };
            if self.is_grey(node) {
                let faint = neutral(self.theme).faded(GREY_DOT_OPACITY * strength.powf(0.4));
                surface.node(shape, at, 0.8 * radius * strength.powf(0.3), faint);
                continue;
            } else if self.is_arriving(node) {
                surface.node(
                    shape,
                    at,
                    radius + (0.5 * radius).min(1.6 * scale),
                    self.theme.ink().faded(strength.sqrt()),
                );
            } else if radius > 2.4 * scale.max(1.0) && strength == 1.0 {
                surface.node(shape, at, radius + 0.8, self.theme.disk().faded(0.85));
            }
            // Smaller as well as fainter, so that the dots stay apart.
            let (radius, opacity) =
                (radius * strength.powf(0.3), strength.powf(0.4) * if radius < 1.0 { 0.6 } else { 1.0 });
            surface.node(shape, at, radius, self.dot_colour(node, point).faded(opacity));
        }
        Ok(())
    }

    /// The more links there are, the fainter each is, so that where they gather still shows.
    fn link_opacity(&self, lens: &Lens, count: usize) -> f32 {
        let ink = if self.theme == Theme::Dark { 14.0 } else { 12.0 };
        (ink * (lens.zoom.min(30.0) / (count as f32 * self.shown_share()).max(1.0)).sqrt()).min(0.6)
    }

    /// A uniform sample of about `most` of the links of `pass`.
    fn links_of<'a>(&'a self, pass: Pass<'a>, most: usize) -> Box<dyn Iterator<Item = (Link, bool)> + 'a> {
        match pass {
            Pass::Whole => Box::new(self.atlas.links(most)),
            Pass::Inside(part) => Box::new(part.links(self.atlas.network.graph(), most)),
        }
    }

    /// The opacity from `link_opacity`, lowered further if the links would still merge into a solid area.
    fn thinned_opacity(&self, lens: &Lens, pass: Pass, count: usize) -> f32 {
        let (mut crowding, mut path, sampled) = (Crowding::new(lens.area), Vec::new(), count.min(SAMPLED_LINKS));
        for link in self.links_of(pass, sampled).filter_map(|(link, removed)| self.placed_link(link, removed)) {
            let fading = link.trace(lens, 2.0, count, &mut path);
            crowding.add_line(
                &path,
                LINK_WIDTH * lens.scale() * link.width_factor * fading * count as f32 / sampled as f32,
            );
        }
        self.link_opacity(lens, count).min(LINK_COVER / crowding.upper_quartile())
    }

    fn draw_links(
        &self,
        surface: &mut (impl Surface + ?Sized),
        lens: &Lens,
        detail: Detail,
        pass: Pass,
        progress: &dyn Progress,
    ) -> Result<()> {
        let (draft, all) = match pass {
            Pass::Whole => (&self.atlas.draft, self.atlas.link_count()),
            Pass::Inside(part) => (&part.draft, part.inner_links),
        };
        let is_draft = detail == Detail::Draft;
        let most = if detail == Detail::Screen { (SCREEN_LINKS * lens.zoom) as usize } else { usize::MAX };
        let count = if is_draft { draft.links.len() } else { all.min(most) };
        let (links, opacity, tolerance): (&mut dyn Iterator<Item = (Link, bool)>, _, _) = match is_draft {
            true => (&mut draft.links.iter().copied(), self.link_opacity(lens, count), 0.5),
            false => (&mut self.links_of(pass, most), self.thinned_opacity(lens, pass, count), 0.08),
        };
        let is_in_pass =
            |&(link, _): &(Link, bool)| matches!(pass, Pass::Inside(_)) || self.ends_in_highlight(link) < 2;
        // A part's few links to the rest should be seen, and its many should not outshine those inside it.
        let leaving = self.highlight.as_ref().map_or(0, |part| part.leaving_links);
        let leaving_opacity = (0.3 * self.link_opacity(lens, leaving)).min(2.0 * opacity);
        let opacity = if self.colour_by == ColourBy::Nothing { 0.45 * opacity } else { opacity };
        let width = LINK_WIDTH * lens.scale();
        let mut path = Vec::new();
        let mut links = links.filter(is_in_pass).filter_map(|(link, removed)| self.placed_link(link, removed));
        for done in (0..).step_by(LINKS_PER_BATCH) {
            advance(progress, "Drawing the links", done as f64 / count.max(1) as f64)?;
            // A batch is fetched before it is drawn, so that its cache misses overlap.
            let batch: Vec<PlacedLink> = links.by_ref().take(LINKS_PER_BATCH).collect();
            for link @ &PlacedLink { leaf, hub, from, fade_in, width_factor, removed, kind, .. } in &batch {
                let own_colour = || {
                    if removed {
                        self.theme.muted()
                    } else {
                        self.kind_colour(kind).unwrap_or_else(|| self.colour(leaf, from))
                    }
                };
                let colour = match [leaf, hub].map(|end| self.is_grey(end)) {
                    [true, true] => self.theme.muted().faded(GREY_LINK_OPACITY * opacity),
                    [true, false] | [false, true] => own_colour().faded(leaving_opacity),
                    _ if self.pose.arriving().is_empty() => own_colour().faded(opacity),
                    _ if self.is_arriving(leaf) => own_colour().faded((2.0 * opacity).min(0.6)),
                    _ => own_colour().faded(0.5 * opacity),
                };
                let colour = colour.faded(link.trace(lens, tolerance, count, &mut path) * fade_in);
                surface.line(&path, Pen { width: width * width_factor, colour, dashed: removed });
            }
            if batch.len() < LINKS_PER_BATCH {
                break;
            }
        }
        Ok(())
    }

    /// `None` until both ends have arrived, and if its kinds are hidden.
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
            hub: [b, a][leaf],
            from,
            to,
            fade_in,
            width_factor: self.atlas.width_factor((a, b)),
            removed,
            kind: self.shown_kind((a, b))?,
        })
    }
}
