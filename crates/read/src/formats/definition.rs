//! How a format is recognised and read.

use crate::build::builder::Builder;
use crate::fault::Parsed;
use crate::options::ReadOptions;

type Reader = fn(&str, &ReadOptions, &mut Builder) -> Parsed<()>;

/// One format. Detection tries the signatures of all formats first, then their extensions, and then their shapes.
pub struct Definition {
    pub layout: Layout,
    /// Whether the text starts as only this format does.
    pub has_signature: fn(&Clues) -> bool,
    pub extensions: &'static [&'static str],
    /// Whether a text that nothing else claims is this format rather than an edge list.
    pub has_shape: fn(&Clues) -> bool,
    pub read: Reader,
}

/// How the links are laid out in the text: in rows of cells, on lines, or regardless of lines.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Layout {
    Cells,
    Lines,
    Free,
}

/// The parts of a file that its format is detected from.
pub struct Clues<'a> {
    pub text: &'a str,
    /// The first line that is neither empty nor a comment, trimmed.
    pub first_line: &'a str,
    /// The outermost element in lower case, if the text is XML.
    pub xml_root: Option<&'a str>,
    pub extension: &'a str,
}

impl Definition {
    /// A format with no signs to detect it by. Each format adds its own to this.
    pub const fn new(layout: Layout, read: Reader) -> Self {
        Self { layout, has_signature: |_| false, extensions: &[], has_shape: |_| false, read }
    }
}

pub(crate) fn starts_in_any_case(text: &str, word: &str) -> bool {
    text.get(..word.len()).is_some_and(|start| start.eq_ignore_ascii_case(word))
}
