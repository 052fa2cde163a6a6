//! What a file has to say about a format.

use crate::build::builder::Builder;
use crate::fault::Parsed;
use crate::options::ReadOptions;

type Reader = fn(&str, &ReadOptions, &mut Builder) -> Parsed<()>;

/// All that the program knows about one format. Its signature counts first, then its extensions, then its shape.
pub struct Definition {
    pub layout: Layout,
    /// Whether the text starts as only this format does.
    pub has_signature: fn(&Clues) -> bool,
    pub extensions: &'static [&'static str],
    /// Whether a text that nothing else claims is this format rather than an edge list.
    pub has_shape: fn(&Clues) -> bool,
    pub read: Reader,
}

/// How the links lie in the text.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Layout {
    Cells,
    Lines,
    Free,
}

/// What a format is told from.
pub struct Clues<'a> {
    pub text: &'a str,
    /// The first line that is neither empty nor a comment, trimmed.
    pub first_line: &'a str,
    /// The outermost element in lower case, if the text is XML.
    pub xml_root: Option<&'a str>,
    pub extension: &'a str,
}

impl Definition {
    /// One that is read only where `--format` names it.
    pub const fn new(layout: Layout, read: Reader) -> Self {
        Self { layout, has_signature: |_| false, extensions: &[], has_shape: |_| false, read }
    }
}

pub(crate) fn starts_in_any_case(text: &str, word: &str) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}
