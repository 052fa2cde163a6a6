//! The work behind the command line, the window and Python, so that all three have the same flags and results.
//!
//! An [`Input`] names a network and its settings. It opens as a [`Study`], which keeps all that has been computed or
//! saved for that network. A [`Request`] asks a study a question. Every result that can be written is an [`Export`].
//!
//! Each module uses only those before it in this list: `listener`, `threads`, `pairs`, `annotations`, `write`,
//! `project`, `results`, `input`, `study` with its `groups`, `facts`, `kinds`, `annotating` and `release`,
//! `explanation`, `export`, `request`.

mod annotating;
mod annotations;
mod explanation;
mod export;
mod facts;
mod groups;
mod input;
mod kinds;
mod listener;
mod pairs;
mod project;
mod release;
mod request;
mod results;
mod study;
#[cfg(test)]
mod tests;
mod threads;
pub mod write;

pub use annotations::{Annotations, Mark, Record, RegionNames, Remark, Shortlist, Test};
pub use explanation::{Explanation, PatternRow, Tally, Trust, best_patterns};
pub use export::{Export, Status, shortlisted};
pub use facts::facts_in_words;
pub use groups::{NEIGHBOURS, region_group, role_group};
pub use input::{Input, Source};
pub use listener::{Listener, Severity, either_flag};
pub use project::{Opened, Saved, open};
pub use request::*;
pub use study::Study;
pub use threads::{MOST_THREADS, no_threads, on_threads};
