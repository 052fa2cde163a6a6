//! What a file has to say about a format.

use crate::flag::Choice;
use crate::io::ReadOptions;
use crate::io::builder::Builder;
use crate::io::fault::Parsed;

type Reader = fn(&str, &ReadOptions, &mut Builder) -> Parsed<()>;

/// All that the program knows about one format. Its signature counts first, then its extensions, then its shape.
pub(crate) struct Definition {
    /// Its name for `--format`, and what messages call it.
    pub(in crate::io) choice: Choice,
    pub(in crate::io) layout: Layout,
    /// Whether the text starts as only this format does.
    pub(in crate::io) has_signature: fn(&Clues) -> bool,
    pub(in crate::io) extensions: &'static [&'static str],
    /// Whether a text that nothing else claims is this format rather than an edge list.
    pub(in crate::io) has_shape: fn(&Clues) -> bool,
    pub(in crate::io) read: Reader,
}

/// How the links lie in the text.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(in crate::io) enum Layout {
    Cells,
    Lines,
    Free,
}

/// What a format is told from.
pub(in crate::io) struct Clues<'a> {
    pub text: &'a str,
    /// The first line that is neither empty nor a comment, trimmed.
    pub first_line: &'a str,
    /// The outermost element in lower case, if the text is XML.
    pub xml_root: Option<&'a str>,
    pub extension: &'a str,
}

impl Definition {
    /// One that is read only where `--format` names it.
    pub(in crate::io) const fn new(choice: Choice, layout: Layout, read: Reader) -> Self {
        Self { choice, layout, has_signature: |_| false, extensions: &[], has_shape: |_| false, read }
    }
}

pub(in crate::io) fn starts_in_any_case(text: &str, word: &str) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}
