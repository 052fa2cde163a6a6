//! The one rule for when a result is used again.
//!
//! Each kind of result lists the [`Ingredient`]s that it is made from. A [`Cache`] keeps a result with a fingerprint of
//! those. When the network is read in another way, the settings change, or a project is opened, the new cache adopts
//! exactly those results whose fingerprint is still the same.

use std::any::Any;
use std::hash::{BuildHasher, Hash};
use std::sync::{Arc, Mutex, OnceLock};
use std::time::Instant;

use foldhash::quality::FixedState;
use hyperlens_graph::{Network, Result, locked};

use super::facts::Survey;
use super::mapping::{mapped_part, untested_links};
use crate::embed::Imported;
use crate::model::Settings;

/// Something that results are made from.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Ingredient {
    /// The graph, with its sides, directions, weights, times and refuted pairs, and the kinds of its links.
    Links,
    /// The graph without the added nodes' links and the results of tests, and without the unlinked nodes at its end.
    MappedLinks,
    /// The graph without the results of tests.
    UntestedLinks,
    /// All settings but those that only scale the chances.
    Settings,
    /// The coordinates that are imported in place of an embedding, or that there are none.
    Coordinates,
    /// The facts that the links follow, which are the only ones that a predictor learns from.
    UsedFacts,
    /// The nodes' names and labels, and all their attributes.
    Descriptions,
}

/// What a map, and anything that is worked out from it alone, is made from.
pub(crate) const FROM_THE_MAP: &[Ingredient] = &[Ingredient::Links, Ingredient::Settings, Ingredient::Coordinates];
/// What is learnt without a map.
pub(crate) const FROM_LEARNING: &[Ingredient] = &[Ingredient::Links, Ingredient::Settings, Ingredient::UsedFacts];
/// What is learnt with a map.
pub(crate) const FROM_BOTH: &[Ingredient] =
    &[Ingredient::Links, Ingredient::Settings, Ingredient::Coordinates, Ingredient::UsedFacts];

/// A result that is worth keeping.
pub trait Reusable: Any + Send + Sync {
    /// Everything that could make the result come out differently.
    fn ingredients(&self) -> &'static [Ingredient];

    /// A cache keeps one result of each type and place. A new one replaces the old.
    fn place(&self) -> usize {
        0
    }
}

#[derive(Clone)]
struct Entry {
    result: Arc<dyn Reusable>,
    fingerprint: u64,
    /// How long it took to compute.
    seconds: f64,
}

impl Entry {
    fn downcast<T: Reusable>(&self) -> Option<Arc<T>> {
        (self.result.clone() as Arc<dyn Any + Send + Sync>).downcast().ok()
    }

    fn has_the_place_of(&self, other: &Self) -> bool {
        let place = |entry: &Self| ((&*entry.result as &dyn Any).type_id(), entry.result.place());
        place(self) == place(other)
    }
}

/// The inputs of an analysis, and the results that have been made from them.
#[derive(Clone)]
pub struct Cache {
    pub(super) network: Arc<Network>,
    pub(super) settings: Settings,
    pub(super) imported: Option<Arc<Imported>>,
    survey: Arc<OnceLock<Survey>>,
    /// The hash of each ingredient, once it has been needed.
    hashes: Arc<[OnceLock<u64>; 7]>,
    /// The lock is never held while computing, so that a paused job blocks no other.
    entries: Arc<Mutex<Vec<Entry>>>,
}

fn hash_of(value: impl Hash) -> u64 {
    FixedState::default().hash_one(value)
}

/// The work stays outside `get_or_init`, where a thread of the pool could come to wait for itself.
fn computed_once<T>(cell: &OnceLock<T>, compute: impl FnOnce() -> T) -> &T {
    cell.get().unwrap_or_else(|| {
        let value = compute();
        cell.get_or_init(|| value)
    })
}

impl Cache {
    pub(super) fn new(network: Arc<Network>, settings: Settings, imported: Option<Imported>) -> Self {
        let (survey, hashes, entries) = Default::default();
        Self { network, settings, imported: imported.map(Arc::new), survey, hashes, entries }
    }

    /// No ingredient changes, so the two caches share their results, and a slider can make one in every frame.
    pub(super) fn with_chance_settings_of(&self, settings: &Settings) -> Self {
        Self { settings: self.settings.with_chance_settings_of(settings), ..self.clone() }
    }

    /// Which of the network's facts the links follow.
    pub fn survey(&self) -> &Survey {
        computed_once(&self.survey, || Survey::new(&self.network))
    }

    /// Takes over the survey of `earlier`, if that has the very same network. No setting changes a survey.
    pub fn adopt_survey(&self, earlier: &Self) {
        if let Some(survey) = earlier.survey.get().filter(|_| Arc::ptr_eq(&self.network, &earlier.network)) {
            self.survey.get_or_init(|| survey.clone());
        }
    }

    fn hash(&self, ingredient: Ingredient) -> u64 {
        let Network { graph, names, labels, attributes, kinds, .. } = &*self.network;
        *computed_once(&self.hashes[ingredient as usize], || match ingredient {
            Ingredient::Links => hash_of((graph, kinds)),
            Ingredient::MappedLinks => hash_of(mapped_part(&self.network)),
            Ingredient::UntestedLinks => hash_of(untested_links(&self.network)),
            Ingredient::Settings => {
                hash_of(format!("{:?}", self.settings.with_chance_settings_of(&Settings::default())))
            }
            Ingredient::Coordinates => hash_of(&self.imported),
            Ingredient::UsedFacts => hash_of(self.survey().inputs(&self.network)),
            Ingredient::Descriptions => hash_of((names, labels, attributes)),
        })
    }

    fn fingerprint_for(&self, result: &dyn Reusable) -> u64 {
        result.ingredients().iter().fold(0, |so_far, &ingredient| hash_of((so_far, self.hash(ingredient))))
    }

    /// Takes over each result of `earlier` that would come out the same here, unless its place is taken.
    pub fn adopt(&self, earlier: &Self) {
        self.adopt_survey(earlier);
        let offered = locked(&earlier.entries).clone();
        for entry in offered.into_iter().filter(|entry| entry.fingerprint == self.fingerprint_for(&*entry.result)) {
            let mut entries = locked(&self.entries);
            if !entries.iter().any(|own| own.has_the_place_of(&entry)) {
                entries.push(entry);
            }
        }
    }

    /// Keeps `result`, which must have been made from this cache's inputs.
    pub fn keep(&self, result: Arc<dyn Reusable>, seconds: f64) {
        let entry = Entry { fingerprint: self.fingerprint_for(&*result), result, seconds };
        let mut entries = locked(&self.entries);
        entries.retain(|old| !old.has_the_place_of(&entry));
        entries.push(entry);
    }

    /// A kept result that `is_wanted`, and the seconds that it took.
    pub fn find<T: Reusable>(&self, is_wanted: impl Fn(&T) -> bool) -> Option<(Arc<T>, f64)> {
        let wanted = |entry: &Entry| Some((entry.downcast().filter(|result| is_wanted(result))?, entry.seconds));
        locked(&self.entries).iter().find_map(wanted)
    }

    pub fn get<T: Reusable>(&self) -> Option<Arc<T>> {
        self.find(|_| true).map(|(result, _)| result)
    }

    /// How long the result of this type took, or 0 if there is none.
    pub(super) fn seconds_for<T: Reusable>(&self) -> f64 {
        self.find::<T>(|_| true).map_or(0.0, |(_, seconds)| seconds)
    }

    pub fn get_or_compute<T: Reusable>(&self, compute: impl FnOnce() -> Result<T>) -> Result<Arc<T>> {
        if let Some(known) = self.get() {
            return Ok(known);
        }
        let (began, fresh) = (Instant::now(), Arc::new(compute()?));
        // Another job may have finished the same result meanwhile, and handed it out already.
        Ok(self.get().unwrap_or_else(|| {
            self.keep(fresh.clone(), began.elapsed().as_secs_f64());
            fresh
        }))
    }

    /// Frees a result that is no longer needed.
    pub(super) fn forget<T: Reusable>(&self) {
        locked(&self.entries).retain(|entry| entry.downcast::<T>().is_none());
    }
}

/// Declares what results of each type are made from.
macro_rules! reusable {
    ($($kind:ty: $ingredients:expr),+ $(,)?) => {$(
        impl $crate::predict::Reusable for $kind {
            fn ingredients(&self) -> &'static [$crate::predict::Ingredient] {
                $ingredients
            }
        }
    )+};
}

pub(super) use reusable;
