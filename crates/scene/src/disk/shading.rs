//! Colouring nodes by a number or a category.

use std::collections::HashMap;
use std::f64::consts::TAU;

use hyperlens_graph::{Attribute, Point};

use crate::colour::{CATEGORIES, Colour, Ramp, Theme};
use crate::legend::Entry;
use crate::text::{rounded, shortened};

/// The level of a node with no value, or with one too rare to have a colour.
const OTHER: u8 = u8::MAX;
const TOP_LEVEL: f64 = (OTHER - 1) as f64;
const LONGEST_KEY: usize = 18;

/// A colour for every node, and what the colours mean.
#[derive(Debug)]
pub struct Shading {
    pub name: String,
    levels: Vec<u8>,
    key: Key,
    has_others: bool,
}

#[derive(Debug)]
enum Key {
    Scale { ramp: Ramp, low: String, high: String },
    Categories(Vec<String>),
}

impl Shading {
    fn new(name: &str, levels: Vec<u8>, key: Key) -> Self {
        Self { name: name.into(), has_others: levels.contains(&OTHER), levels, key }
    }

    /// A ramp over `values`, in which NaN is a missing one. `label` writes the value at either end.
    pub fn scale(name: &str, values: &[f64], label: impl Fn(f64) -> String) -> Self {
        let (low, high) = values.iter().fold((f64::MAX, f64::MIN), |(low, high), &v| (low.min(v), high.max(v)));
        let level =
            |&value: &f64| if value.is_nan() { OTHER } else { ((value - low) / (high - low) * TOP_LEVEL) as u8 };
        let key = Key::Scale { ramp: Ramp::Sequential, low: label(low), high: label(high) };
        Self::new(name, values.iter().map(level).collect(), key)
    }

    /// Colours by the angles of `points`, such as the true ones where inferred ones are drawn.
    pub fn of_angles(name: &str, points: &[Point]) -> Self {
        let levels = points.iter().map(|point| (point.theta / TAU * TOP_LEVEL) as u8).collect();
        Self::new(name, levels, Key::Scale { ramp: Ramp::Cyclic, low: "0°".into(), high: "360°".into() })
    }

    /// Numbers get a ramp, unless they are few enough to be categories. Otherwise the commonest values get a colour.
    pub fn of_attribute(Attribute { name, values, numbers, .. }: &Attribute) -> Self {
        let mut counts: HashMap<&str, usize> = HashMap::new();
        values.iter().filter(|value| !value.is_empty()).for_each(|value| *counts.entry(value).or_default() += 1);
        if let Some(numbers) = numbers.as_ref().filter(|_| counts.len() > CATEGORIES) {
            let numbers: Vec<f64> = numbers.iter().map(|number| number.unwrap_or(f64::NAN)).collect();
            return Self::scale(name, &numbers, rounded);
        }
        let mut commonest: Vec<(&str, usize)> = counts.into_iter().collect();
        commonest.sort_unstable_by_key(|&(value, count)| (std::cmp::Reverse(count), value));
        commonest.truncate(CATEGORIES);
        let level =
            |value: &String| commonest.iter().position(|(known, _)| known == value).map_or(OTHER, |at| at as u8);
        let key = Key::Categories(commonest.iter().map(|(value, _)| shortened(value, LONGEST_KEY).into()).collect());
        Self::new(name, values.iter().map(level).collect(), key)
    }

    /// Colours by role. `labels` says what each role is called.
    pub(super) fn of_roles(of_node: Vec<u8>, labels: impl Iterator<Item = String>) -> Self {
        Self::new("role", of_node, Key::Categories(labels.map(|label| shortened(&label, LONGEST_KEY).into()).collect()))
    }

    #[inline]
    pub fn colour(&self, node: usize, theme: Theme) -> Colour {
        match (self.levels[node], &self.key) {
            (OTHER, _) => neutral(theme),
            (level, Key::Scale { ramp, .. }) => theme.along(*ramp, f32::from(level) / TOP_LEVEL as f32),
            (level, Key::Categories(_)) => theme.category(level.into()),
        }
    }

    pub fn legend(&self, theme: Theme) -> Vec<Entry> {
        let mut entries = vec![Entry::Heading(shortened(&self.name, LONGEST_KEY).into())];
        match &self.key {
            Key::Scale { ramp, low, high } => {
                entries.push(Entry::Scale { ramp: *ramp, low: low.clone(), high: high.clone() });
            }
            Key::Categories(names) => {
                entries.extend(names.iter().enumerate().map(|(at, name)| Entry::Dot(theme.category(at), name.clone())));
            }
        }
        entries.extend(self.has_others.then(|| Entry::Dot(neutral(theme), "other".into())));
        entries
    }
}

/// The grey of a node whose colour has no meaning.
pub(super) fn neutral(theme: Theme) -> Colour {
    theme.muted().mixed(theme.disk(), 0.35)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shading(values: &[&str]) -> Shading {
        Shading::of_attribute(&Attribute::new("a".into(), values.iter().map(|&v| v.into()).collect()))
    }

    #[test]
    fn many_numbers_get_a_ramp_and_a_few_are_groups() {
        let numbers = shading(&["0", "1", "2", "3", "4", "5", "6", "254", ""]);
        assert_eq!(numbers.levels[6..], [6, 254, OTHER]);
        assert_eq!(shading(&["7", "3", "3", ""]).levels, [1, 0, 0, OTHER]);
    }
}
