//! One description of a plot, which both the window and the exporter draw.
//!
//! A `Chart` is two `Axis` values with some `Series` or a `Heat` map, and knows nothing of what they mean. The window
//! hands it to its plotting widget, and `ChartFigure` draws it on a canvas.

mod axis;
mod figure;

pub use axis::Axis;
pub use figure::ChartFigure;

use super::canvas::Pen;
use super::colour::{Colour, Ramp, Theme};
use super::legend::Entry;
use super::text::rounded;

#[derive(Debug, Clone, PartialEq)]
pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    pub heat: Option<Heat>,
}

/// How the points of a series are shown.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Style {
    Line,
    Dashed,
    Dots,
    LineAndDots,
    /// One large dot.
    Mark,
    /// Thousands of faint dots.
    Cloud,
}

#[derive(Debug, Clone, PartialEq)]
pub struct Series {
    pub name: String,
    /// One of the theme's categories; `None` is the grey of a baseline.
    pub hue: Option<usize>,
    pub style: Style,
    pub points: Vec<[f64; 2]>,
    /// Empty, or half the length of each point's error bar.
    pub errors: Vec<f64>,
    pub in_legend: bool,
}

/// Coloured cells, centred on the stops of the two axes.
#[derive(Debug, Clone, PartialEq)]
pub struct Heat {
    /// What the colour measures.
    pub name: String,
    pub ramp: Ramp,
    pub range: (f64, f64),
    pub cell_size: [f64; 2],
    /// x, y and the value.
    pub cells: Vec<[f64; 3]>,
}

/// A series in plotted values, without the points that its axes cannot show.
pub struct Plotted {
    pub points: Vec<[f64; 2]>,
    /// The two ends of each error bar.
    pub bars: Vec<[[f64; 2]; 2]>,
}

impl Series {
    pub fn new(name: impl Into<String>, hue: usize, style: Style, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        let points = points.into_iter().collect();
        Self { name: name.into(), hue: Some(hue), style, points, errors: Vec::new(), in_legend: true }
    }

    /// A grey dashed line to compare the others with.
    pub fn baseline(name: impl Into<String>, points: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self { hue: None, ..Self::new(name, 0, Style::Dashed, points) }
    }

    pub fn unlisted(self) -> Self {
        Self { in_legend: false, ..self }
    }

    pub fn colour(&self, theme: Theme) -> Colour {
        self.hue.map_or(theme.muted(), |hue| theme.category(hue))
    }

    /// `None` where the points are not joined.
    pub fn pen(&self, theme: Theme) -> Option<Pen> {
        match self.style {
            Style::Line | Style::LineAndDots => Some(Pen::solid(1.8, self.colour(theme))),
            Style::Dashed => Some(Pen::dashed(1.3, self.colour(theme))),
            Style::Dots | Style::Mark | Style::Cloud => None,
        }
    }

    /// The radius and fill of each point; `None` where points are not marked.
    pub fn dots(&self, theme: Theme) -> Option<(f32, Colour)> {
        match self.style {
            Style::Dots | Style::LineAndDots => Some((2.8, self.colour(theme))),
            Style::Mark => Some((5.0, self.colour(theme))),
            Style::Cloud => Some((1.3, self.colour(theme).faded(0.55))),
            Style::Line | Style::Dashed => None,
        }
    }
}

impl Heat {
    pub fn colour(&self, value: f64, theme: Theme) -> Colour {
        theme.along(self.ramp, ((value - self.range.0) / (self.range.1 - self.range.0).max(1e-12)) as f32)
    }

    /// Two opposite corners of the cell around `x` and `y`.
    pub fn corners(&self, x: f64, y: f64) -> [[f64; 2]; 2] {
        [-0.5, 0.5].map(|side| [x + side * self.cell_size[0], y + side * self.cell_size[1]])
    }
}

impl Chart {
    pub fn new(title: impl Into<String>, x: Axis, y: Axis, series: Vec<Series>) -> Self {
        Self { title: title.into(), x, y, series, heat: None }
    }

    pub fn plotted(&self, series: &Series) -> Plotted {
        let plot = |x: f64, y: f64| [self.x.plotted(x), self.y.plotted(y)];
        let finite = |point: &[f64; 2]| point.iter().all(|value| value.is_finite());
        let bars = series.points.iter().zip(&series.errors).filter(|(_, error)| **error > 0.0);
        let bars = bars.map(|(&[x, y], error)| {
            let foot = plot(x, y - error);
            [if finite(&foot) { foot } else { plot(x, y) }, plot(x, y + error)]
        });
        Plotted {
            points: series.points.iter().map(|&[x, y]| plot(x, y)).filter(finite).collect(),
            bars: bars.filter(|ends| ends.iter().all(finite)).collect(),
        }
    }

    /// The plotted values at the ends of the x and the y axis.
    pub fn spans(&self) -> [(f64, f64); 2] {
        let plotted = self.series.iter().map(|series| self.plotted(series));
        let all: Vec<[f64; 2]> = plotted.flat_map(|one| one.points.into_iter().chain(one.bars.concat())).collect();
        [self.x.span(all.iter().map(|point| point[0])), self.y.span(all.iter().map(|point| point[1]))]
    }

    pub fn legend(&self, theme: Theme) -> Vec<Entry> {
        let listed = self.series.iter().filter(|series| series.in_legend);
        let entries = listed.map(|series| match series.pen(theme) {
            Some(pen) => Entry::Line(pen, series.name.clone()),
            None => Entry::Dot(series.colour(theme), series.name.clone()),
        });
        let scale = self.heat.iter().flat_map(|Heat { name, ramp, range, .. }| {
            [Entry::Heading(name.clone()), Entry::Scale { ramp: *ramp, low: rounded(range.0), high: rounded(range.1) }]
        });
        entries.chain(scale).collect()
    }
}
