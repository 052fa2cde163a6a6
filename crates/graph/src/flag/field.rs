//! The kinds of field that a flag can set: a value, an optional value, a list, or a switch.

use std::ffi::OsStr;

use super::{Complaint, Listed, Vocabulary, Word};

/// How many words a field takes.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Shape {
    Switch,
    /// A switch that can also be turned off.
    YesOrNo,
    One(Vocabulary),
    /// Several words with commas between them.
    List(Vocabulary),
}

/// A field that a flag can set.
pub trait Field {
    fn shape(&self) -> Shape;

    fn set(&mut self, words: &[&OsStr]) -> Result<(), Complaint>;

    /// The words from which [`Field::set`] would restore this value. There are none if the field is not set.
    fn words(&self) -> Vec<String>;
}

impl<T: Word> Field for T {
    fn shape(&self) -> Shape {
        Shape::One(T::VOCABULARY)
    }

    fn set(&mut self, words: &[&OsStr]) -> Result<(), Complaint> {
        words.iter().try_for_each(|word| T::read(word).map(|value| *self = value))
    }

    fn words(&self) -> Vec<String> {
        vec![self.spell()]
    }
}

impl<T: Word> Field for Option<T> {
    fn shape(&self) -> Shape {
        Shape::One(T::VOCABULARY)
    }

    fn set(&mut self, words: &[&OsStr]) -> Result<(), Complaint> {
        words.iter().try_for_each(|word| T::read(word).map(|value| *self = Some(value)))
    }

    fn words(&self) -> Vec<String> {
        self.iter().map(T::spell).collect()
    }
}

impl<T: Word> Field for Vec<T> {
    fn shape(&self) -> Shape {
        Shape::List(T::VOCABULARY)
    }

    fn set(&mut self, words: &[&OsStr]) -> Result<(), Complaint> {
        words.iter().map(|word| T::read(word)).collect::<Result<_, _>>().map(|values| *self = values)
    }

    fn words(&self) -> Vec<String> {
        self.iter().map(T::spell).collect()
    }
}

impl<T: Listed> Field for [T; 2] {
    fn shape(&self) -> Shape {
        Shape::List(T::VOCABULARY)
    }

    fn set(&mut self, words: &[&OsStr]) -> Result<(), Complaint> {
        let [first, second] = words else { return Err("give two, with a comma between them".into()) };
        *self = [T::read(first)?, T::read(second)?];
        Ok(())
    }

    fn words(&self) -> Vec<String> {
        self.iter().map(T::spell).collect()
    }
}

impl Field for bool {
    fn shape(&self) -> Shape {
        Shape::Switch
    }

    fn set(&mut self, words: &[&OsStr]) -> Result<(), Complaint> {
        *self = words == ["true"];
        Ok(())
    }

    fn words(&self) -> Vec<String> {
        vec![self.to_string()]
    }
}

impl Field for Option<bool> {
    fn shape(&self) -> Shape {
        Shape::YesOrNo
    }

    fn set(&mut self, words: &[&OsStr]) -> Result<(), Complaint> {
        self.insert(false).set(words)
    }

    fn words(&self) -> Vec<String> {
        self.iter().map(bool::to_string).collect()
    }
}

/// A number that is not given (`None`), is to be estimated from the data (`auto`), or is fixed.
impl<T: Word> Field for Option<Option<T>> {
    fn shape(&self) -> Shape {
        Shape::One(Vocabulary::Any)
    }

    fn set(&mut self, words: &[&OsStr]) -> Result<(), Complaint> {
        let number = self.insert(None);
        if words == ["auto"] { Ok(()) } else { number.set(words).map_err(|remedy| format!("{remedy}, or auto")) }
    }

    fn words(&self) -> Vec<String> {
        self.iter().map(|number| number.as_ref().map_or("auto".into(), T::spell)).collect()
    }
}
