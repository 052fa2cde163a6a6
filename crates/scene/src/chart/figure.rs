//! A chart with its axes and legend, as a figure for a paper.

use super::{Chart, Heat};
use crate::canvas::{Anchor, Area, Canvas, Pen, Pos, TextStyle, pos};
use crate::colour::Theme;
use crate::figure::Figure;
use crate::legend::Legend;

const WIDTH: f32 = 560.0;
const FRAME: Area = Area { min: pos(72.0, 42.0), max: pos(WIDTH - 20.0, 362.0) };
const LEGEND_TOP: f32 = FRAME.max.y + 50.0;
const TEXT: f32 = 13.0;

pub struct ChartFigure {
    chart: Chart,
    theme: Theme,
    spans: [(f64, f64); 2],
    legend: Legend,
}

impl ChartFigure {
    pub fn new(chart: Chart, theme: Theme) -> Self {
        Self { spans: chart.spans(), legend: Legend::new(chart.legend(theme), WIDTH - 24.0, TEXT), chart, theme }
    }

    fn canvas_from_plotted(&self, [x, y]: [f64; 2]) -> Pos {
        let share = |value: f64, (low, high): (f64, f64)| ((value - low) / (high - low)) as f32;
        let size = FRAME.size();
        pos(FRAME.min.x + share(x, self.spans[0]) * size.x, FRAME.max.y - share(y, self.spans[1]) * size.y)
    }

    fn draw_axes(&self, canvas: &mut dyn Canvas) {
        let Self { chart, theme, spans, .. } = self;
        let (grid, middle) = (Pen::solid(0.7, theme.rule()), FRAME.centre());
        let style = |anchor| TextStyle::new(TEXT, theme.ink(), anchor);
        for tick in chart.x.ticks(spans[0], 7) {
            let x = self.canvas_from_plotted([tick, 0.0]).x;
            canvas.line(&[pos(x, FRAME.min.y), pos(x, FRAME.max.y + 4.0)], grid);
            canvas.text(pos(x, FRAME.max.y + 15.0), &chart.x.text(tick), style(Anchor::Middle));
        }
        for tick in chart.y.ticks(spans[1], 7) {
            let y = self.canvas_from_plotted([0.0, tick]).y;
            canvas.line(&[pos(FRAME.min.x - 4.0, y), pos(FRAME.max.x, y)], grid);
            canvas.text(pos(FRAME.min.x - 8.0, y), &chart.y.text(tick), style(Anchor::End));
        }
        canvas.line(&[FRAME.min, pos(FRAME.min.x, FRAME.max.y), FRAME.max], Pen::solid(1.0, theme.muted()));
        canvas.text(pos(middle.x, FRAME.max.y + 36.0), &chart.x.label, style(Anchor::Middle));
        canvas.text(pos(16.0, middle.y), &chart.y.label, style(Anchor::Upwards));
        let heading = TextStyle { size: 15.0, bold: true, ..style(Anchor::Middle) };
        canvas.text(pos(middle.x, 21.0), &chart.title, heading);
    }

    fn draw_heat(&self, canvas: &mut dyn Canvas, heat: &Heat) {
        for &[x, y, value] in &heat.cells {
            let [low, high] = heat.corners(x, y).map(|corner| self.canvas_from_plotted(corner));
            let (cell, fill) =
                (Area { min: pos(low.x, high.y), max: pos(high.x, low.y) }, heat.colour(value, self.theme));
            canvas.rectangle(cell, 0.0, fill);
            let style = TextStyle::new(TEXT - 1.0, fill.contrasting(), Anchor::Middle);
            canvas.text(cell.centre(), &format!("{value:.2}"), style);
        }
    }
}

impl Figure for ChartFigure {
    fn size(&self) -> Pos {
        pos(WIDTH, (LEGEND_TOP + self.legend.height() + 8.0).round())
    }

    fn theme(&self) -> Theme {
        self.theme
    }

    fn draw_detail(&self, canvas: &mut dyn Canvas) {
        self.draw_axes(canvas);
        self.legend.draw(canvas, pos(WIDTH / 2.0, LEGEND_TOP), self.theme);
        canvas.clip(FRAME);
        if let Some(heat) = &self.chart.heat {
            self.draw_heat(canvas, heat);
        }
        for series in &self.chart.series {
            let plotted = self.chart.plotted(series);
            let points: Vec<Pos> = plotted.points.iter().map(|&point| self.canvas_from_plotted(point)).collect();
            for bar in plotted.bars {
                canvas.line(&bar.map(|end| self.canvas_from_plotted(end)), Pen::solid(1.0, series.colour(self.theme)));
            }
            if let Some(pen) = series.pen(self.theme).filter(|_| points.len() > 1) {
                canvas.line(&points, pen);
            }
            if let Some((radius, fill)) = series.dots(self.theme) {
                points.iter().for_each(|&at| canvas.dot(at, radius, fill));
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use hyperlens_graph::Silent;

    use super::*;
    use crate::chart::{Axis, Series, Style};
    use crate::figure::{png_of, svg_of};

    #[test]
    fn a_chart_exports_with_its_legend_and_without_what_a_log_axis_cannot_show() {
        let points = [[0.0, 0.5], [0.1, 0.4], [1.0, f64::NAN], [10.0, 0.1]];
        let series = Series { errors: vec![0.1; 4], ..Series::new("a < b", 0, Style::LineAndDots, points) };
        let chart = Chart::new("Title", Axis::log("x"), Axis::linear("y"), vec![series]);
        let figure = ChartFigure::new(chart, Theme::Light);
        let svg = svg_of(&figure, &Silent).unwrap();
        assert!(svg.contains(">a &lt; b</text>") && !svg.contains("NaN") && !svg.contains("inf"));
        assert_eq!(svg.matches("<circle").count(), 2);
        assert!(png_of(&figure, 280, &Silent).unwrap().starts_with(b"\x89PNG"));
    }
}
