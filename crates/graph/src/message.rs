//! Sentences for the user, which the command line, the window and Python can each put in their own words.

use std::fmt::Display;
use std::ops::{Deref, Range};

use crate::quoted;

/// Something in a message that is called differently outside the command line.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub enum Reference {
    /// A flag's name without its hyphens, and the value to give it, if any.
    Flag(&'static str, Option<String>),
    /// A line of a file, counted from 1. For a table in memory, it is a row.
    Line(u64),
    /// A file, as the user named it.
    File(String),
}

/// A reference to the flag `--name`.
pub fn flag_named(name: &'static str) -> Reference {
    Reference::Flag(name, None)
}

/// A reference to the flag `--name` with a value.
pub fn flag_set(name: &'static str, value: impl Display) -> Reference {
    Reference::Flag(name, Some(value.to_string()))
}

/// What is wrong or worth knowing, and perhaps a remedy. As a `str`, it has the words of the command line.
#[derive(Debug, Clone, Default, PartialEq, Eq, Hash)]
pub struct Message {
    text: String,
    /// Each reference with its place in `text`, from first to last.
    references: Vec<(Range<usize>, Reference)>,
    /// Where the remedy starts in `text`, if there is one.
    remedy_start: Option<usize>,
}

/// Joins pieces into a [`Message`]. Those after a semicolon are the remedy.
///
/// A piece is a literal, which may name variables as in `format!`, or a string, count, [`Reference`] or message:
/// `message![Line(1), " was read as a link"; "if it is a header, pass ", flag_named("header")]`.
#[macro_export]
macro_rules! message {
    (@piece $words:literal) => { format!($words) };
    (@piece $piece:expr) => { $piece };
    ($($piece:expr),+ ; $($remedy:expr),+ $(,)?) => {
        $crate::message![$($piece),+].with_remedy($crate::message![$($remedy),+])
    };
    ($($piece:expr),+ $(,)?) => { $crate::Message::default()$(.then($crate::message!(@piece $piece)))+ };
}

impl Message {
    /// This message, followed directly by `more`.
    pub fn then(mut self, more: impl Into<Self>) -> Self {
        let (more, shift) = (more.into(), self.text.len());
        self.text += &more.text;
        let shifted = |(place, reference): (Range<usize>, _)| (place.start + shift..place.end + shift, reference);
        self.references.extend(more.references.into_iter().map(shifted));
        self.remedy_start = self.remedy_start.or(more.remedy_start.map(|start| start + shift));
        self
    }

    /// Appends a remedy: as a new sentence after a full stop, and otherwise after a semicolon.
    pub fn with_remedy(mut self, remedy: impl Into<Self>) -> Self {
        self.remedy_start.get_or_insert(self.text.len());
        let joint = if self.text.ends_with('.') { " " } else { "; " };
        self.then(joint).then(remedy)
    }

    /// The names of the flags that it refers to.
    pub fn flags(&self) -> impl Iterator<Item = &'static str> {
        let name = |what: &Reference| if let Reference::Flag(name, _) = what { Some(*name) } else { None };
        self.references.iter().filter_map(move |(_, what)| name(what))
    }

    /// The message without its remedy, if following that remedy needs a flag.
    pub fn without_flag_remedy(mut self) -> Self {
        let is_flag_after = |start: &usize| {
            self.references.iter().any(|(place, what)| place.start >= *start && matches!(what, Reference::Flag(..)))
        };
        if let Some(start) = self.remedy_start.filter(is_flag_after) {
            self.text.truncate(start);
            self.references.retain(|(place, _)| place.end <= start);
            self.remedy_start = None;
        }
        self
    }

    /// The text in order, with the reference that each piece stands for, if any.
    pub fn pieces(&self) -> Vec<(&str, Option<&Reference>)> {
        let (mut pieces, mut done) = (Vec::new(), 0);
        for (place, reference) in &self.references {
            pieces.extend([(&self.text[done..place.start], None), (&self.text[place.clone()], Some(reference))]);
            done = place.end;
        }
        pieces.push((&self.text[done..], None));
        pieces
    }
}

impl From<Reference> for Message {
    fn from(reference: Reference) -> Self {
        let is_plain = |value: &str| value.chars().all(|letter| letter.is_alphanumeric() || ",._-".contains(letter));
        let text = match &reference {
            Reference::Flag(name, None) => format!("--{name}"),
            Reference::Flag(name, Some(value)) => {
                // A value that starts with a hyphen would be taken for another flag.
                let joint = if value.starts_with('-') { '=' } else { ' ' };
                format!("--{name}{joint}{}", if is_plain(value) { value.clone() } else { quoted(value) })
            }
            Reference::Line(line) => format!("line {line}"),
            Reference::File(file) => file.clone(),
        };
        Self { references: vec![(0..text.len(), reference)], text, remedy_start: None }
    }
}

macro_rules! from_displayed {
    ($($kind:ty),*) => {$(
        impl From<$kind> for Message {
            fn from(piece: $kind) -> Self {
                Self { text: piece.to_string(), ..Self::default() }
            }
        }
    )*};
}

from_displayed!(String, usize, u64);

impl<T: ToOwned<Owned: Into<Message>> + ?Sized> From<&T> for Message {
    fn from(piece: &T) -> Self {
        piece.to_owned().into()
    }
}

impl Deref for Message {
    type Target = str;

    fn deref(&self) -> &str {
        &self.text
    }
}

impl Display for Message {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        self.text.fmt(formatter)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_message_knows_its_references_and_its_remedy_whatever_the_data_says() {
        let name = "a; pass --header";
        let doubt = message![Reference::Line(3), " has {name}"; "pass ", flag_set("ignore", "-")];
        let whole = message![Reference::File("f".into()), ": ", doubt];
        assert_eq!(&*whole, "f: line 3 has a; pass --header; pass --ignore=-");
        let named: Vec<_> = whole.pieces().into_iter().filter_map(|(text, what)| what.and(Some(text))).collect();
        assert_eq!(named, ["f", "line 3", "--ignore=-"]);
        assert_eq!(&*whole.without_flag_remedy(), "f: line 3 has a; pass --header");
        assert_eq!(&*message!["It is empty."; "Pick another."].without_flag_remedy(), "It is empty. Pick another.");
    }
}
