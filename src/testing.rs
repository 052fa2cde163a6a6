//! For tests in any folder that need the whole program.

use crate::cli::{self, Arguments};

/// Runs a command as it would be typed in a POSIX shell, without its leading `hyperlens`.
pub(crate) fn run_command(line: &str) {
    // A copied command leaves the backslashes of Windows bare, and Windows takes slashes as well.
    let line = if cfg!(windows) { line.replace('\\', "/") } else { line.into() };
    let words = shlex::split(&format!("hyperlens {line}")).unwrap();
    let arguments = Arguments::parse(words.into_iter().map(Into::into)).unwrap();
    cli::run(arguments.command.unwrap(), Some(2), true).unwrap();
}
