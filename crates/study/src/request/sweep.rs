//! `sweep`: one experiment, with its table and its plots.

use std::path::{Path, PathBuf};

use hyperlens_engine::evaluate::Metric;
use hyperlens_engine::evaluate::sweep::{GridCell, GridSweep};
use hyperlens_graph::flag::{Flag, Placing};
use hyperlens_graph::{Error, Result, flag_named, message};
use hyperlens_scene::result_charts::Explained;

use super::destination::{Outputs, Plots};
use super::{Experiment, Findings, Request};
use crate::export::Export;
use crate::listener::Listener;
use crate::write::{Output, TABLE_EXTENSIONS, read_rows};

#[derive(Debug, Clone, PartialEq, Default)]
pub struct Sweep {
    pub experiment: Experiment,
    pub output: Option<PathBuf>,
    pub plots: Plots,
    /// Whether a grid replaces its table instead of resuming from it.
    pub restart: bool,
}

impl Request for Sweep {
    const NAME: &str = "sweep";

    fn command(&self) -> Vec<&'static str> {
        vec![Self::NAME, self.experiment.name()]
    }

    fn blank(&self) -> Self {
        Self { experiment: Experiment::named(self.experiment.name()).unwrap_or_default(), ..Self::default() }
    }

    fn flags(&mut self) -> Vec<Flag<'_>> {
        let Self { experiment, output, plots, restart } = self;
        let resumes = matches!(experiment, Experiment::Grid(_));
        let mut flags = experiment.flags();
        flags.extend(resumes.then(|| Flag::switch("restart", restart, "Replace OUT instead of going on from it")));
        let help = "Where the table goes: .csv, .tsv or .json [default: standard output]";
        flags.push(Flag::output(output, help).placed(Placing::Shared));
        flags.extend(plots.flags());
        flags
    }
}

impl Sweep {
    pub fn carry_out(&self, listener: &dyn Listener) -> Result<()> {
        self.answer(&self.checked_output()?, listener).map(drop)
    }

    pub fn checked_output(&self) -> Result<Output<'static>> {
        let inputs = self.experiment.input().into_iter().flat_map(|input| input.source.files());
        Outputs::sparing(inputs).take(self.output.as_deref(), TABLE_EXTENSIONS)
    }

    /// Runs the experiment, and writes its table to `output`. Returns that table too.
    pub fn answer(&self, output: &Output, listener: &dyn Listener) -> Result<Export> {
        let (experiment, input) = (&self.experiment, self.experiment.input());
        self.plots.check()?;
        let opened = input.map(|input| input.read(listener)).transpose()?;
        if input.is_some_and(|input| input.imports_map()) {
            let cause = "the coordinates have seen the links that this experiment hides";
            listener.warn(message![flag_named("coords"), " is not used: {cause}."]);
        }
        // A pipe or a device can take the table only once, at the end.
        let file =
            self.output.as_deref().filter(|path| !output.is_standard_output() && (path.is_file() || !path.exists()));
        let (finished, saves_as_it_goes) = match (experiment, file) {
            (Experiment::Grid(grid), Some(file)) if !self.restart => (saved_cells(grid, file, listener)?, true),
            _ => (Vec::new(), self.restart && file.is_some()),
        };
        let write = |findings: &Findings| Export::Rows(experiment.table(findings)).write(output, listener);
        let mut save = |findings: &Findings| {
            // The next cell tries again, and the last write decides whether the command fails.
            if saves_as_it_goes && let Err(error) = write(findings) {
                listener.warn(error.message());
            }
        };
        let findings = experiment.run(opened.as_deref(), &finished, &mut save, listener)?;
        if let Experiment::Missing(sweep, _) = experiment {
            let has_no_result = |share: &&f64| findings.missing.iter().all(|point| point.missing != **share);
            for share in sweep.shares.iter().filter(has_no_result) {
                listener
                    .warn(format!("With a share of {share} missing, too little of the network is left to measure."));
            }
        }
        listener.make_room();
        // The table is the costly result, so it is written even if a plot cannot be.
        let plotted = self.plots.write(|| self.all_charts(&findings), listener);
        write(&findings).and(plotted).map(|()| Export::Rows(experiment.table(&findings)))
    }

    fn all_charts(&self, findings: &Findings) -> Vec<Explained> {
        let charts = |metric, nonlocal| self.experiment.charts(findings, metric, nonlocal);
        let Experiment::Grid(_) = self.experiment else { return charts(Metric::Aupr, false) };
        Metric::ALL.into_iter().flat_map(|metric| [charts(metric, false), charts(metric, true)]).flatten().collect()
    }
}

/// The finished cells in `file`, if it exists. Fails if it holds anything else, so that it is not overwritten.
fn saved_cells(grid: &GridSweep, file: &Path, listener: &dyn Listener) -> Result<Vec<GridCell>> {
    if !file.metadata().is_ok_and(|found| found.len() > 0) {
        return Ok(Vec::new());
    }
    let cells = grid.cells_of(&read_rows(file).unwrap_or_default()).map_err(|cause| {
        let remedy = message!["choose another file, or replace it with ", flag_named("restart")];
        Error::input(file.display().to_string(), None, message![cause; remedy], false)
    })?;
    listener.note(format!("going on from {}; cells finished there: {}", file.display(), cells.len()));
    Ok(cells)
}
