//! Where a request sends its notes and warnings.

use hyperlens_graph::{Message, Progress, Silent};

/// How much a message matters.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Severity {
    /// It says what was read, or what a result means.
    Note,
    /// It says what may be wrong.
    Warning,
}

/// Hears what a request has to say besides its result.
pub trait Listener: Progress {
    fn hear(&self, _severity: Severity, _message: Message) {}

    /// A result is about to be written, perhaps to where the progress is shown.
    fn make_room(&self) {}
}

impl dyn Listener + '_ {
    pub fn note(&self, message: impl Into<Message>) {
        self.hear(Severity::Note, message.into());
    }

    pub fn warn(&self, message: impl Into<Message>) {
        self.hear(Severity::Warning, message.into());
    }
}

impl Listener for Silent {}
