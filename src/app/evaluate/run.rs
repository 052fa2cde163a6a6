//! One comparison of methods, with its results as they arrive.

use std::sync::Arc;

use hyperlens_engine::evaluate::{Evaluation, Summary, summarise};
use hyperlens_engine::predict::{Analysis, Method};
use hyperlens_graph::{Error, Link, Message, Part, Progress, Result};
use hyperlens_scene::disk::{Atlas, Positions};
use hyperlens_study::{Comparison, ComparisonStep, Listener, Opened, Severity};

use crate::app::services::Services;
use crate::app::task::{Reporter, Task};
use crate::app::wording::worded;

/// The links that the first repeat kept, with their map, and the links that it hid.
pub(in crate::app) struct Mapped {
    pub analysis: Arc<Analysis>,
    pub atlas: Arc<Atlas>,
    pub positions: Arc<Positions>,
    /// Lower end first, ascending.
    pub hidden: Arc<Vec<Link>>,
    /// When they came, if they are the latest.
    pub period: Option<String>,
}

pub(in crate::app) enum News {
    Mapped(Mapped),
    NextRepeat,
    Evaluated(Arc<Evaluation>),
    Warning(String),
    Refused(Method, Error),
    Finished,
}

pub(in crate::app) struct EvaluationRun {
    pub comparison: Comparison,
    pub opened: Arc<Opened>,
    pub task: Task<News>,
    pub mapped: Option<Mapped>,
    /// For each repeat that has begun, in the order of the methods.
    repeats: Vec<Vec<Arc<Evaluation>>>,
    /// Of [`EvaluationRun::finished_part`].
    pub summaries: Vec<Summary>,
    pub warnings: Vec<String>,
    pub is_finished: bool,
}

impl EvaluationRun {
    pub fn start(services: &mut Services, comparison: Comparison, opened: Arc<Opened>) -> Self {
        let (mut task, asked) = (Task::default(), (comparison.clone(), opened.clone()));
        task.start(services, move |reporter| run(&asked.0, &asked.1, reporter));
        let (repeats, summaries, warnings) = Default::default();
        Self { comparison, opened, task, mapped: None, repeats, summaries, warnings, is_finished: false }
    }

    pub fn poll(&mut self, services: &mut Services) {
        for news in self.task.poll(services) {
            match news {
                News::Mapped(mapped) => self.mapped = Some(mapped),
                News::NextRepeat => self.repeats.push(Vec::new()),
                News::Evaluated(evaluation) => self.add(evaluation),
                News::Warning(warning) => self.warnings.push(warning),
                News::Refused(method, error) => self.warnings.push(format!("{method} is left out: {error}")),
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

    /// The curves and the disk show this one.
    pub fn first_repeat(&self) -> &[Arc<Evaluation>] {
        self.repeats.first().map_or(&[], Vec::as_slice)
    }

    /// The whole repeats so far, and the comparison that gives just those.
    pub fn finished_part(&self) -> Option<(Comparison, Vec<Arc<Evaluation>>)> {
        let methods: Vec<Method> = self.first_repeat().iter().map(|evaluation| evaluation.method).collect();
        let repeats = self.repeats.iter().take_while(|repeat| repeat.len() == methods.len()).count();
        let evaluations = self.repeats[..repeats].concat();
        (!methods.is_empty()).then(|| (Comparison { methods, repeats, ..self.comparison.clone() }, evaluations))
    }

    /// The result of `method`, or else of the first method that has one.
    pub fn evaluation_near(&self, method: Method) -> Option<&Arc<Evaluation>> {
        self.first_repeat().iter().find(|one| one.method == method).or(self.first_repeat().first())
    }
}

/// Passes warnings on as news.
struct Warner<'a>(&'a Reporter<News>);

impl Progress for Warner<'_> {
    fn report(&self, stage: &str, fraction: f64) {
        self.0.report(stage, fraction);
    }

    fn should_stop(&self) -> bool {
        self.0.should_stop()
    }
}

impl Listener for Warner<'_> {
    fn hear(&self, severity: Severity, message: Message) {
        if severity == Severity::Warning {
            self.0.send(News::Warning(worded(&message)));
        }
    }
}

fn run(comparison: &Comparison, opened: &Arc<Opened>, reporter: &Reporter<News>) -> Result<News> {
    let mut watch = |step: ComparisonStep| {
        match step {
            ComparisonStep::Split { repeat: 0, split, analysis } => {
                let map = analysis.map(&Part::named(reporter, "Embedding the links that are kept", 0.0, 0.0))?;
                let atlas = Atlas::new(split.train.clone(), Vec::new(), None);
                let (positions, hidden) = (Positions::complete(&map.points), Arc::new(split.hidden.clone()));
                reporter.send(News::Mapped(Mapped {
                    analysis: analysis.clone(),
                    atlas,
                    positions,
                    hidden,
                    period: split.period(),
                }));
                reporter.send(News::NextRepeat);
            }
            ComparisonStep::Split { .. } => reporter.send(News::NextRepeat),
            ComparisonStep::Refused(method, error) => reporter.send(News::Refused(method, error)),
            ComparisonStep::Evaluated(evaluation) => reporter.send(News::Evaluated(evaluation.clone())),
        }
        Ok(())
    };
    comparison.run(opened, &mut watch, &Warner(reporter)).map(|_| News::Finished)
}
