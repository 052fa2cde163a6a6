//! What the window's state needs in order to act: threads for jobs, the preferences, and the lines that tell the user.

use hyperlens_graph::Error;

use super::preferences::Preferences;
use crate::app::wording::worded;

/// Starting a job takes this by `&mut`, and panels only ever see it by `&`.
pub(super) struct Services {
    pub context: egui::Context,
    pub preferences: Preferences,
    /// For each job; `None` is one for each core.
    pub threads: Option<usize>,
    /// The line at the foot of the window.
    pub note: String,
    /// Shown until it is dismissed or something else is tried.
    pub error: Option<String>,
    /// New jobs start paused, so that a test can look at work in progress without racing it.
    #[cfg(test)]
    pub holds_jobs: bool,
}

impl Services {
    pub fn new(context: egui::Context, preferences: Preferences, threads: Option<usize>) -> Self {
        Self {
            context,
            preferences,
            threads,
            note: String::new(),
            error: None,
            #[cfg(test)]
            holds_jobs: false,
        }
    }

    pub fn fail(&mut self, error: &Error) {
        if *error != Error::Cancelled {
            self.error = Some(worded(&error.message()));
        }
    }

    /// Seconds since the window opened.
    pub fn now(&self) -> f64 {
        self.context.input(|input| input.time)
    }
}
