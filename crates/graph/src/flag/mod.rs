//! Flags: how the fields of a request are written on the command line.
//!
//! A value lists its fields once, as [`Flag`]s. From that one list the command line builds its parser and fills the
//! value, the window prints the command that repeats a result, and a project stores its settings. Take the value
//! apart with a `let` that names every field, so that a field without a flag does not compile.

mod choice;
mod field;
mod word;

use std::ffi::OsStr;
use std::ops::RangeInclusive;

pub use crate::choices;
pub use choice::{Choice, Listed};
// The `choices!` macro reaches clap through this, so that other crates need not depend on it.
pub use clap;
pub use field::{Field, Shape};
pub use word::{Vocabulary, Word};

/// Why a flag's words are not a valid value, worded as the end of a sentence.
pub type Complaint = String;

/// One field of a value, with the name that users know it by.
pub struct Flag<'a> {
    /// The name without its hyphens.
    pub name: &'static str,
    /// What stands for its value in the help, as K does in `--top K`.
    pub placeholder: &'static str,
    pub help: &'static str,
    pub aliases: &'static [&'static str],
    /// The short form, such as `o` for `-o`.
    pub letter: Option<char>,
    /// The part of the help that it is listed under.
    pub heading: Option<&'static str>,
    /// Another flag that cannot be given with this one.
    pub excludes: Option<&'static str>,
    pub placing: Placing,
    /// The name and the help of the switch that turns this one off, where that is not `--no-NAME`.
    opposite: Option<[&'static str; 2]>,
    /// The bounds of a whole number.
    range: Option<RangeInclusive<u64>>,
    pub field: &'a mut dyn Field,
}

/// Where a flag may stand among the words of a command.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Placing {
    Optional,
    Required,
    /// Required, and written without its name.
    Bare,
    /// Optional, and written without its name.
    OptionalBare,
    /// Optional, and its value may start with a hyphen.
    AnyText,
    /// Optional, before or after the name of an experiment.
    Shared,
    /// Optional, and given once for each value of its list, as those may hold commas.
    Repeated,
}

impl Placing {
    pub fn is_bare(self) -> bool {
        matches!(self, Self::Bare | Self::OptionalBare)
    }
}

impl<'a> Flag<'a> {
    pub fn new(name: &'static str, placeholder: &'static str, field: &'a mut dyn Field, help: &'static str) -> Self {
        let (aliases, placing) = (&[], Placing::Optional);
        let (letter, heading, excludes, opposite, range) = (None, None, None, None, None);
        Self { name, placeholder, help, aliases, letter, heading, excludes, placing, opposite, range, field }
    }

    /// A flag that takes no value. An `Option<bool>` also gets the opposite, `--no-NAME`.
    pub fn switch(name: &'static str, field: &'a mut dyn Field, help: &'static str) -> Self {
        Self::new(name, "", field, help)
    }

    /// `-o`, which says where the main result goes.
    pub fn output(field: &'a mut dyn Field, help: &'static str) -> Self {
        Self { letter: Some('o'), ..Self::new("output", "OUT", field, help) }
    }

    pub fn also(self, aliases: &'static [&'static str]) -> Self {
        Self { aliases, ..self }
    }

    pub fn under(self, heading: &'static str) -> Self {
        Self { heading: Some(heading), ..self }
    }

    pub fn excluding(self, other: &'static str) -> Self {
        Self { excludes: Some(other), ..self }
    }

    pub fn placed(self, placing: Placing) -> Self {
        Self { placing, ..self }
    }

    pub fn undone_by(self, name: &'static str, help: &'static str) -> Self {
        Self { opposite: Some([name, help]), ..self }
    }

    /// The name and the help of the switch that turns this one off.
    pub fn opposite(&self) -> [String; 2] {
        let usual = || [format!("no-{}", self.name), format!("The opposite of --{}", self.name)];
        self.opposite.map_or_else(usual, |own| own.map(String::from))
    }

    pub fn within(self, range: RangeInclusive<u64>) -> Self {
        Self { range: Some(range), ..self }
    }

    pub fn has_value_of(&self, other: &Flag) -> bool {
        self.field.words() == other.field.words()
    }

    /// Gives the field the value that `words` spell: several for a list, and `true` or `false` for a switch.
    pub fn set(&mut self, words: &[&OsStr]) -> Result<(), Complaint> {
        if let Some(range) = &self.range
            && !words.iter().all(|word| u64::read(word).is_ok_and(|number| range.contains(&number)))
        {
            return Err(match (range.start(), range.end()) {
                (least, &u64::MAX) => format!("give a whole number from {least} up"),
                (least, most) => format!("give a whole number from {least} to {most}"),
            });
        }
        self.field.set(words)
    }
}
