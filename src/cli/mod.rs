//! The command line.
//!
//! `commands.rs` lists the commands, each of which is a request. `arguments.rs` turns a request's flags into the
//! parser's, and fills the request from what was typed. The request does the work and reports to the `Console`.
//! Only the results that are printed for people, such as those of `info` and `evaluate`, are laid out here.

mod arguments;
mod commands;
mod console;
mod examples;
mod info;
mod scores;

use std::ffi::OsString;

use clap::{Arg, ArgAction, Command, value_parser};
use hyperlens_graph::Result;
use hyperlens_study::{MOST_THREADS, on_threads};

use commands::{Subcommand, Work};
use console::Console;

/// What the program was started with.
pub(crate) struct Arguments {
    /// The file to open in the window.
    pub file: Option<OsString>,
    pub command: Option<Work>,
    pub threads: Option<usize>,
    pub quiet: bool,
}

fn parser(subcommands: &[Subcommand]) -> Command {
    let file = Arg::new("window-file").value_name("FILE").value_parser(value_parser!(OsString));
    let count = value_parser!(u16).range(1..=MOST_THREADS as i64);
    let threads = Arg::new("threads").long("threads").value_name("N").value_parser(count);
    let threads = threads.help("Threads to use [default: one for each core]. The result is the same for any number");
    let quiet = Arg::new("quiet").long("quiet").action(ArgAction::SetTrue).help("Show no progress, notes or warnings");
    Command::new("hyperlens")
        .version(env!("CARGO_PKG_VERSION"))
        .about(
            "Embed a network in the hyperbolic disk and predict its missing links.\n\
             Without a command, the window opens.",
        )
        .after_help(examples::TOP)
        .args_override_self(true)
        .arg(file.help("A network or a .hyperlens project to open in the window"))
        .args([threads.global(true).display_order(900), quiet.global(true).display_order(901)])
        .subcommands(subcommands.iter().map(|subcommand| subcommand.parser.clone()))
}

impl Arguments {
    /// Parses `words`, which start with the program's name. `--help` and `--version` also come back as errors.
    pub fn parse(words: impl IntoIterator<Item = OsString>) -> std::result::Result<Self, clap::Error> {
        let subcommands = commands::all();
        let matches = parser(&subcommands).try_get_matches_from(words)?;
        Ok(Self {
            file: matches.get_one("window-file").cloned(),
            command: commands::chosen(&subcommands, &matches)?,
            threads: matches.get_one::<u16>("threads").map(|&threads| threads.into()),
            quiet: matches.get_flag("quiet"),
        })
    }
}

/// Runs one command on a pool of `threads` threads.
pub(crate) fn run(command: Work, threads: Option<usize>, quiet: bool) -> Result<()> {
    on_threads(threads, || command(&Console::new(quiet)))
}

#[cfg(test)]
mod tests {
    #[test]
    fn no_two_flags_of_a_command_collide() {
        super::parser(&super::commands::all()).debug_assert();
    }
}
