//! `render`: the disk as a picture.

use std::path::PathBuf;

use hyperlens_engine::predict::{Method, Query};
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{Clock, Error, Network, NodeId, Part, Point, Result, flag_named, message, require, with};
use hyperlens_read::time_on;
use hyperlens_scene::canvas::{Area, Pos, pos};
use hyperlens_scene::colour::Theme;
use hyperlens_scene::disk::{
    Atlas, ColourBy, Disk, DiskFigure, Extent, Lens, Look, Marks, Pose, Positions, Projection, View,
};
use hyperlens_scene::figure::{DEFAULT_PNG_WIDTH, IMAGE_EXTENSIONS};

use super::Request;
use super::destination::Outputs;
use crate::explanation::Explanation;
use crate::input::Input;
use crate::listener::{Listener, either_flag};
use crate::study::Study;
use crate::write::{Output, write_figure};

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Render {
    input: Input,
    output: PathBuf,
    top: usize,
    method: Method,
    node: Option<String>,
    pair: Option<String>,
    routes: bool,
    centre: Option<String>,
    until: Option<String>,
    style: Style,
}

/// How the picture looks, whatever it shows.
#[derive(Debug, Clone, PartialEq)]
struct Style {
    colour: String,
    projection: Projection,
    no_links: bool,
    no_labels: bool,
    no_regions: bool,
    theme: Theme,
    width: u32,
}

impl Default for Style {
    fn default() -> Self {
        let (projection, no_links, no_labels, no_regions, theme) = Default::default();
        Self { colour: "angle".into(), projection, no_links, no_labels, no_regions, theme, width: DEFAULT_PNG_WIDTH }
    }
}

impl Request for Render {
    const NAME: &str = "render";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { input, output, top, method, node, pair, routes, centre, until, style } = self;
        let Style { colour, projection, no_links, no_labels, no_regions, theme, width } = style;
        let Projection { spread, native } = projection;
        let mut flags = input.flags();
        flags.extend([
            Flag::output(output, "Where the picture goes: .svg or .png").placed(Placing::Required),
            Flag::new("top", "K", top, "Also draw this many predicted links, dashed"),
            Flag::new("method", "M", method, "The method that predicts them"),
            Flag::new("node", "NAME", node, "Stress this node, its links, and its own predicted links"),
            Flag::new("pair", "A,B", pair, "Frame these two nodes, and draw the evidence for a link between them"),
            Flag::switch("routes", routes, "With --pair: draw the greedy route and a shortest path instead"),
            Flag::new("centre", "NAME", centre, "Bring this node to the centre").also(&["center"]),
            Flag::new("until", "TIME", until, "With a history: draw the network as it stood at this time")
                .excluding("top"),
            Flag::new("colour", "BY", colour, "angle, region, degree, layer, none, or the name of a node attribute")
                .also(&["color"]),
            Flag::new("spread", "S", spread, "From 0, the true Poincaré disk with every node on its rim, to 1"),
            Flag::switch("native", native, "The paper's view, with the radius proportional to r").excluding("spread"),
            Flag::switch("no-links", no_links, "Leave out the seen links"),
            Flag::switch("no-labels", no_labels, "Leave out the names of the nodes"),
            Flag::switch("no-regions", no_regions, "Leave out the regions around the rim"),
            Flag::new("theme", "THEME", theme, "The colour of the page"),
            Flag::new("width", "PIXELS", width, "The width of a PNG").within(100..=8000),
        ]);
        flags
    }
}

impl Render {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        self.checked_projection()?;
        let output = self.checked_output(&self.input)?;
        self.answer(&Study::open(&self.input, listener)?, &output, listener)
    }

    fn checked_projection(&self) -> Result<Projection> {
        let spread = self.style.projection.spread;
        require((0.0..=1.0).contains(&spread), || format!("the spread is {spread}, but must be from 0 to 1"))?;
        Ok(self.style.projection)
    }

    pub fn checked_output(&self, input: &Input) -> Result<Output> {
        Outputs::sparing(input.source.files()).take(Some(&self.output), IMAGE_EXTENSIONS)
    }

    /// The view with `centre` in the middle, or else the map's origin.
    fn view(centre: Option<NodeId>, points: &[Point]) -> View {
        let mut view = View::default();
        view.isometry.centre = centre.map(|node| points[node as usize]).unwrap_or_default();
        view
    }

    /// Where the picture has each node, in the unit disk with y upwards.
    pub fn positions(&self, study: &Study, listener: &dyn Listener) -> Result<Vec<[f64; 2]>> {
        let projection = self.checked_projection()?;
        let centre = self.centre.as_deref().map(|name| study.find_node(name)).transpose()?;
        let points = &study.analysis.map(listener)?.points;
        let any_area = Area::new(Pos::default(), pos(1.0, 1.0));
        let lens = Lens::new(&Self::view(centre, points), projection, any_area, Extent::of(points));
        Ok(points.iter().map(|&point| lens.spot(point).in_disk).collect())
    }

    pub fn answer(&self, study: &Study, output: &Output, listener: &dyn Listener) -> Result<()> {
        let (&Self { top, method, .. }, projection) = (self, self.checked_projection()?);
        let Style { no_links, no_labels, no_regions, theme, width, .. } = self.style;
        let atlas = Atlas::new(study.network().clone(), Vec::new(), None);
        let colour_by = colour_by(&atlas, &self.style.colour)?;
        let node_named = |name: &Option<String>| name.as_deref().map(|name| study.find_node(name)).transpose();
        let (selected, centre) = (node_named(&self.node)?, node_named(&self.centre)?);
        let until = self.until.as_deref().map(|text| time_of(study.network(), text)).transpose()?;
        let pair = self.pair.as_deref().map(|text| study.find_pair(text)).transpose()?;
        let complaint = || message![flag_named("routes"), " needs two nodes"; "give ", flag_named("pair")];
        require(pair.is_some() || !self.routes, complaint)?;

        let map = study.analysis.map(&Part::new(listener, 0.0, 0.3))?;
        let mut marks = Marks { selected, ..Marks::default() };
        if top > 0 {
            let query = with!(Query::top(top), node = selected);
            let ranking = study.ranking(method, query, &Part::new(listener, 0.3, 0.8))?;
            marks.guesses = ranking.predictions.iter().map(|row| study.guess(row)).collect();
        }
        let view = Self::view(centre, &map.points);
        let look = Look { projection, links: !no_links, labels: !no_labels, regions: !no_regions };
        let pose = Pose::at(&Positions::with_regions(&map.points, study.regions(listener)?)).until(until);
        let mut disk = Box::new(Disk { atlas, pose, view, look, colour_by, theme });
        if let Some(pair) = pair {
            // The paths do not depend on the method, so the cheapest one is used.
            Explanation::new(study, Method::Distance, pair, &Part::new(listener, 0.8, 0.8))?
                .mark(&mut marks, self.routes);
            disk.view = if centre.is_none() { disk.framing(&marks) } else { view };
        }
        write_figure(output, &DiskFigure::new(*disk, marks), width, &Part::new(listener, 0.8, 1.0))
    }
}

fn time_of(network: &Network, text: &str) -> Result<f64> {
    let (clock, first) = (&network.terms.clock, network.graph().dated_arcs().next());
    let no_history = || message![flag_named("until"), " needs a history"; "give ", either_flag("time", "earlier")];
    let (_, example) = first.ok_or_else(|| Error::invalid(no_history()))?;
    let example = if let Clock::Releases(_) = clock { "1".into() } else { clock.exact(example) };
    time_on(clock, text)
        .ok_or_else(|| Error::Invalid(format!("\"{text}\" is no time of this network; give one like {example}")))
}

fn colour_by(atlas: &Atlas, wanted: &str) -> Result<ColourBy> {
    let found = ColourBy::choices(atlas, true).find(|(_, name)| name.eq_ignore_ascii_case(wanted));
    found.map(|(by, _)| by).ok_or_else(|| {
        let names: Vec<&str> = ColourBy::choices(atlas, true).map(|(_, name)| name).collect();
        Error::Invalid(format!("cannot colour by \"{wanted}\"; choose from {}", names.join(", ")))
    })
}
