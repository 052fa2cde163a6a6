//! A node attribute, and whether it holds numbers or categories.

use std::hash::{Hash, Hasher};

/// One fact about each node, such as an age or a country.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Attribute {
    pub name: String,
    /// One text for each node. An empty one is a missing value.
    pub values: Vec<String>,
    /// The values as numbers, with `None` for a missing one. It is `None` itself if the values are categories.
    pub numbers: Option<Vec<Option<f64>>>,
}

impl Attribute {
    /// Gives the attribute its type. The reader has already emptied markers such as `NA`, and replaced decimal commas.
    pub fn new(name: String, values: Vec<String>) -> Self {
        let number = |value: &String| match value.trim() {
            "" => Some(None),
            text => text.parse().ok().filter(|number: &f64| number.is_finite()).map(Some),
        };
        Self { name, numbers: values.iter().map(number).collect(), values }
    }
}

impl Hash for Attribute {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.name, &self.values).hash(state);
    }
}
