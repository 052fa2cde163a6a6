//! The disk: nodes, geodesic links, marks on top of them, labels and a legend.
//!
//! An `Atlas` is what drawing needs to know about a network, and a `Pose` is where its nodes are at this
//! moment. With a `View` and a `Look` they make a `Disk`, whose `Lens` projects the hyperbolic plane onto the
//! page. `bulk.rs` draws the many links and nodes, fainter where `crowding.rs` finds them dense, and grey outside a
//! `Highlight`. `marks.rs`, `rim.rs` and `labels.rs` draw the few things on top, which change with the pointer.
//! `kinds.rs` tells kinds of link and node apart.

mod atlas;
mod bulk;
mod crowding;
mod figure;
mod framing;
mod highlight;
mod kinds;
mod labels;
mod marks;
mod node_index;
mod pose;
mod rim;
mod shading;
mod sizes;
mod view;

use std::sync::Arc;

pub use atlas::Atlas;
pub use bulk::{Detail, DrawnNode};
pub use figure::{DiskFigure, TEXT_SCALES};
pub use highlight::Highlight;
pub use kinds::KindChoices;
pub use marks::{Guess, Marks};
pub use node_index::NodeIndex;
pub use pose::{Pose, Positions};
pub use shading::Shading;
pub use sizes::SizeBy;
pub use view::{Extent, Lens, Projection, View};

use hyperlens_engine::model::roles::role_title;
use hyperlens_graph::{Link, NodeId, Point};

use super::canvas::{Area, Pen};
use super::colour::{Colour, Ramp, Theme};
use super::legend::Entry;
use super::text::shortened;

/// What the colour of a node tells.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum ColourBy {
    #[default]
    Angle,
    /// By region, or by angle until the map has its regions.
    Region,
    /// By role, or by angle until the nodes have roles.
    Role,
    /// One of the atlas's shadings.
    Shading(usize),
    /// The links have the colours of their kinds, and the nodes none.
    Kind,
    Nothing,
}

impl ColourBy {
    /// The choice that a picture of this network starts with.
    pub fn usual(atlas: &Atlas, has_roles: bool) -> Self {
        match (atlas.kinds.is_some(), has_roles) {
            (true, _) => Self::Kind,
            (false, true) => Self::Role,
            (false, false) => Self::Angle,
        }
    }

    /// Every choice that this network offers, with its name.
    pub fn choices(atlas: &Atlas, has_regions: bool, has_roles: bool) -> impl Iterator<Item = (Self, &str)> {
        let shadings = atlas.shadings.iter().enumerate().map(|(at, shading)| (Self::Shading(at), &*shading.name));
        let regions = has_regions.then_some((Self::Region, "region"));
        let kinds = atlas.kinds.as_ref().map(|_| (Self::Kind, "link type"));
        kinds
            .into_iter()
            .chain([(Self::Angle, "angle")])
            .chain(regions)
            .chain(has_roles.then_some((Self::Role, role_title(&atlas.network))))
            .chain(shadings)
            .chain([(Self::Nothing, "none")])
    }
}

/// The viewer's choices about a picture.
#[derive(Debug, Clone, Copy, PartialEq, serde::Serialize, serde::Deserialize)]
#[serde(default)]
pub struct Look {
    pub projection: Projection,
    pub links: bool,
    pub labels: bool,
    pub regions: bool,
}

impl Default for Look {
    fn default() -> Self {
        Self { projection: Projection::default(), links: true, labels: true, regions: true }
    }
}

/// All that decides the picture of a network, short of its marks. Cheap to clone and to compare.
#[derive(Debug, Clone)]
pub struct Disk {
    pub atlas: Arc<Atlas>,
    pub pose: Pose,
    pub view: View,
    pub look: Look,
    pub colour_by: ColourBy,
    pub size_by: SizeBy,
    pub kinds: KindChoices,
    pub theme: Theme,
    pub highlight: Option<Arc<Highlight>>,
    /// What lies outside the highlight is left out, and not just grey.
    pub hides_rest: bool,
    /// All nodes and links are grey, so that the marks stand out.
    pub is_muted: bool,
    /// The factor on the size of all text.
    pub text_scale: f32,
}

impl PartialEq for Disk {
    fn eq(&self, other: &Self) -> bool {
        let choices = |disk: &Self| {
            let Self {
                atlas,
                pose: _,
                view,
                look,
                colour_by,
                size_by,
                kinds: _,
                theme,
                highlight,
                hides_rest,
                is_muted,
                text_scale,
            } = disk;
            let shared = (Arc::as_ptr(atlas), highlight.as_ref().map(Arc::as_ptr));
            (shared, *view, *look, *colour_by, *size_by, *theme, *hides_rest, *is_muted, *text_scale)
        };
        self.pose == other.pose && self.kinds == other.kinds && choices(self) == choices(other)
    }
}

impl Disk {
    /// The whole network in its usual look.
    pub fn new(atlas: Arc<Atlas>, pose: Pose) -> Self {
        let (view, look, size_by, kinds, theme, highlight, hides_rest, is_muted) = Default::default();
        let colour_by = ColourBy::usual(&atlas, pose.roles().is_some());
        Self {
            atlas,
            pose,
            view,
            look,
            colour_by,
            size_by,
            kinds,
            theme,
            highlight,
            hides_rest,
            is_muted,
            text_scale: 1.0,
        }
    }

    pub fn lens(&self, area: Area) -> Lens {
        Lens::new(&self.view, self.look.projection, area, self.pose.extent())
    }

    fn text_size(&self, lens: &Lens) -> f32 {
        (11.0 * lens.scale()).max(10.0) * self.text_scale
    }

    #[inline]
    fn is_outside_highlight(&self, node: NodeId) -> bool {
        self.highlight.as_ref().is_some_and(|part| !part.nodes.contains(node))
    }

    #[inline]
    fn ends_in_highlight(&self, (a, b): Link) -> usize {
        self.highlight
            .as_ref()
            .map_or(0, |part| usize::from(part.nodes.contains(a)) + usize::from(part.nodes.contains(b)))
    }

    fn is_rest_hidden(&self) -> bool {
        self.hides_rest && self.highlight.is_some()
    }

    #[inline]
    fn is_grey(&self, node: NodeId) -> bool {
        self.is_muted || self.is_outside_highlight(node)
    }

    #[inline]
    fn is_arriving(&self, node: NodeId) -> bool {
        self.pose.arriving().contains(&self.atlas.layer_of[node as usize].into())
    }

    /// Where `node` is, and how far it has faded in; `None` before it arrives.
    #[inline]
    pub fn place(&self, node: NodeId) -> Option<(Point, f32)> {
        let is_in_future = self.pose.until.is_some_and(|until| self.atlas.arrivals[node as usize] > until);
        self.pose.place(node, self.atlas.layer_of[node as usize]).filter(|_| !is_in_future)
    }

    /// Whether a past moment is shown, and the arc had not arrived by then.
    #[inline]
    fn is_in_future(&self, (a, b): Link) -> bool {
        self.pose.until.is_some_and(|until| self.atlas.network.graph().time(a, b).is_none_or(|time| time > until))
    }

    #[inline]
    fn colour(&self, node: NodeId, point: Point) -> Colour {
        match self.colour_by {
            ColourBy::Angle => self.theme.of_angle(point.theta),
            ColourBy::Region => match self.pose.regions() {
                Some(regions) => regions.of_node[node as usize]
                    .map_or(shading::neutral(self.theme), |number| rim::colour_of(regions, number.into(), self.theme)),
                None => self.theme.of_angle(point.theta),
            },
            ColourBy::Role => match self.pose.roles() {
                Some(roles) => roles.colour(node as usize, self.theme),
                None => self.theme.of_angle(point.theta),
            },
            ColourBy::Shading(index) => self.atlas.shadings[index].colour(node as usize, self.theme),
            ColourBy::Kind => self.theme.muted(),
            ColourBy::Nothing => shading::neutral(self.theme),
        }
    }

    /// On a dark page a node is lighter than its links, so that it stands out from them.
    #[inline]
    fn dot_colour(&self, node: NodeId, point: Point) -> Colour {
        let lift = if self.theme == Theme::Dark && self.colour_by != ColourBy::Nothing { 0.2 } else { 0.0 };
        self.colour(node, point).mixed(self.theme.ink(), lift)
    }

    pub fn legend(&self, marks: &Marks) -> Vec<Entry> {
        let mut entries = match self.colour_by {
            _ if self.is_muted => Vec::new(),
            ColourBy::Role if let Some(roles) = self.pose.roles() => roles.legend(self.theme),
            ColourBy::Angle | ColourBy::Role => vec![
                Entry::Heading("angle".into()),
                Entry::Scale { ramp: Ramp::Cyclic, low: "0°".into(), high: "360°".into() },
            ],
            ColourBy::Shading(index) => self.atlas.shadings[index].legend(self.theme),
            ColourBy::Region => vec![Entry::Heading("colours are regions".into())],
            ColourBy::Kind | ColourBy::Nothing => Vec::new(),
        };
        if let SizeBy::Sizing(index) = self.size_by {
            entries.extend(self.atlas.sizings[index].legend());
        }
        let network = &self.atlas.network;
        entries.extend(self.atlas.shapes.legend());
        if self.look.links {
            let is_coloured = self.colour_by == ColourBy::Angle && !self.is_muted;
            let colour = if is_coloured { self.theme.of_angle(0.6) } else { self.theme.muted() };
            let kinds = self.kinds_legend();
            entries.extend(kinds.is_empty().then(|| Entry::Line(Pen::solid(1.2, colour), "seen link".into())));
            entries.extend(kinds);
            if network.graph().is_weighted() {
                let name = format!("high {}", shortened(&network.terms.weight, 24));
                entries.push(Entry::Line(Pen::solid(2.8, colour), name));
            }
            if !self.atlas.removed.is_empty() {
                entries.push(Entry::Line(Pen::dashed(1.2, self.theme.muted()), "removed link".into()));
            }
        }
        entries.extend(marks.legend(self.theme));
        entries
    }
}
