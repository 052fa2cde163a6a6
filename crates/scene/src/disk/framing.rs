//! From some nodes to the view that shows them, and from a loop on the canvas to the nodes inside it.

use hyperlens_graph::NodeId;

use super::{Detail, Disk, Lens, Marks, View};
use crate::canvas::{Area, Pos, pos};

const MOST_ZOOM: f32 = 6.0;
/// The width that framed nodes take up, in radii of the disk. The rest is for names, and for links, which bend inwards.
const FRAMED_WIDTH: f32 = 1.35;

impl Disk {
    /// The view from the origin that shows the marked pair with its paths, or else the highlight, as large as is helpful.
    pub fn framing(&self, marks: &Marks) -> View {
        let area = Area::around(pos(0.0, 0.0), pos(2.0, 2.0));
        let lens = Lens::new(&View::default(), self.look.projection, area, self.pose.extent());
        let nodes: Vec<NodeId> = match (marks.pair, &self.highlight) {
            (Some((a, b)), _) => marks.on_paths().chain([a, b]).collect(),
            (None, highlight) => highlight.iter().flat_map(|part| &part.draft.nodes).copied().collect(),
        };
        let spot = |node| Some(lens.spot(self.place(node)?.0).at * lens.radius.recip());
        let Some(bounds) = Area::spanning(nodes.into_iter().filter_map(spot)) else { return View::default() };
        let zoom = (FRAMED_WIDTH / bounds.size().x.max(bounds.size().y)).min(MOST_ZOOM);
        if zoom < 1.1 { View::default() } else { View { zoom, focus: bounds.centre(), ..View::default() } }
    }

    /// The nodes that are drawn inside the closed line through `corners`.
    pub fn nodes_within(&self, lens: &Lens, corners: &[Pos]) -> Vec<NodeId> {
        let Some(bounds) = Area::spanning(corners.iter().copied()) else { return Vec::new() };
        // A point is inside if a ray from it crosses the line an odd number of times.
        let is_inside = |at: Pos| {
            let edges = corners.iter().zip(corners.iter().cycle().skip(1));
            let crosses = |(a, b): &(&Pos, &Pos)| {
                (a.y > at.y) != (b.y > at.y) && at.x < a.x + (b.x - a.x) * (at.y - a.y) / (b.y - a.y)
            };
            bounds.contains(at) && edges.filter(crosses).count() % 2 == 1
        };
        self.visible_nodes(lens, Detail::Everything)
            .iter()
            .filter(|dot| is_inside(dot.at))
            .map(|dot| dot.node)
            .collect()
    }
}
