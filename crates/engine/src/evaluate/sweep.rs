//! The paper's experiments. Each hands its points to a callback as they are computed, and turns them into a table.

mod grid;
mod missing;
mod noise;
mod recovery;
mod table;
mod temperature;
mod theory;

pub use grid::{GridCell, GridSweep};
pub use missing::{MissingPoint, MissingSweep};
pub use noise::{MapNoiseSweep, NoisePoint, NoiseSweep, noise_table, tolerable_amplitudes};
pub use recovery::{Recovered, RecoverySweep};
pub use table::{Cell, Table};
pub use temperature::{TemperaturePoint, TemperatureSweep};
pub use theory::{RateCurve, Source, TheoryReport, TheorySweep};

use hyperlens_graph::random::mix;
use hyperlens_graph::{Error, Graph, Link, Part, Point, Progress, Result, advance, require};

use super::split::check_kept_share;
use super::{Accuracy, Metric, Metrics, measure};
use crate::model::generator::{Rhg, RhgSettings, generate, with_angular_noise};
use crate::predict::DistanceScorer;

const MAX_REPEATS: usize = 100;

/// The RHGs of an experiment. Each experiment overrides the settings that it varies.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ensemble {
    pub rhg: RhgSettings,
    /// How many graphs each point is averaged over. The first has the seed of `rhg`.
    pub repeats: usize,
}

impl Default for Ensemble {
    fn default() -> Self {
        Self { rhg: RhgSettings { q: 0.5, ..RhgSettings::default() }, repeats: 3 }
    }
}

impl Ensemble {
    /// Fails unless graphs can be drawn, and links hidden, at each of these values.
    fn check(&self, gammas: &[f64], temperatures: &[f64]) -> Result<()> {
        check_kept_share(self.rhg.q)?;
        self.check_graphs(gammas, temperatures)
    }

    fn check_graphs(&self, gammas: &[f64], temperatures: &[f64]) -> Result<()> {
        check_repeats(self.repeats)?;
        require(!gammas.is_empty() && !temperatures.is_empty(), || "give at least one value for each axis")?;
        gammas.iter().try_for_each(|&gamma| {
            temperatures.iter().try_for_each(|&temperature| RhgSettings { gamma, temperature, ..self.rhg }.check())
        })
    }

    /// The graphs at one temperature. A repeat has the same seed at every temperature, which keeps curves smooth.
    fn draw(&self, temperature: f64, progress: &dyn Progress) -> Result<Vec<Rhg>> {
        over_repeats(self.repeats, progress, |repeat, progress| {
            generate(&RhgSettings { temperature, seed: repeat_seed(self.rhg.seed, repeat), ..self.rhg }, progress)
        })
    }
}

fn check_repeats(repeats: usize) -> Result<()> {
    require((1..=MAX_REPEATS).contains(&repeats), || {
        format!("the number of repeats is {repeats}, but must be from 1 to {MAX_REPEATS}")
    })
}

fn repeat_seed(seed: u64, repeat: usize) -> u64 {
    if repeat == 0 { seed } else { mix(seed, repeat as u64) }
}

/// Part `number` of `count` equal parts of some work, with a stage of its own.
fn nth_part<'a>(whole: &'a dyn Progress, stage: &'a str, number: usize, count: usize) -> Part<'a> {
    Part::named(whole, stage, number as f64 / count as f64, (number + 1) as f64 / count as f64)
}

/// Runs the repeats one after another, since each already uses all threads.
fn over_repeats<T>(
    repeats: usize,
    progress: &dyn Progress,
    run: impl Fn(usize, &dyn Progress) -> Result<T>,
) -> Result<Vec<T>> {
    let one = |repeat: usize| {
        let part = Part::new(progress, repeat as f64 / repeats as f64, (repeat + 1) as f64 / repeats as f64);
        advance(&part, "Repeating", 0.0)?;
        run(repeat, &part)
    };
    (0..repeats).map(one).collect()
}

fn mean_metrics<'a>(repeats: impl IntoIterator<Item = &'a Accuracy>) -> Result<Metrics> {
    Metrics::of(repeats).ok_or_else(|| Error::Invalid("there must be at least one repeat".into()))
}

/// One repeat of ranking by distance: the seen links, the links to find, and the coordinates to rank by.
#[derive(Clone, Copy)]
struct Trial<'a> {
    seen: &'a Graph,
    hidden: &'a [Link],
    points: &'a [Point],
}

impl<'a> Trial<'a> {
    /// One trial for each RHG, with its true coordinates.
    fn known(rhgs: &'a [Rhg]) -> Vec<Self> {
        rhgs.iter().map(|rhg| Self { seen: &rhg.seen, hidden: &rhg.removed, points: &rhg.map.points }).collect()
    }
}

/// The accuracy of ranking by distance, once the angles have noise of this amplitude.
fn by_distance(trials: &[Trial], amplitude: f64, seed: u64, progress: &dyn Progress) -> Result<Metrics> {
    mean_metrics(&over_repeats(trials.len(), progress, |repeat, progress| {
        let (Trial { seen, hidden, points }, seed) = (trials[repeat], repeat_seed(seed, repeat));
        let scorer = DistanceScorer::new(&with_angular_noise(points, amplitude, seed));
        Ok(measure(seen, hidden, &scorer, seed, progress)?.all)
    })?)
}

/// An ensemble small enough for tests.
#[cfg(test)]
fn small(nodes: usize, repeats: usize) -> Ensemble {
    Ensemble { rhg: RhgSettings { nodes, ..Ensemble::default().rhg }, repeats }
}
