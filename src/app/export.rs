//! Something to be written, once the user has said where.

use std::path::{Path, PathBuf};

use hyperlens_scene::figure::IMAGE_EXTENSIONS;
use hyperlens_scene::text::hyphenated;
use hyperlens_study::Export;

#[derive(Clone)]
pub(super) struct PendingExport {
    /// What is saved, as in "Save the predicted links".
    pub what: &'static str,
    /// The suggested name, without its extension.
    stem: String,
    /// The allowed extensions, with the default first.
    pub extensions: &'static [&'static str],
    pub content: Export,
}

impl PendingExport {
    pub fn new(what: &'static str, name: &str, extensions: &'static [&'static str], content: Export) -> Self {
        Self { what, stem: hyphenated(name), extensions, content }
    }

    pub fn table(what: &'static str, name: &str, content: Export) -> Self {
        Self::new(what, name, &["csv", "tsv", "json"], content)
    }

    /// A table that can also be a workbook.
    pub fn sheet(what: &'static str, name: &str, content: Export) -> Self {
        Self::new(what, name, &["csv", "tsv", "json", "xlsx"], content)
    }

    pub fn picture(what: &'static str, name: &str, content: Export) -> Self {
        Self::new(what, name, IMAGE_EXTENSIONS, content)
    }

    pub fn file_name(&self) -> String {
        format!("{}.{}", self.stem, self.extensions[0])
    }

    /// `path`, with the first extension if it has none.
    pub fn completed(&self, path: &Path) -> PathBuf {
        if path.extension().is_some() || path.is_dir() { path.into() } else { path.with_extension(self.extensions[0]) }
    }
}
