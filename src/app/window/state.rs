//! All that the window knows.

use std::path::{Path, PathBuf};

use egui::ViewportCommand;
use hyperlens_read::ReadOptions;
use hyperlens_study::{CommandLine, Export};

use super::saving::Saving;
use crate::app::chooser::{Chooser, Purpose};
use crate::app::command::{Command, Outbox};
use crate::app::evaluate::EvaluateState;
use crate::app::export::PendingExport;
use crate::app::figure::FigureMaker;
use crate::app::lab::Lab;
use crate::app::map::Document;
use crate::app::opening::{Loaded, Opening};
use crate::app::platform::Desktop;
use crate::app::preferences::Workspace;
use crate::app::services::Services;
use crate::app::timeline::Timeline;
use crate::app::wording::worded;

pub(in crate::app) struct State {
    pub services: Services,
    pub document: Option<Document>,
    pub evaluating: EvaluateState,
    pub lab: Lab,
    pub(super) figure: FigureMaker,
    pub(super) opening: Opening,
    pub(super) chooser: Chooser,
    pub(super) saving: Saving,
    pub(super) shows_help: bool,
    /// What a new release has changed, until the user has read it.
    pub(super) changes: Option<Vec<String>>,
    pub(super) asks_about_new_node: bool,
}

impl State {
    pub(super) fn new(services: Services, desktop: Desktop) -> Self {
        let (evaluating, lab, figure, opening, saving, shows_help, asks_about_new_node) = Default::default();
        let chooser = Chooser::new(desktop);
        Self {
            services,
            document: None,
            evaluating,
            lab,
            figure,
            opening,
            chooser,
            saving,
            shows_help,
            changes: None,
            asks_about_new_node,
        }
    }

    pub fn workspace(&self) -> Workspace {
        self.services.preferences.workspace
    }

    pub(super) fn show_loaded(&mut self, loaded: Loaded) {
        let (services, source) = (&mut self.services, &loaded.study.input.source);
        services.note = worded(&loaded.study.opened.report.summary());
        services.context.send_viewport_cmd(ViewportCommand::Title(format!("{} - hyperlens", source.name())));
        if source.path.is_file() {
            services.preferences.add_recent(&source.path);
            self.chooser.folder = source.path.parent().map(Into::into).unwrap_or_default();
        }
        self.changes = loaded.update.as_ref().map(|update| update.changes.clone());
        if let Some(choices) = loaded.choices {
            self.document = Some(Document::new(loaded, choices, services));
            self.evaluating.forget_network();
            self.figure = FigureMaker::default();
        } else if let Some(document) = &mut self.document {
            if self.changes.is_some() {
                self.evaluating.forget_network();
            }
            document.replace_network(loaded, services);
        }
    }

    /// Reads the open network again with changed options, and shows it on the Map.
    pub(super) fn reread_with(&mut self, change: impl FnOnce(&mut ReadOptions)) {
        let Some(study) = self.document.as_ref().map(Document::study) else { return };
        let mut source = study.input.source.clone();
        change(&mut source.options);
        (self.services.error, self.services.preferences.workspace) = (None, Workspace::Map);
        self.opening.reread(&mut self.services, study, source);
    }

    pub(super) fn update(&mut self, outbox: &Outbox) {
        let (workspace, services) = (self.workspace(), &mut self.services);
        self.evaluating.poll(services);
        self.lab.poll(services);
        self.figure.update(services);
        if let Some(document) = &mut self.document {
            document.update(services);
            if workspace == Workspace::Evaluate {
                self.evaluating.follow(services, document);
            }
        }
        if workspace == Workspace::Lab && self.lab.shows_sliders() {
            self.lab.sliders.follow(services);
        }
        let written = self.saving.poll(services);
        if let (Some(Export::Project { study, annotations, .. }), Some(document)) = (written, &mut self.document) {
            document.mark_saved(&study, annotations);
        }
        let mut commands = Vec::from_iter(self.chooser.poll(services).map(Command::Answer));
        // One file at a time: a new job would cancel the last one.
        if !self.saving.task.is_running() && !self.chooser.is_open() {
            if let Some(export) = self.saving.needs_path.take() {
                self.chooser.ask(services, Purpose::Write(Box::new(export)));
                services.context.request_repaint();
            } else {
                let saved = self.saving.after_save.take().filter(|_| !self.has_unsaved_work());
                commands.extend(self.saving.after_write.take().or(saved).map(Command::Act));
            }
        }
        for command in commands {
            outbox.send(command);
            self.services.context.request_repaint();
        }
    }

    pub fn has_unsaved_work(&self) -> bool {
        self.document.as_ref().is_some_and(Document::is_unsaved)
    }

    /// Whether the disk shown is about to change.
    pub(super) fn is_embedding(&self) -> bool {
        match self.workspace() {
            Workspace::Map => self.document.as_ref().is_some_and(|document| document.embedder.is_at_work()),
            Workspace::Evaluate => false,
            Workspace::Lab => self.lab.sliders.recovering.as_ref().is_some_and(|run| run.task.is_at_work()),
        }
    }

    /// The timeline of the current workspace, if it shows one.
    pub(super) fn timeline(&self) -> Option<&Timeline> {
        match self.workspace() {
            Workspace::Map => Some(&self.document.as_ref()?.embedding.timeline),
            Workspace::Lab if self.lab.shows_sliders() => Some(&self.lab.sliders.recovering.as_ref()?.timeline),
            Workspace::Evaluate | Workspace::Lab => None,
        }
    }

    pub(super) fn timeline_mut(&mut self) -> Option<&mut Timeline> {
        match self.workspace() {
            Workspace::Map => Some(&mut self.document.as_mut()?.embedding.timeline),
            Workspace::Lab if self.lab.shows_sliders() => Some(&mut self.lab.sliders.recovering.as_mut()?.timeline),
            Workspace::Evaluate | Workspace::Lab => None,
        }
    }

    /// The main table of the workspace shown.
    pub(super) fn result(&self) -> Option<PendingExport> {
        match self.workspace() {
            Workspace::Map => self.document.as_ref()?.table_export(),
            Workspace::Evaluate => Some(self.evaluating.result()?.0),
            Workspace::Lab => self.lab.export(),
        }
    }

    /// The command that writes the same table as [`State::result`].
    pub(super) fn command_line(&self) -> Option<CommandLine> {
        // No file holds an updated network until its project is saved and opened.
        let is_updated = |document: &Document| document.study().input.source.options.previous.is_some();
        if self.document.as_ref().is_some_and(is_updated) && self.workspace() != Workspace::Lab {
            return None;
        }
        match self.workspace() {
            Workspace::Map => self.document.as_ref()?.command_line(),
            Workspace::Evaluate => Some(self.evaluating.result()?.1),
            Workspace::Lab => Some(self.lab.command_line(self.document.as_ref())),
        }
    }

    /// The files that must not be replaced by writing to `output`.
    pub(super) fn files_to_spare(&self, output: &Path) -> Vec<PathBuf> {
        let read = self.document.iter().flat_map(|document| document.study().input.source.files_to_spare(Some(output)));
        read.chain(self.evaluating.choices.test.clone()).collect()
    }
}
