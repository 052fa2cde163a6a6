//! Reading a file. The open network stays in use until the new one has been read in full.

use std::sync::Arc;

use hyperlens_engine::model::GivenSettings;
use hyperlens_engine::predict::Method;
use hyperlens_graph::{Error, Progress, Result, with};
use hyperlens_read::{Preview, preview};
use hyperlens_scene::disk::Atlas;
use hyperlens_study::{Annotations, Input, Opened, Source, Study};

use super::action::Action;
use super::command::{Command, Outbox};
use super::history::Direction;
use super::map::{Document, Snapshot};
use super::preferences::{Choices, Workspace};
use super::preview::{PreviewCommand, PreviewDialog};
use super::services::Services;
use super::task::Task;
use super::widgets::{dialog, dialog_buttons, hint, main_button};
use super::wording::worded;

/// A network, ready for the window.
pub(super) struct Loaded {
    pub study: Arc<Study>,
    pub atlas: Arc<Atlas>,
    /// What a new document starts with. `None` if this is the open network, read in another way.
    pub choices: Option<Choices>,
    /// Present if it is a new release of the open network.
    pub update: Option<Updated>,
}

pub(super) struct Updated {
    pub changes: Vec<String>,
    /// The annotations that were carried over. The user may have changed them while the release was read.
    pub carried: Arc<Annotations>,
}

impl Loaded {
    /// Computes what the window's thread is about to ask `study` for, so that it finds the results cached.
    pub fn new(study: Study, progress: &dyn Progress) -> Result<Self> {
        study.history();
        study.analysis.cache.survey();
        if !study.analysis.needs_embedding() {
            study.found_regions(progress)?;
            study.roles(progress)?;
        }
        let atlas = Atlas::new(study.network().clone(), Vec::new(), None);
        Ok(Self { study: Arc::new(study), atlas, choices: None, update: None })
    }
}

pub(super) enum Outcome {
    Loaded(Loaded),
    /// A table that the user should look at first.
    InDoubt(Box<PreviewDialog>),
}

#[derive(Default)]
pub(super) struct Opening {
    pub task: Task<Outcome>,
    pub dialog: Option<PreviewDialog>,
    /// Another network, which waits here until no work on the open one would be lost.
    pub ready: Option<Loaded>,
    /// The work on the open network that the user has agreed to lose.
    pub discarded: Option<Snapshot>,
    /// The open network's study, if that is what is being read.
    rereading: Option<Arc<Study>>,
}

impl Opening {
    pub fn open(&mut self, services: &mut Services, source: Source) {
        self.rereading = None;
        self.read(services, source, false);
    }

    /// Reads the open network with other options, which leaves the user's settings and all results that still hold.
    pub fn reread(&mut self, services: &mut Services, study: &Arc<Study>, source: Source) {
        self.rereading = Some(study.clone());
        self.read(services, source, true);
    }

    /// Opens the dialog in which the user chooses other options for reading the open network.
    pub fn preview(&mut self, services: &mut Services, study: &Arc<Study>) {
        self.task.cancel();
        self.rereading = Some(study.clone());
        self.dialog = Some(PreviewDialog::new(study.input.source.clone(), services));
    }

    /// Carries the work on `document` over to the release at `source`.
    pub fn update(&mut self, services: &mut Services, document: &Document, source: Source) {
        let (old, carried) = (document.asked_study().clone(), document.annotations.clone());
        let settings = document.choices.chance_settings(old.settings());
        let listing = document.rankings.of_all().filter(|listing| !document.is_stand_in(listing)).cloned();
        (self.ready, self.rereading, services.error) = (None, None, None);
        services.preferences.workspace = Workspace::Map;
        self.task.start(services, move |reporter| {
            let old = old.with_chance_settings_of(&settings)?.with_annotations(carried.clone())?;
            let study = old.updated(&source, &GivenSettings::default(), reporter)?;
            let mut changes = study.changes_since(&old, listing.as_ref().map(|listing| &listing.ranking));
            changes.extend(study.opened.report.questions.iter().map(|asked| format!("Note: {}.", worded(&asked.text))));
            let loaded = Loaded::new(study.for_kind(None)?, reporter)?;
            Ok(Outcome::Loaded(Loaded { update: Some(Updated { changes, carried }), ..loaded }))
        });
    }

    fn read(&mut self, services: &mut Services, mut source: Source, confirmed: bool) {
        // The results of tests come with the study that is read again, and their nodes may be gone from this reading.
        source.results.clear();
        let (choices, rereading) = (services.preferences.choices(), self.rereading.take());
        self.ready = None;
        self.task.start(services, move |reporter| {
            let earlier = rereading.as_ref().map(|study| study.input.clone());
            let input = Input { source: source.clone(), ..earlier.unwrap_or_default() };
            let opened = input.read(reporter);
            let suspect = match &opened {
                Ok(opened) => opened.report.in_doubt(),
                Err(error) => matches!(error, Error::Input { .. }),
            };
            let can_help = |preview: &Preview| {
                !preview.questions.is_empty()
                    || (!preview.rows.is_empty() && (opened.is_ok() || preview.refusal.is_some()))
            };
            if suspect
                && !confirmed
                && let Ok(Some(preview)) = preview(&source.path, &source.options, reporter)
                && can_help(&preview)
            {
                return Ok(Outcome::InDoubt(Box::new(PreviewDialog::showing(source, preview))));
            }
            reporter.report("Preparing the picture", 1.0);
            let (study, choices) = match rereading {
                Some(earlier) => (earlier.reread(input, opened?)?, None),
                None => start_on(&input, opened?, choices).map(|(study, choices)| (study, Some(choices)))?,
            };
            Ok(Outcome::Loaded(Loaded { choices, ..Loaded::new(study, reporter)? }))
        });
    }

    pub fn poll(&mut self, services: &mut Services) -> Option<Loaded> {
        self.dialog.iter_mut().for_each(|dialog| dialog.poll(services));
        match self.task.poll(services).pop()? {
            Outcome::Loaded(loaded) => return Some(loaded),
            Outcome::InDoubt(dialog) => self.dialog = Some(*dialog),
        }
        None
    }

    pub fn apply(&mut self, command: PreviewCommand, services: &mut Services) {
        let Some(mut dialog) = self.dialog.take() else { return };
        match command {
            PreviewCommand::Change(options) => {
                dialog.change(*options, services);
                self.dialog = Some(dialog);
            }
            PreviewCommand::Accept(question) => {
                dialog.accepted.push(question);
                self.dialog = Some(dialog);
            }
            PreviewCommand::Read => self.read(services, dialog.source, true),
            PreviewCommand::Cancel => self.rereading = None,
        }
    }
}

/// A project brings its own choices. Any other file gets those that the user made last.
fn start_on(input: &Input, opened: Arc<Opened>, mut choices: Choices) -> Result<(Study, Choices)> {
    if let Some(saved) = &opened.saved {
        (choices.settings, choices.kind) = (saved.settings, saved.kind);
        if let Some((method, query)) = saved.asked {
            (choices.method, choices.top, choices.nonlocal) = (method, query.top, query.nonlocal);
        }
    }
    if !choices.method.works_on(opened.network.graph()) {
        choices.method = Method::default();
    }
    let study = Study::new(input.with_settings(choices.settings, &opened), opened)?;
    // The window has one slider for both the embedding's q and the q that the chances assume.
    choices.settings = with!(choices.settings, q = choices.settings.assumed_q(), assume = None);
    Ok((study, choices))
}

/// Says what a new release has changed, and offers to go back.
pub(super) fn show_changes(ui: &egui::Ui, outbox: &Outbox, changes: &[String]) {
    let dismissed = dialog(ui, "What the new release has changed", 480.0, |ui| {
        changes.iter().for_each(|sentence| drop(ui.label(sentence)));
        hint(ui, "Your marks, notes, results and facts are carried over, and the old release is now history.");
        dialog_buttons(ui, |ui| {
            outbox.on_click(ui.add(main_button("Go on")), Command::CloseChanges);
            if ui.button("Undo the update").clicked() {
                [Action::Go(Direction::Back).into(), Command::CloseChanges]
                    .into_iter()
                    .for_each(|own| outbox.send(own));
            }
        });
    });
    if dismissed {
        outbox.send(Command::CloseChanges);
    }
}
