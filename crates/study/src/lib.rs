//! All that the command line, the window and Python can do, so that they hold no loop, default or flag of their own.
//!
//! An [`Input`] names a network and its settings. It opens as a [`Study`], which keeps all that has been computed or
//! saved for that network. A [`Request`] asks a question of a study, and every result that can be written is an [`Export`].
//!
//! Each module uses only those before it in this list: `listener`, `threads`, `shortlist`, `write`, `project`, `input`,
//! `study`, `explanation`, `export`, `request`.

mod explanation;
mod export;
mod input;
mod listener;
mod project;
mod request;
mod shortlist;
mod study;
#[cfg(test)]
mod tests;
mod threads;
pub mod write;

pub use explanation::{Explanation, Tally, Trust};
pub use export::{Export, shortlisted};
pub use input::{Input, Source};
pub use listener::{Listener, Severity};
pub use project::{Opened, Saved, open, write_project};
pub use request::*;
pub use shortlist::{Mark, Remark, Shortlist};
pub use study::Study;
pub use threads::{MOST_THREADS, no_threads, on_threads};
