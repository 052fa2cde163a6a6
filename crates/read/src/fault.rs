//! What a parser reports, before the file's name is added.

use std::path::Path;

use hyperlens_graph::{Error, Message, flag_named, quoted};

pub type Parsed<T> = Result<T, Fault>;

/// Why a file was not read.
#[derive(Debug, Clone, PartialEq)]
pub struct Fault {
    pub kind: FaultKind,
    line: Option<u64>,
    cause: Box<Message>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FaultKind {
    Content,
    NoSuchFile,
    /// A limit is exceeded. If the beginning of a file exceeds one, the whole file does too.
    Limit,
    Cancelled,
}

/// A [`Fault`] whose cause and remedy are written as for `message!`.
macro_rules! fault {
    ($($pieces:tt)*) => { $crate::fault::Fault::new(hyperlens_graph::message![$($pieces)*]) };
}
pub(crate) use fault;

impl Fault {
    pub fn new(cause: impl Into<Message>) -> Self {
        Self { kind: FaultKind::Content, line: None, cause: Box::new(cause.into()) }
    }

    pub fn limit(cause: impl Into<Message>) -> Self {
        Self { kind: FaultKind::Limit, ..Self::new(cause) }
    }

    pub(crate) fn no_such_file() -> Self {
        Self { kind: FaultKind::NoSuchFile, ..Self::new("there is no such file") }
    }

    /// For a file that stops too soon. `place` says where, as in ", inside <graph>".
    pub(crate) fn ends_early(place: &str) -> Self {
        fault!["the file ends early{place}"; "copy or export it again"]
    }

    /// For a file that does not start as its supposed format does.
    pub(crate) fn wrong_format(cause: &str) -> Self {
        fault![cause; "if it is another format, pass ", flag_named("format")]
    }

    pub(crate) fn not_a_number(word: &str) -> Self {
        fault![quoted(word), " is not a number"]
    }

    /// The cause and the remedy, without the line.
    pub(crate) fn into_message(self) -> Message {
        *self.cause
    }

    /// Blames `line`, unless one is blamed already.
    pub fn on_line(mut self, line: u64) -> Self {
        self.line.get_or_insert(line);
        self
    }

    /// Blames the line that holds the byte at `offset`.
    pub fn at_offset(self, text: impl AsRef<[u8]>, offset: usize) -> Self {
        let text = text.as_ref();
        self.on_line(1 + count_line_ends(&text[..offset.min(text.len())]))
    }

    pub(crate) fn in_path(self, path: &Path) -> Error {
        self.in_file(&display_name(path))
    }

    pub fn in_file(self, file: &str) -> Error {
        match self.kind {
            FaultKind::Cancelled => Error::Cancelled,
            kind => Error::input(file.to_owned(), self.line, *self.cause, kind == FaultKind::NoSuchFile),
        }
    }
}

impl From<Error> for Fault {
    fn from(error: Error) -> Self {
        let kind = if error == Error::Cancelled { FaultKind::Cancelled } else { FaultKind::Content };
        Self { kind, ..Self::new(error.message()) }
    }
}

/// What messages call `path`.
pub fn display_name(path: &Path) -> String {
    if path == Path::new("-") { "standard input".to_owned() } else { path.display().to_string() }
}

/// Pieces of a file in quotes, with `joint` between them, for a message.
pub(crate) fn quoted_list(texts: impl IntoIterator<Item: AsRef<str>>, joint: &str) -> String {
    texts.into_iter().map(|text| quoted(text.as_ref())).collect::<Vec<_>>().join(joint)
}

pub(crate) fn count_line_ends(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}
