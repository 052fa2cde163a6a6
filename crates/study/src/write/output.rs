//! Where a result goes, and writing it so that a failure leaves nothing half done.

use std::fs::{self, File};
use std::io::{self, BufWriter, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard};

use flate2::Compression;
use flate2::write::GzEncoder;
use hyperlens_graph::{Error, Progress, Result, Silent, locked};

use super::in_memory::Captured;
use super::staging::Staged;
use super::stoppable::Stoppable;
use super::terminal::Printable;

/// Where the bytes go. The writer of workbooks asks for `Send`.
pub type Sink<'a> = dyn Write + Send + 'a;

/// A file, memory, or standard output, which takes tables as TSV.
#[derive(Clone, Default)]
pub struct Output<'a> {
    path: Option<PathBuf>,
    inputs: Vec<PathBuf>,
    pub(super) raw_names: bool,
    /// What a workbook's sheet of settings lists, as names and values.
    pub(super) settings: Vec<[String; 2]>,
    /// For an output in memory: the extension that picks the format, and what has been written.
    memory: Option<(&'static str, Arc<Mutex<Captured>>)>,
    /// Asked between pieces whether to go on writing.
    progress: Option<&'a dyn Progress>,
}

impl Output<'_> {
    /// `None` and `-` are standard output. None of `inputs` will be overwritten.
    pub fn new(path: Option<&Path>, inputs: &[PathBuf]) -> Self {
        let path = path.filter(|&path| path != Path::new("-")).map(Path::to_owned);
        Self { path, inputs: inputs.to_vec(), ..Self::default() }
    }

    /// An output that keeps a table's cells, or the bytes that a file with this `extension` would have.
    pub fn in_memory(extension: &'static str) -> Self {
        Self { memory: Some((extension, Arc::default())), ..Self::default() }
    }

    /// What has been written so far, if this output is in memory.
    pub(super) fn captured(&self) -> Option<MutexGuard<'_, Captured>> {
        self.memory.as_ref().map(|(_, captured)| locked(captured))
    }

    pub fn take_captured(&self) -> Captured {
        self.captured().map(|mut captured| std::mem::take(&mut *captured)).unwrap_or_default()
    }

    /// Leaves names that look like formulas unguarded in CSV and TSV.
    pub fn raw_names(self, raw_names: bool) -> Self {
        Self { raw_names, ..self }
    }

    pub(crate) fn with_settings(&self, settings: Vec<[String; 2]>) -> Self {
        Self { settings, ..self.clone() }
    }

    /// This output, with its writing given up as soon as `progress` asks for a stop.
    pub(crate) fn stopped_by<'p>(&self, progress: &'p dyn Progress) -> Output<'p> {
        let Self { path, inputs, raw_names, settings, memory, .. } = self.clone();
        Output { path, inputs, raw_names, settings, memory, progress: Some(progress) }
    }

    pub(super) fn progress(&self) -> &dyn Progress {
        self.progress.unwrap_or(&Silent)
    }

    /// The project that writing here would replace, if there is one.
    pub(crate) fn existing_project(&self) -> Option<&Path> {
        self.path.as_deref().filter(|path| is_named_as_project(path) && path.is_file())
    }

    pub fn is_standard_output(&self) -> bool {
        self.path.is_none() && self.memory.is_none()
    }

    /// Fails now, before long work, if writing would fail or the extension is not among `extensions`.
    pub fn check(&self, extensions: &[&'static str]) -> Result<()> {
        self.format(extensions)?;
        let Some(path) = self.path.as_deref().filter(|path| !is_device(path)) else { return Ok(()) };
        Staged::new(path, &self.inputs).map(drop).map_err(|error| self.failure(error))
    }

    /// Which of `extensions` the path has. Standard output and devices take the first.
    pub fn format(&self, extensions: &[&'static str]) -> Result<&'static str> {
        let Some(path) = &self.path else { return Ok(self.memory.as_ref().map_or(extensions[0], |memory| memory.0)) };
        let extension = extension(path);
        let named = extensions.iter().find(|&&known| known == extension);
        named.or(extensions.first().filter(|_| is_device(path))).copied().ok_or_else(|| {
            let mut cause = format!("the extension picks the format; use .{}", extensions.join(", ."));
            if extension == "parquet" && extensions.contains(&"csv") {
                cause += ", or the Python package, whose results have to_parquet()";
            }
            self.failure(io::Error::other(if path.is_dir() { "it is a folder" } else { &cause }))
        })
    }

    /// Lets `fill` write the content, gzipped if the name ends in `.gz`. The file appears whole or not at all.
    pub fn write(&self, fill: impl FnOnce(&mut Sink) -> io::Result<()>) -> Result<()> {
        let fill = |sink: &mut Sink| buffered(Stoppable::new(sink, self.progress()), fill);
        let written = match &self.path {
            None => match self.captured() {
                Some(mut captured) => fill(&mut captured.bytes),
                None => streamed(io::stdout(), fill),
            },
            Some(path) if is_device(path) => {
                File::options().append(true).open(path).and_then(|device| streamed(device, fill))
            }
            Some(path) => Staged::new(path, &self.inputs).and_then(|mut staged| {
                if is_gzipped(path) {
                    let mut packer = GzEncoder::new(staged.file(), Compression::default());
                    fill(&mut packer)?;
                    packer.try_finish()?;
                } else {
                    fill(staged.file())?;
                }
                staged.finish()
            }),
        };
        written.map_err(|error| self.failure(error))
    }

    pub(super) fn failure(&self, error: io::Error) -> Error {
        let file = self.path.as_ref().map_or("standard output".to_owned(), |path| path.display().to_string());
        error.downcast::<Error>().unwrap_or_else(|error| match error.kind() {
            io::ErrorKind::BrokenPipe => Error::ClosedPipe,
            io::ErrorKind::StorageFull => Error::output(file, "the disk is full"),
            io::ErrorKind::PermissionDenied => Error::output(file, "permission is denied; choose another folder"),
            _ => Error::output(file, error.to_string()),
        })
    }
}

/// Whether `path` is a pipe, a terminal or the like, which must be written to and not replaced.
fn is_device(path: &Path) -> bool {
    path == Path::new("/dev/stdout") || fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir())
}

pub(crate) fn is_named_as_project(path: &Path) -> bool {
    extension(path) == "hyperlens"
}

pub(super) fn is_gzipped(path: &Path) -> bool {
    path.extension().is_some_and(|last| last.eq_ignore_ascii_case("gz"))
}

/// The extension in lower case, ignoring a final `.gz`.
fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}

fn streamed(
    mut sink: impl Write + Send + IsTerminal,
    fill: impl FnOnce(&mut Sink) -> io::Result<()>,
) -> io::Result<()> {
    if sink.is_terminal() { fill(&mut Printable::new(sink)) } else { fill(&mut sink) }
}

fn buffered(sink: impl Write + Send, fill: impl FnOnce(&mut Sink) -> io::Result<()>) -> io::Result<()> {
    let mut sink = BufWriter::with_capacity(1 << 16, sink);
    fill(&mut sink)?;
    sink.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failed_write_leaves_the_old_file_and_nothing_else() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("out.csv");
        fs::write(&path, "old").unwrap();
        let fail_with = |error: io::Error| {
            Output::new(Some(&path), &[]).write(|out| out.write_all(&[b'x'; 100_000]).and(Err(error))).unwrap_err()
        };
        assert!(fail_with(io::ErrorKind::StorageFull.into()).to_string().ends_with("the disk is full"));
        assert_eq!(fail_with(Error::Cancelled.into()), Error::Cancelled);
        assert_eq!(fail_with(io::ErrorKind::BrokenPipe.into()), Error::ClosedPipe);
        assert_eq!(fs::read_to_string(&path).unwrap(), "old");
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }

    #[test]
    #[cfg(unix)]
    fn a_replaced_file_keeps_its_mode_and_a_dangling_link_stays_a_link() {
        use std::os::unix::fs::{PermissionsExt, symlink};
        let folder = tempfile::tempdir().unwrap();
        let [link, file, circle] = ["link.csv", "file.csv", "circle.csv"].map(|name| folder.path().join(name));
        let write = |path: &Path| Output::new(Some(path), &[]).write(|out| out.write_all(b"new"));
        symlink("file.csv", &link).unwrap();
        write(&link).unwrap();
        assert!(link.is_symlink() && fs::read(&file).unwrap() == b"new");
        fs::set_permissions(&file, fs::Permissions::from_mode(0o662)).unwrap();
        write(&link).unwrap();
        assert_eq!(fs::metadata(&file).unwrap().permissions().mode() & 0o777, 0o662);
        symlink("circle.csv", &circle).unwrap();
        assert!(write(&circle).unwrap_err().to_string().contains("circle"));
    }

    #[test]
    fn the_check_finds_the_input_a_missing_folder_and_a_wrong_extension() {
        let folder = tempfile::tempdir().unwrap();
        let inputs = [folder.path().join("in.csv")];
        fs::write(&inputs[0], "a,b").unwrap();
        let check = |name: &str| Output::new(Some(&folder.path().join(name)), &inputs).check(&["tsv", "csv"]);
        assert!(check("./in.csv").unwrap_err().to_string().contains("an input"));
        assert!(check("nowhere/out.csv").unwrap_err().to_string().contains("does not exist"));
        assert!(check("out.xlsx").unwrap_err().to_string().contains("use .tsv, .csv"));
        assert_eq!(check("OUT.CSV"), Ok(()));
        assert_eq!(fs::read_dir(folder.path()).unwrap().count(), 1);
    }
}
