//! What a user can ask for, as plain values, and the work that answers it.
//!
//! Each command is a [`Request`]: a value with defaults, which lists its fields as flags. The command line fills one
//! from its arguments, Python from its keywords and the window from its controls, and [`CommandLine`] prints one back.
//! Most start with an [`Input`], which opens as a [`Study`]: a network under some settings, with all that has been
//! computed or saved for it. A request's `carry_out` opens its input, and its `answer` takes a study that is open. Every
//! result that can be written is an [`Export`]. So the doors hold no loop, default or flag of their own, and a copied
//! command writes the bytes that the window exports.

mod check;
mod command_line;
mod destination;
mod doubts;
mod embed;
mod evaluate;
mod experiment;
mod explain;
mod explanation_text;
mod export;
mod generate;
mod info;
mod input;
mod marking;
mod predict;
mod reasons;
mod render;
mod study;
mod sweep;
#[cfg(test)]
mod tests;
mod threads;
mod trust;

pub(crate) use check::Check;
pub(crate) use command_line::CommandLine;
pub(crate) use doubts::Doubts;
pub(crate) use embed::Embed;
pub(crate) use evaluate::{Comparison, ComparisonStep, Evaluate};
pub(crate) use experiment::{Experiment, Findings};
pub(crate) use explain::{Explain, Explanation};
pub(crate) use export::Export;
pub(crate) use generate::Generate;
pub(crate) use info::{Description, Info};
pub(crate) use input::{Input, Source};
pub(crate) use marking::{Marking, shortlisted};
pub(crate) use predict::{Predict, Question, names_match};
pub(crate) use render::Render;
pub(crate) use study::Study;
pub(crate) use sweep::Sweep;
pub(crate) use threads::{no_threads, on_threads, surviving};
pub(crate) use trust::{Tally, Trust};

use crate::flag::Flag;
use crate::progress::{Progress, Silent};

/// A command with all its choices.
pub(crate) trait Request: Clone + Default {
    /// The words that name the command.
    fn command(&self) -> Vec<&'static str>;

    /// The same command with no flag given.
    fn blank(&self) -> Self {
        Self::default()
    }

    fn flags(&mut self) -> Vec<Flag<'_>>;
}

/// Hears what a request has to say besides its result.
pub(crate) trait Listener: Progress {
    fn note(&self, _text: &str) {}

    fn warn(&self, _text: &str) {}

    /// A result is about to be written, perhaps to where the progress is shown.
    fn make_room(&self) {}
}

impl Listener for Silent {}
