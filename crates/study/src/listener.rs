//! Where a request sends its notes and warnings.

use hyperlens_graph::{Message, Part, Progress, Silent, flag_named, message};

/// How much a message matters.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Severity {
    /// It says what was read, or what a result means.
    Note,
    /// It says what may be wrong.
    Warning,
}

/// Receives the progress, the notes and the warnings of a request.
pub trait Listener: Progress {
    fn hear(&self, _severity: Severity, _message: Message) {}

    /// Clears any progress bar, because a result is about to be written, perhaps to the same terminal.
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

/// A part passes on its progress alone, for work whose messages have been given already.
impl Listener for Part<'_> {}

/// The words "--one or --other", with both flags marked.
pub fn either_flag(one: &'static str, other: &'static str) -> Message {
    message![flag_named(one), " or ", flag_named(other)]
}
