//! An axis: its scale, its range and its ticks.

use crate::text::rounded;

/// One axis of a chart. Its "plotted" values are laid out evenly, so on a log axis they are the logarithms.
#[derive(Debug, Clone, PartialEq)]
pub struct Axis {
    pub label: String,
    pub log: bool,
    /// The values at the two ends; `None` follows the data.
    pub range: Option<(f64, f64)>,
    /// The only values to put ticks at, if there are any.
    pub stops: Vec<f64>,
}

impl Axis {
    pub fn linear(label: impl Into<String>) -> Self {
        Self { label: label.into(), log: false, range: None, stops: Vec::new() }
    }

    pub fn log(label: impl Into<String>) -> Self {
        Self { log: true, ..Self::linear(label) }
    }

    /// A linear axis from 0 to 1.
    pub fn share(label: impl Into<String>) -> Self {
        Self::linear(label).between(0.0, 1.0)
    }

    /// An axis for a heat map, with a cell at each of these evenly spaced values.
    pub fn of_cells(label: &str, stops: &[f64]) -> Self {
        let axis = Self { stops: stops.into(), ..Self::linear(label) };
        let (half, ends) = (axis.cell_size() / 2.0, stops.first().zip(stops.last()));
        Self { range: ends.map(|(first, last)| (first - half, last + half)), ..axis }
    }

    pub fn cell_size(&self) -> f64 {
        if let [first, second, ..] = self.stops[..] { second - first } else { 1.0 }
    }

    pub fn between(self, low: f64, high: f64) -> Self {
        Self { range: Some((low, high)), ..self }
    }

    /// The plotted value of `value`. It is not finite if this axis cannot show it.
    pub fn plotted(&self, value: f64) -> f64 {
        if self.log { value.log10() } else { value }
    }

    /// The plotted values at the ends of the axis, which leave a little room around `values`.
    pub(super) fn span(&self, values: impl Iterator<Item = f64>) -> (f64, f64) {
        let (low, high) = match self.range {
            Some((low, high)) => (self.plotted(low), self.plotted(high)),
            None => values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value))),
        };
        if low > high {
            return (0.0, 1.0);
        }
        let room = if high - low < 1e-9 { 0.5 } else { (high - low) * if self.range.is_some() { 0.02 } else { 0.05 } };
        if self.stops.is_empty() { (low - room, high + room) } else { (low, high) }
    }

    /// At most about `most` round plotted values within `span`.
    pub fn ticks(&self, (low, high): (f64, f64), most: usize) -> Vec<f64> {
        let within = |tick: &f64| (low..=high).contains(tick);
        if !self.stops.is_empty() {
            return self.stops.iter().copied().step_by(self.stops.len().div_ceil(most + 1)).filter(within).collect();
        }
        let least_step = (high - low) / most.max(2) as f64;
        if self.log && high - low < 1.6 {
            let decades = low.floor() as i32..=high.ceil() as i32;
            let ticks = decades.flat_map(|decade| [1f64, 2.0, 5.0].map(|digit| f64::from(decade) + digit.log10()));
            return ticks.filter(within).collect();
        }
        let power = 10f64.powf(least_step.log10().floor());
        let step = [1.0, 2.0, 5.0].into_iter().map(|digit| digit * power).find(|&step| step >= least_step * 0.95);
        let step = step.unwrap_or(10.0 * power).max(if self.log { 1.0 } else { 0.0 });
        ((low / step).ceil() as i64..=(high / step).floor() as i64).map(|index| index as f64 * step).collect()
    }

    /// The value that stands at `plotted`, as text.
    pub fn text(&self, plotted: f64) -> String {
        if self.log {
            return rounded(10f64.powf(plotted) * (1.0 + 1e-12));
        }
        // Ticks close together need more digits than `rounded` keeps.
        let exact = (plotted * 1e4).round() / 1e4;
        if (exact - plotted).abs() < 1e-9 { (exact + 0.0).to_string() } else { rounded(plotted) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(axis: &Axis, values: [f64; 2]) -> Vec<String> {
        let span = axis.span(values.into_iter().map(|value| axis.plotted(value)));
        axis.ticks(span, 6).into_iter().map(|tick| axis.text(tick)).collect()
    }

    #[test]
    fn ticks_are_round_numbers() {
        assert_eq!(labels(&Axis::share("x"), [0.3, 0.4]), ["0", "0.2", "0.4", "0.6", "0.8", "1"]);
        assert_eq!(labels(&Axis::log("x"), [0.0001, 1.0]), ["1e-4", "0.001", "0.01", "0.1", "1"]);
        assert_eq!(labels(&Axis::log("x"), [2.0, 20.0]), ["2", "5", "10", "20"]);
    }
}
