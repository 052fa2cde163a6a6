//! Asks for a path.
//!
//! The `Chooser` holds the question, and runs the system's file dialog as a job. Where there is no such dialog, or the
//! user would rather type, the `PathField` takes its place. Either gives an `Answer`.

mod field;
mod paths;

use std::path::{Path, PathBuf};
use std::time::Instant;

use super::action::Wanted;
use super::export::PendingExport;
use super::platform::{Desktop, SystemDialog};
use super::services::Services;
use super::task::Task;
pub(super) use field::PathField;
pub(super) use paths::pasted_file;

/// What the path is for.
pub(super) enum Purpose {
    Read(Wanted),
    Write(Box<PendingExport>),
}

impl Purpose {
    fn title(&self) -> String {
        match self {
            Self::Read(Wanted::Network) => "Open a network or a project".into(),
            Self::Read(Wanted::NodeTable) => "Add a table of node labels and attributes".into(),
            Self::Read(Wanted::Coordinates) => "Keep the map of a project, or coordinates made elsewhere".into(),
            Self::Read(Wanted::EarlierRelease) => "Add an earlier release of this network".into(),
            Self::Read(Wanted::Confirmations) => "Confirm predictions by another source or a later release".into(),
            Self::Read(Wanted::HiddenLinks) => "Test against your own hidden links".into(),
            Self::Write(export) => format!("Save {}", export.what),
        }
    }
}

pub(super) enum Answer {
    /// In the system's dialog, which has asked before a file is replaced.
    Picked(PathBuf),
    Typed(PathBuf),
    Cancelled,
    /// The user would rather, or no dialog seems to have come. The next question tries the dialog again.
    WillType,
}

struct Asking {
    purpose: Purpose,
    suggested: PathBuf,
    /// The file that the user has been warned will be replaced.
    warned_of: Option<PathBuf>,
}

pub(super) struct Chooser {
    pub desktop: Desktop,
    /// Where the last path lay.
    pub folder: PathBuf,
    asking: Option<Asking>,
    system_dialog: Task<Answer>,
}

impl Chooser {
    pub fn new(desktop: Desktop) -> Self {
        let folder = std::env::current_dir().unwrap_or_default();
        Self { desktop, folder, asking: None, system_dialog: Task::default() }
    }

    pub fn is_open(&self) -> bool {
        self.asking.is_some()
    }

    pub fn ask_by_field(&mut self, purpose: Purpose) {
        let suggested = match &purpose {
            Purpose::Read(_) => PathBuf::new(),
            Purpose::Write(export) => self.folder.join(export.file_name()),
        };
        self.asking = Some(Asking { purpose, suggested, warned_of: None });
    }

    pub fn ask(&mut self, services: &mut Services, purpose: Purpose) {
        let dialog = self.desktop.dialog;
        if dialog != SystemDialog::Never {
            let mut system = rfd::FileDialog::new().set_title(purpose.title()).set_directory(&self.folder);
            let saving = matches!(purpose, Purpose::Write(_));
            if let Purpose::Write(export) = &purpose {
                system = system
                    .set_file_name(export.file_name())
                    .add_filter(export.extensions.join(", "), export.extensions);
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

    /// Returns the path, if this answer settles it.
    pub fn obey(&mut self, answer: Answer) -> Option<(Purpose, PathBuf)> {
        self.system_dialog.cancel();
        let (path, was_picked) = match answer {
            Answer::Picked(path) => (path, true),
            Answer::Typed(path) => (path, false),
            _ => {
                self.asking.take_if(|_| matches!(answer, Answer::Cancelled));
                return None;
            }
        };
        let asking = self.asking.as_mut()?;
        if let Purpose::Write(export) = &asking.purpose {
            // The system may have asked about replacing another name than the one that would be written.
            let written = export.completed(&path);
            let is_agreed = (was_picked && written == path) || asking.warned_of.as_ref() == Some(&written);
            if written.is_file() && !is_agreed {
                (asking.suggested, asking.warned_of) = (written.clone(), Some(written));
                return None;
            }
        }
        self.folder = path.parent().filter(|folder| folder.is_dir()).map_or(self.folder.clone(), Path::to_owned);
        self.asking.take().map(|asking| (asking.purpose, path))
    }
}
