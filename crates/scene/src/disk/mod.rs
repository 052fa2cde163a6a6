//! The disk: nodes, geodesic links, marks on top of them, labels and a legend.
//!
//! An `Atlas` is what drawing needs to know about a network, and a `Pose` is where its nodes are at this
//! moment. With a `View` and a `Look` they make a `Disk`, whose `Lens` projects the hyperbolic plane onto the
//! page. `bulk.rs` draws the many links and nodes, fainter where `crowding.rs` finds them dense. `marks.rs`,
//! `rim.rs` and `labels.rs` draw the few things on top, which change with the pointer.

mod atlas;
mod bulk;
mod crowding;
mod figure;
mod labels;
mod marks;
mod node_index;
mod pose;
mod rim;
mod shading;
mod view;

use std::sync::Arc;

pub use atlas::Atlas;
pub use bulk::{Detail, DrawnNode};
pub use figure::DiskFigure;
pub use marks::{Guess, Marks};
pub use node_index::NodeIndex;
pub use pose::{Pose, Positions};
pub use shading::Shading;
pub use view::{Extent, Lens, Projection, View};

use hyperlens_graph::{Link, NodeId, Point};

use super::canvas::{Area, Pen, Pos, pos};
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
    /// One of the atlas's shadings.
    Shading(usize),
    Nothing,
}

impl ColourBy {
    /// Every choice that this network offers, with its name.
    pub fn choices(atlas: &Atlas, has_regions: bool) -> impl Iterator<Item = (Self, &str)> {
        let shadings = atlas.shadings.iter().enumerate().map(|(at, shading)| (Self::Shading(at), &*shading.name));
        let regions = has_regions.then_some((Self::Region, "region"));
        [(Self::Angle, "angle")].into_iter().chain(regions).chain(shadings).chain([(Self::Nothing, "none")])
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
    pub theme: Theme,
}

impl PartialEq for Disk {
    fn eq(&self, other: &Self) -> bool {
        let choices = |disk: &Self| (disk.view, disk.look, disk.colour_by, disk.theme);
        Arc::ptr_eq(&self.atlas, &other.atlas) && self.pose == other.pose && choices(self) == choices(other)
    }
}

impl Disk {
    pub fn lens(&self, area: Area) -> Lens {
        Lens::new(&self.view, self.look.projection, area, self.pose.extent())
    }

    /// The view from the origin that shows the marked pair and its paths as large as is helpful.
    pub fn framing(&self, marks: &Marks) -> View {
        const MOST_ZOOM: f32 = 6.0;
        let area = Area::around(pos(0.0, 0.0), pos(2.0, 2.0));
        let lens = Lens::new(&View::default(), self.look.projection, area, self.pose.extent());
        let nodes = marks.pair.into_iter().flat_map(|(a, b)| [a, b]).chain(marks.on_paths());
        let spots: Vec<Pos> =
            nodes.filter_map(|node| Some(lens.spot(self.place(node)?.0).at * lens.radius.recip())).collect();
        let corner = |pick: fn(f32, f32) -> f32| {
            spots.iter().copied().reduce(|a, b| pos(pick(a.x, b.x), pick(a.y, b.y))).unwrap_or_default()
        };
        let bounds = Area { min: corner(f32::min), max: corner(f32::max) };
        // The margin is for the names, and for links, which bend towards the centre.
        let zoom = (1.25 / bounds.size().x.max(bounds.size().y)).min(MOST_ZOOM);
        if zoom < 1.2 { View::default() } else { View { zoom, focus: bounds.centre(), ..View::default() } }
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
            ColourBy::Shading(index) => self.atlas.shadings[index].colour(node as usize, self.theme),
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
            ColourBy::Angle => vec![
                Entry::Heading("angle".into()),
                Entry::Scale { ramp: Ramp::Cyclic, low: "0°".into(), high: "360°".into() },
            ],
            ColourBy::Shading(index) => self.atlas.shadings[index].legend(self.theme),
            ColourBy::Region => vec![Entry::Heading("colours are regions".into())],
            ColourBy::Nothing => Vec::new(),
        };
        let network = &self.atlas.network;
        if let Some([first, second]) = network.side_names().map(|sides| sides.map(|side| shortened(side, 24).into())) {
            entries.extend([Entry::Dot(self.theme.muted(), first), Entry::Square(self.theme.muted(), second)]);
        }
        if self.look.links {
            let colour = if self.colour_by == ColourBy::Angle { self.theme.of_angle(0.6) } else { self.theme.muted() };
            entries.push(Entry::Line(Pen::solid(1.2, colour), "seen link".into()));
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
