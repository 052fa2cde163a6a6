//! What is drawn over the bulk of the picture: predicted links, the selection and its uncertainty.

use hyperlens_graph::{Link, NodeId, Point};

use super::labels::{Emphasis, Labeller};
use super::sizes::DotSizes;
use super::{Disk, DrawnNode, Lens};
use crate::canvas::{Canvas, Pen, Pos, pos};
use crate::colour::Theme;
use crate::legend::Entry;

/// At most this many links of a selected hub are highlighted.
const MOST_NEIGHBOURS: usize = 400;
/// The ends of the best few predicted links are named.
const NAMED_GUESSES: usize = 10;

/// What is known about a predicted link.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Guess {
    Open,
    /// It was among the hidden links.
    Hit,
    FalseAlarm,
    /// Another source has it.
    Confirmed,
    /// A seen link that is probably wrong.
    Doubted,
}

impl Guess {
    fn pen(self, theme: Theme, width: f32) -> Pen {
        match self {
            Self::Open => Pen::dashed(width, theme.ink()),
            Self::Hit => Pen::solid(width, theme.hit()),
            Self::Confirmed => Pen::solid(width, theme.ink()),
            Self::Doubted => Pen::solid(width, theme.false_alarm()),
            Self::FalseAlarm => Pen::dashed(width, theme.false_alarm()),
        }
    }
}

/// What stands out from the picture.
#[derive(Debug, Clone, PartialEq, Default)]
pub struct Marks {
    /// The predicted links to draw, best first.
    pub guesses: Vec<(Link, Guess)>,
    /// Two nodes to stress, linked or not.
    pub pair: Option<Link>,
    /// The paths between the two nodes of `pair`.
    pub evidence: Vec<Vec<NodeId>>,
    /// A shortest path between the two nodes of `pair`, and the greedy route.
    pub routes: [Vec<NodeId>; 2],
    pub region: Option<usize>,
    pub selected: Option<NodeId>,
    pub hovered: Option<NodeId>,
    /// The nodes to name wherever there is room, the most important first.
    pub named: Vec<NodeId>,
    /// Other places where the selected node could well be.
    pub cloud: Vec<Point>,
}

impl Marks {
    /// The nodes of the evidence and the routes, the most telling first.
    pub(super) fn on_paths(&self) -> impl Iterator<Item = NodeId> + '_ {
        self.evidence.iter().chain(&self.routes).flatten().copied()
    }

    /// Each kind of path that is there, with its name, its pen at a width of 1, and its paths.
    fn paths(&self, theme: Theme) -> impl Iterator<Item = (&'static str, Pen, &[Vec<NodeId>])> {
        let kinds = [
            ("evidence", Pen::solid(1.8, theme.evidence()), &self.evidence[..]),
            ("shortest path", Pen::solid(4.5, theme.hit()), &self.routes[..1]),
            ("greedy route", Pen::solid(2.0, theme.false_alarm()), &self.routes[1..]),
        ];
        kinds.into_iter().filter(|kind| kind.2.iter().any(|path| path.len() > 1))
    }

    pub(super) fn legend(&self, theme: Theme) -> Vec<Entry> {
        let kinds = [
            (Guess::Open, "predicted link"),
            (Guess::Hit, "hit"),
            (Guess::FalseAlarm, "false alarm"),
            (Guess::Confirmed, "predicted and confirmed"),
            (Guess::Doubted, "doubted link"),
        ];
        let shown = kinds.into_iter().filter(|(kind, _)| self.guesses.iter().any(|(_, guess)| guess == kind));
        let mut entries = Vec::from_iter(shown.map(|(kind, name)| Entry::Line(kind.pen(theme, 1.5), name.into())));
        entries.extend(self.paths(theme).map(|(name, pen, _)| Entry::Line(pen, name.into())));
        if !self.cloud.is_empty() && self.pair.is_none() {
            entries.push(Entry::Dot(theme.ink().faded(0.35), "where it could be".into()));
        }
        entries
    }
}

impl Disk {
    /// Draws the rim, the marks and the labels. `nodes` are those that the bulk of the picture shows.
    ///
    /// Returns how many of the nodes to be named are left without a name.
    pub fn draw_marks(&self, canvas: &mut dyn Canvas, lens: &Lens, nodes: &[DrawnNode], marks: &Marks) -> usize {
        let (theme, scale) = (self.theme, lens.scale());
        let has_focus = marks.selected.is_some() || marks.pair.is_some();
        if has_focus && !self.is_muted {
            canvas.dot(lens.centre, lens.radius, theme.disk().faded(0.62));
        }
        canvas.ring(lens.centre, lens.radius, scale, theme.rule());
        let names_on_rim = self.draw_rim(canvas, lens, marks.region);
        for &point in marks.cloud.iter().filter(|_| marks.pair.is_none()) {
            canvas.dot(lens.spot(point).at, 4.5 * scale, theme.ink().faded(0.16));
        }

        let mut marker = MarkPainter { disk: self, lens, canvas, sizes: DotSizes::new(self, lens) };
        let focused: Vec<NodeId> =
            marks.hovered.into_iter().chain(marks.selected.filter(|_| marks.pair.is_none())).collect();
        let neighbours: Vec<NodeId> = focused.iter().flat_map(|&node| marker.neighbourhood(node)).collect();
        let crowd = (30.0 / marks.guesses.len().max(1) as f32).powf(0.25).min(1.0);
        for &(link, guess) in marks.guesses.iter().rev() {
            let pen = guess.pen(theme, 1.4 * scale * crowd);
            let strength = if marks.pair.is_some() { 0.12 } else { 0.95 };
            marker.outlined_link(link, Pen { colour: pen.colour.faded(strength), ..pen });
        }
        let shows_all_ends = (marks.selected.is_some() || self.highlight.is_some()) && marks.pair.is_none();
        for &((a, b), _) in marks.guesses.iter().skip(NAMED_GUESSES).filter(|_| shows_all_ends) {
            marker.node(a, false);
            marker.node(b, false);
        }
        for (_, pen, paths) in marks.paths(theme) {
            let graph = self.atlas.network.graph();
            let steps = paths.iter().flat_map(|path| path.windows(2)).map(|step| (step[0], step[1]));
            let arcs = steps.map(|(a, b)| if graph.has_arc(a, b) { (a, b) } else { (b, a) });
            arcs.for_each(|arc| marker.link(arc, Pen { width: pen.width * scale, ..pen }));
        }
        if let Some(pair @ (a, b)) = marks.pair {
            let unlisted = if self.atlas.network.graph().has_arc(a, b) { Guess::Confirmed } else { Guess::Open };
            let guess = marks.guesses.iter().find(|guess| guess.0 == pair).map_or(unlisted, |guess| guess.1);
            marker.outlined_link(pair, guess.pen(theme, 2.4 * scale));
        }

        let evidence: Vec<DrawnNode> = marks.on_paths().filter_map(|node| marker.node(node, false)).collect();
        let stressed = marks.pair.into_iter().flat_map(|(a, b)| [a, b]).chain(focused.iter().copied());
        let stressed: Vec<DrawnNode> = stressed.filter_map(|node| marker.node(node, true)).collect();
        let guessed =
            marks.guesses.iter().take(NAMED_GUESSES).filter(|_| marks.pair.is_none()).flat_map(|&((a, b), _)| [a, b]);
        let related: Vec<DrawnNode> = guessed.chain(neighbours).filter_map(|node| marker.node(node, false)).collect();

        let named: Vec<DrawnNode> = marks.named.iter().filter_map(|&node| marker.node(node, false)).collect();

        let in_colour = nodes.iter().take_while(|dot| !self.is_grey(dot.node));
        let in_sight = [&stressed, &evidence, &named].into_iter().flatten().chain(in_colour.clone().take(30));
        let mut labeller = Labeller::new(self, lens, names_on_rim, in_sight);
        // A hovered node is named after the wanted ones, so that their names hold still under the pointer.
        let (hovered, stressed): (Vec<_>, Vec<_>) = stressed.iter().partition(|dot| Some(dot.node) == marks.hovered);
        labeller.label(stressed, Emphasis::Stressed);
        labeller.label(evidence.iter().chain(&named).chain(hovered), Emphasis::Wanted);
        if self.look.labels {
            labeller.label(related.iter().chain(in_colour.filter(|_| !has_focus)), Emphasis::Plain);
        }
        labeller.draw(canvas);
        marks.named.iter().filter(|&&node| !labeller.has_named(node)).count()
    }
}

struct MarkPainter<'a> {
    disk: &'a Disk,
    lens: &'a Lens,
    canvas: &'a mut dyn Canvas,
    sizes: DotSizes,
}

impl MarkPainter<'_> {
    fn link(&mut self, (a, b): Link, pen: Pen) {
        if let (Some((from, _)), Some((to, _))) = (self.disk.place(a), self.disk.place(b)) {
            let mut path = Vec::new();
            self.lens.trace(&self.lens.spot(from), &self.lens.spot(to), 0.15, &mut path);
            self.canvas.line(&path, pen);
            if self.disk.atlas.network.graph().is_directed() {
                self.arrowhead(&path, self.sizes.of(self.disk, b), pen);
            }
        }
    }

    /// Draws an arrowhead just short of the end of `path`, where a node of this radius sits.
    fn arrowhead(&mut self, path: &[Pos], radius: f32, pen: Pen) {
        let scale = self.lens.scale();
        let length: f32 = path.windows(2).map(|step| (step[1] - step[0]).length()).sum();
        let mut left = (radius + 0.12 * length + 6.0 * scale).min(0.4 * length);
        for step in path.windows(2).rev() {
            let span = (step[0] - step[1]).length();
            if span > left {
                let back = (step[0] - step[1]) * span.recip();
                let (tip, aside) = (step[1] + back * left, pos(-back.y, back.x) * (3.2 * scale + pen.width));
                let base = tip + back * (6.0 * scale + 1.5 * pen.width);
                let pen = Pen::solid(pen.width.max(1.3 * scale), pen.colour);
                return self.canvas.line(&[base + aside, tip, base - aside], pen);
            }
            left -= span;
        }
    }

    /// Draws a link with an outline in the disk's colour, which sets it off from the links beneath.
    fn outlined_link(&mut self, link: Link, pen: Pen) {
        self.link(link, Pen::solid(2.2 * pen.width, self.disk.theme.disk().faded(0.5 * pen.colour.opacity)));
        self.link(link, pen);
    }

    fn node(&mut self, node: NodeId, ringed: bool) -> Option<DrawnNode> {
        let (point, _) = self.disk.place(node)?;
        let (at, scale) = (self.lens.spot(point).at, self.lens.scale());
        let mut radius = self.sizes.of(self.disk, node).max(2.2 * scale);
        self.canvas.node(self.disk.atlas.shapes.of(node), at, radius, self.disk.dot_colour(node, point));
        if ringed {
            radius += 3.0 * scale;
            self.canvas.ring(at, radius, 1.6 * scale, self.disk.theme.ink());
        }
        Some(DrawnNode { node, at, radius })
    }

    /// Draws the links of `node`, and returns their other ends, hubs first.
    fn neighbourhood(&mut self, node: NodeId) -> Vec<NodeId> {
        let graph = self.disk.atlas.network.graph();
        let all = graph.neighbours(node);
        let mut shown: Vec<NodeId> = all.iter().copied().step_by(all.len() / MOST_NEIGHBOURS + 1).collect();
        shown.retain(|&other| !self.disk.is_in_future((node, other)) || !self.disk.is_in_future((other, node)));
        shown.retain(|&other| self.disk.shown_kind((node, other)).is_some());
        shown.sort_by_key(|&neighbour| std::cmp::Reverse(graph.degree(neighbour)));
        let opacity = (6.0 / (shown.len() as f32).sqrt()).clamp(0.4, 0.95);
        for &neighbour in &shown {
            if let Some(((point, _), kind)) = self.disk.place(neighbour).zip(self.disk.shown_kind((node, neighbour))) {
                let colour =
                    self.disk.kind_colour(kind).unwrap_or_else(|| self.disk.colour(neighbour, point)).faded(opacity);
                let pen = Pen::solid(1.2 * self.lens.scale() * self.disk.atlas.width_factor((neighbour, node)), colour);
                let arcs = [(neighbour, node), (node, neighbour)].into_iter().filter(|&(a, b)| graph.has_arc(a, b));
                arcs.take(1 + usize::from(graph.is_directed())).for_each(|arc| self.link(arc, pen));
            }
        }
        shown
    }
}
