//! The bytes of a file or of standard input, unpacked if they are compressed or in a zip archive.

use std::fs::File;
use std::io::ErrorKind::{InvalidData, InvalidInput, NotFound, UnexpectedEof};
use std::io::{self, Read, Seek, Write};
use std::path::Path;

use hyperlens_graph::{Progress, advance, flag_named, message, proceed};
use tempfile::SpooledTempFile;
use zip::ZipArchive;

use super::node_counter::NodeCounter;
use super::packing::{self, Member, Scorer, ZIP_MAGIC, damaged_archive, decompressed};
use crate::fault::{Fault, Parsed, count_line_ends, fault};
use crate::limits::{self, MAX_NAME_BYTES};
use crate::report::Report;
use crate::table::sieve::Sieve;

/// Content longer than this is checked against the limits, as a stream, before it is held in memory.
pub(crate) const HEAD_BYTES: usize = 16 << 20;
const CHUNK_BYTES: usize = 2 * MAX_NAME_BYTES;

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
            return Err(fault!["this is a folder"; "name a file in it"]);
        }
        let file = File::open(path).map_err(unreadable)?;
        let metadata = file.metadata().map_err(unreadable)?;
        limits::check_size(metadata.len())?;
        Ok(if metadata.is_file() { Self::File(file) } else { stream(Box::new(file)) })
    }

    /// Rewinds to the start of the file, or of the copy of what has come through the pipe.
    fn rewound(&mut self) -> io::Result<&mut dyn Seekable> {
        match self {
            Self::File(file) => file.rewind().map(|()| file as _),
            Self::Stream(_, copy) => copy.rewind().map(|()| copy as _),
        }
    }
}

trait Seekable: Read + Seek {}

impl<T: Read + Seek> Seekable for T {}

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

/// The content of a path, which can be gone through more than once.
pub struct Source {
    input: Input,
    /// The first bytes, which were read to detect a zip archive. `None` once a pass has to rewind.
    peeked: Option<Vec<u8>>,
    member: Option<Member>,
    /// The extension of the unpacked content, in lower case.
    pub extension: String,
}

impl Source {
    /// Opens `path`. If it is an archive, `member` may name the file in it, and otherwise `score` picks one.
    pub fn open(
        path: &Path,
        member: Option<&str>,
        score: Scorer,
        report: &mut Report,
        progress: &dyn Progress,
    ) -> Parsed<Self> {
        advance(progress, "Reading the file", 0.0)?;
        let (mut input, mut magic) = (Input::open(path)?, Vec::new());
        read_more(&mut input, ZIP_MAGIC.len(), &mut magic, progress)?;
        let (is_zip, mut chosen) = (magic == ZIP_MAGIC, None);
        if is_zip {
            // An archive's index is at its end.
            if matches!(input, Input::Stream(..)) {
                measure(&mut input, StreamCheck::Size, progress)?;
            }
            let mut archive = ZipArchive::new(input.rewound().map_err(unreadable)?).map_err(damaged_archive)?;
            if !packing::is_workbook(&archive) {
                chosen = Some(packing::choose_member(&mut archive, member, score, report)?);
            }
        }
        if member.is_some() && chosen.is_none() {
            report.warn(message![flag_named("member"), " applies only to a zip archive"]);
        }
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        let extension = packing::inner_extension(chosen.as_ref().map_or(&*file_name, |member| &member.name));
        Ok(Self { input, peeked: (!is_zip).then_some(magic), member: chosen, extension })
    }

    /// Gives `read` the content from its start. From a pipe, a later pass gets only what the first one has read.
    fn pass<T>(&mut self, read: impl FnOnce(&mut dyn Read) -> Parsed<T>) -> Parsed<T> {
        let read = |raw: &mut dyn Read| read(&mut decompressed(raw).map_err(unreadable)?);
        if let Some(peeked) = self.peeked.take() {
            return read(&mut peeked.as_slice().chain(&mut self.input));
        }
        let whole = self.input.rewound().map_err(unreadable)?;
        let Some(member) = &self.member else { return read(whole) };
        let mut archive = ZipArchive::new(whole).map_err(damaged_archive)?;
        read(&mut archive.by_index(member.index).map_err(damaged_archive)?)
    }

    /// The first [`HEAD_BYTES`] of the content.
    pub fn head(&mut self, progress: &dyn Progress) -> Parsed<Vec<u8>> {
        let mut bytes = Vec::new();
        self.pass(|content| read_more(content, HEAD_BYTES, &mut bytes, progress)).map(|()| bytes)
    }

    /// Loads the whole content. If it is large, `inspect` first sees its beginning, and refuses it or plans the rest.
    pub fn load(
        &mut self,
        inspect: impl FnOnce(&[u8]) -> Parsed<Plan>,
        report: &mut Report,
        progress: &dyn Progress,
    ) -> Parsed<Vec<u8>> {
        let mut bytes = Vec::new();
        let measured = self.pass(|content| {
            read_more(content, HEAD_BYTES, &mut bytes, progress)?;
            if bytes.len() < HEAD_BYTES {
                return Ok(None);
            }
            let (check, sieve) = inspect(&bytes)?;
            let whole = bytes.as_slice().chain(content);
            let Some(mut sieve) = sieve else { return Ok(Some((check, measure(whole, check, progress)?))) };
            bytes = sifted(whole, &mut sieve, progress)?;
            sieve.values.add_counts_to(report);
            Ok(None)
        })?;
        let Some((check, (length, lines))) = measured else { return Ok(bytes) };
        if let StreamCheck::Links(separator) = check
            && 2 * lines > limits::MAX_NODES
        {
            let mut counter = NodeCounter::new(separator);
            self.pass(|content| {
                (0..length.div_ceil(CHUNK_BYTES as u64)).try_for_each(|_| {
                    bytes.clear();
                    read_more(content, CHUNK_BYTES, &mut bytes, progress)?;
                    limits::check_nodes(counter.add(&bytes))
                })
            })?;
        }
        drop(bytes);
        limits::check_room((1.0 + limits::COPIES_OF_CONTENT) * length as f64)?;
        let (length, mut bytes) = (length as usize, Vec::with_capacity(length as usize));
        self.pass(|content| read_more(content, length, &mut bytes, progress)).map(|()| bytes)
    }
}

fn unreadable(error: io::Error) -> Fault {
    let remedy = "copy or download the file again";
    Fault::new(match error.kind() {
        NotFound => return Fault::no_such_file(),
        UnexpectedEof => message!["the compressed data ends early"; remedy],
        InvalidInput | InvalidData => message!["the compressed data is damaged ({error})"; remedy],
        _ => message!["it cannot be read: {error}"],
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

/// How to load a large file: what to check, and the filter for its rows if there is one.
pub type Plan = (StreamCheck, Option<Sieve>);

/// What a large file is checked for as it streams past, besides its size.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum StreamCheck {
    /// Only the size is checked, because the content is not text.
    Size,
    /// No name may be too long.
    Names,
    /// No name may be too long, and there may be no more lines than the limit on links.
    Lines,
    /// As for `Lines`, and the first two columns, split by this separator, may not hold too many nodes.
    Links(u8),
}

/// Checks `content` against the limits without holding it, and returns its numbers of bytes and lines.
pub fn measure(mut content: impl Read, check: StreamCheck, progress: &dyn Progress) -> Parsed<(u64, u64)> {
    let (mut length, mut lines, mut chunk) = (0, 0, Vec::with_capacity(CHUNK_BYTES));
    loop {
        chunk.clear();
        read_more(&mut content, CHUNK_BYTES, &mut chunk, progress)?;
        if chunk.is_empty() {
            return Ok((length, lines));
        }
        length += chunk.len() as u64;
        limits::check_size(length)?;
        if check != StreamCheck::Size && !chunk.iter().any(|byte| b"\n\r\t ,;|<>\"".contains(byte)) {
            limits::check_name(chunk.len())?;
        }
        if matches!(check, StreamCheck::Lines | StreamCheck::Links(_)) {
            lines += count_line_ends(&chunk).max(memchr::memchr_iter(b'\r', &chunk).count() as u64);
            limits::check_links(lines)?;
        }
    }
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
