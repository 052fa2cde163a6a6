//! The bytes of a file or of standard input, unpacked if they are gzipped.

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use flate2::read::MultiGzDecoder;
use tempfile::SpooledTempFile;

use super::Report;
use super::census::Census;
use super::fault::{Fault, Parsed, count_line_ends};
use super::limits::{self, MAX_NAME_BYTES};
use super::sieve::Sieve;
use crate::progress::{Progress, advance, proceed};

/// Content longer than this is checked against the limits, as a stream, before it is held in memory.
pub(super) const HEAD_BYTES: usize = 16 << 20;
const CHUNK_BYTES: usize = 2 * MAX_NAME_BYTES;

/// What messages call `path`.
pub(super) fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

/// The extension in lower case, looking through a final `.gz`.
pub(super) fn extension(path: &Path) -> String {
    let name = path.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let name = name.strip_suffix(".gz").unwrap_or(&name);
    name.rsplit_once('.').map_or("", |(_, extension)| extension).to_owned()
}

/// Input that can be read a second time.
enum Input {
    File(File),
    /// A pipe, and a copy of what has come through it.
    Stream(Box<dyn Read>, SpooledTempFile),
}

impl Input {
    fn open(path: &Path) -> Parsed<Self> {
        let stream = |pipe: Box<dyn Read>| Self::Stream(pipe, SpooledTempFile::new(HEAD_BYTES));
        if path == Path::new("-") {
            return Ok(stream(Box::new(io::stdin())));
        }
        if path.is_dir() {
            return Err(Fault::new("this is a folder; name a file in it"));
        }
        let file = File::open(path).map_err(unreadable)?;
        let metadata = file.metadata().map_err(unreadable)?;
        limits::check_size(metadata.len())?;
        Ok(if metadata.is_file() { Self::File(file) } else { stream(Box::new(file)) })
    }

    fn again(&mut self) -> io::Result<&mut dyn Read> {
        match self {
            Self::File(file) => file.rewind().map(|()| file as _),
            Self::Stream(_, copy) => copy.rewind().map(|()| copy as _),
        }
    }
}

impl Read for Input {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        match self {
            Self::File(file) => file.read(buffer),
            Self::Stream(pipe, copy) => {
                let length = pipe.read(buffer)?;
                copy.write_all(&buffer[..length]).map(|()| length)
            }
        }
    }
}

fn unpacked<'a>(mut raw: impl Read + 'a) -> Parsed<Box<dyn Read + 'a>> {
    let mut magic = Vec::new();
    raw.by_ref().take(2).read_to_end(&mut magic).map_err(unreadable)?;
    let gzipped = magic == [0x1f, 0x8b];
    let whole = io::Cursor::new(magic).chain(raw);
    Ok(if gzipped { Box::new(MultiGzDecoder::new(whole)) } else { Box::new(whole) })
}

fn unreadable(error: io::Error) -> Fault {
    Fault::new(match error.kind() {
        io::ErrorKind::NotFound => "there is no such file".to_owned(),
        io::ErrorKind::UnexpectedEof => "the compressed data ends early; copy or download the file again".to_owned(),
        io::ErrorKind::InvalidInput | io::ErrorKind::InvalidData => {
            format!("the compressed data is damaged ({error}); copy or download the file again")
        }
        _ => format!("it cannot be read: {error}"),
    })
}

/// Appends the next `length` bytes, or all that are left.
fn read_more(content: &mut dyn Read, length: usize, bytes: &mut Vec<u8>, progress: &dyn Progress) -> Parsed<()> {
    let goal = bytes.len() + length;
    while bytes.len() < goal {
        proceed(progress)?;
        let step = CHUNK_BYTES.min(goal - bytes.len());
        if content.take(step as u64).read_to_end(bytes).map_err(unreadable)? < step {
            break;
        }
    }
    Ok(())
}

/// What a large file is checked for as it streams past, besides its size.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Survey {
    /// Nothing more: it is not text.
    Size,
    /// Names that go on and on.
    Names,
    /// Those, and more lines than there may be links.
    Lines,
    /// Those, and too many different names in the first two cells of the lines, split by this separator.
    Links(u8),
}

/// Streams through `content`, holding none of it, and gives its bytes and lines if it keeps to the limits.
pub(super) fn measure(mut content: impl Read, survey: Survey, progress: &dyn Progress) -> Parsed<(u64, u64)> {
    let (mut length, mut lines, mut chunk) = (0, 0, Vec::with_capacity(CHUNK_BYTES));
    loop {
        chunk.clear();
        read_more(&mut content, CHUNK_BYTES, &mut chunk, progress)?;
        if chunk.is_empty() {
            return Ok((length, lines));
        }
        length += chunk.len() as u64;
        limits::check_size(length)?;
        if survey != Survey::Size && !chunk.iter().any(|byte| b"\n\r\t ,;|<>\"".contains(byte)) {
            limits::check_name(chunk.len())?;
        }
        if matches!(survey, Survey::Lines | Survey::Links(_)) {
            lines += count_line_ends(&chunk).max(memchr::memchr_iter(b'\r', &chunk).count() as u64);
            limits::check_links(lines)?;
        }
    }
}

/// The first [`HEAD_BYTES`] of the content.
#[cfg(any(feature = "gui", test))]
pub(super) fn load_head(path: &Path, progress: &dyn Progress) -> Parsed<Vec<u8>> {
    let mut bytes = Vec::new();
    read_more(&mut unpacked(Input::open(path)?)?, HEAD_BYTES, &mut bytes, progress)?;
    Ok(bytes)
}

/// The content that `sieve` lets through.
fn sifted(mut content: impl Read, sieve: &mut Sieve, progress: &dyn Progress) -> Parsed<Vec<u8>> {
    let (mut kept, mut pending, mut length) = (Vec::new(), Vec::new(), 0);
    loop {
        let before = pending.len();
        read_more(&mut content, CHUNK_BYTES, &mut pending, progress)?;
        length += (pending.len() - before) as u64;
        limits::check_size(length)?;
        if pending.len() == before {
            return sieve.sift(&pending, &mut kept).map(|()| kept);
        }
        let whole = memchr::memrchr(b'\n', &pending[before..]).map_or(0, |end| before + end + 1);
        sieve.sift(&pending[..whole], &mut kept)?;
        pending.drain(..whole);
        if pending.len() > HEAD_BYTES {
            return Err(Fault::limit("a line is past the limit of 16 MiB"));
        }
    }
}

/// The whole content. If it is large, `vet` first sees its beginning, and may refuse it or give a sieve for its rows.
pub(super) fn load(
    path: &Path,
    vet: impl FnOnce(&[u8]) -> Parsed<(Survey, Option<Sieve>)>,
    report: &mut Report,
    progress: &dyn Progress,
) -> Parsed<Vec<u8>> {
    advance(progress, "Reading the file", 0.0)?;
    let mut input = Input::open(path)?;
    let mut content = unpacked(&mut input)?;
    let mut bytes = Vec::new();
    read_more(&mut content, HEAD_BYTES, &mut bytes, progress)?;
    if bytes.len() < HEAD_BYTES {
        return Ok(bytes);
    }
    let (survey, sieve) = vet(&bytes)?;
    if let Some(mut sieve) = sieve {
        return sifted(bytes.as_slice().chain(content), &mut sieve, progress).inspect(|_| sieve.values.account(report));
    }
    let (length, lines) = measure(bytes.as_slice().chain(content), survey, progress)?;
    if let Survey::Links(separator) = survey
        && 2 * lines > limits::MAX_NODES
    {
        let mut census = Census::new(separator);
        let mut content = unpacked(input.again().map_err(unreadable)?)?;
        for _ in 0..length.div_ceil(CHUNK_BYTES as u64) {
            bytes.clear();
            read_more(&mut content, CHUNK_BYTES, &mut bytes, progress)?;
            limits::check_nodes(census.add(&bytes))?;
        }
    }
    let length = usize::try_from(length).unwrap_or(usize::MAX);
    bytes = Vec::new();
    limits::reserve(&mut bytes, length)?;
    read_more(&mut unpacked(input.again().map_err(unreadable)?)?, length, &mut bytes, progress)?;
    Ok(bytes)
}
