//! One comparison of methods, with its results as they arrive.

use std::sync::Arc;

use hyperlens_engine::evaluate::{Evaluation, Summary, summarise};
use hyperlens_engine::predict::{Analysis, Method};
use hyperlens_graph::{Link, NodeId, Part, Result};
use hyperlens_scene::disk::{Atlas, Positions};
use hyperlens_study::{Comparison, ComparisonStep, Opened};

use crate::app::services::Services;
use crate::app::task::{Reporter, Task};
use crate::app::wording::{OnWarning, worded};

/// The links that the first repeat kept, with their map, and the links that it hid.
pub(in crate::app) struct FirstSplit {
    pub analysis: Arc<Analysis>,
    pub atlas: Arc<Atlas>,
    pub positions: Arc<Positions>,
    /// The hidden links in ascending order, each with its lower end first.
    pub hidden: Arc<Vec<Link>>,
    /// The nodes whose links are all hidden, if whole nodes are.
    pub new: Vec<NodeId>,
    /// A sentence on when the hidden links arrived, if the latest ones were hidden.
    pub period: Option<String>,
}

pub(in crate::app) enum News {
    FirstSplit(FirstSplit),
    NextRepeat,
    Evaluated(Arc<Evaluation>),
    Warning(String),
    Finished,
}

pub(in crate::app) struct EvaluationRun {
    pub comparison: Comparison,
    pub opened: Arc<Opened>,
    pub task: Task<News>,
    pub first_split: Option<FirstSplit>,
    /// The evaluations of each repeat that has begun, in the order of the methods.
    repeats: Vec<Vec<Arc<Evaluation>>>,
    /// The summaries of [`EvaluationRun::finished_part`].
    pub summaries: Vec<Summary>,
    pub warnings: Vec<String>,
    pub is_finished: bool,
}

impl EvaluationRun {
    pub fn start(services: &mut Services, comparison: Comparison, opened: Arc<Opened>) -> Self {
        let (mut task, asked) = (Task::default(), (comparison.clone(), opened.clone()));
        task.start(services, move |reporter| run(&asked.0, &asked.1, reporter));
        let (repeats, summaries, warnings) = Default::default();
        Self { comparison, opened, task, first_split: None, repeats, summaries, warnings, is_finished: false }
    }

    pub fn poll(&mut self, services: &mut Services) {
        for news in self.task.poll(services) {
            match news {
                News::FirstSplit(split) => self.first_split = Some(split),
                News::NextRepeat => self.repeats.push(Vec::new()),
                News::Evaluated(evaluation) => self.add(evaluation),
                News::Warning(warning) => self.warnings.push(warning),
                News::Finished => self.is_finished = true,
            }
        }
    }

    fn add(&mut self, evaluation: Arc<Evaluation>) {
        let Some(repeat) = self.repeats.last_mut() else { return };
        repeat.push(evaluation);
        repeat.sort_by_key(|one| self.comparison.place_of(one.method));
        self.summaries = self.finished_part().map(|(_, evaluations)| summarise(&evaluations)).unwrap_or_default();
    }

    /// The repeat that the curves and the disk show.
    pub fn first_repeat(&self) -> &[Arc<Evaluation>] {
        self.repeats.first().map_or(&[], Vec::as_slice)
    }

    /// The complete repeats so far, and the comparison that would give exactly those.
    pub fn finished_part(&self) -> Option<(Comparison, Vec<Arc<Evaluation>>)> {
        let methods: Vec<Method> = self.first_repeat().iter().map(|evaluation| evaluation.method).collect();
        let repeats = self.repeats.iter().take_while(|repeat| repeat.len() == methods.len()).count();
        let evaluations = self.repeats[..repeats].concat();
        (!methods.is_empty()).then(|| (Comparison { methods, repeats, ..self.comparison.clone() }, evaluations))
    }

    /// The result of `method`, or else of the first method that has one.
    pub fn evaluation_or_first(&self, method: Method) -> Option<&Arc<Evaluation>> {
        self.first_repeat().iter().find(|one| one.method == method).or(self.first_repeat().first())
    }
}

fn run(comparison: &Comparison, opened: &Arc<Opened>, reporter: &Reporter<News>) -> Result<News> {
    let warn = |warning: String| reporter.send(News::Warning(warning));
    let mut watch = |step: ComparisonStep| {
        match step {
            ComparisonStep::Split { repeat: 0, split, analysis } => {
                let map = analysis.map(&Part::named(reporter, "Embedding the links that are kept", 0.0, 0.0))?;
                let atlas = Atlas::new(split.train.clone(), Vec::new(), None);
                let (positions, hidden) =
                    (Positions::finished(&map.points, None, None), Arc::new(split.hidden.clone()));
                let (analysis, new, period) = (analysis.clone(), split.new.clone(), split.period());
                reporter.send(News::FirstSplit(FirstSplit { analysis, atlas, positions, hidden, new, period }));
                reporter.send(News::NextRepeat);
            }
            ComparisonStep::Split { .. } => reporter.send(News::NextRepeat),
            ComparisonStep::Refused(method, error) => {
                warn(format!("{method} is left out: {}", worded(&error.message())))
            }
            ComparisonStep::Evaluated(evaluation) => reporter.send(News::Evaluated(evaluation.clone())),
        }
        Ok(())
    };
    comparison.run(opened, &mut watch, &OnWarning(reporter, &warn)).map(|_| News::Finished)
}
