//! Asks for a path.
//!
//! The `Chooser` holds the question, and runs the system's file dialog as a job. Where there is no such dialog, or the
//! user would rather type, the `PathField` takes its place. Either gives an `Answer`.

mod field;
mod paths;

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::action::FileKind;
use super::export::PendingExport;
use super::platform::{Desktop, SystemDialog};
use super::services::Services;
use super::task::Task;
pub(super) use field::PathField;
pub(super) use paths::pasted_file;

/// What the path is for.
pub(super) enum Purpose {
    Read(FileKind),
    Write(Box<PendingExport>),
}

impl Purpose {
    fn title(&self) -> String {
        match self {
            Self::Read(FileKind::Network) => "Open a network or a project".into(),
            Self::Read(FileKind::NodeTable) => "Add a table of facts about the nodes".into(),
            Self::Read(FileKind::Similarity) => "Add a matrix or a list of how alike the nodes are".into(),
            Self::Read(FileKind::Coordinates) => "Keep the map of a project, or coordinates made elsewhere".into(),
            Self::Read(FileKind::EarlierRelease) => "Add an earlier release of this network".into(),
            Self::Read(FileKind::Confirmations) => "Confirm predictions by another source or a later release".into(),
            Self::Read(FileKind::NewRelease) => "Update to a new release of this network".into(),
            Self::Read(FileKind::TestResults) => "Add a table of pairs that were tested, with their results".into(),
            Self::Read(FileKind::HiddenLinks) => "Test against your own hidden links".into(),
            Self::Write(export) => format!("Save {}", export.what),
        }
    }
}

pub(super) enum Answer {
    /// Picked in the system's dialog, which has already asked before replacing a file.
    Picked(PathBuf),
    Typed(PathBuf),
    Cancelled,
    /// The user prefers to type, or the system's dialog seems to be missing. It is tried again next time.
    WillType,
}

struct PathRequest {
    purpose: Purpose,
    suggested: PathBuf,
    /// The file that the user has been warned will be replaced.
    to_replace: Option<PathBuf>,
}

pub(super) struct Chooser {
    pub desktop: Desktop,
    /// The folder of the last chosen file, in which the next dialog starts.
    pub folder: PathBuf,
    request: Option<PathRequest>,
    system_dialog: Task<Answer>,
}

impl Chooser {
    pub fn new(desktop: Desktop) -> Self {
        let folder = std::env::current_dir().unwrap_or_default();
        Self { desktop, folder, request: None, system_dialog: Task::default() }
    }

    pub fn is_open(&self) -> bool {
        self.request.is_some()
    }

    pub fn ask_by_field(&mut self, purpose: Purpose) {
        let suggested = match &purpose {
            Purpose::Read(_) => PathBuf::new(),
            Purpose::Write(export) => self.folder.join(export.file_name()),
        };
        self.request = Some(PathRequest { purpose, suggested, to_replace: None });
    }

    pub fn ask(&mut self, services: &mut Services, purpose: Purpose) {
        let dialog = self.desktop.dialog;
        if dialog != SystemDialog::Never {
            let mut system = rfd::FileDialog::new().set_title(purpose.title()).set_directory(&self.folder);
            let saving = matches!(purpose, Purpose::Write(_));
            if let Purpose::Write(export) = &purpose {
                system = system.set_file_name(export.file_name());
                system = system.add_filter(export.extensions.join(", "), export.extensions);
            }
            self.system_dialog.start(services, move |_| {
                let asked = Instant::now();
                let path = if saving { system.save_file() } else { system.pick_file() };
                let nothing = if dialog.seems_missing(asked.elapsed()) { Answer::WillType } else { Answer::Cancelled };
                Ok(path.map_or(nothing, Answer::Picked))
            });
        }
        self.ask_by_field(purpose);
    }

    /// What the system's dialog has answered.
    pub fn poll(&mut self, services: &mut Services) -> Option<Answer> {
        self.system_dialog.poll(services).pop()
    }

    /// Returns the chosen path, unless the question stays open or is cancelled.
    pub fn apply(&mut self, answer: Answer) -> Option<(Purpose, PathBuf)> {
        self.system_dialog.cancel();
        let (path, was_picked) = match answer {
            Answer::Picked(path) => (path, true),
            Answer::Typed(path) => (path, false),
            _ => {
                self.request.take_if(|_| matches!(answer, Answer::Cancelled));
                return None;
            }
        };
        let request = self.request.as_mut()?;
        if let Purpose::Write(export) = &request.purpose {
            // Adding an extension can give a name that the system's dialog has not asked about replacing.
            let written = export.completed(&path);
            let is_agreed = (was_picked && written == path) || request.to_replace.as_ref() == Some(&written);
            if written.is_file() && !is_agreed {
                (request.suggested, request.to_replace) = (written.clone(), Some(written));
                return None;
            }
        }
        self.folder = path.parent().filter(|folder| folder.is_dir()).map_or(self.folder.clone(), Path::to_owned);
        self.request.take().map(|request| (request.purpose, path))
    }
}
