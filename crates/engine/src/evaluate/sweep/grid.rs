//! Two methods over a grid of gamma and T, with coordinates inferred from the largest component of the seen links.

use hyperlens_graph::{Error, Network, Part, Progress, Result, require};

use super::table::{METRIC_COLUMNS, metric_cells, metrics_from_cells};
use super::{Cell, Ensemble, Table, nth_part, over_repeats, repeat_seed};
use crate::evaluate::{Accuracy, Metric, Metrics, Split, Spread, evaluate};
use crate::model::generator::{RhgSettings, generate};
use crate::model::{Preset, Settings};
use crate::predict::Method;

const PLACE_COLUMNS: [&str; 4] = ["gamma", "temperature", "links", "method"];
const SETTING_COLUMNS: [&str; 6] = ["nodes", "degree", "q", "preset", "seed", "repeats"];

/// One finished cell. Each triple is the first method, the second, and the first minus the second.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct GridCell {
    pub gamma: f64,
    pub temperature: f64,
    pub all: [Metrics; 3],
    /// The results over those repeats that hid a link with no common neighbour.
    pub nonlocal: Option<[Metrics; 3]>,
}

/// Compares two methods at each gamma and T. The embedder is told q, and finds gamma and T itself.
#[derive(Debug, Clone, PartialEq)]
pub struct GridSweep {
    pub ensemble: Ensemble,
    pub gammas: Vec<f64>,
    pub temperatures: Vec<f64>,
    pub methods: [Method; 2],
    pub preset: Preset,
}

impl Default for GridSweep {
    fn default() -> Self {
        Self {
            ensemble: Ensemble::default(),
            gammas: vec![2.1, 2.3, 2.5, 2.7, 2.9],
            temperatures: vec![0.1, 0.3, 0.5, 0.7, 0.9],
            methods: [Method::Distance, Method::Ra],
            preset: Preset::Default,
        }
    }
}

impl GridSweep {
    /// Computes the cells that are not among `finished`. A cell does not depend on the others or on their order.
    pub fn run(&self, finished: &[GridCell], emit: &mut dyn FnMut(GridCell), progress: &dyn Progress) -> Result<()> {
        self.ensemble.check(&self.gammas, &self.temperatures)?;
        require(self.methods[0] != self.methods[1], || "a grid compares two methods; choose different ones")?;
        let mut places: Vec<(f64, f64)> = Vec::new();
        for place in self.gammas.iter().flat_map(|&gamma| self.temperatures.iter().map(move |&t| (gamma, t))) {
            if !places.contains(&place) && !finished.iter().any(|cell| (cell.gamma, cell.temperature) == place) {
                places.push(place);
            }
        }
        for (number, &(gamma, temperature)) in places.iter().enumerate() {
            let stage = format!("Cell {} of {}: gamma = {gamma}, T = {temperature}", number + 1, places.len());
            emit(self.cell(gamma, temperature, &nth_part(progress, &stage, number, places.len()))?);
        }
        Ok(())
    }

    fn cell(&self, gamma: f64, temperature: f64, progress: &dyn Progress) -> Result<GridCell> {
        let Ensemble { rhg: base, repeats } = self.ensemble;
        let pairs = over_repeats(repeats, progress, |repeat, progress| {
            let seed = repeat_seed(base.seed, repeat);
            let rhg =
                generate(&RhgSettings { gamma, temperature, q: 1.0, seed, ..base }, &Part::new(progress, 0.0, 0.0))?;
            let split = Split::random(&Network::numbered(rhg.seen), base.q, seed)?;
            let analysis = split.analysis(&Settings { preset: self.preset, seed, ..Settings::default() })?;
            self.methods.iter().try_for_each(|&method| analysis.check_size(method))?;
            let accuracy = |method, from| {
                let evaluation = evaluate(&analysis, &split.hidden, method, &Part::new(progress, from, from + 0.5))?;
                Ok::<_, Error>((evaluation.all, evaluation.nonlocal))
            };
            Ok((accuracy(self.methods[0], 0.0)?, accuracy(self.methods[1], 0.5)?))
        })?;
        let all = compared(pairs.iter().map(|(first, second)| (&first.0, &second.0)).collect());
        let nonlocal = pairs.iter().filter_map(|(first, second)| first.1.as_ref().zip(second.1.as_ref()));
        let all = all.ok_or_else(|| Error::Invalid("there must be at least one repeat".into()))?;
        Ok(GridCell { gamma, temperature, all, nonlocal: compared(nonlocal.collect()) })
    }

    /// The names of the three results of a cell.
    pub fn series(&self) -> [String; 3] {
        let [first, second] = self.methods;
        [first.to_string(), second.to_string(), format!("{first} minus {second}")]
    }

    /// What cells must share to belong to one grid, besides the methods.
    fn setting_cells(&self) -> Vec<Cell> {
        let Ensemble { rhg, repeats } = self.ensemble;
        let preset = self.preset.name();
        vec![rhg.nodes.into(), rhg.mean_degree.into(), rhg.q.into(), preset.into(), rhg.seed.into(), repeats.into()]
    }

    /// Up to six rows for each cell, by gamma and T. They hold the settings too, so that a grid can be resumed.
    pub fn table(&self, cells: &[GridCell]) -> Table {
        let mut cells = cells.to_vec();
        cells.sort_by(|a, b| a.gamma.total_cmp(&b.gamma).then(a.temperature.total_cmp(&b.temperature)));
        let mut rows = Vec::new();
        for cell in cells {
            for (links, results) in [("all", Some(cell.all)), ("nonlocal", cell.nonlocal)] {
                for (series, metrics) in self.series().into_iter().zip(results.into_iter().flatten()) {
                    let place = vec![cell.gamma.into(), cell.temperature.into(), links.into(), series.into()];
                    rows.push([place, metric_cells(&metrics), self.setting_cells()].concat());
                }
            }
        }
        Table::new(&[&PLACE_COLUMNS[..], &METRIC_COLUMNS, &SETTING_COLUMNS].concat(), rows)
    }

    /// The cells of a table that [`GridSweep::table`] made, or why they do not belong to this grid.
    pub fn cells_of(&self, table: &Table) -> std::result::Result<Vec<GridCell>, String> {
        let columns = self.table(&[]).columns;
        if table.columns != columns || table.rows.iter().any(|row| row.len() != columns.len()) {
            return Err("it does not hold a grid".into());
        }
        let (series, settings) = (self.series(), self.setting_cells());
        for row in &table.rows {
            if !series.iter().any(|name| row[3] == *name) {
                return Err(format!("it was made with the method {}, not {}", row[3], series[2]));
            }
            let found = &row[columns.len() - settings.len()..];
            if let Some(at) = (0..settings.len()).find(|&at| found[at] != settings[at]) {
                return Err(format!("it was made with {} {}, not {}", SETTING_COLUMNS[at], found[at], settings[at]));
            }
        }
        let cell = |rows: &[Vec<Cell>]| {
            let results = |links: &str| {
                let find = |name: &String| rows.iter().find(|row| row[2] == links && row[3] == *name);
                let [first, second, difference] =
                    series.each_ref().map(|name| metrics_from_cells(&find(name)?[PLACE_COLUMNS.len()..]));
                Some([first?, second?, difference?])
            };
            let (gamma, temperature) = (rows[0][0].as_f64()?, rows[0][1].as_f64()?);
            let nonlocal = results("nonlocal");
            let whole = rows.len() == if nonlocal.is_some() { 6 } else { 3 };
            whole.then_some(GridCell { gamma, temperature, all: results("all")?, nonlocal })
        };
        // A cell with a row missing or damaged is computed again.
        Ok(table.rows.chunk_by(|a, b| a[..2] == b[..2]).filter_map(cell).collect())
    }
}

/// The difference is taken graph by graph, so its spread is that of a paired comparison.
fn compared(pairs: Vec<(&Accuracy, &Accuracy)>) -> Option<[Metrics; 3]> {
    let lead = |metric: Metric| Spread::of(pairs.iter().map(|pair| metric.of_one(pair.0) - metric.of_one(pair.1)));
    let difference = Metrics::from_fn(lead)?;
    Some([Metrics::of(pairs.iter().map(|pair| pair.0))?, Metrics::of(pairs.iter().map(|pair| pair.1))?, difference])
}

#[cfg(test)]
mod tests {
    use std::sync::atomic::{AtomicBool, Ordering};

    use hyperlens_graph::Silent;

    use super::*;
    use crate::evaluate::sweep::small;

    struct Switch(AtomicBool);

    impl Progress for Switch {
        fn should_stop(&self) -> bool {
            self.0.load(Ordering::Relaxed)
        }
    }

    #[test]
    fn a_stopped_grid_goes_on_from_its_table_to_the_same_result() {
        let (gammas, temperatures) = (vec![2.4, 2.8], vec![0.3]);
        let grid =
            GridSweep { ensemble: small(250, 2), gammas, temperatures, preset: Preset::Fast, ..Default::default() };
        let mut whole = Vec::new();
        grid.run(&[], &mut |cell| whole.push(cell), &Silent).unwrap();
        let [distance, ra, difference] = whole[0].nonlocal.unwrap().map(|metrics| metrics.auc.mean);
        assert!(distance > 0.75 && ra == 0.5 && (difference - distance + ra).abs() < 1e-12);

        let (switch, mut cells) = (Switch(AtomicBool::new(false)), Vec::new());
        let mut stop_after_one = |cell| {
            cells.push(cell);
            switch.0.store(true, Ordering::Relaxed);
        };
        assert_eq!(grid.run(&[], &mut stop_after_one, &switch), Err(Error::Cancelled));
        let finished = grid.cells_of(&grid.table(&cells)).unwrap();
        assert_eq!(finished, whole[..1]);
        grid.run(&finished, &mut |cell| cells.push(cell), &Silent).unwrap();
        assert_eq!(cells, whole);

        let mut cut_short = grid.table(&whole);
        cut_short.rows.pop();
        assert_eq!(grid.cells_of(&cut_short).unwrap(), whole[..1]);
        let other = GridSweep { ensemble: small(300, 2), ..grid.clone() };
        assert_eq!(other.cells_of(&cut_short).unwrap_err(), "it was made with nodes 250, not 300");
    }
}
