//! What a parser reports, before the file's name is added.

use hyperlens_graph::{Error, Message};

pub type Parsed<T> = Result<T, Fault>;

/// Why a file was not read.
#[derive(Debug, Clone, PartialEq)]
pub struct Fault {
    pub kind: FaultKind,
    line: Option<u64>,
    pub cause: Box<Message>,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum FaultKind {
    Content,
    NoSuchFile,
    /// Holds for the whole file as soon as it holds for its beginning.
    Limit,
    Cancelled,
}

impl Fault {
    pub fn new(cause: impl Into<Message>) -> Self {
        Self { kind: FaultKind::Content, line: None, cause: Box::new(cause.into()) }
    }

    pub fn at(line: u64, cause: impl Into<Message>) -> Self {
        Self::new(cause).on_line(line)
    }

    pub fn limit(cause: impl Into<Message>) -> Self {
        Self { kind: FaultKind::Limit, ..Self::new(cause) }
    }

    pub fn no_such_file() -> Self {
        Self { kind: FaultKind::NoSuchFile, ..Self::new("there is no such file") }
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

pub(crate) fn count_line_ends(bytes: &[u8]) -> u64 {
    memchr::memchr_iter(b'\n', bytes).count() as u64
}
