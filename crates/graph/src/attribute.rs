//! A node attribute, and what kind of values it holds.

use std::borrow::Cow;
use std::hash::{Hash, Hasher};

use hashbrown::HashSet;

/// The form of an attribute is judged from at most this many of its values.
const SAMPLED_VALUES: usize = 2000;
/// A shorter list of whole numbers is taken for tags, even if all such lists have one length.
const LEAST_WHOLE_VECTOR: usize = 8;

/// One fact about each node, such as an age or a country.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Attribute {
    pub name: String,
    /// One text for each node. An empty one is a missing value.
    pub values: Vec<String>,
    /// The values as numbers, with `None` for a missing one. It is `None` itself unless the form is numbers.
    pub numbers: Option<Vec<Option<f64>>>,
    pub form: Form,
}

/// What each value of an attribute is.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Number,
    Category,
    /// Several categories, with this character between them.
    Tags(char),
    /// A few words.
    Text,
    /// A list of this many numbers.
    Vector(usize),
}

impl Attribute {
    /// Gives the attribute its type. The reader has already emptied markers such as `NA`, and replaced decimal commas.
    pub fn new(name: String, values: Vec<String>) -> Self {
        let number = |value: &String| if value.trim().is_empty() { Some(None) } else { finite(value).map(Some) };
        let numbers: Option<Vec<Option<f64>>> = values.iter().map(number).collect();
        let given = values.iter().map(String::as_str).filter(|value| !value.is_empty());
        let form = if numbers.is_some() { Form::Number } else { Form::of(&Vec::from_iter(given)) };
        Self { name, values, numbers, form }
    }

    /// The category, the tags or the words of `node`. Other forms give the value as it is written.
    pub fn terms(&self, node: usize) -> Vec<Cow<'_, str>> {
        let value = self.values[node].as_str();
        match self.form {
            _ if value.is_empty() => Vec::new(),
            Form::Tags(separator) => tags(value, separator).map(Cow::from).collect(),
            Form::Text => words(value).map(|word| word.to_lowercase().into()).collect(),
            Form::Number | Form::Category | Form::Vector(_) => vec![value.into()],
        }
    }

    /// How many numbers a node has. It is 0 for categories, tags and text.
    pub fn width(&self) -> usize {
        if let Form::Vector(width) = self.form { width } else { usize::from(self.form == Form::Number) }
    }

    /// The number or the vector of `node`. `None` if it is missing, or the values are of another form.
    pub fn vector(&self, node: usize) -> Option<Vec<f64>> {
        match (&self.numbers, self.form) {
            (Some(numbers), _) => numbers[node].map(|number| vec![number]),
            (None, Form::Vector(width)) => listed_numbers(&self.values[node]).filter(|list| list.len() == width),
            _ => None,
        }
    }

    /// Replaces the value of `node` with one that the form admits.
    pub fn set(&mut self, node: usize, value: &str) {
        self.numbers.iter_mut().for_each(|numbers| numbers[node] = finite(value));
        value.clone_into(&mut self.values[node]);
    }
}

impl Form {
    /// The form of `values`, which are not missing, and are not all plain numbers.
    pub fn of(values: &[&str]) -> Self {
        let sample: Vec<&str> = values.iter().copied().step_by(values.len() / SAMPLED_VALUES + 1).collect();
        let holding = |letter: char| sample.iter().filter(|value| value.contains(letter)).count();
        let short_parts = || sample.iter().flat_map(|value| tags(value, ',')).all(|tag| words(tag).count() <= 4);
        let word_count: usize = sample.iter().map(|value| words(value).count()).sum();
        // Where most values recur, such as "North America", the whole value is the category.
        let are_distinct = || 2 * HashSet::<&str>::from_iter(sample.iter().copied()).len() > sample.len();
        let is_prose = word_count > 8 * sample.len();
        let is_separator = |&letter: &char| holding(letter) > if is_prose { sample.len() / 2 } else { 0 };
        match (vector_width(&sample), [';', '|'].into_iter().find(is_separator)) {
            (Some(width), _) => Self::Vector(width),
            (_, Some(separator)) => Self::Tags(separator),
            _ if 4 * holding(',') > sample.len() && short_parts() => Self::Tags(','),
            _ if 2 * word_count > 3 * sample.len() && are_distinct() => Self::Text,
            _ => Self::Category,
        }
    }

    /// Whether `value` can stand among values of this form.
    pub fn admits(self, value: &str) -> bool {
        match self {
            Self::Number => finite(value).is_some(),
            Self::Vector(width) => listed_numbers(value).is_some_and(|list| list.len() == width),
            Self::Category | Self::Tags(_) | Self::Text => true,
        }
    }

    /// What one value is, for a message.
    pub fn description(self) -> String {
        match self {
            Self::Number => "a number".into(),
            Self::Category => "a category".into(),
            Self::Tags(separator) => format!("tags with {separator} between them"),
            Self::Text => "a few words".into(),
            Self::Vector(width) => format!("a list of {width} numbers"),
        }
    }
}

fn finite(text: &str) -> Option<f64> {
    text.trim().parse().ok().filter(|number: &f64| number.is_finite())
}

/// Python writes a list as `['a', 'b']`, so brackets and quotes are no part of a tag.
fn tags(value: &str, separator: char) -> impl Iterator<Item = &str> {
    let bare = value.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')).unwrap_or(value);
    bare.split(separator).map(|tag| tag.trim().trim_matches(['\'', '"'])).filter(|tag| !tag.is_empty())
}

fn words(value: &str) -> impl Iterator<Item = &str> {
    value
        .split(|letter: char| letter.is_whitespace() || ",.;:!?()[]\"/".contains(letter))
        .filter(|word| !word.is_empty())
}

/// A missing number is written as NaN.
fn listed_numbers(value: &str) -> Option<Vec<f64>> {
    let parts = value.split(|letter: char| letter.is_whitespace() || ",;|[]()".contains(letter));
    let number = |part: &str| part.parse().ok().filter(|number: &f64| !number.is_infinite());
    parts.filter(|part| !part.is_empty()).map(number).collect()
}

/// The length of the lists, if nearly all values are lists of numbers of one length, and those are measures.
fn vector_width(sample: &[&str]) -> Option<usize> {
    let mut lists: Vec<Vec<f64>> = sample.iter().filter_map(|value| listed_numbers(value)).collect();
    lists.sort_by_key(Vec::len);
    let width = lists.get(lists.len() / 2)?.len();
    lists.retain(|list| list.len() == width);
    // Numbered tags are whole, and none comes twice in one list.
    let is_measured = |list: &Vec<f64>| {
        let repeats = || width >= LEAST_WHOLE_VECTOR && (1..width).any(|at| list[..at].contains(&list[at]));
        list.iter().any(|number| number.fract() != 0.0 || *number < 0.0) || repeats()
    };
    let measured = lists.iter().filter(|list| is_measured(list)).count();
    (width > 1 && 3 * lists.len() >= 2 * sample.len() && 2 * measured > lists.len()).then_some(width)
}

impl Hash for Attribute {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.name, &self.values).hash(state);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_show_their_form() {
        // The values, their form, and the terms of the first.
        let cases = [
            ("1.5/ /7", Form::Number, "1.5"),
            ("North America/Asia/North America/Asia", Form::Category, "North America"),
            ("Asia; Europe/Asia/", Form::Tags(';'), "Asia+Europe"),
            ("12;7/3;4/9;12", Form::Tags(';'), "12+7"),
            ("['fruit', 'nectar']/['fruit']", Form::Tags(','), "fruit+nectar"),
            ("Large flying fox/Black flying fox (Pteropus)", Form::Text, "large+flying+fox"),
            ("[0.5, -1]/[2, 0.25]/", Form::Vector(2), "[0.5, -1]"),
            ("0 0 1 0 1 1 0 0/1 0 1 0 0 0 0 0", Form::Vector(8), "0 0 1 0 1 1 0 0"),
        ];
        for (values, form, terms) in cases {
            let attribute = Attribute::new("fact".into(), values.split('/').map(String::from).collect());
            assert_eq!((attribute.form, attribute.terms(0).join("+").as_str()), (form, terms), "{values}");
        }
    }
}
