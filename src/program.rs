//! The entry of the program: a command, or else the window.

use std::ffi::OsString;
use std::io::Write;
use std::process::ExitCode;

use hyperlens_graph::{Error, Result, catch_panic, printable};
use hyperlens_study::write::tidy_up_if_interrupted;

use crate::cli::{self, Arguments};

/// The exit code for a fault of our own. It is the one that Rust gives a panic.
const INTERNAL_FAULT: u8 = 101;

/// Runs the `hyperlens` program on this process's arguments.
pub fn run_program() -> ExitCode {
    run_program_on(std::env::args_os().collect()).into()
}

/// Runs the `hyperlens` program on `words`, the first of which is its name. Gives the exit code.
pub fn run_program_on(words: Vec<OsString>) -> u8 {
    tidy_up_if_interrupted();
    silence_workbook_panics();
    match catch_panic(|| run(Arguments::parse(words).unwrap_or_else(|error| error.exit()))) {
        Ok(()) | Err(Error::ClosedPipe) => 0,
        Err(error) => {
            let _ = writeln!(std::io::stderr(), "hyperlens: {}", printable(&error.to_string()));
            if matches!(error, Error::Internal(_)) { INTERNAL_FAULT } else { 1 }
        }
    }
}

/// Hides the panics of the crates that read and write workbooks, because those are caught and reported as errors.
fn silence_workbook_panics() {
    let usual = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        if !panic
            .location()
            .is_some_and(|place| ["calamine", "xmlwriter"].iter().any(|name| place.file().contains(name)))
        {
            usual(panic);
        }
    }));
}

fn run(arguments: Arguments) -> Result<()> {
    match (arguments.command, arguments.file) {
        (Some(command), None) => cli::run(command, arguments.threads, arguments.quiet),
        (Some(_), Some(file)) => Err(Error::Invalid(format!("put the command first, and {} after it", file.display()))),
        #[cfg(feature = "gui")]
        (None, file) => crate::app::run(file.map(Into::into), arguments.threads),
        #[cfg(not(feature = "gui"))]
        (None, _) => Err(Error::Invalid("this build has no window; `hyperlens --help` lists the commands".into())),
    }
}
