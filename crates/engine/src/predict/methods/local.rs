//! The indices that look only at a pair's surroundings.

use std::sync::Arc;

use hyperlens_graph::{NodeId, Result};

use super::definition::{Definition, Family};
use crate::predict::candidates::{
    AnyPairs, CommonNeighbourFinder, Finders, L3Finder, QuickL3Finder, Search, WeightProduct,
};
use crate::predict::paths::{PathIndex, Paths};
use crate::predict::scorer::Scorer;

/// The definition of an index that needs no fitting.
macro_rules! index {
    ($name:expr, $description:literal, $scorer:expr) => {
        Definition::new($name, $description, Family::Local, |_, _| Ok(Arc::new($scorer)))
    };
}

pub(super) const CN: Definition = index!(
    ["cn", "Common neighbours"],
    "Common neighbours: how many neighbours the pair shares",
    LocalScorer::of_two_steps(|paths, target| paths.shared(target).count.into())
)
.of_common_neighbours();

pub(super) const JC: Definition = index!(
    ["jc", "Jaccard"],
    "Jaccard: the shared part of the pair's neighbours",
    LocalScorer::of_two_steps(|paths, target| paths.jaccard(target).into())
)
.of_common_neighbours();

pub(super) const AA: Definition = index!(
    ["aa", "Adamic-Adar"],
    "Adamic-Adar: shared neighbours, hubs counting somewhat less",
    LocalScorer::of_two_steps(|paths, target| paths.shared(target).adamic_adar.into())
)
.of_common_neighbours();

pub(super) const RA: Definition = index!(
    ["ra", "Resource allocation"],
    "Resource allocation: shared neighbours, hubs counting much less",
    RESOURCE_ALLOCATION
)
.of_common_neighbours();

pub(super) const CRA: Definition = index!(
    ["cra", "Local community"],
    "Cannistraci resource allocation: shared neighbours that link to each other",
    LocalScorer::of_two_steps(|paths, target| paths.cra(target).into())
)
.of_common_neighbours();

pub(super) const L3: Definition = index!(
    ["l3", "Three-link paths"],
    "Paths of three links between the pair, hubs counting less",
    LocalScorer {
        index: |paths, target| paths.l3(target).into(),
        finders: |index| vec![Box::new(L3Finder), Box::new(WeightProduct::of_degrees(&index.graph))],
        quick_finders: Some(|index| vec![Box::new(QuickL3Finder), Box::new(WeightProduct::of_degrees(&index.graph))]),
    }
);

pub(super) const PA: Definition = index!(
    ["pa", "Degree product"],
    "Preferential attachment: the product of the two degrees",
    LocalScorer {
        index: |paths, target| paths.graph().degree(paths.source()) as f64 * paths.graph().degree(target) as f64,
        finders: |index| vec![Box::new(WeightProduct::of_degrees(&index.graph))],
        quick_finders: None,
    }
);

/// The scorer of `ra`, which the experiments measure ranking by distance against.
pub const RESOURCE_ALLOCATION: LocalScorer = LocalScorer {
    quick_finders: Some(|index| vec![Box::new(CommonNeighbourFinder::above_threshold(index))]),
    ..LocalScorer::of_two_steps(|paths, target| paths.shared(target).resource.into())
};

pub struct LocalScorer {
    index: fn(&mut Paths, NodeId) -> f64,
    finders: fn(&PathIndex) -> Finders,
    quick_finders: Option<fn(&PathIndex) -> Finders>,
}

impl LocalScorer {
    /// For an index that is zero without a common neighbour.
    const fn of_two_steps(index: fn(&mut Paths, NodeId) -> f64) -> Self {
        Self { index, finders: |index| vec![Box::new(CommonNeighbourFinder::new(index))], quick_finders: None }
    }
}

impl Scorer for LocalScorer {
    fn score_row(&self, paths: &mut Paths, targets: &[NodeId], scores: &mut Vec<f64>) {
        scores.extend(targets.iter().map(|&target| (self.index)(paths, target)));
    }

    fn candidate_finders(&self, search: &Search) -> Result<Finders> {
        let mut finders = (self.finders)(search.index);
        finders.push(Box::new(AnyPairs));
        Ok(finders)
    }

    fn quick_candidate_finders(&self, search: &Search) -> Result<Finders> {
        Ok(self.quick_finders.unwrap_or(self.finders)(search.index))
    }
}
