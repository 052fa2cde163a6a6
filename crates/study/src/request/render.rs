//! `render`: the disk as a picture.

use std::path::PathBuf;

use hyperlens_engine::predict::Method;
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{
    Clock, Error, Network, NodeId, NodeSet, Part, Point, Result, counted, flag_named, message, proceed, quoted, require,
};
use hyperlens_read::{InMemoryFiles, time_on};
use hyperlens_scene::canvas::{Area, Pos, pos};
use hyperlens_scene::colour::Theme;
use hyperlens_scene::disk::{
    Atlas, ColourBy, Disk, DiskFigure, Extent, Highlight, KindChoices, Lens, Look, Marks, Pose, Positions, Projection,
    SizeBy, TEXT_SCALES, View,
};
use hyperlens_scene::figure::{DEFAULT_PNG_WIDTH, IMAGE_EXTENSIONS, PNG_WIDTHS};

use super::destination::Outputs;
use super::{Question, Request, Scope};
use crate::explanation::Explanation;
use crate::groups::file_of_group;
use crate::input::Input;
use crate::listener::{Listener, either_flag};
use crate::pairs::find_pair;
use crate::study::Study;
use crate::write::{Output, write_figure};

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Render {
    pub input: Input,
    output: PathBuf,
    top: usize,
    method: Method,
    node: Option<String>,
    pair: Option<String>,
    routes: bool,
    centre: Option<String>,
    until: Option<String>,
    /// The group to stress; see [`Study::group`].
    only: Option<String>,
    hide_rest: bool,
    zoom: bool,
    /// The group to name.
    label: Option<String>,
    style: Style,
    /// The groups that a program holds in memory, in place of files.
    pub in_memory: InMemoryFiles,
}

/// How the picture looks, whatever it shows.
#[derive(Debug, Clone, PartialEq)]
struct Style {
    colour: Option<String>,
    /// The kinds of link to leave out.
    hidden_kinds: Vec<String>,
    size: String,
    text_size: f64,
    /// New titles for the legend, each as `OLD=NEW`.
    legend: Vec<String>,
    projection: Projection,
    no_links: bool,
    no_labels: bool,
    no_regions: bool,
    theme: Theme,
    width: u32,
}

impl Default for Style {
    fn default() -> Self {
        let (colour, hidden_kinds, legend, projection, no_links, no_labels, no_regions, theme) = Default::default();
        let (size, text_size, width) = ("degree".into(), 1.0, DEFAULT_PNG_WIDTH);
        Self {
            colour,
            hidden_kinds,
            size,
            text_size,
            legend,
            projection,
            no_links,
            no_labels,
            no_regions,
            theme,
            width,
        }
    }
}

impl Request for Render {
    const NAME: &str = "render";

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self {
            input,
            output,
            top,
            method,
            node,
            pair,
            routes,
            centre,
            until,
            only,
            hide_rest,
            zoom,
            label,
            style,
            in_memory: _,
        } = self;
        let Style {
            colour,
            hidden_kinds,
            size,
            text_size,
            legend,
            projection,
            no_links,
            no_labels,
            no_regions,
            theme,
            width,
        } = style;
        let Projection { spread, native } = projection;
        let colour_help = "angle, region, role, degree, layer, link type, none, or the name of a node attribute \
                           [default: link type if links have kinds, or else role if the map has roles, or else angle]";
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
            Flag::new("only", "GROUP", only, "Stress these nodes and their own predicted links, and dim the others")
                .placed(Placing::AnyText),
            Flag::switch("hide-rest", hide_rest, "With --only: leave the other nodes out"),
            Flag::switch("zoom", zoom, "With --only: zoom in on those nodes").excluding("centre"),
            Flag::new("label", "GROUP", label, "Name these nodes, and no others").placed(Placing::AnyText),
            Flag::new("size", "BY", size, "degree, none, or the name of a node attribute that holds numbers"),
            Flag::new("text-size", "FACTOR", text_size, "How much larger or smaller than usual to write names"),
            Flag::new(
                "legend",
                "OLD=NEW",
                legend,
                "Retitle an entry of the legend, or drop it with OLD=. May be repeated",
            )
            .placed(Placing::Repeated),
            Flag::new("colour", "BY", colour, colour_help).also(&["color"]),
            Flag::new("hide-type", "NAME", hidden_kinds, "Leave out the links of this kind. May be repeated")
                .placed(Placing::Repeated),
            Flag::new("spread", "S", spread, "From 0, the true Poincaré disk with every node on its rim, to 1"),
            Flag::switch("native", native, "The paper's view, with the radius proportional to r").excluding("spread"),
            Flag::switch("no-links", no_links, "Leave out the seen links"),
            Flag::switch("no-labels", no_labels, "Leave out the names of the nodes"),
            Flag::switch("no-regions", no_regions, "Leave out the regions around the rim"),
            Flag::new("theme", "THEME", theme, "The colour of the page"),
            Flag::new("width", "PIXELS", width, "The width of a PNG").within(PNG_WIDTHS),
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

    pub fn checked_output(&self, input: &Input) -> Result<Output<'static>> {
        let groups = self.only.iter().chain(&self.label).filter_map(|group| file_of_group(group));
        Outputs::sparing(input.source.files().into_iter().chain(groups)).take(Some(&self.output), IMAGE_EXTENSIONS)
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
        let points = &study.map(listener)?.points;
        let any_area = Area::new(Pos::default(), pos(1.0, 1.0));
        let lens = Lens::new(&Self::view(centre, points), projection, any_area, Extent::of(points));
        Ok(points.iter().map(|&point| lens.spot(point).in_disk).collect())
    }

    pub fn answer(&self, study: &Study, output: &Output, listener: &dyn Listener) -> Result<()> {
        let (&Self { top, method, .. }, projection) = (self, self.checked_projection()?);
        let Style { no_links, no_labels, no_regions, theme, width, text_size, .. } = self.style;
        let (least, most) = (TEXT_SCALES.start(), TEXT_SCALES.end());
        require(TEXT_SCALES.contains(&text_size), || {
            format!("the text size is {text_size}, but must be from {least} to {most}")
        })?;
        let atlas = Atlas::new(study.whole().network().clone(), Vec::new(), None);
        let colour_by = |name: &String| chosen("colour by", name, ColourBy::choices(&atlas, true, true));
        let colour_by = self.style.colour.as_ref().map(colour_by).transpose()?;
        let hidden = self.style.hidden_kinds.iter().map(|name| Ok(study.network().find_kind(name)?.0));
        let kinds = KindChoices { hidden: hidden.collect::<Result<_>>()?, stressed: study.kind() };
        let size_by = chosen("size by", &self.style.size, SizeBy::choices(&atlas))?;
        let node_named = |name: &Option<String>| name.as_deref().map(|name| study.find_node(name)).transpose();
        let (selected, centre) = (node_named(&self.node)?, node_named(&self.centre)?);
        let until = self.until.as_deref().map(|text| time_of(study.whole().network(), text)).transpose()?;
        let pair = self.pair.as_deref().map(|text| find_pair(study.network(), text)).transpose()?;
        for (flag, is_given, needed, has_it) in [
            ("routes", self.routes, "pair", pair.is_some()),
            ("hide-rest", self.hide_rest, "only", self.only.is_some()),
            ("zoom", self.zoom, "only", self.only.is_some()),
        ] {
            require(
                has_it || !is_given,
                || message![flag_named(flag), " needs some nodes"; "give ", flag_named(needed)],
            )?;
        }

        proceed(listener)?;
        let map = study.map(&Part::new(listener, 0.0, 0.3))?;
        let [only, label] = [&self.only, &self.label]
            .map(|group| group.as_ref().map(|group| study.group(group, 0, &self.in_memory, listener)).transpose());
        let (highlight, named) = (only?.map(|nodes| Highlight::new(&atlas, nodes)), label?);
        let mut marks = Marks {
            selected,
            named: named.iter().flat_map(|nodes| atlas.by_degree(nodes)).collect(),
            ..Marks::default()
        };
        let placing = &Part::new(listener, 0.3, 0.3);
        let whereabouts = selected.map(|node| study.whereabouts_if_new(node, placing)).transpose()?.flatten();
        let new = self.node.clone().filter(|_| whereabouts.is_some());
        let moved = selected.zip(whereabouts.as_ref().map(|whereabouts| whereabouts.point));
        marks.cloud = whereabouts.map(|whereabouts| whereabouts.cloud).unwrap_or_default();
        if top > 0 {
            let question = Question { method, top, node: self.node.clone(), new, ..Question::default() };
            let progress = &Part::new(listener, 0.3, 0.8);
            let ranking = match self.only.as_ref().zip(highlight.as_ref()) {
                Some((group, part)) => {
                    let question = question.about(group, Scope::usual(&part.nodes, study.network().graph()));
                    let nodes_of = |asked: &str, _| {
                        Ok(if asked == group { part.nodes.clone() } else { selected.into_iter().collect() })
                    };
                    question.answer_with(study, &nodes_of, progress)?
                }
                None => question.answer(study, progress)?,
            };
            marks.guesses = ranking.predictions.iter().map(|row| study.guess(row)).collect();
        }
        if let Some(pair) = pair {
            // The paths do not depend on the method, so the cheapest one is used.
            Explanation::new(study, Method::Distance, pair, &NodeSet::default(), &Part::new(listener, 0.8, 0.8))?
                .mark(&mut marks, self.routes);
        }
        let look = Look { projection, links: !no_links, labels: !no_labels && named.is_none(), regions: !no_regions };
        let roles = study.roles(listener)?;
        require(
            roles.is_some() || colour_by != Some(ColourBy::Role),
            || message!["the map has no roles to colour by"; "give ", flag_named("roles"), " to ask for some"],
        )?;
        let colour_by = colour_by.unwrap_or(ColourBy::usual(&atlas, roles.is_some()));
        let positions = Positions::finished(&map.points, Some(study.regions(listener)?), roles.as_deref());
        let pose = Pose::at(&positions).until(until).with_moved(moved);
        let (hides_rest, is_muted, text_scale) = (self.hide_rest, pair.is_some(), text_size as f32);
        let mut disk = Disk {
            look,
            colour_by,
            size_by,
            kinds,
            theme,
            highlight,
            hides_rest,
            is_muted,
            text_scale,
            ..Disk::new(atlas, pose)
        };
        let is_framed = centre.is_none() && (self.zoom || pair.is_some());
        disk.view = if is_framed { disk.framing(&marks) } else { Self::view(centre, &map.points) };
        let retitled = self.retitled(DiskFigure::titles(&disk, &marks))?;
        proceed(listener)?;
        let figure = DiskFigure::new(disk, marks, &retitled);
        if let Some(left_out) = named.map(|_| figure.names_left_out()).filter(|&count| count > 0) {
            listener.warn(message!["The picture has no room for ", counted(left_out, "name");
                "lower ", flag_named("text-size"), ", or name fewer nodes."]);
        }
        write_figure(&output.stopped_by(&Part::new(listener, 0.8, 1.0)), &figure, width)
    }

    /// Each of the legend's `titles` that is to be replaced, and its new words.
    fn retitled(&self, titles: Vec<String>) -> Result<Vec<[String; 2]>> {
        let split = |text: &String| {
            let found =
                titles.iter().find_map(|old| Some([old.as_str(), text.strip_prefix(old.as_str())?.strip_prefix('=')?]));
            found.map(|both| both.map(String::from)).ok_or_else(|| {
                Error::invalid(message![flag_named("legend"), " cannot use ", quoted(text);
                    "write OLD=NEW, where OLD is one of ", titles.join(", ")])
            })
        };
        self.style.legend.iter().map(split).collect()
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

/// The choice that is called `wanted`. `action` says what it is for.
fn chosen<'a, T>(action: &str, wanted: &str, choices: impl Iterator<Item = (T, &'a str)>) -> Result<T> {
    let (values, names): (Vec<T>, Vec<&str>) = choices.unzip();
    let found = values.into_iter().zip(&names).find(|(_, name)| name.eq_ignore_ascii_case(wanted));
    let complaint = || Error::Invalid(format!("cannot {action} \"{wanted}\"; choose from {}", names.join(", ")));
    found.map(|(value, _)| value).ok_or_else(complaint)
}
