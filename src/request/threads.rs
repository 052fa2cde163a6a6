//! The threads that a request runs on.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::error::{Error, Result};

/// Runs `work` on a pool of its own, of `threads` threads or else one for each core.
pub(crate) fn on_threads<T: Send>(threads: Option<usize>, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or(0)).build().map_err(no_threads)?.install(work)
}

pub(crate) fn no_threads(cause: impl std::fmt::Display) -> Error {
    Error::Invalid(format!("cannot start the threads ({cause}); lower --threads"))
}

/// Turns a panic into an error, for a door that holds other work of the user's.
pub(crate) fn surviving<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|panic| {
        let message = panic.downcast_ref::<&str>().copied().or(panic.downcast_ref::<String>().map(String::as_str));
        Err(Error::Invalid(format!("a fault in hyperlens stopped this work: {}", message.unwrap_or("no message"))))
    })
}
