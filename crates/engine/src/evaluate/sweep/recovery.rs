//! How well the embedder finds the parameters and coordinates that an RHG was drawn from.

use hyperlens_graph::{Components, Graph, Part, Point, Progress, Result, require};

use super::{Cell, Ensemble, Table, nth_part, over_repeats, repeat_seed};
use crate::embed::embed;
use crate::evaluate::Spread;
use crate::model::generator::{RhgSettings, generate};
use crate::model::recovery::Recovery;
use crate::model::{Map, Settings};

type Measure = (&'static str, fn(&Recovered) -> f64);

const MEASURES: [Measure; 4] = [
    ("inferred_gamma", |one| one.map.model.gamma),
    ("inferred_temperature", |one| one.map.model.temperature),
    ("rank_correlation", |one| one.recovery.rank_correlation),
    ("median_angle_error", |one| one.recovery.median_angle_error),
];

/// An inferred map beside the truth.
#[derive(Debug, Clone)]
pub struct Recovered {
    pub truth: Vec<Point>,
    pub map: Map,
    pub recovery: Recovery,
}

impl Recovered {
    /// The embedder gets only the links, q and the seed. `graph` should be connected, since
    /// nothing says where other components lie.
    pub fn new(graph: &Graph, truth: Vec<Point>, rhg: &RhgSettings, progress: &dyn Progress) -> Result<Self> {
        require(graph.link_count() > 0, || "the graph has no seen link to embed; raise q or the mean degree")?;
        let map = embed(graph, &Settings { q: rhg.q, seed: rhg.seed, ..Settings::default() }, progress)?;
        Ok(Self { recovery: Recovery::new(&truth, &map.points), truth, map })
    }
}

/// Embeds the largest component of RHGs at each gamma and T.
#[derive(Debug, Clone, PartialEq)]
pub struct RecoverySweep {
    pub ensemble: Ensemble,
    pub gammas: Vec<f64>,
    pub temperatures: Vec<f64>,
}

impl Default for RecoverySweep {
    fn default() -> Self {
        let ensemble = Ensemble::default();
        Self { ensemble, gammas: vec![ensemble.rhg.gamma], temperatures: vec![ensemble.rhg.temperature] }
    }
}

impl RecoverySweep {
    /// One row for each gamma and T, and the first graph in full.
    pub fn run(&self, progress: &dyn Progress) -> Result<(Table, Option<Recovered>)> {
        self.ensemble.check_graphs(&self.gammas, &self.temperatures)?;
        let (mut table, mut first) = (Table::new(&["gamma", "temperature"], []), None);
        table.columns.extend(MEASURES.iter().flat_map(|(name, _)| [name.to_string(), format!("{name}_spread")]));
        for &gamma in &self.gammas {
            for &temperature in &self.temperatures {
                let stage = format!("Embedding at gamma = {gamma}, T = {temperature}");
                let part = nth_part(progress, &stage, table.rows.len(), self.gammas.len() * self.temperatures.len());
                let repeats = self.cell(RhgSettings { gamma, temperature, ..self.ensemble.rhg }, &part)?;
                let spreads = MEASURES.iter().filter_map(|(_, measure)| Spread::of(repeats.iter().map(measure)));
                let values = spreads.flat_map(|spread| [spread.mean, spread.deviation]);
                table.rows.push([gamma, temperature].into_iter().chain(values).map(Cell::from).collect());
                first = first.or(repeats.into_iter().next());
            }
        }
        Ok((table, first))
    }

    fn cell(&self, settings: RhgSettings, progress: &dyn Progress) -> Result<Vec<Recovered>> {
        over_repeats(self.ensemble.repeats, progress, |repeat, progress| {
            let settings = RhgSettings { seed: repeat_seed(settings.seed, repeat), ..settings };
            let rhg = generate(&settings, &Part::new(progress, 0.0, 0.1))?;
            let kept = Components::new(&rhg.seen).largest();
            let truth = kept.iter().map(|&node| rhg.map.points[node as usize]).collect();
            Recovered::new(&rhg.seen.subgraph(&kept), truth, &settings, &Part::new(progress, 0.1, 1.0))
        })
    }
}
