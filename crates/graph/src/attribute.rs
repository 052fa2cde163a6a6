//! One column of facts about the nodes, and its type.

use std::hash::{Hash, Hasher};

/// One fact about each node, such as an age or a country.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Attribute {
    pub name: String,
    /// One text for each node. An empty one is a missing value.
    pub values: Vec<String>,
    /// The same values as numbers, if all of them are numbers. A missing one is `None`.
    pub numbers: Option<Vec<Option<f64>>>,
}

impl Attribute {
    /// Gives the attribute its type. The reader must already have emptied markers such as `NA`, and replaced decimal commas.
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
