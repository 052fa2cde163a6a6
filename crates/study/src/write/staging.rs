//! A file under a temporary name, which takes its target's place only when it is whole.

use std::fs::{self, File};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::Mutex;

use hyperlens_graph::locked;
#[cfg(unix)]
use signal_hook::{consts::*, iterator::Signals};
use tempfile::NamedTempFile;

/// The temporary files that exist, for an interruption to remove.
static UNFINISHED: Mutex<Vec<PathBuf>> = Mutex::new(Vec::new());
/// As many symbolic links as Linux follows.
const MOST_HOPS: usize = 40;

/// Whether the program was started with `signal` ignored, as `nohup` does for a hang-up. Unknown counts as ignored.
#[cfg(unix)]
fn is_ignored(signal: i32) -> bool {
    // No safe call reads a signal's disposition. Linux lists it, and elsewhere a child shell inherits it.
    let listed = fs::read_to_string("/proc/self/status").ok().and_then(|status| {
        u64::from_str_radix(status.lines().find_map(|line| line.strip_prefix("SigIgn:"))?.trim(), 16).ok()
    });
    let survives = || std::process::Command::new("/bin/sh").args(["-c", &format!("kill -{signal} $$")]).status();
    listed.map_or_else(|| survives().map_or(true, |status| status.success()), |mask| mask >> (signal - 1) & 1 == 1)
}

/// From now on, Ctrl-C, `kill` and a closed terminal remove the unfinished files before they end the program.
pub fn tidy_up_if_interrupted() {
    #[cfg(unix)]
    if let Ok(mut signals) = Signals::new([SIGINT, SIGTERM].into_iter().chain((!is_ignored(SIGHUP)).then_some(SIGHUP)))
    {
        std::thread::spawn(move || {
            for signal in signals.forever() {
                // The lock is held to the end, so that no new file appears.
                let paths = locked(&UNFINISHED);
                paths.iter().for_each(|path| _ = fs::remove_file(path));
                _ = signal_hook::low_level::emulate_default_handler(signal);
            }
        });
    }
}

/// Keeps a path among the [`UNFINISHED`] while it lives.
struct Listed(PathBuf);

impl Drop for Listed {
    fn drop(&mut self) {
        locked(&UNFINISHED).retain(|path| *path != self.0);
    }
}

pub(super) struct Staged {
    file: NamedTempFile,
    target: PathBuf,
    _listed: Listed,
}

impl Staged {
    /// Starts a file that will replace `path`, or its target if it is a symbolic link. Fails if that is an input.
    pub fn new(path: &Path, inputs: &[PathBuf]) -> io::Result<Self> {
        if inputs.iter().any(|input| is_same_file(input, path)) {
            return Err(io::Error::other("it is an input of this work; choose another name"));
        }
        let target = follow_links(path)?;
        let old = fs::metadata(&target).ok();
        let folder = folder_of(&target);
        match &old {
            Some(old) if old.is_dir() => return Err(io::Error::other("it is a folder")),
            Some(old) if old.permissions().readonly() => return Err(io::Error::other("it is read-only")),
            _ if !folder.is_dir() => {
                return Err(io::Error::other(format!("the folder {} does not exist", folder.display())));
            }
            _ => {}
        }
        let mut builder = tempfile::Builder::new();
        builder.prefix(".hyperlens-").suffix(".part");
        // Temporary files are private by default; a new result should be like any other new file.
        #[cfg(unix)]
        if old.is_none() {
            builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(0o666));
        }
        let mut paths = locked(&UNFINISHED);
        let file = builder.tempfile_in(folder)?;
        paths.push(file.path().to_owned());
        drop(paths);
        old.iter().for_each(|old| inherit(file.as_file(), old));
        Ok(Self { _listed: Listed(file.path().to_owned()), file, target })
    }

    pub fn file(&mut self) -> &mut File {
        self.file.as_file_mut()
    }

    pub fn finish(self) -> io::Result<()> {
        self.file.as_file().sync_all()?;
        self.file.persist(self.target).map(drop).map_err(|failed| failed.error)
    }
}

/// Gives `file` the owner, group and mode of the one that it replaces, as far as the system allows.
fn inherit(file: &File, old: &fs::Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        _ = fchown(file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(file, None, Some(old.gid())));
    }
    _ = file.set_permissions(old.permissions());
}

/// The folder that holds `path`, which is `.` for a bare file name.
pub(crate) fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// Follows the symbolic links at `path` to their end, even if no file is there yet.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    let mut path = path.to_owned();
    for _ in 0..MOST_HOPS {
        let Ok(next) = fs::read_link(&path) else { return Ok(path) };
        path = path.parent().unwrap_or(Path::new("")).join(next);
    }
    Err(io::Error::other("its symbolic links lead in a circle"))
}

/// Whether both paths name one file. An `input` of `-` is the file that standard input was redirected from.
fn is_same_file(input: &Path, output: &Path) -> bool {
    #[cfg(unix)]
    if input == Path::new("-") {
        use std::os::fd::AsFd;
        use std::os::unix::fs::MetadataExt;
        let identity = |found: io::Result<fs::Metadata>| found.ok().map(|found| (found.dev(), found.ino()));
        let own = identity(io::stdin().as_fd().try_clone_to_owned().and_then(|stdin| File::from(stdin).metadata()));
        return own.is_some() && own == identity(fs::metadata(output));
    }
    fs::canonicalize(input).is_ok_and(|input| fs::canonicalize(output).is_ok_and(|output| input == output))
}
