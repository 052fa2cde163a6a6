//! The state of the Evaluate workspace, and the jobs that its choices call for.

use std::path::PathBuf;
use std::sync::Arc;

use hyperlens_engine::model::Settings;
use hyperlens_engine::predict::Method;
use hyperlens_graph::{NodeId, with};
use hyperlens_study::{Check, CommandLine, Comparison, Evaluate, Export};

use super::model_check::ModelCheckJob;
use super::run::{EvaluationRun, FirstSplit};
use super::top_pairs::{NonlocalTop, follow_nonlocal};
use crate::app::export::PendingExport;
use crate::app::map::Document;
use crate::app::methods::workable;
use crate::app::services::Services;

/// A network with at most this many links is evaluated as soon as the user opens this workspace.
const MAX_LINKS_TO_AUTO_EVALUATE: usize = 60_000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::app) enum Tab {
    Accuracy,
    ModelCheck,
}

#[derive(Debug, Clone, PartialEq)]
pub(in crate::app) struct EvaluateChoices {
    /// The share of the links to keep. `None` follows the Map's q.
    pub q: Option<f64>,
    pub methods: Vec<Method>,
    pub test: Option<PathBuf>,
    pub repeats: usize,
    pub all_components: bool,
    pub at_random: bool,
    pub hides_nodes: bool,
    pub tab: Tab,
    pub nonlocal: bool,
    pub log_axes: bool,
    /// The method whose hits and false alarms are marked, and how far down its ranking.
    pub shown: Method,
    pub cut_off: u64,
}

impl Default for EvaluateChoices {
    fn default() -> Self {
        let Comparison { methods, test, repeats, all_components, at_random, hides_nodes, .. } = Comparison::default();
        let (tab, shown, cut_off) = (Tab::Accuracy, Method::default(), 100);
        let (q, nonlocal, log_axes) = (None, false, false);
        Self {
            q,
            methods,
            test,
            repeats,
            all_components,
            at_random,
            hides_nodes,
            tab,
            nonlocal,
            log_axes,
            shown,
            cut_off,
        }
    }
}

#[derive(Default)]
pub(in crate::app) struct EvaluateState {
    pub choices: EvaluateChoices,
    pub run: Option<EvaluationRun>,
    pub selected: Option<NodeId>,
    pub(super) nonlocal_top: NonlocalTop,
    pub(super) model_check: ModelCheckJob,
}

impl EvaluateState {
    pub(super) fn first_split(&self) -> Option<&FirstSplit> {
        self.run.as_ref()?.first_split.as_ref()
    }

    /// Keeps only the choices that suit any network.
    pub fn forget_network(&mut self) {
        let EvaluateChoices { methods, repeats, .. } = std::mem::take(self).choices;
        (self.choices.methods, self.choices.repeats) = (methods, repeats);
    }

    /// The Map's settings, with this workspace's q.
    pub fn settings(&self, document: &Document) -> Settings {
        let settings = document.settings_for_hiding_links();
        with!(settings, q = self.choices.q.unwrap_or(settings.q))
    }

    /// What the controls of both workspaces now ask for.
    fn comparison(&self, document: &Document) -> Comparison {
        let EvaluateChoices { methods, test, repeats, all_components, at_random, hides_nodes, .. } =
            self.choices.clone();
        let (study, settings) = (document.asked_study(), self.settings(document));
        let mut input = document.input_for_hiding_links(settings);
        if test.is_some() {
            // No map has seen the user's own links, and the two files say what share is seen.
            input = study.input.with_settings(settings, &study.opened);
            (input.settings.q, input.settings.growth) = (None, None);
        }
        Comparison {
            each_kind: false,
            input,
            methods: workable(&methods, study.network().graph()),
            hides_nodes: hides_nodes && test.is_none(),
            test,
            repeats,
            all_components,
            at_random,
            new: None,
        }
    }

    /// Whether there are results, and they answer what is now asked.
    pub fn is_current(&self, document: &Document) -> bool {
        let is_of_network = |run: &&EvaluationRun| Arc::ptr_eq(&run.opened, &document.study().opened);
        self.run.as_ref().filter(is_of_network).is_some_and(|run| run.comparison == self.comparison(document))
    }

    pub fn start(&mut self, services: &mut Services, document: &Document) {
        if self.choices.tab == Tab::ModelCheck {
            return self.model_check = ModelCheckJob::default();
        }
        self.run = Some(EvaluationRun::start(services, self.comparison(document), document.study().opened.clone()));
        (self.selected, self.nonlocal_top, services.error) = Default::default();
    }

    /// Evaluates the predictions that the Map shows, with its q, its method and its kind of pair.
    pub fn evaluate_map_choices(&mut self, services: &mut Services, document: &Document) {
        let (choices, method) = (&mut self.choices, document.choices.method);
        (choices.q, choices.shown, choices.nonlocal, choices.tab) =
            (None, method, document.choices.nonlocal, Tab::Accuracy);
        (choices.at_random, choices.hides_nodes) =
            (false, document.predicted().is_some_and(|listing| !listing.ranking.new.is_empty()));
        choices.methods =
            Method::ALL.iter().copied().filter(|one| *one == method || choices.methods.contains(one)).collect();
        if !self.is_current(document) && is_quick(document) {
            self.start(services, document);
        }
    }

    pub fn poll(&mut self, services: &mut Services) {
        self.run.iter_mut().for_each(|run| run.poll(services));
    }

    /// Starts the jobs that the visible tab needs. It is called only while this workspace is shown.
    pub fn follow(&mut self, services: &mut Services, document: &Document) {
        match self.choices.tab {
            Tab::ModelCheck => self.model_check.follow(services, document),
            Tab::Accuracy if self.run.is_none() && is_quick(document) => self.start(services, document),
            Tab::Accuracy => {}
        }
        if let Some(run) = self.run.as_ref().filter(|_| self.choices.nonlocal) {
            follow_nonlocal(&mut self.nonlocal_top, services, run, self.choices.shown);
        }
    }

    /// The table shown, and the command that writes the same.
    pub fn result(&self) -> Option<(PendingExport, CommandLine)> {
        Some(match self.choices.tab {
            Tab::Accuracy => {
                let (comparison, evaluations) = self.run.as_ref()?.finished_part()?;
                let command = CommandLine::of(&Evaluate { comparison, ..Evaluate::default() });
                (PendingExport::table("the scores", "scores", Export::Scores(evaluations)), command)
            }
            Tab::ModelCheck => {
                let (study, table) = self.model_check.result()?;
                let command = CommandLine::of(&Check { input: study.input.clone(), ..Check::default() });
                (PendingExport::table("the model check", "check", Export::Rows(table.clone())), command)
            }
        })
    }
}

fn is_quick(document: &Document) -> bool {
    document.study().network().graph().link_count() <= MAX_LINKS_TO_AUTO_EVALUATE
}
