//! Gets rid of the console that Windows opens for a double click.
//!
//! The program must be a console program, or a shell would not wait for its commands. Leaving the console would
//! free the handles of standard output and error for reuse by other files, so it starts itself again instead.

use std::os::windows::process::CommandExt;
use std::process::{Command, Stdio};

use winsafe::{HPROCESSLIST, co};

const DETACHED_PROCESS: u32 = 0x8;

/// After a double click, starts a copy with no console and the variable `marker` set. Returns whether it did.
pub(super) fn restart_without_console(marker: &str) -> bool {
    let restart = || {
        let mut copy = Command::new(std::env::current_exe()?);
        copy.args(std::env::args_os().skip(1)).env(marker, "1").creation_flags(DETACHED_PROCESS);
        copy.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn()
    };
    // Inside Python, this process's own file is the interpreter.
    let is_own_file = std::env::current_exe()
        .is_ok_and(|path| !path.file_name().unwrap_or_default().to_string_lossy().to_lowercase().starts_with("python"));
    is_own_file && parent_name().is_some_and(|name| name.eq_ignore_ascii_case("explorer.exe")) && restart().is_ok()
}

fn parent_name() -> Option<String> {
    let mut snapshot = HPROCESSLIST::CreateToolhelp32Snapshot(co::TH32CS::SNAPPROCESS, None).ok()?;
    let entries = snapshot.iter_processes().map_while(Result::ok);
    let processes: Vec<_> = entries.map(|one| (one.th32ProcessID, one.th32ParentProcessID, one.szExeFile())).collect();
    let with_id = |id: u32| processes.iter().find(|process| process.0 == id);
    Some(with_id(with_id(std::process::id())?.1)?.2.clone())
}
