//! Values that are written as one word on the command line.

use std::ffi::OsStr;
use std::path::PathBuf;

use super::{Choice, Complaint, Listed};

/// Which words can stand for a value, for help and completions.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Vocabulary {
    Any,
    Paths,
    Choices(&'static [Choice]),
}

/// A value that can be parsed from one word, and written back as one.
pub trait Word: Sized {
    const VOCABULARY: Vocabulary = Vocabulary::Any;

    fn parse(text: &str) -> Result<Self, Complaint>;

    fn spell(&self) -> String;

    fn read(word: &OsStr) -> Result<Self, Complaint> {
        Self::parse(word.to_str().ok_or("it is not Unicode text")?)
    }
}

impl<T: Listed> Word for T {
    const VOCABULARY: Vocabulary = Vocabulary::Choices(T::CHOICES);

    fn parse(text: &str) -> Result<Self, Complaint> {
        let is_called =
            |Choice { name, aliases, .. }| aliases.iter().chain([&name]).any(|n| n.eq_ignore_ascii_case(text));
        T::LISTED.iter().copied().find(|value| is_called(value.choice())).ok_or_else(|| {
            format!("choose from {}", T::CHOICES.iter().map(|choice| choice.name).collect::<Vec<_>>().join(", "))
        })
    }

    fn spell(&self) -> String {
        self.choice().name.into()
    }
}

macro_rules! spelled_as_displayed {
    ($($kind:ty: $remedy:literal),*) => {$(
        impl Word for $kind {
            fn parse(text: &str) -> Result<Self, Complaint> {
                text.parse().map_err(|_| $remedy.into())
            }

            fn spell(&self) -> String {
                self.to_string()
            }
        }
    )*};
}

spelled_as_displayed!(
    f64: "give a number",
    u32: "give a whole number from 0 up",
    u64: "give a whole number from 0 up",
    usize: "give a whole number from 0 up",
    String: "give some text"
);

impl Word for PathBuf {
    const VOCABULARY: Vocabulary = Vocabulary::Paths;

    fn parse(text: &str) -> Result<Self, Complaint> {
        Ok(text.into())
    }

    fn spell(&self) -> String {
        self.to_string_lossy().into()
    }

    fn read(word: &OsStr) -> Result<Self, Complaint> {
        Ok(word.into())
    }
}

/// The two columns that hold the ends of the links, as `A,B`.
impl Word for [String; 2] {
    fn parse(text: &str) -> Result<Self, Complaint> {
        match text.split(',').map(str::trim).collect::<Vec<_>>()[..] {
            [a, b] if !a.is_empty() && !b.is_empty() => Ok([a.to_owned(), b.to_owned()]),
            _ => Err("give two columns with a comma between them, as in 3,5 or from,to".into()),
        }
    }

    fn spell(&self) -> String {
        self.join(",")
    }
}

const SEPARATOR_NAMES: [(&str, char); 5] =
    [("tab", '\t'), ("\\t", '\t'), ("space", ' '), ("comma", ','), ("semicolon", ';')];

/// A table's separator, given as itself or by its name.
impl Word for char {
    fn parse(text: &str) -> Result<Self, Complaint> {
        let named = SEPARATOR_NAMES.iter().find(|(name, _)| *name == text).map(|&(_, separator)| separator);
        named.or(text.parse().ok()).ok_or_else(|| "give one character, or tab, space, comma or semicolon".into())
    }

    fn spell(&self) -> String {
        let named = SEPARATOR_NAMES.iter().find(|(_, separator)| separator == self);
        named.map_or_else(|| self.to_string(), |&(name, _)| name.into())
    }
}
