//! The one error type of the library.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::Reference::{File, Line};
use crate::{Message, message};

/// The result of anything in hyperlens that can fail.
pub type Result<T> = std::result::Result<T, Error>;

/// Why a piece of work did not finish. Its `Display` is written for the user.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read or understood.
    #[non_exhaustive]
    Input {
        /// The file, as the user named it.
        file: String,
        /// The line, counted from 1, where there is one to blame.
        line: Option<u64>,
        /// What is wrong, and the remedy.
        cause: String,
        /// Whether there is no such file.
        is_missing: bool,
        /// The `cause`, with its remedy and its references marked.
        #[doc(hidden)]
        message: Box<Message>,
    },
    /// A file could not be written. What was there before is untouched.
    #[non_exhaustive]
    Output {
        /// The file, as the user named it.
        file: String,
        /// What went wrong.
        cause: String,
        /// The `cause`, with its remedy and its references marked.
        #[doc(hidden)]
        message: Box<Message>,
    },
    /// A setting is out of range, or does not suit this network.
    Invalid(String),
    /// Whoever read standard output stopped reading.
    ClosedPipe,
    /// The [`Progress`](crate::Progress) sink asked for a stop.
    Cancelled,
    /// A fault in hyperlens itself, such as a panic. The text says what went wrong, for a bug report.
    Internal(String),
    /// Like `Invalid`, but it names a flag. Only the program's own commands give it.
    #[doc(hidden)]
    Usage(Box<Message>),
}

#[doc(hidden)]
impl Error {
    pub fn input(file: String, line: Option<u64>, message: Message, is_missing: bool) -> Self {
        Self::Input { file, line, cause: message.to_string(), is_missing, message: message.into() }
    }

    pub fn output(file: String, message: impl Into<Message>) -> Self {
        let message = message.into();
        Self::Output { file, cause: message.to_string(), message: message.into() }
    }

    /// The error for a request that cannot be met as it stands.
    pub fn invalid(message: impl Into<Message>) -> Self {
        let message = message.into();
        if message.flags().next().is_some() { Self::Usage(message.into()) } else { Self::Invalid(message.to_string()) }
    }

    /// The whole message, with its references marked so that the window and Python can word them in their own terms.
    pub fn message(&self) -> Message {
        match self {
            Self::Input { file, line, message, .. } => {
                let place = line.map(|line| message![", ", Line(line)]).unwrap_or_default();
                message![File(file.clone()), place, ": ", &**message]
            }
            Self::Output { file, message, .. } => message!["cannot write {file}: ", &**message],
            Self::Invalid(text) => text.into(),
            Self::Usage(message) => Message::clone(message),
            Self::ClosedPipe => "the output was closed".into(),
            Self::Cancelled => "cancelled".into(),
            Self::Internal(what) => {
                message!["a fault in hyperlens, not in your data, stopped this work ({what})"; "please report it"]
            }
        }
    }
}

impl std::fmt::Display for Error {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.message().fmt(formatter)
    }
}

impl std::error::Error for Error {}

/// Lets `?` carry one of our errors, such as a cancellation, through code that writes a file.
impl From<Error> for std::io::Error {
    fn from(error: Error) -> Self {
        Self::other(error)
    }
}

/// Fails with the message of `complaint` unless `holds`.
pub fn require<M: Into<Message>>(holds: bool, complaint: impl FnOnce() -> M) -> Result<()> {
    if holds { Ok(()) } else { Err(Error::invalid(complaint())) }
}

/// Runs `work`, and reports a panic in it as our own fault.
pub fn catch_panic<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let text = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
        Err(Error::Internal(text.unwrap_or("a panic without a message").into()))
    })
}
