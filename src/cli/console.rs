//! Standard error: a progress bar on a terminal, and notes.

use std::io::Write;

use hyperlens_graph::{Message, Progress, printable};
use hyperlens_study::{Listener, Severity};
use indicatif::{ProgressBar, ProgressStyle};

const BAR_STEPS: u64 = 1000;

/// Shows a command's progress, notes and warnings.
pub(crate) struct Console {
    bar: ProgressBar,
    quiet: bool,
}

impl Console {
    pub fn new(quiet: bool) -> Self {
        let bar = if quiet { ProgressBar::hidden() } else { ProgressBar::new(BAR_STEPS) };
        if let Ok(style) = ProgressStyle::with_template("{bar:32} {percent:>3}% {elapsed:>4}  {wide_msg}") {
            bar.set_style(style);
        }
        Self { bar, quiet }
    }
}

impl Listener for Console {
    fn hear(&self, severity: Severity, message: Message) {
        if !self.quiet {
            self.make_room();
            let prefix = if severity == Severity::Warning { "warning: " } else { "" };
            // A closed standard error is no reason to lose the result.
            let _ = writeln!(std::io::stderr(), "{prefix}{}", printable(&message));
        }
    }

    /// Wipes the bar. The next report redraws it.
    fn make_room(&self) {
        self.bar.finish_and_clear();
    }
}

impl Progress for Console {
    fn report(&self, stage: &str, fraction: f64) {
        if self.bar.is_hidden() {
            return;
        }
        if self.bar.is_finished() {
            self.bar.reset();
        }
        self.bar.set_message(stage.to_owned());
        self.bar.set_position((fraction * BAR_STEPS as f64) as u64);
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        self.make_room();
    }
}
