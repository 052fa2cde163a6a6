//! What the window's state needs in order to act: threads for jobs, the preferences, and the messages to show.

use hyperlens_graph::Error;

use super::preferences::Preferences;
use super::wording::worded;

/// Starting a job takes this by `&mut`, and panels only ever see it by `&`.
#[derive(Default)]
pub(super) struct Services {
    pub context: egui::Context,
    pub preferences: Preferences,
    /// The number of threads for each job. `None` is one for each core.
    pub threads: Option<usize>,
    /// The line at the foot of the window.
    pub note: String,
    /// The error in the banner. It stays until it is dismissed or something else is tried.
    pub error: Option<String>,
    #[cfg(test)]
    pub jobs: super::tests::Jobs,
}

impl Services {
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
