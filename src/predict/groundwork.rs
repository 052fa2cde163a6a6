//! The costly results that several methods build on, each computed once and on demand.

use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::Instant;

use super::blend::{BlendModel, Doubt, Subject, Workings};
use super::paths::PathIndex;
use super::scorer::Scorer;
use crate::embed::{Imported, Samples, Starts, embed, sample_posterior};
use crate::error::Result;
use crate::graph::Network;
use crate::model::{Map, Settings};
use crate::progress::{Part, Progress};

/// The results so far. A project saves them.
#[derive(Debug, Clone, Default, PartialEq)]
pub(crate) struct Computed {
    pub map: Option<Arc<Map>>,
    /// The map's coordinates come from a file, and stand in for any embedding.
    pub map_is_imported: bool,
    pub samples: Option<Arc<Samples>>,
    pub blend: Option<Arc<BlendModel>>,
}

/// One of the results, each of which needs those before it.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Stage {
    Map,
    Samples,
    BlendModel,
}

/// What a method is fitted from.
pub(crate) struct Groundwork {
    pub network: Arc<Network>,
    pub settings: Settings,
    /// Coordinates made elsewhere, to which the map is fitted.
    imported: Option<Imported>,
    index: OnceLock<Arc<PathIndex>>,
    workings: Mutex<Workings>,
    /// Never held while computing, so that a paused job blocks no other.
    computed: Mutex<Computed>,
    /// How long each stage took, where it was computed here.
    seconds: [OnceLock<f64>; 3],
    pub structure_seconds: OnceLock<f64>,
}

impl Groundwork {
    /// `known` and `imported` must be of this network.
    pub fn new(network: Arc<Network>, settings: Settings, known: Computed, imported: Option<Imported>) -> Self {
        let is_final = imported.as_ref().is_some_and(|imported| imported.is_final(network.graph()));
        let computed = Computed { map_is_imported: known.map_is_imported || is_final, ..known };
        let (index, workings, seconds, structure_seconds) = Default::default();
        Self {
            network,
            settings,
            imported,
            index,
            workings,
            computed: Mutex::new(computed),
            seconds,
            structure_seconds,
        }
    }

    pub fn computed(&self) -> Computed {
        self.lock().clone()
    }

    fn lock(&self) -> MutexGuard<'_, Computed> {
        self.computed.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn cached<T>(
        &self,
        stage: Stage,
        slot: fn(&mut Computed) -> &mut Option<Arc<T>>,
        compute: impl FnOnce() -> Result<T>,
    ) -> Result<Arc<T>> {
        if let Some(known) = slot(&mut self.lock()) {
            return Ok(known.clone());
        }
        let began = Instant::now();
        let fresh = Arc::new(compute()?);
        self.seconds[stage as usize].get_or_init(|| began.elapsed().as_secs_f64());
        Ok(slot(&mut self.lock()).get_or_insert(fresh).clone())
    }

    /// The time that has gone into `stage` and those before it.
    pub fn seconds_up_to(&self, stage: Stage) -> f64 {
        self.seconds[..=stage as usize].iter().filter_map(OnceLock::get).sum()
    }

    pub fn paths(&self) -> &Arc<PathIndex> {
        self.index.get_or_init(|| Arc::new(PathIndex::new(Arc::new(self.network.graph().clone()))))
    }

    pub fn map(&self, progress: &dyn Progress) -> Result<Arc<Map>> {
        let compute = || match &self.imported {
            Some(imported) => imported.map(self.network.graph(), &self.settings, progress),
            None => embed(self.network.graph(), &self.settings, progress),
        };
        self.cached(Stage::Map, |computed| &mut computed.map, compute)
    }

    pub fn samples(&self, progress: &dyn Progress) -> Result<Arc<Samples>> {
        let known = self.computed();
        let share = if known.map.is_some() { 0.0 } else { 0.2 };
        let map = self.map(&Part::new(progress, 0.0, share))?;
        let starts = if known.map_is_imported { Starts::AllFrom(&map) } else { Starts::FirstFrom(&map) };
        let progress = Part::new(progress, share, 1.0);
        let sample = || sample_posterior(self.network.graph(), &map.model, starts, &self.settings, &progress);
        self.cached(Stage::Samples, |computed| &mut computed.samples, sample)
    }

    /// The seen links, the most doubtful first.
    pub fn doubts(&self, progress: &dyn Progress) -> Result<Vec<Doubt>> {
        let map = self.map(&Part::new(progress, 0.0, 0.05))?;
        let (learning, judging) = (Part::new(progress, 0.05, 0.4), Part::new(progress, 0.4, 1.0));
        if !self.network.graph().is_dated() {
            self.blend(&learning)?;
            let blend = self.computed().blend;
            if let Some(doubts) =
                blend.and_then(|blend| blend.doubts(&self.network, (&map.model, &self.settings), &judging))
            {
                return doubts;
            }
        }
        // A forecast, or the blend of an old project, has not learnt what a link of today looks like.
        let network =
            Arc::new(Network { graph: self.network.graph().clone().undated(), ..Network::clone(&self.network) });
        Self::new(network, self.settings, Computed { blend: None, ..self.computed() }, None).doubts(progress)
    }

    fn subject(&self) -> Subject<'_> {
        Subject { network: &self.network, index: self.paths(), settings: &self.settings, workings: &self.workings }
    }

    pub fn structure(&self, progress: &dyn Progress) -> Result<Arc<dyn Scorer>> {
        let began = Instant::now();
        let scorer = self.subject().structure(self.computed().blend.as_deref(), progress)?;
        self.structure_seconds.get_or_init(|| began.elapsed().as_secs_f64());
        Ok(scorer)
    }

    pub fn blend(&self, progress: &dyn Progress) -> Result<Arc<dyn Scorer>> {
        let mapped = if self.computed().map.is_some() { 0.0 } else { 0.08 };
        let map = self.map(&Part::new(progress, 0.0, mapped))?;
        let learnt = if self.structure_seconds.get().is_some() { mapped } else { 0.5 };
        if self.computed().blend.is_none() {
            self.structure(&Part::new(progress, mapped, learnt))?;
        }
        let rest = Part::new(progress, learnt, 1.0);
        let (subject, samples) = (self.subject(), self.samples(&Part::new(&rest, 0.0, 0.6))?);
        let learn = || BlendModel::learn(&subject, (&map.model, &samples), &Part::new(&rest, 0.6, 1.0));
        let blend = self.cached(Stage::BlendModel, |computed| &mut computed.blend, learn)?;
        blend.scorer(&subject, samples, &Part::new(progress, 1.0, 1.0))
    }
}
