//! How features are handed over: each by name, in a group that users can be told about.

use serde::{Deserialize, Serialize};

pub(in crate::predict::blend) use crate::predict::evidence::Evidence;

/// Takes the features of one pair. They come in the same order for every pair of a network.
pub(in crate::predict::blend) trait Sink {
    fn put(&mut self, evidence: Evidence, name: &'static str, value: f32);

    /// Takes a feature that has a value for each end.
    #[inline(always)]
    fn put_both(&mut self, evidence: Evidence, name: &'static str, values: [f32; 2]) {
        values.into_iter().for_each(|value| self.put(evidence, name, value));
    }
}

impl Sink for Vec<f32> {
    #[inline(always)]
    fn put(&mut self, _: Evidence, _: &'static str, value: f32) {
        self.push(value);
    }
}

/// The name and the group of one feature.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub(in crate::predict::blend) struct Feature {
    pub evidence: Evidence,
    pub name: String,
}

impl Sink for Vec<Feature> {
    fn put(&mut self, evidence: Evidence, name: &'static str, _: f32) {
        self.push(Feature { evidence, name: name.into() });
    }
}

/// Geometry, and each kind of evidence that `features` have.
pub(in crate::predict::blend) fn kinds_of(features: &[Feature]) -> Vec<Evidence> {
    let mut kinds = vec![Evidence::Geometry];
    features.iter().for_each(|feature| kinds.extend((!kinds.contains(&feature.evidence)).then_some(feature.evidence)));
    kinds
}
