//! About how much memory each stage of a prediction takes, so that work which cannot fit is refused before it starts.
//!
//! The figures are fitted to the peaks of sparse and of dense networks, with some to spare.

use hyperlens_graph::{Graph, LAST_RESORT, Result, fits_in_memory, grouped, memory_in_words, require_memory};

use super::Analysis;
use super::blend::{BlendModel, NodeFeatures, StructureScorer, detail};
use super::groundwork::Stage;
use super::methods::{Family, Method};
use crate::embed::{self, Samples};
use crate::model::Preset;

/// One row of a list, on its way from the ranking to a table.
pub(super) const BYTES_PER_ROW: f64 = 260.0;
/// The methods to suggest where one does not fit, the most accurate first.
const LEANER: [Method; 4] = [Method::Structure, Method::Posterior, Method::Distance, Method::Ra];

/// The bytes that a stage leaves behind, and those that it takes on top while it runs.
#[derive(Debug, Clone, Copy, Default)]
struct Footprint {
    kept: f64,
    working: f64,
}

/// The peak of stages that run one after another.
fn peak(stages: impl IntoIterator<Item = Footprint>) -> f64 {
    let add =
        |(kept, peak): (f64, f64), stage: Footprint| (kept + stage.kept, peak.max(kept + stage.kept + stage.working));
    stages.into_iter().fold((0.0, 0.0), add).1
}

fn bytes(graph: &Graph, per_node: f64, per_link: f64) -> f64 {
    per_node * graph.node_count() as f64 + per_link * graph.link_count() as f64
}

/// How many of directions, weights and times the links have. Each has features of its own.
fn channels(graph: &Graph) -> f64 {
    [graph.is_directed(), graph.is_weighted(), graph.is_dated()].into_iter().map(f64::from).sum()
}

impl Analysis {
    fn map_footprint(&self) -> Footprint {
        let graph = self.network().graph();
        let working = if self.needs_embedding() { embed::bytes_to_embed(graph, self.settings()) } else { 0.0 };
        Footprint { kept: bytes(graph, 40.0, 8.0), working }
    }

    fn samples_footprint(&self, with_roles: bool, threads: usize) -> Footprint {
        if self.cache.get::<Samples>().is_some() && !with_roles {
            return Footprint::default();
        }
        let [kept, working] = embed::bytes_to_sample(self.network().graph(), self.settings(), with_roles, threads);
        Footprint { kept, working }
    }

    /// What the features of one graph take, be it a fold or the whole network.
    fn features_footprint(&self, threads: usize) -> Footprint {
        let (network, graph) = (self.network(), self.network().graph());
        let (detail, survey) = (detail(graph) as f64, self.cache.survey());
        let facts = if survey.used().next().is_some() { 1000.0 + 20.0 * survey.compared.len() as f64 } else { 0.0 };
        let kinds =
            network.kinds.as_ref().map_or(0.0, |kinds| 100.0 * kinds.rows().len() as f64 + bytes(graph, 300.0, 0.0));
        let per_channel = bytes(graph, 40.0 + 4.0 * detail + 30.0 * threads as f64, 50.0);
        let of_links =
            if self.cache.get::<NodeFeatures>().is_some() { 0.0 } else { bytes(graph, 70.0 + 20.0 * detail, 8.0) };
        let kept = of_links + bytes(graph, facts + 24.0 * threads as f64, 0.0) + channels(graph) * per_channel + kinds;
        Footprint { kept, working: bytes(graph, 40.0, 0.0) }
    }

    /// Learning describes one fold at a time, and keeps its examples.
    fn learning_footprint(&self, threads: usize) -> Footprint {
        let (graph, Footprint { kept, working }) = (self.network().graph(), self.features_footprint(threads));
        let width = 1.0 + 0.7 * channels(graph) + f64::from(self.network().kinds.is_some());
        let examples = width * if self.settings().preset == Preset::Thorough { 200e6 } else { 50e6 };
        let fold = bytes(graph, 40.0 + 45.0 * threads as f64, 20.0);
        Footprint { kept, working: working + fold + f64::min(examples, 1e4 * graph.link_count() as f64) }
    }

    /// The stages of fitting `method`.
    fn fitting_footprints(&self, method: Method, threads: usize) -> Vec<Footprint> {
        let graph = self.network().graph();
        let is_trained = self.cache.get::<BlendModel>().is_some();
        let structure = || match (self.cache.get::<StructureScorer>(), is_trained) {
            (Some(_), _) => Footprint::default(),
            (None, true) => self.features_footprint(threads),
            (None, false) => self.learning_footprint(threads),
        };
        let mut stages = vec![Footprint { kept: bytes(graph, 30.0, 0.0), working: 0.0 }];
        stages.extend(method.is_geometric().then(|| self.map_footprint()));
        stages.extend(method.is_trained().then(structure));
        match method.family() {
            Family::Geometric(Stage::Samples) => stages.push(self.samples_footprint(true, threads)),
            Family::Geometric(Stage::BlendModel) if !is_trained => {
                let Footprint { kept, working } = self.samples_footprint(false, threads);
                // The folds that are weighed have chains of their own.
                stages.push(Footprint { kept, working: working + bytes(graph, 80.0, 16.0) });
            }
            Family::Global => stages.push(Footprint { kept: 0.0, working: (method.definition().bytes)(graph) }),
            _ => {}
        }
        stages
    }

    /// The memory that is still needed to fit `method` and to list `rows` pairs.
    fn bytes_to_predict(&self, method: Method, rows: u64, threads: usize) -> f64 {
        let graph = self.network().graph();
        let mut stages =
            if self.fitted(method).is_some() { Vec::new() } else { self.fitting_footprints(method, threads) };
        let finders = if method.is_geometric() || method.is_trained() { 130.0 } else { 20.0 };
        stages.push(Footprint {
            kept: BYTES_PER_ROW * rows as f64,
            working: bytes(graph, finders + 45.0 * threads as f64, 0.0),
        });
        peak(stages)
    }

    /// Fails unless there is memory to fit `method` and to list `rows` pairs. The error says what would fit.
    #[doc(hidden)]
    pub fn require_memory_for(&self, method: Method, rows: u64) -> Result<()> {
        let threads = rayon::current_num_threads();
        let remedy = || {
            let fits = |method, rows, threads| {
                Some(self.bytes_to_predict(method, rows, threads))
                    .filter(|&bytes| fits_in_memory(bytes))
                    .map(memory_in_words)
            };
            let tenths = std::iter::successors(Some(rows / 10), |rows| Some(rows / 10)).take_while(|&rows| rows > 0);
            let shorter = tenths.filter_map(|rows| {
                Some(format!("a list of {} pairs ({})", grouped(rows as usize), fits(method, rows, threads)?))
            });
            let slower = fits(method, rows, 1).map(|bytes| format!("one thread ({bytes})"));
            let leaner = LEANER
                .into_iter()
                .find_map(|method| Some(format!("the method {method} ({})", fits(method, rows, threads)?)));
            match Vec::from_iter(shorter.take(1).chain(slower).chain(leaner)) {
                ways if ways.is_empty() => LAST_RESORT.into(),
                ways => format!("{} would fit", ways.join(" or ")),
            }
        };
        require_memory(self.bytes_to_predict(method, rows, threads), &format!("{method} on this network"), remedy)
    }

    /// Doubting takes a blend, and then the features and two chains of one fold at a time.
    pub(super) fn require_memory_to_doubt(&self) -> Result<()> {
        let (graph, threads) = (self.network().graph(), rayon::current_num_threads());
        let fold = bytes(graph, 70.0 + 20.0 * detail(graph) as f64, 80.0);
        require_memory(self.bytes_to_predict(Method::Blend, 0, threads) + fold, "doubting these links", || LAST_RESORT)
    }
}
