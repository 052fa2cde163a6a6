//! One experiment in the Lab: what its controls say, and what its last run has found.

use hyperlens_engine::evaluate::Metric;
use hyperlens_study::{CommandLine, Experiment, Export, Findings, Sweep};

use crate::app::export::PendingExport;
use crate::app::map::Document;
use crate::app::methods::workable;
use crate::app::services::Services;
use crate::app::task::Task;

#[derive(Debug, Clone, PartialEq)]
pub(in crate::app) struct ExperimentChoices {
    /// The experiment as the controls have it. On the open network, its input holds only the settings that
    /// differ from the Map's.
    pub draft: Experiment,
    /// Which part of the results the user is looking at, where a chart cannot show them all.
    pub metric: Metric,
    pub nonlocal: bool,
}

pub(super) enum News {
    Grown(Box<Findings>),
    Finished,
}

pub(super) struct ExperimentRun {
    pub choices: ExperimentChoices,
    /// The experiment that produced `findings`.
    pub ran: Option<Experiment>,
    pub findings: Option<Findings>,
    pub task: Task<News>,
    pub is_finished: bool,
}

impl ExperimentRun {
    pub fn new(draft: Experiment) -> Self {
        let choices = ExperimentChoices { draft, metric: Metric::Aupr, nonlocal: false };
        Self { choices, ran: None, findings: None, task: Task::default(), is_finished: false }
    }

    /// What the controls now ask for.
    pub fn wanted(&self, document: Option<&Document>) -> Experiment {
        let mut wanted = self.choices.draft.clone();
        if let (Experiment::MapNoise(_, input), Some(document)) = (&mut wanted, document) {
            let settings = document.settings_for_hiding_links();
            **input = document.input_for_hiding_links(input.settings.over(settings).unwrap_or(settings));
        }
        if let (true, Experiment::Missing(sweep, input), Some(document)) =
            (wanted.input().is_some(), &mut wanted, document)
        {
            input.source = document.input_for_hiding_links(document.settings_for_hiding_links()).source;
            sweep.methods = workable(&sweep.methods, document.study().network().graph());
        }
        wanted
    }

    /// Whether a stopped grid can go on from its finished cells.
    pub fn can_resume(&self, wanted: &Experiment) -> bool {
        let has_cells = self.findings.as_ref().is_some_and(|findings| !findings.cells.is_empty());
        has_cells && !self.is_finished && self.ran.as_ref() == Some(wanted)
    }

    pub fn start(&mut self, services: &mut Services, document: Option<&Document>) {
        let experiment = self.wanted(document);
        if !self.can_resume(&experiment) {
            self.findings = None;
        }
        let finished = self.findings.iter().flat_map(|findings| findings.cells.clone()).collect::<Vec<_>>();
        let opened = document.map(|document| document.study().opened.clone());
        (self.ran, self.is_finished) = (Some(experiment.clone()), false);
        self.task.start(services, move |reporter| {
            let mut watch = |findings: &Findings| reporter.send(News::Grown(Box::new(findings.clone())));
            experiment.run(opened.as_deref(), &finished, &mut watch, reporter).map(|_| News::Finished)
        });
    }

    pub fn poll(&mut self, services: &mut Services) {
        for news in self.task.poll(services) {
            match news {
                News::Grown(findings) => self.findings = Some(*findings),
                News::Finished => self.is_finished = true,
            }
        }
    }

    pub fn export(&self) -> Option<PendingExport> {
        let (ran, findings) = self.ran.as_ref().zip(self.findings.as_ref())?;
        Some(PendingExport::table("the results", ran.name(), Export::Rows(ran.table(findings))))
    }

    /// The command for the results that are shown, or for the controls if there are none yet.
    pub fn command_line(&self, document: Option<&Document>) -> CommandLine {
        let experiment = self.ran.clone().unwrap_or_else(|| self.wanted(document));
        let output = Some(format!("{}.csv", experiment.name()).into());
        CommandLine::of(&Sweep { experiment, output, ..Sweep::default() })
    }
}
