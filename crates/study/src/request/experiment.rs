//! The paper's experiments as one kind of value, with their flags, their findings and their charts.

use std::sync::Arc;

use hyperlens_engine::evaluate::Metric;
use hyperlens_engine::evaluate::sweep::{
    Ensemble, GridCell, GridSweep, MapNoiseSweep, MissingPoint, MissingSweep, NoisePoint, NoiseSweep, Recovered,
    RecoverySweep, Table, TemperaturePoint, TemperatureSweep, TheoryReport, TheorySweep, noise_table,
};
use hyperlens_engine::model::Preset;
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{Error, Progress, Result};
use hyperlens_scene::result_charts::recovery::recovery;
use hyperlens_scene::result_charts::theory::theory;
use hyperlens_scene::result_charts::{Explained, experiments};

use super::generate::rhg_flags;
use crate::input::Input;
use crate::project::Opened;

#[derive(Debug, Clone, PartialEq)]
pub enum Experiment {
    Noise(NoiseSweep),
    MapNoise(MapNoiseSweep, Box<Input>),
    Temperature(TemperatureSweep),
    /// Runs on generated graphs if the input has no path. The input's settings are not used.
    Missing(MissingSweep, Box<Input>),
    Grid(GridSweep),
    Theory(TheorySweep),
    Recovery(RecoverySweep),
}

impl Default for Experiment {
    fn default() -> Self {
        Self::Noise(NoiseSweep::default())
    }
}

/// What an experiment has found so far. Each experiment fills only its own fields.
#[derive(Debug, Clone, Default)]
pub struct Findings {
    pub noise: Vec<NoisePoint>,
    pub temperature: Vec<TemperaturePoint>,
    pub missing: Vec<MissingPoint>,
    pub cells: Vec<GridCell>,
    pub theory: TheoryReport,
    recovery: Table,
    first_recovered: Option<Arc<Recovered>>,
}

impl Experiment {
    /// Every experiment, with its defaults.
    pub fn all() -> [Self; 7] {
        [
            Self::default(),
            Self::MapNoise(MapNoiseSweep::default(), Box::default()),
            Self::Temperature(TemperatureSweep::default()),
            Self::Missing(MissingSweep::default(), Box::default()),
            Self::Grid(GridSweep::default()),
            Self::Theory(TheorySweep::default()),
            Self::Recovery(RecoverySweep::default()),
        ]
    }

    /// The experiment called `name`, with its defaults.
    pub fn named(name: &str) -> Option<Self> {
        Self::all().into_iter().find(|blank| blank.name() == name)
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Noise(_) => "noise",
            Self::MapNoise(..) => "map-noise",
            Self::Temperature(_) => "temperature",
            Self::Missing(..) => "missing",
            Self::Grid(_) => "grid",
            Self::Theory(_) => "theory",
            Self::Recovery(_) => "recovery",
        }
    }

    /// The network that it works on, if it does not draw its own.
    pub fn input(&self) -> Option<&Input> {
        match self {
            Self::MapNoise(_, input) => Some(input),
            Self::Missing(_, input) if !input.source.path.as_os_str().is_empty() => Some(input),
            _ => None,
        }
    }

    pub fn flags(&mut self) -> Vec<Flag<'_>> {
        match self {
            Self::Noise(NoiseSweep { ensemble, temperatures, amplitudes }) => {
                ensemble_flags(ensemble, [temperatures_flag(temperatures), amplitudes_flag(amplitudes)])
            }
            Self::MapNoise(MapNoiseSweep { repeats, amplitudes }, input) => input
                .flags_without_kind()
                .into_iter()
                .chain([repeats_flag(repeats), amplitudes_flag(amplitudes)])
                .collect(),
            Self::Temperature(TemperatureSweep { ensemble, temperatures, methods }) => {
                let methods = Flag::new("methods", "M", methods, "The rivals, with commas between them");
                ensemble_flags(ensemble, [temperatures_flag(temperatures), methods])
            }
            Self::Missing(MissingSweep { ensemble, shares, methods, preset }, input) => {
                let help = "The shares of the links to hide, 1 - q, with commas between them";
                let methods = Flag::new("methods", "M", methods, "The methods, with commas between them");
                let own = [Flag::new("missing", "SHARE", shares, help), methods, preset_flag(preset)];
                let (mut flags, mut reading) = (ensemble_flags(ensemble, own), input.source.flags());
                flags.retain(|flag| flag.name != "q");
                reading[0].placing = Placing::OptionalBare;
                // Here --nodes is the size of the generated graphs.
                reading.iter_mut().filter(|flag| flag.name == "nodes").for_each(|flag| flag.name = "node-table");
                reading.into_iter().chain(flags).collect()
            }
            Self::Grid(GridSweep { ensemble, gammas, temperatures, methods, preset }) => {
                let methods = Flag::new("methods", "M", methods, "The two methods, with a comma between them");
                let own = [gammas_flag(gammas), temperatures_flag(temperatures), methods, preset_flag(preset)];
                ensemble_flags(ensemble, own)
            }
            Self::Theory(TheorySweep { ensemble }) => ensemble_flags(ensemble, []),
            Self::Recovery(RecoverySweep { ensemble, gammas, temperatures }) => {
                ensemble_flags(ensemble, [gammas_flag(gammas), temperatures_flag(temperatures)])
            }
        }
    }

    /// Calls `watch` each time that the findings grow. A grid goes on from the cells that are `finished`.
    /// `opened` is what [`Experiment::input`] reads.
    pub fn run(
        &self,
        opened: Option<&Opened>,
        finished: &[GridCell],
        watch: &mut dyn FnMut(&Findings),
        progress: &dyn Progress,
    ) -> Result<Findings> {
        let mut findings = Findings { cells: finished.to_vec(), ..Findings::default() };
        let mut add = |change: &dyn Fn(&mut Findings)| {
            change(&mut findings);
            watch(&findings);
        };
        match self {
            Self::Noise(sweep) => sweep.run(&mut |point| add(&|all| all.noise.push(point)), progress)?,
            Self::MapNoise(sweep, input) => {
                let opened = opened.ok_or_else(|| Error::Invalid("this experiment needs an open network".into()))?;
                let emit = &mut |point| add(&|all| all.noise.push(point));
                sweep.run(&opened.network, &input.settings_for(opened)?, emit, progress)?;
            }
            Self::Temperature(sweep) => sweep.run(&mut |point| add(&|all| all.temperature.push(point)), progress)?,
            Self::Missing(sweep, _) => {
                let network = self.input().and(opened).map(|opened| &*opened.network);
                sweep.run(network, &mut |point| add(&|all| all.missing.push(point)), progress)?;
            }
            Self::Grid(sweep) => sweep.run(finished, &mut |cell| add(&|all| all.cells.push(cell)), progress)?,
            Self::Theory(sweep) => sweep.run(&mut |report| add(&|all| all.theory = report.clone()), progress)?,
            Self::Recovery(sweep) => {
                let (table, first) = sweep.run(progress)?;
                (findings.recovery, findings.first_recovered) = (table, first.map(Arc::new));
            }
        }
        Ok(findings)
    }

    pub fn table(&self, findings: &Findings) -> Table {
        match self {
            Self::Noise(_) | Self::MapNoise(..) => noise_table(&findings.noise),
            Self::Temperature(_) => TemperatureSweep::table(&findings.temperature),
            Self::Missing(..) => MissingSweep::table(&findings.missing),
            Self::Grid(grid) => grid.table(&findings.cells),
            Self::Theory(_) => findings.theory.table(),
            Self::Recovery(_) => findings.recovery.clone(),
        }
    }

    /// `metric` and `nonlocal` pick among the results, where the charts cannot show them all.
    pub fn charts(&self, findings: &Findings, metric: Metric, nonlocal: bool) -> Vec<Explained> {
        match self {
            Self::Noise(NoiseSweep { amplitudes, .. }) | Self::MapNoise(MapNoiseSweep { amplitudes, .. }, _) => {
                experiments::noise(amplitudes, &findings.noise, metric)
            }
            Self::Temperature(sweep) => experiments::temperature(&sweep.methods, &findings.temperature).into(),
            Self::Missing(sweep, _) => experiments::missing(&sweep.methods, &findings.missing).into(),
            Self::Grid(grid) => experiments::grid(grid, &findings.cells, metric, nonlocal),
            Self::Theory(_) => theory(&findings.theory),
            Self::Recovery(_) => findings.first_recovered.iter().flat_map(|first| recovery(first)).collect(),
        }
    }
}

/// The flags of the generated graphs, then `own`. A list of values for gamma or T replaces the single value.
fn ensemble_flags<'a, const N: usize>(
    Ensemble { rhg, repeats }: &'a mut Ensemble,
    own: [Flag<'a>; N],
) -> Vec<Flag<'a>> {
    let (mut flags, _) = rhg_flags(rhg);
    flags.retain(|flag| !own.iter().any(|list| list.aliases.contains(&flag.name)));
    flags.into_iter().chain([repeats_flag(repeats)]).chain(own).collect()
}

fn repeats_flag(repeats: &mut usize) -> Flag<'_> {
    Flag::new("repeats", "R", repeats, "How many graphs each point is averaged over").placed(Placing::Shared)
}

fn temperatures_flag(temperatures: &mut Vec<f64>) -> Flag<'_> {
    Flag::new("temperatures", "T", temperatures, "The temperatures, with commas between them").also(&["temperature"])
}

fn preset_flag(preset: &mut Preset) -> Flag<'_> {
    Flag::new("preset", "PRESET", preset, "How much work each embedding does")
}

fn gammas_flag(gammas: &mut Vec<f64>) -> Flag<'_> {
    Flag::new("gammas", "G", gammas, "The values of gamma, with commas between them").also(&["gamma"])
}

fn amplitudes_flag(amplitudes: &mut Vec<f64>) -> Flag<'_> {
    let help = "The amplitudes in radians, with commas between them; each angle moves by up to half of one";
    Flag::new("amplitudes", "A", amplitudes, help)
}
