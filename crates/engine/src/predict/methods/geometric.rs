//! The methods that rest on the shared analysis: the map, its samples, and what `blend` learns.

use std::sync::Arc;

use super::definition::{Definition, Family};
use crate::predict::distance::DistanceScorer;
use crate::predict::groundwork::Stage;
use crate::predict::posterior::PosteriorScorer;

pub(super) const DISTANCE: Definition = Definition::new(
    ["distance", "Map distance"],
    "Closeness on the map, as in the paper",
    Family::Geometric(Stage::Map),
    |analysis, progress| Ok(Arc::new(DistanceScorer::of_map(&*analysis.map(progress)?))),
);

pub(super) const POSTERIOR: Definition = Definition::new(
    ["posterior", "Average of maps"],
    "Link probability, averaged over many plausible maps",
    Family::Geometric(Stage::Samples),
    |analysis, progress| {
        Ok(Arc::new(PosteriorScorer::new(analysis.posterior_samples(progress)?, analysis.settings().q)))
    },
);

pub(super) const BLEND: Definition = Definition::new(
    ["blend", "All evidence"],
    "Geometry, paths and all else that is known, weighed by what works on this network",
    Family::Geometric(Stage::BlendModel),
    |analysis, progress| analysis.blend(progress),
);

pub(super) const STRUCTURE: Definition = Definition::new(
    ["structure", "All but the map"],
    "What blend learns without geometry; about twice as quick, with no probabilities",
    Family::Learnt,
    |analysis, progress| analysis.structure(progress),
);
