//! The threads that a request runs on.

use hyperlens_graph::{Error, Result, affordable_threads, catch_panic, flag_named, message, require};

pub const MOST_THREADS: usize = 1024;

/// Runs `work` on a new pool of `threads` threads, or of one for each core that memory allows. A panic in it becomes an error.
pub fn on_threads<T: Send>(threads: Option<usize>, work: impl FnOnce() -> Result<T> + Send) -> Result<T> {
    require(threads.is_none_or(|count| (1..=MOST_THREADS).contains(&count)), || {
        message![flag_named("threads"), " must be a whole number from 1 to {MOST_THREADS}"]
    })?;
    // Zero leaves the choice to rayon, which also heeds its environment variable.
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    let usual = || Some(affordable_threads(cores)).filter(|&count| count < cores).unwrap_or(0);
    let pool =
        rayon::ThreadPoolBuilder::new().num_threads(threads.unwrap_or_else(usual)).build().map_err(no_threads)?;
    catch_panic(|| pool.install(work))
}

/// The error for a thread that the system would not start.
pub fn no_threads(cause: impl std::fmt::Display) -> Error {
    Error::invalid(message!["cannot start the threads ({cause})"; "lower ", flag_named("threads")])
}
