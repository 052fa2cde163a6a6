//! Charts of the noise, temperature, missing and grid experiments.

use hyperlens_engine::evaluate::Metric;
use hyperlens_engine::evaluate::sweep::{
    GridCell, GridSweep, MissingPoint, NoisePoint, TemperaturePoint, tolerable_amplitudes,
};
use hyperlens_engine::predict::Method;

use super::{Explained, hue_of, with_spread};
use crate::chart::{Axis, Chart, Heat, Series, Style};
use crate::colour::Ramp;
use crate::text::rounded;

/// Each metric against noise, and the largest amplitude that is tolerable by one of them.
pub fn noise(amplitudes: &[f64], points: &[NoisePoint], judged_by: Metric) -> Vec<Explained> {
    let mut charts: Vec<Explained> = Metric::ALL.map(|metric| against_noise(amplitudes, points, metric)).into();
    let tolerable = tolerable_amplitudes(points, judged_by).into_iter().map(Into::into);
    let series = vec![Series::new(judged_by.name(), 0, Style::LineAndDots, tolerable)];
    let chart = Chart::new("Largest tolerable noise", Axis::share("temperature T"), Axis::log("amplitude a"), series);
    charts
        .push((chart, "Above this amplitude, RA does better than distance. A T with no point never crosses its line."));
    charts
}

fn against_noise(amplitudes: &[f64], points: &[NoisePoint], metric: Metric) -> Explained {
    let shown = || amplitudes.iter().copied().filter(|&amplitude| amplitude > 0.0);
    let (least, most) = (shown().reduce(f64::min).unwrap_or(1e-3), shown().reduce(f64::max).unwrap_or(1.0));
    let mut series = Vec::new();
    for (hue, curve) in points.chunk_by(|a, b| a.temperature == b.temperature).enumerate() {
        let name = format!("T = {}", rounded((curve[0].temperature * 100.0).round() / 100.0));
        let noisy = curve.iter().filter_map(|point| Some((point.amplitude?, metric.of(&point.metrics))));
        series.push(with_spread(&name, hue, Style::LineAndDots, noisy));
        for ra in curve.iter().filter(|point| point.amplitude.is_none()) {
            let level = [least, most].map(|amplitude| [amplitude, metric.of(&ra.metrics).mean]);
            series.push(Series::new(format!("RA at {name}"), hue, Style::Dashed, level).unlisted());
        }
    }
    series.push(Series::baseline("RA", []));
    metric_chart(metric, "noise", Axis::log("noise amplitude a").between(least, most), series)
}

fn metric_chart(metric: Metric, against: &str, x: Axis, series: Vec<Series>) -> Explained {
    let title = format!("{} against {against}", metric.name());
    (Chart::new(title, x, Axis::linear(metric.name()), series), metric.description())
}

pub fn temperature(rivals: &[Method], points: &[TemperaturePoint]) -> [Explained; 3] {
    Metric::ALL.map(|metric| {
        let series = [None].into_iter().chain(rivals.iter().copied().map(Some)).map(|method| {
            let own = points.iter().filter(|point| point.method == method);
            let values = own.map(|point| (point.temperature, metric.of(&point.metrics)));
            let series = with_spread(method.map_or("true distance", Method::name), 0, Style::LineAndDots, values);
            Series { hue: method.map(hue_of), ..series }
        });
        metric_chart(metric, "T", Axis::share("temperature T"), series.collect())
    })
}

pub fn missing(methods: &[Method], points: &[MissingPoint]) -> [Explained; 3] {
    Metric::ALL.map(|metric| {
        let series = methods.iter().map(|&method| {
            let own = points.iter().filter(|point| point.method == method);
            let values = own.map(|point| (point.missing, metric.of(&point.metrics)));
            with_spread(method.name(), hue_of(method), Style::LineAndDots, values)
        });
        metric_chart(metric, "missing links", Axis::share("share missing, 1 - q"), series.collect())
    })
}

/// Heat maps of the two methods and of their difference.
pub fn grid(grid: &GridSweep, cells: &[GridCell], metric: Metric, nonlocal: bool) -> Vec<Explained> {
    let values = [0, 1, 2].map(|part| {
        let value = |cell: &GridCell| {
            let metrics = if nonlocal { cell.nonlocal? } else { cell.all };
            Some([cell.gamma, cell.temperature, metric.of(&metrics[part]).mean])
        };
        cells.iter().filter_map(value).collect::<Vec<_>>()
    });
    // The two methods share one scale, and the difference has zero in the middle of its own.
    let both = values[..2].iter().flatten().map(|cell| cell[2]);
    let shared = (both.clone().reduce(f64::min).unwrap_or(0.0), both.reduce(f64::max).unwrap_or(1.0));
    let lead = values[2].iter().map(|cell| cell[2].abs()).fold(0.01, f64::max);
    let scales = [(Ramp::Sequential, shared), (Ramp::Sequential, shared), (Ramp::Diverging, (-lead, lead))];
    let (x, y) = (Axis::of_cells("gamma", &grid.gammas), Axis::of_cells("temperature T", &grid.temperatures));
    let name = format!("{}{}", if nonlocal { "nonlocal " } else { "" }, metric.name());
    let charts = grid.series().into_iter().zip(values).zip(scales).map(|((title, cells), (ramp, range))| {
        let heat = Heat { name: name.clone(), ramp, range, cell_size: [x.cell_size(), y.cell_size()], cells };
        (Chart { heat: Some(heat), ..Chart::new(title, x.clone(), y.clone(), Vec::new()) }, metric.description())
    });
    charts.collect()
}
