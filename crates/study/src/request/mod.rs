//! What a user can ask for, as plain values, and the work that answers it.
//!
//! Each command is a [`Request`]: a value with defaults, which lists its fields as flags. The command line fills one
//! from its arguments, Python from its keywords and the window from its controls, and [`CommandLine`] prints one back.
//! A request's `carry_out` opens its input and writes the result, and its `answer` takes a study that is already open.

mod check;
mod command_line;
mod destination;
mod doubts;
mod embed;
mod evaluate;
mod experiment;
mod explain;
mod generate;
mod info;
mod marking;
mod patterns;
mod predict;
mod question;
mod render;
mod report;
mod sweep;
mod update;

use hyperlens_graph::flag::Flag;

pub use check::Check;
pub use command_line::CommandLine;
pub use doubts::Doubts;
pub use embed::{Embed, NodeQuery};
pub use evaluate::{Comparison, ComparisonStep, Evaluate};
pub use experiment::{Experiment, Findings};
pub use explain::Explain;
pub use generate::Generate;
pub use info::{Description, Info};
pub use marking::Marking;
pub use patterns::Patterns;
pub use predict::Predict;
pub use question::{Question, Scope, names_match};
pub use render::Render;
pub use report::{REPORT_EXTENSIONS, Report};
pub use sweep::Sweep;
pub use update::Update;

/// A command with all its choices.
pub trait Request: Clone + Default + Send + 'static {
    const NAME: &str;

    /// The words that start the command: its name, and that of any subcommand.
    fn command(&self) -> Vec<&'static str> {
        vec![Self::NAME]
    }

    /// The same command with no flag given.
    fn blank(&self) -> Self {
        Self::default()
    }

    fn flags(&mut self) -> Vec<Flag<'_>>;
}
